//! All that could be said of one file.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::clauses::word_counts;
use super::names::Names;
use super::{Line, Sign, groups};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::phrases::{self, counted};
use crate::summary::{Entry, FileSummary, Kind, Summary};

pub(in crate::render) struct FileDigest {
    pub file: usize,
    pub title: String,
    /// What follows the title, such as "91% of the old text is still there".
    pub headline: String,
    pub notes: Vec<String>,
    pub lines: Vec<Line>,
    /// The sections that have no line, such as "6 sections unchanged".
    pub rest: Option<String>,
    unchanged: usize,
    noun: &'static str,
    /// All that happened to it, about in words.
    pub(super) weight: usize,
    pub(super) words: Pair<usize>,
}

pub(super) fn still_there(summary: &Summary, files: &[&FileSummary], whose: &str) -> Option<String> {
    let is_whole = |file: &&FileSummary| summary.script.pairs[file.file].documents.old.numbering.excerpts().is_empty();
    let (size, lost) =
        files.iter().fold((0, 0), |(size, lost), file| (size + file.old_size as u64, lost + file.lost as u64));
    let share = match lost {
        _ if size == 0 || !files.iter().all(is_whole) => return None,
        0 => "all".to_owned(),
        _ if lost >= size => "none".to_owned(),
        _ => format!("{}%", ((100 * (size - lost) + size / 2) / size).clamp(1, 99)),
    };
    Some(format!("{share} of {whose} old text is still there"))
}

/// What a file's sections are called.
fn noun(summary: &Summary, file: usize) -> &'static str {
    let first = Side::BOTH.into_iter().find_map(|side| Some((side, summary.parts_of(side, file).nth(1)?.1.kind)));
    match first {
        Some((_, Kind::Definition)) => "definition",
        Some((side, Kind::Paragraph)) if summary.script.structures[file][side].is_prose() => "paragraph",
        Some((_, Kind::Paragraph)) => "block",
        Some((_, Kind::Excerpt)) => "hunk",
        _ => "section",
    }
}

impl FileDigest {
    pub(super) fn of(names: &Names, file: FileScript, sections: Option<&FileSummary>) -> Self {
        /// A file that came, went or changed unseen matters as much as this many changed words.
        const FILE_WEIGHT: usize = 80;
        let mut digest = FileDigest {
            file: file.index,
            title: phrases::short_title(file),
            headline: String::new(),
            notes: phrases::notes(file),
            lines: Vec::new(),
            rest: None,
            unchanged: 0,
            noun: noun(names.summary, file.index),
            weight: FILE_WEIGHT,
            words: Pair::default(),
        };
        let Some(sections) = sections else { return FileDigest { headline: phrases::summary(file), ..digest } };
        let (summary, root) = (names.summary, &sections.entries[0]);
        digest.words = Pair::from_fn(|side| sections.entries.iter().map(|entry| entry.changes.words[side]).sum());
        digest.list(names, sections);
        if !names.tells_all {
            digest.lines = groups::gather(std::mem::take(&mut digest.lines), digest.noun, file.script.options.unit);
        }
        let mut facts = phrases::status(file);
        let is_lone = file.pair().documents.any(|document| !document.is_present());
        let old_root = summary.parts_of(Side::Old, file.index).next().map(|(root, _)| root);
        let heir = old_root.and_then(|root| summary.partner(Side::Old, root)).filter(|_| is_lone);
        facts
            .extend(heir.map(|heir| format!("moved to {}", names.file(Side::New, summary.part(Side::New, heir).file))));
        if let Some(source) =
            root.parts.old.map(|old| summary.part(Side::Old, old).file).filter(|&old| old != file.index)
        {
            facts.push(format!("moved here from {}", names.file(Side::Old, source)));
        }
        if is_lone && !file.has_blocks() {
            // All its sections share its fate.
            digest.lines.clear();
            facts.push(word_counts(digest.words, file.script.options.unit));
            digest.weight += digest.words.sum();
        } else {
            let kept = still_there(summary, &[sections], "the");
            let base = if facts.is_empty() && digest.notes.is_empty() { 0 } else { FILE_WEIGHT };
            digest.weight = base + digest.lines.iter().map(|line| line.weight).sum::<usize>();
            facts.extend(kept.map(|kept| if is_lone { kept.replace("still there", "in other files") } else { kept }));
        }
        digest.headline = if facts.is_empty() { phrases::summary(file) } else { facts.join(", ") };
        digest
    }

    fn list(&mut self, names: &Names, file: &FileSummary) {
        let summary = names.summary;
        // For each new or deleted section, the line that speaks for it.
        let mut heads: Pair<HashMap<usize, usize>> = Pair::default();
        let mut families: Vec<Vec<&Entry>> = Vec::new();
        for entry in &file.entries {
            let (side, part) = entry.latest();
            if entry.parts.any(Option::is_none) && summary.part(side, part).kind != Kind::File {
                let head = summary.part(side, part).parent.and_then(|parent| heads[side].get(&parent).copied());
                heads[side].insert(part, head.unwrap_or(families.len()));
                if let Some(head) = head {
                    families[head].push(entry);
                    continue;
                }
            }
            families.push(vec![entry]);
        }
        for family in families {
            let (side, part) = family[0].latest();
            let kind = summary.part(side, part).kind;
            let line = match family[0].parts {
                Pair { old: Some(old), new: Some(new) } => names.paired_line(family[0], Pair::new(old, new)),
                _ if kind == Kind::File => continue,
                _ => Some(names.lone_line(&family)),
            };
            self.unchanged += usize::from(line.is_none() && kind != Kind::File);
            self.lines.extend(line);
        }
        let abroad =
            |old: usize| summary.partner(Side::Old, old).filter(|&new| summary.part(Side::New, new).file != file.file);
        for (old, part) in summary.parts_of(Side::Old, file.file).skip(1) {
            if let Some(new) =
                abroad(old).filter(|&new| part.parent.and_then(abroad) != summary.part(Side::New, new).parent)
            {
                self.lines.push(names.departure_line(Pair::new(old, new)));
            }
        }
    }

    pub(super) fn account_for(&self, summary: &Summary, left_out: &[Line]) -> Option<String> {
        let fate = |line: &Line| match line.sign {
            Sign::Moved => (0, "moved"),
            Sign::Left => (1, "moved away"),
            Sign::New => (2, "new"),
            Sign::Deleted => (3, "deleted"),
            Sign::Edited => (4, "edited"),
            Sign::Reformatted if line.words.sum() > 0 => (5, "with only replacements"),
            Sign::Reformatted => (6, "changed only in form"),
        };
        let mut fates: BTreeMap<_, (usize, Pair<usize>)> = BTreeMap::new();
        for line in left_out {
            let (sections, words) = fates.entry(fate(line)).or_default();
            *sections += line.sections;
            *words = Pair::from_fn(|side| words[side] + line.words[side]);
        }
        let unit = summary.script.options.unit;
        let count = |((_, how), (sections, words)): ((u8, &str), (usize, Pair<usize>))| match words.sum() {
            0 => (sections, how.to_owned()),
            _ => (sections, format!("{how} ({})", word_counts(words, unit))),
        };
        let mut counts: Vec<(usize, String)> = fates.into_iter().map(count).collect();
        counts.extend((self.unchanged > 0).then(|| (self.unchanged, "unchanged".to_owned())));
        let ((first, how), others) = counts.split_first()?;
        let is_listed = |sign: Sign| self.lines.iter().any(|line| line.sign == sign);
        let more = if left_out.iter().min_by_key(|line| fate(line)).is_some_and(|line| is_listed(line.sign)) {
            "more "
        } else {
            ""
        };
        let first = format!("{} {how}", counted(*first, &format!("{more}{}", self.noun)));
        Some(others.iter().fold(first, |all, (count, how)| format!("{all}, {count} {how}")))
    }
}
