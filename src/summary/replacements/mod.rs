//! Words, names and short phrases that were replaced in the same way again and again.

mod chance;
mod search;
mod tally;

use std::ops::Range;

use crate::pair::Pair;
use crate::{Script, Unit};

/// Twice may be chance.
const MIN_COUNT: usize = 3;
/// More would push the changes off the first screen, and each costs a search of the new text.
const MAX_LISTED: usize = 10;
/// A list for programs ends here, which bounds the searches.
const MAX_FOUND: usize = 500;

/// A place in a new text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot {
    pub file: usize,
    pub offset: usize,
}

impl Spot {
    pub fn line(self, script: &Script) -> usize {
        script.structures[self.file].new.lines().line_of(self.offset)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Replacement {
    /// With one space for any white space. They are not yet safe to print.
    pub words: Pair<Vec<u8>>,
    /// Where it was made, and where the old words still stand. Both are in reading order.
    pub made: Vec<Spot>,
    pub left: Vec<Spot>,
}

#[derive(Debug, Default)]
pub(crate) struct Replacements {
    /// The most frequent first.
    pub list: Vec<Replacement>,
    /// Whether the list was cut short.
    pub has_more: bool,
    /// The changes that consist of listed replacements alone, in order: a file, and a deletion and its insertion.
    pure: Vec<(usize, Range<usize>)>,
}

impl Script<'_> {
    /// The replacements that are listed for people.
    pub(crate) fn replacements(&self) -> &Replacements {
        self.replacements.get_or_init(|| Replacements::find(self, MAX_LISTED))
    }
}

impl Replacements {
    /// Also those that a reader is spared.
    pub fn all(script: &Script) -> Self {
        Replacements::find(script, MAX_FOUND)
    }

    fn find(script: &Script, limit: usize) -> Self {
        // A model's script is an answer in its own right, and other units are not words.
        if script.options.unit != Unit::Word || !script.distances.is_empty() {
            return Replacements::default();
        }
        let tally::Tally { mut candidates, pure } = tally::count(script);
        let mut ranked: Vec<usize> =
            (0..candidates.len()).filter(|&at| candidates[at].made.len() >= MIN_COUNT).collect();
        ranked.sort_by_key(|&at| (std::cmp::Reverse(candidates[at].made.len()), candidates[at].made[0]));
        let mut real = ranked.into_iter().take(2 * MAX_FOUND).filter_map(|at| {
            // One pass over the text for each, which a common word leaves early.
            let mut spots = search::spots(script, &candidates[at].words.old);
            let mut standing: Vec<Spot> = spots.by_ref().take(chance::enough(&candidates[at])).collect();
            (!chance::explains(script, &candidates[at], standing.len())).then(|| {
                standing.extend(spots);
                (at, standing)
            })
        });
        let listed: Vec<(usize, Vec<Spot>)> = real.by_ref().take(limit).collect();
        let has_more = real.next().is_some();

        let mut is_listed = vec![false; candidates.len()];
        listed.iter().for_each(|&(at, _)| is_listed[at] = true);
        let pure = pure.into_iter().filter(|change| change.candidates.iter().all(|&at| is_listed[at]));
        let take = |(at, left): (usize, _)| Replacement { left, ..std::mem::take(&mut candidates[at]) };
        let mut list: Vec<Replacement> = listed.into_iter().map(take).collect();
        search::keep_leftovers(script, &mut list);
        Replacements { list, has_more, pure: pure.map(|change| (change.file, change.edits)).collect() }
    }

    /// The indices of a file's edits that do nothing but make listed replacements, in order.
    pub fn edits_in(&self, file: usize) -> impl Iterator<Item = usize> {
        let changes = &self.pure[self.pure.partition_point(|change| change.0 < file)..];
        changes.iter().take_while(move |change| change.0 == file).flat_map(|change| change.1.clone())
    }
}

impl Replacement {
    /// Where it was made within some bytes of a file's new text.
    pub fn made_in(&self, file: usize, bytes: Range<usize>) -> &[Spot] {
        let index = |offset: usize| self.made.partition_point(|&spot| spot < Spot { file, offset });
        &self.made[index(bytes.start)..index(bytes.end)]
    }
}
