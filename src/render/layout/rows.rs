//! Walks a file's edits and cuts them into rows.

use std::ops::Range;

use super::reindent::{self, Reindent};
use super::{Content, Folder, Mark, Piece, Row, Source, Text};
use crate::pair::{Pair, Side};
use crate::script::{Change, replaces};
use crate::slices::common_prefix;
use crate::text::{self, lines, margin};
use crate::{Block, Edit, Unit};

/// In prose, a deletion of up to this many bytes stays in the row that it interrupts, though it had line breaks.
const MAX_FLATTENED: usize = 160;
/// A move is marked inline if both its ends lie within this many bytes of one line: a glance apart.
const MAX_INLINE_SPAN: usize = 400;

/// The stub of a hole in mid-line follows that line, unless the line goes on for this many bytes.
const MAX_STUB_DELAY: usize = 2000;

pub(super) fn build<'a>(source: Source<'a>, folder: Folder<'a, '_>) {
    let file = source.file;
    let (script, edits) = (file.script, file.edits());
    let mut departures = file.departures().filter(|&block| script.shows(block)).peekable();
    let mut arrivals = file.arrivals().filter(|&block| script.shows(block)).peekable();
    let reindents = reindent::find(file);
    let mut reindents = &reindents[..];
    let at = text::body_start(source.text);
    let mut builder = Builder {
        source,
        folder,
        at,
        row_start: at,
        pieces: Vec::new(),
        old_line: None,
        stubs: Vec::new(),
        open: Vec::new(),
        block: None,
    };
    for index in 0..=edits.len() {
        let offset = builder.offset_of(index);
        while let Some(block) = builder.open.pop_if(|&mut block| script.blocks[block].edits.end == index) {
            builder.end(block, offset);
        }
        while let Some(block) = departures.next_if(|&block| script.blocks[block].hole == Some((file.index, index))) {
            builder.departure(block, offset);
        }
        if reindents.first().is_some_and(|run| run.edits.end <= index) {
            reindents = &reindents[1..];
        }
        while let Some(block) = arrivals.next_if(|&block| script.blocks[block].edits.start == index) {
            let own = |run: &&Reindent| run.is_whole_block && edits[run.edits.start].block() == Some(block);
            builder.arrival(block, offset, reindents.first().filter(own));
        }
        let Some(edit) = edits.get(index) else { break };
        let reindent = reindents.first().filter(|run| run.edits.contains(&index) && edit.change == Change::Indent);
        match reindent {
            Some(run) if run.edits.start == index && !builder.has_header_for(run, edit) => {
                builder.reindented(run, offset)
            }
            Some(_) => {}
            None if edit.is_marked() => builder.edit(index),
            None => {}
        }
    }
    builder.same_until(source.text.len());
    builder.break_row();
    builder.folder.finish();
}

struct Builder<'a, 'e> {
    source: Source<'a>,
    folder: Folder<'a, 'e>,
    /// How much of the new text is laid out, and where the unfinished row starts in it.
    at: usize,
    row_start: usize,
    pieces: Vec<Piece<'a>>,
    old_line: Option<usize>,
    /// The moves that left the unfinished row.
    stubs: Vec<usize>,
    /// The blocks around the current edit, and the innermost of those that have rows of their own.
    open: Vec<usize>,
    block: Option<usize>,
}

impl<'a> Builder<'a, '_> {
    fn offset_of(&self, edit: usize) -> usize {
        self.source.file.edits().get(edit).map_or(self.source.text.len(), |edit| edit.new_bytes().start)
    }

    fn block(&self, block: usize) -> &'a Block {
        &self.source.file.script.blocks[block]
    }

    fn is_by_line(&self) -> bool {
        self.source.file.script.options.unit == Unit::Line
    }

    fn is_inline(&self, block: usize) -> bool {
        let Block { hole, old, new, .. } = self.block(block);
        let Some((_, edit)) = hole.filter(|&(file, _)| file == self.source.file.index && file == new.file) else {
            return false;
        };
        let hole = self.offset_of(edit);
        let span = hole.min(new.bytes.start)..hole.max(new.bytes.end);
        let is_mid_line = !lines::ends_line(&self.source.file.pair().texts().old[..old.bytes.end]);
        span.len() <= MAX_INLINE_SPAN && is_mid_line && lines::first_newline(&self.source.text[span]).is_none()
    }

    fn has_header_for(&self, run: &Reindent, edit: &Edit) -> bool {
        run.is_whole_block && edit.block() == self.block
    }

    fn push_row(&mut self, lines: Pair<Option<usize>>, content: Content<'a>) {
        self.folder.row(Row { lines, block: self.block, content });
    }

    fn departure(&mut self, block: usize, offset: usize) {
        self.same_until(offset);
        if self.is_inline(block) {
            return self.pieces.push(Piece::Left(block));
        }
        self.stubs.push(block);
        let rest = &self.source.text[offset..self.source.text.len().min(offset + MAX_STUB_DELAY)];
        if self.has_only_margin() || (rest.len() == MAX_STUB_DELAY && lines::first_newline(rest).is_none()) {
            self.break_row();
            self.push_stubs();
        } else {
            self.pieces.push(Piece::Hole(block));
        }
    }

    fn push_stubs(&mut self) {
        for block in std::mem::take(&mut self.stubs) {
            self.push_row(Pair::new(Some(*self.block(block).old.lines.start()), None), Content::Departure(block));
        }
    }

    fn arrival(&mut self, block: usize, offset: usize, reindent: Option<&Reindent>) {
        self.same_until(offset);
        self.open.push(block);
        if self.is_inline(block) {
            return self.pieces.push(Piece::Opens(block));
        }
        self.break_row();
        let place = &self.block(block).new;
        let rewrapped = self.source.rewrapped(place.bytes.clone()).map(|_| "re-wrapped".to_owned());
        let form = reindent.map(|run| run.how.clone()).into_iter().chain(rewrapped).collect();
        self.push_row(Pair::new(None, Some(*place.lines.start())), Content::Arrival { block, form });
        self.block = Some(block);
    }

    fn end(&mut self, block: usize, offset: usize) {
        self.same_until(offset);
        if self.is_inline(block) {
            return self.pieces.push(Piece::Closes(block));
        }
        self.break_row();
        self.push_row(Pair::default(), Content::End);
        self.block = self.open.iter().rev().copied().find(|&outer| !self.is_inline(outer));
    }

    fn reindented(&mut self, run: &Reindent, offset: usize) {
        self.same_until(offset);
        let note = format!("{} {}", crate::render::phrases::counted(run.lines, "line"), run.how);
        self.push_row(self.source.numbers(self.source.lines.line_of(offset)), Content::Reindented(note));
    }

    fn edit(&mut self, index: usize) {
        let (file, edits) = (self.source.file, self.source.file.edits());
        let edit = &edits[index];
        if edit.block().is_some_and(|block| self.block(block).is_spelled_out()) {
            return;
        }
        let texts = Pair::from_fn(|side| file.text(edit, side));
        let mut bytes = Pair::from_fn(|side| edit.range(side));
        let is_space =
            !matches!(edit.change, Change::Delete | Change::Insert) || texts.all(|text| text::is_blank(text));
        match edit.change {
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
        let counterparts = self.counterparts(index);
        if !bytes.old.is_empty() {
            self.deleted(edit, bytes.old, is_space, counterparts);
        }
        self.inserted(bytes.new, is_space, counterparts);
    }

    /// The text that an edit replaces or is replaced by, if the two pair up line by line.
    fn counterparts(&self, index: usize) -> &'a [u8] {
        let (file, edits) = (self.source.file, self.source.file.edits());
        let side = if edits[index].change == Change::Insert { Side::Old } else { Side::New };
        let first = index.wrapping_sub(usize::from(side == Side::Old));
        let Some([deletion, insertion]) = edits.get(first..).and_then(<[Edit]>::first_chunk) else { return &[] };
        let texts = Pair::new(file.text(deletion, Side::Old), file.text(insertion, Side::New));
        let is_one_line = |text: &&[u8]| lines::split(text).nth(1).is_none();
        let pairs_up = replaces(deletion, insertion) && (self.is_by_line() || texts.all(is_one_line));
        if pairs_up { texts[side] } else { &[] }
    }

    fn deleted(&mut self, edit: &Edit, bytes: Range<usize>, is_space: bool, counterparts: &'a [u8]) {
        let document = self.source.file.old_document(edit.block());
        let text = &document.text[bytes.clone()];
        let first_line = document.lines().line_of(bytes.start);
        let is_whole_lines =
            self.pieces.is_empty() && lines::is_line_start(&document.text, bytes.start) && lines::ends_line(text);
        let is_short = || {
            !self.folder.is_code()
                && text.len() <= MAX_FLATTENED
                && !lines::split(text).skip(1).any(|line| lines::ends_line(line) && text::is_blank(line))
        };
        if !is_whole_lines && !self.is_by_line() && (is_space || is_short()) {
            self.old_line.get_or_insert(first_line);
            let mark = self.mark(Side::Old, text, lines::without_newline(counterparts), is_space);
            return self.pieces.push(Piece::Changed(mark));
        }
        let mut counterparts = lines::split(counterparts).map(lines::without_newline);
        for (number, line) in (first_line..).zip(lines::split(text)) {
            self.old_line.get_or_insert(number);
            let starts_line = number > first_line || lines::is_line_start(&document.text, bytes.start);
            self.push_line(self.mark(Side::Old, line, counterparts.next().unwrap_or_default(), is_space), starts_line);
            if lines::ends_line(line) || self.is_by_line() {
                self.finish_row();
            }
        }
    }

    fn inserted(&mut self, bytes: Range<usize>, is_space: bool, counterparts: &'a [u8]) {
        let mut counterparts = lines::split(counterparts).map(lines::without_newline);
        for line in lines::split(&self.source.text[bytes]) {
            let starts_line = lines::is_line_start(self.source.text, self.at);
            self.push_line(self.mark(Side::New, line, counterparts.next().unwrap_or_default(), is_space), starts_line);
            self.at += line.len();
            if lines::ends_line(line) {
                self.finish_row();
            }
        }
    }

    fn mark(&self, side: Side, text: &'a [u8], counterpart: &'a [u8], is_space: bool) -> Mark<'a> {
        Mark { side, text, counterpart, is_line: self.is_by_line(), is_space }
    }

    /// Adds a changed line, or part of one. Its line end shows only in a change of white space.
    fn push_line(&mut self, mark: Mark<'a>, starts_line: bool) {
        let text = if mark.is_space { mark.text } else { lines::without_newline(mark.text) };
        if !text.is_empty() || (self.pieces.is_empty() && starts_line) {
            self.pieces.push(Piece::Changed(Mark { text, ..mark }));
        }
    }

    /// Lays out the unmarked text up to `end`.
    fn same_until(&mut self, end: usize) {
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
                self.folder.unchanged(line..past, self.block);
                self.at = index.range(past - 1).end;
                self.row_start = self.at;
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

    fn has_only_margin(&self) -> bool {
        self.pieces.iter().all(
            |piece| matches!(piece, Piece::Same(bytes) if margin::could_be_margin(&self.source.text[bytes.clone()])),
        )
    }

    /// Ends the row in mid-line. A margin alone waits for the text that it belongs to.
    fn break_row(&mut self) {
        if !self.has_only_margin() || (self.at == self.source.text.len() && !self.pieces.is_empty()) {
            self.finish_row();
        }
    }

    fn finish_row(&mut self) {
        // At the end of the row, the stub that follows marks the place well enough.
        while self.pieces.pop_if(|piece| matches!(piece, Piece::Hole(_))).is_some() {}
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
            return self.folder.unchanged(line..line + 1, self.block);
        }
        let is_all = |side: Side| {
            pieces.iter().all(|piece| {
                is_blank(piece)
                    || matches!(piece, Piece::Hole(_))
                    || matches!(piece, Piece::Changed(mark) if mark.side == side)
            })
        };
        let only = match () {
            _ if is_all(Side::Old) && !lines::ends_line(&self.source.text[bytes.clone()]) => Some(Side::Old),
            _ => is_all(Side::New).then_some(Side::New),
        };
        let old = old.or_else(|| self.source.old_line(bytes.clone())).filter(|_| only != Some(Side::New));
        let is_rewrapped = only.is_none() && !bytes.is_empty() && self.source.rewrapped(bytes).is_some();
        self.push_row(
            Pair::new(old, (only != Some(Side::Old)).then_some(line)),
            Content::Text(Text { pieces, only, is_rewrapped }),
        );
    }
}
