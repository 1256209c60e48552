//! The trailing commas that have no meaning.

use super::restyle::CodeToken;
use super::{CodePart, MAX_LINE, is_one_of, is_word, last_word};
use crate::structure::Structure;
use crate::structure::language::{IdleCommas, Quirk};

/// The brackets around a comma are looked for this many lines away.
const MAX_LIST_LINES: usize = 100;
/// Rust's macros take what their authors like. These take a list of expressions, with or without a trailing comma.
#[rustfmt::skip]
const LISTING_MACROS: &[&str] = &[
    "assert", "assert_eq", "assert_ne", "debug_assert", "debug_assert_eq", "debug_assert_ne", "eprint", "eprintln",
    "format", "format_args", "matches", "panic", "print", "println", "unreachable", "vec", "write", "writeln",
];

impl Structure<'_> {
    /// Whether a comma stands at `offset`, before a closing bracket, and could as well be left out.
    pub fn is_idle_comma(&self, offset: usize) -> bool {
        if self.is_prose() || self.text.get(offset) != Some(&b',') {
            return false;
        }
        if self.line(self.lines().line_of(offset)).len() > MAX_LINE {
            return false;
        }
        let mut onward = self.tokens_from(offset);
        let (Some(comma), Some(next)) = (onward.next(), onward.next()) else { return false };
        let Some(closer) = self.first_code_byte(&next) else { return false };
        let Some(previous) = self.tokens_before(offset).next() else { return false };
        // In `[a,,]` the last comma makes a hole.
        let follows_value = !matches!(self.first_code_byte(&previous), Some(b',' | b'(' | b'[' | b'{'));
        if comma.part != CodePart::Code || !follows_value {
            return false;
        }
        let is_idle = match self.language.idle_commas {
            IdleCommas::Before(closers) => closers.as_bytes().contains(&closer),
            IdleCommas::UnlessTuple => b")]}".contains(&closer) && self.means_the_same_without_comma(offset, closer),
        };
        is_idle && !(self.language.has(Quirk::Macros) && self.lies_in_unknown_macro(offset))
    }

    /// Whether the list keeps its meaning without the `comma` at that offset.
    /// `f(a,)` and `(a, b,)` do, and `(a,)` does not.
    fn means_the_same_without_comma(&self, comma: usize, closer: u8) -> bool {
        let mut earlier = self.tokens_before(comma);
        let mut depth = 0;
        let mut has_other_comma = false;
        let opener = loop {
            let Some(token) = earlier.next() else { return false };
            if self.first_code_byte(&token).is_none() {
                continue;
            }
            match self.text_of(&token) {
                b")" | b"]" | b"}" => depth += 1,
                b"(" | b"[" | b"{" if depth == 0 => break token,
                b"(" | b"[" | b"{" => depth -= 1,
                _ if depth > 0 => {}
                b"," => has_other_comma = true,
                // The commas of `lambda a, b: c`, `|a, b| c` and `Map<A, B>` part no values of the list.
                // The walk goes backward, so this forgets the commas to the right.
                b"lambda" | b"|" | b"<" => has_other_comma = false,
                b"for" if self.language.has(Quirk::Comprehensions) => return false,
                _ => {}
            }
        };
        let before = &self.text[..opener.bytes.start];
        match closer {
            b')' => has_other_comma || self.ends_in_operand(before) || before.ends_with(b" import "),
            // `table[a,]` has a tuple for its key.
            b']' => {
                let is_index = earlier.next().is_some_and(|token| self.ends_in_operand(&self.text[..token.bytes.end]));
                has_other_comma || !is_index || self.macro_at(&opener).is_some()
            }
            _ => true,
        }
    }

    /// Whether a bracket after `code` would call or index something, as after `f`, `f()` and `name!`.
    fn ends_in_operand(&self, code: &[u8]) -> bool {
        let name = last_word(code.strip_suffix(b"!").unwrap_or(code));
        let is_name = !name.is_empty() && !self.language.keywords.contains(name);
        is_name || matches!(code, [.., b')' | b']' | b'"' | b'\''])
    }

    /// Whether any bracket around `offset` is that of a macro which may tell `f(a,)` from `f(a)`.
    fn lies_in_unknown_macro(&self, offset: usize) -> bool {
        let mut depth = 0;
        for token in self.tokens_before(offset) {
            match self.first_code_byte(&token) {
                Some(b')' | b']' | b'}') => depth += 1,
                Some(b'(' | b'[' | b'{') if depth > 0 => depth -= 1,
                Some(b'(' | b'[' | b'{')
                    if self.macro_at(&token).is_some_and(|name| !is_one_of(name, LISTING_MACROS)) =>
                {
                    return true;
                }
                _ => {}
            }
        }
        false
    }

    /// The name of the macro that an `opener` belongs to, as in `vec![`, `quote! {` and `macro_rules! name {`.
    fn macro_at(&self, opener: &CodeToken) -> Option<&[u8]> {
        let earlier = self.tokens_before(opener.bytes.start).take(3);
        let earlier: Vec<&[u8]> = earlier.map(|token| self.text_of(&token)).collect();
        match earlier[..] {
            // In `if !(a)`, the sign negates.
            [b"!", name, ..] if is_word(name[0]) && !self.language.keywords.contains(name) => Some(name),
            [_, b"!", name @ b"macro_rules"] => Some(name),
            _ => None,
        }
    }

    /// The tokens from the one at `offset` on, without comments.
    fn tokens_from(&self, offset: usize) -> impl Iterator<Item = CodeToken> {
        let lines = (self.lines().line_of(offset)..=self.lines().count()).take(MAX_LIST_LINES);
        let tokens = lines.flat_map(|line| self.tokens(line..line + 1));
        tokens.filter(move |token| token.part != CodePart::Comment && token.bytes.end > offset)
    }

    /// The tokens before `offset`, from the last to the first, without comments.
    fn tokens_before(&self, offset: usize) -> impl Iterator<Item = CodeToken> {
        let lines = (1..=self.lines().line_of(offset)).rev().take(MAX_LIST_LINES);
        let tokens = lines.flat_map(|line| self.tokens(line..line + 1).into_iter().rev());
        tokens.filter(move |token| token.part != CodePart::Comment && token.bytes.end <= offset)
    }
}
