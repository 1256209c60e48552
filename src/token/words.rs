//! Where a word ends.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use crate::text;
use crate::text::chunk::{self, Chunk, Lanes, among, within};

/// Tests for ASCII letters, digits and underscores.
#[inline(always)]
fn ascii_letters(lanes: Lanes) -> Lanes {
    within(lanes | Lanes::splat(0x20), b'a', b'z') | within(lanes, b'0', b'9') | among(lanes, b"_")
}

#[inline(always)]
fn ascii_spaces(lanes: Lanes) -> Lanes {
    among(lanes, b" ") | within(lanes, b'\t', b'\r')
}

/// How many ASCII letters, digits and underscores start `text`.
#[inline]
fn ascii_run(text: &[u8]) -> usize {
    chunk::run_len(text, ascii_letters, |byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// The length of the token that starts non-empty `text`.
#[inline]
pub(crate) fn token_len(text: &[u8]) -> usize {
    let len = ascii_run(text);
    match text.get(len) {
        Some(next) if len > 0 && next.is_ascii() => len,
        Some(b'!'..=b'[' | b']'..=b'~') if text.get(1).is_none_or(u8::is_ascii) => 1,
        _ => unusual_token_len(text),
    }
}

fn unusual_token_len(text: &[u8]) -> usize {
    // A TeX command is one word, or its backslash would be matched with that of any other.
    if let [b'\\', name @ ..] = text
        && let len @ 2.. = name.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()
    {
        return 1 + len;
    }
    let mut len = 0;
    loop {
        len += ascii_run(&text[len..]);
        if len > 0 && text.get(len).is_none_or(u8::is_ascii) {
            return len;
        }
        match bstr::decode_utf8(&text[len..]) {
            (Some(next), size) if !next.is_ascii() && (is_letter(next) || (len > 0 && continues_word(next))) => {
                len += size
            }
            _ if len == 0 => return text::grapheme_len(text),
            _ => return len,
        }
    }
}

fn is_letter(character: char) -> bool {
    match character {
        '\u{410}'..='\u{44f}' => true,
        '\u{2000}'..='\u{206f}' => false,
        _ => !text::is_unspaced(character) && character.is_alphanumeric(),
    }
}

fn continues_word(character: char) -> bool {
    matches!(character, '\u{200c}' | '\u{200d}') || is_combining_mark(character)
}

/// The length of the value that starts non-empty `text`: a token, or several that a reader takes as
/// one, such as `1.25`, `v1.2.3`, `2024-05-01`, `don't` and `!=`. Only in prose is `1,200` one number, and only in code `$name` one name.
#[inline]
pub(crate) fn value_len(text: &[u8], is_prose: bool) -> usize {
    let mut len = token_len(text);
    if let ([b'$', name @ ..], false) = (text, is_prose)
        && name.first().is_some_and(u8::is_ascii_alphabetic)
    {
        return 1 + token_len(name);
    }
    if len == 1 && text[0].is_ascii_punctuation() {
        return sign_len(text);
    }
    loop {
        let last = text[len - 1];
        let rest = &text[len..];
        let joiner = match rest {
            [b'.' | b'-' | b':' | b'/', b'0'..=b'9', ..] if last.is_ascii_digit() => 1,
            [b',', digits @ ..] if is_prose && last.is_ascii_digit() && is_thousands(digits) => 1,
            [b'\'', b'a'..=b'z', ..] if last.is_ascii_alphabetic() && (is_prose || len > 1) => 1,
            [0xe2, 0x80, 0x99, b'a'..=b'z', ..] if last.is_ascii_alphabetic() => "’".len(),
            _ => return len,
        };
        len += joiner + token_len(&rest[joiner..]);
    }
}

fn is_thousands(text: &[u8]) -> bool {
    text.iter().take(4).take_while(|byte| byte.is_ascii_digit()).count() == 3
}

/// An operator, or a run of one sign such as a rule or a fence.
fn sign_len(text: &[u8]) -> usize {
    match *text {
        [b'=' | b'!', b'=', b'=', ..] | [b'.', b'.', b'=', ..] => 3,
        [first @ (b'-' | b'=' | b'~' | b'*' | b'`' | b'#' | b'.' | b'^' | b'+'), second, ..] if first == second => {
            text.iter().take_while(|&&byte| byte == first).count()
        }
        [b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%' | b'|' | b'&' | b'^' | b':', b'=', ..]
        | [b'-' | b'=', b'>', ..]
        | [b'&', b'&', ..]
        | [b'|', b'|', ..]
        | [b':', b':', ..]
        | [b'<', b'<', ..] => 2,
        _ => 1,
    }
}

/// Whether a token has a letter or digit.
#[inline]
pub(crate) fn is_word(token: &[u8]) -> bool {
    match token {
        [b'\\', _, ..] | [b'_', ..] => true,
        [first, ..] if first.is_ascii() => first.is_ascii_alphanumeric(),
        // Dashes and quotation marks, which are slow to look up.
        [0xe2, 0x80, ..] => false,
        _ => bstr::decode_utf8(token).0.is_some_and(char::is_alphanumeric),
    }
}

/// The bytes of each token of `text`, as `len_of` measures them.
pub(crate) fn split(text: &[u8], len_of: impl Fn(&[u8]) -> usize) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + text::leading_space(&text[at..]);
        (start < text.len()).then(|| {
            at = start + len_of(&text[start..]);
            start..at
        })
    })
}

/// Visits the same bytes as [`split`] with [`value_len`], and sooner, by finding many plain ones at once.
/// It also says whether each is all ASCII.
#[inline]
pub(crate) fn for_each_value(text: &[u8], is_prose: bool, mut visit: impl FnMut(Range<usize>, bool)) {
    let mut at = 0;
    while at < text.len() {
        let base = at;
        let chunk = Chunk::of(&text[at..]);
        let letters = chunk.select(ascii_letters);
        let visible = chunk.all & !chunk.select(ascii_spaces);
        let unknown = if text.len() - base > Chunk::LEN { 0b11 << (Chunk::LEN - 2) } else { 0 };
        // A word is whole, and a bracket or comma stands alone, unless the byte after it may join more to it.
        let joins = chunk.select(|lanes| among(lanes, b"',:") | within(lanes, b'-', b'/')) & visible >> 1;
        let is_plain = letters | chunk.select(|lanes| among(lanes, b"(),;"));
        let goes_on = (letters & joins >> 1) | chunk.non_ascii() >> 1 | unknown;
        let lasts = !(letters & letters >> 1);
        for first in chunk::each_bit(visible & !(letters & letters << 1)) {
            let last = first + (lasts >> first).trailing_zeros() as usize;
            if base + first < at {
                continue;
            }
            let (start, is_ascii) = match (is_plain & !goes_on) >> last & 1 == 1 {
                true => {
                    at = base + last + 1;
                    (base + first, true)
                }
                false => {
                    let start = base + first + text::leading_space(&text[base + first..]);
                    at = if start < text.len() { start + value_len(&text[start..], is_prose) } else { start };
                    (start, text[start..at].is_ascii())
                }
            };
            if start < at {
                visit(start..at, is_ascii);
            }
            // A command of TeX may end within a run of letters.
            if at - base < Chunk::LEN && (letters & letters << 1) >> (at - base) & 1 == 1 {
                break;
            }
        }
        if visible.checked_shr((at - base) as u32).is_none_or(|rest| rest == 0) {
            at = at.max(base + Chunk::LEN);
        }
    }
}

/// How many tokens `text` has, and how many of them are no words.
pub(crate) fn count(mut text: &[u8]) -> (usize, usize) {
    let mut words = 0;
    let mut signs = 0;
    while !text.is_empty() {
        // Plain ASCII is counted by its bits, up to the last space before anything else.
        let chunk = Chunk::of(text);
        let letters = chunk.select(ascii_letters);
        let spaces = chunk.select(ascii_spaces);
        let unusual = chunk.non_ascii() | chunk.among(b"\\");
        let len = match spaces & unusual.wrapping_sub(1) & !unusual {
            0 => {
                let start = text::leading_space(text);
                let token = if start < text.len() { &text[start..][..token_len(&text[start..])] } else { &[] };
                *if is_word(token) { &mut words } else { &mut signs } += usize::from(!token.is_empty());
                start + token.len()
            }
            earlier_spaces => {
                let plain = u64::MAX >> earlier_spaces.leading_zeros();
                words += (plain & letters & !(letters << 1)).count_ones() as usize;
                signs += (plain & !letters & !spaces).count_ones() as usize;
                plain.trailing_ones() as usize
            }
        };
        text = &text[len..];
    }
    (words + signs, signs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_ways_agree_with_splitting() {
        let parts = "a|_7|1|000|word|a_much_longer_name| | |      |\n|\r|\u{b}|.|,|'|(|;|-|:|/|=|$|\\|\\le|é|\u{301}|\u{a0}|’|海|\u{1}";
        let parts: Vec<&str> = parts.split('|').collect();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let kinds = rng.usize(1..=parts.len());
            let is_prose = rng.bool();
            let text: String = (0..rng.usize(..60)).map(|_| parts[rng.usize(..kinds)]).collect();
            let mut values = Vec::new();
            for_each_value(text.as_bytes(), is_prose, |value, is_ascii| {
                assert_eq!(is_ascii, text[value.clone()].is_ascii());
                values.push(value);
            });
            assert_eq!(
                values,
                split(text.as_bytes(), |rest| value_len(rest, is_prose)).collect::<Vec<_>>(),
                "{text:?}"
            );
            let tokens: Vec<&[u8]> = split(text.as_bytes(), token_len).map(|token| &text.as_bytes()[token]).collect();
            assert_eq!(
                count(text.as_bytes()),
                (tokens.len(), tokens.iter().filter(|token| !is_word(token)).count()),
                "{text:?}"
            );
        }
    }
}
