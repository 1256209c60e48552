//! The published block edit distances, each with a script that achieves it.
//!
//! ```
//! use blockdiff::model::{Model, Query};
//! use blockdiff::{FilePair, Input, Unit};
//!
//! let pairs = [FilePair::new(Input::new("old", b"cdeab"), Input::new("new", b"abcde"))?];
//! let mut query = Query::new(Model::BlockMove);
//! query.options.unit = Unit::Char;
//! assert_eq!(query.distance(&pairs)?.cost, 1.0);
//! assert_eq!(query.script(&pairs)?.blocks().len(), 1);
//! # Ok::<(), blockdiff::Error>(())
//! ```

mod automaton;
mod bounds;
mod copies;
mod costs;
mod exact;
mod indel;
mod meter;
mod moves;
mod nested;
mod price;
mod query;
mod search;
mod solution;
mod solve;
mod table;
mod within;

pub use costs::{Copies, Costs};
pub use exact::Step;
pub use query::Query;
pub use within::Verdict;

pub use crate::distance::{Distance, Model, Operation, Tally};
