//! Gives one id and one weight to all spellings that the comparison takes to be equal.

use std::borrow::Cow;

use bstr::ByteSlice;
use foldhash::{HashMap, HashMapExt};
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::scan::Scan;
use super::{Lexer, words};
use crate::Ignore;
use crate::engine::Sequence;
use crate::pair::Pair;
use crate::text::{is_ascii_space, lines};

/// For each spelling of each side, its id and weight.
pub(super) fn number(scans: &Pair<Scan>, lexer: Lexer, ignore: Ignore) -> Pair<Vec<(u32, u16)>> {
    let mut entries: HashMap<Cow<[u8]>, (u32, u16)> = HashMap::with_capacity(scans.old.spellings.len());
    scans.as_ref().map(|scan| {
        let keys = scan.spellings.iter().map(|spelling| key(spelling.bytes(), lexer, ignore));
        keys.map(|key| {
            let id = Sequence::FIRST_ID + entries.len() as u32;
            *entries.entry(key).or_insert_with_key(|key| (id, weight(key, lexer)))
        })
        .collect()
    })
}

fn key(token: &[u8], lexer: Lexer, ignore: Ignore) -> Cow<'_, [u8]> {
    let key = match lexer {
        Lexer::Words(_) => composed(token),
        Lexer::Lines => composed(lines::without_newline(token)),
        Lexer::RawLines if ignore.trailing_cr && token.ends_with(b"\r\n") => {
            [lines::without_newline(token), b"\n"].concat().into()
        }
        Lexer::RawLines | Lexer::Graphemes => token.into(),
    };
    let key = if ignore.case { key.to_lowercase().into() } else { key };
    if !lexer.is_lines() || !ignore.some_space() {
        return key;
    }
    let mut squeezed = Vec::with_capacity(key.len());
    let mut after_space = false;
    for &byte in key.iter() {
        if !is_ascii_space(byte) {
            squeezed.extend((after_space && !ignore.all_space).then_some(b' '));
            squeezed.push(byte);
        }
        after_space = is_ascii_space(byte);
    }
    squeezed.into()
}

/// The text in Unicode's normalisation form C.
pub(crate) fn composed(text: &[u8]) -> Cow<'_, [u8]> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return text.into();
    }
    let compose =
        |chunk: std::str::Utf8Chunk| [chunk.valid().nfc().collect::<String>().as_bytes(), chunk.invalid()].concat();
    text.utf8_chunks().flat_map(compose).collect()
}

/// The visible characters of a token.
fn weight(key: &[u8], lexer: Lexer) -> u16 {
    /// A character that is a word by itself says about as much as two letters.
    const UNSPACED: usize = 2;
    let of_character = |character: char| match character {
        _ if is_combining_mark(character) => 0,
        _ if words::is_unspaced(character) => UNSPACED,
        _ => usize::from(character > ' '),
    };
    let visible = if key.is_ascii() || matches!(lexer, Lexer::RawLines) {
        key.iter().filter(|&&byte| byte > b' ').count()
    } else {
        key.chars().map(of_character).sum()
    };
    // A line's end counts too, so that only a blank line has the least weight.
    (visible + usize::from(lexer.is_lines())).clamp(1, u16::MAX.into()) as u16
}
