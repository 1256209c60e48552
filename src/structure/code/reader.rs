//! Gives each line of code its shape: its region, its margin, and how it follows the line before.

use super::comments::{CommentLine, Example, star_len};
use super::context::{Enclosure, ScanMode};
use super::literal::Opened;
use super::openings::Opening;
use super::scanner::Scanner;
use super::{CodeLine, CodePart, breaks, goes_on};
use crate::structure::language::Markup;
use crate::structure::{Region, Shape, margin};

/// How the text of a line starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineStart {
    Code,
    WithinString,
    /// With a mark of this length.
    LineComment(usize),
    BlockComment,
    /// With stars of this length.
    WithinComment(usize),
}

pub(super) struct ShapeReader<'t> {
    pub scanner: Scanner<'t>,
    above: CodeLine<'t>,
    above_region: Region,
    /// The comment that the line above ends in.
    above_comment: Option<CommentLine<'t>>,
    example: Example,
}

impl<'t> ShapeReader<'t> {
    pub fn new(scanner: Scanner<'t>) -> Self {
        let above = CodeLine::default();
        ShapeReader { scanner, above, above_region: Region::Blank, above_comment: None, example: Example::None }
    }

    /// Goes through the line that the scanner has begun.
    #[inline]
    pub fn read_line(&mut self) -> Shape {
        let line = self.scanner.line;
        let start = if line.trimmed().is_empty() { None } else { Some(self.start()) };
        let comment = match start {
            Some(LineStart::LineComment(len) | LineStart::WithinComment(len)) => {
                Some(split_comment(line.trimmed(), len))
            }
            Some(LineStart::BlockComment) => Some(split_comment(line.trimmed(), 0)),
            _ => None,
        };
        let mut shape = start.map_or(Shape::default(), |start| self.shape(start, comment));
        let mut holds_directive = self.scanner.context.line_stands_alone;
        // A directive may also start within the line, as after a comment.
        let ends_in = self.scanner.scan_line(|_, part| holds_directive |= part == CodePart::Directive);
        shape.is_soft &= !holds_directive;
        self.example = match (comment, start) {
            (Some(comment), _) => self.example.after(comment.words()),
            (None, None) => self.example.after(b""),
            (None, Some(_)) => Example::None,
        };
        self.above_comment = comment.or_else(|| self.trailing_comment(ends_in));
        self.above = line;
        self.above_region = shape.region;
        shape
    }

    #[inline]
    fn start(&self) -> LineStart {
        let scanner = &self.scanner;
        let text = scanner.line.trimmed();
        match &scanner.context.enclosure {
            Some(Enclosure::Literal(literal)) if literal.part == CodePart::Comment => {
                LineStart::WithinComment(star_len(text))
            }
            Some(Enclosure::Literal(literal)) if literal.part == CodePart::Docstring => LineStart::WithinComment(0),
            Some(Enclosure::LineComment) => LineStart::WithinComment(0),
            Some(_) => LineStart::WithinString,
            None if scanner.context.is_interpolated() => LineStart::WithinString,
            None => self.start_of_code(),
        }
    }

    #[inline]
    fn start_of_code(&self) -> LineStart {
        let scanner = &self.scanner;
        let text = scanner.line.trimmed();
        let markup = scanner.context.language.markup;
        if matches!(scanner.context.mode, ScanMode::Text { .. }) && matches!(markup, Markup::Jsx | Markup::Php) {
            return LineStart::Code;
        }
        // A docstring may be a raw string.
        let at = scanner.line.indent + usize::from(text.starts_with(b"r\"\"\""));
        match scanner.opening(at) {
            Some(Opening::LineComment(len)) => {
                LineStart::LineComment(margin::comment_len(text, &text[..len.min(text.len())]))
            }
            Some(Opening::Quote(Opened::Literal(literal, _)))
                if literal.part == CodePart::Comment || scanner.is_docstring(literal.quote, at) =>
            {
                LineStart::BlockComment
            }
            _ => LineStart::Code,
        }
    }

    /// The comment that follows the code of the line just scanned, if its line end lies in one.
    #[inline]
    fn trailing_comment(&self, ends_in: CodePart) -> Option<CommentLine<'t>> {
        let line = self.scanner.line;
        let at = self.scanner.comment_start.checked_sub(line.start).filter(|_| ends_in.region() == Region::Comment)?;
        let text = line.text.get(at..)?;
        let marks = self.scanner.context.language.line_comments;
        let mark = marks.iter().map(|mark| mark.as_bytes()).find(|mark| text.starts_with(mark));
        Some(split_comment(text, mark.map_or(0, |mark| margin::comment_len(text, mark))))
    }

    #[inline]
    fn shape(&self, start: LineStart, comment: Option<CommentLine>) -> Shape {
        let scanner = &self.scanner;
        let line = scanner.line;
        let seems_to_go_on = || goes_on(self.above.text, line.trimmed());
        match (start, comment) {
            (LineStart::LineComment(_) | LineStart::WithinComment(_), Some(comment)) => {
                self.comment_shape(start, comment)
            }
            (LineStart::BlockComment, _) => {
                let is_soft = scanner.context.language.is_free_form() && breaks::is_soft(scanner, self.above);
                Shape { is_soft, ..Shape::new(Region::Comment, 0) }
            }
            (LineStart::WithinString, _) => {
                let folds = self.above_region == Region::String
                    && matches!(&scanner.context.enclosure, Some(Enclosure::BlockScalar(scalar))
                        if scalar.folds([self.above.text, line.text]));
                let continues = folds || (self.above_region != Region::Blank && seems_to_go_on());
                Shape { continues, is_soft: folds, ..Shape::new(Region::String, 0) }
            }
            _ => {
                let follows_code = !matches!(self.above_region, Region::Blank | Region::Comment);
                let continues = follows_code && (scanner.in_brackets() || seems_to_go_on());
                Shape { continues, is_soft: breaks::is_soft(scanner, self.above), ..Shape::new(Region::Code, 0) }
            }
        }
    }

    #[inline]
    fn comment_shape(&self, start: LineStart, comment: CommentLine) -> Shape {
        let margin = if comment.mark.is_empty() { 0 } else { self.scanner.line.indent + comment.mark.len() };
        if comment.rest.is_empty() {
            return Shape::new(Region::Blank, margin);
        }
        let shape = Shape::new(Region::Comment, margin);
        let Some(above) = self.above_comment.filter(|_| self.above_region != Region::Blank) else { return shape };
        let is_block = matches!(start, LineStart::WithinComment(_));
        if !(is_block || above.mark == comment.mark) || !comment.flows_from(above) {
            return shape;
        }
        let may_rewrap =
            if is_block { self.may_rewrap_block_comment() } else { above.is_spaced() && comment.is_spaced() };
        // After a backslash, the next line of a comment may be a part of it in one reading and not in another.
        let is_spliced = self.above.trimmed().ends_with(b"\\");
        Shape { continues: true, is_soft: may_rewrap && !is_spliced && self.example == Example::None, ..shape }
    }

    /// Where statements end with their lines, a block comment that spans lines ends one: `return /* a⏎b */ depth`.
    /// There it may be re-wrapped only if no code shares its first or last line.
    fn may_rewrap_block_comment(&self) -> bool {
        let scanner = &self.scanner;
        let Some(Enclosure::Literal(literal)) = &scanner.context.enclosure else { return false };
        if scanner.context.language.is_free_form() {
            return true;
        }
        let text = scanner.line.trimmed();
        let has_code_after = literal.is_closed_within(text) && !text.ends_with(literal.quote.close.as_bytes());
        self.comment_starts_its_line(literal.part) && !has_code_after
    }

    /// Whether only indentation stands before the open comment, which is a `part` of that kind.
    fn comment_starts_its_line(&self, part: CodePart) -> bool {
        let is_raw_prefix = |byte: u8| part == CodePart::Docstring && byte == b'r';
        let before = &self.scanner.text[..self.scanner.comment_start];
        let last_visible = before.iter().rfind(|&&byte| !b" \t".contains(&byte) && !is_raw_prefix(byte));
        last_visible.is_none_or(|byte| b"\n\r".contains(byte))
    }
}

fn split_comment(text: &[u8], mark_len: usize) -> CommentLine<'_> {
    let (mark, rest) = text.split_at(mark_len.min(text.len()));
    CommentLine { mark, rest }
}
