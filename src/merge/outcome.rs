//! The result of a merge as a value: clean text and conflicts, and what is to be told of them.

use super::lines::Region;
use super::revival::{self, Merger};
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
    Note {
        lines_below: usize,
        words: String,
    },
}

#[derive(Default)]
pub(super) struct Outcome {
    pub pieces: Vec<Piece>,
}

impl Outcome {
    /// `carried` has the notes on moves, each with its offset in the base.
    pub fn of(regions: &[Region], structures: Three<&Structure>, carried: &[(usize, String)]) -> Result<Self, Error> {
        let texts = structures.map(|structure| structure.text);
        let merge = |region: &Region| match region.agreed(texts) {
            Some(text) => Ok(vec![Part::Merged(text.to_vec(), None)]),
            None if structures.base.is_prose() => words::refine(structures, &region.bytes),
            None => Ok(vec![Part::Conflict(region.bytes.clone())]),
        };
        let mut merged = regions.iter().map(merge).collect::<Result<Vec<_>, _>>()?;
        let is_resolved = |&at: &usize| {
            regions[at].agreed(texts).is_none() && merged[at].iter().all(|part| matches!(part, Part::Merged(..)))
        };
        let resolved: Vec<usize> = (0..regions.len()).filter(is_resolved).collect();
        for (&at, is_revived) in resolved.iter().zip(revival::of_words(&mergers(&resolved, regions, &merged, texts))) {
            if is_revived {
                merged[at] = vec![Part::Conflict(regions[at].bytes.clone())];
            }
        }
        let is_revived = revived(regions, &merged, texts);

        let mut outcome = Outcome::default();
        let mut carried = carried.iter().peekable();
        for ((region, parts), is_revived) in regions.iter().zip(merged).zip(is_revived) {
            while let Some((offset, words)) = carried.next_if(|(offset, _)| *offset < region.bytes.base.end) {
                let above = &texts.base[region.bytes.base.start..*offset];
                let lines_below = if region.changers == 0 { lines::count_newlines(above) } else { 0 };
                outcome.pieces.push(Piece::Note { lines_below, words: words.clone() });
            }
            if is_revived {
                outcome.note(
                    "conflict: one side moved text here that the other moved elsewhere, changed or deleted".into(),
                );
                outcome.conflict(region.bytes.of(texts));
            } else {
                outcome.add_parts(parts, texts);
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

/// For each region, whether its `merged` text would double a passage or bring one back.
fn revived(regions: &[Region], merged: &[Vec<Part>], texts: Three<&[u8]>) -> Vec<bool> {
    let mut is_revived = vec![false; regions.len()];
    if !regions.iter().any(|region| region.changers == 2 && !region.bytes.base.is_empty()) {
        return is_revived;
    }
    let changed: Vec<usize> = (0..regions.len()).filter(|&at| regions[at].changers > 0).collect();
    for (&at, found) in changed.iter().zip(revival::of_passages(&mergers(&changed, regions, merged, texts))) {
        is_revived[at] = found;
    }
    is_revived
}

fn mergers<'t>(chosen: &[usize], regions: &[Region], merged: &[Vec<Part>], texts: Three<&'t [u8]>) -> Vec<Merger<'t>> {
    chosen.iter().map(|&at| (regions[at].bytes.of(texts), words::clean_text(&merged[at]))).collect()
}
