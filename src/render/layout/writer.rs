//! Writes the new text into rows, from its start to its end. `weave` adds the edits.

use std::ops::Range;

use super::file_view::FileView;
use super::hunks::Hunks;
use super::row::{Content, OldLine, Piece, Row, RowPieces, RowText, Sign};
use crate::pair::Side;
use crate::text::{self, lines};

/// The stub of a hole in mid-line follows that line, unless the line goes on for this many bytes.
const MAX_STUB_DELAY: usize = 2000;

pub(super) struct RowWriter<'a, 'e> {
    pub view: FileView<'a>,
    hunks: Hunks<'a, 'e>,
    /// The innermost block with rows of its own that is being written.
    pub block: Option<usize>,
    /// Whether a move within a list is being written.
    pub is_reordered: bool,
    /// How much of the new text is laid out.
    pub at: usize,
    /// Up to here, lines are shown though they have no marks.
    shown_until: usize,
    pub row: OpenRow<'a>,
}

/// The row that is being written.
#[derive(Default)]
pub(super) struct OpenRow<'a> {
    /// Where it starts in the new text.
    start: usize,
    pub pieces: RowPieces<'a>,
    pub old_line: Option<OldLine>,
    /// The moves that left it. Their stubs follow it.
    departed: Vec<usize>,
}

impl<'a, 'e> RowWriter<'a, 'e> {
    pub fn new(view: FileView<'a>, hunks: Hunks<'a, 'e>) -> Self {
        let at = text::body_start(view.text);
        let row = OpenRow { start: at, ..OpenRow::default() };
        RowWriter { view, hunks, block: None, is_reordered: false, at, shown_until: 0, row }
    }

    pub fn finish(mut self) {
        self.break_row(self.view.text.len());
        self.hunks.finish();
    }

    /// Writes a row that holds no text of the file, such as a block's header.
    pub fn push_row(&mut self, old: Option<OldLine>, new: Option<usize>, content: Content<'a>) {
        self.hunks.change(Row::new(old, new, self.block, content), self.at);
    }

    /// Writes a note on the lines from here up to `last_line`, which follow it.
    pub fn push_note(&mut self, words: String, last_line: usize) {
        self.hunks.note(Row::new(None, None, self.block, Content::Note(words)), self.at, last_line);
    }

    /// Writes a note in place of the whole lines up to `end`.
    pub fn fold_until(&mut self, end: usize, words: String) {
        let [first, last] = self.view.lines.lines_of(&(self.at..end));
        self.hunks.note(self.view.row_at(first, self.block, Content::Note(words)), self.at, last);
        self.skip_until(end);
    }

    /// Writes `rows` in place of the whole lines up to `end`.
    pub fn replace_until(&mut self, end: usize, rows: Vec<Row<'a>>) {
        for row in rows {
            self.hunks.change(row, self.at);
        }
        self.skip_until(end);
    }

    /// Leaves out the whole lines up to `end`, for which something else has spoken.
    pub fn skip_until(&mut self, end: usize) {
        self.at = end;
        self.row.start = end;
    }

    /// Notes that the next `len` bytes of the new text were added to the row.
    pub fn advance(&mut self, len: usize) {
        self.at += len;
    }

    /// Has the lines up to `end` shown, whether or not they get marks.
    pub fn show_until(&mut self, end: usize) {
        self.shown_until = self.shown_until.max(end);
    }

    /// Adds a piece at an `offset` of the new text.
    pub fn push_piece(&mut self, piece: Piece<'a>, offset: usize) {
        self.write_unmarked_until(offset);
        self.row.pieces.push(piece);
    }

    /// Marks the place that a move left.
    pub fn push_hole(&mut self, block: usize, offset: usize) {
        self.write_unmarked_until(offset);
        self.row.departed.push(block);
        let rest = &self.view.text[offset..self.view.text.len().min(offset + MAX_STUB_DELAY)];
        let line_goes_on_far = rest.len() == MAX_STUB_DELAY && lines::first_newline(rest).is_none();
        if self.has_only_margin() || line_goes_on_far {
            self.break_row(offset);
            self.push_stubs();
        } else {
            self.row.pieces.push(Piece::Hole(block));
        }
    }

    fn push_stubs(&mut self) {
        for block in std::mem::take(&mut self.row.departed) {
            let line = *self.view.block(block).old.lines.start();
            self.push_row(Some(OldLine { block: Some(block), line }), None, Content::Departure(block));
        }
    }

    /// Lays out the unmarked text up to `end`.
    pub fn write_unmarked_until(&mut self, end: usize) {
        let FileView { text, lines: index, .. } = self.view;
        while self.at < end {
            let line = index.line_of(self.at);
            let bytes = index.range(line);
            let starts_line = self.row.pieces.is_empty() && self.at == bytes.start;
            if starts_line && bytes.end <= end && lines::ends_line(&text[..bytes.end]) {
                let reaches_end = end == text.len() && lines::ends_line(text);
                let end_line = if reaches_end { index.count() + 1 } else { index.line_of(end) };
                self.skip_until(index.range(end_line - 1).end);
                self.write_unmarked_lines(line..end_line);
            } else {
                self.write_unmarked_in_line(line, end.min(bytes.end));
            }
        }
    }

    fn write_unmarked_in_line(&mut self, line: usize, end: usize) {
        let text = self.view.text;
        let whole = self.view.line_bytes(line);
        let mut same = self.at..end.min(whole.end);
        if self.row.pieces.is_empty() && self.at > whole.start && text[self.at] == b' ' {
            // The space that parted this text from a block before it would look like indentation.
            same.start += 1;
        }
        if !same.is_empty() {
            self.row.old_line = self.row.old_line.or_else(|| self.view.old_line(same.clone()));
            self.row.pieces.push(Piece::Same(same));
        }
        self.at = end;
        if end == self.view.lines.range(line).end && lines::ends_line(&text[..end]) {
            self.finish_row();
        }
    }

    /// Hands over whole lines without marks: as rows if they must be shown, and else to be folded.
    fn write_unmarked_lines(&mut self, mut lines: Range<usize>) {
        let view = self.view;
        while !lines.is_empty() && (self.is_reordered || view.lines.range(lines.start).start < self.shown_until) {
            self.show_unmarked_line(lines.start);
            lines.start += 1;
        }
        if view.options.expand {
            // Moved and reformatted lines then count as changes, so that no fold hides them.
            for line in lines {
                if self.block.is_some() || view.is_rewrapped_or_reindented(view.lines.range(line)) {
                    self.show_unmarked_line(line);
                } else {
                    self.hunks.unchanged(line..line + 1, None);
                }
            }
        } else if !lines.is_empty() {
            self.hunks.unchanged(lines, self.block);
        }
    }

    fn show_unmarked_line(&mut self, line: usize) {
        let mut row = self.view.unchanged_row(line, self.block);
        if self.is_reordered
            && let Content::Text(text) = &mut row.content
        {
            text.sign = Sign::Reordered;
        }
        self.hunks.change(row, self.view.lines.range(line).start);
    }

    fn is_blank(&self, piece: &Piece) -> bool {
        matches!(piece, Piece::Same(bytes) if text::is_blank(&self.view.text[bytes.clone()]))
    }

    fn is_margin(&self, piece: &Piece) -> bool {
        matches!(piece, Piece::Same(bytes) if self.view.structure().skip_filler(bytes.clone()) == bytes.end)
    }

    fn has_only_margin(&self) -> bool {
        self.row.pieces.iter().all(|piece| self.is_margin(piece))
    }

    /// Ends the row at `offset`, in mid-line if need be. A margin alone waits for the text that it belongs to.
    pub fn break_row(&mut self, offset: usize) {
        self.write_unmarked_until(offset);
        let ends_text = self.at == self.view.text.len() && !self.row.pieces.is_empty();
        if ends_text || !self.has_only_margin() {
            self.finish_row();
        }
    }

    pub fn finish_row(&mut self) {
        // At the end of the row, the stub that follows marks the place well enough.
        while let Some(Piece::Hole(_)) = self.row.pieces.last() {
            self.row.pieces.pop();
        }
        self.push_text();
        self.push_stubs();
    }

    fn push_text(&mut self) {
        let bytes = self.row.start..self.at;
        self.row.start = self.at;
        let pieces = std::mem::take(&mut self.row.pieces);
        let old_line = self.row.old_line.take();
        if pieces.iter().all(|piece| self.is_blank(piece)) {
            return;
        }
        let line = self.view.lines.line_of(bytes.start);
        if matches!(&pieces[..], [Piece::Same(same)] if *same == self.view.line_bytes(line)) {
            return self.write_unmarked_lines(line..line + 1);
        }
        let sign = self.sign_of(&pieces, line, bytes.clone());
        let old =
            if sign == Sign::Only(Side::New) { None } else { old_line.or_else(|| self.view.old_line(bytes.clone())) };
        let new = (sign != Sign::Only(Side::Old)).then_some(line);
        self.hunks.change(Row::new(old, new, self.block, Content::Text(RowText::new(pieces, sign))), bytes.start);
    }

    /// The sign of a row with these `pieces`, which covers some `bytes` of a new `line`.
    fn sign_of(&self, pieces: &[Piece], line: usize, bytes: Range<usize>) -> Sign {
        let belongs_to = |side: Side, piece: &Piece| match piece {
            Piece::Changed(mark) => mark.side == side,
            Piece::Hole(_) => true,
            _ => self.is_blank(piece) || (self.is_margin(piece) && self.view.structure().shape(line).continues),
        };
        let is_all = |side: Side| pieces.iter().all(|piece| belongs_to(side, piece));
        // A row that takes in a line end of the new text is a new line, though all its words were deleted.
        if is_all(Side::Old) && !lines::ends_line(&self.view.text[bytes.clone()]) {
            Sign::Only(Side::Old)
        } else if is_all(Side::New) {
            Sign::Only(Side::New)
        } else if self.is_reordered {
            Sign::Reordered
        } else if pieces.iter().any(|piece| !matches!(piece, Piece::Same(_))) {
            Sign::Edited
        } else if !bytes.is_empty() && self.view.is_rewrapped_or_reindented(bytes) {
            Sign::Reformatted
        } else {
            Sign::Same
        }
    }
}
