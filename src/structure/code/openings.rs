//! Where a comment or string opens within code.

use bstr::ByteSlice;

use super::context::{AFTER_LITERAL, Enclosure};
use super::literal::{Literal, Opened};
use super::scanner::Scanner;
use super::{CodePart, is_one_of, is_word, last_word};
use crate::structure::language::{Markup, Placement, Quirk, Quote, QuoteRole, SoftEnds};

/// The words after which an operand follows, in the languages that have patterns between slashes.
#[rustfmt::skip]
const BEFORE_OPERANDS: &[&str] = &[
    "and", "await", "case", "default", "delete", "do", "else", "elsif", "grep", "if", "in", "instanceof", "map", "new",
    "not", "of", "or", "return", "split", "then", "throw", "typeof", "unless", "until", "void", "when", "while",
    "yield",
];
/// An opening bracket is looked for this many bytes back, which keeps the time linear.
const MAX_LOOK_BACK: usize = 400;

pub(super) enum Opening {
    /// A comment up to the line end, whose mark has this length.
    LineComment(usize),
    Quote(Opened),
}

impl Scanner<'_> {
    /// Passes the code up to the next stop, or else what starts at it. Code here is a `part` of that kind.
    #[inline]
    pub fn step_in_code(&mut self, at: usize, part: CodePart) -> (usize, CodePart) {
        let line = self.line.text;
        let stop = self.advance_to_stop(at);
        if stop > at {
            let code = line[at..stop].trim_ascii_end();
            if let Some(&last) = code.last() {
                self.note_code(at + code.len(), last);
            }
            return (stop, part);
        }
        if let Some(opening) = self.opening(at) {
            return self.open(opening, at);
        }
        if let Some(step) = self.step_into_markup(at) {
            return step;
        }
        self.begin_directive_at(at);
        let part = self.context.part();
        if let Some(len) = self.announce_here_document(at) {
            self.note_code(at + len, AFTER_LITERAL);
            return (at + len, part);
        }
        self.note_code(at + 1, line[at]);
        self.follow_sign(line[at]);
        (at + 1, part)
    }

    /// Follows the brackets up to the next stop or the line's end, and returns its offset.
    #[inline]
    fn advance_to_stop(&mut self, at: usize) -> usize {
        let line = self.line;
        if self.context.interpolations.is_empty() {
            let found =
                self.stops.advance_to_stop(line.start + at..line.start + line.text.len(), &mut self.context.brackets);
            return found.map_or(line.text.len(), |found| found - line.start);
        }
        // Any of these signs may end an interpolation.
        let is_stop = |&byte: &u8| self.stops.contains(byte) || b"()[]{}:".contains(&byte);
        line.text[at..].iter().position(is_stop).map_or(line.text.len(), |skipped| at + skipped)
    }

    /// The comment or string that starts at `at`.
    #[inline]
    pub fn opening(&self, at: usize) -> Option<Opening> {
        let (before, from) = self.line.text.split_at(at);
        if !self.stops.contains(from[0]) {
            return None;
        }
        let language = self.context.language;
        let starts = |mark: &str| from[0] == mark.as_bytes()[0] && from.starts_with(mark.as_bytes());
        let line_comment = language.line_comments.iter().find(|mark| starts(mark));
        let line_comment = line_comment.filter(|_| self.may_start_comment(at));
        for quote in language.quotes.iter().filter(|quote| starts(quote.open)) {
            // `//` is a comment and no empty pattern, but `--[[` is more than `--`.
            let is_outdone = line_comment.is_some_and(|mark| mark.len() > quote.open.len());
            if !is_outdone
                && self.is_place(quote.place, at)
                && let Some(opened) = Literal::open(quote, before, from)
            {
                return Some(Opening::Quote(opened));
            }
        }
        line_comment.map(|mark| Opening::LineComment(mark.len()))
    }

    /// Passes the mark of what opens at `at`.
    pub fn open(&mut self, opening: Opening, at: usize) -> (usize, CodePart) {
        match opening {
            Opening::LineComment(len) => {
                self.comment_start = self.line.start + at;
                self.context.enclosure = Some(Enclosure::LineComment);
                (at + len, self.context.part())
            }
            Opening::Quote(Opened::Literal(mut literal, len)) => {
                // After a name, only the program knows whether a slash divides it or starts its argument.
                let is_bare_slash = literal.quote.place == Placement::Operand && len == 1;
                self.is_lost |= is_bare_slash && self.follows_name(at);
                if self.is_docstring(literal.quote, at) {
                    literal.part = CodePart::Docstring;
                }
                if literal.part != CodePart::String {
                    self.comment_start = self.line.start + at;
                }
                self.context.enclosure = Some(Enclosure::Literal(literal));
                (at + len, self.context.part())
            }
            Opening::Quote(Opened::Whole(len)) => {
                self.note_code(at + len, AFTER_LITERAL);
                (at + len, if self.context.if_zero_depth > 0 { CodePart::Comment } else { CodePart::String })
            }
            Opening::Quote(Opened::Broken) => {
                self.is_lost = true;
                (at + 1, self.context.part())
            }
        }
    }

    /// Whether a `quote` that opens at `at` is a string that stands as a statement.
    pub fn is_docstring(&self, quote: &Quote, at: usize) -> bool {
        self.context.language.has(Quirk::Docstrings)
            && quote.spans_lines
            && quote.role == QuoteRole::String
            && matches!(self.line.text[self.line.indent.min(at)..at], [] | [b'r' | b'u'])
            && !self.context.brackets.any_joins_lines()
            && !self.context.is_spliced
            && !self.has_code_after_close(quote, at)
    }

    /// Whether code follows the string that a `quote` opens at `at`, as in `"""a b""".split()`.
    fn has_code_after_close(&self, quote: &Quote, at: usize) -> bool {
        let inside = &self.text[self.line.start + at + quote.open.len()..];
        let mut closes = memchr::memmem::find_iter(inside, quote.close);
        let Some(close) = closes.find(|&close| !inside[..close].ends_with(b"\\")) else { return false };
        let next = inside[close + quote.close.len()..].iter().find(|byte| !b" \t".contains(byte));
        next.is_some_and(|byte| !b"#\n\r".contains(byte))
    }

    #[inline]
    fn may_start_comment(&self, at: usize) -> bool {
        let language = self.context.language;
        let (before, from) = self.line.text.split_at(at);
        if language.has(Quirk::WholeLineComments) {
            return at == self.line.indent;
        }
        if language.has(Quirk::SpacedComments) {
            return before.last().is_none_or(u8::is_ascii_whitespace);
        }
        let is_attribute = language.markup == Markup::Php && from.starts_with(b"#[");
        !is_attribute
    }

    #[inline]
    fn is_place(&self, place: Placement, at: usize) -> bool {
        let (before, from) = self.line.text.split_at(at);
        match place {
            Placement::Anywhere => true,
            Placement::LineStart => at == 0,
            Placement::WordStart => !before.last().is_some_and(|&byte| is_word(byte) || b")]}'.".contains(&byte)),
            Placement::OutsideNumbers => !ends_in_number(before),
            Placement::Operand => self.expects_operand(at) || self.starts_bare_argument(at),
            Placement::Value => starts_value(before),
            Placement::Unquoted => !matches!(from[1..].trim_ascii_start(), [b'"' | b'\'', ..]),
        }
    }

    /// Whether the code so far ends in something that an operand must follow.
    pub fn expects_operand(&self, at: usize) -> bool {
        let language = self.context.language;
        // Where a line end ends the statement, `/a/` starts the next one. `/ a` is taken for a division.
        let starts_statement = at == self.line.indent
            && matches!(language.soft_ends, SoftEnds::UnlessComplete | SoftEnds::Ruby)
            && !self.context.is_spliced
            && self.line.text.get(at + 1) != Some(&b' ');
        let code = self.code();
        let touches = self.context.code_end == self.line.start + at;
        match self.context.last {
            _ if starts_statement => true,
            AFTER_LITERAL | b']' => false,
            b')' => language.has(Quirk::PatternStatements) && ends_in_condition(code),
            b'}' => language.has(Quirk::PatternStatements),
            // `depth++ / 2`
            b'+' | b'-' => !code.ends_with(&[self.context.last; 2]),
            // The names of methods, as in `:/` and `depth./`
            b':' | b'.' => !(touches && language.has(Quirk::OperatorNames)),
            // TypeScript's `depth! / 2`, and Swift's
            b'!' => !code.iter().nth_back(1).is_some_and(|&byte| is_word(byte) || b")]".contains(&byte)),
            last if is_word(last) => ends_in_keyword(code, BEFORE_OPERANDS),
            // A name in JavaScript may end in a dollar sign.
            last => last != b'$',
        }
    }

    fn follows_name(&self, at: usize) -> bool {
        is_word(self.context.last) && !self.expects_operand(at)
    }

    /// Whether a sign is spaced as the start of an argument is, as in `puts /a/`, and not as an operator.
    fn starts_bare_argument(&self, at: usize) -> bool {
        if !self.context.language.has(Quirk::BareCalls) || !is_word(self.context.last) {
            return false;
        }
        let (before, from) = self.line.text.split_at(at);
        let name = last_word(self.code());
        let is_variable = matches!(self.code().iter().nth_back(name.len()), Some(b'$' | b'@'));
        let may_be_function = name.first().is_some_and(u8::is_ascii_lowercase) && name != b"def" && !is_variable;
        // `a ?b : c`, a sign that ends its line, `a / b` and `a /= b`
        let is_operator = matches!(from, [b'?', ..] | [_] | [_, b' ' | b'=', ..]);
        may_be_function && before.ends_with(b" ") && !is_operator
    }
}

/// Whether `code` ends in one of some `keywords`, and not in a member of that name.
#[inline]
pub(super) fn ends_in_keyword(code: &[u8], keywords: &[&str]) -> bool {
    let word = last_word(code);
    is_one_of(word, keywords) && !matches!(code[..code.len() - word.len()], [.., b'.' | b'$'])
}

/// Whether `code` ends in `if (...)` or the like, so that a statement follows.
pub(super) fn ends_in_condition(code: &[u8]) -> bool {
    let mut depth = 0;
    for (at, byte) in code.iter().enumerate().rev().take(MAX_LOOK_BACK) {
        match byte {
            b')' => depth += 1,
            b'(' if depth == 1 => return ends_in_keyword(code[..at].trim_ascii_end(), &["if", "for", "while", "with"]),
            b'(' => depth -= 1,
            _ => {}
        }
    }
    false
}

/// Whether `text` ends in `12`, `0xff` or `1'000`, and not in a name such as `utf8`.
pub(in crate::structure) fn ends_in_number(text: &[u8]) -> bool {
    let token = text.iter().rev().take(MAX_LOOK_BACK).take_while(|&&byte| is_word(byte) || byte == b'\'');
    token.last().is_some_and(u8::is_ascii_digit)
}

/// Whether a value of YAML or CSV may start after the text `before` it on its line.
fn starts_value(before: &[u8]) -> bool {
    let text = before.trim_ascii_end();
    let is_spaced = text.len() < before.len();
    let follows_anchor_or_tag = || {
        let near = &text[text.len().saturating_sub(MAX_LOOK_BACK)..];
        matches!(near.rsplit_str(" ").next(), Some([b'&' | b'!', next, ..]) if is_word(*next) || *next == b'!')
    };
    match text {
        [] | [.., b',' | b';' | b'[' | b'{'] | [.., b'"', b':'] => true,
        [.., b':' | b'-' | b'?'] => is_spaced,
        _ => is_spaced && follows_anchor_or_tag(),
    }
}
