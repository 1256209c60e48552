//! Reads the content of a Markdown text from pulldown-cmark's events.

use std::mem;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::content::{Dialect, MarkdownBlock, MarkdownContent, MarkdownPart, MarkdownSpan, Type};
use super::pandoc;

pub(crate) fn read(text: &str, dialect: Dialect) -> MarkdownContent {
    let mut options = super::EXTENSIONS | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    options.set(Options::ENABLE_SMART_PUNCTUATION, dialect.is_typographic);
    options.set(Options::ENABLE_MATH | Options::ENABLE_DEFINITION_LIST, dialect.is_pandoc);
    let mut text = if dialect.is_pandoc { pandoc::with_notes_defined(text, options) } else { text.to_owned() };
    if dialect.is_pandoc && !dialect.keeps_source {
        text = pandoc::with_close_lists_run_in(&text, options);
    }
    let mut reader = Typesetter { dialect, ..Typesetter::default() };
    for (event, bytes) in Parser::new_ext(&text, options).into_offset_iter() {
        reader.event(event, &text[bytes]);
    }
    reader.content
}

#[derive(Default)]
struct Typesetter {
    dialect: Dialect,
    content: MarkdownContent,
    /// The paragraph or cell so far.
    spans: Vec<MarkdownSpan>,
    part: MarkdownPart,
    /// One for each emphasis or the like that is open.
    types: Vec<Type>,
    /// The next number of each list that is open.
    lists: Vec<Option<u64>>,
    /// How many are open.
    quotations: usize,
    /// Those of the table so far.
    rows: Vec<Vec<Vec<MarkdownSpan>>>,
    notes: Vec<OpenNote>,
    /// For each image that is open, where its description starts among the spans.
    images: Vec<usize>,
    is_in_metadata: bool,
    is_in_comment: bool,
}

/// The definition of a note, while its own blocks are read.
struct OpenNote {
    label: String,
    /// The blocks that were read before it.
    outer_blocks: Vec<MarkdownBlock>,
}

impl Typesetter {
    fn event(&mut self, event: Event, source: &str) {
        let code = Type { is_code: true, ..self.current() };
        match event {
            Event::Start(tag) => self.start(tag, source),
            Event::End(tag) => self.end(tag, source),
            Event::Text(yaml) if self.is_in_metadata && !self.dialect.keeps_source => {
                for line in pandoc::title_lines(&yaml) {
                    let title = read(&line, Dialect { is_pandoc: false, ..self.dialect });
                    self.content.blocks.extend(title.blocks);
                }
            }
            Event::Text(text) if self.part == MarkdownPart::Code => self.text(&text, code),
            Event::Text(text) => self.words(&text),
            Event::Code(text) => self.text(&text, code),
            Event::InlineMath(_) | Event::DisplayMath(_) if self.dialect.keeps_source => self.text(source, code),
            Event::InlineMath(tex) | Event::DisplayMath(tex) => self.spans.push(MarkdownSpan::Formula(tex.to_string())),
            Event::Html(html) | Event::InlineHtml(html) if self.dialect.keeps_source => self.text(&html, code),
            Event::Html(html) => self.between_tags(&html),
            Event::InlineHtml(_) => {}
            Event::FootnoteReference(label) => self.spans.push(MarkdownSpan::Note(label.to_lowercase())),
            Event::SoftBreak => self.text(" ", self.current()),
            Event::HardBreak => self.text("\n", self.current()),
            Event::TaskListMarker(is_done) => self.text(if is_done { "☒ " } else { "☐ " }, self.current()),
            Event::Rule if self.dialect.keeps_source => {
                self.end_paragraph();
                self.text("* * *", Type::default());
                self.end_paragraph();
            }
            Event::Rule => self.end_paragraph(),
        }
    }

    fn start(&mut self, tag: Tag, source: &str) {
        let current = self.current();
        match tag {
            Tag::Emphasis => self.types.push(Type { is_emphasized: true, ..current }),
            Tag::Strong => self.types.push(Type { is_strong: true, ..current }),
            // For pandoc, `~a~` is lowered, and `~a b~` is only what it seems.
            Tag::Strikethrough if self.dialect.is_pandoc && !source.starts_with("~~") => {
                let is_lowered = !source.contains(char::is_whitespace);
                self.text(if is_lowered { "" } else { "~" }, current);
                self.types.push(Type { is_lowered, ..current });
            }
            Tag::Strikethrough => self.types.push(Type { is_struck: true, ..current }),
            Tag::Link { dest_url, link_type, .. } => {
                let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                self.spans.push(MarkdownSpan::LinkStart(format!("{scheme}{dest_url}")));
            }
            Tag::Image { .. } => self.images.push(self.spans.len()),
            Tag::TableHead | Tag::TableRow => self.rows.push(Vec::new()),
            Tag::TableCell => {}
            block => self.start_block(block),
        }
    }

    fn start_block(&mut self, tag: Tag) {
        // The first paragraph of a loose item starts where the item does, with at most its check box before it.
        let is_at_item_start = matches!(self.part, MarkdownPart::Item(..)) && self.spans.len() <= 1;
        if tag != Tag::Paragraph || !is_at_item_start {
            self.end_paragraph();
        }
        match tag {
            Tag::Heading { level, .. } => self.part = MarkdownPart::Heading(level as u8),
            Tag::CodeBlock(_) => self.part = MarkdownPart::Code,
            Tag::HtmlBlock if self.dialect.keeps_source => self.part = MarkdownPart::Code,
            Tag::MetadataBlock(_) => {
                self.part = MarkdownPart::Code;
                self.is_in_metadata = true;
            }
            Tag::BlockQuote(_) => self.quotations += 1,
            Tag::List(first) => self.lists.push(first),
            Tag::Item => {
                let depth = self.lists.len().saturating_sub(1);
                let Some(next) = self.lists.last_mut() else { return };
                self.part = MarkdownPart::Item(depth, *next);
                *next = next.map(|number| number + 1);
            }
            Tag::FootnoteDefinition(label) => {
                let outer_blocks = mem::take(&mut self.content.blocks);
                self.notes.push(OpenNote { label: label.to_lowercase(), outer_blocks });
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd, source: &str) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough => {
                let closed = self.types.pop();
                let had_no_effect = closed == Some(self.current());
                if tag == TagEnd::Strikethrough && had_no_effect && !source.starts_with("~~") {
                    self.text("~", self.current());
                }
            }
            TagEnd::Link => self.spans.push(MarkdownSpan::LinkEnd),
            TagEnd::Image => self.end_image(source),
            TagEnd::TableCell => {
                let cell = mem::take(&mut self.spans);
                if let Some(row) = self.rows.last_mut() {
                    row.push(cell);
                }
            }
            TagEnd::TableHead | TagEnd::TableRow => {}
            block => self.end_block(block),
        }
    }

    fn end_block(&mut self, tag: TagEnd) {
        self.end_paragraph();
        match tag {
            TagEnd::BlockQuote(_) => self.quotations -= 1,
            TagEnd::List(_) => _ = self.lists.pop(),
            TagEnd::MetadataBlock(_) => self.is_in_metadata = false,
            TagEnd::Table => self.content.blocks.push(MarkdownBlock::Table(mem::take(&mut self.rows))),
            TagEnd::FootnoteDefinition => {
                let Some(OpenNote { label, outer_blocks }) = self.notes.pop() else { return };
                let note = mem::replace(&mut self.content.blocks, outer_blocks);
                self.content.notes.entry(label).or_default().extend(note);
            }
            _ => {}
        }
    }

    /// The description of an image that opens its paragraph is its caption.
    fn end_image(&mut self, source: &str) {
        let start = self.images.pop().unwrap_or_default().min(self.spans.len());
        if self.dialect.keeps_source {
            self.spans.truncate(start);
            self.text(source, Type { is_code: true, ..self.current() });
        } else if start > 0 {
            self.spans.truncate(start);
        }
    }

    fn end_paragraph(&mut self) {
        let part = match mem::take(&mut self.part) {
            MarkdownPart::Body if self.quotations > 0 => MarkdownPart::Quotation,
            part => part,
        };
        if let Some(MarkdownSpan::Text(last, _)) = self.spans.last_mut() {
            let unseen: &[char] = if part == MarkdownPart::Code { &['\n'] } else { &['\n', ' '] };
            last.truncate(last.trim_end_matches(unseen).len());
        }
        if !self.spans.is_empty() {
            self.content.blocks.push(MarkdownBlock::Paragraph(part, mem::take(&mut self.spans)));
        }
    }

    fn current(&self) -> Type {
        self.types.last().copied().unwrap_or_default()
    }

    /// Adds running text, with its raised and lowered parts.
    fn words(&mut self, words: &str) {
        let pieces = if self.dialect.is_pandoc { pandoc::scripts(words) } else { vec![(words, None)] };
        for (piece, sign) in pieces {
            let mut set_as = self.current();
            set_as.is_raised |= sign == Some('^');
            set_as.is_lowered |= sign == Some('~');
            self.prose(piece, set_as);
        }
    }

    /// Adds text in which several spaces are one.
    fn prose(&mut self, words: &str, set_as: Type) {
        let mut follows_space = match self.spans.last() {
            Some(MarkdownSpan::Text(last, _)) => last.ends_with([' ', '\n']),
            last => last.is_none(),
        };
        let mut spaced = String::with_capacity(words.len());
        for character in words.chars() {
            let is_space = character.is_ascii_whitespace();
            if !(is_space && follows_space) {
                spaced.push(if is_space { ' ' } else { character });
            }
            follows_space = is_space;
        }
        self.text(&spaced, set_as);
    }

    /// Takes the words of a line of HTML that stand in no tag or comment.
    fn between_tags(&mut self, mut html: &str) {
        while !html.is_empty() {
            if self.is_in_comment {
                let Some((_, rest)) = html.split_once("-->") else { return };
                self.is_in_comment = false;
                html = rest;
                continue;
            }
            let (words, markup) = html.split_at(html.find('<').unwrap_or(html.len()));
            self.prose(words, Type::default());
            self.is_in_comment = markup.starts_with("<!--");
            html = if self.is_in_comment { markup } else { markup.split_once('>').map_or("", |(_, rest)| rest) };
        }
    }

    /// Adds text as it is. The description of an image gets a span of its own, as it may be dropped.
    fn text(&mut self, text: &str, set_as: Type) {
        let opens_image = self.images.last() == Some(&self.spans.len());
        match self.spans.last_mut() {
            _ if text.is_empty() => {}
            Some(MarkdownSpan::Text(last, last_type)) if *last_type == set_as && !opens_image => last.push_str(text),
            _ => self.spans.push(MarkdownSpan::Text(text.to_owned(), set_as)),
        }
    }
}
