//! The lines of both sides, and the runs of equal ones that are sure to belong together.

use std::ops::Range;

use super::keys::{self, Keys};
use super::score::{self, MoveKind};
use super::{Task, one_way, order, tiles, words};
use crate::engine::{Claims, End, Match, Span};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::{Region, Structure};
use crate::text;

/// The lines of both sides that are compared, which by word are those that are not blank.
pub(super) struct ComparedLines<'a> {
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
                let compared = if task.is_by_line() {
                    text.line(line)
                } else if shape.region != Region::Blank {
                    &text.text[text::trimmed(text.text, text.lines().range(line))]
                } else {
                    continue;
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

impl<'a> ComparedLines<'a> {
    pub fn read(task: Task<'a>) -> Self {
        let Pair { old, new } = parallel::both_sides(task.size, |side| Listing::of(task, side));
        let areas = old.areas.into_iter().zip(new.areas).map(|(old, new)| Pair::new(old, new)).collect();
        let keys = Keys::of_hashes(Pair::new(&old.hashes, &new.hashes));
        let numbers = Pair::new(old.numbers, new.numbers);
        let is_reordered =
            |side: Side| (0..numbers[side].len()).all(|at| numbers[side][at] == 0 || keys.has_same_count(side, at));
        let is_all_reordered = Side::BOTH.into_iter().all(is_reordered);
        ComparedLines { task, numbers, areas, keys, is_all_reordered }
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
        for lines in kept.iter().flat_map(|run| run.places()) {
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

    /// The sure runs among the lines that are not `settled`. The search starts from the ends of some `areas`.
    fn search(&self, areas: &[Span], settled: &[Match]) -> Vec<Match> {
        /// Weighing a run takes about as long as reading this many bytes.
        const BYTES_PER_RUN: usize = 128;
        if self.keys.is_monotonous() {
            return self.keys.in_order(areas);
        }
        let mut taken = self.keys.ids.as_ref().map(|ids| Claims::none(ids.len()));
        for &run in settled {
            taken.claim(run);
        }
        let runs = self.keys.equal_runs(areas, &[], |side, at| !taken[side].contains(at));
        let unique_at_home = (self.areas.len() > 1).then(|| self.keys.unique_within(areas));
        let runs = parallel::flat_map(BYTES_PER_RUN, &runs, |&run| self.sure_part(run, unique_at_home.as_deref()));
        if self.is_all_reordered || self.task.is_by_line() { runs } else { self.with_displaced_loosened(runs) }
    }

    /// A run that is out of order is less sure: it gives up its part of a sentence that changed, and a line or two
    /// of code are left unsettled, as they may rather have been edited where they stand.
    fn with_displaced_loosened(&self, runs: Vec<Match>) -> Vec<Match> {
        let is_staying = order::staying_runs(&self.areas, &runs);
        let displaced_runs = is_staying.iter().filter(|&&stays| !stays).count();
        let settled_lines: usize = runs.iter().map(|run| run.len).sum();
        let unsettled_lines = self.numbers.as_ref().map(Vec::len).smaller() - settled_lines;
        // A shuffled file is nothing but displaced runs. Giving those up would cost it much time, and gain it nothing.
        let is_shuffled = displaced_runs > unsettled_lines;

        let mut sure_runs = Vec::with_capacity(runs.len());
        for (run, stays) in runs.into_iter().zip(is_staying) {
            if stays {
                sure_runs.push(run);
                continue;
            }
            let texts = self.texts_of(run);
            let is_short_code = !texts.new.is_prose() && run.len <= score::MAX_SHORT_MOVE;
            if is_short_code && !is_shuffled {
                continue;
            }
            let [first, last] = End::BOTH.map(|end| self.lines_in_changed_sentence(run, end, texts));
            if let Some(rest) = run.shortened(first, last) {
                sure_runs.push(rest);
            }
        }
        sure_runs
    }

    /// The text of some `lines` of an area, as far as it is compared.
    pub fn bytes(&self, side: Side, area: usize, lines: Range<usize>) -> Range<usize> {
        let text = self.task.text(area, side);
        let first = self.number(side, lines.start);
        let last = self.number(side, lines.end - 1);
        let start = text.lines().range(first).start;
        if self.task.is_by_line() {
            return start..text.lines().range(last).end;
        }
        // The margin is included: the `*` of an equal line may be a comment's mark on one side, and code on the other.
        start + text::leading_space(text.line(first))..text.body(last).end
    }

    /// The area that a run lies in, on each side.
    pub fn areas_of(&self, run: Match) -> Pair<usize> {
        Pair::from_fn(|side| self.areas.partition_point(|area| area[side].end < run.start[side]))
    }

    fn texts_of(&self, run: Match) -> Pair<&'a Structure<'a>> {
        let areas = self.areas_of(run);
        Pair::from_fn(|side| self.task.text(areas[side], side))
    }

    pub fn number(&self, side: Side, at: usize) -> usize {
        self.numbers[side][at] as usize
    }

    /// What is left of a run without the lines at its ends that could as well belong elsewhere.
    /// Of several areas, `unique_at_home` tells the new lines that are unique within their own.
    fn sure_part(&self, run: Match, unique_at_home: Option<&[bool]>) -> Option<Match> {
        let areas = self.areas_of(run);
        let text = self.task.text(areas.new, Side::New);
        let ends_area = |end: End| areas.old == areas.new && end.of(&self.areas[areas.new]) == end.of(&run.span());
        let is_distinctive = |at: usize| {
            let is_unique = match unique_at_home {
                Some(is_unique) if areas.old == areas.new => is_unique[at],
                _ => self.keys.is_unique(Side::New, at),
            };
            is_unique && words::is_telling(text.line(self.number(Side::New, at)))
        };
        let bytes = |run: Match| {
            let line = |at: usize| text.lines().range(self.number(Side::New, at));
            line(run.start.new).start..line(run.end().new - 1).end
        };
        let sure = distinctive_part(run, ends_area, is_distinctive, |run| bytes(run).len())?;
        // A slight run is left unsettled. If it then proves to be no move, its lines can still find other partners.
        let min_worth = score::min_worth(MoveKind::Lines, false, self.task.options);
        let is_slight = !self.is_all_reordered && !words::weighs_at_least(&text.text[bytes(sure)], min_worth);
        (!is_slight || End::BOTH.into_iter().any(ends_area)).then_some(sure)
    }

    /// How many lines at one end of a run hold part of a sentence that changed beyond it.
    fn lines_in_changed_sentence(&self, run: Match, end: End, texts: Pair<&Structure>) -> usize {
        let edge = end.of(&run.span());
        let runs_into_changed_line = |side: Side| {
            let is_first_line = edge[side] == 0;
            !is_first_line
                && tiles::wraps_sentence(texts[side], self.number(side, edge[side]))
                && !self.keys.has_same_count(side, end.outside(edge[side], 0))
        };
        if !Side::BOTH.into_iter().any(runs_into_changed_line) {
            return 0;
        }
        // The outermost line counts, and one more for each line that the sentence passes through.
        let mut count = 1;
        for steps in 0..run.len.min(score::MAX_TRIM) {
            let line = self.number(Side::New, end.inside(edge.new, steps));
            let after_inner_break = if end == End::First { line + 1 } else { line };
            if tiles::holds_sentence_end(texts.new, line) || !tiles::wraps_sentence(texts.new, after_inner_break) {
                break;
            }
            count += 1;
        }
        count
    }
}

/// A run without the dull entries at its ends, up to [`score::MAX_TRIM`] at each. `None` if it is too slight to be
/// settled. An end that is also the end of its area is sure as it is.
pub(super) fn distinctive_part(
    run: Match,
    ends_area: impl Fn(End) -> bool,
    is_distinctive: impl Fn(usize) -> bool,
    size: impl Fn(Match) -> usize,
) -> Option<Match> {
    let dull_entries = |end: End| {
        let edge = end.of(&run.span()).new;
        let most = if ends_area(end) { 0 } else { run.len.min(score::MAX_TRIM) };
        (0..most).take_while(|&steps| !is_distinctive(end.inside(edge, steps))).count()
    };
    let [first, last] = End::BOTH.map(dull_entries);
    let rest = run.shortened(first, last)?;
    let has_sure_end = first.min(last) < score::MAX_TRIM;
    (has_sure_end || size(rest) >= score::LONG_RUN_BYTES).then_some(rest)
}
