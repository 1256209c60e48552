//! Reads the operations of a script off its matches, each gap at its lowest price.

use super::costs::{Prices, times};
use super::solution::Solution;
use crate::distance::{Operation, Tally, add};
use crate::engine::{Holes, Kind, Span, gaps};
use crate::pair::{Pair, Side};

pub(super) fn cost(solution: &Solution, lengths: Pair<usize>, prices: &Prices) -> f64 {
    operations(solution, lengths, prices).iter().map(|tally| tally.cost).sum()
}

pub(super) fn operations(solution: &Solution, lengths: Pair<usize>, prices: &Prices) -> Vec<Tally> {
    let mut tallies = Vec::new();
    let holes = Holes::new(solution.blocks.iter());
    let no_holes = Holes::new([].iter());
    for gap in gaps(&lengths.map(|len| 0..len), &solution.kept) {
        add_gap(&gap, &holes, prices, &mut tallies);
    }
    for block in &solution.blocks {
        let each = times(block.span.new.len(), prices.copy_each);
        let (operation, cost) = match block.kind {
            Kind::Copy { shift: 0, .. } if prices.copy <= prices.shift => (Operation::Copy, prices.copy + each),
            Kind::Copy { .. } => (Operation::Shift, prices.shift + each),
            Kind::Move | Kind::Stay => (Operation::Move, prices.moved),
        };
        add(&mut tallies, Tally { operation, count: 1, cost });
        for gap in block.gaps() {
            add_gap(&gap, &no_holes, &prices.without_blocks(), &mut tallies);
        }
    }
    tallies
}

fn add_gap(gap: &Span, holes: &Holes, prices: &Prices, tallies: &mut Vec<Tally>) {
    let each = |operation, count, price| Tally { operation, count, cost: times(count, price) };
    let mut inserted: usize = holes.pieces(Side::New, gap.new.clone()).map(|piece| piece.len()).sum();
    for mut deleted in holes.pieces(Side::Old, gap.old.clone()).map(|piece| piece.len()) {
        // The price of a deletion is concave in its length, so it pays to substitute all or none.
        let most = deleted.min(inserted);
        if times(most, prices.substitute) + prices.deletion(deleted - most)
            < times(most, prices.insert) + prices.deletion(deleted)
        {
            add(tallies, each(Operation::Substitute, most, prices.substitute));
            deleted -= most;
            inserted -= most;
        }
        let as_block = Tally { operation: Operation::BlockDelete, count: 1, cost: prices.block_deletion(deleted) };
        add(
            tallies,
            if as_block.cost < times(deleted, prices.delete) {
                as_block
            } else {
                each(Operation::Delete, deleted, prices.delete)
            },
        );
    }
    add(tallies, each(Operation::Insert, inserted, prices.insert));
}
