//! Links that follow one another on both sides.

use smallvec::{SmallVec, smallvec};

use super::board::Board;
use super::score;
use crate::engine::{End, Span, between};
use crate::pair::Side;

/// Indices of links, in order. Every link starts as a chain of its own, which needs no allocation.
pub(super) type Links = SmallVec<[usize; 2]>;

#[derive(Debug)]
pub(super) struct Chain {
    pub links: Links,
    pub tiles: Span,
    pub shared: usize,
}

impl Chain {
    pub fn of(board: &Board, link: usize) -> Self {
        Chain { links: smallvec![link], tiles: board.links[link].tiles.clone(), shared: board.links[link].shared }
    }

    pub fn append(&mut self, next: Chain) {
        self.tiles = between(End::First.of(&self.tiles), End::Last.of(&next.tiles));
        self.shared += next.shared;
        self.links.extend(next.links);
    }

    /// If the chain starts with a closer, the new tile that holds its opener.
    pub fn opener(&self, board: &Board) -> Option<usize> {
        board.links[self.links[0]].opener.map(|tile| tile as usize)
    }

    /// The weight of free tiles that may lie between this chain and the `next`, if the two may be one block at all.
    fn gap_allowance(&self, next: &Chain, board: &Board) -> Option<usize> {
        let shared = match next.opener(board) {
            Some(opener) if opener >= self.tiles.new.start => self.shared,
            // A closer whose opener stands elsewhere is no part of a block.
            Some(_) => return None,
            None if self.opener(board).is_some() => return None,
            None => self.shared.min(next.shared),
        };
        Some(score::max_gap(shared))
    }

    /// Whether `next` follows with little between, none of it paired but the tiles of `inner`.
    fn leads_to(&self, next: &Chain, inner: Option<&Chain>, board: &Board) -> bool {
        let Some(allowance) = self.gap_allowance(next, board) else { return false };
        Side::BOTH.into_iter().all(|side| {
            let gap = self.tiles[side].end..next.tiles[side].start;
            let nested = inner.map(|inner| inner.tiles[side].clone()).filter(|inner| gap.contains(&inner.start));
            let nested = nested.unwrap_or(gap.end..gap.end);
            let between = (gap.start..nested.start).chain(nested.end..gap.end);
            gap.start <= gap.end && are_free_and_light(board, side, between, allowance)
        })
    }
}

fn are_free_and_light(board: &Board, side: Side, tiles: impl Iterator<Item = usize>, max_weight: usize) -> bool {
    let mut weight = 0;
    for at in tiles {
        weight += (board.tiles[side][at].weight as usize).max(1);
        if !board.is_free(side, at) || weight > max_weight {
            return false;
        }
    }
    true
}

/// Every link as a chain of its own, in new order.
pub(super) fn of_links(board: &Board) -> impl Iterator<Item = Chain> {
    let starts = (0..board.tiles.new.len())
        .filter_map(|at| board.link_of(Side::New, at).filter(|&link| board.links[link].tiles.new.start == at));
    starts.map(|link| Chain::of(board, link))
}

/// Joins those of some chains, in new order, that lead to one another.
pub(super) fn join(board: &Board, chains: impl IntoIterator<Item = Chain>) -> Vec<Chain> {
    let mut joined: Vec<Chain> = Vec::new();
    for mut chain in chains {
        while let Some(mut before) = joined.pop_if(|before| before.leads_to(&chain, None, board)) {
            before.append(chain);
            chain = before;
        }
        joined.push(chain);
    }
    joined
}

/// Frees the tiles of some chains.
pub(super) fn dissolve(board: &mut Board, chains: &[Chain]) {
    for &link in chains.iter().flat_map(|chain| &chain.links) {
        board.dissolve(link);
    }
}

struct Move {
    chain: Chain,
    /// It lies around or within another. Each move does that once, so that no two blocks can cross.
    is_nested: bool,
}

/// Joins two moves that only a smaller one parts. If one side has `A x B` and the other `A B`, then `A B` is one move,
/// which `x` left or entered.
pub(super) fn nest(board: &Board, chains: Vec<Chain>) -> Vec<Chain> {
    let mut moves: Vec<Move> = chains.into_iter().map(|chain| Move { chain, is_nested: false }).collect();
    for side in Side::BOTH {
        moves.sort_by_key(|one| one.chain.tiles[side].start);
        let mut done: Vec<Move> = Vec::with_capacity(moves.len());
        for after in moves {
            if let [.., before, inner] = &mut done[..]
                && !(before.is_nested || inner.is_nested || after.is_nested)
                && can_join_around(board, &before.chain, &inner.chain, &after.chain)
            {
                before.chain.append(after.chain);
                before.is_nested = true;
                inner.is_nested = true;
            } else {
                done.push(after);
            }
        }
        moves = done;
    }
    moves.into_iter().map(|one| one.chain).collect()
}

fn can_join_around(board: &Board, before: &Chain, inner: &Chain, after: &Chain) -> bool {
    let areas = board.areas_of(&before.tiles);
    let leaves_hole = (before.tiles.old.end..after.tiles.old.start).contains(&inner.tiles.old.start);
    // The hole would be shown in a file where that text never stood.
    if leaves_hole && areas.old != areas.new {
        return false;
    }
    inner.shared < before.shared + after.shared && before.leads_to(after, Some(inner), board)
}
