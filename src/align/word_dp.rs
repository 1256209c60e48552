//! The insert/delete DP on the words of two tiles, which keeps the most weight in the fewest runs.

use std::hint::select_unpredictable;

use smallvec::{SmallVec, smallvec};

use super::score::{RUN_COST, SCALE};
use crate::engine::{Match, subsequence};
use crate::pair::Pair;
use crate::slices::common_ends;

/// Beyond this the table is too large to keep, and the engine's DP without weights takes over.
const MAX_CELLS: usize = 1 << 18;
const NEVER: i32 = i32::MIN / 4;
/// Up to this many words of a tile stay on the stack.
const USUAL_WORDS: usize = 32;

/// The words to keep. `weights` are those of the new words.
pub(super) fn heaviest(ids: Pair<&[u32]>, weights: &[u8]) -> Vec<Match> {
    let (prefix, suffix) = common_ends(ids.old, ids.new);
    let (head, middle) = (Match::new(0, 0, prefix), ids.map(|ids| &ids[prefix..ids.len() - suffix]));
    let mut kept = Vec::new();
    head.append_to(&mut kept);
    let mut inner: SmallVec<[Match; USUAL_WORDS / 4]> = SmallVec::new();
    match middle.map(<[u32]>::len).product() {
        0 => {}
        1..=MAX_CELLS => table(middle, &weights[prefix..], |found| inner.push(found)),
        _ => inner.extend(subsequence::windowed(middle).into_iter().rev()),
    }
    inner.iter().rev().for_each(|found| found.shifted(head.end()).append_to(&mut kept));
    Match::new(ids.old.len() - suffix, ids.new.len() - suffix, suffix).append_to(&mut kept);
    kept
}

/// A word that the other side may have too. The rest need no row or column.
#[derive(Clone, Copy, Default)]
struct Word {
    id: u32,
    at: u32,
    /// What keeping it gives.
    gain: i32,
    /// What going on with the run of the word before gives: 0, unless others lie between them.
    run: i32,
}

fn common_words(ids: &[u32], others: &[u32], weight: impl Fn(usize) -> u8) -> SmallVec<[Word; USUAL_WORDS]> {
    const SLOTS: usize = 512;
    let mut is_held = [false; SLOTS];
    others.iter().for_each(|&id| is_held[id as usize % SLOTS] = true);
    let (mut words, mut count, mut run) = (smallvec![Word::default(); ids.len()], 0, 0);
    let slots: &mut [Word] = &mut words;
    for (at, &id) in ids.iter().enumerate() {
        let is_common = is_held[id as usize % SLOTS];
        slots[count] = Word { id, at: at as u32, gain: SCALE * i32::from(weight(at)), run };
        (count, run) = (count + usize::from(is_common), select_unpredictable(is_common, 0, NEVER));
    }
    SmallVec::truncate(&mut words, count);
    words
}

/// Hands over the runs to keep, from the last.
fn table(ids: Pair<&[u32]>, weights: &[u8], mut keep: impl FnMut(Match)) {
    let (rows, columns) = (common_words(ids.old, ids.new, |_| 0), common_words(ids.new, ids.old, |at| weights[at]));
    let (rows, columns, width) = (&rows[..], &columns[..], columns.len() + 1);
    // For each two prefixes: the best score, and the best in which their last words are kept.
    let mut cells: SmallVec<[_; 4 * USUAL_WORDS]> = smallvec![(0, NEVER); width * (rows.len() + 1)];
    let cells = &mut cells[..];
    for (row, old) in rows.iter().enumerate() {
        let (above, current) = cells[row * width..][..2 * width].split_at_mut(width);
        let mut best = 0;
        for ((new, above), cell) in columns.iter().zip(above.windows(2)).zip(&mut current[1..]) {
            let (before, in_run) = above[0];
            let earlier = (in_run + (old.run | new.run)).max(before - RUN_COST);
            let kept = select_unpredictable(old.id == new.id, new.gain + earlier, NEVER);
            best = best.max(kept.max(above[1].0));
            *cell = (best, kept);
        }
    }
    let cell = |old: usize, new: usize| cells[old * width + new];
    let (mut old, mut new) = (rows.len(), columns.len());
    while cell(old, new).0 > 0 {
        if cell(old - 1, new).0 == cell(old, new).0 {
            old -= 1;
        } else if cell(old, new - 1).0 == cell(old, new).0 {
            new -= 1;
        } else {
            let goes_on = |&len: &usize| {
                let (best, in_run) = cell(old - len, new - len);
                in_run + (rows[old - len].run | columns[new - len].run) >= best - RUN_COST
            };
            let len = 1 + (1..).take_while(goes_on).count();
            (old, new) = (old - len, new - len);
            keep(Match::new(rows[old].at as usize, columns[new].at as usize, len));
        }
    }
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
            let mut found = 0;
            table(ids.slices(), &weights, |kept| found += score(&kept));
            assert_eq!(found, best(ids.slices(), &weights, Pair::default(), false), "{ids:?}");
        }
    }
}
