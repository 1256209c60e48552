//! Splits a sentence where a long clause ends and the rest goes another way, so that the clause can move alone.
//!
//! If "A, B." became "A. ... B.", the old sentence becomes the two tiles "A" and ", B.". Should one of them find no
//! partner after all, `fill` gives it back to its sentence.

use std::ops::Range;

use super::board::Board;
use super::score;
use super::tiles::Role;
use crate::Unit;
use crate::engine::{End, Match, Span, between, single};
use crate::pair::{Pair, Side};

/// This renumbers the tiles. The words keep their numbers.
pub(super) fn split_sentences(board: &mut Board, fragments: &[Match]) {
    if !board.task.options.find_moves || board.task.is_by_line() {
        return;
    }
    let clauses = Clauses::find(board, fragments);
    let mut cuts: Pair<Vec<usize>> = Pair::default();
    for clause in &clauses.spans {
        for end in End::BOTH {
            clauses.add_cuts(clause, end, &mut cuts);
        }
    }
    if cuts.all(Vec::is_empty) {
        return;
    }
    split_tiles(board, Side::Old, cuts.old);
    split_tiles(board, Side::New, cuts.new);
    board.take_stock();
}

/// The stretches of words in which fragments follow one another closely on both sides, and which could be moves.
struct Clauses<'a> {
    board: &'a Board<'a>,
    spans: Vec<Span>,
    /// The middle word of each, in the order of each side. It tells which clause some words belong to.
    middles: Pair<Vec<Pair<usize>>>,
}

impl<'a> Clauses<'a> {
    fn find(board: &'a Board<'a>, fragments: &[Match]) -> Self {
        let min_worth = score::min_worth(score::MoveKind::Clause, false, board.task.options);
        let mut spans = Vec::new();
        for Phrase { words, shared } in phrases(board, fragments) {
            // The first test only spares most phrases the second.
            if shared >= min_worth && shared >= min_worth + address_weight(board, words.new.clone()) {
                spans.push(words);
            }
        }
        let middles = Pair::from_fn(|side| {
            let middle = |span: &Span| span.as_ref().map(|words| words.start.midpoint(words.end));
            let mut middles: Vec<Pair<usize>> = spans.iter().map(middle).collect();
            middles.sort_unstable_by_key(|middle| middle[side]);
            middles
        });
        Clauses { board, spans, middles }
    }

    /// Adds the words at which new tiles start, if the sentences are to be split at one `end` of a clause.
    fn add_cuts(&self, clause: &Span, end: End, cuts: &mut Pair<Vec<usize>>) {
        let board = self.board;
        let edge = edge_at_space(board, clause, end);
        let tiles = Pair::from_fn(|side| board.tile_of_word(side, end.inside(edge[side], 0)));
        let is_sentence = board.at(tiles).any(|tile| matches!(tile.role, Role::Sentence | Role::Piece));
        // Lines of code are split only for someone who asked for moves of a certain size.
        if !is_sentence && board.task.options.min_move.is_none() {
            return;
        }
        let sentences = board.words_in(&single(tiles));
        let rests = Pair::from_fn(|side| end.range_outside(edge[side], end.of(&sentences)[side].abs_diff(edge[side])));
        if !Side::BOTH.into_iter().any(|side| self.rest_goes_another_way(side, &rests, &sentences)) {
            return;
        }
        for side in Side::BOTH.into_iter().filter(|&side| self.has_words(side, &rests)) {
            cuts[side].push(edge[side]);
        }
    }

    /// `rests` are the words of two `sentences` beyond one end of a clause that they share.
    fn rest_goes_another_way(&self, side: Side, rests: &Span, sentences: &Span) -> bool {
        let rest = &rests[side];
        let min_len = score::usual_move(self.board.task.options) / 2;
        if !self.has_words(side, rests) || self.board.words[side].bytes(rest.clone()).len() < min_len {
            return false;
        }
        let middles = &self.middles[side];
        let next_clause = middles.get(middles.partition_point(|middle| middle[side] < rest.start));
        match next_clause.filter(|middle| rest.contains(&middle[side])) {
            // It holds another clause, which the other side has in another sentence.
            Some(middle) => !rests[side.other()].contains(&middle[side.other()]),
            // It has no counterpart, or is more than half of its sentence.
            None => !self.has_words(side.other(), rests) || 2 * rest.len() > sentences[side].len(),
        }
    }

    fn has_words(&self, side: Side, words: &Span) -> bool {
        self.board.words[side].count_without_signs(words[side].clone()) > 0
    }
}

/// Fragments with only short edits between them.
struct Phrase {
    words: Span,
    shared: usize,
}

fn phrases(board: &Board, fragments: &[Match]) -> Vec<Phrase> {
    let mut phrases: Vec<Phrase> = Vec::new();
    for &fragment in fragments {
        let is_just_before = |phrase: &&mut Phrase| {
            Side::BOTH.into_iter().all(|side| {
                let end = phrase.words[side].end;
                (end..=end + score::MAX_EDIT_IN_CLAUSE).contains(&fragment.start[side])
            })
        };
        let shared = board.shared(&[fragment]);
        // A fragment has two words or more, so no more than these fit into one edit.
        let mut recent = phrases.iter_mut().rev().take(score::MAX_EDIT_IN_CLAUSE / 2);
        match recent.find(is_just_before) {
            Some(phrase) => {
                phrase.words = between(End::First.of(&phrase.words), fragment.end());
                phrase.shared += shared;
            }
            None => phrases.push(Phrase { words: fragment.span(), shared }),
        }
    }
    phrases
}

/// What the addresses among some new words weigh: those with no space between them. An address is long, and still no clause.
fn address_weight(board: &Board, clause: Range<usize>) -> usize {
    let words = &board.words.new;
    let mut tile = board.tile_of_word(Side::New, clause.start);
    if !board.is_in_prose_file(Side::New, tile) || board.task.options.unit == Unit::Char {
        return 0;
    }
    let mut total = 0;
    let mut start = clause.start;
    while start < clause.end {
        while board.tiles.new[tile + 1].first_word as usize <= start {
            tile += 1;
        }
        let text = board.text(Side::New, tile).text;
        let is_glued = |&next: &usize| {
            let bytes = words.bytes(next..next + 1);
            words.bytes(next - 1..next).end == bytes.start && text.get(bytes).is_some_and(<[u8]>::is_ascii)
        };
        let end = start + 1 + (start + 1..clause.end).take_while(is_glued).count();
        let weight = words.weight(start..end);
        if weight >= score::MIN_ADDRESS {
            total += weight;
        }
        start = end;
    }
    total
}

/// The `end` of a clause, or if that lies within an address or a compound, the next space inward.
fn edge_at_space(board: &Board, clause: &Span, end: End) -> Pair<usize> {
    let edge = end.of(clause);
    // The byte just outside the word that lies so many steps inside.
    let byte_beyond = |steps: usize| {
        let word = end.inside(edge.new, steps);
        let text = board.text(Side::New, board.tile_of_word(Side::New, word)).text;
        let bytes = board.words.new.bytes(word..word + 1);
        if end == End::First { text[..bytes.start].last() } else { text.get(bytes.end) }
    };
    let is_within_compound = byte_beyond(0).is_some_and(u8::is_ascii_alphanumeric);
    if !is_within_compound {
        return edge;
    }
    let room = clause.as_ref().map(|words| words.len() / 2).smaller().min(score::MAX_COMPOUND_WORDS);
    let steps = (0..room).find(|&steps| byte_beyond(steps).is_none_or(u8::is_ascii_whitespace)).unwrap_or(0);
    edge.map(|edge| if end == End::First { edge + steps } else { edge - steps })
}

/// Starts a new tile at each of some words.
fn split_tiles(board: &mut Board, side: Side, mut cuts: Vec<usize>) {
    cuts.sort_unstable();
    cuts.dedup();
    let mut cuts = cuts.into_iter().peekable();
    let unsplit = std::mem::take(&mut board.tiles[side]);
    let tiles = &mut board.tiles[side];
    let mut new_places = Vec::with_capacity(unsplit.len());
    for (at, tile) in unsplit.iter().enumerate() {
        new_places.push(tiles.len());
        let end = unsplit.get(at + 1).map_or(0, |next| next.first_word as usize);
        if cuts.peek().is_none_or(|&cut| cut >= end) {
            tiles.push(tile.clone());
            continue;
        }
        let mut start = tile.first_word as usize;
        while start < end {
            let cut = cuts.next_if(|&cut| cut < end).unwrap_or(end);
            let mut piece = tile.piece(board.words[side].bytes(start..cut));
            piece.first_word = start as u32;
            piece.key = unique_key(side, tiles.len());
            piece.has_same_count = false;
            piece.is_on_other_side = false;
            piece.is_later_clause = start > tile.first_word as usize;
            tiles.push(piece);
            start = cut;
        }
    }
    for link in &mut board.links {
        link.tiles[side] = new_places[link.tiles[side].start]..new_places[link.tiles[side].end];
    }
}

/// A key that no other tile has. The usual keys count up from 0, and these count down from the largest.
fn unique_key(side: Side, tile: usize) -> u32 {
    u32::MAX - (2 * tile as u32 + side as u32)
}
