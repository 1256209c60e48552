//! Gives each line of LaTeX its shape, and hands the headings to `sections`.

use std::ops::Range;

use super::sections::SectionFinder;
use super::{Holds, Macros, NodeKind, Parser, TexNode, TexRole, lexer};
use crate::structure::{Region, Shape, SyntaxReading, code, margin};
use crate::text;
use crate::text::lines::{self, LineIndex};

/// Commands that make a line of their own, where `\cite` or `\emph` may start any line of a paragraph.
const LINE_COMMANDS: &str = "usepackage documentclass centering bibliographystyle maketitle newpage clearpage label";
/// From this level on, the text follows a heading on the same line.
const RUN_IN_LEVEL: u8 = 6;

/// What a text of LaTeX has beside the shapes of its lines. Each list is in reading order.
#[derive(Debug, Default)]
pub(in crate::structure) struct TexLandmarks {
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
#[derive(Clone, Copy, PartialEq)]
enum StartsWith {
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

struct TexShapeReader<'a> {
    text: &'a [u8],
    index: &'a LineIndex,
    /// For each line, from 0.
    starts: Vec<StartsWith>,
    /// For each line, whether its end means more than a space, as it does after `%` or `\\`.
    has_hard_end: Vec<bool>,
    sections: SectionFinder<'a>,
    landmarks: TexLandmarks,
}

pub(in crate::structure) fn read(text: &[u8], index: &LineIndex) -> SyntaxReading {
    let mut reader = TexShapeReader {
        text,
        index,
        starts: vec![StartsWith::Words; index.count()],
        has_hard_end: vec![false; index.count()],
        sections: SectionFinder::new(text, index),
        landmarks: TexLandmarks::default(),
    };
    let mut is_in_document = false;
    for node in Parser::new(text, Macros::default()) {
        is_in_document |= node.kind == NodeKind::Command(TexRole::Document);
        if is_in_document && node.kind == NodeKind::Command(TexRole::Include) && node.is_named("input include subfile")
        {
            reader.sections.add_include(&node);
        }
        node.for_each(&mut |node| reader.add(node));
    }
    let shapes = reader.shapes();
    let titles = reader.sections.finish(&mut reader.landmarks);
    SyntaxReading { shapes, titles, latex: reader.landmarks, ..SyntaxReading::default() }
}

impl TexShapeReader<'_> {
    fn add(&mut self, node: &TexNode) {
        let bytes = node.bytes.clone();
        match node.kind {
            NodeKind::Comment => self.add_comment(node),
            NodeKind::Verbatim { is_display: false } => {
                self.has_hard_end[self.index.line_of(bytes.start) - 1] |= !node.is_closed();
                self.landmarks.literals.push(bytes);
            }
            NodeKind::Verbatim { .. }
            | NodeKind::Formula { is_display: true }
            | NodeKind::Environment(Holds::Table | Holds::Picture | Holds::Lines)
            | NodeKind::Command(TexRole::Definition) => self.mark_lines(bytes, StartsWith::Markup),
            NodeKind::Environment(_) if node.is_named("algorithmic") => self.mark_lines(bytes, StartsWith::Markup),
            NodeKind::Environment(_) => self.add_environment(node),
            NodeKind::Command(role) => self.add_command(node, role),
            _ => {}
        }
    }

    fn add_comment(&mut self, node: &TexNode) {
        let bytes = node.bytes.start..node.bytes.start + lines::without_newline(node.source(self.text)).len();
        self.mark_lines(bytes.clone(), StartsWith::Comment);
        if !self.starts_line(bytes.start) {
            self.has_hard_end[self.index.line_of(bytes.start) - 1] = true;
        }
        // The rest of the line on which a condition or an environment ends is printed again.
        let [_, last] = self.index.lines_of(&bytes);
        if !self.ends_line(bytes.end) && self.starts[last - 1] == StartsWith::Comment {
            self.starts[last - 1] = StartsWith::Item;
        }
        self.landmarks.comments.push(bytes);
    }

    fn add_environment(&mut self, node: &TexNode) {
        self.mark_start(node.bytes.start, StartsWith::Markup);
        if node.is_closed() {
            self.mark_start(node.inner.end, StartsWith::Markup);
        }
        match node.name {
            b"abstract" => self.sections.add_part(node, "Abstract"),
            b"thebibliography" => self.sections.add_part(node, "References"),
            _ => {}
        }
    }

    fn add_command(&mut self, node: &TexNode, role: TexRole) {
        let start = node.bytes.start;
        match role {
            TexRole::Heading(level) => self.add_heading(node, level, node.bytes.clone()),
            // Pandoc wraps each heading in this.
            TexRole::Holder if node.is_named("hypertarget") => {
                let held = node.text_argument().map_or(&[][..], |argument| &argument.children);
                for heading in held {
                    if let NodeKind::Command(TexRole::Heading(level)) = heading.kind {
                        return self.add_heading(heading, level, node.bytes.clone());
                    }
                }
            }
            TexRole::FrontMatter => {
                self.mark_start(start, StartsWith::Item);
                match node.name {
                    b"title" => self.sections.add_part(node, "Title"),
                    b"abstract" => self.sections.add_part(node, "Abstract"),
                    _ => {}
                }
            }
            TexRole::Item | TexRole::Caption => self.mark_start(start, StartsWith::Item),
            TexRole::LineBreak if self.ends_line(node.bytes.end) => {
                self.has_hard_end[self.index.line_of(start) - 1] = true
            }
            TexRole::Document | TexRole::Include | TexRole::Graphic => self.mark_start(start, StartsWith::Markup),
            _ if node.is_named(LINE_COMMANDS) || self.text[start..].starts_with(b"\\end{") => {
                self.mark_start(start, StartsWith::Markup);
            }
            _ => {}
        }
    }

    /// `bytes` hold the heading's command, and whatever wraps it.
    fn add_heading(&mut self, command: &TexNode, level: u8, bytes: Range<usize>) {
        let Some(bytes) = self.sections.add_heading(command, level, bytes) else { return };
        let [first, last] = self.index.lines_of(&bytes);
        let is_followed = !self.ends_line(bytes.end);
        let is_run_in = level >= RUN_IN_LEVEL && !self.starts_line(bytes.start);
        if is_followed || is_run_in {
            self.starts[first - 1] = StartsWith::Item;
        } else {
            self.starts[first - 1] = StartsWith::Heading;
            self.starts[first..last].fill(StartsWith::MoreHeading);
        }
    }

    fn starts_line(&self, offset: usize) -> bool {
        let indent = self.text[..offset].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        lines::is_line_start(self.text, offset - indent)
    }

    /// Whether no more than space and a comment follow on the line.
    fn ends_line(&self, offset: usize) -> bool {
        matches!(self.text.get(lexer::blanks_end(self.text, offset)), None | Some(b'%' | b'\n' | b'\r'))
    }

    /// Marks the line, if what stands at `offset` is first on it. Only a comment replaces an earlier mark.
    fn mark_start(&mut self, offset: usize, start: StartsWith) {
        if self.starts_line(offset) {
            let known = &mut self.starts[self.index.line_of(offset) - 1];
            if *known == StartsWith::Words || start == StartsWith::Comment {
                *known = start;
            }
        }
    }

    /// Marks the lines that start within `bytes`.
    fn mark_lines(&mut self, bytes: Range<usize>, start: StartsWith) {
        let [first, last] = self.index.lines_of(&bytes);
        self.mark_start(bytes.start, start);
        self.starts[first..last].fill(start);
    }

    fn shapes(&self) -> Vec<Shape> {
        let mut shapes: Vec<Shape> = Vec::with_capacity(self.starts.len());
        let mut before: &[u8] = &[];
        for (at, bytes) in self.index.ranges().enumerate() {
            let line = self.text[bytes].trim_ascii_end();
            let above = shapes.last().copied().unwrap_or_default();
            let is_joined = at > 0 && !self.has_hard_end[at - 1];
            shapes.push(match self.starts[at] {
                _ if text::is_blank(line) => Shape::default(),
                StartsWith::Words => Shape::new(Region::Prose, 0).flowing(is_joined && above.region == Region::Prose),
                StartsWith::Item => Shape::new(Region::Prose, 0),
                StartsWith::Heading => Shape::new(Region::Heading, 0),
                StartsWith::MoreHeading => {
                    Shape { continues: true, is_soft: is_joined, ..Shape::new(Region::Heading, 0) }
                }
                StartsWith::Markup => {
                    let continues = code::goes_on(before, line.trim_ascii_start());
                    Shape { continues, ..Shape::new(Region::Verbatim, 0) }
                }
                StartsWith::Comment => comment_shape(line, before, above),
            });
            before = line;
        }
        shapes
    }
}

/// `before` is the line before this one, and `above` its shape.
fn comment_shape(line: &[u8], before: &[u8], above: Shape) -> Shape {
    let words = line.trim_ascii_start();
    let margin = if words.starts_with(b"%") { line.len() - words.len() + margin::comment_len(words, b"%") } else { 0 };
    if text::is_blank(&line[margin..]) {
        return Shape::new(Region::Blank, margin);
    }
    let has_same_marks = line[..margin].trim_ascii() == before[..above.margin.into()].trim_ascii();
    Shape::new(Region::Comment, margin).flowing(above.region == Region::Comment && has_same_marks)
}
