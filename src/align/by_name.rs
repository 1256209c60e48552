//! A setting, such as `timeout = 30`, that would be deleted here and inserted there is known by its name, whatever became of its value.

use foldhash::HashMap;

use super::arrange::Arrangement;
use super::board::{Board, Link};
use super::chain::Chain;
use super::judge;
use super::tiles::Role;
use crate::engine::Span;
use crate::pair::{Pair, Side};

/// A name that is gone from more places than this is a field of many records, and trying them all would take long.
const MAX_NAMESAKES: usize = 8;

pub(super) fn pair_settings(board: &mut Board, arrangement: &mut Arrangement) {
    let mut sources: HashMap<(usize, &[u8]), Vec<usize>> = HashMap::default();
    for (at, name) in free_settings(board, Side::Old) {
        sources.entry((board.tiles.old[at].area(), name)).or_default().push(at);
    }
    if sources.is_empty() {
        return;
    }
    for (new, name) in free_settings(board, Side::New) {
        let area = board.tiles.new[new].area();
        let Some(olds) = sources.get(&(area, name)).filter(|olds| olds.len() <= MAX_NAMESAKES) else { continue };
        let mut pairs = olds.iter().map(|&old| Pair::new(old, new));
        let Some(link) = pairs.find_map(|at| link_of_setting(board, at, name)) else { continue };
        let place = place_among(board, &arrangement.stays[area], &link.tiles);
        let link = board.add(link);
        let chain = Chain::of(board, link);
        match place {
            Some(place) => arrangement.stays[area].insert(place, link),
            None if judge::may_be_block(board, &chain) => arrangement.moves.push(chain),
            None => board.dissolve(link),
        }
    }
}

fn free_settings<'a>(board: &Board<'a>, side: Side) -> Vec<(usize, &'a [u8])> {
    let is_free_line = |&at: &usize| board.is_free(side, at) && board.tiles[side][at].role == Role::Line;
    let named = |at: usize| Some((at, board.text(side, at).setting_name(board.line(side, at))?));
    (0..board.tiles[side].len()).filter(is_free_line).filter_map(named).collect()
}

/// The link of two settings of one `name`, if they stand in the same section and have no namesake there.
fn link_of_setting(board: &Board, at: Pair<usize>, name: &[u8]) -> Option<Link> {
    /// A namesake is looked for this many lines away, which bounds the work in a huge section.
    const REACH: usize = 500;
    if !board.are_free(at) {
        return None;
    }
    let around = |side: Side| board.text(side, at[side]).outline().around(board.line(side, at[side]));
    let titles = |side: Side| around(side).map(|section| section.title);
    let is_alone = |side: Side| {
        let text = board.text(side, at[side]);
        let line = board.line(side, at[side]);
        let section = around(side).next().map_or(1..text.lines().count() + 1, |section| section.lines);
        let mut others = section.start.max(line.saturating_sub(REACH))..section.end.min(line + REACH);
        let has_same_depth = |other: usize| text.outline().around(other).count() == around(side).count();
        !others.any(|other| other != line && text.setting_name(other) == Some(name) && has_same_depth(other))
    };
    let is_one_setting = titles(Side::Old).eq(titles(Side::New)) && Side::BOTH.into_iter().all(is_alone);
    if is_one_setting { board.compare(at) } else { None }
}

/// Where some `tiles` would come among the links that stay in their area, if they are in order with them.
fn place_among(board: &Board, stays: &[usize], tiles: &Span) -> Option<usize> {
    let place = |side: Side| stays.partition_point(|&link| board.links[link].tiles[side].start < tiles[side].start);
    let Pair { old, new } = Pair::from_fn(place);
    (old == new).then_some(new)
}
