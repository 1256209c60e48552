//! Chooses among the places where an insertion or deletion could stand. In `f(a, g(b))` either `)` may be the new one.

use std::ops::Range;

use super::board::{Board, Link};
use super::score;
use crate::engine::{Match, between};
use crate::pair::Side;
use crate::structure;

/// A bracket's partner is looked for this many words away, which is several lines.
const MAX_PARTNER_DISTANCE: usize = 120;

/// The words that a link keeps, with each edit shifted to its best place.
pub(super) fn slide(board: &Board, link: &Link) -> Vec<Match> {
    let mut kept = Vec::with_capacity(link.kept.len());
    for found in &link.kept {
        found.append_to(&mut kept);
    }
    for next in 1..kept.len() {
        let gap = between(kept[next - 1].end(), kept[next].start);
        let Some(side) = Side::BOTH.into_iter().find(|&side| gap[side.other()].is_empty()) else { continue };
        let from = gap[side].start;
        let to = OneSidedEdit { board, link, kept: &kept, side, len: gap[side].len() }.best_start(next);
        kept[next - 1].len = kept[next - 1].len + to - from;
        kept[next] = Match { start: kept[next].start.map(|at| at + to - from), len: kept[next].len + from - to };
    }
    kept
}

/// `len` words that only one side has.
struct OneSidedEdit<'a> {
    board: &'a Board<'a>,
    link: &'a Link,
    kept: &'a [Match],
    side: Side,
    len: usize,
}

impl OneSidedEdit<'_> {
    /// Where it should start. It now lies just before the match `next`. The matches on both sides keep a word at least.
    fn best_start(&self, next: usize) -> usize {
        let ids = &self.board.words[self.side].ids;
        let end = self.kept[next].start[self.side];
        let start = end - self.len;
        let room = |found: Match| 1..found.len.min(score::MAX_SLIDE);
        let back = room(self.kept[next - 1]).take_while(|by| ids[start - by] == ids[end - by]).count();
        let ahead = room(self.kept[next]).take_while(|by| ids[start + by - 1] == ids[end + by - 1]).count();
        if back + ahead == 0 {
            return start;
        }
        // Whole brackets come first, then a bracket whose partner changed too, and then ends at spaces.
        let fit = |&start: &usize| {
            let words = start..start + self.len;
            let is_balanced = self.is_balanced(words.clone());
            (is_balanced, !is_balanced && self.has_changed_partner(&words), self.spaces_around(words))
        };
        (start - back..=start + ahead).max_by_key(fit).unwrap_or(start)
    }

    fn text(&self) -> &[u8] {
        self.board.text(self.side, self.link.tiles[self.side].start).text
    }

    fn is_balanced(&self, words: Range<usize>) -> bool {
        structure::is_balanced(&self.text()[self.board.words[self.side].bytes(words)])
    }

    /// Whether the bracket that some unbalanced `words` lack is not kept either.
    fn has_changed_partner(&self, words: &Range<usize>) -> bool {
        let all = self.board.words_of(self.side, self.link.tiles[self.side].clone());
        let mut before = (all.start..words.start).rev().take(MAX_PARTNER_DISTANCE);
        let mut after = (words.end..all.end).take(MAX_PARTNER_DISTANCE);
        let opener = before.find(|&first| self.is_balanced(first..words.end));
        let partner = opener.or_else(|| after.find(|&last| self.is_balanced(words.start..last + 1)));
        partner.is_some_and(|word| !self.kept.iter().any(|found| found.range(self.side).contains(&word)))
    }

    /// A line end counts double.
    fn spaces_around(&self, words: Range<usize>) -> usize {
        let bytes = self.board.words[self.side].bytes(words);
        let space = |byte: u8| usize::from(byte.is_ascii_whitespace()) + usize::from(byte == b'\n');
        space(self.text()[bytes.start - 1]) + space(self.text()[bytes.end])
    }
}
