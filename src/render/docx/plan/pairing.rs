//! Ways to pair the items of two sequences, keeping their order.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashSet;

use crate::pair::{Pair, Side};

/// How far a picture or table is sought on the other side of a change. It keeps the search linear.
const LOOKAHEAD: usize = 512;

/// Old and new items that go together.
pub type PairedItems = Pair<Range<usize>>;

/// An old and a new item that share text.
#[derive(Clone, Copy)]
pub struct Overlap {
    pub at: Pair<usize>,
    /// How many visible bytes they share.
    pub weight: usize,
}

pub fn single(pair: Pair<usize>) -> PairedItems {
    pair.map(|index| index..index + 1)
}

/// Gives each item at most one partner, by the heaviest of its overlaps.
pub fn heaviest(mut overlaps: Vec<Overlap>) -> Vec<PairedItems> {
    overlaps.sort_by_key(|overlap| Reverse(overlap.weight));
    let mut taken = Pair::<HashSet<usize>>::default();
    let mut chosen = Vec::new();
    for Overlap { at, .. } in overlaps {
        if !taken.old.contains(&at.old) && !taken.new.contains(&at.new) {
            taken.old.insert(at.old);
            taken.new.insert(at.new);
            chosen.push(at);
        }
    }
    chosen.sort_unstable();
    chosen.into_iter().map(single).collect()
}

/// Each group, after the unpaired items before it; and then those at the end.
pub fn with_gaps(groups: Vec<PairedItems>, lens: Pair<usize>) -> Vec<(PairedItems, Option<PairedItems>)> {
    let mut all = Vec::with_capacity(groups.len() + 1);
    let mut done = Pair::new(0, 0);
    for group in groups {
        let gap = Pair::from_fn(|side| done[side]..group[side].start);
        done = group.as_ref().map(|range| range.end);
        all.push((gap, Some(group)));
    }
    all.push((Pair::from_fn(|side| done[side]..lens[side]), None));
    all
}

/// The items of a `gap`: the deleted before the inserted. But the ends of new stretches, such as a link, come first of
/// all, as what was deleted after them does not belong in those.
pub fn in_written_order<T>(
    items: Pair<&[T]>,
    gap: PairedItems,
    ends_stretch: impl Fn(&T) -> bool,
) -> [(Side, &[T]); 3] {
    let inserted = &items.new[gap.new];
    let (ends, inserted) = inserted.split_at(inserted.iter().take_while(|item| ends_stretch(item)).count());
    [(Side::New, ends), (Side::Old, &items.old[gap.old]), (Side::New, inserted)]
}

/// Turns groups of some of the items, whose `indices` are given, into groups of all.
pub fn among_all(groups: Vec<PairedItems>, indices: &Pair<Vec<usize>>) -> Vec<PairedItems> {
    let widened = |group: PairedItems| {
        Pair::from_fn(|side| indices[side][group[side].start]..indices[side][group[side].end - 1] + 1)
    };
    groups.into_iter().map(widened).collect()
}

/// Also pairs what shares no text: items that are `alike`, at either end of a gap, and within it if the new one
/// `stands_out`.
pub fn fill_gaps(
    groups: Vec<PairedItems>,
    lens: Pair<usize>,
    alike: impl Fn(Pair<usize>) -> bool,
    stands_out: impl Fn(usize) -> bool,
) -> Vec<PairedItems> {
    let mut filled = Vec::with_capacity(groups.len());
    for (mut gap, group) in with_gaps(groups, lens) {
        while gap.all(|range| !range.is_empty()) && alike(Pair::new(gap.old.start, gap.new.start)) {
            filled.push(single(Pair::new(gap.old.start, gap.new.start)));
            gap = gap.map(|range| range.start + 1..range.end);
        }
        let mut trailing = Vec::new();
        while gap.all(|range| !range.is_empty()) && alike(Pair::new(gap.old.end - 1, gap.new.end - 1)) {
            gap = gap.map(|range| range.start..range.end - 1);
            trailing.push(single(Pair::new(gap.old.end, gap.new.end)));
        }
        for new in gap.new.filter(|&new| stands_out(new)) {
            if let Some(old) = gap.old.clone().take(LOOKAHEAD).find(|&old| alike(Pair::new(old, new))) {
                filled.push(single(Pair::new(old, new)));
                gap.old.start = old + 1;
            }
        }
        filled.extend(trailing.into_iter().rev());
        filled.extend(group);
    }
    filled
}
