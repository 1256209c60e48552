//! The line for one section.

use super::names::Names;
use super::{Clause, Line, Link, Sign};
use crate::Unit;
use crate::pair::{Pair, Side};
use crate::render::phrases::{counted, units};
use crate::summary::{Amount, Entry, Kind, Passage, Retitling};

/// A section that moved, came, went or was renamed matters as much as this many changed words.
const STRUCTURE_WEIGHT: usize = 60;
const BYTES_PER_WORD: usize = 6;
/// Further sections that text went to or came from are only counted.
const MAX_PASSAGES: usize = 2;
/// A few words or lines that moved go unmentioned beside changes this many times their size.
const DWARFED_BY: usize = 6;
/// So few changed words are what it takes to fit a section to its new place.
const MAX_ADAPTED_WORDS: usize = 5;

pub(super) fn word_counts(words: Pair<usize>, unit: Unit) -> String {
    match words {
        Pair { old: 0, new } => format!("+{}", amount(new, unit)),
        Pair { old, new: 0 } => format!("-{}", amount(old, unit)),
        Pair { old, new } => format!("+{new} -{old} {}", units(unit)),
    }
}

fn amount(count: usize, unit: Unit) -> String {
    counted(count, units(unit).trim_end_matches('s'))
}

impl Names<'_> {
    fn line(&self, sign: Sign, parts: Pair<Option<usize>>) -> Line {
        let at = Pair::from_fn(|side| parts[side].map(|part| self.link(side, part)));
        Line {
            sign,
            name: String::new(),
            short_name: String::new(),
            parts,
            at,
            clauses: Vec::new(),
            weight: 0,
            sections: 1,
            words: Pair::default(),
            shareable: 0,
        }
    }

    /// Naming is the dearest step, and most sections need no line.
    fn named(&self, line: Line, side: Side, part: usize) -> Line {
        Line { name: self.full(side, part), short_name: self.short(side, part), ..line }
    }

    /// For a new or deleted section, and the subsections that share its fate.
    pub fn lone_line(&self, family: &[&Entry]) -> Line {
        let (side, part) = family[0].latest();
        let (unit, part_of) = (self.summary.script.options.unit, self.summary.part(side, part));
        let mut line = self.line(Pair::new(Sign::Deleted, Sign::New)[side], family[0].parts);
        line.words[side] = family.iter().map(|entry| entry.changes.words[side]).sum();
        let passages = Passage::merged(family.iter().flat_map(|entry| &entry.passages[side]), side.other());
        let mut words = Pair::new("deleted", "new")[side].to_owned();
        match line.words[side] {
            0 if part_of.kind == Kind::Heading && passages.is_empty() && family.len() == 1 => words += " heading",
            0 => {}
            count if passages.is_empty() => words += &format!(", {}", amount(count, unit)),
            _ => words += &format!(", {}", word_counts(line.words, unit)),
        }
        if family.len() > 1 {
            let noun = if part_of.kind == Kind::Heading { "subsection" } else { "definition" };
            words += &format!(", with {}", counted(family.len() - 1, noun));
        }
        // A paragraph is nothing but its words, so one that only changed places is neither new nor deleted.
        if part_of.has_title() || line.words[side] > 0 || passages.is_empty() {
            line.clauses.push(words.into());
        } else {
            line.sign = Pair::new(Sign::Left, Sign::Moved)[side];
        }
        self.tell_passages(&mut line, side, part_of.file, &passages);
        line.weight += line.words[side] + if part_of.has_title() { STRUCTURE_WEIGHT } else { 0 };
        line.sections = family.len();
        self.named(line, side, part)
    }

    /// For a section that is now in another file, in the file that it left.
    pub fn departure_line(&self, parts: Pair<usize>) -> Line {
        let mut line = self.line(Sign::Left, parts.map(Some));
        let home = self.summary.part(Side::Old, parts.old).file;
        let parent = self.summary.part(Side::New, parts.new).parent.unwrap_or(parts.new);
        let words = format!("moved to {}", self.seen_from(home, Side::New, parent));
        line.clauses.push(Clause { words, link: line.at.new });
        // The file that it went to says so too.
        line.weight = self.weight_of_move(parts) / 2;
        line.shareable = line.clauses.len();
        self.named(line, Side::Old, parts.old)
    }

    /// For a section that both sides have. `None` if nothing happened to it.
    pub fn paired_line(&self, entry: &Entry, parts: Pair<usize>) -> Option<Line> {
        let mut line = self.line(Sign::Reformatted, entry.parts);
        let new = self.summary.part(Side::New, parts.new);
        let is_moved = entry.is_moved && new.kind != Kind::File;
        if is_moved {
            line.clauses
                .push(Clause { words: format!("moved here {}", self.origin(parts, entry.leader)), link: line.at.old });
        }
        let old_name = || self.former(parts.old);
        line.clauses.extend(entry.retitling.map(|retitling| match retitling {
            Retitling::Renumbered => format!("renumbered, was \"{}\"", old_name()).into(),
            Retitling::Renamed if new.kind == Kind::Heading => format!("was \"{}\"", old_name()).into(),
            Retitling::Renamed => format!("was {}", old_name()).into(),
        }));
        let nesting = self.nesting(parts, is_moved);
        // A method of another class has moved, even if it stands where it stood.
        let is_moved = is_moved || (nesting.is_some() && new.kind == Kind::Definition);
        line.clauses.extend(nesting.map(Clause::from));
        let is_retitled = entry.retitling == Some(Retitling::Renamed);
        line.weight = match (is_moved, is_retitled) {
            (true, _) => self.weight_of_move(parts),
            (false, true) => STRUCTURE_WEIGHT,
            (false, false) => line.clauses.len(),
        };
        let has_own_story = entry.retitling.is_some()
            || entry.reorderings > 0
            || entry.passages.any(|passages| !passages.is_empty())
            || entry.changes.words.sum() + entry.changes.signs > if is_moved { MAX_ADAPTED_WORDS } else { 0 };
        line.shareable = if has_own_story { 0 } else { line.clauses.len() };
        let is_reworded = self.tell_changes(&mut line, entry);
        for side in Side::BOTH {
            self.tell_passages(&mut line, side, new.file, &entry.passages[side]);
        }
        if is_moved {
            line.sign = Sign::Moved;
        } else if is_retitled || is_reworded || entry.passages.any(|passages| !passages.is_empty()) {
            line.sign = Sign::Edited;
        }
        // In a file that came or went, the text outside the sections did so too.
        let documents = &self.summary.script.pairs[new.file].documents;
        let is_own_opening = new.kind == Kind::File && self.summary.part(Side::Old, parts.old).file == new.file;
        if let Some(missing) = Side::BOTH.into_iter().find(|&side| is_own_opening && !documents[side].is_present()) {
            line.sign = Pair::new(Sign::New, Sign::Deleted)[missing];
        }
        (!line.clauses.is_empty()).then(|| self.named(line, Side::New, parts.new))
    }

    /// A section that moved matters as much as the words that it took along.
    fn weight_of_move(&self, parts: Pair<usize>) -> usize {
        let size = Pair::from_fn(|side| self.summary.whole_size(side, parts[side])).smaller();
        STRUCTURE_WEIGHT + size / BYTES_PER_WORD
    }

    /// How a section's level changed, unless it only followed its parent.
    fn nesting(&self, parts: Pair<usize>, is_moved: bool) -> Option<String> {
        let summary = self.summary;
        let Pair { old, new } = Pair::from_fn(|side| summary.part(side, parts[side]));
        let parents = Pair::new(old.parent?, new.parent?);
        let keeps_parent = summary.partner(Side::Old, parents.old) == Some(parents.new);
        let outer = || self.seen_from(new.file, Side::New, parents.new);
        if new.kind == Kind::Definition {
            let was = || self.seen_from(new.file, Side::Old, parents.old);
            let is_nested = self.parent(Side::New, parts.new).is_some();
            return (!keeps_parent && !is_moved)
                .then(|| if is_nested { format!("now in {}", outer()) } else { format!("no longer in {}", was()) });
        }
        let shift = |parts: Pair<usize>| {
            summary.part(Side::New, parts.new).level as isize - summary.part(Side::Old, parts.old).level as isize
        };
        if !(old.has_title() && new.has_title())
            || shift(parts) == 0
            || (keeps_parent && shift(parents) == shift(parts))
        {
            return None;
        }
        let levels = counted(shift(parts).unsigned_abs(), "level");
        Some(match self.parent(Side::New, parts.new) {
            _ if shift(parts) < 0 => format!("heading {levels} higher"),
            Some(_) if !keeps_parent => format!("heading {levels} lower, now under {}", outer()),
            _ => format!("heading {levels} lower"),
        })
    }

    /// Returns whether it is more than form and repeated replacements.
    fn tell_changes(&self, line: &mut Line, entry: &Entry) -> bool {
        let (changes, unit) = (entry.changes, self.summary.script.options.unit);
        let levels = Pair::from_fn(|side| entry.parts[side].map(|part| self.summary.part(side, part).level));
        line.words = changes.words;
        let counts = word_counts(changes.words, unit);
        let words = match changes.words.sum() {
            1.. if entry.is_rewritten => Some(format!("rewritten, {counts}")),
            1.. if !changes.has_own_edits => Some(format!("{counts}, only replacements")),
            1.. => Some(counts),
            0 if changes.signs > 0 => Some(format!("{} changed", counted(changes.signs, "sign"))),
            0 if !line.clauses.is_empty() || entry.reorderings > 0 || entry.passages.any(|all| !all.is_empty()) => None,
            0 if changes.is_comment_edited => Some("only comments changed".to_owned()),
            0 if changes.is_heading_edited && levels.old == levels.new => Some("heading's markup changed".to_owned()),
            0 if changes.is_rewrapped => Some("only re-wrapped".to_owned()),
            0 => changes.is_respaced.then(|| "only spacing".to_owned()),
        };
        line.clauses.extend(words.map(Clause::from));
        for (count, how) in [(changes.commented.old, "commented out"), (changes.commented.new, "no longer a comment")] {
            line.clauses.extend((count > 0).then(|| format!("{} {how}", amount(count, unit)).into()));
        }
        if entry.reorderings > 0 {
            line.clauses.push(format!("{} moved within it", counted(entry.reorderings, "passage")).into());
            line.weight += STRUCTURE_WEIGHT / 2;
        }
        let is_reworded = changes.has_own_edits && changes.words.sum() + changes.signs > 0;
        line.weight += if is_reworded { 2 + changes.words.sum() } else { 0 };
        is_reworded || entry.reorderings > 0
    }

    /// Those that left from the old `side`, or arrived on the new.
    fn tell_passages(&self, line: &mut Line, side: Side, file: usize, passages: &[Passage]) {
        let far = side.other();
        // Of a new or deleted section it matters more that some of it lives on.
        let edited = if line.at.all(Option::is_some) { line.words.sum() * BYTES_PER_WORD } else { 0 };
        let largest = passages.first().map_or(0, |passage| passage.size).max(edited);
        let is_told = |passage: &&Passage| {
            self.tells_all || matches!(passage.amount, Amount::Paragraphs(_)) || passage.size * DWARFED_BY >= largest
        };
        let passages: Vec<&Passage> = passages.iter().filter(is_told).collect();
        let listed = if self.tells_all { passages.len() } else { MAX_PASSAGES };
        for passage in passages.iter().take(listed) {
            let (amount, is_one) = match passage.amount {
                Amount::Paragraphs(1) => ("a paragraph".to_owned(), true),
                Amount::Paragraphs(count) => (counted(count, "paragraph"), false),
                Amount::Words(count) => (counted(count, "word"), count == 1),
                Amount::Lines(count) => (counted(count, "line"), count == 1),
            };
            let verb = match side {
                Side::Old => "went to",
                Side::New if !passage.is_copy => "came from",
                Side::New if is_one => "was copied from",
                Side::New => "were copied from",
            };
            let link =
                Link { file: self.summary.part(far, passage.parts[far]).file, side: far, line: passage.lines[far] };
            let words = format!("{amount} {verb} {}", self.seen_from(file, far, passage.parts[far]));
            line.clauses.push(Clause { words, link: Some(link) });
        }
        if let more @ 1.. = passages.len().saturating_sub(listed) {
            let verb = Pair::new("went elsewhere", "came from elsewhere")[side];
            line.clauses.push(format!("{} {verb}", counted(more, "more passage")).into());
        }
        let size: usize = passages.iter().map(|passage| passage.size).sum();
        line.weight += if size > 0 { STRUCTURE_WEIGHT / 2 + size / BYTES_PER_WORD } else { 0 };
    }
}
