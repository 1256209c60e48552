//! Distances by single-token edits, in linear space.

use super::costs::{Prices, times};
use super::meter::Meter;
use crate::engine::Dense;
use crate::engine::Match;
use crate::engine::bit_parallel::{BitRows, Indel, Levenshtein};
use crate::engine::hirschberg::{self, Rows};
use crate::pair::Pair;
use crate::slices::common_ends;

#[derive(PartialEq)]
enum Method {
    /// Substituting never pays, so any costs have the same optimal paths.
    Subsequence,
    Uniform,
    Weighted,
}

fn method(prices: &Prices) -> Method {
    match prices.substitute {
        price if price >= prices.insert + prices.delete => Method::Subsequence,
        price if price == prices.insert && price == prices.delete => Method::Uniform,
        _ => Method::Weighted,
    }
}

/// What is left between the common prefix and suffix.
fn core(symbols: Pair<&[u32]>) -> Pair<&[u32]> {
    let (prefix, suffix) = common_ends(symbols.old, symbols.new);
    symbols.map(|symbols| &symbols[prefix..symbols.len() - suffix])
}

pub(super) fn steps(symbols: Pair<&[u32]>, prices: &Prices) -> f64 {
    core(symbols).map(<[u32]>::len).product() as f64 / if method(prices) == Method::Weighted { 1.0 } else { 64.0 }
}

pub(super) fn distance(symbols: Pair<&[u32]>, prices: &Prices, meter: &Meter) -> f64 {
    let dense = Dense::new(core(symbols));
    let symbols = dense.symbols.slices();
    let count = |steps| meter.count(steps);
    let last = |row: Vec<f64>| row[symbols.new.len()];
    match method(prices) {
        Method::Subsequence => {
            let lengths = symbols.map(<[u32]>::len);
            let kept =
                (lengths.sum() - last(BitRows::<Indel>::new(dense.alphabet, &count).last_row(symbols)) as usize) / 2;
            times(lengths.old - kept, prices.delete) + times(lengths.new - kept, prices.insert)
        }
        Method::Uniform => {
            prices.substitute * last(BitRows::<Levenshtein>::new(dense.alphabet, &count).last_row(symbols))
        }
        Method::Weighted => last(WeightedRows { prices, meter }.last_row(symbols)),
    }
}

/// The tokens that an optimal script keeps.
pub(super) fn kept(dense: &Dense, prices: &Prices, meter: &Meter) -> Vec<Match> {
    let symbols = dense.symbols.slices();
    let count = |steps| meter.count(steps);
    match method(prices) {
        Method::Subsequence => hirschberg::solve(symbols, &mut BitRows::<Indel>::new(dense.alphabet, &count)),
        Method::Uniform => hirschberg::solve(symbols, &mut BitRows::<Levenshtein>::new(dense.alphabet, &count)),
        Method::Weighted => hirschberg::solve(symbols, &mut WeightedRows { prices, meter }),
    }
}

struct WeightedRows<'a> {
    prices: &'a Prices,
    meter: &'a Meter<'a>,
}

impl Rows for WeightedRows<'_> {
    fn last_row(&mut self, symbols: Pair<&[u32]>) -> Vec<f64> {
        let Prices { insert, delete, substitute, .. } = *self.prices;
        let mut row: Vec<f64> = (0..=symbols.new.len()).map(|len| times(len, insert)).collect();
        for &symbol in symbols.old {
            advance(&mut row, symbol, symbols.new, [delete, insert, substitute]);
            self.meter.count(row.len());
        }
        row
    }
}

/// Turns a row of the weighted DP into the next, which is for `symbol`.
pub(super) fn advance(row: &mut [f64], symbol: u32, columns: &[u32], [down, across, substitute]: [f64; 3]) {
    let mut diagonal = row[0];
    let mut before = diagonal + down;
    row[0] = before;
    for (cell, &column) in row[1..].iter_mut().zip(columns) {
        let paired = diagonal + if column == symbol { 0.0 } else { substitute };
        diagonal = *cell;
        before = least(least(paired, diagonal + down), before + across);
        *cell = before;
    }
}

/// The minimum in one instruction, which `f64::min` is not, for the sake of NaN.
#[inline]
pub(super) fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
