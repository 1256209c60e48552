//! Counts how often each phrase gave way to each other one.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use super::swaps::{self, Swap};
use super::{MIN_COUNT, Replacement, Spot, chance, search};
use crate::pair::Pair;
use crate::text::lines;
use crate::{Script, token};

pub(super) struct SwapTally {
    pub candidates: Vec<Replacement>,
    /// In order.
    pub pure: Vec<Pure>,
}

/// Some edits that do nothing but make some candidates.
pub(super) struct Pure {
    pub file: usize,
    pub edits: Range<usize>,
    pub candidates: Vec<usize>,
}

/// A candidate within a swap's texts.
struct CandidateInSwap {
    bytes: Pair<Range<usize>>,
    candidate: usize,
}

/// A pair of phrases that is all of some swaps.
struct SwapKind<'a> {
    words: Pair<Cow<'a, [u8]>>,
    count: usize,
    is_one_sided: bool,
    candidate: Option<usize>,
}

pub(super) fn count(script: &Script) -> SwapTally {
    let swaps: Vec<Swap> = script.files().flat_map(swaps::of_file).collect();
    let (mut kinds, kind_of_swap) = kinds(&swaps);
    let mut candidates = Vec::new();
    // A pair that stands alone twice may stand within a larger change a third time.
    for kind in kinds.iter_mut().filter(|kind| kind.count + 1 >= MIN_COUNT) {
        kind.candidate = Some(candidates.len());
        candidates.push(Replacement { words: kind.words.clone().map(Cow::into_owned), ..Replacement::default() });
    }
    let by_first_word = by_first_word(&kinds);

    let mut pure = Vec::new();
    for (swap, kind) in swaps.iter().zip(kind_of_swap) {
        let kind = kind.map(|kind| &kinds[kind]);
        let may_hold_others = !swap.is_one_sided() && kind.is_none_or(|kind| kind.count < MIN_COUNT);
        let mut found = Vec::new();
        if may_hold_others && !by_first_word.is_empty() {
            found = within(swap.texts, &candidates, &by_first_word);
        }
        if let (true, Some(bytes), Some(candidate)) =
            (found.is_empty(), &swap.phrases, kind.and_then(|kind| kind.candidate))
        {
            found.push(CandidateInSwap { bytes: bytes.clone(), candidate });
        }
        for CandidateInSwap { bytes, candidate } in &found {
            candidates[*candidate].made.push(Spot { offset: swap.spot.offset + bytes.new.start, ..swap.spot });
        }
        if !found.is_empty() && is_all(swap.texts, &found) {
            let candidates = found.iter().map(|found| found.candidate).collect();
            pure.push(Pure { file: swap.spot.file, edits: swap.edits.clone(), candidates });
        }
    }
    SwapTally { candidates, pure }
}

/// The kinds of some swaps, and for each swap the index of its own.
fn kinds<'a>(swaps: &[Swap<'a>]) -> (Vec<SwapKind<'a>>, Vec<Option<usize>>) {
    let mut kinds: Vec<SwapKind> = Vec::new();
    let mut indices = HashMap::default();
    let mut kind_of_swap = Vec::with_capacity(swaps.len());
    for swap in swaps {
        let Some(words) = swap.words() else {
            kind_of_swap.push(None);
            continue;
        };
        let index = *indices.entry(words.clone()).or_insert(kinds.len());
        if index == kinds.len() {
            kinds.push(SwapKind { words, count: 0, is_one_sided: swap.is_one_sided(), candidate: None });
        }
        kinds[index].count += 1;
        kind_of_swap.push(Some(index));
    }
    (kinds, kind_of_swap)
}

/// The candidates that are worth looking for within larger changes: for each first word, the most frequent.
fn by_first_word<'k>(kinds: &'k [SwapKind]) -> HashMap<&'k [u8], usize> {
    let mut telling: Vec<&SwapKind> =
        kinds.iter().filter(|kind| kind.candidate.is_some() && !kind.is_one_sided).collect();
    telling.retain(|kind| !chance::is_small(&kind.words.old));
    // A later entry replaces an earlier one.
    telling.sort_by_key(|kind| kind.count);
    let first_word = |kind: &'k SwapKind| &kind.words.old[..token::token_len(&kind.words.old)];
    telling.into_iter().filter_map(|kind| Some((first_word(kind), kind.candidate?))).collect()
}

/// The candidates whose old words stand in the old text, and whose new words in the new, in the same order.
fn within(
    texts: Pair<&[u8]>,
    candidates: &[Replacement],
    by_first_word: &HashMap<&[u8], usize>,
) -> Vec<CandidateInSwap> {
    let mut found = Vec::new();
    let mut done = Pair::new(0, 0);
    for word in token::split(texts.old, token::token_len) {
        if word.start >= done.old
            && let Some(&candidate) = by_first_word.get(&texts.old[word.clone()])
            && let words = &candidates[candidate].words
            && let Some(end) = search::phrase_end(texts.old, word.start, &words.old)
            && let Some(new) = search::occurrences(texts.new, &words.new).find(|new| new.start >= done.new)
        {
            done = Pair::new(end, new.end);
            found.push(CandidateInSwap { bytes: Pair::new(word.start..end, new), candidate });
        }
    }
    found
}

/// Whether two texts are the same but for what was `found`, down to their white space.
fn is_all(texts: Pair<&[u8]>, found: &[CandidateInSwap]) -> bool {
    let mut done = Pair::new(0, 0);
    for CandidateInSwap { bytes, .. } in found {
        if texts.old[done.old..bytes.old.start] != texts.new[done.new..bytes.new.start] {
            return false;
        }
        done = Pair::new(bytes.old.end, bytes.new.end);
    }
    texts.old[done.old..] == texts.new[done.new..]
        && lines::count_newlines(texts.old) == lines::count_newlines(texts.new)
}
