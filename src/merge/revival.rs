//! Finds text that a merge would double or bring back, though its lines do not conflict.
//!
//! Both come of one thing: the two sides removed a passage from its place, and one or both put it somewhere else.
//! Phrases are counted, so it does not matter which half of a swap is taken to have moved.

use foldhash::HashMap;

use super::three::Three;
use crate::token;

/// So many words are a phrase that seldom stands twice by chance.
const PHRASE_WORDS: usize = 3;
/// So many phrases in a row, or six words, are a passage.
const MIN_PHRASES: usize = 4;

/// The three texts of a region, and the clean text that it would get.
pub(super) type Merger<'a> = (Three<&'a [u8]>, Vec<u8>);

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    token::split(text, token::token_len).map(|bytes| &text[bytes]).filter(|word| token::is_word(word))
}

/// The hash of each run of words that is a phrase.
fn phrases(text: &[u8]) -> Vec<u64> {
    let hashes: Vec<u64> = words(text).map(token::hash).collect();
    hashes
        .windows(PHRASE_WORDS)
        .map(|phrase| phrase.iter().fold(0, |all: u64, hash| all.rotate_left(17) ^ hash))
        .collect()
}

/// For each of all changed regions, whether it gets a passage of the base more often than the sides' changes add up to.
/// With `minds_additions`, new text that both sides have may stand only once too.
pub(super) fn of_passages(regions: &[Merger], minds_additions: bool) -> Vec<bool> {
    // How often each phrase stands in ours, the base, theirs and the result.
    let mut counts: HashMap<u64, [i32; 4]> = HashMap::default();
    let mut results = Vec::with_capacity(regions.len());
    for (sides, merged) in regions {
        let all = [sides.ours, sides.base, sides.theirs, merged].map(phrases);
        for (column, phrases) in all.iter().enumerate() {
            for &phrase in phrases {
                counts.entry(phrase).or_default()[column] += 1;
            }
        }
        let [.., result] = all;
        results.push(result);
    }

    let is_revived = |((sides, _), result): (&Merger, Vec<u64>)| {
        let is_surplus = |phrase: &u64| match counts[phrase] {
            [ours, 0, theirs, merged] => minds_additions && merged > ours.max(theirs) && ours.min(theirs) > 0,
            [ours, base, theirs, merged] => merged > ours + theirs - base,
        };
        let mut runs = result.split(|phrase| !is_surplus(phrase)).filter(|run| run.len() >= MIN_PHRASES);
        // What stood here all along, or what both sides put here, is in its right place.
        let has_come = |run: &[u64]| !phrases(sides.base).contains(&run[0]) && sides.ours != sides.theirs;
        runs.any(has_come)
    };
    regions.iter().zip(results).map(is_revived).collect()
}

/// For each of some neighbouring regions, whether both sides deleted a word from it that one wrote again.
/// The other's deletion would then come to nothing.
pub(super) fn of_words(regions: &[Merger]) -> Vec<bool> {
    let totals = word_counts(regions);
    let is_back = |word: &[u8]| {
        let [ours, base, theirs, merged] = totals[word];
        let (fewer, more) = (ours.min(theirs) - base, ours.max(theirs) - base);
        // Where both have fewer, they may have deleted the same one.
        fewer < 0 && merged - base > fewer + more.max(0)
    };
    let is_cause = |region: &Merger| {
        let mut counts = word_counts(std::slice::from_ref(region)).into_iter();
        counts.any(|(word, [ours, base, theirs, merged])| merged > ours + theirs - base && is_back(word))
    };
    regions.iter().map(is_cause).collect()
}

/// How often each word stands in ours, the base, theirs and the result.
fn word_counts<'a>(regions: &'a [Merger]) -> HashMap<&'a [u8], [isize; 4]> {
    let mut counts: HashMap<&[u8], [isize; 4]> = HashMap::default();
    for (sides, merged) in regions {
        for (column, text) in sides.into_array().into_iter().chain([&merged[..]]).enumerate() {
            for word in words(text) {
                counts.entry(word).or_default()[column] += 1;
            }
        }
    }
    counts
}
