//! Equal tiles pair before unlike ones.
//!
//! A telling line that each side has just once is linked at once. Between two settled neighbours, equal tiles are
//! spoken for however often they stand elsewhere: they may still join a move, but no unlike tile gets them.

use foldhash::HashMap;

use super::arrange::heaviest_in_order;
use super::board::Board;
use super::score::{self, Extent};
use super::tiles::Role;
use super::words;
use crate::engine::{End, Span, between, pair_equal, subsequence};
use crate::pair::{Pair, Side};

pub(super) fn claim(board: &mut Board) {
    board.near_twins = near_twins(board);
    link_unique_lines(board);
}

/// These lines would have been settled, but for being out of order.
fn link_unique_lines(board: &mut Board) {
    let min_worth =
        if board.is_all_reordered() { 0 } else { score::min_worth(Extent::Lines, false, board.task.options) };
    let unique = Pair::from_fn(|side| {
        let is_unique = |&at: &usize| {
            let tile = &board.tiles[side][at];
            let is_lone_line = tile.role == Role::Line && tile.has_twin && !tile.is_boilerplate;
            let text = || board.text(side, at);
            is_lone_line && !text().is_prose() && words::weighs(&text().text[tile.bytes()], min_worth)
        };
        (0..board.tiles[side].len()).filter(is_unique).collect::<Vec<_>>()
    });
    for at in pair_equal(board.keys(unique.slices()).slices(), 0..unique.old.len(), 0..unique.new.len()) {
        if let Some(link) = board.compare(Pair::from_fn(|side| unique[side][at[side]])) {
            board.add(link);
        }
    }
}

/// For some tiles of each side, the equal one that stands in order between the same two settled links.
fn near_twins(board: &Board) -> Pair<HashMap<u32, u32>> {
    let mut twins: Pair<HashMap<u32, u32>> = Pair::default();
    for gap in gaps(board) {
        let telling = Pair::from_fn(|side| {
            let is_telling = |&at: &usize| {
                let tile = &board.tiles[side][at];
                tile.is_open() && tile.is_shared && tile.weight as usize >= score::MIN_TWIN
            };
            gap[side].clone().filter(is_telling).collect::<Vec<_>>()
        });
        if telling.any(Vec::is_empty) {
            continue;
        }
        for run in subsequence::bounded(board.keys(telling.slices()).slices()) {
            for step in 0..run.len {
                let at = Pair::from_fn(|side| telling[side][run.start[side] + step] as u32);
                twins.old.insert(at.old, at.new);
                twins.new.insert(at.new, at.old);
            }
        }
    }
    twins
}

/// The tiles between the settled links that stay in order, where both sides have some.
fn gaps(board: &Board) -> Vec<Span> {
    let mut links: Vec<_> = board.links.iter().collect();
    links.sort_by_key(|link| link.tiles.new.start);
    let old_starts: Vec<usize> = links.iter().map(|link| link.tiles.old.start).collect();
    let is_staying = heaviest_in_order(&old_starts, |index| {
        let areas = board.areas_of(&links[index].tiles);
        if areas.old == areas.new { links[index].shared } else { 0 }
    });
    let mut stays = links.iter().zip(is_staying).filter(|&(_, stays)| stays).map(|(link, _)| &link.tiles).peekable();

    let mut gaps = Vec::new();
    for area in board.areas() {
        let mut start = End::First.of(&area);
        while let Some(stay) = stays.next_if(|stay| stay.new.start < area.new.end) {
            gaps.push(between(start, End::First.of(stay)));
            start = End::Last.of(stay);
        }
        gaps.push(between(start, End::Last.of(&area)));
    }
    gaps.retain(|gap| Side::BOTH.into_iter().all(|side| !gap[side].is_empty()));
    gaps
}
