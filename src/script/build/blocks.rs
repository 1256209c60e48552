//! Places the blocks of an alignment in their files.

use std::ops::Range;

use super::Builder;
use crate::align::{Strand, packed};
use crate::engine::Kind;
use crate::pair::{Pair, Side};
use crate::token::Lexer;
use crate::{Block, BlockKind, Place};

impl Builder<'_> {
    /// A block that starts its line at both ends takes the margin with it, and if it ends it too, the line end.
    pub(super) fn place(&self, strand: &Strand) -> Block {
        let texts = self.structures_of(strand);
        let span = &strand.span();
        let numbers = Pair::from_fn(|side| texts[side].lines().lines_of(&span[side]));
        let whole = Pair::from_fn(|side| {
            let [first, last] = numbers[side].map(|line| texts[side].lines().range(line));
            first.start..last.end
        });
        let is_filler = |side: Side, bytes: Range<usize>| {
            self.lexer == Lexer::Words && self.skip_filler(texts[side], bytes.clone()) == bytes.end
        };
        let starts_line = Side::BOTH.into_iter().all(|side| is_filler(side, whole[side].start..span[side].start));
        let is_lines =
            starts_line && Side::BOTH.into_iter().all(|side| is_filler(side, span[side].end..whole[side].end));
        let Pair { old, new } = Pair::from_fn(|side| {
            let start = if starts_line { whole[side].start } else { span[side].start };
            let end = if is_lines { whole[side].end } else { span[side].end };
            Place { file: strand.file(side), bytes: start..end, lines: numbers[side][0]..=numbers[side][1] }
        });
        let (kind, shift) = match strand.kind {
            Kind::Copy { shift, .. } => (BlockKind::Copy, shift),
            Kind::Move | Kind::Stay => (BlockKind::Move, 0),
        };
        Block {
            kind,
            old,
            new,
            is_internal: strand.source_side() == Side::New,
            shift,
            edits: 0..0,
            hole: None,
            edit_count: 0,
        }
    }
}

/// Where a block lies on one side.
struct IndexedBlock {
    file: u32,
    bytes: Range<u32>,
    block: u32,
}

impl IndexedBlock {
    fn start(&self) -> (usize, usize) {
        (self.file as usize, self.bytes.start as usize)
    }
}

/// The blocks of each side in the order of their first bytes, to find those within a gap.
pub(super) struct BlockIndex(Pair<Vec<IndexedBlock>>);

impl BlockIndex {
    pub fn new(strands: &[Strand]) -> Self {
        BlockIndex(Pair::from_fn(|side| {
            let mut entries = Vec::with_capacity(strands.len());
            for (block, strand) in (0..).zip(strands).filter(|(_, strand)| strand.owns(side)) {
                entries.push(IndexedBlock {
                    file: strand.file(side) as u32,
                    bytes: packed(strand.span())[side].clone(),
                    block,
                });
            }
            entries.sort_unstable_by_key(IndexedBlock::start);
            entries
        }))
    }

    /// The outermost blocks within `gap`, a gap of the block `parent` or of unmoved text.
    pub fn within(&self, side: Side, file: usize, gap: &Range<usize>, parent: Option<usize>) -> Vec<usize> {
        let later = &self.0[side][self.0[side].partition_point(|entry| entry.start() < (file, gap.start))..];
        let mut found = Vec::new();
        let mut last_end = gap.start;
        for entry in later.iter().take_while(|entry| entry.start() < (file, gap.end)) {
            let block = entry.block as usize;
            if entry.bytes.start as usize >= last_end && Some(block) != parent {
                found.push(block);
                last_end = entry.bytes.end as usize;
            }
        }
        found
    }
}
