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
