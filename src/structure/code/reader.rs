//! Gives each line of code its shape: its region, its margin, and how it follows the line before.

use super::comments::{CommentLine, Example, star_len};
use super::literal::Opened;
use super::openings::Opening;
use super::scanner::{Enclosure, Mode, Scanner};
use super::{Line, Part, breaks, goes_on};
use crate::structure::language::{Markup, SoftEnds};
use crate::structure::{Region, Shape, margin};

/// How the text of a line starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Code,
    WithinString,
    /// With a mark of this length.
    LineComment(usize),
    BlockComment,
    /// With stars of this length.
    WithinComment(usize),
}

pub(super) struct Reader<'t> {
    pub scanner: Scanner<'t>,
    above: Line<'t>,
    above_region: Region,
    /// The comment that the line above ends in.
    above_comment: Option<CommentLine<'t>>,
    example: Example,
}

impl<'t> Reader<'t> {
    pub fn new(scanner: Scanner<'t>) -> Self {
        let above = Line::default();
        Reader { scanner, above, above_region: Region::Blank, above_comment: None, example: Example::None }
    }

    /// Goes through the line that the scanner has begun.
    #[inline]
    pub fn read_line(&mut self) -> Shape {
        let line = self.scanner.line;
        let start = if line.trimmed().is_empty() { None } else { Some(self.start()) };
        let comment = match start {
            Some(Start::LineComment(len) | Start::WithinComment(len)) => Some(split_comment(line.trimmed(), len)),
            Some(Start::BlockComment) => Some(split_comment(line.trimmed(), 0)),
            _ => None,
        };
        let mut shape = start.map_or(Shape::default(), |start| self.shape(start, comment));
        let mut holds_directive = self.scanner.context.in_directive;
        let ends_in = self.scanner.scan_line(|_, part| holds_directive |= part == Part::Directive);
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
    fn start(&self) -> Start {
        let scanner = &self.scanner;
        let text = scanner.line.trimmed();
        match &scanner.context.enclosure {
            Some(Enclosure::Literal(literal)) if literal.part == Part::Comment => Start::WithinComment(star_len(text)),
            Some(Enclosure::Literal(literal)) if literal.part == Part::Docstring => Start::WithinComment(0),
            Some(Enclosure::LineComment) => Start::WithinComment(0),
            Some(_) => Start::WithinString,
            None if scanner.context.is_interpolated() => Start::WithinString,
            None => self.start_of_code(),
        }
    }

    #[inline]
    fn start_of_code(&self) -> Start {
        let scanner = &self.scanner;
        let text = scanner.line.trimmed();
        let markup = scanner.context.language.markup;
        if matches!(scanner.context.mode, Mode::Text { .. }) && matches!(markup, Markup::Jsx | Markup::Php) {
            return Start::Code;
        }
        // A docstring may be a raw string.
        let at = scanner.line.indent + usize::from(text.starts_with(b"r\"\"\""));
        match scanner.opening(at) {
            Some(Opening::LineComment(len)) => {
                Start::LineComment(margin::comment_len(text, &text[..len.min(text.len())]))
            }
            Some(Opening::Quote(Opened::Literal(literal, _)))
                if literal.part == Part::Comment || scanner.is_docstring(literal.quote, at) =>
            {
                Start::BlockComment
            }
            _ => Start::Code,
        }
    }

    /// The comment that follows the code of the line just scanned, if its line end lies in one.
    #[inline]
    fn trailing_comment(&self, ends_in: Part) -> Option<CommentLine<'t>> {
        let line = self.scanner.line;
        let at = self.scanner.comment_start.checked_sub(line.start).filter(|_| ends_in.region() == Region::Comment)?;
        let text = line.text.get(at..)?;
        let marks = self.scanner.context.language.line_comments;
        let mark = marks.iter().map(|mark| mark.as_bytes()).find(|mark| text.starts_with(mark));
        Some(split_comment(text, mark.map_or(0, |mark| margin::comment_len(text, mark))))
    }

    #[inline]
    fn shape(&self, start: Start, comment: Option<CommentLine>) -> Shape {
        let scanner = &self.scanner;
        let line = scanner.line;
        let seems_to_go_on = || goes_on(self.above.text, line.trimmed());
        match (start, comment) {
            (Start::LineComment(_) | Start::WithinComment(_), Some(comment)) => self.comment_shape(start, comment),
            (Start::BlockComment, _) => {
                let is_soft = scanner.context.language.is_free_form() && breaks::is_soft(scanner, self.above);
                Shape { is_soft, ..Shape::new(Region::Comment, 0) }
            }
            (Start::WithinString, _) => {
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
    fn comment_shape(&self, start: Start, comment: CommentLine) -> Shape {
        let margin = if comment.mark.is_empty() { 0 } else { self.scanner.line.indent + comment.mark.len() };
        if comment.rest.is_empty() {
            return Shape::new(Region::Blank, margin);
        }
        let shape = Shape::new(Region::Comment, margin);
        let Some(above) = self.above_comment.filter(|_| self.above_region != Region::Blank) else { return shape };
        let is_block = matches!(start, Start::WithinComment(_));
        if !(is_block || above.mark == comment.mark) || !comment.flows_from(above) {
            return shape;
        }
        let is_free = if is_block { self.block_may_break() } else { above.is_spaced() && comment.is_spaced() };
        // After a backslash, the next line of a comment may be a part of it in one reading and not in another.
        let is_spliced = self.above.trimmed().ends_with(b"\\");
        Shape { continues: true, is_soft: is_free && !is_spliced && self.example == Example::None, ..shape }
    }

    /// Where statements end with their lines, a block comment that spans lines ends one: `return /* a⏎b */ depth`.
    fn block_may_break(&self) -> bool {
        let scanner = &self.scanner;
        let Some(Enclosure::Literal(literal)) = &scanner.context.enclosure else { return false };
        if scanner.context.language.soft_ends == SoftEnds::Everywhere {
            return true;
        }
        let indentation = scanner.text[..scanner.comment_start].iter().rev();
        let mut before =
            indentation.skip_while(|byte| b" \t".contains(byte) || (literal.part == Part::Docstring && **byte == b'r'));
        let starts_line = before.next().is_none_or(|byte| b"\n\r".contains(byte));
        let text = scanner.line.trimmed();
        let ends_line = !literal.is_closed_within(text) || text.ends_with(literal.quote.close.as_bytes());
        starts_line && ends_line
    }
}

fn split_comment(text: &[u8], mark_len: usize) -> CommentLine<'_> {
    let (mark, rest) = text.split_at(mark_len.min(text.len()));
    CommentLine { mark, rest }
}
