//! Stage 1: settles equal lines, and then equal sentences, so that only changed text needs words.

use std::ops::Range;

use super::board::{self, Board, Link};
use super::keys::{self, Keys};
use super::score::{self, Extent};
use super::units::{self, Role, Unit};
use super::{Task, words};
use crate::engine::{End, Match, Span};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::{Region, Structure};
use crate::text::{self, lines};

/// The most lines that a run gives up at one end: a few closers, or a long sentence.
const MAX_TRIM: usize = 8;
/// A run of this many bytes is settled though each of its lines stands elsewhere too.
const LONG_RUN: usize = 400;

/// The lines of both sides that are compared, which by word are those that are not blank.
struct Lines<'a> {
    task: Task<'a>,
    /// Each one's number in its file.
    numbers: Pair<Vec<u32>>,
    files: Vec<Span>,
    keys: Keys,
    /// Each line stands as often on one side as on the other.
    is_all_reordered: bool,
}

pub(super) fn anchor(task: Task) -> Board {
    let lines = Lines::read(task);
    let is_monotonous = lines.keys.is_monotonous();
    let runs: Vec<Match> = if is_monotonous {
        lines.keys.in_order(&lines.files)
    } else {
        lines
            .keys
            .equal_runs(&lines.files, &[], |_, _| true)
            .into_iter()
            .filter_map(|run| lines.sure_part(run))
            .collect()
    };
    let Pair { old, new } = parallel::both_sides(task.size(), |side| lines.units(side, &runs));
    drop(lines);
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

impl<'a> Lines<'a> {
    fn read(task: Task<'a>) -> Self {
        let Pair { old, new } = parallel::both_sides(task.size(), |side| {
            let (mut numbers, mut hashes, mut files) = (Vec::new(), Vec::new(), Vec::new());
            for (text, hasher) in task.files.iter().map(|file| &file[side]).zip(task.hashers[side]) {
                let first = numbers.len();
                hashes.reserve(text.shapes().len() + 1);
                numbers.reserve(text.shapes().len() + 1);
                for (line, _) in
                    (1..).zip(text.shapes()).filter(|(_, shape)| task.is_by_line() || shape.region != Region::Blank)
                {
                    let compared = match task.is_by_line() {
                        true => text.line(line),
                        false => &text.text[text::trimmed(text.text, text.lines().range(line))],
                    };
                    hashes.push(hasher.hash(compared));
                    numbers.push(line as u32);
                }
                files.push(first..numbers.len());
                hashes.push(keys::barrier(side));
                numbers.push(0);
            }
            (numbers, hashes, files)
        });
        let files = old.2.into_iter().zip(new.2).map(|(old, new)| Pair::new(old, new)).collect();
        let (keys, numbers) = (Keys::of_hashes(Pair::new(&old.1, &new.1)), Pair::new(old.0, new.0));
        let is_balanced =
            |side: Side| (0..numbers[side].len()).all(|at| numbers[side][at] == 0 || keys.is_balanced(side, at));
        Lines { task, is_all_reordered: Side::BOTH.into_iter().all(is_balanced), keys, numbers, files }
    }

    fn file_of(&self, side: Side, at: usize) -> usize {
        self.files.partition_point(|file| file[side].end < at)
    }

    fn number(&self, side: Side, at: usize) -> usize {
        self.numbers[side][at] as usize
    }

    /// What is left of a run without the lines at its ends that could as well belong elsewhere.
    fn sure_part(&self, run: Match) -> Option<Match> {
        let files = Pair::from_fn(|side| self.file_of(side, run.start[side]));
        let texts = Pair::from_fn(|side| &self.task.files[files[side]][side]);
        let is_rim = |end: End| files.old == files.new && end.of(&self.files[files.new]) == end.of(&run.span());
        let is_distinctive = |at: usize| {
            self.keys.is_unique(Side::New, at) && words::is_telling(texts.new.line(self.number(Side::New, at)))
        };
        let bytes = |run: Match| {
            let line = |at: usize| texts.new.lines().range(self.number(Side::New, at));
            line(run.start.new).start..line(run.end().new - 1).end
        };
        let sure = distinctive_part(run, is_rim, is_distinctive, |run| bytes(run).len())?;
        // A slight run is left open. If it then proves to be no move, its lines can still find other partners.
        let min_worth = score::min_worth(Extent::Lines, false, self.task.options);
        let is_slight = !self.is_all_reordered && !words::weighs(&texts.new.text[bytes(sure)], min_worth);
        if is_slight && !End::BOTH.into_iter().any(is_rim) {
            return None;
        }
        if self.task.is_by_line() {
            return Some(sure);
        }
        let [first, last] = End::BOTH.map(|end| self.lines_in_changed_sentence(sure, end, texts));
        sure.shortened(first, last)
    }

    /// How many lines at one end of a run hold part of a sentence that changed beyond it.
    fn lines_in_changed_sentence(&self, run: Match, end: End, texts: Pair<&Structure>) -> usize {
        let edge = end.of(&run.span());
        let is_cut = |side: Side| {
            let wraps = edge[side] > 0 && units::wraps_sentence(texts[side], self.number(side, edge[side]));
            wraps && !self.keys.is_balanced(side, end.token(edge[side], 0))
        };
        if !Side::BOTH.into_iter().any(is_cut) {
            return 0;
        }
        let inward = (0..run.len.min(MAX_TRIM)).map(|steps| self.number(Side::New, end.other().token(edge.new, steps)));
        let is_within = |&line: &usize| {
            let beyond = if end == End::First { line + 1 } else { line };
            !units::holds_sentence_end(texts.new, line) && units::wraps_sentence(texts.new, beyond)
        };
        1 + inward.take_while(is_within).count()
    }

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
        let [first, last] = [lines.start, lines.end - 1].map(|at| self.number(side, at));
        let bytes = match self.task.is_by_line() {
            true => text.lines().range(first).start..text.lines().range(last).end,
            // With its margin, which only the other side may take for one.
            false => text.lines().range(first).start + text::leading_space(text.line(first))..text.body(last).end,
        };
        let mut unit = Unit::at_line(Role::Settled, file, bytes, text, first);
        if side == Side::New {
            let is_boilerplate = lines.clone().all(|at| self.keys.is_repeated(side, at));
            let weight = words::rough_weight(lines::without_newline(&text.text[unit.bytes()]));
            unit.weight = (weight / if is_boilerplate { score::BOILERPLATE_DIVISOR } else { 1 }).max(1) as u32;
        }
        unit
    }
}

/// A run from its first to its last distinctive entry, or `None` if it is too slight to be settled.
/// An end that lies at the rim of its file is sure as it is.
fn distinctive_part(
    run: Match,
    is_rim: impl Fn(End) -> bool,
    is_distinctive: impl Fn(usize) -> bool,
    size: impl Fn(Match) -> usize,
) -> Option<Match> {
    let [first, last] = End::BOTH.map(|end| {
        let inward = (0..run.len.min(MAX_TRIM)).map(|steps| end.other().token(end.of(&run.span()).new, steps));
        if is_rim(end) { 0 } else { inward.take_while(|&at| !is_distinctive(at)).count() }
    });
    let sure = run.shortened(first, last)?;
    (End::BOTH.into_iter().any(is_rim) || first < MAX_TRIM || last < MAX_TRIM || size(sure) >= LONG_RUN).then_some(sure)
}

fn settle_sentences(task: Task, units: &mut Pair<Vec<Unit>>, keys: &Keys, links: &mut Vec<Link>) {
    let is_wanted = |unit: &Unit| {
        matches!(unit.role, Role::Sentence | Role::Piece) || (unit.is_open() && unit.region == Region::Heading)
    };
    if !units.all(|units| units.iter().any(is_wanted)) {
        return;
    }
    let guides: Vec<Match> = links.iter().map(|link| Match { start: End::First.of(&link.units), len: 1 }).collect();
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
