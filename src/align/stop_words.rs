//! Words that two texts share whether or not they belong together.

use std::sync::LazyLock;

use hashbrown::HashTable;

use crate::token;

/// Keywords and stock names of many languages. Other languages' small words are found by how often they stand.
const WORDS: &str = "a an and are as at be been but by can for from had has have he her his i if in is it its not of \
    on or she so that the their then there these they this to was we were which will with you \
    A An And As At But For He I If In It Of On She So That The There These They This To We You \
    async await bool boolean break case catch char class const continue def default do double elif else end enum err \
    except export extends false final finally float fn func function impl import int let long mut new nil null \
    package pass private protected pub public raise return self static str string struct switch throw throws true \
    try type use var void while Err False None NULL Ok Override Self Some String True";

pub(crate) fn is_stop_word(word: &[u8]) -> bool {
    is_stop_hash(token::hash(word))
}

/// The same for a word whose hash is at hand.
#[inline]
pub(super) fn is_stop_hash(hash: u64) -> bool {
    static HASHES: LazyLock<HashTable<u64>> = LazyLock::new(|| {
        // A table that is mostly empty answers "no" at once.
        let mut table = HashTable::with_capacity(WORDS.len());
        let hashes = WORDS.split(' ').map(|word| token::hash(word.as_bytes()));
        hashes.for_each(|hash| _ = table.insert_unique(hash, hash, |&hash| hash));
        table
    });
    HASHES.find(hash, |&known| known == hash).is_some()
}
