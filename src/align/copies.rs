//! Stage 7: finds large inserted text that also stands in the old text.
//!
//! An inserted unit that the old text has just once points to a source. The text around each source
//! and the insertions then make a board of their own, on which they pair as any units do.

use super::board::Board;
use super::keys::Keys;
use super::score::{self, Extent};
use super::sources::{REACH, Sources, edge};
use super::units::{Unit, hashes};
use super::{Passage, Task, chain, closers, fill, judge, mark, pairing};
use crate::engine::{End, Kind};
use crate::pair::{Pair, Side};

/// A copy of prose keeps at least this many hundredths of the text that it spans; less is a likeness.
const MIN_PERCENT_OF_PROSE: usize = 67;
/// New code is often modelled on old, and is still read as new. So a copy of code is nearly exact, and this many times as large.
const MIN_PERCENT_OF_CODE: usize = 92;
const CODE_FACTOR: usize = 2;

/// Whether so much of the new text is open that some of it will prove to be a large insertion.
pub(super) fn are_likely(board: &Board) -> bool {
    /// A word that is changed in every tenth paragraph leaves less open than one word in so many bytes.
    const BYTES_PER_OPEN_WORD: usize = 150;
    board.task.options.find_moves && board.words.new.ids.len() * BYTES_PER_OPEN_WORD > board.task.size()
}

pub(super) fn find(board: &Board, sources: &Sources) -> Vec<Passage> {
    let task = board.task;
    let min_worth = score::min_worth(Extent::Copy, false, task.options);
    let inserted = insertions(board, min_worth);
    if inserted.len() == 1 || !task.options.find_moves || board.coarse {
        return Vec::new();
    }
    let mut copies = copy_board(task, &inserted, sources);
    closers::follow_openers(&mut copies);
    let mut chains = chain::join(&copies, chain::of_links(&copies));
    chains.iter_mut().for_each(|chain| fill::fill_between(&mut copies, &chain.units, &mut chain.links));
    chains.retain(|chain| {
        let (percent, min_worth) = match copies.text(Side::New, chain.units.new.start).is_prose() {
            true => (MIN_PERCENT_OF_PROSE, min_worth),
            false => (MIN_PERCENT_OF_CODE, CODE_FACTOR * min_worth),
        };
        let keeps_enough = 100 * chain.shared >= percent * copies.weights(&chain.units).larger();
        keeps_enough && judge::worth(&copies, chain) >= min_worth && judge::may_be_block(&copies, chain)
    });
    chains.iter().map(|chain| mark::block(&copies, Kind::Copy { source: Side::Old, shift: 0 }, chain)).collect()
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

/// The insertions and their sources, paired outward from the seeds.
fn copy_board<'a>(task: Task<'a>, inserted: &[Unit], sources: &Sources) -> Board<'a> {
    let inserted_hashes = hashes(task, Side::New, inserted);
    let telling: Vec<usize> =
        (0..inserted.len()).filter(|&at| inserted[at].weight as usize >= 2 * score::MIN_VOTE).collect();
    let (old, found) = sources.find(task, &telling.iter().map(|&at| inserted_hashes[at]).collect::<Vec<_>>());
    let seeds: Vec<Pair<usize>> =
        found.iter().zip(telling).filter_map(|(&old, new)| Some(Pair::new(old?, new))).collect();
    let all = Pair::new(&old[..], inserted);
    let follows = |a: &Pair<usize>, b: &Pair<usize>| {
        let is_near = |side: Side| (a[side] + 1..=a[side] + REACH).contains(&b[side]);
        Side::BOTH.into_iter().all(|side| is_near(side) && all[side][a[side]..b[side]].iter().all(Unit::is_open))
    };
    let reach = |side: Side, first: usize, last: usize| {
        let open =
            |end: End, edge: usize| (0..REACH).take_while(|&steps| all[side][end.token(edge, steps)].is_open()).count();
        first - open(End::First, first)..last + 1 + open(End::Last, last + 1)
    };
    let (mut units, mut votes) = (Pair::from_fn(|_| vec![edge()]), Vec::new());
    // Each group of seeds gets its own copy of its source, as two copies may share one. Insertions stand once.
    let mut taken = 0;
    for group in seeds.chunk_by(follows) {
        let around = Pair::from_fn(|side| reach(side, group[0][side], group[group.len() - 1][side]));
        if around.new.start > taken && taken > 0 {
            units.new.push(edge());
        }
        units.new.extend_from_slice(&inserted[around.new.start.max(taken)..around.new.end]);
        taken = around.new.end;
        units.old.extend_from_slice(&old[around.old.clone()]);
        votes
            .extend(group.iter().map(|seed| Pair::from_fn(|side| units[side].len() - (around[side].end - seed[side]))));
        units.old.push(edge());
    }
    units.new.push(edge());
    let keys = Keys::of_hashes(Pair::from_fn(|side| hashes(task, side, &units[side])).slices());
    for side in Side::BOTH {
        units[side].iter_mut().zip(&keys.ids[side]).for_each(|(unit, &key)| unit.key = key);
    }
    let mut board = Board::new(task, units, Vec::new());
    let candidates = pairing::candidates(&board, &votes, []);
    pairing::spread(&mut board, candidates);
    board
}
