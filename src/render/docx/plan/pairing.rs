//! Ways to pair the items of two sequences, keeping their order.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashSet;

use crate::pair::Pair;

/// How far a picture or table is sought on the other side of a change. It keeps the search linear.
const LOOKAHEAD: usize = 512;

/// Old and new items that go together.
pub type Group = Pair<Range<usize>>;

pub fn single(pair: Pair<usize>) -> Group {
    pair.map(|index| index..index + 1)
}

/// Gives each item at most one partner, by the heaviest of `ties`.
pub fn heaviest(mut ties: Vec<(Pair<usize>, usize)>) -> Vec<Group> {
    ties.sort_by_key(|&(_, weight)| Reverse(weight));
    let mut taken = Pair::<HashSet<usize>>::default();
    let mut chosen = Vec::new();
    for (tie, _) in ties {
        if !taken.old.contains(&tie.old) && !taken.new.contains(&tie.new) {
            taken.old.insert(tie.old);
            taken.new.insert(tie.new);
            chosen.push(tie);
        }
    }
    chosen.sort_unstable();
    chosen.into_iter().map(single).collect()
}

/// Each group, after the unpaired items before it; and then those at the end.
pub fn with_gaps(groups: Vec<Group>, lens: Pair<usize>) -> Vec<(Group, Option<Group>)> {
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

/// Turns groups of some of the items, whose `indices` are given, into groups of all.
pub fn among_all(groups: Vec<Group>, indices: &Pair<Vec<usize>>) -> Vec<Group> {
    let widened =
        |group: Group| Pair::from_fn(|side| indices[side][group[side].start]..indices[side][group[side].end - 1] + 1);
    groups.into_iter().map(widened).collect()
}

/// Also pairs what no text ties: items that are `alike`, at either end of a gap, and within it if the new one
/// `stands_out`.
pub fn fill_gaps(
    groups: Vec<Group>,
    lens: Pair<usize>,
    alike: impl Fn(Pair<usize>) -> bool,
    stands_out: impl Fn(usize) -> bool,
) -> Vec<Group> {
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
