//! Reads code and data: which lines are comment or string, and which go on with a statement.

use bstr::ByteSlice;

use super::language::{Language, Quirk, Quote, SoftEnds};
use super::{Region, Shape, margin};

/// A line of this many bytes that ends in a word was ended by the margin, not by its writer.
const WRAPPED_LINE: usize = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Code,
    LineComment,
    BlockComment { depth: usize },
    String(&'static Quote),
    Docstring(&'static Quote),
}

/// Follows comments, strings and brackets from line to line.
struct Scanner {
    language: &'static Language,
    /// The bytes that may change the state.
    is_special: [bool; 256],
    state: State,
    /// A bit for each open bracket, the innermost lowest: set if line ends mean nothing within it.
    brackets: u64,
    /// The last byte of code on the line so far.
    last: u8,
}

pub(super) fn read<'t>(language: &'static Language, lines: impl ExactSizeIterator<Item = &'t [u8]>) -> Vec<Shape> {
    let (mut scanner, mut shapes) = (Scanner::new(language), Vec::with_capacity(lines.len()));
    let mut before: (&[u8], Shape) = (&[], Shape::default());
    for line in lines {
        let shape = scanner.shape(line, before.0, before.1);
        scanner.scan(line);
        shapes.push(shape);
        before = (line, shape);
    }
    shapes
}

impl Scanner {
    fn new(language: &'static Language) -> Self {
        let marks = language.line_comments.iter().chain(language.block_comment.iter().map(|marks| &marks[0]));
        let mut is_special = [false; 256];
        marks.for_each(|mark| is_special[usize::from(mark.as_bytes()[0])] = true);
        language.quotes.iter().for_each(|quote| is_special[usize::from(quote.open.as_bytes()[0])] = true);
        is_special[usize::from(b'\'')] |= language.has(Quirk::CharLiterals);
        if matches!(language.soft_ends, SoftEnds::InExpressions | SoftEnds::InBrackets) {
            b"()[]{}".iter().for_each(|&bracket| is_special[usize::from(bracket)] = true);
        }
        Scanner { language, is_special, state: State::Code, brackets: 0, last: b' ' }
    }

    /// The shape of the next line, given the one `before` it.
    fn shape(&self, line: &[u8], before: &[u8], above: Shape) -> Shape {
        let indent = margin::indent_len(line);
        let text = line[indent..].trim_ascii_end();
        let (region, mark) = match self.state {
            _ if text.is_empty() => return Shape::default(),
            State::String(_) => (Region::String, 0),
            State::Docstring(_) => (Region::Comment, 0),
            State::BlockComment { .. } => (Region::Comment, star_len(text)),
            State::Code | State::LineComment => match self.opening(text, true) {
                Some((State::LineComment, len)) => (Region::Comment, margin::comment_len(text, &text[..len])),
                Some((State::BlockComment { .. } | State::Docstring(_), _)) => (Region::Comment, 0),
                _ => (Region::Code, 0),
            },
        };
        let shape = Shape::new(
            if mark == text.len() { Region::Blank } else { region },
            if mark > 0 { indent + mark } else { 0 },
        );
        match shape.region {
            _ if above.region == Region::Blank => shape,
            Region::Comment => {
                shape.flowing(self.comment_flows(&text[..mark], text[mark..].trim_ascii(), before, above))
            }
            Region::String => Shape { continues: goes_on(before, text), ..shape },
            Region::Code if above.region != Region::Comment => self.statement(shape, text, before),
            _ => shape,
        }
    }

    fn comment_flows(&self, mark: &[u8], words: &[u8], before: &[u8], above: Shape) -> bool {
        let earlier = before[usize::from(above.margin)..].trim_ascii();
        let is_one_comment = match self.state {
            State::BlockComment { .. } | State::Docstring(_) => true,
            State::LineComment if above.region == Region::Code => !mark.is_empty() && before.contains_str(mark),
            State::LineComment => !mark.is_empty() && before[..usize::from(above.margin)].trim_ascii() == mark,
            _ => false,
        };
        let is_apart =
            |text: &[u8]| ["```", ">>>", "|", "... ", "#"].iter().any(|start| text.starts_with(start.as_bytes()));
        let starts_item = margin::item_len(words) > 0 || matches!(words, [b'@' | b':', b'a'..=b'z', ..]);
        // A mark with no space after it starts a line for a tool, such as `#!` or `//go:build`.
        let is_directive = above.margin > 0
            && before.get(usize::from(above.margin)).is_some_and(|&next| next == b'!' || before.contains_str("//go:"));
        is_one_comment && !starts_item && !is_apart(words) && !is_apart(earlier) && !is_directive
    }

    fn statement(&self, shape: Shape, text: &[u8], before: &[u8]) -> Shape {
        let in_brackets = self.brackets & 1 == 1;
        let continues = in_brackets || goes_on(before, text);
        let is_directive =
            |line: &[u8]| self.language.has(Quirk::Directives) && line.trim_ascii_start().starts_with(b"#");
        let is_soft = match self.language.soft_ends {
            _ if self.state != State::Code || before.ends_with(b"\\") || is_directive(before) || is_directive(text) => {
                false
            }
            SoftEnds::Everywhere => true,
            SoftEnds::InExpressions => {
                b",([{=&|".contains(&self.last) || b".)]}".contains(&text[0]) || (in_brackets && !is_word(self.last))
            }
            SoftEnds::InBrackets => in_brackets,
            SoftEnds::Nowhere => false,
        };
        Shape { continues, is_soft, ..shape }
    }

    /// The comment or string that starts `text`, and the length of its mark.
    fn opening(&self, text: &[u8], starts_line: bool) -> Option<(State, usize)> {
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

    fn scan(&mut self, line: &[u8]) {
        if self.state == State::LineComment {
            self.state = State::Code;
        }
        let mut at = 0;
        while at < line.len() {
            at = match self.state {
                State::Code => self.scan_code(line, at),
                State::LineComment => line.len(),
                State::BlockComment { depth } => self.scan_comment(line, at, depth),
                State::String(quote) | State::Docstring(quote) => self.scan_string(line, at, quote),
            };
        }
        if matches!(self.state, State::String(quote) if !quote.spans_lines && !line.ends_with(b"\\")) {
            self.state = State::Code;
        }
    }

    /// Goes past the next byte that may change the state.
    fn scan_code(&mut self, line: &[u8], from: usize) -> usize {
        let at = from + line[from..].iter().take_while(|&&byte| !self.is_special[usize::from(byte)]).count();
        self.last = line[from..at].trim_ascii_end().last().copied().unwrap_or(self.last);
        let Some(&byte) = line.get(at) else { return at };
        let previous = if at == 0 { b' ' } else { line[at - 1] };
        let opening =
            self.opening(&line[at..], at == margin::indent_len(&line[..at])).filter(|(state, _)| match state {
                State::LineComment => previous.is_ascii_whitespace() || !self.language.has(Quirk::SpacedComments),
                // The letter of a raw string is no part of a longer word, though `b` may come before it.
                State::String(_) => !byte.is_ascii_alphabetic() || !is_word(previous) || previous == b'b',
                _ => true,
            });
        if let Some((state, len)) = opening {
            self.state = state;
            return at + len;
        }
        let literal = match byte {
            b'\'' => char_literal_len(&line[at..]),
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

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The stars that start a line of a block comment.
fn star_len(text: &[u8]) -> usize {
    match text {
        [b'*'] | [b'*', b' ' | b'\t', ..] => 1,
        [b'*', b'*'] | [b'*', b'*', b' ' | b'\t', ..] => 2,
        _ => 0,
    }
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

/// Whether the line `text` looks like the rest of the line `before`.
pub(super) fn goes_on(before: &[u8], text: &[u8]) -> bool {
    let before = before.trim_ascii_end();
    let is_cut = match before.last() {
        Some(b'(' | b'[' | b',' | b'=' | b'+' | b'&' | b'|' | b'\\' | b'?') => true,
        Some(last) => last.is_ascii_alphabetic() && before.len() >= WRAPPED_LINE,
        None => return false,
    };
    is_cut
        || matches!(
            text,
            [b'.' | b')' | b']' | b'?' | b':', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] | [b'+', b' ', ..]
        )
}

pub(super) fn is_closer(text: &[u8]) -> bool {
    let only_closes = matches!(text, [b'}' | b')' | b']', ..]) && text.iter().all(|byte| b"})];, ".contains(byte));
    only_closes || matches!(text, b"end" | b"fi" | b"done" | b"esac")
}

/// Whether a line stands outside the indentation around it, as a directive or a label does.
pub(super) fn is_aside(line: &[u8]) -> bool {
    match line.trim_ascii() {
        [b'#', next, ..] => *next != b'[',
        [label @ .., b':'] => {
            label.iter().all(|&byte| is_word(byte)) && !matches!(label, b"else" | b"try" | b"finally" | b"except")
        }
        _ => false,
    }
}
