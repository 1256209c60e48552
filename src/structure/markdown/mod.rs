//! Reads Markdown, whose blocks pulldown-cmark finds.
//!
//! This file gives each line its shape. To compare Markdown with a Word file, `setting` reads it as it would be
//! typeset, into the types of `content`, and `pandoc` adds what only that dialect has.

pub(crate) mod content;
mod pandoc;
pub(crate) mod setting;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use bstr::ByteSlice;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Region, Shape, SyntaxReading, Title, code, margin};
use crate::text;
use crate::text::lines::{self, LineIndex};

pub(super) const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_YAML_STYLE_METADATA_BLOCKS)
    .union(Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS)
    .union(Options::ENABLE_HEADING_ATTRIBUTES);

/// The parser keeps about 60 bytes for each line until it ends. Beyond so many lines, the two sides of a comparison
/// take turns, so that memory stays in proportion to the input.
const MAX_LINES_IN_PARALLEL: usize = 100_000;
static LONG_TEXT_TURN: Mutex<()> = Mutex::new(());

struct BlockReader<'a> {
    text: &'a [u8],
    index: &'a LineIndex,
    reading: SyntaxReading,
    open: OpenBlock,
}

/// The block that the events at hand belong to.
#[derive(Clone, Copy, PartialEq)]
enum OpenBlock {
    None,
    /// With its last line so far.
    Paragraph(usize),
    Heading,
    /// A table, or a block of code, HTML or metadata.
    Verbatim,
}

/// `None` if the text is not UTF-8.
pub(super) fn read(text: &[u8], index: &LineIndex) -> Option<SyntaxReading> {
    let start = text::body_start(text);
    let mut source = Cow::from(str::from_utf8(&text[start..]).ok()?);
    // The parser does not know a lone CR as a line end everywhere.
    if index.has_cr && !source.contains('\n') {
        source = source.replace('\r', "\n").into();
    }
    let mut reader = BlockReader { text, index, reading: SyntaxReading::default(), open: OpenBlock::None };
    reader.reading.shapes = (1..=index.count()).map(|line| reader.verbatim(line)).collect();
    let is_long = index.count() > MAX_LINES_IN_PARALLEL;
    let _turn = is_long.then(|| LONG_TEXT_TURN.lock().unwrap_or_else(PoisonError::into_inner));
    let parser = Parser::new_ext(&source, EXTENSIONS);
    for (_, definition) in parser.reference_definitions().iter() {
        reader.link_definition(start + definition.span.start..start + definition.span.end);
    }
    for (event, bytes) in parser.into_offset_iter() {
        reader.event(event, start + bytes.start..start + bytes.end);
    }
    Some(reader.reading)
}

/// Whether a line opens or closes a block that only some dialects have: a formula, container, alert or template.
fn is_extension(line: &[u8]) -> bool {
    let text = line[margin::quotation_len(line)..].trim_ascii_start();
    let is_formula_or_container = ["$$", ":::", "!!!"].iter().any(|mark| text.starts_with(mark.as_bytes()));
    // As `[!NOTE]`.
    let is_alert = matches!(text, [b'[', b'!', b'A'..=b'Z', ..]);
    // As `{% raw %}` and `{{#include a.rs}}`.
    let is_template = matches!(text, [b'{', b'%', .., b'%', b'}'] | [b'{', b'{', b'#' | b'<' | b'%', .., b'}', b'}']);
    let is_import = text.starts_with(b"import ") && (text.contains_str(" from '") || text.contains_str(" from \""));
    is_formula_or_container || is_alert || is_template || is_import
}

impl<'a> BlockReader<'a> {
    fn line(&self, line: usize) -> &'a [u8] {
        lines::without_newline(&self.text[self.index.range(line)])
    }

    /// What a line is unless it turns out to hold a paragraph or heading.
    fn verbatim(&self, line: usize) -> Shape {
        let text = self.line(line);
        if text::is_blank(&text[margin::quotation_len(text)..]) {
            return Shape::new(Region::Blank, margin::quotation_len(text));
        }
        let is_row = text.ends_with(b"|");
        let continues = line > 1 && !is_row && code::goes_on(self.line(line - 1), text.trim_ascii());
        Shape { continues, ..Shape::new(Region::Verbatim, 0) }
    }

    fn event(&mut self, event: Event, bytes: Range<usize>) {
        match event {
            Event::Start(Tag::HtmlBlock) => {
                self.reading.html.push((bytes.clone(), Region::Code));
                self.html_block(&bytes);
                self.find_comments(bytes.clone());
            }
            Event::InlineHtml(_) => self.find_comments(bytes.clone()),
            _ => {}
        }
        match event {
            Event::Start(Tag::Heading { level, .. }) => {
                let [first, last] = self.index.lines_of(&bytes);
                self.reading.shapes[first - 1..last].fill(Shape::new(Region::Heading, 0));
                self.reading.titles.push(Title { line: first, level: level as usize, text: String::new() });
                self.open = OpenBlock::Heading;
            }
            Event::Start(Tag::Table(_) | Tag::CodeBlock(_) | Tag::HtmlBlock | Tag::MetadataBlock(_)) => {
                self.open = OpenBlock::Verbatim;
            }
            Event::End(
                TagEnd::Heading(_) | TagEnd::Table | TagEnd::CodeBlock | TagEnd::HtmlBlock | TagEnd::MetadataBlock(_),
            ) => self.open = OpenBlock::None,
            Event::Text(words) | Event::Code(words) if self.open == OpenBlock::Heading => {
                if let Some(title) = self.reading.titles.last_mut() {
                    title.text += &words;
                }
            }
            _ if matches!(self.open, OpenBlock::Heading | OpenBlock::Verbatim) => {}
            // Only its first line is known to be prose, until its own events have come.
            Event::Start(Tag::Emphasis | Tag::Strong | Tag::Link { .. } | Tag::Image { .. }) => {
                self.words(bytes.start..bytes.start + 1);
            }
            Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link | TagEnd::Image)
            | Event::Text(_)
            | Event::Code(_)
            | Event::InlineHtml(_)
            | Event::FootnoteReference(_) => self.words(bytes),
            Event::SoftBreak => {}
            _ => self.open = OpenBlock::None,
        }
    }

    /// In `[label]: address "title"`, a line may end after the colon and after the address.
    fn link_definition(&mut self, bytes: Range<usize>) {
        let [first, last] = self.index.lines_of(&bytes);
        let Some(colon) = self.text[bytes.clone()].find("]:").map(|at| bytes.start + at + "]:".len()) else { return };
        for line in first + 1..=last {
            let Some(since_colon) = self.text.get(colon..self.index.range(line).start) else { continue };
            let is_before_title = since_colon.fields().count() <= 1;
            if is_before_title && margin::quotation_len(self.line(line)) == 0 {
                self.reading.shapes[line - 1] = Shape::new(Region::Verbatim, 0).flowing(true);
            }
        }
    }

    /// HTML breaks its lines freely, unless it has an element that keeps them.
    fn html_block(&mut self, bytes: &Range<usize>) {
        let html = &self.text[bytes.clone()];
        if ["<pre", "<script", "<style", "<textarea"].iter().any(|tag| html.contains_str(tag)) {
            return;
        }
        let [first, last] = self.index.lines_of(bytes);
        let region = if html.starts_with(b"<!--") { Region::Comment } else { Region::Verbatim };
        let mut follows_text = false;
        for shape in &mut self.reading.shapes[first - 1..last] {
            let is_blank = shape.region == Region::Blank;
            if !is_blank {
                let continues = follows_text && region == Region::Comment;
                *shape = Shape { region, is_soft: follows_text, continues, margin: 0 };
            }
            follows_text = !is_blank;
        }
    }

    fn find_comments(&mut self, mut html: Range<usize>) {
        while let Some(start) = self.text[html.clone()].find("<!--").map(|at| html.start + at) {
            html.start = self.text[start..html.end].find("-->").map_or(html.end, |at| start + at + "-->".len());
            self.reading.html.push((start..html.start, Region::Comment));
        }
    }

    /// Makes prose of the lines that some words of a paragraph stand on.
    fn words(&mut self, bytes: Range<usize>) {
        let [first, last] = self.index.lines_of(&bytes);
        let first = if let OpenBlock::Paragraph(known) = self.open { known + 1 } else { first };
        for line in first..=last {
            let text = self.line(line);
            let flows = self.open != OpenBlock::None;
            let quotation = margin::quotation_len(text);
            let margin = quotation + if flows { 0 } else { margin::item_len(&text[quotation..]) };
            let region = if text::is_blank(&text[margin..]) { Region::Blank } else { Region::Prose };
            let is_definition = text.starts_with(b": ");
            let is_soft = flows && !is_definition && !is_extension(text) && !is_extension(self.line(line - 1));
            self.reading.shapes[line - 1] = Shape { is_soft, ..Shape::new(region, margin).flowing(flows) };
            self.open = OpenBlock::Paragraph(line);
        }
    }
}
