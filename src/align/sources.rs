//! Finds the old tiles that copies could come from. Only their hashes are kept, as there is one for all the old text.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::tiles::{self, Tile};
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
pub(super) struct Sources<'a> {
    task: Task<'a>,
    pages: OnceLock<Vec<Page>>,
}

pub(super) struct FoundSources {
    /// The old tiles around each source, with an edge wherever some are left out.
    pub tiles: Vec<Tile>,
    /// For each wanted hash, the tile that has it, if just one in all the old text does.
    pub sources: Vec<Option<usize>>,
}

/// How often a hash stands, and where it does last.
#[derive(Clone, Copy, Default)]
struct Sighting {
    count: usize,
    page: usize,
    tile: usize,
}

impl<'a> Sources<'a> {
    pub fn new(task: Task<'a>) -> Self {
        Sources { task, pages: OnceLock::new() }
    }

    pub fn read_ahead(&self) {
        self.pages();
    }

    fn pages(&self) -> &[Page] {
        self.pages.get_or_init(|| read(self.task))
    }

    pub fn find(&self, wanted: &[u64]) -> FoundSources {
        let pages = self.pages();
        let sightings = unique_sightings(pages, wanted);
        let mut is_needed = vec![false; pages.len()];
        for &Sighting { page, .. } in sightings.values() {
            is_needed[page.saturating_sub(1)..pages.len().min(page + 2)].fill(true);
        }

        let mut tiles = vec![Tile::edge(0)];
        let mut first_tiles = vec![0; pages.len()];
        for (at, page) in pages.iter().enumerate().filter(|&(at, _)| is_needed[at]) {
            first_tiles[at] = tiles.len();
            let text = self.task.text(page.area, Side::Old);
            tiles::cut(text, page.area, page.lines.clone(), self.task.options, &mut tiles);
            let is_followed = pages.get(at + 1).is_some_and(|next| next.area == page.area && is_needed[at + 1]);
            if !is_followed {
                tiles.push(Tile::edge(0));
            }
        }
        let source = |&hash: &u64| sightings.get(&(hash as u32)).map(|seen| first_tiles[seen.page] + seen.tile);
        FoundSources { tiles, sources: wanted.iter().map(source).collect() }
    }
}

fn read(task: Task) -> Vec<Page> {
    let mut pages = Vec::new();
    let mut tiles = Vec::new();
    let mut scratch = Vec::new();
    for area in 0..task.areas.len() {
        let text = task.text(area, Side::Old);
        let Range { mut start, end } = task.areas[area].lines.old;
        while start < end {
            let page_end = (start + PAGE_LINES..end).find(|&line| !tiles::wraps_sentence(text, line)).unwrap_or(end);
            tiles::cut(text, area, start..page_end, task.options, &mut tiles);
            let hashes = tiles.drain(..).map(|tile| tile.hash(task, Side::Old, &mut scratch) as u32).collect();
            pages.push(Page { area, lines: start..page_end, hashes });
            start = page_end;
        }
    }
    pages
}

fn unique_sightings(pages: &[Page], wanted: &[u64]) -> HashMap<u32, Sighting> {
    let mut sightings: HashMap<u32, Sighting> = wanted.iter().map(|&hash| (hash as u32, Sighting::default())).collect();
    for (page, Page { hashes, .. }) in pages.iter().enumerate() {
        for (tile, hash) in hashes.iter().enumerate() {
            if let Some(seen) = sightings.get_mut(hash) {
                *seen = Sighting { count: seen.count + 1, page, tile };
            }
        }
    }
    sightings.retain(|_, seen| seen.count == 1);
    sightings
}
