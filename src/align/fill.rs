//! Once it is known what stands where, pairs the tiles left between two pairs, with less proof.

use super::arrange::Arrangement;
use super::board::{Board, Link};
use super::chain::Links;
use super::grow::grow;
use super::recover;
use super::score::{self, Support};
use super::tiles::Role;
use crate::engine::{End, Span, between, gaps, single, subsequence};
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
pub(super) fn fill_between(board: &mut Board, span: &Span, links: &mut Links) {
    let first_added = board.links.len();
    let mut at = End::First.of(span);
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
    for added in first_added..board.links.len() {
        board.replace(added, grow(board, board.links[added].clone()));
    }
    links.extend(first_added..board.links.len());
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
        let kept = board.common_words(&board.words_in(&whole));
        board.replace(link, board.scored_link(whole, kept));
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
    for place in equal.iter().flat_map(|run| run.places()) {
        if let Some(link) = board.compare(Pair::from_fn(|side| tiles[side][place[side]])) {
            board.add(link);
        }
    }
    for gap in gaps(&tiles.map(|tiles| 0..tiles.len()), &equal) {
        let tiles = Pair::from_fn(|side| &tiles[side][gap[side].clone()]);
        if tiles.map(<[usize]>::len).product() <= MAX_COMPARISONS && !is_rewrite {
            fill_small_gap(board, tiles)
        } else {
            fill_from_ends(board, tiles)
        }
    }
}

fn fill_small_gap(board: &mut Board, tiles: Pair<&[usize]>) {
    let mut done = Pair::new(0, 0);
    for (at, link) in SmallGap::new(board, tiles).best_pairs() {
        board.add(link);
        fill_from_ends(board, Pair::from_fn(|side| &tiles[side][done[side]..at[side]]));
        done = at.map(|at| at + 1);
    }
    fill_from_ends(board, Pair::from_fn(|side| &tiles[side][done[side]..]));
}

/// Whether some tiles run on into those of a pair, as the first line of a function does into its body.
fn touches_pair(board: &Board, tiles: &Span) -> bool {
    End::BOTH.into_iter().any(|end| {
        let edge = end.of(tiles);
        let links = Pair::from_fn(|side| board.link_of(side, end.outside(edge[side], 0)));
        links.old.is_some() && links.old == links.new && !board.at(edge).any(|tile| tile.after_blank_line)
    })
}

/// Free tiles that are few enough to compare each with each. A place is an index into `tiles`.
struct SmallGap<'a> {
    board: &'a Board<'a>,
    tiles: Pair<&'a [usize]>,
    signatures: Pair<Vec<u128>>,
}

impl<'a> SmallGap<'a> {
    fn new(board: &'a Board<'a>, tiles: Pair<&'a [usize]>) -> Self {
        let signatures = Pair::from_fn(|side| tiles[side].iter().map(|&at| board.signature(side, at)).collect());
        SmallGap { board, tiles, signatures }
    }

    /// The ascending pairs that together are surest.
    fn best_pairs(self) -> Vec<(Pair<usize>, Link)> {
        // A cell holds the best score of the tiles from its two places on. The last row and column are 0.
        let width = self.tiles.new.len() + 1;
        let mut best = vec![0.0f32; width * (self.tiles.old.len() + 1)];
        for old in (0..self.tiles.old.len()).rev() {
            for new in (0..self.tiles.new.len()).rev() {
                let cell = old * width + new;
                let link = self.link_at(Pair::new(old, new));
                let if_paired = link.map_or(0.0, |link| self.sureness(&link) + best[cell + width + 1]);
                best[cell] = if_paired.max(best[cell + 1]).max(best[cell + width]);
            }
        }

        let mut pairs = Vec::new();
        let mut place = Pair::new(0, 0);
        loop {
            // A score that was copied from a neighbour is equal to it bit for bit.
            let cell = place.old * width + place.new;
            if best[cell] == 0.0 {
                return pairs;
            } else if best[cell] == best[cell + width] {
                place.old += 1;
            } else if best[cell] == best[cell + 1] {
                place.new += 1;
            } else {
                if let Some(link) = self.link_at(place) {
                    pairs.push((place, link));
                }
                place = place.map(|place| place + 1);
            }
        }
    }

    fn link_at(&self, place: Pair<usize>) -> Option<Link> {
        let at = Pair::from_fn(|side| self.tiles[side][place[side]]);
        let may_share_word = self.signatures.old[place.old] & self.signatures.new[place.new] != 0;
        if !may_share_word && !self.is_lone_equal_line(at) {
            return None;
        }
        let link = self.board.link_if_alike(at, Support::Between)?;
        (link.shared >= score::MIN_SHARED_BETWEEN || link.likeness >= 1.0).then_some(link)
    }

    /// A line without words, such as `---`, pairs only with its equal, and only if it is all that one side has.
    fn is_lone_equal_line(&self, at: Pair<usize>) -> bool {
        if !self.tiles.any(|tiles| tiles.len() == 1) {
            return false;
        }
        let Pair { old, new } = self.board.at(at);
        old.key == new.key && old.role == Role::Line
    }

    fn sureness(&self, link: &Link) -> f32 {
        let twin = if self.board.has_near_twin(Side::New, link.tiles.new.start) { score::NEAR_TWIN } else { 1.0 };
        let touching = if touches_pair(self.board, &link.tiles) { score::TOUCHING } else { 1.0 };
        twin * link.shared as f32 * link.likeness * touching
    }
}

/// Pairs tiles inward from both ends of a gap, for as long as they are at all alike.
fn fill_from_ends(board: &mut Board, mut tiles: Pair<&[usize]>) {
    for end in End::BOTH {
        while !tiles.any(|tiles| tiles.is_empty()) {
            let at = tiles.map(|tiles| if end == End::First { tiles[0] } else { tiles[tiles.len() - 1] });
            // A `{` at another depth belongs to another statement, unless the lines pair off one for one.
            let is_in_doubt = !board.has_words(Side::New, at.new)
                && board.is_shifted(&single(at))
                && tiles.old.len() != tiles.new.len();
            let Some(link) = board.link_if_alike(at, Support::OnlyOneLeft).filter(|_| !is_in_doubt) else { break };
            board.add(link);
            tiles = tiles.map(|tiles| if end == End::First { &tiles[1..] } else { &tiles[..tiles.len() - 1] });
        }
    }
}
