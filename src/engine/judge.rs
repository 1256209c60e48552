//! Dissolves moves that are too slight to be real.
//!
//! A move must explain enough text that nothing else explains. It needs more when its ends fall
//! in mid-sentence, as those of a recurring phrase do, and less when it is a whole distinctive line.

use std::ops::Range;

use super::Holes;
use super::fill::Filler;
use super::{Alignment, Claims, End, Settings, Sides, Track, cost, hull, recurrence, total_weight};
use crate::pair::{Pair, Side};

/// A move of this many times the minimum is real wherever it lies.
const BEYOND_DOUBT: usize = 6;
/// Each of a move's four ends that is ragged adds this fraction of the minimum.
const RAGGED_END_DIVISOR: usize = 5;
/// Each end that is neat, at a clean break and next to matched text, takes off this fraction.
const NEAT_END_DIVISOR: usize = 10;
/// Changed words between a move's matches and its ends add this fraction of their weight.
const CHANGED_END_DIVISOR: usize = 2;
/// A line that occurs once on each side needs only this fraction of the minimum.
const LINE_DIVISOR: usize = 5;

/// The least weight at which whole lines can be a move.
pub(super) fn min_line_move(settings: &Settings) -> usize {
    settings.min_move / LINE_DIVISOR
}

/// Removes the unconvincing moves. Returns whether there were any.
pub(super) fn dissolve_slight_moves(
    sides: &Sides,
    settings: &Settings,
    alignment: &mut Alignment,
    filler: &mut Filler,
) -> bool {
    let matched = Pair::of_matches(sides, alignment.tracks().flat_map(|track| &track.matches));
    let is_unrelated = alignment.is_unrelated(sides);
    let is_large = |block: &Track| cost::substance(sides, &block.matches) >= settings.min_move * BEYOND_DOUBT;
    let (mut sure, doubtful): (Vec<_>, Vec<_>) = std::mem::take(&mut alignment.blocks).into_iter().partition(is_large);
    if is_unrelated {
        alignment.blocks = sure;
        return !doubtful.is_empty();
    }

    let mut suspects = Vec::new();
    for (is_distinctive, block) in distinctive_lines(sides, settings, &doubtful, &matched).into_iter().zip(doubtful) {
        if is_distinctive { &mut sure } else { &mut suspects }.push(block);
    }
    alignment.blocks = sure;
    let count = suspects.len();
    let margin = |block: &Track| {
        let changed_ends = sides.weights_of(&block.span).sum() - sides.weights_of(&hull(&block.matches)).sum();
        cost::substance(sides, &block.matches)
            .checked_sub(required(sides, settings, block, &matched) + changed_ends / CHANGED_END_DIVISOR)
    };
    suspects.retain(|block| margin(block).is_some());
    let in_place = matched_without(sides, alignment, &suspects, filler);
    suspects.retain(|block| margin(block) >= Some(explained(sides, block, &in_place)));
    let dissolved_any = suspects.len() < count;
    alignment.blocks.append(&mut suspects);
    dissolved_any
}

/// Whether each block is unedited whole lines that occur once on each side.
fn distinctive_lines(sides: &Sides, settings: &Settings, blocks: &[Track], matched: &Pair<Claims>) -> Vec<bool> {
    let is_lines = |block: &Track| {
        let weight = total_weight(&block.matches, sides);
        // Too short to pay for a move, it is one only in a plain reordering.
        let pays = 2 * (weight + cost::RUN) >= cost::MOVE
            || Side::BOTH.iter().all(|&side| End::BOTH.iter().any(|&end| is_snug(block, end, matched)[side]));
        block.matches.len() == 1
            && block.span == hull(&block.matches)
            && weight >= min_line_move(settings)
            && pays
            && Side::BOTH.iter().all(|&side| sides[side].is_whole_lines(&block.span[side]))
    };
    let candidates: Vec<usize> = (0..blocks.len()).filter(|&index| is_lines(&blocks[index])).collect();
    let passages: Vec<&[u32]> =
        candidates.iter().map(|&index| &sides.old.ids[blocks[index].span.old.clone()]).collect();
    let unique = sides.as_ref().map(|sequence| recurrence::are_unique(sequence, &passages, true));
    let mut distinctive = vec![false; blocks.len()];
    candidates.into_iter().enumerate().for_each(|(at, index)| distinctive[index] = unique.old[at] && unique.new[at]);
    distinctive
}

/// Whether, on each side, this end of the block touches other matched text.
fn is_snug(block: &Track, end: End, matched: &Pair<Claims>) -> Pair<bool> {
    Pair::from_fn(|side| matched[side].contains(end.token(end.of(&block.span)[side], 0)))
}

/// The substance that a block needs, going by how its four ends are cut.
fn required(sides: &Sides, settings: &Settings, block: &Track, matched: &Pair<Claims>) -> usize {
    let ends = End::BOTH.into_iter().flat_map(|end| Side::BOTH.map(|side| (end, side)));
    ends.fold(settings.min_move, |required, (end, side)| {
        match (is_snug(block, end, matched)[side], sides[side].breaks[end.of(&block.span)[side]].is_clean()) {
            (true, true) => required - settings.min_move / NEAT_END_DIVISOR,
            (false, false) => required + settings.min_move / RAGGED_END_DIVISOR,
            _ => required,
        }
    })
}

/// The tokens that the other tracks would match in the gaps that the `suspects` lie in.
fn matched_without(sides: &Sides, alignment: &Alignment, suspects: &[Track], filler: &mut Filler) -> Pair<Claims> {
    let mut matched = sides.as_ref().map(|sequence| Claims::none(sequence.len()));
    if !suspects.is_empty() {
        let (holes, vacated) = (Holes::new(alignment.blocks.iter()), Holes::new(suspects.iter()));
        for gap in alignment.tracks().flat_map(Track::gaps).filter(|gap| vacated.any_in(gap)) {
            filler.try_gap(&gap, &holes).into_iter().for_each(|found| matched.claim(found));
        }
    }
    matched
}

/// The weight of the block's matched text that `in_place` matches too, averaged over the sides.
fn explained(sides: &Sides, block: &Track, in_place: &Pair<Claims>) -> usize {
    let unexplained = |side: Side, tokens: Range<usize>| -> usize {
        in_place[side].free_within(tokens).map(|run| sides[side].weight(run)).sum()
    };
    let left: usize =
        block.matches.iter().flat_map(|found| Side::BOTH.map(|side| unexplained(side, found.range(side)))).sum();
    total_weight(&block.matches, sides).saturating_sub(left / 2)
}
