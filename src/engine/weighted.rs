//! The alignment of a small gap that leaves least to read: O(nm).
//!
//! A run of changes costs the same whatever its length, so a path is a chain of equal pairs, and
//! each step needs only the best path that ends in the row above, the column before, or anywhere
//! above and before.

use super::cost::RUN;
use super::{Sequence, Sides};
use crate::pair::Pair;

/// Which end of the two token lists the alignment is tied to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchors {
    BothEnds,
    /// The alignment stops where it stops paying, and is empty unless it saves more than this.
    StartOnly {
        min_saving: usize,
    },
}

/// An open-ended alignment is charged this fraction of all the text that it spans.
const SPAN_DIVISOR: i64 = 4;

/// A score and the number of the step that reached it, packed so that one comparison orders both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path(i64);

impl Path {
    const START: Path = Path(0);
    const NONE: Path = Path(i64::MIN / 2);
    /// Room for the step number; it bounds the cells of one call.
    const STEP_BITS: u32 = 24;

    fn plus(self, score: i64) -> Path {
        Path(self.0 + (score << Path::STEP_BITS))
    }

    fn score(self) -> i64 {
        self.0 >> Path::STEP_BITS
    }

    fn step(self) -> usize {
        (self.0 & ((1 << Path::STEP_BITS) - 1)) as usize
    }
}

struct Step {
    at: Pair<u32>,
    previous: u32,
}

/// The best paths from which a pair of tokens can be reached.
#[derive(Clone, Copy)]
struct Approaches {
    diagonal: Path,
    /// With tokens skipped on one side, and on both.
    straight: Path,
    any: Path,
}

impl Approaches {
    fn best(self, run_cost: i64) -> Path {
        self.diagonal.max(self.straight.plus(-run_cost)).max(self.any.plus(-2 * run_cost))
    }
}

/// Aligns two lists of token positions, and returns the pairs of positions to match, in list order.
pub(super) fn align(sides: &Sides, tokens: Pair<&[usize]>, anchors: Anchors) -> Vec<Pair<usize>> {
    debug_assert!(tokens.map(<[usize]>::len).product() < 1 << Path::STEP_BITS);
    let run_cost = RUN as i64;
    let new_ids: Vec<u32> = tokens.new.iter().map(|&token| sides.new.ids[token]).collect();
    let mut steps = vec![Step { at: Pair::default(), previous: 0 }];
    let mut paths = vec![Path::START];
    // Entry j is for paths whose last step is at new index j - 1.
    let mut row_above = vec![Path::NONE; new_ids.len() + 1];
    row_above[0] = Path::START;
    let mut columns = row_above.clone();
    let mut row_start = steps.len();

    for (old_index, &old) in tokens.old.iter().enumerate() {
        let id = sides.old.ids[old];
        let first_of_row = steps.len();
        if let Some(last) = new_ids.iter().rposition(|&new_id| new_id == id) {
            let (mut in_row, mut any) = (Path::NONE, Path::NONE);
            for (new_index, &new_id) in new_ids[..=last].iter().enumerate() {
                in_row = in_row.max(row_above[new_index]);
                any = any.max(columns[new_index]);
                if new_id == id {
                    let straight = in_row.max(columns[new_index]);
                    let from = Approaches { diagonal: row_above[new_index], straight, any }.best(run_cost);
                    let score = from.score() + saving(sides, Pair::new(old, tokens.new[new_index]));
                    paths.push(Path(steps.len() as i64).plus(score));
                    steps
                        .push(Step { at: Pair::new(old_index as u32, new_index as u32), previous: from.step() as u32 });
                }
            }
        }
        row_above[0] = Path::NONE;
        steps[row_start..first_of_row].iter().for_each(|step| row_above[step.at.new as usize + 1] = Path::NONE);
        for (step, &path) in steps[first_of_row..].iter().zip(&paths[first_of_row..]) {
            let column = step.at.new as usize + 1;
            row_above[column] = path;
            columns[column] = columns[column].max(path);
        }
        row_start = first_of_row;
    }

    let best_of = |paths: &[Path]| paths.iter().copied().max().unwrap_or(Path::NONE);
    let mut step = match anchors {
        Anchors::BothEnds => {
            let straight = best_of(&row_above).max(columns[new_ids.len()]);
            Approaches { diagonal: row_above[new_ids.len()], straight, any: best_of(&columns) }.best(run_cost).step()
        }
        Anchors::StartOnly { min_saving } => {
            let spanned = Pair::from_fn(|side| running_weights(&sides[side], tokens[side]));
            let net = |(step, path): (&Step, &Path)| {
                path.plus(-(spanned.old[step.at.old as usize] + spanned.new[step.at.new as usize]) / SPAN_DIVISOR)
            };
            let best = steps.iter().zip(&paths).skip(1).map(net).max();
            best.filter(|best| best.score() > min_saving as i64).map_or(0, Path::step)
        }
    };
    let mut pairs = Vec::new();
    while step > 0 {
        pairs.push(Pair::from_fn(|side| tokens[side][steps[step].at[side] as usize]));
        step = steps[step].previous as usize;
    }
    pairs.reverse();
    pairs
}

fn saving(sides: &Sides, at: Pair<usize>) -> i64 {
    // An unchanged line is worth keeping however short it is.
    let is_line = sides.old.is_whole_lines(&(at.old..at.old + 1)) && sides.new.is_whole_lines(&(at.new..at.new + 1));
    2 * (i64::from(sides.old.weights[at.old]) + if is_line { RUN as i64 } else { 0 })
}

fn running_weights(sequence: &Sequence, tokens: &[usize]) -> Vec<i64> {
    let add = |total: &mut i64, &token: &usize| {
        *total += i64::from(sequence.weights[token]);
        Some(*total)
    };
    tokens.iter().scan(0, add).collect()
}
