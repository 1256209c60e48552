//! What one comparison is asked to align.

use std::ops::Range;

use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::token::KeyHasher;
use crate::{FilePair, Options, Unit};

/// Old and new lines that stand for each other: a whole file, or one hunk of a patch whose file is not at hand.
///
/// The text between two hunks is unknown. So no text stays in place across that wall, and no block spans it.
#[derive(Clone)]
pub(crate) struct Area<'a> {
    pub file: usize,
    pub texts: Pair<&'a Structure<'a>>,
    /// Counted from 1.
    pub lines: Pair<Range<usize>>,
}

impl<'a> Area<'a> {
    /// The areas of one file, in order. Together they hold all its lines.
    pub fn all(file: usize, pair: &FilePair, texts: &'a Pair<Structure<'a>>) -> Vec<Self> {
        let texts = texts.as_ref();
        let ends = texts.map(|text| text.lines().count() + 1);
        let hunks = pair.documents.as_ref().map(|document| document.numbering.excerpts());
        // A wall stands before each hunk but the first.
        let walls = hunks.old.iter().zip(hunks.new).skip(1).map(|(old, new)| Pair::new(old.line, new.line));

        let mut areas = Vec::new();
        let mut start = Pair::new(1, 1);
        for wall in walls.chain([ends]) {
            let lines = Pair::from_fn(|side| start[side]..wall[side].clamp(start[side], ends[side]));
            start = lines.as_ref().map(|lines| lines.end);
            areas.push(Area { file, texts, lines });
        }
        areas
    }

    pub fn bytes(&self, side: Side) -> Range<usize> {
        let start_of = |line: usize| self.texts[side].lines().range(line).start;
        start_of(self.lines[side].start)..start_of(self.lines[side].end)
    }
}

/// The texts of one comparison, and how to compare them.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub areas: &'a [Area<'a>],
    pub options: &'a Options,
    /// One for each file.
    pub hashers: Pair<&'a [KeyHasher]>,
    /// The bytes of all texts.
    pub size: usize,
}

impl<'a> Task<'a> {
    pub fn is_by_line(self) -> bool {
        self.options.unit == Unit::Line
    }

    pub fn text(self, area: usize, side: Side) -> &'a Structure<'a> {
        self.areas[area].texts[side]
    }

    pub fn hasher(self, area: usize, side: Side) -> KeyHasher {
        self.hashers[side][self.areas[area].file]
    }

    /// The files that the two ends of a block lie in.
    pub fn files(self, areas: Pair<usize>) -> Pair<usize> {
        areas.map(|area| self.areas[area].file)
    }
}
