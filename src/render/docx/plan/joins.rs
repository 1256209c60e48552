//! Arranges paragraph marks so that Word and LibreOffice resolve them alike.
//!
//! When a mark goes, two paragraphs become one. Word gives that the properties of the second. LibreOffice gives it
//! those of the first, unless the first goes in one piece, mark and all.

use std::ops::Range;

use super::atoms;
use super::step::{InlinePiece, ParagraphMark, PlanStep, Versions};
use crate::input::manuscript::model::StoryParagraph;
use crate::pair::{Pair, Side};

pub fn arrange(steps: Vec<PlanStep<'_>>) -> Vec<PlanStep<'_>> {
    let mut steps = split_kept_marks(steps);
    steps = move_marks_past_deletions(steps);
    for side in Side::BOTH {
        note_merges(&mut steps, side);
    }
    steps
}

/// Replaces some kept marks by an inserted and a deleted one:
///
/// - A section break lives in a mark, and comes or goes only with it.
/// - LibreOffice takes two insertions with only a mark between them for one, and would reject that mark too.
fn split_kept_marks(steps: Vec<PlanStep<'_>>) -> Vec<PlanStep<'_>> {
    let is_seen = |step: &&PlanStep| match step {
        PlanStep::Piece(piece) => atoms::is_content(piece.inline.latest()),
        _ => !matches!(
            step,
            PlanStep::Enter(_)
                | PlanStep::Marker(_)
                | PlanStep::Vacancy
                | PlanStep::MoveStart(..)
                | PlanStep::MoveEnd(..)
        ),
    };
    let mut split = Vec::with_capacity(steps.len());
    for (index, step) in steps.iter().enumerate() {
        let PlanStep::Mark(ParagraphMark { paragraph: Versions::Both(both), .. }) = *step else {
            split.push(step.clone());
            continue;
        };
        let before = steps[..index].iter().rfind(is_seen);
        let after = steps[index + 1..].iter().find(is_seen);
        let is_last = matches!(after, None | Some(PlanStep::Close(_)));
        let is_between_insertions = [before, after].into_iter().all(|step| step.and_then(lone_side) == Some(Side::New));
        let ends_section = both.map(|paragraph| paragraph.section_break().is_some());
        let must_split = match ends_section {
            Pair { old: true, new: true } => false,
            Pair { old: false, new: false } => is_between_insertions,
            _ => !is_last,
        };
        if must_split {
            let first = if ends_section.old { Side::Old } else { Side::New };
            split.extend([first, first.other()].map(|side| PlanStep::mark(Versions::Only(side, both[side]))));
        } else {
            split.push(step.clone());
        }
    }
    split
}

fn lone_side(step: &PlanStep) -> Option<Side> {
    match step {
        PlanStep::Piece(InlinePiece { inline, .. }) => inline.lone_side(),
        PlanStep::Mark(ParagraphMark { paragraph, .. }) => paragraph.lone_side(),
        _ => None,
    }
}

/// A mark that goes, so that LibreOffice gives the properties of its paragraph to the next.
struct LeakingMark<'a> {
    /// That of its step.
    index: usize,
    /// The paragraph that those properties would displace.
    merges_into: &'a StoryParagraph<'a>,
    /// Whether some of the text before the mark stays.
    keeps_text: bool,
}

/// What a paragraph holds, seen from the side whose text goes. Each kind is a change of its own for LibreOffice.
#[derive(Default)]
struct ParagraphMakeup {
    staying: bool,
    moving: bool,
    going: bool,
}

impl ParagraphMakeup {
    fn add(&mut self, stays: bool, moved: Option<usize>) {
        self.staying |= stays;
        self.moving |= !stays && moved.is_some();
        self.going |= !stays && moved.is_none();
    }

    fn is_in_pieces(&self) -> bool {
        self.staying || (self.moving && self.going)
    }
}

/// Finds them among the marks that only one `side` has.
fn leaking_marks<'a>(steps: &[PlanStep<'a>], side: Side) -> Vec<LeakingMark<'a>> {
    let mut found = Vec::new();
    let mut waiting = Vec::new();
    let mut makeup = ParagraphMakeup::default();
    for (index, step) in steps.iter().enumerate() {
        let merges_into = match step {
            PlanStep::Piece(piece) if atoms::is_content(piece.inline.latest()) => {
                makeup.add(piece.inline.lone_side() != Some(side), piece.moved);
                continue;
            }
            // What follows the end of a move is another change, even if it is a move too.
            PlanStep::MoveEnd(..) => {
                makeup.going |= makeup.moving;
                continue;
            }
            PlanStep::Mark(mark) if mark.paragraph.lone_side() == Some(side) => {
                makeup.add(false, mark.moved);
                if makeup.is_in_pieces() {
                    waiting.push((index, makeup.staying));
                }
                makeup = ParagraphMakeup::default();
                continue;
            }
            PlanStep::Mark(mark) => mark.paragraph.get(side.other()),
            PlanStep::Same(both) => Some(both[side.other()]),
            PlanStep::Open(_) | PlanStep::Close(_) | PlanStep::Divider => None,
            _ => continue,
        };
        makeup = ParagraphMakeup::default();
        for (index, keeps_text) in waiting.drain(..) {
            found.extend(merges_into.map(|merges_into| LeakingMark { index, merges_into, keeps_text }));
        }
    }
    found
}

fn note_merges(steps: &mut [PlanStep], side: Side) {
    for LeakingMark { index, merges_into, .. } in leaking_marks(steps, side) {
        if let PlanStep::Mark(mark) = &mut steps[index] {
            mark.merges_into = Some(merges_into);
        }
    }
}

/// A deleted paragraph would have to look like the one that it merges into, and so perhaps like a heading. Instead the
/// kept mark before it is deleted too and inserted again after it, where it ends the join: `A[-¶ gone¶-]{+¶+}Heading`.
fn move_marks_past_deletions(steps: Vec<PlanStep<'_>>) -> Vec<PlanStep<'_>> {
    let mut ranges = deletions_to_pass(&steps).into_iter().peekable();
    let mut arranged = Vec::with_capacity(steps.len());
    // A mark to insert again, and the end of the steps that come before it.
    let mut owed = None;
    for (index, step) in steps.into_iter().enumerate() {
        if let Some(range) = ranges.next_if(|range| range.start == index)
            && let Some(Versions::Both(both)) = step.ended_paragraph()
            && !both.any(|paragraph| paragraph.section_break().is_some())
        {
            if matches!(step, PlanStep::Same(_)) {
                arranged.extend(opened_up(both));
            }
            arranged.push(PlanStep::mark(Versions::Only(Side::Old, both.old)));
            owed = Some((both.new, range.end));
        } else {
            arranged.push(step);
        }
        if let Some((paragraph, _)) = owed.take_if(|&mut (_, end)| end == index + 1) {
            arranged.push(PlanStep::mark(Versions::Only(Side::New, paragraph)));
        }
    }
    arranged
}

/// Each range starts with the step before deleted paragraphs that would take on another look, and ends with them.
fn deletions_to_pass(steps: &[PlanStep]) -> Vec<Range<usize>> {
    let is_deleted = |step: &PlanStep| match step {
        PlanStep::MoveStart(side, _) | PlanStep::MoveEnd(side, _) => *side == Side::Old,
        _ => lone_side(step) == Some(Side::Old),
    };
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for LeakingMark { index, merges_into, keeps_text } in leaking_marks(steps, Side::Old) {
        let PlanStep::Mark(mark) = &steps[index] else { continue };
        let own = mark.paragraph.latest();
        let looks_the_same = own.role == merges_into.role && own.look == merges_into.look;
        let is_covered = ranges.last().is_some_and(|last| index < last.end);
        if is_covered || keeps_text || looks_the_same {
            continue;
        }
        let Some(before) = steps[..index].iter().rposition(|step| !is_deleted(step)) else { continue };
        let deleted = (before + 1..steps.len()).take_while(|&at| is_deleted(&steps[at]));
        if let Some(last) = deleted.filter(|&at| matches!(steps[at], PlanStep::Mark(_) | PlanStep::MoveEnd(..))).last()
        {
            ranges.push(before..last + 1);
        }
    }
    ranges
}

/// The steps before the mark of two paragraphs with the same runs.
fn opened_up<'a>(both: Pair<&'a StoryParagraph<'a>>) -> impl Iterator<Item = PlanStep<'a>> {
    let runs = both.old.inlines.iter().zip(&both.new.inlines);
    let pieces = runs.map(|(old, new)| PlanStep::Piece(InlinePiece::whole(Versions::Both(Pair::new(old, new)))));
    [PlanStep::Enter(both.new)].into_iter().chain(pieces)
}
