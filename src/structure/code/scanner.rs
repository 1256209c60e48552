//! Follows comments, strings and brackets through the lines of code.

use std::ops::Range;

use bstr::ByteSlice;

use super::is_word;
use crate::structure::language::{Language, Quirk, Quote, SoftEnds};
use crate::structure::{Region, margin};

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
    /// Whole lines, while they are indented by more than this.
    BlockScalar {
        indent: usize,
    },
}

pub(super) struct Scanner {
    pub language: &'static Language,
    /// The bytes that may change the state.
    is_special: [bool; 256],
    pub state: State,
    /// A bit for each open bracket, the innermost lowest: set if line ends mean nothing within it.
    brackets: u64,
    /// The last byte of code so far.
    pub last: u8,
    /// Whether the last line with any text needs its line end: to close a comment or directive, or in a string.
    pub needs_line_end: bool,
    /// Whether the last line ended in a backslash, and whether it was part of a directive.
    is_spliced: bool,
    in_directive: bool,
    /// The word that ends the here-document, from the line that announces it on.
    terminator: Vec<u8>,
}

impl Scanner {
    pub fn new(language: &'static Language) -> Self {
        let marks = language.line_comments.iter().chain(language.block_comment.iter().map(|marks| &marks[0]));
        let mut is_special = [false; 256];
        marks.for_each(|mark| is_special[usize::from(mark.as_bytes()[0])] = true);
        language.quotes.iter().for_each(|quote| is_special[usize::from(quote.open.as_bytes()[0])] = true);
        is_special[usize::from(b'\'')] |= language.has(Quirk::CharLiterals);
        if !matches!(language.soft_ends, SoftEnds::Everywhere | SoftEnds::Nowhere) {
            b"()[]{}".iter().for_each(|&bracket| is_special[usize::from(bracket)] = true);
        }
        is_special[usize::from(b'<')] |= language.has(Quirk::HereDocuments);
        is_special[usize::from(b'\\')] |= language.has(Quirk::BareEscapes);
        Scanner {
            language,
            is_special,
            state: State::Code,
            brackets: 0,
            last: b' ',
            needs_line_end: true,
            is_spliced: false,
            in_directive: false,
            terminator: Vec::new(),
        }
    }

    pub fn in_brackets(&self) -> bool {
        self.brackets & 1 == 1
    }

    pub fn is_directive(&self, line: &[u8]) -> bool {
        self.language.has(Quirk::Directives) && line.trim_ascii_start().starts_with(b"#")
    }

    /// The comment or string that starts `text`, and the length of its mark.
    pub fn opening(&self, text: &[u8], starts_line: bool) -> Option<(State, usize)> {
        let language = self.language;
        if !self.is_special[usize::from(text[0])] {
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
        let documents = starts_line && quote.spans_lines && self.brackets == 0 && language.has(Quirk::Docstrings);
        Some((if documents { State::Docstring(quote) } else { State::String(quote) }, quote.open.len()))
    }

    /// Leaves a string of whole lines, if `line` is the first that is no part of it.
    pub fn approach(&mut self, line: &[u8]) {
        let is_past = match self.state {
            State::BlockScalar { indent } => !line.trim_ascii().is_empty() && margin::indent_len(line) <= indent,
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

    /// Goes through a line, and tells `paint` the region of each part. Returns that of the line end.
    pub fn scan(&mut self, line: &[u8], mut paint: impl FnMut(Range<usize>, Region)) -> Region {
        if self.state == State::LineComment && !(self.is_spliced && self.language.has(Quirk::Directives)) {
            self.state = State::Code;
        }
        self.in_directive =
            (self.in_directive && self.is_spliced) || (self.state == State::Code && self.is_directive(line));
        let (mut at, mut code_end) = (0, 0);
        while at < line.len() {
            let (from, region) = (at, self.region());
            let mut mark = 0;
            at = match self.state {
                State::Code => self.scan_code(line, at, &mut mark),
                State::LineComment | State::HereDocument | State::BlockScalar { .. } => line.len(),
                State::BlockComment { depth } => self.scan_comment(line, at, depth),
                State::String(quote) | State::Docstring(quote) => self.scan_string(line, at, quote),
            }
            .min(line.len());
            paint(from..at - mark, region);
            paint(at - mark..at, self.region());
            code_end = if region == Region::Code { at - mark } else { code_end };
        }
        self.end_line(line, &line[..code_end]);
        self.region()
    }

    fn region(&self) -> Region {
        match self.state {
            State::Code if self.in_directive => Region::Verbatim,
            State::Code => Region::Code,
            State::LineComment | State::BlockComment { .. } | State::Docstring(_) => Region::Comment,
            State::String(_) | State::HereDocument | State::BlockScalar { .. } => Region::String,
        }
    }

    /// `code` is the line up to the end of its last code.
    fn end_line(&mut self, line: &[u8], code: &[u8]) {
        self.is_spliced = line.ends_with(b"\\");
        if !line.trim_ascii_end().is_empty() {
            self.needs_line_end = self.state != State::Code || self.is_spliced || self.in_directive;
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
            self.state = block_scalar(code).map_or(self.state, |indent| State::BlockScalar { indent });
        }
    }

    /// Goes past the next byte that may change the state. If a comment or string opens, sets the length of its `mark`.
    fn scan_code(&mut self, line: &[u8], from: usize, mark: &mut usize) -> usize {
        let at = from + line[from..].iter().take_while(|&&byte| !self.is_special[usize::from(byte)]).count();
        self.last = line[from..at].trim_ascii_end().last().copied().unwrap_or(self.last);
        let Some(&byte) = line.get(at) else { return at };
        let previous = if at == 0 { b' ' } else { line[at - 1] };
        let opening = self
            .opening(&line[at..], at == margin::indent_len(&line[..at]) + usize::from(previous == b'r'))
            .filter(|(state, _)| match state {
                State::LineComment => previous.is_ascii_whitespace() || !self.language.has(Quirk::SpacedComments),
                // The letter of a raw string is no part of a longer word, though `b` may come before it.
                State::String(_) => !byte.is_ascii_alphabetic() || !is_word(previous) || previous == b'b',
                _ => true,
            });
        if let Some((state, len)) = opening {
            (self.state, *mark) = (state, len);
            return at + len;
        }
        let literal = match byte {
            b'\'' => char_literal_len(&line[at..]),
            b'\\' => Some(2),
            b'<' if previous != b'<' && self.language.has(Quirk::HereDocuments) => {
                if let Some(name) = terminator(&line[at..]) {
                    self.terminator = name.to_vec();
                }
                None
            }
            b'/' if self.language.has(Quirk::RegexLiterals) && b"(,=:[!&|?{;".contains(&self.last) => {
                regex_len(&line[at..])
            }
            _ => None,
        };
        match byte {
            b'(' | b'[' => self.brackets = self.brackets << 1 | 1,
            b'{' => self.brackets = self.brackets << 1 | u64::from(self.language.soft_ends == SoftEnds::InBrackets),
            b')' | b']' | b'}' => self.brackets >>= 1,
            _ => {}
        }
        self.last = byte;
        at + literal.unwrap_or(1)
    }

    fn scan_comment(&mut self, line: &[u8], from: usize, depth: usize) -> usize {
        let [open, close] = self.language.block_comment.unwrap_or_default().map(str::as_bytes);
        let closes = find_mark(&line[from..], close);
        let before_close = &line[from..closes.map_or(line.len(), |at| from + at)];
        let opens = self.language.has(Quirk::NestedComments).then(|| find_mark(before_close, open)).flatten();
        let (depth, past) = match (opens, closes) {
            (Some(at), _) => (depth + 1, at + open.len()),
            (None, Some(at)) => (depth - 1, at + close.len()),
            (None, None) => return line.len(),
        };
        self.state = if depth == 0 { State::Code } else { State::BlockComment { depth } };
        from + past
    }

    fn scan_string(&mut self, line: &[u8], from: usize, quote: &Quote) -> usize {
        let close = quote.close.as_bytes();
        let Some(at) = memchr::memchr2(close[0], b'\\', &line[from..]).map(|at| from + at) else { return line.len() };
        if line[at..].starts_with(close) {
            (self.state, self.last) = (State::Code, b'"');
            return at + close.len();
        }
        at + 1 + usize::from(line[at] == b'\\' && quote.has_escapes)
    }
}

/// Looks for the mark's last byte, as comments are full of the stars that come before it.
fn find_mark(text: &[u8], mark: &[u8]) -> Option<usize> {
    let mut ends = memchr::memchr_iter(*mark.last()?, text);
    ends.find(|&end| text[..=end].ends_with(mark)).map(|end| end + 1 - mark.len())
}

fn char_literal_len(text: &[u8]) -> Option<usize> {
    let len = 1 + if text.get(1) == Some(&b'\\') { 2 } else { bstr::decode_utf8(&text[1..]).1 };
    (text.get(len) == Some(&b'\'')).then_some(len + 1)
}

fn regex_len(text: &[u8]) -> Option<usize> {
    /// Searching a huge line from each slash would be quadratic.
    const MAX_REGEX: usize = 500;
    let (mut at, mut in_class) = (1, false);
    while at < MAX_REGEX {
        match text.get(at)? {
            b'\\' => at += 1,
            &bracket @ (b'[' | b']') => in_class = bracket == b'[',
            b'/' if !in_class => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}

/// The word that ends the here-document which `text` announces, as `<<-'EOF'` does.
fn terminator(text: &[u8]) -> Option<&[u8]> {
    let name = text.strip_prefix(b"<<")?.trim_start_with(|sign| matches!(sign, '<' | '-' | '~' | ' ' | '\\'));
    let name = name.strip_prefix(b"'").or(name.strip_prefix(b"\"")).unwrap_or(name);
    let len = name.iter().take_while(|&&byte| is_word(byte)).count();
    // After a space or a third `<`, only capitals tell a terminator from the operand of a shift.
    let is_set_off = matches!(text[2..], [b' ' | b'<', ..]);
    let is_name = name.first().is_some_and(|first| !first.is_ascii_digit()) && len > 0;
    (is_name && !(is_set_off && name[..len].iter().any(u8::is_ascii_lowercase))).then_some(&name[..len])
}

/// The column of the key or bullet, if `code` ends in YAML's `|` or `>`.
fn block_scalar(code: &[u8]) -> Option<usize> {
    let head = code.trim_end_with(|last| matches!(last, ' ' | '+' | '-' | '1'..='9'));
    let head = head.strip_suffix(b" |").or(head.strip_suffix(b" >"))?.trim_ascii_end();
    match head.last()? {
        b':' => Some(head.iter().take_while(|byte| b" -".contains(byte)).count()),
        b'-' => Some(head.len() - 1),
        _ => None,
    }
}
