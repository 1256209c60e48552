//! A closer says nothing of where it belongs, so it pairs as its opener did.

use foldhash::HashMap;

use super::board::{Board, Link};
use super::grow::grow;
use super::tiles::Role;
use crate::engine::Span;
use crate::pair::{Pair, Side};

/// What two closers must have in common: their openers' link, the opener's text where that link
/// holds many lines, and their own first byte.
type Mate<'a> = (usize, &'a [u8], u8);

/// Pairs the free closers among some `tiles`.
pub(super) fn follow_openers(board: &mut Board, tiles: &Span) {
    let closers = Pair::from_fn(|side| {
        let free =
            tiles[side].clone().filter(|&at| board.tiles[side][at].role == Role::Closer && board.is_free(side, at));
        free.filter_map(|at| Some((at, mate(board, side, at)?))).collect::<Vec<_>>()
    });
    let mut waiting: HashMap<Mate, Vec<usize>> = HashMap::default();
    for (at, mate) in closers.old.into_iter().rev() {
        waiting.entry(mate).or_default().push(at);
    }
    for (new, mate) in closers.new {
        let link = waiting.get_mut(&mate).and_then(Vec::pop).map(|old| Pair::new(old, new));
        // A pair of closers may have grown over it, as `})` does over `}` and `)`.
        let link = link.filter(|&at| board.are_free(at)).and_then(|at| board.compare(at));
        if let Some(link) = link {
            let opener = Some(board.links[mate.0].tiles.new.start as u32);
            board.add(Link { opener, ..grow(board, link) });
        }
    }
}

fn mate<'a>(board: &Board<'a>, side: Side, closer: usize) -> Option<Mate<'a>> {
    let (text, line) = (board.text(side, closer), board.line(side, closer));
    let area = &board.task.areas[board.tiles[side][closer].area()];
    let opener = text.body(text.opener(line).filter(|opener| area.lines[side].contains(opener))?);
    let place = (board.tiles[side][closer].area(), opener.start);
    let at = board.tiles[side][..closer].partition_point(|tile| (tile.area(), tile.bytes().start) <= place) - 1;
    let which = if board.tiles[side][at].is_open() { &[][..] } else { &text.text[opener] };
    Some((board.link_of(side, at)?, which, text.text[text.body(line).start]))
}
