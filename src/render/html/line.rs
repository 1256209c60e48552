//! One line, or a part of one, on its way to the sheet.

use std::ops::Range;

use super::texts::{Setting, Version};
use super::words::Words;
use crate::pair::{Pair, Side};
use crate::render::layout::{Mark, Sign};
use crate::text::{self, Exposure};

/// A line of a text.
#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    pub version: Version<'a>,
    pub line: usize,
}

pub(super) struct Line<'a> {
    pub spots: Pair<Option<Spot<'a>>>,
    pub setting: Setting,
    pub sign: Sign,
    /// Whether it lies in a block, so that its old line is out of order.
    pub is_moved: bool,
    /// Whether its marks point out how it differs from a row of the other side.
    pub has_emphasis: bool,
    /// The indentation, quotation marks and bullet that were left out of the words.
    pub margin: &'a [u8],
    pub words: Words,
}

impl<'a> Line<'a> {
    /// A line without words, which is set as its new side asks, or else its old one.
    pub fn new(spots: Pair<Option<Spot<'a>>>, sign: Sign) -> Self {
        let setting = spots.new.or(spots.old).map_or(Setting::Row, |spot| spot.version.setting(spot.line));
        Line { spots, setting, sign, is_moved: false, has_emphasis: false, margin: &[], words: Words::default() }
    }

    pub fn flows(&self) -> bool {
        matches!(self.setting, Setting::Paragraph | Setting::Heading(_))
    }

    /// Takes the margin of flowing text off the start of `bytes`, if they hold all of it.
    pub fn without_margin(&mut self, side: Side, bytes: Range<usize>) -> Range<usize> {
        let Some(Spot { version, line }) = self.spots[side].filter(|_| self.flows()) else { return bytes };
        let text = version.structure;
        if bytes.start != text.lines().range(line).start {
            return bytes;
        }
        let body = text.body(line).start;
        if bytes.end < body && !text::is_blank(&text.text[bytes.end..body]) {
            return bytes;
        }
        self.margin = &text.text[bytes.start..body];
        body.min(bytes.end)..bytes.end
    }

    /// Adds changed text. In a paragraph it keeps the faces that it has in its own text.
    pub fn mark(&mut self, mark: &Mark, starts_row: bool) {
        let version = self.spots[mark.side].map(|spot| spot.version).filter(|_| self.flows() && mark.is_plain());
        let Some((version, mut parts)) = version.and_then(|version| Some((version, parts_of(mark, version)?))) else {
            return self.words.mark(mark);
        };
        if starts_row {
            parts[0] = self.without_margin(mark.side, parts[0].clone());
        }
        self.words.changed(mark.side, |words| {
            for (index, part) in parts.into_iter().enumerate() {
                words.markup(if index > 0 { " " } else { "" });
                words.set(version, part, Exposure::Unusual);
            }
        });
    }

    pub fn push(&mut self, version: Version, bytes: Range<usize>, exposure: Exposure) {
        match self.flows() {
            true => self.words.set(version, bytes, exposure),
            false => self.words.plain(&version.structure.text[bytes], exposure),
        }
    }
}

/// The bytes of a mark on each of its lines; `None` if it shows other text than they hold, as when it is shortened.
fn parts_of(mark: &Mark, version: Version) -> Option<Vec<Range<usize>>> {
    let (text, Range { start, end }) = (version.structure, mark.bytes.clone());
    text.text.get(start..end).filter(|bytes| !bytes.is_empty())?;
    let [first, last] = text.lines().lines_of(&mark.bytes);
    let part = |line: usize| {
        let stop = end.min(text.lines().range(line).start + text.line(line).len());
        stop.min(if line == first { start } else { text.body(line).start })..stop
    };
    let parts: Vec<Range<usize>> = (first..=last).map(part).collect();
    (bstr::join(" ", parts.iter().map(|part| &text.text[part.clone()])) == *mark.text).then_some(parts)
}
