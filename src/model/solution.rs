//! What every model's algorithm returns.

use crate::engine::{Match, Track};

/// A script, in token positions from the start of the two files.
#[derive(Clone)]
pub(super) struct Solution {
    pub kept: Vec<Match>,
    pub blocks: Vec<Track>,
    pub coarse: bool,
}
