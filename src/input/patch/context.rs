//! How much context a patch was asked to have, as far as its hunks tell.

use std::ops::Range;

use super::hunk::Hunk;
use super::{FilePatch, Part};
use crate::pair::Side;

/// What every diff program gives unless it is told otherwise.
const USUAL_LINES: usize = 3;

/// The unchanged lines that a commit's patch has around its changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Context {
    /// Nothing suggests that any was asked for.
    #[default]
    Usual,
    /// So many lines on each side, as from `git diff -U10`.
    Lines(usize),
    /// It varies, as from `git diff -W`. [`FilePatch::new_lines`] has the lines.
    Irregular,
}

/// A run of unchanged lines at the start or end of a hunk.
struct Edge {
    lines: usize,
    /// Whether the start or end of the file may have cut it short.
    may_be_cut: bool,
}

impl Context {
    /// That of the parts of one commit.
    pub fn of(parts: &[Part]) -> Context {
        let mut edges = Vec::new();
        let mut widest_gap = 0;
        for part in parts {
            let Part::File(file) = part else { continue };
            for (index, hunk) in file.hunks.iter().enumerate() {
                let runs = unchanged_runs(hunk);
                let [first, gaps @ .., last] = &runs[..] else { continue };
                edges.push(Edge { lines: *first, may_be_cut: hunk.before.old == 0 });
                edges.push(Edge { lines: *last, may_be_cut: index + 1 == file.hunks.len() });
                widest_gap = gaps.iter().copied().fold(widest_gap, usize::max);
            }
        }
        // Changes share a hunk as long as their contexts touch.
        let fewest = edges.iter().map(|edge| edge.lines).fold(widest_gap.div_ceil(2), usize::max);
        let fits = |lines: usize| lines >= fewest && edges.iter().all(|edge| edge.may_be_cut || edge.lines == lines);
        if fits(USUAL_LINES) {
            Context::Usual
        } else if fits(fewest) {
            Context::Lines(fewest)
        } else {
            Context::Irregular
        }
    }
}

/// How many unchanged lines stand before, between and after a hunk's changed lines.
fn unchanged_runs(hunk: &Hunk) -> Vec<usize> {
    hunk.signs.split(|&sign| sign != b' ').map(<[u8]>::len).collect()
}

impl FilePatch {
    /// The lines of the new file that each hunk holds, counted from 1.
    pub fn new_lines(&self) -> Vec<Range<usize>> {
        self.hunks.iter().map(|hunk| hunk.before.new + 1..hunk.end(Side::New) + 1).collect()
    }
}
