//! Joins links into chains. The DP decides which stay, and those of the rest that convince are moves.

use super::board::Board;
use super::chain::{self, Chain, Links};
use super::judge::Judge;
use super::order::heaviest_in_order;
use super::score;
use super::tiles::Role;
use crate::engine::{End, Span, between};
use crate::pair::Side;
use crate::structure::Region;

pub(super) struct Arrangement {
    /// For each area, the links that stay in place, in order.
    pub stays: Vec<Links>,
    pub moves: Vec<Chain>,
}

pub(super) fn arrange(board: &mut Board) -> Arrangement {
    let chains = chain::join(board, chain::of_links(board));
    let is_staying = staying(board, &chains);
    let mut stays = vec![Links::new(); board.task.areas.len()];
    let mut displaced = Vec::new();
    for (chain, is_staying) in chains.into_iter().zip(is_staying) {
        if is_staying {
            stays[board.tiles.new[chain.tiles.new.start].area()].extend(chain.links);
        } else {
            displaced.push(chain);
        }
    }
    let (moves, rest) = Judge::new(board, &stays).moves_and_rest(join_heads_to_closers(board, displaced));
    chain::dissolve(board, &rest);
    Arrangement { stays, moves: chain::nest(board, chain::join(board, moves)) }
}

/// Joins the head of each displaced block of code to its closer, though its members changed places between them.
fn join_heads_to_closers(board: &Board, displaced: Vec<Chain>) -> Vec<Chain> {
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
            if is_in_order && follows {
                chains[head].append(member);
            } else {
                reordered.push(member);
            }
        }
        chains[head].append(closing);
        chains.extend(reordered);
    }
    chains
}

/// Which of some chains holds the opener of the closer that starts `closing`, if all that lies between them on one
/// side does so on the other too.
fn head_of(board: &Board, chains: &[Chain], closing: &Chain) -> Option<usize> {
    let opener = closing.opener(board)?;
    let mut recent = (0..chains.len()).rev().take(score::MAX_REORDERED_MEMBERS);
    let head = recent.find(|&chain| chains[chain].tiles.new.contains(&opener))?;
    let body = between(End::Last.of(&chains[head].tiles), End::First.of(&closing.tiles));
    let members = &chains[head + 1..];
    let is_whole = !members.is_empty() && Side::BOTH.into_iter().all(|side| holds_just(board, side, &body, members));
    is_whole.then_some(head)
}

/// Whether the linked tiles on one side of a `body` are those of its `members`, and no others.
fn holds_just(board: &Board, side: Side, body: &Span, members: &[Chain]) -> bool {
    let mut tiles_of_members = 0;
    for &link in members.iter().flat_map(|member| &member.links) {
        let tiles = &board.links[link].tiles[side];
        if !body[side].contains(&tiles.start) {
            return false;
        }
        tiles_of_members += tiles.len();
    }
    tiles_of_members == body[side].clone().filter(|&at| !board.is_free(side, at)).count()
}

/// Which of some chains, in new order, make the heaviest common subsequence.
fn staying(board: &Board, chains: &[Chain]) -> Vec<bool> {
    let old_starts: Vec<usize> = chains.iter().map(|chain| chain.tiles.old.start).collect();
    let is_in_order = old_starts.is_sorted();
    heaviest_in_order(&old_starts, |index| {
        let chain = &chains[index];
        let areas = board.areas_of(&chain.tiles);
        if areas.old != areas.new {
            0
        } else if is_in_order {
            // All stay, so none needs weighing.
            1
        } else {
            1 + own_weight(board, chain) + weight_as_head(board, chain)
        }
    })
}

/// Code that changed its depth has most likely left the block that it was in. And a statement that was edited
/// does not displace one that was not.
fn own_weight(board: &Board, chain: &Chain) -> usize {
    let mut weight = chain.shared;
    if board.is_in_prose_file(Side::New, chain.tiles.new.start) {
        return weight;
    }
    let outer_links = [chain.links[0], chain.links[chain.links.len() - 1]];
    if outer_links.into_iter().all(|link| board.is_shifted(&board.links[link].tiles)) {
        weight /= score::SHIFTED_DIVISOR;
    }
    if matches!(chain.links[..], [link] if board.links[link].likeness < 1.0) {
        weight /= score::LONE_EDIT_DIVISOR;
    }
    weight
}

/// A section or definition is where its first line is. So a chain that holds that line also weighs what follows it
/// there: a function whose body was rewritten has not moved because a short neighbour crossed its signature.
fn weight_as_head(board: &Board, chain: &Chain) -> usize {
    let text = board.text(Side::Old, chain.tiles.old.start);
    let bytes = board.bytes(&chain.tiles).old;
    let [first, last] = text.lines().lines_of(&bytes);
    if !text.is_prose() && (last - first > score::MAX_HEAD_LINES || !is_followed_by_deeper_code(board, chain)) {
        return 0;
    }
    // The section that starts within the chain, and goes on at its end.
    let Some(section) = text.outline().around(last).find(|section| section.line >= first) else { return 0 };
    let rest_of_section = text.lines().range(section.lines.end - 1).end.saturating_sub(bytes.end);
    if !text.is_prose() {
        return rest_of_section;
    }
    // Prose that runs from the midst of one section into the next would be an odd move, and so counts double.
    let straddles_heading = text.shape(first).region != Region::Heading;
    rest_of_section.min(chain.shared) + if straddles_heading { chain.shared } else { 0 }
}

fn is_followed_by_deeper_code(board: &Board, chain: &Chain) -> bool {
    Side::BOTH.into_iter().all(|side| {
        let tiles = &chain.tiles[side];
        let indent = |tile: usize| board.text(side, tile).indent(board.line(side, tile));
        board.tiles[side][tiles.end].role != Role::Edge && indent(tiles.end) > indent(tiles.start)
    })
}
