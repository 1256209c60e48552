//! Stage 6: decides which words of each pair a reader is shown as changed, and gives their bytes.

use std::borrow::Cow;

use super::arrange::Arrangement;
use super::board::{Board, Link};
use super::chain::Chain;
use super::passage::{Alignment, Kept, Passage, packed};
use super::units::{self, Role};
use crate::Unit;
use crate::engine::{End, Kind, Match, Span, between, gaps};
use crate::pair::{Pair, Side};
use crate::structure;

/// In prose, edits with no more words than this between them read as one replacement.
const MAX_ISLAND_WORDS: usize = 2;
/// A sentence that keeps less than this fraction of itself, on both sides, is replaced whole.
const MIN_KEPT_DIVISOR: usize = 3;

pub(super) fn alignment(board: &Board, arrangement: &Arrangement) -> Alignment {
    let stay = |(file, links): (usize, &Vec<usize>)| Passage::stay(board.task.files, file, kept_bytes(board, links));
    Alignment {
        stays: arrangement.stays.iter().enumerate().map(stay).collect(),
        blocks: arrangement.moves.iter().map(|chain| block(board, Kind::Move, chain)).collect(),
        coarse: board.coarse,
    }
}

pub(super) fn block(board: &Board, kind: Kind, chain: &Chain) -> Passage {
    let files = board.at(End::First.of(&chain.units)).map(|unit| unit.file());
    Passage::new(kind, files, board.bytes(&chain.units), kept_bytes(board, &chain.links))
}

fn kept_bytes(board: &Board, links: &[usize]) -> Kept {
    let mut kept = Kept::with_capacity(links.len());
    let mut links = links.iter().map(|&link| &board.links[link]).peekable();
    while let Some(mut link) = links.next().map(Cow::Borrowed) {
        while let Some(carried) = links.peek().and_then(|next| carried_over(board, &link, next)) {
            let joined = link.to_mut();
            links.next().into_iter().for_each(|next| {
                joined.units = between(End::First.of(&joined.units), End::Last.of(&next.units));
                joined.kept.extend(carried.iter().chain(&next.kept));
            });
        }
        let link = &*link;
        let (first, bytes) = (board.at(End::First.of(&link.units)), board.bytes(&link.units));
        if !first.new.is_open() || (board.task.is_by_line() && first.old.key == first.new.key) {
            kept.push(packed(bytes));
            continue;
        }
        let words = if board.task.is_by_line() { Vec::new() } else { shown(board, link) };
        let [start, end] = End::BOTH.map(|end| packed(end.of(&bytes).map(|at| at..at)));
        // An edit may run on into the next piece of its sentence.
        let is_piece = |edge: usize, side: Side| {
            board.units[side][edge].role == Role::Piece
                && board.units[side][edge].continues
                && board.units[side][edge - 1].role == Role::Piece
        };
        let [is_first_cut, is_last_cut] =
            End::BOTH.map(|end| !Side::BOTH.into_iter().any(|side| is_piece(end.of(&link.units)[side], side)));
        kept.extend(is_first_cut.then_some(start));
        kept.extend(words.iter().map(|found| packed(Pair::from_fn(|side| board.words[side].bytes(found.range(side))))));
        kept.extend(is_last_cut.then_some(end));
    }
    kept
}

/// The words that a re-wrap carried from one pair of lines of a paragraph into the `next`, if there are any.
fn carried_over(board: &Board, link: &Link, next: &Link) -> Option<Vec<Match>> {
    let words = between(link.kept.last()?.end(), next.kept.first()?.start);
    let flows = |side: Side| {
        let (between, first) =
            (link.units[side].end..next.units[side].start, &board.units[side][next.units[side].start]);
        let goes_on = |unit: &units::Unit| unit.role == Role::Line && unit.is_prose() && unit.continues;
        goes_on(first)
            && between.into_iter().all(|at| goes_on(&board.units[side][at]) && board.link_of(side, at).is_none())
    };
    if words.any(|words| words.is_empty()) || board.task.is_by_line() || !Side::BOTH.into_iter().all(flows) {
        return None;
    }
    let kept = board.keep(&words);
    let weights = Pair::from_fn(|side| board.words[side].weight(words[side].clone()));
    (2 * board.shared(&kept) > weights.smaller()).then_some(kept)
}

fn shown(board: &Board, link: &Link) -> Vec<Match> {
    let (words, mut kept) = (board.words_in(&link.units), Vec::with_capacity(link.kept.len()));
    link.kept.iter().for_each(|found| found.append_to(&mut kept));
    (1..kept.len()).for_each(|next| slide(board, link, &mut kept, next));
    if !board.units.new[link.units.new.start].is_prose() || board.task.options.unit == Unit::Char {
        return kept;
    }
    let kept = without_islands(board, &words, &kept);
    let size: usize = kept.iter().map(|found| board.words.new.bytes(found.range(Side::New)).len()).sum();
    if size * MIN_KEPT_DIVISOR < board.bytes(&link.units).map(|bytes| bytes.len()).smaller() {
        Vec::new()
    } else {
        kept
    }
}

/// Drops the few words between two edits that together both delete and insert.
fn without_islands(board: &Board, words: &Span, kept: &[Match]) -> Vec<Match> {
    let gaps: Vec<Span> = gaps(words, kept).collect();
    let is_slight = |&index: &usize| {
        let is_between_edits = gaps[index..=index + 1].iter().all(|gap| gap.any(|words| !words.is_empty()));
        is_between_edits && board.words.new.count_words(kept[index].range(Side::New)) <= MAX_ISLAND_WORDS
    };
    let (mut left, mut index) = (Vec::with_capacity(kept.len()), 0);
    while index < kept.len() {
        let islands = (index..kept.len()).take_while(is_slight).count();
        let replaces =
            Side::BOTH.iter().all(|&side| gaps[index..=index + islands].iter().any(|gap| !gap[side].is_empty()));
        if islands == 0 || !replaces {
            left.extend(&kept[index..index + islands.max(1)]);
        }
        index += islands.max(1);
    }
    left
}

/// Shifts the insertion or deletion before `kept[next]` to where its brackets balance and its ends fall on spaces.
fn slide(board: &Board, link: &Link, kept: &mut [Match], next: usize) {
    /// Further than this, an edit would no longer be the same edit.
    const MAX_SLIDE: usize = 12;
    let gap = between(kept[next - 1].end(), kept[next].start);
    let Some(side) = Side::BOTH.into_iter().find(|&side| gap[side.other()].is_empty()) else { return };
    let (words, text, gap) = (&board.words[side], board.text(side, link.units[side].start).text, &gap[side]);
    let back = (1..kept[next - 1].len.min(MAX_SLIDE))
        .take_while(|by| words.ids[gap.start - by] == words.ids[gap.end - by])
        .count();
    let ahead = (1..kept[next].len.min(MAX_SLIDE))
        .take_while(|by| words.ids[gap.start + by - 1] == words.ids[gap.end + by - 1])
        .count();
    if back + ahead == 0 {
        return;
    }
    let fit = |&start: &usize| {
        let bytes = words.bytes(start..start + gap.len());
        let space = |byte: u8| usize::from(byte.is_ascii_whitespace()) + usize::from(byte == b'\n');
        (structure::is_balanced(&text[bytes.clone()]), space(text[bytes.start - 1]) + space(text[bytes.end]))
    };
    let start = (gap.start - back..=gap.start + ahead).max_by_key(fit).unwrap_or(gap.start);
    kept[next - 1].len = kept[next - 1].len + start - gap.start;
    kept[next] =
        Match { start: kept[next].start.map(|at| at + start - gap.start), len: kept[next].len + gap.start - start };
}
