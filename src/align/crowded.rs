//! Aligns whole lines and nothing more, where they are so many and so short that a board of them would not fit.

use super::board::{BYTES_PER_LINK, BYTES_PER_TILE};
use super::runs::Lines;
use super::{Alignment, Strand, judge, lines, strand};
use crate::engine::{Claims, Kind, Match};
use crate::pair::{Pair, Side};

/// What a board may take. The texts and their lines need the rest of eight times the input and 32 MB.
const TIMES_THE_INPUT: usize = 5;
const ALLOWANCE: usize = 16 << 20;

pub(super) fn is_crowded(lines: &Lines, runs: &[Match]) -> bool {
    let size = BYTES_PER_LINK * runs.len() + BYTES_PER_TILE * open_lines(lines, runs.iter()).sum();
    size > TIMES_THE_INPUT * lines.task.size + ALLOWANCE
}

fn open_lines<'r>(lines: &Lines, runs: impl Iterator<Item = &'r Match>) -> Pair<usize> {
    let settled: usize = runs.map(|run| run.len).sum();
    Pair::from_fn(|side| lines.areas.iter().map(|area| area[side].len()).sum::<usize>() - settled)
}

pub(super) fn align(lines: Lines, runs: Vec<Match>) -> Alignment {
    let Lines { task, areas, keys, .. } = &lines;
    let place_of = |run: &Match| {
        let areas = Pair::from_fn(|side| lines.area_of(side, run.start[side]));
        (areas, Pair::from_fn(|side| lines.bytes(side, areas[side], run.range(side))))
    };
    let (mut stays, mut moves) = lines::in_place(areas, runs);
    moves.retain(|run| {
        let (areas, bytes) = place_of(run);
        judge::are_enough(Pair::from_fn(|side| &task.text(areas[side], side).text[bytes[side].clone()]), task.options)
    });
    let mut moved = keys.ids.as_ref().map(|ids| Claims::none(ids.len()));
    moves.iter().for_each(|&run| moved.claim(run));
    for (area, stays) in areas.iter().zip(&mut stays) {
        *stays = lines::filled(keys, area, std::mem::take(stays), |side: Side, at| !moved[side].contains(at));
    }
    let coarse = open_lines(&lines, stays.iter().flatten().chain(&moves)).smaller() > 0;
    let mut alignment = Alignment { coarse, ..Alignment::default() };
    for (area, runs) in task.areas.iter().zip(&stays) {
        alignment.add_stay(area, runs.iter().map(|run| strand::packed(place_of(run).1)).collect());
    }
    let block = |run: &Match| {
        let (areas, bytes) = place_of(run);
        Strand::new(Kind::Move, task.files(areas), bytes.clone(), [strand::packed(bytes)].into())
    };
    alignment.blocks = moves.iter().map(block).collect();
    alignment
}
