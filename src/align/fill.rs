//! Stage 5: once it is known what stands where, pairs the units left between two pairs, with less proof.
//! Lines that are then still both deleted and inserted are recovered as moves.

use super::arrange::Arrangement;
use super::board::{Board, Link};
use super::chain::{self, Chain};
use super::grow::grow;
use super::judge::Judge;
use super::score::{self, Support};
use super::units::Role;
use crate::engine::{End, Span, between, gaps, pair_equal, subsequence};
use crate::pair::{Pair, Side};

/// Comparing each unit with each takes a millisecond for this many. A larger gap without a pair is a rewrite.
const MAX_COMPARISONS: usize = 4096;

pub(super) fn fill(board: &mut Board, arrangement: &mut Arrangement) {
    // An inner block is smaller than the one around it, and has the first right to its units.
    arrangement.moves.sort_by_key(|chain| chain.units.old.len() + chain.units.new.len());
    for chain in &mut arrangement.moves {
        fill_between(board, &chain.units, &mut chain.links);
        Side::BOTH.into_iter().for_each(|side| board.retire(side, chain.units[side].clone()));
    }
    for (file, links) in board.files().iter().zip(&mut arrangement.stays) {
        fill_between(board, file, links);
    }
    recover(board, arrangement);
}

/// Adds to the ascending `links` within `span`.
pub(super) fn fill_between(board: &mut Board, span: &Span, links: &mut Vec<usize>) {
    let (known, mut at) = (board.links.len(), End::First.of(span));
    for index in 0..=links.len() {
        let next = links.get(index).map(|&link| board.links[link].units.clone());
        let gap = between(at, next.as_ref().map_or(End::Last.of(span), |next| End::First.of(next)));
        if !gap.any(|units| units.is_empty()) {
            let free =
                Pair::from_fn(|side| gap[side].clone().filter(|&at| board.is_free(side, at)).collect::<Vec<_>>());
            fill_gap(board, free.slices());
        }
        at = next.map_or(at, |next| End::Last.of(&next));
    }
    for added in known..board.links.len() {
        board.replace(added, grow(board, board.links[added].clone()));
    }
    links.extend(known..board.links.len());
    links.sort_by_key(|&link| board.links[link].units.new.start);
}

fn fill_gap(board: &mut Board, units: Pair<&[usize]>) {
    if units.map(<[usize]>::len).product() <= MAX_COMPARISONS {
        return fill_small_gap(board, units);
    }
    let keys = keys_of(board, units);
    let mut equal = subsequence::bounded(keys.slices());
    // Among so many, a few equal lines that say little are chance.
    let is_rewrite = 2 * equal.iter().map(|run| run.len).sum::<usize>() < units.map(<[usize]>::len).smaller();
    let weight = |at: &usize| board.units.new[*at].weight as usize;
    equal.retain(|run| {
        !is_rewrite || units.new[run.range(Side::New)].iter().map(weight).sum::<usize>() >= 4 * score::MIN_VOTE
    });
    for run in &equal {
        let places = (0..run.len).map(|step| Pair::from_fn(|side| units[side][run.start[side] + step]));
        for at in places {
            board.compare(at).into_iter().for_each(|link| _ = board.add(link));
        }
    }
    for gap in gaps(&units.map(|units| 0..units.len()), &equal) {
        let units = Pair::from_fn(|side| &units[side][gap[side].clone()]);
        if units.map(<[usize]>::len).product() <= MAX_COMPARISONS && !is_rewrite {
            fill_small_gap(board, units)
        } else {
            fill_rims(board, units)
        }
    }
}

/// Open units have keys of their own. Those that were settled and then dissolved match nothing.
fn keys_of(board: &Board, units: Pair<&[usize]>) -> Pair<Vec<u32>> {
    Pair::from_fn(|side| units[side].iter().map(|&at| board.units[side][at].key).collect())
}

fn fill_small_gap(board: &mut Board, units: Pair<&[usize]>) {
    let mut done = Pair::new(0, 0);
    for (at, link) in best_pairs(board, units) {
        board.add(link);
        fill_rims(board, Pair::from_fn(|side| &units[side][done[side]..at[side]]));
        done = at.map(|at| at + 1);
    }
    fill_rims(board, Pair::from_fn(|side| &units[side][done[side]..]));
}

/// Whether some units run on into those of a pair, as the first line of a function does into its body.
fn touches_pair(board: &Board, units: &Span) -> bool {
    End::BOTH.into_iter().any(|end| {
        let edge = end.of(units);
        let links = Pair::from_fn(|side| board.link_of(side, end.token(edge[side], 0)));
        links.old.is_some() && links.old == links.new && !board.at(edge).any(|unit| unit.after_blank_line)
    })
}

/// The ascending pairs that together are surest, by their places among `units`.
fn best_pairs(board: &Board, units: Pair<&[usize]>) -> Vec<(Pair<usize>, Link)> {
    /// Enough to decide between two that are about as alike.
    const TOUCHING: f32 = 1.25;
    let signatures = Pair::from_fn(|side| units[side].iter().map(|&at| board.signature(side, at)).collect::<Vec<_>>());
    let link = |old: usize, new: usize| {
        let at = Pair::new(units.old[old], units.new[new]);
        // A line without words pairs only if it is all that one side has.
        let is_same_mark = || {
            let Pair { old, new } = board.at(at);
            units.any(|units| units.len() == 1) && old.key == new.key && old.role == Role::Line
        };
        let is_possible = signatures.old[old] & signatures.new[new] != 0 || is_same_mark();
        let link = is_possible.then(|| board.pair(at, Support::Between))??;
        (link.shared >= score::MIN_SHARED_BETWEEN || link.likeness >= 1.0).then_some(link)
    };
    let width = units.new.len() + 1;
    let mut best = vec![0.0f32; width * (units.old.len() + 1)];
    for (old, new) in (0..units.old.len()).rev().flat_map(|old| (0..units.new.len()).rev().map(move |new| (old, new))) {
        let cell = old * width + new;
        let sureness = |link: Link| {
            link.shared as f32 * link.likeness * if touches_pair(board, &link.units) { TOUCHING } else { 1.0 }
        };
        let paired = link(old, new).map_or(0.0, |link| sureness(link) + best[cell + width + 1]);
        best[cell] = paired.max(best[cell + 1]).max(best[cell + width]);
    }
    let (mut at, mut pairs) = (Pair::new(0, 0), Vec::new());
    loop {
        let cell = at.old * width + at.new;
        match best[cell] {
            0.0 => return pairs,
            rest if rest == best[cell + width] => at.old += 1,
            rest if rest == best[cell + 1] => at.new += 1,
            _ => {
                pairs.extend(link(at.old, at.new).map(|link| (at, link)));
                at = at.map(|at| at + 1);
            }
        }
    }
}

/// Pairs units inward from both ends of a gap, for as long as they are at all alike.
fn fill_rims(board: &mut Board, mut units: Pair<&[usize]>) {
    for end in End::BOTH {
        while !units.any(|units| units.is_empty()) {
            let at = units.map(|units| if end == End::First { units[0] } else { units[units.len() - 1] });
            let is_in_doubt = !board.has_words(Side::New, at.new)
                && board.is_shifted(&at.map(|at| at..at + 1))
                && units.old.len() != units.new.len();
            let Some(link) = board.pair(at, Support::Last).filter(|_| !is_in_doubt) else { break };
            board.add(link);
            units = units.map(|units| if end == End::First { &units[1..] } else { &units[..units.len() - 1] });
        }
    }
}

fn recover(board: &mut Board, arrangement: &mut Arrangement) {
    let left = Pair::from_fn(|side| {
        (0..board.units[side].len())
            .filter(|&at| board.is_free(side, at) && board.units[side][at].has_twin)
            .collect::<Vec<_>>()
    });
    let (keys, known) = (keys_of(board, left.slices()), board.links.len());
    for at in pair_equal(keys.slices(), 0..left.old.len(), 0..left.new.len()) {
        if let Some(link) = board.compare(Pair::from_fn(|side| left[side][at[side]])) {
            board.add(link);
        }
    }
    let chains = chain::join(board, (known..board.links.len()).map(|link| Chain::of(board, link)));
    let (moves, slight) = Judge::new(board, &arrangement.stays).sort(chains);
    slight.iter().flat_map(|chain| &chain.links).for_each(|&link| board.dissolve(link));
    for chain in &moves {
        Side::BOTH.into_iter().for_each(|side| board.retire(side, chain.units[side].clone()));
    }
    arrangement.moves.extend(moves);
}
