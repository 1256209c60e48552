//! The blocks of a script, packed. A shuffled file has one for each line, and a [`Block`] is three times as large.

use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::OnceLock;

use super::{Block, BlockKind, Place};
use crate::pair::{Pair, Side};

#[derive(Debug)]
struct PackedPlace {
    file: u32,
    bytes: [u32; 2],
    lines: [u32; 2],
}

#[derive(Debug)]
struct Packed {
    kind: BlockKind,
    places: Pair<PackedPlace>,
    is_internal: bool,
    shift: i32,
    edits: [u32; 2],
    /// A file, and an edit that is counted from 1.
    hole: Option<(u32, NonZeroU32)>,
    edit_count: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Blocks {
    packed: Vec<Packed>,
    /// Only the library's callers need these.
    unpacked: OnceLock<Vec<Block>>,
}

impl FromIterator<Block> for Blocks {
    /// The blocks have no edits and no hole yet.
    fn from_iter<I: IntoIterator<Item = Block>>(blocks: I) -> Self {
        let pack_place = |Place { file, bytes, lines }| PackedPlace {
            file: file as u32,
            bytes: [bytes.start as u32, bytes.end as u32],
            lines: [*lines.start() as u32, *lines.end() as u32],
        };
        let pack = |Block { kind, old, new, is_internal, shift, .. }| {
            let places = Pair::new(old, new).map(pack_place);
            Packed { kind, places, is_internal, shift, edits: [0; 2], hole: None, edit_count: 0 }
        };
        Blocks { packed: blocks.into_iter().map(pack).collect(), unpacked: OnceLock::new() }
    }
}

impl Blocks {
    pub fn len(&self) -> usize {
        self.packed.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Block {
        let Packed { kind, ref places, is_internal, shift, edits, hole, edit_count } = self.packed[index];
        let Pair { old, new } = places.as_ref().map(|&PackedPlace { file, bytes, lines }| Place {
            file: file as usize,
            bytes: bytes[0] as usize..bytes[1] as usize,
            lines: lines[0] as usize..=lines[1] as usize,
        });
        let edits = edits[0] as usize..edits[1] as usize;
        let hole = hole.map(|(file, edit)| (file as usize, edit.get() as usize - 1));
        Block { kind, old, new, is_internal, shift, edits, hole, edit_count: edit_count as usize }
    }

    pub fn iter(&self) -> impl Iterator<Item = Block> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(super) fn unpacked(&self) -> &[Block] {
        self.unpacked.get_or_init(|| self.iter().collect())
    }

    pub(super) fn bytes(&self, index: usize, side: Side) -> Range<usize> {
        let [start, end] = self.packed[index].places[side].bytes;
        start as usize..end as usize
    }

    pub(super) fn set_edits(&mut self, index: usize, edits: Range<usize>) {
        self.packed[index].edits = [edits.start as u32, edits.end as u32];
    }

    pub(super) fn set_hole(&mut self, index: usize, file: usize, edit: usize) {
        self.packed[index].hole = Some((file as u32, NonZeroU32::MIN.saturating_add(edit as u32)));
    }

    pub(super) fn clear_edit_counts(&mut self) {
        for block in &mut self.packed {
            block.edit_count = 0;
        }
    }

    pub(super) fn count_edit(&mut self, index: usize) {
        self.packed[index].edit_count += 1;
    }

    /// Puts each block at the place of its number, without a second vector of them.
    pub(super) fn renumber(&mut self, mut ids: Vec<Option<NonZeroU32>>) {
        for at in 0..self.len() {
            while let Some(place) = ids[at].map(|id| id.get() as usize - 1).filter(|&place| place != at) {
                self.packed.swap(at, place);
                ids.swap(at, place);
            }
        }
    }
}
