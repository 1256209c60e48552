//! The labels of a move: two around its text at the new place, and one, the stub, where it was.

use std::ops::Range;

use super::{MarkOrder, MarkPlacer};
use crate::pair::{Pair, Side};
use crate::render::latex::alphabet::Alphabet;
use crate::render::latex::atom::{Atoms, Class, Room, TexScope};
use crate::render::latex::links::{Lane, MovedAtoms};
use crate::structure::latex::{NodeKind, TexRole};

/// Enough to know a passage or a heading by.
const MAX_QUOTED_WORDS: usize = 5;

impl MarkPlacer<'_> {
    pub fn mark_arrivals(&mut self, alphabet: &Alphabet) {
        let new = &self.atoms.new;
        for (number, moved) in (1..).zip(&self.links.moves) {
            let extent = moved.atoms.new.clone();
            // The first label stands before the move's first text that can take one, or else as near as it can.
            let may_start = |place: usize| takes_label(new, place) && (new.list[place].prints() || place >= extent.end);
            let start = (extent.start..new.list.len()).find(|&place| may_start(place));
            let Some(start) = start.or_else(|| (0..extent.start).rfind(|&place| takes_label(new, place))) else {
                continue;
            };
            let origin = self.whereabouts(moved, Side::Old, alphabet);
            let label = [format!("\\BDmoved{{{number}}}{{").as_bytes(), &origin, b"}"].concat();
            self.insert_before(start, MarkOrder::StartOfMove, label);

            let Some(end) = place_of_end_label(new, start..extent.end) else { continue };
            let label = format!("\\BDmovedend{{{number}}}");
            if new.list[end - 1].is_inline() {
                self.insert(new.list[end - 1].bytes.end, MarkOrder::EndOfMove, label);
            } else {
                self.insert_before(end, MarkOrder::EndOfMove, label);
            }
        }
    }

    pub fn mark_departures(&mut self, alphabet: &Alphabet) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        for (number, moved) in (1..).zip(&self.links.moves) {
            let extent = moved.atoms.old.clone();
            let wanted = self.place_of_old(extent.start, moved.source);
            let Some(place) = self.nearest_place(wanted, |place| takes_label(new, place)) else { continue };
            let destination = self.whereabouts(moved, Side::New, alphabet);
            let opening = quotation(old, extent.clone(), alphabet);
            let mut stub = [format!("\\BDstub{{{number}}}{{").as_bytes(), &destination, b"}{", &opening, b"}"].concat();

            let was_paragraph = !old.follows_words(extent.start) && !old.is_in_line(extent.end);
            let is_amid_words = new.follows_words(place) && new.is_in_line(place);
            if was_paragraph && !is_amid_words && new.scope_of(place).room == Room::Paragraphs {
                stub = [b"\\BDpar", &stub[..], b"\\BDpar{}"].concat();
            }
            self.insert_spaced(place, extent, stub);
        }
    }

    /// Where a move lies on one `side`, as seen from its other end: the title of a section, or a direction within it.
    fn whereabouts(&self, moved: &MovedAtoms, side: Side, alphabet: &Alphabet) -> Vec<u8> {
        let titles = Pair::from_fn(|side| section_title(&self.atoms[side], moved.atoms[side].start, alphabet));
        if titles.old != titles.new
            && let Some(title) = &titles[side]
        {
            return [b"``", &title[..], b"''"].concat();
        }
        let has_moved_up = self.place_of_old(moved.atoms.old.start, Lane::Unmoved) > moved.atoms.new.start;
        let lower_end = if has_moved_up { Side::Old } else { Side::New };
        if side == lower_end { "below" } else { "above" }.into()
    }

    /// The place in the new text that follows the last link of a `lane` before an `old` atom.
    fn place_of_old(&self, old: usize, lane: Lane) -> usize {
        let mut earlier = (0..old).rev().filter(|&atom| self.links.lanes.old[atom] == lane);
        earlier.find_map(|atom| self.links.partners.old[atom]).map_or(0, |new| new + 1)
    }
}

/// The first place after all that some `moved` atoms print, even if they end in a heading or a table. Failing that,
/// the last place after any of it.
fn place_of_end_label(atoms: &Atoms, moved: Range<usize>) -> Option<usize> {
    let last_printed = moved.clone().rfind(|&atom| atoms.list[atom].prints())?;
    let after_all = (last_printed + 1..=moved.end).find(|&place| takes_label(atoms, place));
    let follows_text = |place: usize| takes_label(atoms, place) && atoms.list[place - 1].prints();
    after_all.or_else(|| (moved.start + 1..=last_printed).rfind(|&place| follows_text(place)))
}

/// A label in a heading would be repeated in the table of contents, and one in a table would stretch its column.
fn takes_label(atoms: &Atoms, place: usize) -> bool {
    let refuses = |scope: &TexScope| {
        matches!(scope.room, Room::Table | Room::Lines | Room::DisplayRows | Room::Preamble)
            || matches!(scope.kind, NodeKind::Command(TexRole::Heading(_) | TexRole::FrontMatter))
    };
    atoms.takes_text_before(place) && !atoms.is_boxed(place) && !atoms.around(place).any(refuses)
}

/// The first words of the last heading before an atom.
fn section_title(atoms: &Atoms, atom: usize, alphabet: &Alphabet) -> Option<Vec<u8>> {
    let earlier = &atoms.scopes[..atoms.scopes.partition_point(|scope| scope.atoms.start <= atom)];
    let section = earlier.iter().rfind(|scope| scope.is_heading() || scope.name == b"abstract")?;
    Some(if section.is_heading() { quotation(atoms, section.atoms.clone(), alphabet) } else { b"Abstract".into() })
}

/// The first words of some atoms, as text that is safe anywhere.
fn quotation(atoms: &Atoms, range: Range<usize>, alphabet: &Alphabet) -> Vec<u8> {
    const DOTS: &[u8] = b"\\ldots{}";
    let is_word = |atom: usize| atoms.list[atom].class == Class::Word;
    let mut words: Vec<Vec<u8>> = Vec::new();
    for atom in range.filter(|&atom| is_word(atom)).skip_while(|&atom| atoms.is_punctuation(atom)) {
        let written = alphabet.word(atoms.source(atom));
        if let Some(last) = words.last_mut().filter(|_| !atoms.list[atom].is_spaced && is_word(atom - 1)) {
            last.extend(written);
        } else if words.len() < MAX_QUOTED_WORDS {
            words.push(written);
        } else {
            return [&words.join(&b' '), DOTS].concat();
        }
    }
    let quotation = words.join(&b' ');
    if quotation.is_empty() { DOTS.into() } else { quotation }
}
