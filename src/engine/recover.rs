//! Stage 3: a symbol that the DP both deleted and inserted is a move.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::{Match, gaps};
use crate::pair::Pair;

/// Pairs deleted with inserted symbols, in order, given the symbols `kept` in place.
pub(crate) fn recover_moves(symbols: Pair<&[u32]>, kept: &[Match]) -> Vec<Pair<usize>> {
    let whole = symbols.map(|symbols| 0..symbols.len());
    let deleted = gaps(&whole, kept).flat_map(|gap| gap.old);
    let inserted = gaps(&whole, kept).flat_map(|gap| gap.new);
    pair_equal(symbols, deleted, inserted)
}

/// Pairs as many of the `deleted` positions as possible with `inserted` ones of the same symbol.
pub(crate) fn pair_equal(
    symbols: Pair<&[u32]>,
    deleted: impl Iterator<Item = usize>,
    inserted: impl Iterator<Item = usize>,
) -> Vec<Pair<usize>> {
    let mut waiting: HashMap<u32, VecDeque<usize>> = HashMap::default();
    for old in deleted {
        waiting.entry(symbols.old[old]).or_default().push_back(old);
    }
    inserted.filter_map(|new| Some(Pair::new(waiting.get_mut(&symbols.new[new])?.pop_front()?, new))).collect()
}
