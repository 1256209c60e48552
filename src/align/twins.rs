//! Equal tiles, or twins, pair before unlike ones.
//!
//! A telling line that each side has just once is linked at once. Between two settled neighbours, equal tiles are
//! spoken for however often they stand elsewhere: they may still join a move, but no unlike tile gets them.

use foldhash::HashMap;

use super::board::Board;
use super::order::heaviest_in_order;
use super::score::{self, MoveKind};
use super::tiles::Role;
use super::words;
use crate::engine::{End, Span, between, pair_equal, subsequence};
use crate::pair::{Pair, Side};

/// Links the telling lines of code that each side has once. `runs` left them unsettled for being out of order.
pub(super) fn link_unique_lines(board: &mut Board) {
    let min_worth = if board.are_unsettled_all_reordered() {
        0
    } else {
        score::min_worth(MoveKind::Lines, false, board.task.options)
    };
    let unique = Pair::from_fn(|side| {
        let is_unique = |&at: &usize| {
            let tile = &board.tiles[side][at];
            let is_lone_line = tile.role == Role::Line && tile.has_same_count && !tile.is_boilerplate;
            let text = || board.text(side, at);
            is_lone_line && !text().is_prose() && words::weighs_at_least(&text().text[tile.bytes()], min_worth)
        };
        (0..board.tiles[side].len()).filter(is_unique).collect::<Vec<_>>()
    });
    link_equal(board, unique.slices());
}

/// Links those among some ascending `tiles` that are equal.
pub(super) fn link_equal(board: &mut Board, tiles: Pair<&[usize]>) {
    for at in pair_equal(board.keys(tiles).slices(), 0..tiles.old.len(), 0..tiles.new.len()) {
        if let Some(link) = board.compare(Pair::from_fn(|side| tiles[side][at[side]])) {
            board.add(link);
        }
    }
}

/// For some tiles of each side, the equal one that stands in order between the same two settled links.
pub(super) fn near_twins(board: &Board) -> Pair<HashMap<u32, u32>> {
    let mut twins: Pair<HashMap<u32, u32>> = Pair::default();
    for gap in gaps_between_stays(board) {
        let telling = Pair::from_fn(|side| {
            let is_telling = |&at: &usize| {
                let tile = &board.tiles[side][at];
                tile.is_unsettled() && tile.is_on_other_side && tile.weight as usize >= score::MIN_TWIN
            };
            gap[side].clone().filter(is_telling).collect::<Vec<_>>()
        });
        if telling.any(Vec::is_empty) {
            continue;
        }
        for run in subsequence::bounded(board.keys(telling.slices()).slices()) {
            for place in run.places() {
                let at = Pair::from_fn(|side| telling[side][place[side]] as u32);
                twins.old.insert(at.old, at.new);
                twins.new.insert(at.new, at.old);
            }
        }
    }
    twins
}

/// The tiles between the settled links that stay in order, where both sides have some.
fn gaps_between_stays(board: &Board) -> Vec<Span> {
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
