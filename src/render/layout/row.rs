//! What a layout is made of: rows, and the pieces of a row of text.

use std::ops::Range;

use smallvec::SmallVec;

use super::mark::Mark;
use crate::pair::{Pair, Side};

#[derive(Clone)]
pub(in crate::render) struct Row<'a> {
    /// Lines of the texts, which `FileView::shown_number` turns into the numbers that a reader knows.
    pub lines: Pair<Option<usize>>,
    /// The block whose old text has the old line. It may have no frame, as when moves are ignored.
    pub old_block: Option<usize>,
    /// The innermost block that the row lies in.
    pub block: Option<usize>,
    pub content: Content<'a>,
}

#[derive(Clone)]
pub(in crate::render) enum Content<'a> {
    Text(RowText<'a>),
    /// A hunk starts at the row's new line. Within a block no hunk starts, and only the heading changes.
    ///
    /// `None` keeps the last heading. An empty string says that the last no longer holds, and that no other is known.
    Hunk(Option<String>),
    /// The stub that stands where this move left.
    Departure(usize),
    /// The header of a block, with what became of its form, such as "re-wrapped".
    Arrival {
        block: usize,
        form: Vec<String>,
    },
    /// Just before the rows of a move within a list, which gets no header, no stub and no `BlockEnd`.
    Listed(usize),
    /// Just after a block's last row.
    BlockEnd,
    /// Says in words what happened to some lines, such as how they were re-indented.
    Note(String),
    /// New lines with no marks, left out.
    Unchanged(Range<usize>),
}

#[derive(Clone)]
pub(in crate::render) struct RowText<'a> {
    pub pieces: RowPieces<'a>,
    pub sign: Sign,
    /// Whether it is an old or new row of lines that became one another, rather than one that only came or went.
    pub has_partner: bool,
}

/// Most rows are one piece, which then needs no allocation.
pub(in crate::render) type RowPieces<'a> = SmallVec<[Piece<'a>; 1]>;

/// What happened to a row as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::render) enum Sign {
    Same,
    /// Only where it breaks, or how it is indented.
    Reformatted,
    /// Old and new text are woven into it.
    Edited,
    /// Only one side has it.
    Only(Side),
    /// It took another place in its list.
    Reordered,
}

#[derive(Clone)]
pub(in crate::render) enum Piece<'a> {
    /// Bytes of the new text.
    Same(Range<usize>),
    /// Bytes of the new text that are left out.
    Elided(Range<usize>),
    Changed(Mark<'a>),
    /// In a row of one side, text that the rows of the other side have too.
    Shared(&'a [u8]),
    /// The hole of a move whose stub follows the row.
    Hole(usize),
    /// The hole of a move within a line, which has no stub.
    InlineHole(usize),
    /// The start of a move within a line, where it arrived.
    Opens(usize),
    /// The end of a move within a line.
    Closes(usize),
}

/// A line of the old text of a block, or else of the file's own.
#[derive(Clone, Copy)]
pub(in crate::render) struct OldLine {
    pub block: Option<usize>,
    pub line: usize,
}

impl<'a> Row<'a> {
    pub fn new(old: Option<OldLine>, new: Option<usize>, block: Option<usize>, content: Content<'a>) -> Self {
        Row { lines: Pair::new(old.map(|old| old.line), new), old_block: old.and_then(|old| old.block), block, content }
    }

    /// The side that has the row, if it is text that only one has.
    pub fn only(&self) -> Option<Side> {
        if let Content::Text(text) = &self.content { text.only() } else { None }
    }
}

impl<'a> RowText<'a> {
    pub(super) fn new(pieces: RowPieces<'a>, sign: Sign) -> Self {
        RowText { pieces, sign, has_partner: false }
    }

    /// The side that has the row, if only one does.
    pub fn only(&self) -> Option<Side> {
        if let Sign::Only(side) = self.sign { Some(side) } else { None }
    }

    /// Whether the row belongs to one side, and its marks point out how it differs from the other's.
    pub fn has_emphasis(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Shared(_)))
    }
}
