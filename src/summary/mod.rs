//! What became of each section.
//!
//! `parts` cuts both sides into sections, `ledger` reads from the script where their text went, `pairing` says
//! which became which, and `order` which of those moved. Nothing here is worded: that is `render::summary`'s job.

mod entries;
mod ledger;
mod order;
mod pairing;
mod parts;
mod passages;
mod titles;

pub(crate) use ledger::Changes;
pub(crate) use parts::{Kind, Part};
pub(crate) use passages::{Amount, Passage};
pub(crate) use titles::Retitling;

use crate::Script;
use crate::pair::{Pair, Side};
use ledger::Ledger;
use parts::Parts;

/// What became of one section. Its subsections have entries of their own.
#[derive(Debug)]
pub(crate) struct Entry {
    /// Indices for [`Summary::part`]. A new or deleted section lacks one.
    pub parts: Pair<Option<usize>>,
    /// Whether it took another place. One that only went along with its parent did not.
    pub is_moved: bool,
    /// The first of some neighbours that moved together, if it is one of the others. A new part.
    pub leader: Option<usize>,
    pub retitling: Option<Retitling>,
    /// What came and went, apart from its heading and from `passages`.
    pub changes: Changes,
    /// The passages that changed places within it.
    pub reorderings: usize,
    /// Whether it kept its title but next to none of its text.
    pub is_rewritten: bool,
    /// What went from it to other sections, and what came from others. The largest stand first.
    pub passages: Pair<Vec<Passage>>,
}

/// The sections of one file whose text differs.
#[derive(Debug)]
pub(crate) struct FileSummary {
    pub file: usize,
    /// In the new order, each deleted one after the section that it followed. The first is for the file itself,
    /// and the text outside its sections. A section that went to another file is an entry of that file.
    pub entries: Vec<Entry>,
    /// The bytes of the old text, and those of them that stand nowhere now.
    pub old_size: usize,
    pub lost: usize,
}

pub(crate) struct Summary<'a> {
    pub script: &'a Script<'a>,
    pub files: Vec<FileSummary>,
    parts: Pair<Parts<'a>>,
    partners: pairing::Partners,
}

impl<'a> Summary<'a> {
    pub fn of(script: &'a Script<'a>) -> Self {
        let parts = Parts::of(script);
        let ledger = Ledger::of(script, &parts);
        let partners = pairing::pair(script, &parts, &ledger);
        let files = entries::of_files(script, &parts, ledger, &partners);
        Summary { script, files, parts, partners }
    }

    pub fn part(&self, side: Side, part: usize) -> &Part<'a> {
        &self.parts[side].all[part]
    }

    /// All parts of a file in reading order, with their indices. The first is the file itself.
    pub fn parts_of(&self, side: Side, file: usize) -> impl Iterator<Item = (usize, &Part<'a>)> {
        self.parts[side].of_file(file).map(move |part| (part, self.part(side, part)))
    }

    /// The bytes of a part with its heading and subsections.
    pub fn whole_size(&self, side: Side, part: usize) -> usize {
        let part = self.part(side, part);
        let lines = self.script.structures[part.file][side].lines();
        lines.range(part.lines.end).start - lines.range(part.lines.start).start
    }

    /// What a part is on the other side.
    pub fn partner(&self, side: Side, part: usize) -> Option<usize> {
        self.partners[side][part]
    }

    /// A part's title without markup, or the opening words of one that has none. It is not yet safe to print.
    pub fn title(&self, side: Side, part: usize) -> String {
        let part = self.part(side, part);
        part.title_in(&self.script.structures[part.file][side])
    }
}

impl Entry {
    /// The section as it is now, or else as it was.
    pub fn latest(&self) -> (Side, usize) {
        match self.parts {
            Pair { new: Some(new), .. } => (Side::New, new),
            Pair { old, .. } => (Side::Old, old.expect("an entry has a section on some side")),
        }
    }
}
