//! Writes the new text into rows, with the edits woven in.

use std::ops::Range;

use super::fold::Folder;
use super::mark::Mark;
use super::opaque;
use super::row::{Content, Origin, Piece, Pieces, Row, Sign, Text};
use super::source::Source;
use super::treatment::{MAX_FLATTENED, MAX_FLATTENED_CODE};
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::script::Change;
use crate::slices::common_prefix;
use crate::structure::{Region, Structure};
use crate::text::{self, lines};

/// The stub of a hole in mid-line follows that line, unless the line goes on for this many bytes.
const MAX_STUB_DELAY: usize = 2000;

pub(super) struct Pen<'a, 'e> {
    source: Source<'a>,
    folder: Folder<'a, 'e>,
    /// The innermost block with rows of its own that is being written, and whether a move within a list is.
    pub block: Option<usize>,
    pub is_reordered: bool,
    /// How much of the new text is laid out, and where the unfinished row starts in it.
    at: usize,
    row_start: usize,
    /// Up to here, lines are shown though they have no marks.
    shown_until: usize,
    pieces: Pieces<'a>,
    old_line: Option<Origin>,
    /// The block of the edit that is being written.
    edited: Option<usize>,
    /// The moves that left the unfinished row.
    stubs: Vec<usize>,
}

impl<'a, 'e> Pen<'a, 'e> {
    pub fn new(source: Source<'a>, folder: Folder<'a, 'e>) -> Self {
        let at = text::body_start(source.text);
        Pen {
            source,
            folder,
            block: None,
            is_reordered: false,
            at,
            row_start: at,
            shown_until: 0,
            pieces: Pieces::new(),
            old_line: None,
            edited: None,
            stubs: Vec::new(),
        }
    }

    pub fn finish(mut self) {
        self.break_row(self.source.text.len());
        self.folder.finish();
    }

    pub fn push_row(&mut self, old: Option<Origin>, new: Option<usize>, content: Content<'a>) {
        self.folder.row(Row::new(old, new, self.block, content), self.at);
    }

    /// Puts `rows` in place of the whole lines up to `end`.
    pub fn replace_until(&mut self, end: usize, rows: impl IntoIterator<Item = Row<'a>>) {
        rows.into_iter().for_each(|row| self.folder.row(row, self.at));
        (self.at, self.row_start) = (end, end);
    }

    pub fn show_until(&mut self, end: usize) {
        self.shown_until = self.shown_until.max(end);
    }

    pub fn piece(&mut self, piece: Piece<'a>, offset: usize) {
        self.same_until(offset);
        self.pieces.push(piece);
    }

    pub fn hole(&mut self, block: usize, offset: usize) {
        self.same_until(offset);
        self.stubs.push(block);
        let rest = &self.source.text[offset..self.source.text.len().min(offset + MAX_STUB_DELAY)];
        if self.has_only_margin() || (rest.len() == MAX_STUB_DELAY && lines::first_newline(rest).is_none()) {
            self.break_row(offset);
            self.push_stubs();
        } else {
            self.pieces.push(Piece::Hole(block));
        }
    }

    fn push_stubs(&mut self) {
        for block in std::mem::take(&mut self.stubs) {
            let line = *self.source.file.script.blocks.get(block).old.lines.start();
            self.push_row(Some(Origin { block: Some(block), line }), None, Content::Departure(block));
        }
    }

    pub fn edit(&mut self, index: usize) {
        let (file, edit) = (self.source.file, &self.source.file.edits()[index]);
        let (texts, mut bytes) = (Pair::from_fn(|side| file.text(edit, side)), edit.ranges());
        let is_space =
            !matches!(edit.change, Change::Delete | Change::Insert) || texts.all(|text| text::is_blank(text));
        let is_inserted = |piece: &Piece| matches!(piece, Piece::Changed(mark) if mark.side == Side::New);
        match edit.change {
            // A new line needs no sign for its line end.
            Change::Paragraph
                if texts.new == b"\n"
                    && self.at == bytes.new.start
                    && !self.pieces.is_empty()
                    && self.pieces.iter().all(is_inserted) =>
            {
                return;
            }
            // The pilcrow says all; the space that it replaces would only distract.
            Change::Paragraph if lines::first_newline(texts.new).is_some() => bytes.old.end = bytes.old.start,
            Change::Paragraph => bytes.new.end = bytes.new.start,
            Change::Indent | Change::Spacing if texts.all(|text| text.is_ascii()) => {
                let same = common_prefix(texts.old, texts.new);
                bytes = bytes.map(|range| range.start + same..range.end);
            }
            _ => {}
        }
        self.same_until(bytes.new.start);
        self.edited = edit.block();
        let counterpart = self.source.counterpart(index);
        if !bytes.old.is_empty() {
            self.deleted(file.old_structure(edit.block()), bytes.old, is_space, counterpart);
        }
        self.changed_lines(Side::New, &file.structures().new, bytes.new, is_space, counterpart);
    }

    fn deleted(&mut self, old: &'a Structure<'a>, bytes: Range<usize>, is_space: bool, counterpart: &'a [u8]) {
        let text = &old.text[bytes.clone()];
        let is_whole_lines =
            self.pieces.is_empty() && lines::is_line_start(old.text, bytes.start) && lines::ends_line(text);
        let is_short = || {
            let is_prose = matches!(old.shape_at(bytes.start).region, Region::Prose | Region::Comment);
            text.len() <= if is_prose { MAX_FLATTENED } else { MAX_FLATTENED_CODE }
                && !lines::split(text).skip(1).any(|line| lines::ends_line(line) && text::is_blank(line))
        };
        let ends_text = bytes.end == old.text.len() && self.pieces.is_empty();
        if is_whole_lines || ends_text || self.source.is_by_line() || !(is_space || is_short()) {
            return self.changed_lines(Side::Old, old, bytes, is_space, counterpart);
        }
        self.old_line.get_or_insert(Origin { block: self.edited, line: old.lines().line_of(bytes.start) });
        let mark = if is_space { Mark::of_space(Side::Old, text) } else { self.source.mark(Side::Old, old, bytes) };
        self.pieces.push(Piece::Changed(Mark { counterpart: lines::without_newline(counterpart), ..mark }));
    }

    /// Adds changed text, and ends the row at each of its line ends.
    fn changed_lines(
        &mut self,
        side: Side,
        text: &'a Structure<'a>,
        mut bytes: Range<usize>,
        is_space: bool,
        counterpart: &'a [u8],
    ) {
        let (mut counterparts, mut number) =
            (lines::split(counterpart).map(lines::without_newline), text.lines().line_of(bytes.start));
        let whole_edit = bytes.clone();
        while let Some(line) = lines::split(&text.text[bytes.clone()]).next() {
            let is_whole =
                self.pieces.is_empty() && lines::is_line_start(text.text, bytes.start) && lines::ends_line(line);
            let data = (is_whole && !self.source.context.expand)
                .then(|| opaque::leading_lines(&text.text[bytes.clone()]))
                .flatten();
            let (count, len) = data.unwrap_or((1, line.len()));
            if side == Side::Old {
                self.old_line.get_or_insert(Origin { block: self.edited, line: number });
            }
            let mut shown = bytes.start..bytes.start + lines::without_newline(line).len();
            let is_only_margin = || bytes == whole_edit && text.skip_filler(bytes.clone()) == bytes.end;
            let goes_on = text.shape(number).continues && lines::is_line_start(text.text, shown.start);
            if !is_whole && !is_space && goes_on && !is_only_margin() {
                // The margin only carries the paragraph on, and is no part of the edit.
                shown.start = text.skip_filler(shown.clone());
                self.pieces.extend((side == Side::New).then_some(Piece::Same(bytes.start..shown.start)));
            }
            let mark = match is_space {
                true => Mark::of_space(side, if is_whole { &text.text[shown] } else { line }),
                false => {
                    Mark { counterpart: counterparts.next().unwrap_or_default(), ..self.source.mark(side, text, shown) }
                }
            };
            if is_whole || !mark.text.is_empty() {
                self.pieces.push(Piece::Changed(mark));
            }
            self.at += if side == Side::New { line.len() } else { 0 };
            if lines::ends_line(line) || (side == Side::Old && self.source.is_by_line()) {
                self.finish_row();
            }
            if count > 1 {
                let note = format!(
                    "{} more of encoded data {}",
                    counted(count - 1, "line"),
                    Pair::new("deleted", "inserted")[side]
                );
                self.push_row(None, None, Content::Note(note));
                self.replace_until(self.at + if side == Side::New { len - line.len() } else { 0 }, []);
            }
            (bytes.start, number) = (bytes.start + len, number + count);
        }
    }

    /// Lays out the unmarked text up to `end`.
    pub fn same_until(&mut self, end: usize) {
        let Source { text, lines: index, .. } = self.source;
        while self.at < end {
            let line = index.line_of(self.at);
            let range = index.range(line);
            if self.pieces.is_empty()
                && self.at == range.start
                && range.end <= end
                && lines::ends_line(&text[..range.end])
            {
                let past =
                    if end == text.len() && lines::ends_line(text) { index.count() + 1 } else { index.line_of(end) };
                self.at = index.range(past - 1).end;
                self.row_start = self.at;
                self.unmarked(line..past);
                continue;
            }
            let mut same = self.at..end.min(self.source.body(line).end);
            if self.pieces.is_empty() && self.at > range.start && text[self.at] == b' ' {
                // The space that parted this text from a block before it would look like indentation.
                same.start += 1;
            }
            if !same.is_empty() {
                self.old_line = self.old_line.or_else(|| self.source.old_line(same.clone()));
                self.pieces.push(Piece::Same(same));
            }
            self.at = end.min(range.end);
            if self.at == range.end && lines::ends_line(&text[..self.at]) {
                self.finish_row();
            }
        }
    }

    /// Hands whole lines without marks to the folder, as rows if they must be shown.
    fn unmarked(&mut self, mut lines: Range<usize>) {
        let source = self.source;
        while !lines.is_empty() {
            let bytes = source.lines.range(lines.start);
            let is_shown = bytes.start < self.shown_until || self.is_reordered;
            if !is_shown && !source.context.expand {
                return self.folder.unchanged(lines, self.block);
            }
            if is_shown || self.block.is_some() || source.is_reformatted(bytes.clone()) {
                let mut row = source.unchanged_row(lines.start, self.block);
                if let (Content::Text(text), true) = (&mut row.content, self.is_reordered) {
                    text.sign = Sign::Reordered;
                }
                self.folder.row(row, bytes.start);
            } else {
                self.folder.unchanged(lines.start..lines.start + 1, None);
            }
            lines.start += 1;
        }
    }

    fn is_margin(&self, piece: &Piece) -> bool {
        matches!(piece, Piece::Same(bytes) if self.source.file.structures().new.skip_filler(bytes.clone()) == bytes.end)
    }

    fn has_only_margin(&self) -> bool {
        self.pieces.iter().all(|piece| self.is_margin(piece))
    }

    /// Ends the row at `offset`, in mid-line if need be. A margin alone waits for the text that it belongs to.
    pub fn break_row(&mut self, offset: usize) {
        self.same_until(offset);
        if !self.has_only_margin() || (self.at == self.source.text.len() && !self.pieces.is_empty()) {
            self.finish_row();
        }
    }

    fn finish_row(&mut self) {
        // At the end of the row, the stub that follows marks the place well enough.
        while let Some(Piece::Hole(_)) = self.pieces.last() {
            self.pieces.pop();
        }
        self.push_text();
        self.push_stubs();
    }

    fn push_text(&mut self) {
        let bytes = std::mem::replace(&mut self.row_start, self.at)..self.at;
        let (pieces, old) = (std::mem::take(&mut self.pieces), self.old_line.take());
        let is_blank =
            |piece: &Piece| matches!(piece, Piece::Same(same) if text::is_blank(&self.source.text[same.clone()]));
        if pieces.iter().all(is_blank) {
            return;
        }
        let line = self.source.lines.line_of(bytes.start);
        if matches!(&pieces[..], [Piece::Same(same)] if *same == self.source.body(line)) {
            return self.unmarked(line..line + 1);
        }
        let is_all = |side: Side| {
            let is_own = |piece: &Piece| {
                matches!(piece, Piece::Changed(mark) if mark.side == side) || matches!(piece, Piece::Hole(_))
            };
            let carries_on = |piece: &Piece| {
                is_blank(piece) || (self.is_margin(piece) && self.source.file.structures().new.shape(line).continues)
            };
            pieces.iter().all(|piece| is_own(piece) || carries_on(piece))
        };
        let sign = match () {
            _ if is_all(Side::Old) && !lines::ends_line(&self.source.text[bytes.clone()]) => Sign::Only(Side::Old),
            _ if is_all(Side::New) => Sign::Only(Side::New),
            _ if self.is_reordered => Sign::Reordered,
            _ if pieces.iter().any(|piece| !matches!(piece, Piece::Same(_))) => Sign::Edited,
            _ if !bytes.is_empty() && self.source.is_reformatted(bytes.clone()) => Sign::Reformatted,
            _ => Sign::Same,
        };
        let old = old.or_else(|| self.source.old_line(bytes.clone())).filter(|_| sign != Sign::Only(Side::New));
        let new = (sign != Sign::Only(Side::Old)).then_some(line);
        self.folder.row(Row::new(old, new, self.block, Content::Text(Text { pieces, sign })), bytes.start);
    }
}
