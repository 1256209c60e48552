//! Follows comments, strings and brackets through the lines of code.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::literals::{block_scalar, char_literal_len, find_either, find_mark, regex_len, terminator};
use super::{Line, is_word, starts_with_word};
use crate::structure::language::{Language, Quirk, Quote, SoftEnds, TEMPLATE};
use crate::structure::{Region, margin};
use crate::text::chunk::{Chunk, Lanes, Seeker, among};

/// The one bit in which `[` differs from `{`, and `]` from `}`.
const SQUARE_TO_CURLY: u8 = b'[' ^ b'{';
/// What each byte adds to the depth. A table, as a branch on each bracket would be guessed wrong.
const BRACKET_STEPS: [i8; 256] = {
    let mut steps = [0; 256];
    [steps[b'(' as usize], steps[b'[' as usize], steps[b'{' as usize]] = [1; 3];
    [steps[b')' as usize], steps[b']' as usize], steps[b'}' as usize]] = [-1; 3];
    steps
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Code,
    LineComment,
    BlockComment {
        depth: usize,
    },
    String(&'static Quote),
    Docstring(&'static Quote),
    /// Whole lines, up to the one that starts with the scanner's `terminator`.
    HereDocument,
    /// Whole lines, while they are indented by more than `indent`.
    BlockScalar {
        indent: usize,
        /// Whether a line end stands for a space.
        is_folded: bool,
        /// The indentation of its first line.
        text_indent: Option<usize>,
    },
}

pub(super) struct Scanner<'t> {
    pub language: &'static Language,
    text: &'t [u8],
    /// Where the current line starts in `text`.
    line_start: usize,
    seeker: Seeker<'t>,
    /// Where the next mark of a block comment starts, if that lies ahead.
    comment_mark: Option<usize>,
    /// The bytes that may change the state, brackets aside, and those of them that may open a comment or string.
    specials: Vec<Lanes>,
    may_open: [bool; 256],
    pub state: State,
    /// A bit for each open bracket, the innermost lowest: set if line ends mean nothing within it.
    brackets: u64,
    /// The same bits, set for the braces whose closing goes on with a string.
    interpolations: u64,
    /// The last byte of code so far.
    pub last: u8,
    /// Whether the last line with any text needs its line end: to close a comment or directive, or in a string.
    pub needs_line_end: bool,
    /// Whether the last line ended in a backslash, and whether it was part of a directive.
    is_spliced: bool,
    in_directive: bool,
    /// The conditions that are open from an `#if 0` on.
    disabled: usize,
    /// The word that ends the here-document, from the line that announces it on.
    terminator: Vec<u8>,
}

impl<'t> Scanner<'t> {
    pub fn new(language: &'static Language, text: &'t [u8]) -> Self {
        let marks = language.line_comments.iter().chain(language.block_comment.iter().map(|marks| &marks[0]));
        let mut is_special = [false; 256];
        marks.for_each(|mark| is_special[usize::from(mark.as_bytes()[0])] = true);
        language.quotes.iter().for_each(|quote| is_special[usize::from(quote.open.as_bytes()[0])] = true);
        let may_open = is_special;
        is_special[usize::from(b'\'')] |= language.has(Quirk::CharLiterals);
        is_special[usize::from(b'/')] |= language.has(Quirk::RegexLiterals);
        is_special[usize::from(b'<')] |= language.has(Quirk::HereDocuments);
        is_special[usize::from(b'\\')] |= language.has(Quirk::BareEscapes);
        Scanner {
            language,
            text,
            line_start: 0,
            seeker: Seeker::new(text),
            comment_mark: None,
            specials: (0..=u8::MAX).filter(|&byte| is_special[usize::from(byte)]).map(Lanes::splat).collect(),
            may_open,
            state: State::Code,
            brackets: 0,
            interpolations: 0,
            last: b' ',
            needs_line_end: true,
            is_spliced: false,
            in_directive: false,
            disabled: 0,
            terminator: Vec::new(),
        }
    }

    fn is_in_code(&self) -> bool {
        matches!(self.state, State::Code)
    }

    pub fn in_brackets(&self) -> bool {
        self.brackets & 1 == 1
    }

    pub fn is_directive(&self, line: &[u8]) -> bool {
        self.language.has(Quirk::Directives) && line.trim_ascii_start().starts_with(b"#")
    }

    /// The comment or string that starts `text`, and the length of its mark.
    #[inline]
    pub fn opening(&self, text: &[u8], starts_line: impl Fn() -> bool) -> Option<(State, usize)> {
        let language = self.language;
        if !self.may_open[usize::from(text[0])] {
            return None;
        }
        let starts = |mark: &str| text[0] == mark.as_bytes()[0] && text.starts_with(mark.as_bytes());
        if let Some([open, _]) = language.block_comment.filter(|[open, _]| starts(open)) {
            return Some((State::BlockComment { depth: 1 }, open.len()));
        }
        if let Some(mark) = language.line_comments.iter().find(|mark| starts(mark)) {
            return Some((State::LineComment, mark.len()));
        }
        let quote = language.quotes.iter().find(|quote| starts(quote.open))?;
        let starts_statement = || starts_line() && self.brackets == 0 && !self.is_spliced;
        let documents = quote.spans_lines && language.has(Quirk::Docstrings) && starts_statement();
        Some((if documents { State::Docstring(quote) } else { State::String(quote) }, quote.open.len()))
    }

    /// Leaves a string of whole lines, if `line` is the first that is no part of it.
    #[inline]
    pub fn approach(&mut self, line: &[u8]) {
        let is_past = match &mut self.state {
            State::BlockScalar { indent, text_indent, .. } if !line.trim_ascii().is_empty() => {
                text_indent.get_or_insert(margin::indent_len(line));
                margin::indent_len(line) <= *indent
            }
            State::HereDocument => {
                let rest = line.trim_ascii().strip_prefix(&self.terminator[..]);
                rest.is_some_and(|rest| rest.iter().all(|byte| b";,)".contains(byte)))
            }
            _ => false,
        };
        if is_past {
            self.state = State::Code;
            self.terminator.clear();
        }
    }

    /// Whether the break between two lines of a string stands for a space. It does not where one is indented further.
    pub fn folds(&self, lines: [&[u8]; 2]) -> bool {
        let State::BlockScalar { is_folded: true, text_indent, .. } = self.state else { return false };
        lines.iter().all(|line| text_indent == Some(margin::indent_len(line)))
    }

    /// Goes through a line, and tells `paint` the region of each part. Returns that of the line end.
    #[inline]
    pub fn scan(
        &mut self,
        Line { text: line, start, indent }: Line,
        mut paint: impl FnMut(Range<usize>, Region),
    ) -> Region {
        self.line_start = start;
        if matches!(self.state, State::LineComment) && !(self.is_spliced && self.language.has(Quirk::Directives)) {
            self.state = State::Code;
        }
        let starts_directive = self.is_in_code() && self.is_directive(&line[indent..]);
        self.in_directive = (self.in_directive && self.is_spliced) || starts_directive;
        if starts_directive {
            self.follow_conditions(line.trim_ascii()[1..].trim_ascii_start());
        }
        if self.language.has(Quirk::QuotedValues) && self.is_in_code() {
            self.last = b',';
        }
        let (mut at, mut code_end) = (0, 0);
        while at < line.len() {
            let (from, region, is_code) = (at, self.region(), self.is_in_code());
            let mut mark = 0;
            at = match self.state {
                State::Code => self.scan_code(line, at, &mut mark),
                State::LineComment | State::HereDocument | State::BlockScalar { .. } => line.len(),
                State::BlockComment { depth } => self.scan_comment(line, at, depth),
                State::String(quote) | State::Docstring(quote) => self.scan_string(line, at, quote),
            }
            .min(line.len());
            paint(from..at - mark, region);
            paint(at - mark..at, if self.is_in_code() { Region::String } else { self.region() });
            code_end = if is_code { at - mark } else { code_end };
        }
        self.end_line(line, &line[..code_end]);
        self.region()
    }

    fn follow_conditions(&mut self, directive: &[u8]) {
        self.disabled = match self.disabled {
            0 => usize::from(starts_with_word(directive, "if 0")),
            open if directive.starts_with(b"if") => open + 1,
            open if directive.starts_with(b"endif") => open - 1,
            1 if directive.starts_with(b"el") => 0,
            open => open,
        };
    }

    fn region(&self) -> Region {
        match self.state {
            State::Code if self.disabled > 0 => Region::Comment,
            // After a backslash a line is no statement, but the rest of one.
            State::Code if self.in_directive || self.is_spliced => Region::Verbatim,
            State::Code => Region::Code,
            State::LineComment | State::BlockComment { .. } | State::Docstring(_) => Region::Comment,
            State::String(_) | State::HereDocument | State::BlockScalar { .. } => Region::String,
        }
    }

    /// `code` is the line up to the end of its last code.
    #[inline]
    fn end_line(&mut self, line: &[u8], code: &[u8]) {
        self.is_spliced = line.ends_with(b"\\") && !self.language.line_comments.is_empty();
        if !line.trim_ascii_end().is_empty() {
            self.needs_line_end = !self.is_in_code() || self.is_spliced || self.in_directive;
        }
        if matches!(self.state, State::String(quote) if !quote.spans_lines && !self.is_spliced) {
            self.state = State::Code;
        }
        if !matches!(self.state, State::Code | State::LineComment) {
            return;
        }
        if !self.terminator.is_empty() {
            (self.state, self.needs_line_end) = (State::HereDocument, true);
        } else if self.language.has(Quirk::BlockScalars) {
            self.state = block_scalar(code).map_or(self.state, |(indent, is_folded)| State::BlockScalar {
                indent,
                is_folded,
                text_indent: None,
            });
        }
    }

    /// Goes past the next byte that may change the state.
    ///
    /// Sets `mark` to the length of what opens a comment or string there, or of a whole character or regular expression.
    #[inline]
    fn scan_code(&mut self, line: &[u8], from: usize, mark: &mut usize) -> usize {
        let at = self.skip_code(line, from);
        self.last = line[from..at].trim_ascii_end().last().copied().unwrap_or(self.last);
        if at == line.len() { at } else { self.scan_special(line, at, mark) }
    }

    fn scan_special(&mut self, line: &[u8], at: usize, mark: &mut usize) -> usize {
        let byte = line[at];
        let previous = if at == 0 { b' ' } else { line[at - 1] };
        let starts_line = || at == margin::indent_len(&line[..at]) + usize::from(previous == b'r');
        let opening = self.opening(&line[at..], starts_line).filter(|(state, _)| match state {
            State::LineComment => previous.is_ascii_whitespace() || !self.language.has(Quirk::SpacedComments),
            State::String(_) if self.language.has(Quirk::QuotedValues) => self.starts_value(previous),
            // The letter of a raw string is no part of a longer word, though `b` may come before it.
            State::String(_) => !byte.is_ascii_alphabetic() || !is_word(previous) || previous == b'b',
            _ => true,
        });
        if let Some((state, len)) = opening {
            (self.state, *mark) = (state, len);
            return at + len;
        }
        let literal = match byte {
            b'\'' if self.language.has(Quirk::CharLiterals) => char_literal_len(&line[at..]),
            b'<' if previous != b'<' && self.language.has(Quirk::HereDocuments) => {
                if let Some(name) = terminator(&line[at..]) {
                    self.terminator = name.to_vec();
                }
                None
            }
            b'/' if self.language.has(Quirk::RegexLiterals) && b"(,=:[!&|?{;~".contains(&self.last) => {
                regex_len(&line[at..])
            }
            _ => None,
        };
        match byte {
            b'(' | b'[' => self.open_bracket(true),
            b'{' => self.open_bracket(self.language.soft_ends == SoftEnds::InBrackets),
            b')' | b']' | b'}' => self.close_bracket(),
            _ => {}
        }
        (self.last, *mark) = (byte, literal.unwrap_or(0));
        at + literal.unwrap_or(1 + usize::from(byte == b'\\'))
    }

    /// Follows the brackets of a line, up to a byte that may do more than open or close one.
    #[inline]
    fn skip_code(&mut self, line: &[u8], from: usize) -> usize {
        let Scanner { line_start, ref specials, ref may_open, interpolations, language, .. } = *self;
        let heeds_brackets = !matches!(language.soft_ends, SoftEnds::Everywhere | SoftEnds::Nowhere);
        let select = |chunk: &Chunk| {
            let brackets = |lanes| among(lanes, b"()") | among(lanes | Lanes::splat(SQUARE_TO_CURLY), b"{}");
            chunk.among_any(specials) | if heeds_brackets { chunk.select(brackets) } else { 0 }
        };
        let (brackets, are_braces_free) = (&mut self.brackets, language.soft_ends == SoftEnds::InBrackets);
        let does_more = |at: usize| {
            let byte = line[at - line_start];
            let step = BRACKET_STEPS[usize::from(byte)];
            if step == 0 || may_open[usize::from(byte)] || interpolations != 0 {
                return true;
            }
            let opened = *brackets << 1 | u64::from(are_braces_free | (byte != b'{'));
            *brackets = select_unpredictable(step > 0, opened, *brackets >> 1);
            false
        };
        let found = self.seeker.find(line_start + from..line_start + line.len(), select, does_more);
        found.map_or(line.len(), |at| at - line_start)
    }

    /// Whether a value may start after the `previous` byte.
    fn starts_value(&self, previous: u8) -> bool {
        (previous == b' ' && b":-".contains(&self.last)) || b",;[{".contains(&self.last)
    }

    fn open_bracket(&mut self, is_free_form: bool) {
        self.brackets = self.brackets << 1 | u64::from(is_free_form);
        self.interpolations <<= 1;
    }

    fn close_bracket(&mut self) {
        if self.interpolations & 1 == 1 {
            self.state = State::String(&TEMPLATE);
        }
        self.brackets >>= 1;
        self.interpolations >>= 1;
    }

    #[inline]
    fn scan_comment(&mut self, line: &[u8], from: usize, depth: usize) -> usize {
        let [open, close] = self.language.block_comment.unwrap_or_default().map(str::as_bytes);
        let start = self.line_start + from;
        let next = self.comment_mark.filter(|&mark| mark >= start).unwrap_or_else(|| {
            let (rest, nests) = (&self.text[start..], self.language.has(Quirk::NestedComments));
            start + if nests { find_either(rest, [open, close]) } else { find_mark(rest, close) }.unwrap_or(rest.len())
        });
        self.comment_mark = Some(next);
        let at = next - self.line_start;
        if at >= line.len() {
            return line.len();
        }
        let (depth, past) =
            if line[at..].starts_with(close) { (depth - 1, at + close.len()) } else { (depth + 1, at + open.len()) };
        self.state = if depth == 0 { State::Code } else { State::BlockComment { depth } };
        past
    }

    fn scan_string(&mut self, line: &[u8], from: usize, quote: &Quote) -> usize {
        let close = quote.close.as_bytes();
        let Some(at) = memchr::memchr3(close[0], b'\\', b'$', &line[from..]).map(|at| from + at) else {
            return line.len();
        };
        if line[at..].starts_with(b"${") && *quote == TEMPLATE {
            self.open_bracket(true);
            (self.state, self.last, self.interpolations) = (State::Code, b'{', self.interpolations | 1);
            return at + "${".len();
        }
        if line[at..].starts_with(close) {
            // Within a quoted value a quote is doubled, so the string may open again at once.
            let may_reopen = self.language.has(Quirk::QuotedValues);
            (self.state, self.last) = (State::Code, if may_reopen { b',' } else { b'"' });
            return at + close.len();
        }
        at + 1 + usize::from(line[at] == b'\\' && quote.has_escapes)
    }
}
