//! The one result type, which every renderer reads.

pub(crate) mod build;
mod edit;
mod form;
mod stats;
mod stretch;

pub(crate) use edit::Change;
pub use edit::{Block, BlockKind, Edit, Op, Place};
pub(crate) use stats::{Stats, replaces};
pub(crate) use stretch::Stretch;

use crate::input::Document;
use crate::model::Distance;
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
    pub(crate) blocks: Vec<Block>,
    pub(crate) options: Options,
    files: Vec<Changes>,
    coarse: bool,
    /// For a model's script, one for each file.
    pub(crate) distances: Vec<Distance>,
}

#[derive(Debug)]
struct Changes {
    edits: Vec<Edit>,
    form_differences: Vec<String>,
    /// The blocks that end in the file, and the moves that start in it, each in reading order.
    arrivals: Vec<usize>,
    departures: Vec<usize>,
}

impl<'a> Script<'a> {
    fn new(
        pairs: &'a [FilePair<'a>],
        structures: Vec<Pair<Structure<'a>>>,
        edits: Vec<Vec<Edit>>,
        mut blocks: Vec<Block>,
        options: &Options,
        coarse: bool,
    ) -> Self {
        for change in edits.iter().flat_map(|edits| edits.chunk_by(replaces)) {
            if let Some(block) = change[0].block().filter(|&block| !blocks[block].is_spelled_out()) {
                blocks[block].edit_count += usize::from(matches!(change[0].change, Change::Delete | Change::Insert));
            }
        }
        let changes = |(pair, edits): (&FilePair, Vec<Edit>)| Changes {
            form_differences: form::differences(pair, &edits, options.ignore),
            edits,
            arrivals: Vec::new(),
            departures: Vec::new(),
        };
        let mut files: Vec<Changes> = pairs.iter().zip(edits).map(changes).collect();
        for (index, block) in blocks.iter().enumerate() {
            files[block.new.file].arrivals.push(index);
            if let Some((file, _)) = block.hole {
                files[file].departures.push(index);
            }
        }
        for file in &mut files {
            file.arrivals.sort_by_cached_key(|&block| blocks[block].new.bytes.start);
            file.departures.sort_by_cached_key(|&block| (blocks[block].hole, blocks[block].old.bytes.start));
        }
        Script { pairs, structures, blocks, options: options.clone(), files, coarse, distances: Vec::new() }
    }

    /// Whether anything differs that the options do not ignore.
    pub fn differs(&self) -> bool {
        self.files().any(|file| file.differs())
    }

    /// The part of the script for each file pair, in the order given.
    pub fn files(&self) -> impl ExactSizeIterator<Item = FileScript<'_>> {
        (0..self.files.len()).map(|index| FileScript { script: self, index })
    }

    /// All moves and copies. Output numbers them from 1, in this order.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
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
        let block = &self.blocks[block];
        // Text that moved into or out of a comment means something else now.
        let changes_region = || {
            let new = &self.structures[block.new.file].new;
            self.structure_of_source(block).shape(*block.old.lines.start()).region
                != new.shape(*block.new.lines.start()).region
        };
        !self.options.ignore.moves || block.kind != BlockKind::Move || changes_region()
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
            || ((pair.is_binary() || differs_unseen) && pair.bytes_differ())
            || !self.form_differences().is_empty()
            || self.text_differs()
    }

    /// Whether a move or copy starts or ends in this file.
    pub fn has_blocks(&self) -> bool {
        self.arrivals().chain(self.departures()).next().is_some()
    }

    pub(crate) fn text_differs(&self) -> bool {
        self.edits().iter().any(|edit| edit.is_marked() || edit.change == Change::Wrap)
            || self.arrivals().chain(self.departures()).any(|block| self.script.shows(block))
    }

    /// The text of one of this file's edits, on one side.
    pub(crate) fn text(&self, edit: &Edit, side: Side) -> &'a [u8] {
        let document = if side == Side::Old { self.old_document(edit.block()) } else { &self.pair().documents.new };
        &document.text[edit.range(side)]
    }

    /// The old document of the edits in `block`, or of this file's unmoved text.
    pub(crate) fn old_document(&self, block: Option<usize>) -> &'a Document<'a> {
        block.map_or(&self.pair().documents.old, |block| self.script.source_of(&self.script.blocks[block]))
    }

    pub(crate) fn structures(&self) -> &'a Pair<Structure<'a>> {
        &self.script.structures[self.index]
    }

    /// Like `old_document`.
    pub(crate) fn old_structure(&self, block: Option<usize>) -> &'a Structure<'a> {
        block.map_or(&self.structures().old, |block| self.script.structure_of_source(&self.script.blocks[block]))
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
        &self.changes().form_differences
    }

    /// Everything to say about the file beside its edits.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.form_differences().iter().cloned().chain(form::guess(self.pair())).collect()
    }

    fn changes(&self) -> &'a Changes {
        &self.script.files[self.index]
    }
}
