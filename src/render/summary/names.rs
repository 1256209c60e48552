//! What the summary calls a section, and how it says where one was.

use foldhash::HashMap;

use super::Link;
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::places::shortened;
use crate::summary::{Kind, Part, Summary};

const MAX_TITLE: usize = 48;
const MAX_PARENT_TITLE: usize = 32;

/// A file, the title of a parent if that counts, and a keyword and title.
type Key<'s> = (usize, Option<&'s str>, &'s str, &'s str);

pub(super) struct Names<'s> {
    pub summary: &'s Summary<'s>,
    /// Whether nothing is left out to save room.
    pub tells_all: bool,
    /// How many sections go by each name.
    uses: Pair<HashMap<Key<'s>, usize>>,
}

/// A section's name by itself, and under its parent's.
fn keys<'s>(summary: &'s Summary<'s>, side: Side, part: &Part<'s>) -> [Key<'s>; 2] {
    let parent = part.parent.map(|parent| summary.part(side, parent).title);
    [None, parent].map(|parent| (part.file, parent, part.keyword, part.title))
}

impl<'s> Names<'s> {
    pub fn new(summary: &'s Summary<'s>, tells_all: bool) -> Self {
        let uses = Pair::from_fn(|side| {
            let mut uses = HashMap::default();
            let parts = summary.files.iter().flat_map(|file| summary.parts_of(side, file.file));
            for key in parts.filter(|(_, part)| part.has_title()).flat_map(|(_, part)| keys(summary, side, part)) {
                *uses.entry(key).or_default() += 1;
            }
            uses
        });
        Names { summary, tells_all, uses }
    }

    pub fn link(&self, side: Side, part: usize) -> Link {
        let part = self.summary.part(side, part);
        Link { file: part.file, side, line: part.line }
    }

    /// A section's own name.
    pub fn short(&self, side: Side, index: usize) -> String {
        self.within(MAX_TITLE, side, index)
    }

    /// An old name, which may differ from the new one only near its end.
    pub fn former(&self, old: usize) -> String {
        self.within(2 * MAX_TITLE, Side::Old, old)
    }

    fn within(&self, characters: usize, side: Side, index: usize) -> String {
        let (script, part) = (self.summary.script, self.summary.part(side, index));
        let title = || shortened(self.summary.title(side, index).as_bytes(), characters);
        let numbering = &script.pairs[part.file].documents[side].numbering;
        match part.kind {
            Kind::File if script.structures[part.file][side].is_prose() => "(opening)".to_owned(),
            Kind::File => "(top level)".to_owned(),
            Kind::Paragraph => format!("\"{}\"", title()),
            Kind::Excerpt => {
                let heading = numbering.excerpt(part.line).map_or(&[][..], |excerpt| &excerpt.heading);
                format!("@ {} {}", numbering.number(part.line), shortened(heading, MAX_TITLE)).trim_end().to_owned()
            }
            _ if part.title.is_empty() => "(untitled)".to_owned(),
            _ if part.keyword.is_empty() => title(),
            _ => format!("{} {}", part.keyword, title()),
        }
    }

    /// With its parent's name, for a method or a heading that stands more than once. If that is not enough, with its line.
    pub fn full(&self, side: Side, index: usize) -> String {
        let part = self.summary.part(side, index);
        let [is_repeated, has_twin] =
            keys(self.summary, side, part).map(|key| self.uses[side].get(&key).is_some_and(|&uses| uses > 1));
        let mut name = self.short(side, index);
        if let Some(parent) =
            self.parent(side, index).filter(|_| part.kind == Kind::Definition || (is_repeated && !has_twin))
        {
            name =
                format!("{} > {name}", shortened(self.summary.part(side, parent).title.as_bytes(), MAX_PARENT_TITLE));
        }
        if has_twin {
            let numbering = &self.summary.script.pairs[part.file].documents[side].numbering;
            let age = Pair::new("old ", "")[side];
            name += &format!(" ({age}{})", numbering.place(part.line));
        }
        name
    }

    /// The section around a part, unless that is the file.
    pub fn parent(&self, side: Side, part: usize) -> Option<usize> {
        self.summary.part(side, part).parent.filter(|&parent| self.summary.part(side, parent).kind != Kind::File)
    }

    /// A section's name within a sentence about `file`.
    pub fn seen_from(&self, file: usize, side: Side, index: usize) -> String {
        let home = self.summary.part(side, index).file;
        let mut name = self.full(side, index);
        // A reader has the new text at hand, and would look for the old name in vain.
        let renamed = self.summary.partner(side, index).filter(|&other| {
            let (old, new) = (self.summary.part(side, index), self.summary.part(side.other(), other));
            side == Side::Old && new.file == home && new.has_title() && new.title != old.title
        });
        if let Some(new) = renamed {
            name += &format!(" (now {})", self.short(Side::New, new));
        }
        match self.summary.part(side, index).kind {
            Kind::File if home != file => self.file(side, home),
            Kind::File => format!("the {}", name.trim_matches(['(', ')'])),
            _ if home != file => format!("{name} in {}", self.file(side, home)),
            _ => name,
        }
    }

    pub fn file(&self, side: Side, file: usize) -> String {
        let pair = &self.summary.script.pairs[file];
        pair.path.as_deref().map_or_else(|| pair.documents[side].printable_name(), printable)
    }

    /// Where a section that moved stood, or else the `leader` of the sections that it moved with.
    pub fn origin(&self, parts: Pair<usize>, leader: Option<usize>) -> String {
        let summary = self.summary;
        let (old, new) = (summary.part(Side::Old, parts.old), summary.part(Side::New, parts.new));
        let name = |old: usize| self.seen_from(new.file, Side::Old, old);
        let (outer, is_nested) = (old.parent.unwrap_or(parts.old), self.parent(Side::Old, parts.old).is_some());
        let mut around = std::iter::successors(new.parent, |&part| summary.part(Side::New, part).parent);
        let is_still_in = |part: usize| summary.partner(Side::Old, outer) == Some(part);
        if old.file != new.file || (old.kind == Kind::Definition && !new.parent.is_some_and(is_still_in)) {
            return format!("from {}", name(outer));
        }
        if is_nested && !around.any(is_still_in) {
            return format!("from under {}", name(outer));
        }
        match (leader, old.elder) {
            (Some(leader), _) => format!("along with {}", self.short(Side::New, leader)),
            (_, Some(elder)) if old.kind == Kind::Definition => format!("from after {}", self.short(Side::Old, elder)),
            (_, Some(elder)) => format!("from after {}", name(elder)),
            _ if is_nested => format!("from the start of {}", name(outer)),
            _ => "from the start".to_owned(),
        }
    }
}
