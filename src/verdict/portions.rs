//! Cuts a text into the portions that may change places.

use std::ops::Range;

use super::version::Version;
use super::whole_line;
use crate::structure::{self, Family, Region, Structure};
use crate::text;
use crate::{Options, Unit};

/// A way to cut. Each is a proof of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    /// Sentences of prose with their line breaks, and lines of all else.
    Sentences,
    /// The same, but plain text is a list of lines.
    Lines,
    /// Sentences and statements, however they are wrapped.
    Unwrapped,
    /// Every line, even a blank one.
    EveryLine,
}

pub(super) struct Portion {
    /// The indentation and margin that its line, paragraph or statement starts with.
    pub lead: Range<usize>,
    pub bytes: Range<usize>,
}

pub(super) fn cut(version: &Version, cut: Cut, options: &Options) -> Vec<Portion> {
    let (text, mut portions) = (version.structure, Vec::new());
    let is_ignored = |line: usize| options.filters(whole_line(text, line));
    let is_by_line = options.unit == Unit::Line
        || cut == Cut::EveryLine
        || (cut == Cut::Lines && text.language.family == Family::Text);
    let has_sentences = |line: usize| match text.shape(line).region {
        Region::Prose => !is_by_line,
        Region::Comment => cut == Cut::Unwrapped,
        _ => false,
    };
    let goes_on = |line: usize| {
        let shape = text.shape(line);
        match has_sentences(line - 1) {
            _ if line <= text.lines().count() && version.follows_wall(line) => false,
            true => shape.is_soft && shape.continues,
            false => cut == Cut::Unwrapped && goes_on_with_statement(text, line),
        }
    };
    let mut first = 1;
    while first <= text.lines().count() {
        if is_ignored(first) {
            first += 1;
            continue;
        }
        let past = (first + 1..).find(|&line| !goes_on(line) || is_ignored(line)).unwrap_or(first + 1);
        let has_stop = |line: usize| sentence_ends(text, line).next().is_some();
        if has_sentences(first) && (cut == Cut::Unwrapped || (first..past).any(has_stop)) {
            sentences(text, first..past, &mut portions);
        } else if has_sentences(first) {
            // With no full stop in it, it is a list rather than a paragraph.
            (first..past).for_each(|line| sentences(text, line..line + 1, &mut portions));
        } else if !text::is_blank(text.line(first)) || counts_blank(text, first, cut, options) {
            let start = text.lines().range(first).start;
            let body = if cut == Cut::Unwrapped { text.body(first).start.min(end_of(text, first)) } else { start };
            portions.push(Portion { lead: start..body, bytes: body..end_of(text, past - 1) });
        }
        first = past;
    }
    portions
}

fn end_of(text: &Structure, line: usize) -> usize {
    text.lines().range(line).start + text.line(line).len()
}

fn counts_blank(text: &Structure, line: usize, cut: Cut, options: &Options) -> bool {
    let is_content = cut == Cut::EveryLine || text.regions()[text.lines().range(line).start] == Region::String;
    is_content && !options.ignore.blank_lines
}

fn goes_on_with_statement(text: &Structure, line: usize) -> bool {
    text.shape(line).is_soft
        && [line - 1, line].iter().all(|&line| text.shape(line).region == Region::Code)
        && !matches!(text.text[text.body(line - 1)], [.., b';' | b'{' | b'}'])
}

/// A colon ends no sentence here, as whether it seems to depends on where the line breaks.
fn sentence_ends(text: &Structure, line: usize) -> impl Iterator<Item = usize> {
    let body = text.body(line);
    let ends = structure::sentence_ends(&text.text[body.clone()]).map(move |end| body.start + end);
    ends.filter(move |&end| structure::ends_sentence(&text.text[body.start..end]))
}

/// Adds the sentences of a paragraph. Its bullet and the space that ends it are portions too, so that none is lost.
fn sentences(text: &Structure, lines: Range<usize>, portions: &mut Vec<Portion>) {
    let (first, last) = (text.body(lines.start), text.body(lines.end - 1));
    let lead = text.lines().range(lines.start).start..first.start;
    let is_item = text.shape(lines.start).region == Region::Prose && !text::is_blank(&text.text[lead.clone()]);
    let frame = [is_item.then(|| lead.clone()), Some(last.end..end_of(text, lines.end - 1))];
    let mut start = first.start;
    for end in lines.flat_map(|line| sentence_ends(text, line)).chain([last.end]) {
        if start < end {
            portions.push(Portion { lead: lead.clone(), bytes: start..end });
            start = text.skip_filler(end..last.end);
        }
    }
    let frame = frame.into_iter().flatten().filter(|bytes| !bytes.is_empty());
    portions.extend(frame.map(|bytes| Portion { lead: bytes.start..bytes.start, bytes }));
}
