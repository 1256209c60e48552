//! Merges two versions into one sequence of steps, in a shape that Word can accept or reject.
//!
//! The script, which `shared_text` reads, knows only text. Here a table stays a table, a field is kept or replaced
//! whole, and the last paragraph mark of a cell, note or body stays.
//!
//! 1. `blocks` goes through a story, whose paragraphs and tables `groups` has paired. `paragraphs` merges the `atoms`
//!    of the first, and `tables` the rows and `columns` of the second. All of them use `pairing`, and add each `step`.
//! 2. `bounds` decides which links, fields and bookmarks are tracked.
//! 3. `moves` turns deletions and insertions into moves.
//! 4. `joins` arranges the paragraph marks.
//!
//! `boxes` runs before all that, and pairs the text boxes.

mod atoms;
mod blocks;
mod bounds;
mod boxes;
mod columns;
mod groups;
mod joins;
mod moves;
mod pairing;
mod paragraphs;
mod shared_text;
mod step;
mod tables;

pub use atoms::has_story_or_picture;
pub use boxes::identify_boxes;
pub use shared_text::SharedTexts;
pub use step::{InlinePiece, ParagraphMark, PlanStep, Versions};

use crate::input::manuscript::model::DocumentStory;
use crate::pair::Pair;

/// The steps for a note, text box, header or footer. They show no moves.
pub fn side_story<'a>(stories: Versions<&'a DocumentStory<'a>>, shared: &SharedTexts) -> Vec<PlanStep<'a>> {
    joins::arrange(merged(stories, shared))
}

pub fn body<'a>(bodies: Pair<&'a DocumentStory<'a>>, shared: &SharedTexts) -> Vec<PlanStep<'a>> {
    joins::arrange(moves::mark_moves(merged(Versions::Both(bodies), shared), shared))
}

fn merged<'a>(stories: Versions<&'a DocumentStory<'a>>, shared: &SharedTexts) -> Vec<PlanStep<'a>> {
    let mut planner = step::Planner { shared, steps: Vec::new() };
    match stories {
        Versions::Only(side, story) => planner.lone_blocks(side, &story.blocks),
        Versions::Both(stories) => planner.container(stories.map(|story| &story.blocks[..])),
    }
    bounds::decide_tracking(&mut planner.steps);
    planner.steps
}
