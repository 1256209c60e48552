//! The summary's records in JSON.

use std::borrow::Cow;

use serde::Serialize;

use crate::Script;
use crate::pair::{Pair, Side};
use crate::script::Replacements;
use crate::summary::{Entry, Kind, Summary};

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
        Records { summary: Summary::of(script), replacements: Replacements::all(script) }
    }

    fn number(&self, file: usize, side: Side, line: usize) -> usize {
        self.summary.script.pairs[file].documents[side].numbering.number(line)
    }

    pub fn sections(&self, file: usize) -> impl Iterator<Item = impl Serialize> {
        let summary = &self.summary;
        let found = summary.files.binary_search_by_key(&file, |summary| summary.file);
        let entries = found.map_or(&[][..], |at| &summary.files[at].entries);
        let is_section = |entry: &&Entry| {
            let (side, part) = entry.latest();
            summary.part(side, part).kind != Kind::File || entry.changes.words.sum() > 0
        };
        entries.iter().filter(is_section).map(move |entry| {
            let parts = Pair::from_fn(|side| entry.parts[side].map(|part| summary.part(side, part)));
            let Pair { old, new } = Pair::from_fn(|side| entry.parts[side].map(|part| summary.title(side, part)));
            let lines = Pair::from_fn(|side| parts[side].map(|part| self.number(part.file, side, part.line)));
            SectionRecord {
                old,
                new,
                moved: entry.is_moved,
                inserted: entry.changes.words.new,
                deleted: entry.changes.words.old,
                old_line: lines.old,
                new_line: lines.new,
                old_file: parts.old.map(|part| part.file).filter(|&old| old != file),
            }
        })
    }

    pub fn replacements(&self) -> impl Iterator<Item = impl Serialize> {
        self.replacements.list.iter().map(|replacement| {
            let Pair { old, new } = replacement.words.as_ref().map(|words| String::from_utf8_lossy(words));
            let left_at = replacement.left.iter().map(|spot| {
                let line = spot.line(self.summary.script);
                LineRecord { file: spot.file, line: self.number(spot.file, Side::New, line) }
            });
            let (count, left) = (replacement.made.len(), replacement.left.len());
            ReplacementRecord { old, new, count, left, left_at: left_at.collect() }
        })
    }
}
