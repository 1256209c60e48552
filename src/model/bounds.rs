//! Lower bounds for the models with moves, from counting tokens and their neighbours.

use foldhash::HashMap;

use super::costs::{Prices, times};
use crate::engine::Dense;
use crate::pair::Pair;

/// The most pairs of neighbours that one operation brings together. A deletion brings one.
pub(super) const JOINS_PER_MOVE: usize = 3;
pub(super) const JOINS_PER_INSERTION: usize = 2;

/// The tokens of each side that the other has too few of.
pub(super) fn surplus(dense: &Dense) -> Pair<usize> {
    let counts = dense.counts();
    let shared: usize = counts.old.iter().zip(&counts.new).map(|(old, new)| old.min(new)).sum();
    dense.symbols.as_ref().map(|symbols| symbols.len() - shared)
}

/// Each pair of neighbours, where `edge` stands before the first token and after the last.
pub(super) fn neighbours(symbols: &[u32], edge: u32) -> impl Iterator<Item = (u32, u32)> {
    std::iter::once(edge).chain(symbols.iter().copied()).zip(symbols.iter().copied().chain([edge]))
}

/// The pairs of neighbours in the new text that the old text has too few of.
pub(super) fn missing_joins(symbols: Pair<&[u32]>) -> usize {
    let mut unused: HashMap<(u32, u32), isize> = HashMap::default();
    for pair in neighbours(symbols.old, u32::MAX) {
        *unused.entry(pair).or_default() += 1;
    }
    for pair in neighbours(symbols.new, u32::MAX) {
        *unused.entry(pair).or_default() -= 1;
    }
    unused.values().map(|&count| count.min(0).unsigned_abs()).sum()
}

/// What any script of insertions, deletions and moves costs at least.
pub(super) fn least_cost(surplus: Pair<usize>, missing_joins: usize, prices: &Prices) -> f64 {
    let joins = missing_joins.saturating_sub(JOINS_PER_INSERTION * surplus.new);
    let has_blocks = prices.block_delete.is_finite();
    // Deleting a token and inserting it again joins no more than a move does. In a block, it is deleted for free.
    let reinsertion = prices.insert + if has_blocks { 0.0 } else { prices.delete };
    let detour = |joins: usize| times(joins.div_ceil(JOINS_PER_MOVE), prices.moved.min(reinsertion));
    // Deleting the surplus in more pieces costs more, and brings more neighbours together.
    let in_pieces = |pieces: usize| {
        let least_each = prices.block_delete_each.min(prices.delete);
        let deletions = if has_blocks {
            times(pieces, prices.deletion(1) - least_each) + times(surplus.old, least_each)
        } else {
            0.0
        };
        deletions.max(prices.deletion(surplus.old)) + detour(joins.saturating_sub(pieces))
    };
    let pieces =
        if has_blocks { surplus.old.min(1)..=surplus.old.min(joins.max(1)) } else { surplus.old..=surplus.old };
    times(surplus.new, prices.insert) + pieces.map(in_pieces).fold(f64::INFINITY, f64::min)
}
