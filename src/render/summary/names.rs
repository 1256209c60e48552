//! What the summary calls a section, and how it says where one was.

use foldhash::HashMap;

use super::Link;
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::places::shortened;
use crate::summary::{Kind, Summary};

const MAX_TITLE: usize = 48;

pub(super) struct Names<'s> {
    pub summary: &'s Summary<'s>,
    /// How many headings of a file have each title.
    uses: Pair<HashMap<(usize, &'s str), usize>>,
}

impl<'s> Names<'s> {
    pub fn new(summary: &'s Summary<'s>) -> Self {
        let uses = Pair::from_fn(|side| {
            let mut uses = HashMap::default();
            let parts = summary.files.iter().flat_map(|file| summary.parts_of(side, file.file));
            for (_, part) in parts.filter(|(_, part)| part.kind == Kind::Heading) {
                *uses.entry((part.file, part.title)).or_default() += 1;
            }
            uses
        });
        Names { summary, uses }
    }

    pub fn link(&self, side: Side, part: usize) -> Link {
        let part = self.summary.part(side, part);
        Link { file: part.file, side, line: part.line }
    }

    /// A section's own name.
    pub fn short(&self, side: Side, index: usize) -> String {
        let (script, part) = (self.summary.script, self.summary.part(side, index));
        let title = || shortened(self.summary.title(side, index).as_bytes(), MAX_TITLE);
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

    /// With its parent's name, for a method or a heading that stands more than once.
    pub fn full(&self, side: Side, index: usize) -> String {
        let part = self.summary.part(side, index);
        let is_ambiguous = self.uses[side].get(&(part.file, part.title)).is_some_and(|&uses| uses > 1);
        match self.parent(side, index).filter(|_| part.kind == Kind::Definition || is_ambiguous) {
            Some(parent) => {
                let outer = shortened(self.summary.part(side, parent).title.as_bytes(), MAX_TITLE / 2);
                format!("{outer} > {}", self.short(side, index))
            }
            None => self.short(side, index),
        }
    }

    /// The section around a part, unless that is the file.
    pub fn parent(&self, side: Side, part: usize) -> Option<usize> {
        self.summary.part(side, part).parent.filter(|&parent| self.summary.part(side, parent).kind != Kind::File)
    }

    /// A section's name within a sentence about `file`.
    pub fn seen_from(&self, file: usize, side: Side, index: usize) -> String {
        // A reader has the new text at hand, so a section that was renamed goes by its new name.
        let home = self.summary.part(side, index).file;
        let now = self
            .summary
            .partner(side, index)
            .filter(|&new| side == Side::Old && self.summary.part(Side::New, new).file == home);
        let name = now.map_or_else(|| self.full(side, index), |new| self.full(Side::New, new));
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

    /// Where a section that moved stood.
    pub fn origin(&self, parts: Pair<usize>) -> String {
        let summary = self.summary;
        let (old, new) = (summary.part(Side::Old, parts.old), summary.part(Side::New, parts.new));
        let parent = self.parent(Side::Old, parts.old);
        if old.file != new.file {
            return self.seen_from(new.file, Side::Old, old.parent.unwrap_or(parts.old));
        }
        let has_left = old.parent.and_then(|parent| summary.partner(Side::Old, parent)) != new.parent;
        if has_left && (parent.is_some() || old.kind == Kind::Definition) {
            let outer = self.seen_from(new.file, Side::Old, old.parent.unwrap_or(parts.old));
            return if old.kind == Kind::Heading { format!("under {outer}") } else { outer };
        }
        // The part before it is its elder sibling, or lies within that.
        let outward = std::iter::successors(parts.old.checked_sub(1), |&part| summary.part(Side::Old, part).parent);
        let elder = outward.take_while(|&part| Some(part) != old.parent).last();
        match (elder, parent) {
            (Some(elder), _) if old.kind == Kind::Definition => format!("after {}", self.short(Side::Old, elder)),
            (Some(elder), _) => format!("after {}", self.seen_from(new.file, Side::Old, elder)),
            (None, Some(parent)) => format!("the start of {}", self.seen_from(new.file, Side::Old, parent)),
            (None, None) => "the start".to_owned(),
        }
    }
}
