//! Ways to pair the items of two sequences, keeping their order.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashSet;

use crate::pair::{Pair, Side};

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
    ties.retain(|(tie, _)| !taken.new.contains(&tie.new) && taken.old.insert(tie.old) && taken.new.insert(tie.new));
    ties.sort_unstable();
    ties.into_iter().map(|(tie, _)| single(tie)).collect()
}

/// Each group, after the unpaired items before it; and then those at the end.
pub fn with_gaps(groups: Vec<Group>, lens: Pair<usize>) -> impl Iterator<Item = (Group, Option<Group>)> {
    groups.into_iter().map(Some).chain([None]).scan(Pair::new(0, 0), move |done, group| {
        let gap = Pair::from_fn(|side| done[side]..group.as_ref().map_or(lens[side], |group| group[side].start));
        *done = group.as_ref().map_or(lens, |group| group.as_ref().map(|range| range.end));
        Some((gap, group))
    })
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
        let room = |gap: &Group| 0..gap.as_ref().map(Range::len).smaller();
        let from_start = |gap: &Group, step| gap.as_ref().map(|range| range.start + step);
        let from_end = |gap: &Group, step| gap.as_ref().map(|range| range.end - 1 - step);
        let leading = room(&gap).take_while(|&step| alike(from_start(&gap, step))).count();
        filled.extend((0..leading).map(|step| single(from_start(&gap, step))));
        Side::BOTH.into_iter().for_each(|side| gap[side].start += leading);
        let trailing = room(&gap).take_while(|&step| alike(from_end(&gap, step))).count();
        let mut within = gap.as_ref().map(|range| range.start..range.end - trailing);
        for new in within.new.filter(|&new| stands_out(new)) {
            if let Some(old) = within.old.clone().take(LOOKAHEAD).find(|&old| alike(Pair::new(old, new))) {
                filled.push(single(Pair::new(old, new)));
                within.old.start = old + 1;
            }
        }
        filled.extend((0..trailing).rev().map(|step| single(from_end(&gap, step))));
        filled.extend(group);
    }
    filled
}
