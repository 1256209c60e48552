//! Signs that edits which do not touch still belong together, as when two people mend one fault in two ways.

use bstr::ByteSlice;
use foldhash::{HashMap, HashSet};

use super::changes::{Affects, Alteration};
use super::revival;
use super::three::{Author, Three};
use crate::align;
use crate::pair::Pair;
use crate::structure::sentence_ends;
use crate::text::{self, lines};

/// This many words are a passage, which one side may have rewritten in the place of one that the other deleted.
const MIN_PASSAGE_WORDS: usize = 8;
/// Two sides that add so many equal words in a row have added the same thing.
const MIN_SHARED_WORDS: usize = 4;
/// Two edits of one sentence that each turn its sense could turn it back. The last is the end of "don't".
const NEGATIONS: [&str; 9] = ["not", "no", "never", "cannot", "nor", "neither", "without", "unless", "t"];

/// A change, with the words that it deletes and inserts, in small letters and without signs.
struct Wording<'a> {
    change: &'a Alteration,
    words: Pair<Vec<Vec<u8>>>,
}

/// The words that one side's edits of a sentence take out of it and bring into it, without those that do both.
struct NetWords<'a> {
    deleted: HashSet<&'a [u8]>,
    inserted: HashSet<&'a [u8]>,
}

/// Whether the `changes` of one conflict, in the order of the base, had better be left to a person.
pub(super) fn may_clash<'a>(texts: Three<&[u8]>, changes: impl Iterator<Item = &'a Alteration>) -> bool {
    let all: Vec<Wording> = changes.map(|change| Wording::of(change, texts)).collect();
    for author in Author::BOTH {
        let other = author.other();
        let may_be_rewrite = by(author, &all).any(Wording::adds_passage) && by(other, &all).any(Wording::drops_passage);
        let may_lack_margin = by(author, &all).any(|own| own.changes_margin(texts))
            && by(other, &all).any(|others| others.change.texts(texts).new.contains(&b'\n'));
        if may_be_rewrite || may_lack_margin {
            return true;
        }
    }
    let mut sentences = all.chunk_by(|earlier, later| share_sentence(texts.base, earlier.change, later.change));
    add_same_phrase(&all) || sentences.any(speak_of_one_thing)
}

pub(super) fn holds_sentence_end(text: &[u8]) -> bool {
    text.lines().any(|line| sentence_ends(line).next().is_some())
}

/// Whether some `merged` lines hold one more often than either side does.
pub(super) fn repeats_a_line(merged: &[u8], sides: Three<&[u8]>) -> bool {
    let [ours, theirs] = Author::BOTH.map(|author| line_counts(sides[author]));
    let allowed = |line: &[u8]| ours.get(line).max(theirs.get(line)).copied().unwrap_or(1);
    line_counts(merged).into_iter().any(|(line, count)| count > allowed(line))
}

fn line_counts(text: &[u8]) -> HashMap<&[u8], usize> {
    let mut counts = HashMap::default();
    for line in text.lines().filter(|line| text::spaced_words(line).next().is_some()) {
        *counts.entry(line).or_default() += 1;
    }
    counts
}

fn by<'a>(author: Author, all: &'a [Wording<'a>]) -> impl Iterator<Item = &'a Wording<'a>> {
    all.iter().filter(move |wording| wording.change.author == author)
}

fn share_sentence(base: &[u8], earlier: &Alteration, later: &Alteration) -> bool {
    let between = base.get(earlier.bytes.old.end..later.bytes.old.start).unwrap_or_default();
    !holds_sentence_end(between) && !between.contains_str("\n\n")
}

fn add_same_phrase(all: &[Wording]) -> bool {
    let [ours, theirs]: [HashSet<_>; 2] =
        Author::BOTH.map(|author| by(author, all).flat_map(|own| own.words.new.windows(MIN_SHARED_WORDS)).collect());
    !ours.is_disjoint(&theirs)
}

/// Whether both sides' edits of one sentence deal with the same uncommon word, or both with a negation.
fn speak_of_one_thing(sentence: &[Wording]) -> bool {
    let [ours, theirs] = Author::BOTH.map(|author| NetWords::of(author, sentence));
    let share = |first: &HashSet<&[u8]>, second| first.intersection(second).any(|word| !align::is_stop_word(word));
    (ours.has_negation() && theirs.has_negation())
        || share(&ours.inserted, &theirs.inserted)
        || share(&ours.inserted, &theirs.deleted)
        || share(&ours.deleted, &theirs.inserted)
}

impl<'a> Wording<'a> {
    fn of(change: &'a Alteration, texts: Three<&[u8]>) -> Self {
        let words = change.texts(texts).map(|text| revival::words(text).map(|word| word.to_lowercase()).collect());
        Wording { change, words }
    }

    fn adds_passage(&self) -> bool {
        self.words.new.len() >= self.words.old.len() + MIN_PASSAGE_WORDS
    }

    fn drops_passage(&self) -> bool {
        self.words.old.len() >= self.words.new.len() + MIN_PASSAGE_WORDS
    }

    /// Whether it changes how a line is indented or marked, which a new line from the other side would lack.
    fn changes_margin(&self, texts: Three<&[u8]>) -> bool {
        let before = &texts.base[..self.change.bytes.old.start];
        let starts_line = text::is_blank(&before[lines::after_last_newline(before).unwrap_or(0)..]);
        let stays_in_line = self.change.texts(texts).all(|text| !text.contains(&b'\n'));
        starts_line && stays_in_line && self.words.all(Vec::is_empty)
    }
}

impl<'a> NetWords<'a> {
    fn of(author: Author, sentence: &'a [Wording<'a>]) -> Self {
        let mut old = HashSet::default();
        let mut new = HashSet::default();
        for wording in by(author, sentence).filter(|wording| wording.change.affects == Affects::Words) {
            old.extend(wording.words.old.iter().map(Vec::as_slice));
            new.extend(wording.words.new.iter().map(Vec::as_slice));
        }
        NetWords { deleted: &old - &new, inserted: &new - &old }
    }

    fn has_negation(&self) -> bool {
        NEGATIONS.map(str::as_bytes).iter().any(|word| self.deleted.contains(word) || self.inserted.contains(word))
    }
}
