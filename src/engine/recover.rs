//! Stage 3: a symbol that the DP both deleted and inserted is a move.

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
    /// The end of a list.
    const NONE: u32 = u32::MAX;
    // The deleted positions of each symbol make a list, as a queue for each would take several times the room.
    let mut first: HashMap<u32, u32> = HashMap::default();
    let mut next = vec![NONE; symbols.old.len()];
    let deleted: Vec<u32> = deleted.map(|old| old as u32).collect();
    for old in deleted.into_iter().rev() {
        next[old as usize] = first.insert(symbols.old[old as usize], old).unwrap_or(NONE);
    }
    let mut pairs = Vec::new();
    for new in inserted {
        if let Some(old) = first.get_mut(&symbols.new[new]).filter(|old| **old != NONE) {
            pairs.push(Pair::new(*old as usize, new));
            *old = next[*old as usize];
        }
    }
    pairs
}
