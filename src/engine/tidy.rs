//! Puts the ends of edits and blocks where a person would.

use std::cmp::Reverse;
use std::ops::Range;

use super::Holes;
use super::{Alignment, Claims, End, Kind, Match, Sides, Track, between, hull, total_weight};
use crate::pair::{Pair, Side};

/// How far an edit may slide, in tokens; it only matters in periodic text.
const MAX_SLIDE: usize = 256;
/// Sliding two edits into one beats any choice of breaks.
const MERGE_BONUS: usize = 1000;
/// A block takes in at most this many changed tokens to reach the end of its sentence or line.
const MAX_WIDENING: usize = 8;

/// An overhang is at most one part in this many of its block.
const MAX_OVERHANG_SHARE: usize = 5;
/// A match that runs on for no more than this weight, past the end of its paragraph, does so by chance.
const MAX_OVERHANG: usize = 16;

/// Cuts a block back to a clean break, where only a word or two lie between that and a ragged end.
pub(super) fn trim_overhangs(sides: &Sides, block: &mut Track) {
    let limit = MAX_OVERHANG.min(total_weight(&block.matches, sides) / MAX_OVERHANG_SHARE);
    for end in
        End::BOTH.into_iter().filter(|end| !sides.is_clean_cut(end.of(&hull(&block.matches)))).collect::<Vec<_>>()
    {
        let places =
            block.matches.iter().flat_map(|found| (0..found.len).map(|offset| found.start.map(|start| start + offset)));
        let inward: Vec<Pair<usize>> =
            if end == End::First { places.take(limit + 1).collect() } else { places.rev().take(limit + 1).collect() };
        let mut weight = 0;
        let within_reach = inward.into_iter().take_while(|at| {
            let before = weight;
            weight += usize::from(sides.new.weights[at.new]);
            before <= limit
        });
        let cuts = within_reach
            .map(|at| at.map(|at| at + usize::from(end == End::Last)))
            .filter(|&cut| sides.is_clean_cut(cut));
        let Some(cut) = cuts.min_by_key(|&cut| Reverse(sides.cut_strength(cut))) else { continue };
        keep_within(block, if end == End::First { cut.new..usize::MAX } else { 0..cut.new });
    }
    // This also undoes the trial widening that the block was judged with.
    block.span = hull(&block.matches);
}

/// Drops the matches outside `kept`, a range of the new side that holds some of them.
fn keep_within(block: &mut Track, kept: Range<usize>) {
    for found in &mut block.matches {
        let skipped = kept.start.saturating_sub(found.start.new);
        let len = found.end().new.min(kept.end).saturating_sub(found.start.new + skipped);
        *found = Match { len, ..found.shifted(Pair::new(skipped, skipped)) };
    }
    block.matches.retain(|found| found.len > 0);
    block.span = hull(&block.matches);
}

/// Takes from the end of a block the lines that only close brackets which it did not open.
pub(super) fn balance(sides: &Sides, block: &mut Track, nesting: &dyn Fn(u32) -> isize) {
    /// Such a line is at most `}));`, and a block seldom ends with more than a few.
    const MAX_CLOSING_TOKENS: usize = 4;
    const MAX_CLOSING_LINES: usize = 4;
    for _ in 0..MAX_CLOSING_LINES {
        let (last, sequence) = (block.matches[block.matches.len() - 1], &sides.new);
        let last_line =
            last.range(Side::New).skip(1).rev().take(MAX_CLOSING_TOKENS).find(|&at| sequence.breaks[at].starts_line());
        let Some(cut) = last_line.filter(|&at| nesting(sequence.ids[at]) < 0) else { return };
        let left_open = |side: Side| {
            let before = block.span[side].start..block.span[side].end - (last.end().new - cut);
            sides[side].ids[before].iter().fold(0, |depth, &id| (depth + nesting(id)).max(0))
        };
        if Side::BOTH.into_iter().any(|side| left_open(side) > 0) {
            return;
        }
        keep_within(block, 0..cut);
    }
}

/// Slides each pure insertion or deletion to the strongest breaks that give the same text.
pub(super) fn slide_edits(sides: &Sides, track: &mut Track, holes: &Holes) {
    if track.kind != Kind::Stay && track.matches.len() == 1 {
        return;
    }
    // Empty matches at the ends let an edit slide away from the start or end of a file.
    let [first, last] = End::BOTH.map(|end| Match { start: end.of(&track.span), len: 0 });
    let is_stay = track.kind == Kind::Stay;
    let mut padded = Vec::with_capacity(track.matches.len() + 2);
    padded.extend(is_stay.then_some(first));
    track.matches.iter().for_each(|found| found.append_to(&mut padded));
    if is_stay && padded.last().is_none_or(|found| found.end() != last.start) {
        padded.push(last);
    }

    let mut done: Vec<Match> = Vec::with_capacity(padded.len());
    for (index, &(mut after)) in padded.iter().enumerate() {
        let is_first = done.len() == 1;
        if let Some(before) = done.last_mut()
            && let gap = between(before.end(), after.start)
            && gap.old.is_empty() != gap.new.is_empty()
            && !holes.any_in(&gap)
        {
            let is_outer = [is_first, index + 1 == padded.len()];
            let shift = best_shift(sides, &gap, [before.len, after.len], is_outer, is_stay);
            before.len = before.len.saturating_add_signed(shift);
            after.start = after.start.map(|start| start.saturating_add_signed(shift));
            after.len = after.len.saturating_add_signed(-shift);
            if before.len == 0 && !is_first {
                done.pop();
            }
        }
        if after.len > 0 || done.is_empty() {
            done.push(after);
        }
    }
    done.retain(|found| found.len > 0);
    track.matches = done;
}

/// How far to slide the one-sided `gap`, between matches of these `lengths`.
fn best_shift(
    sides: &Sides,
    gap: &Pair<Range<usize>>,
    lengths: [usize; 2],
    is_outer: [bool; 2],
    may_empty_outer: bool,
) -> isize {
    let side = if gap.old.is_empty() { Side::New } else { Side::Old };
    let (ids, edit) = (&sides[side].ids, &gap[side]);
    let score = |shift: isize| {
        let strength = |side: Side, at: usize| sides[side].breaks[at.saturating_add_signed(shift)].strength();
        strength(side, edit.start) + strength(side, edit.end) + strength(side.other(), gap[side.other()].start)
    };
    let mut best = (score(0), 0);
    for (index, end) in End::BOTH.into_iter().enumerate() {
        let limit = lengths[index] - usize::from(is_outer[index] && !may_empty_outer);
        let repeats = |&step: &usize| ids[end.token(edit.start, step)] == ids[end.token(edit.end, step)];
        for steps in (0..limit.min(MAX_SLIDE)).take_while(repeats).map(|step| step + 1) {
            let shift = if end == End::First { -(steps as isize) } else { steps as isize };
            let merges = steps == lengths[index] && !is_outer[index];
            best = best.max((score(shift) + if merges { MERGE_BONUS } else { 0 }, shift));
        }
    }
    best.1
}

/// Widens blocks over the few changed tokens that part them from a clean break, so that a changed
/// first or last word travels with its sentence.
///
/// `resembles` says whether two single tokens are versions of each other. Such pairs join too.
pub(super) fn widen_blocks(sides: &Sides, alignment: &mut Alignment, resembles: &dyn Fn(Pair<usize>) -> bool) {
    let mut claims = sides.as_ref().map(Claims::separators);
    for track in alignment.tracks() {
        for side in Side::BOTH.into_iter().filter(|&side| track.owns(side)) {
            track.matches.iter().for_each(|found| claims[side].claim(found.range(side)));
        }
    }
    let any_source = Claims::separators(&sides.old);
    for block in &mut alignment.blocks {
        for end in End::BOTH {
            let edge = end.of(&block.span);
            let room = Pair::from_fn(|side| {
                if block.owns(side) { &claims[side] } else { &any_source }.room(end, edge[side], MAX_WIDENING)
            });
            let to_clean_break = Pair::from_fn(|side| {
                (0..=room[side]).find(|&steps| sides[side].breaks[end.outward(edge[side], steps)].is_clean())
            });
            let alike =
                (0..room.smaller()).take_while(|&step| resembles(edge.map(|edge| end.token(edge, step)))).count();
            let steps = match to_clean_break {
                _ if alike > 0 => Pair::new(alike, alike),
                // Leaving out more of a copy's source would only add to the reading.
                Pair { old: Some(old), new: Some(new) } if block.owns(Side::Old) || old <= new.min(1) => {
                    Pair::new(old, new)
                }
                _ => continue,
            };
            for side in Side::BOTH {
                let gained = end.tokens(edge[side], steps[side]);
                block.span[side] = block.span[side].start.min(gained.start)..block.span[side].end.max(gained.end);
                if block.owns(side) {
                    claims[side].claim(gained);
                }
            }
        }
    }
}
