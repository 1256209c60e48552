//! A line that would be both deleted and inserted is recovered as a move.

use super::arrange::Arrangement;
use super::board::Board;
use super::chain::{self, Chain};
use super::judge::{self, Judge};
use super::tiles::Role;
use super::{closers, twins};
use crate::engine::Span;
use crate::pair::{Pair, Side};

/// The lines that only took another place within a move, as the keys of an object do when all is sorted.
pub(super) fn within_move(board: &mut Board, tiles: &Span) -> Vec<Chain> {
    let chains = link_twins(board, tiles, |board, side, at| board.tiles[side][at].role == Role::Line);
    let (moves, rest): (Vec<Chain>, Vec<Chain>) =
        chains.into_iter().partition(|chain| judge::may_be_block(board, chain));
    chain::dissolve(board, &rest);
    retire(board, &moves);
    moves
}

pub(super) fn among_the_rest(board: &mut Board, arrangement: &mut Arrangement) {
    let has_twin = |board: &Board, side, at| board.has_near_twin(side, at) || board.tiles[side][at].has_same_count;
    let chains = link_twins(board, &board.all_tiles(), has_twin);
    let (moves, rest) = Judge::new(board, &arrangement.stays).moves_and_rest(chains);
    chain::dissolve(board, &rest);
    retire(board, &moves);
    arrangement.moves.extend(moves);
}

/// Links the equal ones among the free `tiles` that are wanted, and their closers.
fn link_twins(board: &mut Board, tiles: &Span, is_wanted: impl Fn(&Board, Side, usize) -> bool) -> Vec<Chain> {
    let left = Pair::from_fn(|side| {
        let is_left = |at: usize| board.is_free(side, at) && board.tiles[side][at].role != Role::Closer;
        tiles[side].clone().filter(|&at| is_left(at) && is_wanted(board, side, at)).collect::<Vec<_>>()
    });
    if left.any(Vec::is_empty) {
        return Vec::new();
    }
    let first_added = board.links.len();
    twins::link_equal(board, left.slices());
    if board.links.len() > first_added {
        closers::follow_openers(board, tiles);
    }
    let mut chains: Vec<Chain> = (first_added..board.links.len()).map(|link| Chain::of(board, link)).collect();
    chains.sort_by_key(|chain| chain.tiles.new.start);
    chain::join(board, chains)
}

/// What is still free within a move must not pair with anything outside it.
fn retire(board: &mut Board, moves: &[Chain]) {
    for chain in moves {
        board.retire(&chain.tiles);
    }
}
