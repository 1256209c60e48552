//! The lines of both sides, and the runs of equal ones that are sure to belong together.

use std::ops::Range;

use super::arrange::heaviest_in_order;
use super::keys::{self, Keys};
use super::score::{self, Extent};
use super::{Task, one_way, tiles, words};
use crate::engine::{Claims, End, Match, Span};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::{Region, Structure};
use crate::text;

/// The lines of both sides that are compared, which by word are those that are not blank.
pub(super) struct Lines<'a> {
    pub task: Task<'a>,
    /// Each one's number in its file.
    numbers: Pair<Vec<u32>>,
    pub areas: Vec<Span>,
    pub keys: Keys,
    /// Each line stands as often on one side as on the other.
    is_all_reordered: bool,
}

/// The compared lines of one side. A barrier with the number 0 follows each area.
#[derive(Default)]
struct Listing {
    numbers: Vec<u32>,
    hashes: Vec<u64>,
    areas: Vec<Range<usize>>,
}

impl Listing {
    fn of(task: Task, side: Side) -> Self {
        let mut listing = Listing::default();
        for (index, area) in task.areas.iter().enumerate() {
            let text = area.texts[side];
            let hasher = task.hasher(index, side);
            let lines = area.lines[side].clone();
            let first = listing.numbers.len();
            listing.hashes.reserve(lines.len() + 1);
            listing.numbers.reserve(lines.len() + 1);
            for (line, shape) in lines.clone().zip(&text.shapes()[lines.start - 1..]) {
                let compared = match task.is_by_line() {
                    true => text.line(line),
                    false if shape.region == Region::Blank => continue,
                    false => &text.text[text::trimmed(text.text, text.lines().range(line))],
                };
                listing.hashes.push(hasher.hash(compared));
                listing.numbers.push(line as u32);
            }
            listing.areas.push(first..listing.numbers.len());
            listing.hashes.push(keys::barrier(side));
            listing.numbers.push(0);
        }
        listing
    }
}

impl<'a> Lines<'a> {
    pub fn read(task: Task<'a>) -> Self {
        let Pair { old, new } = parallel::both_sides(task.size, |side| Listing::of(task, side));
        let areas = old.areas.into_iter().zip(new.areas).map(|(old, new)| Pair::new(old, new)).collect();
        let keys = Keys::of_hashes(Pair::new(&old.hashes, &new.hashes));
        let numbers = Pair::new(old.numbers, new.numbers);
        let is_balanced =
            |side: Side| (0..numbers[side].len()).all(|at| numbers[side][at] == 0 || keys.is_balanced(side, at));
        Lines { task, is_all_reordered: Side::BOTH.into_iter().all(is_balanced), keys, numbers, areas }
    }

    /// In new order.
    pub fn runs(&self) -> Vec<Match> {
        let mut runs = Vec::new();
        // An area that only gained or only lost lines is settled without a search.
        let mut searched = Vec::new();
        for (area, span) in self.task.areas.iter().zip(&self.areas) {
            match one_way::kept_lines(area) {
                Some(kept) => self.add_positions(span, &kept, &mut runs),
                None => searched.push(span.clone()),
            }
        }
        let found = self.search(&searched, &runs);
        if runs.is_empty() {
            return found;
        }
        runs.extend(found);
        runs.sort_by_key(|run| run.start.new);
        runs
    }

    /// Adds the compared ones among some `kept` lines of an area, which are given by their numbers.
    fn add_positions(&self, area: &Span, kept: &[Match], runs: &mut Vec<Match>) {
        let mut at = End::First.of(area);
        for lines in kept.iter().flat_map(|run| (0..run.len).map(|step| run.start.map(|start| start + step))) {
            for side in Side::BOTH {
                while at[side] < area[side].end && self.number(side, at[side]) < lines[side] {
                    at[side] += 1;
                }
            }
            if Side::BOTH.into_iter().all(|side| self.number(side, at[side]) == lines[side]) {
                Match { start: at, len: 1 }.append_to(runs);
            }
        }
    }

    /// The sure runs among the lines that are not `settled`. They start from the rims of some `areas`.
    fn search(&self, areas: &[Span], settled: &[Match]) -> Vec<Match> {
        /// Weighing a run takes about as long as reading this many bytes.
        const BYTES_PER_RUN: usize = 128;
        let mut taken = self.keys.ids.as_ref().map(|ids| Claims::none(ids.len()));
        settled.iter().for_each(|&run| taken.claim(run));
        let is_wanted = |side: Side, at: usize| !taken[side].contains(at);
        if self.keys.is_monotonous() {
            return self.keys.in_order(areas);
        }
        let runs = self.keys.equal_runs(areas, &[], is_wanted);
        let unique_at_home = (self.areas.len() > 1).then(|| self.keys.unique_within(areas));
        let mut runs = parallel::flat_map(BYTES_PER_RUN, &runs, |&run| self.sure_part(run, unique_at_home.as_deref()));
        if !self.is_all_reordered && !self.task.is_by_line() {
            self.loosen_displaced(&mut runs);
        }
        runs
    }

    /// A run that is out of order is less sure: it gives up its part of a sentence that changed, and a line or two
    /// of code are left open, as they may rather have been edited where they stand.
    fn loosen_displaced(&self, runs: &mut Vec<Match>) {
        let areas_of = |run: &Match| Pair::from_fn(|side| self.area_of(side, run.start[side]));
        let old_starts: Vec<usize> = runs.iter().map(|run| run.start.old).collect();
        let is_staying = heaviest_in_order(&old_starts, |run| match areas_of(&runs[run]) {
            Pair { old, new } if old == new => runs[run].len,
            _ => 0,
        });
        // Opening more lines than are open already would cost a shuffled file much time, and gain it nothing.
        let open_lines = self.numbers.as_ref().map(Vec::len).smaller() - runs.iter().map(|run| run.len).sum::<usize>();
        let may_open = is_staying.iter().filter(|&&stays| !stays).count() <= open_lines;

        let loosened = |(&run, stays): (&Match, bool)| {
            if stays {
                return Some(run);
            }
            let areas = areas_of(&run);
            let texts = Pair::from_fn(|side| self.task.text(areas[side], side));
            if may_open && !texts.new.is_prose() && run.len <= score::MAX_SHORT_MOVE {
                return None;
            }
            let [first, last] = End::BOTH.map(|end| self.lines_in_changed_sentence(run, end, texts));
            run.shortened(first, last)
        };
        *runs = runs.iter().zip(is_staying).filter_map(loosened).collect();
    }

    /// The text of some `lines` of an area, as far as it is compared.
    pub fn bytes(&self, side: Side, area: usize, lines: Range<usize>) -> Range<usize> {
        let text = self.task.text(area, side);
        let [first, last] = [lines.start, lines.end - 1].map(|at| self.number(side, at));
        match self.task.is_by_line() {
            true => text.lines().range(first).start..text.lines().range(last).end,
            // With its margin, which only the other side may take for one.
            false => text.lines().range(first).start + text::leading_space(text.line(first))..text.body(last).end,
        }
    }

    pub fn area_of(&self, side: Side, at: usize) -> usize {
        self.areas.partition_point(|area| area[side].end < at)
    }

    pub fn number(&self, side: Side, at: usize) -> usize {
        self.numbers[side][at] as usize
    }

    /// What is left of a run without the lines at its ends that could as well belong elsewhere.
    /// Of several areas, `unique_at_home` tells the new lines that are unique within their own.
    fn sure_part(&self, run: Match, unique_at_home: Option<&[bool]>) -> Option<Match> {
        let areas = Pair::from_fn(|side| self.area_of(side, run.start[side]));
        let texts = Pair::from_fn(|side| self.task.text(areas[side], side));
        let is_rim = |end: End| areas.old == areas.new && end.of(&self.areas[areas.new]) == end.of(&run.span());
        let is_distinctive = |at: usize| {
            let is_unique = match unique_at_home {
                Some(is_unique) if areas.old == areas.new => is_unique[at],
                _ => self.keys.is_unique(Side::New, at),
            };
            is_unique && words::is_telling(texts.new.line(self.number(Side::New, at)))
        };
        let bytes = |run: Match| {
            let line = |at: usize| texts.new.lines().range(self.number(Side::New, at));
            line(run.start.new).start..line(run.end().new - 1).end
        };
        let sure = distinctive_part(run, is_rim, is_distinctive, |run| bytes(run).len())?;
        // A slight run is left open. If it then proves to be no move, its lines can still find other partners.
        let min_worth = score::min_worth(Extent::Lines, false, self.task.options);
        let is_slight = !self.is_all_reordered && !words::weighs(&texts.new.text[bytes(sure)], min_worth);
        (!is_slight || End::BOTH.into_iter().any(is_rim)).then_some(sure)
    }

    /// How many lines at one end of a run hold part of a sentence that changed beyond it.
    fn lines_in_changed_sentence(&self, run: Match, end: End, texts: Pair<&Structure>) -> usize {
        let edge = end.of(&run.span());
        let is_cut = |side: Side| {
            let wraps = edge[side] > 0 && tiles::wraps_sentence(texts[side], self.number(side, edge[side]));
            wraps && !self.keys.is_balanced(side, end.token(edge[side], 0))
        };
        if !Side::BOTH.into_iter().any(is_cut) {
            return 0;
        }
        let inward =
            (0..run.len.min(score::MAX_TRIM)).map(|steps| self.number(Side::New, end.other().token(edge.new, steps)));
        let is_within = |&line: &usize| {
            let beyond = if end == End::First { line + 1 } else { line };
            !tiles::holds_sentence_end(texts.new, line) && tiles::wraps_sentence(texts.new, beyond)
        };
        1 + inward.take_while(is_within).count()
    }
}

/// A run from its first to its last distinctive entry, or `None` if it is too slight to be settled.
/// An end that lies at the rim of its area is sure as it is.
pub(super) fn distinctive_part(
    run: Match,
    is_rim: impl Fn(End) -> bool,
    is_distinctive: impl Fn(usize) -> bool,
    size: impl Fn(Match) -> usize,
) -> Option<Match> {
    let [first, last] = End::BOTH.map(|end| {
        let inward = (0..run.len.min(score::MAX_TRIM)).map(|steps| end.other().token(end.of(&run.span()).new, steps));
        if is_rim(end) { 0 } else { inward.take_while(|&at| !is_distinctive(at)).count() }
    });
    let sure = run.shortened(first, last)?;
    (End::BOTH.into_iter().any(is_rim)
        || first < score::MAX_TRIM
        || last < score::MAX_TRIM
        || size(sure) >= score::LONG_RUN_BYTES)
        .then_some(sure)
}
