//! Finds large inserted text that also stands in the old text.

use std::cmp::Reverse;
use std::ops::Range;

use super::Holes;
use super::chain::Chain;
use super::fill::Filler;
use super::seeds::{self, Filter, Seeds};
use super::{
    Alignment, Claims, Kind, Match, Settings, Sides, Track, chain, cost, grow, recurrence, tidy, total_weight,
};
use crate::pair::{Pair, Side};
use crate::slices::{common_prefix, common_suffix};

/// A copy saves reading its text once, and a move twice; a little more keeps stock phrases out.
const MIN_MOVES_PER_COPY: usize = 3;
/// A seed that stands in more places than this is boilerplate, and points to no source.
const MAX_SOURCES: usize = 6;
/// Among this many inserted tokens most short seeds are boilerplate, so longer ones are used.
const LARGE_INSERTION: usize = 48 * 1024;
/// A copy keeps at least this many parts in three of the text that it spans; less is a likeness.
const MIN_THIRDS_KEPT: usize = 2;

pub(super) fn find(sides: &Sides, settings: &Settings, alignment: &mut Alignment, filler: &mut Filler) {
    let min_copy = (settings.min_move * MIN_MOVES_PER_COPY).max(cost::MOVE).max(settings.floor);
    let mut claims = Pair::of_matches(sides, alignment.tracks().flat_map(|track| &track.matches));
    claims.old = Claims::separators(&sides.old);
    let inserted: Vec<_> = claims.new.free_runs().filter(|run| sides.new.weight(run.clone()) >= min_copy).collect();
    if inserted.is_empty() {
        return;
    }
    let is_large = inserted.iter().map(Range::len).sum::<usize>() > LARGE_INSERTION;
    let seed = if is_large { 2 * settings.copy_seed } else { settings.copy_seed };
    let mut chains = chain::link(sides, &fragments(sides, seed, &inserted));
    chains.retain(|chain| total_weight(chain, sides) >= min_copy / MIN_MOVES_PER_COPY);
    let mut chains: Vec<_> = chains.into_iter().flat_map(|chain| within_free_text(chain, &claims.new)).collect();
    chains.sort_by_cached_key(|chain| Reverse(total_weight(chain, sides)));

    let (no_holes, mut copies) = (Holes::new([].iter()), Vec::new());
    for chain in chains {
        let mut copy = Track::block(Kind::Copy { source: Side::Old, shift: 0 }, chain);
        if claims.new.is_free(copy.span.new.clone()) {
            grow::grow(sides, &mut copy, &mut claims);
            filler.fill(&mut copy, &no_holes);
            claims.new.claim(copy.span.new.clone());
            tidy::trim_overhangs(sides, &mut copy);
            copies.extend(pays(sides, &copy, min_copy).then_some(copy));
        }
    }
    alignment.blocks.extend(without_boilerplate(sides, copies));
}

/// The parts of a chain between which nothing is claimed.
fn within_free_text(chain: Chain, claims: &Claims) -> Vec<Chain> {
    chain.chunk_by(|before, after| claims.is_free(before.end().new..after.start.new)).map(<[Match]>::to_vec).collect()
}

/// Matches between the `inserted` text and all of the old, in new order. The seeds are dense enough
/// to find any of `min_len` tokens that is not boilerplate.
fn fragments(sides: &Sides, min_len: usize, inserted: &[Range<usize>]) -> Vec<Match> {
    let Pair { old, new } = sides.ids();
    let files: Vec<_> = sides.old.files.iter().filter(|file| file.len() >= min_len).cloned().collect();
    let grams = inserted.iter().flat_map(|run| new[run.clone()].windows(seeds::shape(min_len).0));
    let wanted = Filter::new(inserted.iter().map(Range::len).sum(), grams.map(seeds::hash));
    let seeds = Seeds::new(old, &files, min_len, |hash| wanted.may_hold(hash));
    let mut fragments = Vec::new();
    for run in inserted {
        let (mut floor, mut at) = (run.start, run.start);
        // Of the sources of one stretch, each shows a seed within one stride.
        let longest_near = |at: usize, floor: usize| {
            let places = (at..at + seeds.stride).filter(|at| at + seeds.gram_len <= run.end);
            let sources =
                places.flat_map(|at| sources_of(&seeds, &new[at..]).iter().map(move |&source| (source as usize, at)));
            let matches = sources.map(|(source, at)| {
                let ahead = common_prefix(&old[source..], &new[at..run.end]);
                let behind = common_suffix(&old[..source], &new[floor..at]);
                Match::new(source - behind, at - behind, behind + ahead)
            });
            matches
                .filter(|found| found.len >= seeds.gram_len && found.end().new > at)
                .max_by_key(|found| (found.len, Reverse(found.start)))
        };
        while at < run.end {
            let found = longest_near(at, floor);
            floor = found.map_or(floor, |found| found.end().new);
            at = found.map_or(at + seeds.stride, |_| floor);
            fragments.extend(found);
        }
    }
    fragments
}

fn sources_of<'a>(seeds: &'a Seeds, text: &[u32]) -> &'a [u32] {
    let sources = seeds.candidates(seeds::hash(&text[..seeds.gram_len]));
    if sources.len() <= MAX_SOURCES { sources } else { &[] }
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
