//! Decides what each group of lines becomes: clean text or a conflict, and the notes on it.

use super::lines::{ChangedBy, LineGroup};
use super::markers::{MergePiece, clean_text};
use super::moves::{MoveNote, Relocation};
use super::revival::{self, MergedGroup};
use super::three::{Ranges, Three};
use super::words;
use crate::Error;
use crate::structure::Structure;
use crate::text::{self, lines};

/// A group of lines, and what it becomes unless a check turns that into a conflict.
struct Proposal<'t> {
    group: LineGroup,
    sides: Three<&'t [u8]>,
    pieces: Vec<MergePiece<'t>>,
    /// Whether a merge of lines takes it for a conflict.
    is_conflict_of_lines: bool,
}

/// The whole result. If there is a `relocation`, the `structures` are those of its texts.
pub(super) fn pieces<'t>(
    groups: &[LineGroup],
    structures: Three<&'t Structure<'t>>,
    relocation: Option<&Relocation>,
) -> Result<Vec<MergePiece<'t>>, Error> {
    let is_changed_or_blank =
        |group: &LineGroup| group.is_changed() || text::is_blank(&structures.base.text[group.bytes.base.clone()]);
    let mut proposals = Vec::new();
    for neighbours in groups.chunk_by(|first, second| is_changed_or_blank(first) && is_changed_or_blank(second)) {
        let mut of_neighbours = propose(neighbours, structures)?;
        reject_revived_words(&mut of_neighbours);
        proposals.extend(of_neighbours);
    }
    reject_revived_passages(&mut proposals, relocation.is_some());

    let mut pieces = Vec::new();
    let mut move_notes = relocation.iter().flat_map(|relocation| &relocation.notes).peekable();
    for proposal in proposals {
        while let Some(note) = move_notes.next_if(|note| note.offset < proposal.group.bytes.base.end) {
            pieces.push(proposal.placed(note));
        }
        pieces.extend(proposal.pieces);
    }
    Ok(pieces)
}

/// The proposals for changed groups with only blank lines between them. Which blank line became which is a guess,
/// so a conflict among them may vanish if they are merged as one.
fn propose<'t>(groups: &[LineGroup], structures: Three<&'t Structure<'t>>) -> Result<Vec<Proposal<'t>>, Error> {
    let mut proposals = Vec::new();
    for group in groups {
        proposals.push(Proposal::of(group.clone(), structures)?);
    }
    if let [first, .., last] = groups
        && structures.base.is_prose()
        && !proposals.iter().all(Proposal::is_clean)
    {
        let bytes = Ranges::between(first.bytes.start(), last.bytes.end());
        let together = Proposal::of(LineGroup { bytes, changed_by: ChangedBy::Both }, structures)?;
        if together.is_clean() {
            return Ok(vec![together]);
        }
    }
    Ok(proposals)
}

/// Undoes a merge by words among some neighbours, where it would bring back a word that one side deleted.
fn reject_revived_words(proposals: &mut [Proposal]) {
    let has_merged_words = proposals.iter().any(|proposal| proposal.is_conflict_of_lines);
    if !has_merged_words || !proposals.iter().all(Proposal::is_clean) {
        return;
    }
    let merged: Vec<MergedGroup> = proposals.iter().map(Proposal::merged).collect();
    for (proposal, revives) in proposals.iter_mut().zip(revival::of_words(&merged)) {
        if revives && proposal.is_conflict_of_lines {
            proposal.pieces = vec![MergePiece::Conflict(proposal.sides)];
        }
    }
}

/// Makes a conflict of each group that would double a passage or bring one back.
fn reject_revived_passages(proposals: &mut [Proposal], has_moved_text: bool) {
    const NOTE: &str = "conflict: one side put text here that the other has elsewhere, or deleted";
    let may_lose_text_on_both_sides =
        |proposal: &Proposal| proposal.group.changed_by == ChangedBy::Both && !proposal.sides.base.is_empty();
    if !has_moved_text && !proposals.iter().any(may_lose_text_on_both_sides) {
        return;
    }
    let changed: Vec<&mut Proposal> = proposals.iter_mut().filter(|proposal| proposal.group.is_changed()).collect();
    let merged: Vec<MergedGroup> = changed.iter().map(|proposal| proposal.merged()).collect();
    for (proposal, revives) in changed.into_iter().zip(revival::of_passages(&merged, has_moved_text)) {
        if revives {
            proposal.pieces = vec![MergePiece::note(NOTE.to_owned()), MergePiece::Conflict(proposal.sides)];
        }
    }
}

impl<'t> Proposal<'t> {
    fn of(group: LineGroup, structures: Three<&'t Structure<'t>>) -> Result<Self, Error> {
        let texts = structures.map(|structure| structure.text);
        let sides = group.bytes.of(texts);
        let agreed = group.agreed(texts);
        let pieces = match agreed {
            Some(text) => vec![MergePiece::Clean(text.into())],
            None if structures.base.is_prose() => words::refine(structures, &group.bytes)?,
            None => vec![MergePiece::Conflict(sides)],
        };
        Ok(Proposal { group, sides, pieces, is_conflict_of_lines: agreed.is_none() })
    }

    fn is_clean(&self) -> bool {
        !self.pieces.iter().any(MergePiece::is_conflict)
    }

    fn merged(&self) -> MergedGroup<'t> {
        MergedGroup { sides: self.sides, text: clean_text(&self.pieces) }
    }

    /// The note on a move that starts within this group. In a changed group, only the group's first line is known.
    fn placed(&self, note: &MoveNote) -> MergePiece<'t> {
        let above = &self.sides.base[..note.offset - self.group.bytes.base.start];
        let lines_below = if self.group.is_changed() { 0 } else { lines::count_newlines(above) };
        let warning = if self.is_clean() { "" } else { "; a conflict is left there" };
        MergePiece::Note { lines_below, words: format!("{}{warning}", note.words) }
    }
}
