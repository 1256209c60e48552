//! What all parts of one page share: its texts, and the ids of its elements.

use std::fmt::Display;
use std::sync::OnceLock;

use super::anchors::{Anchors, Pane};
use super::edition::Edition;
use super::pictures::{self, Album};
use super::typeset::Typeset;
use crate::Script;
use crate::pair::{Pair, Side};
use crate::render::places;

pub(super) struct Page<'a> {
    pub script: &'a Script<'a>,
    /// What starts every id, so that the pages of a log can stand in one file.
    pub prefix: String,
    pub anchors: Anchors,
    pub album: Album,
    /// For each file, whether the panes show its lines.
    pub has_lines: Vec<bool>,
    has_furniture: bool,
    typesets: Vec<Pair<OnceLock<Typeset>>>,
    /// For each file, the lines of all files before it.
    lines_before: Vec<Pair<usize>>,
}

impl<'a> Page<'a> {
    pub fn new(script: &'a Script<'a>, prefix: String) -> Self {
        let mut lines = Pair::new(0, 0);
        let mut lines_before = Vec::new();
        for structures in &script.structures {
            lines_before.push(lines);
            lines = Pair::from_fn(|side| lines[side] + structures[side].lines().count() + 1);
        }
        Page {
            script,
            prefix,
            anchors: Anchors::default(),
            album: Album::default(),
            has_lines: script.files().map(|file| file.text_differs()).collect(),
            has_furniture: script
                .pairs
                .iter()
                .any(|pair| pair.documents.any(|document| !document.features.furniture.is_empty())),
            typesets: script.files().map(|_| Pair::default()).collect(),
            lines_before,
        }
    }

    pub fn edition(&'a self, file: usize, side: Side) -> Edition<'a> {
        let structure = &self.script.structures[file][side];
        let document = &self.script.pairs[file].documents[side];
        let typeset = self.typesets[file][side].get_or_init(|| Typeset::of(structure, document));
        Edition { file, side, structure, document, typeset }
    }

    /// The text that a block came from.
    pub fn source_of(&'a self, block: usize) -> Edition<'a> {
        let block = self.script.blocks.get(block);
        self.edition(block.old.file, block.source_side())
    }

    pub fn has_changed_pictures(&'a self, file: usize) -> bool {
        let has_any = self.script.pairs[file].documents.any(|document| !document.features.pictures.is_empty());
        has_any && pictures::changed(Pair::from_fn(|side| self.edition(file, side))).any(|changed| !changed.is_empty())
    }

    /// The words that tell a block from others.
    pub fn quotation(&self, block: usize) -> String {
        self.unfurnished(&places::quotation(self.script, block))
    }

    /// Some `words` that may quote a word processor's document, without the marks of its notes and headings.
    pub fn unfurnished(&self, words: &str) -> String {
        if !self.has_furniture {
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
    pub fn key(&self, file: usize, side: Side, line: usize) -> usize {
        self.lines_before[file][side] + line
    }

    /// The key of the line that a `line` of one text came from, or went to.
    pub fn key_of_counterpart(&self, edition: Edition, line: usize) -> Option<usize> {
        let side = edition.side.other();
        let body = edition.structure.body(line);
        let file = self.script.file(edition.file);
        let start = file.counterpart(edition.side, body.start)?;
        // A line that opens with a change is known by its middle.
        let middle = || file.counterpart(edition.side, body.start.midpoint(body.end)).filter(|middle| middle.is_kept);
        let other = if start.is_kept { start } else { middle().unwrap_or(start) };
        let is_copy_within = other.block.is_some_and(|block| self.script.blocks.get(block).is_internal);
        let lines = self.script.structures[other.file][side].lines();
        (!is_copy_within).then(|| self.key(other.file, side, lines.line_of(other.offset).min(lines.count())))
    }
}
