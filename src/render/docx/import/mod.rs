//! Brings XML of the old file into the new one, where namespaces, styles, lists and related parts have other names.
//!
//! `importer` holds the state. `elements` writes old elements for a `target` part, with `ids` that are free there. What
//! they refer to follows at the end: styles and lists in `definitions`, and pictures and charts in `parts`.

mod definitions;
mod elements;
mod ids;
mod importer;
mod parts;
mod target;

pub use elements::outermost_boxes;
pub use importer::Importer;
pub use parts::as_plain_document;
