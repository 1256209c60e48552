//! The insert/delete DP on 64 cells at a time: O(nm/64) time and linear space.
//!
//! The table is swept in narrow strips, so the match masks take a few words for each symbol of any
//! alphabet.

use std::marker::PhantomData;

use super::hirschberg::{self, Rows};
use super::{Dense, Match};
use crate::pair::Pair;

/// Words in a strip: enough independent work to hide the latency of one row's additions.
const WORDS: usize = 4;
const STRIP: usize = WORDS * 64;

pub(crate) fn longest(dense: &Dense) -> Vec<Match> {
    hirschberg::solve(dense.symbols.slices(), &mut BitRows::<Indel>::new(dense.alphabet, &|_| {}))
}

/// Sixty-four cells of a row, as the differences between neighbours.
pub(crate) trait BitWord: Copy {
    /// What passes from one word of a row to the next.
    type Carry: Copy;
    const FIRST_ROW: Self;
    const FIRST_CARRY: Self::Carry;

    /// Steps to the next row, whose symbol stands in the columns of `mask`.
    fn advance(&mut self, mask: u64, carry: &mut Self::Carry);
    /// A cell's distance less that of the cell before it.
    fn slope(self, bit: usize) -> i32;
}

/// Insertions and deletions: a bit is cleared where the subsequence grows.
#[derive(Clone, Copy)]
pub(crate) struct Indel(u64);

impl BitWord for Indel {
    type Carry = bool;
    const FIRST_ROW: Self = Indel(u64::MAX);
    const FIRST_CARRY: bool = false;

    #[inline]
    fn advance(&mut self, mask: u64, carry: &mut bool) {
        let sum;
        (sum, *carry) = self.0.carrying_add(self.0 & mask, *carry);
        self.0 = sum | (self.0 & !mask);
    }

    fn slope(self, bit: usize) -> i32 {
        2 * (self.0 >> bit & 1) as i32 - 1
    }
}

/// With substitutions too, by Myers's recurrence.
#[derive(Clone, Copy)]
pub(crate) struct Levenshtein {
    rises: u64,
    falls: u64,
}

impl BitWord for Levenshtein {
    /// Whether the cell before the word rose, and whether it fell, from the row above.
    type Carry = (u8, u8);
    const FIRST_ROW: Self = Levenshtein { rises: u64::MAX, falls: 0 };
    const FIRST_CARRY: (u8, u8) = (1, 0);

    #[inline]
    fn advance(&mut self, mask: u64, carry: &mut (u8, u8)) {
        let rose = u64::from(carry.0);
        let fell = u64::from(carry.1);
        let level = ((((mask | fell) & self.rises).wrapping_add(self.rises)) ^ self.rises) | mask | fell;
        let up = self.falls | !(level | self.rises);
        let down = self.rises & level;
        *carry = ((up >> 63) as u8, (down >> 63) as u8);
        let up = up << 1 | rose;
        let down = down << 1 | fell;
        let reached = mask | self.falls;
        *self = Levenshtein { rises: down | !(reached | up), falls: up & reached };
    }

    fn slope(self, bit: usize) -> i32 {
        (self.rises >> bit & 1) as i32 - (self.falls >> bit & 1) as i32
    }
}

/// The rows of a DP with unit costs.
pub(crate) struct BitRows<'a, W> {
    masks: Vec<[u64; WORDS]>,
    /// Told the number of words computed, after each strip.
    on_words: &'a dyn Fn(usize),
    word: PhantomData<W>,
}

impl<'a, W> BitRows<'a, W> {
    pub fn new(alphabet: usize, on_words: &'a dyn Fn(usize)) -> Self {
        BitRows { masks: vec![[0; WORDS]; alphabet], on_words, word: PhantomData }
    }
}

impl<W: BitWord> Rows for BitRows<'_, W> {
    fn last_row(&mut self, symbols: Pair<&[u32]>) -> Vec<f64> {
        let mut distance = symbols.old.len() as i32;
        let mut row = Vec::with_capacity(symbols.new.len() + 1);
        row.push(distance.into());
        let mut carries = vec![W::FIRST_CARRY; symbols.old.len()];
        for strip in symbols.new.chunks(STRIP) {
            for (column, &symbol) in strip.iter().enumerate() {
                self.masks[symbol as usize][column / 64] |= 1 << (column % 64);
            }
            let mut words = [W::FIRST_ROW; WORDS];
            for (&symbol, carry) in symbols.old.iter().zip(&mut carries) {
                for (word, mask) in words.iter_mut().zip(self.masks[symbol as usize]) {
                    word.advance(mask, carry);
                }
            }
            for (column, &symbol) in strip.iter().enumerate() {
                self.masks[symbol as usize] = [0; WORDS];
                distance += words[column / 64].slope(column % 64);
                row.push(distance.into());
            }
            (self.on_words)(strip.len() * symbols.old.len() / 64);
        }
        row
    }
}
