//! Grows the ends of a block across small edits.

use super::weighted::{self, Anchors};
use super::{Claims, End, Match, Sides, Track, hull};
use crate::pair::{Pair, Side};

/// Tokens looked at in one go: about a sentence.
const WINDOW: usize = 32;
/// A block that already ends with a sentence or line grows on only for this much: a few words.
const SAVING_PAST_A_CLEAN_END: usize = 24;

/// Grows `block` into tokens that `claims` leaves free, and claims them.
pub(super) fn grow(sides: &Sides, block: &mut Track, claims: &mut Pair<Claims>) {
    for end in End::BOTH {
        // Outermost last, so that growing at the front stays linear.
        let mut gained: Vec<Pair<usize>> = Vec::new();
        let mut edge = end.of(&block.span);
        loop {
            let room = Pair::from_fn(|side| claims[side].room(end, edge[side], WINDOW));
            if room.smaller() == 0 {
                break;
            }
            let tokens: Pair<Vec<usize>> =
                Pair::from_fn(|side| (0..room[side]).map(|step| end.token(edge[side], step)).collect());
            let is_clean = sides.is_clean_cut(edge);
            let min_saving = if is_clean { SAVING_PAST_A_CLEAN_END } else { 0 };
            let mut pairs = weighted::align(sides, tokens.slices(), Anchors::StartOnly { min_saving });
            if pairs.is_empty() && !is_clean {
                pairs = to_end_of_sentence(sides, end, edge, tokens.slices());
            }
            let Some(&outermost) = pairs.last() else { break };
            edge = outermost.map(|token| token + usize::from(end == End::Last));
            gained.extend(pairs);
        }
        if gained.is_empty() {
            continue;
        }
        let mut all: Vec<Match> = gained.into_iter().map(|start| Match { start, len: 1 }).collect();
        all.append(&mut block.matches);
        all.sort();
        all.into_iter().for_each(|found| found.append_to(&mut block.matches));
        block.span = hull(&block.matches);
        for side in Side::BOTH.into_iter().filter(|&side| block.owns(side)) {
            claims[side].claim(block.span[side].clone());
        }
    }
}

/// The matches among the `tokens` up to the next clean break, if the two sides agree at that break.
/// A sentence that starts or ends alike is the same sentence, however much changed in between.
fn to_end_of_sentence(sides: &Sides, end: End, edge: Pair<usize>, tokens: Pair<&[usize]>) -> Vec<Pair<usize>> {
    let rest = Pair::from_fn(|side| {
        let is_clean = |&steps: &usize| sides[side].breaks[end.outward(edge[side], steps)].is_clean();
        &tokens[side][..(0..=tokens[side].len()).find(is_clean).unwrap_or(0)]
    });
    let outermost = rest.old.iter().rev().zip(rest.new.iter().rev());
    let agreed = outermost.take_while(|&(&old, &new)| sides.old.ids[old] == sides.new.ids[new]);
    let weight: usize = agreed.map(|(&old, _)| usize::from(sides.old.weights[old])).sum();
    // Most sentences end with the same stop, so that alone says nothing.
    if weight > usize::from(end == End::Last) { weighted::align(sides, rest, Anchors::BothEnds) } else { Vec::new() }
}
