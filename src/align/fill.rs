//! Stage 5: once it is known what stands where, pairs the tiles left between two pairs, with less proof.

use super::arrange::Arrangement;
use super::board::{Board, Link};

use super::grow::grow;
use super::recover;
use super::score::{self, Support};
use super::tiles::Role;
use crate::engine::{End, Span, between, gaps, subsequence};
use crate::pair::{Pair, Side};

/// Comparing each tile with each takes a millisecond for this many. A larger gap without a pair is a rewrite.
const MAX_COMPARISONS: usize = 4096;

pub(super) fn fill(board: &mut Board, arrangement: &mut Arrangement) {
    // An inner block is smaller than the one around it, and has the first right to its tiles.
    arrangement.moves.sort_by_key(|chain| chain.tiles.old.len() + chain.tiles.new.len());
    let mut inner_moves = Vec::new();
    for chain in &mut arrangement.moves {
        fill_between(board, &chain.tiles, &mut chain.links);
        inner_moves.extend(recover::within_move(board, &chain.tiles));
        board.retire(&chain.tiles);
    }
    arrangement.moves.extend(inner_moves);
    for (area, links) in board.areas().iter().zip(&mut arrangement.stays) {
        fill_between(board, area, links);
    }
}

/// Adds to the ascending `links` within `span`.
pub(super) fn fill_between(board: &mut Board, span: &Span, links: &mut Vec<usize>) {
    let (known, mut at) = (board.links.len(), End::First.of(span));
    for index in 0..=links.len() {
        let next = links.get(index).map(|&link| board.links[link].tiles.clone());
        let gap = between(at, next.as_ref().map_or(End::Last.of(span), |next| End::First.of(next)));
        if !gap.any(|tiles| tiles.is_empty()) {
            let free =
                Pair::from_fn(|side| gap[side].clone().filter(|&at| board.is_free(side, at)).collect::<Vec<_>>());
            fill_gap(board, free.slices());
        }
        at = next.map_or(at, |next| End::Last.of(&next));
    }
    for added in known..board.links.len() {
        board.replace(added, grow(board, board.links[added].clone()));
    }
    links.extend(known..board.links.len());
    links.sort_by_key(|&link| board.links[link].tiles.new.start);
    for &link in links.iter() {
        take_back_pieces(board, link, span);
    }
}

/// A sentence is cut in case its clauses go different ways. The pieces that went nowhere are edits of it after all.
fn take_back_pieces(board: &mut Board, link: usize, span: &Span) {
    let tiles = &board.links[link].tiles;
    let whole = Pair::from_fn(|side| {
        let is_left_over = |at: usize| span[side].contains(&at) && board.is_free(side, at);
        let mut whole = tiles[side].clone();
        while board.tiles[side][whole.start].is_later_clause && is_left_over(whole.start - 1) {
            whole.start -= 1;
        }
        while board.tiles[side][whole.end].is_later_clause && is_left_over(whole.end) {
            whole.end += 1;
        }
        whole
    });
    if whole != *tiles {
        let kept = board.keep(&board.words_in(&whole));
        board.replace(link, board.link(whole, kept));
    }
}

fn fill_gap(board: &mut Board, tiles: Pair<&[usize]>) {
    if tiles.map(<[usize]>::len).product() <= MAX_COMPARISONS {
        return fill_small_gap(board, tiles);
    }
    let keys = board.keys(tiles);
    let mut equal = subsequence::bounded(keys.slices());
    // Among so many, a few equal lines that say little are chance.
    let is_rewrite = 2 * equal.iter().map(|run| run.len).sum::<usize>() < tiles.map(<[usize]>::len).smaller();
    let weight = |at: &usize| board.tiles.new[*at].weight as usize;
    equal.retain(|run| {
        let lines = &tiles.new[run.range(Side::New)];
        !is_rewrite
            || lines.iter().map(weight).sum::<usize>() >= score::MIN_RUN_IN_REWRITE
            || lines.iter().any(|&at| board.has_near_twin(Side::New, at))
    });
    for run in &equal {
        let places = (0..run.len).map(|step| Pair::from_fn(|side| tiles[side][run.start[side] + step]));
        for at in places {
            if let Some(link) = board.compare(at) {
                board.add(link);
            }
        }
    }
    for gap in gaps(&tiles.map(|tiles| 0..tiles.len()), &equal) {
        let tiles = Pair::from_fn(|side| &tiles[side][gap[side].clone()]);
        if tiles.map(<[usize]>::len).product() <= MAX_COMPARISONS && !is_rewrite {
            fill_small_gap(board, tiles)
        } else {
            fill_rims(board, tiles)
        }
    }
}

fn fill_small_gap(board: &mut Board, tiles: Pair<&[usize]>) {
    let mut done = Pair::new(0, 0);
    for (at, link) in best_pairs(board, tiles) {
        board.add(link);
        fill_rims(board, Pair::from_fn(|side| &tiles[side][done[side]..at[side]]));
        done = at.map(|at| at + 1);
    }
    fill_rims(board, Pair::from_fn(|side| &tiles[side][done[side]..]));
}

/// Whether some tiles run on into those of a pair, as the first line of a function does into its body.
fn touches_pair(board: &Board, tiles: &Span) -> bool {
    End::BOTH.into_iter().any(|end| {
        let edge = end.of(tiles);
        let links = Pair::from_fn(|side| board.link_of(side, end.token(edge[side], 0)));
        links.old.is_some() && links.old == links.new && !board.at(edge).any(|tile| tile.after_blank_line)
    })
}

/// The ascending pairs that together are surest, by their places among `tiles`.
fn best_pairs(board: &Board, tiles: Pair<&[usize]>) -> Vec<(Pair<usize>, Link)> {
    let signatures = Pair::from_fn(|side| tiles[side].iter().map(|&at| board.signature(side, at)).collect::<Vec<_>>());
    let link = |old: usize, new: usize| {
        let at = Pair::new(tiles.old[old], tiles.new[new]);
        // A line without words pairs only if it is all that one side has.
        let is_same_mark = || {
            let Pair { old, new } = board.at(at);
            tiles.any(|tiles| tiles.len() == 1) && old.key == new.key && old.role == Role::Line
        };
        let is_possible = signatures.old[old] & signatures.new[new] != 0 || is_same_mark();
        let link = is_possible.then(|| board.pair(at, Support::Between))??;
        (link.shared >= score::MIN_SHARED_BETWEEN || link.likeness >= 1.0).then_some(link)
    };
    let width = tiles.new.len() + 1;
    let mut best = vec![0.0f32; width * (tiles.old.len() + 1)];
    for (old, new) in (0..tiles.old.len()).rev().flat_map(|old| (0..tiles.new.len()).rev().map(move |new| (old, new))) {
        let cell = old * width + new;
        let sureness = |link: Link| {
            let twin = if board.has_near_twin(Side::New, link.tiles.new.start) { score::NEAR_TWIN } else { 1.0 };
            twin * link.shared as f32
                * link.likeness
                * if touches_pair(board, &link.tiles) { score::TOUCHING } else { 1.0 }
        };
        let paired = link(old, new).map_or(0.0, |link| sureness(link) + best[cell + width + 1]);
        best[cell] = paired.max(best[cell + 1]).max(best[cell + width]);
    }
    let (mut at, mut pairs) = (Pair::new(0, 0), Vec::new());
    loop {
        let cell = at.old * width + at.new;
        match best[cell] {
            0.0 => return pairs,
            rest if rest == best[cell + width] => at.old += 1,
            rest if rest == best[cell + 1] => at.new += 1,
            _ => {
                pairs.extend(link(at.old, at.new).map(|link| (at, link)));
                at = at.map(|at| at + 1);
            }
        }
    }
}

/// Pairs tiles inward from both ends of a gap, for as long as they are at all alike.
fn fill_rims(board: &mut Board, mut tiles: Pair<&[usize]>) {
    for end in End::BOTH {
        while !tiles.any(|tiles| tiles.is_empty()) {
            let at = tiles.map(|tiles| if end == End::First { tiles[0] } else { tiles[tiles.len() - 1] });
            let is_in_doubt = !board.has_words(Side::New, at.new)
                && board.is_shifted(&at.map(|at| at..at + 1))
                && tiles.old.len() != tiles.new.len();
            let Some(link) = board.pair(at, Support::Last).filter(|_| !is_in_doubt) else { break };
            board.add(link);
            tiles = tiles.map(|tiles| if end == End::First { &tiles[1..] } else { &tiles[..tiles.len() - 1] });
        }
    }
}
