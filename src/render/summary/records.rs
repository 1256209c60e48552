//! The summary's records in JSON.

use std::borrow::Cow;

use serde::Serialize;

use crate::Script;
use crate::pair::{Pair, Side};
use crate::script::Replacements;
use crate::summary::{FileSummary, PartKind, Summary, SummaryEntry, latest_part};

pub(in crate::render) struct Records<'a> {
    summary: Summary<'a>,
    replacements: Replacements,
}

#[derive(Serialize)]
struct SectionRecord {
    old: Option<String>,
    new: Option<String>,
    moved: bool,
    inserted: usize,
    deleted: usize,
    old_line: Option<usize>,
    new_line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    old_file: Option<usize>,
}

#[derive(Serialize)]
struct ReplacementRecord<'a> {
    old: Cow<'a, str>,
    new: Cow<'a, str>,
    count: usize,
    left: usize,
    left_at: Vec<LineRecord>,
}

#[derive(Serialize)]
struct LineRecord {
    file: usize,
    line: usize,
}

impl<'a> Records<'a> {
    pub fn of(script: &'a Script<'a>) -> Self {
        Records { replacements: Replacements::all(script), summary: Summary::of(script) }
    }

    fn number(&self, file: usize, side: Side, line: usize) -> usize {
        self.summary.script.pairs[file].documents[side].numbering.number(line)
    }

    /// The text outside a file's sections has a record only if words changed there.
    pub fn sections(&self, file: usize) -> impl Iterator<Item = impl Serialize> {
        let summary = &self.summary;
        let entries = summary.file(file).into_iter().flat_map(FileSummary::sections).map(|parts| summary.entry(parts));
        let has_record = |entry: &SummaryEntry| {
            let (side, part) = latest_part(entry.parts);
            summary.part(side, part).kind != PartKind::File || entry.edits.words.sum() > 0
        };
        entries.filter(has_record).map(move |entry| self.section(file, &entry))
    }

    fn section(&self, file: usize, entry: &SummaryEntry) -> SectionRecord {
        let parts = Pair::from_fn(|side| entry.parts[side].map(|part| self.summary.part(side, part)));
        let title = |side: Side| entry.parts[side].map(|part| self.summary.title(side, part));
        let line = |side: Side| parts[side].as_ref().map(|part| self.number(part.file, side, part.line));
        SectionRecord {
            old: title(Side::Old),
            new: title(Side::New),
            moved: entry.is_moved,
            inserted: entry.edits.words.new,
            deleted: entry.edits.words.old,
            old_line: line(Side::Old),
            new_line: line(Side::New),
            old_file: parts.old.as_ref().map(|part| part.file).filter(|&old| old != file),
        }
    }

    pub fn replacements(&self) -> impl Iterator<Item = impl Serialize> {
        self.replacements.list.iter().map(|replacement| {
            let Pair { old, new } = replacement.words.as_ref().map(|words| String::from_utf8_lossy(words));
            let left_at = replacement.left.iter().map(|spot| {
                let line = spot.line(self.summary.script);
                LineRecord { file: spot.file, line: self.number(spot.file, Side::New, line) }
            });
            ReplacementRecord {
                old,
                new,
                count: replacement.made.len(),
                left: replacement.left.len(),
                left_at: left_at.collect(),
            }
        })
    }
}
