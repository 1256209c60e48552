//! Whether text that is out of order really moved, or only happens to be alike.

use std::ops::Range;
use std::sync::OnceLock;

use super::board::Board;
use super::chain::Chain;
use super::score::{self, Extent, Support};
use super::task::Area;
use super::tiles::Role;
use crate::engine::{End, Span};
use crate::pair::{Pair, Side};
use crate::structure::Region;
use crate::{Options, parallel, text};

pub(super) struct Judge<'a> {
    board: &'a Board<'a>,
    stays: &'a [Vec<usize>],
    /// The tiles of each area.
    areas: Vec<Span>,

    is_all_reordered: bool,
    /// The blank lines of each area.
    blank_lines: Vec<OnceLock<Pair<Vec<usize>>>>,
}

impl<'a> Judge<'a> {
    pub fn new(board: &'a Board<'a>, stays: &'a [Vec<usize>]) -> Self {
        let is_all_reordered = board.is_all_reordered();
        Judge { board, stays, areas: board.areas(), is_all_reordered, blank_lines: vec![OnceLock::new(); stays.len()] }
    }

    /// The moves among some chains, and the rest.
    pub fn sort(&self, chains: Vec<Chain>) -> (Vec<Chain>, Vec<Chain>) {
        /// Judging a chain takes about as long as reading this many bytes.
        const BYTES_PER_CHAIN: usize = 64;
        let mut verdicts = parallel::flat_map(BYTES_PER_CHAIN, &chains, |chain| [self.is_move(chain)]).into_iter();
        chains.into_iter().partition(|_| verdicts.next() == Some(true))
    }

    fn is_move(&self, chain: &Chain) -> bool {
        let board = self.board;
        let is_lines = is_whole_lines(board, chain);
        if !may_be_block(board, chain) {
            return false;
        }
        let is_unedited = || chain.links.iter().all(|&link| keeps_its_words(board, link));
        let rivals = Pair::from_fn(|side| self.has_rival(chain, side));
        if rivals.old && rivals.new {
            return false;
        }
        if is_lines && is_unedited() && (self.is_all_reordered || self.stays_in_its_list(chain)) {
            return true;
        }
        let gives_way = if is_unedited() { rivals.new && !self.is_nearby(chain) } else { rivals.new || rivals.old };
        if gives_way && chain.tiles.any(|tiles| tiles.len() <= score::MAX_SHORT_MOVE) {
            return false;
        }
        let is_code = !board.text(Side::New, chain.tiles.new.start).is_prose();
        let is_known_again = || match chain.links.len() {
            1 => 100 * chain.shared >= score::MIN_PERCENT_ALONE * board.weights(&chain.tiles).larger(),
            _ => chain.links.iter().any(|&link| {
                board.links[link].likeness >= score::MIN_BEST_LIKENESS
                    && board.has_words(Side::New, board.links[link].tiles.new.start)
            }),
        };
        if is_code && !is_known_again() {
            return false;
        }
        let is_piece = |side: Side| {
            [chain.tiles[side].start, chain.tiles[side].end - 1]
                .iter()
                .all(|&at| board.tiles[side][at].role == Role::Piece)
        };
        let extent = match () {
            _ if is_lines && is_unedited() && self.is_nearby(chain) => Extent::NearbyLines,
            _ if is_lines => Extent::Lines,
            _ if Side::BOTH.into_iter().any(is_piece) => Extent::Clause,
            _ => Extent::Sentences,
        };
        worth(board, chain) >= score::min_worth(extent, self.is_island(chain), board.task.options)
    }

    /// Whether each line at one end of a move has a like one in the same gap of the other side, which it may have been edited from.
    fn has_rival(&self, chain: &Chain, side: Side) -> bool {
        let board = self.board;
        if self.is_all_reordered || chain.tiles[side].len() > score::MAX_RIVAL_GAP {
            return false;
        }
        let gap = self.gap_across(side, chain.tiles[side].start);
        let is_like = |own: usize, rival: usize| {
            let at = Pair::from_fn(|of| if of == side { own } else { rival });
            let is_unchanged = board.link_of(side.other(), rival).is_some_and(|link| board.links[link].likeness >= 1.0);
            !is_unchanged && board.pair(at, Support::None).is_some()
        };
        let mut own = chain.tiles[side].clone().filter(|&own| board.has_words(side, own));
        gap.len() <= score::MAX_RIVAL_GAP && own.all(|own| gap.clone().any(|rival| is_like(own, rival)))
    }

    /// The other side's tiles between the two links that stay around a `tile`.
    fn gap_across(&self, side: Side, tile: usize) -> Range<usize> {
        let area = self.board.tiles[side][tile].area();
        let (stays, all) = (&self.stays[area], &self.areas[area][side.other()]);
        let tiles_of = |&link: &usize| &self.board.links[link].tiles;
        let next = stays.partition_point(|link| tiles_of(link)[side].start < tile);
        let start = stays[..next].last().map_or(all.start, |before| tiles_of(before)[side.other()].end);
        start..stays.get(next).map_or(all.end, |after| tiles_of(after)[side.other()].start)
    }

    fn is_island(&self, chain: &Chain) -> bool {
        let is_unpaired = |end: End, side: Side| {
            let at = end.token(end.of(&chain.tiles)[side], 0);
            self.board.is_free(side, at) && !self.board.tiles[side][at].has_twin
        };
        let unpaired = End::BOTH.into_iter().flat_map(|end| Side::BOTH.map(|side| is_unpaired(end, side)));
        // Lines of code are so often alike that one paired neighbour says nothing.
        let allowed = usize::from(!self.board.text(Side::New, chain.tiles.new.start).is_prose());
        unpaired.filter(|&is_unpaired| !is_unpaired).count() <= allowed
    }

    /// The lines on each side of the nearest unmoved text that a chain passed on its way, unless it left its area.
    fn passed(&self, chain: &Chain) -> Option<Pair<usize>> {
        let (board, first) = (self.board, End::First.of(&chain.tiles));
        let areas = board.areas_of(&chain.tiles);
        let stays = Some(&self.stays[areas.new]).filter(|_| areas.old == areas.new)?;
        let after = stays.partition_point(|&link| board.links[link].tiles.old.start < first.old);
        let went_down = stays.get(after).is_some_and(|&link| board.links[link].tiles.new.start < first.new);
        let (end, link) = if went_down { (End::First, stays[after]) } else { (End::Last, *stays[..after].last()?) };
        let edge = end.of(&board.bytes(&board.links[link].tiles));
        Some(Pair::from_fn(|side| board.task.text(areas.new, side).lines().line_of(end.other().token(edge[side], 0))))
    }

    fn is_nearby(&self, chain: &Chain) -> bool {
        let line = self.board.line(Side::New, chain.tiles.new.start);
        !self.board.text(Side::New, chain.tiles.new.start).is_prose()
            && self.passed(chain).is_some_and(|passed| passed.new.abs_diff(line) <= score::SCREENFUL)
    }

    /// Whether lines keep their indentation, and no blank line parts the place that they left from the one that they took.
    fn stays_in_its_list(&self, chain: &Chain) -> bool {
        let (board, first) = (self.board, End::First.of(&chain.tiles));
        let (area, lines) = (board.tiles.new[first.new].area(), Pair::from_fn(|side| board.line(side, first[side])));
        let Area { texts, lines: all_lines, .. } = &board.task.areas[area];
        let Some(passed) = self.passed(chain).filter(|_| texts.old.indent(lines.old) == texts.new.indent(lines.new))
        else {
            return false;
        };
        let blank = self.blank_lines[area].get_or_init(|| {
            let is_blank = |side: Side, line: usize| texts[side].shape(line).region == Region::Blank;
            Pair::from_fn(|side| all_lines[side].clone().filter(|&line| is_blank(side, line)).collect())
        });
        let paragraph = |side: Side, line: usize| blank[side].partition_point(|&blank| blank < line);
        Side::BOTH.into_iter().all(|side| paragraph(side, passed[side]) == paragraph(side, lines[side]))
    }
}

fn keeps_its_words(board: &Board, link: usize) -> bool {
    let link = &board.links[link];
    let kept: usize = link.kept.iter().map(|found| board.words.new.count_words(found.range(Side::New))).sum();
    Side::BOTH
        .into_iter()
        .all(|side| board.words[side].count_words(board.words_of(side, link.tiles[side].clone())) == kept)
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
    are_enough(
        Pair::from_fn(|side| &board.text(side, chain.tiles[side].start).text[bytes[side].clone()]),
        board.task.options,
    )
}

/// What the texts of every move and copy need: a word, and the size that was asked for.
pub(super) fn are_enough(texts: Pair<&[u8]>, options: &Options) -> bool {
    let is_large = |floor: usize| texts.any(|text| text::visible_len(text) >= floor);
    let has_word = bstr::ByteSlice::chars(texts.new).any(char::is_alphanumeric);
    options.find_moves && has_word && options.min_move.is_none_or(is_large)
}

/// What a chain shares, less for the pairs that are edited or boilerplate.
pub(super) fn worth(board: &Board, chain: &Chain) -> usize {
    let of_link = |&link: &usize| {
        let link = &board.links[link];
        let is_boilerplate = board.at(End::First.of(&link.tiles)).all(|tile| tile.is_boilerplate);
        score::worth(link.shared, link.likeness, board.text(Side::New, link.tiles.new.start).is_prose(), is_boilerplate)
    };
    chain.links.iter().map(of_link).sum()
}
