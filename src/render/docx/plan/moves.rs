//! Turns deletions and insertions into the two ends of moves.
//!
//! An end is one range of the document, which holds nothing but its own text and its own edits. So a move is split
//! around a move within it, and around anything that stays. Word tracks no move of a table row.

use std::collections::BTreeMap;
use std::ops::Range;

use super::atoms;
use super::links::{Link, Links};
use super::step::{Mark, Piece, Step, Versions};
use crate::input::manuscript::model::{Extent, Form, Inline, Kind};
use crate::pair::{Pair, Side};

/// Numbers count from 1, so that memory for text without any is never touched.
const NONE: u32 = 0;

/// A number for each byte of both texts.
type Numbers = Pair<Vec<u32>>;

pub fn mark_moves<'a>(steps: Vec<Step<'a>>, links: &Links) -> Vec<Step<'a>> {
    let moved = links.moved();
    if moved.is_empty() {
        return steps;
    }
    let stretches = stretches(&steps, links.texts);
    let mut labels = labels(&moved, &stretches, links.texts);
    take_along_spaces(&moved, &stretches, links.texts, &mut labels);
    let mut labelled = Vec::with_capacity(steps.len());
    for step in steps {
        label(step, &labels, &mut labelled);
    }
    bound(labelled)
}

/// The side of a deleted or inserted step, and its bytes in that side's text.
fn place(step: &Step) -> Option<(Side, Range<usize>)> {
    match *step {
        Step::Piece(Piece { inline: Versions::Only(side, _), ref bytes, at: Some(at), .. }) => {
            Some((side, at..at + bytes.len()))
        }
        Step::Mark(Mark { paragraph: Versions::Only(side, paragraph), .. }) if !paragraph.span.is_empty() => {
            Some((side, paragraph.span.end..paragraph.span.end + 1))
        }
        _ => None,
    }
}

/// For each deleted or inserted byte, the number of the unbroken stretch of such steps that it lies in.
fn stretches(steps: &[Step], texts: Pair<&str>) -> Numbers {
    let mut stretches = texts.map(|text| vec![NONE; text.len()]);
    let mut number = NONE;
    let mut current = None;
    let mut lone_frames = 0;
    for step in steps {
        let side = match step {
            Step::Enter(_) | Step::Vacancy => continue,
            Step::Piece(piece) | Step::Marker(piece) if is_unseen(piece.inline.latest()) => continue,
            Step::Piece(piece) => piece.inline.lone_side(),
            Step::Mark(mark) => mark.paragraph.lone_side(),
            Step::Open(Versions::Only(..)) | Step::Close(Versions::Only(..)) => {
                lone_frames += if matches!(step, Step::Open(_)) { 1 } else { -1 };
                None
            }
            _ => None,
        };
        if current != side {
            current = side;
            number += 1;
        }
        if let Some((side, bytes)) = place(step).filter(|_| lone_frames == 0) {
            stretches[side][bytes].fill(number);
        }
    }
    stretches
}

/// Whether an inline may lie within a move, whichever versions have it.
fn is_unseen(inline: &Inline) -> bool {
    matches!(inline.kind, Kind::FieldPart)
        || inline.bound().is_some_and(|bound| matches!(bound.extent, Extent::Bookmark | Extent::Comment))
}

/// For each byte, the number of its move.
fn labels(moved: &[(usize, Link)], stretches: &Numbers, texts: Pair<&str>) -> Numbers {
    let mut old_starts: Vec<usize> = moved.iter().map(|(_, link)| link.starts.old).collect();
    old_starts.sort_unstable();
    let mut labels = texts.map(|text| vec![NONE; text.len()]);
    let mut number = NONE;
    let mut last = None;
    for &(block, link) in moved {
        let rank = old_starts.partition_point(|&start| start < link.starts.old);
        for at in (0..link.len).map(|step| link.starts.map(|start| start + step)) {
            let here = Pair::from_fn(|side| stretches[side][at[side]]);
            let continues = last.is_some_and(|(last_block, last_rank, stretch)| {
                last_block == block && stretch == here && (last_rank..=last_rank + 1).contains(&rank)
            });
            let could_begin = !texts.new.as_bytes()[at.new].is_ascii_whitespace();
            if here.all(|&stretch| stretch != NONE) && (continues || could_begin) {
                number += u32::from(!continues);
                last = Some((block, rank, here));
                labels.old[at.old] = number;
                labels.new[at.new] = number;
            }
        }
    }
    labels
}

/// A move takes along the space or paragraph mark that follows it at both ends.
fn take_along_spaces(moved: &[(usize, Link)], stretches: &Numbers, texts: Pair<&str>, labels: &mut Numbers) {
    for (_, link) in moved.iter().filter(|(_, link)| link.len > 0) {
        let end = link.starts.map(|start| start + link.len);
        let is_free = |side: Side| {
            labels[side].get(end[side]) == Some(&NONE) && stretches[side][end[side]] == stretches[side][end[side] - 1]
        };
        let next = Pair::from_fn(|side| texts[side].as_bytes().get(end[side]));
        let is_same_space = next.old == next.new && next.new.is_some_and(u8::is_ascii_whitespace);
        if is_same_space && Side::BOTH.into_iter().all(is_free) {
            let number = labels.new[end.new - 1];
            labels.old[end.old] = number;
            labels.new[end.new] = number;
        }
    }
}

/// Splits text where its label changes. Anything else moves only if all of it does.
fn label<'a>(mut step: Step<'a>, labels: &Numbers, out: &mut Vec<Step<'a>>) {
    let Some((side, place)) = place(&step) else { return out.push(step) };
    let runs: Vec<&[u32]> = labels[side][place].chunk_by(|one, next| one == next).collect();
    let number = |run: &[u32]| (run[0] != NONE).then_some(run[0] as usize);
    let whole = if let [only] = runs[..] { number(only) } else { None };
    match &mut step {
        Step::Piece(piece) if matches!(piece.inline.latest().kind, Kind::Text) => {
            let mut start = piece.bytes.start;
            for run in runs {
                out.push(Step::Piece(Piece { bytes: start..start + run.len(), moved: number(run), ..piece.clone() }));
                start += run.len();
            }
            return;
        }
        // LibreOffice resolves a moved mark only after moved text, in a paragraph without links or fields.
        Step::Mark(Mark { paragraph, moved, .. }) => {
            let is_plain = |inline: &Inline| match &inline.kind {
                Kind::Composite(composite) => composite.form == Form::Equation,
                _ => atoms::is_content(inline) || inline.bound().is_some() && is_unseen(inline),
            };
            let before = if let Some(Step::Piece(piece)) = out.last() { piece.moved } else { None };
            *moved = whole.filter(|_| before == whole && paragraph.latest().inlines.iter().all(is_plain));
        }
        Step::Piece(piece) => piece.moved = whole,
        _ => {}
    }
    out.push(step);
}

/// Adds the bounds of each move, and undoes any that has lost an end.
fn bound(mut steps: Vec<Step<'_>>) -> Vec<Step<'_>> {
    fn move_of<'s>(step: &'s mut Step) -> Option<(Side, &'s mut Option<usize>)> {
        match step {
            Step::Piece(Piece { inline: Versions::Only(side, _), moved, .. })
            | Step::Mark(Mark { paragraph: Versions::Only(side, _), moved, .. }) => Some((*side, moved)),
            _ => None,
        }
    }
    // The first and last step at each end of each move.
    let mut ends: BTreeMap<usize, Pair<Option<(usize, usize)>>> = BTreeMap::new();
    for (index, step) in steps.iter_mut().enumerate() {
        if let Some((side, &mut Some(number))) = move_of(step) {
            ends.entry(number).or_default()[side].get_or_insert((index, index)).1 = index;
        }
    }
    let mut bounded = Vec::with_capacity(steps.len() + 4 * ends.len());
    for (index, mut step) in steps.into_iter().enumerate() {
        let mut end = None;
        if let Some((side, moved)) = move_of(&mut step) {
            *moved = moved.filter(|number| ends[number].all(Option::is_some));
            end = moved.and_then(|number| Some((side, number, ends[&number][side]?)));
        }
        let Some((side, number, (first, last))) = end else {
            bounded.push(step);
            continue;
        };
        bounded.extend((index == first).then_some(Step::MoveStart(side, number)));
        bounded.push(step);
        bounded.extend((index == last).then_some(Step::MoveEnd(side, number)));
    }
    bounded
}
