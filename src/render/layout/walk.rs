//! Walks a file's edits and blocks in order, and has each written as its treatment says.

use super::file_view::{FileView, is_flowing};
use super::hunks::Hunks;
use super::need::{Need, StretchNeeds};
use super::reindent::{Reindent, Reindents};
use super::reorder::Reorderings;
use super::row::{Content, Piece};
use super::treatment::Treatment;
use super::writer::RowWriter;
use super::{apart, cluster, weave};
use crate::render::phrases::counted;
use crate::script::{Change, Stretch};
use crate::text::lines;
use crate::{Block, Edit};

/// A move is marked inline if both its ends lie within this many bytes of one line: a glance apart.
const MAX_INLINE_SPAN: usize = 400;
/// A re-wrapped statement is read whole, so all its rows are shown. One with more lines is a table.
const MAX_STATEMENT_LINES: usize = 16;

/// How a block is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BlockDisplay {
    /// With a stub, a header and rows of its own.
    Framed,
    /// With signs within the one line that holds both its ends.
    Inline,
    /// As a line of a reordered list.
    Listed,
}

struct RowWalk<'a, 'e, 'r> {
    view: FileView<'a>,
    writer: RowWriter<'a, 'e>,
    /// Sorted.
    foreign_blocks: Vec<usize>,
    reorderings: Reorderings,
    reindents: &'r Reindents,
    /// Those of the stretch that is being written.
    needs: StretchNeeds<'a, 'r>,
    /// The changes of indentation before this edit have had their note.
    reindents_noted_until: usize,
    /// The blocks around the current edit, from the outermost.
    open: Vec<(usize, BlockDisplay)>,
    /// The edits before this one are written.
    written_until: usize,
}

pub(super) fn walk<'a>(view: FileView<'a>, hunks: Hunks<'a, '_>) {
    let file = view.file;
    let mut departures = file.departures().filter(|&block| file.script.shows(block)).peekable();
    let mut arrivals = file.arrivals().filter(|&block| file.script.shows(block)).peekable();
    let mut stretches = cluster::of_file(view).peekable();
    let reindents = Reindents::find(view);
    let mut walk = RowWalk::new(view, &reindents, hunks);
    // One step past the last edit, as a block may end or leave there.
    for index in 0..=file.edits().len() {
        let offset = view.offset_of(index);
        while let Some((block, display)) = walk.open.pop_if(|&mut (block, _)| view.block(block).edits.end == index) {
            walk.end(block, display, offset);
        }
        while let Some(block) = departures.next_if(|&block| view.block(block).hole == Some((file.index, index))) {
            walk.departure(block, offset);
        }
        while let Some(block) = arrivals.next_if(|&block| view.block(block).edits.start == index) {
            walk.arrival(block, offset);
        }
        if let Some((stretch, treatment)) = stretches.next_if(|(stretch, _)| stretch.edits.start == index) {
            walk.stretch(&stretch, treatment);
        }
        if index >= walk.written_until && file.edits().get(index).is_some_and(Edit::is_marked) {
            walk.edit(index);
        }
    }
    walk.writer.finish();
}

/// The blocks that come from another text than what is around them, sorted. Their rows need a header that says so.
fn foreign_blocks(view: FileView) -> Vec<usize> {
    let mut foreign_blocks = Vec::new();
    let mut around: Vec<usize> = Vec::new();
    for block in view.file.arrivals() {
        let first_edit = view.block(block).edits.start;
        while around.last().is_some_and(|&outer| view.block(outer).edits.end <= first_edit) {
            around.pop();
        }
        if !std::ptr::eq(view.file.old_structure(Some(block)), view.file.old_structure(around.last().copied())) {
            foreign_blocks.push(block);
        }
        around.push(block);
    }
    foreign_blocks.sort_unstable();
    foreign_blocks
}

impl<'a, 'e, 'r> RowWalk<'a, 'e, 'r> {
    fn new(view: FileView<'a>, reindents: &'r Reindents, hunks: Hunks<'a, 'e>) -> Self {
        let foreign_blocks = foreign_blocks(view);
        RowWalk {
            view,
            writer: RowWriter::new(view, hunks),
            reorderings: Reorderings::find(view, &foreign_blocks),
            foreign_blocks,
            reindents,
            needs: StretchNeeds::of(view, reindents, &[]),
            reindents_noted_until: 0,
            open: Vec::new(),
            written_until: 0,
        }
    }

    fn display(&self, block: usize) -> BlockDisplay {
        let Block { hole, old, new, .. } = self.view.block(block);
        let Some((_, edit)) = hole.filter(|&(file, _)| file == self.view.file.index && file == new.file) else {
            return BlockDisplay::Framed;
        };
        if self.reorderings.holds(block) {
            return BlockDisplay::Listed;
        }
        let hole = self.view.offset_of(edit);
        let span = &self.view.text[hole.min(new.bytes.start)..hole.max(new.bytes.end)];
        let ended_mid_line = !lines::ends_line(&self.view.file.old_document(Some(block)).text[..old.bytes.end]);
        let is_inline = ended_mid_line && span.len() <= MAX_INLINE_SPAN && lines::first_newline(span).is_none();
        if is_inline && self.foreign_blocks.binary_search(&block).is_err() {
            BlockDisplay::Inline
        } else {
            BlockDisplay::Framed
        }
    }

    fn departure(&mut self, block: usize, offset: usize) {
        match self.display(block) {
            BlockDisplay::Framed => self.writer.push_hole(block, offset),
            BlockDisplay::Inline => self.writer.push_piece(Piece::InlineHole(block), offset),
            BlockDisplay::Listed => {}
        }
    }

    fn arrival(&mut self, block: usize, offset: usize) {
        let display = self.display(block);
        self.open.push((block, display));
        match display {
            BlockDisplay::Inline => self.writer.push_piece(Piece::Opens(block), offset),
            BlockDisplay::Listed => {
                self.writer.break_row(offset);
                if let Some(list) = self.reorderings.list_at(offset) {
                    self.writer.push_note(format!("{} reordered", counted(list.moved_lines, "line")), list.last_line);
                }
                self.writer.push_row(None, None, Content::Listed(block));
                self.writer.is_reordered = true;
            }
            BlockDisplay::Framed => {
                self.writer.break_row(offset);
                let first_line = *self.view.block(block).new.lines.start();
                let form = self.changes_of_form(block);
                self.writer.push_row(None, Some(first_line), Content::Arrival { block, form });
                self.writer.block = Some(block);
            }
        }
    }

    /// What the header of a block says of its form, such as "indented by 4 spaces".
    fn changes_of_form(&self, block: usize) -> Vec<String> {
        let Block { new, edits, .. } = self.view.block(block);
        let is_own = |run: &Reindent| self.view.file.edits()[run.edits.start].block() == Some(block);
        let mut form = Vec::new();
        if let Some(run) = self.reindents.at_or_after(edits.start)
            && run.is_whole_block
            && is_own(run)
        {
            form.push(run.how.clone());
        }
        if self.view.rewrapped(new.bytes).is_some() {
            form.push("re-wrapped".to_owned());
        }
        form
    }

    fn end(&mut self, block: usize, display: BlockDisplay, offset: usize) {
        if display == BlockDisplay::Inline {
            return self.writer.push_piece(Piece::Closes(block), offset);
        }
        self.writer.break_row(offset);
        if display == BlockDisplay::Framed {
            self.writer.push_row(None, None, Content::BlockEnd);
        }
        self.writer.block =
            self.open.iter().rfind(|&&(_, display)| display == BlockDisplay::Framed).map(|&(outer, _)| outer);
        self.writer.is_reordered = false;
    }

    /// Writes a stretch at once, unless it is woven. Then its edits are written one by one.
    fn stretch(&mut self, stretch: &Stretch, treatment: Treatment) {
        let edits = self.view.edits_of(stretch);
        let new = &stretch.bytes.new;
        self.needs = StretchNeeds::of(self.view, self.reindents, edits);
        let needs = self.needs;
        let needs_mark = |index: usize| needs.of_edit(index) == Need::Mark;
        let treatment = match treatment {
            // With nothing to mark, the old rows would only repeat the new ones.
            Treatment::Apart { .. } if !stretch.edits.clone().any(needs_mark) => Treatment::Woven,
            chosen => chosen,
        };
        match treatment {
            Treatment::Folded(words) => {
                self.writer.write_unmarked_until(new.start);
                self.writer.fold_until(new.end, words);
                self.written_until = stretch.edits.end;
            }
            Treatment::Apart { is_alone } => {
                self.writer.write_unmarked_until(new.start);
                if edits[0].change == Change::Indent {
                    self.note_reindent(stretch.edits.start);
                }
                let rows = apart::rows(self.view, stretch, self.writer.block, is_alone, needs_mark);
                self.writer.replace_until(new.end, rows);
                self.written_until = stretch.edits.end;
            }
            Treatment::Woven => {
                if needs.is_rewrapped && self.is_statement(stretch) {
                    self.writer.write_unmarked_until(new.start);
                    self.writer.show_until(new.end);
                }
            }
        }
    }

    fn is_statement(&self, stretch: &Stretch) -> bool {
        let region = self.view.structure().shape_at(stretch.bytes.new.start).region;
        stretch.is_lines && !is_flowing(region) && self.view.lines_of(stretch).new.len() <= MAX_STATEMENT_LINES
    }

    fn edit(&mut self, index: usize) {
        let edit = &self.view.file.edits()[index];
        if edit.change == Change::Indent && !self.needs.realigns(edit) {
            self.note_reindent(index);
        }
        match self.needs.of_edit(index) {
            Need::Mark => weave::edit(&mut self.writer, index),
            Need::UnmarkedLine => {
                let line = self.view.lines.range(self.view.lines.line_of(edit.new_bytes().start));
                self.writer.write_unmarked_until(line.start);
                self.writer.show_until(line.end);
            }
            Need::Nothing => {}
        }
    }

    /// Writes the note for the run that this change of indentation lies in, if that is still due.
    fn note_reindent(&mut self, index: usize) {
        let Some(run) = self.reindents.around(index) else { return };
        let edits = &self.view.file.edits()[index..run.edits.end];
        let is_told_by_header = run.is_whole_block && edits[0].block() == self.writer.block;
        if is_told_by_header || index < self.reindents_noted_until {
            return;
        }
        let count = edits.iter().filter(|edit| edit.change == Change::Indent).count();
        let words = format!("{} {}", counted(count, "line"), run.how);
        let last_line = self.view.lines.line_of(edits[edits.len() - 1].new_bytes().start);
        self.reindents_noted_until = run.edits.end;
        self.writer.write_unmarked_until(edits[0].new_bytes().start);
        self.writer.push_note(words, last_line);
    }
}
