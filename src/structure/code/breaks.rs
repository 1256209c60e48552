//! Which line breaks of code and comments mean no more than a space.

use bstr::ByteSlice;

use super::scanner::Scanner;
use super::{is_word, starts_with_word};
use crate::structure::language::{Quirk, SoftEnds};
use crate::structure::margin;
use crate::text::chunk;

/// How the lines of a comment start that are no part of a paragraph: examples, tables, headings, and orders to tools.
const APART: &[&str] = &[
    "```",
    ">>>",
    "|",
    "... ",
    "# ",
    "##",
    "#cgo ",
    "#define ",
    "#include ",
    "-*-",
    "+build",
    "<reference ",
    "@ts-",
    "NOLINT",
    "SPDX-",
    "clang-format o",
    "eslint-",
    "fmt: o",
    "frozen_string_literal:",
    "noqa",
    "nolint",
    "prettier-",
    "pylint:",
    "shellcheck ",
    "syntax=",
    "type: ",
];

#[inline]
fn is_apart(text: &[u8]) -> bool {
    /// For a line's first two bytes: a bit for each entry that allows that byte there.
    const ALLOWED: [[u32; 256]; 2] = {
        let (mut allowed, mut at) = ([[0; 256]; 2], 0);
        while at < APART.len() * 256 {
            let (start, bit, byte) = (APART[at / 256].as_bytes(), 1 << (at / 256), at % 256);
            allowed[0][byte] |= if start[0] == byte as u8 { bit } else { 0 };
            allowed[1][byte] |= if start.len() < 2 || start[1] == byte as u8 { bit } else { 0 };
            at += 1;
        }
        allowed
    };
    let allowed = |at: usize| ALLOWED[at][usize::from(text.get(at).copied().unwrap_or(0))];
    chunk::each_bit((allowed(0) & allowed(1)).into()).any(|entry| text.starts_with(APART[entry].as_bytes()))
}

/// Whether the break between two lines of code is soft. `before` may be blank.
pub(super) fn is_soft(scanner: &Scanner, before: &[u8], text: &[u8]) -> bool {
    let (last, in_brackets) = (scanner.last, scanner.in_brackets());
    let steps = || matches!(before.trim_ascii_end(), [.., b'+', b'+'] | [.., b'-', b'-'] | []);
    let awaits_more =
        || matches!(last, b',' | b'(' | b'[' | b'{' | b'=' | b'&' | b'|' | b';') || (b"+-".contains(&last) && !steps());
    match scanner.language.soft_ends {
        _ if scanner.needs_line_end || scanner.is_directive(text) => false,
        SoftEnds::Everywhere => true,
        SoftEnds::UnlessComplete => {
            let is_clause = || ["else", "catch", "finally"].iter().any(|word| starts_with_word(text, word));
            in_brackets
                || awaits_more()
                || b".:".contains(&last)
                || before.ends_with(b"=>")
                || before.ends_with(b" ?")
                || matches!(text, [b'.' | b',' | b')' | b']' | b'}' | b'?' | b':' | b'=', ..])
                || matches!(text, [b'&', b'&', ..] | [b'|', b'|', ..])
                || (scanner.language.has(Quirk::LeadingOperators) && is_operator(text))
                || (last == b'}' && is_clause())
                || (last == b')' && (text == b"{" || is_condition(before)))
                || before.trim_ascii_start().trim_start_with(|sign| matches!(sign, '}' | ' ')) == b"else"
        }
        SoftEnds::InExpressions => awaits_more() || b".)]}".contains(&text[0]) || (in_brackets && !is_word(last)),
        SoftEnds::AfterOperators => awaits_more() || b".:*/<>%".contains(&last) || text[0] == b'}',
        SoftEnds::InBrackets => in_brackets,
        SoftEnds::Nowhere => false,
    }
}

/// Whether a line starts with an operator that takes two operands.
fn is_operator(text: &[u8]) -> bool {
    matches!(
        text,
        [b'+' | b'-' | b'/' | b'%' | b'<' | b'>' | b'&' | b'|' | b'^', b' ', ..] | [b'!' | b'<' | b'>', b'=', ..]
    )
}

/// Whether a line is `if (...)` or the like and no more, so that its statement is yet to come.
fn is_condition(line: &[u8]) -> bool {
    let text = line.trim_ascii().trim_start_with(|sign| matches!(sign, '}' | ' '));
    let mut depth = 0;
    let closes = text.iter().position(|&byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        byte == b')' && depth == 0
    });
    // After a brace, `while` ends a loop.
    let is_loop = starts_with_word(line.trim_ascii_start(), "while");
    closes.is_some_and(|at| at + 1 == text.len())
        && (is_loop || ["if", "else if", "for"].iter().any(|word| starts_with_word(text, word)))
}

/// `:param name: ...`, and not a role such as ``:func:`name` ``.
fn is_field(words: &[u8]) -> bool {
    matches!(words, [b':', b'a'..=b'z', ..])
        && words[1..].split_once_str(":").is_none_or(|(_, rest)| !rest.starts_with(b"`"))
}

/// Whether the `words` of a comment's line go on with those of the line `before`, whose margin has this length.
pub(super) fn flows(before: &[u8], margin: usize, words: &[u8]) -> bool {
    let starts_item = margin::item_len(words) > 0 || matches!(words, [b'@', b'a'..=b'z', ..]) || is_field(words);
    // A mark with no space after it starts a line for a tool, such as `#!` or `//go:build`.
    let is_directive = |text: &[u8]| text.starts_with_str("go:") || (margin > 0 && text.starts_with(b"!"));
    let earlier = &before[margin..];
    !starts_item
        && !is_apart(words)
        && !is_apart(earlier.trim_ascii())
        && !is_directive(earlier)
        && !words.starts_with(b"go:")
}
