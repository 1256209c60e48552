//! Which changes of white space need a mark. Many only follow from another change, or have a note to speak for them.

use super::reindent::{self, Reindent};
use super::source::Source;
use super::{reformat, treatment};
use crate::Edit;
use crate::pair::Side;
use crate::script::{Change, Stretch};

/// How much a reader needs to see of an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Mark,
    /// Its line, with the sign for a change of form.
    Line,
    /// A note, a header or the other edits of its line tell of it.
    Nothing,
}

/// Judges the edits of one stretch after another.
pub(super) struct Needs<'a> {
    source: Source<'a>,
    reindents: Vec<Reindent>,
    /// Whether the current stretch breaks its lines elsewhere now.
    pub is_rewrapped: bool,
    /// Whether its words changed.
    is_edited: bool,
}

impl<'a> Needs<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Needs { source, reindents: reindent::find(source), is_rewrapped: false, is_edited: false }
    }

    pub fn enter(&mut self, stretch: &Stretch) {
        let edits = self.source.edits_of(stretch);
        self.is_rewrapped = edits.iter().any(|edit| edit.change == Change::Wrap);
        self.is_edited = edits.iter().any(treatment::changes_words);
    }

    /// The need of an edit of the current stretch.
    pub fn of(&self, index: usize) -> Need {
        let source = self.source;
        let edit = &source.file.edits()[index];
        let has_note = || self.reindent_around(index).is_some();
        match edit.change {
            _ if !edit.is_marked() => Need::Nothing,
            Change::Spacing if self.repads(edit) => Need::Nothing,
            Change::Indent if self.realigns(edit) => Need::Nothing,
            Change::Indent if has_note() && reindent::is_content(source, edit) => Need::Line,
            Change::Indent if self.ends_block_of_code(index) => Need::Line,
            Change::Indent if has_note() => Need::Nothing,
            Change::Indent if reindent::only_aligns(source, edit) => Need::Line,
            Change::Indent if reindent::follows_its_head(source.file, index) => Need::Line,
            _ if edit.block().is_some_and(|block| source.block(block).is_spelled_out()) => Need::Nothing,
            _ => Need::Mark,
        }
    }

    /// Whether an edit only aligns the rest of a statement or paragraph that now breaks elsewhere.
    pub fn realigns(&self, edit: &Edit) -> bool {
        self.is_rewrapped && reindent::only_aligns(self.source, edit)
    }

    /// Whether an edit is the last of a re-indented run, in code where no bracket shows how far that reaches.
    fn ends_block_of_code(&self, index: usize) -> bool {
        let text = self.source.structure();
        let is_last = self.reindent_around(index).is_some_and(|run| run.edits.end == index + 1 && !run.is_whole_block);
        is_last && !text.is_prose() && !text.language.ignores_indentation()
    }

    /// Whether an edit only pads a row of a table anew, around a cell that changed.
    fn repads(&self, edit: &Edit) -> bool {
        let is_padding = Side::BOTH.into_iter().any(|side| self.source.file.text(edit, side).starts_with(b"  "));
        self.is_edited && is_padding && !self.source.context.expand && reformat::is_layout(self.source, edit)
    }

    /// The first run of re-indented lines that does not end before an edit.
    pub fn reindent_from(&self, index: usize) -> Option<&Reindent> {
        self.reindents.get(self.reindents.partition_point(|run| run.edits.end <= index))
    }

    pub fn reindent_around(&self, index: usize) -> Option<&Reindent> {
        self.reindent_from(index).filter(|run| run.edits.contains(&index))
    }
}
