//! Turns deletions and insertions into the two ends of moves.
//!
//! An end is one range of the document, which holds nothing but its own text and its own edits. So a move is split
//! around a move within it, and around anything that stays. Word tracks no move of a table row.
//!
//! Each byte of both texts is given the number of its move. The steps are then split by those numbers, and the bounds
//! are put around them.

use std::collections::BTreeMap;
use std::ops::Range;

use super::atoms;
use super::shared_text::{SharedStretch, SharedTexts};
use super::step::{InlinePiece, ParagraphMark, PlanStep, Versions};
use crate::input::manuscript::model::{BoundKind, CompositeKind, Inline, InlineKind};
use crate::pair::{Pair, Side};

/// Numbers count from 1, so that memory for text without any is never touched.
const NONE: u32 = 0;

/// A number for each byte of both texts.
type ByteNumbers = Pair<Vec<u32>>;

pub fn mark_moves<'a>(steps: Vec<PlanStep<'a>>, shared: &SharedTexts) -> Vec<PlanStep<'a>> {
    let moved = shared.moved();
    if moved.is_empty() {
        return steps;
    }
    let stretches = stretches(&steps, shared.texts);
    let mut moves = number_moves(&moved, &stretches, shared.texts);
    take_along_spaces(&moved, &stretches, shared.texts, &mut moves);
    let mut split = Vec::with_capacity(steps.len());
    for step in steps {
        split_by_moves(step, &moves, &mut split);
    }
    with_bounds(split)
}

/// The side of a deleted or inserted step, and its bytes in that side's text.
fn place(step: &PlanStep) -> Option<(Side, Range<usize>)> {
    match *step {
        PlanStep::Piece(InlinePiece { inline: Versions::Only(side, _), ref bytes, at: Some(at), .. }) => {
            Some((side, at..at + bytes.len()))
        }
        PlanStep::Mark(ParagraphMark { paragraph: Versions::Only(side, paragraph), .. })
            if !paragraph.span.is_empty() =>
        {
            Some((side, paragraph.span.end..paragraph.span.end + 1))
        }
        _ => None,
    }
}

/// For each deleted or inserted byte, the number of the unbroken stretch of such steps that it lies in.
fn stretches(steps: &[PlanStep], texts: Pair<&str>) -> ByteNumbers {
    let mut stretches = texts.map(|text| vec![NONE; text.len()]);
    let mut number = NONE;
    let mut current = None;
    // How many deleted or inserted tables, rows and cells are open. Nothing in them moves.
    let mut lone_frames = 0;
    for step in steps {
        let side = match step {
            PlanStep::Enter(_) | PlanStep::Vacancy => continue,
            PlanStep::Piece(piece) | PlanStep::Marker(piece) if is_unseen(piece.inline.latest()) => continue,
            PlanStep::Piece(piece) => piece.inline.lone_side(),
            PlanStep::Mark(mark) => mark.paragraph.lone_side(),
            PlanStep::Open(Versions::Only(..)) | PlanStep::Close(Versions::Only(..)) => {
                lone_frames += if matches!(step, PlanStep::Open(_)) { 1 } else { -1 };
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
    matches!(inline.kind, InlineKind::FieldPart)
        || inline.bound().is_some_and(|bound| matches!(bound.kind, BoundKind::Bookmark | BoundKind::Comment))
}

#[derive(Clone, Copy)]
struct MovedByte {
    /// The script's move.
    block: usize,
    /// The place of its text among all that moved, in the order of the old version.
    old_rank: usize,
    stretches: Pair<u32>,
}

impl MovedByte {
    /// Whether nothing that stays, and no other move, lies between the two at either end.
    fn continues(self, last: MovedByte) -> bool {
        let is_next_in_old = (last.old_rank..=last.old_rank + 1).contains(&self.old_rank);
        self.block == last.block && self.stretches == last.stretches && is_next_in_old
    }
}

/// For each byte, the number of its move.
fn number_moves(moved: &[(usize, SharedStretch)], stretches: &ByteNumbers, texts: Pair<&str>) -> ByteNumbers {
    let mut old_starts: Vec<usize> = moved.iter().map(|(_, text)| text.starts.old).collect();
    old_starts.sort_unstable();
    let mut moves = texts.map(|text| vec![NONE; text.len()]);
    let mut number = NONE;
    let mut last: Option<MovedByte> = None;
    for &(block, text) in moved {
        let old_rank = old_starts.partition_point(|&start| start < text.starts.old);
        for offset in 0..text.len {
            let at = text.starts.map(|start| start + offset);
            let byte = MovedByte { block, old_rank, stretches: Pair::from_fn(|side| stretches[side][at[side]]) };
            let continues = last.is_some_and(|last| byte.continues(last));
            let could_begin = !texts.new.as_bytes()[at.new].is_ascii_whitespace();
            if byte.stretches.all(|&stretch| stretch != NONE) && (continues || could_begin) {
                number += u32::from(!continues);
                last = Some(byte);
                moves.old[at.old] = number;
                moves.new[at.new] = number;
            }
        }
    }
    moves
}

/// A move takes along the space or paragraph mark that follows it at both ends.
fn take_along_spaces(
    moved: &[(usize, SharedStretch)],
    stretches: &ByteNumbers,
    texts: Pair<&str>,
    moves: &mut ByteNumbers,
) {
    for (_, text) in moved.iter().filter(|(_, text)| text.len > 0) {
        let end = text.starts.map(|start| start + text.len);
        let is_free = |side: Side| {
            moves[side].get(end[side]) == Some(&NONE) && stretches[side][end[side]] == stretches[side][end[side] - 1]
        };
        let next = Pair::from_fn(|side| texts[side].as_bytes().get(end[side]));
        let is_same_space = next.old == next.new && next.new.is_some_and(u8::is_ascii_whitespace);
        if is_same_space && Side::BOTH.into_iter().all(is_free) {
            let number = moves.new[end.new - 1];
            moves.old[end.old] = number;
            moves.new[end.new] = number;
        }
    }
}

/// Splits text where the number of its move changes. Anything else moves only if all of it does.
fn split_by_moves<'a>(mut step: PlanStep<'a>, moves: &ByteNumbers, out: &mut Vec<PlanStep<'a>>) {
    let Some((side, place)) = place(&step) else { return out.push(step) };
    let runs: Vec<&[u32]> = moves[side][place].chunk_by(|one, next| one == next).collect();
    let number = |run: &[u32]| (run[0] != NONE).then_some(run[0] as usize);
    let whole = if let [only] = runs[..] { number(only) } else { None };
    match &mut step {
        PlanStep::Piece(piece) if matches!(piece.inline.latest().kind, InlineKind::Text) => {
            let mut start = piece.bytes.start;
            for run in runs {
                out.push(PlanStep::Piece(InlinePiece {
                    bytes: start..start + run.len(),
                    moved: number(run),
                    ..piece.clone()
                }));
                start += run.len();
            }
            return;
        }
        // LibreOffice resolves a moved mark only after moved text, in a paragraph without links or fields.
        PlanStep::Mark(ParagraphMark { paragraph, moved, .. }) => {
            let is_plain = |inline: &Inline| match &inline.kind {
                InlineKind::Composite(composite) => composite.kind == CompositeKind::Equation,
                _ => atoms::is_content(inline) || inline.bound().is_some() && is_unseen(inline),
            };
            let before = if let Some(PlanStep::Piece(piece)) = out.last() { piece.moved } else { None };
            *moved = whole.filter(|_| before == whole && paragraph.latest().inlines.iter().all(is_plain));
        }
        PlanStep::Piece(piece) => piece.moved = whole,
        _ => {}
    }
    out.push(step);
}

/// Adds the bounds of each move, and undoes any that has lost an end.
fn with_bounds(steps: Vec<PlanStep<'_>>) -> Vec<PlanStep<'_>> {
    // The steps at each end of each move, from the first to the last.
    let mut ends: BTreeMap<usize, Pair<Option<Range<usize>>>> = BTreeMap::new();
    for (index, step) in steps.iter().enumerate() {
        if let Some((side, number)) = move_of(step) {
            ends.entry(number).or_default()[side].get_or_insert(index..index).end = index + 1;
        }
    }
    let mut bounded = Vec::with_capacity(steps.len() + 4 * ends.len());
    for (index, mut step) in steps.into_iter().enumerate() {
        let Some((side, number)) = move_of(&step) else {
            bounded.push(step);
            continue;
        };
        let (Some(range), Some(_)) = (&ends[&number][side], &ends[&number][side.other()]) else {
            if let PlanStep::Piece(InlinePiece { moved, .. }) | PlanStep::Mark(ParagraphMark { moved, .. }) = &mut step
            {
                *moved = None;
            }
            bounded.push(step);
            continue;
        };
        if index == range.start {
            bounded.push(PlanStep::MoveStart(side, number));
        }
        bounded.push(step);
        if index + 1 == range.end {
            bounded.push(PlanStep::MoveEnd(side, number));
        }
    }
    bounded
}

/// The side of a step that is moved, and the number of its move.
fn move_of(step: &PlanStep) -> Option<(Side, usize)> {
    match *step {
        PlanStep::Piece(InlinePiece { inline: Versions::Only(side, _), moved, .. })
        | PlanStep::Mark(ParagraphMark { paragraph: Versions::Only(side, _), moved, .. }) => Some((side, moved?)),
        _ => None,
    }
}
