//! What the stages work on: the tiles of both sides, and the links made between them so far.

use std::ops::Range;

use foldhash::HashMap;

use super::score::{self, Support};
use super::tiles::{Role, Tile};
use super::words::{self, Words};
use super::{Bytes, Task, word_dp};
use crate::engine::{End, Match, Span, gaps};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::{Region, Structure};

/// Tiles that became each other: one for one, or a run of them on either side.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub tiles: Span,
    /// The words that both sides have. Settled tiles have none.
    pub kept: Vec<Match>,
    pub shared: usize,
    pub likeness: f32,
    /// For two closers, the new tile that holds their opener.
    pub opener: Option<u32>,
}

impl Link {
    pub fn settled(tiles: Span, weight: usize) -> Self {
        Link { tiles, kept: Vec::new(), shared: weight, likeness: 1.0, opener: None }
    }
}

/// About what a link takes through all the stages and as a block, and what an open tile with a word or two does.
pub(super) const BYTES_PER_LINK: usize = 400;
pub(super) const BYTES_PER_TILE: usize = 70;

const FREE: u32 = u32::MAX;
/// Unpaired, but not to be paired any more.
const RETIRED: u32 = u32::MAX - 1;

pub(super) struct Board<'a> {
    pub task: Task<'a>,
    /// An edge stands first, last, and between any two areas.
    pub tiles: Pair<Vec<Tile>>,
    pub words: Pair<Words>,
    pub links: Vec<Link>,
    pub coarse: bool,
    /// For some tiles, the equal one between the same two settled links.
    pub near_twins: Pair<HashMap<u32, u32>>,
    /// The link of each tile.
    owners: Pair<Vec<u32>>,
}

impl<'a> Board<'a> {
    /// Reads and weighs the words of the open tiles.
    pub fn new(task: Task<'a>, mut tiles: Pair<Vec<Tile>>, links: Vec<Link>) -> Self {
        let size =
            tiles.new.iter().chain(&tiles.old).filter(|tile| tile.is_open()).map(|tile| tile.bytes().len()).sum();
        let Pair { old, new } = parallel::both_sides(size, |side| Words::read(task, side, &tiles[side]));
        for (side, firsts) in [(Side::Old, old.1), (Side::New, new.1)] {
            tiles[side].iter_mut().zip(firsts).for_each(|(tile, first)| tile.first_word = first);
        }
        let mut words = Pair::new(old.0, new.0);
        words::weigh_by_rarity(&mut words);
        let mut board =
            Board { task, tiles, words, links, coarse: false, near_twins: Pair::default(), owners: Pair::default() };
        board.take_stock();
        board
    }

    /// Weighs the open tiles, and notes which are linked.
    pub fn take_stock(&mut self) {
        for side in Side::BOTH {
            for at in 0..self.tiles[side].len() - 1 {
                if self.tiles[side][at].is_open() {
                    self.tiles[side][at].weight = self.words[side].weight(self.words_of(side, at..at + 1)) as u32;
                }
            }
            self.owners[side] =
                self.tiles[side].iter().map(|tile| if tile.role == Role::Edge { RETIRED } else { FREE }).collect();
        }
        (0..self.links.len()).for_each(|link| self.set_owner(link, link as u32));
    }

    fn set_owner(&mut self, link: usize, owner: u32) {
        Side::BOTH.into_iter().for_each(|side| self.owners[side][self.links[link].tiles[side].clone()].fill(owner));
    }

    pub fn add(&mut self, link: Link) -> usize {
        self.links.push(link);
        self.set_owner(self.links.len() - 1, self.links.len() as u32 - 1);
        self.links.len() - 1
    }

    pub fn replace(&mut self, index: usize, link: Link) {
        self.dissolve(index);
        self.links[index] = link;
        self.set_owner(index, index as u32);
    }

    /// Frees the tiles of a link.
    pub fn dissolve(&mut self, link: usize) {
        self.set_owner(link, FREE);
    }

    /// Keeps the free ones among some tiles from being paired.
    pub fn retire(&mut self, tiles: &Span) {
        for side in Side::BOTH {
            for owner in self.owners[side][tiles[side].clone()].iter_mut().filter(|owner| **owner == FREE) {
                *owner = RETIRED;
            }
        }
    }

    /// Whether an equal tile between the same two settled links is still free.
    pub fn has_near_twin(&self, side: Side, tile: usize) -> bool {
        let twin = || self.near_twins[side].get(&(tile as u32));
        self.tiles[side][tile].is_shared && twin().is_some_and(|&twin| self.is_free(side.other(), twin as usize))
    }

    /// Whether either of two tiles has another one as its near twin.
    pub fn is_either_spoken_for(&self, at: Pair<usize>) -> bool {
        let are_twins = || self.near_twins.old.get(&(at.old as u32)) == Some(&(at.new as u32));
        Side::BOTH.into_iter().any(|side| self.has_near_twin(side, at[side])) && !are_twins()
    }

    /// Whether every open tile stands on the other side too, so that nothing happened but a reordering.
    pub fn is_all_reordered(&self) -> bool {
        self.tiles.all(|tiles| tiles.iter().all(|tile| tile.has_twin || !tile.is_open()))
    }

    /// The ids of the texts of some tiles. One that was settled and then dissolved matches nothing.
    pub fn keys(&self, tiles: Pair<&[usize]>) -> Pair<Vec<u32>> {
        Pair::from_fn(|side| tiles[side].iter().map(|&at| self.tiles[side][at].key).collect())
    }

    pub fn is_free(&self, side: Side, tile: usize) -> bool {
        self.owners[side][tile] == FREE
    }

    pub fn are_free(&self, at: Pair<usize>) -> bool {
        self.is_free(Side::Old, at.old) && self.is_free(Side::New, at.new)
    }

    pub fn link_of(&self, side: Side, tile: usize) -> Option<usize> {
        Some(self.owners[side][tile]).filter(|&owner| owner < RETIRED).map(|owner| owner as usize)
    }

    pub fn at(&self, at: Pair<usize>) -> Pair<&Tile> {
        Pair::from_fn(|side| &self.tiles[side][at[side]])
    }

    pub fn text(&self, side: Side, tile: usize) -> &'a Structure<'a> {
        self.task.text(self.tiles[side][tile].area(), side)
    }

    pub fn all_tiles(&self) -> Span {
        self.tiles.as_ref().map(|tiles| 0..tiles.len())
    }

    /// The tiles of each area.
    pub fn areas(&self) -> Vec<Span> {
        areas_of(self.tiles.slices())
    }

    /// The area that some tiles lie in, on each side.
    pub fn areas_of(&self, tiles: &Span) -> Pair<usize> {
        self.at(End::First.of(tiles)).map(Tile::area)
    }

    /// The line that a tile starts on.
    pub fn line(&self, side: Side, tile: usize) -> usize {
        self.text(side, tile).lines().line_of(self.tiles[side][tile].bytes().start)
    }

    pub fn words_of(&self, side: Side, tiles: Range<usize>) -> Range<usize> {
        self.tiles[side][tiles.start].first_word as usize..self.tiles[side][tiles.end].first_word as usize
    }

    pub fn words_in(&self, tiles: &Span) -> Span {
        Pair::from_fn(|side| self.words_of(side, tiles[side].clone()))
    }

    pub fn bytes(&self, tiles: &Span) -> Bytes {
        Pair::from_fn(|side| {
            self.tiles[side][tiles[side].start].bytes().start..self.tiles[side][tiles[side].end - 1].bytes().end
        })
    }

    pub fn weights(&self, tiles: &Span) -> Pair<usize> {
        Pair::from_fn(|side| self.tiles[side][tiles[side].clone()].iter().map(|tile| tile.weight as usize).sum())
    }

    pub fn has_words(&self, side: Side, tile: usize) -> bool {
        !self.tiles[side][tile].is_open() || self.words[side].count_words(self.words_of(side, tile..tile + 1)) > 0
    }

    /// A bit for each word of a tile. Two tiles with no bit in common share no word.
    pub fn signature(&self, side: Side, tile: usize) -> u128 {
        let (words, within) = (&self.words[side], self.words_of(side, tile..tile + 1));
        let floor = if self.tiles[side][tile].role == Role::Sentence { score::TELLING_WORD } else { score::STOP_WORD };
        within
            .filter(|&word| words.weights[word] >= floor)
            .fold(0, |bits, word| bits | 1 << (words.ids[word] % u128::BITS))
    }

    pub fn shared(&self, kept: &[Match]) -> usize {
        kept.iter().map(|found| self.words.new.weight(found.range(Side::New))).sum()
    }

    /// The words to keep within some `words`.
    pub fn keep(&self, words: &Span) -> Vec<Match> {
        let ids = Pair::from_fn(|side| &self.words[side].ids[words[side].clone()]);
        let mut kept = word_dp::heaviest(ids, &self.words.new.weights[words.new.clone()]);
        kept.iter_mut().for_each(|found| *found = found.shifted(End::First.of(words)));
        kept
    }

    /// What the words that replace one another have in common, going by the heaviest of each edit.
    pub fn kinship(&self, tiles: &Span, words: &Span, kept: &[Match]) -> usize {
        let of_edit = |gap: Span| {
            let at =
                Pair::from_fn(|side| gap[side].clone().max_by_key(|&word| self.words[side].weights[word]).unwrap_or(0));
            let word =
                |side: Side| &self.text(side, tiles[side].start).text[self.words[side].bytes(at[side]..at[side] + 1)];
            score::kinship(Pair::from_fn(word), Pair::from_fn(|side| self.words[side].weights[at[side]].into()))
        };
        gaps(words, kept)
            .filter(|gap| gap.all(|words| (1..=score::MAX_KIN_WORDS).contains(&words.len())))
            .map(of_edit)
            .sum()
    }

    pub fn link(&self, tiles: Span, kept: Vec<Match>) -> Link {
        let shared = self.shared(&kept) + self.kinship(&tiles, &self.words_in(&tiles), &kept);
        let weights = self.weights(&tiles);
        let likeness = if weights.sum() == 0 { 1.0 } else { score::likeness(shared, weights) };
        Link { tiles, kept, shared, likeness, opener: None }
    }

    /// The link that two tiles would have, unless they must not pair whatever they share.
    pub fn compare(&self, at: Pair<usize>) -> Option<Link> {
        let tiles = self.at(at);
        if !tiles.all(|tile| tile.is_open()) {
            return None;
        }
        if tiles.old.key != tiles.new.key && !self.may_be_edit(at) {
            return None;
        }
        let span = at.map(|at| at..at + 1);
        let kept = self.keep(&self.words_in(&span));
        Some(self.link(span, kept))
    }

    /// Whether one of two unequal tiles can have become the other.
    fn may_be_edit(&self, at: Pair<usize>) -> bool {
        let tiles = self.at(at);
        let is_code = !self.text(Side::New, at.new).is_prose();
        let is_comment = tiles.map(|tile| is_code && tile.region == Region::Comment);
        // Tiles that both stand elsewhere unchanged were reordered, not renamed.
        let are_reordered = tiles.all(|tile| tile.has_twin);

        if is_comment.old != is_comment.new || are_reordered || self.is_either_spoken_for(at) {
            return false;
        }
        let first_byte = |side: Side| self.text(side, at[side]).text[tiles[side].bytes()].trim_ascii_start().first();
        Side::BOTH.into_iter().all(|side| self.has_words(side, at[side]))
            || first_byte(Side::Old) == first_byte(Side::New)
    }

    /// The link of two tiles, if they are alike enough for their `support`.
    pub fn pair(&self, at: Pair<usize>, support: Support) -> Option<Link> {
        self.compare(at).filter(|link| self.is_alike(link, support))
    }

    pub fn is_alike(&self, link: &Link, support: Support) -> bool {
        let is_prose =
            self.tiles.new[link.tiles.new.start].is_prose() || self.text(Side::New, link.tiles.new.start).is_prose();
        // Its place says nothing for a line that goes on with a statement, if the other starts one.
        let first = self.at(End::First.of(&link.tiles));
        let is_misplaced = !is_prose && first.old.continues != first.new.continues;
        let is_stray = || {
            let stands_alone = !matches!(support, Support::Beside | Support::Last);
            !is_prose
                && stands_alone
                && first.any(|tile| tile.is_boilerplate)
                && link.shared < score::MIN_SHARED_IF_SHIFTED
                && self.is_shifted(&link.tiles)
        };
        link.likeness >= if is_misplaced { Support::None } else { support }.threshold(is_prose)
            && !is_stray()
            && (is_prose || !self.has_untouched_rival(End::First.of(&link.tiles)))
    }

    /// Whether two lines differ only in depth, while one of them has an equal of its own depth close by.
    fn has_untouched_rival(&self, at: Pair<usize>) -> bool {
        let is_shifted = |at: Pair<usize>| self.is_shifted(&at.map(|at| at..at + 1));
        let are_equal = |at: Pair<usize>| self.at(at).old.key == self.at(at).new.key;
        let rivals_on = |side: Side| {
            let twin = self.near_twins[side.other()].get(&(at[side.other()] as u32)).map(|&twin| twin as usize);
            let others = [at[side] - 1, at[side] + 1].into_iter().chain(twin);
            others.map(move |other| Pair::from_fn(|own| if own == side { other } else { at[own] }))
        };
        let mut rivals = Side::BOTH.into_iter().flat_map(rivals_on);
        are_equal(at)
            && is_shifted(at)
            && rivals.any(|rival| self.are_free(rival) && are_equal(rival) && !is_shifted(rival))
    }

    /// Whether the first of some tiles changed its indentation.
    pub fn is_shifted(&self, tiles: &Span) -> bool {
        let indents =
            Pair::from_fn(|side| self.text(side, tiles[side].start).indent(self.line(side, tiles[side].start)));
        indents.old != indents.new
    }
}

pub(super) fn areas_of(tiles: Pair<&[Tile]>) -> Vec<Span> {
    let edges: Pair<Vec<usize>> =
        tiles.map(|tiles| (0..tiles.len()).filter(|&at| tiles[at].role == Role::Edge).collect());
    (1..edges.new.len()).map(|next| edges.as_ref().map(|edges| edges[next - 1] + 1..edges[next])).collect()
}
