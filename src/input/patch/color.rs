//! A terminal's colour codes: taking them out of a patch, and letting nothing else through.

use std::borrow::Cow;

use bstr::ByteSlice;

use crate::text::{self, Exposure};

const ESCAPE: u8 = 0x1b;
/// Other programs write a 0 in it.
const GIT_RESET: &[u8] = b"\x1b[m";

/// The colour code that `text` starts with.
fn code(text: &[u8]) -> Option<&[u8]> {
    let parameters = text.strip_prefix(b"\x1b[")?;
    let len = parameters.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b';'))?;
    (parameters[len] == b'm').then(|| &text[.."\x1b[m".len() + len])
}

/// Stretches of text, each with the code that follows it. The last has none.
fn pieces(text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let next = memchr::memchr_iter(ESCAPE, text).find_map(|at| Some((at, code(&text[at..])?)));
        rest = next.map(|(at, code)| &text[at + code.len()..]);
        Some(next.map_or((text, &[][..]), |(at, code)| (&text[..at], code)))
    })
}

/// The text without its colour codes.
pub fn without_colors(text: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr(ESCAPE, text).is_none() {
        return text.into();
    }
    let mut plain = Vec::with_capacity(text.len());
    pieces(text).for_each(|(piece, _)| plain.extend_from_slice(piece));
    plain.into()
}

/// How the program that wrote a patch coloured it. The file's own text may hold codes too, and must keep them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coloring {
    None,
    Git,
    Other,
}

impl Coloring {
    pub fn of(hunk_header: &[u8]) -> Self {
        match code(hunk_header) {
            None => Coloring::None,
            Some(_) if hunk_header.contains_str(GIT_RESET) => Coloring::Git,
            Some(_) => Coloring::Other,
        }
    }

    /// A line of a hunk as it is without this colouring.
    pub fn strip(self, line: &[u8]) -> Cow<'_, [u8]> {
        match self {
            Coloring::None => line.into(),
            Coloring::Git => without_gits_colors(line).into(),
            Coloring::Other => without_colors(line),
        }
    }
}

/// Git colours a line in up to four stretches, each with at most one code and then a reset: the sign,
/// the indentation, the text, and the white space at the end. So a code within the text is the file's.
fn without_gits_colors(line: &[u8]) -> Vec<u8> {
    let (mut plain, mut rest, mut is_open, mut has_text) = (Vec::with_capacity(line.len()), line, false, false);
    for (piece, code) in pieces(line) {
        let sign = usize::from(plain.is_empty()).min(piece.len());
        has_text |= !piece[sign..].trim_ascii().is_empty();
        // A stretch without a colour of its own, as context is, opens with its sign.
        is_open |= sign > 0;
        plain.extend_from_slice(piece);
        rest = &rest[piece.len() + code.len()..];
        if code == GIT_RESET && (!has_text || is_last_stretch(rest)) {
            is_open = false;
        } else if is_open {
            plain.extend_from_slice(code);
            has_text = true;
        } else {
            is_open = true;
        }
    }
    plain
}

/// Whether no more follows than the white space at a line's end, with its colour.
fn is_last_stretch(rest: &[u8]) -> bool {
    /// Git's codes for it: a colour, a reset, and at times another reset.
    const MAX_CODES: usize = 3;
    !rest.starts_with(GIT_RESET)
        && pieces(rest).nth(MAX_CODES + 1).is_none()
        && without_colors(rest).trim_ascii().is_empty()
}

/// The text as it may reach a terminal: every control character is spelled out, but for tabs, line ends and,
/// if `keeps_colors`, the colours that git can write.
///
/// ```
/// let shown = blockdiff::patch::harmless(b"\x1b[33mtitle\x1b[m\x1b[2J\n", true);
/// assert_eq!(shown, "\x1b[33mtitle\x1b[m<U+001B>[2J\n");
/// ```
pub fn harmless(text: &[u8], keeps_colors: bool) -> String {
    let mut shown = String::with_capacity(text.len());
    for line in text.lines_with_terminator() {
        let body = line.strip_suffix(b"\n").map_or(line, |body| body.strip_suffix(b"\r").unwrap_or(body));
        let mut is_colored = false;
        for (piece, code) in pieces(body) {
            text::expose(piece, Exposure::Hazards, &mut shown);
            if keeps_colors && !code.is_empty() && !conceals(code) {
                shown.extend(code.iter().copied().map(char::from));
                is_colored = !matches!(code, GIT_RESET | b"\x1b[0m");
            }
        }
        shown.extend(is_colored.then_some("\x1b[m"));
        shown.extend((body.len() < line.len()).then_some('\n'));
    }
    shown
}

/// Whether a code makes text invisible.
fn conceals(code: &[u8]) -> bool {
    let number = |digits: &[u8]| digits.to_str().ok()?.parse::<u32>().ok();
    let mut parameters = code["\x1b[".len()..code.len() - 1].split_str(";").map(number);
    while let Some(parameter) = parameters.next() {
        match parameter {
            Some(8) => return true,
            // A colour follows, as an index or as red, green and blue.
            Some(38 | 48) => {
                let values = if parameters.next() == Some(Some(2)) { 3 } else { 1 };
                parameters.nth(values - 1);
            }
            _ => {}
        }
    }
    false
}
