//! Keeps some unchanged lines around each change, folds the rest, and starts the hunks.

use std::ops::Range;

use super::row::{Content, Row};
use super::source::Source;
use crate::pair::{Pair, Side};
use crate::render::places;

/// A fold takes a row itself, and a new hunk two, so hiding fewer lines than this gains nothing.
const MIN_FOLDED: usize = 3;
/// Moved code is known by its middle as much as by its ends, so a short piece is shown whole.
const MIN_FOLDED_MOVED_CODE: usize = 8;

pub(super) struct Folder<'a, 'e> {
    source: Source<'a>,
    emit: &'e mut dyn FnMut(Row<'a>),
    /// Unchanged lines since the last row, and their block.
    waiting: Option<(Range<usize>, Option<usize>)>,
    is_first: bool,
    /// The heading of the last hunk, and in a part of a file, the first line of the last row's excerpt.
    heading: Option<String>,
    excerpt: Option<usize>,
}

impl<'a, 'e> Folder<'a, 'e> {
    pub fn new(source: Source<'a>, emit: &'e mut dyn FnMut(Row<'a>)) -> Self {
        Folder { source, emit, waiting: None, is_first: true, heading: None, excerpt: None }
    }

    pub fn unchanged(&mut self, lines: Range<usize>, block: Option<usize>) {
        self.waiting.get_or_insert((lines.clone(), block)).0.end = lines.end;
    }

    /// Takes a row that shows a change, at this `offset` of the new text.
    pub fn row(&mut self, row: Row<'a>, offset: usize) {
        let excerpt = self.excerpt_of(|| self.source.lines.line_of(offset));
        let starts_excerpt = std::mem::replace(&mut self.excerpt, excerpt) != excerpt;
        let (context, block, is_apart) = self.fold(false, starts_excerpt);
        if self.is_first || (block.is_none() && (is_apart || starts_excerpt)) {
            self.start_hunk(&row, offset);
        }
        self.show(context, block);
        self.is_first = false;
        (self.emit)(row);
    }

    pub fn finish(mut self) {
        self.fold(true, false);
    }

    fn excerpt_of(&self, line: impl FnOnce() -> usize) -> Option<usize> {
        let numbering = &self.source.file.pair().documents.new.numbering;
        numbering.excerpts().first().and_then(|_| numbering.excerpt(line())).map(|excerpt| excerpt.line)
    }

    /// The heading is that of the `first` changed row.
    fn start_hunk(&mut self, first: &Row, offset: usize) {
        let (side, line) = match first.lines {
            Pair { old: Some(old), new: None } if first.block.is_none() => (Side::Old, old),
            _ => (Side::New, self.source.lines.line_of(offset)),
        };
        let heading = places::path(self.source.file, side, line);
        let shown = heading.clone().filter(|_| heading != self.heading);
        self.heading = heading;
        (self.emit)(Row::new(None, None, None, Content::Hunk(shown)));
    }

    fn show(&mut self, lines: Range<usize>, block: Option<usize>) {
        lines.for_each(|line| (self.emit)(self.source.unchanged_row(line, block)));
    }

    /// Writes the waiting lines up to the context of the next change. Returns that context, its block, and
    /// whether lines were left out.
    fn fold(&mut self, is_last: bool, starts_excerpt: bool) -> (Range<usize>, Option<usize>, bool) {
        let Some((lines, block)) = self.waiting.take() else { return (0..0, None, false) };
        // Moved text always shows how it starts and ends.
        let context = self.source.context.lines.max(block.is_some().into()).min(lines.len());
        let mut hidden =
            lines.start + if self.is_first { 0 } else { context }..lines.end - if is_last { 0 } else { context };
        let min_folded = match () {
            _ if self.is_first || is_last || self.source.context.lines == 0 => 1,
            _ if block.is_some() && !self.source.file.structures().new.is_prose() => MIN_FOLDED_MOVED_CODE,
            _ => MIN_FOLDED,
        };
        if let Some(first) = self.excerpt.filter(|_| starts_excerpt).map(|first| first.clamp(lines.start, lines.end)) {
            hidden = hidden.start.min(first)..hidden.end.max(first);
        } else if hidden.len() < min_folded {
            hidden = if self.is_first { lines.start..lines.start } else { lines.end..lines.end };
        }
        self.show(lines.start..hidden.start, block);
        if !hidden.is_empty() {
            (self.emit)(self.source.row_at(hidden.start, block, Content::Unchanged(hidden.clone())));
        }
        (hidden.end..lines.end, block, !hidden.is_empty())
    }
}
