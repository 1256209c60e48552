//! How long a run of equal tokens must be to say more than chance does.

use foldhash::HashMap;

use super::Sides;
use crate::pair::Pair;

/// Among this many unmatched tokens most pairs recur, so a fragment needs one token more...
const SMALL: usize = 8 * 1024;
/// ...and among this many, most short phrases do, so it needs `PHRASE` tokens.
const LARGE: usize = 48 * 1024;
const PHRASE: usize = 6;
/// Tokens that are looked at to judge the variety of a text.
const SAMPLE: usize = 1024;
/// In a language, two tokens are equal less often than one time in this many. In data they may not be.
const MIN_VARIETY: usize = 8;
/// Even text of a single token has fragments of this length taken.
const MAX_SHORTEST: usize = 48;

pub(super) struct Chance {
    min_fragment: usize,
    /// Two tokens are equal one time in this many.
    variety: usize,
}

impl Chance {
    pub fn new(sides: &Sides, min_fragment: usize) -> Self {
        let ids = &sides.old.ids;
        let mut counts: HashMap<u32, usize> = HashMap::default();
        let sample = ids.iter().step_by(ids.len() / SAMPLE | 1).filter(|_| ids.len() > SMALL);
        sample.for_each(|&id| *counts.entry(id).or_default() += 1);
        let (size, equal_pairs) =
            counts.values().fold((0, 0), |(size, pairs), count| (size + count, pairs + count * count));
        Chance { min_fragment, variety: (size * size + equal_pairs / 2).checked_div(equal_pairs).unwrap_or(usize::MAX) }
    }

    /// The shortest fragment worth taking, among so many `free` tokens.
    pub fn shortest_fragment(&self, free: Pair<usize>) -> usize {
        match self.min_fragment {
            shortest if free.smaller() < SMALL => shortest,
            // The longest chance match of two texts is the logarithm of their product.
            _ if self.variety < MIN_VARIETY => {
                free.product().checked_ilog(self.variety).map_or(MAX_SHORTEST, |len| MAX_SHORTEST.min(len as usize))
            }
            // Single tokens are asked for when they are lines, and lines seldom recur.
            1 => 1,
            shortest if free.product() < LARGE * LARGE => shortest + 1,
            _ => PHRASE,
        }
    }
}
