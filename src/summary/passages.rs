//! Text that went from one section to another, and how a reader would measure it.

use std::cmp::Reverse;
use std::ops::Range;

use super::ledger::Flow;
use crate::pair::{Pair, Side};
use crate::script::count_units;
use crate::structure::{Region, Structure};
use crate::{Edit, Unit, text};

/// Less is a stray phrase or line that the two sections happen to share, and counts as an edit of each.
const MIN_BYTES: usize = 30;
const MIN_WORDS: usize = 5;
const MIN_LINES: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Amount {
    Paragraphs(usize),
    Words(usize),
    Lines(usize),
}

/// All that went from one section to another.
#[derive(Clone, Debug)]
pub(crate) struct Passage {
    pub parts: Pair<usize>,
    /// Where it starts.
    pub lines: Pair<usize>,
    pub amount: Amount,
    /// The bytes that were kept on the way.
    pub size: usize,
    pub is_copy: bool,
}

impl Passage {
    /// Takes together those of one measure whose `far` end is the same. The largest stand first.
    pub fn merged<'p>(passages: impl Iterator<Item = &'p Passage>, far: Side) -> Vec<Passage> {
        let mut passages: Vec<Passage> = passages.cloned().collect();
        passages.sort_by_key(|passage| (passage.parts[far], passage.is_copy));
        passages.dedup_by(|next, first| {
            let is_parallel = (next.parts[far], next.is_copy) == (first.parts[far], first.is_copy);
            let sum = first.amount.plus(next.amount).filter(|_| is_parallel);
            sum.map(|sum| (first.amount, first.size) = (sum, first.size + next.size)).is_some()
        });
        passages.sort_by_key(|passage| Reverse(passage.size));
        passages
    }
}

impl Amount {
    fn plus(self, other: Amount) -> Option<Amount> {
        match (self, other) {
            (Amount::Paragraphs(first), Amount::Paragraphs(second)) => Some(Amount::Paragraphs(first + second)),
            (Amount::Words(first), Amount::Words(second)) => Some(Amount::Words(first + second)),
            (Amount::Lines(first), Amount::Lines(second)) => Some(Amount::Lines(first + second)),
            _ => None,
        }
    }
}

/// `flows` are all those between two parts, and `edits` those of the new file. `None` if they come to too little.
pub(super) fn of(flows: &[Flow], edits: &[Edit], texts: Pair<&Structure>) -> Option<Passage> {
    let (first, size) = (&flows[0], flows.iter().map(Flow::size).sum());
    if size < MIN_BYTES {
        return None;
    }
    let kept = || flows.iter().flat_map(|flow| flow.pieces(edits)).map(|bytes| bytes.new);
    let amount = if texts.new.is_prose() {
        let whole = |flow: &Flow| {
            let is_mostly_kept = |&side: &Side| 2 * flow.size() >= flow.bytes(side).len();
            Side::BOTH
                .into_iter()
                .rev()
                .filter(is_mostly_kept)
                .find_map(|side| paragraphs(texts[side], &flow.bytes(side)))
        };
        let words = kept().map(|bytes| count_units(&texts.new.text[bytes], Unit::Word)).map(|(all, signs)| all - signs);
        flows.iter().map(whole).sum::<Option<usize>>().map_or_else(|| Amount::Words(words.sum()), Amount::Paragraphs)
    } else {
        let seen = kept().map(|bytes| text::trimmed(texts.new.text, bytes)).filter(|bytes| !bytes.is_empty());
        let runs = seen.map(|bytes| texts.new.lines().lines_of(&bytes)).flat_map(|[first, last]| first..=last);
        let mut lines: Vec<usize> = runs.filter(|&line| !text::is_blank(texts.new.line(line))).collect();
        lines.dedup();
        Amount::Lines(lines.len())
    };
    let lines =
        Pair::from_fn(|side| texts[side].lines().line_of(text::trimmed(texts[side].text, first.bytes(side)).start));
    let is_stray = matches!(amount, Amount::Words(..MIN_WORDS) | Amount::Lines(..MIN_LINES));
    (!is_stray).then_some(Passage { parts: first.parts(), lines, amount, size, is_copy: first.is_copy })
}

/// How many paragraphs some bytes are, if they are whole ones but for a word or two at their ends.
fn paragraphs(text: &Structure, bytes: &Range<usize>) -> Option<usize> {
    const MAX_MISSING: usize = 16;
    let bytes = text::trimmed(text.text, bytes.clone());
    let [first, last] = text.lines().lines_of(&bytes);
    let is_blank = |line: usize| text.shape(line).region == Region::Blank;
    let is_whole = !text.shape(first).continues
        && !text.shape(last + 1).continues
        && bytes.start <= text.body(first).start + MAX_MISSING
        && text.body(last).end <= bytes.end + MAX_MISSING
        && (first..=last).all(|line| is_blank(line) || text.shape(line).region == Region::Prose);
    let starts = (first..=last).filter(|&line| !is_blank(line) && !text.shape(line).continues);
    is_whole.then(|| starts.count()).filter(|&count| count > 0)
}
