//! Places the blocks of an alignment in their files.

use std::ops::Range;

use super::Builder;
use crate::align::Strand;
use crate::engine::Kind;
use crate::pair::{Pair, Side};
use crate::token::Lexer;
use crate::{Block, BlockKind, Place};

impl Builder<'_> {
    /// A block that starts its line at both ends takes the margin with it, and if it ends it too, the line end.
    pub(super) fn place(&self, strand: &Strand) -> Block {
        let (texts, span) = (self.structures_of(strand), &strand.span());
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
        let Pair { old, new } = Pair::from_fn(|side| Place {
            file: strand.file(side),
            bytes: if starts_line { &whole } else { span }[side].start..if is_lines { &whole } else { span }[side].end,
            lines: numbers[side][0]..=numbers[side][1],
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

/// A block's file, first byte, end and index.
type Entry = [u32; 4];

/// The blocks of each side in the order of their first bytes, to find those within a gap.
pub(super) struct BlockIndex(Pair<Vec<Entry>>);

impl BlockIndex {
    pub fn new(strands: &[Strand]) -> Self {
        BlockIndex(Pair::from_fn(|side| {
            let owners = strands.iter().enumerate().filter(|(_, strand)| strand.owns(side));
            let entry = |(index, strand): (usize, &Strand)| {
                let Range { start, end } = strand.span()[side];
                [strand.file(side), start, end, index].map(|number| number as u32)
            };
            let mut entries: Vec<Entry> = owners.map(entry).collect();
            entries.sort_unstable_by_key(|&[file, start, ..]| u64::from(file) << u32::BITS | u64::from(start));
            entries
        }))
    }

    /// The outermost blocks within `gap`, a gap of the block `parent` or of unmoved text.
    pub fn within(&self, side: Side, file: usize, gap: &Range<usize>, parent: Option<usize>) -> Vec<usize> {
        let place = |entry: &Entry| (entry[0] as usize, entry[1] as usize);
        let later = &self.0[side][self.0[side].partition_point(|entry| place(entry) < (file, gap.start))..];
        let (mut found, mut from) = (Vec::new(), gap.start);
        for entry in later.iter().take_while(|entry| place(entry) < (file, gap.end)) {
            let [_, start, end, block] = entry.map(|number| number as usize);
            if start >= from && Some(block) != parent {
                found.push(block);
                from = end;
            }
        }
        found
    }
}
