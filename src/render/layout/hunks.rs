//! Keeps some unchanged lines around each change, folds the rest, and starts the hunks.
//!
//! A hunk starts after a fold, behind a wall, and where the last heading is not true of the next change.

use std::ops::{Range, RangeInclusive};

use super::file_view::FileView;
use super::row::{Content, Row};
use super::walls::{self, SegmentId};
use crate::pair::Pair;
use crate::render::places;

/// A fold takes a row itself, and a new hunk two, so hiding fewer lines than this gains nothing.
const MIN_FOLDED: usize = 3;
/// Moved code is known by its middle as much as by its ends, so a short piece is shown whole.
const MIN_FOLDED_MOVED_CODE: usize = 8;

/// Unchanged lines between two changes.
#[derive(Clone, Default)]
struct UnchangedRun {
    lines: Range<usize>,
    block: Option<usize>,
}

/// Why a hunk or a heading starts before a row.
enum HunkStart {
    /// The row is the first, or the first behind a wall or a fold.
    AfterBreak,
    /// Another section began in the lines that a note or a block's fold hides.
    AfterHiddenLines,
    /// The section ended in the context above the row.
    AtSectionEnd,
}

pub(super) struct Hunks<'a, 'e> {
    view: FileView<'a>,
    emit: &'e mut dyn FnMut(Row<'a>),
    /// The lines since the last change.
    gap: UnchangedRun,
    /// Where the last change lies. `None` before the first.
    segment: Option<SegmentId<'a>>,
    /// The heading that holds now. It is empty if none does.
    heading: String,
    /// Whether a fold or a note has hidden lines since the heading was chosen. Another section may start in them.
    is_heading_in_doubt: bool,
}

impl<'a, 'e> Hunks<'a, 'e> {
    pub fn new(view: FileView<'a>, emit: &'e mut dyn FnMut(Row<'a>)) -> Self {
        Hunks {
            view,
            emit,
            gap: UnchangedRun::default(),
            segment: None,
            heading: String::new(),
            is_heading_in_doubt: false,
        }
    }

    pub fn unchanged(&mut self, lines: Range<usize>, block: Option<usize>) {
        if self.gap.lines.is_empty() {
            self.gap = UnchangedRun { lines, block };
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
        // The note needs a heading that holds for all its lines.
        self.is_heading_in_doubt = true;
        self.lead_up_to(&row, offset, Some(last_line));
        (self.emit)(row);
        // The change after it may have a narrower one.
        self.is_heading_in_doubt = true;
    }

    pub fn finish(mut self) {
        self.fold_gap(None);
    }

    /// Writes what is shown of the gap before a `row`, and the start of its hunk.
    fn lead_up_to(&mut self, row: &Row, offset: usize, last_line: Option<usize>) {
        let segment = self.segment_of(row, offset);
        let (mut context, is_folded) = self.fold_gap(Some(segment));
        let follows_break = self.segment != Some(segment) || (is_folded && context.block.is_none());
        self.segment = Some(segment);
        self.is_heading_in_doubt |= is_folded;
        if follows_break || self.may_need_heading(row, &context) {
            let line = self.view.lines.line_of(offset);
            let heading = self.heading_of(row, line..=last_line.unwrap_or(line));
            match self.hunk_start(&heading, follows_break) {
                Some(HunkStart::AfterBreak) => self.start_hunk(heading, line, None),
                Some(HunkStart::AfterHiddenLines) => self.start_hunk(heading, line, row.block),
                Some(HunkStart::AtSectionEnd) => {
                    let boundary = self.end_of_section(&context.lines);
                    self.show(context.lines.start..boundary, context.block);
                    context.lines.start = boundary;
                    self.start_hunk(heading, line, row.block);
                }
                None => {}
            }
            self.is_heading_in_doubt = false;
        }
        self.show(context.lines, context.block);
    }

    /// Whether a `row` after these lines of `context` may lie outside the section of the current heading.
    fn may_need_heading(&self, row: &Row, context: &UnchangedRun) -> bool {
        let may_have_left_section = !context.lines.is_empty() && !self.heading.is_empty();
        let is_change = !matches!(row.content, Content::BlockEnd);
        is_change && (self.is_heading_in_doubt || may_have_left_section)
    }

    /// What starts before a row with this `heading`, if anything does.
    fn hunk_start(&self, heading: &str, follows_break: bool) -> Option<HunkStart> {
        if follows_break {
            Some(HunkStart::AfterBreak)
        } else if self.is_heading_in_doubt && heading != self.heading {
            Some(HunkStart::AfterHiddenLines)
        } else if !places::lies_within(heading, &self.heading) {
            Some(HunkStart::AtSectionEnd)
        } else {
            None
        }
    }

    fn start_hunk(&mut self, heading: String, line: usize, block: Option<usize>) {
        let new_heading = (heading != self.heading).then(|| heading.clone());
        self.heading = heading;
        (self.emit)(Row::new(None, Some(line), block, Content::Hunk(new_heading)));
    }

    /// Where the outermost section ends that is open at the first of some unchanged `lines` and ends among them.
    /// If none does, their start.
    fn end_of_section(&self, lines: &Range<usize>) -> usize {
        let ends = self.view.structure().outline().around(lines.start).map(|section| section.lines.end);
        ends.filter(|&end| end <= lines.end).max().unwrap_or(lines.start)
    }

    fn segment_of(&self, row: &Row, offset: usize) -> SegmentId<'a> {
        let documents = &self.view.file.pair().documents;
        let in_new = |line: usize| walls::segment_of(&documents.new, line);
        match (row.lines, self.segment) {
            (Pair { new: Some(new), .. }, _) => in_new(new),
            (Pair { old: Some(old), .. }, _) if keeps_old_order(row) => walls::segment_of(&documents.old, old),
            // What ends a block may stand at the very end of a segment.
            _ if row.block.is_some() && !self.gap.lines.is_empty() => in_new(self.gap.lines.end - 1),
            (_, Some(last)) if row.block.is_some() => last,
            _ => in_new(self.view.lines.line_of(offset)),
        }
    }

    /// The heading for a row that stands for these `new_lines`.
    fn heading_of(&self, row: &Row, new_lines: RangeInclusive<usize>) -> String {
        match row.lines {
            Pair { old: Some(old), new: None } if keeps_old_order(row) => {
                places::heading_of_deletion(self.view.file, Pair::new(old, *new_lines.start()))
            }
            _ => places::heading(self.view.file, new_lines),
        }
    }

    fn show(&mut self, lines: Range<usize>, block: Option<usize>) {
        for line in lines {
            (self.emit)(self.view.unchanged_row(line, block));
        }
    }

    /// Writes the gap up to the context of the next change, which lies in the `next` segment if there is one.
    /// Returns that context, and whether lines were left out.
    fn fold_gap(&mut self, next: Option<SegmentId>) -> (UnchangedRun, bool) {
        let gap = std::mem::take(&mut self.gap);
        if gap.lines.is_empty() {
            return (gap, false);
        }
        let hidden = self.hidden(&gap, next);
        self.show(gap.lines.start..hidden.start, gap.block);
        let mut start = hidden.start;
        while start < hidden.end {
            let end = hidden.end.min(walls::segment_lines(self.view.numbering(), start).end);
            (self.emit)(self.view.row_at(start, gap.block, Content::Unchanged(start..end)));
            start = end;
        }
        (UnchangedRun { lines: hidden.end..gap.lines.end, ..gap }, !hidden.is_empty())
    }

    /// The lines of a gap that are context neither of the last change nor of the next. If there are none, the empty
    /// range lies between the two contexts.
    fn hidden(&self, gap: &UnchangedRun, next: Option<SegmentId>) -> Range<usize> {
        let document = self.view.document();
        let Range { start, end } = gap.lines;
        let wall_below_start = walls::segment_lines(&document.numbering, start).end;
        let wall_above_end = walls::segment_lines(&document.numbering, end - 1).start;
        let follows_change = self.segment == Some(walls::segment_of(document, start));
        let leads_to_change = next == Some(walls::segment_of(document, end - 1));

        let mut hidden = start..end;
        if follows_change {
            hidden.start = start.saturating_add(self.context_after_change(gap)).min(wall_below_start).min(end);
        }
        if leads_to_change {
            hidden.end = end.saturating_sub(self.context_before_change(gap)).max(wall_above_end).max(hidden.start);
        }
        let joins_changes = follows_change && leads_to_change && end <= wall_below_start;
        if joins_changes && hidden.len() < self.min_folded(gap) { start..start } else { hidden }
    }

    /// How many lines to show at the start of a gap.
    fn context_after_change(&self, gap: &UnchangedRun) -> usize {
        let Some(asked) = self.asked_for(gap.lines.start) else { return self.usual_context(gap) };
        let first = self.view.numbering().number(gap.lines.start);
        self.usual_context(gap).max((asked.end() - first).saturating_add(1))
    }

    /// How many lines to show at the end of a gap.
    fn context_before_change(&self, gap: &UnchangedRun) -> usize {
        let Some(asked) = self.asked_for(gap.lines.end - 1) else { return self.usual_context(gap) };
        let last = self.view.numbering().number(gap.lines.end - 1);
        self.usual_context(gap).max(last - asked.start() + 1)
    }

    fn usual_context(&self, gap: &UnchangedRun) -> usize {
        // Moved text always shows how it starts and ends.
        let least = if gap.block.is_some() { 1 } else { 0 };
        self.view.options.context_lines.max(least).min(gap.lines.len())
    }

    /// The run of lines around `line` that the caller wants to see, if there is one.
    fn asked_for(&self, line: usize) -> Option<&'a RangeInclusive<usize>> {
        let runs = self.view.options.shown_lines;
        if runs.is_empty() {
            return None;
        }
        let number = self.view.numbering().number(line);
        runs.get(runs.partition_point(|run| *run.end() < number)).filter(|run| run.contains(&number))
    }

    fn min_folded(&self, gap: &UnchangedRun) -> usize {
        if self.view.options.context_lines == 0 {
            1
        } else if gap.block.is_some() && !self.view.structure().is_prose() {
            MIN_FOLDED_MOVED_CODE
        } else {
            MIN_FOLDED
        }
    }
}

/// Whether a row's old line is of this file and stands in its old place, as a line that moved here does not.
fn keeps_old_order(row: &Row) -> bool {
    row.block.is_none() && (row.old_block.is_none() || matches!(row.content, Content::Departure(_)))
}
