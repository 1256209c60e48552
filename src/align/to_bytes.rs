//! Turns links into the result: the bytes that each keeps.

use std::borrow::Cow;

use super::arrange::Arrangement;
use super::board::{Board, Link};
use super::chain::Chain;
use super::slide::slide;
use super::strand::{Alignment, Kept, Reworded, Strand, boundary, packed};
use super::tiles::{Role, Tile};
use super::word_dp::KeptWords;
use crate::engine::{End, Kind, between};
use crate::pair::{Pair, Side};

pub(super) fn alignment(board: &Board, arrangement: &Arrangement) -> Alignment {
    let mut alignment = Alignment { coarse: board.coarse, ..Alignment::default() };
    for (area, links) in board.task.areas.iter().zip(&arrangement.stays) {
        let kept = kept_bytes(board, links, &mut alignment.reworded);
        alignment.add_stay(area, kept);
    }
    alignment.blocks.reserve_exact(arrangement.moves.len());
    for chain in &arrangement.moves {
        add_block(board, Kind::Move, chain, &mut alignment);
    }
    alignment
}

pub(super) fn add_block(board: &Board, kind: Kind, chain: &Chain, alignment: &mut Alignment) {
    let files = board.task.files(board.areas_of(&chain.tiles));
    let kept = kept_bytes(board, &chain.links, &mut alignment.reworded);
    alignment.blocks.push(Strand::new(kind, files, board.bytes(&chain.tiles), kept));
}

/// What some `links` keep. Those of prose are also added to `reworded`.
fn kept_bytes(board: &Board, links: &[usize], reworded: &mut Vec<Reworded>) -> Kept {
    let mut kept = Kept::with_capacity(links.len());
    let mut links = links.iter().map(|&link| &board.links[link]).peekable();
    while let Some(first) = links.next() {
        let mut link = Cow::Borrowed(first);
        while let Some(&next) = links.peek()
            && let Some(carried) = carried_over(board, &link, next)
        {
            let joined = link.to_mut();
            joined.tiles = between(End::First.of(&joined.tiles), End::Last.of(&next.tiles));
            joined.kept.extend(carried.iter().chain(&next.kept).copied());
            links.next();
        }
        add_link(board, &link, &mut kept, reworded);
    }
    kept
}

fn add_link(board: &Board, link: &Link, kept: &mut Kept, reworded: &mut Vec<Reworded>) {
    let first = board.at(End::First.of(&link.tiles));
    let bytes = board.bytes(&link.tiles);
    let is_by_line = board.task.is_by_line();
    if !first.new.is_unsettled() || (is_by_line && first.old.key == first.new.key) {
        return kept.push(packed(bytes));
    }
    // An edit ends with its pair, unless the next piece of its sentence follows.
    let ends_edit = |end: End| {
        let edge = end.of(&link.tiles);
        !Side::BOTH.into_iter().any(|side| is_within_sentence(&board.tiles[side], edge[side]))
    };
    if ends_edit(End::First) {
        kept.push(boundary(End::First.of(&bytes)));
    }
    if !is_by_line {
        for found in slide(board, link) {
            kept.push(packed(Pair::from_fn(|side| board.words[side].bytes(found.range(side)))));
        }
    }
    if ends_edit(End::Last) {
        kept.push(boundary(End::Last.of(&bytes)));
    }
    if first.new.holds_prose() && !is_by_line {
        let file = board.task.areas[first.new.area()].file as u32;
        reworded.push(Reworded { file, bytes: packed(bytes) });
    }
}

/// Whether `edge` lies between two pieces of one sentence.
fn is_within_sentence(tiles: &[Tile], edge: usize) -> bool {
    tiles[edge].role == Role::Piece && tiles[edge].continues && tiles[edge - 1].role == Role::Piece
}

/// The words that a re-wrap carried from one pair of lines of a comment into the `next`, if there are any.
fn carried_over(board: &Board, link: &Link, next: &Link) -> Option<KeptWords> {
    let words = between(link.kept.last()?.end(), next.kept.first()?.start);
    let flows = |side: Side| {
        let continues_comment = |at: usize| {
            let tile = &board.tiles[side][at];
            tile.role == Role::Line && tile.holds_prose() && tile.continues
        };
        let mut between = link.tiles[side].end..next.tiles[side].start;
        continues_comment(between.end) && between.all(|at| continues_comment(at) && board.link_of(side, at).is_none())
    };
    if words.any(|words| words.is_empty()) || board.task.is_by_line() || !Side::BOTH.into_iter().all(flows) {
        return None;
    }
    let kept = board.common_words(&words);
    let weights = Pair::from_fn(|side| board.words[side].weight(words[side].clone()));
    (2 * board.shared(&kept) > weights.smaller()).then_some(kept)
}
