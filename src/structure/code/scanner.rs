//! Follows comments, strings and brackets through the lines of code.
//!
//! For each line, call [`Scanner::begin_line`] and then [`Scanner::scan_line`]. Offsets count from the line's start.

use std::ops::Range;

use super::context::{AFTER_LITERAL, AFTER_STATEMENT, Enclosure, Interpolation, ScanContext, ScanMode};
use super::literal::{Literal, Pause};
use super::stops::Stops;
use super::{CodeLine, CodePart};
use crate::structure::language::{Directives, Markup, Quirk, Quote};

/// Strings and tags within code within strings nest no deeper in any text that a person wrote.
const MAX_INTERPOLATIONS: usize = 64;

pub(super) struct Scanner<'t> {
    pub text: &'t [u8],
    pub line: CodeLine<'t>,
    pub context: ScanContext,
    pub stops: Stops<'t>,
    /// Where the last comment started in `text`.
    pub comment_start: usize,
    /// Whether the last line with any text needs its line end, as to close a comment or directive.
    pub needs_line_end: bool,
    /// Whether it met something that it may have misread, so that all later regions are in doubt.
    pub is_lost: bool,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t [u8], context: ScanContext) -> Self {
        Scanner {
            text,
            line: CodeLine::default(),
            stops: Stops::new(context.language, text),
            context,
            comment_start: 0,
            needs_line_end: true,
            is_lost: false,
        }
    }

    /// The text up to the end of the last code.
    pub fn code(&self) -> &'t [u8] {
        &self.text[..self.context.code_end]
    }

    /// Whether a bracket keeps the statement from ending with the line.
    pub fn in_brackets(&self) -> bool {
        self.context.brackets.innermost_joins_lines()
    }

    /// Leaves what ends before `line` does, such as a here-document.
    #[inline]
    pub fn begin_line(&mut self, line: CodeLine<'t>) {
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
    pub fn scan_line(&mut self, mut paint: impl FnMut(Range<usize>, CodePart)) -> CodePart {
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
    fn step(&mut self, at: usize) -> (usize, CodePart) {
        let line = self.line.text;
        let part = self.context.part();
        let end = match &mut self.context.enclosure {
            None => match self.context.mode {
                ScanMode::Code => return self.step_in_code(at, part),
                ScanMode::Text { elements } => return self.step_in_text(at, elements),
                ScanMode::Tag(tag) => return self.step_in_tag(at, tag),
            },
            Some(Enclosure::Literal(literal)) => match literal.scan(line, at) {
                Pause::LineEnd => line.len(),
                Pause::Close(end) => self.close_literal(end),
                Pause::Interpolation(end) => self.open_interpolation(end),
            },
            Some(Enclosure::BeforeReplacement(quote)) => {
                let quote = *quote;
                self.open_replacement(at, quote)
            }
            Some(Enclosure::LineComment) if self.context.language.markup == Markup::Php => self.pass_php_comment(at),
            Some(_) => line.len(),
        };
        (end, part)
    }

    /// Leaves the literal that ends at `end`, and returns that.
    fn close_literal(&mut self, end: usize) -> usize {
        let Some(Enclosure::Literal(literal)) = self.context.enclosure.take() else { return end };
        if literal.part != CodePart::Comment {
            self.note_code(end, AFTER_LITERAL);
        }
        if literal.awaits_replacement {
            self.context.enclosure = Some(Enclosure::BeforeReplacement(literal.quote));
        }
        end
    }

    /// Passes the second opening mark of `s{a} {b}` or `s{a}/b/`. Comments and line ends may stand before it.
    fn open_replacement(&mut self, at: usize, quote: &'static Quote) -> usize {
        let line = self.line.text;
        let mark = line.len() - line[at..].trim_ascii_start().len();
        let is_spaced = mark > at || mark == 0;
        match line.get(mark) {
            None => line.len(),
            Some(b'#') if is_spaced => line.len(),
            Some(&delimiter) => {
                self.context.enclosure = Some(Enclosure::Literal(Literal::delimited(quote, delimiter)));
                mark + 1
            }
        }
    }

    /// Notes that the code so far ends at `end`, in `last`.
    #[inline]
    pub fn note_code(&mut self, end: usize, last: u8) {
        self.context.code_end = self.line.start + end;
        self.context.last = last;
    }

    /// Starts code within a string or within JSX, at `end`, and returns that.
    pub fn open_interpolation(&mut self, end: usize) -> usize {
        if self.context.interpolations.len() == MAX_INTERPOLATIONS {
            self.is_lost = true;
            return end;
        }
        let literal = match self.context.enclosure.take() {
            Some(Enclosure::Literal(literal)) => Some(literal),
            _ => None,
        };
        self.context.interpolations.push(Interpolation { mode: self.context.mode, literal, open_brackets: 0 });
        self.context.mode = ScanMode::Code;
        self.context.brackets.push(true);
        self.note_code(end, b'{');
        end
    }

    fn close_interpolation(&mut self) {
        if let Some(interpolation) = self.context.interpolations.pop() {
            self.context.mode = interpolation.mode;
            self.context.enclosure = interpolation.literal.map(Enclosure::Literal);
            self.context.brackets.pop();
        }
    }

    /// Follows a byte of code that opens no comment or string.
    pub fn follow_sign(&mut self, sign: u8) {
        let context = &mut self.context;
        let joins_lines = sign != b'{' || context.language.braces_join_lines();
        match (sign, context.interpolations.last_mut()) {
            // Lua stops at `[` for its strings, and would never see the `]`.
            (_, None) if !self.stops.heeds_brackets => {}
            (b'(' | b'[' | b'{', None) => context.brackets.push(joins_lines),
            (b')' | b']' | b'}', None) => context.brackets.pop(),
            (b'(' | b'[' | b'{', Some(interpolation)) => {
                interpolation.open_brackets += 1;
                context.brackets.push(joins_lines);
            }
            (b')' | b']' | b'}', Some(Interpolation { open_brackets: 0, .. })) => self.close_interpolation(),
            (b')' | b']' | b'}', Some(interpolation)) => {
                interpolation.open_brackets -= 1;
                context.brackets.pop();
            }
            // In `f"{depth:#x}"`, what follows the colon is text again.
            (b':', Some(Interpolation { open_brackets: 0, literal: Some(literal), .. }))
                if literal.quote.interpolation == "{" =>
            {
                self.close_interpolation()
            }
            _ => {}
        }
    }

    /// Ends what ends with the line. Returns what the line end is a part of.
    #[inline]
    fn end_line(&mut self) -> CodePart {
        let text = self.line.text.trim_ascii_end();
        let language = self.context.language;
        let has_preprocessor = language.directives == Directives::Preprocessor;
        // GCC joins lines even if spaces follow the backslash, and `??/` is one in older C.
        let ends_in_backslash = text.ends_with(b"\\") || (has_preprocessor && text.ends_with(b"??/"));
        let in_long_literal =
            matches!(&self.context.enclosure, Some(Enclosure::Literal(open)) if open.quote.spans_lines);
        // Formats without line comments, such as CSV and XML, join no lines with a backslash either.
        let may_splice = !in_long_literal && !language.line_comments.is_empty();
        self.context.is_spliced = ends_in_backslash && may_splice;
        if !text.is_empty() {
            self.needs_line_end =
                self.context.enclosure.is_some() || ends_in_backslash || self.context.line_stands_alone;
        }
        let part = self.context.part();
        match &self.context.enclosure {
            Some(Enclosure::LineComment) if !(has_preprocessor && ends_in_backslash) => self.context.enclosure = None,
            Some(Enclosure::Literal(literal)) if literal.ends_with_line() => self.context.enclosure = None,
            Some(Enclosure::Literal(literal)) if !literal.quote.spans_lines && !ends_in_backslash => {
                // A directive may hold plain words, such as `#error don't`.
                self.is_lost |= !self.context.line_stands_alone && self.context.if_zero_depth == 0;
                self.context.enclosure = None;
            }
            _ => {}
        }
        if self.context.enclosure.is_none() {
            if self.context.line_stands_alone && !ends_in_backslash {
                self.context.line_stands_alone = false;
                self.context.last = AFTER_STATEMENT;
            }
            if !self.context.terminators.is_empty() || language.has(Quirk::BlockScalars) {
                self.enter_whole_lines();
            }
        }
        part
    }
}
