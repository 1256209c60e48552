//! A heavy edit as old rows and new rows, each whole, with the differing words emphasised.

use std::ops::Range;

use super::mark::Mark;
use super::row::{Content, Piece, Row, Sign, Text};
use super::source::Source;
use super::treatment;
use crate::pair::{Pair, Side};
use crate::script::{Change, Stretch};
use crate::text::lines;

/// Emphasis on more than this many hundredths of a stretch points out nothing.
const MAX_EMPHASISED: usize = 55;

pub(super) fn rows<'a>(source: Source<'a>, stretch: &Stretch, side: Side, block: Option<usize>) -> Vec<Row<'a>> {
    let edits = &source.file.edits()[stretch.edits.clone()];
    let texts = Pair::new(source.file.old_structure(edits[0].block()), &source.file.structures().new);
    let structure = texts[side];
    let changed = edits
        .iter()
        .filter(|edit| matches!(edit.change, Change::Delete | Change::Insert | Change::Spacing))
        .map(|edit| edit.range(side));
    let mut emphasised: Vec<Range<usize>> = Vec::new();
    for bytes in changed.filter(|bytes| !bytes.is_empty()) {
        match emphasised.last_mut() {
            Some(last) if treatment::count_words(&structure.text[last.end..bytes.start]) == 0 => last.end = bytes.end,
            _ => emphasised.push(bytes),
        }
    }
    let size = |bytes: &Range<usize>| treatment::size(&structure.text[bytes.clone()]);
    let is_all_changed = 100 * emphasised.iter().map(size).sum::<usize>() > MAX_EMPHASISED * size(&stretch.bytes[side]);
    let [first, last] = structure.lines().lines_of(&stretch.bytes[side]);
    let other = &texts[side.other()].text[stretch.bytes[side.other()].clone()];
    let other_line =
        Some(lines::without_newline(other)).filter(|line| lines::first_newline(line).is_none()).unwrap_or_default();
    let row = |line: usize| {
        let (start, body) = (structure.lines().range(line).start, structure.body(line));
        let end = start + lines::without_newline(&structure.text[structure.lines().range(line)]).len();
        let mark = |bytes: Range<usize>| {
            let edit = stretch.edits.clone().find(|&index| source.file.edits()[index].range(side) == bytes);
            let counterpart =
                edit.map_or(if bytes == (start..end) { other_line } else { &[] }, |edit| source.counterpart(edit));
            Piece::Changed(Mark { counterpart, ..source.mark(side, structure, bytes) })
        };
        let (mut pieces, mut at) = (Vec::new(), start);
        let within = emphasised.iter().map(|bytes| bytes.start.max(body.start)..bytes.end.min(end));
        for bytes in within.filter(|bytes| !is_all_changed && !bytes.is_empty()) {
            pieces.extend([Piece::Shared(&structure.text[at..bytes.start]), mark(bytes.clone())]);
            at = bytes.end;
        }
        pieces.push(if is_all_changed { mark(at..end) } else { Piece::Shared(&structure.text[at..end]) });
        let lines = Pair::from_fn(|column| (column == side).then_some(line));
        Row { lines, block, content: Content::Text(Text { pieces, sign: Sign::Only(side) }) }
    };
    (first..=last).map(row).collect()
}
