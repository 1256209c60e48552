//! The lines of a patch: anchors, a common subsequence between them, and the runs that moved.

use std::ops::Range;

use super::keys::Keys;
use super::score::{self, MoveKind};
use super::{order, words};
use crate::Options;
use crate::engine::{Kind, Match, Span, Track, gaps, subsequence};
use crate::pair::{Pair, Side};
use crate::text;
use crate::token::Tokens;

/// What became of the lines of all files, by their positions among the tokens.
pub(crate) struct LineAlignment {
    /// One for each file pair.
    pub stays: Vec<Track>,
    pub moves: Vec<Match>,
}

pub(crate) fn align(tokens: &Tokens, options: &Options) -> LineAlignment {
    let ids = tokens.sides.as_ref().map(|sequence| sequence.ids.clone());
    let count = ids.old.iter().chain(&ids.new).max().map_or(0, |&id| id as usize + 1);
    let keys = Keys::new(ids, count);
    let files: Vec<Span> = (0..tokens.sides.new.files.len())
        .map(|file| tokens.sides.as_ref().map(|side| side.files[file].clone()))
        .collect();
    let (anchors, mut moves) = order::stays_and_displaced(&files, anchors(&keys, &files));
    moves.retain(|&run| is_move(run, tokens, options));
    let mut stays = Vec::with_capacity(files.len());
    for (span, anchors) in files.into_iter().zip(anchors) {
        let matches = with_gaps_matched(&keys, &span, anchors, |_, _| true);
        stays.push(Track { kind: Kind::Stay, matches, span });
    }
    LineAlignment { stays, moves }
}

/// The runs that are long or hold a unique line, in new order.
fn anchors(keys: &Keys, files: &[Span]) -> Vec<Match> {
    if keys.is_monotonous() {
        return keys.in_order(files);
    }
    let may_anchor = Pair::from_fn(|side| may_anchor(keys, side));
    let mut runs = keys.equal_runs(files, &[], |side, at| may_anchor[side][at]);
    runs.retain(|run| is_anchor(keys, Side::New, run.range(Side::New)));
    runs
}

fn is_anchor(keys: &Keys, side: Side, mut lines: Range<usize>) -> bool {
    lines.len() >= score::LONG_RUN_LINES || lines.any(|at| keys.is_unique(side, at))
}

fn is_move(run: Match, tokens: &Tokens, options: &Options) -> bool {
    let file = tokens.sides.new.file_of(run.start.new);
    let text = &tokens.texts.new[file][tokens.bytes(Side::New, &run.range(Side::New))];
    let is_large = options.min_move.is_none_or(|floor| text::visible_len(text) >= floor);
    options.find_moves && is_large && words::weighs_at_least(text, score::min_worth(MoveKind::Lines, false, options))
}

/// For each line, whether the lines around it that both sides have could make an anchor.
fn may_anchor(keys: &Keys, side: Side) -> Vec<bool> {
    let mut may_anchor = vec![false; keys.ids[side].len()];
    let mut start = 0;
    while start < may_anchor.len() {
        // The separator after the last file stands on one side only.
        let end = start + (start..).take_while(|&at| keys.is_on_other_side(side, at)).count();
        if is_anchor(keys, side, start..end) {
            may_anchor[start..end].fill(true);
        }
        start = end + 1;
    }
    may_anchor
}

/// The `anchors` of a file, with the DP's choice among the free lines between them.
pub(super) fn with_gaps_matched(
    keys: &Keys,
    file: &Span,
    anchors: Vec<Match>,
    is_free: impl Fn(Side, usize) -> bool,
) -> Vec<Match> {
    // The runs of monotonous text are already all that it has in order.
    if keys.is_monotonous() {
        return anchors;
    }
    let mut kept = Vec::new();
    for (index, gap) in gaps(file, &anchors).enumerate() {
        if !gap.any(|lines| lines.is_empty()) {
            let shared: Pair<Vec<usize>> = Pair::from_fn(|side| {
                gap[side].clone().filter(|&at| is_free(side, at) && keys.is_on_other_side(side, at)).collect()
            });
            let ids: Pair<Vec<u32>> = Pair::from_fn(|side| shared[side].iter().map(|&at| keys.ids[side][at]).collect());
            for found in subsequence::bounded(ids.slices()) {
                for at in found.places() {
                    Match { start: Pair::from_fn(|side| shared[side][at[side]]), len: 1 }.append_to(&mut kept);
                }
            }
        }
        if let Some(anchor) = anchors.get(index) {
            anchor.append_to(&mut kept);
        }
    }
    kept
}
