//! Writes a script for people or for programs. Give each renderer a buffered writer.

mod html;
mod json;
mod layout;
mod phrases;
mod stat;
mod terminal;
mod unified;

pub use html::html;
pub use json::json;
pub use stat::stat;
pub use terminal::{side_by_side, view};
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
}

impl Style {
    fn context(&self) -> usize {
        /// Enough to recognise the place, as each hunk also names its heading.
        const DEFAULT_CONTEXT: usize = 2;
        self.context.unwrap_or(DEFAULT_CONTEXT)
    }
}
