//! The steps for tables, rows and cells.

use std::ops::Range;

use super::step::{PlanStep, Planner, Versions};
use super::{columns, pairing};
use crate::input::manuscript::model::{StoryTable, TableCell, TableRow, key};
use crate::input::manuscript::word::names;
use crate::input::manuscript::{visit, xml};
use crate::pair::{Pair, Side};

/// A cell in the grid that holds the columns of both versions.
struct GridCell<'a> {
    cell: &'a TableCell<'a>,
    /// The index of its first column there.
    position: usize,
    /// `None` if only its own version has its columns.
    shape: Option<CellShape>,
    /// A hash of its words, unless it has none.
    words: Option<u64>,
}

/// Two rows can be one only if their cells have the same shapes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct CellShape {
    /// The first and the last of its columns that both versions have.
    first: usize,
    last: usize,
    continues_cell_above: bool,
}

impl<'a> Planner<'_, 'a> {
    pub fn table(&mut self, tables: Pair<&'a StoryTable<'a>>) {
        let (Some(columns), Some(old), Some(new)) =
            (columns::merged(tables), tables.old.frame.node, tables.new.frame.node)
        else {
            self.lone_table(Side::Old, tables.old);
            return self.lone_table(Side::New, tables.new);
        };
        let rows = tables.map(|table| &table.rows[..]);
        let placed = Pair::from_fn(|side| {
            let positions: Vec<usize> = (0..columns.len()).filter(|&at| columns[at].get(side).is_some()).collect();
            rows[side].iter().map(|row| place(row, &positions, &columns)).collect::<Vec<_>>()
        });
        let groups = self.paired_rows(rows, placed.slices());
        self.within(Versions::Both(tables.map(|table| &table.frame)), |planner| {
            planner.steps.push(PlanStep::Grid(Pair::new(old, new), columns.clone()));
            for (gap, group) in pairing::with_gaps(groups, rows.map(<[_]>::len)) {
                for side in Side::BOTH {
                    for index in gap[side].clone() {
                        planner.lone_row(side, &rows[side][index], &placed[side][index], &columns);
                    }
                }
                if let Some(at) = group.map(|group| group.map(|range| range.start)) {
                    let frames = Pair::from_fn(|side| &rows[side][at[side]].frame);
                    let cells = Pair::from_fn(|side| &placed[side][at[side]][..]);
                    planner.within(Versions::Both(frames), |planner| planner.cells(cells));
                }
            }
        });
    }

    fn paired_rows(&self, rows: Pair<&[TableRow]>, placed: Pair<&[Vec<GridCell>]>) -> Vec<pairing::PairedItems> {
        let staying = |side: Side, at: Pair<usize>| placed[side][at[side]].iter().filter(|cell| cell.shape.is_some());
        let fit = |at| staying(Side::Old, at).map(|cell| cell.shape).eq(staying(Side::New, at).map(|cell| cell.shape));
        let alike = |at| {
            let words = || staying(Side::Old, at).zip(staying(Side::New, at)).map(|(old, new)| (old.words, new.words));
            let differing = words().filter(|(old, new)| old != new).count();
            differing <= words().filter(|(old, new)| old == new && new.is_some()).count() && fit(at)
        };
        let spans: Pair<Vec<Range<usize>>> = rows.map(|rows| rows.iter().map(|row| row.span.clone()).collect());
        let mut overlaps = self.shared.overlaps(spans.slices());
        overlaps.retain(|overlap| fit(overlap.at));
        // The script may find no row again once a long column has joined it.
        let has_lone_cells = placed.any(|rows| rows.iter().flatten().any(|cell| cell.shape.is_none()));
        pairing::fill_gaps(pairing::heaviest(overlaps), rows.map(<[_]>::len), alike, |_| has_lone_cells)
    }

    /// For two rows that fit each other.
    fn cells(&mut self, mut cells: Pair<&[GridCell<'a>]>) {
        loop {
            if let Some(side) = side_of_next_lone(cells) {
                self.lone_cell(side, cells[side][0].cell);
                cells[side] = &cells[side][1..];
                continue;
            }
            let Pair { old: [old, ..], new: [new, ..] } = cells else { return };
            let both = Pair::new(old.cell, new.cell);
            let blocks = both.map(|cell| &cell.blocks[..]);
            self.within(Versions::Both(both.map(|cell| &cell.frame)), |planner| planner.container(blocks));
            cells = cells.map(|cells| &cells[1..]);
        }
    }

    pub fn lone_table(&mut self, side: Side, table: &'a StoryTable<'a>) {
        self.within(Versions::Only(side, &table.frame), |planner| {
            for row in &table.rows {
                planner.within(Versions::Only(side, &row.frame), |planner| {
                    for cell in &row.cells {
                        planner.lone_cell(side, cell);
                    }
                });
            }
        });
    }

    /// It gets an empty cell in each column of the other version, so that its own stay in theirs.
    fn lone_row(&mut self, side: Side, row: &'a TableRow<'a>, cells: &[GridCell<'a>], columns: &[Versions<usize>]) {
        let crossings_before = |position: usize| {
            let foreign = columns[..position].iter().rev().take_while(|column| column.get(side).is_none());
            foreign.map(|_| PlanStep::Crossing(side.other()))
        };
        self.within(Versions::Only(side, &row.frame), |planner| {
            for placed in cells {
                planner.steps.extend(crossings_before(placed.position));
                planner.lone_cell(side, placed.cell);
            }
            planner.steps.extend(crossings_before(columns.len()));
        });
    }

    fn lone_cell(&mut self, side: Side, cell: &'a TableCell<'a>) {
        self.within(Versions::Only(side, &cell.frame), |planner| planner.lone_blocks(side, &cell.blocks));
    }
}

/// `positions` are those of the row's own columns among the `columns` of both versions.
fn place<'a>(row: &'a TableRow<'a>, positions: &[usize], columns: &[Versions<usize>]) -> Vec<GridCell<'a>> {
    let mut placed = Vec::new();
    for (cell, span) in row.cells.iter().zip(columns::spans(row)) {
        let covered = positions.get(span).unwrap_or_default();
        let shared = || covered.iter().copied().filter(|&at| columns[at].lone_side().is_none());
        let merge = cell.frame.node.and_then(|node| names::child(names::child(node, "tcPr")?, "vMerge"));
        let continues_cell_above = merge.is_some_and(|merge| xml::attribute(merge, "val") != Some("restart"));
        let words = visit::words(&cell.blocks);
        placed.push(GridCell {
            cell,
            position: covered.first().copied().unwrap_or(columns.len()),
            shape: shared().next().zip(shared().next_back()).map(|(first, last)| CellShape {
                first,
                last,
                continues_cell_above,
            }),
            words: (!words.is_empty()).then(|| key(words)),
        });
    }
    placed
}

/// The side whose first cell comes next, if that is in a column which the other side lacks.
fn side_of_next_lone(cells: Pair<&[GridCell]>) -> Option<Side> {
    match cells.map(|cells| cells.first().filter(|next| next.shape.is_none())) {
        Pair { old: Some(old), new: Some(new) } if new.position < old.position => Some(Side::New),
        Pair { old: Some(_), .. } => Some(Side::Old),
        Pair { old: None, new } => new.map(|_| Side::New),
    }
}
