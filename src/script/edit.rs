//! The parts of a script: edits, and the blocks that some of them belong to.

use std::num::NonZeroU32;
use std::ops::{Range, RangeInclusive};

use crate::pair::{Pair, Side};

/// What an [`Edit`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Op {
    /// The two ranges hold the same bytes.
    Keep,
    /// The old range is gone.
    Delete,
    /// The new range is new.
    Insert,
    /// The two ranges differ only in form, such as white space, or in a way that the options ignore. Either may be empty.
    Reformat,
}

/// An [`Op`], with the kinds of reformatting told apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Keep,
    Delete,
    Insert,
    /// A line now breaks elsewhere.
    Wrap,
    Indent,
    /// White space within or at the end of a line.
    Spacing,
    /// Whole blank lines, on one side.
    BlankLines,
    /// A paragraph was split or joined, or another line break that means something came or went.
    Paragraph,
    /// One kind of line end for another; the file's note reports it.
    LineEnd,
    /// NFC against NFD; the file's note reports it.
    Normalisation,
    /// Not shown: ignored on request, reported by the file's note, or the space around a move.
    Silent,
}

/// One step of a script.
///
/// Offsets count bytes of the file, or of its UTF-8 form if it was decoded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(crate) change: Change,
    /// The side that an insertion or deletion lacks has an empty range at its place.
    pub(crate) offsets: Pair<Range<u32>>,
    pub(crate) block_id: Option<NonZeroU32>,
}

impl Edit {
    /// What the edit does.
    pub fn op(&self) -> Op {
        match self.change {
            Change::Keep => Op::Keep,
            Change::Delete => Op::Delete,
            Change::Insert => Op::Insert,
            _ => Op::Reformat,
        }
    }

    /// The old bytes: in the old file of its block, if the edit has one. Empty for an insertion.
    pub fn old_bytes(&self) -> Range<usize> {
        self.range(Side::Old)
    }

    /// The new bytes. Empty for a deletion.
    pub fn new_bytes(&self) -> Range<usize> {
        self.range(Side::New)
    }

    /// The index in [`Script::blocks`](crate::Script::blocks) of the block that the edit lies in.
    pub fn block(&self) -> Option<usize> {
        Self::block_of(self.block_id)
    }

    /// The index of the block with this `id`.
    pub(crate) fn block_of(id: Option<NonZeroU32>) -> Option<usize> {
        id.map(|id| id.get() as usize - 1)
    }

    /// Whether the edit is a difference by itself.
    pub(crate) fn counts(&self) -> bool {
        self.is_marked() || self.change == Change::Wrap
    }

    pub(crate) fn range(&self, side: Side) -> Range<usize> {
        self.offsets[side].start as usize..self.offsets[side].end as usize
    }

    /// Whether the view marks the edit in the text.
    pub(crate) fn is_marked(&self) -> bool {
        !matches!(self.change, Change::Keep | Change::Wrap | Change::LineEnd | Change::Normalisation | Change::Silent)
    }
}

/// What happened to a [`Block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BlockKind {
    /// The text left its old place.
    Move,
    /// The text stands at its source too.
    Copy,
}

/// One end of a [`Block`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The index of the file pair.
    pub file: usize,
    /// The offsets in that file.
    pub bytes: Range<usize>,
    /// The lines, counted from 1.
    pub lines: RangeInclusive<usize>,
}

/// Text that was moved or copied, perhaps with edits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// Whether it was moved or copied.
    pub kind: BlockKind,
    /// Where the text came from.
    pub old: Place,
    /// Where it stands now.
    pub new: Place,
    /// Whether `old` lies in the new text, as for a model's internal copy.
    pub is_internal: bool,
    /// What a model's shifted copy adds to each code point.
    pub shift: i32,
    /// Its edits, and those of blocks that arrived within it, among the edits of its new file.
    pub(crate) edits: Range<usize>,
    /// For a move, where it left a hole: a file, and the edit of that file that follows.
    pub(crate) hole: Option<(usize, usize)>,
    /// The deletions, insertions and replacements within it.
    pub(crate) edit_count: usize,
}

impl Block {
    pub(crate) fn places(self) -> Pair<Place> {
        Pair::new(self.old, self.new)
    }

    /// The side that `old` lies on.
    pub(crate) fn source_side(&self) -> Side {
        if self.is_internal { Side::New } else { Side::Old }
    }

    /// Whether the block's text is written out as one insertion, having no equal in the old text.
    pub(crate) fn is_spelled_out(&self) -> bool {
        self.is_internal || self.shift != 0
    }
}
