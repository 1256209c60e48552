//! What is said of one section: that it came, went, left for another file, or changed.

use super::clauses::{amount, word_counts};
use super::names::SectionNames;
use super::{Clause, SectionSign};
use crate::Unit;
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::summary::{MovedPassage, PartKind, Retitling, Summary, SummaryEntry, latest_part};

/// A section that moved, came, went or was renamed matters as much as this many changed words.
pub(super) const STRUCTURE_WEIGHT: usize = 60;
pub(super) const BYTES_PER_WORD: usize = 6;
/// So few changed words are what it takes to fit a section to its new place.
const MAX_ADAPTED_WORDS: usize = 5;

/// A line of the summary without its name.
pub(super) struct SectionStory {
    pub sign: SectionSign,
    pub clauses: Vec<Clause>,
    /// How much it matters, about in words. The lightest lines give way when the screen is full.
    pub weight: usize,
    /// How many sections it speaks for, and their deleted and inserted words.
    pub sections: usize,
    pub words: Pair<usize>,
    /// How many of its first clauses say all that matters, so that one line could say them for many sections.
    /// It is 0 if the section needs a line of its own.
    pub shareable_clauses: usize,
}

impl SectionStory {
    fn new(sign: SectionSign) -> Self {
        SectionStory { sign, clauses: Vec::new(), weight: 0, sections: 1, words: Pair::default(), shareable_clauses: 0 }
    }

    pub fn say(&mut self, clause: impl Into<Clause>) {
        self.clauses.push(clause.into());
    }
}

pub(super) struct Narrator<'s> {
    pub summary: &'s Summary<'s>,
    pub names: SectionNames<'s>,
    /// Whether nothing is left out to save room.
    pub tells_all: bool,
}

impl<'s> Narrator<'s> {
    pub fn new(summary: &'s Summary<'s>, tells_all: bool) -> Self {
        Narrator { summary, names: SectionNames::new(summary), tells_all }
    }

    pub fn unit(&self) -> Unit {
        self.summary.script.options.unit
    }

    /// For a new or deleted section, and those of its `subsections` that came or went with it.
    pub fn of_unpaired(
        &self,
        parts: Pair<Option<usize>>,
        subsections: impl ExactSizeIterator<Item = usize>,
    ) -> SectionStory {
        let (side, index) = latest_part(parts);
        let part = self.summary.part(side, index);
        let subsection_count = subsections.len();
        let mut story = SectionStory::new(SectionSign::only_on(side));
        let mut passages = Vec::new();
        for member in std::iter::once(index).chain(subsections) {
            let entry = self.summary.entry(parts.map(|part| part.and(Some(member))));
            story.words[side] += entry.edits.words[side];
            passages.extend(entry.passages[side]);
        }
        let passages = MovedPassage::merged(passages.into_iter(), side.other());
        let word_count = story.words[side];

        let mut words = Pair::new("deleted", "new")[side].to_owned();
        match word_count {
            0 if part.kind == PartKind::Heading && passages.is_empty() && subsection_count == 0 => words += " heading",
            0 => {}
            _ if passages.is_empty() => words += &format!(", {}", amount(word_count, self.unit())),
            _ => words += &format!(", {}", word_counts(story.words, self.unit())),
        }
        if subsection_count > 0 {
            let noun = if part.kind == PartKind::Heading { "subsection" } else { "definition" };
            words += &format!(", with {}", counted(subsection_count, noun));
        }
        // A paragraph is nothing but its words, so one that only changed places is neither new nor deleted.
        let only_changed_places = !part.has_title() && word_count == 0 && !passages.is_empty();
        if only_changed_places {
            story.sign = Pair::new(SectionSign::Left, SectionSign::Moved)[side];
        } else {
            story.say(words);
        }
        // However many of its words came or went, it matters that some live on elsewhere.
        self.tell_passages(&mut story, side, part.file, &passages, 0);
        story.weight += word_count + if part.has_title() { STRUCTURE_WEIGHT } else { 0 };
        story.sections += subsection_count;
        story
    }

    /// For a section that is now in another file, in the file that it left.
    pub fn of_departure(&self, parts: Pair<usize>) -> SectionStory {
        let mut story = SectionStory::new(SectionSign::Left);
        let old_file = self.summary.part(Side::Old, parts.old).file;
        let new_parent = self.summary.part(Side::New, parts.new).parent.unwrap_or(parts.new);
        let words = format!("moved to {}", self.names.seen_from(old_file, Side::New, new_parent));
        story.say(Clause { words, link: Some(self.names.heading(Side::New, parts.new)) });
        // The file that it went to says so too.
        story.weight = self.weight_of_move(parts) / 2;
        story.shareable_clauses = story.clauses.len();
        story
    }

    /// For a section that both sides have. It has no clauses if nothing happened to it.
    pub fn of_paired(&self, parts: Pair<usize>) -> SectionStory {
        let entry = self.summary.entry(parts.map(Some));
        let new = self.summary.part(Side::New, parts.new);
        let mut story = SectionStory::new(SectionSign::Reformatted);
        self.tell_place_and_title(&mut story, &entry, parts);

        let adapted_words = if story.sign == SectionSign::Moved { MAX_ADAPTED_WORDS } else { 0 };
        let needs_own_line = entry.retitling.is_some()
            || entry.reorderings > 0
            || entry.has_passages()
            || entry.edits.words.sum() + entry.edits.signs > adapted_words;
        if !needs_own_line {
            story.shareable_clauses = story.clauses.len();
        }

        self.tell_edits(&mut story, &entry, parts);
        let edited_bytes = story.words.sum() * BYTES_PER_WORD;
        for side in Side::BOTH {
            self.tell_passages(&mut story, side, new.file, entry.passages[side], edited_bytes);
        }
        let is_reworded = entry.edits.has_own_edits && entry.edits.words.sum() + entry.edits.signs > 0;
        if is_reworded {
            // Even a changed comma outweighs a change of level or number, which counts 1.
            story.weight += 2 + entry.edits.words.sum();
        }
        if story.sign == SectionSign::Reformatted && (is_reworded || entry.reorderings > 0 || entry.has_passages()) {
            story.sign = SectionSign::Edited;
        }

        // In a file that came or went, the text outside the sections did so too.
        if new.kind == PartKind::File && self.summary.part(Side::Old, parts.old).file == new.file {
            let documents = &self.summary.script.pairs[new.file].documents;
            if let Some(missing) = Side::BOTH.into_iter().find(|&side| !documents[side].is_present()) {
                story.sign = SectionSign::only_on(missing.other());
            }
        }
        story
    }

    /// Starts a story with a section's move, new title and new level.
    fn tell_place_and_title(&self, story: &mut SectionStory, entry: &SummaryEntry, parts: Pair<usize>) {
        let kind = self.summary.part(Side::New, parts.new).kind;
        let mut is_moved = entry.is_moved && kind != PartKind::File;
        if is_moved {
            let words = format!("moved here {}", self.origin(parts, entry.moved_with));
            story.say(Clause { words, link: Some(self.names.heading(Side::Old, parts.old)) });
        }
        if let Some(retitling) = entry.retitling {
            let old_name = self.names.former(parts.old);
            story.say(match retitling {
                Retitling::Renumbered => format!("renumbered, was \"{old_name}\""),
                Retitling::Renamed if kind == PartKind::Heading => format!("was \"{old_name}\""),
                Retitling::Renamed => format!("was {old_name}"),
            });
        }
        if kind != PartKind::Definition {
            story.clauses.extend(self.change_of_level(parts).map(Clause::from));
        } else if !is_moved && let Some(words) = self.change_of_parent(parts) {
            // A method of another class has moved, even if it stands where it stood.
            is_moved = true;
            story.say(words);
        }

        if is_moved {
            story.sign = SectionSign::Moved;
            story.weight = self.weight_of_move(parts);
        } else if entry.retitling == Some(Retitling::Renamed) {
            story.sign = SectionSign::Edited;
            story.weight = STRUCTURE_WEIGHT;
        } else {
            story.weight = story.clauses.len();
        }
    }

    /// A section that moved matters as much as the words that it took along.
    fn weight_of_move(&self, parts: Pair<usize>) -> usize {
        let size = Pair::from_fn(|side| self.summary.whole_size(side, parts[side])).smaller();
        STRUCTURE_WEIGHT + size / BYTES_PER_WORD
    }
}
