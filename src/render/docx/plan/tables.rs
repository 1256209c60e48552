//! The steps for tables, rows and cells.

use std::ops::Range;

use super::step::{Planner, Step, Versions};
use super::{columns, pairing};
use crate::input::manuscript::model::{Cell, Row, Table, key};
use crate::input::manuscript::word::names;
use crate::input::manuscript::{visit, xml};
use crate::pair::{Pair, Side};

/// A cell in the grid that holds the columns of both versions.
struct Placed<'a> {
    cell: &'a Cell<'a>,
    /// The index of its first column there.
    position: usize,
    /// The first and last of its columns that both versions have, and whether it continues the cell above.
    shape: Option<(usize, usize, bool)>,
    /// A hash of its words, unless it has none.
    words: Option<u64>,
}

impl<'a> Planner<'_, 'a> {
    pub fn table(&mut self, tables: Pair<&'a Table<'a>>) {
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
            planner.steps.push(Step::Grid(Pair::new(old, new), columns.clone()));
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

    fn paired_rows(&self, rows: Pair<&[Row]>, placed: Pair<&[Vec<Placed>]>) -> Vec<pairing::Group> {
        let staying = |side: Side, at: Pair<usize>| placed[side][at[side]].iter().filter(|cell| cell.shape.is_some());
        let fit = |at| staying(Side::Old, at).map(|cell| cell.shape).eq(staying(Side::New, at).map(|cell| cell.shape));
        let alike = |at| {
            let words = || staying(Side::Old, at).zip(staying(Side::New, at)).map(|(old, new)| (old.words, new.words));
            let differing = words().filter(|(old, new)| old != new).count();
            differing <= words().filter(|(old, new)| old == new && new.is_some()).count() && fit(at)
        };
        let spans: Pair<Vec<Range<usize>>> = rows.map(|rows| rows.iter().map(|row| row.span.clone()).collect());
        let mut ties = self.links.ties(spans.slices());
        ties.retain(|&(tie, _)| fit(tie));
        // The script may find no row again once a long column has joined it.
        let has_lone_cells = placed.any(|rows| rows.iter().flatten().any(|cell| cell.shape.is_none()));
        pairing::fill_gaps(pairing::heaviest(ties), rows.map(<[_]>::len), alike, |_| has_lone_cells)
    }

    /// For two rows that fit each other.
    fn cells(&mut self, mut cells: Pair<&[Placed<'a>]>) {
        loop {
            let next = cells.map(|cells| cells.first());
            let lone = next.map(|next| next.filter(|next| next.shape.is_none()));
            let side = match (lone.old, lone.new, next.old.zip(next.new)) {
                (Some(old), Some(new), _) if new.position < old.position => Side::New,
                (Some(_), ..) => Side::Old,
                (None, Some(_), _) => Side::New,
                (None, None, None) => return,
                (None, None, Some((old, new))) => {
                    let both = Pair::new(old.cell, new.cell);
                    let blocks = both.map(|cell| &cell.blocks[..]);
                    self.within(Versions::Both(both.map(|cell| &cell.frame)), |planner| planner.container(blocks));
                    cells = cells.map(|cells| &cells[1..]);
                    continue;
                }
            };
            self.lone_cell(side, cells[side][0].cell);
            cells[side] = &cells[side][1..];
        }
    }

    pub fn lone_table(&mut self, side: Side, table: &'a Table<'a>) {
        self.within(Versions::Only(side, &table.frame), |planner| {
            for row in &table.rows {
                planner.within(Versions::Only(side, &row.frame), |planner| {
                    row.cells.iter().for_each(|cell| planner.lone_cell(side, cell));
                });
            }
        });
    }

    /// It gets an empty cell in each column of the other version, so that its own stay in theirs.
    fn lone_row(&mut self, side: Side, row: &'a Row<'a>, cells: &[Placed<'a>], columns: &[Versions<usize>]) {
        let foreign = |columns: &mut dyn Iterator<Item = &Versions<usize>>| {
            columns.take_while(|column| column.get(side).is_none()).count()
        };
        self.within(Versions::Only(side, &row.frame), |planner| {
            for placed in cells {
                let before = foreign(&mut columns[..placed.position.min(columns.len())].iter().rev());
                planner.steps.extend(std::iter::repeat_n(Step::Crossing(side.other()), before));
                planner.lone_cell(side, placed.cell);
            }
            planner.steps.extend(std::iter::repeat_n(Step::Crossing(side.other()), foreign(&mut columns.iter().rev())));
        });
    }

    fn lone_cell(&mut self, side: Side, cell: &'a Cell<'a>) {
        self.within(Versions::Only(side, &cell.frame), |planner| planner.lone_blocks(side, &cell.blocks));
    }
}

/// `positions` are those of the row's own columns among the `columns` of both versions.
fn place<'a>(row: &'a Row<'a>, positions: &[usize], columns: &[Versions<usize>]) -> Vec<Placed<'a>> {
    let mut placed = Vec::new();
    for (cell, span) in row.cells.iter().zip(columns::spans(row)) {
        let covered = positions.get(span).unwrap_or_default();
        let shared = || covered.iter().copied().filter(|&at| columns[at].lone_side().is_none());
        let merge = cell.frame.node.and_then(|node| names::child(names::child(node, "tcPr")?, "vMerge"));
        let continues = merge.is_some_and(|merge| xml::attribute(merge, "val") != Some("restart"));
        let words = visit::words(&cell.blocks);
        placed.push(Placed {
            cell,
            position: covered.first().copied().unwrap_or(columns.len()),
            shape: shared().next().zip(shared().next_back()).map(|(first, last)| (first, last, continues)),
            words: (!words.is_empty()).then(|| key(words)),
        });
    }
    placed
}
