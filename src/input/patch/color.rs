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
    for (piece, _) in pieces(text) {
        plain.extend_from_slice(piece);
    }
    plain.into()
}

/// How the program that wrote a patch coloured it. The file's own text may hold codes too, and must keep them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PatchColoring {
    None,
    Git,
    Other,
}

impl PatchColoring {
    pub fn of(hunk_header: &[u8]) -> Self {
        match code(hunk_header) {
            None => PatchColoring::None,
            Some(_) if hunk_header.contains_str(GIT_RESET) => PatchColoring::Git,
            Some(_) => PatchColoring::Other,
        }
    }

    /// A line of a hunk as it is without this colouring.
    pub fn strip(self, line: &[u8]) -> Cow<'_, [u8]> {
        match self {
            // Some programs colour only the changed lines. A code before the sign cannot be the file's.
            PatchColoring::None if code(line).is_none() => line.into(),
            PatchColoring::Git => without_gits_colors(line).map_or_else(|| without_colors(line), Cow::Owned),
            PatchColoring::None | PatchColoring::Other => without_colors(line),
        }
    }
}

/// Git writes a line as one stretch, from a colour to a reset. Where it looks for faults in white space, it gives
/// the sign, each fault and the text a stretch of their own. Any other code is the file's.
fn without_gits_colors(line: &[u8]) -> Option<Vec<u8>> {
    let color = code(line).unwrap_or_default();
    let (sign, rest) = line[color.len()..].split_at_checked(1)?;
    let (body, end) = rest.rsplit_once_str(GIT_RESET).filter(|(_, end)| end.trim_ascii().is_empty())?;
    let in_stretches = || {
        let mut plain = sign.to_vec();
        let mut rest = body.strip_prefix(GIT_RESET)?;
        loop {
            let (indent, after) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
            plain.extend_from_slice(indent);
            rest = after;
            let Some((fault, after)) = rest.split_once_str(GIT_RESET) else { break };
            let Some(fault) = colored_space(fault) else { break };
            plain.extend_from_slice(fault);
            rest = after;
        }
        let (before, last) = rest.rsplit_once_str(GIT_RESET).unwrap_or((b"", rest));
        let (text, fault) = colored_space(last).map_or((rest, &[][..]), |fault| (before, fault));
        let text = if text.is_empty() { text } else { text.strip_prefix(color)? };
        Some([&plain, text, fault, end].concat())
    };
    in_stretches().or_else(|| Some([sign, body, end].concat()))
}

/// The white space of a stretch that holds nothing else but its colour.
fn colored_space(stretch: &[u8]) -> Option<&[u8]> {
    Some(&stretch[code(stretch)?.len()..]).filter(|space| !space.is_empty() && space.trim_ascii().is_empty())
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
            shown += &text::exposed(piece, Exposure::Hazards);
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
