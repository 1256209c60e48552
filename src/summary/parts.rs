//! Lists the parts of one side's files: each file itself, and then its sections in reading order.

use std::ops::Range;

use bstr::ByteSlice;

use super::OptionalIndex;
use super::segments::Segments;
use crate::input::Numbering;
use crate::pair::{Pair, Side};
use crate::structure::{Region, Structure};
use crate::{FileScript, Script, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PartKind {
    /// A whole file. Its own text is what lies outside its sections.
    File,
    Heading,
    Definition,
    /// Where neither side has headings or definitions.
    Paragraph,
    /// A hunk of a patch whose files are not at hand.
    Excerpt,
}

#[derive(Clone, Debug)]
pub(crate) struct TextPart<'a> {
    pub file: usize,
    pub kind: PartKind,
    /// Empty unless it is a heading or a definition.
    pub title: &'a str,
    pub keyword: &'a str,
    pub level: usize,
    /// The line of its heading or definition, and all its lines, with those of its subsections.
    pub line: usize,
    pub lines: Range<usize>,
    /// Only a file has none.
    pub parent: Option<usize>,
    /// The part before it under the same parent.
    pub previous_sibling: Option<usize>,
    /// The bytes of its own text, without heading and subsections.
    pub size: usize,
}

/// What is kept of a [`TextPart`]. The rest is in its file's outline.
struct PackedPart {
    file: u32,
    kind: PartKind,
    lines: Range<u32>,
    previous_sibling: OptionalIndex,
    size: u32,
}

pub(super) struct Parts<'a> {
    side: Side,
    structures: &'a [Pair<Structure<'a>>],
    packed: Vec<PackedPart>,
    /// For each file, the part that is the file itself.
    roots: Vec<usize>,
}

impl<'a> Parts<'a> {
    /// Their sizes are 0 until [`Self::measure`] is called.
    pub fn of(script: &'a Script<'a>, side: Side) -> Self {
        let mut parts = Parts { side, structures: &script.structures, packed: Vec::new(), roots: Vec::new() };
        for file in script.files() {
            parts.roots.push(parts.len());
            parts.push(file.index, PartKind::File, 1..parts.structure(file.index).lines().count() + 1);
            if file.text_differs() {
                parts.add_sections(file);
            }
        }
        parts
    }

    pub fn measure(&mut self, segments: &Segments) {
        for segment in segments.iter().filter(|segment| !segment.is_heading) {
            self.packed[segment.part].size += segment.bytes.len() as u32;
        }
    }

    pub fn len(&self) -> usize {
        self.packed.len()
    }

    pub fn files(&self) -> Range<usize> {
        0..self.roots.len()
    }

    pub fn of_file(&self, file: usize) -> Range<usize> {
        self.roots[file]..self.roots.get(file + 1).copied().unwrap_or(self.len())
    }

    pub fn root(&self, file: usize) -> usize {
        self.roots[file]
    }

    pub fn structure(&self, file: usize) -> &'a Structure<'a> {
        &self.structures[file][self.side]
    }

    #[inline]
    pub fn get(&self, index: usize) -> TextPart<'a> {
        let packed = &self.packed[index];
        let file = packed.file as usize;
        let root = self.roots[file];
        let mut part = TextPart {
            file,
            kind: packed.kind,
            title: "",
            keyword: "",
            level: 0,
            line: packed.lines.start as usize,
            lines: packed.lines.start as usize..packed.lines.end as usize,
            parent: (index != root).then_some(root),
            previous_sibling: packed.previous_sibling.get(),
            size: packed.size as usize,
        };
        if part.has_title()
            && let Some(section) = self.structure(file).outline().sections.get(index - root - 1)
        {
            part.title = section.title;
            part.keyword = section.keyword;
            part.level = section.level;
            part.line = section.line;
            part.parent = Some(section.parent.map_or(root, |parent| root + 1 + parent));
        }
        part
    }

    fn add_sections(&mut self, file: FileScript) {
        let text = self.structure(file.index);
        let numbering = &file.pair().documents[self.side].numbering;
        if !numbering.excerpts().is_empty() {
            let starts: Vec<usize> = numbering.excerpts().iter().map(|excerpt| excerpt.line).collect();
            self.add_untitled(file.index, PartKind::Excerpt, &starts);
        } else if file.structures().all(|text| text.outline().sections.is_empty()) {
            self.add_untitled(file.index, PartKind::Paragraph, &paragraph_starts(text, numbering));
        } else {
            let kind = if text.is_prose() { PartKind::Heading } else { PartKind::Definition };
            for section in text.outline().sections.iter() {
                self.push(file.index, kind, section.lines);
            }
        }
    }

    /// Adds a part from each of the lines `starts` to the next.
    fn add_untitled(&mut self, file: usize, kind: PartKind, starts: &[usize]) {
        let end_of_text = self.structure(file).lines().count() + 1;
        for (index, &start) in starts.iter().enumerate() {
            let end = starts.get(index + 1).copied().unwrap_or(end_of_text);
            if start < end {
                self.push(file, kind, start..end);
            }
        }
    }

    fn push(&mut self, file: usize, kind: PartKind, lines: Range<usize>) {
        let index = self.len();
        let lines = lines.start as u32..lines.end as u32;
        self.packed.push(PackedPart { file: file as u32, kind, lines, previous_sibling: OptionalIndex::NONE, size: 0 });
        if let Some(parent) = self.get(index).parent {
            // The part before it is its parent, its previous sibling, or lies within that sibling.
            let outward = std::iter::successors(Some(index - 1), |&part| self.get(part).parent);
            self.packed[index].previous_sibling = OptionalIndex::new(outward.take_while(|&part| part != parent).last());
        }
    }
}

impl TextPart<'_> {
    pub fn has_title(&self) -> bool {
        matches!(self.kind, PartKind::Heading | PartKind::Definition)
    }

    pub(super) fn title_in(&self, text: &Structure) -> String {
        /// Enough columns to know a paragraph by.
        const OPENING: usize = 32;
        if !matches!(self.kind, PartKind::Paragraph | PartKind::Excerpt) {
            return self.title.to_owned();
        }
        let first = text.opening(self.lines.clone());
        let is_wide = bstr::decode_utf8(first).0.is_some_and(text::is_unspaced);
        let (opening, rest) = first.split_at(text::head_len(first, if is_wide { OPENING / 2 } else { OPENING }));
        opening.to_str_lossy().into_owned() + if rest.is_empty() { "" } else { " ..." }
    }
}

fn paragraph_starts(text: &Structure, numbering: &Numbering) -> Vec<usize> {
    /// Nobody wraps lines at a greater width, so in a text without blank lines a longer one ends its paragraph.
    const MAX_WRAPPED: usize = 120;
    let lines = 1..text.lines().count() + 1;
    if let Some(firsts) = numbering.paragraphs() {
        return firsts.iter().copied().filter(|first| lines.contains(first)).collect();
    }
    let is_blank = |line: usize| text.shape(line).region == Region::Blank;
    let goes_by_length = text.is_prose() && !lines.clone().any(is_blank);
    let ends_paragraph = |line: usize| is_blank(line) || (goes_by_length && text.line(line).len() > MAX_WRAPPED);
    lines.filter(|&line| !is_blank(line) && ends_paragraph(line - 1)).collect()
}
