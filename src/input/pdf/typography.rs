//! What is usual in a document: the size of its type, the distance of its lines, and where they end.

use foldhash::HashMap;

use super::line::PageLine;
use super::run::{is_same_size, usual_size};

/// Lines whose left ends are this many points apart are in one column. Indentation takes less.
const COLUMN_REACH: f32 = 48.0;
/// The points that left ends are rounded to.
const GRID: f32 = 8.0;

pub(super) struct Typography {
    pub body_size: f32,
    /// The quarter turns by which most lines stand.
    pub turns: u8,
    /// Whether the text itself is typed in letters of one width, which then do not tell code.
    pub is_typewritten: bool,
    /// The distance between the baselines within a paragraph, for each size of type.
    leadings: HashMap<i32, f32>,
    /// Where long lines end, by where they start.
    right_edges: HashMap<i32, f32>,
    /// Where many long lines start.
    left_edges: Vec<f32>,
}

/// The size in which most of the text is set, apart from code.
pub(super) fn body_size(pages: &[Vec<PageLine>]) -> f32 {
    let is_typewritten = is_typewritten(pages);
    let prose = pages.iter().flatten().filter(|line| is_typewritten || !line.is_monospaced);
    usual_size(prose.map(|line| (&line.text[..], line.size))).unwrap_or(1.0)
}

/// The quarter turns by which most lines stand.
pub(super) fn turns(pages: &[Vec<PageLine>]) -> u8 {
    let count = |turns: &u8| pages.iter().flatten().filter(|line| line.turns == *turns).count();
    (0..4).rev().max_by_key(count).unwrap_or(0)
}

/// Whether more than nine lines in ten are monospaced.
fn is_typewritten(pages: &[Vec<PageLine>]) -> bool {
    let lines = || pages.iter().flatten();
    10 * lines().filter(|line| line.is_monospaced).count() > 9 * lines().count()
}

impl Typography {
    pub fn of(pages: &[Vec<PageLine>]) -> Self {
        Typography {
            body_size: body_size(pages),
            turns: turns(pages),
            is_typewritten: is_typewritten(pages),
            leadings: leadings(pages),
            right_edges: right_edges(pages),
            left_edges: left_edges(pages),
        }
    }

    pub fn leading(&self, size: f32) -> f32 {
        const USUAL: f32 = 1.3;
        self.leadings.get(&size_key(size)).copied().unwrap_or(USUAL * size)
    }

    pub fn is_code(&self, line: &PageLine) -> bool {
        line.is_monospaced && !self.is_typewritten
    }

    /// Whether a line starts at the left edge of a column, or is indented from it as a paragraph or an item is.
    pub fn starts_column(&self, line: &PageLine) -> bool {
        const INDENT: std::ops::Range<f32> = -0.2..2.6;
        self.left_edges.iter().any(|edge| INDENT.contains(&((line.left - edge) / self.body_size)))
    }

    /// Whether a line ends near the right edge of its column.
    pub fn fills_column(&self, line: &PageLine) -> bool {
        /// In ems: text that is not justified leaves up to a word's room.
        const MAX_RAG: f32 = 4.0;
        let edge = self.right_edges.get(&grid_key(line.left));
        is_long(line) && edge.is_some_and(|edge| edge - line.right < MAX_RAG * line.size)
    }

    /// The room that is left at the end of one of the lines of a page.
    pub fn room(&self, lines: &[PageLine], index: usize) -> f32 {
        /// So many lines on either side are looked at.
        const REACH: usize = 6;
        /// In ems: justified lines end as close together as this.
        const FLUSH: f32 = 0.03;
        let line = &lines[index];
        if line.is_narrow() {
            return f32::MAX;
        }
        let near = &lines[index.saturating_sub(REACH)..lines.len().min(index + REACH + 1)];
        let is_alike = |other: &&PageLine| {
            (other.left - line.left).abs() < COLUMN_REACH && is_same_size(other.size, line.size) && is_long(other)
        };
        let alike = || near.iter().filter(is_alike);
        let is_edge = |right: f32| alike().filter(|other| (other.right - right).abs() < FLUSH * line.size).count() > 2;
        // Justified text shows its own edge, also where it is set narrower than the rest.
        let edges =
            alike().map(|other| other.right).filter(|&right| right > line.right - line.size / 2.0 && is_edge(right));
        let edge = edges.reduce(f32::min).unwrap_or_else(|| {
            let usual = self.right_edges.get(&grid_key(line.left)).copied().unwrap_or(line.right);
            alike().map(|other| other.right).fold(usual, f32::max)
        });
        edge - line.right
    }
}

/// Whether a line is as long as those of running text are, even in a narrow column.
fn is_long(line: &PageLine) -> bool {
    const MIN_EMS: f32 = 10.0;
    line.right - line.left > MIN_EMS * line.size
}

fn leadings(pages: &[Vec<PageLine>]) -> HashMap<i32, f32> {
    /// In ems, from lines that touch to more than double spacing.
    const PLAUSIBLE: std::ops::Range<f32> = 0.9..3.0;
    let mut distances: HashMap<i32, Vec<f32>> = HashMap::default();
    for (line, next) in pages.iter().flat_map(|lines| lines.iter().zip(lines.iter().skip(1))) {
        let distance = next.baseline - line.baseline;
        let is_wrapped = is_long(line) && !line.ends_sentence() && line.cells.is_empty();
        if is_wrapped && is_same_size(line.size, next.size) && PLAUSIBLE.contains(&(distance / line.size)) {
            distances.entry(size_key(line.size)).or_default().push(distance);
        }
    }
    // Formulas push lines apart, and nothing draws them together, so the usual distance is a low one.
    distances.into_iter().map(|(size, mut distances)| (size, quantile(&mut distances, 0.3))).collect()
}

fn left_edges(pages: &[Vec<PageLine>]) -> Vec<f32> {
    /// One long line in so many starts at an edge. Facing pages with three columns each have six edges.
    const RARITY: usize = 16;
    let mut lefts: Vec<f32> =
        pages.iter().flatten().filter(|line| is_long(line)).map(|line| line.left.round()).collect();
    lefts.sort_by(f32::total_cmp);
    let edges = lefts.chunk_by(|one, other| one == other).filter(|alike| RARITY * alike.len() >= lefts.len());
    edges.map(|alike| alike[0]).collect()
}

fn right_edges(pages: &[Vec<PageLine>]) -> HashMap<i32, f32> {
    const REACH: i32 = (COLUMN_REACH / GRID) as i32;
    let mut rights: HashMap<i32, Vec<f32>> = HashMap::default();
    for line in pages.iter().flatten().filter(|line| is_long(line)) {
        rights.entry(grid_key(line.left)).or_default().push(line.right);
    }
    let edge = |key: i32| {
        let mut near: Vec<f32> =
            (key - REACH..=key + REACH).filter_map(|key| rights.get(&key)).flatten().copied().collect();
        // The longest may be a title or a table that spans the columns.
        quantile(&mut near, 0.85)
    };
    rights.keys().map(|&key| (key, edge(key))).collect()
}

/// The value that this `share` of the `values` lie below. There must be at least one.
fn quantile(values: &mut [f32], share: f32) -> f32 {
    *values.select_nth_unstable_by((share * values.len() as f32) as usize, f32::total_cmp).1
}

/// A size in quarter points, as a key for a map.
pub(super) fn size_key(size: f32) -> i32 {
    (size * 4.0).round() as i32
}

fn grid_key(left: f32) -> i32 {
    ((left / GRID) as i16).into()
}
