//! A line that would be both deleted and inserted is recovered as a move.

use super::arrange::Arrangement;
use super::board::Board;
use super::chain::{self, Chain};
use super::closers;
use super::judge::{self, Judge};
use super::tiles::Role;
use crate::engine::{Span, pair_equal};
use crate::pair::{Pair, Side};

/// The lines that only took another place within a move, as the keys of an object do when all is sorted.
pub(super) fn within_move(board: &mut Board, tiles: &Span) -> Vec<Chain> {
    let chains = pair_twins(board, tiles, |board, side, at| board.tiles[side][at].role == Role::Line);
    let (moves, slight) = chains.into_iter().partition(|chain| judge::may_be_block(board, chain));
    settle(board, moves, slight)
}

pub(super) fn among_the_rest(board: &mut Board, arrangement: &mut Arrangement) {
    let all = board.all_tiles();
    let chains =
        pair_twins(board, &all, |board, side, at| board.tiles[side][at].has_twin || board.has_near_twin(side, at));
    let (moves, slight) = Judge::new(board, &arrangement.stays).sort(chains);
    arrangement.moves.extend(settle(board, moves, slight));
}

/// Links the equal ones among the free `tiles` that are wanted, and their closers.
fn pair_twins(board: &mut Board, tiles: &Span, is_wanted: impl Fn(&Board, Side, usize) -> bool) -> Vec<Chain> {
    let left = Pair::from_fn(|side| {
        let is_left = |at: usize| board.is_free(side, at) && board.tiles[side][at].role != Role::Closer;
        tiles[side].clone().filter(|&at| is_left(at) && is_wanted(board, side, at)).collect::<Vec<_>>()
    });
    if left.any(Vec::is_empty) {
        return Vec::new();
    }
    let keys = board.keys(left.slices());
    let known = board.links.len();
    for at in pair_equal(keys.slices(), 0..left.old.len(), 0..left.new.len()) {
        if let Some(link) = board.compare(Pair::from_fn(|side| left[side][at[side]])) {
            board.add(link);
        }
    }
    if board.links.len() > known {
        closers::follow_openers(board, tiles);
    }
    let mut chains: Vec<Chain> = (known..board.links.len()).map(|link| Chain::of(board, link)).collect();
    chains.sort_by_key(|chain| chain.tiles.new.start);
    chain::join(board, chains)
}

fn settle(board: &mut Board, moves: Vec<Chain>, slight: Vec<Chain>) -> Vec<Chain> {
    for &link in slight.iter().flat_map(|chain| &chain.links) {
        board.dissolve(link);
    }
    for chain in &moves {
        board.retire(&chain.tiles);
    }
    moves
}
