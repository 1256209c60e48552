//! Writes a script for people or for programs. Give each renderer a buffered writer.

pub mod docx;
mod html;
mod json;
mod layout;
mod phrases;
mod places;
mod stat;
mod summary;
mod terminal;
mod unified;

pub use html::html;
pub use json::{json, json_with_summary};
pub use stat::stat;
pub use terminal::{is_folded, side_by_side, summary, view};
pub use unified::Patch;

/// How output for people looks. Start from [`Style::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// Whether to use a terminal's colours.
    pub color: bool,
    /// The columns at which lines wrap. Without it the view does not wrap, and side by side takes 130.
    pub width: Option<usize>,
    /// Unchanged lines to show around each change. Without it a patch has 3, and the others 2.
    pub context: Option<usize>,
    /// Whether to show every change, also those that are otherwise folded to one line.
    pub expand: bool,
    /// The colours to use.
    pub palette: Palette,
}

/// The colours of deletions and insertions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// Red and green.
    #[default]
    Standard,
    /// Orange and blue, for readers who cannot tell red from green.
    ColorBlind,
}

impl Style {
    fn colors(&self) -> Option<Palette> {
        self.color.then_some(self.palette)
    }

    fn context(&self) -> usize {
        /// Enough to recognise the place, as each hunk also names its heading.
        const DEFAULT_CONTEXT: usize = 2;
        self.context.unwrap_or(DEFAULT_CONTEXT)
    }
}
