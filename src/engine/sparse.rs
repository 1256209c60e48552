//! The insert/delete DP over pairs of equal symbols only: O(r log m) for r pairs.
//!
//! Where symbols are unique this is a heaviest increasing subsequence.

use super::Match;
use crate::pair::Pair;

/// The default is the empty path.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    weight: usize,
    /// Steps are numbered from 1.
    last_step: u32,
}

/// A pair of equal symbols on some path.
struct PathStep {
    at: Pair<u32>,
    previous: u32,
}

/// The common subsequence of greatest weight. Symbols index `weights`; weight 0 is never kept.
pub(crate) fn heaviest(symbols: Pair<&[u32]>, weights: &[usize]) -> Vec<Match> {
    const NOWHERE: u32 = u32::MAX;
    // The new positions of each symbol make a list, from the last to the first.
    let mut last_place = vec![NOWHERE; weights.len()];
    let mut earlier_place = Vec::with_capacity(symbols.new.len());
    for (new, &symbol) in (0..).zip(symbols.new) {
        earlier_place.push(last_place[symbol as usize]);
        last_place[symbol as usize] = new;
    }

    let mut best = PrefixMaxima(vec![Path::default(); symbols.new.len() + 1]);
    let mut steps: Vec<PathStep> = Vec::new();
    for (old, &symbol) in (0..).zip(symbols.old) {
        let weight = weights[symbol as usize];
        // Falling positions, so that no path uses this old symbol twice.
        let mut new = last_place[symbol as usize];
        while new != NOWHERE && weight > 0 {
            let before = best.before(new as usize);
            steps.push(PathStep { at: Pair::new(old, new), previous: before.last_step });
            best.raise(new as usize, Path { weight: before.weight + weight, last_step: steps.len() as u32 });
            new = earlier_place[new as usize];
        }
    }

    let mut path = Vec::new();
    let mut number = best.before(symbols.new.len()).last_step;
    while number > 0 {
        let step = &steps[number as usize - 1];
        path.push(step.at);
        number = step.previous;
    }
    let mut matches = Vec::new();
    for start in path.into_iter().rev() {
        Match { start: start.map(|at| at as usize), len: 1 }.append_to(&mut matches);
    }
    matches
}

/// A Fenwick tree of the heaviest path that ends before each new position.
struct PrefixMaxima(Vec<Path>);

impl PrefixMaxima {
    fn before(&self, mut end: usize) -> Path {
        let mut best = Path::default();
        while end > 0 {
            best = best.max(self.0[end]);
            end &= end - 1;
        }
        best
    }

    fn raise(&mut self, position: usize, path: Path) {
        let mut node = position + 1;
        while node < self.0.len() {
            self.0[node] = self.0[node].max(path);
            node += 1 << node.trailing_zeros();
        }
    }
}
