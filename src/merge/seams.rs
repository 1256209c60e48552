//! The white space at which a text is cut for a move, and where the same cut lies in a text that was edited.

use std::ops::Range;

use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::structure::{self, Structure};
use crate::text::{self, lines};
use crate::{Edit, FileScript};

/// The spaces between two words, or the line ends between two lines. Indentation belongs to the line after it.
pub(super) type Seam = Range<usize>;

/// All white space around `offset`.
fn space_at(text: &[u8], offset: usize) -> Range<usize> {
    let is_space = |byte: &&u8| text::is_ascii_space(**byte);
    offset - text[..offset].iter().rev().take_while(is_space).count()
        ..offset + text[offset..].iter().take_while(is_space).count()
}

pub(super) fn seam_at(text: &[u8], offset: usize) -> Seam {
    let space = space_at(text, offset);
    let first = lines::first_newline(&text[space.clone()]).map(|newline| space.start + newline.start);
    let last = lines::after_last_newline(&text[space.clone()]).map(|end| space.start + end);
    match (space.start, first, last) {
        (0, _, last) => 0..last.unwrap_or(0),
        (_, Some(first), Some(last)) => first..last,
        _ => space,
    }
}

fn is_at_edge(text: &[u8], seam: &Seam) -> bool {
    seam.start == 0 || seam.end == text.len()
}

pub(super) fn parts_lines(text: &[u8], seam: &Seam) -> bool {
    is_at_edge(text, seam) || lines::first_newline(&text[seam.clone()]).is_some()
}

/// Whether a line or a sentence ends there.
pub(super) fn parts_sentences(text: &[u8], seam: &Seam) -> bool {
    parts_lines(text, seam) || structure::ends_sentence(&text[..seam.start])
}

/// How much a seam parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Parting {
    Words,
    Lines,
    Paragraphs,
}

fn parting(text: &Structure, seam: &Seam) -> Parting {
    let is_wrap = || text.is_prose() && text.shape_at(seam.end).continues;
    match lines::count_newlines(&text.text[seam.clone()]) {
        _ if is_at_edge(text.text, seam) => Parting::Paragraphs,
        0 => Parting::Words,
        1 if is_wrap() => Parting::Words,
        1 => Parting::Lines,
        _ => Parting::Paragraphs,
    }
}

/// What one side did to the base, in the order of the base.
pub(super) struct Fates<'a> {
    pub file: FileScript<'a>,
    texts: Pair<&'a Structure<'a>>,
    edits: Vec<&'a Edit>,
}

impl<'a> Fates<'a> {
    pub fn new(file: FileScript<'a>) -> Self {
        Fates { file, texts: file.structures().as_ref(), edits: file.old_edits().map(|(_, edit)| edit).collect() }
    }

    /// The edits that have some of these bytes of the base.
    pub fn within(&self, bytes: &Range<usize>) -> &[&'a Edit] {
        let later = &self.edits[self.edits.partition_point(|edit| edit.old_bytes().end <= bytes.start)..];
        &later[..later.partition_point(|edit| edit.old_bytes().start < bytes.end)]
    }

    /// The visible part of what an edit keeps of some `bytes` of the base.
    fn kept_words(&self, edit: &Edit, bytes: &Range<usize>) -> Option<Range<usize>> {
        let old = edit.old_bytes();
        let words = text::trimmed(self.texts.old.text, old.start.max(bytes.start)..old.end.min(bytes.end));
        (edit.change == Change::Keep && !words.is_empty()).then_some(words)
    }

    /// Where the last kept word before `offset` ends, on both sides, unless that word moved.
    pub fn anchor_before(&self, offset: usize) -> Option<Pair<usize>> {
        let bytes = 0..offset;
        let found = self.within(&bytes).iter().rev().find_map(|edit| Some((edit, self.kept_words(edit, &bytes)?.end)));
        found.map_or(Some(Pair::new(0, 0)), |(edit, old)| unmoved(edit, old))
    }

    /// Where the first kept word after `offset` starts, on both sides, unless that word moved.
    fn anchor_after(&self, offset: usize) -> Option<Pair<usize>> {
        let bytes = offset..self.texts.old.text.len();
        let found = self.within(&bytes).iter().find_map(|edit| Some((edit, self.kept_words(edit, &bytes)?.start)));
        found.map_or(Some(self.texts.map(|text| text.text.len())), |(edit, old)| unmoved(edit, old))
    }

    /// The side's own seam for a `seam` of the base. `None` if it put text there that could belong to either half.
    pub fn seam_for(&self, seam: &Seam) -> Option<Seam> {
        let (before, after) = (self.anchor_before(seam.start)?, self.anchor_after(seam.end)?);
        let new = self.texts.new.text;
        let between = Pair::from_fn(|side| before[side]..after[side]);
        let has_words = Pair::from_fn(|side| !text::is_blank(&self.texts[side].text[between[side].clone()]));
        let parting = parting(self.texts.old, seam);
        if !has_words.new && !has_words.old {
            return Some(seam_at(new, before.new));
        }
        if parting == Parting::Words {
            // Words that were replaced on one side of the seam stay on that side.
            let space = space_at(self.texts.old.text, seam.start);
            return match (space.start == before.old, space.end == after.old) {
                (true, false) => Some(seam_at(new, before.new)),
                (false, true) => Some(seam_at(new, after.new)),
                _ => None,
            };
        }
        let partings = Pair::from_fn(|side| self.seams_among(side, &between[side], parting));
        match (&partings.old[..], &partings.new[..]) {
            ([_], [only]) => Some(only.clone()),
            _ => None,
        }
    }

    /// The seams that touch some `bytes`, and part at least so much.
    fn seams_among(&self, side: Side, bytes: &Range<usize>, least: Parting) -> Vec<Seam> {
        let text = self.texts[side];
        let newlines = lines::after_newlines(&text.text[bytes.clone()]).map(|end| bytes.start + end);
        let mut seams: Vec<Seam> = Vec::new();
        for offset in (bytes.start == 0).then_some(0).into_iter().chain(newlines) {
            if seams.last().is_none_or(|last| last.end < offset) {
                seams.push(seam_at(text.text, offset));
            }
        }
        seams.retain(|seam| parting(text, seam) >= least);
        seams
    }
}

/// An offset within the old side of a kept edit, on both sides.
fn unmoved(edit: &Edit, old: usize) -> Option<Pair<usize>> {
    edit.block().is_none().then(|| Pair::new(old, edit.new_bytes().start + old - edit.old_bytes().start))
}
