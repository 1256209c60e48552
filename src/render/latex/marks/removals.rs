//! Finds a place in the new text for what was deleted.

use std::ops::Range;

use super::{MarkOrder, MarkPlacer};
use crate::pair::{Pair, Side};
use crate::render::latex::atom::{Atoms, Class, Room, TexAtom};
use crate::render::latex::links::{Lane, LinkGap};
use crate::render::latex::struck::{Striker, StruckRun, Surroundings};
use crate::structure::latex::{NodeKind, TexRole};

/// In text that does not wrap, a deletion of more bytes gets lines of its own, or goes after its box.
const MAX_SHARING_LINE: usize = 16;
/// With its braces, it cannot take a bracket or star that follows for its own.
const LINE_BREAK: &[u8] = b"\\\\{}";

/// Old atoms in a row that are gone.
struct DeletedRun {
    atoms: Range<usize>,
    /// Where they belong, if text may stand there.
    wanted_place: usize,
}

impl MarkPlacer<'_> {
    /// Returns the deleted atoms for which no text or no place was found.
    pub fn mark_removals(&mut self, striker: &mut Striker) -> Vec<usize> {
        let old = &self.atoms.old;
        let mut is_in_lost_row = vec![false; old.list.len()];
        for table in &self.links.tables {
            for row in &table.lost_rows {
                is_in_lost_row[row.old.atoms()].fill(true);
                self.add_lost_row(table, row, striker);
            }
            self.scale_to_fit(table);
        }
        let mut unprinted = Vec::new();
        for mut gap in self.links.gaps() {
            gap.atoms.old.retain(|&atom| !is_in_lost_row[atom]);
            for run in self.deleted_runs(&gap) {
                if !old.list[run.atoms.clone()].iter().any(TexAtom::prints) {
                    self.mark_joined_paragraphs(&run);
                } else if self.strike(&run, striker).is_none() {
                    unprinted.extend(run.atoms);
                }
            }
        }
        unprinted
    }

    /// Deleted text stands at the start of its gap, before what is new there. But if it opened the paragraph that goes
    /// on after the gap, that part of it stands where this paragraph now starts.
    fn deleted_runs(&self, gap: &LinkGap) -> Vec<DeletedRun> {
        let gap_start = match (gap.before, gap.lane) {
            (Some(before), _) => before.new + 1,
            (None, Lane::Move(index)) => self.links.moves[index].atoms.new.start,
            (None, Lane::Unmoved) => 0,
        };
        let mut runs = Vec::new();
        for atoms in gap.atoms.old.chunk_by(|&first, &second| first + 1 == second) {
            let atoms = atoms[0]..atoms[0] + atoms.len();
            match self.start_of_last_paragraph(gap, &atoms).filter(|start| start.new > gap_start) {
                Some(start) => {
                    runs.push(DeletedRun { atoms: atoms.start..start.old, wanted_place: gap_start });
                    runs.push(DeletedRun { atoms: start.old..atoms.end, wanted_place: start.new });
                }
                None => runs.push(DeletedRun { atoms, wanted_place: gap_start }),
            }
        }
        runs
    }

    /// Where the paragraph starts that goes on after a gap, if some of the `deleted` atoms opened it.
    fn start_of_last_paragraph(&self, gap: &LinkGap, deleted: &Range<usize>) -> Option<Pair<usize>> {
        let after = gap.after.filter(|after| after.old == deleted.end && self.atoms.old.is_in_line(after.old))?;
        let mut start = after;
        for side in Side::BOTH {
            while self.atoms[side].follows_words(start[side]) && !self.links.is_linked(side, start[side] - 1) {
                start[side] -= 1;
            }
        }
        let opens_paragraph = !self.atoms.old.follows_words(start.old);
        (opens_paragraph && deleted.contains(&start.old)).then_some(start)
    }

    fn is_long(&self, run: &DeletedRun) -> bool {
        let old = &self.atoms.old.list;
        old[run.atoms.end - 1].bytes.end - old[run.atoms.start].bytes.start > MAX_SHARING_LINE
    }

    fn place_for(&self, run: &DeletedRun) -> Option<usize> {
        let new = &self.atoms.new;
        self.nearest_place(run.wanted_place, |place| {
            let takes_item = new.scope_of(place).room == Room::List && new.list[place].class == Class::Item;
            let would_burst_box = self.is_long(run) && new.is_boxed(place);
            (new.takes_text_before(place) || takes_item) && !would_burst_box
        })
    }

    /// Puts a struck ¶ where a `run` that prints nothing used to part two paragraphs that are now one.
    fn mark_joined_paragraphs(&mut self, run: &DeletedRun) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let Range { start, end } = run.atoms;
        let has_break = old.list[start..end].iter().any(|atom| atom.class == Class::Break);
        let lanes = &self.links.lanes.old;
        let was_between_words = old.follows_words(start) && old.is_in_line(end) && lanes[start - 1] == lanes[end];
        if has_break
            && was_between_words
            && let Some(place) = self.place_for(run).filter(|&place| new.follows_words(place) && new.is_in_line(place))
        {
            self.insert_before(place, MarkOrder::Removal(start), "\\BDdel{\\P} ");
        }
    }

    /// Puts in a run that printed something. `None` if it finds no place, or nothing that is safe to write.
    fn strike(&mut self, run: &DeletedRun, striker: &mut Striker) -> Option<()> {
        let new = &self.atoms.new;
        let place = self.place_for(run)?;
        let keeps_lines = new.scope_of(place).room == Room::Lines && self.is_long(run);
        let mut struck = StruckRun::new(Surroundings { keeps_lines, ..surroundings(new, place) });
        if !new.takes_text_before(place) {
            struck.start_item();
        }
        striker.add_atoms(run.atoms.clone(), &mut struck);
        let commands = struck.finish()?;

        let order = MarkOrder::Removal(run.atoms.start);
        if self.is_replaced_figure(run, place) {
            // Beside its successor, the name of a figure would push that off the page.
            self.insert(new.list[place].bytes.end, order, [b"\\BDcorner{", &commands[..], b"}"].concat());
        } else if keeps_lines {
            let starts_line =
                new.starts_source_line(place) || new.list[place - 1].kind == NodeKind::Command(TexRole::LineBreak);
            let opening = if starts_line { b"" } else { LINE_BREAK };
            self.insert_before(place, order, [opening, &commands, LINE_BREAK].concat());
        } else {
            self.insert_spaced(place, run.atoms.clone(), commands);
        }
        Some(())
    }

    /// Whether a run prints just one figure, and a new picture stands at its place.
    fn is_replaced_figure(&self, run: &DeletedRun, place: usize) -> bool {
        let printing = self.atoms.old.list[run.atoms.clone()].iter().filter(|atom| atom.prints());
        let is_one_figure = printing.map(|atom| atom.kind).eq([NodeKind::Command(TexRole::Graphic)]);
        is_one_figure && self.atoms.new.list[place].class == Class::Picture && self.is_new(place)
    }
}

fn surroundings(new: &Atoms, place: usize) -> Surroundings {
    let scope = new.scope_of(place);
    let takes_paragraphs = match scope.room {
        Room::Paragraphs | Room::List => true,
        Room::Unknown => !new.list[scope.atoms.clone()].iter().any(|atom| atom.class == Class::CellEnd),
        _ => false,
    };
    Surroundings {
        takes_paragraphs,
        takes_items: scope.room == Room::List && matches!(new.list[place].class, Class::Item | Class::Close),
        follows_words: new.follows_words(place),
        precedes_words: new.is_in_line(place),
        keeps_lines: false,
    }
}
