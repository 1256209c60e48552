//! Arranges one file's script as rows, for the view, the columns and the page alike.
//!
//! Rows follow the lines of the new file. Deleted lines, the stubs that moves leave and the headers
//! of blocks stand between them.

mod excerpt;
mod fold;
mod heading;
mod mark;
mod reindent;
mod rows;
mod source;

use std::ops::Range;

pub(super) use excerpt::{head_len, tail_len};
use fold::Folder;
pub(super) use heading::Headings;
pub(super) use mark::Mark;
pub(super) use source::Source;

use crate::FileScript;
use crate::pair::{Pair, Side};

pub(super) struct Row<'a> {
    pub lines: Pair<Option<usize>>,
    /// The innermost block that the row lies in.
    pub block: Option<usize>,
    pub content: Content<'a>,
}

pub(super) enum Content<'a> {
    Text(Text<'a>),
    /// A hunk starts, under this heading.
    Hunk(Option<&'a [u8]>),
    /// The hole that a move left.
    Departure(usize),
    /// The header of a block, with what became of its form.
    Arrival {
        block: usize,
        form: Vec<String>,
    },
    /// Just after a block's last row.
    End,
    /// Says how the lines that follow were re-indented.
    Reindented(String),
    /// New lines with no marks, left out.
    Unchanged(Range<usize>),
}

pub(super) struct Text<'a> {
    pub pieces: Vec<Piece<'a>>,
    /// The side that has the row, if only one does.
    pub only: Option<Side>,
    pub is_rewrapped: bool,
}

pub(super) enum Piece<'a> {
    /// Bytes of the new text.
    Same(Range<usize>),
    Elided(Range<usize>),
    Changed(Mark<'a>),
    /// The hole of a move whose stub follows the row.
    Hole(usize),
    /// The hole, the start and the end of a move within a line.
    Left(usize),
    Opens(usize),
    Closes(usize),
}

impl Text<'_> {
    pub fn is_changed(&self) -> bool {
        self.pieces.iter().any(|piece| !matches!(piece, Piece::Same(_) | Piece::Elided(_)))
    }
}

/// How much of what is unchanged to show.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub lines: usize,
    /// Characters on each side of a change within a long line.
    pub characters: usize,
}

impl Context {
    /// For a terminal, where each line of context is worth a few words within a line.
    pub fn of_lines(lines: usize) -> Self {
        const CHARACTERS_PER_LINE: usize = 24;
        Context { lines, characters: lines.saturating_add(1).saturating_mul(CHARACTERS_PER_LINE) }
    }
}

/// Hands each row of `file` to `emit`, in order.
pub(super) fn lay_out<'a, E>(
    file: FileScript<'a>,
    context: Context,
    mut emit: impl FnMut(Row<'a>) -> Result<(), E>,
) -> Result<(), E> {
    let (source, mut outcome) = (Source::new(file), Ok(()));
    let mut emit_shortened = |row| {
        if outcome.is_ok() {
            outcome = excerpt::shorten(source.text, row, context.characters, &mut emit);
        }
    };
    rows::build(source, Folder::new(source, context.lines, &mut emit_shortened));
    outcome
}
