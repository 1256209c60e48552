//! Text that went from one section to another or changed places within one, and how a reader would measure it.

use std::cmp::Reverse;
use std::ops::Range;

use super::counts::{Cause, EditCounter};
use super::ledger::TextFlow;
use super::pairing::PartPairs;
use super::parts::Parts;
use crate::pair::{Pair, Side};
use crate::script::count_units;
use crate::structure::{Region, Structure};
use crate::{Edit, Script, Unit, text};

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
pub(crate) struct MovedPassage {
    pub parts: Pair<usize>,
    /// Where it starts.
    pub lines: Pair<usize>,
    pub amount: Amount,
    /// The bytes that were kept on the way.
    pub size: usize,
    pub is_copy: bool,
}

pub(super) struct Passages {
    /// Ordered by their part on that side, and then with the largest first. A copy is only among the new ones.
    between: Pair<Vec<MovedPassage>>,
    /// For each new part, the bytes that it kept of its partner, and how many passages changed places among those.
    pub kept: Vec<u32>,
    pub reorderings: Vec<u32>,
}

impl Passages {
    /// Text that is too little for a passage goes to the `counter`, as deleted and inserted.
    pub fn of(
        script: &Script,
        parts: &Pair<Parts>,
        pairs: &PartPairs,
        mut flows: Vec<TextFlow>,
        counter: &mut EditCounter,
    ) -> Self {
        let mut passages = Passages {
            between: Pair::default(),
            kept: vec![0; parts.new.len()],
            reorderings: vec![0; parts.new.len()],
        };
        let route = |flow: &TextFlow| (flow.parts(), flow.is_copy);
        flows.sort_unstable_by_key(|flow| (route(flow), flow.bytes(Side::New).start));
        for flows in flows.chunk_by(|first, second| route(first) == route(second)) {
            let (ends, is_copy) = route(&flows[0]);
            if pairs.partner(Side::New, ends.new) == Some(ends.old) && !is_copy {
                passages.kept[ends.new] = flows.iter().map(TextFlow::size).sum::<usize>() as u32;
                passages.reorderings[ends.new] = count_reorderings(script, flows) as u32;
            } else if flows.iter().any(|flow| is_shown(script, flow)) {
                passages.add(script, Pair::from_fn(|side| parts[side].get(ends[side]).file), flows, counter);
            }
        }
        for side in Side::BOTH {
            passages.between[side].sort_by_key(|passage| (passage.parts[side], Reverse(passage.size)));
        }
        passages
    }

    /// Those that left an old part, or came to a new one.
    pub fn of_part(&self, side: Side, part: usize) -> &[MovedPassage] {
        let all = &self.between[side];
        let start = all.partition_point(|passage| passage.parts[side] < part);
        &all[start..all.partition_point(|passage| passage.parts[side] <= part)]
    }

    /// `flows` are all those from one part to another that is not its partner.
    fn add(&mut self, script: &Script, files: Pair<usize>, flows: &[TextFlow], counter: &mut EditCounter) {
        let edits = script.file(files.new).edits();
        let passage = MovedPassage::of(flows, edits, Pair::from_fn(|side| &script.structures[files[side]][side]));
        // The source of a copy loses nothing.
        let sides: &[Side] = if flows[0].is_copy { &[Side::New] } else { &Side::BOTH };
        for &side in sides {
            if let Some(passage) = &passage {
                self.between[side].push(passage.clone());
                continue;
            }
            for bytes in flows.iter().flat_map(|flow| flow.kept_bytes(edits)) {
                counter.count(side, files[side], bytes[side].clone(), Cause::OwnEdit);
            }
        }
    }
}

/// False for the text of a move that a flag ignores.
fn is_shown(script: &Script, flow: &TextFlow) -> bool {
    flow.block().is_none_or(|block| script.shows(block))
}

/// `flows` are those from a part to its partner, in new order. One of their blocks is taken to have stayed.
fn count_reorderings(script: &Script, flows: &[TextFlow]) -> usize {
    if flows.is_sorted_by_key(|flow| flow.bytes(Side::Old).start) || !flows.iter().all(|flow| is_shown(script, flow)) {
        return 0;
    }
    let mut blocks: Vec<Option<usize>> = flows.iter().map(TextFlow::block).collect();
    blocks.sort_unstable();
    blocks.dedup();
    (blocks.len() - 1).max(1)
}

impl MovedPassage {
    /// `flows` are all those between two parts, and `edits` those of the new file. `None` if they come to too little.
    fn of(flows: &[TextFlow], edits: &[Edit], texts: Pair<&Structure>) -> Option<Self> {
        let size = flows.iter().map(TextFlow::size).sum();
        if size < MIN_BYTES {
            return None;
        }
        let kept = flows.iter().flat_map(|flow| flow.kept_bytes(edits)).map(|bytes| bytes.new);
        let amount = if !texts.new.is_prose() {
            Amount::Lines(count_lines(texts.new, kept))
        } else if let Some(paragraphs) = flows.iter().map(|flow| paragraphs_of(flow, texts)).sum() {
            Amount::Paragraphs(paragraphs)
        } else {
            let counts = kept.map(|bytes| count_units(&texts.new.text[bytes], Unit::Word));
            Amount::Words(counts.map(|(units, signs)| units - signs).sum())
        };
        if matches!(amount, Amount::Words(..MIN_WORDS) | Amount::Lines(..MIN_LINES)) {
            return None;
        }
        let first = &flows[0];
        let starts = Pair::from_fn(|side| text::trimmed(texts[side].text, first.bytes(side)).start);
        let lines = Pair::from_fn(|side| texts[side].lines().line_of(starts[side]));
        Some(MovedPassage { parts: first.parts(), lines, amount, size, is_copy: first.is_copy })
    }

    /// Adds up those of one measure whose end on the side `far` is in the same part. The largest stand first.
    pub fn merged<'p>(passages: impl Iterator<Item = &'p MovedPassage>, far: Side) -> Vec<MovedPassage> {
        let route = |passage: &MovedPassage| (passage.parts[far], passage.is_copy);
        let mut passages: Vec<&MovedPassage> = passages.collect();
        passages.sort_by_key(|passage| route(passage));
        let mut merged: Vec<MovedPassage> = Vec::new();
        for passage in passages {
            if let Some(last) = merged.last_mut().filter(|last| route(last) == route(passage))
                && let Some(sum) = last.amount.plus(passage.amount)
            {
                last.amount = sum;
                last.size += passage.size;
            } else {
                merged.push(passage.clone());
            }
        }
        merged.sort_by_key(|passage| Reverse(passage.size));
        merged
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

/// The lines that have a visible byte in one of the `ranges`, which are in order.
fn count_lines(text: &Structure, ranges: impl Iterator<Item = Range<usize>>) -> usize {
    let mut count = 0;
    let mut last_counted = None;
    for bytes in ranges.map(|bytes| text::trimmed(text.text, bytes)).filter(|bytes| !bytes.is_empty()) {
        let [first, last] = text.lines().lines_of(&bytes);
        for line in first..=last {
            if last_counted != Some(line) && !text::is_blank(text.line(line)) {
                count += 1;
                last_counted = Some(line);
            }
        }
    }
    count
}

/// How many whole paragraphs a flow is in the new text, or else in the old. It must have kept half of their bytes.
fn paragraphs_of(flow: &TextFlow, texts: Pair<&Structure>) -> Option<usize> {
    let is_mostly_kept = |&side: &Side| 2 * flow.size() >= flow.bytes(side).len();
    let mut sides = [Side::New, Side::Old].into_iter().filter(is_mostly_kept);
    sides.find_map(|side| whole_paragraphs(texts[side], flow.bytes(side)))
}

/// How many paragraphs some bytes are, if they are whole ones.
fn whole_paragraphs(text: &Structure, bytes: Range<usize>) -> Option<usize> {
    /// The bytes of a word or two, which may have been edited at either end.
    const MAX_MISSING: usize = 16;
    let bytes = text::trimmed(text.text, bytes);
    let [first, last] = text.lines().lines_of(&bytes);
    let starts_one = !text.shape(first).continues && bytes.start <= text.body(first).start + MAX_MISSING;
    let ends_one = !text.shape(last + 1).continues && text.body(last).end <= bytes.end + MAX_MISSING;
    let shapes = (first..=last).map(|line| text.shape(line)).filter(|shape| shape.region != Region::Blank);
    if !starts_one || !ends_one || shapes.clone().any(|shape| shape.region != Region::Prose) {
        return None;
    }
    Some(shapes.filter(|shape| !shape.continues).count()).filter(|&count| count > 0)
}
