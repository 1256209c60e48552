//! Encoded data, which no one reads, is cut short. Whatever holds readable words is no such data.

use std::borrow::Cow;

use crate::text::lines;

/// Longer than any hash, name or word.
const MIN_RUN: usize = 200;
/// A long run is judged by this many bytes at a time, so that some words within it are still shown.
const WINDOW: usize = 100;
/// Enough to tell two runs apart, or to know the format.
const SHOWN: usize = 24;
/// Wrapped base64 has lines of 60 to 76 characters.
const MIN_LINE: usize = 60;
/// Fewer such lines may be a list of hashes, which is read.
const MIN_LINES: usize = 12;
/// Shorter runs of letters are common in base64 by chance.
const MIN_WORD: usize = 4;
/// What looks like words makes up about a seventh of base64, and most of any name or path.
const MAX_WORD_PERCENT: usize = 45;

fn is_base64(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/')
}

/// Whether a byte is of base64 or of URL-safe base64. Padding is not, so the `=` after a name ends its run.
fn is_encoded(byte: &u8) -> bool {
    is_base64(byte) || matches!(byte, b'_' | b'-')
}

/// Data mixes letters and digits, where a rule or a sequence of bases does not.
fn is_mixed(run: &[u8]) -> bool {
    run.iter().any(u8::is_ascii_digit) && run.iter().any(u8::is_ascii_alphabetic)
}

/// Whether much of `run` is words, such as those of `MAX_LINE`, `wordCount` or `north/2024/harbour`.
fn is_readable(run: &[u8]) -> bool {
    let is_same_word = |before: &u8, after: &u8| {
        let starts_word = before.is_ascii_lowercase() && after.is_ascii_uppercase();
        before.is_ascii_alphabetic() && after.is_ascii_alphabetic() && !starts_word
    };
    let in_words: usize = run.chunk_by(is_same_word).filter(|letters| is_word(letters)).map(<[u8]>::len).sum();
    100 * in_words > MAX_WORD_PERCENT * run.len()
}

fn is_word(letters: &[u8]) -> bool {
    let is_of_one_case =
        || letters[1..].iter().all(u8::is_ascii_lowercase) || letters.iter().all(u8::is_ascii_uppercase);
    let has_vowel = || letters.iter().any(|letter| b"aeiouy".contains(&letter.to_ascii_lowercase()));
    // Zeros are encoded as `AAAA`.
    let stutters = || letters.windows(3).any(|three| three[0] == three[1] && three[1] == three[2]);
    letters.len() >= MIN_WORD && is_of_one_case() && has_vowel() && !stutters()
}

/// `text` with each long run of data replaced by its start and its size.
pub(super) fn shortened(text: Cow<[u8]>) -> Cow<[u8]> {
    let may_be_data = |run: &[u8]| run.len() >= MIN_RUN && is_encoded(&run[0]) && is_mixed(run);
    if text.len() < MIN_RUN || !text.split(|byte| !is_encoded(byte)).any(may_be_data) {
        return text;
    }
    let mut shown = Vec::new();
    for mut run in text.chunk_by(|before, after| is_encoded(before) == is_encoded(after)) {
        while may_be_data(run) {
            let data_len: usize = run.chunks(WINDOW).take_while(|window| !is_readable(window)).map(<[u8]>::len).sum();
            // A readable window is passed over whole, so the loop always advances.
            let (start, rest) = run.split_at(data_len.max(WINDOW));
            if data_len >= MIN_RUN {
                shown.extend(&start[..SHOWN]);
                shown.extend(format!("[... {} more characters]", data_len - SHOWN).bytes());
            } else {
                shown.extend(start);
            }
            run = rest;
        }
        shown.extend(run);
    }
    shown.into()
}

pub(super) struct EncodedLines {
    pub count: usize,
    /// In bytes.
    pub len: usize,
}

/// The wrapped base64 that starts `text`, if there is much of it.
pub(super) fn leading_lines(text: &[u8]) -> Option<EncodedLines> {
    let width = lines::split(text).next()?.len();
    let is_wrapped_data = |line: &&[u8]| {
        let data = line.trim_ascii();
        let is_full = line.len() == width && data.len() >= MIN_LINE && lines::ends_line(line);
        is_full && data.iter().all(is_base64) && data.iter().any(u8::is_ascii_uppercase) && !is_readable(data)
    };
    let count = lines::split(text).take_while(is_wrapped_data).count();
    let len = count * width;
    (count >= MIN_LINES && is_mixed(&text[..len])).then_some(EncodedLines { count, len })
}
