//! Links fragments that lie close and in order on both sides: the same passage, with edits.

use std::cmp::Reverse;

use super::cost::RUN;
use super::{Match, Sides, between};
use crate::pair::Side;

/// Matches that ascend on both sides. Never empty.
pub(super) type Chain = Vec<Match>;

/// The longest edit that a link may cross, in tokens. Longer ones are bridged by `arrange`.
const MAX_GAP: usize = 32;
/// Skipped text counts against a link at this fraction of its weight, so that a chance fragment
/// far from a passage does not join it.
const SKIP_DIVISOR: usize = 2;

/// Chains `fragments`, which are in new order. Each fragment ends up in one chain.
pub(super) fn link(sides: &Sides, fragments: &[Match]) -> Vec<Chain> {
    let mut scores: Vec<usize> = Vec::with_capacity(fragments.len());
    let mut links: Vec<Option<usize>> = Vec::with_capacity(fragments.len());
    for (index, fragment) in fragments.iter().enumerate() {
        let near = |&earlier: &usize| fragment.start.new - fragments[earlier].end().new <= MAX_GAP;
        let best = (0..index).rev().take_while(near).filter_map(|earlier| {
            let toll = toll(sides, fragments[earlier], *fragment)?;
            let worth_it = toll < scores[earlier];
            worth_it.then(|| (scores[earlier] - toll, earlier))
        });
        let best = best.max();
        scores.push(2 * fragment.weight(sides) + best.map_or(0, |(score, _)| score));
        links.push(best.map(|(_, earlier)| earlier));
    }

    let mut by_score: Vec<usize> = (0..fragments.len()).collect();
    by_score.sort_unstable_by_key(|&index| (Reverse(scores[index]), index));
    let mut used = vec![false; fragments.len()];
    let mut chains = Vec::new();
    for last in by_score {
        let unused = |&index: &usize| !std::mem::replace(&mut used[index], true);
        let members = std::iter::successors(Some(last), |&index| links[index]).take_while(unused);
        let mut chain: Chain = members.map(|index| fragments[index]).collect();
        if !chain.is_empty() {
            chain.reverse();
            chains.push(chain);
        }
    }
    chains
}

/// What it costs to go from `first` to `second`, if they can be linked.
fn toll(sides: &Sides, first: Match, second: Match) -> Option<usize> {
    let old_gap = second.start.old.checked_sub(first.end().old).filter(|&gap| gap <= MAX_GAP)?;
    let gap = between(first.end(), second.start);
    let same_files = |&side: &Side| sides[side].file_of(gap[side].start) == sides[side].file_of(gap[side].end);
    let runs = usize::from(old_gap > 0) + usize::from(!gap.new.is_empty());
    Side::BOTH.iter().all(same_files).then(|| runs * RUN + sides.weights_of(&gap).sum() / SKIP_DIVISOR)
}

/// Cuts chains wherever another chain has a match in one of their gaps, so no two spans overlap.
pub(super) fn disentangle(chains: Vec<Chain>) -> Vec<Chain> {
    let mut matches: Vec<(Match, usize)> =
        chains.iter().enumerate().flat_map(|(owner, chain)| chain.iter().map(move |&found| (found, owner))).collect();
    matches.sort_by_key(|(found, _)| found.start.old);
    let mut ranked: Vec<(usize, (Match, usize))> = matches.into_iter().enumerate().collect();
    ranked.sort_by_key(|(_, (found, _))| found.start.new);
    ranked
        .chunk_by(|(rank, (_, owner)), (next_rank, (_, next_owner))| owner == next_owner && rank + 1 == *next_rank)
        .map(|neighbours| neighbours.iter().map(|(_, (found, _))| *found).collect())
        .collect()
}
