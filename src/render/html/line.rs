//! One line, or a part of one, on its way to the sheet.

use std::ops::Range;

use super::texts::{Setting, Version};
use super::words::Words;
use crate::pair::{Pair, Side};
use crate::render::layout::Sign;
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

    pub fn push(&mut self, version: Version, bytes: Range<usize>, exposure: Exposure) {
        match self.flows() {
            true => self.words.set(version, bytes, exposure),
            false => self.words.plain(&version.structure.text[bytes], exposure),
        }
    }
}
