//! The one cost model behind stages 4 and 5: how much a diff gives a person to read.
//!
//! A deleted or inserted token costs its weight, so matching one saves twice that.

use super::{Match, Sides, gaps, hull, total_weight};

/// Finding the start of one more deleted or inserted run is like reading a short word.
pub(super) const RUN: usize = 4;
/// Following a move to its other end is like reading a line.
pub(super) const MOVE: usize = 60;

/// The matched weight of a block, less what its edits break it up by.
pub(super) fn substance(sides: &Sides, matches: &[Match]) -> usize {
    let runs: usize = gaps(&hull(matches), matches)
        .map(|gap| usize::from(!gap.old.is_empty()) + usize::from(!gap.new.is_empty()))
        .sum();
    total_weight(matches, sides).saturating_sub(runs * RUN / 2)
}
