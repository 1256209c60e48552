//! Chooses what to fold of unchanged prose: whole paragraphs, and never the headings above a change.

use std::ops::Range;

use super::file_side::{FileSide, LineKind};
use crate::render::phrases::counted;
use crate::render::places;

/// A fold takes as much room as this many bytes of a paragraph, or as this many rows.
const MIN_FOLDED_BYTES: usize = 200;
const MIN_FOLDED_LINES: usize = 6;
/// A paragraph that is not wrapped counts as a line of context for each so many bytes.
const LINE_BYTES: usize = 100;
/// A fold's label names this many of its sections.
const MAX_NAMED: usize = 3;

/// How many lines stay in sight at each end of some unchanged ones. `None` says that no change lies that way.
#[derive(Clone, Copy)]
pub(super) struct ContextLines {
    pub after_change: Option<usize>,
    pub before_change: Option<usize>,
}

/// The parts of some unchanged `lines` to fold, in order. The `context` stays, and with it the rest of its paragraphs.
pub(super) fn of_prose(file_side: FileSide, lines: Range<usize>, context: ContextLines) -> Vec<Range<usize>> {
    let start = end_of_context(file_side, lines.clone(), context.after_change.unwrap_or(0));
    let mut end = start_of_context(file_side, start..lines.end, context.before_change.unwrap_or(0));
    // The folds are found from the last to the first, as the headings above the next change cut them.
    let mut folds = Vec::new();
    if context.before_change.is_some() {
        let headings = file_side.structure.outline().around(end).map(|section| section.line);
        for heading in headings.take_while(|&heading| heading >= start) {
            if heading < end {
                let body = (heading + 1..end).find(|&line| !file_side.continues(line)).unwrap_or(end);
                folds.push(body..end);
                end = heading;
            }
        }
    }
    folds.push(start..end);
    folds.retain(|fold| saves_room(file_side, fold));
    folds.reverse();
    folds
}

/// The first of some `lines` that may be folded, after the `wanted` ones below a change. A heading ends those early.
fn end_of_context(file_side: FileSide, lines: Range<usize>, mut wanted: usize) -> usize {
    for line in lines.clone() {
        let is_context = wanted > 0 && !starts_heading(file_side, line) && bears_on(file_side, line, lines.start - 1);
        if !is_context && !file_side.is_tied(line) {
            return line;
        }
        wanted = wanted.saturating_sub(height(file_side, line));
    }
    lines.end
}

/// The first of the `wanted` last `lines`, above a change. They reach no further up than a heading.
fn start_of_context(file_side: FileSide, lines: Range<usize>, mut wanted: usize) -> usize {
    for line in lines.clone().rev() {
        let below = line + 1;
        let is_above_heading = below < lines.end && starts_heading(file_side, below);
        let is_context = wanted > 0 && !is_above_heading && bears_on(file_side, line, lines.end);
        if !is_context && !file_side.is_tied(below) {
            return below;
        }
        wanted = wanted.saturating_sub(height(file_side, line));
    }
    lines.start
}

fn starts_heading(file_side: FileSide, line: usize) -> bool {
    matches!(file_side.kind(line), LineKind::Heading(_)) && !file_side.continues(line)
}

/// Whether a `line` helps to read a `changed` one. The first or last rows of a listing do not, for a change outside it.
fn bears_on(file_side: FileSide, line: usize, changed: usize) -> bool {
    let is_row =
        |line| (1..=file_side.structure.lines().count()).contains(&line) && file_side.kind(line) == LineKind::Row;
    !is_row(line) || is_row(changed)
}

/// How many lines of context a line counts as.
fn height(file_side: FileSide, line: usize) -> usize {
    match file_side.kind(line) {
        LineKind::Blank | LineKind::Rule => 0,
        LineKind::Paragraph => file_side.structure.line(line).len().div_ceil(LINE_BYTES),
        _ => 1,
    }
}

fn saves_room(file_side: FileSide, fold: &Range<usize>) -> bool {
    let lines = file_side.structure.lines();
    let bytes = || lines.range(fold.end - 1).end - lines.range(fold.start).start;
    !fold.is_empty() && (fold.len() >= MIN_FOLDED_LINES || bytes() >= MIN_FOLDED_BYTES)
}

/// Such as "4 paragraphs unchanged: Methods · Results".
pub(super) fn label(file_side: FileSide, lines: &Range<usize>, is_rewrapped: bool) -> String {
    let sections = &file_side.structure.outline().sections;
    let [first, end] = [lines.start, lines.end].map(|line| sections.partition_point(|section| section.line < line));
    let starts_paragraph = |&line: &usize| file_side.kind(line) == LineKind::Paragraph && !file_side.continues(line);
    let amount = match lines.clone().filter(starts_paragraph).count() {
        0 => counted(lines.len(), "line"),
        paragraphs => counted(paragraphs, "paragraph"),
    };
    let mut label = format!("{amount} {}", if is_rewrapped { "unchanged but for line breaks" } else { "unchanged" });
    for (index, section) in (first..end).filter_map(|index| sections.get(index)).take(MAX_NAMED).enumerate() {
        label += &format!("{} {}", if index == 0 { ":" } else { " ·" }, places::section_name(&section));
    }
    if end - first > MAX_NAMED {
        label += &format!(" and {}", counted(end - first - MAX_NAMED, "more section"));
    }
    label
}
