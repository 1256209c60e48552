//! The result of a merge as a value: clean text and conflicts, and what is to be told of them.

use super::lines::Region;
use super::moves::Relocation;
use super::revival::{self, Merger};
use super::three::{Author, Ranges, Three};
use super::words::{self, Part};
use crate::Error;
use crate::slices::common_ends;
use crate::structure::Structure;
use crate::text::{self, lines};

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

/// A region, and what it is to become.
struct Proposal {
    region: Region,
    parts: Vec<Part>,
}

impl Proposal {
    fn of(region: Region, structures: Three<&Structure>) -> Result<Self, Error> {
        let parts = match region.agreed(structures.map(|structure| structure.text)) {
            Some(text) => vec![Part::Merged(text.to_vec(), None)],
            None if structures.base.is_prose() => words::refine(structures, &region.bytes)?,
            None => vec![Part::Conflict(region.bytes.clone())],
        };
        Ok(Proposal { region, parts })
    }

    fn is_clean(&self) -> bool {
        self.parts.iter().all(|part| matches!(part, Part::Merged(..)))
    }

    fn merger<'t>(&self, texts: Three<&'t [u8]>) -> Merger<'t> {
        (self.region.bytes.of(texts), words::clean_text(&self.parts))
    }
}

/// The proposals for changed regions with only blank lines between them. Which blank line became which is a guess.
fn propose(regions: &[Region], structures: Three<&Structure>) -> Result<Vec<Proposal>, Error> {
    let texts = structures.map(|structure| structure.text);
    let mut proposals =
        regions.iter().map(|region| Proposal::of(region.clone(), structures)).collect::<Result<Vec<_>, _>>()?;
    if let [first, .., last] = regions
        && structures.base.is_prose()
        && !proposals.iter().all(Proposal::is_clean)
    {
        let bytes = Ranges::between(first.bytes.start(), last.bytes.end());
        let together = Proposal::of(Region { bytes, changers: 2 }, structures)?;
        if together.is_clean() {
            proposals = vec![together];
        }
    }
    let is_refined = |proposal: &Proposal| proposal.region.agreed(texts).is_none();
    if proposals.iter().any(is_refined) && proposals.iter().all(Proposal::is_clean) {
        let mergers: Vec<Merger> = proposals.iter().map(|proposal| proposal.merger(texts)).collect();
        for (proposal, is_revived) in proposals.iter_mut().zip(revival::of_words(&mergers)) {
            if is_revived && is_refined(proposal) {
                proposal.parts = vec![Part::Conflict(proposal.region.bytes.clone())];
            }
        }
    }
    Ok(proposals)
}

/// For each proposal, whether it would double a passage or bring one back.
fn revived(proposals: &[Proposal], texts: Three<&[u8]>, has_moved_text: bool) -> Vec<bool> {
    let mut is_revived = vec![false; proposals.len()];
    let is_left_by_both = |proposal: &Proposal| proposal.region.changers == 2 && !proposal.region.bytes.base.is_empty();
    if has_moved_text || proposals.iter().any(is_left_by_both) {
        let changed: Vec<usize> = (0..proposals.len()).filter(|&at| proposals[at].region.changers > 0).collect();
        let mergers: Vec<Merger> = changed.iter().map(|&at| proposals[at].merger(texts)).collect();
        for (at, found) in changed.into_iter().zip(revival::of_passages(&mergers, has_moved_text)) {
            is_revived[at] = found;
        }
    }
    is_revived
}

impl Outcome {
    pub fn of(regions: &[Region], structures: Three<&Structure>, relocation: &Relocation) -> Result<Self, Error> {
        let texts = structures.map(|structure| structure.text);
        let is_slight = |region: &Region| region.changers > 0 || text::is_blank(region.bytes.of(texts).base);
        let mut proposals = Vec::new();
        for neighbours in regions.chunk_by(|first, second| is_slight(first) && is_slight(second)) {
            proposals.extend(propose(neighbours, structures)?);
        }
        let is_revived = revived(&proposals, texts, relocation.has_moved_text());

        let mut outcome = Outcome::default();
        let mut carried = relocation.carried.iter().peekable();
        for (Proposal { region, parts }, is_revived) in proposals.into_iter().zip(is_revived) {
            while let Some((offset, words)) = carried.next_if(|(offset, _)| *offset < region.bytes.base.end) {
                let above = &texts.base[region.bytes.base.start..*offset];
                let lines_below = if region.changers == 0 { lines::count_newlines(above) } else { 0 };
                let is_open = is_revived || parts.iter().any(|part| matches!(part, Part::Conflict(_)));
                let words = if is_open { format!("{words}; a conflict is left there") } else { words.clone() };
                outcome.pieces.push(Piece::Note { lines_below, words });
            }
            if is_revived {
                outcome.note("conflict: one side put text here that the other has elsewhere, or deleted".into());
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
