//! Reads code and data: which bytes are comment or string, and which line breaks mean nothing.
//!
//! 1. One `scanner` follows every language, by its row of the table. It skips to the next of its `stops`, counting
//!    `brackets`, and sees whether one of the `openings` starts a `literal` there. `tags`, `whole_lines` and
//!    `directives` are its rarer steps, and `context` is its state.
//! 2. The `reader` drives it through the text once, and makes a shape of each line with `breaks` and `comments`. It
//!    leaves `bookmarks`, from which a scanner can start again.
//! 3. Questions about one line scan that line again: `highlight`, `joints`, `spaces`, `commas` and `restyle`.

mod attributes;
mod bookmarks;
mod brackets;
mod breaks;
mod commas;
mod comments;
mod context;
mod directives;
mod highlight;
mod joints;
mod literal;
mod openings;
mod reader;
mod restyle;
mod scanner;
mod spaces;
mod stops;
mod tags;
#[cfg(test)]
mod tests;
mod whole_lines;

use std::ops::Range;
use std::sync::OnceLock;

use bookmarks::Bookmarks;
use bstr::ByteSlice;
use context::ScanContext;
pub(crate) use highlight::{Highlight, Syntax};
pub(crate) use joints::Joint;
use reader::ShapeReader;
pub(crate) use restyle::{Restyling, is_requoted, restyling};
use scanner::Scanner;
pub(super) use spaces::is_layout_space;

use super::language::{Language, Markup, Quirk};
use super::{Region, Structure, SyntaxReading, margin, was_wrapped};
use crate::text::lines::without_newline;

/// A longer line is minified code or data. Nobody reads it by its colours, or formats it.
pub(super) const MAX_LINE: usize = 10_000;

/// What a stretch of a line is a part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum CodePart {
    Code,
    /// Code that ends with its line, or that follows a backslash.
    Directive,
    Comment,
    Docstring,
    String,
    Tag,
    /// What stands between tags.
    Text,
}

impl CodePart {
    fn region(self) -> Region {
        match self {
            CodePart::Code | CodePart::Tag => Region::Code,
            CodePart::Directive => Region::Verbatim,
            CodePart::Comment | CodePart::Docstring => Region::Comment,
            CodePart::String => Region::String,
            CodePart::Text => Region::Prose,
        }
    }
}

/// A line without its line end.
#[derive(Clone, Copy, Default)]
struct CodeLine<'t> {
    text: &'t [u8],
    /// Its offset in the whole text.
    start: usize,
    /// The bytes of its indentation.
    indent: usize,
}

impl<'t> CodeLine<'t> {
    #[inline]
    fn new(whole: &'t [u8], bytes: Range<usize>) -> Self {
        let text = without_newline(&whole[bytes.clone()]);
        CodeLine { text, start: bytes.start, indent: margin::indent_len(&whole[bytes.start..]).min(text.len()) }
    }

    #[inline]
    fn trimmed(&self) -> &'t [u8] {
        self.text[self.indent..].trim_ascii_end()
    }
}

/// What is kept of reading code, beside the shapes.
#[derive(Debug, Default)]
pub(super) struct CodeReading {
    bookmarks: Bookmarks,
    /// The first line in which the scanner may have gone wrong.
    lost_at: Option<usize>,
    /// For each line, whether unsupported syntax or another dialect may give the break before it a meaning.
    /// Empty if the text has neither.
    doubts: OnceLock<Vec<bool>>,
}

fn scanner<'t>(text: &Structure<'t>, language: &'static Language) -> Scanner<'t> {
    Scanner::new(text.text, ScanContext::new(language, tags::first_mode(language, text.text)))
}

pub(super) fn read(text: &Structure) -> SyntaxReading {
    read_as(text, text.language)
}

fn read_as(text: &Structure, language: &'static Language) -> SyntaxReading {
    let mut reader = ShapeReader::new(scanner(text, language));
    let mut shapes = Vec::with_capacity(text.lines().count());
    let mut code = CodeReading { bookmarks: Bookmarks::with_capacity(text.lines().count()), ..CodeReading::default() };
    for (line, bytes) in (1..).zip(text.lines().ranges()) {
        reader.scanner.begin_line(CodeLine::new(text.text, bytes));
        code.bookmarks.note(line, &reader.scanner);
        shapes.push(reader.read_line());
        if reader.scanner.is_lost {
            code.lost_at.get_or_insert(line);
        }
    }
    SyntaxReading { shapes, code, ..SyntaxReading::default() }
}

/// Sets the region of each byte of `text`. What any dialect takes for a comment or string counts as one.
pub(super) fn paint(text: &Structure, regions: &mut [Region]) {
    regions.fill(Region::Code);
    for language in text.language.dialects.iter().chain([text.language]) {
        let mut scanner = scanner(text, language);
        for bytes in text.lines().ranges() {
            let line = CodeLine::new(text.text, bytes.clone());
            let line_end = line.text.len()..bytes.len();
            let regions = &mut regions[bytes];
            let mut fill = |bytes: Range<usize>, part: CodePart| {
                if part.region() != Region::Code {
                    regions[bytes].fill(part.region());
                }
            };
            scanner.begin_line(line);
            let last_part = scanner.scan_line(&mut fill);
            fill(line_end, last_part);
        }
    }
}

/// Whether the text up to `line` could be read otherwise, so that the break before that line may mean something.
pub(super) fn is_in_doubt(text: &Structure, line: usize) -> bool {
    let code = &text.reading().code;
    let doubts = code.doubts.get_or_init(|| doubts(text));
    code.lost_at.is_some_and(|lost_at| lost_at <= line) || doubts.get(line - 1).is_some_and(|&doubt| doubt)
}

fn doubts(text: &Structure) -> Vec<bool> {
    let language = text.language;
    // Jekyll and Cargo read the lines between two of these as settings.
    let has_front_matter = text.lines().count() > 0
        && text.line(1) == b"---"
        && text.shape(1).region == Region::Code
        && language.is_free_form();
    let has_unsupported_syntax = language.has(Quirk::Guessed)
        || has_front_matter
        || tags::lacks_php_tag(language, text.text)
        || language.unsupported.iter().any(|mark| text.text.contains_str(mark));
    if !has_unsupported_syntax && language.dialects.is_empty() {
        return Vec::new();
    }
    let mut doubts = vec![has_unsupported_syntax; text.lines().count()];
    // A break is soft only if every dialect agrees.
    for dialect in language.dialects {
        let reading = read_as(text, dialect);
        let lost_at = reading.code.lost_at.unwrap_or(usize::MAX);
        for ((line, doubt), shape) in (1..).zip(&mut doubts).zip(&reading.shapes) {
            *doubt |= !shape.is_soft || lost_at <= line;
        }
    }
    doubts
}

/// What may stand in the place of the soft break in `filler`, before a `line` that starts with code.
pub(super) fn joint(text: &Structure, line: usize, filler: Range<usize>) -> Joint {
    let context = text.scanner_at(line).context;
    // The scripts of a page may hold the marks of a template, in any notation.
    let is_in_page = context.host.as_ref().is_some_and(|host| host.language.markup == Markup::Html);
    if is_in_page { Joint::HARD } else { joints::of(&context, text.text, filler) }
}

pub(super) fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

pub(super) fn first_word(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| is_word(byte)).count()]
}

/// The word that ends `text`, or the end of a word that is longer than any keyword.
fn last_word(text: &[u8]) -> &[u8] {
    const MAX_WORD: usize = 64;
    &text[text.len() - text.iter().rev().take(MAX_WORD).take_while(|&&byte| is_word(byte)).count()..]
}

#[inline]
pub(super) fn is_one_of(word: &[u8], words: &[&str]) -> bool {
    words.iter().any(|listed| listed.as_bytes() == word)
}

pub(super) fn is_one_of_in_any_case(word: &[u8], words: &[&str]) -> bool {
    words.iter().any(|listed| listed.as_bytes().eq_ignore_ascii_case(word))
}

/// Whether the line `text` looks like the rest of the line `before`.
pub(super) fn goes_on(before: &[u8], text: &[u8]) -> bool {
    let before = before.trim_ascii_end();
    let is_cut = match before.last() {
        Some(b'(' | b'[' | b',' | b'=' | b'+' | b'&' | b'|' | b'\\' | b'?') => true,
        Some(last) => last.is_ascii_alphabetic() && was_wrapped(before),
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
        // Rust's `#[test]` is indented with its item.
        [b'#', next, ..] => *next != b'[',
        [label @ .., b':'] => {
            label.iter().all(|&byte| is_word(byte)) && !matches!(label, b"else" | b"try" | b"finally" | b"except")
        }
        _ => false,
    }
}
