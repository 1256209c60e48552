//! Brings XML of the old file into the new one, where namespaces, styles, lists and related parts have other names.

mod carrier;
mod definitions;
mod elements;
mod ids;
mod parts;
mod target;

pub use carrier::Carrier;
pub use elements::outermost_boxes;
pub use parts::as_plain_document;
