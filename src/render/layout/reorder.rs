//! Finds lists whose lines changed places, so that one note can stand for all their headers and stubs.

use std::ops::Range;

use super::source::Source;
use crate::script::Change;
use crate::text::lines;
use crate::{Block, BlockKind};

/// One move is clearer with its header and stub, unless one line passed no more than these.
const MAX_PASSED_BY_ONE_LINE: usize = 3;
/// The lines of a list that may stay for each that moves.
const MAX_STAYING_PER_LINE: usize = 8;
/// A longer move is a passage, and keeps its header.
const MAX_LINES: usize = 4;

pub(super) struct List {
    /// Where its first moved line stands in the new text.
    pub start: usize,
    pub moved_lines: usize,
}

#[derive(Default)]
pub(super) struct Reorderings {
    /// In order.
    pub lists: Vec<List>,
    /// The moves within them, sorted.
    moves: Vec<usize>,
}

impl Reorderings {
    pub fn find(source: Source, strangers: &[usize]) -> Self {
        let (file, mut found) = (source.file, Reorderings::default());
        let blocks = &file.script.blocks;
        let brief = file.arrivals().filter(|&block| {
            !source.context.expand && file.script.shows(block) && strangers.binary_search(&block).is_err()
        });
        let mut reaches: Vec<(Range<usize>, usize)> =
            brief.filter_map(|block| Some((reach(source, &blocks.get(block))?, block))).collect();
        reaches.sort_unstable_by_key(|(lines, _)| lines.start);
        let mut rest = &reaches[..];
        while let Some((first, _)) = rest.first() {
            let mut end = first.end;
            let mut touches =
                |lines: &Range<usize>| (lines.start <= end + 1).then(|| end = end.max(lines.end)).is_some();
            let (list, later) = rest.split_at(rest.iter().take_while(|(lines, _)| touches(lines)).count());
            let places = || list.iter().map(|&(_, block)| blocks.get(block).new);
            let moved_lines = places().map(|place| place.lines.end() + 1 - place.lines.start()).sum();
            let is_hop = moved_lines == 1 && end - first.start <= MAX_PASSED_BY_ONE_LINE + 1;
            if (list.len() > 1 || is_hop) && end - first.start <= (MAX_STAYING_PER_LINE + 1) * moved_lines {
                found
                    .lists
                    .extend(places().map(|place| place.bytes.start).min().map(|start| List { start, moved_lines }));
                found.moves.extend(list.iter().map(|&(_, block)| block));
            }
            rest = later;
        }
        found.moves.sort_unstable();
        found
    }

    pub fn holds(&self, block: usize) -> bool {
        self.moves.binary_search(&block).is_ok()
    }
}

/// The new lines from the hole of a few moved lines to their new place.
fn reach(source: Source, block: &Block) -> Option<Range<usize>> {
    let (_, hole) = block.hole.filter(|&(file, _)| file == source.file.index && block.kind == BlockKind::Move)?;
    let old = &source.file.script.source_of(block).text;
    let is_lines = |text: &[u8], bytes: &Range<usize>| {
        lines::is_line_start(text, bytes.start) && (lines::ends_line(&text[..bytes.end]) || bytes.end == text.len())
    };
    let (first, last) = (*block.new.lines.start(), *block.new.lines.end());
    let is_brief = last - first < MAX_LINES && block.edit_count <= 1 && !source.is_paragraph(first..last + 1);
    let is_involved = source.file.edits()[block.edits.clone()]
        .iter()
        .any(|edit| edit.change == Change::Indent || edit.block() != source.file.edits()[block.edits.start].block());
    let hole = source.lines.line_of(source.offset_of(hole));
    (is_brief && !is_involved && is_lines(old, &block.old.bytes) && is_lines(source.text, &block.new.bytes))
        .then(|| hole.min(first)..hole.max(last + 1))
}
