//! Gives one id to all tokens that are equal.

use hashbrown::HashTable;

use crate::pair::{Pair, Side};

/// Numbers the tokens of both sides from 0, given their hashes. Returns the ids, and how many there are.
///
/// Tokens are counted through the old side and then the new. `are_equal` is asked about those whose hashes are.
pub(crate) fn number(hashes: Pair<&[u64]>, are_equal: impl Fn(usize, usize) -> bool) -> (Pair<Vec<u32>>, usize) {
    let old_count = hashes.old.len();
    let hash_of = |token: usize| if token < old_count { hashes.old[token] } else { hashes.new[token - old_count] };
    // Each id's first token.
    let mut firsts: HashTable<u32> = HashTable::with_capacity(old_count.min(EXPECTED_IDS));
    let mut ids = hashes.map(|hashes| Vec::with_capacity(hashes.len()));
    // New lines mostly follow one another as the old ones did, and then need no look-up.
    let mut expected = usize::MAX;
    for side in Side::BOTH {
        for (token, &hash) in (if side == Side::Old { 0 } else { old_count }..).zip(hashes[side]) {
            let is_same = |other: usize| hash_of(other) == hash && are_equal(other, token);
            let first = if side == Side::New && expected < old_count && is_same(expected) {
                expected
            } else {
                let entry = firsts.entry(hash, |&first| is_same(first as usize), |&first| hash_of(first as usize));
                *entry.or_insert(token as u32).get() as usize
            };
            expected = first + 1;
            let known = if first < old_count { ids.old.get(first) } else { ids.new.get(first - old_count) };
            let id = known.copied().unwrap_or(firsts.len() as u32 - 1);
            ids[side].push(id);
        }
    }
    (ids, firsts.len())
}

/// The table starts with room for at most this many, as the tokens of a larger text may be few words repeated.
const EXPECTED_IDS: usize = 200_000;
