//! Counts the words that each part lost or gained.

use std::ops::Range;

use super::parts::Parts;
use super::segments::{PartSegment, Segments};
use crate::pair::{Pair, Side};
use crate::script::{Change, count_units};
use crate::{Edit, Script, text};

/// The edits within a section.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EditCounts {
    /// Deleted and inserted, in the comparison's unit. Signs, such as a comma, are no words.
    pub words: Pair<usize>,
    pub signs: usize,
    /// Those of the `words` that were commented out in LaTeX, and those that were a comment and are now printed.
    pub commented: Pair<usize>,
    /// Whether some edit is more than a repeated replacement.
    pub has_own_edits: bool,
    pub is_rewrapped: bool,
    pub is_respaced: bool,
    pub is_heading_edited: bool,
    /// Whether a comment of LaTeX changed. Its words are not the paper's, and are not counted.
    pub is_comment_edited: bool,
}

/// One side's share of [`EditCounts`], which is kept for each part.
#[derive(Clone, Copy, Default)]
pub(super) struct PartCounts {
    words: u32,
    signs: u32,
    commented: u32,
    has_own_edits: bool,
    is_rewrapped: bool,
    is_respaced: bool,
    is_heading_edited: bool,
    is_comment_edited: bool,
}

impl EditCounts {
    pub(super) fn of(sides: Pair<PartCounts>) -> Self {
        EditCounts {
            words: sides.map(|side| side.words as usize),
            signs: sides.map(|side| side.signs as usize).sum(),
            commented: sides.map(|side| side.commented as usize),
            has_own_edits: sides.any(|side| side.has_own_edits),
            is_rewrapped: sides.any(|side| side.is_rewrapped),
            is_respaced: sides.any(|side| side.is_respaced),
            is_heading_edited: sides.any(|side| side.is_heading_edited),
            is_comment_edited: sides.any(|side| side.is_comment_edited),
        }
    }
}

/// Why some text is on only one side of its part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    OwnEdit,
    RepeatedReplacement,
    /// The other side has it as a comment of LaTeX.
    Commented,
}

pub(super) struct EditCounter<'c> {
    script: &'c Script<'c>,
    segments: &'c Pair<Segments>,
    /// For each part.
    pub counts: Pair<Vec<PartCounts>>,
}

impl<'c> EditCounter<'c> {
    pub fn new(script: &'c Script<'c>, parts: &Pair<Parts>, segments: &'c Pair<Segments>) -> Self {
        EditCounter { script, segments, counts: parts.as_ref().map(|parts| vec![PartCounts::default(); parts.len()]) }
    }

    /// Counts some `bytes` of a file as deleted from their old parts, or as inserted into their new ones.
    pub fn count(&mut self, side: Side, file: usize, bytes: Range<usize>, cause: Cause) {
        for segment in self.segments[side].split(file, bytes) {
            self.count_segment(side, file, segment, cause);
        }
    }

    /// Notes an edit that changes only white space.
    pub fn note_form(&mut self, file: usize, edit: &Edit) {
        let counts = &mut self.counts.new[self.segments.new.part_at(file, edit.new_bytes().start)];
        counts.is_rewrapped |= edit.change == Change::Wrap;
        counts.is_respaced |= edit.is_marked();
    }

    fn count_segment(&mut self, side: Side, file: usize, segment: PartSegment, cause: Cause) {
        let structure = &self.script.structures[file][side];
        let counts = &mut self.counts[side][segment.part];
        for (bytes, is_printed) in structure.printed_runs(segment.bytes) {
            let text = &structure.text[bytes];
            if text::is_blank(text) {
                continue;
            }
            counts.has_own_edits |= cause != Cause::RepeatedReplacement;
            if !is_printed {
                counts.is_comment_edited = true;
            } else if segment.is_heading {
                counts.is_heading_edited = true;
            } else {
                let (units, signs) = count_units(text, self.script.options.unit);
                let words = (units - signs) as u32;
                counts.words += words;
                counts.signs += signs as u32;
                if cause == Cause::Commented {
                    counts.commented += words;
                }
            }
        }
    }
}
