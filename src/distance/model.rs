//! The models, by name.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A set of edit operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Insert and delete a token; Levenshtein's distance if substituting has a cost.
    Indel,
    /// Insert, delete and move a token.
    TokenMove,
    /// Delete a block.
    BlockDeleteOnly,
    /// Insert a token and delete a block.
    BlockDelete,
    /// Insert a token, delete a block and move a token. The answer is an upper bound.
    BlockDeleteTokenMove,
    /// Insert and delete a token, and move a block. The answer is an upper bound.
    BlockMove,
    /// Insert and delete a token, and move and delete a block. The answer is an upper bound.
    BlockMoveDelete,
    /// Insert and delete a token, and delete and copy a block.
    Copy,
    /// Like [`Model::Copy`], but copied text may be edited.
    CopyNested,
}

impl Model {
    /// Every model.
    pub const ALL: &[Model] = {
        use Model::*;
        &[
            Indel,
            TokenMove,
            BlockDeleteOnly,
            BlockDelete,
            BlockDeleteTokenMove,
            BlockMove,
            BlockMoveDelete,
            Copy,
            CopyNested,
        ]
    };

    /// The name that `--model` takes.
    pub fn name(self) -> &'static str {
        match self {
            Model::Indel => "indel",
            Model::TokenMove => "token-move",
            Model::BlockDeleteOnly => "block-delete-only",
            Model::BlockDelete => "block-delete",
            Model::BlockDeleteTokenMove => "block-delete-token-move",
            Model::BlockMove => "block-move",
            Model::BlockMoveDelete => "block-move-delete",
            Model::Copy => "copy",
            Model::CopyNested => "copy-nested",
        }
    }

    /// Whether the model's answer is always the optimum, with no need for a search.
    pub fn is_exact(self) -> bool {
        !matches!(self, Model::BlockDeleteTokenMove | Model::BlockMove | Model::BlockMoveDelete)
    }
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Model::ALL.iter().copied().find(|model| model.name() == name);
        found.ok_or_else(|| Error::InvalidQuery(format!("unknown model {name:?}")))
    }
}
