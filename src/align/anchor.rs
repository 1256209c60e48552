//! Settles equal lines, and then equal sentences, so that only changed text needs words.

use std::ops::Range;

use super::board::{self, Board, Link};
use super::keys::Keys;
use super::runs::{ComparedLines, distinctive_part};
use super::score::{self, MoveKind};
use super::tiles::{self, Role, Tile};
use super::{Task, words};
use crate::engine::{End, Match, single};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::Region;
use crate::text::lines;

/// Makes the board, with a link for each of the `runs`.
pub(super) fn anchor(lines: ComparedLines, runs: Vec<Match>) -> Board {
    let task = lines.task;
    let is_monotonous = lines.keys.is_monotonous();
    let Pair { old, new } = parallel::both_sides(task.size, |side| Tiling::of(&lines, side, &runs));
    drop((lines, runs));
    let mut tiles = Pair::new(old.tiles, new.tiles);
    let mut links = Vec::with_capacity(old.tile_of_run.len());
    for (&old, &new) in old.tile_of_run.iter().zip(&new.tile_of_run) {
        let at = Pair::new(old as usize, new as usize);
        // The two are equal, so only the new one was weighed.
        let weight = tiles.new[at.new].weight;
        tiles.old[at.old].weight = weight;
        links.push(Link::settled(single(at), weight as usize));
    }

    let keys = Keys::of_hashes(Pair::new(&old.hashes, &new.hashes));
    for side in Side::BOTH {
        for (at, tile) in tiles[side].iter_mut().enumerate() {
            tile.key = keys.ids[side][at];
            tile.has_same_count = keys.has_same_count(side, at);
            tile.is_on_other_side = keys.is_on_other_side(side, at);
            tile.is_boilerplate |= tile.role == Role::Sentence && keys.is_repeated(side, at);
        }
    }
    settle_sentences(task, &mut tiles, &keys, &mut links);
    let mut board = Board::new(task, tiles, links);
    board.coarse = is_monotonous && board.words.all(|words| words.ids.len() > score::MAX_MONOTONOUS_WORDS);
    board
}

/// The tiles of one side.
struct Tiling {
    tiles: Vec<Tile>,
    hashes: Vec<u64>,
    tile_of_run: Vec<u32>,
}

impl Tiling {
    /// Makes one tile of each run, and cuts the lines between them into theirs.
    fn of(lines: &ComparedLines, side: Side, runs: &[Match]) -> Self {
        let mut order: Vec<u32> = (0..runs.len() as u32).collect();
        order.sort_by_key(|&run| runs[run as usize].start[side]);
        let mut order = order.into_iter().map(|run| run as usize).peekable();
        let mut tiles = vec![Tile::edge(0)];
        let mut tile_of_run = vec![0; runs.len()];
        for (area, span) in lines.areas.iter().enumerate() {
            let Range { start: mut at, end } = span[side];
            while let Some(run) = order.next_if(|&run| runs[run].start[side] < end) {
                add_unsettled(lines, side, area, at..runs[run].start[side], &mut tiles);
                tile_of_run[run] = tiles.len() as u32;
                tiles.push(settled_tile(lines, side, area, runs[run].range(side)));
                at = runs[run].end()[side];
            }
            add_unsettled(lines, side, area, at..end, &mut tiles);
            tiles.push(Tile::edge(area));
        }
        Tiling { hashes: tiles::hashes(lines.task, side, &tiles), tiles, tile_of_run }
    }
}

/// Adds the tiles of the lines at some `places` among those that are compared.
fn add_unsettled(lines: &ComparedLines, side: Side, area: usize, places: Range<usize>, tiles: &mut Vec<Tile>) {
    let text = lines.task.text(area, side);
    if text.is_prose() && !places.is_empty() {
        let numbers = lines.number(side, places.start)..lines.number(side, places.end - 1) + 1;
        return tiles::cut(text, area, numbers, lines.task.options, tiles);
    }
    for at in places {
        let first = tiles.len();
        let number = lines.number(side, at);
        tiles::cut(text, area, number..number + 1, lines.task.options, tiles);
        for tile in &mut tiles[first..] {
            tile.is_boilerplate = lines.keys.is_repeated(side, at);
        }
    }
}

fn settled_tile(lines: &ComparedLines, side: Side, area: usize, mut places: Range<usize>) -> Tile {
    let text = lines.task.text(area, side);
    let bytes = lines.bytes(side, area, places.clone());
    let mut tile = Tile::at_line(Role::Settled, area, bytes, text, lines.number(side, places.start));
    if side == Side::New {
        let is_boilerplate = places.all(|at| lines.keys.is_repeated(side, at));
        let divisor = if is_boilerplate { score::BOILERPLATE_DIVISOR } else { 1 };
        let weight = words::rough_weight(lines::without_newline(&text.text[tile.bytes()]));
        tile.weight = (weight / divisor).max(1) as u32;
    }
    tile
}

/// Settles and links the runs of equal sentences, which may be wrapped in other ways.
fn settle_sentences(task: Task, tiles: &mut Pair<Vec<Tile>>, keys: &Keys, links: &mut Vec<Link>) {
    /// Weighing a run takes about as long as reading this many bytes.
    const BYTES_PER_RUN: usize = 512;
    let is_sentence = |tile: &Tile| {
        matches!(tile.role, Role::Sentence | Role::Piece) || (tile.is_unsettled() && tile.region == Region::Heading)
    };
    if !tiles.all(|tiles| tiles.iter().any(is_sentence)) {
        return;
    }
    let guides: Vec<Pair<usize>> = links.iter().map(|link| End::First.of(&link.tiles)).collect();
    let areas = board::spans_between_edges(tiles.slices());
    let runs = keys.equal_runs(&areas, &guides, |side, at| is_sentence(&tiles[side][at]));

    let min_worth = score::min_worth(MoveKind::Sentences, false, task.options);
    let text_of = |within: Range<usize>| {
        let first = &tiles.new[within.start];
        &task.text(first.area(), Side::New).text[first.bytes().start..tiles.new[within.end - 1].bytes().end]
    };
    let is_distinctive =
        |at: usize| keys.is_unique(Side::New, at) && words::weighs_at_least(text_of(at..at + 1), min_worth);
    let settled = parallel::flat_map(BYTES_PER_RUN, &runs, |&run| {
        let area = &areas[tiles.new[run.start.new].area()];
        let ends_area = |end: End| end.of(area) == end.of(&run.span());
        let sure = distinctive_part(run, ends_area, is_distinctive, |run| text_of(run.range(Side::New)).len())?;
        Some(Link::settled(sure.span(), words::rough_weight(text_of(sure.range(Side::New)))))
    });
    for link in &settled {
        for side in Side::BOTH {
            for tile in &mut tiles[side][link.tiles[side].clone()] {
                tile.role = Role::Settled;
                tile.weight = link.shared.div_ceil(link.tiles.new.len()) as u32;
            }
        }
    }
    links.extend(settled);
}
