//! Reads from a script what each part lost and gained, and where its text went.

use std::iter::repeat;
use std::num::NonZeroU32;
use std::ops::{AddAssign, Range};

use super::parts::{Parts, Segment};
use crate::align::{PackedBytes, packed, unpacked};
use crate::pair::{Pair, Side};
use crate::script::{Change, count_units};
use crate::{BlockKind, Edit, FileScript, Script, text};

/// The edits within a section.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Changes {
    /// Deleted and inserted, in the comparison's unit. Signs are no words.
    pub words: Pair<usize>,
    pub signs: usize,
    /// Whether some edit is no repeated replacement.
    pub has_own_edits: bool,
    pub is_rewrapped: bool,
    pub is_respaced: bool,
    pub is_heading_edited: bool,
    /// Those of the `words` that were commented out in LaTeX, and those that were a comment and are now printed.
    pub commented: Pair<usize>,
    /// Whether a comment of LaTeX changed. Its words are not the paper's, and are not counted.
    pub is_comment_edited: bool,
}

impl AddAssign for Changes {
    fn add_assign(&mut self, other: Changes) {
        self.words = Pair::from_fn(|side| self.words[side] + other.words[side]);
        self.signs += other.signs;
        self.has_own_edits |= other.has_own_edits;
        self.is_rewrapped |= other.is_rewrapped;
        self.is_respaced |= other.is_respaced;
        self.is_heading_edited |= other.is_heading_edited;
        self.commented = Pair::from_fn(|side| self.commented[side] + other.commented[side]);
        self.is_comment_edited |= other.is_comment_edited;
    }
}

/// Text that stood in one old part and stands in one new part, perhaps with edits between.
#[derive(Debug)]
pub(super) struct Flow {
    parts: Pair<u32>,
    bytes: PackedBytes,
    size: u32,
    block_id: Option<NonZeroU32>,
    pub is_copy: bool,
}

impl Flow {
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
    pub fn pieces(&self, edits: &[Edit]) -> impl Iterator<Item = Pair<Range<usize>>> {
        let Range { start, end } = self.bytes(Side::New);
        let from_start = &edits[edits.partition_point(|edit| edit.new_bytes().end <= start)..];
        let within = from_start.iter().take_while(move |edit| edit.new_bytes().start < end);
        within.filter(move |edit| edit.change == Change::Keep && edit.block_id == self.block_id).map(move |edit| {
            let new = edit.new_bytes();
            let [head, tail] = [start.saturating_sub(new.start), new.end.saturating_sub(end)];
            edit.ranges().map(|bytes| bytes.start + head..bytes.end - tail)
        })
    }
}

pub(super) struct Ledger {
    /// For each part.
    pub changes: Pair<Vec<Changes>>,
    /// In new order.
    pub flows: Vec<Flow>,
    /// For each file, the old bytes that were deleted.
    pub lost: Vec<usize>,
}

impl Ledger {
    pub fn of(script: &Script, parts: &Pair<Parts>) -> Self {
        let changes = parts.as_ref().map(|parts| vec![Changes::default(); parts.all.len()]);
        let mut ledger = Ledger { changes, flows: Vec::new(), lost: vec![0; script.pairs.len()] };
        for file in script.files().filter(|file| file.text_differs() || file.has_blocks()) {
            let mut replaced = script.replacements().edits_in(file.index).peekable();
            for (index, edit) in file.edits().iter().enumerate() {
                ledger.enter(file, parts, edit, replaced.next_if_eq(&index).is_some());
            }
        }
        ledger
    }

    fn enter(&mut self, file: FileScript, parts: &Pair<Parts>, edit: &Edit, is_replacement: bool) {
        let block = edit.block().map(|block| file.script.blocks.get(block));
        let files = Pair::new(block.as_ref().map_or(file.index, |block| block.old.file), file.index);
        let is_copy = block.is_some_and(|block| block.kind == BlockKind::Copy);
        let side = match edit.change {
            Change::Keep => return self.keep(file.script, parts, files, edit, is_copy),
            // The source of a copy loses nothing.
            Change::Delete if is_copy => return,
            Change::Delete => Side::Old,
            Change::Insert => Side::New,
            _ => {
                let changes = &mut self.changes.new[parts.new.at(file.index, edit.new_bytes().start).part];
                changes.is_rewrapped |= edit.change == Change::Wrap;
                changes.is_respaced |= edit.is_marked();
                return;
            }
        };
        if side == Side::Old {
            self.lost[files.old] += edit.old_bytes().len();
        }
        for segment in parts[side].split(files[side], edit.range(side)) {
            self.count(file.script, side, files[side], &segment, !is_replacement);
        }
    }

    /// Enters some text that only one side of its part has.
    pub fn count(&mut self, script: &Script, side: Side, file: usize, segment: &Segment, is_own_edit: bool) {
        let structure = &script.structures[file][side];
        let changes = &mut self.changes[side][segment.part];
        for (bytes, is_printed) in structure.printed_runs(segment.bytes.clone()) {
            let text = &structure.text[bytes];
            if text::is_blank(text) {
                continue;
            }
            changes.has_own_edits |= is_own_edit;
            if !is_printed {
                changes.is_comment_edited = true;
            } else if segment.is_heading {
                changes.is_heading_edited = true;
            } else {
                let (units, signs) = count_units(text, script.options.unit);
                changes.words[side] += units - signs;
                changes.signs += signs;
            }
        }
    }

    /// Enters kept text that is printed on this side, and a comment on the other.
    fn count_commented(&mut self, script: &Script, side: Side, file: usize, segment: &Segment) {
        let before = self.changes[side][segment.part].words[side];
        self.count(script, side, file, segment, true);
        let changes = &mut self.changes[side][segment.part];
        changes.commented[side] += changes.words[side] - before;
    }

    fn keep(&mut self, script: &Script, parts: &Pair<Parts>, files: Pair<usize>, edit: &Edit, is_copy: bool) {
        let starts = edit.ranges().map(|range| range.start);
        let across = |bytes: &Range<usize>, to: Side| {
            let start = bytes.start - starts[to.other()] + starts[to];
            start..start + bytes.len()
        };
        let split = |side: Side, bytes: Range<usize>| {
            let runs = script.structures[files[side]][side].printed_runs(bytes);
            runs.flat_map(move |(run, is_printed)| parts[side].split(files[side], run).zip(repeat(is_printed)))
        };
        for (new, is_printed) in split(Side::New, edit.new_bytes()) {
            for (old, was_printed) in split(Side::Old, across(&new.bytes, Side::Old)) {
                let segments = Pair::new(old.clone(), Segment { bytes: across(&old.bytes, Side::New), ..new });
                if is_printed && !was_printed {
                    self.count_commented(script, Side::New, files.new, &segments.new);
                } else if was_printed && !is_printed {
                    if !is_copy {
                        self.lost[files.old] += old.bytes.len();
                        self.count_commented(script, Side::Old, files.old, &old);
                    }
                } else if segments.all(|segment| !segment.is_heading) {
                    self.flow(script, files, segments, edit.block_id, is_copy);
                } else if let Some(side) = Side::BOTH.into_iter().find(|&side| !segments[side].is_heading) {
                    // A heading became ordinary text, or the reverse.
                    self.count(script, side, files[side], &segments[side], true);
                }
            }
        }
    }

    fn flow(
        &mut self,
        script: &Script,
        files: Pair<usize>,
        kept: Pair<Segment>,
        block_id: Option<NonZeroU32>,
        is_copy: bool,
    ) {
        let (parts, bytes) = (kept.as_ref().map(|kept| kept.part as u32), kept.map(|kept| kept.bytes));
        let is_blank = || text::is_blank(&script.structures[files.new].new.text[bytes.new.clone()]);
        let (size, bytes) = (bytes.new.len() as u32, packed(bytes.clone()));
        match self.flows.last_mut() {
            Some(last) if (last.parts, last.block_id) == (parts, block_id) && last.bytes.old.end <= bytes.old.start => {
                (last.bytes.old.end, last.bytes.new.end) = (bytes.old.end, bytes.new.end);
                last.size += size;
            }
            _ if is_blank() => {}
            _ => self.flows.push(Flow { parts, bytes, size, block_id, is_copy }),
        }
    }
}
