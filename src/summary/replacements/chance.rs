//! Tells a replacement from two common words that a long revision happens to exchange a few times.

use bstr::ByteSlice;

use super::{Replacement, search};
use crate::align::is_stop_word;
use crate::{Script, token};

/// The common words of any language are this short.
const MAX_SHORT_LETTERS: usize = 5;
/// One who sets out to replace a small word misses at most one in this many.
const MISSED: usize = 4;

pub(super) fn explains(script: &Script, Replacement { words, made, .. }: &Replacement) -> bool {
    let count = made.len();
    let stands_more_than = |phrase: &[u8], times: usize| search::spots(script, phrase).nth(times).is_some();
    if is_small(&words.old) {
        return stands_more_than(&words.old, if is_small(&words.new) { count / MISSED } else { count });
    }
    // Most of the old word stayed, and most of the new one was there before.
    words.all(|phrase| is_short(phrase))
        && stands_more_than(&words.old, count)
        && stands_more_than(&words.new, 2 * count)
}

fn words(phrase: &[u8]) -> impl Iterator<Item = &[u8]> {
    token::split(phrase, token::token_len).map(|bytes| &phrase[bytes]).filter(|word| token::is_word(word))
}

/// Whether a phrase is one character or a small number, or else holds only stop words.
pub(super) fn is_small(phrase: &[u8]) -> bool {
    matches!(phrase, [b'0'..=b'9', b'0'..=b'9']) || phrase.chars().count() == 1 || words(phrase).all(is_stop_word)
}

fn is_short(phrase: &[u8]) -> bool {
    let letters = |word: &[u8]| if search::is_unspaced(word) { 2 } else { word.chars().count() };
    words(phrase).filter(|word| !is_stop_word(word)).map(letters).sum::<usize>() <= MAX_SHORT_LETTERS
}
