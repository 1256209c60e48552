//! Which atom became which.
//!
//! The usual comparison runs on the `printed` text alone, so that comments and markup cannot mislead it. `tables` then
//! links each table anew, with `rows` to pair its rows. `moves` keeps the moves that are worth a label, and `gaps`
//! links what is left between two links.

mod gaps;
mod moves;
mod printed;
mod rows;
mod tables;

use std::ops::Range;

pub(super) use gaps::LinkGap;
pub(super) use tables::{KeptTable, LostRow};

use super::atom::{Atoms, TexScope};
use crate::pair::{Pair, Side};
use crate::structure::latex::{NodeKind, TexRole};
use crate::{Error, Options};

/// Where a face or heading came, went or changed around so few atoms, they are shown as replaced.
const MAX_RESTYLED: usize = 12;

/// Atoms keep their order within a lane. Each move is one, and all that did not move is another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lane {
    Unmoved,
    /// With the index of the move. Until `moves` has run, it is that of the comparison's block.
    Move(usize),
}

pub(super) struct MovedAtoms {
    pub atoms: Pair<Range<usize>>,
    /// The lane around its old place.
    pub source: Lane,
}

pub(super) struct AtomLinks {
    /// For each atom, the one on the other side.
    pub partners: Pair<Vec<Option<usize>>>,
    /// For each atom, linked or not.
    pub lanes: Pair<Vec<Lane>>,
    /// In the new order.
    pub moves: Vec<MovedAtoms>,
    pub tables: Vec<KeptTable>,
}

impl AtomLinks {
    pub fn find(atoms: &Pair<Atoms>, options: &Options) -> Result<Self, Error> {
        let counts = atoms.as_ref().map(|atoms| atoms.list.len());
        let mut links = AtomLinks {
            partners: counts.map(|count| vec![None; count]),
            lanes: counts.map(|count| vec![Lane::Unmoved; count]),
            moves: Vec::new(),
            tables: Vec::new(),
        };
        printed::link(atoms, options, &mut links)?;
        links.tables = tables::relink(atoms, &mut links);
        moves::settle(atoms, &mut links);
        gaps::fill(atoms, &mut links);
        for side in Side::BOTH {
            links.unlink_restyled(&atoms[side], side);
        }
        Ok(links)
    }

    pub fn is_linked(&self, side: Side, atom: usize) -> bool {
        self.partners[side][atom].is_some()
    }

    fn link(&mut self, atoms: Pair<usize>, lane: Lane) {
        for side in Side::BOTH {
            self.partners[side][atoms[side]] = Some(atoms[side.other()]);
            self.lanes[side][atoms[side]] = lane;
        }
    }

    fn unlink(&mut self, side: Side, atom: usize) {
        if let Some(partner) = self.partners[side][atom].take() {
            self.partners[side.other()][partner] = None;
        }
    }

    /// From `word` to `\emph{word}`, nothing would be marked if the word stayed linked.
    fn unlink_restyled(&mut self, atoms: &Atoms, side: Side) {
        for scope in &atoms.scopes {
            if scope.parent.is_some() && scope.atoms.len() <= MAX_RESTYLED && self.is_restyled(atoms, side, scope) {
                for atom in scope.atoms.clone().filter(|&atom| atoms.list[atom].prints()) {
                    self.unlink(side, atom);
                }
            }
        }
    }

    /// Whether only this side has the scope's `\emph{`, `\section{` or the like, or the `\bf` that it starts with.
    fn is_restyled(&self, atoms: &Atoms, side: Side, scope: &TexScope) -> bool {
        let sets_style =
            matches!(scope.kind, NodeKind::Command(TexRole::Style | TexRole::Heading(_))) || scope.name == b"href";
        let first = scope.atoms.start;
        let starts_with_font = atoms.list[first].kind == NodeKind::Command(TexRole::Font);
        (sets_style && !self.is_linked(side, scope.open())) || (starts_with_font && !self.is_linked(side, first))
    }
}
