//! Leaves out the numbers that a manuscript under review has beside its lines.
//!
//! The first column of a table and the numbers of clauses look much the same, and those must stay.

use super::run::{GlyphRun, is_smaller, usual_size};

/// Fewer numbers in a row may be anything.
const MIN_NUMBERS: usize = 5;
/// In ems, with double spacing.
const MAX_LINE_DISTANCE: f32 = 2.8;
/// No page has more columns of numbers beside its text, and each takes a look at the whole page.
const MAX_SERIES: usize = 16;

/// The count, as it stands after the pages so far.
#[derive(Default)]
pub(super) struct LineNumbers {
    next: Option<usize>,
}

/// A number that stands apart from the words beside it.
#[derive(Clone, Copy)]
struct LoneNumber {
    /// Its index among the runs of the page.
    run: usize,
    value: usize,
}

impl LineNumbers {
    pub fn remove(&mut self, runs: &mut Vec<GlyphRun>) {
        let mut candidates = series(runs);
        candidates.sort_by_key(|series| series[0].value);
        let mut is_number = vec![false; runs.len()];
        let mut tried = 0;
        for series in &candidates {
            if tried == MAX_SERIES || (series.len() < MIN_NUMBERS && !self.goes_on_with(series)) {
                continue;
            }
            tried += 1;
            if self.counts_lines(series, runs) {
                for number in series {
                    is_number[number.run] = true;
                }
                self.next = series.last().map(|last| last.value + step(series));
            }
        }
        let marked = std::mem::take(runs).into_iter().zip(is_number);
        *runs = marked.filter(|(_, is_number)| !is_number).map(|(run, _)| run).collect();
    }

    fn goes_on_with(&self, series: &[LoneNumber]) -> bool {
        /// A number that touches a long line is missed, and must not end the count.
        const MAX_MISSED: usize = 2;
        self.next.is_some_and(|next| (next..=next + MAX_MISSED).contains(&series[0].value))
    }

    /// Whether a series numbers the lines beside it: it goes on with the count, or starts one in the margin of prose.
    fn counts_lines(&self, series: &[LoneNumber], runs: &[GlyphRun]) -> bool {
        let first = &runs[series[0].run];
        let last = &runs[series[series.len() - 1].run];
        let heights = first.baseline - first.size..last.baseline + first.size;
        let is_beside =
            |run: &&GlyphRun| heights.contains(&run.baseline) && value(run).is_none() && run.turns == first.turns;
        let beside: Vec<&GlyphRun> = runs.iter().filter(is_beside).collect();
        let crossing = beside.iter().filter(|run| run.left < last.right && last.left < run.right).count();
        let Some(size) = usual_size(beside.iter().map(|run| (&run.text[..], run.size))) else { return false };
        let is_small = is_smaller(first.size, size);
        // A long line may reach into the margin now and then.
        let is_in_margin = crossing * MIN_NUMBERS <= series.len();
        if self.goes_on_with(series) && (is_small || (is_in_margin && series.len() >= MIN_NUMBERS)) {
            return true;
        }
        let mut distances: Vec<f32> =
            series.windows(2).map(|pair| runs[pair[1].run].baseline - runs[pair[0].run].baseline).collect();
        distances.sort_by(f32::total_cmp);
        let max_distance = MAX_LINE_DISTANCE * size * step(series) as f32;
        let is_dense = distances.get(distances.len() / 2).is_some_and(|&median| median <= max_distance);
        // An excerpt starts at any number, so it needs more proof.
        let starts_count = series[0].value <= step(series) || (is_small && series.len() >= 3 * MIN_NUMBERS);
        is_in_margin && starts_count && is_dense && (is_small || is_wrapped_prose(&beside))
    }
}

fn step(series: &[LoneNumber]) -> usize {
    if let [first, second, ..] = series { second.value - first.value } else { 1 }
}

fn value(run: &GlyphRun) -> Option<usize> {
    const MAX_DIGITS: usize = 5;
    let digits = run.text.trim();
    let is_number = digits.len() <= MAX_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().ok()).flatten()
}

/// The numbers that stand one below the other and count on in equal steps.
fn series(runs: &[GlyphRun]) -> Vec<Vec<LoneNumber>> {
    const STEPS: [usize; 4] = [1, 2, 5, 10];
    let lone = |run: usize| Some(LoneNumber { run, value: value(&runs[run])? }).filter(|_| stands_apart(runs, run));
    let mut numbers: Vec<LoneNumber> = (0..runs.len()).filter_map(lone).collect();
    numbers.sort_by(|one, other| runs[one.run].left.total_cmp(&runs[other.run].left));
    let mut all: Vec<Vec<LoneNumber>> = Vec::new();
    for column in numbers.chunk_by_mut(|one, other| runs[other.run].left - runs[one.run].left < runs[one.run].size) {
        column.sort_by(|one, other| runs[one.run].baseline.total_cmp(&runs[other.run].baseline));
        let mut series: Vec<LoneNumber> = Vec::new();
        for &number in column.iter() {
            let goes_on = match series[..] {
                [] => true,
                [first] => STEPS.iter().any(|step| first.value + step == number.value),
                [.., last] => last.value + step(&series) == number.value,
            };
            if !goes_on {
                all.push(std::mem::take(&mut series));
            }
            series.push(number);
        }
        all.push(series);
    }
    all
}

/// Whether a run is neither a word of its line, nor the raised mark that starts a footnote.
fn stands_apart(runs: &[GlyphRun], index: usize) -> bool {
    const MIN_GAP: f32 = 0.6;
    const MIN_RISE: f32 = 0.2;
    let run = &runs[index];
    let is_beside = |other: &&GlyphRun| other.is_level_with(run) && !other.text.trim().is_empty();
    let is_close = |other: &GlyphRun| (other.left - run.right).max(run.left - other.right) < MIN_GAP * run.size;
    let is_lower = |other: &GlyphRun| other.left > run.left && other.baseline - run.baseline > MIN_RISE * other.size;
    let before = runs[..index].last().filter(is_beside);
    let after = runs.get(index + 1).filter(is_beside);
    !before.is_some_and(is_close) && !after.is_some_and(|after| is_close(after) || is_lower(after))
}

/// Whether a fifth of the lines start in the middle of a sentence, and less than a third have the gaps of a table.
fn is_wrapped_prose(runs: &[&GlyphRun]) -> bool {
    const MIN_CELL_GAP: f32 = 2.0;
    const MIN_LINE_BYTES: usize = 30;
    let mut lines = 0;
    let mut continued = 0;
    let mut gapped = 0;
    for line in runs.chunk_by(|one, other| one.is_level_with(other)) {
        let starts_sentence = |first: char| first.is_uppercase() || !first.is_alphabetic();
        let is_long = line.iter().map(|run| run.text.len()).sum::<usize>() >= MIN_LINE_BYTES;
        lines += 1;
        continued += usize::from(is_long && !line[0].text.trim_start().starts_with(starts_sentence));
        gapped += usize::from(line.windows(2).any(|pair| pair[1].left - pair[0].right > MIN_CELL_GAP * pair[0].size));
    }
    5 * continued >= lines && 3 * gapped < lines
}
