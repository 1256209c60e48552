//! Finds a place in the new text for what was deleted, and for the stub of what moved away.

use std::ops::Range;

use super::atom::{Atom, Class, Room};
use super::gaps::{self, Gap};
use super::line::Struck;
use super::marks::{self, Marks, Stage};
use super::struck::Striker;
use super::tables::{LostRow, Table};
use crate::pair::{Pair, Side};
use crate::structure::latex::{Kind, Role};
use crate::text::lines;

/// In text that does not wrap, a longer deletion gets lines of its own, or goes after its box.
const MAX_SHARING_LINE: usize = 16;

impl Marks<'_> {
    /// Returns the deleted atoms that could not be shown.
    pub fn mark_removals(&mut self, striker: &mut Striker) -> Vec<usize> {
        let mut is_in_lost_row = vec![false; self.atoms.old.list.len()];
        for table in &self.links.tables {
            for row in &table.lost_rows {
                is_in_lost_row[row.cells[0].start..row.cells[row.cells.len() - 1].end].fill(true);
                self.add_row(table, row, striker);
            }
            self.fit(table);
        }
        let mut unprinted = Vec::new();
        for mut gap in gaps::all(self.links) {
            gap.atoms.old.retain(|&atom| !is_in_lost_row[atom]);
            let flow_start = gap.flow.map_or(0, |index| self.links.moves[index].atoms.new.start);
            let place = gap.before.map_or(flow_start, |before| before.new + 1);
            for run in gap.atoms.old.chunk_by(|first, second| first + 1 == *second) {
                let run = run[0]..run[run.len() - 1] + 1;
                let parts = match self.start_of_last_paragraph(&gap, &run).filter(|start| start.new > place) {
                    Some(start) => vec![(run.start..start.old, place), (start.old..run.end, start.new)],
                    None => vec![(run, place)],
                };
                for (part, place) in parts.into_iter().filter(|(part, _)| !part.is_empty()) {
                    if !self.add_run(part.clone(), place, striker) {
                        unprinted.extend(part);
                    }
                }
            }
        }
        for index in 0..self.links.moves.len() {
            self.add_stub(index, striker);
        }
        unprinted
    }

    /// Where the paragraph starts that goes on after a gap, if some of the deleted `run` opened it. That part belongs
    /// there, after whatever else is new in the gap.
    fn start_of_last_paragraph(&self, gap: &Gap, run: &Range<usize>) -> Option<Pair<usize>> {
        let after = gap.after.filter(|after| after.old == run.end && self.atoms.old.is_in_line(after.old))?;
        let start = Pair::from_fn(|side| {
            let is_changed_text =
                |&atom: &usize| self.atoms[side].is_in_line(atom) && !self.links.is_linked(side, atom);
            after[side] - (0..after[side]).rev().take_while(is_changed_text).count()
        });
        let opens_paragraph = !self.atoms.old.is_in_line(start.old.wrapping_sub(1));
        (opens_paragraph && (run.start..run.end).contains(&start.old)).then_some(start)
    }

    /// The first place from `first` on that `fits`, or else the last before it. Scopes that only the new text has
    /// around the atom before are left first.
    fn place_from(&self, first: usize, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let list = &self.atoms.new.list;
        let is_new_close = |&atom: &usize| list[atom].class == Class::Close && !self.links.is_linked(Side::New, atom);
        let first = first + (first..list.len()).take_while(is_new_close).count();
        // Old rows of a display stand before the new display.
        let rows =
            (first < list.len()).then(|| self.atoms.new.scope_of(first)).filter(|scope| scope.room == Room::Rows);
        let first = rows.map_or(first, |rows| rows.atoms.start - 1);
        (first..list.len())
            .find(|&place| fits(place))
            .or_else(|| (0..first.min(list.len())).rfind(|&place| fits(place)))
    }

    /// Whether a new item may be put at a place.
    fn is_between_items(&self, place: usize) -> bool {
        let new = &self.atoms.new;
        new.scope_of(place).room == Room::List && new.list[place].class == Class::Item
    }

    /// Returns whether all that the run printed is shown.
    fn add_run(&mut self, run: Range<usize>, first_place: usize, striker: &mut Striker) -> bool {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let prints = old.list[run.clone()].iter().any(|atom| atom.prints());
        let ends_paragraph = old.list[run.clone()].iter().any(|atom| atom.class == Class::Break);
        if !prints && !ends_paragraph {
            return true;
        }
        let is_long = old.list[run.end - 1].bytes.end - old.list[run.start].bytes.start > MAX_SHARING_LINE;
        let fits = |place: usize| {
            (new.takes_text_before(place) || self.is_between_items(place)) && !(is_long && new.is_boxed(place))
        };
        let Some(place) = self.place_from(first_place, fits) else { return !prints };
        let room = new.scope_of(place).room;
        let is_in_line = [new.is_in_line(place - 1), new.is_in_line(place)];
        if !prints {
            let was_between_words = old.is_in_line(run.start.wrapping_sub(1)) && old.is_in_line(run.end);
            let is_join = was_between_words && is_in_line == [true; 2];
            if is_join && self.links.flows.old[run.start - 1] == self.links.flows.old[run.end] {
                self.insert_before(place, Stage::Removal(run.start), "\\BDdel{\\P} ");
            }
            return true;
        }
        let needs_item = !new.takes_text_before(place);
        let takes_items = room == Room::List && matches!(new.list[place].class, Class::Item | Class::Close);
        let takes_paragraphs = matches!(room, Room::Flow | Room::List)
            || (room == Room::Guarded
                && !new.list[new.scope_of(place).atoms.clone()].iter().any(|atom| atom.class == Class::CellEnd));
        let mut struck = Struck::new(takes_paragraphs, takes_items, is_in_line);
        let stands_alone = room == Room::Lines && is_long;
        struck.keeps_lines = stands_alone;
        if needs_item {
            struck.start_item();
        }
        striker.add_atoms(run.clone(), &mut struck);
        let Some(mut commands) = struck.finish() else { return false };
        let is_figure = |atom: &Atom| atom.kind == Kind::Command(Role::Graphic);
        let is_one_figure = old.list[run.clone()].iter().filter(|atom| atom.prints()).map(is_figure).eq([true]);
        if is_one_figure && new.list[place].class == Class::Picture && !self.links.is_linked(Side::New, place) {
            // Beside its successor, the name of a figure would push that off the page.
            let label = [b"\\BDcorner{", &commands[..], b"}"].concat();
            self.insert(new.list[place].bytes.end, Stage::Removal(run.start), label);
        } else if stands_alone {
            let starts_line =
                lines::count_newlines(&new.text[new.list[place - 1].bytes.end..new.list[place].bytes.start]) > 0
                    || new.list[place - 1].kind == Kind::Command(Role::LineBreak);
            commands = [if starts_line { &b""[..] } else { b"\\\\{}" }, &commands, b"\\\\{}"].concat();
            self.insert_before(place, Stage::Removal(run.start), commands);
        } else {
            self.put(place, run, commands);
        }
        true
    }

    /// Puts what stands for some old atoms at a place, with the space that they had around them.
    fn put(&mut self, place: usize, run: Range<usize>, mut commands: Vec<u8>) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let (before, next) = (&new.list[place - 1], &new.list[place]);
        let was_spaced = old.list[run.start].is_spaced;
        let stage = Stage::Removal(run.start);
        let follows_word = new.is_in_line(place - 1) && before.class != Class::Open;
        if follows_word && (!was_spaced || !new.is_in_line(place) || next.class == Class::Close) {
            if was_spaced {
                commands.splice(0..0, *b"{} ");
            }
            if matches!(next.class, Class::Open | Class::Picture) && !new.is_in_line(place) {
                commands.push(b' ');
            }
            return self.insert(before.bytes.end, stage, commands);
        }
        if was_spaced && !next.is_spaced && follows_word {
            commands.splice(0..0, *b"{} ");
        }
        let is_punctuation = next.class == Class::Word && new.source(place).iter().all(u8::is_ascii_punctuation);
        let is_replaced = next.prints() && !self.links.is_linked(Side::New, place);
        let was_followed = old.list.get(run.end).is_some_and(|after| after.is_spaced || !old.is_in_line(run.end));
        let clings = next.class == Class::Close || (is_punctuation && !next.is_spaced && follows_word);
        if !clings && (is_replaced || was_followed || next.is_spaced || !new.is_in_line(place)) {
            commands.push(b' ');
        }
        self.insert_before(place, stage, commands);
    }

    /// A row of its own, with no more cells than the new table has.
    fn add_row(&mut self, table: &Table, row: &LostRow, striker: &mut Striker) {
        let mut commands = Vec::new();
        let mut is_blank = true;
        for (column, cell) in row.cells.iter().enumerate() {
            let mut struck = Struck::new(false, false, [false; 2]);
            striker.add_atoms(cell.clone(), &mut struck);
            let words = struck.finish();
            is_blank &= words.is_none();
            commands.extend(if (1..table.columns).contains(&column) { " & " } else { " " }.as_bytes());
            commands.extend(words.unwrap_or_default());
        }
        if is_blank {
            return;
        }
        let new = &self.atoms.new;
        let before = &new.list[row.place - 1];
        let lacks_row_end = row.place == table.atoms.new.end && !matches!(before.class, Class::RowEnd | Class::Open);
        // With its optional argument, the end of the row cannot take a bracket that follows for one.
        let row_end = &b" \\tabularnewline[0pt]"[..];
        let commands = if lacks_row_end { [row_end, &commands].concat() } else { [&commands, row_end].concat() };
        self.insert_before(row.place, Stage::Removal(row.cells[0].start), commands);
    }

    /// Old values beside new ones make a table wider, so it is scaled down if it has to be.
    fn fit(&mut self, table: &Table) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let has_lost =
            table.atoms.old.clone().any(|atom| old.list[atom].prints() && !self.links.is_linked(Side::Old, atom));
        let (open, close) = (&new.list[table.atoms.new.start - 1], &new.list[table.atoms.new.end]);
        // A long table breaks across pages, and `threeparttable` measures the table that it holds.
        let takes_box = open.name.starts_with(b"tabular")
            && !close.bytes.is_empty()
            && new.scopes[open.scope].name != b"threeparttable";
        if has_lost && takes_box {
            self.insert(open.bytes.start, Stage::StartOfAddition, "\\BDbox");
            self.insert(close.bytes.end, Stage::EndOfAddition, "\\BDendbox{}");
        }
    }

    fn add_stub(&mut self, index: usize, striker: &Striker) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let moved = &self.links.moves[index];
        let run = moved.atoms.old.clone();
        let fits = |place: usize| new.takes_text_before(place) && marks::takes_label(new, place);
        let Some(place) = self.place_from(self.place_after(run.start, moved.source), fits) else { return };
        let mut stub = format!("\\BDstub{{{}}}{{", index + 1).into_bytes();
        stub.extend(self.whereabouts(index, Side::New, &striker.alphabet));
        stub.extend([&b"}{"[..], &marks::quotation(old, run.clone(), &striker.alphabet), b"}"].concat());
        let was_paragraph = !old.is_in_line(run.start.wrapping_sub(1)) && !old.is_in_line(run.end);
        let is_between = !new.is_in_line(place - 1) || !new.is_in_line(place);
        if was_paragraph && is_between && new.scope_of(place).room == Room::Flow {
            stub = [b"\\BDpar", &stub[..], b"\\BDpar{}"].concat();
        }
        self.put(place, run, stub);
    }
}
