//! What the stages work on: the tiles of both sides, and the links made between them so far.

use std::ops::Range;

use foldhash::HashMap;

use super::tiles::{Role, Tile};
use super::word_dp::KeptWords;
use super::words::{self, Words};
use super::{Bytes, Task};
use crate::engine::{End, Span};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::Structure;

/// Tiles that became each other: one for one, or a run of them on either side.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub tiles: Span,
    /// The words that both sides have. Settled tiles have none.
    pub kept: KeptWords,
    /// The weight that both sides have.
    pub shared: usize,
    /// From 0 to 1.
    pub likeness: f32,
    /// For two closers, the new tile that holds their opener.
    pub opener: Option<u32>,
}

impl Link {
    pub fn settled(tiles: Span, weight: usize) -> Self {
        Link { tiles, kept: KeptWords::new(), shared: weight, likeness: 1.0, opener: None }
    }
}

/// About what a link takes through all the stages and as a block, and what an unsettled tile with a word or two does.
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
    /// A link that was dissolved stays here, and no tile refers to it.
    pub links: Vec<Link>,
    /// The text is so monotonous that no words are paired.
    pub coarse: bool,
    /// For some tiles, the equal one between the same two settled links.
    pub near_twins: Pair<HashMap<u32, u32>>,
    /// The link of each tile.
    owners: Pair<Vec<u32>>,
}

impl<'a> Board<'a> {
    /// Reads and weighs the words of the unsettled tiles.
    pub fn new(task: Task<'a>, mut tiles: Pair<Vec<Tile>>, links: Vec<Link>) -> Self {
        let unsettled = tiles.new.iter().chain(&tiles.old).filter(|tile| tile.is_unsettled());
        let size = unsettled.map(|tile| tile.bytes().len()).sum();
        let (old, new) = parallel::join(
            size,
            || Words::read(task, Side::Old, &mut tiles.old),
            || Words::read(task, Side::New, &mut tiles.new),
        );
        let mut words = Pair::new(old, new);
        words::weigh_by_rarity(&mut words);
        let mut board =
            Board { task, tiles, words, links, coarse: false, near_twins: Pair::default(), owners: Pair::default() };
        board.take_stock();
        board
    }

    /// Weighs the unsettled tiles, and notes which are linked.
    pub fn take_stock(&mut self) {
        for side in Side::BOTH {
            for at in 0..self.tiles[side].len() - 1 {
                if self.tiles[side][at].is_unsettled() {
                    self.tiles[side][at].weight = self.words[side].weight(self.words_of(side, at..at + 1)) as u32;
                }
            }
            self.owners[side] =
                self.tiles[side].iter().map(|tile| if tile.role == Role::Edge { RETIRED } else { FREE }).collect();
        }
        for link in 0..self.links.len() {
            self.set_owner(link, link as u32);
        }
    }

    fn set_owner(&mut self, link: usize, owner: u32) {
        for side in Side::BOTH {
            self.owners[side][self.links[link].tiles[side].clone()].fill(owner);
        }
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
        self.tiles[side][tile].is_on_other_side && twin().is_some_and(|&twin| self.is_free(side.other(), twin as usize))
    }

    /// Whether either of two tiles has another one as its near twin.
    pub fn is_either_spoken_for(&self, at: Pair<usize>) -> bool {
        let are_twins = || self.near_twins.old.get(&(at.old as u32)) == Some(&(at.new as u32));
        Side::BOTH.into_iter().any(|side| self.has_near_twin(side, at[side])) && !are_twins()
    }

    /// Whether every unsettled tile stands on the other side too, so that nothing happened but a reordering.
    pub fn are_unsettled_all_reordered(&self) -> bool {
        self.tiles.all(|tiles| tiles.iter().all(|tile| tile.has_same_count || !tile.is_unsettled()))
    }

    /// The ids of the texts of some tiles.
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

    /// Whether a tile lies in a file of prose. What the tile itself holds may be a line of code.
    pub fn is_in_prose_file(&self, side: Side, tile: usize) -> bool {
        self.text(side, tile).is_prose()
    }

    pub fn all_tiles(&self) -> Span {
        self.tiles.as_ref().map(|tiles| 0..tiles.len())
    }

    /// The tiles of each area.
    pub fn areas(&self) -> Vec<Span> {
        spans_between_edges(self.tiles.slices())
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

    pub fn tile_of_word(&self, side: Side, word: usize) -> usize {
        self.tiles[side].partition_point(|tile| tile.first_word as usize <= word) - 1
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

    /// Whether a tile has more than signs. A settled one is taken to.
    pub fn has_words(&self, side: Side, tile: usize) -> bool {
        !self.tiles[side][tile].is_unsettled()
            || self.words[side].count_without_signs(self.words_of(side, tile..tile + 1)) > 0
    }

    /// Whether the first of some tiles changed its indentation.
    pub fn is_shifted(&self, tiles: &Span) -> bool {
        let indents =
            Pair::from_fn(|side| self.text(side, tiles[side].start).indent(self.line(side, tiles[side].start)));
        indents.old != indents.new
    }
}

/// The tiles of each area.
pub(super) fn spans_between_edges(tiles: Pair<&[Tile]>) -> Vec<Span> {
    let edges: Pair<Vec<usize>> =
        tiles.map(|tiles| (0..tiles.len()).filter(|&at| tiles[at].role == Role::Edge).collect());
    (1..edges.new.len()).map(|next| edges.as_ref().map(|edges| edges[next - 1] + 1..edges[next])).collect()
}
