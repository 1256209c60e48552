//! A heavy edit as old rows and new rows, each whole, with the differing words emphasised.
//!
//! Both sides are emphasised or neither is, so that text without emphasis is always text that stayed.

use std::ops::Range;

use super::mark::Mark;
use super::row::{Content, Piece, Pieces, Row, Sign, Text};
use super::source::Source;
use super::treatment;
use crate::pair::{Pair, Side};
use crate::script::{Change, Stretch};
use crate::structure::{self, Structure};
use crate::text::lines;

/// Emphasis on more than this many hundredths of both sides points out nothing.
const MAX_EMPHASISED: usize = 55;
/// Without colour, more brackets than these in one row hide the text that they point into.
const MAX_BRACKETED: usize = 2;

/// One side of a stretch.
struct Version<'a> {
    text: &'a Structure<'a>,
    bytes: Range<usize>,
    /// The changed bytes, with the signs between them.
    changed: Vec<Range<usize>>,
}

impl<'a> Version<'a> {
    fn new(source: Source<'a>, stretch: &Stretch, side: Side) -> Self {
        let edits = &source.file.edits()[stretch.edits.clone()];
        let text = Pair::new(source.file.old_structure(edits[0].block()), &source.file.structures().new)[side];
        let marked =
            edits.iter().filter(|edit| matches!(edit.change, Change::Delete | Change::Insert | Change::Spacing));
        let mut changed: Vec<Range<usize>> = Vec::new();
        for bytes in marked.map(|edit| edit.range(side)).filter(|bytes| !bytes.is_empty()) {
            match changed.last_mut() {
                Some(last) if treatment::count_words(&text.text[last.end..bytes.start]) == 0 => last.end = bytes.end,
                _ => changed.push(bytes),
            }
        }
        for bytes in changed.iter_mut().filter(|bytes| !crate::text::is_blank(&text.text[(*bytes).clone()])) {
            *bytes = crate::text::trimmed(text.text, bytes.clone());
        }
        Version { text, bytes: stretch.bytes[side].clone(), changed }
    }

    fn lines(&self) -> Range<usize> {
        let [first, last] = self.text.lines().lines_of(&self.bytes);
        first..last + 1
    }

    /// A line without its line end.
    fn whole(&self, line: usize) -> Range<usize> {
        let start = self.text.lines().range(line).start;
        start..start + self.text.line(line).len()
    }

    fn changed_in(&self, line: usize) -> impl Iterator<Item = Range<usize>> {
        let (start, end) = (self.text.body(line).start, self.whole(line).end);
        self.changed
            .iter()
            .map(move |bytes| bytes.start.max(start)..bytes.end.min(end))
            .filter(|bytes| !bytes.is_empty())
    }

    fn is_mostly_changed(&self) -> bool {
        let size = |bytes: &Range<usize>| treatment::size(&self.text.text[bytes.clone()]);
        100 * self.changed.iter().map(size).sum::<usize>() > MAX_EMPHASISED * size(&self.bytes)
    }

    /// Whether the brackets of marks would point out parts of rows, and could be told from the text's own signs.
    fn can_take_brackets(&self) -> bool {
        let is_clear = |line: usize, bytes: Range<usize>| {
            let changed = &self.text.text[bytes.clone()];
            let is_all = bytes.len() >= self.text.body(line).len();
            !is_all
                && !changed.starts_with(b"[")
                && structure::is_balanced(changed)
                && !changed.iter().all(|byte| b"+- ".contains(byte))
        };
        self.lines().all(|line| {
            self.changed_in(line).count() <= MAX_BRACKETED && self.changed_in(line).all(|bytes| is_clear(line, bytes))
        })
    }
}

pub(super) fn rows<'a>(source: Source<'a>, stretch: &Stretch, block: Option<usize>, is_alone: bool) -> Vec<Row<'a>> {
    let versions = Pair::from_fn(|side| Version::new(source, stretch, side));
    let has_emphasis = !versions.all(Version::is_mostly_changed);
    let is_subtle = !is_alone || versions.any(|version| version.is_mostly_changed() || !version.can_take_brackets());
    let row = |side: Side, line: usize| {
        let (version, other) = (&versions[side], &versions[side.other()]);
        let (text, whole) = (version.text.text, version.whole(line));
        let other_line = lines::without_newline(&other.text.text[other.bytes.clone()]);
        let mark = |bytes: Range<usize>| {
            let counterpart = match stretch.edits.clone().find(|&edit| source.file.edits()[edit].range(side) == bytes) {
                Some(edit) => source.counterpart(edit),
                None if bytes == whole && other.lines().len() == 1 => other_line,
                None => &[],
            };
            Piece::Changed(Mark { counterpart, is_subtle, ..source.mark(side, version.text, bytes) })
        };
        let (mut pieces, mut at) = (Pieces::new(), whole.start);
        for bytes in version.changed_in(line).filter(|_| has_emphasis) {
            pieces.extend([Piece::Shared(&text[at..bytes.start]), mark(bytes.clone())]);
            at = bytes.end;
        }
        pieces.push(if has_emphasis { Piece::Shared(&text[at..whole.end]) } else { mark(whole.clone()) });
        let lines = Pair::from_fn(|column| (column == side).then_some(line));
        Row {
            lines,
            source: source.file.edits()[stretch.edits.start].block(),
            block,
            content: Content::Text(Text { pieces, sign: Sign::Only(side) }),
        }
    };
    Side::BOTH
        .into_iter()
        .flat_map(|side| versions[side].lines().map(move |line| (side, line)))
        .map(|(side, line)| row(side, line))
        .collect()
}
