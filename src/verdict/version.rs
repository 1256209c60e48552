//! One version of one file, with all that a proof asks about it.

use std::borrow::Cow;
use std::ops::Range;

use super::excerpts::{Zone, Zones};
use crate::align::Area;
use crate::input::{Document, Form};
use crate::pair::Pair;
use crate::structure::{Region, Structure};
use crate::text::{self, lines};
use crate::{FileScript, Ignore};

pub(super) struct Version<'a> {
    pub document: &'a Document<'a>,
    pub structure: &'a Structure<'a>,
    pub text: &'a [u8],
    /// Whether either version of the file is binary, which leaves both without a text.
    pub is_opaque: bool,
    zones: Zones,
    /// The bytes of each of its hunks, or else of all its text.
    pub areas: Vec<Range<usize>>,
}

impl<'a> Version<'a> {
    pub fn both(file: FileScript<'a>) -> Pair<Self> {
        let areas = Area::all(file.index, file.pair(), file.structures());
        Pair::from_fn(|side| {
            let areas = areas.iter().map(|area| area.bytes(side)).collect();
            let (document, structure) = (&file.pair().documents[side], &file.structures()[side]);
            let zones = Zones::of(file.index, document.numbering.excerpts(), structure);
            Version { document, structure, text: structure.text, is_opaque: file.pair().is_binary(), zones, areas }
        })
    }

    pub fn exists(&self) -> bool {
        self.document.is_present()
    }

    /// All of the text after its byte-order mark.
    pub fn whole(&self) -> Range<usize> {
        text::body_start(self.text)..self.text.len()
    }

    /// Where some whole lines of the `raw` bytes lie in the text, unless decoding has shifted them.
    pub fn decoded(&self, raw: Range<usize>) -> Option<Range<usize>> {
        (self.text.len() == self.document.bytes.len()).then(|| raw.start.max(self.whole().start).min(raw.end)..raw.end)
    }

    /// Whether unknown text lies just before a line.
    pub fn follows_wall(&self, line: usize) -> bool {
        let start = || self.structure.lines().range(line).start;
        self.areas.len() > 1 && self.areas.binary_search_by_key(&start(), |area| area.start).is_ok()
    }

    pub fn zone(&self, offset: usize) -> Option<Zone> {
        self.zones.at(self.structure, offset)
    }

    /// The regions that the visible text of `bytes` passes through.
    pub fn regions(&self, bytes: Range<usize>) -> impl Iterator<Item = Region> {
        let (mut last, regions) = (None, &self.structure.regions()[bytes.clone()]);
        let visible = regions.iter().zip(&self.text[bytes]).filter(|&(_, &byte)| !text::is_ascii_space(byte));
        visible.map(|(&region, _)| region).filter(move |&region| last.replace(region) != Some(region))
    }

    /// Whether a line break at `offset` may lie in a string that opened before the excerpt.
    pub fn may_be_quoted(&self, offset: usize) -> bool {
        let is_behind_margin = || {
            let line = self.structure.lines().line_of(offset);
            self.structure.body(line).start
                > self.structure.lines().range(line).start + indent_len(self.structure.line(line))
        };
        self.zone(offset).is_some()
            && (self.structure.is_prose() || self.structure.language.has_long_strings())
            && !is_behind_margin()
    }

    /// The name of the encoding that some `bytes` are saved in. ASCII is the same in all but UTF-16.
    pub fn encoding(&self, bytes: Range<usize>) -> &'static str {
        let is_wide = matches!(self.document.form, Form::Encoded { encoding, .. } if encoding.is_utf16());
        if !is_wide && self.text[bytes].is_ascii() { "ASCII" } else { self.document.form.name() }
    }

    /// The kind of line end that a line has. A last line without one has that of the line before.
    pub fn line_end(&self, line: usize, ignore: Ignore) -> &'static str {
        let index = self.structure.lines();
        let kind = |line: usize| match self.text[index.range(line)] {
            [.., b'\r', b'\n'] if !ignore.trailing_cr => Some("CRLF"),
            [.., b'\n'] => Some("LF"),
            [.., b'\r'] => Some("CR"),
            _ => None,
        };
        let differs = index.has_cr && !ignore.line_ends();
        differs.then(|| kind(line).or_else(|| kind(line.max(2) - 1))).flatten().unwrap_or("LF")
    }

    /// What is odd about how the file starts and ends.
    pub fn oddities(&self, ignore: Ignore) -> impl Iterator<Item = &'static str> + use<> {
        let has_bom = matches!(self.document.form, Form::Encoded { bom: true, .. }) || self.whole().start > 0;
        let is_unended = !self.whole().is_empty() && !lines::ends_line(self.text) && !ignore.line_ends();
        has_bom.then_some("byte-order mark").into_iter().chain(is_unended.then_some("final newline"))
    }
}

fn indent_len(line: &[u8]) -> usize {
    line.len() - line.trim_ascii_start().len()
}

/// Some lines without the case, space and line ends that `ignore` overlooks.
pub(super) fn loosened(text: &[u8], ignore: Ignore) -> Cow<'_, [u8]> {
    if !(ignore.case || ignore.line_ends() || ignore.trailing_cr) {
        return text.into();
    }
    let mut loose = Vec::with_capacity(text.len());
    for line in lines::split(text) {
        let (body, end) = line.split_at(lines::without_newline(line).len());
        let is_plain = !end.is_empty() && (ignore.line_ends() || (ignore.trailing_cr && end == b"\r\n"));
        loose.extend_from_slice(&crate::token::loosened(body.into(), ignore));
        loose.extend_from_slice(if is_plain { b"\n" } else { end });
    }
    loose.into()
}
