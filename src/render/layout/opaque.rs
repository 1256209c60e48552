//! Encoded data, which no one reads, is cut short.

use std::borrow::Cow;

use crate::text::lines;

/// Longer than any hash, name or word.
const MIN_RUN: usize = 200;
/// Enough to tell two runs apart, or to know the format.
const SHOWN: usize = 24;
/// Wrapped base64 has lines of 60 to 76 characters.
const MIN_LINE: usize = 60;
/// Fewer such lines may be a list of hashes, which is read.
const MIN_LINES: usize = 12;

fn is_encoded(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/' | b'=' | b'_' | b'-')
}

/// Data mixes letters and digits, where a rule or a sequence of bases does not.
fn is_data(run: &[u8]) -> bool {
    run.iter().all(is_encoded) && run.iter().any(u8::is_ascii_digit) && run.iter().any(u8::is_ascii_alphabetic)
}

pub(super) fn shortened(text: Cow<[u8]>) -> Cow<[u8]> {
    let is_long = |run: &[u8]| run.len() >= MIN_RUN && is_data(run);
    if text.len() < MIN_RUN || !text.split(|byte| !is_encoded(byte)).any(is_long) {
        return text;
    }
    let shorten = |run: &[u8]| match is_long(run) {
        true => [&run[..SHOWN], format!("[... {} more characters]", run.len() - SHOWN).as_bytes()].concat(),
        false => run.to_vec(),
    };
    text.chunk_by(|a, b| is_encoded(a) == is_encoded(b)).flat_map(shorten).collect()
}

/// The lines and the bytes of the wrapped data that starts `text`, if there is much of it.
pub(super) fn leading_lines(text: &[u8]) -> Option<(usize, usize)> {
    let is_wrapped_data = |line: &&[u8]| {
        let data = line.trim_ascii();
        data.len() >= MIN_LINE && is_data(data) && data.iter().any(u8::is_ascii_uppercase) && lines::ends_line(line)
    };
    let (count, len) =
        lines::split(text).take_while(is_wrapped_data).fold((0, 0), |(count, len), line| (count + 1, len + line.len()));
    (count >= MIN_LINES).then_some((count, len))
}
