//! What the layout reads: a file's script and the options. It answers questions such as which old line a new one
//! came from, and how unmarked lines changed in form.

use std::ops::{Range, RangeInclusive};

use super::row::{Content, OldLine, Piece, Row, RowText, Sign};
use crate::input::{Document, Numbering};
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::script::{Change, Stretch};
use crate::structure::{Region, Structure};
use crate::text::lines::{self, LineIndex};
use crate::{Block, Edit, FileScript, Ignore, Unit};

/// What to show beside the changes, and what the renderer can do.
#[derive(Clone, Copy, Default)]
pub(in crate::render) struct LayoutOptions<'a> {
    /// Unchanged lines on each side of a change.
    pub context_lines: usize,
    /// Characters on each side of a change within a long line.
    pub characters: usize,
    /// Lines that are shown however far from a change, by the numbers that a reader knows.
    pub shown_lines: &'a [RangeInclusive<usize>],
    /// Whether to show the changes that are otherwise folded.
    pub expand: bool,
    /// Whether the lines of a paragraph will be joined, so that only whole paragraphs can stand apart.
    pub flows: bool,
    pub weaving: Weaving,
    /// Whether marks will be written in brackets, which the text's own can be mistaken for.
    pub has_brackets: bool,
}

/// Which edits are woven into one row.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::render) enum Weaving {
    All,
    #[default]
    /// Those that are light enough to be read as either text.
    Light,
    /// The light ones in prose. Code stands apart, unless its lines are too long to be shown twice.
    LightProse,
    Nothing,
}

/// A piece of what some unmarked new text was before.
pub(in crate::render) enum OldForm<'a> {
    /// These bytes of the new text.
    Kept(Range<usize>),
    Other(&'a [u8]),
}

/// A file's script, with its new text at hand.
#[derive(Clone, Copy)]
pub(in crate::render) struct FileView<'a> {
    pub file: FileScript<'a>,
    pub text: &'a [u8],
    pub lines: &'a LineIndex,
    pub options: LayoutOptions<'a>,
}

impl<'a> FileView<'a> {
    pub fn new(file: FileScript<'a>, options: LayoutOptions<'a>) -> Self {
        let new = &file.structures().new;
        FileView { file, text: new.text, lines: new.lines(), options }
    }

    pub fn structure(&self) -> &'a Structure<'a> {
        &self.file.structures().new
    }

    pub fn document(&self) -> &'a Document<'a> {
        &self.file.pair().documents.new
    }

    pub fn numbering(&self) -> &'a Numbering {
        &self.document().numbering
    }

    /// The text that the edits of a block come from, or those outside any, and the new text.
    pub fn structures_of(&self, block: Option<usize>) -> Pair<&'a Structure<'a>> {
        Pair::new(self.file.old_structure(block), self.structure())
    }

    pub(super) fn block(&self, block: usize) -> Block {
        self.file.script.blocks.get(block)
    }

    pub(super) fn edits_of(&self, stretch: &Stretch) -> &'a [Edit] {
        &self.file.edits()[stretch.edits.clone()]
    }

    pub(super) fn block_of(&self, stretch: &Stretch) -> Option<usize> {
        self.file.edits()[stretch.edits.start].block()
    }

    pub(super) fn texts_of(&self, stretch: &Stretch) -> Pair<&'a [u8]> {
        let structures = self.structures_of(self.block_of(stretch));
        Pair::from_fn(|side| &structures[side].text[stretch.bytes[side].clone()])
    }

    /// The lines of a stretch on each side. A side without text has none.
    pub(super) fn lines_of(&self, stretch: &Stretch) -> Pair<Range<usize>> {
        let structures = self.structures_of(self.block_of(stretch));
        Pair::from_fn(|side| {
            let [first, last] = structures[side].lines().lines_of(&stretch.bytes[side]);
            if stretch.bytes[side].is_empty() { first..first } else { first..last + 1 }
        })
    }

    pub(super) fn is_by_line(&self) -> bool {
        self.file.script.options.unit == Unit::Line
    }

    /// Where an edit stands in the new text.
    pub(super) fn offset_of(&self, edit: usize) -> usize {
        self.file.edits().get(edit).map_or(self.text.len(), |edit| edit.new_bytes().start)
    }

    /// The number by which a reader knows a row's line on one side.
    pub fn shown_number(&self, row: &Row, side: Side) -> Option<usize> {
        let line = row.lines[side]?;
        let document = if side == Side::Old { self.file.old_document(row.old_block) } else { self.document() };
        document.numbering.label(line)
    }

    /// The old line that the first of these new `bytes` with a counterpart came from.
    pub(super) fn old_line(&self, bytes: Range<usize>) -> Option<OldLine> {
        let edit = self.file.edits_in(bytes.clone()).iter().find(|edit| edit.offsets.all(|range| !range.is_empty()))?;
        let old_lines = self.file.old_document(edit.block()).lines();
        let Pair { old, new } = edit.ranges();
        let start = bytes.start.max(new.start);
        if edit.change == Change::Keep {
            return Some(OldLine { block: edit.block(), line: old_lines.line_of(old.start + start - new.start) });
        }
        // The lines of a change in form pair up from the first, as far as the old ones last.
        let lines_in = self.lines.line_of(start) - self.lines.line_of(new.start);
        let line = (old_lines.line_of(old.start) + lines_in).min(old_lines.line_of(old.end - 1));
        Some(OldLine { block: edit.block(), line })
    }

    /// What unmarked `bytes` within one line were before, such as with their old indentation.
    pub fn old_form(&self, bytes: Range<usize>) -> impl Iterator<Item = OldForm<'a>> + use<'a> {
        let file = self.file;
        file.edits_in(bytes.clone()).iter().map(move |edit| {
            let new = edit.new_bytes();
            let old = file.text(edit, Side::Old);
            let is_whole = bytes.start <= new.start && new.end <= bytes.end;
            let is_unmarked = matches!(edit.change, Change::Indent | Change::Silent | Change::Normalisation);
            if is_whole && is_unmarked && lines::first_newline(old).is_none() && !old.starts_with(crate::text::BOM) {
                OldForm::Other(old)
            } else {
                OldForm::Kept(new.start.max(bytes.start)..new.end.min(bytes.end))
            }
        })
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
        // `take` only bounds the work.
        wraps.take(lines.len()).count() * 2 >= lines.len()
    }

    /// Whether a flag hides an edit. Without any, only the white space that a move disturbed is silent.
    fn is_ignored_change(&self, edit: &Edit) -> bool {
        let has_words = |side: Side| !crate::text::is_blank(self.file.text(edit, side));
        let options = &self.file.script.options;
        let may_be_hidden = options.ignore != Ignore::default()
            || (options.ignore_matching.is_some() && Side::BOTH.into_iter().any(has_words));
        edit.change == Change::Silent && may_be_hidden
    }

    /// What a fold says of some `lines` without marks, such as "4 unchanged lines" or "4 lines, only re-indented".
    pub fn describe_unmarked(&self, lines: &Range<usize>) -> String {
        let numbering = self.numbering();
        let (count, noun) = match lines.clone().find(|&line| numbering.label(line).is_some()) {
            Some(first_numbered) => numbering.extent(&(first_numbered..=lines.end - 1)),
            None => (lines.len(), "line"),
        };
        let edits = self.file.edits_in(self.bytes_of(lines));
        if edits.iter().any(|edit| self.is_ignored_change(edit)) {
            return format!("{}, with ignored changes", counted(count, noun));
        }
        let has = |change: Change| edits.iter().any(|edit| edit.change == change);
        let form = match (has(Change::Wrap), has(Change::Indent)) {
            (false, false) => return counted(count, &format!("unchanged {noun}")),
            (true, false) => "re-wrapped",
            (false, true) => "re-indented",
            (true, true) => "re-wrapped and re-indented",
        };
        format!("{}, only {form}", counted(count, noun))
    }

    /// Whether some bytes of one line were re-wrapped or re-indented.
    pub(super) fn is_rewrapped_or_reindented(&self, bytes: Range<usize>) -> bool {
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
    pub(super) fn line_bytes(&self, line: usize) -> Range<usize> {
        line_bytes(self.structure(), line)
    }

    pub fn unchanged_row(&self, line: usize, block: Option<usize>) -> Row<'a> {
        let bytes = self.lines.range(line);
        let old = self.old_line(bytes.clone());
        // Two kinds of unmarked line have no old one: an insertion that a flag ignores, and a move's blank line.
        let came_with_move = old.is_none() && self.file.script.options.ignore == Ignore::default();
        let sign = if self.is_rewrapped_or_reindented(bytes.clone()) || self.was_split_off(bytes.start) {
            Sign::Reformatted
        } else if came_with_move {
            Sign::Only(Side::New)
        } else {
            Sign::Same
        };
        let text = RowText::new([Piece::Same(self.line_bytes(line))].into(), sign);
        Row::new(old, Some(line), block, Content::Text(text))
    }
}

/// A line of any text, without its line end.
pub(super) fn line_bytes(text: &Structure, line: usize) -> Range<usize> {
    let start = text.lines().range(line).start;
    start..start + text.line(line).len()
}

/// Whether lines of this kind may break anywhere, as those of a paragraph do.
pub(super) fn is_flowing(region: Region) -> bool {
    matches!(region, Region::Prose | Region::Comment)
}

/// The side whose text an edit deletes or inserts. `None` if it changes no words.
pub(super) fn changed_side(edit: &Edit) -> Option<Side> {
    match edit.change {
        Change::Delete => Some(Side::Old),
        Change::Insert => Some(Side::New),
        _ => None,
    }
}

pub(super) fn changes_words(edit: &Edit) -> bool {
    changed_side(edit).is_some()
}
