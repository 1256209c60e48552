//! Recovers an optimal path of an edit-distance DP from its last rows alone, in linear space.

use super::Match;
use crate::pair::Pair;
use crate::slices::common_ends;

/// A DP with one cost for each kind of single-symbol edit, in which keeping a symbol is free.
pub(crate) trait Rows {
    /// The distance from all of the old symbols to each prefix of the new ones.
    fn last_row(&mut self, symbols: Pair<&[u32]>) -> Vec<f64>;
}

/// The symbols kept on an optimal path.
pub(crate) fn solve(symbols: Pair<&[u32]>, rows: &mut impl Rows) -> Vec<Match> {
    let mut kept = Vec::new();
    divide(symbols, Pair::default(), rows, &mut kept);
    kept
}

fn divide(symbols: Pair<&[u32]>, offset: Pair<usize>, rows: &mut impl Rows, kept: &mut Vec<Match>) {
    let (prefix, suffix) = common_ends(symbols.old, symbols.new);
    let head = Match { start: offset, len: prefix };
    let Pair { old, new } = symbols.map(|symbols| &symbols[prefix..symbols.len() - suffix]);
    head.append_to(kept);
    if let [only] = old {
        if let Some(place) = new.iter().position(|symbol| symbol == only) {
            Match::new(0, place, 1).shifted(head.end()).append_to(kept);
        }
    } else if !old.is_empty() && !new.is_empty() {
        let (upper, lower) = old.split_at(old.len() / 2);
        let (left, right) = new.split_at(best_split(upper, lower, new, rows));
        divide(Pair::new(upper, left), head.end(), rows, kept);
        let middle = Pair::new(head.end().old + upper.len(), head.end().new + left.len());
        divide(Pair::new(lower, right), middle, rows, kept);
    }
    Match::new(old.len(), new.len(), suffix).shifted(head.end()).append_to(kept);
}

/// Where an optimal path passes from the `upper` old symbols to the `lower` ones.
fn best_split(upper: &[u32], lower: &[u32], new: &[u32], rows: &mut impl Rows) -> usize {
    let before = rows.last_row(Pair::new(upper, new));
    let reversed = Pair::new(lower, new).map(|symbols| symbols.iter().rev().copied().collect::<Vec<_>>());
    let after = rows.last_row(reversed.slices());
    let through = |split: usize| before[split] + after[new.len() - split];
    (0..=new.len()).min_by(|&a, &b| through(a).total_cmp(&through(b))).unwrap_or(0)
}
