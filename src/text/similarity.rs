//! The characters that two short texts share, without the chance ones.

use std::ops::Range;

use similar::{Algorithm, DiffOp};

use super::{graphemes, is_blank};
use crate::pair::{Pair, Side};
use crate::slices::common_ends;

/// Longer texts are rewrites, not spelling changes, and the search is quadratic in the worst case.
const MAX_BYTES: usize = 1024;
/// Texts are alike when they share at least this many fifths.
const MIN_SHARED_FIFTHS: usize = 2;
/// Within a word, fewer equal characters in a row than this are chance.
const MIN_INNER_RUN: usize = 3;

type SharedRun = Pair<Range<usize>>;

/// The ascending byte ranges that `texts` share. If they are not alike as wholes, their first or last words may be.
pub(crate) fn shared_characters(texts: Pair<&[u8]>) -> Vec<SharedRun> {
    let runs = shared_if_alike(texts);
    if !runs.is_empty() {
        return runs;
    }
    let spaces = texts.map(|text| memchr::memchr(b' ', text).zip(memchr::memrchr(b' ', text)));
    let Pair { old: Some(old), new: Some(new) } = spaces else { return runs };
    let words = [Pair::new(0..old.0, 0..new.0), Pair::new(old.1 + 1..texts.old.len(), new.1 + 1..texts.new.len())];
    let of_word = |word: SharedRun| {
        let runs = shared_if_alike(Pair::from_fn(|side| &texts[side][word[side].clone()])).into_iter();
        runs.map(move |run| Pair::from_fn(|side| word[side].start + run[side].start..word[side].start + run[side].end))
    };
    words.into_iter().flat_map(of_word).collect()
}

fn shared_if_alike(texts: Pair<&[u8]>) -> Vec<SharedRun> {
    if texts.any(|text| text.is_empty() || text.len() > MAX_BYTES)
        || !share_enough_bytes(texts)
        || !share_enough_triples(texts)
    {
        return Vec::new();
    }
    let characters: Pair<Vec<&[u8]>> = texts.map(|text| graphemes(text).collect());
    let mut runs = equal_runs(characters.slices());
    let words = characters.slices().map(word_of_each);
    runs.retain(|run| run.old.len() >= MIN_INNER_RUN || starts_or_ends_word(run, &words));
    let mut runs = within_like_words(&runs, &words);
    runs.retain(|run| !characters.old[run.old.clone()].iter().all(|character| is_blank(character)));

    let shared: usize = runs.iter().map(|run| run.old.len()).sum();
    if !is_enough(2 * shared, characters.old.len() + characters.new.len()) && runs.len() > 1 {
        return Vec::new();
    }
    let offset = |side: Side, index: usize| characters[side][..index].iter().map(|character| character.len()).sum();
    runs.iter().map(|run| Pair::from_fn(|side| offset(side, run[side].start)..offset(side, run[side].end))).collect()
}

fn equal_runs(characters: Pair<&[&[u8]]>) -> Vec<SharedRun> {
    let (head, tail) = common_ends(characters.old, characters.new);
    let middles = characters.map(|all| &all[head..all.len() - tail]);
    // Most changed words differ in one place, where the search could find only chance runs.
    let is_in_new = |run: &[&[u8]]| middles.new.windows(MIN_INNER_RUN).any(|other| other == run);
    let is_in_word = middles.all(|middle| middle.iter().copied().all(is_letter));
    if is_in_word && !middles.old.windows(MIN_INNER_RUN).any(is_in_new) {
        let ends = [Pair::new(0..head, 0..head), characters.map(|all| all.len() - tail..all.len())];
        return ends.into_iter().filter(|run| !run.old.is_empty()).collect();
    }
    let equal_run = |op| match op {
        DiffOp::Equal { .. } => Some(Pair::new(op.old_range(), op.new_range())),
        _ => None,
    };
    similar::capture_diff_slices(Algorithm::Myers, characters.old, characters.new)
        .into_iter()
        .filter_map(equal_run)
        .collect()
}

fn is_letter(character: &[u8]) -> bool {
    bstr::decode_utf8(character).0.is_some_and(char::is_alphanumeric)
}

fn is_enough(shared: usize, total: usize) -> bool {
    5 * shared >= MIN_SHARED_FIFTHS * total
}

/// A quick bound that spares most unlike words the search.
fn share_enough_bytes(texts: Pair<&[u8]>) -> bool {
    let mut unpaired = [0u16; 256];
    for &byte in texts.old.iter() {
        unpaired[usize::from(byte)] += 1;
    }
    let mut shared = 0;
    for &byte in texts.new {
        if unpaired[usize::from(byte)] > 0 {
            unpaired[usize::from(byte)] -= 1;
            shared += 1;
        }
    }
    is_enough(shared, texts.map(<[u8]>::len).smaller())
}

/// Any two sentences share most of their letters, but only alike ones share many runs of three.
fn share_enough_triples(texts: Pair<&[u8]>) -> bool {
    /// Shorter texts have too few triples to go by, and their search is quick.
    const MIN_BYTES: usize = 48;
    const SLOTS: usize = 1 << 13;
    let slot = |triple: &[u8]| triple.iter().fold(0, |slot, &byte| slot * 37 + usize::from(byte)) % SLOTS;
    let shortest = texts.map(<[u8]>::len).smaller();
    if shortest < MIN_BYTES {
        return true;
    }
    let mut is_unpaired = [false; SLOTS];
    for triple in texts.old.windows(3) {
        is_unpaired[slot(triple)] = true;
    }
    let mut shared = 0;
    for triple in texts.new.windows(3) {
        shared += usize::from(is_unpaired[slot(triple)]);
        is_unpaired[slot(triple)] = false;
    }
    is_enough(shared, shortest)
}

/// For each character, the characters of its word. Anything but a letter or digit stands alone.
fn word_of_each(characters: &[&[u8]]) -> Vec<Range<usize>> {
    let mut words = Vec::with_capacity(characters.len());
    for word in characters.chunk_by(|a, b| is_letter(a) && is_letter(b)) {
        words.extend(std::iter::repeat_n(words.len()..words.len() + word.len(), word.len()));
    }
    words
}

fn starts_or_ends_word(run: &SharedRun, words: &Pair<Vec<Range<usize>>>) -> bool {
    Side::BOTH.iter().all(|&side| words[side][run[side].start].start == run[side].start)
        || Side::BOTH.iter().all(|&side| words[side][run[side].end - 1].end == run[side].end)
}

/// Trims off the parts of runs that lie in words which share no more than half.
fn within_like_words(runs: &[SharedRun], words: &Pair<Vec<Range<usize>>>) -> Vec<SharedRun> {
    let mut shared = words.as_ref().map(|words| vec![0; words.len()]);
    for (run, side) in runs.iter().flat_map(|run| Side::BOTH.map(|side| (run, side))) {
        for at in run[side].clone() {
            shared[side][words[side][at].start] += 1;
        }
    }
    let trimmed = |run: &SharedRun| {
        let is_alike = |&offset: &usize| {
            let word = Pair::from_fn(|side| &words[side][run[side].start + offset]);
            let shared = shared.old[word.old.start] + shared.new[word.new.start];
            2 * shared > word.old.len() + word.new.len()
        };
        let first = (0..run.old.len()).find(is_alike)?;
        let last = (0..run.old.len()).rfind(is_alike)?;
        Some(run.as_ref().map(|range| range.start + first..range.start + last + 1))
    };
    runs.iter().filter_map(trimmed).collect()
}
