//! Finds lists whose lines changed places, so that one note can stand for all their headers and stubs.

use std::ops::Range;

use super::file_view::FileView;
use super::walls;
use crate::script::Change;
use crate::structure::Region;
use crate::text::lines;
use crate::{Block, BlockKind};

/// One move is clearer with its header and stub, unless one line passed no more than these.
const MAX_PASSED_BY_ONE_LINE: usize = 3;
/// The lines of a list that may stay for each that moves.
const MAX_STAYING_PER_LINE: usize = 8;
/// Two moves are of one list if no more lines than these stand between those that they pass.
const MAX_LINES_BETWEEN: usize = 1;
/// A longer move is a passage, and keeps its header.
const MAX_LINES: usize = 4;

pub(super) struct ReorderedList {
    /// Where its first moved line stands in the new text.
    start: usize,
    pub moved_lines: usize,
    pub last_line: usize,
}

#[derive(Default)]
pub(super) struct Reorderings {
    /// In order.
    lists: Vec<ReorderedList>,
    /// The moves within them, sorted.
    moves: Vec<usize>,
}

/// A move of a few whole lines within one file.
struct ShortMove {
    block: usize,
    /// The new lines from its hole to its new place.
    reach: Range<usize>,
}

impl Reorderings {
    /// The sorted `foreign_blocks` need their headers, and are in no list.
    pub fn find(view: FileView, foreign_blocks: &[usize]) -> Self {
        let mut found = Reorderings::default();
        if view.options.expand {
            return found;
        }
        let may_be_listed =
            |&block: &usize| view.file.script.shows(block) && foreign_blocks.binary_search(&block).is_err();
        let mut moves: Vec<ShortMove> =
            view.file.arrivals().filter(may_be_listed).filter_map(|block| ShortMove::of(view, block)).collect();
        moves.sort_unstable_by_key(|short_move| short_move.reach.start);
        let mut rest = &moves[..];
        while !rest.is_empty() {
            let (count, reach) = first_overlapping(view, rest);
            found.add_if_list(view, &rest[..count], reach);
            rest = &rest[count..];
        }
        found.lists.sort_unstable_by_key(|list| list.start);
        found.moves.sort_unstable();
        found
    }

    fn add_if_list(&mut self, view: FileView, moves: &[ShortMove], reach: Range<usize>) {
        let mut list = ReorderedList { start: usize::MAX, moved_lines: 0, last_line: 0 };
        for place in moves.iter().map(|short_move| view.block(short_move.block).new) {
            list.start = list.start.min(place.bytes.start);
            list.last_line = list.last_line.max(*place.lines.end());
            list.moved_lines += place.lines.count();
        }
        let is_one_line_nearby = list.moved_lines == 1 && reach.len() <= MAX_PASSED_BY_ONE_LINE + 1;
        let is_dense = reach.len() <= (MAX_STAYING_PER_LINE + 1) * list.moved_lines;
        if (moves.len() > 1 || is_one_line_nearby) && is_dense {
            self.lists.push(list);
            self.moves.extend(moves.iter().map(|short_move| short_move.block));
        }
    }

    pub fn holds(&self, block: usize) -> bool {
        self.moves.binary_search(&block).is_ok()
    }

    /// The list whose first moved line stands at this `offset` of the new text.
    pub fn list_at(&self, offset: usize) -> Option<&ReorderedList> {
        self.lists.binary_search_by_key(&offset, |list| list.start).ok().map(|index| &self.lists[index])
    }
}

/// How many of the first `moves` reach over or near one another with no wall between, and how far they reach.
fn first_overlapping(view: FileView, moves: &[ShortMove]) -> (usize, Range<usize>) {
    let mut reach = moves[0].reach.clone();
    let segment = walls::segment_lines(view.numbering(), reach.start);
    for (count, short_move) in moves.iter().enumerate() {
        if short_move.reach.start > reach.end + MAX_LINES_BETWEEN || !segment.contains(&short_move.reach.start) {
            return (count, reach);
        }
        reach.end = reach.end.max(short_move.reach.end);
    }
    (moves.len(), reach)
}

impl ShortMove {
    fn of(view: FileView, index: usize) -> Option<ShortMove> {
        let block = view.block(index);
        let (_, hole_edit) =
            block.hole.filter(|&(file, _)| file == view.file.index && block.kind == BlockKind::Move)?;
        let lines = *block.new.lines.start()..block.new.lines.end() + 1;
        let is_brief = lines.len() <= MAX_LINES && block.edit_count <= 1 && !is_paragraph(view, &lines);
        let edits = &view.file.edits()[block.edits.clone()];
        let is_plain = edits.iter().all(|edit| edit.change != Change::Indent && edit.block() == edits[0].block());
        let hole_line = view.lines.line_of(view.offset_of(hole_edit));
        let reach = hole_line.min(lines.start)..hole_line.max(lines.end);
        (is_brief && is_plain && is_whole_lines(view, &block) && !crosses_wall(view, &block))
            .then_some(ShortMove { block: index, reach })
    }
}

/// Whether some lines of prose stand between blank ones.
fn is_paragraph(view: FileView, lines: &Range<usize>) -> bool {
    let text = view.structure();
    text.is_prose() && [lines.start - 1, lines.end].iter().all(|&line| text.shape(line).region == Region::Blank)
}

fn is_whole_lines(view: FileView, block: &Block) -> bool {
    let is_lines = |text: &[u8], bytes: &Range<usize>| {
        lines::is_line_start(text, bytes.start) && (lines::ends_line(&text[..bytes.end]) || bytes.end == text.len())
    };
    is_lines(&view.file.script.source_of(block).text, &block.old.bytes) && is_lines(view.text, &block.new.bytes)
}

fn crosses_wall(view: FileView, block: &Block) -> bool {
    let from = walls::segment_of(view.file.script.source_of(block), *block.old.lines.start());
    from != walls::segment_of(view.document(), *block.new.lines.end())
}
