//! The true optimum of a model with moves, as a list of steps.

use std::fmt;
use std::ops::Range;

use super::costs::{Prices, times};
use super::meter::Meter;
use super::search::{BlockSwap, Exhausted, Goal, Joins, Search};
use super::solve::Problem;
use super::table::Table;
use super::{Model, Operation, bounds};
use crate::distance::rounded;
use crate::engine::gaps;
use crate::pair::Pair;
use crate::printable;

/// Up to this many tokens the search is tried whatever its worst case, as pruning mostly keeps it far below.
const ALWAYS_TRIED: usize = 12;
/// A subsequence is matched in one machine word, and a search of longer text would never end.
pub(super) const MAX_TOKENS: usize = 64;

/// One operation of an optimal script. It acts on the result of the step before.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What is done.
    pub operation: Operation,
    /// What it costs.
    pub cost: f64,
    /// The text that is moved, deleted or inserted, made printable.
    pub text: String,
    /// The whole text afterwards, made printable.
    pub result: String,
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} \"{}\" (cost {}): \"{}\"", self.operation.name(), self.text, self.cost, self.result)
    }
}

/// The most steps that the search can take, or 0 if it is to be tried anyway.
pub(super) fn worst_case(problem: &Problem) -> f64 {
    let lengths = problem.lengths();
    let swaps = (lengths.old as f64).powi(3) / 6.0;
    let factorial = |count: usize| (1..=count).map(|factor| factor as f64).product::<f64>();
    let orders = factorial(lengths.old) / problem.dense.counts().old.into_iter().map(factorial).product::<f64>();
    let floor = bounds::least_cost(bounds::surplus(&problem.dense), 0, &problem.prices);
    let most_moves = (problem.cost(&Meter::silent()) - floor) / problem.prices.moved;
    if lengths.old <= ALWAYS_TRIED {
        0.0
    } else {
        orders.min(swaps.powi((most_moves as i32).saturating_sub(1))) * swaps
    }
}

struct Cheapest<'a> {
    new: &'a [u32],
    prices: &'a Prices,
    joins: Joins,
    /// The bound for each number of missing joins.
    by_joins: Vec<f64>,
    /// Where only single tokens move: for each symbol, its places in the new text.
    places: Option<Vec<u64>>,
    shared: usize,
}

impl Goal for Cheapest<'_> {
    fn at_least(&mut self, order: &[u32]) -> f64 {
        // A token outside a longest common subsequence is moved or inserted by a step of its own.
        let by_subsequence = self.places.as_ref().map_or(0.0, |places| {
            let step = |flat: u64, &symbol: &u32| {
                flat.wrapping_add(flat & places[symbol as usize]) | (flat & !places[symbol as usize])
            };
            let kept = order.iter().fold(u64::MAX, step).count_zeros() as usize;
            self.by_joins[0] + times(self.shared - kept, self.prices.moved.min(self.prices.insert))
        });
        self.by_joins[self.joins.missing(order)].max(by_subsequence)
    }

    fn finish(&mut self, order: &[u32]) -> f64 {
        Table::new(Pair::new(order, self.new), self.prices, &Meter::silent()).distance()
    }
}

/// `spell` gives the text of some symbols.
pub(super) fn steps(
    problem: &Problem,
    meter: &Meter,
    spell: &dyn Fn(&[u32]) -> Vec<u8>,
) -> Result<Vec<Step>, Exhausted> {
    let symbols = problem.dense.symbols.slices();
    let prices = &problem.prices;
    let moves_blocks = problem.model != Model::BlockDeleteTokenMove;
    // Tokens that the old text lacks are inserted last whatever the order, and only blur the bounds.
    let new: Vec<u32> = symbols.new.iter().copied().filter(|symbol| symbols.old.contains(symbol)).collect();
    let foreign = symbols.new.len() - new.len();
    let mut surplus = bounds::surplus(&problem.dense);
    surplus.new -= foreign;
    let places_of = |symbol: u32| (0..new.len()).filter(|&at| new[at] == symbol).map(|at| 1 << at).sum();
    let mut goal = Cheapest {
        new: &new,
        prices,
        joins: Joins::new(&new, problem.dense.alphabet),
        by_joins: (0..=new.len() + 1).map(|joins| bounds::least_cost(surplus, joins, prices)).collect(),
        places: (!moves_blocks).then(|| (0..problem.dense.alphabet as u32).map(places_of).collect()),
        shared: new.len() - surplus.new,
    };
    let ceiling = problem.cost(&Meter::silent()) - times(foreign, prices.insert);
    let search = Search {
        move_price: prices.moved,
        moves_blocks,
        ceiling: ceiling * (1.0 + f64::EPSILON.sqrt()),
        steps_per_order: symbols.old.len(),
        meter,
    };
    let swaps = search.run(symbols.old, &mut goal)?.ok_or(Exhausted)?;

    let mut writer = StepWriter { order: symbols.old.to_vec(), steps: Vec::new(), spell };
    for swap in swaps {
        writer.swap(swap, prices.moved);
    }
    let rest = Table::new(Pair::new(&writer.order, symbols.new), prices, &Meter::silent()).solve().ok_or(Exhausted)?;
    for gap in gaps(&problem.lengths().map(|len| 0..len), &rest.kept) {
        let at = gap.new.start;
        let deleted = gap.old.len();
        if prices.block_deletion(deleted) < times(deleted, prices.delete) {
            writer.delete(Operation::BlockDelete, at..at + deleted, prices.block_deletion(deleted));
        } else {
            for _ in gap.old {
                writer.delete(Operation::Delete, at..at + 1, prices.delete);
            }
        }
        for at in gap.new {
            writer.order.insert(at, symbols.new[at]);
            writer.record(Operation::Insert, &symbols.new[at..=at], prices.insert);
        }
    }
    Ok(writer.steps)
}

struct StepWriter<'a> {
    order: Vec<u32>,
    steps: Vec<Step>,
    spell: &'a dyn Fn(&[u32]) -> Vec<u8>,
}

impl StepWriter<'_> {
    fn record(&mut self, operation: Operation, text: &[u32], cost: f64) {
        let [text, result] = [text, &self.order].map(|symbols| printable(&(self.spell)(symbols)));
        self.steps.push(Step { operation, cost: rounded(cost), text, result });
    }

    fn swap(&mut self, swap: BlockSwap, cost: f64) {
        let (left, right) = self.order[swap.start..swap.end].split_at(swap.middle - swap.start);
        let shorter = if left.len() <= right.len() { left } else { right }.to_vec();
        swap.apply(&mut self.order);
        self.record(Operation::Move, &shorter, cost);
    }

    fn delete(&mut self, operation: Operation, tokens: Range<usize>, cost: f64) {
        let deleted: Vec<u32> = self.order.drain(tokens).collect();
        self.record(operation, &deleted, cost);
    }
}
