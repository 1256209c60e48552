//! Widens a pair to a run of neighbours on either side: a re-wrap, a split or a join.
//!
//! If `f(a, b)` became the two lines `f(a,` and `b)`, the old line first pairs with one of them. What it has left over
//! is then looked for in the next.

use std::ops::Range;

use super::board::{Board, Link};
use super::score;
use super::tiles::Role;
use super::word_dp::KeptWords;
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
        link.kept.drain(growth.loose.clone());
        link.kept.insert_from_slice(growth.loose.start, &growth.kept);
        has_grown = true;
    }
    if has_grown { board.scored_link(without_unmatched_ends(board, &link), link.kept) } else { link }
}

/// A link's tiles without the sentences at its ends that keep nothing. The one that it grew from may have lost all its
/// matches to a neighbour.
fn without_unmatched_ends(board: &Board, link: &Link) -> Span {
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
    kept: KeptWords,
}

fn next_growth(board: &Board, link: &Link) -> Option<Growth> {
    for end in End::BOTH {
        for side in Side::BOTH {
            let has_room = board.is_free(side, end.outside(end.of(&link.tiles)[side], 0));
            if has_room && let Some(growth) = Frontier::new(board, link, end, side).growth() {
                return Some(growth);
            }
        }
    }
    None
}

/// One end of a link, at which one side may take in more tiles.
struct Frontier<'a> {
    board: &'a Board<'a>,
    link: &'a Link,
    end: End,
    side: Side,
    /// The link's matches that lie within its outermost tile. They may have taken words of the next tile's, so they are made again.
    loose: Range<usize>,
    /// The words from the last match that is not loose up to this end.
    window: Span,
}

impl<'a> Frontier<'a> {
    fn new(board: &'a Board<'a>, link: &'a Link, end: End, side: Side) -> Self {
        let outermost = end.inside(end.of(&link.tiles)[side], 0);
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
        Frontier { board, link, end, side, loose, window }
    }

    fn shared(&self, window: &Span, kept: &[Match]) -> usize {
        self.board.shared_with_spelling(&self.link.tiles, window, kept)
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
        let Frontier { board, end, side, .. } = *self;
        let shared = self.shared(&self.window, &self.link.kept[self.loose.clone()]);
        let left_over = board.words[side.other()].weight(self.window[side.other()].clone()).saturating_sub(shared);
        if left_over == 0 {
            return None;
        }
        let mut trial = Trial { left_over, tail: self.tail().unwrap_or(left_over), added: 0, is_continued: false };
        let edge = end.of(&self.link.tiles)[side];
        let grows_prose = board.tiles[side][end.inside(edge, 0)].holds_prose();

        let mut window = self.window.clone();
        for steps in 0..=score::MAX_SKIPPED_LINES {
            let at = end.outside(edge, steps);
            let tile = &board.tiles[side][at];
            trial.is_continued = self.is_continued(edge, steps);
            let is_other_kind = tile.holds_prose() != grows_prose && !trial.is_continued;
            if !board.is_free(side, at) || !tile.is_unsettled() || is_other_kind {
                return None;
            }
            let words = board.words_of(side, at..at + 1);
            window[side] = window[side].start.min(words.start)..window[side].end.max(words.end);
            trial.added += tile.weight as usize;
            let is_costly = !grows_prose && window.as_ref().map(Range::len).product() > MAX_CHEAP_CELLS;
            if !trial.is_worth_comparing(is_costly) {
                return None;
            }

            let kept = board.common_words(&window);
            let gain = self.shared(&window, &kept).saturating_sub(shared);
            let nearest_word = if end == End::First { words.end - 1 } else { words.start };
            let runs_on = gain > 1 && kept.iter().any(|found| found.range(side).contains(&nearest_word));
            let fills_half_the_tile = 2 * gain >= tile.weight as usize;
            let holds_the_tail = trial.finds_half_the_tail(gain) && (runs_on || fills_half_the_tile);
            if gain > 0 && (trial.is_mostly_matched(gain) || holds_the_tail) {
                return Some(Growth { side, tile: at, loose: self.loose.clone(), kept });
            }
            // Lines may have come or gone within a statement, and one sentence within a paragraph.
            let may_be_skipped = trial.is_continued && !(tile.holds_prose() && steps > 0);
            if !may_be_skipped {
                return None;
            }
        }
        None
    }

    /// Whether the tile so many `steps` outside `edge` is of one statement or paragraph with its inner neighbour.
    fn is_continued(&self, edge: usize, steps: usize) -> bool {
        let later = &self.board.tiles[self.side][self.end.outward(edge, steps)];
        let is_in_prose_file = self.board.is_in_prose_file(self.side, self.link.tiles[self.side].start);
        later.continues || (is_in_prose_file && !later.after_blank_line)
    }
}

/// The weights that decide whether a link takes in some tiles. The examples are for `f(x, b)`, paired with `f(a,`.
struct Trial {
    /// The other side's words that have no match: `x` and `b)`.
    left_over: usize,
    /// Those of them that come after the last match: `b)`.
    tail: usize,
    /// The tiles that would be taken in: the next line, `b)`.
    added: usize,
    /// Whether the last of those goes on with the statement or paragraph.
    is_continued: bool,
}

impl Trial {
    /// No more can be gained than is left over.
    fn is_worth_comparing(&self, is_costly: bool) -> bool {
        self.is_mostly_matched(self.left_over) || (self.may_hold_the_tail() && !is_costly)
    }

    /// `gain` is the weight that the link shares more with the added tiles than without.
    fn is_mostly_matched(&self, gain: usize) -> bool {
        let tenths = if self.is_continued { score::JOIN_TENTHS_IF_CONTINUED } else { score::JOIN_TENTHS_IF_APART };
        10 * gain >= tenths * self.added
    }

    fn may_hold_the_tail(&self) -> bool {
        self.is_continued && self.tail > 0
    }

    fn finds_half_the_tail(&self, gain: usize) -> bool {
        self.may_hold_the_tail() && 2 * gain >= self.left_over.min(self.tail)
    }
}
