//! Proves that some texts hold the same portions as others, in another order.
//!
//! Each portion gets a key of all that it must keep when it moves. Both sides must have each key equally often.

use std::collections::VecDeque;
use std::ops::Range;

use foldhash::HashMap;

use super::portions::{self, Division, Portion};
use super::side_text::{SideText, loosened};
use super::{ignores_wrap, wrap};
use crate::pair::{Pair, Side};
use crate::structure::Family;
use crate::{Ignore, Options, text};

/// The portions of all texts of one side.
#[derive(Default)]
struct PortionList<'a> {
    portions: Vec<KeyedPortion<'a>>,
    /// All keys, one after the other.
    keys: Vec<u8>,
    /// For each text, how many portions there are up to its end.
    text_ends: Vec<usize>,
}

struct KeyedPortion<'a> {
    text: &'a SideText<'a>,
    bytes: Range<usize>,
    /// Where its key lies in `keys`. The key tells first of the portion's surroundings, and ends with its words.
    key: Range<usize>,
    words_start: usize,
}

pub(super) fn are_reordered(texts: Pair<&[&SideText]>, options: &Options) -> bool {
    if unusual_ends(texts.old, options.ignore) != unusual_ends(texts.new, options.ignore) {
        return false;
    }
    let has_plain_text = texts.old.iter().any(|text| text.structure.language.family == Family::Text);
    have_same_portions(texts, Division::Sentences, options)
        || (has_plain_text && have_same_portions(texts, Division::PlainTextByLine, options))
        || (ignores_wrap(options) && have_same_portions(texts, Division::Unwrapped, options))
}

fn unusual_ends(texts: &[&SideText], ignore: Ignore) -> Vec<&'static str> {
    let mut ends: Vec<_> = texts.iter().flat_map(|text| text.unusual_ends(ignore)).collect();
    ends.sort_unstable();
    ends
}

fn have_same_portions(texts: Pair<&[&SideText]>, division: Division, options: &Options) -> bool {
    let lists = texts.map(|texts| PortionList::of(texts, division, options));
    if lists.old.portions.len() != lists.new.portions.len() {
        return false;
    }
    let unmatched = unmatched(&lists);
    let are_all_found =
        unmatched.old.is_empty() || (division == Division::Unwrapped && are_rewrapped(&lists, unmatched, options));
    if !are_all_found {
        return false;
    }
    // Portions leave out the space between them, which a move disturbs. If nothing moved, that space counts too.
    if division != Division::EveryLine && has_nothing_moved(texts, &lists) {
        let mut pairs = texts.old.iter().zip(texts.new);
        return pairs.all(|(&old, &new)| have_same_portions(Pair::new(&[old], &[new]), Division::EveryLine, options));
    }
    true
}

/// Whether the portions are in the same order, and the first old text has those of the first new one, and so on.
fn has_nothing_moved(texts: Pair<&[&SideText]>, lists: &Pair<PortionList>) -> bool {
    texts.old.len() == texts.new.len() && lists.old.text_ends == lists.new.text_ends && is_in_order(lists)
}

/// The portions that have no equal on the other side. Of several with one key, those are the first.
fn unmatched<'l, 'a>(lists: &'l Pair<PortionList<'a>>) -> Pair<Vec<&'l KeyedPortion<'a>>> {
    let mut counts: HashMap<&[u8], Pair<u32>> = HashMap::default();
    for side in Side::BOTH {
        for portion in &lists[side].portions {
            counts.entry(lists[side].key(portion)).or_default()[side] += 1;
        }
    }
    let mut unmatched: Pair<Vec<_>> = Pair::default();
    for side in Side::BOTH {
        for portion in &lists[side].portions {
            let count = counts.entry(lists[side].key(portion)).or_default();
            if count[side] > count[side.other()] {
                count[side] -= 1;
                unmatched[side].push(portion);
            }
        }
    }
    unmatched
}

/// Whether each of the `unmatched` portions is one of the other side, wrapped anew.
fn are_rewrapped(lists: &Pair<PortionList>, unmatched: Pair<Vec<&KeyedPortion>>, options: &Options) -> bool {
    let mut old_portions: HashMap<Vec<u8>, VecDeque<&KeyedPortion>> = HashMap::default();
    for old in unmatched.old {
        old_portions.entry(lists.old.unwrapped_key(old)).or_default().push_back(old);
    }
    for new in unmatched.new {
        let Some(old) = old_portions.get_mut(&lists.new.unwrapped_key(new)).and_then(VecDeque::pop_front) else {
            return false;
        };
        if !wrap::is_same(Pair::new(old.text, new.text), Pair::new(old.bytes.clone(), new.bytes.clone()), options) {
            return false;
        }
    }
    true
}

fn is_in_order(Pair { old, new }: &Pair<PortionList>) -> bool {
    old.portions.iter().zip(&new.portions).all(|(before, after)| {
        old.key(before) == new.key(after) || old.unwrapped_key(before) == new.unwrapped_key(after)
    })
}

impl<'a> PortionList<'a> {
    fn of(texts: &[&'a SideText<'a>], division: Division, options: &Options) -> Self {
        let mut list = PortionList::default();
        for text in texts {
            for portion in portions::of(text, division, options) {
                list.add(text, portion, options.ignore);
            }
            list.text_ends.push(list.portions.len());
        }
        list
    }

    fn add(&mut self, text: &'a SideText<'a>, portion: Portion, ignore: Ignore) {
        let bytes = portion.bytes.clone();
        let words = loosened(&text.text[bytes.clone()], ignore);
        let is_ignored_trailing_space =
            words.is_empty() && !bytes.is_empty() && !text::lines::is_line_start(text.text, bytes.start);
        if is_ignored_trailing_space {
            return;
        }
        let key_start = self.keys.len();
        write_surroundings(&mut self.keys, text, portion, ignore);
        let words_start = self.keys.len();
        self.keys.extend_from_slice(&words);
        self.portions.push(KeyedPortion { text, bytes, key: key_start..self.keys.len(), words_start });
    }

    fn key(&self, portion: &KeyedPortion) -> &[u8] {
        &self.keys[portion.key.clone()]
    }

    /// The key with only the letters and digits of the words, which re-wrapping does not change, even in a comment.
    /// It finds partners, and proves nothing.
    fn unwrapped_key(&self, portion: &KeyedPortion) -> Vec<u8> {
        let surroundings = &self.keys[portion.key.start..portion.words_start];
        let words = &self.keys[portion.words_start..portion.key.end];
        let letters = words.iter().filter(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii());
        surroundings.iter().chain(letters).copied().collect()
    }
}

/// Writes the start of a key: the portion's regions, encoding, line end and prefix, each on a line, and its zone.
fn write_surroundings(key: &mut Vec<u8>, text: &SideText, Portion { prefix, bytes }: Portion, ignore: Ignore) {
    // The number of an item is a portion of its own, which stays where it is when the items are sorted.
    let mut prefix: Vec<u8> = text.text[prefix].iter().copied().filter(|byte| !byte.is_ascii_digit()).collect();
    // This stands for the words that follow. Without it, `-Z` would take the indentation for trailing space.
    prefix.push(b'.');

    key.extend(text.regions(bytes.clone()).map(|region| b'a' + region as u8));
    key.push(b'\n');
    let encoding = text.encoding(bytes.clone());
    let line_end = text.line_end_at(bytes.start, ignore);
    for field in [encoding.as_bytes(), line_end.as_bytes(), &loosened(&prefix, ignore)] {
        key.extend_from_slice(field);
        key.push(b'\n');
    }
    let zone = text.zone(bytes.start);
    key.push(u8::from(zone.is_some()));
    if let Some(zone) = zone {
        key.extend([zone.file, zone.hunk, zone.number].into_iter().flat_map(u32::to_le_bytes));
    }
}
