//! Cuts one side's files into parts, so that each byte belongs to exactly one.

use std::ops::Range;

use bstr::ByteSlice;

use crate::input::{Document, Numbering};
use crate::pair::{Pair, Side};
use crate::structure::{Region, Structure};
use crate::{Script, parallel, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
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
pub(crate) struct Part<'a> {
    pub file: usize,
    pub kind: Kind,
    /// Empty unless it is a heading or a definition.
    pub title: &'a str,
    pub keyword: &'static str,
    pub level: usize,
    /// The line of its heading or definition, and all its lines, with those of its subsections.
    pub line: usize,
    pub lines: Range<usize>,
    /// Only a file has none.
    pub parent: Option<usize>,
    /// The part before it under the same parent.
    pub elder: Option<usize>,
    /// The bytes of its own text, without heading and subsections.
    pub size: usize,
}

/// Bytes that belong to one part.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    pub bytes: Range<usize>,
    pub part: usize,
    pub is_heading: bool,
}

#[derive(Default)]
pub(super) struct Parts<'a> {
    pub all: Vec<Part<'a>>,
    /// For each file, its first part and the segments that tile it.
    files: Vec<(usize, Vec<Segment>)>,
}

impl<'a> Parts<'a> {
    pub fn of(script: &'a Script<'a>) -> Pair<Self> {
        let differs: Vec<bool> = script.files().map(|file| file.text_differs()).collect();
        let bytes = script.pairs.iter().map(|pair| pair.texts().new.len()).sum();
        parallel::both_sides(bytes, |side| {
            let mut parts = Parts::default();
            for (file, texts) in script.structures.iter().enumerate() {
                let (text, root) = (&texts[side], parts.all.len());
                parts
                    .all
                    .push(Part { parent: None, ..Part::untitled(file, Kind::File, 1..text.lines().count() + 1, root) });
                if differs[file] {
                    parts.add_sections(root, texts, side, &script.pairs[file].documents[side]);
                }
                parts.find_elders(root);
                let segments = parts.cut(root, text);
                for segment in segments.iter().filter(|segment| !segment.is_heading) {
                    parts.all[segment.part].size += segment.bytes.len();
                }
                parts.files.push((root, segments));
            }
            parts
        })
    }

    pub fn of_file(&self, file: usize) -> Range<usize> {
        self.files[file].0..self.files.get(file + 1).map_or(self.all.len(), |next| next.0)
    }

    pub fn root(&self, file: usize) -> usize {
        self.files[file].0
    }

    /// The segment at an offset; at the end of the text, the last.
    pub fn at(&self, file: usize, offset: usize) -> &Segment {
        let segments = &self.files[file].1;
        &segments[segments.partition_point(|segment| segment.bytes.start <= offset).saturating_sub(1)]
    }

    /// Some bytes, cut where they pass from one segment to the next.
    pub fn split(&self, file: usize, bytes: Range<usize>) -> impl Iterator<Item = Segment> {
        let segments = &self.files[file].1;
        segments[segments.partition_point(|segment| segment.bytes.end <= bytes.start)..]
            .iter()
            .map(move |segment| Segment {
                bytes: segment.bytes.start.max(bytes.start)..segment.bytes.end.min(bytes.end),
                ..*segment
            })
            .take_while(|segment| !segment.bytes.is_empty())
    }

    fn add_sections(&mut self, root: usize, texts: &'a Pair<Structure<'a>>, side: Side, document: &Document) {
        let (text, file) = (&texts[side], self.all[root].file);
        let (kind, starts) = if !document.numbering.excerpts().is_empty() {
            (Kind::Excerpt, document.numbering.excerpts().iter().map(|excerpt| excerpt.line).collect())
        } else if text.outline().sections.is_empty() && texts[side.other()].outline().sections.is_empty() {
            (Kind::Paragraph, paragraph_starts(text, &document.numbering))
        } else {
            return self.all.extend(text.outline().sections.iter().map(|section| Part {
                file,
                kind: if text.is_prose() { Kind::Heading } else { Kind::Definition },
                title: &section.title,
                keyword: section.keyword,
                level: section.level,
                line: section.line,
                lines: section.lines.clone(),
                parent: Some(section.parent.map_or(root, |parent| root + 1 + parent)),
                elder: None,
                size: 0,
            }));
        };
        let ends = starts.iter().skip(1).copied().chain([text.lines().count() + 1]);
        let runs = starts.iter().zip(ends).map(|(&start, end)| start..end).filter(|lines| !lines.is_empty());
        self.all.extend(runs.map(|lines| Part::untitled(file, kind, lines, root)));
    }

    fn find_elders(&mut self, root: usize) {
        for index in root + 1..self.all.len() {
            // The part before it is its parent, its elder, or lies within that.
            let outward = std::iter::successors(Some(index - 1), |&part| self.all[part].parent);
            self.all[index].elder = outward.take_while(|&part| Some(part) != self.all[index].parent).last();
        }
    }

    /// The segments of the file that was added last.
    fn cut(&self, root: usize, text: &Structure) -> Vec<Segment> {
        let mut segments: Vec<Segment> = Vec::new();
        let start_of =
            |line: usize| if line > text.lines().count() { text.text.len() } else { text.lines().range(line).start };
        let mut give_until = |end: usize, part: usize, is_heading: bool| {
            let start = segments.last().map_or(0, |last| last.bytes.end);
            segments.extend((start < end).then_some(Segment { bytes: start..end, part, is_heading }));
        };
        let mut open = vec![root];
        for (index, part) in self.all.iter().enumerate().skip(root + 1) {
            while let Some(closed) = open.pop_if(|inner| Some(*inner) != part.parent) {
                give_until(start_of(self.all[closed].lines.end.min(part.lines.start)), closed, false);
            }
            give_until(start_of(part.lines.start), part.parent.unwrap_or(root), false);
            if part.kind == Kind::Heading {
                let next = self.all.get(index + 1).map_or(part.lines.end, |next| next.lines.start);
                let body = (part.line + 1..next).find(|&line| text.shape(line).region != Region::Heading);
                let end = text.heading_end(index - root - 1).unwrap_or(start_of(body.unwrap_or(next)));
                give_until(end.min(start_of(next)), index, true);
            }
            open.push(index);
        }
        open.into_iter().rev().for_each(|part| give_until(start_of(self.all[part].lines.end), part, false));
        if segments.is_empty() {
            segments.push(Segment { bytes: 0..0, part: root, is_heading: false });
        }
        segments
    }
}

impl Part<'_> {
    fn untitled(file: usize, kind: Kind, lines: Range<usize>, root: usize) -> Self {
        Part {
            file,
            kind,
            title: "",
            keyword: "",
            level: 0,
            line: lines.start,
            lines,
            parent: Some(root),
            elder: None,
            size: 0,
        }
    }

    pub fn has_title(&self) -> bool {
        matches!(self.kind, Kind::Heading | Kind::Definition)
    }

    pub(super) fn title_in(&self, text: &Structure) -> String {
        /// Enough to know a paragraph by.
        const OPENING: usize = 32;
        if !matches!(self.kind, Kind::Paragraph | Kind::Excerpt) {
            return self.title.to_owned();
        }
        let first = text.opening(self.lines.clone());
        let is_wide = bstr::decode_utf8(first).0.is_some_and(text::is_unspaced);
        let (opening, rest) = first.split_at(text::head_len(first, if is_wide { OPENING / 2 } else { OPENING }));
        opening.to_str_lossy().into_owned() + if rest.is_empty() { "" } else { " ..." }
    }
}

fn paragraph_starts(text: &Structure, numbering: &Numbering) -> Vec<usize> {
    /// Nobody wraps lines at a greater width, so each is then a paragraph.
    const MAX_WRAPPED: usize = 120;
    let lines = 1..text.lines().count() + 1;
    if let Some(firsts) = numbering.paragraphs() {
        return firsts.iter().copied().filter(|first| lines.contains(first)).collect();
    }
    let is_blank = |line: usize| text.shape(line).region == Region::Blank;
    let is_long = |line: usize| text.is_prose() && text.line(line).len() > MAX_WRAPPED;
    let has_blanks = lines.clone().any(is_blank);
    lines.filter(|&line| !is_blank(line) && (is_blank(line - 1) || (!has_blanks && is_long(line - 1)))).collect()
}
