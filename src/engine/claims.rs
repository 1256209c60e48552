//! Which tokens are spoken for.

use std::ops::Range;

use super::track::{End, Match};
use crate::pair::{Pair, Side};

const BITS: usize = u64::BITS as usize;

/// A set of token positions, with word-at-a-time searches.
#[derive(Clone)]
pub(crate) struct Claims {
    words: Vec<u64>,
    len: usize,
}

impl Claims {
    pub fn none(len: usize) -> Self {
        Claims { words: vec![0; len / BITS + 1], len }
    }

    pub fn contains(&self, token: usize) -> bool {
        self.words[token / BITS] >> (token % BITS) & 1 == 1
    }

    pub fn claim(&mut self, tokens: Range<usize>) {
        let mut at = tokens.start;
        while at < tokens.end {
            let count = (BITS - at % BITS).min(tokens.end - at);
            self.words[at / BITS] |= u64::MAX >> (BITS - count) << (at % BITS);
            at += count;
        }
    }

    /// The first token of `within` whose state is `claimed`, or else its end.
    #[inline]
    fn first(&self, claimed: bool, within: Range<usize>) -> usize {
        let flip = if claimed { 0 } else { u64::MAX };
        let mut at = within.start;
        while at < within.end {
            let ahead = (self.words[at / BITS] ^ flip) >> (at % BITS);
            if ahead != 0 {
                return within.end.min(at + ahead.trailing_zeros() as usize);
            }
            at += BITS - at % BITS;
        }
        within.end
    }

    /// How many tokens in a row are free outside `edge`, up to `limit`.
    #[inline]
    pub fn room(&self, end: End, edge: usize, limit: usize) -> usize {
        if end == End::Last {
            return self.first(true, edge..self.len.min(edge.saturating_add(limit))) - edge;
        }
        let limit = limit.min(edge);
        let mut room = 0;
        while room < limit {
            let last = edge - room - 1;
            let behind = self.words[last / BITS] << (BITS - 1 - last % BITS);
            if behind != 0 {
                return limit.min(room + behind.leading_zeros() as usize);
            }
            room += last % BITS + 1;
        }
        limit
    }

    pub fn is_free(&self, tokens: Range<usize>) -> bool {
        self.first(true, tokens.clone()) == tokens.end
    }

    pub fn free_within(&self, tokens: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let mut at = tokens.start;
        std::iter::from_fn(move || {
            let start = self.first(false, at..tokens.end);
            at = self.first(true, start..tokens.end);
            (start < at).then_some(start..at)
        })
    }

    pub fn free_runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.free_within(0..self.len)
    }

    pub fn free_count(&self) -> usize {
        self.len - self.words.iter().map(|word| word.count_ones() as usize).sum::<usize>()
    }
}

impl Pair<Claims> {
    pub fn claim(&mut self, found: Match) {
        for side in Side::BOTH {
            self[side].claim(found.range(side));
        }
    }
}
