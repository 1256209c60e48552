//! Keeps a merged paragraph wrapped as its neighbours are.

use std::ops::Range;

use bstr::ByteSlice;
use unicode_width::UnicodeWidthStr;

use super::exact::ExactPair;
use super::three::Three;
use crate::Error;
use crate::structure::{self, Language, Region, Structure};
use crate::text;
use crate::text::lines::{self, LineIndex};

/// The lines on either side of a paragraph that show how wide it should be.
const NEIGHBOURS: usize = 12;
/// A line that is wider than the median by more than one part in this many overflows, as one with a long address does.
const OVERFLOW_DIVISOR: usize = 4;

/// Whether the line before this one ended only because it was full, in the midst of a sentence.
fn is_wrapped_before(text: &Structure, line: usize) -> bool {
    let shape = text.shape(line);
    if !(shape.is_soft && shape.continues && shape.region == Region::Prose) {
        return false;
    }
    structure::was_wrapped(text.line(line - 1)) && !structure::ends_sentence(&text.text[text.body(line - 1)])
}

fn columns(line: &[u8]) -> usize {
    line.to_str_lossy().width()
}

/// The width to which the text around some `bytes` is wrapped, if it is.
pub(super) fn width_around(text: &Structure, bytes: &Range<usize>) -> Option<usize> {
    let [first, last] = text.lines().lines_of(bytes);
    let around = first.saturating_sub(NEIGHBOURS).max(2)..=(last + NEIGHBOURS).min(text.lines().count());
    let mut widths: Vec<usize> =
        around.filter(|&line| is_wrapped_before(text, line)).map(|line| columns(text.line(line - 1))).collect();
    widths.sort_unstable();
    let median = *widths.get(widths.len() / 2)?;
    widths.into_iter().rfind(|&width| width <= median + median / OVERFLOW_DIVISOR)
}

/// Appends some `bytes` of a text, with a space for each line break that only wrapping made.
pub(super) fn append_unwrapped(text: &Structure, bytes: Range<usize>, merged: &mut Vec<u8>) {
    let mut done = bytes.start;
    for start in lines::after_newlines(&text.text[bytes.clone()]).map(|end| bytes.start + end) {
        let line = text.lines().line_of(start);
        if start == text.text.len() || !is_wrapped_before(text, line) {
            continue;
        }
        let line_break = text.body(line - 1).end..text.body(line).start;
        let lies_within = done <= line_break.start && line_break.end <= bytes.end;
        // Between two Chinese characters, a line break stands for no space.
        if lies_within && !text.joint(line_break.clone()).allows(b"") {
            merged.extend_from_slice(&text.text[done..line_break.start]);
            merged.push(b' ');
            done = line_break.end;
        }
    }
    merged.extend_from_slice(&text.text[done..bytes.end]);
}

/// A text with one space for any white space within a paragraph, and two line ends for any between two.
pub(super) fn squeezed(text: &[u8]) -> Vec<u8> {
    let mut squeezed = Vec::with_capacity(text.len());
    for run in text.chunk_by(|&first, &second| text::is_ascii_space(first) == text::is_ascii_space(second)) {
        if !text::is_ascii_space(run[0]) {
            squeezed.extend_from_slice(run);
        } else if lines::count_newlines(run) > 1 {
            squeezed.extend_from_slice(b"\n\n");
        } else {
            squeezed.push(b' ');
        }
    }
    squeezed
}

/// Breaks the lines of a `merged` text that are too wide and that none of the `sides` has. The text stays as it is if
/// that would change its meaning, as when a line came to start with a dash.
pub(super) fn refilled(
    merged: Vec<u8>,
    width: usize,
    sides: Three<&[u8]>,
    language: &'static Language,
) -> Result<Vec<u8>, Error> {
    let index = LineIndex::new(&merged);
    let text = Structure::new(&merged, &index, language);
    let is_new = |line: &[u8]| !sides.any(|side| side.lines().any(|known| known == line));
    let mut filled = Vec::with_capacity(merged.len());
    // The words that the line before had no room for.
    let mut overflow: Vec<u8> = Vec::new();
    for number in 1..=index.count() {
        let whole = index.range(number);
        let body = text.body(number);
        let is_too_wide = || columns(text.line(number)) > width && is_new(text.line(number));
        if text.shape(number).region != Region::Prose || (overflow.is_empty() && !is_too_wide()) {
            filled.extend_from_slice(&merged[whole]);
            continue;
        }
        let mut margin = merged[whole.start..body.start].to_vec();
        let mut words = [&std::mem::take(&mut overflow), &merged[body.start..whole.end]].concat();
        while let Some(space) = place_to_break(&words, width.saturating_sub(columns(&margin))) {
            filled.extend([&margin, &words[..space], b"\n"].concat());
            words.drain(..=space);
            margin = margin_below(&text, number);
            // A short rest opens the next line of its sentence, and gets no line of its own.
            let rest_fits = columns(&margin) + columns(words.trim_ascii_end()) <= width;
            if rest_fits && is_wrapped_before(&text, number + 1) {
                overflow = [words.trim_ascii_end(), b" "].concat();
                words.clear();
            }
        }
        if !words.is_empty() {
            filled.extend(margin.iter().chain(&words));
        }
    }
    let is_harmless = filled != merged && ExactPair::new(&merged, &filled)?.is_only_rewrapped(language)?;
    Ok(if is_harmless { filled } else { merged })
}

/// What a line that goes on with this one starts with: what the others of its paragraph do, or else as many spaces.
fn margin_below(text: &Structure, line: usize) -> Vec<u8> {
    let margin = |line: usize| &text.text[text.lines().range(line).start..text.body(line).start];
    match [line + 1, line].into_iter().find(|&line| text.shape(line).continues) {
        Some(line) => margin(line).to_vec(),
        None => vec![b' '; columns(margin(line))],
    }
}

/// The last single space that leaves `room` for the `words` before it, or else the first. `None` if they all fit.
fn place_to_break(words: &[u8], room: usize) -> Option<usize> {
    let words = words.trim_ascii_end();
    let mut best = None;
    for space in words.find_iter(" ").filter(|&at| at > 0 && words[at - 1] != b' ' && words[at + 1] != b' ') {
        if columns(&words[..space]) > room {
            return best.or(Some(space));
        }
        best = Some(space);
    }
    best.filter(|_| columns(words) > room)
}
