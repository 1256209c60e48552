//! Stage 2: runs the greedy on the words of what is left. Each fragment is a vote that two tiles belong together.

use super::board::Board;
use super::score;
use super::tiles::Role;
use crate::Unit;
use crate::engine::greedy::{Greedy, Ties};
use crate::engine::{Claims, End, Match, Span, between};
use crate::pair::{Pair, Side};

/// Equal lines are settled, so few long matches are left.
const PHASES: [usize; 4] = [18, 6, 3, 2];

/// The pairs of tiles with enough votes.
pub(super) fn gather(board: &mut Board) -> Vec<Pair<usize>> {
    if board.coarse {
        return Vec::new();
    }
    let ids = board.words.as_ref().map(|words| &words.ids[..]);
    let guides = board.links.iter().map(|link| End::First.of(&board.words_in(&link.tiles)));
    let greedy = Greedy::new(ids, ids.map(|ids| Claims::none(ids.len())), Ties::Nearest).guided_by(guides);
    let fragments = greedy.run_in(&PHASES, score::shortest_fragment);
    if board.task.options.find_moves && !board.task.is_by_line() {
        part_clauses(board, &fragments);
    }
    votes(board, &fragments)
}

fn tile_of(board: &Board, side: Side, word: usize) -> usize {
    board.tiles[side].partition_point(|tile| tile.first_word as usize <= word) - 1
}

fn votes(board: &Board, fragments: &[Match]) -> Vec<Pair<usize>> {
    let mut votes: Vec<(Pair<usize>, usize)> = Vec::with_capacity(fragments.len());
    for &(mut rest) in fragments {
        while rest.len > 0 {
            let at = Pair::from_fn(|side| tile_of(board, side, rest.start[side]));
            let room = Pair::from_fn(|side| board.tiles[side][at[side] + 1].first_word as usize - rest.start[side]);
            let part = Match { len: rest.len.min(room.smaller()), ..rest };
            votes.push((at, board.shared(&[part])));
            rest = Match { start: part.end(), len: rest.len - part.len };
        }
    }
    votes.sort_unstable();
    let is_enough = |votes: &&[(Pair<usize>, usize)]| {
        let (weight, shorter) = (
            votes.iter().map(|vote| vote.1).sum::<usize>(),
            board.at(votes[0].0).map(|tile| tile.weight as usize).smaller(),
        );
        weight >= score::MIN_VOTE.min(score::usual_move(board.task.options))
            && weight * score::MIN_SHARE_DIVISOR >= shorter
    };
    votes.chunk_by(|a, b| a.0 == b.0).filter(is_enough).map(|votes| votes[0].0).collect()
}

/// The stretches of words in which fragments follow one another closely on both sides.
fn clauses(board: &Board, fragments: &[Match]) -> impl Iterator<Item = Span> {
    let mut clauses: Vec<(Span, usize)> = Vec::new();
    for &fragment in fragments {
        let is_near = |clause: &Span, side: Side| {
            (clause[side].end..=clause[side].end + score::MAX_EDIT_IN_CLAUSE).contains(&fragment.start[side])
        };
        let mut recent = clauses.iter_mut().rev().take(score::MAX_EDIT_IN_CLAUSE / 2);
        match recent.find(|(clause, _)| Side::BOTH.iter().all(|&side| is_near(clause, side))) {
            Some((clause, shared)) => {
                *clause = between(End::First.of(clause), fragment.end());
                *shared += board.shared(&[fragment]);
            }
            None => clauses.push((fragment.span(), board.shared(&[fragment]))),
        }
    }
    let min_worth = score::min_worth(score::Extent::Clause, false, board.task.options);
    clauses.retain(|(clause, shared)| *shared >= min_worth && *shared >= min_worth + address_weight(board, clause));
    clauses.into_iter().map(|(clause, _)| clause)
}

/// What the addresses in a clause weigh: the words with no space between them. An address is long, and still no clause.
fn address_weight(board: &Board, clause: &Span) -> usize {
    let words = &board.words.new;
    let is_prose = board.text(Side::New, tile_of(board, Side::New, clause.new.start)).is_prose();
    if !is_prose || board.task.options.unit == Unit::Char {
        return 0;
    }
    let mut weight = 0;
    let mut start = clause.new.start;
    while start < clause.new.end {
        let text = board.text(Side::New, tile_of(board, Side::New, start)).text;
        let is_glued = |&next: &usize| {
            let bytes = words.bytes(next..next + 1);
            words.bytes(next - 1..next).end == bytes.start && text.get(bytes).is_some_and(<[u8]>::is_ascii)
        };
        let end = start + 1 + (start + 1..clause.new.end).take_while(is_glued).count();
        weight += Some(words.weight(start..end)).filter(|&glued| glued >= score::MIN_ADDRESS).unwrap_or(0);
        start = end;
    }
    weight
}

/// The `end` of a clause, or if that lies within an address or a compound, the next space inward.
fn clean_edge(board: &Board, clause: &Span, end: End) -> Pair<usize> {
    let edge = end.of(clause);
    let outside = |steps: usize| {
        let word = end.other().token(edge.new, steps);
        let (text, bytes) =
            (board.text(Side::New, tile_of(board, Side::New, word)).text, board.words.new.bytes(word..word + 1));
        if end == End::First { text[..bytes.start].last() } else { text.get(bytes.end) }
    };
    let is_spaced = |&steps: &usize| outside(steps).is_none_or(u8::is_ascii_whitespace);
    let room = clause.as_ref().map(|words| words.len() / 2).smaller().min(score::MAX_COMPOUND_WORDS);
    let steps = outside(0).filter(|byte| byte.is_ascii_alphanumeric()).and_then(|_| (0..room).find(is_spaced));
    edge.map(|edge| end.other().outward(edge, steps.unwrap_or(0)))
}

/// Cuts a sentence where a long clause ends and the rest goes another way, so that the clause can move alone.
fn part_clauses(board: &mut Board, fragments: &[Match]) {
    let min_rest = score::usual_move(board.task.options) / 2;
    let clauses: Vec<Span> = clauses(board, fragments).collect();
    let middles = Pair::from_fn(|side| {
        let mut middles: Vec<Pair<usize>> =
            clauses.iter().map(|clause| clause.as_ref().map(|words| words.start.midpoint(words.end))).collect();
        middles.sort_unstable_by_key(|middle| middle[side]);
        middles
    });
    let mut cuts: Pair<Vec<usize>> = Pair::default();
    for (clause, end) in clauses.iter().flat_map(|clause| End::BOTH.map(|end| (clause, end))) {
        let edge = clean_edge(board, clause, end);
        let at = Pair::from_fn(|side| tile_of(board, side, end.other().token(edge[side], 0)));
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
        let is_prose = board.at(at).any(|tile| matches!(tile.role, Role::Sentence | Role::Piece));
        if (is_prose || board.task.options.min_move.is_some()) && Side::BOTH.into_iter().any(goes_another_way) {
            Side::BOTH.into_iter().filter(|&side| has_rest[side]).for_each(|side| cuts[side].push(edge[side]));
        }
    }
    if cuts.any(|cuts| !cuts.is_empty()) {
        Side::BOTH.into_iter().for_each(|side| cut_tiles(board, side, &mut cuts[side]));
        board.take_stock();
    }
}

/// Starts a new tile at each of some words.
fn cut_tiles(board: &mut Board, side: Side, cuts: &mut Vec<usize>) {
    cuts.sort_unstable();
    cuts.dedup();
    let (whole, mut cuts) = (std::mem::take(&mut board.tiles[side]), cuts.iter().copied().peekable());
    let mut places = Vec::with_capacity(whole.len());
    for (at, tile) in whole.iter().enumerate() {
        let tiles = &mut board.tiles[side];
        places.push(tiles.len());
        let end = whole.get(at + 1).map_or(0, |next| next.first_word as usize);
        let mut start = tile.first_word as usize;
        if cuts.peek().is_none_or(|&cut| cut >= end) {
            tiles.push(tile.clone());
            continue;
        }
        while start < end {
            let cut = cuts.next_if(|&cut| cut < end).unwrap_or(end);
            let mut piece = tile.piece(board.words[side].bytes(start..cut));
            // No other tile has this key, as the keys count up from 0.
            (piece.first_word, piece.key, piece.has_twin) =
                (start as u32, !(2 * tiles.len() as u32 + side as u32), false);
            piece.is_shared = false;
            piece.is_later_clause = start > tile.first_word as usize;
            tiles.push(piece);
            start = cut;
        }
    }
    for tiles in board.links.iter_mut().map(|link| &mut link.tiles[side]) {
        *tiles = places[tiles.start]..places[tiles.end];
    }
}
