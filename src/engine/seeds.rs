//! An index of the short token runs, or grams, from which matches are grown.

use std::ops::Range;

/// An odd constant with well-mixed bits. Being fixed keeps the output the same on every run.
const BASE: u64 = 0x9E37_79B9_7F4A_7C15;

pub(super) fn hash(gram: &[u32]) -> u64 {
    gram.iter().fold(0, |hash, &id| hash.wrapping_add(id.into()).wrapping_mul(BASE))
}

/// The positions of every `stride`-th gram of some runs, by hash.
pub(super) struct Seeds {
    pub gram_len: usize,
    pub stride: usize,
    /// The factor of a gram's first token in its hash.
    leading_factor: u64,
    /// One bit for each hash prefix in use: most look-ups end here, within the cache.
    filter: Vec<u64>,
    bucket_bits: u32,
    bucket_starts: Vec<u32>,
    /// Ascending within each bucket.
    positions: Vec<u32>,
}

/// The filter has 2^4 bits for each bucket, so about one absent gram in twenty passes it.
const FILTER_EXTRA_BITS: u32 = 4;

impl Seeds {
    /// Indexes `runs` so that each of their stretches of `min_len` tokens holds a seed.
    pub fn new(ids: &[u32], runs: &[Range<usize>], min_len: usize) -> Self {
        // Longer grams are rarer but need a denser index; this split keeps both in bounds.
        let gram_len = min_len - min_len / 3;
        let stride = min_len - gram_len + 1;
        let grams: Vec<(u32, u32)> = runs
            .iter()
            .flat_map(|run| (run.start..=run.end - gram_len).step_by(stride))
            .map(|at| ((hash(&ids[at..at + gram_len]) >> u32::BITS) as u32, at as u32))
            .collect();
        let bucket_bits = (grams.len().max(2).ilog2() + 1).min(u32::BITS - FILTER_EXTRA_BITS);
        let bucket_of = |prefix: u32| (prefix >> (u32::BITS - bucket_bits)) as usize;

        let mut filter = vec![0; (1usize << (bucket_bits + FILTER_EXTRA_BITS)).div_ceil(64)];
        let mut bucket_starts = vec![0u32; (1 << bucket_bits) + 1];
        for &(prefix, _) in &grams {
            let bit = (prefix >> (u32::BITS - bucket_bits - FILTER_EXTRA_BITS)) as usize;
            filter[bit / 64] |= 1 << (bit % 64);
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
        let bit = (hash >> (u64::BITS - self.bucket_bits - FILTER_EXTRA_BITS)) as usize;
        if self.filter[bit / 64] >> (bit % 64) & 1 == 0 {
            return &[];
        }
        let bucket = bit >> FILTER_EXTRA_BITS;
        &self.positions[self.bucket_starts[bucket] as usize..self.bucket_starts[bucket + 1] as usize]
    }
}
