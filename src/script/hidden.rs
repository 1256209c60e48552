//! What a script records and a reader is not shown, as the options ignore it. `verdict` decides that.

use std::ops::Range;

use super::{Change, Edit, FileScript};

/// It is empty unless a flag asks for something to be ignored.
#[derive(Debug, Default)]
pub(crate) struct Hidden {
    /// For each block.
    pub blocks: Vec<bool>,
    pub files: Vec<HiddenInFile>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct HiddenInFile {
    /// Runs of edits whose lines all match a pattern, in order.
    pub filtered: Vec<Range<usize>>,
    /// What else is hidden, throughout the file.
    pub edits: HiddenEdits,
    /// Its bytes went to another name or came from one, and all else is accounted for.
    pub is_renamed: bool,
    /// Only lines that match a pattern end in another way.
    pub excuses_line_ends: bool,
    /// Why something counts that the options would ignore.
    pub doubts: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum HiddenEdits {
    #[default]
    None,
    Wraps,
    All,
}

impl HiddenInFile {
    /// The edit at `index` as a reader gets it. A hidden one still rebuilds the text.
    pub(super) fn shown(&self, index: usize, edit: &Edit) -> Edit {
        let is_filtered = || {
            let later = &self.filtered[self.filtered.partition_point(|run| run.end <= index)..];
            edit.counts() && later.first().is_some_and(|run| run.contains(&index))
        };
        let is_hidden = match self.edits {
            HiddenEdits::All => edit.change != Change::Keep,
            HiddenEdits::Wraps if edit.change == Change::Wrap => true,
            _ => is_filtered(),
        };
        Edit { change: if is_hidden { Change::Silent } else { edit.change }, ..edit.clone() }
    }
}

impl Hidden {
    /// Some edits of a file as a reader would get them.
    pub fn shown_edits(&self, file: FileScript, edits: Range<usize>) -> impl Iterator<Item = Edit> {
        edits.map(move |index| self.files[file.index].shown(index, &file.edits()[index]))
    }
}
