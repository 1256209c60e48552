//! Merges two versions into one sequence of steps, in a shape that Word can accept or reject.
//!
//! The script knows only text. Here a table stays a table, a field is kept or replaced whole, and the last paragraph
//! mark of a cell, note or body stays.

mod atoms;
mod blocks;
mod bounds;
mod boxes;
mod columns;
mod groups;
mod joins;
mod links;
mod moves;
mod pairing;
mod paragraphs;
mod step;
mod tables;

pub use boxes::identify_boxes;
pub use links::Links;
pub use step::{Mark, Piece, Step, Versions};

use crate::input::manuscript::model::Story;

/// The steps for a body, note, text box, header or footer. Only those of the body show moves.
pub fn story<'a>(stories: Versions<&'a Story<'a>>, links: &Links, is_body: bool) -> Vec<Step<'a>> {
    let mut planner = step::Planner { links, steps: Vec::new() };
    match stories {
        Versions::Only(side, story) => planner.lone_blocks(side, &story.blocks),
        Versions::Both(stories) => planner.container(stories.map(|story| &story.blocks[..])),
    }
    let mut steps = planner.steps;
    bounds::settle(&mut steps);
    if is_body {
        steps = moves::mark_moves(steps, links);
    }
    joins::arrange(steps)
}
