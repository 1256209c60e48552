//! Follows comments, strings and brackets through the lines of code.
//!
//! For each line, call [`Scanner::begin_line`] and then [`Scanner::scan_line`]. Offsets count from the line's start.

use std::ops::Range;

use super::literal::{Literal, Stop};
use super::stops::Stops;
use super::whole_lines::{BlockScalar, Terminator};
use super::{Line, Part};
use crate::structure::language::{Directives, Language, Markup, Quirk, SoftEnds};

/// Strings and tags within code within strings nest no deeper in any text that a person wrote.
const MAX_NESTS: usize = 64;

/// What lies around the comments and strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Code,
    /// Between tags, within this many elements of JSX.
    Text {
        elements: u32,
    },
    /// Within the tag that starts at the offset `start` of the whole text.
    Tag {
        elements: u32,
        start: usize,
        is_closing: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) enum Enclosure {
    LineComment,
    Literal(Literal),
    /// Whole lines, up to the first of the context's terminators.
    HereDocument,
    BlockScalar(BlockScalar),
}

/// Code within a string or within JSX: what goes on after it, and the brackets that it has open.
#[derive(Clone, Debug)]
pub(super) struct Nest {
    mode: Mode,
    literal: Option<Literal>,
    brackets: u32,
}

/// All that decides how the text ahead is read. A scanner can start from it at any line.
#[derive(Clone, Debug)]
pub(super) struct Context {
    pub language: &'static Language,
    /// Within a script or style sheet: the language of the page, and the element.
    pub host: Option<Box<(&'static Language, Literal)>>,
    pub mode: Mode,
    pub enclosure: Option<Enclosure>,
    pub nests: Vec<Nest>,
    /// Of the here-documents that have been announced.
    pub terminators: Vec<Terminator>,
    /// Whether the last line ended in a backslash.
    pub is_spliced: bool,
    pub in_directive: bool,
    /// The conditions that are open from an `#if 0` on.
    pub disabled: u32,
}

impl Context {
    pub fn new(language: &'static Language, mode: Mode) -> Self {
        Context {
            language,
            host: None,
            mode,
            enclosure: None,
            nests: Vec::new(),
            terminators: Vec::new(),
            is_spliced: false,
            in_directive: false,
            disabled: 0,
        }
    }

    /// Whether it is what [`Context::new`] gives for code.
    #[inline]
    pub fn is_plain_code(&self) -> bool {
        self.enclosure.is_none()
            && self.mode == Mode::Code
            && self.nests.is_empty()
            && self.host.is_none()
            && !(self.is_spliced || self.in_directive || self.disabled > 0)
    }

    /// Whether this is code within a string. Only JavaScript's is read well enough to count as code.
    #[inline]
    pub fn is_interpolated(&self) -> bool {
        !self.nests.is_empty() && self.language.soft_ends != SoftEnds::JavaScript
    }

    /// What the text at this point is a part of.
    #[inline]
    pub fn part(&self) -> Part {
        match (&self.enclosure, self.mode) {
            _ if self.disabled > 0 => Part::Comment,
            _ if self.is_interpolated() => Part::String,
            (Some(Enclosure::LineComment), _) => Part::Comment,
            (Some(Enclosure::Literal(literal)), _) => literal.part,
            (Some(Enclosure::HereDocument | Enclosure::BlockScalar(_)), _) => Part::String,
            (None, Mode::Text { .. }) => Part::Text,
            (None, Mode::Tag { .. }) => Part::Tag,
            // After a backslash a line is no statement, but the rest of one.
            (None, Mode::Code) if self.in_directive || self.is_spliced => Part::Directive,
            (None, Mode::Code) => Part::Code,
        }
    }
}

pub(super) struct Scanner<'t> {
    pub text: &'t [u8],
    pub line: Line<'t>,
    pub context: Context,
    pub stops: Stops<'t>,
    /// A bit for each open bracket, the innermost lowest: set if no statement ends within it.
    pub brackets: u64,
    /// Where the code so far ends in `text`, and its last byte, which is `"` after any literal.
    pub code_end: usize,
    pub last: u8,
    /// Where the last comment started in `text`.
    pub comment_start: usize,
    /// Whether the last line with any text needs its line end, as to close a comment or directive.
    pub needs_line_end: bool,
    /// Whether it met something that it may have misread, so that all later regions are in doubt.
    pub is_lost: bool,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t [u8], context: Context) -> Self {
        Scanner {
            text,
            line: Line::default(),
            stops: Stops::new(context.language, text),
            context,
            brackets: 0,
            code_end: 0,
            last: b';',
            comment_start: 0,
            needs_line_end: true,
            is_lost: false,
        }
    }

    /// The text up to the end of the last code.
    pub fn code(&self) -> &'t [u8] {
        &self.text[..self.code_end]
    }

    pub fn in_brackets(&self) -> bool {
        self.brackets & 1 == 1
    }

    /// Leaves what ends before `line` does, such as a here-document.
    #[inline]
    pub fn begin_line(&mut self, line: Line<'t>) {
        self.line = line;
        if self.context.host.is_some() {
            self.leave_guest();
        }
        if self.context.enclosure.is_some() {
            self.leave_whole_lines();
        }
    }

    /// Goes through the line, and tells `paint` what each stretch is a part of. Returns that of the line end.
    #[inline]
    pub fn scan_line(&mut self, mut paint: impl FnMut(Range<usize>, Part)) -> Part {
        if self.context.language.directives != Directives::None || self.line.start == 0 {
            self.begin_directive();
        }
        let mut at = 0;
        while at < self.line.text.len() {
            let (end, part) = self.step(at);
            paint(at..end, part);
            at = end;
        }
        self.end_line()
    }

    /// Passes the next stretch that is all of one part. Returns its end.
    #[inline]
    fn step(&mut self, at: usize) -> (usize, Part) {
        let line = self.line.text;
        let part = self.context.part();
        let end = match &mut self.context.enclosure {
            None => match self.context.mode {
                Mode::Code => return self.step_in_code(at, part),
                Mode::Text { elements } => return self.step_in_text(at, elements),
                Mode::Tag { .. } => return self.step_in_tag(at),
            },
            Some(Enclosure::Literal(literal)) => match literal.scan(line, at) {
                Stop::LineEnd => line.len(),
                Stop::Close(end) => self.close_literal(end),
                Stop::Interpolation(end) => self.open_nest(end),
            },
            Some(Enclosure::LineComment) if self.context.language.markup == Markup::Php => self.php_comment_end(at),
            Some(_) => line.len(),
        };
        (end, part)
    }

    fn close_literal(&mut self, end: usize) -> usize {
        if matches!(self.context.enclosure.take(), Some(Enclosure::Literal(literal)) if literal.part != Part::Comment) {
            self.note_code(end, b'"');
        }
        end
    }

    /// Notes that the code so far ends at `end`, in `last`.
    #[inline]
    pub fn note_code(&mut self, end: usize, last: u8) {
        self.code_end = self.line.start + end;
        self.last = last;
    }

    /// Starts code within a string or within JSX, at `end`, and returns that.
    pub fn open_nest(&mut self, end: usize) -> usize {
        if self.context.nests.len() == MAX_NESTS {
            self.is_lost = true;
            return end;
        }
        let literal = match self.context.enclosure.take() {
            Some(Enclosure::Literal(literal)) => Some(literal),
            _ => None,
        };
        self.context.nests.push(Nest { mode: self.context.mode, literal, brackets: 0 });
        self.context.mode = Mode::Code;
        self.brackets = self.brackets << 1 | 1;
        self.note_code(end, b'{');
        end
    }

    fn close_nest(&mut self) {
        if let Some(nest) = self.context.nests.pop() {
            self.context.mode = nest.mode;
            self.context.enclosure = nest.literal.map(Enclosure::Literal);
            self.brackets >>= 1;
        }
    }

    /// Follows a byte of code that opens no comment or string.
    pub fn follow_sign(&mut self, sign: u8) {
        let nest = self.context.nests.last_mut();
        match (sign, nest) {
            (b'(' | b'[' | b'{', nest) => {
                if let Some(nest) = nest {
                    nest.brackets += 1;
                }
                let holds_statements = sign == b'{' && self.context.language.soft_ends != SoftEnds::InBrackets;
                self.brackets = self.brackets << 1 | u64::from(!holds_statements);
            }
            (b')' | b']' | b'}', Some(Nest { brackets: 0, .. })) => self.close_nest(),
            (b')' | b']' | b'}', nest) => {
                if let Some(nest) = nest {
                    nest.brackets -= 1;
                }
                self.brackets >>= 1;
            }
            // In `f"{depth:#x}"`, what follows the colon is text again.
            (b':', Some(Nest { brackets: 0, literal: Some(literal), .. })) if literal.quote.interpolation == "{" => {
                self.close_nest()
            }
            _ => {}
        }
    }

    /// Ends what ends with the line. Returns what the line end is a part of.
    #[inline]
    fn end_line(&mut self) -> Part {
        let text = self.line.text.trim_ascii_end();
        let language = self.context.language;
        // GCC joins lines even if spaces follow the backslash, and `??/` is one in older C.
        let is_c = language.directives == Directives::Preprocessor;
        let ends_in_backslash = text.ends_with(b"\\") || (is_c && text.ends_with(b"??/"));
        let in_long_literal =
            matches!(&self.context.enclosure, Some(Enclosure::Literal(open)) if open.quote.spans_lines);
        self.context.is_spliced = ends_in_backslash && !in_long_literal && !language.line_comments.is_empty();
        if !text.is_empty() {
            self.needs_line_end = self.context.enclosure.is_some() || ends_in_backslash || self.context.in_directive;
        }
        let part = self.context.part();
        match &self.context.enclosure {
            Some(Enclosure::LineComment) if !(is_c && ends_in_backslash) => self.context.enclosure = None,
            Some(Enclosure::Literal(literal)) if literal.ends_with_line() => self.context.enclosure = None,
            Some(Enclosure::Literal(literal)) if !literal.quote.spans_lines && !ends_in_backslash => {
                // A directive may hold plain words, such as `#error don't`.
                self.is_lost |= !self.context.in_directive && self.context.disabled == 0;
                self.context.enclosure = None;
            }
            _ => {}
        }
        if self.context.enclosure.is_none() {
            if self.context.in_directive && !ends_in_backslash {
                self.context.in_directive = false;
                self.last = b';';
            }
            if !self.context.terminators.is_empty() || language.has(Quirk::BlockScalars) {
                self.enter_whole_lines();
            }
        }
        part
    }
}
