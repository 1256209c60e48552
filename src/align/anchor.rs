//! Stage 1: settles equal lines, and then equal sentences, so that only changed text needs words.

use std::ops::Range;

use super::board::{self, Board, Link};
use super::keys::Keys;
use super::runs::{LONG_RUN, Lines, distinctive_part};
use super::score::{self, Extent};
use super::units::{self, Role, Unit};
use super::{Task, words};
use crate::engine::{End, Match};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::Region;
use crate::text::lines;

pub(super) fn anchor(lines: Lines, runs: Vec<Match>) -> Board {
    let (task, is_monotonous) = (lines.task, lines.keys.is_monotonous());
    let Pair { old, new } = parallel::both_sides(task.size(), |side| lines.units(side, &runs));
    drop((lines, runs));
    let mut units = Pair::new(old.units, new.units);
    let places = old.places.iter().zip(&new.places).map(|(&old, &new)| Pair::new(old as usize, new as usize));
    let mut links: Vec<Link> =
        places.map(|at| Link::settled(at.map(|at| at..at + 1), units.new[at.new].weight as usize)).collect();
    links.iter().for_each(|link| units.old[link.units.old.start].weight = link.shared as u32);

    let keys = Keys::of_hashes(Pair::new(&old.hashes, &new.hashes));
    for side in Side::BOTH {
        for (at, unit) in units[side].iter_mut().enumerate() {
            (unit.key, unit.has_twin) = (keys.ids[side][at], keys.is_balanced(side, at));
            unit.is_boilerplate |= unit.role == Role::Sentence && keys.is_repeated(side, at);
        }
    }
    settle_sentences(task, &mut units, &keys, &mut links);
    let mut board = Board::new(task, units, links);
    board.coarse = is_monotonous && board.words.all(|words| words.ids.len() > LONG_RUN);
    board
}

/// One side's units, their hashes, and the unit of each run.
struct Cut {
    units: Vec<Unit>,
    hashes: Vec<u64>,
    places: Vec<u32>,
}

impl Lines<'_> {
    /// Makes one unit of each run, and cuts the lines between them into theirs.
    fn units(&self, side: Side, runs: &[Match]) -> Cut {
        let mut order: Vec<u32> = (0..runs.len() as u32).collect();
        order.sort_by_key(|&run| runs[run as usize].start[side]);
        let mut order = order.into_iter().map(|run| run as usize).peekable();
        let (mut units, mut places) = (vec![Unit::new(Role::Edge, 0, 0..0)], vec![0; runs.len()]);
        for (file, lines) in self.files.iter().map(|file| &file[side]).enumerate() {
            let mut at = lines.start;
            while let Some(run) = order.next_if(|&run| runs[run].start[side] < lines.end) {
                self.cut(side, file, at..runs[run].start[side], &mut units);
                places[run] = units.len() as u32;
                units.push(self.settled(side, file, runs[run].range(side)));
                at = runs[run].end()[side];
            }
            self.cut(side, file, at..lines.end, &mut units);
            units.push(Unit::new(Role::Edge, file, usize::MAX..usize::MAX));
        }
        Cut { hashes: units::hashes(self.task, side, &units), units, places }
    }

    fn cut(&self, side: Side, file: usize, lines: Range<usize>, units: &mut Vec<Unit>) {
        if lines.is_empty() {
            return;
        }
        let (text, first) = (&self.task.files[file][side], units.len());
        let numbers = self.number(side, lines.start)..self.number(side, lines.end - 1) + 1;
        units::cut(text, file, numbers, self.task.options, units);
        if units.len() - first == lines.len() && !text.is_prose() {
            units[first..]
                .iter_mut()
                .zip(lines)
                .for_each(|(unit, at)| unit.is_boilerplate = self.keys.is_repeated(side, at));
        }
    }

    fn settled(&self, side: Side, file: usize, lines: Range<usize>) -> Unit {
        let text = &self.task.files[file][side];
        let (bytes, first) = (self.bytes(side, file, lines.clone()), self.number(side, lines.start));
        let mut unit = Unit::at_line(Role::Settled, file, bytes, text, first);
        if side == Side::New {
            let is_boilerplate = lines.clone().all(|at| self.keys.is_repeated(side, at));
            let weight = words::rough_weight(lines::without_newline(&text.text[unit.bytes()]));
            unit.weight = (weight / if is_boilerplate { score::BOILERPLATE_DIVISOR } else { 1 }).max(1) as u32;
        }
        unit
    }
}

fn settle_sentences(task: Task, units: &mut Pair<Vec<Unit>>, keys: &Keys, links: &mut Vec<Link>) {
    let is_wanted = |unit: &Unit| {
        matches!(unit.role, Role::Sentence | Role::Piece) || (unit.is_open() && unit.region == Region::Heading)
    };
    if !units.all(|units| units.iter().any(is_wanted)) {
        return;
    }
    let guides: Vec<Pair<usize>> = links.iter().map(|link| End::First.of(&link.units)).collect();
    let files = board::files_of(units.slices());
    for run in keys.equal_runs(&files, &guides, |side, at| is_wanted(&units[side][at])) {
        let file = units.new[run.start.new].file();
        let text_of =
            |units: &[Unit]| &task.files[file].new.text[units[0].bytes().start..units[units.len() - 1].bytes().end];
        let is_rim = |end: End| end.of(&files[file]) == end.of(&run.span());
        let is_distinctive = |at: usize| {
            keys.is_unique(Side::New, at)
                && words::weighs(text_of(&units.new[at..=at]), score::min_worth(Extent::Sentences, false, task.options))
        };
        let Some(run) =
            distinctive_part(run, is_rim, is_distinctive, |run| text_of(&units.new[run.range(Side::New)]).len())
        else {
            continue;
        };
        let weight = words::rough_weight(text_of(&units.new[run.range(Side::New)]));
        for side in Side::BOTH {
            for unit in &mut units[side][run.range(side)] {
                (unit.role, unit.weight) = (Role::Settled, weight.div_ceil(run.len) as u32);
            }
        }
        links.push(Link::settled(run.span(), weight));
    }
}
