//! The insert/delete DP on the words of two units, which keeps the most weight in the fewest runs.

use std::hint::select_unpredictable;

use crate::engine::{Match, subsequence};
use crate::pair::Pair;
use crate::slices::common_ends;

/// Beyond this the table is too large to keep, and the engine's DP without weights takes over.
const MAX_CELLS: usize = 1 << 18;
/// Weights are multiplied by this, so that starting a run can cost less than one sign gives.
const SCALE: i32 = 4;
const RUN_COST: i32 = 3;
const NEVER: i32 = i32::MIN / 2;

/// The words to keep. `weights` are those of the new words.
pub(super) fn heaviest(ids: Pair<&[u32]>, weights: &[u8]) -> Vec<Match> {
    let (prefix, suffix) = common_ends(ids.old, ids.new);
    let (head, middle) = (Match::new(0, 0, prefix), ids.map(|ids| &ids[prefix..ids.len() - suffix]));
    let inner = match middle.map(<[u32]>::len).product() {
        0 => Vec::new(),
        1..=MAX_CELLS => table(middle, &weights[prefix..]),
        _ => subsequence::windowed(middle),
    };
    let tail = Match::new(ids.old.len() - suffix, ids.new.len() - suffix, suffix);
    let mut kept = Vec::new();
    let inner = inner.into_iter().map(|found| found.shifted(head.end()));
    [head].into_iter().chain(inner).chain([tail]).for_each(|found| found.append_to(&mut kept));
    kept
}

fn table(ids: Pair<&[u32]>, weights: &[u8]) -> Vec<Match> {
    let width = ids.new.len() + 1;
    // For each two prefixes: the best score, and the best in which their last words are kept.
    let mut cells = vec![(0, NEVER); width * (ids.old.len() + 1)];
    for (row, &old) in ids.old.iter().enumerate() {
        let (above, current) = cells[row * width..][..2 * width].split_at_mut(width);
        let mut best = 0;
        for (((&new, &weight), above), cell) in ids.new.iter().zip(weights).zip(above.windows(2)).zip(&mut current[1..])
        {
            let (before, in_run) = above[0];
            let kept =
                select_unpredictable(old == new, SCALE * i32::from(weight) + in_run.max(before - RUN_COST), NEVER);
            best = best.max(kept.max(above[1].0));
            *cell = (best, kept);
        }
    }
    let cell = |old: usize, new: usize| cells[old * width + new];
    let (mut old, mut new, mut kept) = (ids.old.len(), ids.new.len(), Vec::new());
    while cell(old, new).0 > 0 {
        if cell(old - 1, new).0 == cell(old, new).0 {
            old -= 1;
        } else if cell(old, new - 1).0 == cell(old, new).0 {
            new -= 1;
        } else {
            let goes_on = |len: &usize| cell(old - len, new - len).1 >= cell(old - len, new - len).0 - RUN_COST;
            let len = 1 + (1..).take_while(goes_on).count();
            (old, new) = (old - len, new - len);
            kept.push(Match::new(old, new, len));
        }
    }
    kept.reverse();
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The best score of any way to keep words from `at` on, by trying all.
    fn best(ids: Pair<&[u32]>, weights: &[u8], at: Pair<usize>, in_run: bool) -> i32 {
        let places =
            (at.old..ids.old.len()).flat_map(|old| (at.new..ids.new.len()).map(move |new| Pair::new(old, new)));
        let score = |next: Pair<usize>| {
            let cost = if in_run && next == at { 0 } else { RUN_COST };
            SCALE * i32::from(weights[next.new]) - cost + best(ids, weights, next.map(|at| at + 1), true)
        };
        places.filter(|next| ids.old[next.old] == ids.new[next.new]).map(score).max().unwrap_or(0).max(0)
    }

    #[test]
    fn the_table_finds_the_best_score() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let ids: Pair<Vec<u32>> = Pair::from_fn(|_| (0..rng.usize(1..8)).map(|_| rng.u32(..4)).collect());
            let weights: Vec<u8> = ids.new.iter().map(|&id| [1, 1, 2, 9][id as usize]).collect();
            let score = |found: &Match| {
                assert_eq!(ids.old[found.start.old..found.end().old], ids.new[found.start.new..found.end().new]);
                weights[found.start.new..found.end().new].iter().map(|&weight| SCALE * i32::from(weight)).sum::<i32>()
                    - RUN_COST
            };
            let found: i32 = table(ids.slices(), &weights).iter().map(score).sum();
            assert_eq!(found, best(ids.slices(), &weights, Pair::default(), false), "{ids:?}");
        }
    }
}
