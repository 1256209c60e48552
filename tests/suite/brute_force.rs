//! Each model's distance, straight from its definition.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

/// Costs in eighths, by key. An operation whose key is missing is not allowed.
pub type Eighths = HashMap<&'static str, u64>;

fn each(costs: &Eighths, key: &str, len: usize) -> u64 {
    costs.get(key).unwrap_or(&0) * len as u64
}

/// Every text that one operation makes of `text`, with the operation's key and length.
fn neighbours(text: &[u8], letters: &[u8]) -> Vec<(&'static str, usize, Vec<u8>)> {
    let mut found = Vec::new();
    for start in 0..=text.len() {
        for &letter in letters {
            found.push(("insert", 1, [&text[..start], &[letter], &text[start..]].concat()));
            found.extend(
                text.get(start + 1..).map(|rest| ("substitute", 1, [&text[..start], &[letter], rest].concat())),
            );
        }
        for end in start + 1..=text.len() {
            let rest = [&text[..start], &text[end..]].concat();
            found.extend(
                (0..=rest.len())
                    .map(|at| ("move", end - start, [&rest[..at], &text[start..end], &rest[at..]].concat())),
            );
            found.extend((end - start == 1).then(|| ("delete", 1, rest.clone())));
            found.push(("block-delete", end - start, rest));
        }
    }
    found
}

/// The cheapest way from one text to the other, with operations in any order.
pub fn by_search(old: &[u8], new: &[u8], costs: &Eighths, moves_blocks: bool) -> Option<u64> {
    let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0, old.to_vec()))]), HashSet::new());
    let letters: Vec<u8> = new.iter().copied().collect::<HashSet<_>>().into_iter().collect();
    while let Some(Reverse((cost, text))) = queue.pop() {
        if text == new {
            return Some(cost);
        }
        for (key, len, next) in if seen.insert(text.clone()) { neighbours(&text, &letters) } else { Vec::new() } {
            let is_allowed = (key != "move" || moves_blocks || len == 1) && next.len() <= old.len().max(new.len()) + 1;
            if let Some(price) = costs.get(key).filter(|_| is_allowed && !seen.contains(&next)) {
                queue.push(Reverse((
                    cost + price + if key == "block-delete" { each(costs, "block-delete-each", len) } else { 0 },
                    next,
                )));
            }
        }
    }
    None
}

pub fn within(old: &[u8], new: &[u8], edits: usize, moves: usize) -> bool {
    let mut states = HashSet::from([(old.to_vec(), edits, moves)]);
    for _ in 0..edits + moves {
        for (text, edits, moves) in states.clone() {
            states.extend(neighbours(&text, new).into_iter().filter_map(|(key, _, next)| match key {
                "move" => Some((next, edits, moves.checked_sub(1)?)),
                "block-delete" => None,
                _ => Some((next, edits.checked_sub(1)?, moves)),
            }));
        }
    }
    states.iter().any(|(text, ..)| text == new)
}

fn substrings(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    (0..=text.len()).flat_map(move |start| (start..=text.len()).map(move |end| &text[start..end]))
}

/// Writes the new text from left to right, trying every step and every source.
pub fn by_definition(old: &[u8], new: &[u8], costs: &Eighths, copies: &str, is_nested: bool) -> Option<u64> {
    let single_edits: Eighths =
        costs.clone().into_iter().filter(|(key, _)| ["insert", "delete", "substitute"].contains(key)).collect();
    let copy = |start: usize, end: usize| {
        let wanted = &new[start..end];
        let texts = [("external", old), ("internal", &new[..start])]
            .into_iter()
            .filter(|(name, _)| copies.contains(name) || copies == "shifted");
        let price = |source: &[u8]| match () {
            _ if is_nested => Some(costs.get("copy")? + by_definition(source, wanted, &single_edits, "", false)?),
            _ => {
                let is_shift = source.len() == wanted.len()
                    && source.iter().zip(wanted).all(|(a, b)| b.wrapping_sub(*a) == wanted[0].wrapping_sub(source[0]));
                let prices = [costs.get("copy").filter(|_| source == wanted), costs.get("shift").filter(|_| is_shift)];
                Some(prices.into_iter().flatten().min()? + each(costs, "copy-each", wanted.len()))
            }
        };
        texts.flat_map(|(_, text)| substrings(text)).filter_map(price).min()
    };
    let copy_prices: HashMap<_, _> = (0..=new.len())
        .flat_map(|end| (0..end).map(move |start| (start, end)))
        .map(|at| (at, copy(at.0, at.1)))
        .collect();

    let mut best: HashMap<(usize, usize), u64> = HashMap::from([((0, 0), 0)]);
    for (i, j) in (0..=old.len()).flat_map(|i| (0..=new.len()).map(move |j| (i, j))) {
        let price = |key| costs.get(key).copied();
        let mut steps = vec![((i.wrapping_sub(1), j), price("delete")), ((i, j.wrapping_sub(1)), price("insert"))];
        steps.extend(
            (i > 0 && j > 0)
                .then(|| ((i - 1, j - 1), if old[i - 1] == new[j - 1] { Some(0) } else { price("substitute") })),
        );
        steps.extend((0..i).map(|start| {
            ((start, j), price("block-delete").map(|price| price + each(costs, "block-delete-each", i - start)))
        }));
        steps.extend((0..j).map(|start| ((i, start), copy_prices[&(start, j)])));
        let cheapest = steps.into_iter().filter_map(|(from, price)| Some(best.get(&from)? + price?)).min();
        best.extend(cheapest.map(|cost| ((i, j), cost)));
    }
    best.get(&(old.len(), new.len())).copied()
}
