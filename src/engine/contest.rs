//! Decides who owns text that two chains could both match.
//!
//! A longest match runs past the end of a function into boilerplate that belongs to the next one.
//! So every chain first gives up the ends that a neighbour could match as well, which leaves its
//! distinctive core. Then all chains grow back together, always across the weakest break, and so
//! meet at the strongest: a paragraph, line or sentence boundary.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::chain::Chain;
use super::{Claims, End, Match, Sides, hull};
use crate::pair::{Pair, Side};

/// How far a chain may dispute its neighbours' text, in tokens: room for a page of boilerplate.
const MAX_DISPUTE: usize = 1024;

/// Takes and returns chains whose spans do not overlap.
pub(super) fn settle(sides: &Sides, chains: Vec<Chain>) -> Vec<Chain> {
    let mut ranked: Vec<(Chain, [usize; 2])> = chains
        .into_iter()
        .map(|chain| {
            let span = hull(&chain);
            (chain, End::BOTH.map(|end| equal_outside(sides, end, end.of(&span))))
        })
        .collect();
    ranked.sort_by_cached_key(|(chain, reach)| {
        Reverse(chain.iter().map(|found| found.len).sum::<usize>() + reach[0] + reach[1])
    });

    let mut disputed = sides.as_ref().map(|sequence| Claims::none(sequence.len()));
    let mut chains = Vec::new();
    for (chain, reach) in ranked {
        // A chain that longer ones can match entirely is a stray fragment.
        if core(&chain, &disputed).is_some() {
            let span = hull(&chain);
            for (end, reach) in End::BOTH.into_iter().zip(reach) {
                Side::BOTH.into_iter().for_each(|side| disputed[side].claim(end.tokens(end.of(&span)[side], reach)));
            }
            chains.push(chain);
        }
    }
    for chain in &mut chains {
        if let Some((first, last)) = core(chain, &disputed) {
            chain.truncate(last.0 + 1);
            chain[last.0].len = last.1 + 1;
            chain.drain(..first.0);
            chain[0] = Match { start: chain[0].start.map(|start| start + first.1), len: chain[0].len - first.1 };
        }
    }
    regrow(sides, &mut chains);
    chains
}

fn equal_outside(sides: &Sides, end: End, edge: Pair<usize>) -> usize {
    let equal = |&step: &usize| sides.old.ids[end.token(edge.old, step)] == sides.new.ids[end.token(edge.new, step)];
    (0..MAX_DISPUTE).take_while(equal).count()
}

/// A matched token: the index of its match in the chain, and its offset in the match.
type Place = (usize, usize);

/// The first and the last matched token that nobody disputes.
fn core(chain: &Chain, disputed: &Pair<Claims>) -> Option<(Place, Place)> {
    let undisputed = || {
        let places =
            chain.iter().enumerate().flat_map(|(index, found)| (0..found.len).map(move |offset| (index, offset)));
        places.filter(|&(index, offset)| {
            Side::BOTH.iter().all(|&side| !disputed[side].contains(chain[index].start[side] + offset))
        })
    };
    Some((undisputed().next()?, undisputed().next_back()?))
}

fn regrow(sides: &Sides, chains: &mut [Chain]) {
    let mut claims = sides.as_ref().map(Claims::separators);
    let mut fronts = BinaryHeap::new();
    for (index, chain) in chains.iter().enumerate() {
        let span = hull(chain);
        Side::BOTH.into_iter().for_each(|side| claims[side].claim(span[side].clone()));
        for end in End::BOTH {
            let edge = end.of(&span);
            if next_match(sides, &claims, end, edge).is_some() {
                fronts.push(Reverse((sides.cut_strength(edge), index, end)));
            }
        }
    }
    while let Some(Reverse((level, index, end))) = fronts.pop() {
        let chain = &mut chains[index];
        loop {
            let edge = end.of(&hull(chain));
            let Some(next) = next_match(sides, &claims, end, edge) else { break };
            if sides.cut_strength(edge) > level {
                fronts.push(Reverse((sides.cut_strength(edge), index, end)));
                break;
            }
            claims.claim(next);
            match end {
                End::First => chain[0] = Match { len: chain[0].len + 1, ..next },
                End::Last => next.append_to(chain),
            }
        }
    }
}

/// The tokens just outside `edge`, if they are equal and free.
fn next_match(sides: &Sides, claims: &Pair<Claims>, end: End, edge: Pair<usize>) -> Option<Match> {
    let start = edge.map(|edge| end.token(edge, 0));
    let free = !claims.old.contains(start.old) && !claims.new.contains(start.new);
    (free && sides.old.ids[start.old] == sides.new.ids[start.new]).then_some(Match { start, len: 1 })
}
