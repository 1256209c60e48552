//! What became of each section. Nothing here is worded: that is `render::summary`'s job.
//!
//! | Step | Files | What it does |
//! |---|---|---|
//! | 1 | `parts`, `segments` | Cut both sides into parts: each file, and its sections, definitions or paragraphs |
//! | 2 | `ledger`, `counts` | Read from the script what each part lost and gained, and where its text went |
//! | 3 | `pairing`, `titles` | Say which old part became which new one |
//! | 4 | `order` | Says which of those moved |
//! | 5 | `passages` | Measures the text that went from one part to another |
//! | 6 | `entries` | Lists the sections of each file, and puts together what is known of one |
//!
//! A text may have little else than headings. So what is kept for each part is packed into 32-bit numbers, and a
//! [`TextPart`] or a [`SummaryEntry`] is made only when it is asked for.

mod counts;
mod entries;
mod index;
mod ledger;
mod order;
mod pairing;
mod parts;
mod passages;
mod segments;
mod titles;

use std::ops::Range;

pub(crate) use entries::{FileSummary, SummaryEntry, latest_part};
pub(crate) use index::OptionalIndex;
pub(crate) use parts::{PartKind, TextPart};
pub(crate) use passages::{Amount, MovedPassage};
pub(crate) use titles::Retitling;

use crate::pair::{Pair, Side};
use crate::{Script, parallel};
use counts::PartCounts;
use ledger::Ledger;
use order::Moves;
use pairing::PartPairs;
use parts::Parts;
use passages::Passages;
use segments::Segments;

/// The parts of each side are numbered through all files, in reading order.
pub(crate) struct Summary<'a> {
    pub script: &'a Script<'a>,
    /// Those whose text differs.
    pub files: Vec<FileSummary>,
    parts: Pair<Parts<'a>>,
    pairs: PartPairs,
    counts: Pair<Vec<PartCounts>>,
    moves: Moves,
    passages: Passages,
}

impl<'a> Summary<'a> {
    pub fn of(script: &'a Script<'a>) -> Self {
        // The search for these takes much memory for a moment, which should not come on top of the parts'.
        script.replacements();
        let bytes = script.pairs.iter().map(|pair| pair.texts().new.len()).sum();
        let Pair { old, new } = parallel::both_sides(bytes, |side| {
            let mut parts = Parts::of(script, side);
            let segments = Segments::of(&parts);
            parts.measure(&segments);
            (parts, segments)
        });
        let ((old_parts, old_segments), (new_parts, new_segments)) = (old, new);
        let parts = Pair::new(old_parts, new_parts);
        let segments = Pair::new(old_segments, new_segments);

        let Ledger { mut counter, flows, lost } = Ledger::of(script, &parts, &segments);
        let pairs = pairing::pair(script, &parts, &flows);
        let moves = Moves::of(&parts, &flows, &pairs);
        let passages = Passages::of(script, &parts, &pairs, flows, &mut counter);
        let differing = script.files().filter(|file| file.text_differs());
        let files = differing.map(|file| FileSummary::of(file, &parts, &pairs, lost[file.index])).collect();
        Summary { script, files, parts, pairs, counts: counter.counts, moves, passages }
    }

    /// `None` if the file's text does not differ.
    pub fn file(&self, file: usize) -> Option<&FileSummary> {
        self.files.binary_search_by_key(&file, |summary| summary.file).ok().map(|index| &self.files[index])
    }

    pub fn part(&self, side: Side, part: usize) -> TextPart<'a> {
        self.parts[side].get(part)
    }

    pub fn part_count(&self, side: Side) -> usize {
        self.parts[side].len()
    }

    /// A part's parent, unless that is the file.
    pub fn enclosing_section(&self, side: Side, part: usize) -> Option<usize> {
        self.part(side, part).parent.filter(|&parent| self.part(side, parent).kind != PartKind::File)
    }

    /// The indices of all parts of a file. The first is the file itself.
    pub fn parts_of(&self, side: Side, file: usize) -> Range<usize> {
        self.parts[side].of_file(file)
    }

    /// The bytes of a part with its heading and subsections.
    pub fn whole_size(&self, side: Side, part: usize) -> usize {
        let part = self.part(side, part);
        let lines = self.script.structures[part.file][side].lines();
        lines.range(part.lines.end).start - lines.range(part.lines.start).start
    }

    /// The part of the other side that an old part became, or that a new one was.
    pub fn partner(&self, side: Side, part: usize) -> Option<usize> {
        self.pairs.partner(side, part)
    }

    /// A part's title without markup, or the opening words of one that has none. It is not yet safe to print.
    pub fn title(&self, side: Side, part: usize) -> String {
        let part = self.part(side, part);
        part.title_in(&self.script.structures[part.file][side])
    }
}
