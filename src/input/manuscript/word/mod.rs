//! Word's .docx: a main part, whose relationships name the parts with styles, notes, headers and comments.
//!
//! `file` opens the parts through their `relationships`, and `names` knows their elements. `resolver` accepts or
//! rejects tracked changes in the XML, by the rules in `revisions`. `reader` then builds the model, and takes the
//! formatting from `looks`, which lays an element's `properties` over those of its `styles` and `lists`.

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
