//! Gives back their lines to each other where the greedy has shared them out among its neighbours.
//!
//! When two similar lines swap, the longest matches run across both, and what is left looks like
//! two renamed words. A line that stands whole on both sides is better matched with itself.

use std::ops::Range;

use foldhash::HashMap;

use super::{Claims, Match, Sequence, Sides};
use crate::pair::{Pair, Side};

/// A longer line is a match that the greedy would have taken by itself.
const MAX_TOKENS: usize = 24;

/// Takes and returns fragments in new order. Lines lighter than `min_weight` are left alone.
pub(super) fn reunite(sides: &Sides, fragments: Vec<Match>, min_weight: usize) -> Vec<Match> {
    let mut places: HashMap<&[u32], Pair<(usize, usize)>> = HashMap::default();
    for side in Side::BOTH {
        for line in cut_lines(&sides[side], fragments.iter().map(|found| found.range(side))) {
            let (count, start) = &mut places.entry(&sides[side].ids[line.clone()]).or_default()[side];
            (*count, *start) = (*count + 1, line.start);
        }
    }
    let unique = places.into_iter().filter(|(_, places)| places.all(|&(count, _)| count == 1));
    let lines = unique.map(|(ids, places)| Match { start: places.map(|(_, start)| start), len: ids.len() });
    let mut matches: Vec<Match> = lines.filter(|line| line.weight(sides) >= min_weight).collect();
    if matches.is_empty() {
        return fragments;
    }

    let taken = Pair::<Claims>::of_matches(sides, &matches);
    for found in fragments {
        for old in taken.old.free_within(found.range(Side::Old)) {
            let to_new = |old: usize| old - found.start.old + found.start.new;
            let rest = taken.new.free_within(to_new(old.start)..to_new(old.end));
            matches.extend(
                rest.map(|new| Match::new(new.start - found.start.new + found.start.old, new.start, new.len())),
            );
        }
    }
    matches.sort_by_key(|found| found.start.new);
    let mut joined = Vec::with_capacity(matches.len());
    matches.into_iter().for_each(|found| found.append_to(&mut joined));
    joined
}

/// The short lines within which a fragment starts or ends.
fn cut_lines(sequence: &Sequence, fragments: impl Iterator<Item = Range<usize>>) -> Vec<Range<usize>> {
    let starts_line = |&at: &usize| sequence.breaks[at].starts_line();
    let line_around = |cut: usize| {
        let start = (0..cut).rev().take(MAX_TOKENS).find(starts_line)?;
        Some(start..(cut..sequence.len()).take(MAX_TOKENS + start - cut).find(starts_line)?)
    };
    let cuts = fragments.flat_map(|tokens| [tokens.start, tokens.end]).filter(|cut| !starts_line(cut));
    let is_clean = |line: &Range<usize>| sequence.breaks[line.start].is_clean() && sequence.breaks[line.end].is_clean();
    let mut lines: Vec<_> = cuts.filter_map(line_around).filter(is_clean).collect();
    lines.sort_unstable_by_key(|line| line.start);
    lines.dedup();
    lines
}
