//! The words of the tiles that are not settled, and what each weighs.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::stop_words::is_stop_hash;
use super::tiles::Tile;
use super::{Task, score};
use crate::pair::{Pair, Side};
use crate::text;
use crate::token::{self, KeyHasher};

/// The words and signs of one side. Ids are hashes, so the script checks the text of those that match.
#[derive(Default)]
pub(super) struct Words {
    pub ids: Vec<u32>,
    pub weights: Vec<u8>,
    starts: Vec<u32>,
    lens: Vec<u16>,
}

#[inline]
fn base_weight(token: &[u8], is_ascii: bool, hash: u64) -> u8 {
    let of_word = select_unpredictable(is_stop_hash(hash), score::STOP_WORD, score::rare_word(token, is_ascii));
    select_unpredictable(token::is_word(token), of_word, score::SIGN)
}

fn base_weights(text: &[u8]) -> impl Iterator<Item = u8> {
    token::split(text, token::token_len)
        .map(|bytes| &text[bytes])
        .map(|token| base_weight(token, token.is_ascii(), token::hash(token)))
}

/// Whether `text` has a word that is no stop word.
pub(super) fn is_telling(text: &[u8]) -> bool {
    base_weights(text).any(|weight| weight >= score::TELLING_WORD)
}

pub(super) fn weighs_at_least(text: &[u8], least: usize) -> bool {
    let mut sum = 0;
    for weight in base_weights(text) {
        sum += usize::from(weight);
        if sum >= least {
            return true;
        }
    }
    least == 0
}

/// The weight of a text whose words are not kept. That of a long one is a guess, as it is ample anyway.
pub(super) fn rough_weight(text: &[u8]) -> usize {
    const SAMPLE: usize = 40;
    let (sample, rest) = text.split_at(text.len().min(SAMPLE));
    base_weights(sample).map(usize::from).sum::<usize>() + rest.len() * 3 / 4
}

impl Words {
    /// Reads the unsettled `tiles`, and notes in each tile where its words start.
    pub fn read(task: Task, side: Side, tiles: &mut [Tile]) -> Self {
        // By character, only a word that could hold a move has to be split beforehand.
        let is_by_char = task.options.unit == crate::Unit::Char;
        let max_word = if is_by_char { score::usual_move(task.options) } else { u16::MAX.into() };
        let mut words = Words::default();
        for tile in tiles {
            tile.first_word = words.ids.len() as u32;
            if !tile.is_unsettled() {
                continue;
            }
            let hasher = task.hasher(tile.area(), side);
            tile.for_each_line(task.text(tile.area(), side), |start, line| {
                token::for_each_value(line, tile.holds_prose(), |value, is_ascii| {
                    if value.len() <= max_word {
                        words.push(start + value.start, &line[value], is_ascii, hasher);
                    } else {
                        words.push_long(start + value.start, &line[value], hasher, is_by_char);
                    }
                });
            });
        }
        words
    }

    #[cold]
    fn push_long(&mut self, mut start: usize, value: &[u8], hasher: KeyHasher, is_by_char: bool) {
        let mut rest = value;
        while !rest.is_empty() {
            let len = if is_by_char { text::grapheme_len(rest) } else { rest.len() }.min(u16::MAX.into());
            let len = (1..=len)
                .rfind(|&len| rest.get(len).is_none_or(|&next| !text::continues_character(next)))
                .unwrap_or(len);
            self.push(start, &rest[..len], rest[..len].is_ascii(), hasher);
            start += len;
            rest = &rest[len..];
        }
    }

    #[inline(always)]
    fn push(&mut self, start: usize, token: &[u8], is_ascii: bool, hasher: KeyHasher) {
        let hash = hasher.hash(token);
        self.ids.push(hash as u32);
        self.weights.push(base_weight(token, is_ascii, hash));
        self.starts.push(start as u32);
        self.lens.push(token.len() as u16);
    }

    pub fn weight(&self, words: Range<usize>) -> usize {
        self.weights[words].iter().map(|&weight| usize::from(weight)).sum()
    }

    pub fn count_without_signs(&self, words: Range<usize>) -> usize {
        self.weights[words].iter().filter(|&&weight| weight > score::SIGN).count()
    }

    /// From the first to the last of some tokens, in their file.
    pub fn bytes(&self, words: Range<usize>) -> Range<usize> {
        self.starts[words.start] as usize..self.starts[words.end - 1] as usize + usize::from(self.lens[words.end - 1])
    }
}

/// Lowers the weight of each word by how often it stands.
pub(super) fn weigh_by_rarity(words: &mut Pair<Words>) {
    /// More counters would not fit the cache. Words that share one only seem a little more common.
    const MAX_COUNTERS: usize = 1 << 17;
    /// Counts from here on are looked up by their logarithm.
    const EXACT_COUNTS: usize = 64;
    let total = words.old.ids.len() + words.new.ids.len();
    let mask = (4 * total).next_power_of_two().min(MAX_COUNTERS) - 1;
    let mut counts = vec![0u32; mask + 1];
    for &id in words.old.ids.iter().chain(&words.new.ids) {
        counts[id as usize & mask] += 1;
    }
    let by_count: [f32; EXACT_COUNTS] = std::array::from_fn(|count| score::rarity(count as u32, total));
    let by_logarithm: [f32; u32::BITS as usize] = std::array::from_fn(|power| score::rarity(1 << power, total));
    for Words { ids, weights, .. } in [&mut words.old, &mut words.new] {
        for (&id, weight) in ids.iter().zip(weights).filter(|(_, weight)| **weight >= score::TELLING_WORD) {
            let count = counts[id as usize & mask];
            let rarity = by_count.get(count as usize).unwrap_or_else(|| &by_logarithm[count.ilog2() as usize]);
            *weight = ((f32::from(*weight) * rarity + 0.5) as u8).max(score::TELLING_WORD);
        }
    }
}
