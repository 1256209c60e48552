//! Writes a script for people or for programs. Give each renderer a buffered writer.

mod color_only;
mod colors;
mod combined;
pub mod docx;
mod html;
mod json;
pub mod latex;
mod layout;
mod links;
mod phrases;
mod places;
mod stat;
mod style;
mod summary;
mod terminal;
mod unified;

pub use color_only::color_only;
pub use colors::{ColorError, Colors};
pub use combined::{Departure, Stages, combined};
pub use html::{LogPage, html, html_part};
pub use json::{json, json_with_summary};
pub use links::Hyperlinks;
pub use stat::stat;
pub use style::{Background, ColorDepth, FILE_MARK, Palette, Style, Weave};
pub use terminal::{is_folded, side_by_side, summary, view};
pub use unified::Patch;
