//! All that could be said of one file: its headline, its lines, and a count of the sections that get none.

use std::collections::BTreeMap;

use super::clauses::word_counts;
use super::plan::FilePlan;
use super::story::Narrator;
use super::{PlannedLine, SectionSign};
use crate::pair::{Pair, Side};
use crate::render::phrases::{self, counted};
use crate::summary::{FileSummary, Summary};
use crate::{FileScript, Unit};

/// A file that came, went or changed outside its text matters as much as this many changed words.
const FILE_WEIGHT: usize = 80;

pub(in crate::render) struct FileDigest {
    pub file: usize,
    pub title: String,
    /// What follows the title, such as "91% of the old text is still there".
    pub headline: String,
    pub notes: Vec<String>,
    /// `Digest::line` puts one into words.
    pub lines: Vec<PlannedLine>,
    /// The sections that have no line, such as "6 sections unchanged".
    pub rest: Option<String>,
    pub(super) plan: FilePlan,
    /// All that happened to it, about in words.
    pub(super) weight: usize,
    pub(super) words: Pair<usize>,
}

/// How much of the old text of some `files` was not deleted: "all", "none" or such as "91%".
/// It is unknown if they are empty, or only the hunks of a patch.
pub(super) fn kept_share(summary: &Summary, files: &[FileSummary]) -> Option<String> {
    let is_whole = |file: &FileSummary| summary.script.pairs[file.file].documents.old.numbering.excerpts().is_empty();
    let size: u64 = files.iter().map(|file| file.old_size as u64).sum();
    let lost: u64 = files.iter().map(|file| file.lost as u64).sum();
    if size == 0 || !files.iter().all(is_whole) {
        return None;
    }
    Some(match lost {
        0 => "all".to_owned(),
        _ if lost >= size => "none".to_owned(),
        _ => format!("{}%", ((100 * (size - lost) + size / 2) / size).clamp(1, 99)),
    })
}

impl FileDigest {
    pub(super) fn of(narrator: &Narrator, file: FileScript) -> Self {
        let mut digest = FileDigest {
            file: file.index,
            title: phrases::short_title(file),
            headline: String::new(),
            notes: phrases::notes(file),
            lines: Vec::new(),
            rest: None,
            plan: FilePlan::default(),
            weight: FILE_WEIGHT,
            words: Pair::default(),
        };
        let facts = match narrator.summary.file(file.index) {
            Some(sections) => digest.add_sections(narrator, file, sections),
            None => Vec::new(),
        };
        digest.headline = if facts.is_empty() { phrases::summary(file) } else { facts.join(", ") };
        digest
    }

    /// Plans and weighs the lines of a file whose text differs. Returns the facts for its headline.
    fn add_sections(&mut self, narrator: &Narrator, file: FileScript, sections: &FileSummary) -> Vec<String> {
        let summary = narrator.summary;
        (self.plan, self.lines) = FilePlan::of(narrator, sections);
        for parts in sections.sections() {
            let words = summary.entry(parts).edits.words;
            self.words = Pair::from_fn(|side| self.words[side] + words[side]);
        }
        let mut facts = phrases::status(file);
        for (side, verb) in [(Side::Old, "moved to"), (Side::New, "moved here from")] {
            let partner = summary.partner(side, summary.parts_of(side, file.index).start);
            if let Some(other) = partner.map(|partner| summary.part(side.other(), partner).file)
                && other != file.index
            {
                facts.push(format!("{verb} {}", narrator.names.file(side.other(), other)));
            }
        }

        let came_or_went = file.pair().documents.any(|document| !document.is_present());
        if came_or_went && !file.has_blocks() {
            // All its sections did the same.
            self.lines.clear();
            self.weight += self.words.sum();
            facts.push(word_counts(self.words, narrator.unit()));
            return facts;
        }
        if facts.is_empty() && self.notes.is_empty() {
            self.weight = 0;
        }
        self.weight += self.lines.iter().map(|line| line.weight as usize).sum::<usize>();
        if let Some(share) = kept_share(summary, std::slice::from_ref(sections)) {
            let place = if came_or_went { "in other files" } else { "still there" };
            facts.push(format!("{share} of the old text is {place}"));
        }
        facts
    }

    /// Keeps the lines with these indices, which are in order, and counts the others in `rest`.
    pub(super) fn keep_only(&mut self, kept: &[usize], unit: Unit) {
        let mut left_out: BTreeMap<Fate, FateCount> = BTreeMap::new();
        for (index, line) in self.lines.iter().enumerate() {
            if kept.binary_search(&index).is_err() {
                let count = left_out.entry(Fate::of(line)).or_insert(FateCount::none(line.sign));
                count.sections += line.sections as usize;
                count.words = Pair::from_fn(|side| count.words[side] + line.words[side] as usize);
            }
        }
        self.lines = kept.iter().map(|&index| self.lines[index]).collect();
        self.rest = self.describe_rest(&left_out, unit);
    }

    /// Such as "6 more sections edited (+14 -18 words), 2 unchanged". Only the first count has a noun.
    fn describe_rest(&self, left_out: &BTreeMap<Fate, FateCount>, unit: Unit) -> Option<String> {
        let follows_its_like =
            left_out.values().next().is_some_and(|first| self.lines.iter().any(|line| line.sign == first.sign));
        let noun = format!("{}{}", if follows_its_like { "more " } else { "" }, self.plan.noun);
        let mut counts: Vec<String> = Vec::new();
        let mut add = |sections: usize, how: &str| {
            let number = if counts.is_empty() { counted(sections, &noun) } else { sections.to_string() };
            counts.push(format!("{number} {how}"));
        };
        for (fate, count) in left_out {
            match count.words.sum() {
                0 => add(count.sections, fate.words()),
                _ => add(count.sections, &format!("{} ({})", fate.words(), word_counts(count.words, unit))),
            }
        }
        if self.plan.unchanged > 0 {
            add(self.plan.unchanged, "unchanged");
        }
        (!counts.is_empty()).then(|| counts.join(", "))
    }
}

/// What the sections without a line are counted as, in the order of the counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    Moved,
    MovedAway,
    New,
    Deleted,
    Edited,
    OnlyReplacements,
    OnlyForm,
}

struct FateCount {
    sign: SectionSign,
    sections: usize,
    words: Pair<usize>,
}

impl FateCount {
    fn none(sign: SectionSign) -> Self {
        FateCount { sign, sections: 0, words: Pair::default() }
    }
}

impl Fate {
    fn of(line: &PlannedLine) -> Self {
        match line.sign {
            SectionSign::Moved => Fate::Moved,
            SectionSign::Left => Fate::MovedAway,
            SectionSign::New => Fate::New,
            SectionSign::Deleted => Fate::Deleted,
            SectionSign::Edited => Fate::Edited,
            SectionSign::Reformatted if line.words.any(|&words| words > 0) => Fate::OnlyReplacements,
            SectionSign::Reformatted => Fate::OnlyForm,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Fate::Moved => "moved",
            Fate::MovedAway => "moved away",
            Fate::New => "new",
            Fate::Deleted => "deleted",
            Fate::Edited => "edited",
            Fate::OnlyReplacements => "with only replacements",
            Fate::OnlyForm => "changed only in form",
        }
    }
}
