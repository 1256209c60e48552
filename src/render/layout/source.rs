//! Answers questions about the new text of a file: which old line, and what changed unmarked.

use std::ops::{Range, RangeInclusive};

use super::{Content, Piece, Row, Text};
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::text::lines::{self, LineIndex};
use crate::{Edit, FileScript};

#[derive(Clone, Copy)]
pub(in crate::render) struct Source<'a> {
    pub file: FileScript<'a>,
    pub text: &'a [u8],
    pub lines: &'a LineIndex,
}

impl<'a> Source<'a> {
    pub fn new(file: FileScript<'a>) -> Self {
        let document = &file.pair().documents.new;
        Source { file, text: &document.text, lines: document.lines() }
    }

    /// The edits that touch some `bytes` of the new text, or have no new text and lie at their start or within.
    fn edits_in(&self, bytes: Range<usize>) -> &'a [Edit] {
        let edits = self.file.edits();
        let edits = &edits[edits
            .partition_point(|edit| edit.new_bytes().end <= bytes.start && edit.new_bytes().start < bytes.start)..];
        /// A line seldom has more edits, and a short search stays within the cache.
        const NEARBY: usize = 16;
        let is_within = |edit: &Edit| edit.new_bytes().start < bytes.end;
        let bound = if edits.get(NEARBY).is_some_and(|edit| !is_within(edit)) { NEARBY } else { edits.len() };
        &edits[..edits[..bound].partition_point(is_within)]
    }

    /// The old line that the first of these new `bytes` with a counterpart came from.
    pub fn old_line(&self, bytes: Range<usize>) -> Option<usize> {
        let edit = self.edits_in(bytes.clone()).iter().find(|edit| edit.offsets.all(|range| !range.is_empty()))?;
        let (old, new, old_lines) = (edit.old_bytes(), edit.new_bytes(), self.file.old_document(edit.block()).lines());
        let start = bytes.start.max(new.start);
        if edit.change == Change::Keep {
            return Some(old_lines.line_of(old.start + start - new.start));
        }
        // The lines of a change in form pair up from the first, as far as the old ones last.
        let lines_in = self.lines.line_of(start) - self.lines.line_of(new.start);
        Some((old_lines.line_of(old.start) + lines_in).min(old_lines.line_of(old.end - 1)))
    }

    /// The old form of unmarked `bytes` within one line, such as with their old indentation.
    pub fn old_form(&self, bytes: Range<usize>) -> Vec<u8> {
        let mut form = Vec::with_capacity(bytes.len());
        for edit in self.edits_in(bytes.clone()) {
            let (new, old) = (edit.new_bytes(), self.file.text(edit, Side::Old));
            let is_whole = bytes.start <= new.start && new.end <= bytes.end;
            let is_unmarked = matches!(edit.change, Change::Indent | Change::Silent | Change::Normalisation);
            if is_whole && is_unmarked && lines::first_newline(old).is_none() && !old.starts_with(crate::text::BOM) {
                form.extend(old);
            } else {
                form.extend(&self.text[new.start.max(bytes.start)..new.end.min(bytes.end)]);
            }
        }
        form
    }

    pub fn bytes_of(&self, lines: &Range<usize>) -> Range<usize> {
        self.lines.range(lines.start).start..self.lines.range(lines.end - 1).end
    }

    /// The first and last line that re-wrapping touched within `bytes`.
    pub fn rewrapped(&self, bytes: Range<usize>) -> Option<RangeInclusive<usize>> {
        let mut wraps = self.edits_in(bytes.clone()).iter().filter(|edit| edit.change == Change::Wrap);
        let first = wraps.next()?;
        let last = wraps.next_back().unwrap_or(first);
        let line = |offset: usize| self.lines.line_of(offset.clamp(bytes.start, bytes.end - 1));
        Some(line(first.new_bytes().start)..=line(last.new_bytes().end))
    }

    pub fn numbers(&self, line: usize) -> Pair<Option<usize>> {
        Pair::new(self.old_line(self.lines.range(line)), Some(line))
    }

    /// A line without its line end.
    pub fn body(&self, line: usize) -> Range<usize> {
        let range = self.lines.range(line);
        range.start..range.start + lines::without_newline(&self.text[range]).len()
    }

    pub fn unchanged_row(&self, line: usize, block: Option<usize>) -> Row<'a> {
        let is_rewrapped = self.rewrapped(self.lines.range(line)).is_some();
        let text = Text { pieces: vec![Piece::Same(self.body(line))], only: None, is_rewrapped };
        Row { lines: self.numbers(line), block, content: Content::Text(text) }
    }
}
