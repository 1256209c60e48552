//! Cuts a table into rows and cells, and pairs those of two versions.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::engine::subsequence;
use crate::pair::Pair;
use crate::render::latex::atom::{Atoms, Class};
use crate::structure::latex::{NodeKind, TexRole};

/// Beyond this many pairs of changed rows, rows are paired by their order alone.
const MAX_ROW_PAIRS: usize = 10_000;
/// A changed row is known by its first word, or else by one in this many of its words.
const SHARED_DIVISOR: usize = 3;

/// The rules before a row belong to no row.
#[derive(Clone)]
pub(in crate::render::latex) struct AtomRow {
    /// The atoms of each, without the one that ends it. There is at least one.
    pub cells: Vec<Range<usize>>,
}

impl AtomRow {
    pub fn atoms(&self) -> Range<usize> {
        self.cells[0].start..self.cells[self.cells.len() - 1].end
    }
}

/// What a row or cell prints, as the keys of its atoms.
type PrintedKeys = Vec<u32>;

/// Between rows, an unknown command is most likely a rule too.
pub(super) fn may_be_rule(kind: NodeKind) -> bool {
    matches!(kind, NodeKind::Command(TexRole::Rule | TexRole::Unknown))
}

/// The rows among the atoms that a `table` holds.
pub(super) fn of_table(atoms: &Atoms, table: &Range<usize>) -> Vec<AtomRow> {
    let scope = atoms.list[table.end].scope;
    let mut rows = Vec::new();
    let mut cells = Vec::new();
    let mut cell_start = table.start;
    for index in table.clone().filter(|&index| atoms.list[index].scope == scope) {
        let atom = &atoms.list[index];
        let is_between_rows = cells.is_empty() && cell_start == index;
        match atom.class {
            Class::Break if is_between_rows => cell_start += 1,
            Class::Silent if is_between_rows && may_be_rule(atom.kind) => cell_start += 1,
            Class::CellEnd | Class::RowEnd => {
                cells.push(cell_start..index);
                cell_start = index + 1;
                if atom.class == Class::RowEnd {
                    rows.push(AtomRow { cells: std::mem::take(&mut cells) });
                }
            }
            _ => {}
        }
    }
    // The last row needs no `\\`.
    if !cells.is_empty() || cell_start < table.end {
        cells.push(cell_start..table.end);
        rows.push(AtomRow { cells });
    }
    rows
}

/// Pairs rows in order, by their indices. Those that share too little stay apart.
pub(super) fn pair_rows(atoms: &Pair<Atoms>, rows: Pair<&[AtomRow]>) -> Vec<Pair<usize>> {
    let keys = Pair::from_fn(|side| rows[side].iter().map(|row| printed_keys(&atoms[side], row.atoms())).collect());
    pair_equal_first(keys, pair_by_likeness)
}

/// Pairs the cells of two rows in order, by their indices.
pub(super) fn pair_cells(atoms: &Pair<Atoms>, rows: Pair<&AtomRow>) -> Vec<Pair<usize>> {
    let keys: Pair<Vec<PrintedKeys>> =
        Pair::from_fn(|side| rows[side].cells.iter().map(|cell| printed_keys(&atoms[side], cell.clone())).collect());
    if keys.old.len() == keys.new.len() { pair_by_order(keys.slices()) } else { pair_equal_first(keys, pair_by_order) }
}

fn printed_keys(atoms: &Atoms, range: Range<usize>) -> PrintedKeys {
    atoms.list[range].iter().filter(|atom| atom.prints()).map(|atom| atom.key).collect()
}

/// Pairs those that print the same, and leaves what lies between two such pairs to `pair_changed`.
fn pair_equal_first(
    keys: Pair<Vec<PrintedKeys>>,
    pair_changed: fn(Pair<&[PrintedKeys]>) -> Vec<Pair<usize>>,
) -> Vec<Pair<usize>> {
    let mut known: HashMap<&PrintedKeys, u32> = HashMap::default();
    let mut id_of = |keys| {
        let fresh = known.len() as u32;
        *known.entry(keys).or_insert(fresh)
    };
    let ids: Pair<Vec<u32>> = keys.as_ref().map(|all| all.iter().map(&mut id_of).collect());
    let changed_between = |start: Pair<usize>, end: Pair<usize>| {
        let found = pair_changed(Pair::from_fn(|side| &keys[side][start[side]..end[side]]));
        found.into_iter().map(move |pair| Pair::from_fn(|side| start[side] + pair[side]))
    };
    let mut pairs = Vec::new();
    let mut done = Pair::new(0, 0);
    for equal in subsequence::bounded(ids.slices()) {
        pairs.extend(changed_between(done, equal.start));
        pairs.extend((0..equal.len).map(|step| equal.start.map(|start| start + step)));
        done = equal.end();
    }
    pairs.extend(changed_between(done, keys.as_ref().map(Vec::len)));
    pairs
}

fn pair_by_order(keys: Pair<&[PrintedKeys]>) -> Vec<Pair<usize>> {
    (0..keys.map(<[_]>::len).smaller()).map(|at| Pair::new(at, at)).collect()
}

/// Each old row in turn takes the most alike of the new rows after the last that was taken.
fn pair_by_likeness(keys: Pair<&[PrintedKeys]>) -> Vec<Pair<usize>> {
    if keys.map(<[_]>::len).product() > MAX_ROW_PAIRS {
        return pair_by_order(keys);
    }
    let new_sets: Vec<HashSet<u32>> = keys.new.iter().map(|keys| keys.iter().copied().collect()).collect();
    let likeness = |old: usize, new: usize| {
        let shared = keys.old[old].iter().filter(|key| new_sets[new].contains(key)).count();
        let starts_alike = keys.old[old].first() == keys.new[new].first();
        let shares_enough = SHARED_DIVISOR * shared >= keys.old[old].len().max(keys.new[new].len());
        if starts_alike || shares_enough { shared + usize::from(starts_alike) } else { 0 }
    };
    let mut pairs = Vec::new();
    let mut first_free = 0;
    for old in 0..keys.old.len() {
        // Backward, so that the first of several equally good ones wins.
        let best = (first_free..keys.new.len()).rev().max_by_key(|&new| likeness(old, new));
        if let Some(new) = best.filter(|&new| likeness(old, new) > 0) {
            pairs.push(Pair::new(old, new));
            first_free = new + 1;
        }
    }
    pairs
}
