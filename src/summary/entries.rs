//! Lists the sections of each file, and puts together what is known of one.

use super::counts::EditCounts;
use super::pairing::PartPairs;
use super::parts::{PartKind, Parts};
use super::{MovedPassage, OptionalIndex, Retitling, Summary, titles};
use crate::FileScript;
use crate::pair::{Pair, Side};

/// A section is rewritten if its text is more than this many times what it kept, on both sides.
const REWRITTEN_ABOVE: usize = 5;

/// What became of one section. Its subsections have entries of their own.
#[derive(Debug)]
pub(crate) struct SummaryEntry<'s> {
    /// Indices for [`Summary::part`]. A new or deleted section lacks one.
    pub parts: Pair<Option<usize>>,
    /// Whether it took another place. One that only went along with its parent did not.
    pub is_moved: bool,
    /// If it moved right behind its previous sibling, the first new part of the siblings that moved together.
    pub moved_with: Option<usize>,
    pub retitling: Option<Retitling>,
    /// What came and went, apart from its heading and from `passages`.
    pub edits: EditCounts,
    /// How many passages changed places within it.
    pub reorderings: usize,
    /// Whether it kept its title but next to none of its text.
    pub is_rewritten: bool,
    /// What went from it to other sections, and what came from others. The largest stand first.
    pub passages: Pair<&'s [MovedPassage]>,
}

/// A file whose text differs.
#[derive(Debug)]
pub(crate) struct FileSummary {
    pub file: usize,
    /// The bytes of the old text, and those of them that stand nowhere now.
    pub old_size: usize,
    pub lost: usize,
    sections: Vec<Pair<OptionalIndex>>,
}

impl FileSummary {
    pub(super) fn of(file: FileScript, parts: &Pair<Parts>, pairs: &PartPairs, lost: usize) -> Self {
        let sections = in_reading_order(parts, pairs, file.index);
        FileSummary { file: file.index, old_size: file.structures().old.text.len(), lost, sections }
    }

    /// The old and the new part of each section, for [`Summary::entry`].
    ///
    /// They are in the new order, each deleted one after the section that it followed. The first is the file itself,
    /// with the text outside its sections. A section that went to another file is listed with that file.
    pub fn sections(&self) -> impl ExactSizeIterator<Item = Pair<Option<usize>>> {
        self.sections.iter().map(|parts| parts.map(OptionalIndex::get))
    }
}

/// An old part without a partner, and the new part that it is listed after.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DeletedPart {
    after: u32,
    old: u32,
}

fn in_reading_order(parts: &Pair<Parts>, pairs: &PartPairs, file: usize) -> Vec<Pair<OptionalIndex>> {
    let roots = parts.as_ref().map(|parts| parts.root(file));
    let mut deleted = Vec::new();
    let mut after = roots.new;
    for old in parts.old.of_file(file).skip(1) {
        match pairs.partner(Side::Old, old) {
            Some(new) if parts.new.get(new).file == file => after = new,
            Some(_) => {}
            None => deleted.push(DeletedPart { after: after as u32, old: old as u32 }),
        }
    }
    deleted.sort_unstable();

    let mut sections = Vec::with_capacity(parts.new.of_file(file).len() + deleted.len());
    let mut deleted = deleted.into_iter().peekable();
    for new in parts.new.of_file(file) {
        sections.push(Pair::new(pairs.partner(Side::New, new), Some(new)).map(OptionalIndex::new));
        while let Some(part) = deleted.next_if(|part| part.after as usize == new) {
            sections.push(Pair::new(Some(part.old as usize), None).map(OptionalIndex::new));
        }
    }
    // A file that came or went has no partner. Its first entry holds both its sides all the same.
    if pairs.are_free(roots) {
        sections[0].old = OptionalIndex::new(Some(roots.old));
    }
    sections
}

impl Summary<'_> {
    pub fn entry(&self, parts: Pair<Option<usize>>) -> SummaryEntry<'_> {
        let counts = Pair::from_fn(|side| parts[side].map(|part| self.counts[side][part]).unwrap_or_default());
        let mut entry = SummaryEntry {
            parts,
            is_moved: parts.new.is_some_and(|new| self.moves.is_moved[new]) && !self.script.options.ignore.moves,
            moved_with: parts.new.and_then(|new| self.moves.first_of_run[new].get()),
            retitling: None,
            edits: EditCounts::of(counts),
            reorderings: parts.new.map_or(0, |new| self.passages.reorderings[new] as usize),
            is_rewritten: false,
            passages: Pair::from_fn(|side| parts[side].map_or(&[][..], |part| self.passages.of_part(side, part))),
        };
        let Pair { old: Some(old), new: Some(new) } = parts else { return entry };
        let kept = self.passages.kept[new] as usize;
        let old = self.part(Side::Old, old);
        let new = self.part(Side::New, new);
        entry.is_rewritten = self.script.options.find_moves
            && entry.edits.words.smaller() > 0
            && !entry.has_passages()
            && kept * REWRITTEN_ABOVE < old.size.min(new.size);
        if new.kind == PartKind::Heading {
            entry.retitling = titles::retitling(Pair::new(old.title, new.title));
        } else if old.title != new.title {
            entry.retitling = Some(Retitling::Renamed);
            // A name stands within the definition's text, but is told as its title.
            entry.edits.words = entry.edits.words.map(|words| words.saturating_sub(1));
        }
        entry
    }
}

impl SummaryEntry<'_> {
    pub fn has_passages(&self) -> bool {
        self.passages.any(|passages| !passages.is_empty())
    }
}

/// The side and the index of a section as it is now, or else as it was.
pub(crate) fn latest_part(parts: Pair<Option<usize>>) -> (Side, usize) {
    match parts {
        Pair { new: Some(new), .. } => (Side::New, new),
        Pair { old, .. } => (Side::Old, old.expect("a section has a part on some side")),
    }
}
