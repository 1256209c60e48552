//! What a layout is made of.

use std::ops::Range;

use smallvec::SmallVec;

use super::mark::Mark;
use crate::pair::{Pair, Side};

#[derive(Clone)]
pub(in crate::render) struct Row<'a> {
    /// Lines of the texts, which `Source::shown_numbers` turns into the numbers that a reader knows.
    pub lines: Pair<Option<usize>>,
    /// The block whose old text has the old line. It may have no frame, as when moves are ignored.
    pub source: Option<usize>,
    /// The innermost block that the row lies in.
    pub block: Option<usize>,
    pub content: Content<'a>,
}

#[derive(Clone)]
pub(in crate::render) enum Content<'a> {
    Text(Text<'a>),
    /// A hunk starts at the row's new line, under this heading if it is another than the last hunk's. An empty one
    /// says that the last no longer holds, and that no other is known. Within a block, only the heading changes.
    Hunk(Option<String>),
    /// The hole that a move left.
    Departure(usize),
    /// The header of a block, with what became of its form.
    Arrival {
        block: usize,
        form: Vec<String>,
    },
    /// Just before the rows of a move within a list, which gets no header, no stub and no `End`.
    Listed(usize),
    /// Just after a block's last row.
    End,
    /// Says in words what happened to some lines, such as how they were re-indented.
    Note(String),
    /// New lines with no marks, left out.
    Unchanged(Range<usize>),
}

#[derive(Clone)]
pub(in crate::render) struct Text<'a> {
    pub pieces: Pieces<'a>,
    pub sign: Sign,
    /// Whether it is an old or new row of lines that became one another, rather than one that only came or went.
    pub has_partner: bool,
}

/// Most rows are one piece, which then needs no allocation.
pub(in crate::render) type Pieces<'a> = SmallVec<[Piece<'a>; 1]>;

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
    /// The hole, the start and the end of a move within a line.
    Left(usize),
    Opens(usize),
    Closes(usize),
}

/// A line of the old text of a block, or else of the file's own.
#[derive(Clone, Copy)]
pub(in crate::render) struct Origin {
    pub block: Option<usize>,
    pub line: usize,
}

impl<'a> Row<'a> {
    pub fn new(old: Option<Origin>, new: Option<usize>, block: Option<usize>, content: Content<'a>) -> Self {
        Row { lines: Pair::new(old.map(|old| old.line), new), source: old.and_then(|old| old.block), block, content }
    }

    /// The side that has the row, if it is text that only one has.
    pub fn only(&self) -> Option<Side> {
        if let Content::Text(text) = &self.content { text.only() } else { None }
    }
}

impl<'a> Text<'a> {
    pub(super) fn new(pieces: Pieces<'a>, sign: Sign) -> Self {
        Text { pieces, sign, has_partner: false }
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
