//! A closer says nothing of where it belongs, so it pairs as its opener did.

use foldhash::HashMap;

use super::board::{Board, Link};
use super::grow::grow;
use super::tiles::Role;
use crate::engine::Span;
use crate::pair::{Pair, Side};

/// What two closers must have in common.
#[derive(PartialEq, Eq, Hash)]
struct CloserKey<'a> {
    opener_link: usize,
    /// A settled tile holds many openers, and their text tells them apart. It is empty for any other tile.
    opener_text: &'a [u8],
    first_byte: u8,
}

/// Pairs the free closers among some `tiles`.
pub(super) fn follow_openers(board: &mut Board, tiles: &Span) {
    let closers = Pair::from_fn(|side| free_closers(board, side, tiles));
    let mut waiting: HashMap<CloserKey, Vec<usize>> = HashMap::default();
    for (old, key) in closers.old.into_iter().rev() {
        waiting.entry(key).or_default().push(old);
    }
    for (new, key) in closers.new {
        let Some(old) = waiting.get_mut(&key).and_then(Vec::pop) else { continue };
        let at = Pair::new(old, new);
        // An earlier pair of closers may have grown over these, as `})` does over `}` and `)`.
        if board.are_free(at)
            && let Some(link) = board.compare(at)
        {
            let opener = Some(board.links[key.opener_link].tiles.new.start as u32);
            board.add(Link { opener, ..grow(board, link) });
        }
    }
}

/// Those whose opener has a link.
fn free_closers<'a>(board: &Board<'a>, side: Side, tiles: &Span) -> Vec<(usize, CloserKey<'a>)> {
    let is_free_closer = |&at: &usize| board.tiles[side][at].role == Role::Closer && board.is_free(side, at);
    tiles[side].clone().filter(is_free_closer).filter_map(|at| Some((at, key_of(board, side, at)?))).collect()
}

fn key_of<'a>(board: &Board<'a>, side: Side, closer: usize) -> Option<CloserKey<'a>> {
    let text = board.text(side, closer);
    let line = board.line(side, closer);
    let opener = text.body(text.opener(line)?);
    // Tiles are in the order of their text only between two edges, and an edge has no link.
    let tiles = &board.tiles[side];
    let opener_tile =
        tiles[..closer].iter().rposition(|tile| tile.role == Role::Edge || tile.bytes().start <= opener.start)?;
    Some(CloserKey {
        opener_link: board.link_of(side, opener_tile)?,
        opener_text: if tiles[opener_tile].is_unsettled() { &[] } else { &text.text[opener] },
        first_byte: text.text[text.body(line).start],
    })
}
