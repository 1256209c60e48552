//! What starts a line and is none of its words: comment and quotation marks, bullets and numbers.
//!
//! When text is re-wrapped or renumbered they fall beside other words, so they must not be matched as words.

use crate::text::chunk;
pub(super) use crate::text::chunk::indent_len;
use crate::text::lines;

const TAB_COLUMNS: usize = 4;

pub(super) fn may_hold(byte: u8) -> bool {
    byte.is_ascii_punctuation() || byte.is_ascii_digit()
}

/// The columns of white space that start `line`.
#[inline]
pub(super) fn indent(line: &[u8]) -> usize {
    let len = indent_len(line);
    let spaces = chunk::run_len(line, |lanes| chunk::among(lanes, b" "), |byte| byte == b' ');
    spaces + line[spaces..len].iter().map(|&byte| if byte == b' ' { 1 } else { TAB_COLUMNS }).sum::<usize>()
}

pub(super) fn is_quotation(text: &[u8]) -> bool {
    text.iter().all(|&byte| matches!(byte, b'>' | b' ') || lines::is_newline(byte))
}

/// The bytes up to the last `>` that starts `line`.
pub(super) fn quotation_len(line: &[u8]) -> usize {
    let marks = line.iter().take_while(|&&byte| matches!(byte, b'>' | b' ' | b'\t')).count();
    line[..marks].iter().rposition(|&byte| byte == b'>').map_or(0, |last| last + 1)
}

/// The bytes up to the end of the bullet or number that makes `line` an item of a list; 0 if it is none.
#[inline]
pub(super) fn item_len(line: &[u8]) -> usize {
    /// A longer number is a year at the end of a sentence.
    const MAX_DIGITS: usize = 3;
    let indent = indent_len(line);
    let digits = line[indent..].iter().take(MAX_DIGITS).take_while(|byte| byte.is_ascii_digit()).count();
    match line[indent + digits..] {
        [b'-' | b'*' | b'+', b' ' | b'\t', ..] if digits == 0 => indent + 1,
        [b'.' | b')', b' ' | b'\t', ..] if digits > 0 => indent + digits + 1,
        _ => 0,
    }
}

/// The length of the comment's `mark` that starts `text`, with its repeats, as in `///`, `//!` and `##`.
pub(super) fn comment_len(text: &[u8], mark: &[u8]) -> usize {
    /// A longer run is a rule, whose length may be the change.
    const MAX_EXTRA: usize = 2;
    let extra = text[mark.len()..].iter().take_while(|byte| mark.contains(byte) || b"!:'".contains(byte)).count();
    let is_spaced = text.get(mark.len() + extra).is_none_or(u8::is_ascii_whitespace);
    mark.len() + if extra <= MAX_EXTRA && is_spaced { extra } else { 0 }
}

/// In text of no known language, the bytes up to the end of anything that could be a comment's mark.
pub(super) fn any_comment_len(line: &[u8]) -> usize {
    let indent = indent_len(line);
    let text = &line[indent..];
    let mark = ["//", "#", "%", ";", "--"].into_iter().find(|mark| text.starts_with(mark.as_bytes()));
    let len = mark.map(|mark| comment_len(text, mark.as_bytes()));
    len.filter(|&len| text.get(len).is_none_or(u8::is_ascii_whitespace)).map_or(0, |len| indent + len)
}
