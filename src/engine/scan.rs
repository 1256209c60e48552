//! The search of one phase of the greedy: grows seeds into matches that no other match contains.

use std::cmp::Reverse;
use std::ops::Range;

use wide::u32x8;

use super::greedy::Ties;
use super::seeds::{self, Seeds};
use super::{Claims, End, Match};
use crate::pair::{Pair, Side};
use crate::slices::{common_prefix, common_suffix};

/// Occurrences of one seed that are tried; without a limit periodic text is quadratic.
const MAX_OCCURRENCES: usize = 64;
/// In a large text a seed that recurs this often is boilerplate, and the nearest occurrences will do.
const OCCURRENCES_WHEN_LARGE: usize = 8;
pub(super) const LARGE: usize = 16 * 1024;
/// What is tried once a phase has used up its work.
const OCCURRENCES_WHEN_SPENT: usize = 2;
/// Comparing this many tokens in a row takes about as long as trying one occurrence.
const TOKENS_PER_STEP: usize = 32;

/// Ordered so that the greatest is the match to take next. There may be one for each token, so it is small.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    len: u32,
    /// A hash of the content under `Ties::Leftmost`, which keeps equal substrings together.
    substring: u64,
    nearness: Reverse<u32>,
    new: Reverse<u32>,
    old: u32,
}

impl Candidate {
    pub fn found(self) -> Match {
        Match::new(self.old as usize, self.new.0 as usize, self.len as usize)
    }

    fn new_end(self) -> usize {
        self.found().end().new
    }

    fn contains(self, other: Candidate) -> bool {
        self.new.0 <= other.new.0 && other.new_end() <= self.new_end()
    }
}

/// What stays the same throughout a phase.
pub(super) struct Phase<'a> {
    ids: Pair<&'a [u32]>,
    ties: Ties,
    /// Places known to correspond, in new order. They say what "nearest" means.
    guides: &'a [Pair<u32>],
    seeds: Seeds,
    min_len: usize,
    occurrences: usize,
}

/// What a search has found, and how far it may go on.
pub(super) struct Scan {
    pub found: Vec<Candidate>,
    pub work_left: usize,
    /// The first guide after the last position that was asked about.
    next_guide: usize,
}

/// The search within one free run of the new text.
struct RunScan<'a> {
    phase: &'a Phase<'a>,
    scan: &'a mut Scan,
    /// Those of the old text.
    claims: &'a Claims,
    tokens: Range<usize>,
    /// The candidate that ends last so far. It is not yet among those found.
    furthest: Option<Candidate>,
}

impl Scan {
    pub fn new(work: usize) -> Self {
        Scan { found: Vec::new(), work_left: work, next_guide: 1 }
    }

    fn spend(&mut self, steps: usize) {
        self.work_left = self.work_left.saturating_sub(steps);
    }
}

impl<'a> Phase<'a> {
    /// A search for `min_len` tokens or more among the `old_runs`, where so many tokens are `free`.
    pub fn new(
        ids: Pair<&'a [u32]>,
        ties: Ties,
        guides: &'a [Pair<u32>],
        old_runs: &[Range<usize>],
        min_len: usize,
        free: Pair<usize>,
    ) -> Self {
        let occurrences = if free.smaller() < LARGE { MAX_OCCURRENCES } else { OCCURRENCES_WHEN_LARGE };
        Phase { ids, ties, guides, seeds: Seeds::new(ids.old, old_runs, min_len), min_len, occurrences }
    }

    /// Finds matches within a free `run` of the new text, from the seeds that start in a `part` of that text.
    /// Over all parts, each match of `min_len` tokens or more lies, on the new side, within one that is found.
    pub fn scan(&self, run: Range<usize>, part: &Range<usize>, claims: &Claims, scan: &mut Scan) {
        let ids = self.ids.new;
        let gram_len = self.seeds.gram_len;
        let mut at = run.start.max(part.start);
        let end = (run.end + 1).saturating_sub(gram_len).min(part.end);
        if run.len() < self.min_len || at >= end {
            return;
        }
        let work = (end - 1 + gram_len - at) / TOKENS_PER_STEP;
        let mut run = RunScan { phase: self, scan, claims, tokens: run, furthest: None };
        let mut hash = seeds::hash(&ids[at..at + gram_len]);
        let mut skip_at = usize::MAX;
        loop {
            let olds = self.seeds.candidates(hash);
            if !olds.is_empty() && run.try_seeds(olds, at) {
                // A match that begins earlier shows a seed within one stride.
                skip_at = at + self.seeds.stride;
            }
            if at + 1 >= end {
                break;
            }
            hash = self.seeds.roll(hash, ids[at], ids[at + gram_len]);
            at += 1;
            if at >= skip_at
                && let Some(furthest) = run.furthest
            {
                // A match that ends later has a seed among its last `min_len` tokens.
                let resume = furthest.new_end() - self.min_len;
                if resume > at {
                    at = resume;
                    hash = seeds::hash(&ids[at..at + gram_len]);
                }
                skip_at = usize::MAX;
            }
        }
        run.scan.found.extend(run.furthest);
        run.scan.spend(work);
    }
}

impl RunScan<'_> {
    /// Grows the seeds among `olds` that equal the gram at `new`. Returns whether `furthest` now ends later.
    fn try_seeds(&mut self, mut olds: &[u32], new: usize) -> bool {
        let Phase { ids, ref seeds, min_len, .. } = *self.phase;
        let reach_before = self.furthest.map(Candidate::new_end);
        let expected = self.expected_origins(new);
        let limit = if self.scan.work_left > 0 { self.phase.occurrences } else { OCCURRENCES_WHEN_SPENT };
        if olds.len() > limit {
            let nearest = olds.partition_point(|&old| (old as usize) < expected[0]);
            olds = &olds[nearest.saturating_sub(limit / 2).min(olds.len() - limit)..][..limit];
        }
        let distance_of = |old: usize| expected[0].abs_diff(old).min(expected[1].abs_diff(old));
        let mut work = olds.len();
        for seed in olds.iter().map(|&old| Pair::new(old as usize, new)) {
            if ids.old[seed.old] != ids.new[new] || self.claims.contains(seed.old) {
                continue;
            }
            if let Some(best) = self.furthest.filter(|best| best.new_end() > new) {
                // Periodic text would have as long a match on every diagonal, and each takes long to measure.
                let found = best.found();
                let is_nearer = distance_of(seed.old) < best.nearness.0 as usize;
                if found.len >= LARGE {
                    break;
                }
                let on_its_diagonal = seed.old + found.start.new == found.start.old + new;
                if on_its_diagonal || !(is_nearer || self.may_overhang(seed, found.range(Side::New))) {
                    continue;
                }
            }
            let ahead = self.reach(End::Last, seed, self.tokens.end - new);
            if ahead < seeds.gram_len {
                continue;
            }
            let behind = self.reach(End::First, seed, new - self.tokens.start);
            let found = Match::new(seed.old - behind, new - behind, behind + ahead);
            work += found.len / TOKENS_PER_STEP;
            if found.len >= min_len {
                self.offer(found, distance_of(seed.old));
            }
        }
        self.scan.spend(work);
        self.furthest.map(Candidate::new_end) > reach_before
    }

    fn offer(&mut self, found: Match, distance: usize) {
        let (substring, distance) = match self.phase.ties {
            Ties::Nearest => (0, distance),
            Ties::Leftmost => (seeds::hash(&self.phase.ids.new[found.range(Side::New)]), found.start.old),
        };
        let [len, nearness, new, old] =
            [found.len, distance, found.start.new, found.start.old].map(|value| value as u32);
        let candidate = Candidate { len, substring, nearness: Reverse(nearness), new: Reverse(new), old };
        match &mut self.furthest {
            None => self.furthest = Some(candidate),
            Some(best) if best.contains(candidate) || candidate.contains(*best) => *best = candidate.max(*best),
            Some(best) if best.new_end() > candidate.new_end() => self.scan.found.push(candidate),
            Some(best) => self.scan.found.push(std::mem::replace(best, candidate)),
        }
    }

    /// Where the guides before and after a new position would put it in the old text.
    fn expected_origins(&mut self, new: usize) -> [usize; 2] {
        if self.phase.ties == Ties::Leftmost {
            return [0, 0];
        }
        let guides = self.phase.guides;
        let after = &mut self.scan.next_guide;
        let is_before = |guide: &Pair<u32>| guide.new as usize <= new;
        // A scan goes forward, so the guides are mostly those of the last time or the next.
        *after += usize::from(guides.get(*after).is_some_and(is_before));
        if !is_before(&guides[*after - 1]) || guides.get(*after).is_some_and(is_before) {
            *after = guides.partition_point(is_before);
        }
        [*after - 1, (*after).min(guides.len() - 1)]
            .map(|index| (guides[index].old as usize + new).saturating_sub(guides[index].new as usize))
    }

    /// How many equal, free tokens lie outside `edge`, up to `limit`.
    #[inline(always)]
    fn reach(&self, end: End, edge: Pair<usize>, limit: usize) -> usize {
        /// Nearly all matches end within this many tokens, which are compared at once.
        const FEW: usize = 8;
        let ids = self.phase.ids;
        let near = Pair::from_fn(|side| match end {
            End::First => ids[side][..edge[side]].last_chunk::<FEW>(),
            End::Last => ids[side][edge[side]..].first_chunk::<FEW>(),
        });
        let Pair { old: Some(old), new: Some(new) } = near else { return self.far_reach(end, edge, limit) };
        let equal = u32x8::from_array(*old).simd_eq(u32x8::from_array(*new)).to_bitmask() as u8;
        match if end == End::First { equal.leading_ones() } else { equal.trailing_ones() } as usize {
            FEW => self.far_reach(end, edge, limit),
            equal => self.claims.room(end, edge.old, equal.min(limit)),
        }
    }

    fn far_reach(&self, end: End, edge: Pair<usize>, limit: usize) -> usize {
        // Doubling steps keep the cost in proportion to the answer rather than to the free room.
        let mut reach = 0;
        let mut step = TOKENS_PER_STEP;
        loop {
            let edge = edge.map(|edge| end.outward(edge, reach));
            let room = self.claims.room(end, edge.old, step.min(limit - reach));
            let ids = Pair::from_fn(|side| &self.phase.ids[side][end.range_outside(edge[side], room)]);
            let equal = match end {
                End::First => common_suffix(ids.old, ids.new),
                End::Last => common_prefix(ids.old, ids.new),
            };
            reach += equal;
            if equal < step {
                return reach;
            }
            step *= 2;
        }
    }

    /// Whether the match through `seed` could reach outside `covered`.
    fn may_overhang(&self, seed: Pair<usize>, covered: Range<usize>) -> bool {
        let matches_at = |new: usize| {
            let old = (seed.old + new).checked_sub(seed.new);
            old.and_then(|old| self.phase.ids.old.get(old)) == Some(&self.phase.ids.new[new])
        };
        (covered.start > self.tokens.start && matches_at(covered.start - 1))
            || (covered.end < self.tokens.end && matches_at(covered.end))
    }
}
