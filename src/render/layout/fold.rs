//! Keeps some unchanged lines around each change, folds the rest, and starts the hunks.

use std::ops::Range;

use super::{Content, Headings, Row, Source};
use crate::pair::Pair;

/// A fold takes a row itself, and a new hunk two, so hiding fewer lines than this gains nothing.
const MIN_FOLDED: usize = 3;

pub(super) struct Folder<'a, 'e> {
    source: Source<'a>,
    headings: Headings<'a>,
    context: usize,
    emit: &'e mut dyn FnMut(Row<'a>),
    /// Unchanged lines since the last row, and their block.
    waiting: Option<(Range<usize>, Option<usize>)>,
    is_first: bool,
}

impl<'a, 'e> Folder<'a, 'e> {
    pub fn new(source: Source<'a>, context: usize, emit: &'e mut dyn FnMut(Row<'a>)) -> Self {
        Folder {
            source,
            headings: Headings::new(&source.file.pair().documents.new),
            context,
            emit,
            waiting: None,
            is_first: true,
        }
    }

    pub fn is_code(&self) -> bool {
        self.headings.is_code
    }

    pub fn unchanged(&mut self, lines: Range<usize>, block: Option<usize>) {
        self.waiting.get_or_insert((lines.clone(), block)).0.end = lines.end;
    }

    pub fn row(&mut self, row: Row<'a>) {
        if self.is_first && self.waiting.is_none() {
            self.start_hunk(1);
        }
        self.fold(false);
        self.is_first = false;
        (self.emit)(row);
    }

    pub fn finish(mut self) {
        self.fold(true);
    }

    fn start_hunk(&mut self, line: usize) {
        (self.emit)(Row { lines: Pair::default(), block: None, content: Content::Hunk(self.headings.above(line)) });
    }

    fn fold(&mut self, is_last: bool) {
        let Some((lines, block)) = self.waiting.take() else { return };
        let (source, is_first) = (self.source, self.is_first);
        // Moved text always shows how it starts and ends.
        let context = self.context.max(block.is_some().into()).min(lines.len());
        let mut hidden =
            lines.start + if is_first { 0 } else { context }..lines.end - if is_last { 0 } else { context };
        if hidden.len() < if is_first || is_last || context == 0 { 1 } else { MIN_FOLDED } {
            hidden = if is_first { lines.start..lines.start } else { lines.end..lines.end };
        }
        (lines.start..hidden.start).for_each(|line| (self.emit)(source.unchanged_row(line, block)));
        if !hidden.is_empty() {
            (self.emit)(Row {
                lines: source.numbers(hidden.start),
                block,
                content: Content::Unchanged(hidden.clone()),
            });
        }
        if block.is_none() && !is_last && (is_first || !hidden.is_empty()) {
            self.start_hunk(lines.end);
        }
        (hidden.end..lines.end).for_each(|line| (self.emit)(source.unchanged_row(line, block)));
    }
}
