//! Stage 2: the insert/delete DP, which decides what stays in place.

use foldhash::HashMap;
use similar::{Algorithm, DiffOp};

use super::{Match, bit_parallel, sparse};
use crate::pair::Pair;

/// One step of the sparse DP takes about as long as this many cells of the bit-parallel one.
const CELLS_PER_SPARSE_STEP: usize = 2048;
/// The sparse DP keeps a record for each pair of equal symbols; this keeps its memory linear.
const MAX_EQUAL_PAIRS_PER_SYMBOL: usize = 8;

/// Symbols renumbered from 0, so that they can index a table.
pub(crate) struct Dense {
    pub symbols: Pair<Vec<u32>>,
    pub alphabet: usize,
}

impl Dense {
    pub fn new(symbols: Pair<&[u32]>) -> Self {
        let mut numbers = HashMap::default();
        let symbols = symbols.map(|symbols| {
            let renumber = |&symbol| {
                let next = numbers.len() as u32;
                *numbers.entry(symbol).or_insert(next)
            };
            symbols.iter().map(renumber).collect()
        });
        Dense { symbols, alphabet: numbers.len() }
    }

    /// How often each symbol occurs on each side.
    pub fn counts(&self) -> Pair<Vec<usize>> {
        self.symbols.as_ref().map(|symbols| {
            let mut counts = vec![0; self.alphabet];
            symbols.iter().for_each(|&symbol| counts[symbol as usize] += 1);
            counts
        })
    }
}

/// A longest common subsequence, or `None` if finding one takes more than `max_cells` cells.
pub(crate) fn longest(symbols: Pair<&[u32]>, max_cells: usize) -> Option<Vec<Match>> {
    let lengths = symbols.map(<[u32]>::len);
    let dense = Dense::new(symbols);
    let counts = dense.counts();
    let equal_pairs: usize = counts.old.iter().zip(&counts.new).map(|(old, new)| old * new).sum();
    let is_sparse = equal_pairs <= MAX_EQUAL_PAIRS_PER_SYMBOL * lengths.sum();
    if is_sparse && equal_pairs * CELLS_PER_SPARSE_STEP < lengths.product() {
        return Some(sparse::heaviest(dense.symbols.slices(), &vec![1; dense.alphabet]));
    }
    (lengths.product() <= max_cells).then(|| bit_parallel::longest(&dense))
}

/// A common subsequence from a search of bounded depth, for input too large for the DP.
pub(crate) fn approximate(symbols: Pair<&[u32]>) -> Vec<Match> {
    let equal_run = |op| match op {
        DiffOp::Equal { old_index, new_index, len } => Some(Match::new(old_index, new_index, len)),
        _ => None,
    };
    similar::capture_diff_slices(Algorithm::Myers, symbols.old, symbols.new).into_iter().filter_map(equal_run).collect()
}

/// A common subsequence in O(n log n), which pairs only the k-th occurrences of each symbol.
/// It is a longest one where symbols are unique.
pub(crate) fn by_occurrence(symbols: Pair<&[u32]>) -> Vec<Match> {
    let whole = symbols.map(|symbols| 0..symbols.len());
    let pairs = super::pair_equal(symbols, whole.old, whole.new);
    let unpaired = pairs.len() as u32;
    let mut unique = symbols.map(|symbols| vec![unpaired; symbols.len()]);
    (0..).zip(&pairs).for_each(|(symbol, at)| (unique.old[at.old], unique.new[at.new]) = (symbol, symbol));
    let weights: Vec<usize> = std::iter::repeat_n(1, pairs.len()).chain([0]).collect();
    sparse::heaviest(unique.slices(), &weights)
}

/// A longest common subsequence of the symbols that stand once on each side.
pub(crate) fn of_unique(symbols: Pair<&[u32]>) -> Vec<Match> {
    let dense = Dense::new(symbols);
    let counts = dense.counts();
    let is_unique: Vec<usize> =
        counts.old.iter().zip(&counts.new).map(|counts| usize::from(counts == (&1, &1))).collect();
    sparse::heaviest(dense.symbols.slices(), &is_unique)
}
