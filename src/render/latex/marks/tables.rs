//! Gives each lost row of a table a row of its own, and keeps the table within the page.

use super::{MarkOrder, MarkPlacer};
use crate::pair::Side;
use crate::render::latex::atom::Class;
use crate::render::latex::links::{KeptTable, LostRow};
use crate::render::latex::struck::{Striker, StruckRun, Surroundings};

/// With its optional argument, it cannot take a bracket that follows for one.
const ROW_END: &[u8] = b" \\tabularnewline[0pt]";

impl MarkPlacer<'_> {
    /// The row gets no more cells than the new table has. Further ones share its last.
    pub(super) fn add_lost_row(&mut self, table: &KeptTable, row: &LostRow, striker: &mut Striker) {
        let mut commands = Vec::new();
        let mut is_blank = true;
        for (column, cell) in row.old.cells.iter().enumerate() {
            let starts_cell = (1..table.columns).contains(&column);
            commands.extend(if starts_cell { " & " } else { " " }.as_bytes());
            let mut struck = StruckRun::new(Surroundings::default());
            striker.add_atoms(cell.clone(), &mut struck);
            if let Some(words) = struck.finish() {
                commands.extend(words);
                is_blank = false;
            }
        }
        if is_blank {
            return;
        }
        let before = &self.atoms.new.list[row.place - 1];
        let follows_open_row = row.place == table.atoms.new.end && !matches!(before.class, Class::RowEnd | Class::Open);
        let commands = if follows_open_row { [ROW_END, &commands].concat() } else { [&commands, ROW_END].concat() };
        self.insert_before(row.place, MarkOrder::Removal(row.old.atoms().start), commands);
    }

    /// Old values beside new ones make a table wider, so it is put in a box that is scaled down if it has to be.
    pub(super) fn scale_to_fit(&mut self, table: &KeptTable) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let has_lost_text =
            table.atoms.old.clone().any(|atom| old.list[atom].prints() && !self.links.is_linked(Side::Old, atom));
        let (open, close) = (&new.list[table.atoms.new.start - 1], &new.list[table.atoms.new.end]);
        // A long table breaks across pages, and `threeparttable` measures the table that it holds.
        let takes_box = open.name.starts_with(b"tabular") && new.scopes[open.scope].name != b"threeparttable";
        let is_closed = !close.bytes.is_empty();
        if has_lost_text && takes_box && is_closed {
            self.insert(open.bytes.start, MarkOrder::StartOfAddition, "\\BDbox");
            self.insert(close.bytes.end, MarkOrder::EndOfAddition, "\\BDendbox{}");
        }
    }
}
