//! What the summary calls a section.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use super::LinkTarget;
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::places::shortened;
use crate::summary::{PartKind, Summary, TextPart};

/// The characters of a title that leave a terminal room for what is said of it.
const MAX_TITLE: usize = 48;
const MAX_PARENT_TITLE: usize = 32;

pub(super) struct SectionNames<'s> {
    summary: &'s Summary<'s>,
    /// For each part, whether another in its file has the same name.
    is_repeated: Pair<Vec<bool>>,
    /// For each part, whether such another one is under a parent of the same title too.
    is_repeated_with_parent: Pair<Vec<bool>>,
}

/// For each part of one side, whether it has a title and shares its `key` with another that has one.
///
/// Only hashes are compared, to save room. A collision would merely make a name longer than it need be.
fn repeated<'s, K: Hash>(summary: &Summary<'s>, side: Side, key: impl Fn(TextPart<'s>) -> K) -> Vec<bool> {
    let mut hashes: Vec<(u64, usize)> = Vec::new();
    for index in 0..summary.part_count(side) {
        let part = summary.part(side, index);
        if part.has_title() {
            hashes.push((FixedState::default().hash_one(key(part)), index));
        }
    }
    hashes.sort_unstable();
    let mut is_repeated = vec![false; summary.part_count(side)];
    for (&(hash, index), &(next_hash, next)) in hashes.iter().zip(hashes.iter().skip(1)) {
        if hash == next_hash {
            is_repeated[index] = true;
            is_repeated[next] = true;
        }
    }
    is_repeated
}

impl<'s> SectionNames<'s> {
    pub fn new(summary: &'s Summary<'s>) -> Self {
        let name = |part: TextPart<'s>| (part.file, part.keyword, part.title);
        let with_parent =
            |side, part: TextPart<'s>| (part.parent.map(|parent| summary.part(side, parent).title), name(part));
        SectionNames {
            summary,
            is_repeated: Pair::from_fn(|side| repeated(summary, side, name)),
            is_repeated_with_parent: Pair::from_fn(|side| repeated(summary, side, |part| with_parent(side, part))),
        }
    }

    pub fn heading(&self, side: Side, index: usize) -> LinkTarget {
        let part = self.summary.part(side, index);
        LinkTarget { file: part.file, side, line: part.line }
    }

    /// A section's own name.
    pub fn short(&self, side: Side, index: usize) -> String {
        self.cut_to(MAX_TITLE, side, index)
    }

    /// An old name. It gets more room, as it may differ from the new one only near its end.
    pub fn former(&self, old: usize) -> String {
        self.cut_to(2 * MAX_TITLE, Side::Old, old)
    }

    fn cut_to(&self, characters: usize, side: Side, index: usize) -> String {
        let script = self.summary.script;
        let part = self.summary.part(side, index);
        let title = || shortened(self.summary.title(side, index).as_bytes(), characters);
        match part.kind {
            PartKind::File if script.structures[part.file][side].is_prose() => "(opening)".to_owned(),
            PartKind::File => "(top level)".to_owned(),
            PartKind::Paragraph => format!("\"{}\"", title()),
            PartKind::Excerpt => {
                let numbering = &script.pairs[part.file].documents[side].numbering;
                let heading = numbering.excerpt(part.line).map_or(&[][..], |excerpt| &excerpt.heading);
                format!("@ {} {}", numbering.number(part.line), shortened(heading, MAX_TITLE)).trim_end().to_owned()
            }
            _ if part.title.is_empty() => "(untitled)".to_owned(),
            _ if part.keyword.is_empty() => title(),
            _ => format!("{} {}", part.keyword, title()),
        }
    }

    /// A name that no other section of the file has, such as "Boat > def moor" or "Example (line 12)".
    ///
    /// A method always gets its parent's title, and a heading if that tells it from its namesakes.
    pub fn full(&self, side: Side, index: usize) -> String {
        let part = self.summary.part(side, index);
        let needs_line = self.is_repeated_with_parent[side][index];
        let needs_parent = part.kind == PartKind::Definition || (self.is_repeated[side][index] && !needs_line);
        let mut name = self.short(side, index);
        if needs_parent && let Some(parent) = self.summary.enclosing_section(side, index) {
            let parent = shortened(self.summary.part(side, parent).title.as_bytes(), MAX_PARENT_TITLE);
            name = format!("{parent} > {name}");
        }
        if needs_line {
            let numbering = &self.summary.script.pairs[part.file].documents[side].numbering;
            let age = Pair::new("old ", "")[side];
            name += &format!(" ({age}{})", numbering.place(part.line));
        }
        name
    }

    /// A section's name within a sentence about `file`.
    pub fn seen_from(&self, file: usize, side: Side, index: usize) -> String {
        let part = self.summary.part(side, index);
        let mut name = self.full(side, index);
        // A reader has the new text at hand, and would look for the old name in vain.
        if side == Side::Old
            && let Some(new) = self.summary.partner(Side::Old, index)
        {
            let new_part = self.summary.part(Side::New, new);
            if new_part.file == part.file && new_part.has_title() && new_part.title != part.title {
                name += &format!(" (now {})", self.short(Side::New, new));
            }
        }
        match part.kind {
            PartKind::File if part.file != file => self.file(side, part.file),
            PartKind::File => format!("the {}", name.trim_matches(['(', ')'])),
            _ if part.file != file => format!("{name} in {}", self.file(side, part.file)),
            _ => name,
        }
    }

    pub fn file(&self, side: Side, file: usize) -> String {
        let pair = &self.summary.script.pairs[file];
        pair.path.as_deref().map_or_else(|| pair.documents[side].printable_name(), printable)
    }
}
