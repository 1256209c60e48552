//! Aligns whole lines and nothing more, where they are so many and so short that a board of them would not fit.

use super::board::{BYTES_PER_LINK, BYTES_PER_UNIT};
use super::runs::Lines;
use super::{Alignment, Passage, judge, lines, passage};
use crate::engine::{Claims, Kind, Match};
use crate::pair::{Pair, Side};

/// What a board may take. The texts and their lines need the rest of eight times the input and 32 MB.
const TIMES_THE_INPUT: usize = 5;
const ALLOWANCE: usize = 16 << 20;

pub(super) fn is_crowded(lines: &Lines, runs: &[Match]) -> bool {
    let size = BYTES_PER_LINK * runs.len() + BYTES_PER_UNIT * open_lines(lines, runs.iter()).sum();
    size > TIMES_THE_INPUT * lines.task.size() + ALLOWANCE
}

fn open_lines<'r>(lines: &Lines, runs: impl Iterator<Item = &'r Match>) -> Pair<usize> {
    let settled: usize = runs.map(|run| run.len).sum();
    Pair::from_fn(|side| lines.files.iter().map(|file| file[side].len()).sum::<usize>() - settled)
}

pub(super) fn align(lines: Lines, runs: Vec<Match>) -> Alignment {
    let Lines { task, files, keys, .. } = &lines;
    let place_of = |run: &Match| {
        let files = Pair::from_fn(|side| lines.file_of(side, run.start[side]));
        (files, Pair::from_fn(|side| lines.bytes(side, files[side], run.range(side))))
    };
    let (mut stays, mut moves) = lines::in_place(files, runs);
    moves.retain(|run| {
        let (files, bytes) = place_of(run);
        judge::are_enough(Pair::from_fn(|side| &task.files[files[side]][side].text[bytes[side].clone()]), task.options)
    });
    let mut moved = keys.ids.as_ref().map(|ids| Claims::none(ids.len()));
    moves.iter().for_each(|&run| moved.claim(run));
    for (file, stays) in files.iter().zip(&mut stays) {
        *stays = lines::filled(keys, file, std::mem::take(stays), |side: Side, at| !moved[side].contains(at));
    }
    let stay = |(file, runs): (usize, &Vec<Match>)| {
        Passage::stay(task.files, file, runs.iter().map(|run| passage::packed(place_of(run).1)).collect())
    };
    let block = |run: &Match| {
        let (files, bytes) = place_of(run);
        Passage::new(Kind::Move, files, bytes.clone(), [passage::packed(bytes)].into())
    };
    Alignment {
        coarse: open_lines(&lines, stays.iter().flatten().chain(&moves)).smaller() > 0,
        stays: stays.iter().enumerate().map(stay).collect(),
        blocks: moves.iter().map(block).collect(),
    }
}
