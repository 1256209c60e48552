//! Runs of pairs that follow one another on both sides.

use super::board::Board;
use super::score;
use crate::engine::{End, Span, between};
use crate::pair::Side;

#[derive(Debug)]
pub(super) struct Chain {
    /// In order.
    pub links: Vec<usize>,
    pub tiles: Span,
    pub shared: usize,
}

impl Chain {
    pub fn of(board: &Board, link: usize) -> Self {
        Chain { links: vec![link], tiles: board.links[link].tiles.clone(), shared: board.links[link].shared }
    }

    pub fn append(&mut self, next: Chain) {
        self.tiles = between(End::First.of(&self.tiles), End::Last.of(&next.tiles));
        self.shared += next.shared;
        self.links.extend(next.links);
    }

    /// Whether `next` follows with little between, none of it paired but the tiles of `inner`.
    fn leads_to(&self, next: &Chain, inner: Option<&Chain>, board: &Board) -> bool {
        let opener = |chain: &Chain| board.links[chain.links[0]].opener.map(|tile| tile as usize);
        let shared = match opener(next) {
            Some(opener) if opener >= self.tiles.new.start => self.shared,
            // A closer whose opener stands elsewhere is no part of a block.
            Some(_) => return false,
            None if opener(self).is_some() => return false,
            None => self.shared.min(next.shared),
        };
        Side::BOTH.into_iter().all(|side| {
            let gap = self.tiles[side].end..next.tiles[side].start;
            let nested = inner.map(|inner| inner.tiles[side].clone()).filter(|inner| gap.contains(&inner.start));
            let nested = nested.unwrap_or(gap.end..gap.end);
            let between = (gap.start..nested.start).chain(nested.end..gap.end);
            gap.start <= gap.end && are_free_and_light(board, side, between, score::max_gap(shared))
        })
    }

    /// Whether the chain may be shown with a hole where another left it. In another file, that text never stood.
    fn may_have_hole(&self, board: &Board) -> bool {
        let areas = board.areas_of(&self.tiles);
        areas.old == areas.new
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

/// Joins two moves that only a smaller one parts, which left from between them or arrived there.
pub(super) fn nest(board: &Board, moves: Vec<Chain>) -> Vec<Chain> {
    // Each chain takes part once, so that no two blocks can cross.
    let mut moves: Vec<(Chain, bool)> = moves.into_iter().map(|chain| (chain, false)).collect();
    for side in Side::BOTH {
        moves.sort_by_key(|(chain, _)| chain.tiles[side].start);
        let mut nested: Vec<(Chain, bool)> = Vec::with_capacity(moves.len());
        for (chain, is_nested) in moves {
            match &mut nested[..] {
                [.., (before, outer @ false), (inner, enclosed @ false)]
                    if !is_nested
                        && inner.shared < before.shared + chain.shared
                        && (before.may_have_hole(board) || !lies_between(inner, before, &chain, Side::Old))
                        && before.leads_to(&chain, Some(inner), board) =>
                {
                    before.append(chain);
                    (*outer, *enclosed) = (true, true);
                }
                _ => nested.push((chain, is_nested)),
            }
        }
        moves = nested;
    }
    moves.into_iter().map(|(chain, _)| chain).collect()
}

fn lies_between(inner: &Chain, before: &Chain, after: &Chain, side: Side) -> bool {
    (before.tiles[side].end..after.tiles[side].start).contains(&inner.tiles[side].start)
}
