//! Finds large inserted text that also stands in the old text.

use std::cmp::Reverse;

use super::fill::{Filler, Holes};
use super::greedy::{Greedy, Ties};
use super::{Alignment, Claims, Kind, Match, Settings, Sides, Track, chain, cost, grow, recurrence, total_weight};
use crate::pair::{Pair, Side};

/// A copy saves reading its text once, and a move twice; a little more keeps stock phrases out.
const MIN_MOVES_PER_COPY: usize = 3;
/// A search uses each source once, so this bounds how often one passage is seen to be copied.
const MAX_ROUNDS: usize = 4;
/// A copy keeps at least this many parts in three of the text that it spans; less is a likeness.
const MIN_THIRDS_KEPT: usize = 2;

pub(super) fn find(sides: &Sides, settings: &Settings, alignment: &mut Alignment, filler: &mut Filler) {
    let min_copy = (settings.min_move * MIN_MOVES_PER_COPY).max(cost::MOVE).max(settings.floor);
    let mut claims = Pair::of_matches(sides, alignment.tracks().flat_map(|track| &track.matches));
    claims.old = Claims::separators(&sides.old);
    let no_holes = Holes::new([].iter());
    for _ in 0..MAX_ROUNDS {
        let small: Vec<_> = claims.new.free_runs().filter(|run| sides.new.weight(run.clone()) < min_copy).collect();
        small.into_iter().for_each(|run| claims.new.claim(run));
        let mut chains = chain::link(sides, &fragments(sides, settings, &claims));
        chains.retain(|chain| total_weight(chain, sides) >= min_copy / MIN_MOVES_PER_COPY);
        chains.sort_by_cached_key(|chain| Reverse(total_weight(chain, sides)));

        let mut copies = Vec::new();
        for chain in chains {
            let mut copy = Track::block(Kind::Copy { source: Side::Old, shift: 0 }, chain);
            if claims.new.is_free(copy.span.new.clone()) {
                grow::grow(sides, &mut copy, &mut claims);
                filler.fill(&mut copy, &no_holes);
                claims.new.claim(copy.span.new.clone());
                copies.extend(pays(sides, &copy, min_copy).then_some(copy));
            }
        }
        let earlier = alignment.blocks.len();
        alignment.blocks.extend(without_boilerplate(sides, copies));
        if alignment.blocks.len() == earlier {
            break;
        }
    }
}

/// Matches between the inserted text and all of the old text, in new order.
fn fragments(sides: &Sides, settings: &Settings, claims: &Pair<Claims>) -> Vec<Match> {
    // The sides are swapped so that the index holds the inserted text, which is mostly the smaller.
    let mut greedy = Greedy::new(sides.ids().swapped(), claims.clone().swapped(), Ties::Nearest);
    greedy.take_all(settings.copy_seed);
    let unswap = |found: Match| Match { start: found.start.swapped(), ..found };
    let mut fragments: Vec<Match> = greedy.finish().into_iter().map(unswap).collect();
    fragments.sort_by_key(|found| found.start.new);
    fragments
}

fn pays(sides: &Sides, copy: &Track, min_copy: usize) -> bool {
    let (kept, spanned) = (total_weight(&copy.matches, sides), sides.weights_of(&copy.span));
    // What a copy leaves out of its source is extra to read.
    let left_out = spanned.old.saturating_sub(kept);
    cost::substance(sides, &copy.matches).saturating_sub(left_out) >= min_copy
        && 3 * kept >= MIN_THIRDS_KEPT * spanned.larger()
}

/// Drops the copies none of whose longer matches points to one place in the old text.
fn without_boilerplate(sides: &Sides, copies: Vec<Track>) -> impl Iterator<Item = Track> {
    let longest = |copy: &Track| copy.matches.iter().copied().max_by_key(|found| found.len);
    let passages: Vec<&[u32]> =
        copies.iter().filter_map(longest).map(|found| &sides.old.ids[found.range(Side::Old)]).collect();
    let unique = recurrence::are_unique(&sides.old, &passages, false);
    copies.into_iter().zip(unique).filter_map(|(copy, unique)| unique.then_some(copy))
}
