//! Gives one id and one weight to all spellings that the comparison takes to be equal.

use std::borrow::Cow;
use std::hash::BuildHasher;

use bstr::ByteSlice;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::spellings::Spellings;
use super::{Lexer, words};
use crate::Ignore;
use crate::engine::Sequence;
use crate::text::{is_ascii_space, lines};

type Entry = (u32, u16);

/// For each spelling, its id and weight. The first `old_count` are those of the old side.
pub(super) fn number(spellings: &Spellings, old_count: usize, lexer: Lexer, ignore: Ignore) -> Vec<Entry> {
    let spelling = |index: usize| spellings.bytes(index);
    let key_of = |index: usize| key(spelling(index), lexer, ignore);
    let hasher = RandomState::default();
    // Each key's first spelling, with half of its hash to spare most comparisons.
    let mut firsts: HashTable<(u32, u32)> = HashTable::with_capacity(old_count);
    let spread = |hash: u32| u64::from(hash) << u32::BITS | u64::from(hash);
    let mut entries: Vec<Entry> = Vec::with_capacity(spellings.len());
    // New lines mostly follow one another as the old ones did, and then need no look-up.
    let mut expected = 0;
    for index in 0..spellings.len() {
        if index >= old_count && expected < old_count && spelling(expected) == spelling(index) {
            entries.push(entries[expected]);
            expected += 1;
            continue;
        }
        let key = key_of(index);
        let hash = hasher.hash_one(&key) as u32;
        let is_same = |&(first, known): &(u32, u32)| known == hash && key_of(first as usize) == key;
        let first =
            firsts.entry(spread(hash), is_same, |&(_, hash)| spread(hash)).or_insert((index as u32, hash)).get().0
                as usize;
        let next_id = Sequence::FIRST_ID + firsts.len() as u32 - 1;
        entries.push(entries.get(first).copied().unwrap_or_else(|| (next_id, weight(&key, lexer))));
        expected = if index < old_count { 0 } else { first + 1 };
    }
    entries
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
    if lexer.is_lines() && ignore.trailing_space && !ignore.some_space() {
        return key[..key.iter().rposition(|&byte| !is_ascii_space(byte)).map_or(0, |last| last + 1)].to_vec().into();
    }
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
