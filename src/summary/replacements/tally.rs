//! Counts how often each phrase gave way to each other one.

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;
use foldhash::HashMap;

use super::{MIN_COUNT, Replacement, Spot, chance, search};
use crate::pair::{Pair, Side};
use crate::script::replaces;
use crate::text::{self, lines};
use crate::{BlockKind, Script, structure, token};

/// A longer phrase is a sentence that was rewritten. In a script without spaces, two characters count as a word.
const MAX_WORDS: usize = 5;
const MAX_PHRASE_BYTES: usize = 100;
/// In a larger change, that one word went and another came says little.
const MAX_CHANGE_BYTES: usize = 240;

pub(super) struct Tally {
    pub candidates: Vec<Replacement>,
    /// In order.
    pub pure: Vec<Pure>,
}

/// A deletion and an insertion that differ only by some candidates.
pub(super) struct Pure {
    pub file: usize,
    pub edits: Range<usize>,
    pub candidates: Vec<usize>,
}

/// A deletion and the insertion that takes its place.
struct Swap<'a> {
    spot: Spot,
    edit: usize,
    texts: Pair<&'a [u8]>,
    /// Where the texts differ, and the number of that pair of phrases, if they are short.
    core: Option<(Pair<Range<usize>>, usize)>,
}

type Phrases<'a> = Pair<Cow<'a, [u8]>>;

/// A candidate within a swap's texts.
type Found = (Pair<Range<usize>>, usize);

pub(super) fn count(script: &Script) -> Tally {
    let (swaps, phrases) = swaps(script);
    // A pair that stands alone twice may stand within a larger change a third time.
    let mut candidates = Vec::new();
    let mut candidate = |words: Pair<Cow<[u8]>>, count: usize| {
        (count + 1 >= MIN_COUNT).then(|| {
            candidates.push(Replacement { words: words.map(Cow::into_owned), ..Replacement::default() });
            candidates.len() - 1
        })
    };
    let numbers: Vec<(Option<usize>, usize)> =
        phrases.into_iter().map(|(words, count)| (candidate(words, count), count)).collect();
    let mut by_first_word: HashMap<Vec<u8>, (usize, usize)> = HashMap::default();
    for (number, count) in numbers.iter().filter_map(|&(number, count)| Some((number?, count))) {
        let old = &candidates[number].words.old;
        if !chance::is_small(old) {
            let best = by_first_word.entry(old[..token::token_len(old)].to_vec()).or_default();
            *best = (count, number).max(*best);
        }
    }

    let mut pure = Vec::new();
    for swap in swaps {
        let whole = swap.core.clone().map(|(bytes, phrase)| (bytes, numbers[phrase]));
        let mut found = Vec::new();
        if !by_first_word.is_empty() && whole.as_ref().is_none_or(|(_, (_, count))| *count < MIN_COUNT) {
            found = within(swap.texts, |word| by_first_word.get(word).map(|&(_, at)| (at, &candidates[at])));
        }
        if found.is_empty() {
            found.extend(whole.and_then(|(bytes, (number, _))| Some((bytes, number?))));
        }
        for (bytes, number) in &found {
            candidates[*number].made.push(Spot { offset: swap.spot.offset + bytes.new.start, ..swap.spot });
        }
        if !found.is_empty() && is_all(swap.texts, &found) {
            let candidates = found.iter().map(|&(_, number)| number).collect();
            pure.push(Pure { file: swap.spot.file, edits: swap.edit..swap.edit + 2, candidates });
        }
    }
    Tally { candidates, pure }
}

/// The swaps of a script, and each pair of phrases with its count.
fn swaps<'a>(script: &'a Script) -> (Vec<Swap<'a>>, Vec<(Phrases<'a>, usize)>) {
    let (mut swaps, mut phrases, mut numbers) = (Vec::new(), Vec::new(), HashMap::default());
    for file in script.files() {
        for (edit, both) in file.edits().windows(2).enumerate().filter(|(_, both)| replaces(&both[0], &both[1])) {
            let texts = Pair::new(file.text(&both[0], Side::Old), file.text(&both[1], Side::New));
            // The source of a copy still has its words.
            let is_in_copy = both[0].block().is_some_and(|block| script.blocks.get(block).kind == BlockKind::Copy);
            if is_in_copy || texts.any(|text| text.len() > MAX_CHANGE_BYTES) {
                continue;
            }
            let core = core(texts).map(|bytes| {
                let words = Pair::from_fn(|side| squeezed(&texts[side][bytes[side].clone()]));
                let number = *numbers.entry((words.old.clone(), words.new.clone())).or_insert(phrases.len());
                if number == phrases.len() {
                    phrases.push((words, 0));
                }
                phrases[number].1 += 1;
                (bytes, number)
            });
            swaps.push(Swap { spot: Spot { file: file.index, offset: both[1].new_bytes().start }, edit, texts, core });
        }
    }
    (swaps, phrases)
}

/// What is left of two texts without the values that both start or end with, if it is two short phrases.
fn core(texts: Pair<&[u8]>) -> Option<Pair<Range<usize>>> {
    if texts.all(|text| !text.is_empty() && token::is_word(text) && token::token_len(text) == text.len()) {
        return (texts.old != texts.new && texts.all(|text| text.len() <= MAX_PHRASE_BYTES))
            .then(|| texts.map(|text| 0..text.len()));
    }
    let values = texts.map(|text| token::split(text, |rest| token::value_len(rest, true)).collect::<Vec<_>>());
    let is_same = |(old, new): &(&Range<usize>, &Range<usize>)| texts.old[(*old).clone()] == texts.new[(*new).clone()];
    let head = values.old.iter().zip(&values.new).take_while(is_same).count();
    let tail = values.old[head..].iter().rev().zip(values.new[head..].iter().rev()).take_while(is_same).count();
    let phrase = |side: Side| {
        let values = &values[side][head..values[side].len() - tail];
        let bytes = values.first()?.start..values.last()?.end;
        let words = values.iter().map(|value| &texts[side][value.clone()]).filter(|value| token::is_word(value));
        let halves: usize = words.map(|word| if search::is_unspaced(word) { 1 } else { 2 }).sum();
        ((1..=2 * MAX_WORDS).contains(&halves)
            && bytes.len() <= MAX_PHRASE_BYTES
            && structure::is_balanced(&texts[side][bytes.clone()]))
        .then_some(bytes)
    };
    let phrases = Pair::new(phrase(Side::Old)?, phrase(Side::New)?);
    // Where only the signs around some words changed, no word was replaced.
    let bare = Pair::from_fn(|side| texts[side][phrases[side].clone()].trim_with(|mark| " .,:;`-".contains(mark)));
    (bare.old != bare.new).then_some(phrases)
}

fn squeezed(phrase: &[u8]) -> Cow<'_, [u8]> {
    if !phrase.iter().any(|&byte| text::is_ascii_space(byte)) {
        return phrase.into();
    }
    let words = phrase.split(|&byte| text::is_ascii_space(byte)).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(&b' ').into()
}

/// The candidates whose old words stand in the old text, and whose new words in the new, in the same order.
fn within<'c>(texts: Pair<&[u8]>, starting: impl Fn(&[u8]) -> Option<(usize, &'c Replacement)>) -> Vec<Found> {
    let (mut found, mut done) = (Vec::new(), Pair::new(0, 0));
    for word in token::split(texts.old, token::token_len) {
        if word.start >= done.old
            && let Some((number, Replacement { words, .. })) = starting(&texts.old[word.clone()])
            && let Some(end) = search::phrase_end(texts.old, word.start, &words.old)
            && let Some(new) = search::occurrences(texts.new, &words.new).find(|new| new.start >= done.new)
        {
            done = Pair::new(end, new.end);
            found.push((Pair::new(word.start..end, new), number));
        }
    }
    found
}

/// Whether two texts are the same but for what was `found`, down to their white space.
fn is_all(texts: Pair<&[u8]>, found: &[Found]) -> bool {
    let mut done = Pair::new(0, 0);
    let are_gaps_equal = found.iter().all(|(bytes, _)| {
        let gaps = Pair::from_fn(|side| &texts[side][done[side]..bytes[side].start]);
        done = bytes.as_ref().map(|bytes| bytes.end);
        gaps.old == gaps.new
    });
    are_gaps_equal
        && texts.old[done.old..] == texts.new[done.new..]
        && lines::count_newlines(texts.old) == lines::count_newlines(texts.new)
}
