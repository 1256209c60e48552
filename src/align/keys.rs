//! Runs of equal lines or sentences, by the engine's greedy.

use super::{order, score};
use crate::engine::greedy::{Greedy, Ties};
use crate::engine::{Claims, End, Match, Span, gaps, subsequence};
use crate::pair::{Pair, Side};
use crate::slices::common_ends;
use crate::token;

/// The ids of the lines or tiles of both sides.
pub(super) struct Keys {
    pub ids: Pair<Vec<u32>>,
    /// How often each id stands on each side.
    counts: Vec<Pair<u32>>,
}

/// The hash of what must match nothing.
pub(super) fn barrier(side: Side) -> u64 {
    side as u64
}

impl Keys {
    pub fn of_hashes(hashes: Pair<&[u64]>) -> Self {
        let (ids, count) = token::number(hashes, |_, _| true);
        Keys::new(ids, count)
    }

    /// The `ids` must be less than `count`.
    pub fn new(ids: Pair<Vec<u32>>, count: usize) -> Self {
        let mut counts = vec![Pair::default(); count];
        for side in Side::BOTH {
            for &id in &ids[side] {
                counts[id as usize][side] += 1;
            }
        }
        Keys { ids, counts }
    }

    pub fn counts(&self, side: Side, at: usize) -> Pair<u32> {
        self.counts[self.ids[side][at] as usize]
    }

    pub fn is_unique(&self, side: Side, at: usize) -> bool {
        self.counts(side, at) == Pair::new(1, 1)
    }

    /// For each new position, whether its id stands just once on each side of its own one among the `areas`.
    pub fn unique_within(&self, areas: &[Span]) -> Vec<bool> {
        let mut is_unique = vec![false; self.ids.new.len()];
        let mut counts = vec![Pair::<u8>::default(); self.counts.len()];
        for area in areas {
            let ids = Pair::from_fn(|side| &self.ids[side][area[side].clone()]);
            for side in Side::BOTH {
                for &id in ids[side] {
                    counts[id as usize][side] = counts[id as usize][side].saturating_add(1);
                }
            }
            for at in area.new.clone() {
                is_unique[at] = counts[self.ids.new[at] as usize] == Pair::new(1, 1);
            }
            for &id in ids.old.iter().chain(ids.new) {
                counts[id as usize] = Pair::default();
            }
        }
        is_unique
    }

    pub fn is_on_other_side(&self, side: Side, at: usize) -> bool {
        self.counts(side, at)[side.other()] > 0
    }

    pub fn is_repeated(&self, side: Side, at: usize) -> bool {
        self.counts(side, at).any(|&count| count > 1)
    }

    /// Whether it stands as often on one side as on the other.
    pub fn has_same_count(&self, side: Side, at: usize) -> bool {
        let counts = self.counts(side, at);
        counts.old == counts.new
    }

    /// Whether a long text has so few different lines that any of them could be any other.
    pub fn is_monotonous(&self) -> bool {
        let lines = self.ids.as_ref().map(Vec::len).smaller();
        lines >= score::MIN_MONOTONOUS_LINES && self.counts.len() * score::MIN_MONOTONOUS_REPEATS <= lines
    }

    /// The longest runs first, in new order, among the positions that are `wanted`. Each file's own first and last
    /// run come before all, and with the `guides` they tell which of several equal runs is nearest.
    pub fn equal_runs(
        &self,
        files: &[Span],
        guides: &[Pair<usize>],
        wanted: impl Fn(Side, usize) -> bool,
    ) -> Vec<Match> {
        let ids = self.ids.slices();
        let mut claims = ids.map(|ids| Claims::none(ids.len()));
        for side in Side::BOTH {
            for at in 0..ids[side].len() {
                if !self.is_on_other_side(side, at) || !wanted(side, at) {
                    claims[side].claim(at..at + 1);
                }
            }
        }
        let mut runs: Vec<Match> = files.iter().flat_map(|file| self.ends_of(file)).collect();
        runs.retain(|run| Side::BOTH.iter().all(|&side| claims[side].is_free(run.range(side))));
        for &run in &runs {
            claims.claim(run);
        }
        let shortest = if self.is_monotonous() { score::MONOTONOUS_RUN } else { 1 };
        // Even an empty run at the end of a file is a guide.
        let guides = runs.iter().map(|run| run.start).chain(guides.iter().copied());
        let greedy = Greedy::new(ids, claims, Ties::Nearest).guided_by(guides);
        runs.retain(|run| run.len > 0);
        runs.extend(greedy.run(|_| shortest));
        runs.sort_by_key(|run| run.start.new);
        runs
    }

    fn ends_of(&self, file: &Span) -> [Match; 2] {
        let (prefix, suffix) = common_ends(&self.ids.old[file.old.clone()], &self.ids.new[file.new.clone()]);
        [
            Match::new(file.old.start, file.new.start, prefix),
            Match::new(file.old.end - suffix, file.new.end - suffix, suffix),
        ]
    }

    /// A common subsequence of each file, with no thought of moves: all that monotonous text allows.
    pub fn in_order(&self, files: &[Span]) -> Vec<Match> {
        let (long_runs, _) = order::stays_and_displaced(files, self.equal_runs(files, &[], |_, _| true));
        let mut kept = Vec::new();
        for (file, long_runs) in files.iter().zip(long_runs) {
            for (index, gap) in gaps(file, &long_runs).enumerate() {
                for found in subsequence::windowed(Pair::from_fn(|side| &self.ids[side][gap[side].clone()])) {
                    found.shifted(End::First.of(&gap)).append_to(&mut kept);
                }
                if let Some(run) = long_runs.get(index) {
                    run.append_to(&mut kept);
                }
            }
        }
        kept
    }
}
