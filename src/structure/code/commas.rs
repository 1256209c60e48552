//! The trailing commas that have no meaning.

use super::restyle::CodeToken;
use super::{CodePart, MAX_LINE, is_one_of, is_word, last_word};
use crate::structure::language::{IdleCommas, Quirk};
use crate::structure::{Region, Structure};

/// The brackets around a comma are looked for this many lines away.
const MAX_LIST_LINES: usize = 100;
/// Further up, only the lines that are less indented are looked at, for this many.
const MAX_BLOCK_LINES: usize = 5000;
/// After these, `[` starts a list. After any other word it may index.
const BEFORE_LISTS: &[&str] = &["and", "await", "else", "in", "mut", "or", "return", "yield"];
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
            b')' => has_other_comma || self.is_sure_to_call(before) || before.ends_with(b" import "),
            // `table[a,]` has a tuple for its key.
            b']' => {
                let is_index = earlier.next().is_some_and(|token| may_index(&self.text[..token.bytes.end]));
                has_other_comma || !is_index || self.macro_at(&opener).is_some()
            }
            _ => true,
        }
    }

    /// Whether a `(` after `code` starts arguments, as after `f`, `f()` and `name!`.
    fn is_sure_to_call(&self, code: &[u8]) -> bool {
        let code = code.strip_suffix(b"!").unwrap_or(code);
        let name = last_word(code);
        if name.is_empty() {
            return matches!(code, [.., b')' | b']' | b'"' | b'\'']);
        }
        match code[..code.len() - name.len()].last() {
            // The lifetime of `&'a(u8,)`
            Some(b'\'') => false,
            Some(b'.') => true,
            // Python does not reserve these two, and `case(a,):` has a tuple.
            _ => !self.language.keywords.contains(name) && !matches!(name, b"case" | b"match"),
        }
    }

    /// Whether any bracket around `offset` is that of a macro which may tell `f(a,)` from `f(a)`.
    fn lies_in_unknown_macro(&self, offset: usize) -> bool {
        let mut depth = 0;
        for token in self.tokens_before(offset) {
            match self.first_code_byte(&token) {
                Some(b')' | b']' | b'}') => depth += 1,
                Some(b'(' | b'[' | b'{') if depth > 0 => depth -= 1,
                _ if self.opens_unknown_macro(&token) => return true,
                _ => {}
            }
        }
        self.may_lie_in_far_macro(self.lines().line_of(offset))
    }

    /// Whether a macro may open above the lines whose brackets are followed, going by the indentation.
    fn may_lie_in_far_macro(&self, line: usize) -> bool {
        let mut depth = self.indent(line);
        for (distance, above) in (1..line).rev().enumerate() {
            if depth == 0 {
                return false;
            }
            if distance > MAX_BLOCK_LINES {
                return true;
            }
            if self.shape(above).region == Region::Code && self.indent(above) < depth {
                depth = self.indent(above);
                let is_far = distance + 1 >= MAX_LIST_LINES;
                if is_far && self.tokens(above..above + 1).iter().any(|token| self.opens_unknown_macro(token)) {
                    return true;
                }
            }
        }
        false
    }

    fn opens_unknown_macro(&self, token: &CodeToken) -> bool {
        matches!(self.first_code_byte(token), Some(b'(' | b'[' | b'{'))
            && self.macro_at(token).is_some_and(|name| !is_one_of(name, LISTING_MACROS))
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

/// Whether a `[` after `code` could index something.
fn may_index(code: &[u8]) -> bool {
    match last_word(code) {
        [] => matches!(code, [.., b')' | b']' | b'}' | b'"' | b'\'']),
        word => !is_one_of(word, BEFORE_LISTS),
    }
}
