//! Links the atoms of a table row by row and cell by cell, so that an old value stands beside the new one.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::rows::{self, AtomRow};
use super::{AtomLinks, Lane, gaps};
use crate::engine::{between, subsequence};
use crate::pair::{Pair, Side};
use crate::render::latex::atom::{Atoms, Class, Room};
use crate::structure::latex::NodeKind;

/// A table that both sides have.
pub(in crate::render::latex) struct KeptTable {
    /// What it holds.
    pub atoms: Pair<Range<usize>>,
    /// The most cells that a new row has.
    pub columns: usize,
    pub lost_rows: Vec<LostRow>,
}

pub(in crate::render::latex) struct LostRow {
    pub old: AtomRow,
    /// The new atom before which it would stand.
    pub place: usize,
}

/// An old and a new table that may be the same, by their indices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TableMatch {
    tables: Pair<usize>,
    lane: Lane,
}

/// Pairs each table with the one that most of its text came from, and replaces the links within all tables.
pub(super) fn relink(atoms: &Pair<Atoms>, links: &mut AtomLinks) -> Vec<KeptTable> {
    let tables = atoms.as_ref().map(outermost_tables);
    let mut matches = by_shared_text(tables.slices(), links);
    for side in Side::BOTH {
        for atom in tables[side].iter().cloned().flatten() {
            links.unlink(side, atom);
        }
    }
    matches.extend(by_place(tables.slices(), links));

    let mut is_paired = tables.as_ref().map(|tables| vec![false; tables.len()]);
    let mut kept = Vec::new();
    for TableMatch { tables: pair, lane } in matches {
        if !is_paired.old[pair.old] && !is_paired.new[pair.new] {
            is_paired.old[pair.old] = true;
            is_paired.new[pair.new] = true;
            let table = Pair::from_fn(|side| tables[side][pair[side]].clone());
            kept.push(TableLinker { atoms, links, lane }.link_table(table));
        }
    }
    kept
}

/// The atoms that each holds.
fn outermost_tables(atoms: &Atoms) -> Vec<Range<usize>> {
    let tables = atoms.scopes.iter().filter(|scope| scope.room == Room::Table && !atoms.is_in_table(scope.open()));
    tables.map(|scope| scope.atoms.clone()).collect()
}

/// The tables that links connect. Those with the most links come first.
fn by_shared_text(tables: Pair<&[Range<usize>]>, links: &AtomLinks) -> Vec<TableMatch> {
    let mut counts: BTreeMap<TableMatch, usize> = BTreeMap::new();
    for (new, table) in tables.new.iter().enumerate() {
        for atom in table.clone() {
            let Some(partner) = links.partners.new[atom] else { continue };
            let old = tables.old.partition_point(|table| table.end <= partner);
            if tables.old.get(old).is_some_and(|table| table.contains(&partner)) {
                let found = TableMatch { tables: Pair::new(old, new), lane: links.lanes.new[atom] };
                *counts.entry(found).or_default() += 1;
            }
        }
    }
    let mut matches: Vec<TableMatch> = counts.keys().copied().collect();
    matches.sort_by_key(|found| Reverse(counts[found]));
    matches
}

/// Tables that follow the same unmoved text. They may be one table with few words, or with all its values changed.
fn by_place(tables: Pair<&[Range<usize>]>, links: &AtomLinks) -> Vec<TableMatch> {
    let links_before: Pair<Vec<u32>> = Pair::from_fn(|side| {
        let is_unmoved = |&atom: &usize| links.is_linked(side, atom) && links.lanes[side][atom] == Lane::Unmoved;
        let unmoved: Vec<usize> = (0..links.partners[side].len()).filter(is_unmoved).collect();
        tables[side].iter().map(|table| unmoved.partition_point(|&atom| atom < table.start) as u32).collect()
    });
    let mut matches = Vec::new();
    for run in subsequence::bounded(links_before.slices()) {
        for step in 0..run.len {
            matches.push(TableMatch { tables: run.start.map(|start| start + step), lane: Lane::Unmoved });
        }
    }
    matches
}

struct TableLinker<'a> {
    atoms: &'a Pair<Atoms<'a>>,
    links: &'a mut AtomLinks,
    lane: Lane,
}

impl TableLinker<'_> {
    fn link_table(mut self, table: Pair<Range<usize>>) -> KeptTable {
        let rows = Pair::from_fn(|side| rows::of_table(&self.atoms[side], &table[side]));
        let pairs = rows::pair_rows(self.atoms, rows.slices());
        let start = table.as_ref().map(|table| table.start);
        let end = table.as_ref().map(|table| table.end);

        let mut done = start;
        for pair in &pairs {
            let row = Pair::from_fn(|side| &rows[side][pair[side]]);
            self.link_equal(between(done, row.map(|row| row.atoms().start)), rows::may_be_rule);
            self.link_row(row);
            done = row.map(|row| row.atoms().end);
        }
        self.link_equal(between(done, end), rows::may_be_rule);

        // Its `\begin` and `\end`.
        for edge in [start.map(|start| start - 1), end] {
            if self.atoms.old.list[edge.old].key == self.atoms.new.list[edge.new].key {
                self.links.link(edge, self.lane);
            }
        }
        let columns = rows.new.iter().map(|row| row.cells.len()).max().unwrap_or(1);
        KeptTable { atoms: table, columns, lost_rows: self.lost_rows(rows.slices(), &pairs, end.new) }
    }

    /// The old rows that are in none of the `pairs`. Each stands before the new rows that came in its place.
    fn lost_rows(&self, rows: Pair<&[AtomRow]>, pairs: &[Pair<usize>], table_end: usize) -> Vec<LostRow> {
        let after_last_row = rows.new.last().map_or(table_end, |last| table_end.min(last.atoms().end + 1));
        let mut lost = Vec::new();
        let mut next = Pair::new(0, 0);
        for pair in pairs.iter().chain([&rows.map(<[_]>::len)]) {
            let mut place = rows.new.get(next.new).map_or(after_last_row, |row| row.atoms().start);
            // A colour belongs to the row after it.
            if self.atoms.new.list[place - 1].name == b"rowcolor" {
                place -= 1;
            }
            lost.extend(rows.old[next.old..pair.old].iter().map(|row| LostRow { old: row.clone(), place }));
            next = pair.map(|row| row + 1);
        }
        lost
    }

    fn link_row(&mut self, row: Pair<&AtomRow>) {
        for pair in rows::pair_cells(self.atoms, row) {
            let cell = Pair::from_fn(|side| row[side].cells[pair[side]].clone());
            let end = cell.as_ref().map(|cell| cell.end);
            self.link_equal(cell, |_| true);
            self.link_if_both_are(Class::CellEnd, end);
        }
        self.link_if_both_are(Class::RowEnd, row.map(|row| row.atoms().end));
    }

    fn link_if_both_are(&mut self, class: Class, pair: Pair<usize>) {
        if self.atoms.old.list[pair.old].class == class && self.atoms.new.list[pair.new].class == class {
            self.links.link(pair, self.lane);
        }
    }

    /// Links what two `ranges` of atoms have in common, among those whose kind `is_wanted`.
    fn link_equal(&mut self, ranges: Pair<Range<usize>>, is_wanted: fn(NodeKind) -> bool) {
        let lists: Pair<Vec<usize>> = Pair::from_fn(|side| {
            ranges[side].clone().filter(|&atom| is_wanted(self.atoms[side].list[atom].kind)).collect()
        });
        for link in gaps::common_runs(self.atoms, lists.slices()).concat() {
            self.links.link(link, self.lane);
        }
    }
}
