//! Comment and quotation markers at the start of a line.
//!
//! They belong to the line's margin, like its indentation: when a comment is re-wrapped they fall
//! between other words, so they must not be tokens.

use std::ops::Range;

use super::lines;

/// The longest margin that is looked at; real ones are far shorter.
const MAX_MARGIN: usize = 256;

pub(crate) fn is_marker_byte(byte: u8) -> bool {
    matches!(byte, b'/' | b'!' | b'#' | b'>' | b'%' | b';' | b'-' | b'*')
}

/// The length of the marker that starts `line`, which has lost its indentation.
///
/// A star is a marker only `in_block_comment`; elsewhere it is a bullet or an operator.
pub(crate) fn marker_len(line: &[u8], in_block_comment: bool) -> usize {
    let run = |byte: u8| line.iter().take_while(|&&next| next == byte).count();
    let if_spaced = |len: usize| if line.get(len).is_none_or(u8::is_ascii_whitespace) { len } else { 0 };
    match line {
        [b'/', b'/', b'/' | b'!', ..] => 3,
        [b'/', b'/', ..] => 2,
        [b'>', ..] => {
            let nested = line.iter().take_while(|&&byte| byte == b'>' || byte == b' ').count();
            line[..nested].trim_ascii_end().len()
        }
        [first @ (b'#' | b'%' | b';'), ..] => if_spaced(run(*first)),
        [b'-', b'-', ..] => if_spaced(2),
        [b'*', ..] if in_block_comment => if_spaced(1),
        _ => 0,
    }
}

/// The marker that the lines after `line` repeat.
fn marker_to_repeat(line: &[u8]) -> &[u8] {
    let line = line[..line.len().min(MAX_MARGIN)].trim_ascii_start();
    if line.starts_with(b"/*") { b"*" } else { &line[..marker_len(line, true)] }
}

/// Whether `filler`, a range between two tokens, holds only white space and markers that carry on
/// the comment or quotation of the line before or after.
pub(crate) fn only_continues(text: &[u8], filler: Range<usize>) -> bool {
    if super::is_blank(&text[filler.clone()]) {
        return true;
    }
    if !super::visible(&text[filler.clone()]).all(is_marker_byte) {
        return false;
    }
    // The line that the filler ends; if it starts a line itself, the one before, or else the one after.
    let line_before =
        |end: usize| &text[lines::after_last_newline(&text[..end]).unwrap_or(super::body_start(text)).min(end)..];
    let repeats = |line: &[u8]| {
        let marker = marker_to_repeat(line);
        lines::split(&text[filler.clone()]).map(<[u8]>::trim_ascii).all(|found| found.is_empty() || found == marker)
    };
    if !lines::is_line_start(text, filler.start) {
        return repeats(line_before(filler.start));
    }
    let previous_end = lines::without_newline(&text[..filler.start]).len();
    (filler.start > super::body_start(text) && repeats(line_before(previous_end)))
        || (lines::is_line_start(text, filler.end) && repeats(&text[filler.end..]))
}

/// The length of the number, such as `12.`, that starts a list item. It belongs to the margin too,
/// or items that changed places would be matched by their numbers.
pub(crate) fn number_len(line: &[u8]) -> usize {
    const MAX_DIGITS: usize = 3;
    let digits = line.iter().take(MAX_DIGITS).take_while(|byte| byte.is_ascii_digit()).count();
    if digits > 0 && matches!(line[digits..], [b'.' | b')', b' ', ..] | [b'.' | b')']) { digits + 1 } else { 0 }
}

/// Whether `text` could be filler at the start of a line: white space, and markers or an item's number.
pub(crate) fn could_be_margin(text: &[u8]) -> bool {
    super::visible(text).all(is_marker_byte) || number_len(text.trim_ascii()) == text.trim_ascii().len()
}

/// The marker of the comment or quotation that `at` lies in, going by its line.
pub(crate) fn marker_at(text: &[u8], at: usize) -> &[u8] {
    /// The lines of a comment are short, and searching a huge line again and again would be quadratic.
    const MAX_LINE: usize = 4096;
    let floor = at.saturating_sub(MAX_LINE).max(super::body_start(text).min(at));
    let start = floor + lines::after_last_newline(&text[floor..at]).unwrap_or(0);
    let line = &text
        [start + text[start..].iter().take(MAX_MARGIN).take_while(|&&byte| byte == b' ' || byte == b'\t').count()..];
    let after_code = || {
        let mut signs = memchr::memchr2_iter(b'/', b'#', &text[start..at]).filter(|&sign| sign > 0);
        signs.find_map(|sign| {
            [&b" // "[..], b" # "].into_iter().find(|marker| text[start + sign - 1..].starts_with(marker))
        })
    };
    match marker_len(&line[..line.len().min(MAX_MARGIN)], false) {
        0 => after_code().unwrap_or_default().trim_ascii(),
        len => &line[..len],
    }
}

/// Whether the line break in `filler` means something: it ends a comment or heading, or starts a list item.
pub(crate) fn breaks_on_purpose(text: &[u8], filler: Range<usize>) -> bool {
    let bytes = &text[filler.clone()];
    let starts_item = matches!(text[filler.end..], [b'-' | b'*' | b'+', b' ', ..]);
    bytes.iter().copied().any(lines::is_newline)
        && super::is_blank(bytes)
        && (starts_item || !marker_at(text, filler.start).is_empty())
}
