//! The commands that are put into the new text: for what is new, and for what arrived from elsewhere.

use std::ops::Range;

use super::alphabet::Alphabet;
use super::atom::{Atoms, Class, Room};
use super::links::Links;
use super::{Sides, gaps};
use crate::pair::{Pair, Side};
use crate::structure::latex::{self, Kind, Role};
use crate::text::lines;

/// The order of commands that are put at one place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    EndOfAddition,
    EndOfMove,
    Setup,
    /// With the old atom that it starts at.
    Removal(usize),
    StartOfMove,
    StartOfAddition,
}

pub(super) struct Marks<'m> {
    pub atoms: &'m Sides<'m>,
    pub links: &'m Links,
    insertions: Vec<(usize, Stage, Vec<u8>)>,
    /// The atoms of each side's headings, in order.
    headings: Pair<Vec<Range<usize>>>,
}

impl<'m> Marks<'m> {
    pub fn new(atoms: &'m Sides<'m>, links: &'m Links) -> Self {
        let headings = atoms.as_ref().map(|atoms| {
            let is_part = |name: &[u8]| name == b"abstract";
            atoms
                .scopes
                .iter()
                .filter(|scope| scope.is_heading() || is_part(scope.name))
                .map(|scope| scope.atoms.clone())
                .collect()
        });
        Marks { atoms, links, insertions: Vec::new(), headings }
    }

    pub fn insert(&mut self, offset: usize, stage: Stage, commands: impl Into<Vec<u8>>) {
        self.insertions.push((offset, stage, commands.into()));
    }

    /// Puts commands just before a new atom. A blank line stays blank.
    pub fn insert_before(&mut self, atom: usize, stage: Stage, commands: impl Into<Vec<u8>>) {
        let new = &self.atoms.new;
        let mut commands = commands.into();
        let start = new.list[atom].bytes.start;
        if new.list[atom].kind == Kind::Break {
            commands.push(b'\n');
        } else if start == new.text.len() && !lines::ends_line(new.text) {
            commands.insert(0, b'\n');
        }
        self.insert(start, stage, commands);
    }

    pub fn into_text(mut self) -> Vec<u8> {
        self.insertions.sort_by_key(|&(offset, stage, _)| (offset, stage));
        let text = self.atoms.new.text;
        let mut marked = Vec::with_capacity(text.len() + text.len() / 4);
        let mut copied = 0;
        for (offset, _, commands) in &self.insertions {
            marked.extend(&text[copied..*offset]);
            marked.extend(commands);
            copied = *offset;
        }
        marked.extend(&text[copied..]);
        marked
    }

    pub fn mark_additions(&mut self) {
        let list = &self.atoms.new.list;
        let is_added = |atom: usize| list[atom].prints() && !self.links.is_linked(Side::New, atom);
        let takes_colour = |atom: usize| is_added(atom) && list[atom].class != Class::Picture;
        let mut at = 0;
        while at < list.len() {
            let len = (at..list.len()).take_while(|&atom| takes_colour(atom)).count();
            if len > 0 {
                self.colour(at..at + len);
            } else if is_added(at) {
                self.insert(list[at].bytes.start, Stage::StartOfAddition, "\\BDframe");
                self.insert(list[at].bytes.end, Stage::EndOfAddition, "\\BDendframe{}");
            }
            at += len.max(1);
        }
        self.mark_splits();
    }

    fn colour(&mut self, run: Range<usize>) {
        let new = &self.atoms.new;
        let (first, last) = (&new.list[run.start], &new.list[run.end - 1]);
        if new.scope_of(run.start).room == Room::Rows {
            self.insert(first.bytes.start, Stage::StartOfAddition, "\\BDaddblock ");
            return self.insert(last.bytes.end, Stage::EndOfAddition, "\\BDend ");
        }
        let start = if first.is_inline() { "\\BDadd{}" } else { "\\BDaddblock{}" };
        self.insert(first.bytes.start, Stage::StartOfAddition, start);
        if matches!(
            last.kind,
            Kind::Formula { is_display: true } | Kind::Verbatim { is_display: true } | Kind::Environment(_)
        ) {
            // Right after a display, a command would start an empty line. After a listing, it would be dropped.
            let next = run.end + usize::from(new.list[run.end].class == Class::Break);
            return self.insert_before(next, Stage::EndOfAddition, "\\BDend{}");
        }
        // The space after a command's name is not printed, and must not be now.
        let source = new.source(run.end - 1);
        let letters = source.iter().rev().take_while(|&&byte| latex::is_letter(byte)).count();
        let ends_in_name = letters > 0 && source[..source.len() - letters].ends_with(b"\\");
        self.insert(last.bytes.end, Stage::EndOfAddition, if ends_in_name { "\\BDend" } else { "\\BDend{}" });
    }

    /// A paragraph that was cut in two gets a sign at the cut.
    fn mark_splits(&mut self) {
        let atoms = self.atoms;
        for gap in gaps::all(self.links) {
            let (Some(before), Some(after)) = (gap.before, gap.after) else { continue };
            let was_one = (before.old..=after.old).all(|atom| atoms.old.is_in_line(atom));
            let is_cut = |&&atom: &&usize| atoms.new.list[atom].class == Class::Break && atoms.new.is_in_line(atom - 1);
            if let Some(&cut) = gap.atoms.new.iter().find(is_cut).filter(|_| was_one) {
                self.insert(atoms.new.list[cut - 1].bytes.end, Stage::EndOfMove, "\\BDadd{}\\P\\BDend{}");
            }
        }
    }

    /// Labels both ends of each move at its new place.
    pub fn mark_arrivals(&mut self, alphabet: &Alphabet) {
        let new = &self.atoms.new;
        for (index, moved) in self.links.moves.iter().enumerate() {
            let span = moved.atoms.new.clone();
            let fits = |&place: &usize| new.takes_text_before(place) && takes_label(new, place);
            let start = (span.start..new.list.len())
                .find(|place| fits(place) && (new.list[*place].prints() || *place >= span.end));
            let Some(start) = start.or_else(|| (0..span.start).rfind(fits)) else { continue };
            let origin = self.whereabouts(index, Side::Old, alphabet);
            let label = [format!("\\BDmoved{{{}}}{{", index + 1).as_bytes(), &origin, b"}"].concat();
            self.insert_before(start, Stage::StartOfMove, label);
            if let Some(end) = (start + 1..=span.end).rfind(|place| fits(place) && new.list[place - 1].prints()) {
                let label = format!("\\BDmovedend{{{}}}", index + 1);
                match new.list[end - 1].is_inline() {
                    true => self.insert(new.list[end - 1].bytes.end, Stage::EndOfMove, label),
                    false => self.insert_before(end, Stage::EndOfMove, label),
                }
            }
        }
    }

    /// Where one end of a move is, as seen from the other: the title of a section, or a direction within it.
    pub fn whereabouts(&self, index: usize, side: Side, alphabet: &Alphabet) -> Vec<u8> {
        let moved = &self.links.moves[index].atoms;
        let titles = Pair::from_fn(|side| {
            let headings = &self.headings[side];
            let heading = headings[..headings.partition_point(|heading| heading.start <= moved[side].start)].last()?;
            let atoms = &self.atoms[side];
            Some(if atoms.scope_of(heading.end).is_heading() {
                quotation(atoms, heading.clone(), alphabet)
            } else {
                b"Abstract".into()
            })
        });
        if let Some(title) = titles[side].as_ref().filter(|_| titles.old != titles.new) {
            return [b"``", &title[..], b"''"].concat();
        }
        let hole = self.place_after(moved.old.start, None);
        let is_below = (hole > moved.new.start) == (side == Side::Old);
        if is_below { "below" } else { "above" }.into()
    }

    /// The new atom that follows what the last old atom before `old` became, among those of a flow.
    pub fn place_after(&self, old: usize, flow: Option<usize>) -> usize {
        let in_flow = |&atom: &usize| self.links.flows.old[atom] == flow;
        (0..old).rev().filter(in_flow).find_map(|atom| self.links.partners.old[atom]).map_or(0, |new| new + 1)
    }
}

/// A label in a heading would be repeated in the table of contents, and one in a table would stretch its column.
pub(super) fn takes_label(atoms: &Atoms, place: usize) -> bool {
    let is_narrow = |room: Room| matches!(room, Room::Table | Room::Lines | Room::Rows | Room::Preamble);
    !atoms.is_boxed(place)
        && !atoms.around(place).any(|scope| {
            is_narrow(scope.room) || matches!(scope.kind, Kind::Command(Role::Heading(_) | Role::FrontMatter))
        })
}

/// The first words of some atoms, as text that is safe anywhere.
pub(super) fn quotation(atoms: &Atoms, span: Range<usize>, alphabet: &Alphabet) -> Vec<u8> {
    const MAX_WORDS: usize = 5;
    let is_plain = |&atom: &usize| atoms.list[atom].class == Class::Word;
    let mut words: Vec<u8> = Vec::new();
    let mut count = 0;
    for atom in span.filter(is_plain) {
        let source = atoms.source(atom);
        if count == 0 && source.iter().all(u8::is_ascii_punctuation) {
            continue;
        }
        if count == 0 || atoms.list[atom].is_spaced || atoms.list[atom - 1].class != Class::Word {
            if count == MAX_WORDS {
                return [&words[..], b"\\ldots{}"].concat();
            }
            words.extend(if count == 0 { "" } else { " " }.as_bytes());
            count += 1;
        }
        words.extend(alphabet.word(source));
    }
    if words.is_empty() { b"\\ldots{}".into() } else { words }
}
