//! The commands that are put into the new text, and the places where they may stand.
//!
//! `additions` colours what is new, `removals` and `tables` place what was deleted, and `labels` names both ends of
//! a move. `spacing` gives old text its spaces at its new place.

mod additions;
mod labels;
mod removals;
mod spacing;
mod tables;

use super::atom::{Atoms, Class, Room};
use super::links::AtomLinks;
use crate::pair::{Pair, Side};
use crate::structure::latex::NodeKind;
use crate::text::lines;

/// The order of commands that are put at one offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MarkOrder {
    EndOfAddition,
    EndOfMove,
    Setup,
    /// With the old atom that it starts at.
    Removal(usize),
    StartOfMove,
    StartOfAddition,
}

struct Insertion {
    offset: usize,
    order: MarkOrder,
    commands: Vec<u8>,
}

/// A "place" is the index of the new atom that something is to stand before.
pub(super) struct MarkPlacer<'m> {
    atoms: &'m Pair<Atoms<'m>>,
    links: &'m AtomLinks,
    insertions: Vec<Insertion>,
}

impl<'m> MarkPlacer<'m> {
    pub fn new(atoms: &'m Pair<Atoms<'m>>, links: &'m AtomLinks) -> Self {
        MarkPlacer { atoms, links, insertions: Vec::new() }
    }

    pub fn insert(&mut self, offset: usize, order: MarkOrder, commands: impl Into<Vec<u8>>) {
        self.insertions.push(Insertion { offset, order, commands: commands.into() });
    }

    /// Puts commands just before a new atom. A blank line stays blank, and a last comment does not swallow them.
    fn insert_before(&mut self, place: usize, order: MarkOrder, commands: impl Into<Vec<u8>>) {
        let new = &self.atoms.new;
        let mut commands = commands.into();
        let start = new.list[place].bytes.start;
        if new.list[place].kind == NodeKind::Break {
            commands.push(b'\n');
        } else if start == new.text.len() && !lines::ends_line(new.text) {
            commands.insert(0, b'\n');
        }
        self.insert(start, order, commands);
    }

    pub fn into_text(mut self) -> Vec<u8> {
        self.insertions.sort_by_key(|insertion| (insertion.offset, insertion.order));
        let text = self.atoms.new.text;
        let mut marked = Vec::new();
        let mut copied = 0;
        for Insertion { offset, commands, .. } in self.insertions {
            marked.extend(&text[copied..offset]);
            marked.extend(commands);
            copied = offset;
        }
        marked.extend(&text[copied..]);
        marked
    }

    /// Whether only the new text has this atom.
    fn is_new(&self, atom: usize) -> bool {
        !self.links.is_linked(Side::New, atom)
    }

    /// The place for old text that belongs at `wanted`: the first from there on that `fits`, or else the last before.
    fn nearest_place(&self, mut wanted: usize, fits: impl Fn(usize) -> bool) -> Option<usize> {
        let new = &self.atoms.new;
        let count = new.list.len();
        // Old text stays out of a scope that only the new text has.
        while wanted < count && new.list[wanted].class == Class::Close && self.is_new(wanted) {
            wanted += 1;
        }
        // Old rows of a display stand before the new display.
        if wanted < count && new.scope_of(wanted).room == Room::DisplayRows {
            wanted = new.scope_of(wanted).open();
        }
        (wanted..count).chain((0..wanted.min(count)).rev()).find(|&place| fits(place))
    }
}
