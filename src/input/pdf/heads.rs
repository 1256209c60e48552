//! Takes running heads, feet, page numbers and watermarks off the pages.
//!
//! Their words are kept and compared apart, so that a line that is taken for one by mistake hides no change.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::line::PageLine;
use super::page_numbers::{self, is_only_page_number};
use super::typography;

/// A head has no more lines above each other.
const MAX_ROWS: usize = 3;
/// In sizes of the body's type. A larger line is a heading.
const MAX_SIZE: f32 = 1.25;
/// In points: a head stands at the same height on every page.
const MAX_DRIFT: f32 = 2.5;

/// The top or the foot of the page, for text that stands at so many quarter turns.
#[derive(Clone, Copy)]
struct PageEdge {
    is_top: bool,
    turns: u8,
}

/// The lines at one edge of a page, which may be a running head.
struct OuterLines {
    /// Counts from 0.
    page: usize,
    /// The baseline of the outermost.
    height: f32,
    /// Their indices. Empty if no gap sets them apart from the rest.
    lines: Vec<usize>,
}

/// Removes what recurs on the pages, and what is `known` as a head from another version. Returns its texts.
pub(super) fn take(pages: &mut [Vec<PageLine>], known: &[String]) -> Vec<String> {
    let body_size = typography::body_size(pages);
    let body_turns = typography::turns(pages);
    let mut heads = take_watermarks(pages, body_size, body_turns);
    // Text that runs downward has upright heads, and a page that is stored on its side has turned ones.
    let mut directions = vec![0, body_turns];
    directions.dedup();
    for turns in directions {
        for is_top in [true, false] {
            heads.extend(take_at_edge(pages, PageEdge { is_top, turns }, body_size, known));
        }
    }
    let mut seen = HashSet::default();
    let mut distinct = Vec::new();
    for head in heads {
        if !is_only_page_number(&head) && seen.insert(head.clone()) {
            distinct.push(head);
        }
    }
    distinct
}

fn take_at_edge(pages: &mut [Vec<PageLine>], edge: PageEdge, body_size: f32, known: &[String]) -> Vec<String> {
    let mut candidates: Vec<OuterLines> =
        pages.iter().enumerate().filter_map(|(page, lines)| OuterLines::of(page, lines, edge, body_size)).collect();
    candidates.sort_by(|one, other| one.height.total_cmp(&other.height));
    let mut heads = Vec::new();
    for level in candidates.chunk_by(|one, other| other.height - one.height < MAX_DRIFT) {
        for (outer, texts) in heads_among(level, pages, known) {
            let lines = std::mem::take(&mut pages[outer.page]).into_iter().enumerate();
            pages[outer.page] = lines.filter(|(index, _)| !outer.lines.contains(index)).map(|(_, line)| line).collect();
            heads.extend(texts);
        }
    }
    heads
}

impl OuterLines {
    fn of(page: usize, lines: &[PageLine], edge: PageEdge, body_size: f32) -> Option<OuterLines> {
        /// More make a table.
        const MAX_LINES: usize = 12;
        let inward = |index: usize| if edge.is_top { lines[index].baseline } else { -lines[index].baseline };
        let mut order: Vec<usize> = (0..lines.len()).filter(|&index| lines[index].turns == edge.turns).collect();
        order.sort_by(|&one, &other| inward(one).total_cmp(&inward(other)));
        let rows: Vec<&[usize]> =
            order.chunk_by(|&one, &other| inward(other) - inward(one) < lines[one].size / 2.0).collect();
        let gaps: Vec<f32> = rows.windows(2).map(|pair| inward(pair[1][0]) - inward(pair[0][0])).collect();
        let min_gap = min_gap(&gaps, body_size);
        // The last row of a page has nothing beyond it, which is as good as a gap.
        let last_row = gaps.iter().chain([&f32::MAX]).take(MAX_ROWS).position(|&gap| gap >= min_gap);
        let height = inward(*order.first()?);
        let mut outer = last_row.map(|last| rows[..=last].concat()).unwrap_or_default();
        if outer.len() > MAX_LINES || outer.iter().any(|&index| lines[index].size > MAX_SIZE * body_size) {
            outer.clear();
        }
        Some(OuterLines { page, height, lines: outer })
    }

    fn lines<'a>(&'a self, pages: &'a [Vec<PageLine>]) -> impl Iterator<Item = &'a PageLine> {
        self.lines.iter().map(|&index| &pages[self.page][index])
    }

    /// The parts of its lines between wide gaps.
    fn cells<'a>(&'a self, pages: &'a [Vec<PageLine>]) -> impl Iterator<Item = &'a str> {
        self.lines(pages).flat_map(PageLine::cell_texts)
    }

    /// For each of its numbers, what the first page would have if that were the page number.
    fn first_numbers(&self, pages: &[Vec<PageLine>]) -> HashSet<i64> {
        self.cells(pages).flat_map(page_numbers::numerals).map(|numeral| numeral.value - self.page as i64).collect()
    }

    /// One of its cells without the page number. `support` says how many pages give each of the first numbers.
    fn masked(&self, cell: &str, support: &HashMap<i64, usize>) -> String {
        page_numbers::masked(cell, |number| {
            let first = number - self.page as i64;
            // Only a number that stands alone may count from further on, as in a journal. `Invoice 1001` does not.
            let may_start_there = first < 1 || cell.parse::<i64>().is_ok();
            first == 1 || (support[&first] > 1 && may_start_there)
        })
    }
}

/// The distance between two baselines that sets a head apart: more than the lines of the page usually have.
fn min_gap(gaps: &[f32], body_size: f32) -> f32 {
    const ABOVE_USUAL: f32 = 1.2;
    const EMS: Range<f32> = 1.45..2.6;
    let mut sorted = gaps.to_vec();
    sorted.sort_by(f32::total_cmp);
    let usual = sorted.get(sorted.len() / 4).copied().unwrap_or(0.0);
    (ABOVE_USUAL * usual).clamp(EMS.start * body_size, EMS.end * body_size)
}

/// Those of the outer lines at one height that are heads, each with its texts.
fn heads_among<'a>(
    level: &'a [OuterLines],
    pages: &[Vec<PageLine>],
    known: &[String],
) -> Vec<(&'a OuterLines, Vec<String>)> {
    let support = counts(level.iter().map(|outer| outer.first_numbers(pages)));
    let texts: Vec<Vec<String>> =
        level.iter().map(|outer| outer.cells(pages).map(|cell| outer.masked(cell, &support)).collect()).collect();
    let uses = counts(texts.iter().map(|texts| texts.iter().collect()));
    let is_head_text = |text: String| uses[&text] > 1 || is_only_page_number(&text) || known.contains(&text);
    let mut recurs = Vec::new();
    for outer in level {
        let is_head = |line: &&PageLine| {
            line.is_artifact || line.cell_texts().any(|cell| is_head_text(outer.masked(cell, &support)))
        };
        recurs.push(!outer.lines.is_empty() && 2 * outer.lines(pages).filter(is_head).count() >= outer.lines.len());
    }
    let recurring = recurs.iter().filter(|&&recurs| recurs).count();
    // Where most pages have their first or last line of text, there is no margin.
    if 2 * recurring < level.len() {
        return Vec::new();
    }
    let mut heads = Vec::new();
    for ((outer, texts), recurs) in level.iter().zip(texts).zip(recurs) {
        // A head that names the section may occur only once.
        let is_in_place_of_head = recurring > 2 && outer.lines.len() == 1;
        if recurs || is_in_place_of_head {
            heads.push((outer, texts));
        }
    }
    heads
}

/// In how many of the sets each item is.
fn counts<T: std::hash::Hash + Eq>(sets: impl Iterator<Item = HashSet<T>>) -> HashMap<T, usize> {
    let mut counts = HashMap::default();
    for item in sets.flatten() {
        *counts.entry(item).or_default() += 1;
    }
    counts
}

/// Removes the lines that stand across or beside the text, alike on most pages. Returns their texts.
fn take_watermarks(pages: &mut [Vec<PageLine>], body_size: f32, body_turns: u8) -> Vec<String> {
    /// In sizes of the body's type. No heading is larger.
    const MIN_SIZE: f32 = 3.0;
    let key = |line: &PageLine| {
        let stands_out = line.is_artifact || line.turns != body_turns || line.size > MIN_SIZE * body_size;
        stands_out.then(|| (line.text.clone(), line.left as i32, line.baseline as i32))
    };
    let uses = counts(pages.iter().map(|lines| lines.iter().filter_map(key).collect()));
    let min_uses = (pages.len() / 2 + 1).max(2);
    let mut texts = Vec::new();
    for lines in pages {
        let is_watermark = |line: &PageLine| key(line).is_some_and(|key| uses[&key] >= min_uses);
        // A page that lies on its side has many turned lines, which are its text.
        if lines.iter().filter(|line| is_watermark(line)).count() <= MAX_ROWS {
            texts.extend(lines.extract_if(.., |line| is_watermark(line)).map(|line| line.text));
        }
    }
    texts
}
