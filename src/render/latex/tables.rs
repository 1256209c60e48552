//! Links the atoms of a table row by row and cell by cell, so that an old value stands beside the new one.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::atom::{Atoms, Class, Room, Scope};
use super::links::{Flow, Links};
use super::{Sides, gaps};
use crate::engine::subsequence;
use crate::pair::{Pair, Side};
use crate::structure::latex::{Kind, Role};

/// Beyond this many pairs of changed rows, rows are paired by their order alone.
const MAX_ROW_PAIRS: usize = 10_000;

/// A table that both sides have.
pub(super) struct Table {
    /// What it holds.
    pub atoms: Pair<Range<usize>>,
    /// The most cells that a new row has.
    pub columns: usize,
    pub lost_rows: Vec<LostRow>,
}

pub(super) struct LostRow {
    /// The old atoms of each cell.
    pub cells: Vec<Range<usize>>,
    /// The new atom before which it would stand.
    pub place: usize,
}

/// The rules before a row belong to no row.
struct Row {
    /// Without what ends each.
    cells: Vec<Range<usize>>,
}

fn is_outermost_table(atoms: &Atoms, scope: &Scope) -> bool {
    scope.room == Room::Table && !holds(atoms, scope.atoms.start - 1)
}

/// Whether an atom lies within a table. Its `\begin` and `\end` do not.
pub(super) fn holds(atoms: &Atoms, atom: usize) -> bool {
    atoms.around(atom).any(|scope| scope.room == Room::Table && atom < scope.atoms.end)
}

/// Pairs each table with the one that most of its text came from, and replaces the links within all tables.
pub(super) fn relink(atoms: &Sides, links: &mut Links) -> Vec<Table> {
    let tables: Pair<Vec<Range<usize>>> = atoms.as_ref().map(|atoms| {
        atoms.scopes.iter().filter(|scope| is_outermost_table(atoms, scope)).map(|scope| scope.atoms.clone()).collect()
    });
    let mut votes: BTreeMap<(Pair<usize>, Flow), usize> = BTreeMap::new();
    for (new, table) in tables.new.iter().enumerate() {
        for atom in table.clone() {
            let Some(partner) = links.partners.new[atom] else { continue };
            let old = tables.old.partition_point(|table| table.end <= partner);
            if tables.old.get(old).is_some_and(|table| table.contains(&partner)) {
                *votes.entry((Pair::new(old, new), links.flows.new[atom])).or_default() += 1;
            }
        }
    }
    for side in Side::BOTH {
        tables[side].iter().cloned().flatten().for_each(|atom| links.unlink(side, atom));
    }
    let mut candidates: Vec<_> = votes.into_iter().collect();
    candidates.sort_by_key(|&(_, votes)| std::cmp::Reverse(votes));
    let mut is_paired = tables.as_ref().map(|tables| vec![false; tables.len()]);
    let mut paired = Vec::new();
    let by_text = candidates.into_iter().map(|(candidate, _)| candidate);
    for (pair, flow) in by_text.chain(by_place(&tables, links)).collect::<Vec<_>>() {
        if Side::BOTH.iter().all(|&side| !is_paired[side][pair[side]]) {
            Side::BOTH.iter().for_each(|&side| is_paired[side][pair[side]] = true);
            paired.push(link_table(atoms, links, Pair::from_fn(|side| tables[side][pair[side]].clone()), flow));
        }
    }
    paired
}

/// Tables that follow the same unmoved text. They may be one table with few words, or with all its values changed.
fn by_place(tables: &Pair<Vec<Range<usize>>>, links: &Links) -> Vec<(Pair<usize>, Flow)> {
    let counts_before = Pair::from_fn(|side| {
        let is_unmoved = |&atom: &usize| links.is_linked(side, atom) && links.flows[side][atom].is_none();
        let unmoved: Vec<usize> = (0..links.partners[side].len()).filter(is_unmoved).collect();
        tables[side].iter().map(|table| unmoved.partition_point(|&atom| atom < table.start) as u32).collect::<Vec<_>>()
    });
    let runs = subsequence::bounded(counts_before.slices());
    runs.iter().flat_map(|run| (0..run.len).map(|at| (run.start.map(|start| start + at), None))).collect()
}

fn rows(atoms: &Atoms, table: &Range<usize>) -> Vec<Row> {
    let scope = atoms.list[table.end].scope;
    let mut rows = Vec::new();
    let mut cells = Vec::new();
    let mut start = table.start;
    for index in table.clone().filter(|&index| atoms.list[index].scope == scope) {
        let atom = &atoms.list[index];
        let is_rule = atom.class == Class::Break || matches!(atom.kind, Kind::Command(Role::Rule | Role::Unknown));
        match atom.class {
            Class::Silent | Class::Break if is_rule && cells.is_empty() && start == index => start += 1,
            Class::CellEnd | Class::RowEnd => {
                cells.push(start..index);
                start = index + 1;
                if atom.class == Class::RowEnd {
                    rows.push(Row { cells: std::mem::take(&mut cells) });
                }
            }
            _ => {}
        }
    }
    if !cells.is_empty() || start < table.end {
        cells.push(start..table.end);
        rows.push(Row { cells });
    }
    rows
}

impl Row {
    fn atoms(&self) -> Range<usize> {
        self.cells[0].start..self.cells[self.cells.len() - 1].end
    }
}

fn link_table(atoms: &Sides, links: &mut Links, table: Pair<Range<usize>>, flow: Flow) -> Table {
    let rows = Pair::from_fn(|side| rows(&atoms[side], &table[side]));
    let pairs = pair_up(atoms, rows.as_ref().map(|rows| rows.iter().map(Row::atoms).collect()), true);
    let mut lost_rows = Vec::new();
    let mut next = Pair::new(0, 0);
    let mut after_row = table.as_ref().map(|table| table.start);
    for pair in pairs.into_iter().map(Some).chain([None]) {
        // A lost row stands before the next new one and its colour, or else just after the last.
        let end = rows.new.last().map_or(table.new.end, |last| table.new.end.min(last.atoms().end + 1));
        let place = rows.new.get(next.new).map_or(end, |row| row.atoms().start);
        let place = place - usize::from(atoms.new.list[place - 1].name == b"rowcolor");
        for row in &rows.old[next.old..pair.map_or(rows.old.len(), |pair| pair.old)] {
            lost_rows.push(LostRow { cells: row.cells.clone(), place });
        }
        let row = pair.map(|pair| Pair::from_fn(|side| &rows[side][pair[side]]));
        let between = Pair::from_fn(|side| after_row[side]..row.map_or(table[side].end, |row| row[side].atoms().start));
        link_equal(atoms, links, between, flow, |kind| {
            kind == Kind::Command(Role::Rule) || kind == Kind::Command(Role::Unknown)
        });
        let (Some(pair), Some(row)) = (pair, row) else { break };
        link_row(atoms, links, row, flow);
        next = pair.map(|at| at + 1);
        after_row = row.map(|row| row.atoms().end);
    }
    let edges = [table.as_ref().map(|table| table.start - 1), table.as_ref().map(|table| table.end)];
    for edge in edges.into_iter().filter(|edge| atoms.old.list[edge.old].key == atoms.new.list[edge.new].key) {
        links.link(edge, flow);
    }
    let columns = rows.new.iter().map(|row| row.cells.len()).max().unwrap_or(1);
    Table { atoms: table, columns, lost_rows }
}

fn link_row(atoms: &Sides, links: &mut Links, row: Pair<&Row>, flow: Flow) {
    let cells = row.map(|row| row.cells.clone());
    let pairs = match cells.old.len() == cells.new.len() {
        true => (0..cells.old.len()).map(|at| Pair::new(at, at)).collect(),
        false => pair_up(atoms, cells.clone(), false),
    };
    let are_both =
        |link: Pair<usize>, class: Class| Side::BOTH.iter().all(|&side| atoms[side].list[link[side]].class == class);
    for pair in pairs {
        let cell = Pair::from_fn(|side| cells[side][pair[side]].clone());
        let end = cell.as_ref().map(|cell| cell.end);
        link_equal(atoms, links, cell, flow, |_| true);
        if are_both(end, Class::CellEnd) {
            links.link(end, flow);
        }
    }
    let end = row.map(|row| row.atoms().end);
    if are_both(end, Class::RowEnd) {
        links.link(end, flow);
    }
}

fn link_equal(
    atoms: &Sides,
    links: &mut Links,
    spans: Pair<Range<usize>>,
    flow: Flow,
    is_wanted: impl Fn(Kind) -> bool,
) {
    let lists: Pair<Vec<usize>> =
        Pair::from_fn(|side| spans[side].clone().filter(|&atom| is_wanted(atoms[side].list[atom].kind)).collect());
    for link in gaps::common_runs(atoms, lists.slices()).concat() {
        links.link(link, flow);
    }
}

/// Pairs rows or cells in order, so that most of their text is shared. If they `need_likeness`, those that share
/// nothing stay apart.
fn pair_up(atoms: &Sides, spans: Pair<Vec<Range<usize>>>, need_likeness: bool) -> Vec<Pair<usize>> {
    let keys: Pair<Vec<Vec<u32>>> = Pair::from_fn(|side| {
        let keys_of = |span: &Range<usize>| {
            atoms[side].list[span.clone()].iter().filter(|atom| atom.prints()).map(|atom| atom.key).collect()
        };
        spans[side].iter().map(keys_of).collect()
    });
    let mut ids = HashMap::default();
    let symbols: Pair<Vec<u32>> = Pair::from_fn(|side| {
        let id_of = |keys| {
            let fresh = ids.len() as u32;
            *ids.entry(keys).or_insert(fresh)
        };
        keys[side].iter().map(id_of).collect()
    });
    let equal = subsequence::bounded(symbols.slices());
    let runs = equal.iter().map(|run| (run.start, run.len)).chain([(keys.as_ref().map(Vec::len), 0)]);
    let mut pairs = Vec::new();
    let mut next = Pair::new(0, 0);
    for (start, len) in runs {
        let changed = Pair::from_fn(|side| &keys[side][next[side]..start[side]]);
        let found = pair_changed(changed, need_likeness);
        pairs.extend(found.into_iter().map(|pair| Pair::from_fn(|side| next[side] + pair[side])));
        pairs.extend((0..len).map(|at| start.map(|start| start + at)));
        next = start.map(|start| start + len);
    }
    pairs
}

fn pair_changed(keys: Pair<&[Vec<u32>]>, need_likeness: bool) -> Vec<Pair<usize>> {
    let counts = keys.map(<[_]>::len);
    if !need_likeness || counts.product() > MAX_ROW_PAIRS {
        return (0..counts.smaller()).map(|at| Pair::new(at, at)).collect();
    }
    let mut pairs = Vec::new();
    let mut first_free = 0;
    let new_sets: Vec<HashSet<u32>> = keys.new.iter().map(|keys| keys.iter().copied().collect()).collect();
    for (old, old_keys) in keys.old.iter().enumerate() {
        // A row is known by its first word, or else by a third of all.
        let likeness = |new: usize| {
            let shared = old_keys.iter().filter(|key| new_sets[new].contains(key)).count();
            let starts_alike = old_keys.first() == keys.new[new].first();
            if starts_alike || 3 * shared >= old_keys.len().max(keys.new[new].len()) {
                shared + usize::from(starts_alike)
            } else {
                0
            }
        };
        let best = (first_free..counts.new).rev().max_by_key(|&new| likeness(new));
        if let Some(new) = best.filter(|&new| likeness(new) > 0) {
            pairs.push(Pair::new(old, new));
            first_free = new + 1;
        }
    }
    pairs
}
