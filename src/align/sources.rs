//! Finds the old units that copies could come from. Only their hashes are kept, as there is one for all the old text.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::Task;
use super::units::{self, Role, Unit};
use crate::pair::Side;

/// The edited units that may lie between two equal ones of a copy, or beyond the last.
pub(super) const REACH: usize = 12;
/// Enough to hold that many units.
const PAGE_LINES: usize = 4 * REACH;

/// Some old lines, which cut no sentence.
struct Page {
    file: usize,
    lines: Range<usize>,
    /// Of each of its units.
    hashes: Box<[u32]>,
}

/// The old texts are read when they are first asked about.
#[derive(Default)]
pub(super) struct Sources(OnceLock<Vec<Page>>);

pub(super) fn edge() -> Unit {
    Unit::new(Role::Edge, 0, 0..0)
}

fn read(task: Task) -> Vec<Page> {
    let (mut pages, mut units, mut scratch) = (Vec::new(), Vec::new(), Vec::new());
    for (file, text) in task.files.iter().map(|texts| &texts.old).enumerate() {
        let (mut start, end) = (1, text.lines().count() + 1);
        while start < end {
            let lines =
                start..(start + PAGE_LINES..end).find(|&line| !units::wraps_sentence(text, line)).unwrap_or(end);
            units::cut(text, file, lines.clone(), task.options, &mut units);
            let hashes = units.drain(..).map(|unit| unit.hash(task, Side::Old, &mut scratch) as u32).collect();
            start = lines.end;
            pages.push(Page { file, lines, hashes });
        }
    }
    pages
}

impl Sources {
    pub fn prepare(&self, task: Task) {
        self.0.get_or_init(|| read(task));
    }

    /// Some runs of old units between edges, and among them, for each of the `wanted` hashes, the only unit that has it.
    pub fn find(&self, task: Task, wanted: &[u64]) -> (Vec<Unit>, Vec<Option<usize>>) {
        let pages = self.0.get_or_init(|| read(task));
        // How often each hash stands, and its last page and unit.
        let mut places: HashMap<u32, (usize, usize, usize)> =
            wanted.iter().map(|&hash| (hash as u32, (0, 0, 0))).collect();
        for (page, Page { hashes, .. }) in pages.iter().enumerate() {
            for (unit, hash) in hashes.iter().enumerate() {
                places.get_mut(hash).into_iter().for_each(|place| *place = (place.0 + 1, page, unit));
            }
        }
        places.retain(|_, place| place.0 == 1);
        let mut is_needed = vec![false; pages.len()];
        places
            .values()
            .for_each(|&(_, page, _)| is_needed[page.saturating_sub(1)..pages.len().min(page + 2)].fill(true));

        let (mut units, mut firsts) = (vec![edge()], vec![0; pages.len()]);
        for (at, page) in pages.iter().enumerate().filter(|&(at, _)| is_needed[at]) {
            firsts[at] = units.len();
            units::cut(&task.files[page.file].old, page.file, page.lines.clone(), task.options, &mut units);
            let goes_on = pages.get(at + 1).is_some_and(|next| next.file == page.file && is_needed[at + 1]);
            units.extend((!goes_on).then(edge));
        }
        let place = |&hash: &u64| places.get(&(hash as u32)).map(|&(_, page, unit)| firsts[page] + unit);
        (units, wanted.iter().map(place).collect())
    }
}
