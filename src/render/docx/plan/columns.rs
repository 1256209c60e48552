//! Which column of a table became which.

use std::ops::Range;

use foldhash::HashMap;

use super::pairing;
use super::step::Versions;
use crate::input::manuscript::model::{StoryTable, TableRow, key};
use crate::input::manuscript::visit;
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml;
use crate::pair::{Pair, Side};

/// Word's tables have at most 63 columns. Those of a far wider table are not searched for.
const MAX_COLUMNS: usize = 128;

/// The columns of the table's grid that each cell covers.
pub fn spans(row: &TableRow) -> Vec<Range<usize>> {
    let mut column = row.frame.node.map_or(0, names::skipped_columns);
    let mut spans = Vec::new();
    for cell in &row.cells {
        let end = column + cell.frame.node.map_or(1, names::column_span);
        spans.push(column..end);
        column = end;
    }
    spans
}

fn count(table: &StoryTable) -> usize {
    let grid = table.frame.node.and_then(|table| names::child(table, "tblGrid"));
    let stated = grid.map_or(0, |grid| xml::elements(grid).filter(|&child| names::name(child) == "gridCol").count());
    table.rows.iter().filter_map(|row| Some(spans(row).last()?.end)).fold(stated, usize::max)
}

fn head_texts(table: &StoryTable) -> Vec<String> {
    table.rows.iter().take(1).flat_map(|row| &row.cells).map(|cell| visit::words(&cell.blocks)).collect()
}

/// For two tables that share no kept text.
pub fn are_alike(tables: Pair<&StoryTable>) -> bool {
    let first_cell = tables.map(|table| table.rows.first()?.cells.first().map(|cell| visit::words(&cell.blocks)));
    count(tables.old) == count(tables.new)
        || (first_cell.old == first_cell.new && first_cell.new != Some(String::new()))
}

/// The columns of both, in one order. `None` if they have none in common.
pub fn merged(tables: Pair<&StoryTable>) -> Option<Vec<Versions<usize>>> {
    let counts = tables.map(count);
    let heads = tables.map(head_texts);
    let in_place =
        (counts.old == counts.new).then(|| (0..counts.new).map(|at| Versions::Both(Pair::new(at, at))).collect());
    if counts.larger() > MAX_COLUMNS || (in_place.is_some() && heads.old == heads.new) {
        return in_place;
    }
    let profiles = Pair::from_fn(|side| profiles(tables[side], counts[side]));
    let weight = |at: Pair<usize>| shared(&profiles.old[at.old], &profiles.new[at.new]);
    let (total, pairs) = heaviest_in_order(counts, weight);
    // Columns of figures share some by chance, so a shift must be better by more than half.
    let weight_in_place = || (0..counts.new).map(|at| weight(Pair::new(at, at))).sum::<usize>();
    if in_place.is_some() && total <= 3 * weight_in_place() / 2 {
        return in_place;
    }
    let mut columns = Vec::new();
    for (gap, pair) in pairing::with_gaps(pairs.into_iter().map(pairing::single).collect(), counts) {
        if gap.old.len() == gap.new.len() {
            columns.extend(gap.old.zip(gap.new).map(|(old, new)| Versions::Both(Pair::new(old, new))));
        } else {
            for side in Side::BOTH {
                columns.extend(gap[side].clone().map(|at| Versions::Only(side, at)));
            }
        }
        columns.extend(pair.map(|pair| Versions::Both(pair.map(|range| range.start))));
    }
    (total > 0).then_some(columns)
}

/// How often each word, and each whole text of a cell, stands in a column.
type ColumnProfile = HashMap<u64, usize>;

fn profiles(table: &StoryTable, count: usize) -> Vec<ColumnProfile> {
    let mut profiles = vec![ColumnProfile::default(); count];
    for (index, row) in table.rows.iter().enumerate() {
        for (cell, span) in row.cells.iter().zip(spans(row)).filter(|(_, span)| span.len() == 1) {
            let text = visit::words(&cell.blocks);
            if text.is_empty() {
                continue;
            }
            let profile = &mut profiles[span.start];
            for word in text.split(' ') {
                *profile.entry(key(word)).or_default() += 1;
            }
            // A column's head says as much as all its cells.
            *profile.entry(key((&text, index == 0))).or_default() += if index == 0 { 2 * table.rows.len() } else { 1 };
        }
    }
    profiles
}

fn shared(one: &ColumnProfile, other: &ColumnProfile) -> usize {
    one.iter().filter_map(|(word, count)| Some(*count.min(other.get(word)?))).sum()
}

/// The pairs, ascending on both sides, whose weights have the largest sum; and that sum.
fn heaviest_in_order(counts: Pair<usize>, weight: impl Fn(Pair<usize>) -> usize) -> (usize, Vec<Pair<usize>>) {
    let mut best = vec![vec![0; counts.new + 1]; counts.old + 1];
    for old in (0..counts.old).rev() {
        for new in (0..counts.new).rev() {
            let paired = weight(Pair::new(old, new)) + best[old + 1][new + 1];
            best[old][new] = paired.max(best[old + 1][new]).max(best[old][new + 1]);
        }
    }
    let mut pairs = Vec::new();
    let mut at = Pair::new(0, 0);
    while at.old < counts.old && at.new < counts.new {
        let here = best[at.old][at.new];
        if here > best[at.old + 1][at.new + 1] && here == weight(at) + best[at.old + 1][at.new + 1] {
            pairs.push(at);
            at = at.map(|index| index + 1);
        } else if here == best[at.old + 1][at.new] {
            at.old += 1;
        } else {
            at.new += 1;
        }
    }
    (best[0][0], pairs)
}
