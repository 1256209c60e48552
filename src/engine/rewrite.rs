//! Drops the chance matches in rewritten text, so that it reads as one change.

use super::{End, Holes, Match, Sides, Span, between, gaps, total_weight};
use crate::pair::Pair;

/// An island is chance if the changes on both sides of it outweigh its square times this.
/// Chance matches get longer in larger rewrites, but only slowly.
const ISLAND_FACTOR: usize = 4;
/// A change is a rewrite from this weight on each side: about a line.
const MIN_REWRITE: usize = 48;
/// Any two sentences share some small words. A stretch is rewritten if it keeps none heavier than this...
const MAX_SMALL_WORDS: usize = 9;
/// ...and they are less than one part in this many of it.
const KEPT_DIVISOR: usize = 6;
/// A rewrite takes in this much to end with its sentence: a full stop, or an article.
const MAX_RIM: usize = 3;

pub(super) struct Rewrites<'a> {
    pub sides: &'a Sides,
    pub holes: &'a Holes,
    /// The heaviest match that may be dropped.
    pub max_island: usize,
}

impl Rewrites<'_> {
    /// What is left of the `matches` in `span`.
    pub fn merge(&self, span: &Span, matches: Vec<Match>) -> Vec<Match> {
        let mut matches = self.without_islands(span, self.without_scatter(span, matches));
        let rewrites: Vec<bool> = gaps(span, &matches).map(|gap| self.is_rewrite(&gap, 0)).collect();
        for (found, around) in matches.iter_mut().zip(rewrites.windows(2)) {
            End::BOTH
                .into_iter()
                .zip(around)
                .filter(|(_, is_rewrite)| **is_rewrite)
                .for_each(|(end, _)| self.trim_rim(found, end));
        }
        matches
    }

    /// The weight of each side of `gap`, but for the blocks in it.
    fn changed(&self, gap: &Span) -> Pair<usize> {
        Pair::from_fn(|side| {
            self.holes.pieces(side, gap[side].clone()).map(|piece| self.sides[side].weight(piece)).sum()
        })
    }

    /// Whether `gap` is rewritten, given the weight that is `kept` in it.
    fn is_rewrite(&self, gap: &Span, kept: usize) -> bool {
        !gap.any(|tokens| tokens.is_empty()) && self.changed(gap).smaller() >= MIN_REWRITE.max(KEPT_DIVISOR * kept)
    }

    /// The weight of a match, if that is at most `limit`.
    fn light_weight(&self, found: Match, limit: usize) -> Option<usize> {
        let limit = limit.min(self.max_island);
        (found.len <= limit).then(|| found.weight(self.sides)).filter(|&weight| weight <= limit)
    }

    fn without_scatter(&self, span: &Span, matches: Vec<Match>) -> Vec<Match> {
        let mut standing: Vec<Match> = Vec::with_capacity(matches.len());
        let (mut start, mut scatter_from) = (End::First.of(span), 0);
        for found in matches.into_iter().chain([Match { start: End::Last.of(span), len: 0 }]) {
            if found.len == 0 || self.light_weight(found, MAX_SMALL_WORDS).is_none() {
                let scatter = &standing[scatter_from..];
                if !scatter.is_empty()
                    && self.is_rewrite(&between(start, found.start), total_weight(scatter, self.sides))
                {
                    standing.truncate(scatter_from);
                }
                (start, scatter_from) = (found.end(), standing.len() + 1);
            }
            standing.push(found);
        }
        standing.pop();
        standing
    }

    fn without_islands(&self, span: &Span, matches: Vec<Match>) -> Vec<Match> {
        // Each match that still stands, with the weight of the change before it.
        let mut standing: Vec<(Pair<usize>, Match)> = Vec::with_capacity(matches.len());
        for (index, gap) in gaps(span, &matches).enumerate() {
            let mut after = self.changed(&gap);
            while let Some(&(before, island)) = standing.last()
                && let Some(weight) = self.light_weight(island, usize::MAX)
                && ISLAND_FACTOR * weight * weight < before.sum().min(after.sum())
            {
                after = Pair::from_fn(|side| before[side] + weight + after[side]);
                standing.pop();
            }
            standing.extend(matches.get(index).map(|&found| (after, found)));
        }
        standing.into_iter().map(|(_, found)| found).collect()
    }

    /// Gives up the few characters at one `end` of a match that lie beyond a clean break.
    fn trim_rim(&self, found: &mut Match, end: End) {
        let rim = |len: usize| Match {
            start: if end == End::First { found.start } else { found.end().map(|end| end - len) },
            len,
        };
        let is_cut_clean = |rim: &Match| self.sides.is_clean_cut(if end == End::First { rim.end() } else { rim.start });
        let mut rims = (0..found.len).map(rim).take_while(|&rim| self.light_weight(rim, MAX_RIM).is_some());
        if let Some(rim) = rims.find(is_cut_clean) {
            *found = Match { start: if end == End::First { rim.end() } else { found.start }, len: found.len - rim.len };
        }
    }
}
