//! Words, names and short phrases that were replaced, lengthened or shortened in the same way again and again.

mod chance;
mod search;
mod swaps;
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
    /// The changes that consist of listed replacements alone, in order: a file, and some of its edits.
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
        let tally::SwapTally { mut candidates, pure } = tally::count(script);
        let mut ranked: Vec<usize> =
            (0..candidates.len()).filter(|&at| candidates[at].made.len() >= MIN_COUNT).collect();
        ranked.sort_by_key(|&at| (std::cmp::Reverse(candidates[at].made.len()), candidates[at].made[0]));
        let mut list = Vec::new();
        let mut is_listed = vec![false; candidates.len()];
        let mut has_more = false;
        for at in ranked.into_iter().take(2 * MAX_FOUND) {
            let Some(left) = standing_unless_chance(script, &candidates[at]) else { continue };
            has_more = list.len() == limit;
            if has_more {
                break;
            }
            is_listed[at] = true;
            list.push(Replacement { left, ..std::mem::take(&mut candidates[at]) });
        }
        let pure = pure.into_iter().filter(|change| change.candidates.iter().all(|&at| is_listed[at]));
        search::keep_leftovers(script, &mut list);
        Replacements { list, has_more, pure: pure.map(|change| (change.file, change.edits)).collect() }
    }

    /// The indices of a file's edits that do nothing but make listed replacements, in order.
    pub fn edits_in(&self, file: usize) -> impl Iterator<Item = usize> {
        let changes = &self.pure[self.pure.partition_point(|change| change.0 < file)..];
        changes.iter().take_while(move |change| change.0 == file).flat_map(|change| change.1.clone())
    }
}

/// Where the old words of a candidate still stand; `None` if they stand so often that it is only chance.
fn standing_unless_chance(script: &Script, candidate: &Replacement) -> Option<Vec<Spot>> {
    // One pass over the text, which a common word leaves early.
    let mut spots = search::standing(script, &candidate.words);
    let mut standing: Vec<Spot> = spots.by_ref().take(chance::enough(candidate)).collect();
    if chance::explains(script, candidate, standing.len()) {
        return None;
    }
    standing.extend(spots);
    Some(standing)
}

impl Replacement {
    /// Where it was made within some bytes of a file's new text.
    pub fn made_in(&self, file: usize, bytes: Range<usize>) -> &[Spot] {
        let index = |offset: usize| self.made.partition_point(|&spot| spot < Spot { file, offset });
        &self.made[index(bytes.start)..index(bytes.end)]
    }
}
