//! Arranges paragraph marks so that Word and LibreOffice resolve them alike.
//!
//! When a mark goes, two paragraphs become one. Word gives that the properties of the second. LibreOffice gives it those
//! of the first, unless the first goes in one piece, mark and all.

use super::atoms;
use super::step::{Mark, Piece, Step, Versions};
use crate::input::manuscript::model::Paragraph;
use crate::pair::{Pair, Side};

pub fn arrange(steps: Vec<Step<'_>>) -> Vec<Step<'_>> {
    let mut steps = split_kept_marks(steps);
    steps = shield_from_deletions(steps);
    for side in Side::BOTH {
        name_heirs(&mut steps, side);
    }
    steps
}

/// Replaces some kept marks by an inserted and a deleted one:
///
/// - A section break lives in a mark, and comes or goes only with it.
/// - LibreOffice takes two insertions with only a mark between them for one, and would reject that mark too.
fn split_kept_marks(steps: Vec<Step<'_>>) -> Vec<Step<'_>> {
    let is_seen = |step: &&Step| match step {
        Step::Piece(piece) => atoms::is_content(piece.inline.latest()),
        _ => {
            !matches!(step, Step::Enter(_) | Step::Marker(_) | Step::Vacancy | Step::MoveStart(..) | Step::MoveEnd(..))
        }
    };
    let mut split = Vec::with_capacity(steps.len());
    for (index, step) in steps.iter().enumerate() {
        let Step::Mark(Mark { paragraph: Versions::Both(both), .. }) = *step else {
            split.push(step.clone());
            continue;
        };
        let before = steps[..index].iter().rfind(is_seen);
        let after = steps[index + 1..].iter().find(is_seen);
        let is_last = matches!(after, None | Some(Step::Close(_)));
        let is_between_insertions = [before, after].into_iter().all(|step| step.and_then(lone_side) == Some(Side::New));
        let must_split = match both.map(|it| it.section_break().is_some()) {
            breaks if breaks.old != breaks.new => !is_last,
            breaks => !breaks.new && is_between_insertions,
        };
        if must_split {
            let first = if both.old.section_break().is_some() { Side::Old } else { Side::New };
            split.extend([first, first.other()].map(|side| Step::mark(Versions::Only(side, both[side]))));
        } else {
            split.push(step.clone());
        }
    }
    split
}

fn lone_side(step: &Step) -> Option<Side> {
    match step {
        Step::Piece(Piece { inline, .. }) => inline.lone_side(),
        Step::Mark(Mark { paragraph, .. }) => paragraph.lone_side(),
        _ => None,
    }
}

/// A mark that goes, and leaves the properties of its paragraph to the next in LibreOffice.
struct Bequest<'a> {
    index: usize,
    /// The paragraph that those properties would displace.
    heir: &'a Paragraph<'a>,
    /// Whether some of the text before the mark stays.
    keeps_text: bool,
}

/// What a paragraph holds, seen from the side whose text goes. Each kind is a change of its own for LibreOffice.
#[derive(Default)]
struct Makeup {
    staying: bool,
    moving: bool,
    going: bool,
}

impl Makeup {
    fn add(&mut self, stays: bool, moved: Option<usize>) {
        self.staying |= stays;
        self.moving |= !stays && moved.is_some();
        self.going |= !stays && moved.is_none();
    }

    fn is_in_pieces(&self) -> bool {
        self.staying || (self.moving && self.going)
    }
}

/// Those among the marks of one `side`.
fn bequests<'a>(steps: &[Step<'a>], side: Side) -> Vec<Bequest<'a>> {
    let mut found = Vec::new();
    let mut waiting = Vec::new();
    let mut makeup = Makeup::default();
    for (index, step) in steps.iter().enumerate() {
        let heir = match step {
            Step::Piece(piece) if atoms::is_content(piece.inline.latest()) => {
                makeup.add(piece.inline.lone_side() != Some(side), piece.moved);
                continue;
            }
            // What follows the end of a move is another change, even if it is a move too.
            Step::MoveEnd(..) => {
                makeup.going |= makeup.moving;
                continue;
            }
            Step::Mark(mark) if mark.paragraph.lone_side() == Some(side) => {
                makeup.add(false, mark.moved);
                if makeup.is_in_pieces() {
                    waiting.push((index, makeup.staying));
                }
                makeup = Makeup::default();
                continue;
            }
            Step::Mark(mark) => mark.paragraph.get(side.other()),
            Step::Same(both) => Some(both[side.other()]),
            Step::Open(_) | Step::Close(_) | Step::Divider => None,
            _ => continue,
        };
        makeup = Makeup::default();
        for (index, keeps_text) in waiting.drain(..) {
            found.extend(heir.map(|heir| Bequest { index, heir, keeps_text }));
        }
    }
    found
}

fn name_heirs(steps: &mut [Step], side: Side) {
    for Bequest { index, heir, .. } in bequests(steps, side) {
        if let Step::Mark(mark) = &mut steps[index] {
            mark.heir = Some(heir);
        }
    }
}

/// A deleted paragraph would have to look like its heir until it is rejected, and so perhaps like a heading. Instead the
/// kept mark before it is deleted too and inserted again after it, where it ends the join: `A[-¶ gone¶-]{+¶+}Heading`.
fn shield_from_deletions(steps: Vec<Step<'_>>) -> Vec<Step<'_>> {
    let is_deleted = |step: &Step| match step {
        Step::MoveStart(side, _) | Step::MoveEnd(side, _) => *side == Side::Old,
        _ => lone_side(step) == Some(Side::Old),
    };
    let mut shields: Vec<(usize, usize)> = Vec::new();
    for bequest in bequests(&steps, Side::Old) {
        let Step::Mark(mark) = &steps[bequest.index] else { continue };
        let is_shielded = shields.last().is_some_and(|&(_, end)| bequest.index < end);
        let own = mark.paragraph.latest();
        if is_shielded || bequest.keeps_text || (own.role, &own.look) == (bequest.heir.role, &bequest.heir.look) {
            continue;
        }
        let Some(before) = steps[..bequest.index].iter().rposition(|step| !is_deleted(step)) else { continue };
        let deleted = steps[before + 1..].iter().take_while(|step| is_deleted(step));
        let len = deleted.enumerate().filter(|(_, step)| matches!(step, Step::Mark(_) | Step::MoveEnd(..))).last();
        shields.extend(len.map(|(last, _)| (before, before + last + 2)));
    }
    let mut shielded = Vec::with_capacity(steps.len());
    let mut shields = shields.into_iter().peekable();
    let mut owed = None;
    for (index, step) in steps.into_iter().enumerate() {
        let shield = shields.next_if(|&(before, _)| before == index);
        match (shield, step) {
            (Some((_, end)), Step::Mark(Mark { paragraph: Versions::Both(both), .. }))
                if !both.any(|it| it.section_break().is_some()) =>
            {
                shielded.push(Step::mark(Versions::Only(Side::Old, both.old)));
                owed = Some((end, both.new));
            }
            (Some((_, end)), Step::Same(both)) if !both.any(|it| it.section_break().is_some()) => {
                shielded.extend(opened_up(both));
                shielded.push(Step::mark(Versions::Only(Side::Old, both.old)));
                owed = Some((end, both.new));
            }
            (_, step) => shielded.push(step),
        }
        if let Some((_, paragraph)) = owed.take_if(|&mut (end, _)| end == index + 1) {
            shielded.push(Step::mark(Versions::Only(Side::New, paragraph)));
        }
    }
    shielded
}

/// The steps before the mark of two paragraphs with the same runs.
fn opened_up<'a>(both: Pair<&'a Paragraph<'a>>) -> impl Iterator<Item = Step<'a>> {
    let runs = both.old.inlines.iter().zip(&both.new.inlines);
    let pieces = runs.map(|(old, new)| Step::Piece(Piece::whole(Versions::Both(Pair::new(old, new)))));
    [Step::Enter(both.new)].into_iter().chain(pieces)
}
