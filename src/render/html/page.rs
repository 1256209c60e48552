//! What all parts of one page share: its texts, and the ids of its elements.

use std::fmt::Display;
use std::sync::OnceLock;

use super::anchors::{Anchors, Pane};
use super::file_side::FileSide;
use super::formatting::Formatting;
use super::pictures::{self, PictureStore};
use crate::Script;
use crate::pair::{Pair, Side};
use crate::render::places;

pub(super) struct PageContext<'a> {
    pub script: &'a Script<'a>,
    /// What starts every id, so that the pages of a log can stand in one file.
    pub prefix: String,
    pub anchors: Anchors,
    pub pictures: PictureStore,
    /// For each file, whether the panes show its lines.
    pub has_lines: Vec<bool>,
    /// Whether some text is that of a word processor's document, with marks such as `[^]` that nobody typed.
    has_document_marks: bool,
    formattings: Vec<Pair<OnceLock<Formatting>>>,
    /// For each file, the lines of all files before it.
    lines_before: Vec<Pair<usize>>,
}

impl<'a> PageContext<'a> {
    pub fn new(script: &'a Script<'a>, prefix: String) -> Self {
        let mut lines = Pair::new(0, 0);
        let mut lines_before = Vec::new();
        for structures in &script.structures {
            lines_before.push(lines);
            lines = Pair::from_fn(|side| lines[side] + structures[side].lines().count() + 1);
        }
        PageContext {
            script,
            prefix,
            anchors: Anchors::default(),
            pictures: PictureStore::default(),
            has_lines: script.files().map(|file| file.text_differs()).collect(),
            has_document_marks: script
                .pairs
                .iter()
                .any(|pair| pair.documents.any(|document| !document.features.added_signs.is_empty())),
            formattings: script.files().map(|_| Pair::default()).collect(),
            lines_before,
        }
    }

    pub fn file_side(&'a self, file: usize, side: Side) -> FileSide<'a> {
        let structure = &self.script.structures[file][side];
        let document = &self.script.pairs[file].documents[side];
        let formatting = self.formattings[file][side].get_or_init(|| Formatting::of(structure, document));
        FileSide { file, side, structure, document, formatting }
    }

    /// The text that a block came from.
    pub fn source_of(&'a self, block: usize) -> FileSide<'a> {
        let block = self.script.blocks.get(block);
        self.file_side(block.old.file, block.source_side())
    }

    pub fn has_changed_pictures(&'a self, file: usize) -> bool {
        let has_any = self.script.pairs[file].documents.any(|document| !document.features.pictures.is_empty());
        has_any
            && pictures::changed(Pair::from_fn(|side| self.file_side(file, side))).any(|changed| !changed.is_empty())
    }

    /// The words that tell a block from others.
    pub fn quotation(&self, block: usize) -> String {
        self.without_document_marks(&places::quotation(self.script, block))
    }

    /// Some `words` that may quote a word processor's document, without the marks of its notes and headings.
    pub fn without_document_marks(&self, words: &str) -> String {
        if !self.has_document_marks {
            return words.to_owned();
        }
        let words = words.replace("[^]: ", "").replace("[^]", "");
        match words.strip_prefix("\"#").and_then(|marked| marked.trim_start_matches('#').strip_prefix(' ')) {
            Some(heading) => format!("\"{heading}"),
            None => words,
        }
    }

    /// How many lines all files have on one side.
    pub fn line_count(&self, side: Side) -> usize {
        self.script.structures.iter().map(|structures| structures[side].lines().count()).sum()
    }

    pub fn id(&self, name: impl Display) -> String {
        format!("{}{name}", self.prefix)
    }

    /// The id that a line will have in a pane that is yet to be written, if the panes show its file.
    pub fn line_id(&self, pane: Pane, file: usize, side: Side, line: usize) -> Option<String> {
        self.has_lines[file].then(|| self.id(self.anchors.want(pane, file, side, line)))
    }

    /// A number for a line that orders it among the lines of all files on its side.
    pub fn position(&self, file: usize, side: Side, line: usize) -> usize {
        self.lines_before[file][side] + line
    }

    /// The position of the line that a `line` of one text came from, or went to.
    pub fn position_of_counterpart(&self, file_side: FileSide, line: usize) -> Option<usize> {
        let side = file_side.side.other();
        let body = file_side.structure.body(line);
        let file = self.script.file(file_side.file);
        let start = file.counterpart(file_side.side, body.start)?;
        // A line that opens with a change is known by its middle.
        let middle = || file.counterpart(file_side.side, body.start.midpoint(body.end)).filter(|middle| middle.is_kept);
        let other = if start.is_kept { start } else { middle().unwrap_or(start) };
        // A copy within the new text has nothing on the old side.
        if other.block.is_some_and(|block| self.script.blocks.get(block).is_internal) {
            return None;
        }
        let lines = self.script.structures[other.file][side].lines();
        Some(self.position(other.file, side, lines.line_of(other.offset).min(lines.count())))
    }
}
