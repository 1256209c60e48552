//! Of things that are paired, which stay in place: the heaviest that are in order on both sides.

use crate::engine::{Match, Span, sparse};
use crate::pair::{Pair, Side};

/// Which of some things in new order stay, given where each starts on the old side. Weight 0 never stays.
pub(crate) fn heaviest_in_order(old_starts: &[usize], weight: impl Fn(usize) -> usize) -> Vec<bool> {
    let weights: Vec<usize> = (0..old_starts.len()).map(weight).collect();
    if old_starts.is_sorted() {
        return weights.iter().map(|&weight| weight > 0).collect();
    }
    let new_order: Vec<u32> = (0..old_starts.len() as u32).collect();
    let mut old_order = new_order.clone();
    old_order.sort_by_key(|&index| old_starts[index as usize]);
    let mut is_staying = vec![false; old_starts.len()];
    for kept in sparse::heaviest(Pair::new(&old_order, &new_order), &weights) {
        is_staying[kept.range(Side::New)].fill(true);
    }
    is_staying
}

/// Which of some `runs`, in new order, stay. A run that leaves its own one among the `areas` never does.
pub(super) fn staying_runs(areas: &[Span], runs: &[Match]) -> Vec<bool> {
    let old_starts: Vec<usize> = runs.iter().map(|run| run.start.old).collect();
    heaviest_in_order(&old_starts, |index| {
        let run = runs[index];
        let is_at_home = areas.get(area_of(areas, run)).is_some_and(|area| area.old.contains(&run.start.old));
        if is_at_home { run.len } else { 0 }
    })
}

/// Sorts some `runs`, in new order, into those that stay in each of the `areas`, and those that are displaced.
pub(super) fn stays_and_displaced(areas: &[Span], runs: Vec<Match>) -> (Vec<Vec<Match>>, Vec<Match>) {
    let is_staying = staying_runs(areas, &runs);
    let mut stays = vec![Vec::new(); areas.len()];
    let mut displaced = Vec::with_capacity(is_staying.iter().filter(|&&stays| !stays).count());
    for (run, is_staying) in runs.into_iter().zip(is_staying) {
        if is_staying {
            stays[area_of(areas, run)].push(run);
        } else {
            displaced.push(run);
        }
    }
    (stays, displaced)
}

fn area_of(areas: &[Span], run: Match) -> usize {
    areas.partition_point(|area| area.new.end < run.start.new)
}
