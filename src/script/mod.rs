//! The one result type: plain data, which the verdict, the summary, a merge and every renderer read.
//!
//! `build` makes it of an alignment, `readable` holds what is given up for the reader, `map` leads from one side to
//! the other, and `replacements` finds the words that were replaced again and again.

mod blocks;
pub(crate) mod build;
mod edit;
mod form;
mod hidden;
mod map;
pub(crate) mod readable;
mod replacements;
mod stats;
mod stretch;

use std::sync::OnceLock;

use blocks::Blocks;
pub(crate) use edit::Change;
pub use edit::{Block, BlockKind, Edit, Op, Place};
pub(crate) use hidden::{Hidden, HiddenEdits, HiddenInFile};
use map::Map;
pub(crate) use replacements::{Replacement, Replacements};
pub(crate) use stats::{Stats, count_units, replaces};
pub(crate) use stretch::Stretch;

use crate::distance::Distance;
use crate::input::Document;
use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::{FilePair, Options};

/// How the old files become the new ones.
///
/// Each file's edits stand in new-file order and tile the new file. Copies aside, the old ranges
/// of all edits tile the old files.
#[derive(Debug)]
pub struct Script<'a> {
    pub(crate) pairs: &'a [FilePair<'a>],
    pub(crate) structures: Vec<Pair<Structure<'a>>>,
    pub(crate) blocks: Blocks,
    pub(crate) options: Options,
    files: Vec<Changes>,
    hidden: Hidden,
    map: Map,
    coarse: bool,
    /// For a model's script, one for each file.
    pub(crate) distances: Vec<Distance>,
    /// Found when the first file is shown, for all of them.
    pub(crate) replacements: OnceLock<Replacements>,
}

#[derive(Debug, Default)]
struct Changes {
    edits: Vec<Edit>,
    /// How it was saved, and what the verdict doubts.
    form_differences: OnceLock<Vec<String>>,
    /// The blocks that end in the file, and the moves that start in it, each in reading order.
    arrivals: Vec<usize>,
    departures: Vec<usize>,
}

impl<'a> Script<'a> {
    fn new(
        pairs: &'a [FilePair<'a>],
        structures: Vec<Pair<Structure<'a>>>,
        edits: Vec<Vec<Edit>>,
        blocks: Blocks,
        options: &Options,
        coarse: bool,
    ) -> Self {
        let changes = |edits| Changes { edits, ..Changes::default() };
        let mut files: Vec<Changes> = edits.into_iter().map(changes).collect();
        for (index, block) in blocks.iter().enumerate() {
            files[block.new.file].arrivals.push(index);
            if let Some((file, _)) = block.hole {
                files[file].departures.push(index);
            }
        }
        for file in &mut files {
            file.arrivals.sort_by_cached_key(|&block| blocks.get(block).new.bytes.start as u32);
            file.departures.sort_by_cached_key(|&block| {
                let Block { hole, old, .. } = blocks.get(block);
                (hole.map(|(_, edit)| edit as u32), old.bytes.start as u32)
            });
        }
        let mut script = Script {
            pairs,
            structures,
            blocks,
            options: options.clone(),
            map: Map::new(files.len()),
            files,
            hidden: Hidden::default(),
            coarse,
            distances: Vec::new(),
            replacements: OnceLock::new(),
        };
        script.count_edits_of_blocks();
        script
    }

    /// The script as a reader gets it, given what a verdict found to hide.
    pub(crate) fn hiding(mut self, hidden: Hidden) -> Self {
        if hidden.files.is_empty() {
            return self;
        }
        for (file, hidden) in self.files.iter_mut().zip(&hidden.files) {
            for (index, edit) in file.edits.iter_mut().enumerate() {
                *edit = hidden.shown(index, edit);
            }
        }
        self.hidden = hidden;
        self.count_edits_of_blocks();
        self
    }

    fn count_edits_of_blocks(&mut self) {
        self.blocks.clear_edit_counts();
        for change in self.files.iter().flat_map(|file| file.edits.chunk_by(replaces)) {
            let block = change[0].block().filter(|_| matches!(change[0].change, Change::Delete | Change::Insert));
            if let Some(block) = block.filter(|&block| !self.blocks.get(block).is_spelled_out()) {
                self.blocks.count_edit(block);
            }
        }
    }

    pub(crate) fn file(&self, index: usize) -> FileScript<'_> {
        FileScript { script: self, index }
    }

    /// Whether anything differs that the options do not ignore.
    pub fn differs(&self) -> bool {
        self.files().any(|file| file.differs())
    }

    /// The part of the script for each file pair, in the order given.
    pub fn files(&self) -> impl ExactSizeIterator<Item = FileScript<'_>> {
        (0..self.files.len()).map(|index| self.file(index))
    }

    /// All moves and copies. Output numbers them from 1, in this order.
    pub fn blocks(&self) -> &[Block] {
        self.blocks.unpacked()
    }

    /// Whether a bound on the work was reached. The script is then correct, but may be longer than need be.
    pub fn is_coarse(&self) -> bool {
        self.coarse
    }

    /// What the script costs, if a [model](crate::model) made it.
    pub fn distance(&self) -> Option<Distance> {
        Some(Distance::total(self.distances.first()?.model, &self.distances))
    }

    /// Whether a block counts as a difference.
    pub(crate) fn shows(&self, block: usize) -> bool {
        self.hidden.blocks.get(block) != Some(&true)
    }

    pub(crate) fn structure_of_source(&self, block: &Block) -> &Structure<'a> {
        &self.structures[block.old.file][block.source_side()]
    }

    /// The document that a block's old range lies in.
    pub(crate) fn source_of(&self, block: &Block) -> &'a Document<'a> {
        &self.pairs[block.old.file].documents[block.source_side()]
    }
}

/// The part of a [`Script`] for one file pair.
#[derive(Clone, Copy, Debug)]
pub struct FileScript<'a> {
    pub(crate) script: &'a Script<'a>,
    pub(crate) index: usize,
}

impl<'a> FileScript<'a> {
    /// The edits that make the new file. A binary file has none.
    pub fn edits(&self) -> &'a [Edit] {
        &self.changes().edits
    }

    /// Whether anything differs that the options do not ignore.
    pub fn differs(&self) -> bool {
        let pair = self.pair();
        let differs_unseen =
            pair.documents.any(|document| !document.exists) && pair.documents.all(|document| document.bytes.is_empty());
        !pair.notes.is_empty()
            || ((pair.is_binary() || differs_unseen)
                && pair.bytes_differ()
                && !self.hidden().is_some_and(|hidden| hidden.is_renamed))
            || !self.form_differences().is_empty()
            || self.text_differs()
    }

    /// Whether a move or copy starts or ends in this file.
    pub fn has_blocks(&self) -> bool {
        self.arrivals().chain(self.departures()).next().is_some()
    }

    pub(crate) fn text_differs(&self) -> bool {
        self.edits().iter().any(Edit::counts)
            || self.arrivals().chain(self.departures()).any(|block| self.script.shows(block))
    }

    /// The text of one of this file's edits, on one side.
    pub(crate) fn text(&self, edit: &Edit, side: Side) -> &'a [u8] {
        let document = if side == Side::Old { self.old_document(edit.block()) } else { &self.pair().documents.new };
        &document.text[edit.range(side)]
    }

    /// The file whose text on `side` one of this file's edits accounts for. A copy accounts for none of its source.
    pub(crate) fn home_of(&self, edit: &Edit, side: Side) -> Option<usize> {
        match edit.block().filter(|_| side == Side::Old).map(|block| self.script.blocks.get(block)) {
            Some(source) => (source.kind == BlockKind::Move).then_some(source.old.file),
            None => Some(self.index),
        }
    }

    /// The old document of the edits in `block`, or of this file's unmoved text.
    pub(crate) fn old_document(&self, block: Option<usize>) -> &'a Document<'a> {
        block.map_or(&self.pair().documents.old, |block| self.script.source_of(&self.script.blocks.get(block)))
    }

    pub(crate) fn structures(&self) -> &'a Pair<Structure<'a>> {
        &self.script.structures[self.index]
    }

    /// The old structure of the edits in `block`, or of this file's unmoved text.
    pub(crate) fn old_structure(&self, block: Option<usize>) -> &'a Structure<'a> {
        block.map_or(&self.structures().old, |block| self.script.structure_of_source(&self.script.blocks.get(block)))
    }

    pub(crate) fn distance(&self) -> Option<&'a Distance> {
        self.script.distances.get(self.index)
    }

    pub(crate) fn pair(&self) -> &'a FilePair<'a> {
        &self.script.pairs[self.index]
    }

    pub(crate) fn arrivals(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.changes().arrivals.iter().copied()
    }

    pub(crate) fn departures(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.changes().departures.iter().copied()
    }

    pub(crate) fn form_differences(&self) -> &'a [String] {
        self.changes().form_differences.get_or_init(|| {
            let hidden = self.hidden().cloned().unwrap_or_default();
            let mut notes = Vec::new();
            if !hidden.is_renamed {
                notes =
                    form::differences(self.pair(), self.edits(), self.script.options.ignore, hidden.excuses_line_ends);
            }
            notes.extend(hidden.doubts);
            notes
        })
    }

    fn hidden(&self) -> Option<&'a HiddenInFile> {
        self.script.hidden.files.get(self.index)
    }

    /// Everything to say about the file beside its edits.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.form_differences().iter().cloned().chain(form::guess(self.pair())).collect()
    }

    fn changes(&self) -> &'a Changes {
        &self.script.files[self.index]
    }
}
