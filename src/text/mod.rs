//! Facts about text that every stage shares. All of it is safe on any bytes.

mod escape;
pub(crate) mod lines;
pub(crate) mod margin;
mod similarity;

use bstr::ByteSlice;
use unicode_segmentation::UnicodeSegmentation;

pub use escape::printable;
pub(crate) use escape::{Exposure, are_doubles, expose, is_hazard};
pub(crate) use similarity::shared_characters;

const MAX_CHAR_LEN: usize = 4;
pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// Where the text proper starts, after any byte-order mark.
pub(crate) fn body_start(text: &[u8]) -> usize {
    if text.starts_with(BOM) { BOM.len() } else { 0 }
}

pub(crate) fn is_blank(text: &[u8]) -> bool {
    text.chars().all(char::is_whitespace)
}

/// The characters of `text` that are not white space, as bytes.
pub(crate) fn visible(text: &[u8]) -> impl Iterator<Item = u8> {
    let characters = text.char_indices().filter(|(_, _, character)| !character.is_whitespace());
    characters.flat_map(|(start, end, _)| text[start..end].iter().copied())
}

/// White space as `diff -b` and `-w` know it.
pub(crate) fn is_ascii_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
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
