//! The insert/delete DP over pairs of equal symbols only: O(r log m) for r pairs.
//!
//! Where symbols are unique this is a heaviest increasing subsequence.

use super::Match;
use crate::pair::Pair;

/// The weight of a path and its last step, numbered from 1. The default is the empty path.
type Path = (usize, usize);

/// The common subsequence of greatest weight. Symbols index `weights`; weight 0 is never kept.
pub(crate) fn heaviest(symbols: Pair<&[u32]>, weights: &[usize]) -> Vec<Match> {
    const NOWHERE: u32 = u32::MAX;
    let mut last_place = vec![NOWHERE; weights.len()];
    let earlier_place: Vec<u32> =
        (0..).zip(symbols.new).map(|(new, &symbol)| std::mem::replace(&mut last_place[symbol as usize], new)).collect();

    let mut best = PrefixMaxima(vec![Path::default(); symbols.new.len() + 1]);
    let mut steps: Vec<(Pair<u32>, usize)> = Vec::new();
    for (old, &symbol) in (0..).zip(symbols.old) {
        let weight = weights[symbol as usize];
        // Falling positions, so that no path uses this old symbol twice.
        let mut new = last_place[symbol as usize];
        while new != NOWHERE && weight > 0 {
            let (weight_before, previous) = best.before(new as usize);
            steps.push((Pair::new(old, new), previous));
            best.raise(new as usize, (weight_before + weight, steps.len()));
            new = earlier_place[new as usize];
        }
    }

    let mut path = Vec::new();
    let mut step = best.before(symbols.new.len()).1;
    while step > 0 {
        path.push(steps[step - 1].0);
        step = steps[step - 1].1;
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
