//! Which changes of white space need a mark. Many only follow from another change, or have a note to speak for them.

use super::file_view::{FileView, changes_words};
use super::reformat;
use super::reindent::{self, Reindents};
use crate::Edit;
use crate::pair::Side;
use crate::script::Change;

/// How much a reader needs to see of an edit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Mark,
    /// Its line, with the sign for a change of form.
    UnmarkedLine,
    /// A note, a header or the other edits of its line tell of it.
    Nothing,
}

/// Judges the edits of one stretch.
#[derive(Clone, Copy)]
pub(super) struct StretchNeeds<'a, 'r> {
    view: FileView<'a>,
    reindents: &'r Reindents,
    /// Whether the stretch breaks its lines elsewhere now.
    pub is_rewrapped: bool,
    /// Whether its words changed.
    is_edited: bool,
}

impl<'a, 'r> StretchNeeds<'a, 'r> {
    /// For the stretch that has these `edits`.
    pub fn of(view: FileView<'a>, reindents: &'r Reindents, edits: &[Edit]) -> Self {
        let is_rewrapped = edits.iter().any(|edit| edit.change == Change::Wrap);
        let is_edited = edits.iter().any(changes_words);
        StretchNeeds { view, reindents, is_rewrapped, is_edited }
    }

    pub fn of_edit(&self, index: usize) -> Need {
        let edit = &self.view.file.edits()[index];
        if !edit.is_marked() || (edit.change == Change::Spacing && self.repads(edit)) {
            return Need::Nothing;
        }
        if edit.change == Change::Indent
            && let Some(need) = self.instead_of_marking_indent(index)
        {
            return need;
        }
        // The script holds a model's internal or shifted copy as one insertion. Its header says where it is from.
        let is_copied_text = edit.block().is_some_and(|block| self.view.block(block).is_spelled_out());
        if is_copied_text { Need::Nothing } else { Need::Mark }
    }

    /// What a change of indentation needs, if that is less than a mark.
    fn instead_of_marking_indent(&self, index: usize) -> Option<Need> {
        let view = self.view;
        let edit = &view.file.edits()[index];
        if self.realigns(edit) {
            return Some(Need::Nothing);
        }
        if let Some(run) = self.reindents.around(index) {
            // The run's note tells of it. But in Python, say, only the last line shows how far the run reaches.
            let text = view.structure();
            let is_last = run.edits.end == index + 1 && !run.is_whole_block;
            let ends_scope = is_last && !text.is_prose() && !text.language.ignores_indentation();
            let must_show = ends_scope || reindent::is_content(view, edit);
            return Some(if must_show { Need::UnmarkedLine } else { Need::Nothing });
        }
        let follows_from_line_above = reindent::only_aligns(view, edit) || reindent::follows_its_head(view.file, index);
        follows_from_line_above.then_some(Need::UnmarkedLine)
    }

    /// Whether an edit only aligns the rest of a statement or paragraph that now breaks elsewhere.
    pub fn realigns(&self, edit: &Edit) -> bool {
        self.is_rewrapped && reindent::only_aligns(self.view, edit)
    }

    /// Whether an edit only pads a row of a table anew, around a cell that changed.
    fn repads(&self, edit: &Edit) -> bool {
        let is_padding = Side::BOTH.into_iter().any(|side| self.view.file.text(edit, side).starts_with(b"  "));
        self.is_edited && is_padding && !self.view.options.expand && reformat::is_layout(self.view, edit)
    }
}
