//! Stage 7: finds large inserted text that also stands in the old text.
//!
//! An inserted unit that the old text has just once points to a source. The text around each source
//! and the insertions then make a board of their own, on which they pair as any units do.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::board::Board;
use super::keys::{self, Keys};
use super::score::{self, Extent};
use super::units::{self, Role, Unit};
use super::{Passage, Task, chain, closers, fill, judge, mark, pairing};
use crate::engine::Kind;
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::Structure;

/// The edited units that may lie between two equal ones of a copy, or beyond the last.
const REACH: usize = 12;
/// A copy keeps at least this many parts in three of the text that it spans; less is a likeness.
const MIN_THIRDS_KEPT: usize = 2;

pub(super) fn find(board: &Board) -> Vec<Passage> {
    let task = board.task;
    let min_worth = score::min_worth(Extent::Copy, false, task.options);
    let inserted = insertions(board, min_worth);
    if inserted.len() == 1 || !task.options.find_moves || board.coarse {
        return Vec::new();
    }
    let mut copies = copy_board(task, inserted);
    closers::follow_openers(&mut copies);
    let mut chains = chain::join(&copies, chain::of_links(&copies));
    chains.iter_mut().for_each(|chain| fill::fill_between(&mut copies, &chain.units, &mut chain.links));
    chains.retain(|chain| {
        let keeps_enough = 3 * chain.shared >= MIN_THIRDS_KEPT * copies.weights(&chain.units).larger();
        keeps_enough && judge::worth(&copies, chain) >= min_worth && judge::may_be_block(&copies, chain)
    });
    chains.iter().map(|chain| mark::block(&copies, Kind::Copy { source: Side::Old, shift: 0 }, chain)).collect()
}

fn edge() -> Unit {
    Unit::new(Role::Edge, 0, 0..0)
}

/// The runs of unpaired new units that could hold a copy, with edges around them.
fn insertions(board: &Board, min_worth: usize) -> Vec<Unit> {
    let (mut inserted, mut at) = (vec![edge()], 0);
    while at < board.units.new.len() {
        let is_inserted = |&at: &usize| board.is_free(Side::New, at) && board.units.new[at].is_open();
        let run = &board.units.new[at..][..(at..).take_while(is_inserted).count()];
        if run.iter().map(|unit| unit.weight as usize).sum::<usize>() >= min_worth {
            inserted.extend(run.iter().map(|unit| Unit { has_twin: false, ..unit.clone() }).chain([edge()]));
        }
        at += run.len() + 1;
    }
    inserted
}

fn hashes(task: Task, side: Side, units: &[Unit]) -> Vec<u64> {
    let mut scratch = Vec::new();
    let hash = |unit: &Unit| match unit.is_open() {
        true => unit.hash(task, side, &mut scratch),
        false => keys::barrier(side),
    };
    units.iter().map(hash).collect()
}

/// The inserted units that say enough to point to a source.
fn telling(inserted: &[Unit]) -> impl Iterator<Item = usize> {
    (0..inserted.len()).filter(|&at| inserted[at].weight as usize >= 2 * score::MIN_VOTE)
}

/// A file and some of its old lines, which cut no sentence.
type Page = (usize, Range<usize>);

fn pages(file: usize, text: &Structure) -> impl Iterator<Item = Page> {
    /// Enough to hold the reach of a seed.
    const LINES: usize = 4 * REACH;
    let (end, mut start) = (text.lines().count() + 1, 1);
    std::iter::from_fn(move || {
        let next = (start + LINES..end).find(|&line| !units::wraps_sentence(text, line)).unwrap_or(end);
        (start < end).then(|| (file, std::mem::replace(&mut start, next)..next))
    })
}

/// The old units of the pages that have a `wanted` hash, and of the pages beside those.
fn possible_sources(task: Task, wanted: &HashSet<u64>) -> Vec<Unit> {
    let pages: Vec<Page> = task.files.iter().enumerate().flat_map(|(file, texts)| pages(file, &texts.old)).collect();
    let cut = |(file, lines): &Page, units: &mut Vec<Unit>| {
        units::cut(&task.files[*file].old, *file, lines.clone(), task.options, units)
    };
    let search = |pages: &[Page]| -> Vec<bool> {
        let (mut units, mut scratch) = (Vec::new(), Vec::new());
        let has_wanted = |page: &Page| {
            cut(page, &mut units);
            units.drain(..).any(|unit| wanted.contains(&unit.hash(task, Side::Old, &mut scratch)))
        };
        pages.iter().map(has_wanted).collect()
    };
    let (first, second) = pages.split_at(pages.len() / 2);
    let hits = <[_; 2]>::from(parallel::join(task.size(), || search(first), || search(second))).concat();
    let is_kept = |at: usize| hits.iter().take(at + 2).skip(at.saturating_sub(1)).any(|&hit| hit);
    let mut units = vec![edge()];
    for at in (0..pages.len()).filter(|&at| is_kept(at)) {
        cut(&pages[at], &mut units);
        let goes_on = pages.get(at + 1).is_some_and(|next| next.0 == pages[at].0) && is_kept(at + 1);
        units.extend((!goes_on).then(edge));
    }
    units
}

/// For each inserted unit that says enough, the one old unit that is equal to it.
fn seeds(inserted: &[Unit], hashes: Pair<&[u64]>) -> Vec<Pair<usize>> {
    let mut sources: HashMap<u64, (usize, usize)> = telling(inserted).map(|at| (hashes.new[at], (0, 0))).collect();
    for (at, hash) in hashes.old.iter().enumerate() {
        if let Some((source, count)) = sources.get_mut(hash) {
            (*source, *count) = (at, *count + 1);
        }
    }
    telling(inserted)
        .filter_map(|new| {
            Some(sources[&hashes.new[new]]).filter(|source| source.1 == 1).map(|source| Pair::new(source.0, new))
        })
        .collect()
}

/// The insertions and their sources, paired outward from the seeds.
fn copy_board(task: Task, inserted: Vec<Unit>) -> Board {
    let inserted_hashes = hashes(task, Side::New, &inserted);
    let old = possible_sources(task, &telling(&inserted).map(|at| inserted_hashes[at]).collect());
    let all_hashes = Pair::new(hashes(task, Side::Old, &old), inserted_hashes);
    let all = Pair::new(old, inserted);
    let seeds = seeds(&all.new, all_hashes.slices());
    let has_no_edge = |side: Side, units: Range<usize>| all[side][units].iter().all(Unit::is_open);
    let follows = |a: &Pair<usize>, b: &Pair<usize>| {
        Side::BOTH
            .into_iter()
            .all(|side| (a[side] + 1..=a[side] + REACH).contains(&b[side]) && has_no_edge(side, a[side]..b[side]))
    };
    // Each group of seeds gets its own copy of its source, as two copies may share one.
    let (mut sources, mut source_hashes, mut votes) = (vec![edge()], vec![keys::barrier(Side::Old)], Vec::new());
    for group in seeds.chunk_by(follows) {
        let (first, last) = (group[0].old, group[group.len() - 1].old);
        let start = first - (1..=REACH).take_while(|by| all.old[first - by].is_open()).count();
        let end = last + 1 + (1..=REACH).take_while(|by| all.old[last + by].is_open()).count();
        votes.extend(group.iter().map(|seed| Pair::new(sources.len() + seed.old - start, seed.new)));
        sources.extend(all.old[start..end].iter().cloned().chain([edge()]));
        source_hashes.extend(all_hashes.old[start..end].iter().copied().chain([keys::barrier(Side::Old)]));
    }
    let mut units = Pair::new(sources, if votes.is_empty() { vec![edge()] } else { all.new });
    let keys = Keys::of_hashes(Pair::new(&source_hashes, &all_hashes.new));
    Side::BOTH
        .into_iter()
        .for_each(|side| units[side].iter_mut().zip(&keys.ids[side]).for_each(|(unit, &key)| unit.key = key));
    let mut board = Board::new(task, units, Vec::new());
    pairing::spread(&mut board, votes, []);
    board
}
