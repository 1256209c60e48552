//! The trailing commas that have no meaning.

use super::restyle::Token;
use super::{MAX_LINE, Part, is_among};
use crate::structure::Structure;
use crate::structure::language::{IdleCommas, Quirk};

/// The brackets around a comma are looked for this many lines away.
const MAX_LIST_LINES: usize = 100;
/// Rust's macros take what their authors like. These take a trailing comma.
const LISTING_MACROS: &str = "assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne eprint eprintln \
    format format_args matches panic print println unreachable vec write writeln";

impl Structure<'_> {
    /// Whether a comma stands at `offset`, before a closing bracket, and could as well be left out.
    pub fn is_idle_comma(&self, offset: usize) -> bool {
        if self.is_prose() || self.text.get(offset) != Some(&b',') {
            return false;
        }
        let line = self.lines().line_of(offset);
        if self.line(line).len() > MAX_LINE {
            return false;
        }
        let code_of = |line: usize| self.tokens(line..line + 1).into_iter().filter(|token| token.part != Part::Comment);
        let mut onward = (line..=self.lines().count()).take(MAX_LIST_LINES).flat_map(code_of);
        let is_code = onward.find(|token| token.bytes.end > offset).is_some_and(|comma| comma.part == Part::Code);
        let Some(closer) = onward.next().and_then(|token| self.sign(&token)).filter(|_| is_code) else { return false };
        let earlier = (1..=line).rev().take(MAX_LIST_LINES).flat_map(|line| code_of(line).rev());
        let mut earlier = earlier.skip_while(|token| token.bytes.end > offset).peekable();
        // In `[a,,]` the last comma makes a hole.
        let follows_value =
            earlier.peek().is_some_and(|token| !matches!(self.sign(token), Some(b',' | b'(' | b'[' | b'{')));
        follows_value
            && match self.language.idle_commas {
                IdleCommas::Before(closers) => closers.as_bytes().contains(&closer),
                IdleCommas::UnlessTuple => b")]}".contains(&closer) && self.is_plain_list(closer, earlier),
            }
    }

    /// Whether the `tokens` before a comma, from the last to the first, are a list that the comma does not make one.
    fn is_plain_list(&self, closer: u8, mut tokens: impl Iterator<Item = Token>) -> bool {
        let mut depth = 0;
        let mut has_other_comma = false;
        let opener = loop {
            let Some(token) = tokens.next() else { return false };
            let word = &self.text[token.bytes.clone()];
            match self.sign(&token) {
                Some(b')' | b']' | b'}') => depth += 1,
                Some(b'(' | b'[' | b'{') if depth == 0 => break token,
                Some(b'(' | b'[' | b'{') => depth -= 1,
                Some(b',') if depth == 0 => has_other_comma = true,
                // The commas of `lambda a, b: c`, `|a, b| c` and `Map<A, B>` part no values of the list.
                Some(b'|' | b'<') if depth == 0 => has_other_comma = false,
                Some(_) if depth == 0 && word == b"lambda" => has_other_comma = false,
                Some(_) if depth == 0 && word == b"for" && self.language.has(Quirk::Docstrings) => return false,
                _ => {}
            }
        };
        let before = &self.text[..opener.bytes.start];
        if let Some(name) = before.strip_suffix(b"!").map(super::last_word).filter(|name| !name.is_empty()) {
            return is_among(name, LISTING_MACROS);
        }
        let name = super::last_word(before);
        let follows_operand = |before: &[u8]| {
            let name = super::last_word(before);
            matches!(before, [.., b')' | b']' | b'"' | b'\''])
                || !(name.is_empty() || self.language.keywords.contains(name))
        };
        match closer {
            b')' => has_other_comma || follows_operand(before) || (name.is_empty() && before.ends_with(b" import ")),
            // `table[a,]` has a tuple for its key.
            b']' => has_other_comma || !follows_operand(before.trim_ascii_end()),
            _ => true,
        }
    }
}
