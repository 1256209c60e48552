//! Stage 3: pairs tiles, the surest first. Each pair puts its neighbours forward in turn.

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
pub(super) struct Candidates {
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

struct Candidate {
    confidence: f32,
    support: Support,
    link: Link,
}

impl Candidates {
    fn push(&mut self, Candidate { confidence, support, link }: Candidate) {
        let at = Reverse(End::First.of(&link.tiles).map(|at| at as u32));
        self.queue.push(Rank { confidence: confidence.to_bits(), support, at, link: self.links.len() as u32 });
        self.links.push(Some(link));
    }
}

/// The start and end of each area, which are known to correspond.
pub(super) fn rims(board: &Board) -> impl Iterator<Item = Span> + use<> {
    board.areas().into_iter().flat_map(|area| End::BOTH.map(|end| end.of(&area).map(|at| at..at)))
}

/// The `votes`, and the neighbours of the links there are and of some other `places` that correspond.
pub(super) fn candidates(board: &Board, votes: &[Pair<usize>], places: impl IntoIterator<Item = Span>) -> Candidates {
    /// Comparing two tiles takes about as long as reading this many bytes.
    const BYTES_PER_PAIR: usize = 512;
    let voted = parallel::flat_map(BYTES_PER_PAIR, votes, |&at| candidate(board, at, Support::None));
    let beside = parallel::flat_map(BYTES_PER_PAIR, &board.links, |link| neighbours(board, &link.tiles));
    let (others, mut all) = (places.into_iter().flat_map(|tiles| neighbours(board, &tiles)), Candidates::default());
    voted.into_iter().chain(beside).chain(others).for_each(|candidate| all.push(candidate));
    all
}

pub(super) fn spread(board: &mut Board, mut candidates: Candidates) {
    while let Some(Rank { support, link, .. }) = candidates.queue.pop() {
        let link = candidates.links[link as usize].take();
        let Some(link) = link.filter(|link| board.are_free(End::First.of(&link.tiles))) else { continue };
        let link = grow(board, link);
        if board.is_alike(&link, support) {
            let link = board.add(link);
            neighbours(board, &board.links[link].tiles).for_each(|candidate| candidates.push(candidate));
        }
    }
}

fn candidate(board: &Board, at: Pair<usize>, support: Support) -> Option<Candidate> {
    // Only its neighbours can take a tile away from an equal one close by.
    if support == Support::None && board.is_either_spoken_for(at) {
        return None;
    }
    let link = board.are_free(at).then(|| board.compare(at)).flatten();
    let link = link.filter(|link| link.shared * score::MIN_SHARE_DIVISOR >= board.weights(&link.tiles).smaller())?;
    let is_repeated = board.at(at).any(|tile| tile.is_boilerplate && tile.role == Role::Sentence);
    Some(Candidate { confidence: support.confidence(link.shared, link.likeness, is_repeated), support, link })
}

/// The next tiles outside each end of `tiles`. Closers are passed over, as they follow their openers.
fn neighbours(board: &Board, tiles: &Span) -> impl Iterator<Item = Candidate> + use<> {
    let beyond = |end: End| {
        let edge = end.of(tiles);
        let is_closer = |side: Side, steps: usize| board.tiles[side][end.token(edge[side], steps)].role == Role::Closer;
        let steps = Pair::from_fn(|side| (0..).take_while(|&steps| is_closer(side, steps)).count());
        let at = Pair::from_fn(|side| end.token(edge[side], steps[side]));
        let is_apart = |side: Side| {
            (0..=steps[side]).any(|steps| board.tiles[side][end.outward(edge[side], steps)].after_blank_line)
        };
        let support = if Side::BOTH.into_iter().any(is_apart) { Support::Near } else { Support::Beside };
        (support == Support::Beside || board.has_words(Side::New, at.new)).then(|| candidate(board, at, support))?
    };
    End::BOTH.map(beyond).into_iter().flatten()
}
