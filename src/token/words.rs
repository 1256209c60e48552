//! Where a word ends.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use crate::text;

/// How many of eight bytes, from the lowest, are ASCII letters, digits or underscores.
#[inline]
fn ascii_word_len(bytes: u64) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    const HIGH_BITS: u64 = ONES * 0x80;
    // Adding makes a byte's high bit say whether it reaches a bound; seven-bit bytes cannot carry.
    let within = |bytes: u64, low: u8, high: u8| {
        (bytes + ONES * u64::from(0x80 - low)) & !(bytes + ONES * u64::from(0x7f - high))
    };
    let ascii = bytes & !HIGH_BITS;
    let is_word = within(ascii | (ONES * 0x20), b'a', b'z') | within(ascii, b'0', b'9') | within(ascii, b'_', b'_');
    ((!is_word | bytes) & HIGH_BITS).trailing_zeros() as usize / 8
}

/// How many ASCII letters, digits and underscores start `text`.
#[inline]
fn ascii_run(text: &[u8]) -> usize {
    let (words, rest) = text.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        if let len @ ..8 = ascii_word_len(u64::from_le_bytes(word)) {
            return 8 * index + len;
        }
    }
    8 * words.len() + rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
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
        let (last, rest) = (text[len - 1], &text[len..]);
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
pub(crate) fn is_word(token: &[u8]) -> bool {
    match token {
        [b'\\', _, ..] | [b'_', ..] => true,
        [first, ..] if first.is_ascii() => first.is_ascii_alphanumeric(),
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

/// How many tokens `text` has, and how many of them are no words.
pub(crate) fn count(mut text: &[u8]) -> (usize, usize) {
    let is_letter = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_');
    let (mut words, mut signs) = (0, 0);
    while !text.is_empty() {
        // Plain ASCII is counted by its bytes, many at a time. The rest is split, from one space to the next.
        let unusual = text.iter().position(|&byte| !byte.is_ascii() || byte == b'\\').unwrap_or(text.len());
        let start = text[..unusual].iter().rposition(u8::is_ascii_whitespace).unwrap_or(0);
        let end = text[unusual..].iter().position(u8::is_ascii_whitespace).map_or(text.len(), |len| unusual + len);
        let (plain, rest) = text[..end].split_at(start);
        words += usize::from(plain.first().copied().is_some_and(is_letter));
        words += plain.windows(2).map(|two| usize::from(!is_letter(two[0]) & is_letter(two[1]))).sum::<usize>();
        signs += plain.iter().map(|&byte| usize::from(!is_letter(byte) & !text::is_ascii_space(byte))).sum::<usize>();
        split(rest, token_len).for_each(|token| *if is_word(&rest[token]) { &mut words } else { &mut signs } += 1);
        text = &text[end..];
    }
    (words + signs, signs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_agrees_with_splitting() {
        let parts =
            ["a", "_7", " ", "\n", "\r", "\u{b}", ".", "\\", "\\le", "é", "\u{301}", "\u{a0}", "’", "海", "\u{1}"];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let text: String = (0..rng.usize(..14)).map(|_| parts[rng.usize(..parts.len())]).collect();
            let tokens: Vec<&[u8]> = split(text.as_bytes(), token_len).map(|token| &text.as_bytes()[token]).collect();
            assert_eq!(
                count(text.as_bytes()),
                (tokens.len(), tokens.iter().filter(|token| !is_word(token)).count()),
                "{text:?}"
            );
        }
    }
}
