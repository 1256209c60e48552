//! Runs the greedy on the words of the unsettled tiles. Each fragment is a vote that two tiles belong together.

use super::board::Board;
use super::score;
use crate::engine::greedy::{Greedy, Ties};
use crate::engine::{Claims, End, Match};
use crate::pair::Pair;
use crate::parallel;

/// Equal lines are settled, so few long matches are left.
const PHASES: [usize; 4] = [18, 6, 3, 2];

/// Runs of equal words, in new order.
pub(super) fn fragments(board: &Board) -> Vec<Match> {
    if board.coarse {
        return Vec::new();
    }
    let ids = board.words.as_ref().map(|words| &words.ids[..]);
    let guides = board.links.iter().map(|link| End::First.of(&board.words_in(&link.tiles)));
    let greedy = Greedy::new(ids, ids.map(|ids| Claims::none(ids.len())), Ties::Nearest).guided_by(guides);
    greedy.run_in(&PHASES, score::shortest_fragment)
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Vote {
    tiles: Pair<usize>,
    weight: usize,
}

/// The pairs of tiles with enough votes.
pub(super) fn votes(board: &Board, fragments: Vec<Match>) -> Vec<Pair<usize>> {
    /// Finding a fragment's tiles takes about as long as reading this many bytes.
    const BYTES_PER_FRAGMENT: usize = 64;
    let mut votes = parallel::flat_map(BYTES_PER_FRAGMENT, &fragments, |&fragment| votes_of(board, fragment));
    votes.sort_unstable();
    let min_weight = score::MIN_VOTE.min(score::usual_move(board.task.options));
    let mut voted = Vec::new();
    for votes in votes.chunk_by(|one, next| one.tiles == next.tiles) {
        let tiles = votes[0].tiles;
        let weight: usize = votes.iter().map(|vote| vote.weight).sum();
        let lighter_tile = board.at(tiles).map(|tile| tile.weight as usize).smaller();
        if weight >= min_weight && weight * score::MIN_SHARE_DIVISOR >= lighter_tile {
            voted.push(tiles);
        }
    }
    voted
}

/// One vote for each pair of tiles that a fragment runs through.
fn votes_of(board: &Board, mut rest: Match) -> impl Iterator<Item = Vote> {
    std::iter::from_fn(move || {
        if rest.len == 0 {
            return None;
        }
        let tiles = Pair::from_fn(|side| board.tile_of_word(side, rest.start[side]));
        let room = Pair::from_fn(|side| board.tiles[side][tiles[side] + 1].first_word as usize - rest.start[side]);
        let within = Match { len: rest.len.min(room.smaller()), ..rest };
        rest = Match { start: within.end(), len: rest.len - within.len };
        Some(Vote { tiles, weight: board.shared(&[within]) })
    })
}
