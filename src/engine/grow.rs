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
            let is_clean = Side::BOTH.iter().all(|&side| sides[side].breaks[edge[side]].is_clean());
            let min_saving = if is_clean { SAVING_PAST_A_CLEAN_END } else { 0 };
            let pairs = weighted::align(sides, tokens.slices(), Anchors::StartOnly { min_saving });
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
