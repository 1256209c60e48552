//! Breaks text into lines that fit a column.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::text::grapheme_len;

/// Wide signs that may not start a line of Chinese or Japanese.
const CLOSING_SIGNS: [char; 7] = ['，', '。', '、', '）', '」', '！', '？'];

/// The columns that a terminal gives to `text`.
pub(super) fn columns(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { characters(text).map(|(_, character)| character.width()).sum() }
}

/// Each character as a reader sees it, with its offset.
fn characters(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        if at == text.len() {
            return None;
        }
        let start = at;
        at += grapheme_len(&text.as_bytes()[start..]);
        Some((start, &text[start..at]))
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
        let rest = &text[start..];
        // No text has more columns than bytes.
        if rest.len() > width
            && let Some(gap) = first_break(rest, width)
        {
            if gap.end < rest.len() {
                next = Some(start + gap.end);
            }
            return Some(start..start + gap.start);
        }
        Some(start..text.len())
    })
}

/// The bytes between the first line and the second: a space, or none. `None` if all of `text` fits.
fn first_break(text: &str, width: usize) -> Option<Range<usize>> {
    let mut used = 0;
    let mut best = None;
    let mut has_word = false;
    for (at, character) in characters(text) {
        let size = if character.len() == 1 { 1 } else { character.width() };
        if has_word && character == " " {
            best = Some(at..at + 1);
        } else if has_word && size > 1 && !character.starts_with(CLOSING_SIGNS) {
            best = Some(at..at);
        }
        has_word |= character != " ";
        used += size;
        if used > width && at > 0 {
            return Some(best.unwrap_or(at..at));
        }
    }
    None
}
