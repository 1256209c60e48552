//! The lines that links lead to. A link is written first, and its target when the text gets there.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::pair::{Pair, Side};

/// One of the three ways in which the page shows the files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pane {
    Changes,
    Text(Side),
}

impl Pane {
    pub const ALL: [Pane; 3] = [Pane::Changes, Pane::Text(Side::Old), Pane::Text(Side::New)];

    /// The texts whose lines it shows.
    pub fn sides(self) -> impl Iterator<Item = Side> {
        Side::BOTH.into_iter().filter(move |side| self != Pane::Text(side.other()))
    }

    pub fn id(self) -> &'static str {
        match self {
            Pane::Changes => "changes",
            Pane::Text(side) => Pair::new("old", "new")[side],
        }
    }

    pub fn file_id(self, file: usize) -> String {
        format!("{}-{}", self.id(), file + 1)
    }

    fn line_id(self, file: usize, side: Side, line: usize) -> String {
        format!("{}-{}{line}", self.file_id(file), Pair::new('o', 'n')[side])
    }
}

/// Files, and lines in them.
type WantedLines = BTreeSet<(usize, usize)>;

/// The lines whose targets are still due. Two threads may each write a pane.
#[derive(Default)]
pub(super) struct Anchors {
    changes: Pair<Mutex<WantedLines>>,
    texts: Pair<Mutex<WantedLines>>,
}

impl Anchors {
    fn wanted(&self, pane: Pane, side: Side) -> MutexGuard<'_, WantedLines> {
        let lines = if pane == Pane::Changes { &self.changes[side] } else { &self.texts[side] };
        lines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The id that a line will have. The pane of one text has no lines of the other.
    pub fn want(&self, pane: Pane, file: usize, side: Side, line: usize) -> String {
        self.wanted(pane, side).insert((file, line));
        pane.line_id(file, side, line)
    }

    /// The ids that are still due for some `lines` of a file.
    pub fn take_due(&self, pane: Pane, file: usize, side: Side, lines: RangeInclusive<usize>) -> Vec<String> {
        let (first, last) = lines.into_inner();
        let mut wanted = self.wanted(pane, side);
        let mut ids = Vec::new();
        while let Some(&(_, line)) = wanted.range((file, first)..=(file, last)).next() {
            wanted.remove(&(file, line));
            ids.push(pane.line_id(file, side, line));
        }
        ids
    }
}
