//! The models with moves: each finds a script without them, then recovers them from it.

use foldhash::HashMap;

use super::costs::{Prices, times};
use super::meter::Meter;
use super::solution::Solution;
use super::table::Table;
use super::{indel, price};
use crate::engine::greedy::{Greedy, Ties};
use crate::engine::{Claims, Kind, Match, Track, gaps, pair_equal, recover_moves};
use crate::engine::{Dense, subsequence};
use crate::pair::{Pair, Side};

/// Up to this many cells, a few milliseconds, more than one method is tried.
const SMALL_CELLS: usize = 1 << 20;
/// The DP on the reduced strings is exact up to this many cells, which take about a second.
const MAX_REDUCED_CELLS: usize = 1 << 34;

fn single_moves(places: Vec<Pair<usize>>) -> Vec<Track> {
    places.into_iter().map(|start| Track::block(Kind::Move, vec![Match { start, len: 1 }])).collect()
}

/// Exact: every longest common subsequence leaves the same number of tokens to move.
pub(super) fn token_move(dense: &Dense, prices: &Prices, meter: &Meter) -> Solution {
    let kept = indel::kept(dense, prices, meter);
    let pays = prices.moved < prices.insert + prices.delete;
    Solution {
        blocks: if pays { single_moves(recover_moves(dense.symbols.slices(), &kept)) } else { Vec::new() },
        kept,
        coarse: false,
    }
}

/// Algorithm 4: a token that the block-deletion DP deletes alone and inserts elsewhere is a move.
pub(super) fn block_delete_token_move(dense: &Dense, prices: &Prices, meter: &Meter) -> Option<Solution> {
    /// Small enough never to outweigh a real difference in cost.
    const PREFERENCE: f64 = 1e-7;
    let symbols = dense.symbols.slices();
    let lone_price = |in_new: usize| prices.block_deletion(1) * if in_new > 0 { 1.0 - PREFERENCE } else { 1.0 };
    let lone_deletions = Some(dense.counts().new.into_iter().map(lone_price).collect());
    let mut solution = Table { lone_deletions, ..Table::new(symbols, prices, meter) }.solve()?;
    if prices.moved < prices.insert + prices.block_deletion(1) {
        let gaps = || gaps(&symbols.map(|symbols| 0..symbols.len()), &solution.kept);
        let lone = gaps().filter(|gap| gap.old.len() == 1).map(|gap| gap.old.start);
        solution.blocks = single_moves(pair_equal(symbols, lone, gaps().flat_map(|gap| gap.new)));
    }
    Some(solution)
}

/// The greedy algorithm. With block deletions among the `prices`, it also tries doing without some moves.
pub(super) fn block_move(dense: &Dense, prices: &Prices) -> Option<Solution> {
    let symbols = dense.symbols.slices();
    let is_small = dense.symbols.as_ref().map(Vec::len).product() <= SMALL_CELLS;
    let ties = [Ties::Nearest].into_iter().chain(is_small.then_some(Ties::Leftmost));
    let mut candidates: Vec<Solution> = ties.map(|ties| greedy(dense, prices, ties)).collect();
    if prices.block_delete.is_finite() {
        // Moving one token out of deleted text splits the deletion in two.
        let mut with_fewer_moves = candidates.clone();
        for solution in &mut with_fewer_moves {
            solution.blocks.retain(|block| block.span.new.len() > 1);
        }
        candidates.extend(with_fewer_moves);
        candidates.extend(is_small.then(|| Table::new(symbols, prices, &Meter::silent()).solve()).flatten());
    }
    let cost = |solution: &Solution| price::cost(solution, symbols.map(<[u32]>::len), prices);
    candidates
        .into_iter()
        .map(|solution| (cost(&solution), solution))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, solution)| solution)
}

/// The engine's stages 1 to 3, bare.
fn greedy(dense: &Dense, prices: &Prices, ties: Ties) -> Solution {
    let tokens = dense.symbols.slices();
    let mut fragments = Greedy::new(tokens, tokens.map(|tokens| Claims::none(tokens.len())), ties).run(|_| 2);
    // Each fragment becomes one symbol, which equal fragments share.
    let mut numbers: HashMap<&[u32], u32> = HashMap::default();
    let mut symbols = Pair::<Vec<u32>>::default();
    let mut starts = Pair::<Vec<usize>>::default();
    for side in Side::BOTH {
        fragments.sort_by_key(|fragment| fragment.start[side]);
        let mut fragments = fragments.iter().peekable();
        let mut at = 0;
        while at < tokens[side].len() {
            let len = fragments.next_if(|fragment| fragment.start[side] == at).map_or(1, |fragment| fragment.len);
            let next = (dense.alphabet + numbers.len()) as u32;
            symbols[side].push(if len == 1 {
                tokens[side][at]
            } else {
                *numbers.entry(&tokens[side][at..at + len]).or_insert(next)
            });
            starts[side].push(at);
            at += len;
        }
        starts[side].push(at);
    }

    let optimal = subsequence::longest(symbols.slices(), MAX_REDUCED_CELLS);
    let coarse = optimal.is_none();
    let kept = optimal.unwrap_or_else(|| subsequence::by_occurrence(symbols.slices()));
    let in_tokens = |found: Match| Match {
        start: Pair::from_fn(|side| starts[side][found.start[side]]),
        len: starts.old[found.end().old] - starts.old[found.start.old],
    };
    let moved = recover_moves(symbols.slices(), &kept).into_iter().map(|start| in_tokens(Match { start, len: 1 }));
    let blocks = moved.filter(|found| prices.moved < times(found.len, prices.insert + prices.delete));
    Solution {
        blocks: blocks.map(|found| Track::block(Kind::Move, vec![found])).collect(),
        kept: kept.into_iter().map(in_tokens).collect(),
        coarse,
    }
}
