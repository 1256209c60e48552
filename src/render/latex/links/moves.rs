//! Turns the comparison's blocks into moves, and gives every atom its lane.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::{AtomLinks, Lane, MovedAtoms};
use crate::pair::{Pair, Side};
use crate::render::latex::atom::{Atoms, Class};
use crate::structure::latex::{NodeKind, TexRole};

/// Less text than this is not worth the two labels of a move. It is about five words.
const MIN_MOVED_BYTES: usize = 25;

/// The links of one block.
type BlockLinks = Vec<Pair<usize>>;

pub(super) fn settle(atoms: &Pair<Atoms>, links: &mut AtomLinks) {
    let mut blocks = Vec::new();
    for block in links_by_block(links) {
        let size: usize = block.iter().map(|link| atoms.new.list[link.new].bytes.len()).sum();
        if size >= MIN_MOVED_BYTES {
            blocks.push(block);
        } else {
            for link in block {
                links.unlink(Side::New, link.new);
            }
        }
    }
    blocks.sort_by_key(|block| block[0].new);

    links.lanes.old.fill(Lane::Unmoved);
    links.lanes.new.fill(Lane::Unmoved);
    for block in &mut blocks {
        take_markup_along(atoms, links, block);
        links.moves.push(MovedAtoms { atoms: Pair::from_fn(|side| extent(block, side)), source: Lane::Unmoved });
    }
    for side in Side::BOTH {
        give_lanes_to_unlinked(links, side);
    }
    for (index, block) in blocks.into_iter().enumerate() {
        for link in block {
            links.link(link, Lane::Move(index));
        }
    }
}

/// Each has its links in new order.
fn links_by_block(links: &AtomLinks) -> Vec<BlockLinks> {
    let mut blocks: BTreeMap<usize, BlockLinks> = BTreeMap::new();
    for (new, &partner) in links.partners.new.iter().enumerate() {
        if let (Some(old), Lane::Move(block)) = (partner, links.lanes.new[new]) {
            blocks.entry(block).or_default().push(Pair::new(old, new));
        }
    }
    blocks.into_values().collect()
}

fn extent(block: &BlockLinks, side: Side) -> Range<usize> {
    let atoms = block.iter().map(|link| link[side]);
    atoms.clone().min().unwrap_or(0)..atoms.max().map_or(0, |last| last + 1)
}

/// Adds to a block the markup at its edges, such as the `\section{` before its first word and the `}` after its last.
fn take_markup_along(atoms: &Pair<Atoms>, links: &mut AtomLinks, block: &mut BlockLinks) {
    let backward = (block[0], -1, &[Class::Open, Class::Item, Class::Silent][..]);
    let forward = (block[block.len() - 1], 1, &[Class::Close, Class::Silent][..]);
    for (edge, step, classes) in [backward, forward] {
        let mut next = edge.map(|atom| atom.wrapping_add_signed(step));
        while is_free_markup(atoms, links, next, classes) {
            // Its lane is set later. Until then, the link keeps the next block from taking it too.
            links.link(next, Lane::Unmoved);
            block.push(next);
            next = next.map(|atom| atom.wrapping_add_signed(step));
        }
    }
}

/// Whether both atoms exist, and are the same unlinked markup of one of the `classes`.
fn is_free_markup(atoms: &Pair<Atoms>, links: &AtomLinks, pair: Pair<usize>, classes: &[Class]) -> bool {
    let (Some(old), Some(new)) = (atoms.old.list.get(pair.old), atoms.new.list.get(pair.new)) else { return false };
    let is_free = !links.is_linked(Side::Old, pair.old) && !links.is_linked(Side::New, pair.new);
    is_free && old.key == new.key && classes.contains(&old.class) && old.kind != NodeKind::Command(TexRole::Document)
}

/// An atom that was deleted or inserted within a move belongs to it, and to the innermost if there are several.
fn give_lanes_to_unlinked(links: &mut AtomLinks, side: Side) {
    let mut longest_first: Vec<usize> = (0..links.moves.len()).collect();
    longest_first.sort_by_key(|&index| Reverse(links.moves[index].atoms[side].len()));
    for index in longest_first {
        let extent = links.moves[index].atoms[side].clone();
        if side == Side::Old {
            links.moves[index].source = links.lanes.old[extent.start];
        }
        for atom in extent {
            if !links.is_linked(side, atom) {
                links.lanes[side][atom] = Lane::Move(index);
            }
        }
    }
}
