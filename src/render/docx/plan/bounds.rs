//! Decides which links, controls, long fields and bookmarks of one version are tracked.
//!
//! Each has two ends, which were paired one by one. One with a paired end is the same in both versions, and so is one
//! around kept text that the other version has too. The new file's ends then stand for both.

use foldhash::{HashMap, HashSet};

use super::atoms;
use super::step::{InlinePiece, PlanStep, Versions};
use crate::input::manuscript::model::{Bound, BoundKind, Inline};
use crate::pair::{Pair, Side};

pub fn decide_tracking(steps: &mut [PlanStep]) {
    pair_across_deletions(steps);
    let mut keys = Pair::<HashSet<u64>>::default();
    // The steps with the ends of each stretch, by its id.
    let mut ends = Pair::<HashMap<usize, Vec<usize>>>::default();
    // For each step, how many before it keep something.
    let mut kept_before = vec![0];
    for (index, step) in steps.iter().enumerate() {
        for side in Side::BOTH {
            if let Some(bound) = bound_of(step, side) {
                keys[side].insert(bound.key);
                ends[side].entry(bound.id).or_default().push(index);
            }
        }
        kept_before.push(kept_before[index] + usize::from(keeps_something(step)));
    }
    for side in Side::BOTH {
        for indices in ends[side].values() {
            let mut is_tracked = false;
            if let [start, end] = indices[..]
                && let Some(bound) = bound_of(&steps[start], side)
            {
                let holds_kept = kept_before[end + 1] > kept_before[start];
                let has_counterpart = holds_kept && keys[side.other()].contains(&bound.key);
                is_tracked = match bound.kind {
                    BoundKind::Comment | BoundKind::Wrapper => false,
                    BoundKind::LongField => !has_counterpart,
                    // One that stands between paragraphs can come or go around text that stays.
                    BoundKind::Control if matches!(steps[start], PlanStep::Marker(_)) => {
                        !has_counterpart && (side == Side::New || can_enclose(&steps[..=end], start))
                    }
                    BoundKind::Control | BoundKind::Link | BoundKind::SimpleField | BoundKind::Bookmark => !holds_kept,
                };
            }
            for &index in indices {
                if let PlanStep::Piece(piece) | PlanStep::Marker(piece) = &mut steps[index] {
                    piece.is_untracked = !is_tracked;
                }
            }
        }
    }
}

/// Whether an old element can be put around `steps[start..]`, without cutting through a paragraph or a new element.
fn can_enclose(steps: &[PlanStep], start: usize) -> bool {
    let is_in_paragraph = |index: usize| {
        let last = steps[..index].iter().rfind(|step| !matches!(step, PlanStep::Marker(_)));
        matches!(last, Some(PlanStep::Enter(_) | PlanStep::Piece(_) | PlanStep::Vacancy))
    };
    let mut depth = 0;
    for step in steps[start..].iter().filter(|step| matches!(step, PlanStep::Marker(_))) {
        let element =
            bound_of(step, Side::New).filter(|bound| matches!(bound.kind, BoundKind::Control | BoundKind::Wrapper));
        depth += element.map_or(0, |bound| if bound.is_end { -1 } else { 1 });
        if depth < 0 {
            return false;
        }
    }
    depth == 0 && !is_in_paragraph(start) && !is_in_paragraph(steps.len() - 1)
}

fn bound_of<'a>(step: &PlanStep<'a>, side: Side) -> Option<&'a Bound<'a>> {
    let (PlanStep::Piece(piece) | PlanStep::Marker(piece)) = step else { return None };
    piece.inline.get(side)?.bound()
}

fn keeps_something(step: &PlanStep) -> bool {
    match step {
        PlanStep::Same(_) => true,
        PlanStep::Piece(piece) | PlanStep::Marker(piece) => piece.inline.lone_side().is_none(),
        PlanStep::Mark(mark) => mark.paragraph.lone_side().is_none(),
        PlanStep::Open(frame) | PlanStep::Close(frame) => frame.lone_side().is_none(),
        _ => false,
    }
}

/// Where only deleted text lies between the old and the new place of a bound, it takes the old one, which is right for
/// both. So a table of contents that lost its first entry starts before that entry.
fn pair_across_deletions(steps: &mut [PlanStep]) {
    // The bounds since the last step that the new version has, by their key and end.
    let mut waiting = Pair::<HashMap<(u64, bool), usize>>::default();
    for index in 0..steps.len() {
        let lone = match &steps[index] {
            PlanStep::Piece(InlinePiece { inline: Versions::Only(side, inline), .. }) => Some((*side, *inline)),
            PlanStep::Enter(_) | PlanStep::Marker(_) => continue,
            PlanStep::Mark(mark) if mark.paragraph.lone_side() == Some(Side::Old) => continue,
            _ => None,
        };
        let is_passed_over = |&(side, inline): &(Side, &Inline)| side == Side::Old || !atoms::is_content(inline);
        let Some((side, inline)) = lone.filter(is_passed_over) else {
            waiting = Pair::default();
            continue;
        };
        let Some(bound) =
            inline.bound().filter(|bound| matches!(bound.kind, BoundKind::Bookmark | BoundKind::LongField))
        else {
            continue;
        };
        let Some(other) = waiting[side.other()].remove(&(bound.key, bound.is_end)) else {
            waiting[side].insert((bound.key, bound.is_end), index);
            continue;
        };
        let at = if side == Side::Old { Pair::new(index, other) } else { Pair::new(other, index) };
        if let (PlanStep::Piece(old), PlanStep::Piece(new)) = (&steps[at.old], &steps[at.new]) {
            steps[at.old] = PlanStep::Piece(InlinePiece::whole(Versions::Both(Pair::new(
                old.inline.latest(),
                new.inline.latest(),
            ))));
            steps[at.new] = PlanStep::Vacancy;
        }
    }
}
