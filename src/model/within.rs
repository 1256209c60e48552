//! Decides whether so many Levenshtein operations and so many block moves suffice.

use std::cmp::Reverse;
use std::fmt;

use super::bounds::{self, JOINS_PER_INSERTION, JOINS_PER_MOVE};
use super::costs::Prices;
use super::meter::Meter;
use super::search::{Goal, Joins, Search};
use super::solution::Solution;
use super::{indel, moves};
use crate::engine::Dense;
use crate::engine::{Match, gaps};
use crate::pair::Pair;

/// Longer text has so many possible moves that the search could not try even the first.
const MAX_SEARCHED_TOKENS: usize = 512;
/// The search gets this fraction of the limit: its steps are slower than a DP's, and it may well fail.
const SEARCH_SHARE: f64 = 0.25;

/// The answer to [`Query::within`](super::Query::within).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// There is such a script.
    Yes,
    /// There is none.
    No,
    /// The input is too large to search, and neither a found script nor a lower bound settles it.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Verdict::Yes => "yes",
            Verdict::No => "no",
            Verdict::Unknown => "unknown",
        })
    }
}

struct Budget<'a> {
    new: &'a [u32],
    edits: usize,
    joins: Joins,
    meter: &'a Meter<'a>,
}

/// The moves that must make the joins which the `edits` cannot.
fn least_moves(missing_joins: usize, edits: usize) -> usize {
    missing_joins.saturating_sub(edits.saturating_mul(JOINS_PER_INSERTION)).div_ceil(JOINS_PER_MOVE)
}

impl Goal for Budget<'_> {
    fn at_least(&mut self, order: &[u32]) -> f64 {
        least_moves(self.joins.missing(order), self.edits) as f64
    }

    fn finish(&mut self, order: &[u32]) -> f64 {
        self.meter.count(order.len() * self.new.len());
        let mut row: Vec<f64> = (0..=self.new.len()).map(|len| len as f64).collect();
        for &symbol in order.iter() {
            indel::advance(&mut row, symbol, self.new, [1.0; 3]);
        }
        if row[self.new.len()] <= self.edits as f64 { 0.0 } else { f64::INFINITY }
    }
}

pub(super) fn decide(
    dense: &Dense,
    edits: usize,
    moves: usize,
    max_steps: f64,
    report: Option<&dyn Fn(f64)>,
) -> Verdict {
    let symbols = dense.symbols.slices();
    if bounds::surplus(dense).larger() > edits || least_moves(bounds::missing_joins(symbols), edits) > moves {
        return Verdict::No;
    }
    let levenshtein = |symbols: Pair<&[u32]>| {
        let steps = indel::steps(symbols, &Prices::LEVENSHTEIN);
        (steps <= max_steps)
            .then(|| indel::distance(symbols, &Prices::LEVENSHTEIN, &Meter::new(steps, report)) as usize)
    };
    let greedy = moves::block_move(dense, &Prices { moved: 1.0, substitute: f64::INFINITY, ..Prices::LEVENSHTEIN });
    let after_moves = greedy.map(|greedy| after_largest_moves(symbols, greedy, moves));
    if after_moves.is_some_and(|(order, at_most)| {
        at_most <= edits
            || (moves > 0 && levenshtein(Pair::new(&order, symbols.new)).is_some_and(|needed| needed <= edits))
    }) {
        return Verdict::Yes;
    }
    match levenshtein(symbols) {
        Some(needed) if needed <= edits => return Verdict::Yes,
        Some(_) if moves == 0 => return Verdict::No,
        _ if symbols.any(|symbols| symbols.len() > MAX_SEARCHED_TOKENS) => return Verdict::Unknown,
        _ => {}
    }
    let meter = Meter::new(max_steps * SEARCH_SHARE, report);
    let mut goal = Budget { new: symbols.new, edits, joins: Joins::new(symbols.new, dense.alphabet), meter: &meter };
    let search = Search {
        move_price: 1.0,
        moves_blocks: true,
        ceiling: moves as f64,
        steps_per_order: symbols.old.len(),
        meter: &meter,
    };
    search
        .run(symbols.old, &mut goal)
        .map_or(Verdict::Unknown, |found| if found.is_some() { Verdict::Yes } else { Verdict::No })
}

/// The old text after the greedy's `count` largest moves, and edits that then surely suffice.
fn after_largest_moves(symbols: Pair<&[u32]>, greedy: Solution, count: usize) -> (Vec<u32>, usize) {
    let mut moved: Vec<Match> = greedy.blocks.iter().map(|block| block.matches[0]).collect();
    moved.sort_by_key(|found| Reverse(found.len));
    moved.truncate(count);
    moved.sort_by_key(|found| found.start.new);
    let mut has_left = vec![false; symbols.old.len()];
    for found in moved.iter() {
        has_left[found.start.old..found.end().old].fill(true);
    }

    let mut order = Vec::new();
    let mut edits = 0;
    let mut arrivals = moved.iter().peekable();
    for (index, gap) in gaps(&symbols.map(|symbols| 0..symbols.len()), &greedy.kept).enumerate() {
        let mut staying = gap.old.filter(|&old| !has_left[old]).map(|old| symbols.old[old]);
        let mut at = gap.new.start;
        // What stays is spread over the places between the arrivals, to be substituted there.
        while let Some(arrival) = arrivals.next_if(|arrival| arrival.start.new < gap.new.end) {
            edits += arrival.start.new - at;
            order.extend(staying.by_ref().take(arrival.start.new - at));
            order.extend(&symbols.old[arrival.start.old..arrival.end().old]);
            at = arrival.end().new;
        }
        let before = order.len();
        order.extend(staying);
        edits += (order.len() - before).max(gap.new.end - at);
        order.extend(greedy.kept.get(index).into_iter().flat_map(|kept| &symbols.old[kept.start.old..kept.end().old]));
    }
    (order, edits)
}
