//! How long a run of equal tokens must be to say more than chance does.

use foldhash::HashSet;

use super::Sides;
use crate::pair::Pair;

/// Among this many unmatched tokens most pairs recur, so a fragment needs one token more...
const SMALL: usize = 8 * 1024;
/// ...and among this many, most short phrases do, so it needs `PHRASE` tokens.
const LARGE: usize = 48 * 1024;
const PHRASE: usize = 6;
/// Tokens that are looked at to judge the variety of a text.
const SAMPLE: usize = 1024;
/// A sample of any language has far more distinct tokens than this. One of digits or of a genome has not.
const MAX_SMALL_ALPHABET: usize = 16;
/// Even text of a single token has fragments of this length taken.
const MAX_SHORTEST: usize = 48;

pub(super) struct Chance {
    min_fragment: usize,
    small_alphabet: Option<usize>,
}

impl Chance {
    pub fn new(sides: &Sides, min_fragment: usize) -> Self {
        let ids = &sides.old.ids;
        let sample = ids.chunks(ids.len().div_ceil(SAMPLE)).zip(1..).map(|(chunk, index)| chunk[index % chunk.len()]);
        let alphabet = (ids.len() > SMALL).then(|| sample.collect::<HashSet<u32>>().len());
        Chance { min_fragment, small_alphabet: alphabet.filter(|&size| size <= MAX_SMALL_ALPHABET) }
    }

    /// The shortest fragment worth taking, among so many `free` tokens.
    pub fn shortest_fragment(&self, free: Pair<usize>) -> usize {
        match (self.min_fragment, self.small_alphabet) {
            (shortest, _) if free.smaller() < SMALL => shortest,
            // The longest chance match of two texts is the logarithm of their product.
            (_, Some(size)) => {
                free.product().checked_ilog(size).map_or(MAX_SHORTEST, |len| MAX_SHORTEST.min(len as usize))
            }
            // Single tokens are asked for when they are lines, and lines seldom recur.
            (1, _) => 1,
            (shortest, _) if free.product() < LARGE * LARGE => shortest + 1,
            _ => PHRASE,
        }
    }
}
