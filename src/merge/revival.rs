//! Finds text that a merge would double or bring back, though its lines do not conflict.
//!
//! Both come of one thing: the two sides removed a passage from its place, and one or both put it somewhere else.
//! Phrases are counted, so it does not matter which half of a swap is taken to have moved.

use std::hash::Hash;

use foldhash::HashMap;

use super::three::Three;
use crate::token;

/// So many words are a phrase that seldom stands twice by chance.
const PHRASE_WORDS: usize = 3;
/// So many phrases in a row, or six words, are a passage.
const MIN_PHRASES: usize = 4;

/// The three texts of a group of lines, and the clean text that it would get.
pub(super) struct MergedGroup<'t> {
    pub sides: Three<&'t [u8]>,
    pub text: Vec<u8>,
}

/// How often a word or phrase stands in each text, and in the result.
#[derive(Clone, Copy, Default)]
struct Occurrences {
    ours: i32,
    base: i32,
    theirs: i32,
    merged: i32,
}

impl Occurrences {
    /// Whether the result has more than the base's count with the changes of both sides added to it.
    /// If each side moved it elsewhere, all three texts have it once, and the result twice.
    fn is_surplus(self) -> bool {
        self.merged > self.ours + self.theirs - self.base
    }

    /// Whether both sides added it, and the result has it more often than either.
    fn is_added_twice(self) -> bool {
        self.ours > 0 && self.theirs > 0 && self.merged > self.ours.max(self.theirs)
    }

    /// Whether a side has fewer than the base, and the result does not show that.
    fn undoes_deletion(self) -> bool {
        let lesser_gain = self.ours.min(self.theirs) - self.base;
        let greater_gain = self.ours.max(self.theirs) - self.base;
        // Where both have fewer, they may have deleted the same one. So the smaller loss does not count.
        lesser_gain < 0 && self.merged > self.base + lesser_gain + greater_gain.max(0)
    }
}

/// For each of all changed groups, whether it gets a passage that the result would have too often.
///
/// A move can part two equal additions that would have been merged as one. So if the merge `has_moved_text`, new
/// passages count too, and otherwise only those of the base.
pub(super) fn of_passages(groups: &[MergedGroup], has_moved_text: bool) -> Vec<bool> {
    let counts = count(groups, phrases);
    let is_too_often = |phrase: &u64| match counts[phrase] {
        new @ Occurrences { base: 0, .. } => has_moved_text && new.is_added_twice(),
        known => known.is_surplus(),
    };
    let revives = |group: &MergedGroup| {
        // What both sides put here, or what stood here all along, is in its right place.
        if group.sides.ours == group.sides.theirs {
            return false;
        }
        let merged = phrases(&group.text);
        let mut passages = merged.split(|phrase| !is_too_often(phrase)).filter(|run| run.len() >= MIN_PHRASES);
        passages.any(|passage| !phrases(group.sides.base).contains(&passage[0]))
    };
    groups.iter().map(revives).collect()
}

/// For each of some neighbouring groups, whether both sides deleted a word from it that one wrote again nearby.
/// The other's deletion would then come to nothing.
pub(super) fn of_words(groups: &[MergedGroup]) -> Vec<bool> {
    let totals = count(groups, words);
    let revives = |group: &MergedGroup| {
        let counts = count(std::slice::from_ref(group), words);
        counts.into_iter().any(|(word, here)| here.is_surplus() && totals[word].undoes_deletion())
    };
    groups.iter().map(revives).collect()
}

/// Counts the items that `split` finds in the texts of all `groups`.
fn count<'g, I: IntoIterator<Item: Eq + Hash>>(
    groups: &'g [MergedGroup],
    split: impl Fn(&'g [u8]) -> I,
) -> HashMap<I::Item, Occurrences> {
    let mut counts: HashMap<I::Item, Occurrences> = HashMap::default();
    for group in groups {
        let Three { ours, base, theirs } = group.sides;
        // Where only one side changed the group, these are two texts twice, and each is split once.
        let mut distinct = [ours, base, theirs, &group.text[..]].to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        for text in distinct {
            let [in_ours, in_base, in_theirs, in_merged] = [ours, base, theirs, &group.text].map(|own| own == text);
            for item in split(text) {
                let count = counts.entry(item).or_default();
                count.ours += i32::from(in_ours);
                count.base += i32::from(in_base);
                count.theirs += i32::from(in_theirs);
                count.merged += i32::from(in_merged);
            }
        }
    }
    counts
}

/// Runs of letters and digits, without the signs between them.
pub(super) fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    token::split(text, token::token_len).map(|bytes| &text[bytes]).filter(|word| token::is_word(word))
}

/// The hash of each phrase. They overlap: one starts at each word.
fn phrases(text: &[u8]) -> Vec<u64> {
    let hashes: Vec<u64> = words(text).map(token::hash).collect();
    let combined = |phrase: &[u64]| phrase.iter().fold(0, |all: u64, hash| all.rotate_left(17) ^ hash);
    hashes.windows(PHRASE_WORDS).map(combined).collect()
}
