//! Stage 1: repeatedly take a longest common substring of what is still unmatched.
//!
//! The search runs in phases of falling minimum length. A phase indexes seeds of the free old
//! text, scans the free new text for matches that no other match contains, and takes them from a
//! heap, longest first. When a match has lost tokens to a longer one, only its own range is
//! scanned again. Each phase is linear but for the heap.
//!
//! The result is the exact greedy one unless a seed recurs more often than is tried, the work bound
//! is reached, or two huge matches overlap. Then only the nearest occurrences are tried.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::seeds::{self, Seeds};
use super::{Claims, End, Match};
use crate::pair::{Pair, Side};
use crate::slices::{common_prefix, common_suffix};

/// Minimum match lengths. Each phase removes the text that would flood the next with candidates.
const PHASES: [usize; 6] = [128, 24, 12, 6, 3, 2];
/// Occurrences of one seed that are tried; without a limit periodic text is quadratic.
const MAX_OCCURRENCES: usize = 64;
/// In a large text a seed that recurs this often is boilerplate, and the nearest occurrences will do.
const OCCURRENCES_WHEN_LARGE: usize = 8;
const LARGE: usize = 16 * 1024;
/// What is tried once a phase has used up its work.
const OCCURRENCES_WHEN_SPENT: usize = 2;
/// Steps a phase may take for each free token. Real text needs less than one.
const WORK_PER_TOKEN: usize = 8;
/// Steps that any phase may take, so that small inputs are always exact.
const BASE_WORK: usize = 1 << 18;
/// Comparing this many tokens in a row takes about as long as trying one occurrence.
const TOKENS_PER_STEP: usize = 32;

/// How to choose among longest common substrings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ties {
    /// The one displaced least from the matches around it.
    Nearest,
    /// As published: all occurrences of one substring, from the left, before the next substring.
    Leftmost,
}

pub(crate) struct Greedy<'a> {
    ids: Pair<&'a [u32]>,
    claims: Pair<Claims>,
    ties: Ties,
    /// Places known to correspond, in new order. They say what "nearest" means.
    guides: Vec<Match>,
    taken: Vec<Match>,
}

impl<'a> Greedy<'a> {
    /// A search among the tokens that `claims` leaves free.
    pub fn new(ids: Pair<&'a [u32]>, claims: Pair<Claims>, ties: Ties) -> Self {
        Greedy { ids, claims, ties, guides: vec![Match::new(0, 0, 0)], taken: Vec::new() }
    }

    pub fn guided_by(mut self, guides: impl IntoIterator<Item = Match>) -> Self {
        self.guides.extend(guides);
        self
    }

    fn free_tokens(&self) -> Pair<usize> {
        self.claims.as_ref().map(Claims::free_count)
    }

    /// Takes matches until none is left of the length that `shortest` asks for.
    ///
    /// `shortest` is given the number of tokens still free on each side.
    pub fn run(self, shortest: impl Fn(Pair<usize>) -> usize) -> Vec<Match> {
        self.run_in(&PHASES, shortest)
    }

    /// The same in other `phases`. Fewer are quicker where long matches are rare.
    pub fn run_in(mut self, phases: &[usize], shortest: impl Fn(Pair<usize>) -> usize) -> Vec<Match> {
        for &length in phases.iter().chain(&[1]) {
            let shortest = shortest(self.free_tokens());
            self.take_all(length.max(shortest));
            if length <= shortest {
                break;
            }
        }
        self.finish()
    }

    #[cfg(test)]
    pub fn in_order_taken(&self) -> &[Match] {
        &self.taken
    }

    /// The matches taken, in new order.
    fn finish(mut self) -> Vec<Match> {
        self.taken.sort_by_key(|found| found.start.new);
        self.taken
    }

    /// One phase: takes the matches of `min_len` tokens or more, longest first.
    pub fn take_all(&mut self, min_len: usize) {
        let runs: Pair<Vec<_>> =
            self.claims.as_ref().map(|claims| claims.free_runs().filter(|run| run.len() >= min_len).collect());
        if runs.any(Vec::is_empty) {
            return;
        }
        self.guides.sort_by_key(|guide| guide.start.new);
        let free = self.free_tokens();
        let mut phase = Phase {
            seeds: Seeds::new(self.ids.old, &runs.old, min_len),
            min_len,
            work_left: BASE_WORK + WORK_PER_TOKEN * free.sum(),
            occurrences: if free.smaller() < LARGE { MAX_OCCURRENCES } else { OCCURRENCES_WHEN_LARGE },
            heap: BinaryHeap::new(),
        };
        runs.new.into_iter().for_each(|run| phase.scan(self, run));

        let earlier = self.taken.len();
        while let Some(Candidate { found, .. }) = phase.heap.pop() {
            if Side::BOTH.iter().all(|&side| self.claims[side].is_free(found.range(side))) {
                self.claims.claim(found);
                self.taken.push(found);
            } else if phase.work_left > 0 {
                for rest in self.claims.new.free_within(found.range(Side::New)) {
                    phase.scan(self, rest);
                }
            }
        }
        self.guides.extend(&self.taken[earlier..]);
    }

    /// Where the guides before and after a new position would put it in the old text.
    fn expected_origins(&self, new: usize) -> [usize; 2] {
        if self.ties == Ties::Leftmost {
            return [0, 0];
        }
        let after = self.guides.partition_point(|guide| guide.start.new <= new);
        [after - 1, after.min(self.guides.len() - 1)]
            .map(|index| self.guides[index].start)
            .map(|guide| (guide.old + new).saturating_sub(guide.new))
    }

    /// How many equal, free tokens lie outside `edge`, up to `limit`.
    fn reach(&self, end: End, edge: Pair<usize>, limit: usize) -> usize {
        // Doubling steps keep the cost in proportion to the answer rather than to the free room.
        let (mut reach, mut step) = (0, TOKENS_PER_STEP);
        loop {
            let edge = edge.map(|edge| end.outward(edge, reach));
            let room = self.claims.old.room(end, edge.old, step.min(limit - reach));
            let ids = Pair::from_fn(|side| &self.ids[side][end.tokens(edge[side], room)]);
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

    /// Whether the match through `seed` could reach outside `covered`, within the free `run`.
    fn may_overhang(&self, seed: Pair<usize>, covered: Range<usize>, run: &Range<usize>) -> bool {
        let matches_at = |new: usize| {
            let old = (seed.old + new).checked_sub(seed.new);
            old.and_then(|old| self.ids.old.get(old)) == Some(&self.ids.new[new])
        };
        (covered.start > run.start && matches_at(covered.start - 1))
            || (covered.end < run.end && matches_at(covered.end))
    }
}

/// Ordered so that the heap's greatest is the match to take next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    len: usize,
    /// A hash of the content under `Ties::Leftmost`, which keeps equal substrings together.
    substring: u64,
    nearness: Reverse<usize>,
    position: Reverse<usize>,
    found: Match,
}

impl Candidate {
    fn contains(&self, other: &Candidate) -> bool {
        self.found.start.new <= other.found.start.new && other.found.end().new <= self.found.end().new
    }
}

struct Phase {
    seeds: Seeds,
    min_len: usize,
    occurrences: usize,
    work_left: usize,
    heap: BinaryHeap<Candidate>,
}

impl Phase {
    /// Queues matches within a free run of the new text, so that each match of `min_len` tokens
    /// or more lies, on the new side, within a queued one.
    fn scan(&mut self, greedy: &Greedy, run: Range<usize>) {
        if run.len() < self.min_len {
            return;
        }
        let (ids, gram_len) = (greedy.ids.new, self.seeds.gram_len);
        let mut furthest: Option<Candidate> = None;
        let mut skip_at = usize::MAX;
        let mut at = run.start;
        let mut hash = seeds::hash(&ids[at..at + gram_len]);
        loop {
            if !self.seeds.candidates(hash).is_empty() && self.try_seeds(greedy, hash, at, &run, &mut furthest) {
                // A match that begins earlier shows a seed within one stride.
                skip_at = at + self.seeds.stride;
            }
            if at + gram_len == run.end {
                break;
            }
            hash = self.seeds.roll(hash, ids[at], ids[at + gram_len]);
            at += 1;
            if at >= skip_at
                && let Some(furthest) = furthest
            {
                // A match that ends later has a seed among its last `min_len` tokens.
                let resume = furthest.found.end().new - self.min_len;
                if resume > at {
                    at = resume;
                    hash = seeds::hash(&ids[at..at + gram_len]);
                }
                skip_at = usize::MAX;
            }
        }
        self.heap.extend(furthest);
        self.spend(run.len() / TOKENS_PER_STEP);
    }

    /// Grows the seeds that equal the gram at `new`. Returns whether `furthest` now ends later.
    fn try_seeds(
        &mut self,
        greedy: &Greedy,
        hash: u64,
        new: usize,
        run: &Range<usize>,
        furthest: &mut Option<Candidate>,
    ) -> bool {
        let gram_len = self.seeds.gram_len;
        let gram = &greedy.ids.new[new..new + gram_len];
        let reach_before = furthest.map(|best| best.found.end().new);
        let expected = std::cell::LazyCell::new(|| greedy.expected_origins(new));
        let limit = if self.work_left > 0 { self.occurrences } else { OCCURRENCES_WHEN_SPENT };
        let mut olds = self.seeds.candidates(hash);
        if olds.len() > limit {
            let nearest = olds.partition_point(|&old| (old as usize) < expected[0]);
            olds = &olds[nearest.saturating_sub(limit / 2).min(olds.len() - limit)..][..limit];
        }
        let distance_of = |old: usize| expected[0].abs_diff(old).min(expected[1].abs_diff(old));
        let mut work = olds.len();
        for seed in olds.iter().map(|&old| Pair::new(old as usize, new)) {
            if greedy.ids.old[seed.old] != gram[0] || greedy.claims.old.contains(seed.old) {
                continue;
            }
            if let Some(best) = furthest.filter(|best| best.found.end().new > new) {
                // Periodic text would have as long a match on every diagonal, and each takes long to measure.
                if best.len >= LARGE {
                    break;
                }
                let on_its_diagonal = seed.old + best.found.start.new == best.found.start.old + new;
                let overhangs = greedy.may_overhang(seed, best.found.range(Side::New), run);
                if on_its_diagonal || !(overhangs || distance_of(seed.old) < best.nearness.0) {
                    continue;
                }
            }
            let ahead = greedy.reach(End::Last, seed, run.end - new);
            if ahead < gram_len {
                continue;
            }
            let behind = greedy.reach(End::First, seed, new - run.start);
            let found = Match::new(seed.old - behind, new - behind, behind + ahead);
            work += found.len / TOKENS_PER_STEP;
            if found.len < self.min_len {
                continue;
            }
            let (substring, distance) = match greedy.ties {
                Ties::Nearest => (0, distance_of(seed.old)),
                Ties::Leftmost => (seeds::hash(&greedy.ids.new[found.range(Side::New)]), found.start.old),
            };
            let position = Reverse(found.start.new);
            let candidate = Candidate { len: found.len, substring, nearness: Reverse(distance), position, found };
            match furthest {
                None => *furthest = Some(candidate),
                Some(best) if best.contains(&candidate) || candidate.contains(best) => *best = candidate.max(*best),
                Some(best) if best.found.end().new > found.end().new => self.heap.push(candidate),
                Some(best) => self.heap.push(std::mem::replace(best, candidate)),
            }
        }
        self.spend(work);
        furthest.map(|best| best.found.end().new) > reach_before
    }

    fn spend(&mut self, steps: usize) {
        self.work_left = self.work_left.saturating_sub(steps);
    }
}
