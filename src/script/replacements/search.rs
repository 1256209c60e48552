//! Finds a phrase in a text, as whole words and however its lines break.

use std::ops::Range;

use memchr::memmem;

use super::{Replacement, Spot};
use crate::pair::Pair;
use crate::script::replaces;
use crate::{Script, text, token};

/// Of the places where old words stand, drops those where they took the place of other words. Where two names
/// changed places or all numbers went up, each stands there on purpose.
pub(super) fn keep_leftovers(script: &Script, list: &mut [Replacement]) {
    let mut made: Vec<Spot> = list.iter().flat_map(|replacement| &replacement.made).copied().collect();
    made.sort_unstable();
    for Replacement { words, left, .. } in list {
        left.retain(|&spot| made.binary_search(&spot).is_err() && !is_swapped_in(script, spot, &words.old));
    }
}

fn is_swapped_in(script: &Script, spot: Spot, phrase: &[u8]) -> bool {
    let edits = script.file(spot.file).edits();
    let through = &edits[..edits.partition_point(|edit| edit.new_bytes().start <= spot.offset)];
    matches!(through, [.., old, new] if replaces(old, new) && new.new_bytes() == (spot.offset..spot.offset + phrase.len()))
}

/// Where the old `words` stand in the new texts, other than as a part of the new ones, as `fn` does in `async fn`.
pub(super) fn standing(script: &Script, words: &Pair<Vec<u8>>) -> impl Iterator<Item = Spot> {
    let within_new: Vec<usize> = occurrences(&words.new, &words.old).map(|bytes| bytes.start).collect();
    spots(script, &words.old).filter(move |spot| {
        let text = script.pairs[spot.file].texts().new;
        let mut starts = within_new.iter().filter_map(|&within| spot.offset.checked_sub(within));
        !starts.any(|start| phrase_end(text, start, &words.new).is_some())
    })
}

/// Where a phrase stands in the new texts.
pub(super) fn spots(script: &Script, phrase: &[u8]) -> impl Iterator<Item = Spot> {
    let texts = script.pairs.iter().enumerate().filter(|(_, pair)| !pair.is_binary());
    texts.flat_map(|(file, pair)| {
        occurrences(pair.texts().new, phrase).map(move |bytes| Spot { file, offset: bytes.start })
    })
}

pub(super) fn occurrences(text: &[u8], phrase: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let first = phrase.split(|&byte| byte == b' ').next().unwrap_or(phrase);
    memmem::find_iter(text, first).filter_map(|start| Some(start..phrase_end(text, start, phrase)?))
}

/// Where a phrase ends, if it stands at `start`.
pub(super) fn phrase_end(text: &[u8], start: usize, phrase: &[u8]) -> Option<usize> {
    let mut end = start;
    for word in phrase.split(|&byte| byte == b' ') {
        let space = text::leading_space(&text[end..]);
        if (space > 0) != (end > start) || !text[end + space..].starts_with(word) {
            return None;
        }
        end += space + word.len();
    }
    (is_edge(text, start) && is_edge(text, end)).then_some(end)
}

/// Whether `at` lies outside any word, and any number such as `1.25`.
fn is_edge(text: &[u8], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    if before.is_empty() || after.is_empty() {
        return true;
    }
    let is_in_number = matches!((before, after), ([.., b'0'..=b'9'], [b'.', b'0'..=b'9', ..]))
        || matches!((before, after), ([.., b'0'..=b'9', b'.'], [b'0'..=b'9', ..]));
    let last = bstr::decode_last_utf8(before).1;
    let two_characters = &text[at - last..at + bstr::decode_utf8(after).1];
    !is_in_number && (text::is_blank(&two_characters[..last]) || token::token_len(two_characters) <= last)
}

pub(super) fn is_unspaced(word: &[u8]) -> bool {
    bstr::decode_utf8(word).0.is_some_and(text::is_unspaced)
}
