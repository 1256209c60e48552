//! The lines of both sides, and the runs of equal ones that are sure to belong together.

use std::ops::Range;

use super::keys::{self, Keys};
use super::score::{self, Extent};
use super::{Task, units, words};
use crate::engine::{End, Match, Span};
use crate::pair::{Pair, Side};
use crate::parallel;
use crate::structure::{Region, Structure};
use crate::text::{self, lines};

/// The most lines that a run gives up at one end: a few closers, or a long sentence.
const MAX_TRIM: usize = 8;
/// A run of this many bytes is settled though each of its lines stands elsewhere too.
pub(super) const LONG_RUN: usize = 400;

/// The lines of both sides that are compared, which by word are those that are not blank.
pub(super) struct Lines<'a> {
    pub task: Task<'a>,
    /// Each one's number in its file.
    numbers: Pair<Vec<u32>>,
    pub files: Vec<Span>,
    pub keys: Keys,
    /// Each line stands as often on one side as on the other.
    is_all_reordered: bool,
}

impl<'a> Lines<'a> {
    pub fn read(task: Task<'a>) -> Self {
        let Pair { old, new } = parallel::both_sides(task.size(), |side| {
            let (mut numbers, mut hashes, mut files) = (Vec::new(), Vec::new(), Vec::new());
            for (text, hasher) in task.files.iter().map(|file| &file[side]).zip(task.hashers[side]) {
                let first = numbers.len();
                hashes.reserve(text.shapes().len() + 1);
                numbers.reserve(text.shapes().len() + 1);
                for (line, (shape, bytes)) in (1..).zip(text.shapes().iter().zip(text.lines().ranges())) {
                    let compared = match task.is_by_line() {
                        true => lines::without_newline(&text.text[bytes]),
                        false if shape.region == Region::Blank => continue,
                        false => &text.text[text::trimmed(text.text, bytes)],
                    };
                    hashes.push(hasher.hash(compared));
                    numbers.push(line);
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

    /// In new order.
    pub fn runs(&self) -> Vec<Match> {
        if self.keys.is_monotonous() {
            return self.keys.in_order(&self.files);
        }
        let runs = self.keys.equal_runs(&self.files, &[], |_, _| true);
        /// Weighing a run takes about as long as reading this many bytes.
        const BYTES_PER_RUN: usize = 128;
        parallel::flat_map(BYTES_PER_RUN, &runs, |&run| self.sure_part(run))
    }

    /// The text of some `lines` of a file, as far as it is compared.
    pub fn bytes(&self, side: Side, file: usize, lines: Range<usize>) -> Range<usize> {
        let text = &self.task.files[file][side];
        let [first, last] = [lines.start, lines.end - 1].map(|at| self.number(side, at));
        match self.task.is_by_line() {
            true => text.lines().range(first).start..text.lines().range(last).end,
            // With its margin, which only the other side may take for one.
            false => text.lines().range(first).start + text::leading_space(text.line(first))..text.body(last).end,
        }
    }

    pub fn file_of(&self, side: Side, at: usize) -> usize {
        self.files.partition_point(|file| file[side].end < at)
    }

    pub fn number(&self, side: Side, at: usize) -> usize {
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
}

/// A run from its first to its last distinctive entry, or `None` if it is too slight to be settled.
/// An end that lies at the rim of its file is sure as it is.
pub(super) fn distinctive_part(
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
