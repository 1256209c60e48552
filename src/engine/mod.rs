//! The papers' algorithms, over sequences of ids. The engine does no I/O, and knows no text and no reader.
//!
//! Stages 1 to 3 (`greedy`, `subsequence`, `recover`) are Shapira and Storer's block-move algorithm.

pub(crate) mod bit_parallel;
mod claims;
mod dense;
pub(crate) mod greedy;
pub(crate) mod hirschberg;
mod holes;
mod recover;
mod scan;
mod seeds;
pub(crate) mod sparse;
pub(crate) mod subsequence;
#[cfg(test)]
mod tests;
mod track;

pub(crate) use claims::Claims;
pub(crate) use dense::Dense;
pub(crate) use holes::Holes;
pub(crate) use recover::{pair_equal, recover_moves};
pub(crate) use track::{End, Kind, Match, Span, Track, between, gaps, single};
