//! Facts about text that every stage shares. All of it is safe on any bytes.

pub(crate) mod chunk;
mod escape;
mod excerpt;
pub(crate) mod lines;
mod similarity;

use std::ops::Range;

use bstr::ByteSlice;
use unicode_segmentation::UnicodeSegmentation;

pub use escape::printable;
pub(crate) use escape::{Exposure, are_doubles, differ_invisibly, exposed, is_hazard};
pub(crate) use excerpt::{head_len, tail_len};
pub(crate) use similarity::shared_characters;

const MAX_CHAR_LEN: usize = 4;
pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// Where the text proper starts, after any byte-order mark.
pub(crate) fn body_start(text: &[u8]) -> usize {
    if text.starts_with(BOM) { BOM.len() } else { 0 }
}

pub(crate) fn is_blank(text: &[u8]) -> bool {
    leading_space(text) == text.len()
}

/// The length of the white space beyond ASCII that starts `text`, or 0.
fn wide_space_len(text: &[u8]) -> usize {
    match text {
        [0xc2, 0x85 | 0xa0, ..] => 2,
        [0xe2, 0x80, 0x80..=0x8a | 0xa8 | 0xa9 | 0xaf, ..] | [0xe2, 0x81, 0x9f, ..] => 3,
        [0xe1, 0x9a, 0x80, ..] | [0xe3, 0x80, 0x80, ..] => 3,
        _ => 0,
    }
}

/// The bytes of white space that start `text`.
#[inline]
pub(crate) fn leading_space(text: &[u8]) -> usize {
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        match if byte.is_ascii() { is_ascii_space(byte).into() } else { wide_space_len(&text[at..]) } {
            0 => break,
            len => at += len,
        }
    }
    at
}

#[inline]
pub(crate) fn trailing_space(text: &[u8]) -> usize {
    let mut end = text.len();
    while let Some(&byte) = text[..end].last() {
        let wide = || [2, 3].into_iter().find(|&len| len <= end && wide_space_len(&text[end - len..end]) == len);
        match if byte.is_ascii() { is_ascii_space(byte).then_some(1) } else { wide() } {
            None => break,
            Some(len) => end -= len,
        }
    }
    text.len() - end
}

/// From the first to the last visible byte among some `bytes` of a text.
#[inline(always)]
pub(crate) fn trimmed(text: &[u8], bytes: Range<usize>) -> Range<usize> {
    let start = bytes.end.min(bytes.start + chunk::indent_len(&text[bytes.start..]));
    let end = bytes.end - usize::from(text[start..bytes.end].ends_with(b"\n"));
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    let rest = &text[start..end];
    if is_plain(rest.first()) && is_plain(rest.last()) { start..end } else { trimmed_slowly(text, start..bytes.end) }
}

fn trimmed_slowly(text: &[u8], bytes: Range<usize>) -> Range<usize> {
    let start = bytes.start + leading_space(&text[bytes.clone()]);
    start..bytes.end - trailing_space(&text[start..bytes.end])
}

/// The characters of `text` that are not white space, as bytes.
pub(crate) fn visible(text: &[u8]) -> impl Iterator<Item = u8> {
    let characters = text.char_indices().filter(|(_, _, character)| !character.is_whitespace());
    characters.flat_map(|(start, end, _)| text[start..end].iter().copied())
}

/// The characters of `text` that are not white space.
pub(crate) fn visible_len(text: &[u8]) -> usize {
    text.chars().filter(|character| !character.is_whitespace()).count()
}

/// Whether a byte of UTF-8 is not the first of its character.
pub(crate) fn continues_character(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// White space as `diff -b` and `-w` know it.
pub(crate) fn is_ascii_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// What ASCII white space parts. So a value, a version or an address is one word.
pub(crate) fn spaced_words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| is_ascii_space(byte)).filter(|word| !word.is_empty())
}

/// The length of the grapheme cluster, or the stray bytes, at the start of non-empty `text`.
#[inline]
pub(crate) fn grapheme_len(text: &[u8]) -> usize {
    if text[0].is_ascii() && text[0] != b'\r' && text.get(1).is_none_or(u8::is_ascii) {
        return 1;
    }
    cluster_len(text)
}

fn cluster_len(text: &[u8]) -> usize {
    let (first, len) = bstr::decode_utf8(text);
    let stands_alone = |character: char| matches!(character, '\0'..='\u{c}' | '\u{e}'..='\u{2ff}' | '\u{400}'..='\u{482}' | '\u{2010}'..='\u{2027}' | '\u{3041}'..='\u{3096}' | '\u{4e00}'..='\u{9fff}');
    if first.is_none_or(stands_alone) && bstr::decode_utf8(&text[len..]).0.is_none_or(stands_alone) {
        return len;
    }
    // Only a window is checked to be UTF-8, which doubles until the cluster ends well within it.
    let mut windows = std::iter::successors(Some(8 * MAX_CHAR_LEN), |size| Some(2 * size));
    let in_window = |size: usize| {
        let valid = text[..size.min(text.len())].utf8_chunks().next().map_or("", |chunk| chunk.valid());
        Some(valid.graphemes(true).next().map_or(len, str::len)).filter(|len| len + MAX_CHAR_LEN < size)
    };
    windows.find_map(in_window).unwrap_or(len)
}

/// Where the last `count` grapheme clusters of `text` start.
pub(crate) fn start_of_last(text: &[u8], count: usize) -> usize {
    let valid = text.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty()).map_or("", |chunk| chunk.valid());
    text.len() - UnicodeSegmentation::graphemes(valid, true).rev().take(count).map(str::len).sum::<usize>()
}

pub(crate) fn graphemes(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || if text.is_empty() { None } else { text.split_off(..grapheme_len(text)) })
}

/// Scripts written without spaces, where each character is a word: Thai, Lao, Tibetan, Myanmar,
/// Khmer, kana and Han.
pub(crate) fn is_unspaced(character: char) -> bool {
    matches!(character,
        '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{3005}'..='\u{30ff}' | '\u{31f0}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}' | '\u{ff66}'..='\u{ff9f}' | '\u{20000}'..='\u{3ffff}')
}

/// Whether a line break beside it stands for no space: it is of an unspaced script, or is a wide sign.
pub(crate) fn needs_no_space_beside(character: char) -> bool {
    is_unspaced(character) || matches!(character, '\u{3000}'..='\u{303f}' | '\u{ff00}'..='\u{ff65}')
}

/// Whether a character belongs to Hebrew, Arabic or another script that runs from right to left. Their digits do too.
pub(crate) fn is_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{1e800}'..='\u{1efff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_space_is_what_unicode_says() {
        for character in '\0'..='\u{3100}' {
            let text = format!("{character}a{character}");
            let len = if character.is_whitespace() { character.len_utf8() } else { 0 };
            assert_eq!(trimmed(text.as_bytes(), 0..text.len()), len..text.len() - len, "{character:?}");
        }
    }
}
