//! What an alignment is: bytes that correspond, grouped by what became of them.

use std::ops::Range;

use smallvec::SmallVec;

use super::task::Area;
use crate::engine::{Kind, Span, Track};
use crate::pair::{Pair, Side};
use crate::token::Tokens;

/// A range of bytes on each side.
pub(crate) type Bytes = Pair<Range<usize>>;

/// A range of bytes on each side, in half the room, as no text is too long for that.
pub(crate) type PackedBytes = Pair<Range<u32>>;

pub(crate) fn packed(bytes: Bytes) -> PackedBytes {
    bytes.map(|bytes| bytes.start as u32..bytes.end as u32)
}

pub(crate) fn unpacked(bytes: &PackedBytes) -> Bytes {
    bytes.as_ref().map(|bytes| bytes.start as usize..bytes.end as usize)
}

/// An empty range to keep, which no edit may cross.
pub(super) fn boundary(at: Pair<usize>) -> PackedBytes {
    packed(at.map(|at| at..at))
}

/// A block that was not edited needs no allocation.
pub(crate) type Kept = SmallVec<[PackedBytes; 1]>;

/// The unmoved text of a file, or one block.
///
/// On each side two strands are nested or apart, and no unmoved text is kept within a block.
/// Text that is not kept is deleted or inserted by the innermost strand that spans it.
#[derive(Debug)]
pub(crate) struct Strand {
    pub kind: Kind,
    files: Pair<u32>,
    span: PackedBytes,
    /// Ascending ranges with equal tokens. An empty one marks where two paired tiles start or end, or a wall.
    pub kept: Kept,
}

#[derive(Debug, Default)]
pub(crate) struct Alignment {
    /// One for each file pair.
    pub stays: Vec<Strand>,
    pub blocks: Vec<Strand>,
    /// In no order.
    pub reworded: Vec<Reworded>,
    /// A work bound was reached, so some text is unmatched that need not be.
    pub coarse: bool,
}

/// A sentence, or a few, that was paired word by word.
#[derive(Debug)]
pub(crate) struct Reworded {
    /// The file that its new text lies in.
    pub file: u32,
    pub bytes: PackedBytes,
}

impl Alignment {
    /// Adds the text that stays in place in the next area.
    pub(super) fn add_stay(&mut self, area: &Area, kept: Kept) {
        if let Some(stay) = self.stays.get_mut(area.file) {
            let wall = Pair::from_fn(|side| area.bytes(side).start);
            stay.kept.push(boundary(wall));
            stay.kept.extend(kept);
        } else {
            let whole = area.texts.map(|text| 0..text.text.len());
            self.stays.push(Strand::new(Kind::Stay, Pair::new(area.file, area.file), whole, kept));
        }
    }
}

impl Strand {
    pub(super) fn new(kind: Kind, files: Pair<usize>, span: Bytes, kept: Kept) -> Self {
        Strand { kind, files: files.map(|file| file as u32), span: packed(span), kept }
    }

    pub fn file(&self, side: Side) -> usize {
        self.files[side] as usize
    }

    pub fn span(&self) -> Bytes {
        unpacked(&self.span)
    }

    /// Whether the strand takes its text on `side` away from all others.
    pub fn owns(&self, side: Side) -> bool {
        side == Side::New || !matches!(self.kind, Kind::Copy { .. })
    }

    /// The side that its old end lies on.
    pub fn source_side(&self) -> Side {
        source_side(self.kind)
    }

    /// The strand of a track within one `file`, whose positions count that file's `tokens`.
    pub fn of_track(track: &Track, tokens: &Tokens, file: usize) -> Self {
        let lies_on = Pair::new(source_side(track.kind), Side::New);
        let bytes = |span: Span| {
            Pair::from_fn(|side| {
                let first = tokens.sides[lies_on[side]].files[file].start;
                tokens.bytes(lies_on[side], &(first + span[side].start..first + span[side].end))
            })
        };
        let whole = || tokens.texts.as_ref().map(|texts| 0..texts[file].len());
        let span = if track.kind == Kind::Stay { whole() } else { bytes(track.span.clone()) };
        let kept = track.matches.iter().map(|found| packed(bytes(found.span()))).collect();
        Strand::new(track.kind, Pair::new(file, file), span, kept)
    }
}

fn source_side(kind: Kind) -> Side {
    if let Kind::Copy { source, .. } = kind { source } else { Side::Old }
}
