//! Turns deletions and insertions into the two ends of moves.
//!
//! An end is one range of the document, which holds nothing but its own text and its own edits. So a move is split
//! around a move within it, and around anything that stays. Word tracks no move of a table row.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Links, Piece, Step, Versions};
use crate::input::manuscript::model::Kind;
use crate::pair::{Pair, Side};

const NONE: u32 = u32::MAX;

pub fn mark_moves<'a>(steps: Vec<Step<'a>>, links: &Links) -> Vec<Step<'a>> {
    if links.moved.is_empty() {
        return steps;
    }
    let labels = labels(links, &stretches(&steps, links));
    let mut labelled = Vec::with_capacity(steps.len());
    steps.into_iter().for_each(|step| label(step, &labels, &mut labelled));
    bound(labelled)
}

/// The side of a deleted or inserted step, and its bytes in that side's text.
fn place(step: &Step) -> Option<(Side, Range<usize>)> {
    match *step {
        Step::Piece(Piece { inline: Versions::Only(side, _), ref bytes, at: Some(at), .. }) => {
            Some((side, at..at + bytes.len()))
        }
        Step::Mark { paragraph: Versions::Only(side, paragraph), .. } if !paragraph.span.is_empty() => {
            Some((side, paragraph.span.end..paragraph.span.end + 1))
        }
        _ => None,
    }
}

/// For each deleted or inserted byte, the number of the unbroken stretch of such steps that it lies in.
fn stretches(steps: &[Step], links: &Links) -> Pair<Vec<u32>> {
    let mut stretches = links.texts.map(|text| vec![NONE; text.len()]);
    let (mut number, mut current, mut lone_frames) = (0, None, 0);
    for step in steps {
        let side = match step {
            Step::Enter(_) => continue,
            Step::Piece(piece) if matches!(piece.inline.latest().kind, Kind::Anchor | Kind::FieldPart) => continue,
            Step::Piece(piece) => piece.inline.lone_side(),
            Step::Mark { paragraph, .. } => paragraph.lone_side(),
            Step::Open(Versions::Only(..)) | Step::Close(Versions::Only(..)) => {
                lone_frames += if matches!(step, Step::Open(_)) { 1 } else { -1 };
                None
            }
            _ => None,
        };
        number += u32::from(std::mem::replace(&mut current, side) != side);
        if let Some((side, bytes)) = place(step).filter(|_| lone_frames == 0) {
            stretches[side][bytes].fill(number);
        }
    }
    stretches
}

/// For each byte, the number of its move.
fn labels(links: &Links, stretches: &Pair<Vec<u32>>) -> Pair<Vec<u32>> {
    let mut old_starts: Vec<usize> = links.moved.iter().map(|link| link.starts.old).collect();
    old_starts.sort_unstable();
    let mut labels = links.texts.map(|text| vec![NONE; text.len()]);
    let (mut number, mut last) = (0, None);
    for link in &links.moved {
        let rank = old_starts.partition_point(|&start| start < link.starts.old);
        for at in (0..link.len).map(|step| link.starts.map(|start| start + step)) {
            let here = Pair::from_fn(|side| stretches[side][at[side]]);
            if here.any(|&stretch| stretch == NONE) {
                continue;
            }
            let continues = last.is_some_and(|(block, last_rank, stretch)| {
                block == link.block && stretch == here && (last_rank..=last_rank + 1).contains(&rank)
            });
            if continues || !links.texts.new.as_bytes()[at.new].is_ascii_whitespace() {
                number += u32::from(!continues);
                last = Some((link.block, rank, here));
                Side::BOTH.into_iter().for_each(|side| labels[side][at[side]] = number);
            }
        }
    }
    // A move takes along the space or paragraph mark that follows it at both ends.
    for link in links.moved.iter().filter(|link| link.len > 0) {
        let end = link.starts.map(|start| start + link.len);
        let number = labels.new[end.new - 1];
        let is_free = |side: Side| {
            labels[side].get(end[side]) == Some(&NONE) && stretches[side][end[side]] == stretches[side][end[side] - 1]
        };
        let next = Pair::from_fn(|side| links.texts[side].as_bytes().get(end[side]));
        if Side::BOTH.into_iter().all(is_free) && next.old == next.new && next.new.is_some_and(u8::is_ascii_whitespace)
        {
            Side::BOTH.into_iter().for_each(|side| labels[side][end[side]] = number);
        }
    }
    labels
}

/// Splits text where its label changes. Anything else moves only if all of it does.
fn label<'a>(mut step: Step<'a>, labels: &Pair<Vec<u32>>, out: &mut Vec<Step<'a>>) {
    let Some((side, place)) = place(&step) else { return out.push(step) };
    let mut runs = labels[side][place].chunk_by(|one, next| one == next);
    let number = |run: &[u32]| (run[0] != NONE).then_some(run[0] as usize);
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
        Step::Mark { paragraph, moved, .. } => {
            let inlines = &paragraph.latest().inlines;
            let is_plain =
                !inlines.iter().any(|inline| matches!(inline.kind, Kind::Open(_) | Kind::Field(_) | Kind::FieldPart));
            let before = if let Some(Step::Piece(piece)) = out.last() { piece.moved } else { None };
            *moved = runs.next().and_then(number).filter(|&number| is_plain && before == Some(number))
        }
        Step::Piece(Piece { moved, .. }) => *moved = runs.next().filter(|_| runs.next().is_none()).and_then(number),
        _ => {}
    }
    out.push(step);
}

/// Adds the bounds of each move, and undoes any that has lost an end.
fn bound(mut steps: Vec<Step<'_>>) -> Vec<Step<'_>> {
    fn end_of<'s>(step: &'s mut Step) -> Option<(Side, &'s mut Option<usize>)> {
        match step {
            Step::Piece(Piece { inline: Versions::Only(side, _), moved, .. })
            | Step::Mark { paragraph: Versions::Only(side, _), moved, .. } => Some((*side, moved)),
            _ => None,
        }
    }
    let mut ends: BTreeMap<usize, Pair<Option<(usize, usize)>>> = BTreeMap::new();
    for (index, step) in steps.iter_mut().enumerate() {
        if let Some((side, &mut Some(number))) = end_of(step) {
            ends.entry(number).or_default()[side].get_or_insert((index, index)).1 = index;
        }
    }
    let mut bounded = Vec::with_capacity(steps.len() + 4 * ends.len());
    for (index, mut step) in steps.into_iter().enumerate() {
        let end = end_of(&mut step).and_then(|(side, moved)| {
            *moved = moved.filter(|number| ends[number].all(Option::is_some));
            Some((side, (*moved)?, ends[&(*moved)?][side]?))
        });
        bounded.extend(end.filter(|(.., (first, _))| *first == index).map(|(side, it, _)| Step::MoveStart(side, it)));
        bounded.push(step);
        bounded.extend(end.filter(|(.., (_, last))| *last == index).map(|(side, it, _)| Step::MoveEnd(side, it)));
    }
    bounded
}
