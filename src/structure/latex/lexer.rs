//! Cuts LaTeX into tokens, by the categories that its characters usually have.

use std::ops::Range;

use crate::text::{self, chunk, lines};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TexToken {
    Text,
    /// Whole blank lines.
    Break,
    /// With its line end.
    Comment,
    Command,
    Open,
    Close,
    Dollar,
    Sign,
}

/// The token that starts at `at`, and its end. There is none at the end of the text.
pub(super) fn token(text: &[u8], at: usize) -> Option<(TexToken, usize)> {
    let first = *text.get(at)?;
    if let Some(mut end) = blank_line_end(text, at) {
        while let Some(next) = blank_line_end(text, end) {
            end = next;
        }
        return Some((TexToken::Break, end));
    }
    Some(match first {
        b'%' => (TexToken::Comment, line_end(text, at)),
        b'\\' => (TexToken::Command, command_end(text, at)),
        b'{' => (TexToken::Open, at + 1),
        b'}' => (TexToken::Close, at + 1),
        b'$' => (TexToken::Dollar, at + 1),
        b'#' if text.get(at + 1).is_some_and(|&next| next.is_ascii_digit() || next == b'#') => (TexToken::Sign, at + 2),
        b'&' | b'^' | b'_' | b'#' => (TexToken::Sign, at + 1),
        _ => (TexToken::Text, text_end(text, at)),
    })
}

/// All tokens from `at` on, each with its bytes.
pub(super) fn tokens(text: &[u8], mut at: usize) -> impl Iterator<Item = (TexToken, Range<usize>)> {
    std::iter::from_fn(move || {
        let start = at;
        let (token, end) = token(text, start)?;
        at = end;
        Some((token, start..end))
    })
}

/// Text lasts to the next special character or blank line.
fn text_end(text: &[u8], mut at: usize) -> usize {
    while let Some(distance) = chunk::find(&text[at..], |chunk| chunk.among(b"%\\{}$&^_#\n\r"), |_| true) {
        at += distance;
        if !matches!(text[at], b'\n' | b'\r') {
            return at;
        }
        at = line_end(text, at);
        if blank_line_end(text, at).is_some() {
            return at;
        }
    }
    text.len()
}

/// Just after the line end that follows `at`.
pub(super) fn line_end(text: &[u8], at: usize) -> usize {
    lines::first_newline(&text[at..]).map_or(text.len(), |newline| at + newline.end)
}

/// If a blank line starts at `at`, the start of the next.
fn blank_line_end(text: &[u8], at: usize) -> Option<usize> {
    let is_within_crlf = text[..at].ends_with(b"\r") && text[at..].starts_with(b"\n");
    if !lines::is_line_start(text, at) || is_within_crlf {
        return None;
    }
    let end = blanks_end(text, at);
    matches!(text.get(end), Some(b'\n' | b'\r')).then(|| line_end(text, end))
}

/// Past the spaces and tabs at `at`.
pub(super) fn blanks_end(text: &[u8], at: usize) -> usize {
    at + text[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// Past the space and comments that may stand between a command and its argument. A blank line may not.
pub(super) fn gap_end(text: &[u8], mut at: usize) -> usize {
    while blank_line_end(text, at).is_none() {
        at = blanks_end(text, at);
        if !matches!(text.get(at), Some(b'%' | b'\n' | b'\r')) {
            break;
        }
        at = line_end(text, at);
    }
    at
}

/// `@` counts as a letter everywhere, as it is rare after a command where it is none.
pub(crate) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'@'
}

/// The end of the command whose backslash stands at `at`.
pub(super) fn command_end(text: &[u8], at: usize) -> usize {
    let start = at + 1;
    match text.get(start) {
        None => start,
        Some(b'\n' | b'\r') => line_end(text, start),
        Some(&first) if is_letter(first) => start + text[start..].iter().take_while(|&&byte| is_letter(byte)).count(),
        Some(_) => character_end(text, start),
    }
}

/// The name of the command whose backslash stands at `at`.
pub(super) fn command_name(text: &[u8], at: usize) -> &[u8] {
    &text[at + 1..command_end(text, at)]
}

/// The names of the commands in some source that are spelt with letters, also those in its comments.
pub(crate) fn command_names(source: &[u8]) -> impl Iterator<Item = &[u8]> {
    let names = memchr::memchr_iter(b'\\', source).map(|backslash| command_name(source, backslash));
    names.filter(|name| name.first().copied().is_some_and(is_letter))
}

/// Whether a command's name is that of a condition. `\iff` is an arrow.
pub(super) fn is_condition(name: &[u8]) -> bool {
    name.starts_with(b"if") && name != b"iff"
}

/// Whether letters after `text` would become part of a command's name.
pub(crate) fn ends_in_command_name(text: &[u8]) -> bool {
    let letters = text.iter().rev().take_while(|&&byte| is_letter(byte)).count();
    letters > 0 && text[..text.len() - letters].ends_with(b"\\")
}

/// Keeps a command at the end of `text` from running into the letters of `more`.
pub(crate) fn append(text: &mut Vec<u8>, more: &[u8]) {
    if more.first().copied().is_some_and(is_letter) && ends_in_command_name(text) {
        text.push(b' ');
    }
    text.extend_from_slice(more);
}

pub(super) fn character_end(text: &[u8], at: usize) -> usize {
    at + 1 + text[at + 1..].iter().take_while(|&&byte| text::continues_character(byte)).count()
}

/// Just after the brace that closes the one at `at`.
pub(super) fn group_end(text: &[u8], at: usize) -> Option<usize> {
    closer_end(text, at + 1, b'}', |_| false)
}

/// Just after the `closer` of an optional argument that opens at `at`. Without one nearby, the bracket is only text.
pub(super) fn option_end(text: &[u8], at: usize, closer: u8) -> Option<usize> {
    /// Enough for the options of a plot, and it keeps a text of open brackets from taking quadratic time.
    const MAX_BYTES: usize = 2000;
    let near = &text[..text.len().min(at + MAX_BYTES)];
    closer_end(near, at + 1, closer, |at| blank_line_end(near, at).is_some())
}

/// Just after the first `closer` outside braces, unless the search `gives_up_at` an earlier place outside them.
fn closer_end(text: &[u8], mut at: usize, closer: u8, gives_up_at: impl Fn(usize) -> bool) -> Option<usize> {
    let mut depth = 0usize;
    while let Some(&byte) = text.get(at) {
        if depth == 0 && gives_up_at(at) {
            return None;
        }
        match byte {
            _ if byte == closer && depth == 0 => return Some(at + 1),
            b'{' => depth += 1,
            b'}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
        at = match byte {
            b'\\' => at + 2,
            b'%' => line_end(text, at),
            _ => at + 1,
        };
    }
    None
}
