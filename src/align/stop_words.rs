//! Words that two texts share whether or not they belong together.

use std::sync::OnceLock;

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

/// Whether this is the hash of a stop word.
#[inline]
pub(super) fn is_stop_hash(hash: u64) -> bool {
    /// So many that none overflows. A bucket is compared whole, as a branch on each word would be guessed wrong.
    const BUCKETS: usize = 512;
    let place = |hash: u64| (hash as usize % BUCKETS, (hash >> u32::BITS) as u32);
    static HASHES: OnceLock<Vec<[u32; 4]>> = OnceLock::new();
    let buckets = HASHES.get_or_init(|| {
        let mut buckets = vec![[0; 4]; BUCKETS];
        for (bucket, rest) in WORDS.split(' ').map(|word| place(token::hash(word.as_bytes()))) {
            // It goes to the front. A fifth would push the first out, which the test below would show.
            buckets[bucket].rotate_right(1);
            buckets[bucket][0] = rest;
        }
        buckets
    });
    let (bucket, rest) = place(hash);
    buckets[bucket].iter().fold(false, |is_known, &known| is_known | (known == rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_listed_word_and_no_other_is_a_stop_word() {
        for word in WORDS.split(' ') {
            assert!(is_stop_word(word.as_bytes()) && !is_stop_word(format!("{word}x").as_bytes()), "{word}");
        }
    }
}
