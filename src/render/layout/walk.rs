//! Walks a file's edits and blocks in order, and has the pen write each.

use std::iter::Peekable;

use super::fold::Folder;
use super::pen::Pen;
use super::reindent::{self, Reindent};
use super::reorder::Reorderings;
use super::row::{Content, Piece};
use super::source::Source;
use super::treatment::Treatment;
use super::{apart, cluster};
use crate::pair::Side;
use crate::render::phrases::counted;
use crate::script::{Change, Stretch};
use crate::text::lines;
use crate::{Block, Edit};

/// A move is marked inline if both its ends lie within this many bytes of one line: a glance apart.
const MAX_INLINE_SPAN: usize = 400;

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
    reindents: Peekable<std::vec::IntoIter<Reindent>>,
    /// The blocks around the current edit.
    open: Vec<(usize, Manner)>,
    /// The edits before this one are written.
    done: usize,
    /// Whether the current stretch breaks its lines elsewhere now, and whether its words changed.
    is_rewrapped: bool,
    is_edited: bool,
}

pub(super) fn walk<'a>(source: Source<'a>, folder: Folder<'a, '_>) {
    let file = source.file;
    let (script, edits) = (file.script, file.edits());
    let mut departures = file.departures().filter(|&block| script.shows(block)).peekable();
    let mut arrivals = file.arrivals().filter(|&block| script.shows(block)).peekable();
    let mut stretches = cluster::of_file(source).peekable();
    let strangers = source.strangers();
    let mut walk = Walk {
        source,
        pen: Pen::new(source, folder),
        reorderings: Reorderings::find(source, &strangers),
        strangers,
        reindents: reindent::find(source).into_iter().peekable(),
        open: Vec::new(),
        done: 0,
        is_rewrapped: false,
        is_edited: false,
    };
    for index in 0..=edits.len() {
        let offset = source.offset_of(index);
        while let Some((block, manner)) =
            walk.open.pop_if(|&mut (block, _)| script.blocks.get(block).edits.end == index)
        {
            walk.end(block, manner, offset);
        }
        while let Some(block) = departures.next_if(|&block| script.blocks.get(block).hole == Some((file.index, index)))
        {
            walk.departure(block, offset);
        }
        while walk.reindents.next_if(|run| run.edits.end <= index).is_some() {}
        while let Some(block) = arrivals.next_if(|&block| script.blocks.get(block).edits.start == index) {
            walk.arrival(block, offset);
        }
        if let Some((stretch, treatment)) = stretches.next_if(|(stretch, _)| stretch.edits.start == index) {
            walk.stretch(&stretch, treatment);
        }
        if let Some(edit) = edits.get(index).filter(|edit| index >= walk.done && edit.is_marked()) {
            walk.edit(index, edit);
        }
    }
    walk.pen.finish();
}

impl<'a> Walk<'a, '_> {
    fn block(&self, block: usize) -> Block {
        self.source.file.script.blocks.get(block)
    }

    fn manner(&self, block: usize) -> Manner {
        let Block { hole, old, new, .. } = self.block(block);
        let Some((_, edit)) = hole.filter(|&(file, _)| file == self.source.file.index && file == new.file) else {
            return Manner::Framed;
        };
        if self.reorderings.holds(block) {
            return Manner::Listed;
        }
        let hole = self.source.offset_of(edit);
        let span = hole.min(new.bytes.start)..hole.max(new.bytes.end);
        let is_mid_line = !lines::ends_line(&self.source.file.old_document(Some(block)).text[..old.bytes.end]);
        let is_inline =
            span.len() <= MAX_INLINE_SPAN && is_mid_line && lines::first_newline(&self.source.text[span]).is_none();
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
        let (manner, place) = (self.manner(block), &self.block(block).new);
        self.open.push((block, manner));
        if manner == Manner::Inline {
            return self.pen.piece(Piece::Opens(block), offset);
        }
        self.pen.break_row(offset);
        if manner == Manner::Listed {
            let lists = &self.reorderings.lists;
            if let Ok(list) = lists.binary_search_by_key(&offset, |list| list.start) {
                let note = format!("{} reordered", counted(lists[list].moved_lines, "line"));
                self.pen.push_row(None, None, Content::Note(note));
            }
            self.pen.push_row(None, None, Content::Listed(block));
            self.pen.is_reordered = true;
            return;
        }
        let edits = self.source.file.edits();
        let reindent =
            self.reindents.peek().filter(|run| run.is_whole_block && edits[run.edits.start].block() == Some(block));
        let rewrapped = self.source.rewrapped(place.bytes.clone()).map(|_| "re-wrapped".to_owned());
        let form = reindent.map(|run| run.how.clone()).into_iter().chain(rewrapped).collect();
        self.pen.push_row(None, Some(*place.lines.start()), Content::Arrival { block, form });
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

    fn stretch(&mut self, stretch: &Stretch, treatment: Treatment) {
        let (edits, new) = (&self.source.file.edits()[stretch.edits.clone()], &stretch.bytes.new);
        self.is_rewrapped = edits.iter().any(|edit| edit.change == Change::Wrap);
        self.is_edited = edits.iter().any(|edit| matches!(edit.change, Change::Delete | Change::Insert));
        if treatment == Treatment::Woven {
            return;
        }
        self.pen.same_until(new.start);
        match treatment {
            Treatment::Apart | Treatment::ApartAmongOthers => {
                let rows = apart::rows(self.source, stretch, self.pen.block, treatment == Treatment::Apart);
                self.pen.replace_until(new.end, rows);
            }
            Treatment::Respaced => {
                let [first, last] = self.source.lines.lines_of(new);
                let note = Content::Note(format!("{} re-spaced", counted(last + 1 - first, "line")));
                self.pen.replace_until(new.end, [self.source.row_at(first, self.pen.block, note)]);
            }
            _ => return self.pen.show_until(new.end),
        }
        self.done = stretch.edits.end;
    }

    fn edit(&mut self, index: usize, edit: &Edit) {
        let is_padding = || Side::BOTH.into_iter().any(|side| self.source.file.text(edit, side).starts_with(b"  "));
        match edit.change {
            // A statement that breaks elsewhere is aligned anew, and so is a table around a cell that changed.
            Change::Indent if self.is_rewrapped => {}
            Change::Spacing if self.is_edited && !self.source.context.expand && is_padding() => {}
            Change::Indent if self.reindent(index, edit) => {}
            Change::Indent if self.source.only_aligns(edit) || self.source.follows_its_head(index) => {
                let line = self.source.lines.range(self.source.lines.line_of(edit.new_bytes().start));
                self.pen.same_until(line.start);
                self.pen.show_until(line.end);
            }
            _ if edit.block().is_some_and(|block| self.block(block).is_spelled_out()) => {}
            _ => self.pen.edit(index),
        }
    }

    /// Whether a note or a block's header tells of this change of indentation. Writes the note if it is due.
    fn reindent(&mut self, index: usize, edit: &Edit) -> bool {
        let Some(run) = self.reindents.peek_mut().filter(|run| run.edits.contains(&index)) else { return false };
        let has_header = run.is_whole_block && edit.block() == self.pen.block;
        if !has_header && !std::mem::replace(&mut run.is_told, true) {
            let (offset, note) = (edit.new_bytes().start, format!("{} {}", counted(run.lines, "line"), run.how));
            self.pen.same_until(offset);
            self.pen.push_row(None, None, Content::Note(note));
        }
        true
    }
}
