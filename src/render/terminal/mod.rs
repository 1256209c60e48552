//! The renderers for a terminal.
//!
//! `file` writes a file's header and takes its rows from the layout, less those that `replaced` folds. `view` and
//! `columns` arrange the rows. For each, `painter` and `brush` fill a `cell` with text in some `ink`, and the `theme`
//! says what that ink looks like.

mod accents;
mod brush;
mod cell;
mod columns;
mod file;
mod header;
mod ink;
mod painter;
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
