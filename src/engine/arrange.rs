//! Runs stages 2 and 3 with each chain as one symbol, and joins moved chains that travelled together.

use std::ops::Range;

use super::chain::Chain;
use super::{Alignment, Kind, Match, Sides, Span, Track, cost, hull, recover_moves, sparse, total_weight};
use crate::pair::{Pair, Side};

/// How many other moves may leave or enter a moved block between two of its parts.
const MAX_PASSENGERS: usize = 6;
/// Two parts are one block only if the text between them is at most this many times their weight.
const MAX_GAP_RATIO: usize = 2;

/// Takes chains whose spans do not overlap.
pub(super) fn arrange(sides: &Sides, chains: Vec<Chain>) -> Alignment {
    let mut order = Order::new(sides, chains);
    let symbols = order.by_rank.slices();
    // Weighing by length moves the small block and keeps the large one; the constant prefers
    // fewer moves among blocks of like size. Text that changed files cannot stay.
    let weights: Vec<usize> = (order.parts.iter())
        .map(|part| if part.file.old == part.file.new { part.weight + cost::MOVE } else { 0 })
        .collect();
    let kept = sparse::heaviest(symbols, &weights);
    let moved: Vec<usize> = recover_moves(symbols, &kept).iter().map(|place| symbols.new[place.new] as usize).collect();
    moved.iter().for_each(|&part| order.parts[part].moved = true);
    order.join(sides, &moved);

    let mut stays: Vec<Track> = (0..sides.new.files.len()).map(|file| Track::stay(sides, file, Vec::new())).collect();
    let mut blocks = Vec::new();
    for (index, part) in order.parts.iter().enumerate() {
        if !part.moved {
            part.matches.iter().for_each(|found| found.append_to(&mut stays[part.file.new].matches));
        } else if part.previous.is_none() {
            let mut matches: Vec<Match> = Vec::new();
            std::iter::successors(Some(index), |&part| order.parts[part].next)
                .flat_map(|part| &order.parts[part].matches)
                .for_each(|found| found.append_to(&mut matches));
            blocks.push(Track::block(Kind::Move, matches));
        }
    }
    Alignment { stays, blocks, coarse: false }
}

struct Part {
    matches: Chain,
    span: Span,
    weight: usize,
    file: Pair<usize>,
    rank: Pair<usize>,
    moved: bool,
    /// The parts before and after this one in its block.
    previous: Option<usize>,
    next: Option<usize>,
}

struct Order {
    /// In new order.
    parts: Vec<Part>,
    by_rank: Pair<Vec<u32>>,
}

impl Order {
    fn new(sides: &Sides, mut chains: Vec<Chain>) -> Self {
        chains.sort_by_key(|chain| chain[0].start.new);
        let in_new_order: Vec<u32> = (0..chains.len() as u32).collect();
        let mut in_old_order = in_new_order.clone();
        in_old_order.sort_by_cached_key(|&index| chains[index as usize][0].start.old);
        let part = |(new_rank, matches): (usize, Chain)| Part {
            span: hull(&matches),
            weight: total_weight(&matches, sides),
            file: Pair::from_fn(|side| sides[side].file_of(matches[0].start[side])),
            rank: Pair::new(0, new_rank),
            matches,
            moved: false,
            previous: None,
            next: None,
        };
        let mut parts: Vec<Part> = chains.into_iter().enumerate().map(part).collect();
        in_old_order.iter().enumerate().for_each(|(rank, &index)| parts[index as usize].rank.old = rank);
        Order { parts, by_rank: Pair::new(in_old_order, in_new_order) }
    }

    /// Links moved parts into blocks, closest first.
    fn join(&mut self, sides: &Sides, moved: &[usize]) {
        let mut links = Vec::new();
        for &first in moved {
            for second in (first + 1..self.parts.len()).take(MAX_PASSENGERS + 1) {
                let ranks = self.ranks_between(first, second);
                let in_order = ranks.old.start <= ranks.old.end && ranks.old.len() <= MAX_PASSENGERS;
                if in_order && self.parts[second].moved && self.parts[first].file == self.parts[second].file {
                    links.push((ranks.old.len() + ranks.new.len(), first, second));
                }
            }
        }
        links.sort_unstable();
        for (_, first, second) in links {
            if self.may_link(sides, first, second) {
                self.parts[first].next = Some(second);
                self.parts[second].previous = Some(first);
            }
        }
    }

    fn ranks_between(&self, first: usize, second: usize) -> Pair<Range<usize>> {
        Pair::from_fn(|side| self.parts[first].rank[side] + 1..self.parts[second].rank[side])
    }

    /// The weight of `part` and the nearest parts that `step` leads to.
    fn block_weight(&self, part: usize, step: impl Fn(&Part) -> Option<usize>) -> usize {
        let parts = std::iter::successors(Some(part), |&part| step(&self.parts[part]));
        parts.take(MAX_PASSENGERS).map(|part| self.parts[part].weight).sum()
    }

    fn may_link(&self, sides: &Sides, first: usize, second: usize) -> bool {
        let (before, after) = (&self.parts[first], &self.parts[second]);
        if before.next.is_some() || after.previous.is_some() {
            return false;
        }
        let weight = self.block_weight(first, |part| part.previous) + self.block_weight(second, |part| part.next);
        let ranks = self.ranks_between(first, second);
        let passengers =
            |side: Side| self.by_rank[side][ranks[side].clone()].iter().map(|&part| &self.parts[part as usize]);
        // Spans must nest: whatever lies between the parts is a whole move.
        let nests = |&side: &Side| {
            let is_between = |linked: usize| ranks[side].contains(&self.parts[linked].rank[side]);
            passengers(side).all(|part| part.moved && part.previous.into_iter().chain(part.next).all(is_between))
        };
        let is_compact = |&side: &Side| {
            let gap = before.span[side].end..after.span[side].start;
            gap.len() <= MAX_GAP_RATIO * weight && sides[side].weight(gap) <= MAX_GAP_RATIO * weight
        };
        let passenger_weight: usize = Side::BOTH.into_iter().flat_map(passengers).map(|part| part.weight).sum();
        passenger_weight <= weight && Side::BOTH.iter().all(nests) && Side::BOTH.iter().all(is_compact)
    }
}
