//! The lines that links lead to. A link is written first, and its target when the text gets there.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::pair::{Pair, Side};

/// One of the three ways in which the page shows the files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pane {
    Changes,
    Text(Side),
}

impl Pane {
    pub const ALL: [Pane; 3] = [Pane::Changes, Pane::Text(Side::Old), Pane::Text(Side::New)];

    pub fn id(self) -> &'static str {
        match self {
            Pane::Changes => "changes",
            Pane::Text(side) => Pair::new("old", "new")[side],
        }
    }
}

pub(super) struct Anchors {
    pub pane: Pane,
    /// Files and lines.
    wanted: Pair<BTreeSet<(usize, usize)>>,
}

impl Anchors {
    pub fn new(pane: Pane) -> Self {
        Anchors { pane, wanted: Pair::default() }
    }

    pub fn file_id(&self, file: usize) -> String {
        format!("{}-{}", self.pane.id(), file + 1)
    }

    fn id(&self, file: usize, side: Side, line: usize) -> String {
        format!("{}-{}{line}", self.file_id(file), Pair::new('o', 'n')[side])
    }

    /// The id that a line will have.
    pub fn want(&mut self, file: usize, side: Side, line: usize) -> String {
        self.wanted[side].insert((file, line));
        self.id(file, side, line)
    }

    /// Writes the targets that are still due for the lines of a file from `first` to `last`.
    pub fn place(&mut self, file: usize, side: Side, [first, last]: [usize; 2], html: &mut String) {
        while let Some(&(_, line)) = self.wanted[side].range((file, first)..=(file, last)).next() {
            self.wanted[side].remove(&(file, line));
            let _ = write!(html, "<span id=\"{}\"></span>", self.id(file, side, line));
        }
    }
}
