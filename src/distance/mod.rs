//! A model's answer as plain data: its name, the distance, and the operations that add up to it.

mod model;

use std::fmt;

use serde_json::{Value, json};

pub use model::Model;

/// A kind of step in a model's script.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Operation {
    /// Moves a token or a block.
    Move,
    /// Copies a block.
    Copy,
    /// Copies a block, with all its code points shifted alike.
    Shift,
    /// Deletes a block.
    BlockDelete,
    /// Deletes a token.
    Delete,
    /// Inserts a token.
    Insert,
    /// Replaces a token.
    Substitute,
}

impl Operation {
    /// The key of the operation's cost.
    pub fn name(self) -> &'static str {
        match self {
            Operation::Move => "move",
            Operation::Copy => "copy",
            Operation::Shift => "shift",
            Operation::BlockDelete => "block-delete",
            Operation::Delete => "delete",
            Operation::Insert => "insert",
            Operation::Substitute => "substitute",
        }
    }
}

/// All operations of one kind in a script.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// The kind.
    pub operation: Operation,
    /// How many there are.
    pub count: usize,
    /// What they cost together.
    pub cost: f64,
}

/// How far the old text is from the new under one model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distance {
    /// The model.
    pub model: Model,
    /// The cost of the best script found; infinite if the model has none.
    pub cost: f64,
    /// What any script costs at least. It equals `cost` when that is known to be the optimum.
    pub lower_bound: f64,
    /// The script's operations, which add up to `cost`. Empty if only the cost was asked for.
    pub operations: Vec<Tally>,
}

/// Drops the noise of binary fractions, so that three times 0.1 prints as 0.3.
pub(crate) fn rounded(cost: f64) -> f64 {
    /// Significant digits after the first: fewer than a long sum of `f64` keeps.
    const DIGITS: usize = 10;
    if cost.fract() == 0.0 { cost + 0.0 } else { format!("{cost:.DIGITS$e}").parse().unwrap_or(cost) }
}

pub(crate) fn add(tallies: &mut Vec<Tally>, tally: Tally) {
    match tallies.binary_search_by_key(&tally.operation, |known| known.operation) {
        Ok(at) => {
            (tallies[at].count, tallies[at].cost) = (tallies[at].count + tally.count, tallies[at].cost + tally.cost)
        }
        Err(at) if tally.count > 0 => tallies.insert(at, tally),
        Err(_) => {}
    }
}

impl Distance {
    /// Whether `cost` is known to be the optimum, and not only an upper bound.
    pub fn is_exact(&self) -> bool {
        self.lower_bound >= self.cost
    }

    pub(crate) fn total(model: Model, parts: &[Distance]) -> Distance {
        let mut operations = Vec::new();
        for &tally in parts.iter().flat_map(|part| &part.operations) {
            add(&mut operations, tally);
        }
        for tally in operations.iter_mut() {
            tally.cost = rounded(tally.cost);
        }
        let sum = |value: fn(&Distance) -> f64| rounded(parts.iter().map(value).sum());
        Distance { model, cost: sum(|part| part.cost), lower_bound: sum(|part| part.lower_bound), operations }
    }

    pub(crate) fn record(&self) -> Value {
        let record = |tally: &Tally| json!({"op": tally.operation.name(), "count": tally.count, "cost": tally.cost});
        let operations: Vec<Value> = self.operations.iter().map(record).collect();
        json!({"model": self.model.name(), "cost": self.cost, "exact": self.is_exact(), "lower_bound": self.lower_bound, "operations": operations})
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Distance { model, cost, lower_bound, .. } = self;
        write!(formatter, "{model} distance {cost}")?;
        if !self.is_exact() {
            write!(formatter, " (an upper bound; the optimum is at least {lower_bound})")?;
        }
        self.operations.iter().enumerate().try_for_each(|(index, Tally { operation, count, cost })| {
            write!(formatter, "{} {count} x {} = {cost}", if index == 0 { ":" } else { "," }, operation.name())
        })
    }
}
