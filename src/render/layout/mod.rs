//! Arranges one file's script as rows, for the view, the columns and the page alike.
//!
//! Rows follow the lines of the new file. Deleted lines, the stubs that moves leave and the headers
//! of blocks stand between them. The layout chooses how to show each edit, and never changes one.

mod apart;
mod cluster;
mod excerpt;
mod fold;
mod mark;
mod opaque;
mod pen;
mod reindent;
mod reorder;
mod row;
mod source;
mod treatment;
mod walk;

use fold::Folder;
pub(super) use mark::Mark;
pub(super) use row::{Content, Piece, Row, Sign, Text};
pub(super) use source::{Context, Source};

/// Hands each row of a file to `give`, in order.
pub(super) fn each_row<'a>(source: Source<'a>, give: &mut dyn FnMut(Row<'a>)) {
    let mut give_shortened = |row| excerpt::shorten(source.text, row, source.context.characters, give);
    walk::walk(source, Folder::new(source, &mut give_shortened));
}

/// The same, up to the first row that `emit` fails on.
pub(super) fn lay_out<'a, E>(source: Source<'a>, mut emit: impl FnMut(Row<'a>) -> Result<(), E>) -> Result<(), E> {
    let mut outcome = Ok(());
    each_row(source, &mut |row| {
        if outcome.is_ok() {
            outcome = emit(row);
        }
    });
    outcome
}
