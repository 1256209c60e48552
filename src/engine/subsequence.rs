//! Stage 2: the insert/delete DP, which decides what stays in place.

use super::{Dense, Match, bit_parallel, sparse};
use crate::pair::{Pair, Side};

/// One step of the sparse DP takes about as long as this many cells of the bit-parallel one.
const CELLS_PER_SPARSE_STEP: usize = 2048;
/// The sparse DP keeps a record for each pair of equal symbols; this keeps its memory linear.
const MAX_EQUAL_PAIRS_PER_SYMBOL: usize = 8;

/// A longest common subsequence, or `None` if finding one takes more than `max_cells` cells.
pub(crate) fn longest(symbols: Pair<&[u32]>, max_cells: usize) -> Option<Vec<Match>> {
    let lengths = symbols.map(<[u32]>::len);
    let dense = Dense::new(symbols);
    let equal_pairs = dense.equal_pairs();
    let is_sparse = equal_pairs <= MAX_EQUAL_PAIRS_PER_SYMBOL * lengths.sum();
    if is_sparse && equal_pairs * CELLS_PER_SPARSE_STEP < lengths.product() {
        return Some(sparse::heaviest(dense.symbols.slices(), &vec![1; dense.alphabet]));
    }
    (lengths.product() <= max_cells).then(|| bit_parallel::longest(&dense))
}

/// A longest common subsequence if that is quick to find, and otherwise a long one.
pub(crate) fn bounded(symbols: Pair<&[u32]>) -> Vec<Match> {
    /// A few milliseconds.
    const MAX_CELLS: usize = 1 << 26;
    longest(symbols, MAX_CELLS).unwrap_or_else(|| windowed(symbols))
}

/// A common subsequence in O(n log n), which pairs only the k-th occurrences of each symbol.
/// It is a longest one where symbols are unique.
pub(crate) fn by_occurrence(symbols: Pair<&[u32]>) -> Vec<Match> {
    let whole = symbols.map(|symbols| 0..symbols.len());
    let pairs = super::pair_equal(symbols, whole.old, whole.new);
    let unpaired = pairs.len() as u32;
    let mut unique = symbols.map(|symbols| vec![unpaired; symbols.len()]);
    for (symbol, at) in (0..).zip(&pairs) {
        unique.old[at.old] = symbol;
        unique.new[at.new] = symbol;
    }
    let weights: Vec<usize> = std::iter::repeat_n(1, pairs.len()).chain([0]).collect();
    sparse::heaviest(unique.slices(), &weights)
}

/// A common subsequence in linear time: the DP on one window after another. It is a longest one
/// where the two sides never drift apart by more than half a window.
pub(crate) fn windowed(symbols: Pair<&[u32]>) -> Vec<Match> {
    /// One strip of the bit-parallel DP.
    const WINDOW: usize = 256;
    let mut kept = Vec::new();
    let mut at = Pair::new(0, 0);
    loop {
        let window = Pair::from_fn(|side| &symbols[side][at[side]..symbols[side].len().min(at[side] + WINDOW)]);
        let is_last = Side::BOTH.iter().any(|&side| at[side] + window[side].len() == symbols[side].len());
        let found = bit_parallel::longest(&Dense::new(window));
        // The far end of a window was matched without knowing what follows it.
        let is_sure = |found: &&Match| is_last || found.start.larger() < WINDOW * 3 / 4;
        let mut next = at.map(|at| at + WINDOW / 2);
        for sure in found.iter().take_while(is_sure).map(|found| found.shifted(at)) {
            sure.append_to(&mut kept);
            next = sure.end();
        }
        at = next;
        if is_last {
            return kept;
        }
    }
}
