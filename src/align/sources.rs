//! Finds the old tiles that copies could come from. Only their hashes are kept, as there is one for all the old text.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::tiles::{self, Role, Tile};
use super::{Task, score};
use crate::pair::Side;

/// Enough to hold the tiles that a copy may reach over.
const PAGE_LINES: usize = 4 * score::COPY_REACH;

/// Some old lines, which cut no sentence.
struct Page {
    area: usize,
    lines: Range<usize>,
    /// Of each of its tiles.
    hashes: Box<[u32]>,
}

/// The old texts are read when they are first asked about.
#[derive(Default)]
pub(super) struct Sources(OnceLock<Vec<Page>>);

pub(super) fn edge() -> Tile {
    Tile::new(Role::Edge, 0, 0..0)
}

fn read(task: Task) -> Vec<Page> {
    let (mut pages, mut tiles, mut scratch) = (Vec::new(), Vec::new(), Vec::new());
    for area in 0..task.areas.len() {
        let text = task.text(area, Side::Old);
        let Range { mut start, end } = task.areas[area].lines.old;
        while start < end {
            let lines =
                start..(start + PAGE_LINES..end).find(|&line| !tiles::wraps_sentence(text, line)).unwrap_or(end);
            tiles::cut(text, area, lines.clone(), task.options, &mut tiles);
            let hashes = tiles.drain(..).map(|tile| tile.hash(task, Side::Old, &mut scratch) as u32).collect();
            start = lines.end;
            pages.push(Page { area, lines, hashes });
        }
    }
    pages
}

impl Sources {
    pub fn prepare(&self, task: Task) {
        self.0.get_or_init(|| read(task));
    }

    /// Some runs of old tiles between edges, and among them, for each of the `wanted` hashes, the only tile that has it.
    pub fn find(&self, task: Task, wanted: &[u64]) -> (Vec<Tile>, Vec<Option<usize>>) {
        let pages = self.0.get_or_init(|| read(task));
        // How often each hash stands, and its last page and tile.
        let mut places: HashMap<u32, (usize, usize, usize)> =
            wanted.iter().map(|&hash| (hash as u32, (0, 0, 0))).collect();
        for (page, Page { hashes, .. }) in pages.iter().enumerate() {
            for (tile, hash) in hashes.iter().enumerate() {
                places.get_mut(hash).into_iter().for_each(|place| *place = (place.0 + 1, page, tile));
            }
        }
        places.retain(|_, place| place.0 == 1);
        let mut is_needed = vec![false; pages.len()];
        places
            .values()
            .for_each(|&(_, page, _)| is_needed[page.saturating_sub(1)..pages.len().min(page + 2)].fill(true));

        let (mut tiles, mut firsts) = (vec![edge()], vec![0; pages.len()]);
        for (at, page) in pages.iter().enumerate().filter(|&(at, _)| is_needed[at]) {
            firsts[at] = tiles.len();
            tiles::cut(task.text(page.area, Side::Old), page.area, page.lines.clone(), task.options, &mut tiles);
            let goes_on = pages.get(at + 1).is_some_and(|next| next.area == page.area && is_needed[at + 1]);
            tiles.extend((!goes_on).then(edge));
        }
        let place = |&hash: &u64| places.get(&(hash as u32)).map(|&(_, page, tile)| firsts[page] + tile);
        (tiles, wanted.iter().map(place).collect())
    }
}
