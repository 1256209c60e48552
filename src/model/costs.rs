//! What each operation costs, and where copies may come from.

use std::str::FromStr;

use super::Model;
use crate::Error;

/// Keeps any sum of whole costs exact in an `f64`.
const MAX_COST: f64 = 1e6;
const KEYS: [&str; 9] =
    ["insert", "delete", "substitute", "move", "block-delete", "block-delete-each", "copy", "copy-each", "shift"];

/// Costs other than the default ones, parsed from text such as `insert=2,move=0.5`.
///
/// The keys are `insert`, `delete`, `move`, `block-delete`, `copy` and `shift`, which default to 1;
/// `block-delete-each` and `copy-each`, which default to 0; and `substitute`, which is off unless given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Costs(Vec<(&'static str, f64)>);

impl FromStr for Costs {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let mut costs = Vec::new();
        for item in list.split(',') {
            let invalid = |cause: String| Error::InvalidQuery(format!("cost {item:?}: {cause}"));
            let (key, value) = item.split_once('=').ok_or_else(|| invalid("write it as key=value".into()))?;
            let key = KEYS
                .into_iter()
                .find(|&known| known == key.trim())
                .ok_or_else(|| invalid(format!("the keys are {}", KEYS.join(", "))))?;
            match value.trim().parse::<f64>() {
                _ if costs.iter().any(|&(given, _)| given == key) => {
                    return Err(invalid(format!("{key} is given twice")));
                }
                Ok(value) if (0.0..=MAX_COST).contains(&value) => costs.push((key, value.abs())),
                Ok(value) if value < 0.0 => return Err(invalid("a cost cannot be negative".into())),
                _ => return Err(invalid(format!("the value must be a number from 0 to {MAX_COST}"))),
            }
        }
        Ok(Costs(costs))
    }
}

/// The sources of copies, parsed from a list of `external`, `internal` and `shifted`.
///
/// `shifted` applies to the other sources listed, or alone to both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Copies {
    pub(super) external: bool,
    pub(super) internal: bool,
    pub(super) shifted: bool,
}

impl FromStr for Copies {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let mut copies = Copies::default();
        for source in list.split(',') {
            *match source.trim() {
                "external" => &mut copies.external,
                "internal" => &mut copies.internal,
                "shifted" => &mut copies.shifted,
                _ => {
                    return Err(Error::InvalidQuery(format!(
                        "unknown source {source:?}: use external, internal or shifted"
                    )));
                }
            } = true;
        }
        Ok(copies)
    }
}

/// The cost of every operation under one model. What the model lacks costs infinitely much.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub insert: f64,
    pub delete: f64,
    pub substitute: f64,
    pub moved: f64,
    pub block_delete: f64,
    pub block_delete_each: f64,
    pub copy: f64,
    pub copy_each: f64,
    pub shift: f64,
    pub copies: Copies,
}

impl Prices {
    pub const LEVENSHTEIN: Prices = Prices {
        insert: 1.0,
        delete: 1.0,
        substitute: 1.0,
        moved: f64::INFINITY,
        block_delete: f64::INFINITY,
        block_delete_each: 0.0,
        copy: f64::INFINITY,
        copy_each: 0.0,
        shift: f64::INFINITY,
        copies: Copies { external: false, internal: false, shifted: false },
    };

    pub fn new(model: Model, costs: &Costs, copies: Copies) -> Result<Self, Error> {
        let refused = |cause: String| Err(Error::InvalidQuery(cause));
        let copies = match model {
            Model::Copy | Model::CopyNested if copies == Copies::default() => Copies { external: true, ..copies },
            Model::CopyNested if copies.shifted => return refused(format!("model {model} has no shifted copies")),
            Model::Copy | Model::CopyNested => copies,
            _ if copies != Copies::default() => return refused(format!("model {model} makes no copies")),
            _ => copies,
        };
        let honoured = keys_of(model, copies);
        if let Some((key, _)) = costs.0.iter().find(|(key, _)| !honoured.contains(key)) {
            return refused(format!(
                "cost {key} does not apply to model {model}, which here takes {}",
                honoured.join(", ")
            ));
        }
        let given = |key: &str| costs.0.iter().find(|&&(given, _)| given == key).map(|&(_, value)| value);
        let price = |key: &str| given(key).unwrap_or(if honoured.contains(&key) { 1.0 } else { f64::INFINITY });
        Ok(Prices {
            insert: price("insert"),
            delete: price("delete"),
            substitute: given("substitute").unwrap_or(f64::INFINITY),
            moved: price("move"),
            block_delete: price("block-delete"),
            block_delete_each: given("block-delete-each").unwrap_or(0.0),
            copy: price("copy"),
            copy_each: given("copy-each").unwrap_or(0.0),
            shift: price("shift"),
            copies,
        })
    }

    /// The same prices, for single-token edits alone.
    pub fn without_blocks(&self) -> Prices {
        Prices { insert: self.insert, delete: self.delete, substitute: self.substitute, ..Prices::LEVENSHTEIN }
    }

    pub fn block_deletion(&self, tokens: usize) -> f64 {
        self.block_delete + times(tokens, self.block_delete_each)
    }

    /// The cheaper way to delete so many tokens in a row.
    pub fn deletion(&self, tokens: usize) -> f64 {
        times(tokens, self.delete).min(self.block_deletion(tokens))
    }
}

/// A product in which no operations cost nothing, even if one costs infinitely much.
pub(super) fn times(count: usize, price: f64) -> f64 {
    if count == 0 { 0.0 } else { count as f64 * price }
}

fn keys_of(model: Model, copies: Copies) -> Vec<&'static str> {
    let keys = match model {
        Model::Indel => "insert delete substitute",
        Model::TokenMove | Model::BlockMove => "insert delete move",
        Model::BlockDeleteOnly => "block-delete block-delete-each",
        Model::BlockDelete => "insert block-delete block-delete-each",
        Model::BlockDeleteTokenMove => "insert move block-delete block-delete-each",
        Model::BlockMoveDelete => "insert delete move block-delete block-delete-each",
        Model::Copy => "insert delete substitute block-delete block-delete-each copy-each",
        Model::CopyNested => "insert delete substitute block-delete block-delete-each",
    };
    keys.split(' ')
        .chain((copies.external || copies.internal).then_some("copy"))
        .chain(copies.shifted.then_some("shift"))
        .collect()
}
