//! Sends one pair of token sequences to its model's algorithm, and says beforehand what that takes.

use super::copies::{CopySources, ShiftShape};
use super::costs::{Prices, times};
use super::meter::{Meter, STEPS_PER_BYTE};
use super::nested::Nested;
use super::solution::Solution;
use super::table::Table;
use super::{Model, bounds, indel, moves, price};
use crate::engine::Dense;
use crate::pair::Pair;

pub(super) struct Problem {
    pub model: Model,
    pub prices: Prices,
    pub dense: Dense,
    /// Empty unless copies may be shifted.
    pub shapes: Pair<Vec<ShiftShape>>,
}

/// The steps that a model takes, and its memory counted in steps.
pub(super) fn work(model: Model, prices: &Prices, symbols: Pair<&[u32]>, wants_script: bool) -> (f64, f64) {
    /// What an automaton's states take, with their tables of transitions.
    const AUTOMATON_BYTES_PER_TOKEN: f64 = 400.0;
    let lengths = symbols.map(<[u32]>::len);
    let Pair { old, new } = lengths.map(|len| len as f64 + 1.0);
    let copies = prices.copies;
    let is_traced = wants_script || model == Model::BlockDeleteTokenMove;
    // Tracing a path computes each cell about twice.
    let (passes, path) = if is_traced { (2.0, Table::path_memory(lengths)) } else { (1.0, 0.0) };
    let (steps, bytes) = match model {
        Model::BlockMove | Model::BlockMoveDelete => (0.0, 0.0),
        Model::Indel | Model::TokenMove => (passes * indel::steps(symbols, prices), 0.0),
        Model::BlockDeleteOnly | Model::BlockDelete | Model::BlockDeleteTokenMove => (passes * old * new, path),
        Model::Copy => {
            (passes * old * new * (2.0 + f64::from(copies.shifted)), path + AUTOMATON_BYTES_PER_TOKEN * old.max(new))
        }
        Model::CopyNested => {
            let sources = f64::from(copies.external) * old + f64::from(copies.internal) * new / 3.0;
            ((sources + passes * old) * new * new / 2.0, path + size_of::<f64>() as f64 * new * new / 2.0)
        }
    };
    (steps, bytes * STEPS_PER_BYTE)
}

impl Problem {
    pub fn lengths(&self) -> Pair<usize> {
        self.dense.symbols.as_ref().map(Vec::len)
    }

    fn table<'a>(&'a self, meter: &'a Meter) -> Table<'a> {
        let symbols = self.dense.symbols.slices();
        let prices = &self.prices;
        let table = Table::new(symbols, prices, meter);
        match self.model {
            Model::Copy => Table { sources: CopySources::all(symbols, self.shapes.slices(), prices), ..table },
            Model::CopyNested => Table { nested: Some(Nested::new(symbols, prices, meter)), ..table },
            _ => table,
        }
    }

    /// The model's script, if it has one.
    pub fn solve(&self, meter: &Meter) -> Option<Solution> {
        let dense = &self.dense;
        let prices = &self.prices;
        match self.model {
            Model::Indel => {
                Some(Solution { kept: indel::kept(dense, prices, meter), blocks: Vec::new(), coarse: false })
            }
            Model::TokenMove => Some(moves::token_move(dense, prices, meter)),
            Model::BlockDeleteTokenMove => moves::block_delete_token_move(dense, prices, meter),
            Model::BlockMove | Model::BlockMoveDelete => moves::block_move(dense, prices),
            Model::BlockDeleteOnly | Model::BlockDelete | Model::Copy | Model::CopyNested => self.table(meter).solve(),
        }
    }

    /// The cost alone, without a script where the model can do without.
    pub fn cost(&self, meter: &Meter) -> f64 {
        let symbols = self.dense.symbols.slices();
        let prices = &self.prices;
        match self.model {
            Model::Indel => indel::distance(symbols, prices, meter),
            Model::TokenMove => {
                let surplus = bounds::surplus(&self.dense);
                let unit_costs = Prices { substitute: f64::INFINITY, ..Prices::LEVENSHTEIN };
                let displaced = (indel::distance(symbols, &unit_costs, meter) as usize - surplus.sum()) / 2;
                times(surplus.old, prices.delete)
                    + times(surplus.new, prices.insert)
                    + times(displaced, prices.moved.min(prices.insert + prices.delete))
            }
            model if model.is_exact() => self.table(meter).distance(),
            _ => self.solve(meter).map_or(f64::INFINITY, |solution| price::cost(&solution, self.lengths(), prices)),
        }
    }

    /// What the optimum is at least, given the model's answer.
    pub fn lower_bound(&self, cost: f64) -> f64 {
        if self.model.is_exact() {
            return cost;
        }
        bounds::least_cost(
            bounds::surplus(&self.dense),
            bounds::missing_joins(self.dense.symbols.slices()),
            &self.prices,
        )
        .min(cost)
    }
}
