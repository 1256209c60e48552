//! Stage 1: repeatedly take a longest common substring of what is still unmatched.
//!
//! The search runs in phases of falling minimum length. A phase indexes seeds of the free old
//! text, scans the free new text for matches that no other match contains, and takes them,
//! longest first. When a match has lost tokens to a longer one, only its own range is
//! scanned again. Each phase is linear but for the sorting.
//!
//! The result is the exact greedy one unless a seed recurs more often than is tried, the work bound
//! is reached, or two huge matches overlap. Then only the nearest occurrences are tried.

use std::collections::BinaryHeap;
use std::ops::Range;

use super::scan::{Candidate, LARGE, Phase, Scan};
use super::{Claims, Match};
use crate::pair::{Pair, Side};
use crate::parallel;

/// Minimum match lengths. Each phase removes the text that would flood the next with candidates.
const PHASES: [usize; 6] = [128, 24, 12, 6, 3, 2];
/// Steps a phase may take for each free token. Real text needs less than one.
const WORK_PER_TOKEN: usize = 8;
/// Steps that any phase may take, so that small inputs are always exact.
const BASE_WORK: usize = 1 << 18;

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
    /// Places known to correspond. They say what "nearest" means.
    guides: Vec<Pair<u32>>,
    taken: Vec<Match>,
}

impl<'a> Greedy<'a> {
    /// A search among the tokens that `claims` leaves free.
    pub fn new(ids: Pair<&'a [u32]>, claims: Pair<Claims>, ties: Ties) -> Self {
        Greedy { ids, claims, ties, guides: vec![Pair::default()], taken: Vec::new() }
    }

    pub fn guided_by(mut self, guides: impl IntoIterator<Item = Pair<usize>>) -> Self {
        self.guides.extend(guides.into_iter().map(|guide| guide.map(|at| at as u32)));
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

    /// Like [`Greedy::run`], in other `phases`. Fewer are quicker where long matches are rare.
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
        self.taken.sort_unstable_by_key(|found| found.start.new);
        self.taken
    }

    /// One phase: takes the matches of `min_len` tokens or more, longest first.
    pub fn take_all(&mut self, min_len: usize) {
        let runs: Pair<Vec<_>> =
            self.claims.as_ref().map(|claims| claims.free_runs().filter(|run| run.len() >= min_len).collect());
        if runs.any(Vec::is_empty) {
            return;
        }
        self.guides.sort_by_key(|guide| guide.new);
        let free = self.free_tokens();
        let earlier = self.taken.len();
        let all = 0..self.ids.new.len();
        let phase = Phase::new(self.ids, self.ties, &self.guides, &runs.old, min_len, free);
        let mut scan = first_scan(&phase, &runs.new, &self.claims.old, BASE_WORK + WORK_PER_TOKEN * free.sum());
        let mut queue = Queue { sorted: std::mem::take(&mut scan.found), late: BinaryHeap::new() };
        while let Some(found) = queue.pop().map(Candidate::found) {
            if Side::BOTH.iter().all(|&side| self.claims[side].is_free(found.range(side))) {
                self.claims.claim(found);
                self.taken.push(found);
            } else if scan.work_left > 0 {
                for rest in self.claims.new.free_within(found.range(Side::New)) {
                    phase.scan(rest, &all, &self.claims.old, &mut scan);
                }
                queue.late.extend(scan.found.drain(..));
            }
        }
        self.guides.extend(self.taken[earlier..].iter().map(|found| found.start.map(|at| at as u32)));
    }
}

/// Scans all the free `runs` of the new text, and sorts what it finds.
///
/// A large text is scanned in two halves, whether or not there are two threads for them.
fn first_scan(phase: &Phase, runs: &[Range<usize>], claims: &Claims, work: usize) -> Scan {
    /// Scanning a token takes about as long as reading this many bytes.
    const BYTES_PER_TOKEN: usize = 16;
    let scan = |part: Range<usize>, work: usize| {
        let mut scan = Scan::new(work);
        for run in runs {
            phase.scan(run.clone(), &part, claims, &mut scan);
        }
        scan.found.sort_unstable();
        scan
    };
    let count: usize = runs.iter().map(Range::len).sum();
    let Some(middle) = runs.iter().cloned().flatten().nth(count / 2).filter(|_| count >= 2 * LARGE) else {
        return scan(0..usize::MAX, work);
    };
    let (mut first, second) =
        parallel::join(BYTES_PER_TOKEN * count, || scan(0..middle, work / 2), || scan(middle..usize::MAX, work / 2));
    first.work_left += second.work_left;
    first.found.extend(second.found);
    first.found.sort();
    first
}

/// The candidates that wait their turn. Most are known at the start, and sorting is quicker than a heap.
struct Queue {
    sorted: Vec<Candidate>,
    late: BinaryHeap<Candidate>,
}

impl Queue {
    fn pop(&mut self) -> Option<Candidate> {
        if self.late.peek() > self.sorted.last() { self.late.pop() } else { self.sorted.pop() }
    }
}
