//! Chooses the lines that fit on a screen, and accounts for the rest.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::clauses::word_counts;
use super::names::Names;
use super::{Line, Sign};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::phrases::{self, counted};
use crate::summary::{Entry, FileSummary, Kind, Summary};

/// With the replacements and the lines that count the rest, these fill a tall terminal.
const MAX_LINES: usize = 30;
/// A file takes a blank line, its headline and a count of what is not listed.
const LINES_PER_FILE: usize = 2;

pub(in crate::render) struct Digest {
    /// Only if more than one file differs.
    pub headline: Option<String>,
    pub files: Vec<FileDigest>,
    /// The files that found no room, in one line.
    pub rest: Option<String>,
}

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
    weight: usize,
    words: Pair<usize>,
}

impl Digest {
    /// With `expand`, every section that changed has a line.
    pub fn of(summary: &Summary, expand: bool) -> Self {
        let (script, names) = (summary.script, Names::new(summary));
        let mut summaries = summary.files.iter().peekable();
        let digest = |file: FileScript| FileDigest::of(&names, file, summaries.next_if(|next| next.file == file.index));
        let mut files: Vec<FileDigest> = script.files().filter(FileScript::differs).map(digest).collect();
        let headline = (files.len() > 1).then(|| {
            let kept = still_there(summary, &summary.files.iter().collect::<Vec<_>>(), "their");
            format!("{} differ{}", counted(files.len(), "file"), kept.map_or(String::new(), |kept| format!(": {kept}")))
        });
        let is_shown = choose(&files, if expand { usize::MAX } else { MAX_LINES });
        let (mut hidden, mut shown) = (Vec::new(), Vec::new());
        for (mut file, is_shown) in files.drain(..).zip(is_shown) {
            let Some(is_shown) = is_shown else {
                hidden.push(file);
                continue;
            };
            let (lines, left_out): (Vec<_>, Vec<_>) = file.lines.drain(..).zip(is_shown).partition(|&(_, is)| is);
            file.lines = lines.into_iter().map(|(line, _)| line).collect();
            file.rest = file.account_for(summary, &left_out.into_iter().map(|(line, _)| line).collect::<Vec<_>>());
            shown.push(file);
        }
        Digest { headline, files: shown, rest: other_files(summary, &hidden) }
    }
}

/// For each file that gets room, which of its lines do. The heaviest come first.
fn choose(files: &[FileDigest], mut room: usize) -> Vec<Option<Vec<bool>>> {
    let mut wishes: Vec<(usize, usize, Option<usize>)> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        wishes.push((file.weight, index, None));
        wishes.extend(file.lines.iter().enumerate().map(|(at, line)| (line.weight, index, Some(at))));
    }
    wishes.sort_by_key(|&(weight, ..)| Reverse(weight));
    let is_crowded = wishes.len() + files.len() * (LINES_PER_FILE - 1) > room.saturating_add(LINES_PER_FILE);
    let mut shown = vec![None; files.len()];
    for (rank, (weight, file, line)) in wishes.into_iter().enumerate() {
        let cost = if line.is_some() { 1 } else { LINES_PER_FILE };
        // Where not all fit, mere form and replacements would only bury the rest.
        if is_crowded && rank > 0 && (cost > room || weight == 0) {
            break;
        }
        room = room.saturating_sub(cost);
        let lines = shown[file].get_or_insert_with(|| vec![false; files[file].lines.len()]);
        line.into_iter().for_each(|line| lines[line] = true);
    }
    shown
}

fn other_files(summary: &Summary, files: &[FileDigest]) -> Option<String> {
    const MAX_NAMES: usize = 4;
    let words = Pair::from_fn(|side| files.iter().map(|file| file.words[side]).sum());
    let mut names: Vec<&str> = files.iter().take(MAX_NAMES).map(|file| file.title.as_str()).collect();
    names.extend((files.len() > MAX_NAMES).then_some("..."));
    let how = if files.iter().all(|file| file.weight == 0) { "only replacements or form" } else { "smaller changes" };
    let counts =
        Some(words).filter(|words| words.sum() > 0).map(|words| word_counts(words, summary.script.options.unit));
    let counts = counts.map_or(String::new(), |counts| format!(" ({counts})"));
    (!files.is_empty())
        .then(|| format!("{} with {how}{counts}: {}", counted(files.len(), "more file"), names.join(", ")))
}

fn still_there(summary: &Summary, files: &[&FileSummary], whose: &str) -> Option<String> {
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

impl FileDigest {
    fn of(names: &Names, file: FileScript, sections: Option<&FileSummary>) -> Self {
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
            noun: "section",
            weight: FILE_WEIGHT,
            words: Pair::default(),
        };
        let Some(sections) = sections else { return FileDigest { headline: phrases::summary(file), ..digest } };
        let (summary, root) = (names.summary, &sections.entries[0]);
        digest.words = Pair::from_fn(|side| sections.entries.iter().map(|entry| entry.changes.words[side]).sum());
        digest.list(names, sections);
        let mut facts = phrases::status(file);
        let is_lone = file.pair().documents.any(|document| !document.exists || document.stands_in);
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
            let base = if facts.is_empty() { 0 } else { FILE_WEIGHT };
            digest.weight = digest.lines.iter().map(|line| line.weight).fold(base, usize::max);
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
            let (kind, is_prose) =
                (summary.part(side, part).kind, summary.script.structures[file.file][side].is_prose());
            self.noun = match kind {
                Kind::Definition => "definition",
                Kind::Paragraph if is_prose => "paragraph",
                Kind::Paragraph => "block",
                Kind::Excerpt => "hunk",
                _ => "section",
            };
            let line = match family[0].parts {
                Pair { old: Some(old), new: Some(new) } => names.paired_line(family[0], Pair::new(old, new)),
                _ if kind == Kind::File => continue,
                _ => names.lone_line(&family),
            };
            self.unchanged += usize::from(line.clauses.is_empty() && kind != Kind::File);
            self.lines.extend(Some(line).filter(|line| !line.clauses.is_empty()));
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

    fn account_for(&self, summary: &Summary, left_out: &[Line]) -> Option<String> {
        let kinds = [
            (Sign::Moved, "moved"),
            (Sign::Left, "moved away"),
            (Sign::New, "new"),
            (Sign::Deleted, "deleted"),
            (Sign::Edited, "edited"),
            (Sign::Reformatted, "changed only in form or by replacements"),
        ];
        let count = |sign: Sign| left_out.iter().filter(|line| line.sign == sign).map(|line| line.sections).sum();
        let mut counts: Vec<(usize, String)> =
            kinds.iter().map(|&(sign, how)| (count(sign), how.to_owned())).filter(|&(count, _)| count > 0).collect();
        let words = Pair::from_fn(|side| left_out.iter().map(|line| line.words[side]).sum());
        if let Some((_, last)) = counts.last_mut().filter(|_| words.sum() > 0) {
            *last += &format!(" ({} in all)", word_counts(words, summary.script.options.unit));
        }
        counts.extend((self.unchanged > 0).then(|| (self.unchanged, "unchanged".to_owned())));
        let ((first, how), others) = counts.split_first()?;
        let more = if left_out.is_empty() || self.lines.is_empty() { "" } else { "more " };
        let first = format!("{} {how}", counted(*first, &format!("{more}{}", self.noun)));
        Some(others.iter().fold(first, |all, (count, how)| format!("{all}, {count} {how}")))
    }
}
