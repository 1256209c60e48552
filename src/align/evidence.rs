//! Stage 2: runs the greedy on the words of what is left. Each fragment is a vote that two units belong together.

use super::board::Board;
use super::score;
use super::units::Role;
use crate::engine::greedy::{Greedy, Ties};
use crate::engine::{Claims, End, Match, Span, between};
use crate::pair::{Pair, Side};

/// Equal lines are settled, so few long matches are left.
const PHASES: [usize; 4] = [18, 6, 3, 2];

/// The pairs of units with enough votes.
pub(super) fn gather(board: &mut Board) -> Vec<Pair<usize>> {
    if board.coarse {
        return Vec::new();
    }
    let ids = board.words.as_ref().map(|words| &words.ids[..]);
    let guides = board.links.iter().map(|link| End::First.of(&board.words_in(&link.units)));
    let greedy = Greedy::new(ids, ids.map(|ids| Claims::none(ids.len())), Ties::Nearest).guided_by(guides);
    let fragments = greedy.run_in(&PHASES, shortest_fragment);
    if board.task.options.find_moves && !board.task.is_by_line() {
        part_clauses(board, &fragments);
    }
    votes(board, &fragments)
}

/// The fewest words in a row that are seldom shared by chance, among so many.
fn shortest_fragment(free: Pair<usize>) -> usize {
    match free.smaller() {
        ..6_000 => 2,
        6_000..30_000 => 3,
        30_000..100_000 => 4,
        _ => 6,
    }
}

fn unit_of(board: &Board, side: Side, word: usize) -> usize {
    board.units[side].partition_point(|unit| unit.first_word as usize <= word) - 1
}

fn votes(board: &Board, fragments: &[Match]) -> Vec<Pair<usize>> {
    let mut votes: Vec<(Pair<usize>, usize)> = Vec::with_capacity(fragments.len());
    for &(mut rest) in fragments {
        while rest.len > 0 {
            let at = Pair::from_fn(|side| unit_of(board, side, rest.start[side]));
            let room = Pair::from_fn(|side| board.units[side][at[side] + 1].first_word as usize - rest.start[side]);
            let part = Match { len: rest.len.min(room.smaller()), ..rest };
            votes.push((at, board.shared(&[part])));
            rest = Match { start: part.end(), len: rest.len - part.len };
        }
    }
    votes.sort_unstable();
    let is_enough = |votes: &&[(Pair<usize>, usize)]| {
        /// The votes of two units that pair cover at least this fraction of the shorter, as some words match elsewhere.
        const MIN_SHARE_DIVISOR: usize = 5;
        let (weight, shorter) = (
            votes.iter().map(|vote| vote.1).sum::<usize>(),
            board.at(votes[0].0).map(|unit| unit.weight as usize).smaller(),
        );
        weight >= score::MIN_VOTE.min(score::usual_move(board.task.options)) && weight * MIN_SHARE_DIVISOR >= shorter
    };
    votes.chunk_by(|a, b| a.0 == b.0).filter(is_enough).map(|votes| votes[0].0).collect()
}

/// The stretches of words in which fragments follow one another closely on both sides.
fn passages(board: &Board, fragments: &[Match]) -> impl Iterator<Item = Span> {
    /// An edit of this many words still lies within a clause.
    const MAX_EDIT: usize = 10;
    let mut passages: Vec<(Span, usize)> = Vec::new();
    for &fragment in fragments {
        let is_near = |passage: &Span, side: Side| {
            (passage[side].end..=passage[side].end + MAX_EDIT).contains(&fragment.start[side])
        };
        let mut recent = passages.iter_mut().rev().take(MAX_EDIT / 2);
        match recent.find(|(passage, _)| Side::BOTH.iter().all(|&side| is_near(passage, side))) {
            Some((passage, shared)) => {
                *passage = between(End::First.of(passage), fragment.end());
                *shared += board.shared(&[fragment]);
            }
            None => passages.push((fragment.span(), board.shared(&[fragment]))),
        }
    }
    let min_worth = score::min_worth(score::Extent::Clause, false, board.task.options);
    passages.into_iter().filter(move |&(_, shared)| shared >= min_worth).map(|(passage, _)| passage)
}

/// The `end` of a passage, or if that lies within an address or a compound, the next space inward.
fn clean_edge(board: &Board, passage: &Span, end: End) -> Pair<usize> {
    const MAX_TOKENS: usize = 12;
    let edge = end.of(passage);
    let outside = |steps: usize| {
        let word = end.other().token(edge.new, steps);
        let (text, bytes) =
            (board.text(Side::New, unit_of(board, Side::New, word)).text, board.words.new.bytes(word..word + 1));
        if end == End::First { text[..bytes.start].last() } else { text.get(bytes.end) }
    };
    let is_spaced = |&steps: &usize| outside(steps).is_none_or(u8::is_ascii_whitespace);
    let room = passage.as_ref().map(|words| words.len() / 2).smaller().min(MAX_TOKENS);
    let steps = outside(0).filter(|byte| byte.is_ascii_alphanumeric()).and_then(|_| (0..room).find(is_spaced));
    edge.map(|edge| end.other().outward(edge, steps.unwrap_or(0)))
}

/// Cuts a sentence where a long clause ends and the rest goes another way, so that the clause can move alone.
fn part_clauses(board: &mut Board, fragments: &[Match]) {
    let min_rest = score::usual_move(board.task.options) / 2;
    let passages: Vec<Span> = passages(board, fragments).collect();
    let middles = Pair::from_fn(|side| {
        let mut middles: Vec<Pair<usize>> =
            passages.iter().map(|passage| passage.as_ref().map(|words| words.start.midpoint(words.end))).collect();
        middles.sort_unstable_by_key(|middle| middle[side]);
        middles
    });
    let mut cuts: Pair<Vec<usize>> = Pair::default();
    for (passage, end) in passages.iter().flat_map(|passage| End::BOTH.map(|end| (passage, end))) {
        let edge = clean_edge(board, passage, end);
        let at = Pair::from_fn(|side| unit_of(board, side, end.other().token(edge[side], 0)));
        let words = board.words_in(&at.map(|at| at..at + 1));
        let rests = Pair::from_fn(|side| end.tokens(edge[side], end.of(&words)[side].abs_diff(edge[side])));
        let has_rest = Pair::from_fn(|side| board.words[side].count_words(rests[side].clone()) > 0);
        let goes_another_way = |side: Side| {
            let (rest, middles) = (&rests[side], &middles[side]);
            let next = middles
                .get(middles.partition_point(|middle| middle[side] < rest.start))
                .filter(|middle| rest.contains(&middle[side]));
            let is_long = has_rest[side] && board.words[side].bytes(rest.clone()).len() >= min_rest;
            is_long
                && match next {
                    Some(middle) => !rests[side.other()].contains(&middle[side.other()]),
                    None => !has_rest[side.other()] || 2 * rest.len() > words[side].len(),
                }
        };
        let is_prose = board.at(at).any(|unit| matches!(unit.role, Role::Sentence | Role::Piece));
        if (is_prose || board.task.options.min_move.is_some()) && Side::BOTH.into_iter().any(goes_another_way) {
            Side::BOTH.into_iter().filter(|&side| has_rest[side]).for_each(|side| cuts[side].push(edge[side]));
        }
    }
    if cuts.any(|cuts| !cuts.is_empty()) {
        Side::BOTH.into_iter().for_each(|side| cut_units(board, side, &mut cuts[side]));
        board.take_stock();
    }
}

/// Starts a new unit at each of some words.
fn cut_units(board: &mut Board, side: Side, cuts: &mut Vec<usize>) {
    cuts.sort_unstable();
    cuts.dedup();
    let (whole, mut cuts) = (std::mem::take(&mut board.units[side]), cuts.iter().copied().peekable());
    let mut places = Vec::with_capacity(whole.len());
    for (at, unit) in whole.iter().enumerate() {
        let units = &mut board.units[side];
        places.push(units.len());
        let end = whole.get(at + 1).map_or(0, |next| next.first_word as usize);
        let mut start = unit.first_word as usize;
        if cuts.peek().is_none_or(|&cut| cut >= end) {
            units.push(unit.clone());
            continue;
        }
        while start < end {
            let cut = cuts.next_if(|&cut| cut < end).unwrap_or(end);
            let mut piece = unit.piece(board.words[side].bytes(start..cut));
            // No other unit has this key, as the keys count up from 0.
            (piece.first_word, piece.key, piece.has_twin) =
                (start as u32, !(2 * units.len() as u32 + side as u32), false);
            units.push(piece);
            start = cut;
        }
    }
    for units in board.links.iter_mut().map(|link| &mut link.units[side]) {
        *units = places[units.start]..places[units.end];
    }
}
