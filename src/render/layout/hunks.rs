//! Keeps some unchanged lines around each change, folds the rest, and starts the hunks.
//!
//! A hunk starts after a fold, behind a wall, and where the last heading is not true of the next change.

use std::ops::{Range, RangeInclusive};

use super::row::{Content, Row};
use super::source::Source;
use super::walls::{self, Part};
use crate::pair::{Pair, Side};
use crate::render::places;

/// A fold takes a row itself, and a new hunk two, so hiding fewer lines than this gains nothing.
const MIN_FOLDED: usize = 3;
/// Moved code is known by its middle as much as by its ends, so a short piece is shown whole.
const MIN_FOLDED_MOVED_CODE: usize = 8;

/// Unchanged lines between two changes.
#[derive(Clone, Default)]
struct Gap {
    lines: Range<usize>,
    block: Option<usize>,
}

pub(super) struct Hunks<'a, 'e> {
    source: Source<'a>,
    emit: &'e mut dyn FnMut(Row<'a>),
    /// The lines since the last change.
    gap: Gap,
    /// Where the last change lies. `None` before the first.
    part: Option<Part<'a>>,
    /// Empty if there is none.
    heading: String,
    /// Whether lines were left out since the heading was chosen. They may hold the start of another section.
    has_skipped: bool,
}

impl<'a, 'e> Hunks<'a, 'e> {
    pub fn new(source: Source<'a>, emit: &'e mut dyn FnMut(Row<'a>)) -> Self {
        Hunks { source, emit, gap: Gap::default(), part: None, heading: String::new(), has_skipped: false }
    }

    pub fn unchanged(&mut self, lines: Range<usize>, block: Option<usize>) {
        if self.gap.lines.is_empty() {
            self.gap = Gap { lines, block };
        } else {
            self.gap.lines.end = lines.end;
        }
    }

    /// Takes a row that shows a change, at this `offset` of the new text.
    pub fn change(&mut self, row: Row<'a>, offset: usize) {
        self.lead_up_to(&row, offset, None);
        (self.emit)(row);
    }

    /// Takes a note that speaks for the new lines from `offset` up to `last_line`.
    pub fn note(&mut self, row: Row<'a>, offset: usize, last_line: usize) {
        self.has_skipped = true;
        self.lead_up_to(&row, offset, Some(last_line));
        (self.emit)(row);
        self.has_skipped = true;
    }

    pub fn finish(mut self) {
        self.fold_gap(None);
    }

    /// Writes what is shown of the gap before a `row`, and the start of its hunk.
    fn lead_up_to(&mut self, row: &Row, offset: usize, last_line: Option<usize>) {
        let part = self.part_of(row, offset);
        let (mut context, is_folded) = self.fold_gap(Some(part));
        let is_behind_wall = self.part.replace(part) != Some(part);
        let starts_hunk = is_behind_wall || (is_folded && context.block.is_none());
        self.has_skipped |= is_folded;
        let may_have_left_section = !context.lines.is_empty() && !self.heading.is_empty();
        let is_change = !matches!(row.content, Content::End);
        if starts_hunk || (is_change && (self.has_skipped || may_have_left_section)) {
            let line = self.source.lines.line_of(offset);
            let heading = self.heading_of(row, line..=last_line.unwrap_or(line));
            if starts_hunk {
                self.start_hunk(heading, line, None);
            } else if self.has_skipped && heading != self.heading {
                self.start_hunk(heading, line, row.block);
            } else if !places::lies_within(&heading, &self.heading) {
                let boundary = self.end_of_section(&context.lines);
                self.show(context.lines.start..boundary, context.block);
                context.lines.start = boundary;
                self.start_hunk(heading, line, row.block);
            }
            self.has_skipped = false;
        }
        self.show(context.lines, context.block);
    }

    fn start_hunk(&mut self, heading: String, line: usize, block: Option<usize>) {
        let new_heading = (heading != self.heading).then(|| heading.clone());
        self.heading = heading;
        (self.emit)(Row::new(None, Some(line), block, Content::Hunk(new_heading)));
    }

    /// The first of some unchanged `lines` that is past the sections which end among them.
    fn end_of_section(&self, lines: &Range<usize>) -> usize {
        let ends = self.source.structure().outline().around(lines.start).map(|section| section.lines.end);
        ends.filter(|&end| end <= lines.end).max().unwrap_or(lines.start)
    }

    fn part_of(&self, row: &Row, offset: usize) -> Part<'a> {
        let documents = &self.source.file.pair().documents;
        let in_new = |line: usize| walls::part(&documents.new, line);
        match (row.lines, self.part) {
            (Pair { new: Some(new), .. }, _) => in_new(new),
            (Pair { old: Some(old), .. }, _) if keeps_old_order(row) => walls::part(&documents.old, old),
            // What ends a block may stand at the very end of a part.
            _ if row.block.is_some() && !self.gap.lines.is_empty() => in_new(self.gap.lines.end - 1),
            (_, Some(last)) if row.block.is_some() => last,
            _ => in_new(self.source.lines.line_of(offset)),
        }
    }

    /// The heading for a row that stands for these `new_lines`.
    fn heading_of(&self, row: &Row, new_lines: RangeInclusive<usize>) -> String {
        match row.lines {
            Pair { old: Some(old), new: None } if keeps_old_order(row) => {
                places::heading(self.source.file, Side::Old, old..=old)
            }
            _ => places::heading(self.source.file, Side::New, new_lines),
        }
    }

    fn show(&mut self, lines: Range<usize>, block: Option<usize>) {
        for line in lines {
            (self.emit)(self.source.unchanged_row(line, block));
        }
    }

    /// Writes the gap up to the context of the next change, which lies in the `next` part if there is one.
    /// Returns that context, and whether lines were left out.
    fn fold_gap(&mut self, next: Option<Part>) -> (Gap, bool) {
        let gap = std::mem::take(&mut self.gap);
        if gap.lines.is_empty() {
            return (gap, false);
        }
        let hidden = self.hidden(&gap, next);
        self.show(gap.lines.start..hidden.start, gap.block);
        let mut start = hidden.start;
        while start < hidden.end {
            let end = hidden.end.min(walls::room(self.source.numbering(), start).end);
            (self.emit)(self.source.row_at(start, gap.block, Content::Unchanged(start..end)));
            start = end;
        }
        (Gap { lines: hidden.end..gap.lines.end, ..gap }, !hidden.is_empty())
    }

    /// The lines of a gap that are context neither of the last change nor of the next. If there are none, the empty
    /// range parts the one's context from the other's.
    fn hidden(&self, gap: &Gap, next: Option<Part>) -> Range<usize> {
        let numbering = self.source.numbering();
        let Range { start, end } = gap.lines;
        let last = end - 1;
        // Moved text always shows how it starts and ends.
        let context = self.source.context.lines.max(gap.block.is_some().into()).min(gap.lines.len());

        let follows_change = self.part == Some(walls::part(self.source.document(), start));
        let after = context
            .max(self.asked_for(start).map_or(0, |asked| (asked.end() - numbering.number(start)).saturating_add(1)));
        let room_end = walls::room(numbering, start).end;
        let hidden_start = if follows_change { start.saturating_add(after).min(room_end).min(end) } else { start };

        let leads_to_change = next == Some(walls::part(self.source.document(), last));
        let before = context.max(self.asked_for(last).map_or(0, |asked| numbering.number(last) - asked.start() + 1));
        let room_start = walls::room(numbering, last).start;
        let hidden_end = if leads_to_change { end.saturating_sub(before).max(room_start) } else { end };

        let hidden = hidden_start..hidden_end.max(hidden_start);
        let joins_changes = follows_change && leads_to_change && end <= room_end;
        if joins_changes && hidden.len() < self.min_folded(gap) { start..start } else { hidden }
    }

    /// The run of lines around `line` that the caller wants to see, if there is one.
    fn asked_for(&self, line: usize) -> Option<&'a RangeInclusive<usize>> {
        let runs = self.source.context.shown_lines;
        let number = runs.first().map(|_| self.source.numbering().number(line))?;
        runs.get(runs.partition_point(|run| *run.end() < number)).filter(|run| run.contains(&number))
    }

    fn min_folded(&self, gap: &Gap) -> usize {
        if self.source.context.lines == 0 {
            1
        } else if gap.block.is_some() && !self.source.structure().is_prose() {
            MIN_FOLDED_MOVED_CODE
        } else {
            MIN_FOLDED
        }
    }
}

/// Whether a row's old line is of this file and stands in its old place, as a line that moved here does not.
fn keeps_old_order(row: &Row) -> bool {
    row.block.is_none() && (row.source.is_none() || matches!(row.content, Content::Departure(_)))
}
