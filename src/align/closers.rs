//! A closer says nothing of where it belongs, so it pairs as its opener did.

use foldhash::HashMap;

use super::board::{Board, Link};
use super::units::Role;
use crate::pair::{Pair, Side};

/// What two closers must have in common: their openers' link, the opener's text where that link
/// holds many lines, and their own first byte.
type Mate<'a> = (usize, &'a [u8], u8);

pub(super) fn follow_openers(board: &mut Board) {
    let closers = Pair::from_fn(|side| {
        let free = (0..board.units[side].len())
            .filter(|&at| board.units[side][at].role == Role::Closer && board.is_free(side, at));
        free.filter_map(|at| Some((at, mate(board, side, at)?))).collect::<Vec<_>>()
    });
    let mut waiting: HashMap<Mate, Vec<usize>> = HashMap::default();
    closers.old.into_iter().rev().for_each(|(at, mate)| waiting.entry(mate).or_default().push(at));
    for (new, mate) in closers.new {
        let link = waiting.get_mut(&mate).and_then(Vec::pop).and_then(|old| board.compare(Pair::new(old, new)));
        if let Some(link) = link {
            board.add(Link { opener: Some(board.links[mate.0].units.new.start as u32), ..link });
        }
    }
}

fn mate<'a>(board: &Board<'a>, side: Side, closer: usize) -> Option<Mate<'a>> {
    let (text, line) = (board.text(side, closer), board.line(side, closer));
    let opener = text.body(text.opener(line)?);
    let place = (board.units[side][closer].file(), opener.start);
    let at = board.units[side][..closer].partition_point(|unit| (unit.file(), unit.bytes().start) <= place) - 1;
    let which = if board.units[side][at].is_open() { &[][..] } else { &text.text[opener] };
    Some((board.link_of(side, at)?, which, text.text[text.body(line).start]))
}
