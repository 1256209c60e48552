//! Reads code and data: which lines are comment or string, and which go on with a statement.

mod breaks;
mod literals;
mod scanner;

use bstr::ByteSlice;
use scanner::{Scanner, State};

use super::{Region, Shape, Structure, margin};
use crate::text::lines::without_newline;

/// A line of this many bytes that ends in a word was ended by the margin, not by its writer.
const WRAPPED_LINE: usize = 48;

struct Reader<'t> {
    scanner: Scanner<'t>,
    /// The line before, and its shape.
    before: &'t [u8],
    above: Shape,
    /// Whether a comment has opened a fenced example.
    in_example: bool,
}

/// A line without its line end.
#[derive(Clone, Copy)]
struct Line<'t> {
    text: &'t [u8],
    /// Its offset in the whole text, and the bytes of its indentation.
    start: usize,
    indent: usize,
}

fn lines<'t>(text: &Structure<'t>) -> impl Iterator<Item = Line<'t>> {
    text.lines().ranges().map(|bytes| Line {
        start: bytes.start,
        indent: margin::indent_len(&text.text[bytes.start..]),
        text: without_newline(&text.text[bytes]),
    })
}

pub(super) fn read(text: &Structure) -> Vec<Shape> {
    let scanner = Scanner::new(text.language, text.text);
    let mut reader = Reader { scanner, before: &[], above: Shape::default(), in_example: false };
    lines(text).map(|line| reader.read(line)).collect()
}

/// Sets the region of each byte of `text`.
pub(super) fn paint(text: &Structure, regions: &mut [Region]) {
    let mut scanner = Scanner::new(text.language, text.text);
    for (number, line) in (1..).zip(lines(text)) {
        let regions = &mut regions[text.lines().range(number)];
        scanner.approach(line.text);
        let at_end = scanner.scan(line, |bytes, region| regions[bytes].fill(region));
        regions[line.text.len()..].fill(at_end);
    }
}

impl<'t> Reader<'t> {
    #[inline]
    fn read(&mut self, whole: Line<'t>) -> Shape {
        let Line { text: line, indent, .. } = whole;
        self.scanner.approach(line);
        let shape = self.shape(line, indent);
        self.scanner.scan(whole, |_, _| {});
        self.in_example = match shape.region {
            Region::Comment => {
                self.in_example != line[indent.max(shape.margin.into())..].trim_ascii_start().starts_with(b"```")
            }
            region => self.in_example && region == Region::Blank,
        };
        (self.before, self.above) = (line, shape);
        shape
    }

    fn shape(&self, line: &[u8], indent: usize) -> Shape {
        let text = line[indent..].trim_ascii_end();
        let (region, mark) = match self.scanner.state {
            _ if text.is_empty() => return Shape::default(),
            State::String(_) | State::HereDocument | State::BlockScalar { .. } => (Region::String, 0),
            State::Docstring(_) => (Region::Comment, 0),
            State::BlockComment { .. } => (Region::Comment, star_len(text)),
            State::Code | State::LineComment => match self.scanner.opening(without_raw_sign(text), || true) {
                Some((State::LineComment, len)) => (Region::Comment, margin::comment_len(text, &text[..len])),
                Some((State::BlockComment { .. } | State::Docstring(_), _)) => (Region::Comment, 0),
                _ => (Region::Code, 0),
            },
        };
        let shape = Shape::new(
            if mark == text.len() { Region::Blank } else { region },
            if mark > 0 { indent + mark } else { 0 },
        );
        match (shape.region, self.above.region) {
            (Region::Code, above) => {
                let goes_on = || self.scanner.in_brackets() || goes_on(self.before, text);
                let continues = !matches!(above, Region::Blank | Region::Comment) && goes_on();
                Shape { continues, is_soft: breaks::is_soft(&self.scanner, self.before, text), ..shape }
            }
            (Region::Comment, _) if mark == 0 && self.scanner.state == State::Code => {
                Shape { is_soft: self.scanner.language.is_free_form() && !self.scanner.needs_line_end, ..shape }
            }
            (_, Region::Blank) => shape,
            (Region::Comment, _) => {
                let flows = self.is_one_comment(&text[..mark])
                    && breaks::flows(self.before, self.above.margin.into(), text[mark..].trim_ascii());
                Shape { is_soft: flows && !self.in_example, ..shape.flowing(flows) }
            }
            (Region::String, Region::String) if self.scanner.folds([self.before, line]) => shape.flowing(true),
            (Region::String, _) => Shape { continues: goes_on(self.before, text), ..shape },
            _ => shape,
        }
    }

    /// Whether a comment's line with this `mark` belongs to the comment of the line before.
    fn is_one_comment(&self, mark: &[u8]) -> bool {
        match self.scanner.state {
            State::BlockComment { .. } | State::Docstring(_) => true,
            State::LineComment if mark.is_empty() => false,
            State::LineComment if self.above.region == Region::Code => self.before.contains_str(mark),
            State::LineComment => self.before[..usize::from(self.above.margin)].trim_ascii() == mark,
            _ => false,
        }
    }
}

/// A docstring may be a raw string.
fn without_raw_sign(text: &[u8]) -> &[u8] {
    if text.starts_with(b"r\"\"\"") { &text[1..] } else { text }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn starts_with_word(text: &[u8], word: &str) -> bool {
    text.strip_prefix(word.as_bytes()).is_some_and(|rest| !rest.first().copied().is_some_and(is_word))
}

/// The stars that start a line of a block comment.
fn star_len(text: &[u8]) -> usize {
    match text {
        [b'*'] | [b'*', b' ' | b'\t', ..] => 1,
        [b'*', b'*'] | [b'*', b'*', b' ' | b'\t', ..] => 2,
        _ => 0,
    }
}

/// Whether the line `text` looks like the rest of the line `before`.
pub(super) fn goes_on(before: &[u8], text: &[u8]) -> bool {
    let before = before.trim_ascii_end();
    let is_cut = match before.last() {
        Some(b'(' | b'[' | b',' | b'=' | b'+' | b'&' | b'|' | b'\\' | b'?') => true,
        Some(last) => last.is_ascii_alphabetic() && before.len() >= WRAPPED_LINE,
        None => return false,
    };
    is_cut
        || matches!(
            text,
            [b'.' | b')' | b']' | b'?' | b':', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] | [b'+', b' ', ..]
        )
}

#[inline]
pub(super) fn is_closer(text: &[u8]) -> bool {
    let only_closes = matches!(text, [b'}' | b')' | b']', ..]) && text.iter().all(|byte| b"})];, ".contains(byte));
    only_closes || matches!(text, b"end" | b"fi" | b"done" | b"esac")
}

/// Whether a line stands outside the indentation around it, as a directive or a label does.
pub(super) fn is_aside(line: &[u8]) -> bool {
    match line.trim_ascii() {
        [b'#', next, ..] => *next != b'[',
        [label @ .., b':'] => {
            label.iter().all(|&byte| is_word(byte)) && !matches!(label, b"else" | b"try" | b"finally" | b"except")
        }
        _ => false,
    }
}
