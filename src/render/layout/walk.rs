//! Walks a file's edits and blocks in order, and has the pen write each.

use super::hunks::Hunks;
use super::need::{Need, Needs};
use super::pen::Pen;
use super::reindent::Reindent;
use super::reorder::Reorderings;
use super::row::{Content, Piece};
use super::source::Source;
use super::treatment::Treatment;
use super::{apart, cluster, weave};
use crate::render::phrases::counted;
use crate::script::{Change, Stretch};
use crate::structure::Region;
use crate::text::lines;
use crate::{Block, Edit};

/// A move is marked inline if both its ends lie within this many bytes of one line: a glance apart.
const MAX_INLINE_SPAN: usize = 400;
/// A re-wrapped statement is read whole, so all its rows are shown. One with more lines is a table.
const MAX_STATEMENT_LINES: usize = 16;

/// How a block is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// With a stub, a header and rows of its own.
    Framed,
    Inline,
    /// As a line of a reordered list.
    Listed,
}

struct Walk<'a, 'e> {
    source: Source<'a>,
    pen: Pen<'a, 'e>,
    strangers: Vec<usize>,
    reorderings: Reorderings,
    needs: Needs<'a>,
    /// The changes of indentation before this edit have had their note.
    told_until: usize,
    /// The blocks around the current edit, from the outermost.
    open: Vec<(usize, Manner)>,
    /// The edits before this one are written.
    written_until: usize,
}

pub(super) fn walk<'a>(source: Source<'a>, hunks: Hunks<'a, '_>) {
    let file = source.file;
    let mut departures = file.departures().filter(|&block| file.script.shows(block)).peekable();
    let mut arrivals = file.arrivals().filter(|&block| file.script.shows(block)).peekable();
    let mut stretches = cluster::of_file(source).peekable();
    let mut walk = Walk::new(source, hunks);
    for index in 0..=file.edits().len() {
        let offset = source.offset_of(index);
        while let Some((block, manner)) = walk.open.pop_if(|&mut (block, _)| source.block(block).edits.end == index) {
            walk.end(block, manner, offset);
        }
        while let Some(block) = departures.next_if(|&block| source.block(block).hole == Some((file.index, index))) {
            walk.departure(block, offset);
        }
        while let Some(block) = arrivals.next_if(|&block| source.block(block).edits.start == index) {
            walk.arrival(block, offset);
        }
        if let Some((stretch, treatment)) = stretches.next_if(|(stretch, _)| stretch.edits.start == index) {
            walk.stretch(&stretch, treatment);
        }
        if index >= walk.written_until && file.edits().get(index).is_some_and(Edit::is_marked) {
            walk.edit(index);
        }
    }
    walk.pen.finish();
}

/// The blocks that come from another text than what is around them, sorted. Their rows need a header that says so.
fn strangers(source: Source) -> Vec<usize> {
    let mut strangers = Vec::new();
    let mut around: Vec<usize> = Vec::new();
    for block in source.file.arrivals() {
        while around.pop_if(|&mut outer| source.block(outer).edits.end <= source.block(block).edits.start).is_some() {}
        if !std::ptr::eq(source.file.old_structure(Some(block)), source.file.old_structure(around.last().copied())) {
            strangers.push(block);
        }
        around.push(block);
    }
    strangers.sort_unstable();
    strangers
}

impl<'a, 'e> Walk<'a, 'e> {
    fn new(source: Source<'a>, hunks: Hunks<'a, 'e>) -> Self {
        let strangers = strangers(source);
        Walk {
            source,
            pen: Pen::new(source, hunks),
            reorderings: Reorderings::find(source, &strangers),
            strangers,
            needs: Needs::new(source),
            told_until: 0,
            open: Vec::new(),
            written_until: 0,
        }
    }

    fn manner(&self, block: usize) -> Manner {
        let Block { hole, old, new, .. } = self.source.block(block);
        let Some((_, edit)) = hole.filter(|&(file, _)| file == self.source.file.index && file == new.file) else {
            return Manner::Framed;
        };
        if self.reorderings.holds(block) {
            return Manner::Listed;
        }
        let hole = self.source.offset_of(edit);
        let span = &self.source.text[hole.min(new.bytes.start)..hole.max(new.bytes.end)];
        let is_mid_line = !lines::ends_line(&self.source.file.old_document(Some(block)).text[..old.bytes.end]);
        let is_inline = is_mid_line && span.len() <= MAX_INLINE_SPAN && lines::first_newline(span).is_none();
        if is_inline && self.strangers.binary_search(&block).is_err() { Manner::Inline } else { Manner::Framed }
    }

    fn departure(&mut self, block: usize, offset: usize) {
        match self.manner(block) {
            Manner::Framed => self.pen.hole(block, offset),
            Manner::Inline => self.pen.piece(Piece::Left(block), offset),
            Manner::Listed => {}
        }
    }

    fn arrival(&mut self, block: usize, offset: usize) {
        let manner = self.manner(block);
        self.open.push((block, manner));
        if manner == Manner::Inline {
            return self.pen.piece(Piece::Opens(block), offset);
        }
        self.pen.break_row(offset);
        if manner == Manner::Listed {
            if let Some(list) = self.reorderings.list_at(offset) {
                self.pen.push_note(format!("{} reordered", counted(list.moved_lines, "line")), list.last_line);
            }
            self.pen.push_row(None, None, Content::Listed(block));
            self.pen.is_reordered = true;
            return;
        }
        let Block { new, edits, .. } = self.source.block(block);
        let is_own = |run: &&Reindent| self.source.file.edits()[run.edits.start].block() == Some(block);
        let reindent = self.needs.reindent_from(edits.start).filter(|run| run.is_whole_block).filter(is_own);
        let rewrapped = self.source.rewrapped(new.bytes).map(|_| "re-wrapped".to_owned());
        let form = reindent.map(|run| run.how.clone()).into_iter().chain(rewrapped).collect();
        self.pen.push_row(None, Some(*new.lines.start()), Content::Arrival { block, form });
        self.pen.block = Some(block);
    }

    fn end(&mut self, block: usize, manner: Manner, offset: usize) {
        if manner == Manner::Inline {
            return self.pen.piece(Piece::Closes(block), offset);
        }
        self.pen.break_row(offset);
        if manner == Manner::Framed {
            self.pen.push_row(None, None, Content::End);
        }
        self.pen.block = self.open.iter().rfind(|&&(_, manner)| manner == Manner::Framed).map(|&(outer, _)| outer);
        self.pen.is_reordered = false;
    }

    /// Writes a stretch at once, unless it is woven. Then its edits are written one by one.
    fn stretch(&mut self, stretch: &Stretch, treatment: Treatment) {
        let edits = self.source.edits_of(stretch);
        let new = &stretch.bytes.new;
        self.needs.enter(stretch);
        match treatment {
            Treatment::Folded(words) => {
                self.pen.same_until(new.start);
                self.pen.fold_until(new.end, words);
                self.written_until = stretch.edits.end;
            }
            Treatment::Apart { is_alone } if stretch.edits.clone().any(|index| self.needs.of(index) == Need::Mark) => {
                self.pen.same_until(new.start);
                if edits[0].change == Change::Indent {
                    self.tell_of_reindent(stretch.edits.start);
                }
                let needs_mark = |index: usize| self.needs.of(index) == Need::Mark;
                let rows = apart::rows(self.source, stretch, self.pen.block, is_alone, needs_mark);
                self.pen.replace_until(new.end, rows);
                self.written_until = stretch.edits.end;
            }
            _ if self.needs.is_rewrapped && self.is_statement(stretch) => {
                self.pen.same_until(new.start);
                self.pen.show_until(new.end);
            }
            _ => {}
        }
    }

    fn is_statement(&self, stretch: &Stretch) -> bool {
        let region = self.source.structure().shape_at(stretch.bytes.new.start).region;
        stretch.is_lines
            && !matches!(region, Region::Prose | Region::Comment)
            && self.source.lines_of(stretch).new.len() <= MAX_STATEMENT_LINES
    }

    fn edit(&mut self, index: usize) {
        let edit = &self.source.file.edits()[index];
        if edit.change == Change::Indent && !self.needs.realigns(edit) {
            self.tell_of_reindent(index);
        }
        match self.needs.of(index) {
            Need::Mark => weave::edit(&mut self.pen, index),
            Need::Line => {
                let line = self.source.lines.range(self.source.lines.line_of(edit.new_bytes().start));
                self.pen.same_until(line.start);
                self.pen.show_until(line.end);
            }
            Need::Nothing => {}
        }
    }

    /// Writes the note for the run that this change of indentation lies in, if that is still due.
    fn tell_of_reindent(&mut self, index: usize) {
        let Some(run) = self.needs.reindent_around(index) else { return };
        let edits = &self.source.file.edits()[index..run.edits.end];
        let has_header = run.is_whole_block && edits[0].block() == self.pen.block;
        if has_header || index < self.told_until {
            return;
        }
        let count = edits.iter().filter(|edit| edit.change == Change::Indent).count();
        let words = format!("{} {}", counted(count, "line"), run.how);
        let last_line = self.source.lines.line_of(edits[edits.len() - 1].new_bytes().start);
        self.told_until = run.edits.end;
        self.pen.same_until(edits[0].new_bytes().start);
        self.pen.push_note(words, last_line);
    }
}
