//! The O(nm) DP behind block deletions and copies.
//!
//! A second row, for paths that end inside a deleted block, takes the place of the search over all
//! block lengths. A monotone queue does the same for copies. The distance needs two rows, and a
//! path is traced from checkpoints in O(m sqrt n) space.

use super::copies::CopySources;
use super::costs::Prices;
use super::indel::least;
use super::meter::Meter;
use super::nested::Nested;
use super::solution::Solution;
use crate::engine::Match;
use crate::pair::Pair;

pub(super) struct Table<'a> {
    pub symbols: Pair<&'a [u32]>,
    pub prices: Prices,
    pub sources: Vec<CopySources<'a>>,
    pub nested: Option<Nested<'a>>,
    /// The price of deleting each symbol alone, where that is not `prices.delete`.
    pub lone_deletions: Option<Vec<f64>>,
    pub meter: &'a Meter<'a>,
}

/// The distances from one prefix of the old text to each prefix of the new.
#[derive(Clone)]
struct TableRow {
    best: Vec<f64>,
    deleting: Vec<f64>,
}

/// The starts from which a copy can reach the current column, with rising costs.
struct Window {
    starts: Vec<(usize, f64)>,
    first: usize,
}

enum TableStep {
    Pair,
    Insert,
    Delete,
    BlockDelete,
    Copy { start: usize, sources: Option<usize> },
}

impl<'a> Table<'a> {
    pub fn new(symbols: Pair<&'a [u32]>, prices: &Prices, meter: &'a Meter) -> Self {
        Table { symbols, prices: *prices, sources: Vec::new(), nested: None, lone_deletions: None, meter }
    }

    /// The bytes that tracing a path takes.
    pub fn path_memory(lengths: Pair<usize>) -> f64 {
        (2 * (lengths.old.isqrt() + 1) * 2 * size_of::<f64>()) as f64 * lengths.new as f64
    }

    pub fn distance(&self) -> f64 {
        let mut row = self.first_row();
        for old in 0..self.symbols.old.len() {
            self.advance(&mut row, old);
        }
        row.best[self.symbols.new.len()]
    }

    fn first_row(&self) -> TableRow {
        let unreached = vec![f64::INFINITY; self.symbols.new.len() + 1];
        let mut row = TableRow { best: unreached.clone(), deleting: unreached };
        row.best[0] = 0.0;
        self.insert_and_copy(&mut row.best);
        row
    }

    fn delete_price(&self, old: usize) -> f64 {
        self.lone_deletions.as_ref().map_or(self.prices.delete, |prices| prices[self.symbols.old[old] as usize])
    }

    /// Takes in the old token at `old`.
    fn advance(&self, row: &mut TableRow, old: usize) {
        let Prices { substitute, block_delete, block_delete_each, .. } = self.prices;
        let symbol = self.symbols.old[old];
        let delete = self.delete_price(old);
        for (deleting, best) in row.deleting.iter_mut().zip(&row.best) {
            *deleting = least(*deleting, best + block_delete) + block_delete_each;
        }
        let above = row.best.clone();
        row.best[0] = least(above[0] + delete, row.deleting[0]);
        let inputs = above.iter().zip(&above[1..]).zip(&row.deleting[1..]).zip(self.symbols.new);
        for (best, (((diagonal, above), &deleting), &new)) in row.best[1..].iter_mut().zip(inputs) {
            *best = least(least(diagonal + if new == symbol { 0.0 } else { substitute }, above + delete), deleting);
        }
        self.insert_and_copy(&mut row.best);
    }

    /// The steps that stay within a row.
    fn insert_and_copy(&self, best: &mut [f64]) {
        let Prices { insert, copy_each, .. } = self.prices;
        let mut windows: Vec<Window> =
            self.sources.iter().map(|_| Window { starts: Vec::with_capacity(best.len()), first: 0 }).collect();
        let mut before = best[0];
        for end in 1..best.len() {
            let mut cost = least(best[end], before + insert);
            for (window, sources) in windows.iter_mut().zip(&self.sources) {
                window.push(end - 1, before - (end - 1) as f64 * copy_each);
                cost = least(
                    cost,
                    window.least_from(sources.earliest_start(end)) + end as f64 * copy_each + sources.price,
                );
            }
            if let Some(nested) = &self.nested {
                cost = best.iter().zip(&nested.by_end[end]).map(|(start, price)| start + price).fold(cost, least);
                self.meter.count(end);
            }
            (best[end], before) = (cost, cost);
        }
        self.meter.count(best.len() * (1 + self.sources.len()));
    }

    /// An optimal script, unless the distance is infinite.
    pub fn solve(&self) -> Option<Solution> {
        let mut at = self.symbols.map(<[u32]>::len);
        let stride = at.old.isqrt() + 1;
        let mut row = self.first_row();
        let mut checkpoints = Vec::new();
        for old in 0..at.old {
            checkpoints.extend((old % stride == 0).then(|| row.clone()));
            self.advance(&mut row, old);
        }
        if row.best[at.new].is_infinite() {
            return None;
        }

        let mut kept = Vec::new();
        let mut blocks = Vec::new();
        let mut in_deletion = false;
        let mut strip = vec![row];
        let mut strip_start = at.old;
        while at != Pair::default() {
            if at.old == strip_start
                && let Some(checkpoint) = checkpoints.pop()
            {
                strip_start = checkpoints.len() * stride;
                strip = self.strip(checkpoint, strip_start, at);
            }
            let row = &strip[at.old - strip_start];
            let above = (at.old > 0).then(|| &strip[at.old - 1 - strip_start]);
            match if in_deletion { TableStep::BlockDelete } else { self.last_step(at, row, above) } {
                TableStep::Pair => {
                    at = at.map(|at| at - 1);
                    kept.extend((self.symbols.old[at.old] == self.symbols.new[at.new]).then_some(at));
                }
                TableStep::Insert => at.new -= 1,
                TableStep::Delete => at.old -= 1,
                TableStep::BlockDelete => {
                    in_deletion = above
                        .is_some_and(|above| above.deleting[at.new] <= above.best[at.new] + self.prices.block_delete);
                    at.old -= 1;
                }
                TableStep::Copy { start, sources } => {
                    let nested = || self.nested.as_ref()?.copy(start, at.new);
                    blocks.extend(sources.map(|sources| self.sources[sources].copy(start, at.new)).or_else(nested));
                    at.new = start;
                }
            }
        }
        let mut matches = Vec::new();
        for start in kept.into_iter().rev() {
            Match { start, len: 1 }.append_to(&mut matches);
        }
        Some(Solution { kept: matches, blocks, coarse: false })
    }

    /// The rows from a checkpoint down to `end`, as far right as a path to there can lie.
    fn strip(&self, mut row: TableRow, start: usize, end: Pair<usize>) -> Vec<TableRow> {
        row.best.truncate(end.new + 1);
        row.deleting.truncate(end.new + 1);
        let mut rows = vec![row.clone()];
        for old in start..end.old {
            self.advance(&mut row, old);
            rows.push(row.clone());
        }
        rows
    }

    /// The cheapest step into the cell `at`. Among equals the first wins, which is the plainest.
    fn last_step(&self, at: Pair<usize>, row: &TableRow, above: Option<&TableRow>) -> TableStep {
        let mut best = (f64::INFINITY, TableStep::Insert);
        let mut offer = |cost: f64, step: TableStep| {
            if cost < best.0 {
                best = (cost, step);
            }
        };
        if let Some(above) = above {
            if at.new > 0 {
                let is_equal = self.symbols.old[at.old - 1] == self.symbols.new[at.new - 1];
                offer(above.best[at.new - 1] + if is_equal { 0.0 } else { self.prices.substitute }, TableStep::Pair);
            }
            offer(above.best[at.new] + self.delete_price(at.old - 1), TableStep::Delete);
            offer(row.deleting[at.new], TableStep::BlockDelete);
        }
        if at.new > 0 {
            offer(row.best[at.new - 1] + self.prices.insert, TableStep::Insert);
        }
        for (index, sources) in self.sources.iter().enumerate() {
            for start in sources.earliest_start(at.new)..at.new {
                offer(
                    row.best[start] + (at.new - start) as f64 * self.prices.copy_each + sources.price,
                    TableStep::Copy { start, sources: Some(index) },
                );
            }
        }
        for (start, price) in self.nested.iter().flat_map(|nested| nested.by_end[at.new].iter().enumerate()) {
            offer(row.best[start] + price, TableStep::Copy { start, sources: None });
        }
        best.1
    }
}

impl Window {
    #[inline]
    fn push(&mut self, start: usize, cost: f64) {
        while self.starts.len() > self.first && self.starts.pop_if(|last| last.1 >= cost).is_some() {}
        self.starts.push((start, cost));
    }

    #[inline]
    fn least_from(&mut self, earliest: usize) -> f64 {
        while self.starts.get(self.first).is_some_and(|&(start, _)| start < earliest) {
            self.first += 1;
        }
        self.starts.get(self.first).map_or(f64::INFINITY, |&(_, cost)| cost)
    }
}
