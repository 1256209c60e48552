//! The steps of a plan. What only one version has is called lone.

use std::ops::Range;

use super::shared_text::SharedTexts;
use crate::input::manuscript::model::{Inline, StoryParagraph};
use crate::input::manuscript::xml::XmlNode;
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
pub enum PlanStep<'a> {
    /// Two paragraphs with the same runs. Their own properties may differ.
    Same(Pair<&'a StoryParagraph<'a>>),
    /// What follows belongs to this new paragraph.
    Enter(&'a StoryParagraph<'a>),
    Piece(InlinePiece<'a>),
    /// The place of a bound of the new paragraph that is written elsewhere.
    Vacancy,
    Mark(ParagraphMark<'a>),
    /// What stands between paragraphs.
    Marker(InlinePiece<'a>),
    /// The start and end of a table, row or cell.
    Open(Versions<XmlNode<'a>>),
    Close(Versions<XmlNode<'a>>),
    /// The columns of a table that stays, each with its index in the grids that have it.
    Grid(Pair<XmlNode<'a>>, Vec<Versions<usize>>),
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
pub struct InlinePiece<'a> {
    pub inline: Versions<&'a Inline<'a>>,
    /// Within the latest version's text.
    pub bytes: Range<usize>,
    /// Where it starts in the compared text, unless its paragraph is blank.
    pub at: Option<usize>,

    /// The number of its move.
    pub moved: Option<usize>,
    /// Such a piece of one version stays if it is new, and goes if it is old, without being tracked.
    pub is_untracked: bool,
}

/// The end of a paragraph, which holds its properties.
#[derive(Clone, Copy)]
pub struct ParagraphMark<'a> {
    pub paragraph: Versions<&'a StoryParagraph<'a>>,
    /// For a mark of one version: the paragraph that its text becomes part of when the mark goes. It needs the
    /// properties of that one, for the reason that `joins` gives.
    pub merges_into: Option<&'a StoryParagraph<'a>>,
    pub moved: Option<usize>,
}

impl<'a> PlanStep<'a> {
    pub fn mark(paragraph: Versions<&'a StoryParagraph<'a>>) -> Self {
        PlanStep::Mark(ParagraphMark { paragraph, merges_into: None, moved: None })
    }

    /// The paragraph that this step ends.
    pub fn ended_paragraph(&self) -> Option<Versions<&'a StoryParagraph<'a>>> {
        match *self {
            PlanStep::Same(both) => Some(Versions::Both(both)),
            PlanStep::Mark(mark) => Some(mark.paragraph),
            _ => None,
        }
    }
}

impl<'a> InlinePiece<'a> {
    pub fn whole(inline: Versions<&'a Inline<'a>>) -> Self {
        InlinePiece { inline, bytes: 0..inline.latest().text.len(), at: None, moved: None, is_untracked: false }
    }
}

pub(super) struct Planner<'l, 'a> {
    pub shared: &'l SharedTexts<'l>,
    pub steps: Vec<PlanStep<'a>>,
}
