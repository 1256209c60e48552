//! Where two lines follow one another in a text, but not in a file.
//!
//! Between two hunks of a patch lies text that is not known, a paper goes on in another file, and a document's
//! footnotes follow its last page. No fold, count or heading crosses such a *wall*. The text between two walls
//! is a *segment*.

use std::ops::Range;

use crate::input::{Document, Numbering};
use crate::render::places;

/// Tells one segment from another. A hunk of a patch has the same id in the old text as in the new.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SegmentId<'a> {
    hunk: usize,
    file: Option<&'a [u8]>,
    note: Option<&'a str>,
}

pub(super) fn segment_of<'a>(document: &'a Document, line: usize) -> SegmentId<'a> {
    let hunk = document.numbering.excerpts().partition_point(|excerpt| excerpt.line <= line);
    SegmentId { hunk, file: document.numbering.file(line), note: places::note_at(document, line) }
}

/// The lines from the wall above `line` to the wall below it. A document's notes are not told apart here, as
/// its numbering does not know them.
pub(super) fn segment_lines(numbering: &Numbering, line: usize) -> Range<usize> {
    match numbering {
        Numbering::Excerpts(excerpts) => run_around(excerpts, |excerpt| excerpt.line, line),
        Numbering::Inclusions(inclusions) => run_around(inclusions, |inclusion| inclusion.line, line),
        _ => 0..usize::MAX,
    }
}

fn run_around<Run>(runs: &[Run], first_line: impl Fn(&Run) -> usize, line: usize) -> Range<usize> {
    let (above, below) = runs.split_at(runs.partition_point(|run| first_line(run) <= line));
    above.last().map_or(0, &first_line)..below.first().map_or(usize::MAX, &first_line)
}
