//! Stage 3: pairs units, the surest first. Each pair puts its neighbours forward in turn.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::board::Board;
use super::grow::grow;
use super::score::Support;
use super::units::Role;
use crate::engine::{End, Span};
use crate::pair::{Pair, Side};

/// Ordered so that the greatest is the pair to make next.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The bits of a positive float, which are ordered as it is.
    confidence: u32,
    support: Support,
    at: Reverse<Pair<usize>>,
}

pub(super) fn pair(board: &mut Board, votes: Vec<Pair<usize>>) {
    let rims = board.files().into_iter().flat_map(|file| End::BOTH.map(|end| end.of(&file).map(|at| at..at)));
    spread(board, votes, rims);
}

/// Pairs outward from the `votes`, from the links there are, and from some `places` that are known to correspond.
pub(super) fn spread(board: &mut Board, votes: Vec<Pair<usize>>, places: impl IntoIterator<Item = Span>) {
    let mut queue: BinaryHeap<Candidate> =
        votes.into_iter().filter_map(|at| candidate(board, at, Support::None)).collect();
    let known = board.links.iter().map(|link| link.units.clone()).chain(places);
    queue.extend(known.flat_map(|units| neighbours(board, &units)));
    while let Some(Candidate { support, at: Reverse(at), .. }) = queue.pop() {
        let Some(link) = board.are_free(at).then(|| board.compare(at)).flatten() else { continue };
        let link = grow(board, link);
        if board.is_alike(&link, support) {
            let link = board.add(link);
            queue.extend(neighbours(board, &board.links[link].units));
        }
    }
}

fn candidate(board: &Board, at: Pair<usize>, support: Support) -> Option<Candidate> {
    /// Where the shorter shares less than this fraction, growing into a run of units seldom makes up for it.
    const MIN_SHARE_DIVISOR: usize = 5;
    let link = board.are_free(at).then(|| board.compare(at)).flatten();
    let link = link.filter(|link| link.shared * MIN_SHARE_DIVISOR >= board.weights(&link.units).smaller())?;
    Some(Candidate {
        confidence: support
            .confidence(
                link.shared,
                link.likeness,
                board.at(at).any(|unit| unit.is_boilerplate && unit.role == Role::Sentence),
            )
            .to_bits(),
        support,
        at: Reverse(at),
    })
}

/// The next units outside each end of `units`. Closers are passed over, as they follow their openers.
fn neighbours(board: &Board, units: &Span) -> impl Iterator<Item = Candidate> + use<> {
    let beyond = |end: End| {
        let edge = end.of(units);
        let is_closer = |side: Side, steps: usize| board.units[side][end.token(edge[side], steps)].role == Role::Closer;
        let steps = Pair::from_fn(|side| (0..).take_while(|&steps| is_closer(side, steps)).count());
        let at = Pair::from_fn(|side| end.token(edge[side], steps[side]));
        let is_apart = |side: Side| {
            (0..=steps[side]).any(|steps| board.units[side][end.outward(edge[side], steps)].after_blank_line)
        };
        let support = if Side::BOTH.into_iter().any(is_apart) { Support::Near } else { Support::Beside };
        (support == Support::Beside || board.has_words(Side::New, at.new)).then(|| candidate(board, at, support))?
    };
    End::BOTH.map(beyond).into_iter().flatten()
}
