//! Breaks text into lines that fit a column.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::text::grapheme_len;

/// The columns that a terminal gives to `text`.
pub(super) fn columns(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { characters(text).map(|(_, character)| character.width()).sum() }
}

fn characters(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at;
        (start < text.len()).then(|| {
            at += grapheme_len(&text.as_bytes()[start..]);
            (start, &text[start..at])
        })
    })
}

/// The byte ranges of at least one line. Lines break after a space or beside a wide character,
/// and within a word only if it is longer than a line.
pub(super) fn wrap(text: &str, width: usize) -> impl Iterator<Item = Range<usize>> {
    hanging(text, width, width)
}

/// Wraps text whose first line has another width than the rest.
pub(super) fn hanging(text: &str, first_width: usize, later_width: usize) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next.take()?;
        let width = if start == 0 { first_width } else { later_width };
        let may_overflow = text.len() - start > width;
        let Some((end, rest)) = may_overflow.then(|| first_break(&text[start..], width)).flatten() else {
            return Some(start..text.len());
        };
        next = Some(start + rest).filter(|&next| next < text.len());
        Some(start..start + end)
    })
}

/// Where the first line ends and the second starts, unless all of `text` fits.
fn first_break(text: &str, width: usize) -> Option<(usize, usize)> {
    let mut used = 0;
    let mut best = None;
    let mut has_word = false;
    for (at, character) in characters(text) {
        let size = if character.len() == 1 { 1 } else { character.width() };
        if has_word && character == " " {
            best = Some((at, at + 1));
        } else if has_word && size > 1 && !character.starts_with(['，', '。', '、', '）', '」', '！', '？']) {
            best = Some((at, at));
        }
        has_word |= character != " ";
        used += size;
        if used > width && at > 0 {
            return Some(best.unwrap_or((at, at)));
        }
    }
    None
}
