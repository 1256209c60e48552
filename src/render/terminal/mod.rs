//! The renderers for a terminal.
//!
//! | Step | Modules | What it does |
//! |---|---|---|
//! | Frame | `file`, `header` | Writes a file's header, notes and headings, and takes its rows from the layout |
//! | Fold | `replaced` | Puts one line in place of the hunks that hold only repeated replacements |
//! | Arrange | `view`, `columns` | Sets the rows in one column or in two |
//! | Paint | `painter`, `pieces`, `line_colors` | Fills a `cell` with the text of a row, each part in some `ink` |
//! | Write | `cell`, `wrap`, `ink`, `theme` | Breaks a cell into lines, and turns its inks into escape sequences |
//!
//! An *ink* is what some text means, such as "deleted word". The *gutter* holds the line numbers.

mod cell;
mod columns;
mod file;
mod header;
mod ink;
mod line_colors;
mod painter;
mod pieces;
mod replaced;
mod summary;
mod theme;
mod view;
mod wrap;

use std::io::{self, Write};

pub use columns::side_by_side;
pub use file::is_folded;
pub(super) use header::write_header;
pub(super) use ink::Ink;
pub use summary::summary;
pub(super) use theme::Theme;
pub use view::view;
pub(super) use view::{write_row, write_rows};

use super::Style;

/// Writes a line that is no row, wrapped to the style's width.
pub(super) fn write_line(text: &str, ink: Ink, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    for line in wrap::wrap(text, style.width.unwrap_or(usize::MAX)) {
        ink.write(&text[line], style.colors(), out)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}
