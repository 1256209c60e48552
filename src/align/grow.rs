//! Widens a pair to a run of neighbours on either side: a re-wrap, a split or a join.
//!
//! If `f(a, b)` became the two lines `f(a,` and `b)`, the old line first pairs with one of them. What it has left over
//! is then looked for in the next.

use std::ops::Range;

use super::board::{Board, Link};
use super::score;
use super::tiles::Role;
use crate::engine::{End, Match, Span};
use crate::pair::{Pair, Side};

/// More than two ordinary lines take. Longer ones are data, and are compared only if enough is left over for them to join.
const MAX_CHEAP_CELLS: usize = 2048;

pub(super) fn grow(board: &Board, mut link: Link) -> Link {
    if board.task.is_by_line() {
        return link;
    }
    let mut has_grown = false;
    while let Some(growth) = next_growth(board, &link) {
        let tiles = &mut link.tiles[growth.side];
        *tiles = tiles.start.min(growth.tile)..tiles.end.max(growth.tile + 1);
        link.kept.splice(growth.loose, growth.kept);
        has_grown = true;
    }
    if has_grown { board.link(holding_tiles(board, &link), link.kept) } else { link }
}

/// A link's tiles without the sentences at its ends that keep nothing, as the one that it grew from may.
fn holding_tiles(board: &Board, link: &Link) -> Span {
    let (Some(first), Some(last)) = (link.kept.first(), link.kept.last()) else { return link.tiles.clone() };
    Pair::from_fn(|side| {
        let is_sentence = |at: usize| board.tiles[side][at].role == Role::Sentence;
        let mut tiles = link.tiles[side].clone();
        while is_sentence(tiles.start) && board.words_of(side, tiles.start..tiles.start + 1).end <= first.start[side] {
            tiles.start += 1;
        }
        while is_sentence(tiles.end - 1) && board.words_of(side, tiles.end - 1..tiles.end).start >= last.end()[side] {
            tiles.end -= 1;
        }
        tiles
    })
}

/// A link's tiles on one side reach up to `tile`, and its `loose` matches give way to `kept`.
struct Growth {
    side: Side,
    tile: usize,
    loose: Range<usize>,
    kept: Vec<Match>,
}

fn next_growth(board: &Board, link: &Link) -> Option<Growth> {
    for end in End::BOTH {
        for side in Side::BOTH {
            let has_room = board.is_free(side, end.token(end.of(&link.tiles)[side], 0));
            if has_room && let Some(growth) = Rim::new(board, link, end, side).growth() {
                return Some(growth);
            }
        }
    }
    None
}

/// One end of a link, at which one side may take in more tiles.
struct Rim<'a> {
    board: &'a Board<'a>,
    link: &'a Link,
    end: End,
    side: Side,
    /// The link's matches that lie within its outermost tile. They may have taken words of the next tile's, so they are made again.
    loose: Range<usize>,
    /// The words from the last match that is not loose up to this end.
    window: Span,
}

impl<'a> Rim<'a> {
    fn new(board: &'a Board<'a>, link: &'a Link, end: End, side: Side) -> Self {
        let outermost = end.other().token(end.of(&link.tiles)[side], 0);
        let own_words = board.words_of(side, outermost..outermost + 1);
        let is_firm = |found: &Match| found.start[side] < own_words.start || found.end()[side] > own_words.end;
        let mut window = board.words_in(&link.tiles);
        let mut loose = 0..link.kept.len();
        match end {
            End::First => {
                if let Some(firm) = link.kept.iter().position(is_firm) {
                    loose.end = firm;
                    window = Pair::from_fn(|side| window[side].start..link.kept[firm].start[side]);
                }
            }
            End::Last => {
                if let Some(firm) = link.kept.iter().rposition(is_firm) {
                    loose.start = firm + 1;
                    window = Pair::from_fn(|side| link.kept[firm].end()[side]..window[side].end);
                }
            }
        }
        Rim { board, link, end, side, loose, window }
    }

    fn shared(&self, window: &Span, kept: &[Match]) -> usize {
        self.board.shared(kept) + self.board.kinship(&self.link.tiles, window, kept)
    }

    /// The weight of the other side's words beyond the outermost match, if there is a match.
    fn tail(&self) -> Option<usize> {
        let other = self.side.other();
        let outermost = if self.end == End::First { self.link.kept.first() } else { self.link.kept.last() }?;
        let from = self.end.of(&outermost.span())[other];
        let to = self.end.of(&self.window)[other];
        Some(self.board.words[other].weight(from.min(to)..from.max(to)))
    }

    /// The nearest tiles beyond this end that hold what the other side has left over here.
    fn growth(&self) -> Option<Growth> {
        let Rim { board, end, side, .. } = *self;
        let shared = self.shared(&self.window, &self.link.kept[self.loose.clone()]);
        let left_over = board.words[side.other()].weight(self.window[side.other()].clone()).saturating_sub(shared);
        if left_over == 0 {
            return None;
        }
        let tail = self.tail().unwrap_or(left_over);
        let edge = end.of(&self.link.tiles)[side];
        let outermost = &board.tiles[side][end.other().token(edge, 0)];

        let mut window = self.window.clone();
        let mut added = 0;
        for steps in 0..=score::MAX_SKIPPED_LINES {
            let at = end.token(edge, steps);
            let tile = &board.tiles[side][at];
            let goes_on = self.goes_on(edge, steps);
            let is_other_kind = tile.is_prose() != outermost.is_prose() && !goes_on;
            if !board.is_free(side, at) || !tile.is_open() || is_other_kind {
                return None;
            }
            let words = board.words_of(side, at..at + 1);
            let weight = tile.weight as usize;
            window[side] = window[side].start.min(words.start)..window[side].end.max(words.end);
            added += weight;

            let tenths = if goes_on { score::JOIN_TENTHS_IF_CONTINUED } else { score::JOIN_TENTHS_IF_APART };
            let is_ample = |gain: usize| 10 * gain >= tenths * added;
            let may_hold_the_tail = goes_on && tail > 0;
            let cells = window.as_ref().map(|words| words.len()).product();
            let is_costly = !outermost.is_prose() && cells > MAX_CHEAP_CELLS;
            // No more can be gained than is left over.
            if !is_ample(left_over) && (is_costly || !may_hold_the_tail) {
                return None;
            }

            let kept = board.keep(&window);
            let gain = self.shared(&window, &kept).saturating_sub(shared);
            let nearest_word = if end == End::First { words.end - 1 } else { words.start };
            let runs_on = gain > 1 && kept.iter().any(|found| found.range(side).contains(&nearest_word));
            let finds_half_the_tail = 2 * gain >= left_over.min(tail);
            let fills_half_the_tile = 2 * gain >= weight;
            let holds_the_tail = may_hold_the_tail && finds_half_the_tail && (fills_half_the_tile || runs_on);
            if gain > 0 && (is_ample(gain) || holds_the_tail) {
                return Some(Growth { side, tile: at, loose: self.loose.clone(), kept });
            }
            let may_be_skipped = goes_on && !(tile.is_prose() && steps > 0);
            if !may_be_skipped {
                return None;
            }
        }
        None
    }

    /// Whether the tile so many `steps` outside `edge` is of one statement or paragraph with its inner neighbour.
    fn goes_on(&self, edge: usize, steps: usize) -> bool {
        let later = &self.board.tiles[self.side][self.end.outward(edge, steps)];
        let is_prose = self.board.text(self.side, self.link.tiles[self.side].start).is_prose();
        later.continues || (is_prose && !later.after_blank_line)
    }
}
