//! The result of a merge as a value: clean text and conflicts, and what is to be told of them.

use std::ops::Range;

use super::lines::Region;
use super::moves::Relocation;
use super::three::{Author, Three};
use super::words::{self, Part};
use crate::Error;
use crate::slices::common_ends;
use crate::structure::Structure;
use crate::text::lines;

/// Whole lines.
pub(super) enum Piece {
    Clean(Vec<u8>),
    Conflict(Three<Vec<u8>>),
    /// Something to tell of the line that comes so many below this place.
    Note { lines_below: usize, words: String },
}

#[derive(Default)]
pub(super) struct Outcome {
    pub pieces: Vec<Piece>,
}

impl Outcome {
    pub fn of(regions: &[Region], structures: Three<&Structure>, relocation: &Relocation) -> Result<Self, Error> {
        let texts = structures.map(|structure| structure.text);
        let mut outcome = Outcome::default();
        let mut carried = relocation.carried.iter().peekable();
        for region in regions {
            let sides = region.bytes.of(texts);
            while let Some((offset, words)) = carried.next_if(|(offset, _)| *offset < region.bytes.base.end) {
                let above = &texts.base[region.bytes.base.start..*offset];
                let lines_below = if sides.ours == sides.theirs && sides.ours == sides.base { lines::count_newlines(above) } else { 0 };
                outcome.pieces.push(Piece::Note { lines_below, words: words.clone() });
            }
            if let Some(words) = contest(region, sides, relocation) {
                outcome.note(words.to_owned());
                outcome.conflict(sides);
            } else if let Some(text) = sides.agreed() {
                outcome.pieces.push(Piece::Clean(text.to_vec()));
            } else if structures.base.is_prose() {
                outcome.add_parts(words::refine(structures, &region.bytes)?, texts);
            } else {
                outcome.conflict(sides);
            }
        }
        Ok(outcome)
    }

    fn note(&mut self, words: String) {
        self.pieces.push(Piece::Note { lines_below: 0, words });
    }

    fn add_parts(&mut self, parts: Vec<Part>, texts: Three<&[u8]>) {
        for part in parts {
            match part {
                Part::Merged(text, edits) => {
                    if let Some(edits) = edits {
                        self.note(format!("merged by word: {edits}"));
                    }
                    self.pieces.push(Piece::Clean(text));
                }
                Part::Conflict(bytes) => self.conflict(bytes.of(texts)),
            }
        }
    }

    /// The lines that both sides start or end with stand outside the markers.
    fn conflict(&mut self, sides: Three<&[u8]>) {
        let [ours, theirs] = Author::BOTH.map(|author| lines::split(sides[author]).collect::<Vec<_>>());
        let (before, after) = common_ends(&ours, &theirs);
        let middle = |lines: &[&[u8]]| lines[before..lines.len() - after].concat();
        self.pieces.extend([
            Piece::Clean(ours[..before].concat()),
            Piece::Conflict(Three { ours: middle(&ours), base: sides.base.to_vec(), theirs: middle(&theirs) }),
            Piece::Clean(ours[ours.len() - after..].concat()),
        ]);
    }
}

/// The words for it, if a side put text in this region that the other took somewhere else, or away.
fn contest<'r>(region: &Region, sides: Three<&[u8]>, relocation: &'r Relocation) -> Option<&'r str> {
    let mut authors = Author::BOTH.into_iter().filter(|&author| sides[author] != sides.base && sides.ours != sides.theirs);
    authors.find_map(|author| {
        let (all, here): (_, &Range<usize>) = (&relocation.contested[author], &region.bytes[author]);
        let (bytes, words) = all.get(all.partition_point(|(bytes, _)| bytes.end <= here.start))?;
        (bytes.start < here.end && !here.is_empty()).then_some(words.as_str())
    })
}
