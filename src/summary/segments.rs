//! Gives each byte of one side to exactly one part: the innermost that holds it.

use std::ops::Range;

use super::parts::{PartKind, Parts, TextPart};
use crate::structure::{Region, Structure};

/// Bytes that belong to one part.
#[derive(Clone, Debug)]
pub(super) struct PartSegment {
    pub bytes: Range<usize>,
    pub part: usize,
    pub is_heading: bool,
}

/// It starts where the one before it ends.
struct PackedSegment {
    end: u32,
    part: u32,
    is_heading: bool,
}

/// For each file, its segments in order. An empty file has one without bytes.
pub(super) struct Segments(Vec<Vec<PackedSegment>>);

impl Segments {
    pub fn of(parts: &Parts) -> Self {
        Segments(parts.files().map(|file| cut(parts, file)).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = PartSegment> {
        (0..self.0.len()).flat_map(|file| self.split(file, 0..usize::MAX))
    }

    /// The part at an offset; at the end of the text, that of the last byte.
    pub fn part_at(&self, file: usize, offset: usize) -> usize {
        let segments = &self.0[file];
        let index = segments.partition_point(|segment| segment.end as usize <= offset);
        segments[index.min(segments.len() - 1)].part as usize
    }

    /// Some bytes, cut where they pass from one segment to the next.
    pub fn split(&self, file: usize, mut bytes: Range<usize>) -> impl Iterator<Item = PartSegment> {
        let segments = &self.0[file];
        let first = segments.partition_point(|segment| segment.end as usize <= bytes.start);
        segments[first..].iter().map_while(move |segment| {
            let within = bytes.start..bytes.end.min(segment.end as usize);
            bytes.start = within.end;
            let segment = PartSegment { bytes: within, part: segment.part as usize, is_heading: segment.is_heading };
            (!segment.bytes.is_empty()).then_some(segment)
        })
    }
}

fn cut(parts: &Parts, file: usize) -> Vec<PackedSegment> {
    let text = parts.structure(file);
    let root = parts.root(file);
    let mut segments = Vec::new();
    // The parts that have begun and not ended, from the file inward.
    let mut open = vec![root];
    let indices = parts.of_file(file);
    for index in root + 1..indices.end {
        let part = parts.get(index);
        while let Some(closed) = open.pop_if(|inner| Some(*inner) != part.parent) {
            let end = parts.get(closed).lines.end.min(part.lines.start);
            append(&mut segments, PackedSegment::body(closed, line_start(text, end)));
        }
        append(&mut segments, PackedSegment::body(part.parent.unwrap_or(root), line_start(text, part.lines.start)));
        if part.kind == PartKind::Heading {
            let next_start = if index + 1 < indices.end { parts.get(index + 1).lines.start } else { part.lines.end };
            let end = text.heading_end(index - root - 1).unwrap_or_else(|| body_start(text, &part, next_start));
            let end = end.min(line_start(text, next_start));
            append(&mut segments, PackedSegment { end: end as u32, part: index as u32, is_heading: true });
        }
        open.push(index);
    }
    while let Some(closed) = open.pop() {
        append(&mut segments, PackedSegment::body(closed, line_start(text, parts.get(closed).lines.end)));
    }
    if segments.is_empty() {
        segments.push(PackedSegment::body(root, 0));
    }
    segments
}

impl PackedSegment {
    fn body(part: usize, end: usize) -> Self {
        PackedSegment { end: end as u32, part: part as u32, is_heading: false }
    }
}

/// Adds a segment, unless the earlier ones leave it no bytes.
fn append(segments: &mut Vec<PackedSegment>, segment: PackedSegment) {
    if segment.end > segments.last().map_or(0, |last| last.end) {
        segments.push(segment);
    }
}

/// The first byte after the lines of a part's heading, such as a title and its underline.
fn body_start(text: &Structure, part: &TextPart, next_start: usize) -> usize {
    let body = (part.line + 1..next_start).find(|&line| text.shape(line).region != Region::Heading);
    line_start(text, body.unwrap_or(next_start))
}

fn line_start(text: &Structure, line: usize) -> usize {
    if line > text.lines().count() { text.text.len() } else { text.lines().range(line).start }
}
