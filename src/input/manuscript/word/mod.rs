//! Word's .docx: a main part, whose relationships name the parts with styles, notes, headers and comments.

pub(crate) mod file;
pub(crate) mod lists;
pub(crate) mod looks;
pub(crate) mod names;
pub(crate) mod properties;
pub(crate) mod reader;
pub(crate) mod relationships;
mod resolver;
pub(crate) mod revisions;
pub(crate) mod styles;
