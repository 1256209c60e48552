//! Where a comment or string opens within code.

use bstr::ByteSlice;

use super::literal::{Literal, Opened};
use super::scanner::{Enclosure, Scanner};
use super::{Part, is_among, is_word, last_word};
use crate::structure::language::{Markup, Place, Quirk, Quote, Role, SoftEnds};

/// The words after which an operand follows, in the languages that have patterns between slashes.
const BEFORE_OPERANDS: &str = "and await case default delete do else elsif grep if in instanceof map new not of or \
    return split then throw typeof unless until void when while yield";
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
    pub fn step_in_code(&mut self, at: usize, part: Part) -> (usize, Part) {
        let line = self.line.text;
        let stop = self.next_stop(at);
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
        let end = at + self.announce_here_document(at).unwrap_or(1);
        self.note_code(end, if end > at + 1 { b'"' } else { line[at] });
        let part = self.context.part();
        self.follow_sign(line[at]);
        (end, part)
    }

    #[inline]
    fn next_stop(&mut self, at: usize) -> usize {
        let line = self.line;
        if self.context.nests.is_empty() {
            let found = self.stops.find(line.start + at..line.start + line.text.len(), &mut self.brackets);
            return found.map_or(line.text.len(), |found| found - line.start);
        }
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
    pub fn open(&mut self, opening: Opening, at: usize) -> (usize, Part) {
        match opening {
            Opening::LineComment(len) => {
                self.comment_start = self.line.start + at;
                self.context.enclosure = Some(Enclosure::LineComment);
                (at + len, self.context.part())
            }
            Opening::Quote(Opened::Literal(mut literal, len)) => {
                // After a name, only the program knows whether a slash divides it or starts its argument.
                self.is_lost |= literal.quote.place == Place::Operand && len == 1 && self.follows_name(at);
                if self.is_docstring(literal.quote, at) {
                    literal.part = Part::Docstring;
                }
                if literal.part != Part::String {
                    self.comment_start = self.line.start + at;
                }
                self.context.enclosure = Some(Enclosure::Literal(literal));
                (at + len, self.context.part())
            }
            Opening::Quote(Opened::Whole(len)) => {
                self.note_code(at + len, b'"');
                (at + len, if self.context.disabled > 0 { Part::Comment } else { Part::String })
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
            && quote.role == Role::String
            && matches!(self.line.text[self.line.indent.min(at)..at], [] | [b'r' | b'u'])
            && self.brackets == 0
            && !self.context.is_spliced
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
    fn is_place(&self, place: Place, at: usize) -> bool {
        let (before, from) = self.line.text.split_at(at);
        match place {
            Place::Anywhere => true,
            Place::LineStart => at == 0,
            Place::WordStart => !before.last().is_some_and(|&byte| is_word(byte) || b")]}'.".contains(&byte)),
            Place::OutsideNumbers => !ends_in_number(before),
            Place::Operand => self.expects_operand(at) || self.starts_bare_argument(at),
            Place::Value => starts_value(before),
            Place::Unquoted => !matches!(from[1..].trim_ascii_start(), [b'"' | b'\'', ..]),
        }
    }

    /// Whether the code so far ends in something that an operand must follow.
    pub fn expects_operand(&self, at: usize) -> bool {
        let language = self.context.language;
        let is_javascript = language.soft_ends == SoftEnds::JavaScript;
        let starts_statement = at == self.line.indent
            && language.soft_ends == SoftEnds::UnlessComplete
            && !self.context.is_spliced
            && self.line.text.get(at + 1) != Some(&b' ');
        let code = self.code();
        let touches = self.code_end == self.line.start + at;
        match self.last {
            _ if starts_statement => true,
            b'"' | b']' => false,
            b')' => is_javascript && ends_in_condition(code),
            b'}' => is_javascript,
            b'+' | b'-' => !code.ends_with(&[self.last; 2]),
            // The names of methods, as in `:/` and `depth./`
            b':' | b'.' => !(touches && language.has(Quirk::BareCalls)),
            // TypeScript's `depth! / 2`, and Swift's
            b'!' => !code.iter().nth_back(1).is_some_and(|&byte| is_word(byte) || b")]".contains(&byte)),
            last if is_word(last) => ends_in_keyword(code, BEFORE_OPERANDS),
            // A name in JavaScript may end in a dollar sign.
            last => last != b'$',
        }
    }

    fn follows_name(&self, at: usize) -> bool {
        is_word(self.last) && !self.expects_operand(at)
    }

    /// Whether a sign is spaced as the start of an argument is, as in `puts /a/`, and not as an operator.
    fn starts_bare_argument(&self, at: usize) -> bool {
        let (before, from) = self.line.text.split_at(at);
        let name = last_word(self.code());
        let sigil = self.code().iter().nth_back(name.len());
        self.context.language.has(Quirk::BareCalls)
            && is_word(self.last)
            && name.first().is_some_and(u8::is_ascii_lowercase)
            && name != b"def"
            && !sigil.is_some_and(|sigil| b"$@".contains(sigil))
            && before.ends_with(b" ")
            && !matches!(from, [b'?', ..] | [_] | [_, b' ' | b'=', ..])
    }
}

/// Whether `code` ends in one of some `keywords`, and not in a member of that name.
pub(super) fn ends_in_keyword(code: &[u8], keywords: &str) -> bool {
    let word = last_word(code);
    is_among(word, keywords) && !matches!(code[..code.len() - word.len()], [.., b'.' | b'$'])
}

/// Whether `code` ends in `if (...)` or the like, so that a statement follows.
pub(super) fn ends_in_condition(code: &[u8]) -> bool {
    let mut depth = 0;
    for (at, byte) in code.iter().enumerate().rev().take(MAX_LOOK_BACK) {
        match byte {
            b')' => depth += 1,
            b'(' if depth == 1 => return ends_in_keyword(code[..at].trim_ascii_end(), "if for while with"),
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
