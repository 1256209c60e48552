//! Matches two sequences of token ids. The engine does no I/O and knows no text.
//!
//! Stages 1 to 3 (`greedy`, `subsequence`, `recover`) are Shapira and Storer's block-move
//! algorithm. The other modules assemble and tidy its fragments for a reader.

mod arrange;
pub(crate) mod bit_parallel;
mod chain;
mod chance;
mod claims;
mod contest;
mod copies;
mod cost;
mod fill;
pub(crate) mod greedy;
mod grow;
pub(crate) mod hirschberg;
mod holes;
mod judge;
mod lines;
mod recover;
mod recurrence;
mod rewrite;
mod seeds;
mod sequence;
mod sparse;
pub(crate) mod subsequence;
#[cfg(test)]
mod tests;
mod tidy;
mod track;
mod weighted;

pub(crate) use claims::Claims;
pub(crate) use holes::Holes;
pub(crate) use recover::{pair_equal, recover_moves};
pub(crate) use sequence::{Break, Sequence, Sides};
pub(crate) use track::{Alignment, End, Kind, Match, Span, Track, between, gaps};
use track::{hull, total_weight};

use crate::pair::{Pair, Side};
use chain::Chain;
use chance::Chance;
use fill::Filler;
use greedy::{Greedy, Ties};

pub(crate) struct Settings<'a> {
    pub find_moves: bool,
    /// The weight that an ordinary move needs.
    pub min_move: usize,
    /// The weight below which nothing is a move or a copy, however convincing.
    pub floor: usize,
    /// The fewest tokens in a row that hint at a passage rather than at chance.
    pub min_fragment: usize,
    /// The tokens in a row that a copy must share with its source; 0 finds no copies.
    pub copy_seed: usize,
    /// The heaviest match that may be dropped from the midst of a rewrite.
    pub max_island: usize,
    /// For an id, 1 if it opens a bracket, -1 if it closes one, and otherwise 0.
    pub nesting: &'a dyn Fn(u32) -> isize,
    /// Whether two unequal tokens are versions of each other.
    pub resembles: &'a dyn Fn(Pair<usize>) -> bool,
}

/// A chain lighter than this fraction of a move is left for the gap DP to find again.
const SLIGHT_CHAIN_DIVISOR: usize = 3;

pub(crate) fn align(sides: &Sides, settings: &Settings) -> Alignment {
    let mut alignment = arrange::arrange(sides, passages(sides, settings));
    let mut filler = Filler::new(sides, settings, &alignment);
    if settings.find_moves {
        assemble_moves(sides, settings, &mut alignment, &mut filler);
        for block in &mut alignment.blocks {
            tidy::trim_overhangs(sides, block);
            tidy::balance(sides, block, settings.nesting);
        }
        alignment.blocks.retain(|block| sides.weights_of(&block.span).larger() >= settings.floor);
    } else {
        alignment.blocks.clear();
    }

    let holes = Holes::new(alignment.blocks.iter());
    for track in alignment.tracks_mut() {
        filler.fill(track, &holes);
        tidy::slide_edits(sides, track, &holes);
    }
    if settings.find_moves && settings.copy_seed > 0 {
        copies::find(sides, settings, &mut alignment, &mut filler);
    }
    tidy::widen_blocks(sides, &mut alignment, settings.resembles);
    alignment.coarse = filler.gave_up;
    alignment
}

/// The passages that the two sides share, as chains whose spans do not overlap.
fn passages(sides: &Sides, settings: &Settings) -> Vec<Chain> {
    let files = sides.old.files.iter().zip(&sides.new.files);
    let is_same = |old: &std::ops::Range<usize>, new: &std::ops::Range<usize>| {
        sides.old.ids[old.clone()] == sides.new.ids[new.clone()]
    };
    // An unchanged file is matched as it stands. For the others the match is empty, but it still
    // tells the greedy which places are near each other.
    let starts: Vec<Match> = files
        .map(|(old, new)| Match::new(old.start, new.start, if is_same(old, new) { old.len() } else { 0 }))
        .collect();
    let greedy =
        Greedy::new(sides.ids(), Pair::of_matches(sides, &starts), Ties::Nearest).guided_by(starts.iter().copied());
    let chance = Chance::new(sides, settings.min_fragment);
    let fragments = greedy.run(|free| chance.shortest_fragment(free));

    let min_chain = settings.min_move / SLIGHT_CHAIN_DIVISOR;
    let min_lines = judge::min_line_move(settings);
    let has_lines = |chain: &Chain| {
        let span = hull(chain);
        Side::BOTH.iter().all(|&side| {
            sides[side].breaks[span[side].start..=span[side].end].iter().filter(|before| before.starts_line()).count()
                > 1
        })
    };
    let is_passage = |chain: &Chain| {
        let weight = total_weight(chain, sides);
        weight >= min_chain || (weight >= min_lines && has_lines(chain))
    };
    let fragments = if settings.find_moves { lines::reunite(sides, fragments, min_lines) } else { fragments };
    let mut chains = chain::link(sides, &fragments);
    chains.retain(is_passage);
    let mut chains = contest::settle(sides, chain::disentangle(chains));
    chains.retain(is_passage);
    let mut chains = chain::disentangle(lines::take_heads(sides, chains));
    chains.extend(starts.into_iter().filter(|whole| whole.len > 0).map(|whole| vec![whole]));
    chains
}

/// Completes each move with the edits at its ends, and drops those that stay unconvincing.
fn assemble_moves(sides: &Sides, settings: &Settings, alignment: &mut Alignment, filler: &mut Filler) {
    let mut claims = Pair::of_matches(sides, alignment.tracks().flat_map(|track| &track.matches));
    alignment.blocks.sort_by_cached_key(|block| std::cmp::Reverse(block.span.new.len()));
    alignment.blocks.iter_mut().for_each(|block| grow::grow(sides, block, &mut claims));
    let holes = Holes::new(alignment.blocks.iter());
    alignment.blocks.iter_mut().for_each(|block| filler.fill(block, &holes));

    // A move is judged by the ends that it would be shown with.
    tidy::widen_blocks(sides, alignment, &|_| false);
    if judge::dissolve_slight_moves(sides, settings, alignment, filler) {
        // What the dissolved moves stood between may now be one block.
        let chains = alignment.tracks().map(|track| track.matches.clone()).collect();
        *alignment = arrange::arrange(sides, chain::disentangle(chains));
    }
}
