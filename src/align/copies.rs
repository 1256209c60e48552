//! Stage 7: finds large inserted text that also stands in the old text.
//!
//! An inserted tile that the old text has just once points to a source. The text around each source
//! and the insertions then make a board of their own, on which they pair as any tiles do.

use super::board::{Board, Link};
use super::chain::Chain;
use super::keys::Keys;
use super::score::{self, Extent};
use super::sources::{Sources, edge};
use super::tiles::{Tile, hashes};
use super::{Alignment, Task, chain, closers, fill, judge, mark, pairing};
use crate::engine::{End, Kind};
use crate::pair::{Pair, Side};

/// Whether so much of the new text is open that some of it will prove to be a large insertion.
pub(super) fn are_likely(board: &Board) -> bool {
    /// A word that is changed in every tenth paragraph leaves less open than one word in so many bytes.
    const BYTES_PER_OPEN_WORD: usize = 150;
    board.task.options.find_moves && board.words.new.ids.len() * BYTES_PER_OPEN_WORD > board.task.size
}

pub(super) fn find(board: &Board, sources: &Sources) -> Alignment {
    let task = board.task;
    let min_worth = score::min_worth(Extent::Copy, false, task.options);
    let inserted = insertions(board, min_worth);
    if inserted.len() == 1 || !task.options.find_moves || board.coarse {
        return Alignment::default();
    }
    let mut copies = copy_board(task, &inserted, sources);
    let all = copies.all_tiles();
    closers::follow_openers(&mut copies, &all);
    let mut chains = chain::join(&copies, chain::of_links(&copies));
    for chain in &mut chains {
        fill::fill_between(&mut copies, &chain.tiles, &mut chain.links);
    }
    // Where nothing was lost, no word is shown as deleted, not even from a copy.
    let only_gains: Vec<bool> =
        board.areas().into_iter().map(|area| !board.tiles.old[area.old].iter().any(Tile::is_open)).collect();
    let as_allowed = |chain: Chain| match only_gains[copies.areas_of(&chain.tiles).new] {
        true => lossless_parts(&copies, &chain),
        false => vec![chain],
    };
    let mut chains: Vec<Chain> = chains.into_iter().flat_map(as_allowed).collect();
    chains.retain(|chain| {
        let (percent, min_worth) = match copies.text(Side::New, chain.tiles.new.start).is_prose() {
            true => (score::MIN_PERCENT_OF_PROSE_COPY, min_worth),
            false => (score::MIN_PERCENT_OF_CODE_COPY, score::CODE_COPY_FACTOR * min_worth),
        };
        let keeps_enough = 100 * chain.shared >= percent * copies.weights(&chain.tiles).larger();
        keeps_enough && judge::worth(&copies, chain) >= min_worth && judge::may_be_block(&copies, chain)
    });
    let mut found = Alignment::default();
    for chain in &chains {
        mark::add_block(&copies, Kind::Copy { source: Side::Old, shift: 0 }, chain, &mut found);
    }
    found
}

/// The parts of a chain that keep all their old words.
fn lossless_parts(board: &Board, chain: &Chain) -> Vec<Chain> {
    let mut parts: Vec<Chain> = Vec::new();
    for &link in &chain.links {
        let Link { tiles, kept, .. } = &board.links[link];
        if kept.iter().map(|found| found.len).sum::<usize>() < board.words_in(tiles).old.len() {
            continue;
        }
        match parts.last_mut() {
            Some(part) if part.tiles.old.end == tiles.old.start => part.append(Chain::of(board, link)),
            _ => parts.push(Chain::of(board, link)),
        }
    }
    parts
}

/// The runs of unpaired new tiles that could hold a copy, with edges around them.
fn insertions(board: &Board, min_worth: usize) -> Vec<Tile> {
    let (mut inserted, mut at) = (vec![edge()], 0);
    while at < board.tiles.new.len() {
        let is_inserted = |&at: &usize| board.is_free(Side::New, at) && board.tiles.new[at].is_open();
        let run = &board.tiles.new[at..][..(at..).take_while(is_inserted).count()];
        if run.iter().map(|tile| tile.weight as usize).sum::<usize>() >= min_worth {
            inserted.extend(run.iter().map(|tile| Tile { has_twin: false, ..tile.clone() }).chain([edge()]));
        }
        at += run.len() + 1;
    }
    inserted
}

/// The insertions and their sources, paired outward from the seeds.
fn copy_board<'a>(task: Task<'a>, inserted: &[Tile], sources: &Sources) -> Board<'a> {
    let inserted_hashes = hashes(task, Side::New, inserted);
    let telling: Vec<usize> =
        (0..inserted.len()).filter(|&at| inserted[at].weight as usize >= score::MIN_COPY_SEED).collect();
    let (old, found) = sources.find(task, &telling.iter().map(|&at| inserted_hashes[at]).collect::<Vec<_>>());
    let seeds: Vec<Pair<usize>> =
        found.iter().zip(telling).filter_map(|(&old, new)| Some(Pair::new(old?, new))).collect();
    let all = Pair::new(&old[..], inserted);
    let follows = |a: &Pair<usize>, b: &Pair<usize>| {
        let is_near = |side: Side| (a[side] + 1..=a[side] + score::COPY_REACH).contains(&b[side]);
        Side::BOTH.into_iter().all(|side| is_near(side) && all[side][a[side]..b[side]].iter().all(Tile::is_open))
    };
    let reach = |side: Side, first: usize, last: usize| {
        let open = |end: End, edge: usize| {
            (0..score::COPY_REACH).take_while(|&steps| all[side][end.token(edge, steps)].is_open()).count()
        };
        first - open(End::First, first)..last + 1 + open(End::Last, last + 1)
    };
    let (mut tiles, mut votes) = (Pair::from_fn(|_| vec![edge()]), Vec::new());
    // Each group of seeds gets its own copy of its source, as two copies may share one. Insertions stand once.
    let mut taken = 0;
    for group in seeds.chunk_by(follows) {
        let around = Pair::from_fn(|side| reach(side, group[0][side], group[group.len() - 1][side]));
        if around.new.start > taken && taken > 0 {
            tiles.new.push(edge());
        }
        tiles.new.extend_from_slice(&inserted[around.new.start.max(taken)..around.new.end]);
        taken = around.new.end;
        tiles.old.extend_from_slice(&old[around.old.clone()]);
        votes
            .extend(group.iter().map(|seed| Pair::from_fn(|side| tiles[side].len() - (around[side].end - seed[side]))));
        tiles.old.push(edge());
    }
    tiles.new.push(edge());
    let keys = Keys::of_hashes(Pair::from_fn(|side| hashes(task, side, &tiles[side])).slices());
    for side in Side::BOTH {
        tiles[side].iter_mut().zip(&keys.ids[side]).for_each(|(tile, &key)| tile.key = key);
    }
    let mut board = Board::new(task, tiles, Vec::new());
    let candidates = pairing::candidates(&board, &votes, []);
    pairing::spread(&mut board, candidates);
    board
}
