//! Tells a replacement from two common words that a long revision happens to exchange a few times.

use bstr::ByteSlice;

use super::{Replacement, search};
use crate::align::is_stop_word;
use crate::{Script, token};

/// The common words of any language are this short.
const MAX_SHORT_LETTERS: usize = 5;
/// One who sets out to replace a small word misses at most one in this many.
const MISSED: usize = 4;
/// Nobody who sets out to replace a word leaves this many for each one replaced.
const NEGLECTED: usize = 4;

/// Beyond this many old words that still stand, more make no difference to [`explains`].
pub(super) fn enough(replacement: &Replacement) -> usize {
    NEGLECTED * replacement.made.len() + 1
}

/// `standing` counts the old words in the new texts.
pub(super) fn explains(script: &Script, Replacement { words, made, .. }: &Replacement, standing: usize) -> bool {
    let count = made.len();
    if is_small(&words.old) {
        return standing > if is_small(&words.new) { count / MISSED } else { count };
    }
    // A word is often put beside a name without being meant for each place where that name stands.
    if search::occurrences(&words.new, &words.old).next().is_some() {
        return standing > count;
    }
    // Most of the old word stayed, and most of the new one was there before.
    standing > if words.all(|phrase| is_short(phrase)) { count } else { NEGLECTED * count }
        && search::spots(script, &words.new).nth(2 * count).is_some()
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
