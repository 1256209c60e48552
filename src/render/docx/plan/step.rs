//! The steps of a plan. What only one version has is called lone.

use std::ops::Range;

use super::links::Links;
use crate::input::manuscript::model::{Inline, Paragraph};
use crate::input::manuscript::xml::Node;
use crate::pair::{Pair, Side};

/// Something in the old version, the new one or both.
#[derive(Clone, Copy, PartialEq, Eq)]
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

    pub fn get(self, wanted: Side) -> Option<T> {
        match self {
            Versions::Only(side, only) => (side == wanted).then_some(only),
            Versions::Both(both) => Some(both[wanted]),
        }
    }

    /// `None` if `convert` gives that for any version.
    pub fn try_map<U>(self, convert: impl Fn(T) -> Option<U>) -> Option<Versions<U>> {
        Some(match self {
            Versions::Only(side, only) => Versions::Only(side, convert(only)?),
            Versions::Both(both) => Versions::Both(Pair::new(convert(both.old)?, convert(both.new)?)),
        })
    }
}

#[derive(Clone)]
pub enum Step<'a> {
    /// Two paragraphs with the same runs. Their own properties may differ.
    Same(Pair<&'a Paragraph<'a>>),
    /// What follows belongs to this new paragraph.
    Enter(&'a Paragraph<'a>),
    Piece(Piece<'a>),
    /// The place of a bound of the new paragraph that is written elsewhere.
    Vacancy,
    Mark(Mark<'a>),
    /// What stands between paragraphs.
    Marker(Piece<'a>),
    /// The start and end of a table, row or cell.
    Open(Versions<Node<'a>>),
    Close(Versions<Node<'a>>),
    /// The columns of a table that stays, each with its index in the grids that have it.
    Grid(Pair<Node<'a>>, Vec<Versions<usize>>),
    /// An empty cell, where a row of one version crosses a column of this other one.
    Crossing(Side),
    /// A paragraph in neither version, which keeps a deleted table from fusing with an inserted one.
    Divider,
    /// The bounds of one end of a move, with the move's number.
    MoveStart(Side, usize),
    MoveEnd(Side, usize),
}

/// An inline, or a part of its text.
#[derive(Clone)]
pub struct Piece<'a> {
    pub inline: Versions<&'a Inline<'a>>,
    /// Within the latest version's text.
    pub bytes: Range<usize>,
    /// Where it starts in the compared text, unless its paragraph is blank.
    pub at: Option<usize>,

    /// The number of its move.
    pub moved: Option<usize>,
    /// Such a piece of one version stays if it is new, and goes if it is old, without being tracked.
    pub is_passive: bool,
}

/// The end of a paragraph, which holds its properties.
#[derive(Clone, Copy)]
pub struct Mark<'a> {
    pub paragraph: Versions<&'a Paragraph<'a>>,
    /// For a mark of one version: the paragraph that its text becomes part of when the mark goes. It needs the
    /// properties of that one, for the reason that `joins` gives.
    pub heir: Option<&'a Paragraph<'a>>,
    pub moved: Option<usize>,
}

impl<'a> Step<'a> {
    pub fn mark(paragraph: Versions<&'a Paragraph<'a>>) -> Self {
        Step::Mark(Mark { paragraph, heir: None, moved: None })
    }

    /// The paragraph that this step ends.
    pub fn ended_paragraph(&self) -> Option<Versions<&'a Paragraph<'a>>> {
        match *self {
            Step::Same(both) => Some(Versions::Both(both)),
            Step::Mark(mark) => Some(mark.paragraph),
            _ => None,
        }
    }
}

impl<'a> Piece<'a> {
    pub fn whole(inline: Versions<&'a Inline<'a>>) -> Self {
        Piece { inline, bytes: 0..inline.latest().text.len(), at: None, moved: None, is_passive: false }
    }
}

pub(super) struct Planner<'l, 'a> {
    pub links: &'l Links<'l>,
    pub steps: Vec<Step<'a>>,
}
