//! Finds lists whose lines changed places, so that one note can stand for all their headers and stubs.

use std::ops::Range;

use super::source::Source;
use super::walls;
use crate::script::Change;
use crate::structure::Region;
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
    start: usize,
    pub moved_lines: usize,
    pub last_line: usize,
}

#[derive(Default)]
pub(super) struct Reorderings {
    /// In order.
    lists: Vec<List>,
    /// The moves within them, sorted.
    moves: Vec<usize>,
}

/// A move of a few whole lines within one file.
struct Hop {
    block: usize,
    /// The new lines from its hole to its new place.
    reach: Range<usize>,
}

impl Reorderings {
    /// The sorted `strangers` need their headers, and are in no list.
    pub fn find(source: Source, strangers: &[usize]) -> Self {
        let mut found = Reorderings::default();
        if source.context.expand {
            return found;
        }
        let may_be_listed =
            |&block: &usize| source.file.script.shows(block) && strangers.binary_search(&block).is_err();
        let mut hops: Vec<Hop> =
            source.file.arrivals().filter(may_be_listed).filter_map(|block| Hop::of(source, block)).collect();
        hops.sort_unstable_by_key(|hop| hop.reach.start);
        let mut rest = &hops[..];
        while !rest.is_empty() {
            let (count, reach) = first_overlapping(source, rest);
            found.add_if_list(source, &rest[..count], reach);
            rest = &rest[count..];
        }
        found.lists.sort_unstable_by_key(|list| list.start);
        found.moves.sort_unstable();
        found
    }

    fn add_if_list(&mut self, source: Source, hops: &[Hop], reach: Range<usize>) {
        let mut list = List { start: usize::MAX, moved_lines: 0, last_line: 0 };
        for place in hops.iter().map(|hop| source.block(hop.block).new) {
            list.start = list.start.min(place.bytes.start);
            list.last_line = list.last_line.max(*place.lines.end());
            list.moved_lines += place.lines.count();
        }
        let is_short_hop = list.moved_lines == 1 && reach.len() <= MAX_PASSED_BY_ONE_LINE + 1;
        let is_dense = reach.len() <= (MAX_STAYING_PER_LINE + 1) * list.moved_lines;
        if (hops.len() > 1 || is_short_hop) && is_dense {
            self.lists.push(list);
            self.moves.extend(hops.iter().map(|hop| hop.block));
        }
    }

    pub fn holds(&self, block: usize) -> bool {
        self.moves.binary_search(&block).is_ok()
    }

    /// The list whose first moved line stands at this `offset` of the new text.
    pub fn list_at(&self, offset: usize) -> Option<&List> {
        self.lists.binary_search_by_key(&offset, |list| list.start).ok().map(|index| &self.lists[index])
    }
}

/// How many of the first `hops` reach over or next to one another with no wall between, and how far they reach.
fn first_overlapping(source: Source, hops: &[Hop]) -> (usize, Range<usize>) {
    let mut reach = hops[0].reach.clone();
    let room = walls::room(source.numbering(), reach.start);
    for (count, hop) in hops.iter().enumerate() {
        if hop.reach.start > reach.end + 1 || !room.contains(&hop.reach.start) {
            return (count, reach);
        }
        reach.end = reach.end.max(hop.reach.end);
    }
    (hops.len(), reach)
}

impl Hop {
    fn of(source: Source, index: usize) -> Option<Hop> {
        let block = source.block(index);
        let (_, hole) = block.hole.filter(|&(file, _)| file == source.file.index && block.kind == BlockKind::Move)?;
        let lines = *block.new.lines.start()..block.new.lines.end() + 1;
        let is_brief = lines.len() <= MAX_LINES && block.edit_count <= 1 && !is_paragraph(source, &lines);
        let edits = &source.file.edits()[block.edits.clone()];
        let is_plain = edits.iter().all(|edit| edit.change != Change::Indent && edit.block() == edits[0].block());
        let hole = source.lines.line_of(source.offset_of(hole));
        let reach = hole.min(lines.start)..hole.max(lines.end);
        (is_brief && is_plain && is_whole_lines(source, &block) && !crosses_wall(source, &block))
            .then_some(Hop { block: index, reach })
    }
}

/// Whether some lines of prose stand between blank ones.
fn is_paragraph(source: Source, lines: &Range<usize>) -> bool {
    let text = source.structure();
    text.is_prose() && [lines.start - 1, lines.end].iter().all(|&line| text.shape(line).region == Region::Blank)
}

fn is_whole_lines(source: Source, block: &Block) -> bool {
    let is_lines = |text: &[u8], bytes: &Range<usize>| {
        lines::is_line_start(text, bytes.start) && (lines::ends_line(&text[..bytes.end]) || bytes.end == text.len())
    };
    is_lines(&source.file.script.source_of(block).text, &block.old.bytes) && is_lines(source.text, &block.new.bytes)
}

fn crosses_wall(source: Source, block: &Block) -> bool {
    let from = walls::part(source.file.script.source_of(block), *block.old.lines.start());
    from != walls::part(source.document(), *block.new.lines.end())
}
