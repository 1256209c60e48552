//! Whether text that is out of order really moved, or only happens to be alike.

use std::sync::OnceLock;

use super::board::Board;
use super::chain::Chain;
use super::score::{self, Extent};
use super::units::Role;
use crate::engine::End;
use crate::pair::{Pair, Side};
use crate::structure::Region;
use crate::{Options, parallel, text};

/// The lines within which a reader sees both ends of a move at once.
const SCREENFUL: usize = 40;

pub(super) struct Judge<'a> {
    board: &'a Board<'a>,
    stays: &'a [Vec<usize>],
    /// Every unit stands on the other side too, so nothing happened but a reordering.
    is_all_reordered: bool,
    /// The blank lines of each file.
    blank_lines: Vec<OnceLock<Pair<Vec<usize>>>>,
}

impl<'a> Judge<'a> {
    pub fn new(board: &'a Board<'a>, stays: &'a [Vec<usize>]) -> Self {
        let is_all_reordered = board.units.all(|units| units.iter().all(|unit| unit.has_twin || !unit.is_open()));
        Judge { board, stays, is_all_reordered, blank_lines: vec![OnceLock::new(); stays.len()] }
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
        if is_lines && is_unedited() && (self.is_all_reordered || self.stays_in_its_list(chain)) {
            return true;
        }
        let is_code = !board.text(Side::New, chain.units.new.start).is_prose();
        let is_known_again = || match chain.links.len() {
            1 => 100 * chain.shared >= score::MIN_PERCENT_ALONE * board.weights(&chain.units).larger(),
            _ => chain.links.iter().any(|&link| {
                board.links[link].likeness >= score::MIN_BEST_LIKENESS
                    && board.has_words(Side::New, board.links[link].units.new.start)
            }),
        };
        if is_code && !is_known_again() {
            return false;
        }
        let is_piece = |side: Side| {
            [chain.units[side].start, chain.units[side].end - 1]
                .iter()
                .all(|&at| board.units[side][at].role == Role::Piece)
        };
        let extent = match () {
            _ if is_lines && is_unedited() && self.is_nearby(chain) => Extent::NearbyLines,
            _ if is_lines => Extent::Lines,
            _ if Side::BOTH.into_iter().any(is_piece) => Extent::Clause,
            _ => Extent::Sentences,
        };
        worth(board, chain) >= score::min_worth(extent, self.is_island(chain), board.task.options)
    }

    fn is_island(&self, chain: &Chain) -> bool {
        let is_unpaired = |end: End, side: Side| {
            let at = end.token(end.of(&chain.units)[side], 0);
            self.board.is_free(side, at) && !self.board.units[side][at].has_twin
        };
        let unpaired = End::BOTH.into_iter().flat_map(|end| Side::BOTH.map(|side| is_unpaired(end, side)));
        // Lines of code are so often alike that one paired neighbour says nothing.
        let allowed = usize::from(!self.board.text(Side::New, chain.units.new.start).is_prose());
        unpaired.filter(|&is_unpaired| !is_unpaired).count() <= allowed
    }

    /// The lines on each side of the nearest unmoved text that a chain passed on its way, unless it changed files.
    fn passed(&self, chain: &Chain) -> Option<Pair<usize>> {
        let (board, first) = (self.board, End::First.of(&chain.units));
        let files = board.at(first).map(|unit| unit.file());
        let stays = Some(&self.stays[files.new]).filter(|_| files.old == files.new)?;
        let after = stays.partition_point(|&link| board.links[link].units.old.start < first.old);
        let went_down = stays.get(after).is_some_and(|&link| board.links[link].units.new.start < first.new);
        let (end, link) = if went_down { (End::First, stays[after]) } else { (End::Last, *stays[..after].last()?) };
        let edge = end.of(&board.bytes(&board.links[link].units));
        Some(Pair::from_fn(|side| board.task.files[files.new][side].lines().line_of(end.other().token(edge[side], 0))))
    }

    fn is_nearby(&self, chain: &Chain) -> bool {
        let line = self.board.line(Side::New, chain.units.new.start);
        !self.board.text(Side::New, chain.units.new.start).is_prose()
            && self.passed(chain).is_some_and(|passed| passed.new.abs_diff(line) <= SCREENFUL)
    }

    /// Whether lines keep their indentation, and no blank line parts the place that they left from the one that they took.
    fn stays_in_its_list(&self, chain: &Chain) -> bool {
        let (board, first) = (self.board, End::First.of(&chain.units));
        let (file, lines) = (board.units.new[first.new].file(), Pair::from_fn(|side| board.line(side, first[side])));
        let texts = &board.task.files[file];
        let Some(passed) = self.passed(chain).filter(|_| texts.old.indent(lines.old) == texts.new.indent(lines.new))
        else {
            return false;
        };
        let blank = self.blank_lines[file].get_or_init(|| {
            texts.as_ref().map(|text| {
                (1..)
                    .zip(text.shapes())
                    .filter(|(_, shape)| shape.region == Region::Blank)
                    .map(|(line, _)| line)
                    .collect()
            })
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
        .all(|side| board.words[side].count_words(board.words_of(side, link.units[side].clone())) == kept)
}

fn is_whole_lines(board: &Board, chain: &Chain) -> bool {
    let bytes = board.bytes(&chain.units);
    let is_whole = |side: Side| {
        let text = board.text(side, chain.units[side].start);
        let [first, last] = text.lines().lines_of(&bytes[side]);
        bytes[side].start <= text.body(first).start && text.body(last).end <= bytes[side].end
    };
    Side::BOTH.into_iter().all(is_whole)
}

pub(super) fn may_be_block(board: &Board, chain: &Chain) -> bool {
    let bytes = board.bytes(&chain.units);
    are_enough(
        Pair::from_fn(|side| &board.text(side, chain.units[side].start).text[bytes[side].clone()]),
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
        let is_boilerplate = board.at(End::First.of(&link.units)).all(|unit| unit.is_boilerplate);
        score::worth(link.shared, link.likeness, board.text(Side::New, link.units.new.start).is_prose(), is_boilerplate)
    };
    chain.links.iter().map(of_link).sum()
}
