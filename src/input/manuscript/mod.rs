//! Reads Word and OpenDocument files, and the Markdown that they are compared with, into one model: a manuscript.
//!
//! 1. `format` tells the kind of file. `package` unzips it and `xml` parses its parts, both within limits.
//! 2. `word`, `open_document` or `markdown` builds the `model`, in which a `look` is the formatting of something, and
//!    an `equation` is one line of text. `visit` walks through it.
//! 3. `layout` makes the text that is compared, and `features` says what the signs in that text stand for.
//! 4. `survey` records all else, for the notes of the view and for the check of tracked changes.
//!
//! `reading` runs these steps for a comparison. `render::docx` works on the model itself.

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

pub(crate) use fault::ManuscriptFault;
pub(crate) use features::{AddedSign, Effect, Features};
pub(crate) use format::ManuscriptFormat;
pub(crate) use layout::with_effect;
pub(super) use reading::{Differences, ManuscriptReading};
