//! Whether text that is out of order really moved, or only happens to be alike.

use std::ops::Range;
use std::sync::OnceLock;

use super::board::Board;
use super::chain::{Chain, Links};
use super::score::{self, MoveKind, Support};
use super::task::Area;
use super::tiles::Role;
use crate::engine::{End, Span};
use crate::pair::{Pair, Side};
use crate::structure::Region;
use crate::{Options, parallel, text};

pub(super) struct Judge<'a> {
    board: &'a Board<'a>,
    stays: &'a [Links],
    /// The tiles of each area.
    areas: Vec<Span>,
    is_all_reordered: bool,
    /// The blank lines of each area.
    blank_lines: Vec<OnceLock<Pair<Vec<usize>>>>,
}

impl<'a> Judge<'a> {
    pub fn new(board: &'a Board<'a>, stays: &'a [Links]) -> Self {
        let is_all_reordered = board.are_unsettled_all_reordered();
        Judge { board, stays, areas: board.areas(), is_all_reordered, blank_lines: vec![OnceLock::new(); stays.len()] }
    }

    pub fn moves_and_rest(&self, chains: Vec<Chain>) -> (Vec<Chain>, Vec<Chain>) {
        /// Judging a chain takes about as long as reading this many bytes.
        const BYTES_PER_CHAIN: usize = 256;
        let verdicts = parallel::flat_map(BYTES_PER_CHAIN, &chains, |chain| [self.is_move(chain)]);
        let mut moves = Vec::new();
        let mut rest = Vec::new();
        for (chain, is_move) in chains.into_iter().zip(verdicts) {
            if is_move { &mut moves } else { &mut rest }.push(chain);
        }
        (moves, rest)
    }

    fn is_move(&self, chain: &Chain) -> bool {
        let board = self.board;
        if !may_be_block(board, chain) {
            return false;
        }
        // With like lines across from both its ends, these are two edits in place.
        let rivals = Pair::from_fn(|side| self.has_rival(chain, side));
        if rivals.old && rivals.new {
            return false;
        }
        let is_unedited = chain.links.iter().all(|&link| keeps_its_words(board, link));
        let is_unedited_lines = is_unedited && is_whole_lines(board, chain);
        // Sorted imports are moves, however short they are.
        if is_unedited_lines && (self.is_all_reordered || self.stays_in_its_list(chain)) {
            return true;
        }
        if self.yields_to_rival(chain, rivals, is_unedited) || !is_recognisable(board, chain) {
            return false;
        }
        let kind = if is_unedited_lines && self.is_nearby_code(chain) {
            MoveKind::NearbyLines
        } else {
            move_kind(board, chain)
        };
        worth(board, chain) >= score::min_worth(kind, self.is_island(chain), board.task.options)
    }

    /// Near beats far: a line or two are rather an edit of the like lines across from them than a move.
    /// Unedited text has the better claim. It yields only if it comes from afar, to an old line where it arrives.
    fn yields_to_rival(&self, chain: &Chain, rivals: Pair<bool>, is_unedited: bool) -> bool {
        let is_short = chain.tiles.any(|tiles| tiles.len() <= score::MAX_SHORT_MOVE);
        is_short && if is_unedited { rivals.new && !self.is_nearby_code(chain) } else { rivals.new || rivals.old }
    }

    /// Whether each line at one end of a move has a like one in the same gap of the other side, which it may have been edited from.
    fn has_rival(&self, chain: &Chain, side: Side) -> bool {
        let board = self.board;
        if self.is_all_reordered || chain.tiles[side].len() > score::MAX_RIVAL_GAP {
            return false;
        }
        let gap = self.gap_across(side, chain.tiles[side].start);
        let is_like = |own: usize, rival: usize| {
            let at = if side == Side::Old { Pair::new(own, rival) } else { Pair::new(rival, own) };
            let is_unchanged = board.link_of(side.other(), rival).is_some_and(|link| board.links[link].likeness >= 1.0);
            !is_unchanged && board.link_if_alike(at, Support::Voted).is_some()
        };
        let mut own = chain.tiles[side].clone().filter(|&own| board.has_words(side, own));
        gap.len() <= score::MAX_RIVAL_GAP && own.all(|own| gap.clone().any(|rival| is_like(own, rival)))
    }

    /// The other side's tiles between the two links that stay around a `tile`.
    fn gap_across(&self, side: Side, tile: usize) -> Range<usize> {
        let area = self.board.tiles[side][tile].area();
        let stays = &self.stays[area];
        let all = &self.areas[area][side.other()];
        let tiles_of = |&link: &usize| &self.board.links[link].tiles;
        let next = stays.partition_point(|link| tiles_of(link)[side].start < tile);
        let start = stays[..next].last().map_or(all.start, |before| tiles_of(before)[side.other()].end);
        start..stays.get(next).map_or(all.end, |after| tiles_of(after)[side.other()].start)
    }

    /// Whether a chain has only unpaired text around it, at both its ends.
    fn is_island(&self, chain: &Chain) -> bool {
        let board = self.board;
        let mut paired_neighbours = 0;
        for end in End::BOTH {
            for side in Side::BOTH {
                let at = end.outside(end.of(&chain.tiles)[side], 0);
                if !board.is_free(side, at) || board.tiles[side][at].has_same_count {
                    paired_neighbours += 1;
                }
            }
        }
        // Lines of code are so often alike that one paired neighbour says nothing.
        let allowed = if board.is_in_prose_file(Side::New, chain.tiles.new.start) { 0 } else { 1 };
        paired_neighbours <= allowed
    }

    /// The line, on each side, of the first unmoved text that a chain crossed on its way. `None` if it left its area.
    fn first_line_crossed(&self, chain: &Chain) -> Option<Pair<usize>> {
        let board = self.board;
        let areas = board.areas_of(&chain.tiles);
        if areas.old != areas.new {
            return None;
        }
        let first = End::First.of(&chain.tiles);
        let stays = &self.stays[areas.new];
        let after = stays.partition_point(|&link| board.links[link].tiles.old.start < first.old);
        let went_down = stays.get(after).is_some_and(|&link| board.links[link].tiles.new.start < first.new);
        let (end, link) = if went_down { (End::First, stays[after]) } else { (End::Last, *stays[..after].last()?) };
        let edge = end.of(&board.bytes(&board.links[link].tiles));
        Some(Pair::from_fn(|side| board.task.text(areas.new, side).lines().line_of(end.inside(edge[side], 0))))
    }

    fn is_nearby_code(&self, chain: &Chain) -> bool {
        let line = self.board.line(Side::New, chain.tiles.new.start);
        !self.board.is_in_prose_file(Side::New, chain.tiles.new.start)
            && self.first_line_crossed(chain).is_some_and(|crossed| crossed.new.abs_diff(line) <= score::SCREENFUL)
    }

    /// Whether lines keep their indentation, and no blank line parts the place that they left from the one that they took.
    fn stays_in_its_list(&self, chain: &Chain) -> bool {
        let board = self.board;
        let Some(crossed) = self.first_line_crossed(chain) else { return false };
        if board.is_shifted(&chain.tiles) {
            return false;
        }
        let area = board.tiles.new[chain.tiles.new.start].area();
        let lines = Pair::from_fn(|side| board.line(side, chain.tiles[side].start));
        let Area { texts, lines: all_lines, .. } = &board.task.areas[area];
        let blank = self.blank_lines[area].get_or_init(|| {
            let is_blank = |side: Side, line: usize| texts[side].shape(line).region == Region::Blank;
            Pair::from_fn(|side| all_lines[side].clone().filter(|&line| is_blank(side, line)).collect())
        });
        let paragraph = |side: Side, line: usize| blank[side].partition_point(|&blank| blank < line);
        Side::BOTH.into_iter().all(|side| paragraph(side, crossed[side]) == paragraph(side, lines[side]))
    }
}

/// Whether a reader would know edited code again in another place. For prose, its worth alone decides.
fn is_recognisable(board: &Board, chain: &Chain) -> bool {
    if board.is_in_prose_file(Side::New, chain.tiles.new.start) {
        return true;
    }
    if chain.links.len() == 1 {
        return 100 * chain.shared >= score::MIN_PERCENT_ALONE * board.weights(&chain.tiles).larger();
    }
    let mut links = chain.links.iter().map(|&link| &board.links[link]);
    links.any(|link| link.likeness >= score::MIN_BEST_LIKENESS && board.has_words(Side::New, link.tiles.new.start))
}

fn move_kind(board: &Board, chain: &Chain) -> MoveKind {
    let starts_and_ends_in_pieces = |side: Side| {
        let tiles = &board.tiles[side][chain.tiles[side].clone()];
        tiles[0].role == Role::Piece && tiles[tiles.len() - 1].role == Role::Piece
    };
    if is_whole_lines(board, chain) {
        MoveKind::Lines
    } else if Side::BOTH.into_iter().any(starts_and_ends_in_pieces) {
        MoveKind::Clause
    } else {
        MoveKind::Sentences
    }
}

fn keeps_its_words(board: &Board, link: usize) -> bool {
    let link = &board.links[link];
    let kept: usize = link.kept.iter().map(|found| board.words.new.count_without_signs(found.range(Side::New))).sum();
    Side::BOTH
        .into_iter()
        .all(|side| board.words[side].count_without_signs(board.words_of(side, link.tiles[side].clone())) == kept)
}

fn is_whole_lines(board: &Board, chain: &Chain) -> bool {
    let bytes = board.bytes(&chain.tiles);
    let is_whole = |side: Side| {
        let text = board.text(side, chain.tiles[side].start);
        let [first, last] = text.lines().lines_of(&bytes[side]);
        bytes[side].start <= text.body(first).start && text.body(last).end <= bytes[side].end
    };
    Side::BOTH.into_iter().all(is_whole)
}

pub(super) fn may_be_block(board: &Board, chain: &Chain) -> bool {
    let bytes = board.bytes(&chain.tiles);
    may_be_shown_as_block(
        Pair::from_fn(|side| &board.text(side, chain.tiles[side].start).text[bytes[side].clone()]),
        board.task.options,
    )
}

/// What every move and copy needs: that moves are wanted, a word, and the size that was asked for.
pub(super) fn may_be_shown_as_block(texts: Pair<&[u8]>, options: &Options) -> bool {
    let is_large = |floor: usize| texts.any(|text| text::visible_len(text) >= floor);
    let has_word = bstr::ByteSlice::chars(texts.new).any(char::is_alphanumeric);
    options.find_moves && has_word && options.min_move.is_none_or(is_large)
}

/// What a chain shares, less for the pairs that are edited or boilerplate.
pub(super) fn worth(board: &Board, chain: &Chain) -> usize {
    let of_link = |&link: &usize| {
        let link = &board.links[link];
        let is_boilerplate = board.at(End::First.of(&link.tiles)).all(|tile| tile.is_boilerplate);
        score::worth(
            link.shared,
            link.likeness,
            board.is_in_prose_file(Side::New, link.tiles.new.start),
            is_boilerplate,
        )
    };
    chain.links.iter().map(of_link).sum()
}
