//! The lines of a patch: as few changed as can be, and a note of those that moved.

use super::keys::Keys;
use super::score::{self, Extent};
use super::words;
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
    let runs = match keys.is_monotonous() {
        true => keys.in_order(&files),
        false => {
            let hopeful = Pair::from_fn(|side| may_anchor(&keys, side));
            keys.equal_runs(&files, &[], |side, at| hopeful[side][at])
        }
    };
    let is_anchor = |run: &Match| {
        keys.is_monotonous()
            || run.len >= score::LONG_RUN_LINES
            || run.range(Side::New).any(|at| keys.is_unique(Side::New, at))
    };
    let (stays, mut moves) = in_place(&files, runs.into_iter().filter(is_anchor).collect());
    let stay = |(span, anchors): (Span, Vec<Match>)| Track {
        kind: Kind::Stay,
        matches: filled(&keys, &span, anchors, |_, _| true),
        span,
    };
    let is_move = |run: &Match| {
        let text =
            &tokens.texts.new[tokens.sides.new.file_of(run.start.new)][tokens.bytes(Side::New, &run.range(Side::New))];
        let is_large = options.min_move.is_none_or(|floor| text::visible_len(text) >= floor);
        options.find_moves && is_large && words::weighs(text, score::min_worth(Extent::Lines, false, options))
    };
    moves.retain(is_move);
    LineAlignment { stays: files.into_iter().zip(stays).map(stay).collect(), moves }
}

/// Parts some `runs`, in new order, into those that stay in each of the `files`, and those that are displaced.
pub(super) fn in_place(files: &[Span], mut runs: Vec<Match>) -> (Vec<Vec<Match>>, Vec<Match>) {
    let file_of = |run: &Match| files.partition_point(|file| file.new.end < run.start.new);
    let weight = |run: &Match| if files[file_of(run)].old.contains(&run.start.old) { run.len } else { 0 };
    let old_starts: Vec<usize> = runs.iter().map(|run| run.start.old).collect();
    let mut is_staying = super::arrange::heaviest_in_order(&old_starts, |run| weight(&runs[run])).into_iter();
    let mut stays = vec![Vec::new(); files.len()];
    runs.extract_if(.., |_| is_staying.next() == Some(true)).for_each(|run| stays[file_of(&run)].push(run));
    runs.shrink_to_fit();
    (stays, runs)
}

/// For each line, whether the lines around it that both sides have could make an anchor.
fn may_anchor(keys: &Keys, side: Side) -> Vec<bool> {
    let mut is_hopeful = vec![false; keys.ids[side].len()];
    let mut start = 0;
    while start < is_hopeful.len() {
        // The separator after the last file stands on one side only.
        let end = start + (start..).take_while(|&at| keys.is_shared(side, at)).count();
        if end - start >= score::LONG_RUN_LINES || (start..end).any(|at| keys.is_unique(side, at)) {
            is_hopeful[start..end].fill(true);
        }
        start = end + 1;
    }
    is_hopeful
}

/// The `anchors` of a file, with the DP's choice among the free lines between them.
pub(super) fn filled(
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
                gap[side].clone().filter(|&at| is_free(side, at) && keys.is_shared(side, at)).collect()
            });
            let ids: Pair<Vec<u32>> = Pair::from_fn(|side| shared[side].iter().map(|&at| keys.ids[side][at]).collect());
            for found in subsequence::bounded(ids.slices()) {
                let start = |step: usize| Pair::from_fn(|side| shared[side][found.start[side] + step]);
                (0..found.len).for_each(|step| Match { start: start(step), len: 1 }.append_to(&mut kept));
            }
        }
        anchors.get(index).into_iter().for_each(|anchor| anchor.append_to(&mut kept));
    }
    kept
}
