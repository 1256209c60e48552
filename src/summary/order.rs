//! Which of the paired parts moved.

use super::OptionalIndex;
use super::ledger::TextFlow;
use super::pairing::PartPairs;
use super::parts::{PartKind, Parts};
use crate::align::heaviest_in_order;
use crate::pair::{Pair, Side};

/// Each list has a value for each new part.
pub(super) struct Moves {
    /// Whether it took another place, other than along with its parent.
    pub is_moved: Vec<bool>,
    /// If it moved right behind its previous sibling, the first of the siblings that moved together.
    pub first_of_run: Vec<OptionalIndex>,
}

struct PairedParts<'p> {
    parts: &'p Pair<Parts<'p>>,
    pairs: &'p PartPairs,
}

impl Moves {
    pub fn of(parts: &Pair<Parts>, flows: &[TextFlow], pairs: &PartPairs) -> Self {
        let paired = PairedParts { parts, pairs };
        let mut is_moved = paired.out_of_order(flows);
        paired.clear_those_carried_along(&mut is_moved);
        // The hunks of a patch are no sections, and stay where they are.
        for (new, is_moved) in is_moved.iter_mut().enumerate() {
            *is_moved &= parts.new.get(new).kind != PartKind::Excerpt;
        }
        Moves { first_of_run: paired.firsts_of_runs(&is_moved), is_moved }
    }
}

impl PairedParts<'_> {
    fn old_of(&self, new: usize) -> Option<usize> {
        self.pairs.partner(Side::New, new)
    }

    fn keeps_parent(&self, new: usize) -> bool {
        let old_parent = self.old_of(new).and_then(|old| self.parts.old.get(old).parent);
        old_parent.is_some() && old_parent == self.parts.new.get(new).parent.and_then(|parent| self.old_of(parent))
    }

    /// For each new part, whether it came from another file, or must be taken out to leave the others in their order.
    fn out_of_order(&self, flows: &[TextFlow]) -> Vec<bool> {
        let all = 0..self.parts.new.len();
        // Of two that changed places, the one stays whose text the script leaves in place, so that the view agrees.
        // Between equals, it is the one that is still under its parent.
        let mut weights: Vec<u32> = all.clone().map(|new| 1 + u32::from(self.keeps_parent(new))).collect();
        for flow in flows {
            let Pair { old, new } = flow.parts();
            if self.old_of(new) == Some(old) && flow.block().is_none() && self.keeps_parent(new) {
                weights[new] += flow.size() as u32;
            }
        }
        let stays_in_file = |&new: &usize| {
            self.old_of(new).is_some_and(|old| self.parts.old.get(old).file == self.parts.new.get(new).file)
        };
        let candidates: Vec<usize> = all.clone().filter(stays_in_file).collect();
        let mut is_moved: Vec<bool> = all.map(|new| self.old_of(new).is_some()).collect();
        self.clear_those_in_order(&candidates, |new| weights[new] as usize, &mut is_moved);
        is_moved
    }

    /// The subsections of a section that moved have not moved themselves, as far as they keep their order within it.
    fn clear_those_carried_along(&self, is_moved: &mut [bool]) {
        let parent = |new: usize| self.parts.new.get(new).parent;
        let is_carried = |&new: &usize| {
            is_moved[new] && parent(new).is_some_and(|parent| is_moved[parent]) && self.keeps_parent(new)
        };
        let mut carried: Vec<usize> = (0..is_moved.len()).filter(is_carried).collect();
        carried.sort_by_key(|&new| parent(new));
        for siblings in carried.chunk_by(|&first, &second| parent(first) == parent(second)) {
            self.clear_those_in_order(siblings, |new| self.parts.new.get(new).size + 1, is_moved);
        }
    }

    /// Of some paired new parts, in order, the heaviest choice that is in the old order too has not moved.
    fn clear_those_in_order(&self, candidates: &[usize], weight: impl Fn(usize) -> usize, is_moved: &mut [bool]) {
        let olds: Vec<usize> = candidates.iter().filter_map(|&new| self.old_of(new)).collect();
        let stays = heaviest_in_order(&olds, |index| weight(candidates[index]));
        for (&new, stays) in candidates.iter().zip(stays) {
            is_moved[new] &= !stays;
        }
    }

    fn firsts_of_runs(&self, is_moved: &[bool]) -> Vec<OptionalIndex> {
        let mut firsts = vec![OptionalIndex::NONE; is_moved.len()];
        for new in (0..is_moved.len()).filter(|&new| is_moved[new]) {
            let Some(previous) = self.parts.new.get(new).previous_sibling else { continue };
            let old_previous = self.old_of(new).and_then(|old| self.parts.old.get(old).previous_sibling);
            if is_moved[previous] && self.old_of(previous) == old_previous {
                firsts[new] = OptionalIndex::new(firsts[previous].get().or(Some(previous)));
            }
        }
        firsts
    }
}
