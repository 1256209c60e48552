//! Reads Word and OpenDocument files, and the Markdown that they are compared with.

mod alphabets;
mod equation;
pub(crate) mod fault;
pub(crate) mod features;
pub(crate) mod format;
pub(crate) mod layout;
pub(crate) mod look;
pub(crate) mod markdown;
pub(crate) mod model;
mod open_document;
pub(crate) mod package;
mod reading;
pub(crate) mod survey;
pub(crate) mod visit;
pub(crate) mod word;
pub(crate) mod xml;

pub(crate) use fault::Fault;
pub(crate) use features::{Effect, Features, Furniture};
pub(crate) use format::Format;
pub(crate) use layout::with_effect;
pub(super) use reading::{Differences, Reading};
