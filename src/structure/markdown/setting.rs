//! Reads the content of a Markdown text from pulldown-cmark's events.

use std::mem;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::content::{Block, Content, Dialect, Part, Span, Type};
use super::pandoc;

pub(crate) fn read(text: &str, dialect: Dialect) -> Content {
    let mut options = super::EXTENSIONS | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    options.set(Options::ENABLE_SMART_PUNCTUATION, dialect.is_typographic);
    options.set(Options::ENABLE_MATH | Options::ENABLE_DEFINITION_LIST, dialect.is_pandoc);
    let mut text = if dialect.is_pandoc { pandoc::with_notes_defined(text, options) } else { text.to_owned() };
    if dialect.is_pandoc && !dialect.keeps_source {
        text = pandoc::with_close_lists_run_in(&text, options);
    }
    let mut reader = Reader { dialect, state: State::default() };
    for (event, bytes) in Parser::new_ext(&text, options).into_offset_iter() {
        reader.event(event, &text[bytes]);
    }
    reader.state.content
}

struct Reader {
    dialect: Dialect,
    state: State,
}

#[derive(Default)]
struct State {
    content: Content,
    /// The paragraph or cell so far.
    spans: Vec<Span>,
    part: Part,
    /// One for each emphasis or the like that is open.
    types: Vec<Type>,
    /// The next number of each list that is open.
    lists: Vec<Option<u64>>,
    quotations: usize,
    rows: Vec<Vec<Vec<Span>>>,
    /// The blocks that were read before each note's definition that is open, and its label.
    outer: Vec<(Vec<Block>, String)>,
    /// For each image that is open, where its description starts among the spans.
    images: Vec<usize>,
    in_metadata: bool,
    in_comment: bool,
}

impl Reader {
    fn event(&mut self, event: Event, source: &str) {
        let code = Type { is_code: true, ..self.current() };
        match event {
            Event::Start(tag) => self.start(tag, source),
            Event::End(tag) => self.end(tag, source),
            Event::Text(yaml) if self.state.in_metadata && !self.dialect.keeps_source => {
                for line in pandoc::title_lines(&yaml) {
                    let title = read(&line, Dialect { is_pandoc: false, ..self.dialect });
                    self.state.content.blocks.extend(title.blocks);
                }
            }
            Event::Text(text) if self.state.part == Part::Code => self.text(&text, code),
            Event::Text(text) => self.words(&text),
            Event::Code(text) => self.text(&text, code),
            Event::InlineMath(_) | Event::DisplayMath(_) if self.dialect.keeps_source => self.text(source, code),
            Event::InlineMath(tex) | Event::DisplayMath(tex) => self.state.spans.push(Span::Formula(tex.to_string())),
            Event::Html(html) | Event::InlineHtml(html) if self.dialect.keeps_source => self.text(&html, code),
            Event::Html(html) => self.between_tags(&html),
            Event::InlineHtml(_) => {}
            Event::FootnoteReference(label) => self.state.spans.push(Span::Note(label.to_lowercase())),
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
            Tag::Emphasis => self.state.types.push(Type { is_emphasized: true, ..current }),
            Tag::Strong => self.state.types.push(Type { is_strong: true, ..current }),
            Tag::Strikethrough if self.dialect.is_pandoc && !source.starts_with("~~") => {
                let is_lowered = !source.contains(char::is_whitespace);
                self.text(if is_lowered { "" } else { "~" }, current);
                self.state.types.push(Type { is_lowered, ..current });
            }
            Tag::Strikethrough => self.state.types.push(Type { is_struck: true, ..current }),
            Tag::Link { dest_url, link_type, .. } => {
                let scheme = if link_type == LinkType::Email { "mailto:" } else { "" };
                self.state.spans.push(Span::LinkStart(format!("{scheme}{dest_url}")));
            }
            Tag::Image { .. } => self.state.images.push(self.state.spans.len()),
            Tag::TableHead | Tag::TableRow => self.state.rows.push(Vec::new()),
            Tag::TableCell => {}
            block => self.start_block(block),
        }
    }

    fn start_block(&mut self, tag: Tag) {
        // The paragraph of a loose item starts where the item does.
        if !(tag == Tag::Paragraph && matches!(self.state.part, Part::Item(..)) && self.state.spans.len() <= 1) {
            self.end_paragraph();
        }
        let state = &mut self.state;
        match tag {
            Tag::Heading { level, .. } => state.part = Part::Heading(level as u8),
            Tag::CodeBlock(_) => state.part = Part::Code,
            Tag::HtmlBlock if self.dialect.keeps_source => state.part = Part::Code,
            Tag::MetadataBlock(_) => {
                state.part = Part::Code;
                state.in_metadata = true;
            }
            Tag::BlockQuote(_) => state.quotations += 1,
            Tag::List(first) => state.lists.push(first),
            Tag::Item => {
                let depth = state.lists.len().saturating_sub(1);
                let Some(next) = state.lists.last_mut() else { return };
                state.part = Part::Item(depth, *next);
                *next = next.map(|number| number + 1);
            }
            Tag::FootnoteDefinition(label) => {
                state.outer.push((mem::take(&mut state.content.blocks), label.to_lowercase()));
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd, source: &str) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough => {
                let closed = self.state.types.pop();
                if tag == TagEnd::Strikethrough && closed == Some(self.current()) && !source.starts_with("~~") {
                    self.text("~", self.current());
                }
            }
            TagEnd::Link => self.state.spans.push(Span::LinkEnd),
            TagEnd::Image => self.end_image(source),
            TagEnd::TableCell => {
                let cell = mem::take(&mut self.state.spans);
                if let Some(row) = self.state.rows.last_mut() {
                    row.push(cell);
                }
            }
            TagEnd::TableHead | TagEnd::TableRow => {}
            block => self.end_block(block),
        }
    }

    fn end_block(&mut self, tag: TagEnd) {
        self.end_paragraph();
        let state = &mut self.state;
        match tag {
            TagEnd::BlockQuote(_) => state.quotations -= 1,
            TagEnd::List(_) => drop(state.lists.pop()),
            TagEnd::MetadataBlock(_) => state.in_metadata = false,
            TagEnd::Table => state.content.blocks.push(Block::Table(mem::take(&mut state.rows))),
            TagEnd::FootnoteDefinition => {
                let Some((outer, label)) = state.outer.pop() else { return };
                let note = mem::replace(&mut state.content.blocks, outer);
                state.content.notes.entry(label).or_default().extend(note);
            }
            _ => {}
        }
    }

    /// The description of an image that opens its paragraph is its caption.
    fn end_image(&mut self, source: &str) {
        let start = self.state.images.pop().unwrap_or_default().min(self.state.spans.len());
        if self.dialect.keeps_source {
            self.state.spans.truncate(start);
            self.text(source, Type { is_code: true, ..self.current() });
        } else if start > 0 {
            self.state.spans.truncate(start);
        }
    }

    fn end_paragraph(&mut self) {
        let state = &mut self.state;
        let part = match mem::take(&mut state.part) {
            Part::Body if state.quotations > 0 => Part::Quotation,
            part => part,
        };
        if let Some(Span::Text(last, _)) = state.spans.last_mut() {
            let unseen: &[char] = if part == Part::Code { &['\n'] } else { &['\n', ' '] };
            last.truncate(last.trim_end_matches(unseen).len());
        }
        if !state.spans.is_empty() {
            state.content.blocks.push(Block::Paragraph(part, mem::take(&mut state.spans)));
        }
    }

    fn current(&self) -> Type {
        self.state.types.last().copied().unwrap_or_default()
    }

    fn words(&mut self, words: &str) {
        let pieces = if self.dialect.is_pandoc { pandoc::scripts(words) } else { vec![(words, None)] };
        for (piece, sign) in pieces {
            let mut set_as = self.current();
            set_as.is_raised |= sign == Some('^');
            set_as.is_lowered |= sign == Some('~');
            self.prose(piece, set_as);
        }
    }

    /// Several spaces are one.
    fn prose(&mut self, words: &str, set_as: Type) {
        let mut follows_space = match self.state.spans.last() {
            Some(Span::Text(last, _)) => last.ends_with([' ', '\n']),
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
            if self.state.in_comment {
                let Some((_, rest)) = html.split_once("-->") else { return };
                self.state.in_comment = false;
                html = rest;
                continue;
            }
            let (words, markup) = html.split_at(html.find('<').unwrap_or(html.len()));
            self.prose(words, Type::default());
            self.state.in_comment = markup.starts_with("<!--");
            html = if self.state.in_comment { markup } else { markup.split_once('>').map_or("", |(_, rest)| rest) };
        }
    }

    fn text(&mut self, text: &str, set_as: Type) {
        let opens_image = self.state.images.last() == Some(&self.state.spans.len());
        match self.state.spans.last_mut() {
            _ if text.is_empty() => {}
            Some(Span::Text(last, last_type)) if *last_type == set_as && !opens_image => last.push_str(text),
            _ => self.state.spans.push(Span::Text(text.to_owned(), set_as)),
        }
    }
}
