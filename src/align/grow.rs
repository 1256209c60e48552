//! Widens a pair to a run of neighbours on either side: a re-wrap, a split or a join.

use super::board::{Board, Link};
use crate::engine::{End, Match, Span};
use crate::pair::{Pair, Side};

/// The lines of one statement that may have come or gone between two that join a pair.
const MAX_SKIPPED_LINES: usize = 5;
/// The tenths of a unit that must match for it to join, if it goes on with the pair's statement or paragraph.
const TENTHS_IF_CONTINUED: usize = 5;
const TENTHS_IF_APART: usize = 8;
/// More than two ordinary lines take. Longer ones are data, and are compared only if enough is left over for them to join.
const MAX_CHEAP_CELLS: usize = 2048;

pub(super) fn grow(board: &Board, mut link: Link) -> Link {
    if board.task.is_by_line() {
        return link;
    }
    let ways = End::BOTH.into_iter().flat_map(|end| Side::BOTH.map(|side| (end, side)));
    let size = link.units.as_ref().map(|units| units.len());
    while ways.clone().any(|(end, side)| extend(board, &mut link, end, side)) {}
    if size == link.units.as_ref().map(|units| units.len()) { link } else { board.link(link.units, link.kept) }
}

/// Adds the units at one end and on one side that hold what the other side has left over there.
fn extend(board: &Board, link: &mut Link, end: End, side: Side) -> bool {
    let edge = end.of(&link.units)[side];
    if !board.is_free(side, end.token(edge, 0)) {
        return false;
    }
    // The words of the outermost unit may have matched what belongs to the next, so they are matched again.
    let outermost = end.other().token(edge, 0);
    let own_words = board.words_of(side, outermost..outermost + 1);
    let is_solid = |found: &Match| found.start[side] < own_words.start || found.end()[side] > own_words.end;
    let loose = match end {
        End::First => 0..link.kept.iter().position(is_solid).unwrap_or(link.kept.len()),
        End::Last => link.kept.iter().rposition(is_solid).map_or(0, |last| last + 1)..link.kept.len(),
    };
    let words = board.words_in(&link.units);
    let mut window = Pair::from_fn(|side| match end {
        End::First => words[side].start..link.kept.get(loose.end).map_or(words[side].end, |solid| solid.start[side]),
        End::Last => {
            link.kept[..loose.start].last().map_or(words[side].start, |solid| solid.end()[side])..words[side].end
        }
    });
    let shared_in = |window: &Span, kept: &[Match]| board.shared(kept) + board.kinship(&link.units, window, kept);
    let shared = shared_in(&window, &link.kept[loose.clone()]);
    let left_over = board.words[side.other()].weight(window[side.other()].clone()).saturating_sub(shared);
    let last = if end == End::First { link.kept.first() } else { link.kept.last() };
    let tail = last.map_or(left_over, |last| {
        let (from, to) = (end.of(&last.span())[side.other()], end.of(&words)[side.other()]);
        board.words[side.other()].weight(from.min(to)..from.max(to))
    });
    let own = &board.units[side][outermost];
    let is_prose = board.text(side, link.units[side].start).is_prose();
    let (mut added, mut is_continued) = (0, true);
    for steps in (0..=MAX_SKIPPED_LINES).take_while(|_| left_over > 0) {
        let at = end.token(edge, steps);
        let unit = &board.units[side][at];
        let goes_on = board.is_continued(side, end, edge, steps)
            || (is_prose && !board.units[side][end.outward(edge, steps)].after_blank_line);
        if !board.is_free(side, at) || !unit.is_open() || (unit.is_prose() != own.is_prose() && !goes_on) {
            break;
        }
        let unit_words = board.words_of(side, at..at + 1);
        window[side] = window[side].start.min(unit_words.start)..window[side].end.max(unit_words.end);
        let is_costly = !own.is_prose() && window.as_ref().map(|words| words.len()).product() > MAX_CHEAP_CELLS;
        let weight = unit.weight as usize;
        (added, is_continued) = (added + weight, is_continued && goes_on);
        let tenths = if is_continued { TENTHS_IF_CONTINUED } else { TENTHS_IF_APART };
        let may_take_the_rest = is_continued && tail > 0;
        // No more can be gained than is left over.
        if 10 * left_over < tenths * added && (is_costly || !may_take_the_rest) {
            break;
        }
        let kept = board.keep(&window);
        let gain = shared_in(&window, &kept).saturating_sub(shared);
        let nearest_word = if end == End::First { unit_words.end - 1 } else { unit_words.start };
        let runs_on = kept.iter().any(|found| found.range(side).contains(&nearest_word));
        let takes_the_rest =
            may_take_the_rest && 2 * gain >= left_over.min(tail) && (2 * gain >= weight || (runs_on && gain > 1));
        if gain > 0 && (10 * gain >= tenths * added || takes_the_rest) {
            link.units[side] = link.units[side].start.min(at)..link.units[side].end.max(at + 1);
            link.kept.splice(loose, kept);
            return true;
        }
        if !is_continued || (unit.is_prose() && steps > 0) {
            break;
        }
    }
    false
}
