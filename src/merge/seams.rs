//! The white space at which a text is cut for a move, and where the same cut lies in a text that was edited.

use std::ops::Range;

use crate::pair::Pair;
use crate::script::Change;
use crate::structure::{self, Structure};
use crate::text::{self, lines};
use crate::{Edit, FileScript};

/// The spaces between two words, or the line ends between two lines. Indentation belongs to the line after it.
pub(super) type Seam = Range<usize>;

/// The seams at both ends of a passage.
#[derive(Clone)]
pub(super) struct SeamsAround {
    pub before: Seam,
    pub after: Seam,
}

impl SeamsAround {
    pub fn of(text: &[u8], passage: &Range<usize>) -> Self {
        let words = text::trimmed(text, passage.clone());
        SeamsAround { before: seam_at(text, words.start), after: seam_at(text, words.end) }
    }

    /// What stands between the two.
    pub fn words(&self) -> Range<usize> {
        self.before.end..self.after.start
    }

    pub fn all(&self, holds: impl Fn(&Seam) -> bool) -> bool {
        holds(&self.before) && holds(&self.after)
    }
}

/// All white space around `offset`.
fn space_at(text: &[u8], offset: usize) -> Range<usize> {
    let before = text[..offset].iter().rev().take_while(|&&byte| text::is_ascii_space(byte)).count();
    let after = text[offset..].iter().take_while(|&&byte| text::is_ascii_space(byte)).count();
    offset - before..offset + after
}

pub(super) fn seam_at(text: &[u8], offset: usize) -> Seam {
    let space = space_at(text, offset);
    let first_newline = lines::first_newline(&text[space.clone()]).map(|newline| space.start + newline.start);
    let last_line_start = lines::after_last_newline(&text[space.clone()]).map(|end| space.start + end);
    match (first_newline, last_line_start) {
        _ if space.start == 0 => 0..last_line_start.unwrap_or(0),
        (Some(start), Some(end)) => start..end,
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

/// What a seam stands between. A line break within a wrapped paragraph only parts words.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SeamKind {
    Words,
    Lines,
    Paragraphs,
}

fn kind_of(structure: &Structure, seam: &Seam) -> SeamKind {
    if is_at_edge(structure.text, seam) {
        return SeamKind::Paragraphs;
    }
    match lines::count_newlines(&structure.text[seam.clone()]) {
        0 => SeamKind::Words,
        1 if structure.is_prose() && structure.shape_at(seam.end).continues => SeamKind::Words,
        1 => SeamKind::Lines,
        _ => SeamKind::Paragraphs,
    }
}

/// The seams at the starts of lines among some `bytes` that are at least of this kind.
fn seams_among(structure: &Structure, bytes: &Range<usize>, least: SeamKind) -> Vec<Seam> {
    let mut seams: Vec<Seam> = Vec::new();
    if bytes.start == 0 {
        seams.push(seam_at(structure.text, 0));
    }
    for line_start in lines::after_newlines(&structure.text[bytes.clone()]).map(|end| bytes.start + end) {
        if seams.last().is_none_or(|last| last.end < line_start) {
            seams.push(seam_at(structure.text, line_start));
        }
    }
    seams.retain(|seam| kind_of(structure, seam) >= least);
    seams
}

/// What one side did to the base, in the order of the base. In each pair, `old` is the base and `new` the side.
pub(super) struct SideEdits<'a> {
    pub file: FileScript<'a>,
    structures: Pair<&'a Structure<'a>>,
    edits: Vec<&'a Edit>,
}

impl<'a> SideEdits<'a> {
    pub fn new(file: FileScript<'a>) -> Self {
        let edits = file.old_edits().map(|(_, edit)| edit).collect();
        SideEdits { file, structures: file.structures().as_ref(), edits }
    }

    /// The edits that have some of these bytes of the base.
    pub fn within(&self, bytes: &Range<usize>) -> &[&'a Edit] {
        let later = &self.edits[self.edits.partition_point(|edit| edit.old_bytes().end <= bytes.start)..];
        &later[..later.partition_point(|edit| edit.old_bytes().start < bytes.end)]
    }

    /// The visible part of what an edit keeps of some `bytes` of the base.
    fn kept_words(&self, edit: &Edit, bytes: &Range<usize>) -> Option<Range<usize>> {
        let old = edit.old_bytes();
        let words = text::trimmed(self.structures.old.text, old.start.max(bytes.start)..old.end.min(bytes.end));
        (edit.change == Change::Keep && !words.is_empty()).then_some(words)
    }

    /// Where the last kept word before an offset of the base ends, or else the texts' start. `None` if it moved.
    pub fn kept_end_before(&self, offset: usize) -> Option<Pair<usize>> {
        let bytes = 0..offset;
        for edit in self.within(&bytes).iter().rev() {
            if let Some(words) = self.kept_words(edit, &bytes) {
                return on_both_sides(edit, words.end);
            }
        }
        Some(Pair::new(0, 0))
    }

    /// Where the first kept word after an offset of the base starts, or else the texts' end. `None` if it moved.
    fn kept_start_after(&self, offset: usize) -> Option<Pair<usize>> {
        let ends = self.structures.map(|structure| structure.text.len());
        let bytes = offset..ends.old;
        for edit in self.within(&bytes) {
            if let Some(words) = self.kept_words(edit, &bytes) {
                return on_both_sides(edit, words.start);
            }
        }
        Some(ends)
    }

    /// The side's own seam for a `seam` of the base. `None` if a move could not cut there without harm: the side made
    /// or closed a break of lines or paragraphs there, which the move's own white space would overwrite.
    pub fn seam_for(&self, seam: &Seam) -> Option<Seam> {
        let own = self.counterpart(seam)?;
        let is_at_edge = is_at_edge(self.structures.old.text, seam) || is_at_edge(self.structures.new.text, &own);
        (is_at_edge || kind_of(self.structures.old, seam) == kind_of(self.structures.new, &own)).then_some(own)
    }

    /// `None` if the side put text at a `seam` of the base that could belong to either half.
    fn counterpart(&self, seam: &Seam) -> Option<Seam> {
        let texts = self.structures.map(|structure| structure.text);
        let before = self.kept_end_before(seam.start)?;
        let after = self.kept_start_after(seam.end)?;
        let between = Pair::from_fn(|side| before[side]..after[side]);
        if text::is_blank(&texts.old[between.old.clone()]) && text::is_blank(&texts.new[between.new.clone()]) {
            return Some(seam_at(texts.new, before.new));
        }
        let kind = kind_of(self.structures.old, seam);
        if kind == SeamKind::Words {
            // Words that were replaced on one side of the seam stay on that side.
            let space = space_at(texts.old, seam.start);
            let follows_kept_word = space.start == before.old;
            let precedes_kept_word = space.end == after.old;
            return match (follows_kept_word, precedes_kept_word) {
                (true, false) => Some(seam_at(texts.new, before.new)),
                (false, true) => Some(seam_at(texts.new, after.new)),
                _ => None,
            };
        }
        // The words around it were changed. It is still known if both texts have just one such seam among them.
        let alike = Pair::from_fn(|side| seams_among(self.structures[side], &between[side], kind));
        match (&alike.old[..], &alike.new[..]) {
            ([_], [only]) => Some(only.clone()),
            _ => None,
        }
    }
}

/// An offset within the old side of a kept edit, and what it is on the new side. `None` if the edit is part of a move.
fn on_both_sides(edit: &Edit, old: usize) -> Option<Pair<usize>> {
    edit.block().is_none().then(|| Pair::new(old, edit.new_bytes().start + old - edit.old_bytes().start))
}
