//! Arranges one file's script as rows, for the view, the columns and the page alike.
//!
//! Rows follow the lines of the new file. Deleted lines, the stubs that moves leave and the headers
//! of blocks stand between them. The layout chooses how to show each edit, and never changes one.
//!
//! | Word | Meaning |
//! |---|---|
//! | stretch | The edits between two places where both texts start a line |
//! | mark | Deleted or inserted text within a row |
//! | woven | Shown with old and new text in one row: `return [-a-]{+b+}` |
//! | apart | Shown as whole old rows, and then whole new rows |
//! | block | A move or a copy |
//! | hole, stub | The place that a move left, and the row that says so there |
//! | margin | What starts a line without being its content: indentation, `//`, `>` |
//! | wall | The boundary between two lines that are adjacent in the text but not in the file. See `walls` |
//!
//! | Step | Modules | What it does |
//! |---|---|---|
//! | Choose | `cluster`, `treatment`, `reformat` | Gives each stretch a treatment: woven, apart, or folded to a note |
//! | | `reindent`, `reorder`, `need` | Finds the lines for which one note can speak, and so need no marks |
//! | Write | `walk` | Goes through the edits and blocks in order, and calls the three below |
//! | | `writer`, `weave`, `apart` | Makes rows of unchanged text, of woven edits, and of old and new lines |
//! | Shorten | `hunks` | Keeps some unchanged lines around each change, and gives each hunk its heading |
//! | | `excerpt`, `opaque` | Cuts long rows and encoded data short |

mod apart;
mod brackets;
mod cluster;
mod excerpt;
mod file_view;
mod hunks;
mod mark;
mod need;
mod opaque;
mod reformat;
mod reindent;
mod reorder;
mod row;
mod treatment;
mod walk;
mod walls;
mod weave;
mod writer;

pub(super) use brackets::BRACKETS;
pub(super) use file_view::{FileView, LayoutOptions, OldForm, Weaving};
use hunks::Hunks;
pub(super) use mark::Mark;
pub(super) use row::{Content, Piece, Row, RowText, Sign};

/// Hands each row of a file to `give`, in order.
pub(super) fn each_row<'a>(view: FileView<'a>, give: &mut dyn FnMut(Row<'a>)) {
    let mut give_shortened = |row| excerpt::shorten(view, row, give);
    walk::walk(view, Hunks::new(view, &mut give_shortened));
}

/// Hands each row of a file to `emit`, up to the first that it fails on.
pub(super) fn try_each_row<'a, E>(view: FileView<'a>, mut emit: impl FnMut(Row<'a>) -> Result<(), E>) -> Result<(), E> {
    let mut outcome = Ok(());
    each_row(view, &mut |row| {
        if outcome.is_ok() {
            outcome = emit(row);
        }
    });
    outcome
}
