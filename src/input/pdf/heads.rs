//! Takes running heads, feet, page numbers and watermarks off the pages.
//!
//! Their words are kept and compared apart, so that a line that is taken for one by mistake hides no change.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::gauge;
use super::line::Line;

/// Stands for the page number in the text of a head.
const FOLIO: &str = "#";
const MAX_ROWS: usize = 3;
/// In sizes of the body's type. A larger line is a heading.
const MAX_SIZE: f32 = 1.25;
/// In points: a head stands at the same height on every page.
const MAX_DRIFT: f32 = 2.5;

#[derive(Clone, Copy)]
struct Edge {
    is_top: bool,
    turns: u8,
}

/// The outermost lines of a page.
struct Band {
    page: usize,
    height: f32,
    /// Empty if no gap sets them apart from the rest.
    lines: Vec<usize>,
}

/// Removes what recurs on the pages, and what is `known` as a head from another version. Returns its texts.
pub(super) fn take(pages: &mut [Vec<Line>], known: &[String]) -> Vec<String> {
    let (body_size, body_turns) = (gauge::body_size(pages), gauge::turns(pages));
    let mut heads = watermarks(pages, body_size, body_turns);
    // Text that runs downward has upright heads, and a page that is stored on its side has turned ones.
    let mut directions = vec![0, body_turns];
    directions.dedup();
    for edge in directions.into_iter().flat_map(|turns| [true, false].map(|is_top| Edge { is_top, turns })) {
        let mut bands: Vec<Band> =
            pages.iter().enumerate().filter_map(|(page, lines)| Band::of(page, lines, edge, body_size)).collect();
        bands.sort_by(|one, other| one.height.total_cmp(&other.height));
        for level in bands.chunk_by(|one, other| other.height - one.height < MAX_DRIFT) {
            for (band, texts) in heads_among(level, pages, known) {
                let mut indexes = 0..;
                pages[band.page].retain(|_| indexes.next().is_some_and(|index| !band.lines.contains(&index)));
                heads.extend(texts);
            }
        }
    }
    let mut seen = HashSet::default();
    heads.retain(|head| !is_folio(head) && seen.insert(head.clone()));
    heads
}

impl Band {
    fn of(page: usize, lines: &[Line], edge: Edge, body_size: f32) -> Option<Band> {
        /// More make a table.
        const MAX_LINES: usize = 12;
        let inward = |index: usize| if edge.is_top { lines[index].baseline } else { -lines[index].baseline };
        let mut order: Vec<usize> = (0..lines.len()).filter(|&index| lines[index].turns == edge.turns).collect();
        order.sort_by(|&one, &other| inward(one).total_cmp(&inward(other)));
        let rows: Vec<&[usize]> =
            order.chunk_by(|&one, &other| inward(other) - inward(one) < lines[one].size / 2.0).collect();
        let gaps: Vec<f32> = rows.windows(2).map(|pair| inward(pair[1][0]) - inward(pair[0][0])).collect();
        let min_gap = min_gap(&gaps, body_size);
        let count =
            gaps.iter().chain([&f32::MAX]).take(MAX_ROWS).position(|&gap| gap >= min_gap).map_or(0, |last| last + 1);
        let mut band = Band { page, height: inward(*order.first()?), lines: rows[..count].concat() };
        if band.lines.len() > MAX_LINES || band.lines.iter().any(|&index| lines[index].size > MAX_SIZE * body_size) {
            band.lines.clear();
        }
        Some(band)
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

/// Those of some bands at one height that are heads, each with its texts.
fn heads_among<'a>(level: &'a [Band], pages: &[Vec<Line>], known: &[String]) -> Vec<(&'a Band, Vec<String>)> {
    let lines = |band: &'a Band| band.lines.iter().map(|&index| &pages[band.page][index]);
    let cells = |band: &'a Band| lines(band).flat_map(Line::cell_texts);
    let offsets = counts(level.iter().map(|band| {
        cells(band).flat_map(numbers).map(|(_, number)| number - band.page as i64).collect::<HashSet<_>>()
    }));
    let masked = |band: &Band, cell: &str| {
        mask(cell, |number| {
            let offset = number - band.page as i64;
            // Only a number that stands alone may count from elsewhere, as in a journal. `Invoice 1001` does not.
            offset == 1 || (offsets[&offset] > 1 && (offset < 1 || cell.parse::<i64>().is_ok()))
        })
    };
    let texts: Vec<Vec<String>> =
        level.iter().map(|band| cells(band).map(|cell| masked(band, cell)).collect()).collect();
    let uses = counts(texts.iter().map(|texts| texts.iter().collect::<HashSet<_>>()));
    let recurs = |band: &'a Band| {
        let is_head = |cell: String| uses[&cell] > 1 || is_folio(&cell) || known.contains(&cell);
        let has_head = |line: &&Line| line.is_artifact || line.cell_texts().any(|cell| is_head(masked(band, cell)));
        !band.lines.is_empty() && 2 * lines(band).filter(has_head).count() >= band.lines.len()
    };
    let recurring = level.iter().filter(|band| recurs(band)).count();
    // Where other pages have their first or last line of text, there is no margin.
    if 2 * recurring < level.len() {
        return Vec::new();
    }
    // A head that names the section may occur only once.
    let is_head = |band: &'a Band| recurs(band) || (recurring > 2 && band.lines.len() == 1);
    let are_heads: Vec<bool> = level.iter().map(is_head).collect();
    level.iter().zip(texts).zip(are_heads).filter(|(_, is_head)| *is_head).map(|(head, _)| head).collect()
}

/// In how many of the sets each item is.
fn counts<T: std::hash::Hash + Eq>(sets: impl Iterator<Item = HashSet<T>>) -> HashMap<T, usize> {
    let mut counts = HashMap::default();
    for item in sets.flatten() {
        *counts.entry(item).or_default() += 1;
    }
    counts
}

/// The numbers in a text that could be those of pages. A Roman one must stand alone.
fn numbers(text: &str) -> Vec<(Range<usize>, i64)> {
    if let Some(number) = roman(text) {
        return vec![(0..text.len(), number)];
    }
    let mut numbers = Vec::new();
    let mut start = 0;
    for part in text.as_bytes().chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit()) {
        let bytes = start..start + part.len();
        let is_in_word = text[bytes.end..].starts_with(|next: char| next.is_ascii_alphabetic());
        if let Some(number) = text[bytes.clone()].parse::<u16>().ok().filter(|_| !is_in_word) {
            numbers.push((bytes.clone(), number.into()));
        }
        start = bytes.end;
    }
    numbers
}

fn roman(text: &str) -> Option<i64> {
    const ONES: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    let ones = text.trim_start_matches('x');
    let tens = text.len() - ones.len();
    let number = 10 * tens + ONES.iter().position(|&known| known == ones)?;
    (number > 0).then_some(number as i64)
}

/// Replaces the page number, and the count of pages that may follow it: `Page 3 of 12` becomes `Page # of #`.
fn mask(text: &str, is_page: impl Fn(i64) -> bool) -> String {
    const OF: [&str; 11] = ["/", "of", "von", "de", "sur", "di", "van", "из", "z", "页，共", "頁，共"];
    let numbers = numbers(text);
    let is_count = |index: usize| {
        let Some([(before, page), (bytes, count)]) = index.checked_sub(1).map(|at| [&numbers[at], &numbers[index]])
        else {
            return false;
        };
        is_page(*page) && count >= page && OF.contains(&text[before.end..bytes.start].trim())
    };
    // A date has numbers too, so one that stands at an end is tried first.
    let is_at_end = |bytes: &Range<usize>| bytes.start == 0 || bytes.end == text.len();
    let is_joined = |bytes: &Range<usize>| {
        let signs = ['/', ':', '.', '-'];
        let before = text[..bytes.start].strip_suffix(signs).is_some_and(|rest| rest.ends_with(char::is_numeric));
        before || text[bytes.end..].strip_prefix(signs).is_some_and(|rest| rest.starts_with(char::is_numeric))
    };
    let counted = (0..numbers.len()).rfind(|&index| is_count(index) && !text[numbers[index].0.end..].starts_with('/'));
    let lone =
        || numbers.iter().filter(|(bytes, number)| is_page(*number) && !is_joined(bytes)).map(|(bytes, _)| bytes);
    let masked: Vec<&Range<usize>> = match counted {
        Some(index) => vec![&numbers[index].0, &numbers[index - 1].0],
        None => lone().rfind(|bytes| is_at_end(bytes)).or_else(|| lone().next_back()).into_iter().collect(),
    };
    let mut text = text.to_owned();
    for bytes in masked {
        text.replace_range(bytes.clone(), FOLIO);
    }
    text
}

/// Whether a masked text is a page number and no more, such as `- # -` or `Page # of #`.
fn is_folio(text: &str) -> bool {
    const WORDS: [&str; 15] =
        ["page", "p", "of", "seite", "von", "de", "sur", "página", "стр", "страница", "из", "第", "页", "共", "ページ"];
    let mut words = text.split(|sign: char| !sign.is_alphanumeric()).filter(|word| !word.is_empty());
    text.contains(FOLIO) && words.all(|word| WORDS.contains(&&word.to_lowercase()[..]))
}

/// Removes the lines that stand across or beside the text, alike on most pages. Returns their texts.
fn watermarks(pages: &mut [Vec<Line>], body_size: f32, body_turns: u8) -> Vec<String> {
    const MIN_SIZE: f32 = 3.0;
    let key = |line: &Line| {
        let stands_out = line.is_artifact || line.turns != body_turns || line.size > MIN_SIZE * body_size;
        stands_out.then(|| (line.text.clone(), line.left as i32, line.baseline as i32))
    };
    let uses = counts(pages.iter().map(|lines| lines.iter().filter_map(key).collect()));
    let min_uses = (pages.len() / 2 + 1).max(2);
    let mut texts = Vec::new();
    for lines in pages {
        let is_watermark = |line: &Line| key(line).is_some_and(|key| uses[&key] >= min_uses);
        // A page that lies on its side has many turned lines, which are its text.
        if lines.iter().filter(|line| is_watermark(line)).count() <= MAX_ROWS {
            texts.extend(lines.extract_if(.., |line| is_watermark(line)).map(|line| line.text));
        }
    }
    texts
}
