//! The old or the new text of one file, with all that a proof asks about it.

use std::borrow::Cow;
use std::ops::Range;

use super::zones::{Zone, Zones};
use crate::align::Area;
use crate::input::{Document, Form};
use crate::pair::Pair;
use crate::structure::{Region, Structure};
use crate::text::{self, lines};
use crate::{FileScript, Ignore};

pub(super) struct SideText<'a> {
    pub document: &'a Document<'a>,
    pub structure: &'a Structure<'a>,
    pub text: &'a [u8],
    /// Whether either side of the file is binary, which leaves both without a text.
    pub is_binary: bool,
    /// The bytes of each of its hunks, or else of all its text.
    pub areas: Vec<Range<usize>>,
    zones: Zones,
}

impl<'a> SideText<'a> {
    pub fn both(file: FileScript<'a>) -> Pair<Self> {
        let areas = Area::all(file.index, file.pair(), file.structures());
        Pair::from_fn(|side| {
            let document = &file.pair().documents[side];
            let structure = &file.structures()[side];
            SideText {
                document,
                structure,
                text: structure.text,
                is_binary: file.pair().is_binary(),
                areas: areas.iter().map(|area| area.bytes(side)).collect(),
                zones: Zones::of(file.index, document.numbering.excerpts(), structure),
            }
        })
    }

    pub fn exists(&self) -> bool {
        self.document.is_present()
    }

    /// All of the text after its byte-order mark.
    pub fn whole(&self) -> Range<usize> {
        text::body_start(self.text)..self.text.len()
    }

    /// Where some whole lines of the file's `raw` bytes lie in the text. That is unknown if decoding has shifted them.
    pub fn range_of_raw(&self, raw: Range<usize>) -> Option<Range<usize>> {
        let is_unshifted = self.text.len() == self.document.bytes.len();
        let start = raw.start.max(self.whole().start).min(raw.end);
        is_unshifted.then_some(start..raw.end)
    }

    /// The line that holds `offset`, as a note names it.
    pub fn place(&self, offset: usize) -> String {
        self.document.numbering.place(self.structure.lines().line_of(offset))
    }

    /// Whether a line starts one of several hunks, so that the text before it is unknown.
    pub fn starts_hunk(&self, line: usize) -> bool {
        if self.areas.len() <= 1 || line > self.structure.lines().count() {
            return false;
        }
        let start = self.structure.lines().range(line).start;
        self.areas.binary_search_by_key(&start, |area| area.start).is_ok()
    }

    /// `None` if the region at `offset` is known, as it always is in a whole file.
    pub fn zone(&self, offset: usize) -> Option<Zone> {
        self.zones.at(self.structure, offset)
    }

    /// The regions that the visible text of `bytes` passes through. For `f("a") // b` they are code, string, code
    /// and comment.
    pub fn regions(&self, bytes: Range<usize>) -> impl Iterator<Item = Region> {
        let regions = self.structure.regions();
        let visible = bytes.filter(|&at| !text::is_ascii_space(self.text[at]));
        let mut of_each_byte = visible.map(|at| regions[at]).peekable();
        std::iter::from_fn(move || {
            let region = of_each_byte.next()?;
            while of_each_byte.next_if_eq(&region).is_some() {}
            Some(region)
        })
    }

    /// Whether a line break at `offset` may lie in a string or fence that opened above its hunk.
    pub fn may_be_quoted(&self, offset: usize) -> bool {
        let can_quote_lines = self.structure.is_prose() || self.structure.language.has_long_strings();
        self.zone(offset).is_some() && can_quote_lines && !self.has_margin(self.structure.lines().line_of(offset))
    }

    /// Whether a line starts with a mark such as `#` or `>`, and not only with indentation.
    fn has_margin(&self, line: usize) -> bool {
        let text = self.structure.line(line);
        let indentation = text.len() - text.trim_ascii_start().len();
        self.structure.body(line).start > self.structure.lines().range(line).start + indentation
    }

    /// The name of the encoding that some `bytes` are saved in. ASCII is the same in all but UTF-16.
    pub fn encoding(&self, bytes: Range<usize>) -> &'static str {
        let is_utf16 = matches!(self.document.form, Form::Encoded { encoding, .. } if encoding.is_utf16());
        if !is_utf16 && self.text[bytes].is_ascii() { "ASCII" } else { self.document.form.name() }
    }

    /// The name of the line end of the line that holds `offset`. Those that `ignore` overlooks are all `LF`.
    pub fn line_end_at(&self, offset: usize, ignore: Ignore) -> &'static str {
        let lines = self.structure.lines();
        if !lines.has_cr || ignore.line_ends() {
            return "LF";
        }
        let name = |line: usize| match self.text[lines.range(line)] {
            [.., b'\r', b'\n'] if !ignore.trailing_cr => Some("CRLF"),
            [.., b'\n'] => Some("LF"),
            [.., b'\r'] => Some("CR"),
            _ => None,
        };
        // A last line without a line end takes that of the line before.
        let line = lines.line_of(offset);
        name(line).or_else(|| name(line.max(2) - 1)).unwrap_or("LF")
    }

    /// What is unusual at the file's two ends: that it has a byte-order mark, or lacks a final newline.
    pub fn unusual_ends(&self, ignore: Ignore) -> Vec<&'static str> {
        let mut unusual = Vec::new();
        if matches!(self.document.form, Form::Encoded { bom: true, .. }) || self.whole().start > 0 {
            unusual.push("byte-order mark");
        }
        if !self.whole().is_empty() && !lines::ends_line(self.text) && !ignore.line_ends() {
            unusual.push("final newline");
        }
        unusual
    }
}

/// Some lines without the case, space and line ends that `ignore` overlooks.
pub(super) fn loosened(text: &[u8], ignore: Ignore) -> Cow<'_, [u8]> {
    if !(ignore.case || ignore.line_ends() || ignore.trailing_cr) {
        return text.into();
    }
    let mut loose = Vec::with_capacity(text.len());
    for line in lines::split(text) {
        let (body, end) = line.split_at(lines::without_newline(line).len());
        let is_end_overlooked = !end.is_empty() && (ignore.line_ends() || (ignore.trailing_cr && end == b"\r\n"));
        loose.extend_from_slice(&crate::token::loosened(body.into(), ignore));
        loose.extend_from_slice(if is_end_overlooked { b"\n" } else { end });
    }
    loose.into()
}
