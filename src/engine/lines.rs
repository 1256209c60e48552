//! Puts lines back together where the greedy has shared them out among their neighbours.
//!
//! When two similar lines swap, the longest matches run across both, and what is left looks like
//! two renamed words. A line that stands whole on both sides is better matched with itself.

use std::ops::Range;

use foldhash::HashMap;

use super::chain::Chain;
use super::{Claims, End, Match, Sequence, Sides, hull};
use crate::pair::{Pair, Side};
use crate::slices::common_prefix;

/// A longer line is a match that the greedy would have taken by itself.
const MAX_TOKENS: usize = 24;

/// A label is a word or two, a number and a stop. It starts alike by more than an article.
const MAX_HEAD_TOKENS: usize = 6;
const MIN_HEAD: usize = 4;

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
    matches.extend(fragments.into_iter().flat_map(|found| outside(found, &taken)));
    matches.sort_by_key(|found| found.start.new);
    let mut joined = Vec::with_capacity(matches.len());
    matches.into_iter().for_each(|found| found.append_to(&mut joined));
    joined
}

/// Gives each chain the start of its first line, such as a heading's "Step 3:", where that starts
/// alike on both sides. Otherwise the number stays in place, and its title moves away from it.
pub(super) fn take_heads(sides: &Sides, mut chains: Vec<Chain>) -> Vec<Chain> {
    let mut taken = sides.as_ref().map(Claims::separators);
    let mut take_head = |chain: &Chain| {
        let head = Pair::new(head_of(&sides.old, &hull(chain).old)?, head_of(&sides.new, &hull(chain).new)?);
        let len = common_prefix(&sides.old.ids[head.old.clone()], &sides.new.ids[head.new.clone()]);
        let found = Match { start: End::First.of(&head), len };
        (found.weight(sides) >= MIN_HEAD && Side::BOTH.iter().all(|&side| taken[side].is_free(head[side].clone())))
            .then(|| {
                Side::BOTH.into_iter().for_each(|side| taken[side].claim(head[side].clone()));
                found
            })
    };
    let heads: Vec<Option<Match>> = chains.iter().map(&mut take_head).collect();
    for (chain, head) in chains.iter_mut().zip(heads) {
        let rest = std::mem::take(chain).into_iter().flat_map(|found| outside(found, &taken));
        head.into_iter().chain(rest).for_each(|found| found.append_to(chain));
    }
    chains.retain(|chain| !chain.is_empty());
    chains
}

/// The few tokens before `span` in its first line, if the rest of that line is in `span`.
fn head_of(sequence: &Sequence, span: &Range<usize>) -> Option<Range<usize>> {
    let starts_line = |&at: &usize| sequence.breaks[at].starts_line();
    let start = (0..=span.start).rev().take(MAX_HEAD_TOKENS + 1).find(starts_line)?;
    let end = (span.start + 1..=span.end).take(MAX_TOKENS).find(starts_line)?;
    (sequence.breaks[start].is_clean() && sequence.breaks[end].is_clean()).then_some(start..span.start)
}

/// The parts of a match that are free on both sides.
fn outside(found: Match, taken: &Pair<Claims>) -> impl Iterator<Item = Match> {
    let to_new = move |old: usize| old - found.start.old + found.start.new;
    let free = taken
        .old
        .free_within(found.range(Side::Old))
        .flat_map(move |old| taken.new.free_within(to_new(old.start)..to_new(old.end)));
    free.map(move |new| Match::new(new.start - found.start.new + found.start.old, new.start, new.len()))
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
