//! Says in one line what happened alike to many sections, such as the methods that went to a new class.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;

use super::PlannedLine;
use super::clauses::word_counts;
use super::story::{Narrator, SectionStory};
use crate::pair::Pair;

/// Fewer lines are read at a glance.
const MIN_MEMBERS: usize = 4;
/// The names that follow this many characters are left out.
const MAX_NAME_CHARACTERS: usize = 60;

/// The lines that could be part of a group: the hash of each one's shareable clauses, and its index.
/// The words themselves would take too much room.
#[derive(Default)]
pub(super) struct GroupCandidates(Vec<(u64, usize)>);

impl GroupCandidates {
    pub fn offer(&mut self, line: usize, story: &SectionStory) {
        if story.shareable_clauses == 0 {
            return;
        }
        let mut hasher = FixedState::default().build_hasher();
        for clause in &story.clauses[..story.shareable_clauses] {
            clause.words.hash(&mut hasher);
        }
        self.0.push((hasher.finish(), line));
    }

    /// The lines of each group, in order.
    pub fn into_groups(mut self) -> Vec<Vec<usize>> {
        self.0.sort_unstable();
        let alike = self.0.chunk_by(|(first, _), (second, _)| first == second);
        alike
            .filter(|group| group.len() >= MIN_MEMBERS)
            .map(|group| group.iter().map(|&(_, line)| line).collect())
            .collect()
    }
}

/// Makes the story of the `first` of some `members` into that of them all.
pub(super) fn story(narrator: &Narrator, first: SectionStory, members: &[PlannedLine]) -> SectionStory {
    let mut story = SectionStory {
        weight: members.iter().map(|line| line.weight as usize).sum(),
        sections: members.len(),
        words: Pair::from_fn(|side| members.iter().map(|line| line.words[side] as usize).sum()),
        ..first
    };
    story.clauses.truncate(story.shareable_clauses);
    if story.words.sum() > 0 {
        story.say(word_counts(story.words, narrator.unit()));
    }
    story.say(format!("they are {}", first_names(narrator, members)));
    story
}

fn first_names(narrator: &Narrator, members: &[PlannedLine]) -> String {
    let mut names = members.iter().map(PlannedLine::named_part).map(|(side, part)| narrator.names.short(side, part));
    let mut list = names.next().unwrap_or_default();
    for name in names {
        if list.chars().count() + name.chars().count() > MAX_NAME_CHARACTERS {
            return list + ", ...";
        }
        list += &format!(", {name}");
    }
    list
}
