//! Aligns whole lines and nothing more, where they are so many and so short that a board of them would not fit.

use super::board::{BYTES_PER_LINK, BYTES_PER_TILE};
use super::lines::with_gaps_matched;
use super::runs::ComparedLines;
use super::strand::packed;
use super::{Alignment, Bytes, Strand, judge, order};
use crate::engine::{Claims, Kind, Match};
use crate::pair::Pair;

/// A comparison may take 8 times its input and 32 MB. This much of that is for the board, and the rest for the texts.
const TIMES_THE_INPUT: usize = 5;
const ALLOWANCE: usize = 16 << 20;

pub(super) fn is_crowded(lines: &ComparedLines, runs: &[Match]) -> bool {
    let size = BYTES_PER_LINK * runs.len() + BYTES_PER_TILE * lines_outside(lines, runs.iter()).sum();
    size > TIMES_THE_INPUT * lines.task.size + ALLOWANCE
}

fn lines_outside<'r>(lines: &ComparedLines, runs: impl Iterator<Item = &'r Match>) -> Pair<usize> {
    let within: usize = runs.map(|run| run.len).sum();
    Pair::from_fn(|side| lines.areas.iter().map(|area| area[side].len()).sum::<usize>() - within)
}

pub(super) fn align(lines: ComparedLines, runs: Vec<Match>) -> Alignment {
    let task = lines.task;
    let bytes_of = |run: Match| -> Bytes {
        let areas = lines.areas_of(run);
        Pair::from_fn(|side| lines.bytes(side, areas[side], run.range(side)))
    };
    let (mut stays, mut moves) = order::stays_and_displaced(&lines.areas, runs);
    moves.retain(|&run| {
        let areas = lines.areas_of(run);
        let bytes = bytes_of(run);
        let texts = Pair::from_fn(|side| &task.text(areas[side], side).text[bytes[side].clone()]);
        judge::may_be_shown_as_block(texts, task.options)
    });
    let mut moved = lines.keys.ids.as_ref().map(|ids| Claims::none(ids.len()));
    for &run in &moves {
        moved.claim(run);
    }
    for (area, stays) in lines.areas.iter().zip(&mut stays) {
        *stays = with_gaps_matched(&lines.keys, area, std::mem::take(stays), |side, at| !moved[side].contains(at));
    }

    let coarse = lines_outside(&lines, stays.iter().flatten().chain(&moves)).smaller() > 0;
    let mut alignment = Alignment { coarse, blocks: Vec::with_capacity(moves.len()), ..Alignment::default() };
    for (area, runs) in task.areas.iter().zip(&stays) {
        alignment.add_stay(area, runs.iter().map(|&run| packed(bytes_of(run))).collect());
    }
    for run in moves {
        let bytes = bytes_of(run);
        let kept = [packed(bytes.clone())].into();
        alignment.blocks.push(Strand::new(Kind::Move, task.files(lines.areas_of(run)), bytes, kept));
    }
    alignment
}
