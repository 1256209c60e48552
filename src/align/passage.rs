//! What an alignment is: bytes that correspond, grouped by what became of them.

use std::ops::Range;

use smallvec::SmallVec;

use crate::engine::{Kind, Span, Track};
use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::token::Tokens;

/// A range of bytes on each side.
pub(crate) type Bytes = Pair<Range<usize>>;

/// The same in half the room, as no text is too long for it.
pub(crate) type PackedBytes = Pair<Range<u32>>;

pub(crate) fn packed(bytes: Bytes) -> PackedBytes {
    bytes.map(|bytes| bytes.start as u32..bytes.end as u32)
}

pub(crate) fn unpacked(bytes: &PackedBytes) -> Bytes {
    bytes.as_ref().map(|bytes| bytes.start as usize..bytes.end as usize)
}

/// A block that was not edited needs no allocation.
pub(crate) type Kept = SmallVec<[PackedBytes; 1]>;

/// The unmoved text of a file, or one block.
///
/// On each side two passages are nested or apart, and no unmoved text is kept within a block.
/// Text that is not kept is deleted or inserted by the innermost passage that spans it.
#[derive(Debug)]
pub(crate) struct Passage {
    pub kind: Kind,
    files: Pair<u32>,
    span: PackedBytes,
    /// Ascending ranges with equal tokens. An empty one marks where two paired units start or end.
    pub kept: Kept,
}

#[derive(Debug, Default)]
pub(crate) struct Alignment {
    /// One for each file pair.
    pub stays: Vec<Passage>,
    pub blocks: Vec<Passage>,
    /// A work bound was reached, so some text is unmatched that need not be.
    pub coarse: bool,
}

impl Passage {
    pub(super) fn new(kind: Kind, files: Pair<usize>, span: Bytes, kept: Kept) -> Self {
        Passage { kind, files: files.map(|file| file as u32), span: packed(span), kept }
    }

    pub fn file(&self, side: Side) -> usize {
        self.files[side] as usize
    }

    pub fn span(&self) -> Bytes {
        unpacked(&self.span)
    }

    /// The unmoved text of one of the `files`.
    pub(super) fn stay(files: &[Pair<Structure>], file: usize, kept: Kept) -> Self {
        let span = files[file].as_ref().map(|text| 0..text.text.len());
        Passage::new(Kind::Stay, Pair::new(file, file), span, kept)
    }

    /// Whether the passage takes its text on `side` away from all others.
    pub fn owns(&self, side: Side) -> bool {
        side == Side::New || !matches!(self.kind, Kind::Copy { .. })
    }

    /// The side that its old end lies on.
    pub fn source_side(&self) -> Side {
        source_side(self.kind)
    }

    /// The passage of a track within one `file`, whose positions count that file's `tokens`.
    pub fn of_track(track: &Track, tokens: &Tokens, file: usize) -> Self {
        let lies_on = Pair::new(source_side(track.kind), Side::New);
        let bytes = |span: Span| {
            Pair::from_fn(|end| {
                let first = tokens.sides[lies_on[end]].files[file].start;
                tokens.bytes(lies_on[end], &(first + span[end].start..first + span[end].end))
            })
        };
        let whole = || tokens.texts.as_ref().map(|texts| 0..texts[file].len());
        let span = if track.kind == Kind::Stay { whole() } else { bytes(track.span.clone()) };
        let kept = track.matches.iter().map(|found| packed(bytes(found.span()))).collect();
        Passage::new(track.kind, Pair::new(file, file), span, kept)
    }
}

fn source_side(kind: Kind) -> Side {
    if let Kind::Copy { source, .. } = kind { source } else { Side::Old }
}
