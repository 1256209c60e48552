//! Merges two versions into one sequence of steps, in a shape that Word can accept or reject.
//!
//! The script knows only text. Here a table stays a table, a field is kept or replaced whole, and the last paragraph
//! mark of a cell, note or body stays.

mod blocks;
mod groups;
mod links;
mod moves;
mod pairing;
mod paragraphs;

use std::ops::Range;

pub use blocks::Planner;
pub use links::Links;
pub use moves::mark_moves;

use crate::input::manuscript::model::{Inline, Paragraph};
use crate::input::manuscript::xml::Node;
use crate::pair::{Pair, Side};

/// Something in the old version, the new one or both.
#[derive(Clone, Copy)]
pub enum Versions<T> {
    Only(Side, T),
    Both(Pair<T>),
}

impl<T: Copy> Versions<T> {
    /// The new version, if there is one.
    pub fn latest(self) -> T {
        match self {
            Versions::Only(_, only) => only,
            Versions::Both(both) => both.new,
        }
    }

    /// The one side that has it, unless it is kept.
    pub fn lone_side(self) -> Option<Side> {
        if let Versions::Only(side, _) = self { Some(side) } else { None }
    }
}

#[derive(Clone)]
pub enum Step<'a> {
    /// A paragraph that is copied from the new file as it is.
    Untouched(&'a Paragraph<'a>),
    /// What follows belongs to this new paragraph.
    Enter(&'a Paragraph<'a>),
    Piece(Piece<'a>),
    /// The end of a paragraph, which holds its properties.
    Mark {
        paragraph: Versions<&'a Paragraph<'a>>,
        is_restyled: bool,
        moved: Option<usize>,
    },
    /// The start and end of a table, row or cell.
    Open(Versions<Node<'a>>),
    Close(Versions<Node<'a>>),
    /// A paragraph in neither version, which keeps a deleted table from fusing with an inserted one.
    Divider,
    /// The bounds of one end of a move.
    MoveStart(Side, usize),
    MoveEnd(Side, usize),
}

impl<'a> Step<'a> {
    fn lone_mark(side: Side, paragraph: &'a Paragraph<'a>) -> Self {
        Step::Mark { paragraph: Versions::Only(side, paragraph), is_restyled: false, moved: None }
    }
}

/// An inline, or a part of its text.
#[derive(Clone)]
pub struct Piece<'a> {
    pub inline: Versions<&'a Inline<'a>>,
    /// Within the latest version's text.
    pub bytes: Range<usize>,
    /// Where it starts in the compared text, unless its paragraph is blank.
    pub at: Option<usize>,
    pub moved: Option<usize>,
}
