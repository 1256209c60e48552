//! The short changes of a script, each as one phrase that gave way to another.

use std::borrow::Cow;
use std::ops::Range;

use bstr::ByteSlice;

use super::{Spot, search};
use crate::pair::{Pair, Side};
use crate::script::{Change, replaces};
use crate::text::{self, lines};
use crate::{BlockKind, Edit, FileScript, structure, token};

/// A longer phrase is a sentence that was rewritten. In a script without spaces, two characters count as a word.
const MAX_WORDS: usize = 5;
const MAX_PHRASE_BYTES: usize = 100;
/// In a larger change, that one word went and another came says little.
const MAX_CHANGE_BYTES: usize = 240;

/// A deletion and the insertion that takes its place. Either alone makes one too, with the name that it touches:
/// `-ll` makes `store-ll.h` of `store.h`.
pub(super) struct Swap<'a> {
    pub spot: Spot,
    pub edits: Range<usize>,
    pub texts: Pair<&'a [u8]>,
    /// Where the texts hold their phrases, if those are short.
    pub phrases: Option<Pair<Range<usize>>>,
}

impl<'a> Swap<'a> {
    /// Its phrases, with one space for any white space.
    pub fn words(&self) -> Option<Pair<Cow<'a, [u8]>>> {
        let phrases = self.phrases.as_ref()?;
        Some(Pair::from_fn(|side| squeezed(&self.texts[side][phrases[side].clone()])))
    }

    /// Whether it is an insertion or a deletion alone.
    pub fn is_one_sided(&self) -> bool {
        self.edits.len() == 1
    }
}

/// In order.
pub(super) fn of_file(file: FileScript<'_>) -> impl Iterator<Item = Swap<'_>> {
    let mut end = 0;
    file.edits().chunk_by(replaces).filter_map(move |change| {
        let edits = end..end + change.len();
        end = edits.end;
        let swap = match change {
            [deletion, insertion] => replacement(file, edits, Pair::new(deletion, insertion)),
            [edit] if matches!(edit.change, Change::Delete | Change::Insert) => one_sided(file, edits.start),
            _ => None,
        };
        // The source of a copy still has its words.
        swap.filter(|_| change[0].block().is_none_or(|block| file.script.blocks.get(block).kind != BlockKind::Copy))
    })
}

fn replacement<'a>(file: FileScript<'a>, edits: Range<usize>, both: Pair<&Edit>) -> Option<Swap<'a>> {
    let texts = Pair::from_fn(|side| file.text(both[side], side));
    let spot = Spot { file: file.index, offset: both.new.new_bytes().start };
    texts.all(|text| text.len() <= MAX_CHANGE_BYTES).then(|| Swap { spot, edits, texts, phrases: differing(texts) })
}

fn one_sided(file: FileScript<'_>, index: usize) -> Option<Swap<'_>> {
    let [before, edit, after] = file.edits().get(index.checked_sub(1)?..)?.first_chunk()?;
    let changed = file.text(edit, if edit.change == Change::Delete { Side::Old } else { Side::New });
    let is_kept_beside = |other: &Edit| other.change == Change::Keep && other.block() == edit.block();
    let touches = before.old_bytes().end == edit.old_bytes().start && edit.old_bytes().end == after.old_bytes().start;
    let is_in_line = changed.len() <= MAX_PHRASE_BYTES && lines::first_newline(changed).is_none();
    if !(is_in_line && is_kept_beside(before) && is_kept_beside(after) && touches) {
        return None;
    }
    let head = name_len(file.text(before, Side::New).iter().rev())?;
    let kept_after = file.text(after, Side::New);
    // In `= await fetch`, the insertion may be ` await`, and the name that it goes with lies beyond a space.
    let gap = usize::from(head == 0 && changed.starts_with(b" ") && kept_after.starts_with(b" "));
    let tail = name_len(kept_after[gap..].iter())?;
    let whole = Pair::new(file.old_structure(edit.block()).text, file.structures().new.text);
    let bytes = edit.ranges().map(|bytes| bytes.start - head + gap..bytes.end + gap + tail);
    let texts = Pair::from_fn(|side| &whole[side][bytes[side].clone()]);
    let is_phrase = |text: &&[u8]| text.trim_ascii() == *text && is_short_phrase(text);
    let spot = Spot { file: file.index, offset: bytes.new.start };
    (head + tail > 0 && word_halves(changed) > 0 && texts.all(is_phrase)).then(|| Swap {
        spot,
        edits: index..index + 1,
        texts,
        phrases: Some(texts.map(|text| 0..text.len())),
    })
}

/// How many of some kept bytes, from the edit outward, belong to a name such as `object-store.h`.
/// `None` if the name may go on beyond them.
fn name_len<'t>(kept: impl Iterator<Item = &'t u8>) -> Option<usize> {
    let mut len = 0;
    for (index, &byte) in kept.enumerate().take(MAX_PHRASE_BYTES) {
        match byte {
            b'.' | b'-' => {}
            _ if byte == b'_' || byte.is_ascii_alphanumeric() || !byte.is_ascii() => len = index + 1,
            _ => return Some(len),
        }
    }
    None
}

/// What is left of two texts without the values that both start or end with, if it is two short phrases.
fn differing(texts: Pair<&[u8]>) -> Option<Pair<Range<usize>>> {
    if texts.all(|text| !text.is_empty() && token::is_word(text) && token::token_len(text) == text.len()) {
        let are_short = texts.all(|text| text.len() <= MAX_PHRASE_BYTES);
        return (are_short && texts.old != texts.new).then(|| texts.map(|text| 0..text.len()));
    }
    let values = texts.map(|text| values(text).collect::<Vec<_>>());
    let is_same = |(old, new): &(&Range<usize>, &Range<usize>)| texts.old[(*old).clone()] == texts.new[(*new).clone()];
    let head = values.old.iter().zip(&values.new).take_while(is_same).count();
    let tail = values.old[head..].iter().rev().zip(values.new[head..].iter().rev()).take_while(is_same).count();
    let phrase = |side: Side| {
        let values = &values[side][head..values[side].len() - tail];
        Some(values.first()?.start..values.last()?.end).filter(|bytes| is_short_phrase(&texts[side][bytes.clone()]))
    };
    let phrases = Pair::new(phrase(Side::Old)?, phrase(Side::New)?);
    // Where only the signs around some words changed, no word was replaced.
    let bare = Pair::from_fn(|side| texts[side][phrases[side].clone()].trim_with(|mark| " .,:;`-".contains(mark)));
    (bare.old != bare.new).then_some(phrases)
}

fn values(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    token::split(text, |rest| token::value_len(rest, true))
}

fn is_short_phrase(text: &[u8]) -> bool {
    text.len() <= MAX_PHRASE_BYTES && (1..=2 * MAX_WORDS).contains(&word_halves(text)) && structure::is_balanced(text)
}

/// Two for each word, and one for each character of a script without spaces.
fn word_halves(text: &[u8]) -> usize {
    let words = values(text).map(|value| &text[value]).filter(|value| token::is_word(value));
    words.map(|word| if search::is_unspaced(word) { 1 } else { 2 }).sum()
}

fn squeezed(phrase: &[u8]) -> Cow<'_, [u8]> {
    if !phrase.iter().any(|&byte| text::is_ascii_space(byte)) {
        return phrase.into();
    }
    text::spaced_words(phrase).collect::<Vec<_>>().join(&b' ').into()
}
