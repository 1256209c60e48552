//! Where the blocks lie, for the tracks around them.

use std::ops::Range;

use super::Track;
use crate::pair::{Pair, Side};

/// The spans of all blocks: text that the tracks around them must leave alone.
pub(crate) struct Holes(Pair<Vec<Range<usize>>>);

impl Holes {
    pub fn new<'a>(blocks: impl Iterator<Item = &'a Track> + Clone) -> Self {
        Holes(Pair::from_fn(|side| {
            let owners = blocks.clone().filter(|block| block.owns(side));
            let mut spans: Vec<_> = owners.map(|block| block.span[side].clone()).collect();
            spans.sort_unstable_by_key(|span| span.start);
            spans
        }))
    }

    fn first_in(&self, side: Side, gap: &Range<usize>) -> Option<&Range<usize>> {
        let spans = &self.0[side];
        spans.get(spans.partition_point(|span| span.start < gap.start)).filter(|span| span.start < gap.end)
    }

    /// The parts of `gap` outside the blocks in it.
    pub fn pieces(&self, side: Side, mut gap: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let pieces = std::iter::from_fn(move || {
            if gap.is_empty() {
                return None;
            }
            let hole = self.first_in(side, &gap).cloned().unwrap_or(gap.end..gap.end);
            let piece = gap.start..hole.start;
            gap.start = hole.end;
            Some(piece)
        });
        pieces.filter(|piece| !piece.is_empty())
    }
}
