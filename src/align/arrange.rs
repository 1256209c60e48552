//! Stage 4: runs of pairs are blocks. The DP decides which stay, and those of the rest that convince are moves.

use super::board::Board;
use super::chain::{self, Chain};
use super::judge::Judge;
use super::score;
use crate::engine::{End, between, sparse};
use crate::pair::{Pair, Side};
use crate::structure::Region;

pub(super) struct Arrangement {
    /// For each area, the links that stay in place, in order.
    pub stays: Vec<Vec<usize>>,
    pub moves: Vec<Chain>,
}

pub(super) fn arrange(board: &mut Board) -> Arrangement {
    let chains = chain::join(board, chain::of_links(board));
    let is_staying = staying(board, &chains);
    let (mut stays, mut displaced) = (vec![Vec::new(); board.task.areas.len()], Vec::new());
    for (chain, is_staying) in chains.into_iter().zip(is_staying) {
        match is_staying {
            true => stays[board.tiles.new[chain.tiles.new.start].area()].extend(chain.links),
            false => displaced.push(chain),
        }
    }
    let (moves, slight) = Judge::new(board, &stays).sort(enclose(board, displaced));
    for &link in slight.iter().flat_map(|chain| &chain.links) {
        board.dissolve(link);
    }
    Arrangement { stays, moves: chain::nest(board, chain::join(board, moves)) }
}

/// Joins each displaced block of code to its closer, though its members changed places within it.
fn enclose(board: &Board, displaced: Vec<Chain>) -> Vec<Chain> {
    let mut chains: Vec<Chain> = Vec::with_capacity(displaced.len());
    for closing in displaced {
        let Some(head) = head_of(board, &chains, &closing) else {
            chains.push(closing);
            continue;
        };
        let members = chains.split_off(head + 1);
        let old_starts: Vec<usize> = members.iter().map(|member| member.tiles.old.start).collect();
        let is_in_order = heaviest_in_order(&old_starts, |member| 1 + members[member].shared);
        let mut reordered = Vec::new();
        for (member, is_in_order) in members.into_iter().zip(is_in_order) {
            // One that lies within another member has been dealt with.
            let follows = Side::BOTH.into_iter().all(|side| chains[head].tiles[side].end <= member.tiles[side].start);
            if is_in_order && follows { chains[head].append(member) } else { reordered.push(member) }
        }
        chains[head].append(closing);
        chains.extend(reordered);
    }
    chains
}

/// Which of some chains holds the opener of the closer that starts `closing`, if all that lies between them on one
/// side does so on the other too.
fn head_of(board: &Board, chains: &[Chain], closing: &Chain) -> Option<usize> {
    let opener = board.links[closing.links[0]].opener? as usize;
    let mut recent = (0..chains.len()).rev().take(score::MAX_REORDERED_MEMBERS);
    let head = recent.find(|&chain| chains[chain].tiles.new.contains(&opener))?;
    let body = between(End::Last.of(&chains[head].tiles), End::First.of(&closing.tiles));
    let members = &chains[head + 1..];
    let is_own = |side: Side| {
        let links = members.iter().flat_map(|member| &member.links).map(|&link| &board.links[link].tiles[side]);
        let linked = body[side].clone().filter(|&at| !board.is_free(side, at)).count();
        links.clone().all(|tiles| body[side].contains(&tiles.start))
            && links.map(|tiles| tiles.len()).sum::<usize>() == linked
    };
    (!members.is_empty() && Side::BOTH.into_iter().all(is_own)).then_some(head)
}

/// Which of some chains, in new order, make the heaviest common subsequence.
fn staying(board: &Board, chains: &[Chain]) -> Vec<bool> {
    let old_starts: Vec<usize> = chains.iter().map(|chain| chain.tiles.old.start).collect();
    let is_in_order = old_starts.is_sorted();
    heaviest_in_order(&old_starts, |chain| match board.areas_of(&chains[chain].tiles) {
        areas if areas.old != areas.new => 0,
        _ if is_in_order => 1,
        _ => 1 + own_weight(board, &chains[chain]) + headed_weight(board, &chains[chain]),
    })
}

/// Which of some things in new order stay, given where each starts on the old side. Weight 0 never stays.
pub(crate) fn heaviest_in_order(old_starts: &[usize], weight: impl Fn(usize) -> usize) -> Vec<bool> {
    if old_starts.is_sorted() {
        return (0..old_starts.len()).map(|index| weight(index) > 0).collect();
    }
    let new: Vec<u32> = (0..old_starts.len() as u32).collect();
    let mut old = new.clone();
    old.sort_by_key(|&index| old_starts[index as usize]);
    let (weights, mut is_staying): (Vec<usize>, _) = ((0..new.len()).map(weight).collect(), vec![false; new.len()]);
    sparse::heaviest(Pair::new(&old, &new), &weights)
        .into_iter()
        .for_each(|kept| is_staying[kept.range(Side::New)].fill(true));
    is_staying
}

/// Code that changed its depth has most likely left the block that it was in. And a statement that was edited
/// does not displace one that was not.
fn own_weight(board: &Board, chain: &Chain) -> usize {
    if board.text(Side::New, chain.tiles.new.start).is_prose() {
        return chain.shared;
    }
    let is_shifted = |link: usize| board.is_shifted(&board.links[link].tiles);
    let ends = [chain.links[0], chain.links[chain.links.len() - 1]];
    let is_lone_edit = matches!(chain.links[..], [link] if board.links[link].likeness < 1.0);
    let weight = chain.shared / if ends.into_iter().all(is_shifted) { score::SHIFTED_DIVISOR } else { 1 };
    weight / if is_lone_edit { score::LONE_EDIT_DIVISOR } else { 1 }
}

/// A section or definition is where its first line is. So a chain that holds one's head weighs as much as its
/// body too, and one that runs from a section's midst into the next counts double.
fn headed_weight(board: &Board, chain: &Chain) -> usize {
    let text = board.text(Side::Old, chain.tiles.old.start);
    let bytes = board.bytes(&chain.tiles).old;
    let [first, last] = text.lines().lines_of(&bytes);
    let goes_deeper = |side: Side| {
        let (text, next) = (board.text(side, chain.tiles[side].start), chain.tiles[side].end);
        text.indent(board.line(side, next)) > text.indent(board.line(side, chain.tiles[side].start))
    };
    if !text.is_prose() && (last - first > score::MAX_HEAD_LINES || !Side::BOTH.into_iter().all(goes_deeper)) {
        return 0;
    }
    let Some(headed) = text.outline().around(last).find(|section| section.line >= first) else { return 0 };
    let straddles = text.is_prose() && text.shape(first).region != Region::Heading;
    let body = text.lines().range(headed.lines.end - 1).end.saturating_sub(bytes.end);
    if text.is_prose() { body.min(chain.shared) + if straddles { chain.shared } else { 0 } } else { body }
}
