//! Chooses what to fold of unchanged prose: whole paragraphs, and never the headings above a change.

use std::ops::Range;

use super::edition::{Edition, Setting};
use crate::render::phrases::counted;
use crate::render::places;

/// A fold takes as much room as this many bytes of a paragraph, or as this many rows.
const MIN_FOLDED_BYTES: usize = 200;
const MIN_FOLDED_LINES: usize = 6;
/// A paragraph that is not wrapped counts as a line of context for each so many bytes.
const LINE_BYTES: usize = 100;
/// A fold's label names this many of its sections.
const MAX_NAMED: usize = 3;

/// The parts of some unchanged `lines` to fold, in order. `context` lines stay at the start and at the end, and with
/// them the rest of their paragraphs; `None` says that no change lies that way.
pub(super) fn of_prose(edition: Edition, lines: Range<usize>, context: [Option<usize>; 2]) -> Vec<Range<usize>> {
    let is_heading = |line| matches!(edition.setting(line), Setting::Heading(_)) && !edition.continues(line);
    let counts = |line| match edition.setting(line) {
        Setting::Blank | Setting::Rule => 0,
        Setting::Paragraph => edition.structure.line(line).len().div_ceil(LINE_BYTES),
        _ => 1,
    };
    let index = edition.structure.lines();
    // The first or last rows of a listing say nothing about a change outside it.
    let is_row = |line| (1..=index.count()).contains(&line) && edition.setting(line) == Setting::Row;
    let is_aside = |line, change| is_row(line) && !is_row(change);
    let Range { mut start, mut end } = lines;
    let [mut after, mut before] = context.map(Option::unwrap_or_default);
    while start < end
        && (edition.is_tied(start) || (after > 0 && !is_heading(start) && !is_aside(start, lines.start - 1)))
    {
        after = after.saturating_sub(counts(start));
        start += 1;
    }
    let leads_up = |end| (end == lines.end || !is_heading(end)) && !is_aside(end - 1, lines.end);
    while start < end && (edition.is_tied(end) || (before > 0 && leads_up(end))) {
        end -= 1;
        before = before.saturating_sub(counts(end));
    }
    let sections = edition.structure.outline().around(end).filter(|_| context[1].is_some());
    let mut folds = Vec::new();
    for heading in sections.map(|section| section.line).take_while(|&line| line >= start) {
        if heading < end {
            folds.push((heading + 1..end).find(|&line| !edition.continues(line)).unwrap_or(end)..end);
            end = heading;
        }
    }
    folds.push(start..end);
    folds.retain(|fold| {
        !fold.is_empty()
            && (fold.len() >= MIN_FOLDED_LINES
                || index.range(fold.end - 1).end - index.range(fold.start).start >= MIN_FOLDED_BYTES)
    });
    folds.reverse();
    folds
}

pub(super) fn label(edition: Edition, lines: &Range<usize>, is_rewrapped: bool) -> String {
    let sections = &edition.structure.outline().sections;
    let [first, end] = [lines.start, lines.end].map(|line| sections.partition_point(|section| section.line < line));
    let starts_paragraph = |&line: &usize| edition.setting(line) == Setting::Paragraph && !edition.continues(line);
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
