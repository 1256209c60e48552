//! Goes through a script's edits. It counts what was deleted and inserted, and notes where the rest went.

use std::iter::repeat;
use std::num::NonZeroU32;
use std::ops::Range;

use super::counts::{Cause, EditCounter};
use super::parts::Parts;
use super::segments::{PartSegment, Segments};
use crate::align::{PackedBytes, packed, unpacked};
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::{BlockKind, Edit, FileScript, Script, text};

/// Text that stood in one old part and stands in one new part, perhaps with edits between.
#[derive(Debug)]
pub(super) struct TextFlow {
    parts: Pair<u32>,
    bytes: PackedBytes,
    size: u32,
    block_id: Option<NonZeroU32>,
    pub is_copy: bool,
}

impl TextFlow {
    pub fn parts(&self) -> Pair<usize> {
        self.parts.map(|part| part as usize)
    }

    pub fn bytes(&self, side: Side) -> Range<usize> {
        unpacked(&self.bytes)[side].clone()
    }

    pub fn block(&self) -> Option<usize> {
        Edit::block_of(self.block_id)
    }

    /// The bytes that were kept.
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// The text that was kept, without the edits between. `edits` are those of its new file.
    pub fn kept_bytes(&self, edits: &[Edit]) -> impl Iterator<Item = Pair<Range<usize>>> {
        let Range { start, end } = self.bytes(Side::New);
        let from_start = &edits[edits.partition_point(|edit| edit.new_bytes().end <= start)..];
        let within = from_start.iter().take_while(move |edit| edit.new_bytes().start < end);
        within.filter(move |edit| edit.change == Change::Keep && edit.block_id == self.block_id).map(move |edit| {
            let bytes_before = start.saturating_sub(edit.new_bytes().start);
            let bytes_after = edit.new_bytes().end.saturating_sub(end);
            edit.ranges().map(|bytes| bytes.start + bytes_before..bytes.end - bytes_after)
        })
    }

    fn is_continued_by(&self, next: &TextFlow) -> bool {
        self.parts == next.parts && self.block_id == next.block_id && self.bytes.old.end <= next.bytes.old.start
    }
}

pub(super) struct Ledger<'l> {
    pub counter: EditCounter<'l>,
    /// In new order.
    pub flows: Vec<TextFlow>,
    /// For each file, the old bytes that were deleted.
    pub lost: Vec<usize>,
}

/// An edit with what its block says of it.
struct PlacedEdit<'e> {
    script: &'e Script<'e>,
    edit: &'e Edit,
    /// The files of its old and its new bytes.
    files: Pair<usize>,
    is_copy: bool,
}

/// Kept text that lies within one segment on each side.
struct KeptPiece {
    segments: Pair<PartSegment>,
    /// Whether it is no comment of LaTeX.
    is_printed: Pair<bool>,
}

impl<'l> Ledger<'l> {
    pub fn of(script: &'l Script<'l>, parts: &Pair<Parts>, segments: &'l Pair<Segments>) -> Self {
        let counter = EditCounter::new(script, parts, segments);
        let mut ledger = Ledger { counter, flows: Vec::new(), lost: vec![0; script.pairs.len()] };
        for file in script.files().filter(|file| file.text_differs() || file.has_blocks()) {
            let mut replacements = script.replacements().edits_in(file.index).peekable();
            for (index, edit) in file.edits().iter().enumerate() {
                let is_replacement = replacements.next_if_eq(&index).is_some();
                let cause = if is_replacement { Cause::RepeatedReplacement } else { Cause::OwnEdit };
                let placed = PlacedEdit::new(file, edit);
                match edit.change {
                    Change::Keep => {
                        for piece in placed.kept_pieces(segments) {
                            ledger.keep(&placed, piece);
                        }
                    }
                    Change::Delete => ledger.lose(&placed, edit.old_bytes(), cause),
                    Change::Insert => ledger.counter.count(Side::New, file.index, edit.new_bytes(), cause),
                    _ => ledger.counter.note_form(file.index, edit),
                }
            }
        }
        ledger
    }

    fn lose(&mut self, placed: &PlacedEdit, old_bytes: Range<usize>, cause: Cause) {
        // The source of a copy loses nothing.
        if !placed.is_copy {
            self.lost[placed.files.old] += old_bytes.len();
            self.counter.count(Side::Old, placed.files.old, old_bytes, cause);
        }
    }

    fn keep(&mut self, placed: &PlacedEdit, KeptPiece { segments, is_printed }: KeptPiece) {
        let files = placed.files;
        if is_printed.new && !is_printed.old {
            self.counter.count(Side::New, files.new, segments.new.bytes, Cause::Commented);
        } else if is_printed.old && !is_printed.new {
            self.lose(placed, segments.old.bytes, Cause::Commented);
        } else if segments.old.is_heading != segments.new.is_heading {
            // A heading became ordinary text, or the reverse. Only ordinary words are counted.
            let side = if segments.old.is_heading { Side::New } else { Side::Old };
            self.counter.count(side, files[side], segments[side].bytes.clone(), Cause::OwnEdit);
        } else if !segments.new.is_heading {
            self.add_flow(placed, segments);
        }
    }

    fn add_flow(&mut self, placed: &PlacedEdit, segments: Pair<PartSegment>) {
        let text = &placed.script.structures[placed.files.new].new.text[segments.new.bytes.clone()];
        let flow = TextFlow {
            parts: segments.as_ref().map(|segment| segment.part as u32),
            bytes: packed(segments.map(|segment| segment.bytes)),
            size: text.len() as u32,
            block_id: placed.edit.block_id,
            is_copy: placed.is_copy,
        };
        if let Some(last) = self.flows.last_mut().filter(|last| last.is_continued_by(&flow)) {
            last.bytes.old.end = flow.bytes.old.end;
            last.bytes.new.end = flow.bytes.new.end;
            last.size += flow.size;
        } else if !text::is_blank(text) {
            self.flows.push(flow);
        }
    }
}

impl<'e> PlacedEdit<'e> {
    fn new(file: FileScript<'e>, edit: &'e Edit) -> Self {
        let block = edit.block().map(|block| file.script.blocks.get(block));
        let files = Pair::new(block.as_ref().map_or(file.index, |block| block.old.file), file.index);
        PlacedEdit {
            script: file.script,
            edit,
            files,
            is_copy: block.is_some_and(|block| block.kind == BlockKind::Copy),
        }
    }

    /// The text that the edit keeps, cut wherever a segment or a comment ends on either side.
    fn kept_pieces(&self, segments: &Pair<Segments>) -> impl Iterator<Item = KeptPiece> {
        self.split(segments, Side::New, self.edit.new_bytes()).flat_map(move |(new, is_printed)| {
            self.split(segments, Side::Old, self.across(&new.bytes, Side::Old)).map(move |(old, was_printed)| {
                let new = PartSegment { bytes: self.across(&old.bytes, Side::New), ..new };
                KeptPiece { segments: Pair::new(old, new), is_printed: Pair::new(was_printed, is_printed) }
            })
        })
    }

    /// Cuts some `bytes` of one side, and says of each piece whether it is printed.
    fn split(
        &self,
        segments: &Pair<Segments>,
        side: Side,
        bytes: Range<usize>,
    ) -> impl Iterator<Item = (PartSegment, bool)> {
        let file = self.files[side];
        let runs = self.script.structures[file][side].printed_runs(bytes);
        runs.flat_map(move |(run, is_printed)| segments[side].split(file, run).zip(repeat(is_printed)))
    }

    /// Where some kept `bytes` of the other side lie on the side `to`.
    fn across(&self, bytes: &Range<usize>, to: Side) -> Range<usize> {
        let start = bytes.start - self.edit.range(to.other()).start + self.edit.range(to).start;
        start..start + bytes.len()
    }
}
