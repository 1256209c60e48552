//! Finds large inserted text that also stands in the old text.
//!
//! An inserted tile that the old text has just once is a seed, and points to a source. The text around each source
//! and the insertions then make a board of their own, on which they pair as any tiles do.

use std::ops::Range;

use super::board::{Board, Link};
use super::chain::Chain;
use super::keys::Keys;
use super::score::{self, MoveKind};
use super::sources::{FoundSources, Sources};
use super::tiles::{Tile, hashes};
use super::{Alignment, Task, chain, closers, fill, judge, pairing, to_bytes};
use crate::engine::{End, Kind};
use crate::pair::{Pair, Side};

/// Whether so much of the new text is unsettled that some of it will prove to be a large insertion.
pub(super) fn are_likely(board: &Board) -> bool {
    /// A word that is changed in every tenth paragraph unsettles less than one word in so many bytes.
    const BYTES_PER_UNSETTLED_WORD: usize = 150;
    board.task.options.find_moves && board.words.new.ids.len() * BYTES_PER_UNSETTLED_WORD > board.task.size
}

pub(super) fn find(board: &Board, sources: &Sources) -> Alignment {
    let mut found = Alignment::default();
    if !board.task.options.find_moves || board.coarse {
        return found;
    }
    let inserted = insertions(board);
    if !inserted.iter().any(Tile::is_unsettled) {
        return found;
    }
    let mut copy_board = paired_with_sources(board.task, &inserted, sources);
    let all_tiles = copy_board.all_tiles();
    closers::follow_openers(&mut copy_board, &all_tiles);
    let mut chains = chain::join(&copy_board, chain::of_links(&copy_board));
    for chain in &mut chains {
        fill::fill_between(&mut copy_board, &chain.tiles, &mut chain.links);
    }

    // Where nothing was lost, no word is shown as deleted, not even from a copy.
    let only_gains: Vec<bool> =
        board.areas().into_iter().map(|area| !board.tiles.old[area.old].iter().any(Tile::is_unsettled)).collect();
    for chain in chains {
        let must_be_lossless = only_gains[copy_board.areas_of(&chain.tiles).new];
        let parts = if must_be_lossless { lossless_parts(&copy_board, &chain) } else { vec![chain] };
        for part in parts.iter().filter(|part| is_copy(&copy_board, part)) {
            to_bytes::add_block(&copy_board, Kind::Copy { source: Side::Old, shift: 0 }, part, &mut found);
        }
    }
    found
}

fn is_copy(board: &Board, chain: &Chain) -> bool {
    let min_worth = score::min_worth(MoveKind::Copy, false, board.task.options);
    let (min_percent, min_worth) = if board.is_in_prose_file(Side::New, chain.tiles.new.start) {
        (score::MIN_PERCENT_OF_PROSE_COPY, min_worth)
    } else {
        (score::MIN_PERCENT_OF_CODE_COPY, score::CODE_COPY_FACTOR * min_worth)
    };
    let keeps_enough = 100 * chain.shared >= min_percent * board.weights(&chain.tiles).larger();
    keeps_enough && judge::worth(board, chain) >= min_worth && judge::may_be_block(board, chain)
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
fn insertions(board: &Board) -> Vec<Tile> {
    let min_worth = score::min_worth(MoveKind::Copy, false, board.task.options);
    let is_inserted = |&at: &usize| board.is_free(Side::New, at) && board.tiles.new[at].is_unsettled();
    let mut inserted = vec![Tile::edge(0)];
    let mut at = 0;
    while at < board.tiles.new.len() {
        let run = &board.tiles.new[at..][..(at..).take_while(is_inserted).count()];
        if run.iter().map(|tile| tile.weight as usize).sum::<usize>() >= min_worth {
            inserted.extend(run.iter().map(|tile| Tile { has_same_count: false, ..tile.clone() }));
            inserted.push(Tile::edge(0));
        }
        at += run.len() + 1;
    }
    inserted
}

/// A board of the insertions and their sources, paired outward from the seeds.
fn paired_with_sources<'a>(task: Task<'a>, inserted: &[Tile], sources: &Sources) -> Board<'a> {
    let inserted_hashes = hashes(task, Side::New, inserted);
    let telling: Vec<usize> =
        (0..inserted.len()).filter(|&at| inserted[at].weight as usize >= score::MIN_COPY_SEED).collect();
    let wanted: Vec<u64> = telling.iter().map(|&at| inserted_hashes[at]).collect();
    let FoundSources { tiles: old_tiles, sources } = sources.find(&wanted);
    let seeds: Vec<Pair<usize>> =
        sources.into_iter().zip(telling).filter_map(|(old, new)| Some(Pair::new(old?, new))).collect();

    let Windows { mut tiles, seeds } = Windows::around(&seeds, Pair::new(&old_tiles, inserted));
    let keys = Keys::of_hashes(Pair::from_fn(|side| hashes(task, side, &tiles[side])).slices());
    for side in Side::BOTH {
        for (tile, &key) in tiles[side].iter_mut().zip(&keys.ids[side]) {
            tile.key = key;
        }
    }
    let mut board = Board::new(task, tiles, Vec::new());
    let proposals = pairing::proposals(&board, &seeds, []);
    pairing::pair_surest_first(&mut board, proposals);
    board
}

/// The tiles within reach of some seeds, with edges between those that are no neighbours.
struct Windows {
    tiles: Pair<Vec<Tile>>,
    /// Where the seeds stand among them.
    seeds: Vec<Pair<usize>>,
}

impl Windows {
    /// Each group of seeds gets its source anew, as two copies may share one. An inserted tile stands only once.
    fn around(seeds: &[Pair<usize>], all: Pair<&[Tile]>) -> Self {
        let mut tiles = Pair::from_fn(|_| vec![Tile::edge(0)]);
        let mut placed_seeds = Vec::new();
        let mut inserted_until = 0;
        for group in seeds.chunk_by(|&one, &next| are_of_one_copy(one, next, all)) {
            let window = Pair::from_fn(|side| with_reach(all[side], group[0][side]..group[group.len() - 1][side] + 1));
            if inserted_until > 0 && inserted_until < window.new.start {
                tiles.new.push(Tile::edge(0));
            }
            tiles.new.extend_from_slice(&all.new[window.new.start.max(inserted_until)..window.new.end]);
            inserted_until = window.new.end;
            tiles.old.extend_from_slice(&all.old[window.old.clone()]);

            // On each side, the window is now the last of the tiles.
            let first = Pair::from_fn(|side| tiles[side].len() - window[side].len());
            for seed in group {
                placed_seeds.push(Pair::from_fn(|side| first[side] + (seed[side] - window[side].start)));
            }
            tiles.old.push(Tile::edge(0));
        }
        tiles.new.push(Tile::edge(0));
        Windows { tiles, seeds: placed_seeds }
    }
}

/// Whether the `next` seed follows closely on both sides, with no edge between.
fn are_of_one_copy(seed: Pair<usize>, next: Pair<usize>, tiles: Pair<&[Tile]>) -> bool {
    Side::BOTH.into_iter().all(|side| {
        let is_near = (seed[side] + 1..=seed[side] + score::COPY_REACH).contains(&next[side]);
        is_near && tiles[side][seed[side]..next[side]].iter().all(Tile::is_unsettled)
    })
}

/// Some `seeds` with the tiles around them that a copy may reach over.
fn with_reach(tiles: &[Tile], seeds: Range<usize>) -> Range<usize> {
    let reach = |end: End, edge: usize| {
        (0..score::COPY_REACH).take_while(|&steps| tiles[end.outside(edge, steps)].is_unsettled()).count()
    };
    seeds.start - reach(End::First, seeds.start)..seeds.end + reach(End::Last, seeds.end)
}
