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

/// Ascending runs of words. Most pairs of lines have one, which needs no allocation.
pub(super) type KeptWords = SmallVec<[Match; 1]>;

/// The words to keep. `weights` are those of the new words.
pub(super) fn heaviest(ids: Pair<&[u32]>, weights: &[u8]) -> KeptWords {
    let (prefix, suffix) = common_ends(ids.old, ids.new);
    let head = Match::new(0, 0, prefix);
    let middle = ids.map(|ids| &ids[prefix..ids.len() - suffix]);
    let mut from_the_last: SmallVec<[Match; USUAL_WORDS / 4]> = SmallVec::new();
    match middle.map(<[u32]>::len).product() {
        0 => {}
        1..=MAX_CELLS => table(middle, &weights[prefix..], |found| from_the_last.push(found)),
        _ => from_the_last.extend(subsequence::windowed(middle).into_iter().rev()),
    }
    let tail = Match::new(ids.old.len() - suffix, ids.new.len() - suffix, suffix);
    let mut kept = KeptWords::with_capacity(from_the_last.len() + prefix.min(1) + suffix.min(1));
    let inner = from_the_last.iter().rev().map(|found| found.shifted(head.end()));
    kept.extend([head].into_iter().chain(inner).chain([tail]).filter(|found| found.len > 0));
    kept
}

/// A word that the other side may have too. The rest need no row or column.
#[derive(Clone, Copy, Default)]
struct Word {
    id: u32,
    at: u32,
    /// What keeping it gives.
    gain: i32,
    /// What going on with the run of the word before gives: 0, or `NEVER` if other words lie between them.
    run_barrier: i32,
}

fn possible_matches(ids: &[u32], others: &[u32], weight: impl Fn(usize) -> u8) -> SmallVec<[Word; USUAL_WORDS]> {
    const SLOTS: usize = 512;
    let mut is_held = [false; SLOTS];
    for &id in others {
        is_held[id as usize % SLOTS] = true;
    }
    let mut words: SmallVec<[Word; USUAL_WORDS]> = smallvec![Word::default(); ids.len()];
    let slots = &mut words[..];
    let mut count = 0;
    let mut run_barrier = 0;
    for (at, &id) in ids.iter().enumerate() {
        // A branch would be guessed wrong. So each word is written, and the next overwrites it unless it counts.
        let is_possible = is_held[id as usize % SLOTS];
        slots[count] = Word { id, at: at as u32, gain: SCALE * i32::from(weight(at)), run_barrier };
        count += usize::from(is_possible);
        run_barrier = select_unpredictable(is_possible, 0, NEVER);
    }
    words.truncate(count);
    words
}

/// The scores of the words up to one row and one column.
#[derive(Clone, Copy)]
struct Cell {
    best: i32,
    /// The best in which the last words of both are kept.
    in_run: i32,
}

impl Cell {
    /// The score if the run goes on with the next words, `old` and `new`.
    fn continuing_run(self, old: &Word, new: &Word) -> i32 {
        self.in_run + old.run_barrier.min(new.run_barrier)
    }

    fn starting_run(self) -> i32 {
        self.best - RUN_COST
    }
}

/// Hands over the runs to keep, from the last.
fn table(ids: Pair<&[u32]>, weights: &[u8], mut keep: impl FnMut(Match)) {
    let rows = &possible_matches(ids.old, ids.new, |_| 0)[..];
    let columns = &possible_matches(ids.new, ids.old, |at| weights[at])[..];
    let width = columns.len() + 1;
    let mut cells: SmallVec<[Cell; 4 * USUAL_WORDS]> =
        smallvec![Cell { best: 0, in_run: NEVER }; width * (rows.len() + 1)];
    let cells = &mut cells[..];
    for (row, old) in rows.iter().enumerate() {
        let (above, current) = cells[row * width..][..2 * width].split_at_mut(width);
        let mut best = 0;
        for ((new, above), cell) in columns.iter().zip(above.windows(2)).zip(&mut current[1..]) {
            let earlier = above[0].continuing_run(old, new).max(above[0].starting_run());
            let in_run = select_unpredictable(old.id == new.id, new.gain + earlier, NEVER);
            best = best.max(in_run.max(above[1].best));
            *cell = Cell { best, in_run };
        }
    }

    let cell = |old: usize, new: usize| cells[old * width + new];
    let mut old = rows.len();
    let mut new = columns.len();
    while cell(old, new).best > 0 {
        if cell(old - 1, new).best == cell(old, new).best {
            old -= 1;
        } else if cell(old, new - 1).best == cell(old, new).best {
            new -= 1;
        } else {
            let started_earlier = |&len: &usize| {
                let before = cell(old - len, new - len);
                before.continuing_run(&rows[old - len], &columns[new - len]) >= before.starting_run()
            };
            let len = 1 + (1..).take_while(started_earlier).count();
            old -= len;
            new -= len;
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
