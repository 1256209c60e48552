//! An A* search over the orders into which moves can bring the old tokens.
//!
//! Any script can make its moves first. An insertion can wait until the end, and text that is to be
//! deleted can ride along with a neighbour. So the optimum is the least, over all orders, of the
//! moves that reach the order plus its distance from the new text without moves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use foldhash::HashMap;

use super::bounds::neighbours;
use super::meter::Meter;

/// Costs closer than this are equal, whatever the order in which they were summed.
pub(super) const TOLERANCE: f64 = 1e-9;
/// Remembering an order takes as much of the limit as this many steps, which bounds the memory.
const STEPS_PER_NODE: usize = 500;

/// Swaps the neighbouring blocks `start..middle` and `middle..end`.
#[derive(Clone, Copy, Default)]
pub(super) struct BlockSwap {
    pub start: usize,
    pub middle: usize,
    pub end: usize,
}

impl BlockSwap {
    pub fn apply<T>(self, tokens: &mut [T]) {
        tokens[self.start..self.end].rotate_left(self.middle - self.start);
    }
}

pub(super) trait Goal {
    /// What the rest of a script from this order costs at least, with or without more moves.
    fn at_least(&mut self, order: &[u32]) -> f64;
    /// What it costs without more moves.
    fn finish(&mut self, order: &[u32]) -> f64;
}

pub(super) struct Search<'a> {
    pub move_price: f64,
    pub moves_blocks: bool,
    /// Only scripts of at most this cost are of interest.
    pub ceiling: f64,
    /// The steps that looking at one order takes.
    pub steps_per_order: usize,
    pub meter: &'a Meter<'a>,
}

/// The search used up its steps.
pub(super) struct Exhausted;

struct Node {
    order: Rc<[u32]>,
    moves: usize,
    parent: usize,
    swap: BlockSwap,
}

impl Search<'_> {
    fn swaps(&self, len: usize) -> impl Iterator<Item = BlockSwap> + use<> {
        let moves_blocks = self.moves_blocks;
        let all = (0..len).flat_map(move |start| {
            (start + 1..len).flat_map(move |middle| (middle + 1..=len).map(move |end| BlockSwap { start, middle, end }))
        });
        all.filter(move |swap| moves_blocks || swap.middle - swap.start == 1 || swap.end - swap.middle == 1)
    }

    /// The moves of a cheapest script, if one lies under the ceiling.
    pub fn run(&self, start: &[u32], goal: &mut impl Goal) -> Result<Option<Vec<BlockSwap>>, Exhausted> {
        let mut nodes = vec![Node { order: start.into(), moves: 0, parent: 0, swap: BlockSwap::default() }];
        let mut fewest_moves: HashMap<Rc<[u32]>, usize> = HashMap::from_iter([(nodes[0].order.clone(), 0)]);
        // The bits of floats that are not negative sort as their values do. Among equals the deepest goes first.
        let mut queue = BinaryHeap::from([(Reverse(goal.at_least(start).to_bits()), 0, 0)]);
        let mut to_beat = self.ceiling + TOLERANCE;
        let mut best = None;
        let mut next = start.to_vec();
        while let Some((Reverse(bound), moves, node)) =
            queue.pop().filter(|(bound, ..)| f64::from_bits(bound.0) <= to_beat)
        {
            let order = nodes[node].order.clone();
            if fewest_moves[&order] < moves {
                continue;
            }
            let cost = moves as f64 * self.move_price + goal.finish(&order);
            if cost <= to_beat {
                to_beat = cost - TOLERANCE;
                best = Some(node);
            }
            let spent = (moves + 1) as f64 * self.move_price;
            for swap in self.swaps(order.len()).take_while(|_| spent.max(f64::from_bits(bound)) <= to_beat) {
                self.meter.count(self.steps_per_order);
                if self.meter.is_spent() {
                    return Err(Exhausted);
                }
                next.copy_from_slice(&order);
                swap.apply(&mut next);
                let bound = spent + goal.at_least(&next);
                if bound <= to_beat && fewest_moves.get(&next[..]).is_none_or(|&known| moves + 1 < known) {
                    self.meter.count(STEPS_PER_NODE);
                    queue.push((Reverse(bound.to_bits()), moves + 1, nodes.len()));
                    nodes.push(Node { order: next[..].into(), moves: moves + 1, parent: node, swap });
                    fewest_moves.insert(nodes[nodes.len() - 1].order.clone(), moves + 1);
                }
            }
        }
        Ok(best.map(|last| {
            let path =
                std::iter::successors(Some(&nodes[last]), |node| Some(&nodes[node.parent])).take(nodes[last].moves);
            path.map(|node| node.swap).collect::<Vec<_>>().into_iter().rev().collect()
        }))
    }
}

/// Counts the neighbours of one new text that an order lacks, quickly enough for a search.
pub(super) struct Joins {
    wanted: Vec<i32>,
    total: usize,
    edge: u32,
}

impl Joins {
    pub fn new(new: &[u32], alphabet: usize) -> Self {
        let mut joins =
            Joins { wanted: vec![0; (alphabet + 1) * (alphabet + 1)], total: new.len() + 1, edge: alphabet as u32 };
        for pair in neighbours(new, joins.edge) {
            *joins.slot(pair) += 1;
        }
        joins
    }

    fn slot(&mut self, (before, after): (u32, u32)) -> &mut i32 {
        &mut self.wanted[(before * (self.edge + 1) + after) as usize]
    }

    pub fn missing(&mut self, order: &[u32]) -> usize {
        let mut missing = self.total;
        for pair in neighbours(order, self.edge) {
            missing -= usize::from(*self.slot(pair) > 0);
            *self.slot(pair) -= 1;
        }
        for pair in neighbours(order, self.edge) {
            *self.slot(pair) += 1;
        }
        missing
    }
}
