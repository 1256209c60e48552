//! An index of the short token runs, or grams, from which matches are grown.

use std::ops::Range;

/// An odd constant with well-mixed bits. Being fixed keeps the output the same on every run.
const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

pub(super) fn hash(gram: &[u32]) -> u64 {
    gram.iter().fold(0, |hash, &id| hash.wrapping_add(id.into()).wrapping_mul(BASE))
}

/// Longer grams are no rarer in real text, and only take longer to hash.
const MAX_GRAM: usize = 24;

/// The length of the grams, and the stride, with which each stretch of `min_len` tokens holds a seed.
fn shape(min_len: usize) -> (usize, usize) {
    // Longer grams are rarer but need a denser index; this split keeps both in bounds.
    let gram_len = (min_len - min_len / 3).min(MAX_GRAM);
    (gram_len, min_len - gram_len + 1)
}

/// A set of hashes that fits the cache, and wrongly holds about one other hash in twenty.
struct Filter {
    words: Vec<u64>,
    shift: u32,
}

impl Filter {
    pub fn new(capacity: usize, hashes: impl Iterator<Item = u64>) -> Self {
        const BITS_PER_HASH: usize = 16;
        let words = (capacity * BITS_PER_HASH / 64).next_power_of_two();
        let mut filter = Filter { words: vec![0; words], shift: u64::BITS - (words * 64).ilog2().min(u32::BITS) };
        for bit in hashes.map(|hash| (hash >> filter.shift) as usize) {
            filter.words[bit / 64] |= 1 << (bit % 64);
        }
        filter
    }

    #[inline]
    pub fn may_hold(&self, hash: u64) -> bool {
        let bit = (hash >> self.shift) as usize;
        self.words[bit / 64] >> (bit % 64) & 1 == 1
    }
}

/// The positions of every `stride`-th gram of some runs, by hash.
pub(super) struct Seeds {
    pub gram_len: usize,
    pub stride: usize,
    /// The factor of a gram's first token in its hash.
    leading_factor: u64,
    /// Most look-ups end here.
    filter: Filter,
    bucket_bits: u32,
    bucket_starts: Vec<u32>,
    /// Ascending within each bucket.
    positions: Vec<u32>,
}

impl Seeds {
    /// Indexes `runs` of at least `min_len` tokens.
    pub fn new(ids: &[u32], runs: &[Range<usize>], min_len: usize) -> Self {
        let (gram_len, stride) = shape(min_len);
        let mut grams: Vec<(u32, u32)> = Vec::new();
        for at in runs.iter().flat_map(|run| (run.start..run.end - gram_len + 1).step_by(stride)) {
            grams.push(((hash(&ids[at..at + gram_len]) >> u32::BITS) as u32, at as u32));
        }
        let filter = Filter::new(grams.len(), grams.iter().map(|&(prefix, _)| u64::from(prefix) << u32::BITS));
        let bucket_bits = grams.len().max(2).ilog2() + 1;
        let bucket_of = |prefix: u32| (prefix >> (u32::BITS - bucket_bits)) as usize;

        let mut bucket_starts = vec![0u32; (1 << bucket_bits) + 1];
        for &(prefix, _) in &grams {
            bucket_starts[bucket_of(prefix)] += 1;
        }
        for bucket in 1..bucket_starts.len() {
            bucket_starts[bucket] += bucket_starts[bucket - 1];
        }
        let mut positions = vec![0; grams.len()];
        for &(prefix, at) in grams.iter().rev() {
            let slot = &mut bucket_starts[bucket_of(prefix)];
            *slot -= 1;
            positions[*slot as usize] = at;
        }
        let leading_factor = BASE.wrapping_pow(gram_len as u32);
        Seeds { gram_len, stride, leading_factor, filter, bucket_bits, bucket_starts, positions }
    }

    /// The hash of the next gram: `leaving` drops off the front and `entering` joins at the back.
    #[inline]
    pub fn roll(&self, hash: u64, leaving: u32, entering: u32) -> u64 {
        let change = u64::from(entering).wrapping_sub(self.leading_factor.wrapping_mul(leaving.into()));
        hash.wrapping_add(change).wrapping_mul(BASE)
    }

    /// Ascending positions that include all seeds with this hash, and perhaps others.
    #[inline]
    pub fn candidates(&self, hash: u64) -> &[u32] {
        if !self.filter.may_hold(hash) {
            return &[];
        }
        let bucket = (hash >> (u64::BITS - self.bucket_bits)) as usize;
        &self.positions[self.bucket_starts[bucket] as usize..self.bucket_starts[bucket + 1] as usize]
    }
}
