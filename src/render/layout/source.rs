//! Answers questions about the new text of a file: which old line, and what changed unmarked.

use std::ops::{Range, RangeInclusive};

use super::mark::Mark;
use super::opaque;
use super::row::{Content, Origin, Piece, Row, Sign, Text};
use crate::pair::{Pair, Side};
use crate::script::{Change, replaces};
use crate::structure::{Region, Structure};
use crate::text::lines::{self, LineIndex};
use crate::{Edit, FileScript, Ignore, Unit};

/// How much to show beside the changes.
#[derive(Clone, Copy, Default)]
pub(in crate::render) struct Context {
    pub lines: usize,
    /// Characters on each side of a change within a long line.
    pub characters: usize,
    /// Whether to show the changes that are otherwise folded.
    pub expand: bool,
    /// Whether the lines of a paragraph will be joined, so that only whole paragraphs can stand apart.
    pub flows: bool,
}

#[derive(Clone, Copy)]
pub(in crate::render) struct Source<'a> {
    pub file: FileScript<'a>,
    pub text: &'a [u8],
    pub lines: &'a LineIndex,
    pub context: Context,
}

impl<'a> Source<'a> {
    pub fn new(file: FileScript<'a>, context: Context) -> Self {
        let new = &file.structures().new;
        Source { file, text: new.text, lines: new.lines(), context }
    }

    pub(super) fn is_by_line(&self) -> bool {
        self.file.script.options.unit == Unit::Line
    }

    /// Where an edit stands in the new text.
    pub(super) fn offset_of(&self, edit: usize) -> usize {
        self.file.edits().get(edit).map_or(self.text.len(), |edit| edit.new_bytes().start)
    }

    /// Whether a change of indentation is that of a line which goes on with a statement or paragraph.
    pub(super) fn only_aligns(&self, edit: &Edit) -> bool {
        self.file.structures().new.shape_at(edit.new_bytes().start).continues
    }

    /// Whether a change of indentation only follows a line that came or went just above, such as an `if`.
    pub(super) fn follows_its_head(&self, index: usize) -> bool {
        let edits = self.file.edits();
        let (sides, texts) =
            (Pair::new(Change::Delete, Change::Insert), Pair::from_fn(|side| self.file.text(&edits[index], side)));
        let deeper = if texts.new.starts_with(texts.old) { Side::New } else { Side::Old };
        let is_head = |above: &Edit| above.change == sides[deeper] && lines::ends_line(self.file.text(above, deeper));
        texts[deeper].starts_with(texts[deeper.other()]) && edits[..index].last().is_some_and(is_head)
    }

    /// The blocks that come from another text than what is around them, sorted. Their rows need a header that says so.
    pub(super) fn strangers(&self) -> Vec<usize> {
        let (blocks, mut around, mut strangers) = (&self.file.script.blocks, Vec::<usize>::new(), Vec::new());
        for block in self.file.arrivals() {
            while around.pop_if(|&mut outer| blocks.get(outer).edits.end <= blocks.get(block).edits.start).is_some() {}
            let sources = [Some(block), around.last().copied()].map(|block| self.file.old_structure(block));
            strangers.extend((!std::ptr::eq(sources[0], sources[1])).then_some(block));
            around.push(block);
        }
        strangers.sort_unstable();
        strangers
    }

    /// Whether some lines of prose stand between blank ones.
    pub(super) fn is_paragraph(&self, lines: Range<usize>) -> bool {
        let new = &self.file.structures().new;
        new.is_prose() && [lines.start - 1, lines.end].iter().all(|&line| new.shape(line).region == Region::Blank)
    }

    /// The numbers by which a reader knows the lines of a row.
    pub fn shown_numbers(&self, row: &Row) -> Pair<Option<usize>> {
        let documents = Pair::new(self.file.old_document(row.source), &self.file.pair().documents.new);
        Pair::from_fn(|side| documents[side].numbering.label(row.lines[side]?))
    }

    /// Some changed `bytes` of a text as one mark. A line break and its margin become a space.
    pub(super) fn mark(&self, side: Side, text: &'a Structure<'a>, mut bytes: Range<usize>) -> Mark<'a> {
        let is_prose = text.is_prose()
            || !text.text[bytes.clone()].is_ascii() && text.shape_at(bytes.start).region == Region::Comment;
        let (whole, mut joined) = (bytes.clone(), Vec::new());
        while let Some(newline) = lines::first_newline(&text.text[bytes.clone()]) {
            joined.extend(text.text[bytes.start..][..newline.start].iter().chain(b" "));
            bytes.start += newline.end;
            bytes.start = match text.shape_at(bytes.start).continues {
                true => text.skip_filler(bytes.clone()),
                false => bytes.start + crate::text::leading_space(&text.text[bytes.clone()]),
            };
        }
        let shown =
            if joined.is_empty() { text.text[bytes].into() } else { [&joined, &text.text[bytes]].concat().into() };
        let shown = if self.context.expand { shown } else { opaque::shortened(shown) };
        Mark {
            side,
            text: shown,
            bytes: whole,
            counterpart: &[],
            is_line: self.is_by_line(),
            is_space: false,
            is_prose,
            is_subtle: false,
        }
    }

    /// The text that an edit replaces or is replaced by, if the two pair up line by line.
    pub(super) fn counterpart(&self, index: usize) -> &'a [u8] {
        let (file, edits) = (self.file, self.file.edits());
        let side = if edits[index].change == Change::Insert { Side::Old } else { Side::New };
        let first = index.wrapping_sub(usize::from(side == Side::Old));
        let Some([deletion, insertion]) = edits.get(first..).and_then(<[Edit]>::first_chunk) else { return &[] };
        let texts = Pair::new(file.text(deletion, Side::Old), file.text(insertion, Side::New));
        let is_one_line = |text: &&[u8]| lines::split(text).nth(1).is_none();
        let pairs_up = replaces(deletion, insertion) && (self.is_by_line() || texts.all(is_one_line));
        if pairs_up { texts[side] } else { &[] }
    }

    /// The old line that the first of these new `bytes` with a counterpart came from.
    pub(super) fn old_line(&self, bytes: Range<usize>) -> Option<Origin> {
        let edit = self.file.edits_in(bytes.clone()).iter().find(|edit| edit.offsets.all(|range| !range.is_empty()))?;
        let (old, new, old_lines) = (edit.old_bytes(), edit.new_bytes(), self.file.old_document(edit.block()).lines());
        let start = bytes.start.max(new.start);
        if edit.change == Change::Keep {
            return Some(Origin { block: edit.block(), line: old_lines.line_of(old.start + start - new.start) });
        }
        // The lines of a change in form pair up from the first, as far as the old ones last.
        let lines_in = self.lines.line_of(start) - self.lines.line_of(new.start);
        let line = (old_lines.line_of(old.start) + lines_in).min(old_lines.line_of(old.end - 1));
        Some(Origin { block: edit.block(), line })
    }

    /// The old form of unmarked `bytes` within one line, such as with their old indentation.
    pub fn old_form(&self, bytes: Range<usize>) -> Vec<u8> {
        let mut form = Vec::with_capacity(bytes.len());
        for edit in self.file.edits_in(bytes.clone()) {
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
        let mut wraps = self.file.edits_in(bytes.clone()).iter().filter(|edit| edit.change == Change::Wrap);
        let first = wraps.next()?;
        let last = wraps.next_back().unwrap_or(first);
        let line = |offset: usize| self.lines.line_of(offset.clamp(bytes.start, bytes.end - 1));
        Some(line(first.new_bytes().start)..=line(last.new_bytes().end))
    }

    /// Whether about as many line breaks came or went as a re-wrap of all these `lines` would need.
    pub fn is_mostly_rewrapped(&self, lines: &Range<usize>) -> bool {
        let wraps = self.file.edits_in(self.bytes_of(lines)).iter().filter(|edit| edit.change == Change::Wrap);
        wraps.take(lines.len()).count() * 2 >= lines.len()
    }

    /// Whether some bytes of one line were re-wrapped or re-indented.
    pub fn is_reformatted(&self, bytes: Range<usize>) -> bool {
        let edits = self.file.edits_in(bytes.start.saturating_sub(1)..bytes.end);
        edits.iter().any(|edit| {
            edit.change == Change::Wrap || (edit.change == Change::Indent && edit.new_bytes().start >= bytes.start)
        })
    }

    /// Whether the line that starts at `offset` was the rest of a line, until an insertion broke that.
    fn was_split_off(&self, offset: usize) -> bool {
        self.file.edits_in(offset.saturating_sub(1)..offset).last().is_some_and(|edit| {
            let old = self.file.old_structure(edit.block());
            edit.change == Change::Insert && !lines::is_line_start(old.text, edit.old_bytes().start)
        })
    }

    /// A row with the numbers of a new `line`.
    pub fn row_at(&self, line: usize, block: Option<usize>, content: Content<'a>) -> Row<'a> {
        Row::new(self.old_line(self.lines.range(line)), Some(line), block, content)
    }

    /// A line without its line end.
    pub fn body(&self, line: usize) -> Range<usize> {
        let range = self.lines.range(line);
        range.start..range.start + lines::without_newline(&self.text[range]).len()
    }

    pub fn unchanged_row(&self, line: usize, block: Option<usize>) -> Row<'a> {
        let (bytes, old) = (self.lines.range(line), self.old_line(self.lines.range(line)));
        let sign = match () {
            _ if self.is_reformatted(bytes.clone()) || self.was_split_off(bytes.start) => Sign::Reformatted,
            // It is the blank line beside a move, or one that is ignored.
            _ if old.is_none() && self.file.script.options.ignore == Ignore::default() => Sign::Only(Side::New),
            _ => Sign::Same,
        };
        Row::new(old, Some(line), block, Content::Text(Text { pieces: [Piece::Same(self.body(line))].into(), sign }))
    }
}
