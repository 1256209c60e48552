//! Pairs tiles, the surest first. Each pair puts its neighbours forward in turn.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::board::{Board, Link};
use super::grow::grow;
use super::score::{self, Support};
use super::tiles::Role;
use crate::engine::{End, Span};
use crate::pair::{Pair, Side};
use crate::parallel;

/// The pairs that may be made, the surest first.
#[derive(Default)]
pub(super) struct Proposals {
    queue: BinaryHeap<Rank>,
    /// The link of each, until its turn has come.
    links: Vec<Option<Link>>,
}

/// Ordered so that the greatest is the pair to make next.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The bits of a positive float, which are ordered as it is.
    confidence: u32,
    support: Support,
    at: Reverse<Pair<u32>>,
    link: u32,
}

struct Proposal {
    confidence: f32,
    support: Support,
    link: Link,
}

impl Proposals {
    fn push(&mut self, Proposal { confidence, support, link }: Proposal) {
        let at = Reverse(End::First.of(&link.tiles).map(|at| at as u32));
        self.queue.push(Rank { confidence: confidence.to_bits(), support, at, link: self.links.len() as u32 });
        self.links.push(Some(link));
    }
}

/// The start and end of each area, which are known to correspond.
pub(super) fn ends_of_areas(board: &Board) -> impl Iterator<Item = Span> + use<> {
    board.areas().into_iter().flat_map(|area| End::BOTH.map(|end| end.of(&area).map(|at| at..at)))
}

/// The `votes`, and the neighbours of the links there are and of some other `places` that correspond.
pub(super) fn proposals(board: &Board, votes: &[Pair<usize>], places: impl IntoIterator<Item = Span>) -> Proposals {
    /// Comparing two tiles takes about as long as reading this many bytes.
    const BYTES_PER_PAIR: usize = 512;
    let voted = parallel::flat_map(BYTES_PER_PAIR, votes, |&at| proposal(board, at, Support::Voted));
    let beside = parallel::flat_map(BYTES_PER_PAIR, &board.links, |link| neighbours(board, &link.tiles));
    let others = places.into_iter().flat_map(|tiles| neighbours(board, &tiles));
    let mut all = Proposals::default();
    for proposal in voted.into_iter().chain(beside).chain(others) {
        all.push(proposal);
    }
    all
}

/// Links each proposal whose tiles are still free at its turn, and alike enough once they have grown.
pub(super) fn pair_surest_first(board: &mut Board, mut proposals: Proposals) {
    while let Some(rank) = proposals.queue.pop() {
        if !board.are_free(rank.at.0.map(|at| at as usize)) {
            continue;
        }
        let Some(link) = proposals.links[rank.link as usize].take() else { continue };
        let link = grow(board, link);
        if board.is_alike(&link, rank.support) {
            let link = board.add(link);
            for proposal in neighbours(board, &board.links[link].tiles) {
                proposals.push(proposal);
            }
        }
    }
}

fn proposal(board: &Board, at: Pair<usize>, support: Support) -> Option<Proposal> {
    // An equal tile elsewhere takes one from its near twin only as the neighbour of a pair, and not by votes.
    if !board.are_free(at) || (support == Support::Voted && board.is_either_spoken_for(at)) {
        return None;
    }
    let link = board.compare(at)?;
    if link.shared * score::MIN_SHARE_DIVISOR < board.weights(&link.tiles).smaller() {
        return None;
    }
    let is_repeated = board.at(at).any(|tile| tile.is_boilerplate && tile.role == Role::Sentence);
    Some(Proposal { confidence: support.confidence(link.shared, link.likeness, is_repeated), support, link })
}

fn neighbours(board: &Board, tiles: &Span) -> impl Iterator<Item = Proposal> + use<> {
    End::BOTH.map(|end| neighbour(board, tiles, end)).into_iter().flatten()
}

/// The next tiles outside one end of `tiles`. Closers are passed over, as they follow their openers.
fn neighbour(board: &Board, tiles: &Span, end: End) -> Option<Proposal> {
    let edge = end.of(tiles);
    let is_closer = |side: Side, steps: usize| board.tiles[side][end.outside(edge[side], steps)].role == Role::Closer;
    let closers = Pair::from_fn(|side| (0..).take_while(|&steps| is_closer(side, steps)).count());
    let at = Pair::from_fn(|side| end.outside(edge[side], closers[side]));
    let crosses_blank_line = |side: Side| {
        (0..=closers[side]).any(|steps| board.tiles[side][end.outward(edge[side], steps)].after_blank_line)
    };
    let support = if Side::BOTH.into_iter().any(crosses_blank_line) { Support::Near } else { Support::Beside };
    if support == Support::Near && !board.has_words(Side::New, at.new) {
        return None;
    }
    proposal(board, at, support)
}
