//! Stage 1: settles equal lines, and then equal sentences, so that only changed text needs words.

use std::ops::Range;

use super::board::{self, Board, Link};
use super::keys::Keys;
use super::runs::{Lines, distinctive_part};
use super::score::{self, Extent};
use super::tiles::{self, Role, Tile};
use super::{Task, words};
use crate::engine::{End, Match};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::Region;
use crate::text::lines;

pub(super) fn anchor(lines: Lines, runs: Vec<Match>) -> Board {
    let (task, is_monotonous) = (lines.task, lines.keys.is_monotonous());
    let Pair { old, new } = parallel::both_sides(task.size, |side| lines.tiles(side, &runs));
    drop((lines, runs));
    let mut tiles = Pair::new(old.tiles, new.tiles);
    let places = old.places.iter().zip(&new.places).map(|(&old, &new)| Pair::new(old as usize, new as usize));
    let mut links: Vec<Link> =
        places.map(|at| Link::settled(at.map(|at| at..at + 1), tiles.new[at.new].weight as usize)).collect();
    links.iter().for_each(|link| tiles.old[link.tiles.old.start].weight = link.shared as u32);

    let keys = Keys::of_hashes(Pair::new(&old.hashes, &new.hashes));
    for side in Side::BOTH {
        for (at, tile) in tiles[side].iter_mut().enumerate() {
            tile.key = keys.ids[side][at];
            tile.has_twin = keys.is_balanced(side, at);
            tile.is_shared = keys.is_shared(side, at);
            tile.is_boilerplate |= tile.role == Role::Sentence && keys.is_repeated(side, at);
        }
    }
    settle_sentences(task, &mut tiles, &keys, &mut links);
    let mut board = Board::new(task, tiles, links);
    board.coarse = is_monotonous && board.words.all(|words| words.ids.len() > score::LONG_RUN_BYTES);
    board
}

/// One side's tiles, their hashes, and the tile of each run.
struct Cut {
    tiles: Vec<Tile>,
    hashes: Vec<u64>,
    places: Vec<u32>,
}

impl Lines<'_> {
    /// Makes one tile of each run, and cuts the lines between them into theirs.
    fn tiles(&self, side: Side, runs: &[Match]) -> Cut {
        let mut order: Vec<u32> = (0..runs.len() as u32).collect();
        order.sort_by_key(|&run| runs[run as usize].start[side]);
        let mut order = order.into_iter().map(|run| run as usize).peekable();
        let (mut tiles, mut places) = (vec![Tile::new(Role::Edge, 0, 0..0)], vec![0; runs.len()]);
        for (area, lines) in self.areas.iter().map(|area| &area[side]).enumerate() {
            let mut at = lines.start;
            while let Some(run) = order.next_if(|&run| runs[run].start[side] < lines.end) {
                self.cut(side, area, at..runs[run].start[side], &mut tiles);
                places[run] = tiles.len() as u32;
                tiles.push(self.settled(side, area, runs[run].range(side)));
                at = runs[run].end()[side];
            }
            self.cut(side, area, at..lines.end, &mut tiles);
            tiles.push(Tile::new(Role::Edge, area, usize::MAX..usize::MAX));
        }
        Cut { hashes: tiles::hashes(self.task, side, &tiles), tiles, places }
    }

    fn cut(&self, side: Side, area: usize, lines: Range<usize>, tiles: &mut Vec<Tile>) {
        if lines.is_empty() {
            return;
        }
        let (text, first) = (self.task.text(area, side), tiles.len());
        let numbers = self.number(side, lines.start)..self.number(side, lines.end - 1) + 1;
        tiles::cut(text, area, numbers, self.task.options, tiles);
        if tiles.len() - first == lines.len() && !text.is_prose() {
            tiles[first..]
                .iter_mut()
                .zip(lines)
                .for_each(|(tile, at)| tile.is_boilerplate = self.keys.is_repeated(side, at));
        }
    }

    fn settled(&self, side: Side, area: usize, lines: Range<usize>) -> Tile {
        let text = self.task.text(area, side);
        let (bytes, first) = (self.bytes(side, area, lines.clone()), self.number(side, lines.start));
        let mut tile = Tile::at_line(Role::Settled, area, bytes, text, first);
        if side == Side::New {
            let is_boilerplate = lines.clone().all(|at| self.keys.is_repeated(side, at));
            let weight = words::rough_weight(lines::without_newline(&text.text[tile.bytes()]));
            tile.weight = (weight / if is_boilerplate { score::BOILERPLATE_DIVISOR } else { 1 }).max(1) as u32;
        }
        tile
    }
}

fn settle_sentences(task: Task, tiles: &mut Pair<Vec<Tile>>, keys: &Keys, links: &mut Vec<Link>) {
    let is_wanted = |tile: &Tile| {
        matches!(tile.role, Role::Sentence | Role::Piece) || (tile.is_open() && tile.region == Region::Heading)
    };
    if !tiles.all(|tiles| tiles.iter().any(is_wanted)) {
        return;
    }
    let guides: Vec<Pair<usize>> = links.iter().map(|link| End::First.of(&link.tiles)).collect();
    let areas = board::areas_of(tiles.slices());
    for run in keys.equal_runs(&areas, &guides, |side, at| is_wanted(&tiles[side][at])) {
        let area = tiles.new[run.start.new].area();
        let text_of = |tiles: &[Tile]| {
            &task.text(area, Side::New).text[tiles[0].bytes().start..tiles[tiles.len() - 1].bytes().end]
        };
        let is_rim = |end: End| end.of(&areas[area]) == end.of(&run.span());
        let is_distinctive = |at: usize| {
            keys.is_unique(Side::New, at)
                && words::weighs(text_of(&tiles.new[at..=at]), score::min_worth(Extent::Sentences, false, task.options))
        };
        let Some(run) =
            distinctive_part(run, is_rim, is_distinctive, |run| text_of(&tiles.new[run.range(Side::New)]).len())
        else {
            continue;
        };
        let weight = words::rough_weight(text_of(&tiles.new[run.range(Side::New)]));
        for side in Side::BOTH {
            for tile in &mut tiles[side][run.range(side)] {
                (tile.role, tile.weight) = (Role::Settled, weight.div_ceil(run.len) as u32);
            }
        }
        links.push(Link::settled(run.span(), weight));
    }
}
