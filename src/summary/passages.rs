//! Text that went from one section to another, and how a reader would measure it.

use std::ops::Range;

use super::ledger::Flow;
use crate::pair::{Pair, Side};
use crate::script::count_units;
use crate::structure::{Region, Structure};
use crate::{Unit, text};

/// Less is a stray phrase or line that the two sections happen to share, and counts as an edit of each.
const MIN_VISIBLE_BYTES: usize = 30;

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

/// `flows` are all those between two parts. `None` if they come to too little.
pub(super) fn of(flows: &[&Flow], texts: Pair<&Structure>) -> Option<Passage> {
    let first = flows[0];
    let spans = || flows.iter().map(|flow| flow.bytes.new.clone());
    let size = flows.iter().map(|flow| flow.size).sum();
    spans().flat_map(|bytes| text::visible(&texts.new.text[bytes])).nth(MIN_VISIBLE_BYTES.min(size))?;
    let amount = if texts.new.is_prose() {
        let whole =
            |flow: &&Flow| Side::BOTH.into_iter().rev().find_map(|side| paragraphs(texts[side], &flow.bytes[side]));
        let words =
            spans().map(|bytes| count_units(&texts.new.text[bytes], Unit::Word)).map(|(all, signs)| all - signs);
        flows.iter().map(whole).sum::<Option<usize>>().map_or_else(|| Amount::Words(words.sum()), Amount::Paragraphs)
    } else {
        let lines = spans().flat_map(|bytes| text::lines::split(&texts.new.text[bytes]));
        Amount::Lines(lines.filter(|line| !text::is_blank(line)).count())
    };
    let lines = Pair::from_fn(|side| texts[side].lines().line_of(visible(texts[side], &first.bytes[side]).start));
    (size >= MIN_VISIBLE_BYTES).then_some(Passage { parts: first.parts, lines, amount, size, is_copy: first.is_copy })
}

fn visible(text: &Structure, bytes: &Range<usize>) -> Range<usize> {
    let trimmed = text::trimmed(&text.text[bytes.clone()]);
    bytes.start + trimmed.start..bytes.start + trimmed.end
}

/// How many paragraphs some bytes are, if they are whole ones but for a word or two at their ends.
fn paragraphs(text: &Structure, bytes: &Range<usize>) -> Option<usize> {
    const MAX_MISSING: usize = 16;
    let bytes = visible(text, bytes);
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
