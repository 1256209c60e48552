//! The reader's choices. An alignment keeps every word that it can, and in prose some are easier to read as replaced.
//!
//! Nothing else gives up a true match, so a script that is built without this layer is exact.

use std::ops::Range;

use crate::align::{Alignment, Bytes, PackedBytes, Reworded, Strand, unpacked};
use crate::engine::{End, between};
use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::{Options, Unit, token};

/// Edits with no more words than this between them stand close.
const MAX_ISLAND_WORDS: usize = 2;
/// Two close edits are read one by one, and people mark them so. This many are confetti, and become one replacement.
const MIN_JOINED_EDITS: usize = 3;
/// A sentence that keeps less than this fraction of itself, on both sides, is replaced whole.
const MIN_KEPT_DIVISOR: usize = 3;

pub(crate) fn simplified(mut alignment: Alignment, structures: &[Pair<Structure>], options: &Options) -> Alignment {
    let mut sentences = std::mem::take(&mut alignment.reworded);
    if options.unit != Unit::Word || sentences.is_empty() {
        return alignment;
    }
    sentences.sort_unstable_by_key(|sentence| (sentence.file, sentence.bytes.new.start));
    for strand in alignment.stays.iter_mut().chain(&mut alignment.blocks) {
        let texts = Pair::from_fn(|side| &structures[strand.file(side)][side]);
        simplify(strand, texts, &sentences);
    }
    alignment
}

fn simplify(strand: &mut Strand, texts: Pair<&Structure>, sentences: &[Reworded]) {
    let file = strand.file(Side::New) as u32;
    let mut is_given_up = vec![false; strand.kept.len()];
    let mut first = 0;
    while first < strand.kept.len() {
        let Some(sentence) = sentence_around(sentences, file, &strand.kept[first].new) else {
            first += 1;
            continue;
        };
        let is_within = |kept: &&PackedBytes| !kept.new.is_empty() && kept.new.end <= sentence.bytes.new.end;
        let within = first..first + strand.kept[first..].iter().take_while(is_within).count();
        let kept = &strand.kept[within.clone()];
        Sentence { texts, bytes: unpacked(&sentence.bytes), kept }.give_up(&mut is_given_up[within.clone()]);
        first = within.end;
    }
    let mut is_given_up = is_given_up.into_iter();
    strand.kept.retain(|_| is_given_up.next() == Some(false));
}

fn sentence_around<'s>(sentences: &'s [Reworded], file: u32, new: &Range<u32>) -> Option<&'s Reworded> {
    if new.is_empty() {
        return None;
    }
    let earlier = sentences.partition_point(|sentence| (sentence.file, sentence.bytes.new.start) <= (file, new.start));
    sentences[..earlier].last().filter(|sentence| sentence.file == file && new.end <= sentence.bytes.new.end)
}

struct Sentence<'a> {
    texts: Pair<&'a Structure<'a>>,
    bytes: Bytes,
    kept: &'a [PackedBytes],
}

impl Sentence<'_> {
    /// Says for each match whether the reader is better off without it.
    fn give_up(&self, is_given_up: &mut [bool]) {
        let mut first = 0;
        while first + MIN_JOINED_EDITS - 1 <= self.kept.len() {
            let islands = (first..self.kept.len()).take_while(|&index| self.is_island(index)).count();
            let edits = first..=first + islands;
            let changes = |side: Side| edits.clone().any(|edit| self.has_words(edit)[side]);
            if islands + 1 >= MIN_JOINED_EDITS && Side::BOTH.into_iter().all(changes) {
                is_given_up[first..first + islands].fill(true);
            }
            first += islands + 1;
        }

        let left = self.kept.iter().zip(&*is_given_up).filter(|&(_, &is_given_up)| !is_given_up);
        let size: usize = left.map(|(kept, _)| kept.new.len()).sum();
        if size * MIN_KEPT_DIVISOR < self.bytes.as_ref().map(Range::len).smaller() {
            is_given_up.fill(true);
        }
        // A line that did not change is never shown as if it had.
        for (kept, is_given_up) in self.kept.iter().zip(is_given_up) {
            *is_given_up = *is_given_up && !self.holds_line(kept);
        }
    }

    /// Which sides have words just before the match at `index`, or after the last one.
    fn has_words(&self, index: usize) -> Pair<bool> {
        let before = index.checked_sub(1).map(|before| unpacked(&self.kept[before]));
        let start = before.map_or(End::First.of(&self.bytes), |before| End::Last.of(&before));
        let end = self.kept.get(index).map_or(End::Last.of(&self.bytes), |next| End::First.of(&unpacked(next)));
        let gap = between(start, end);
        Pair::from_fn(|side| self.texts[side].skip_filler(gap[side].clone()) < gap[side].end)
    }

    /// Whether a match is a word or two between two edits.
    fn is_island(&self, index: usize) -> bool {
        let text = &self.texts.new.text[unpacked(&self.kept[index]).new];
        let values = token::split(text, |rest| token::value_len(rest, true));
        let is_short = values.filter(|value| token::is_word(&text[value.clone()])).nth(MAX_ISLAND_WORDS).is_none();
        is_short && [index, index + 1].into_iter().all(|edit| self.has_words(edit) != Pair::new(false, false))
    }

    fn holds_line(&self, kept: &PackedBytes) -> bool {
        let kept = unpacked(kept);
        Side::BOTH.into_iter().all(|side| {
            let text = self.texts[side];
            let [first, last] = text.lines().lines_of(&kept[side]);
            (first..=last)
                .map(|line| text.body(line))
                .any(|line| kept[side].start <= line.start && line.end <= kept[side].end)
        })
    }
}
