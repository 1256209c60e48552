//! Cuts a text into portions: the sentences, lines or statements that a proof lets change places.

use std::ops::Range;

use super::side_text::SideText;
use super::whole_line;
use crate::structure::{self, Family, Region, Structure};
use crate::text;
use crate::{Options, Unit};

/// A way to cut a text into portions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Division {
    /// Sentences of prose with their line breaks, and lines of all else.
    Sentences,
    /// Sentences of prose too, except in a plain text file, which is taken for a list of lines.
    PlainTextByLine,
    /// Sentences and statements, however they are wrapped.
    Unwrapped,
    /// Every line, even a blank one.
    EveryLine,
}

pub(super) struct Portion {
    /// The indentation and margin that its paragraph or statement starts with, such as `  - ` or `// `.
    /// It is empty for a line, which holds its own.
    pub prefix: Range<usize>,
    pub bytes: Range<usize>,
}

struct Divider<'a> {
    side: &'a SideText<'a>,
    text: &'a Structure<'a>,
    division: Division,
    options: &'a Options,
    portions: Vec<Portion>,
}

pub(super) fn of(side: &SideText, division: Division, options: &Options) -> Vec<Portion> {
    let mut divider = Divider { side, text: side.structure, division, options, portions: Vec::new() };
    let mut first = 1;
    while first <= side.structure.lines().count() {
        let mut past = first + 1;
        if !divider.is_ignored(first) {
            while divider.goes_on(past) && !divider.is_ignored(past) {
                past += 1;
            }
            divider.add(first..past);
        }
        first = past;
    }
    divider.portions
}

impl Divider<'_> {
    fn is_ignored(&self, line: usize) -> bool {
        self.options.matches_ignore_pattern(whole_line(self.text, line))
    }

    fn is_by_line(&self) -> bool {
        let is_plain_text = self.text.language.family == Family::Text;
        self.options.unit == Unit::Line
            || self.division == Division::EveryLine
            || (self.division == Division::PlainTextByLine && is_plain_text)
    }

    fn has_sentences(&self, line: usize) -> bool {
        match self.text.shape(line).region {
            Region::Prose => !self.is_by_line(),
            Region::Comment => self.division == Division::Unwrapped,
            _ => false,
        }
    }

    /// Whether a line belongs to the paragraph or statement of the line before.
    fn goes_on(&self, line: usize) -> bool {
        let shape = self.text.shape(line);
        if !shape.is_soft || self.side.starts_hunk(line) {
            return false;
        }
        if self.has_sentences(line - 1) {
            return shape.continues;
        }
        self.division == Division::Unwrapped && goes_on_with_statement(self.text, line)
    }

    /// Adds the portions of one paragraph, statement or line.
    fn add(&mut self, lines: Range<usize>) {
        if !self.has_sentences(lines.start) {
            self.add_whole(lines);
        } else if self.division == Division::Unwrapped || has_sentence_end(self.text, lines.clone()) {
            self.add_sentences(lines);
        } else {
            // With no full stop in it, it is a list rather than a paragraph.
            for line in lines {
                self.add_sentences(line..line + 1);
            }
        }
    }

    fn add_whole(&mut self, lines: Range<usize>) {
        let first = lines.start;
        if text::is_blank(self.text.line(first)) && !self.counts_blank_line(first) {
            return;
        }
        let line_start = self.text.lines().range(first).start;
        let start = match self.division {
            Division::Unwrapped => self.text.body(first).start.min(end_of(self.text, first)),
            _ => line_start,
        };
        self.portions.push(Portion { prefix: line_start..start, bytes: start..end_of(self.text, lines.end - 1) });
    }

    fn counts_blank_line(&self, line: usize) -> bool {
        let is_in_string = self.text.regions()[self.text.lines().range(line).start] == Region::String;
        (self.division == Division::EveryLine || is_in_string) && !self.options.ignore.blank_lines
    }

    /// Adds the sentences of a paragraph. Its bullet and its trailing space are portions too, so that none is lost.
    fn add_sentences(&mut self, lines: Range<usize>) {
        let text = self.text;
        let first = lines.start;
        let last = lines.end - 1;
        let body = text.body(first).start..text.body(last).end;
        let prefix = text.lines().range(first).start..body.start;

        let mut start = body.start;
        for end in lines.flat_map(|line| sentence_ends(text, line)).chain([body.end]) {
            if start < end {
                self.portions.push(Portion { prefix: prefix.clone(), bytes: start..end });
                start = text.skip_filler(end..body.end);
            }
        }
        let has_bullet = text.shape(first).region == Region::Prose && !text::is_blank(&text.text[prefix.clone()]);
        if has_bullet {
            self.add_bare(prefix);
        }
        self.add_bare(body.end..end_of(text, last));
    }

    fn add_bare(&mut self, bytes: Range<usize>) {
        if !bytes.is_empty() {
            self.portions.push(Portion { prefix: bytes.start..bytes.start, bytes });
        }
    }
}

/// Where a line ends, before its line end.
fn end_of(text: &Structure, line: usize) -> usize {
    text.lines().range(line).start + text.line(line).len()
}

fn goes_on_with_statement(text: &Structure, line: usize) -> bool {
    let is_code = |line: usize| text.shape(line).region == Region::Code;
    let follows_end = matches!(text.text[text.body(line - 1)], [.., b';' | b'{' | b'}']);
    is_code(line - 1) && is_code(line) && !follows_end
}

fn has_sentence_end(text: &Structure, mut lines: Range<usize>) -> bool {
    lines.any(|line| sentence_ends(text, line).next().is_some())
}

/// A colon ends no sentence here, as whether it seems to depends on where the line breaks.
fn sentence_ends(text: &Structure, line: usize) -> impl Iterator<Item = usize> {
    let body = text.body(line);
    let ends = structure::sentence_ends(&text.text[body.clone()]).map(move |end| body.start + end);
    ends.filter(move |&end| structure::ends_sentence(&text.text[body.start..end]))
}
