//! Stores the sections of one text in 40 bytes each, as a text may have little else than headings.

use std::num::NonZeroU32;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Section<'a> {
    /// Its heading without markup, or the name that it defines.
    pub title: &'a str,
    /// The word that defines it in code, such as `class`, if there is one.
    pub keyword: &'static str,
    /// A heading's level, from 1; in code, the depth.
    pub level: usize,
    /// The line of its heading or definition.
    pub line: usize,
    /// All its lines, with its subsections and with the comments above a definition.
    pub lines: Range<usize>,
    pub parent: Option<usize>,
}

#[derive(Debug)]
struct PackedSection {
    keyword: &'static str,
    /// Where its title ends in `Sections::titles`. It starts where the one before ends.
    title_end: u32,
    level: u32,
    line: u32,
    lines: Range<u32>,
    /// Counted from 1.
    parent: Option<NonZeroU32>,
}

/// A list of sections. Its methods are those of a slice, but hand out each section by value.
#[derive(Debug, Default)]
pub(crate) struct Sections {
    packed: Vec<PackedSection>,
    titles: String,
}

impl Sections {
    /// Returns the section's index.
    pub(super) fn push(&mut self, section: Section) -> usize {
        self.titles += section.title;
        self.packed.push(PackedSection {
            keyword: section.keyword,
            title_end: self.titles.len() as u32,
            level: section.level as u32,
            line: section.line as u32,
            lines: section.lines.start as u32..section.lines.end as u32,
            parent: section.parent.and_then(|parent| NonZeroU32::new(parent as u32 + 1)),
        });
        self.packed.len() - 1
    }

    /// Makes a section end before a `line`.
    pub(super) fn close(&mut self, index: usize, line: usize) {
        self.packed[index].lines.end = line as u32;
    }

    pub fn is_empty(&self) -> bool {
        self.packed.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<Section<'_>> {
        self.packed.get(index).map(|packed| self.unpack(index, packed))
    }

    pub fn iter(&self) -> impl Iterator<Item = Section<'_>> {
        self.packed.iter().enumerate().map(|(index, packed)| self.unpack(index, packed))
    }

    /// The index of the first section that is not `is_before`, which sees the sections without their titles.
    pub fn partition_point(&self, is_before: impl Fn(&Section) -> bool) -> usize {
        self.packed.partition_point(|packed| is_before(&packed.with_title("")))
    }

    fn unpack(&self, index: usize, packed: &PackedSection) -> Section<'_> {
        let title_start = index.checked_sub(1).map_or(0, |previous| self.packed[previous].title_end);
        packed.with_title(&self.titles[title_start as usize..packed.title_end as usize])
    }
}

impl PackedSection {
    fn with_title<'a>(&self, title: &'a str) -> Section<'a> {
        Section {
            title,
            keyword: self.keyword,
            level: self.level as usize,
            line: self.line as usize,
            lines: self.lines.start as usize..self.lines.end as usize,
            parent: self.parent.map(|parent| parent.get() as usize - 1),
        }
    }
}
