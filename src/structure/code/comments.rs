//! Which lines of a comment go on with the paragraph of the line before.

use bstr::ByteSlice;

use crate::structure::margin;
use crate::text::chunk;

/// How the lines of a comment start that are no part of a paragraph: examples, tables, headings, and orders to tools.
#[rustfmt::skip]
const NON_PROSE_STARTS: &[&str] = &[
    "```", "~~~", ">>>", "|", "... ", "# ", "##", "#cgo ", "#define ", "#include ", "-*-", "+build", "<reference ",
    "@ts-", "@jsx", "@flow", "NOLINT", "SPDX-", "Output:", "Unordered output:", "check=", "clang-format o", "coding:",
    "coding=", "cython:", "encoding:", "escape=", "eslint-", "fmt: o", "frozen_string_literal:", "istanbul ignore",
    "mypy:", "noqa", "nolint", "pragma:", "prettier-", "pylint:", "pyright:", "rubocop:", "ruff:", "shellcheck ",
    "swift-tools-version", "syntax=", "type: ", "vim:", "yaml-language-server:",
];

/// For each of a line's first two bytes, a bit for each entry of [`NON_PROSE_STARTS`] that allows that byte there.
/// It only saves trying every entry on every line.
const ALLOWED: [[u64; 256]; 2] = [allowed_at(0), allowed_at(1)];

const fn allowed_at(column: usize) -> [u64; 256] {
    let mut allowed = [0; 256];
    let mut entry = 0;
    while entry < NON_PROSE_STARTS.len() {
        let start = NON_PROSE_STARTS[entry].as_bytes();
        let mut byte = 0;
        while byte < allowed.len() {
            if column >= start.len() || start[column] as usize == byte {
                allowed[byte] |= 1 << entry;
            }
            byte += 1;
        }
        entry += 1;
    }
    allowed
}

#[inline]
fn is_non_prose(words: &[u8]) -> bool {
    let allowed = |column: usize| ALLOWED[column][usize::from(words.get(column).copied().unwrap_or(0))];
    chunk::each_bit(allowed(0) & allowed(1)).any(|entry| words.starts_with(NON_PROSE_STARTS[entry].as_bytes()))
}

/// A line of a comment, without its indentation.
#[derive(Clone, Copy)]
pub(super) struct CommentLine<'t> {
    /// Such as `///` or `*`. It may be empty.
    pub mark: &'t [u8],
    pub rest: &'t [u8],
}

impl<'t> CommentLine<'t> {
    pub fn words(&self) -> &'t [u8] {
        self.rest.trim_ascii()
    }

    /// A mark with no space after it starts a line for a tool, such as `#!` or `//go:build`,
    /// or code that was put aside.
    pub fn is_spaced(&self) -> bool {
        self.mark.last().is_none_or(u8::is_ascii_whitespace) || self.rest.first().is_none_or(u8::is_ascii_whitespace)
    }

    /// Whether its words go on with those of the line `above`.
    #[inline]
    pub fn flows_from(&self, above: CommentLine) -> bool {
        let words = self.words();
        let starts_item = margin::item_len(words) > 0 || matches!(words, [b'@', b'a'..=b'z', ..]) || is_field(words);
        !starts_item && !is_non_prose(words) && !is_non_prose(above.words())
    }
}

/// `:param name: ...`, and not a role such as ``:func:`name` ``.
fn is_field(words: &[u8]) -> bool {
    matches!(words, [b':', b'a'..=b'z', ..])
        && words[1..].split_once_str(":").is_none_or(|(_, rest)| !rest.starts_with(b"`"))
}

/// The length of the stars that start a line of a block comment.
pub(super) fn star_len(text: &[u8]) -> usize {
    match text {
        [b'*'] | [b'*', b' ' | b'\t', ..] => 1,
        [b'*', b'*'] | [b'*', b'*', b' ' | b'\t', ..] => 2,
        _ => 0,
    }
}

/// The part of a comment that a tool runs or checks, line by line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Example {
    #[default]
    None,
    /// Up to the next fence.
    Fenced,
    /// From `>>>` up to the next blank line.
    Session,
    /// From `Output:` or `@example` up to the end of the comment.
    Rest,
}

impl Example {
    /// What the lines after one with these `words` are.
    #[inline]
    pub fn after(self, words: &[u8]) -> Self {
        let is_fence = words.starts_with(b"```") || words.starts_with(b"~~~");
        match self {
            Example::Fenced if is_fence => Example::None,
            Example::Session if words.is_empty() => Example::None,
            Example::None if is_fence => Example::Fenced,
            Example::None if words.starts_with(b">>>") => Example::Session,
            Example::None if words.starts_with(b"Output:") || words.starts_with(b"@example") => Example::Rest,
            same => same,
        }
    }
}
