//! What a hunk's header says beside its ranges.
//!
//! Moved lines are ordinary `-` and `+` lines. They are noted after a hunk's closing `@@`, the one
//! place where both `patch` and `git apply` ignore text.

use std::ops::Range;

use super::Patch;
use super::lines::LineSpan;
use crate::pair::{Pair, Side};
use crate::render::phrases::line_range;

/// More notes than this make a hunk's header harder to read than its lines.
const MAX_NOTES: usize = 4;
/// Where GNU diff cuts a heading.
const MAX_HEADING_BYTES: usize = 40;

impl<'a> Patch<'a> {
    /// The last heading among some old `lines`.
    pub(super) fn heading(&self, file: usize, lines: Range<usize>) -> Option<&'a [u8]> {
        let headings = self.headings.as_ref()?;
        let mut lines = lines.rev().map(|line| self.options.subject(self.lines.line(file, Side::Old, line)));
        let heading = lines.find(|line| headings.matches(line))?.trim_ascii_start();
        Some(heading[..heading.len().min(MAX_HEADING_BYTES)].trim_ascii_end())
    }

    /// The moves that start in the `changed` lines, each after a space.
    pub(super) fn notes(&self, file: usize, changed: &LineSpan) -> String {
        let place = |moved: &LineSpan, side: Side| {
            let lies_in = self.lines.file_of(side, moved[side].start);
            let first = self.lines.whole(lies_in)[side].start;
            let name = if lies_in == file {
                String::new()
            } else {
                self.pairs[lies_in].documents[side].printable_name() + " "
            };
            name + &line_range(&(moved[side].start - first + 1..=moved[side].end - first))
        };
        let notes = Side::BOTH.into_iter().flat_map(|side| {
            let moves = &self.lines.moves[side];
            let from_here = &moves[moves.partition_point(|moved| moved[side].start < changed[side].start)..];
            let verb = Pair::new("moved to", "moved from")[side];
            let within = from_here.iter().take_while(move |moved| moved[side].start < changed[side].end);
            within.map(move |moved| format!(" {} {verb} {}", place(moved, side), place(moved, side.other())))
        });
        let mut notes: Vec<String> = notes.take(MAX_NOTES + 1).collect();
        if let Some(surplus) = notes.get_mut(MAX_NOTES) {
            *surplus = " more moves".into();
        }
        notes.join(";")
    }
}
