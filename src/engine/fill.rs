//! Aligns the gaps of a track, each with the finest method that its size allows.

use std::ops::Range;

use super::rewrite::Rewrites;
use super::weighted::{self, Anchors};
use super::{Alignment, Holes, Match, Settings, Sides, Span, Track, gaps, subsequence};
use crate::pair::{Pair, Side};

/// The largest gap for the weighted DP, in cells: about half a page against half a page.
const MAX_WEIGHTED_CELLS: usize = 1 << 16;
/// Gaps this small, a sentence against a sentence, are aligned even when the work is spent.
const FREE_CELLS: usize = 1024;
/// The bit-parallel DP, path included, fills about this many cells in the time of a weighted one.
const BIT_CELLS_PER_STEP: usize = 32;
/// The largest gap for the bit-parallel DP: about a chapter against a chapter.
const MAX_BIT_CELLS: usize = 1 << 28;
/// Unique tokens in order cut a gap if there is one in this many tokens. By chance there are far fewer.
const MAX_TOKENS_PER_KEY: usize = 48;
/// The bounded search takes about this many steps for each token of a gap.
const SEARCH_STEPS_PER_TOKEN: usize = 256;
/// Steps for any input (tens of milliseconds), and for each of its tokens.
const BASE_WORK: usize = 1 << 25;
const WORK_PER_TOKEN: usize = 32;
/// Between unrelated sides the search would mostly find islands, which are dropped again.
const UNRELATED_WORK_DIVISOR: usize = 16;
/// A match lighter than this may be chance, so the weighted DP gets to choose it afresh.
const SURE_WEIGHT: usize = 24;

pub(super) struct Filler<'a> {
    sides: &'a Sides,
    max_island: usize,
    work_left: usize,
    /// A gap was aligned roughly, or not at all, for want of work.
    pub gave_up: bool,
}

impl<'a> Filler<'a> {
    pub fn new(sides: &'a Sides, settings: &Settings, so_far: &Alignment) -> Self {
        let work = BASE_WORK + WORK_PER_TOKEN * (sides.old.len() + sides.new.len());
        let work_left = if so_far.is_unrelated(sides) { work / UNRELATED_WORK_DIVISOR } else { work };
        Filler { sides, max_island: settings.max_island, work_left, gave_up: false }
    }

    /// Aligns every gap of `track` anew, between its sure matches.
    pub fn fill(&mut self, track: &mut Track, holes: &Holes) {
        if track.gaps().all(|gap| gap.all(Range::is_empty)) {
            return;
        }
        let sure = self.sure_matches(track, holes);
        let mut matches = Vec::with_capacity(track.matches.len());
        for (index, gap) in gaps(&track.span, &sure).enumerate() {
            self.align(&gap, holes, &mut matches);
            sure.get(index).inspect(|found| found.append_to(&mut matches));
        }
        track.matches = self.rewrites(holes).merge(&track.span, matches);
    }

    /// The matches that `gap` would get.
    pub fn try_gap(&mut self, gap: &Span, holes: &Holes) -> Vec<Match> {
        let mut matches = Vec::new();
        self.align(gap, holes, &mut matches);
        self.rewrites(holes).merge(gap, matches)
    }

    fn rewrites<'b>(&'b self, holes: &'b Holes) -> Rewrites<'b> {
        Rewrites { sides: self.sides, holes, max_island: self.max_island }
    }

    fn sure_matches(&self, track: &Track, holes: &Holes) -> Vec<Match> {
        let mut sure: Vec<Match> = Vec::with_capacity(track.matches.len());
        let mut gap_start = super::End::First.of(&track.span);
        let mut around = track.gaps().peekable();
        for &found in &track.matches {
            let (Some(before), Some(after)) = (around.next(), around.peek()) else { break };
            let is_end = before.all(Range::is_empty) || after.all(Range::is_empty);
            let merged = Pair::from_fn(|side| after[side].end - gap_start[side]);
            let is_heavy = found.len >= SURE_WEIGHT || found.weight(self.sides) >= SURE_WEIGHT;
            let is_hard_to_find = merged.product() > MAX_WEIGHTED_CELLS.min(self.work_left);
            if is_end || is_heavy || is_hard_to_find || holes.any_in(&before) || holes.any_in(after) {
                sure.push(found);
                gap_start = found.end();
            }
        }
        sure
    }

    fn align(&mut self, gap: &Span, holes: &Holes, matches: &mut Vec<Match>) {
        if gap.any(Range::is_empty) {
            return;
        }
        let pieces = |side: Side| holes.pieces(side, gap[side].clone());
        if Side::BOTH.iter().any(|&side| pieces(side).next().is_none()) {
            return;
        }
        let tokens: Pair<Vec<usize>> = Pair::from_fn(|side| pieces(side).flatten().collect());
        let pairs = self.weighted(tokens.slices()).unwrap_or_else(|| self.in_parts(tokens.slices()));
        pairs.into_iter().for_each(|start| Match { start, len: 1 }.append_to(matches));
    }

    fn weighted(&mut self, tokens: Pair<&[usize]>) -> Option<Vec<Pair<usize>>> {
        let cells = tokens.map(<[usize]>::len).product();
        let affordable = cells <= FREE_CELLS || (cells <= MAX_WEIGHTED_CELLS && self.spend(cells));
        affordable.then(|| weighted::align(self.sides, tokens, Anchors::BothEnds))
    }

    /// Cuts a large gap at the sure runs of a plain common subsequence, and aligns the parts.
    fn in_parts(&mut self, tokens: Pair<&[usize]>) -> Vec<Pair<usize>> {
        let sides = self.sides;
        let (common, sure_weight) = self.common_subsequence(tokens);
        let positions = |found: &Match| {
            let start = found.start;
            (0..found.len).map(move |offset| Pair::from_fn(|side| tokens[side][start[side] + offset]))
        };
        let is_sure = |found: &Match| {
            positions(found).map(|at| usize::from(sides.old.weights[at.old])).sum::<usize>() >= sure_weight
        };
        let mut pairs = Vec::new();
        let mut start = Pair::default();
        let end = Match { start: tokens.map(<[usize]>::len), len: 0 };
        let mut unsure_from = 0;
        for (index, found) in common.iter().chain([&end]).enumerate() {
            if found.len == 0 || is_sure(found) {
                match self.weighted(Pair::from_fn(|side| &tokens[side][start[side]..found.start[side]])) {
                    Some(better) => pairs.extend(better),
                    None if sure_weight == 0 => self.gave_up = true,
                    None => pairs.extend(common[unsure_from..index].iter().flat_map(positions)),
                }
                pairs.extend(positions(found));
                (start, unsure_from) = (found.end(), index + 1);
            }
        }
        pairs
    }

    /// A common subsequence, and the weight from which one of its runs is sure.
    fn common_subsequence(&mut self, tokens: Pair<&[usize]>) -> (Vec<Match>, usize) {
        let lengths = tokens.map(<[usize]>::len);
        let ids: Pair<Vec<u32>> =
            Pair::from_fn(|side| tokens[side].iter().map(|&token| self.sides[side].ids[token]).collect());
        if lengths.product() <= MAX_BIT_CELLS && self.spend(lengths.product() / BIT_CELLS_PER_STEP) {
            return (subsequence::longest(ids.slices(), MAX_BIT_CELLS).unwrap_or_default(), SURE_WEIGHT);
        }
        // A table with a change in every row has no long match, but its keys are still in order.
        let keys = subsequence::of_unique(ids.slices());
        if keys.len() * MAX_TOKENS_PER_KEY >= lengths.smaller() {
            return (keys, 0);
        }
        self.gave_up = true;
        let is_affordable = self.spend(lengths.sum() * SEARCH_STEPS_PER_TOKEN);
        (if is_affordable { subsequence::approximate(ids.slices()) } else { Vec::new() }, SURE_WEIGHT)
    }

    fn spend(&mut self, steps: usize) -> bool {
        let left = self.work_left.checked_sub(steps);
        self.work_left = left.unwrap_or(self.work_left);
        left.is_some()
    }
}
