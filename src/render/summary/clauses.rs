//! The single clauses of a section's story: where it stood, how deep it lies, its edits and its passages.

use super::story::{BYTES_PER_WORD, Narrator, STRUCTURE_WEIGHT, SectionStory};
use super::{Clause, LinkTarget};
use crate::Unit;
use crate::pair::{Pair, Side};
use crate::render::phrases::{counted, units};
use crate::summary::{Amount, MovedPassage, PartKind, SummaryEntry};

/// Further sections that text went to or came from are only counted.
const MAX_PASSAGES: usize = 2;
/// A few words or lines that moved go unmentioned beside changes this many times their size.
const DWARFED_BY: usize = 6;

/// Such as "+2 -31 words".
pub(super) fn word_counts(words: Pair<usize>, unit: Unit) -> String {
    match words {
        Pair { old: 0, new } => format!("+{}", amount(new, unit)),
        Pair { old, new: 0 } => format!("-{}", amount(old, unit)),
        Pair { old, new } => format!("+{new} -{old} {}", units(unit)),
    }
}

/// Such as "1 word" or "3 lines".
pub(super) fn amount(count: usize, unit: Unit) -> String {
    counted(count, units(unit).trim_end_matches('s'))
}

impl Narrator<'_> {
    /// Where a section that moved stood, or else the first of the sections that it `moved_with`.
    pub fn origin(&self, parts: Pair<usize>, moved_with: Option<usize>) -> String {
        let summary = self.summary;
        let old = summary.part(Side::Old, parts.old);
        let new = summary.part(Side::New, parts.new);
        let name = |old: usize| self.names.seen_from(new.file, Side::Old, old);
        let old_parent = old.parent.unwrap_or(parts.old);
        let old_parent_now = summary.partner(Side::Old, old_parent);
        let is_definition = old.kind == PartKind::Definition;
        if old.file != new.file || (is_definition && old_parent_now != new.parent) {
            return format!("from {}", name(old_parent));
        }
        let was_nested = summary.enclosing_section(Side::Old, parts.old).is_some();
        let mut new_ancestors = std::iter::successors(new.parent, |&part| summary.part(Side::New, part).parent);
        if was_nested && !new_ancestors.any(|part| Some(part) == old_parent_now) {
            return format!("from under {}", name(old_parent));
        }
        match (moved_with, old.previous_sibling) {
            (Some(first), _) => format!("along with {}", self.names.short(Side::New, first)),
            (_, Some(previous)) if is_definition => format!("from after {}", self.names.short(Side::Old, previous)),
            (_, Some(previous)) => format!("from after {}", name(previous)),
            _ if was_nested => format!("from the start of {}", name(old_parent)),
            _ => "from the start".to_owned(),
        }
    }

    fn parents(&self, parts: Pair<usize>) -> Option<Pair<usize>> {
        Some(Pair::new(
            self.summary.part(Side::Old, parts.old).parent?,
            self.summary.part(Side::New, parts.new).parent?,
        ))
    }

    fn are_partners(&self, parts: Pair<usize>) -> bool {
        self.summary.partner(Side::Old, parts.old) == Some(parts.new)
    }

    /// Such as "now in class Boat", for a definition that lies within another than it did.
    pub fn change_of_parent(&self, parts: Pair<usize>) -> Option<String> {
        let parents = self.parents(parts).filter(|&parents| !self.are_partners(parents))?;
        let file = self.summary.part(Side::New, parts.new).file;
        Some(match self.summary.enclosing_section(Side::New, parts.new) {
            Some(parent) => format!("now in {}", self.names.seen_from(file, Side::New, parent)),
            None => format!("no longer in {}", self.names.seen_from(file, Side::Old, parents.old)),
        })
    }

    /// Such as "heading 1 level lower", unless it only followed its parent there.
    pub fn change_of_level(&self, parts: Pair<usize>) -> Option<String> {
        let summary = self.summary;
        let levels_down = |parts: Pair<usize>| {
            summary.part(Side::New, parts.new).level as isize - summary.part(Side::Old, parts.old).level as isize
        };
        let shift = levels_down(parts);
        let have_titles = || Side::BOTH.into_iter().all(|side| summary.part(side, parts[side]).has_title());
        if shift == 0 || !have_titles() {
            return None;
        }
        let parents = self.parents(parts)?;
        let keeps_parent = self.are_partners(parents);
        if keeps_parent && levels_down(parents) == shift {
            return None;
        }
        let levels = counted(shift.unsigned_abs(), "level");
        Some(match summary.enclosing_section(Side::New, parts.new) {
            _ if shift < 0 => format!("heading {levels} higher"),
            Some(parent) if !keeps_parent => {
                let file = summary.part(Side::New, parent).file;
                format!("heading {levels} lower, now under {}", self.names.seen_from(file, Side::New, parent))
            }
            _ => format!("heading {levels} lower"),
        })
    }

    pub fn tell_edits(&self, story: &mut SectionStory, entry: &SummaryEntry, parts: Pair<usize>) {
        let edits = &entry.edits;
        story.words = edits.words;
        let has_other_news = !story.clauses.is_empty() || entry.reorderings > 0 || entry.has_passages();
        if edits.words.sum() > 0 {
            let counts = word_counts(edits.words, self.unit());
            if entry.is_rewritten {
                story.say(format!("rewritten, {counts}"));
            } else if edits.has_own_edits {
                story.say(counts);
            } else {
                story.say(format!("{counts}, only replacements"));
            }
        } else if edits.signs > 0 {
            story.say(format!("{} changed", counted(edits.signs, "sign")));
        } else if !has_other_news && let Some(words) = self.change_of_form(entry, parts) {
            story.say(words);
        }
        for (count, how) in [(edits.commented.old, "commented out"), (edits.commented.new, "no longer a comment")] {
            if count > 0 {
                story.say(format!("{} {how}", amount(count, self.unit())));
            }
        }
        if entry.reorderings > 0 {
            story.say(format!("{} moved within it", counted(entry.reorderings, "passage")));
            story.weight += STRUCTURE_WEIGHT / 2;
        }
    }

    /// The weightiest of the changes that touch no word.
    fn change_of_form(&self, entry: &SummaryEntry, parts: Pair<usize>) -> Option<&'static str> {
        let levels = Pair::from_fn(|side| self.summary.part(side, parts[side]).level);
        if entry.edits.is_comment_edited {
            Some("only comments changed")
        } else if entry.edits.is_heading_edited && levels.old == levels.new {
            Some("heading's markup changed")
        } else if entry.edits.is_rewrapped {
            Some("only re-wrapped")
        } else {
            entry.edits.is_respaced.then_some("only spacing")
        }
    }

    /// Tells the `passages` that left a section of `file`, on the old `side`, or came to it, on the new.
    /// Those that are slight beside the largest, or beside the section's `edited_bytes`, are left out.
    pub fn tell_passages(
        &self,
        story: &mut SectionStory,
        side: Side,
        file: usize,
        passages: &[MovedPassage],
        edited_bytes: usize,
    ) {
        let largest = passages.first().map_or(0, |passage| passage.size).max(edited_bytes);
        let is_told = |passage: &&MovedPassage| {
            self.tells_all || matches!(passage.amount, Amount::Paragraphs(_)) || passage.size * DWARFED_BY >= largest
        };
        let told: Vec<&MovedPassage> = passages.iter().filter(is_told).collect();
        let listed = if self.tells_all { told.len() } else { told.len().min(MAX_PASSAGES) };
        for passage in &told[..listed] {
            story.say(self.passage_clause(passage, side, file));
        }
        if listed < told.len() {
            let verb = Pair::new("went elsewhere", "came from elsewhere")[side];
            story.say(format!("{} {verb}", counted(told.len() - listed, "more passage")));
        }
        if !told.is_empty() {
            story.weight +=
                STRUCTURE_WEIGHT / 2 + told.iter().map(|passage| passage.size).sum::<usize>() / BYTES_PER_WORD;
        }
    }

    /// Such as "a paragraph went to Methods".
    fn passage_clause(&self, passage: &MovedPassage, side: Side, file: usize) -> Clause {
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
        let far = side.other();
        let far_part = passage.parts[far];
        let link = LinkTarget { file: self.summary.part(far, far_part).file, side: far, line: passage.lines[far] };
        Clause { words: format!("{amount} {verb} {}", self.names.seen_from(file, far, far_part)), link: Some(link) }
    }
}
