//! Signs that edits which do not touch still belong together, as when two people mend one fault in two ways.

use bstr::ByteSlice;
use foldhash::{HashMap, HashSet};

use super::changes::{Alteration, Weight};
use super::three::{Author, Three};
use crate::pair::Pair;
use crate::structure::sentence_ends;
use crate::text::{self, lines};
use crate::{align, token};

/// This many words are a passage, which one side may have rewritten in the place of one that the other deleted.
const MIN_PASSAGE_WORDS: usize = 8;
/// Two sides that add so many equal words in a row have added the same thing.
const MIN_SHARED_WORDS: usize = 4;
/// Two edits of one sentence that each turn its sense could turn it back.
const NEGATIONS: [&str; 9] = ["not", "no", "never", "cannot", "nor", "neither", "without", "unless", "t"];

/// The words that a change deletes and inserts, in small letters and without signs.
struct Wording<'a> {
    author: Author,
    change: &'a Alteration,
    words: Pair<Vec<Vec<u8>>>,
}

/// Whether the `changes` of one conflict, in the order of the base, had better be left to a person.
pub(super) fn may_clash(texts: Three<&[u8]>, changes: &[&(Author, Alteration)]) -> bool {
    let all: Vec<Wording> = changes.iter().map(|(author, change)| Wording::of(*author, change, texts)).collect();
    let of = |author: Author| all.iter().filter(move |wording| wording.author == author);
    let clashes = |author: Author| {
        let (own, others) = (of(author), of(author.other()));
        (own.clone().any(|own| own.gain() >= MIN_PASSAGE_WORDS as isize)
            && others.clone().any(|other| -other.gain() >= MIN_PASSAGE_WORDS as isize))
            || (own.clone().any(|own| own.is_in_margin(texts)) && others.clone().any(|other| other.adds_line(texts)))
    };
    let phrases = |author: Author| -> HashSet<&[Vec<u8>]> {
        of(author).flat_map(|own| own.words.new.windows(MIN_SHARED_WORDS)).collect()
    };
    let is_one_sentence = |earlier: &Wording, later: &Wording| {
        let between = texts.base.get(earlier.change.bytes.old.end..later.change.bytes.old.start).unwrap_or_default();
        !holds_sentence_end(between) && !between.contains_str("\n\n")
    };
    Author::BOTH.into_iter().any(clashes)
        || !phrases(Author::Ours).is_disjoint(&phrases(Author::Theirs))
        || all.chunk_by(is_one_sentence).any(speak_of_one_thing)
}

pub(super) fn holds_sentence_end(text: &[u8]) -> bool {
    text.lines().any(|line| sentence_ends(line).next().is_some())
}

impl<'a> Wording<'a> {
    fn of(author: Author, change: &'a Alteration, texts: Three<&[u8]>) -> Self {
        let words = change.texts(Pair::new(texts.base, texts[author])).map(|text| {
            let tokens = token::split(text, token::token_len).map(|token| &text[token]);
            tokens.filter(|token| token::is_word(token)).map(|word| word.to_lowercase()).collect()
        });
        Wording { author, change, words }
    }

    /// The words that it adds, less those that it takes away.
    fn gain(&self) -> isize {
        self.words.new.len() as isize - self.words.old.len() as isize
    }

    /// Whether it changes how a line is indented or marked, which a line from the other side would lack.
    fn is_in_margin(&self, texts: Three<&[u8]>) -> bool {
        let before = &texts.base[..self.change.bytes.old.start];
        let starts_line = text::is_blank(&before[lines::after_last_newline(before).unwrap_or(0)..]);
        let changed = self.change.texts(Pair::new(texts.base, texts[self.author]));
        starts_line && self.words.all(Vec::is_empty) && changed.all(|text| !text.contains(&b'\n'))
    }

    fn adds_line(&self, texts: Three<&[u8]>) -> bool {
        texts[self.author][self.change.bytes.new.clone()].contains(&b'\n')
    }
}

/// Whether both sides' edits of one sentence deal with the same telling word, or both with a negation.
fn speak_of_one_thing(sentence: &[Wording]) -> bool {
    let [ours, theirs] = Author::BOTH.map(|author| {
        let own = || sentence.iter().filter(move |own| own.author == author && own.change.weight == Weight::Words);
        let deleted: HashSet<&[u8]> = own().flat_map(|own| &own.words.old).map(Vec::as_slice).collect();
        let inserted: HashSet<&[u8]> = own().flat_map(|own| &own.words.new).map(Vec::as_slice).collect();
        Pair::new(&deleted - &inserted, &inserted - &deleted)
    });
    let negates =
        |words: &Pair<HashSet<&[u8]>>| words.any(|words| NEGATIONS.iter().any(|word| words.contains(word.as_bytes())));
    let share = |first: &HashSet<&[u8]>, second| first.intersection(second).any(|word| !align::is_stop_word(word));
    (negates(&ours) && negates(&theirs))
        || share(&ours.new, &theirs.new)
        || share(&ours.new, &theirs.old)
        || share(&ours.old, &theirs.new)
}

/// Whether some `merged` lines hold one more often than either side does.
pub(super) fn repeats_a_line(merged: &[u8], sides: Three<&[u8]>) -> bool {
    fn counts<'t>(lines: impl Iterator<Item = &'t [u8]>) -> HashMap<&'t [u8], usize> {
        let mut counts = HashMap::default();
        for line in lines.filter(|line| text::spaced_words(line).next().is_some()) {
            *counts.entry(line).or_default() += 1;
        }
        counts
    }
    let [ours, theirs] = Author::BOTH.map(|author| counts(sides[author].lines()));
    let allowed = |line: &[u8]| ours.get(line).max(theirs.get(line)).copied().unwrap_or(1);
    counts(merged.lines()).into_iter().any(|(line, count)| count > allowed(line))
}
