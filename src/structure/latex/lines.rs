//! Gives each line of LaTeX its shape, and finds the headings.

use std::ops::Range;

use super::{Body, Kind, Macros, Node, Parser, Role, lexer, plain};
use crate::structure::{Reading, Region, Shape, Title, code, margin};
use crate::text;
use crate::text::lines::{self, LineIndex};

/// Commands that make a line of their own, where `\cite` or `\emph` may start any line of a paragraph.
const LINE_COMMANDS: &str = "usepackage documentclass centering bibliographystyle maketitle newpage clearpage label";
/// From this level on, the text follows a heading on the same line.
const RUN_IN_LEVEL: u8 = 6;
/// The level of `\section`, for the parts of a paper that has no headings.
const DEFAULT_LEVEL: usize = 3;

/// What a text of LaTeX has beside the shapes of its lines. Each list is in reading order.
#[derive(Debug, Default)]
pub(in crate::structure) struct Landmarks {
    /// What TeX does not print: comments, and what is taken out in other ways.
    pub comments: Vec<Range<usize>>,
    /// Verbatim text within a line.
    pub literals: Vec<Range<usize>>,
    /// For each title, the bytes of its heading, with its label and wrapper. They are empty where none is printed.
    pub headings: Vec<Range<usize>>,
    /// For each title, the line after its last, if it ends before the next heading as the abstract does.
    pub ends: Vec<Option<usize>>,
}

/// What a line starts with.
#[derive(Clone, Copy, Default, PartialEq)]
enum Start {
    #[default]
    Words,
    /// Words that do not go on from the line before.
    Item,
    /// A command that stands by itself, or the inside of a formula, table or listing.
    Markup,
    Comment,
    Heading,
    /// A later line of a heading.
    MoreHeading,
}

struct Section {
    heading: Range<usize>,
    /// A part that has no heading stands beside the outermost ones that do.
    level: Option<usize>,
    title: String,
    end: Option<usize>,
}

struct Reader<'a> {
    text: &'a [u8],
    index: &'a LineIndex,
    /// For each line, from 0.
    starts: Vec<Start>,
    /// For each line, whether its end is more than a space.
    is_cut: Vec<bool>,
    sections: Vec<Section>,
    /// The outermost `\input` commands, which are the sections of a main file that has no others.
    includes: Vec<Section>,
    landmarks: Landmarks,
}

pub(in crate::structure) fn read(text: &[u8], index: &LineIndex) -> Reading {
    let mut reader = Reader {
        text,
        index,
        starts: vec![Start::Words; index.count()],
        is_cut: vec![false; index.count()],
        sections: Vec::new(),
        includes: Vec::new(),
        landmarks: Landmarks::default(),
    };
    let mut is_in_document = false;
    for node in Parser::new(text, Macros::default()) {
        is_in_document |= node.kind == Kind::Command(Role::Document);
        if is_in_document && node.kind == Kind::Command(Role::Include) && node.is_named("input include subfile") {
            reader.add_include(&node);
        }
        node.walk(&mut |node| reader.visit(node));
    }
    reader.finish()
}

impl Reader<'_> {
    /// Returns whether what the node holds is to be read too.
    fn visit(&mut self, node: &Node) -> bool {
        let bytes = node.bytes.clone();
        match node.kind {
            Kind::Comment => self.add_comment(node),
            Kind::Verbatim { is_display: false } => {
                self.is_cut[self.index.line_of(bytes.start) - 1] |= !node.is_closed();
                self.landmarks.literals.push(bytes);
            }
            Kind::Verbatim { .. }
            | Kind::Formula { is_display: true }
            | Kind::Environment(Body::Table | Body::Picture | Body::Lines)
            | Kind::Command(Role::Definition) => self.mark_lines(bytes, Start::Markup),
            Kind::Environment(_) if node.is_named("algorithmic") => self.mark_lines(bytes, Start::Markup),
            Kind::Environment(_) => self.add_environment(node),
            Kind::Command(role) => self.add_command(node, role),
            _ => {}
        }
        true
    }

    fn add_comment(&mut self, node: &Node) {
        let bytes = node.bytes.start..node.bytes.start + lines::without_newline(&self.text[node.bytes.clone()]).len();
        self.mark_lines(bytes.clone(), Start::Comment);
        if !self.starts_line(bytes.start) {
            self.is_cut[self.index.line_of(bytes.start) - 1] = true;
        }
        // The rest of the line on which a condition or an environment ends is printed again.
        let last = self.index.line_of(bytes.end.saturating_sub(1).max(bytes.start));
        if !self.ends_line(bytes.end) && self.starts[last - 1] == Start::Comment {
            self.starts[last - 1] = Start::Item;
        }
        self.landmarks.comments.push(bytes);
    }

    fn add_environment(&mut self, node: &Node) {
        self.mark_start(node.bytes.start, Start::Markup);
        if node.is_closed() {
            self.mark_start(node.inner.end, Start::Markup);
        }
        match node.name {
            b"abstract" => self.add_part(node, "Abstract"),
            b"thebibliography" => self.add_part(node, "References"),
            _ => {}
        }
    }

    fn add_command(&mut self, node: &Node, role: Role) {
        let start = node.bytes.start;
        match role {
            Role::Heading(level) => self.add_heading(node, level, node.bytes.clone()),
            Role::Holder if node.is_named("hypertarget") => {
                let held = node.text_argument().map_or(&[][..], |argument| &argument.children);
                for heading in held {
                    if let Kind::Command(Role::Heading(level)) = heading.kind {
                        return self.add_heading(heading, level, node.bytes.clone());
                    }
                }
            }
            Role::FrontMatter => {
                self.mark_start(start, Start::Item);
                match node.name {
                    b"title" => self.add_part(node, "Title"),
                    b"abstract" => self.add_part(node, "Abstract"),
                    _ => {}
                }
            }
            Role::Item | Role::Caption => self.mark_start(start, Start::Item),
            Role::LineBreak if self.ends_line(node.bytes.end) => self.is_cut[self.index.line_of(start) - 1] = true,
            Role::Document | Role::Include | Role::Graphic => self.mark_start(start, Start::Markup),
            _ if node.is_named(LINE_COMMANDS) || self.text[start..].starts_with(b"\\end{") => {
                self.mark_start(start, Start::Markup);
            }
            _ => {}
        }
    }

    /// `bytes` hold the heading's command, and whatever wraps it.
    fn add_heading(&mut self, node: &Node, level: u8, mut bytes: Range<usize>) {
        let Some(title) = node.text_argument() else { return };
        if self.sections.last().is_some_and(|last| last.heading.contains(&node.bytes.start)) {
            return;
        }
        let label = lexer::blanks_end(self.text, bytes.end);
        if self.text[label..].starts_with(b"\\label{") {
            bytes.end = lexer::option_end(self.text, label + "\\label".len(), b'}').unwrap_or(bytes.end);
        }
        let [first, last] = self.index.lines_of(&bytes);
        let is_followed = !self.ends_line(bytes.end);
        if is_followed || (level >= RUN_IN_LEVEL && !self.starts_line(bytes.start)) {
            self.starts[first - 1] = Start::Item;
        } else {
            self.starts[first - 1] = Start::Heading;
            self.starts[first..last].fill(Start::MoreHeading);
        }
        let title = plain(self.text, &title.children);
        self.sections.push(Section { heading: bytes, level: Some(level.into()), title, end: None });
    }

    fn part(&self, node: &Node, title: String) -> Section {
        let [_, last] = self.index.lines_of(&node.bytes);
        Section { heading: node.bytes.start..node.bytes.start, level: None, title, end: Some(last + 1) }
    }

    fn add_part(&mut self, node: &Node, title: &str) {
        self.sections.push(self.part(node, title.to_owned()));
    }

    fn add_include(&mut self, node: &Node) {
        let source = String::from_utf8_lossy(&self.text[node.bytes.clone()]);
        self.includes.push(self.part(node, source.into_owned()));
    }

    fn starts_line(&self, offset: usize) -> bool {
        let indent = self.text[..offset].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        lines::is_line_start(self.text, offset - indent)
    }

    /// Whether no more than space and a comment follow on the line.
    fn ends_line(&self, offset: usize) -> bool {
        matches!(self.text.get(lexer::blanks_end(self.text, offset)), None | Some(b'%' | b'\n' | b'\r'))
    }

    /// Marks the line, if what stands at `offset` is first on it.
    fn mark_start(&mut self, offset: usize, start: Start) {
        if self.starts_line(offset) {
            let known = &mut self.starts[self.index.line_of(offset) - 1];
            if *known == Start::Words || start == Start::Comment {
                *known = start;
            }
        }
    }

    /// Marks the lines that start within `bytes`.
    fn mark_lines(&mut self, bytes: Range<usize>, start: Start) {
        let [first, last] = self.index.lines_of(&bytes);
        self.mark_start(bytes.start, start);
        self.starts[first..last].fill(start);
    }

    fn finish(mut self) -> Reading {
        let shapes = self.shapes();
        let outermost = self.sections.iter().filter_map(|section| section.level).min();
        if outermost.is_none() {
            self.sections.append(&mut self.includes);
            self.sections.sort_by_key(|section| section.heading.start);
        }
        let mut titles: Vec<Title> = Vec::new();
        for Section { heading, level, title, end } in self.sections {
            let line = self.index.line_of(heading.start);
            // Sections are made of whole lines, and one within the abstract would cut that short.
            let is_taken = titles.last().is_some_and(|last| last.line == line)
                || self.landmarks.ends.last().is_some_and(|end| end.is_some_and(|end| line < end));
            if !is_taken {
                titles.push(Title { line, level: level.or(outermost).unwrap_or(DEFAULT_LEVEL), text: title });
                self.landmarks.headings.push(heading);
                self.landmarks.ends.push(end);
            }
        }
        Reading { shapes, titles, latex: self.landmarks, ..Reading::default() }
    }

    fn shapes(&self) -> Vec<Shape> {
        let mut shapes: Vec<Shape> = Vec::with_capacity(self.starts.len());
        let mut before: &[u8] = &[];
        for (at, bytes) in self.index.ranges().enumerate() {
            let line = self.text[bytes].trim_ascii_end();
            let above = shapes.last().copied().unwrap_or_default();
            let is_joined = at > 0 && !self.is_cut[at - 1];
            shapes.push(match self.starts[at] {
                _ if text::is_blank(line) => Shape::default(),
                Start::Words => Shape::new(Region::Prose, 0).flowing(is_joined && above.region == Region::Prose),
                Start::Item => Shape::new(Region::Prose, 0),
                Start::Heading => Shape::new(Region::Heading, 0),
                Start::MoreHeading => Shape { continues: true, is_soft: is_joined, ..Shape::new(Region::Heading, 0) },
                Start::Markup => {
                    let continues = code::goes_on(before, line.trim_ascii_start());
                    Shape { continues, ..Shape::new(Region::Verbatim, 0) }
                }
                Start::Comment => comment_shape(line, before, above),
            });
            before = line;
        }
        shapes
    }
}

fn comment_shape(line: &[u8], before: &[u8], above: Shape) -> Shape {
    let words = line.trim_ascii_start();
    let margin = if words.starts_with(b"%") { line.len() - words.len() + margin::comment_len(words, b"%") } else { 0 };
    if text::is_blank(&line[margin..]) {
        return Shape::new(Region::Blank, margin);
    }
    let has_same_marks = line[..margin].trim_ascii() == before[..above.margin.into()].trim_ascii();
    Shape::new(Region::Comment, margin).flowing(above.region == Region::Comment && has_same_marks)
}
