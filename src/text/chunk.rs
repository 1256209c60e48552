//! Looks at many bytes at once.
//!
//! A loop over the bytes of a line ends where the processor cannot foresee, and that costs more than all its turns.

use std::ops::Range;

use wide::u8x16;

/// Sixteen bytes, or after a test, all ones for each that passed.
pub(crate) type Lanes = u8x16;

const LANES: usize = 16;
const PARTS: usize = 4;

/// The start of a text. Its tests give a bit for each byte, the first lowest.
pub(crate) struct Chunk {
    /// In a short text they overlap.
    parts: [Lanes; PARTS],
    offsets: [usize; PARTS],
    /// The bits that stand for a byte.
    pub all: u64,
}

impl Chunk {
    pub const LEN: usize = PARTS * LANES;

    #[inline(always)]
    pub fn of(text: &[u8]) -> Self {
        let Some(last) = text.len().checked_sub(LANES) else { return Chunk::padded(text) };
        let offsets = [0, 1, 2, 3].map(|part| (part * LANES).min(last));
        let parts = offsets.map(|offset| Lanes::from_array(text[offset..].first_chunk().copied().unwrap_or_default()));
        Chunk { parts, offsets, all: u64::MAX >> (Chunk::LEN - text.len().min(Chunk::LEN)) }
    }

    /// Runs a `test` on the chunk at an `offset` of a long text, where nearly all are whole and need no shifting.
    #[inline(always)]
    pub fn at<T>(text: &[u8], offset: usize, test: impl Fn(&Chunk) -> T) -> T {
        match text[offset..].first_chunk::<{ Chunk::LEN }>() {
            Some(whole) => test(&Chunk::of(whole)),
            None => test(&Chunk::of(&text[offset..])),
        }
    }

    #[inline(always)]
    fn padded(text: &[u8]) -> Self {
        let bytes = match (text.first_chunk(), text.last_chunk()) {
            (Some(&first), Some(&last)) => {
                u128::from(u64::from_le_bytes(first)) | u128::from(u64::from_le_bytes(last)) << (8 * (text.len() - 8))
            }
            _ => text.iter().rfold(0, |bytes, &byte| bytes << 8 | u64::from(byte)).into(),
        };
        Chunk {
            parts: [Lanes::from_array(bytes.to_le_bytes()); PARTS],
            offsets: [0; PARTS],
            all: (1 << text.len()) - 1,
        }
    }

    #[inline(always)]
    fn bits(&self, passed: [Lanes; PARTS]) -> u64 {
        (0..PARTS).fold(0, |bits, part| bits | u64::from(passed[part].to_bitmask()) << self.offsets[part]) & self.all
    }

    #[inline(always)]
    pub fn select(&self, test: impl Fn(Lanes) -> Lanes) -> u64 {
        self.bits(self.parts.map(test))
    }

    #[inline(always)]
    pub fn among<const N: usize>(&self, bytes: &[u8; N]) -> u64 {
        self.select(|lanes| among(lanes, bytes))
    }

    /// The same for bytes that are not known beforehand. Each fills all its lanes.
    #[inline(always)]
    pub fn among_any(&self, bytes: &[Lanes]) -> u64 {
        let add = |passed: [Lanes; PARTS], byte: &Lanes| {
            std::array::from_fn(|part| passed[part] | self.parts[part].simd_eq(*byte))
        };
        self.bits(bytes.iter().fold([Lanes::splat(0); PARTS], add))
    }

    #[inline(always)]
    pub fn non_ascii(&self) -> u64 {
        self.bits(self.parts)
    }
}

#[inline(always)]
pub(crate) fn among<const N: usize>(lanes: Lanes, bytes: &[u8; N]) -> Lanes {
    bytes.iter().fold(Lanes::splat(0), |passed, &byte| passed | lanes.simd_eq(Lanes::splat(byte)))
}

/// Tests for the bytes from `low` to `high`.
#[inline(always)]
pub(crate) fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
    let above = lanes - Lanes::splat(low);
    above.min(Lanes::splat(high - low)).simd_eq(above)
}

/// The places of the set bits, from the lowest.
#[inline(always)]
pub(crate) fn each_bit(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The first offset, among those that `select` gives for each chunk of `text`, which `is_wanted`.
#[inline(always)]
pub(crate) fn find(
    text: &[u8],
    select: impl Fn(&Chunk) -> u64,
    mut is_wanted: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let mut start = 0;
    while start < text.len() {
        // The last bytes of a long text are read with some before them, which spares the padding.
        let from = start.min(text.len().saturating_sub(LANES));
        for bit in each_bit(Chunk::at(text, from, &select) >> (start - from)) {
            if is_wanted(start + bit) {
                return Some(start + bit);
            }
        }
        start += Chunk::LEN;
    }
    None
}

/// Visits all those offsets, in order.
#[inline(always)]
pub(crate) fn for_each(text: &[u8], select: impl Fn(&Chunk) -> u64, mut visit: impl FnMut(usize)) {
    find(text, select, |at| {
        visit(at);
        false
    });
}

/// Finds bytes all through one text, line after line, and tests each chunk of it only once.
pub(crate) struct Seeker<'t> {
    text: &'t [u8],
    /// Where the last chunk ends, and what was selected in it.
    end: usize,
    selected: u64,
}

impl<'t> Seeker<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Seeker { text, end: 0, selected: 0 }
    }

    /// Like [`find`], in some `bytes` that start no earlier than the last result. `select` must never change.
    #[inline(always)]
    pub fn find(
        &mut self,
        mut bytes: Range<usize>,
        select: impl Fn(&Chunk) -> u64,
        mut is_wanted: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        while bytes.start < bytes.end {
            if bytes.start >= self.end {
                self.selected = Chunk::at(self.text, bytes.start, &select);
                self.end = bytes.start + Chunk::LEN;
            }
            let wanted = u64::MAX >> (Chunk::LEN - bytes.len().min(Chunk::LEN));
            for bit in each_bit(self.selected >> (bytes.start + Chunk::LEN - self.end) & wanted) {
                if is_wanted(bytes.start + bit) {
                    return Some(bytes.start + bit);
                }
            }
            bytes.start = self.end;
        }
        None
    }
}

/// How many bytes at the start of `text` pass a test, given for many and for one. It is quickest in a long text.
#[inline(always)]
pub(crate) fn run_len(text: &[u8], test: impl Fn(Lanes) -> Lanes, passes: impl Fn(u8) -> bool) -> usize {
    let (parts, rest) = text.as_chunks();
    for (index, &part) in parts.iter().enumerate() {
        if let len @ ..LANES = test(Lanes::from_array(part)).to_bitmask().trailing_ones() as usize {
            return index * LANES + len;
        }
    }
    parts.len() * LANES + rest.iter().take_while(|&&byte| passes(byte)).count()
}

/// How many spaces and tabs start `text`.
#[inline(always)]
pub(crate) fn indent_len(text: &[u8]) -> usize {
    run_len(text, |lanes| among(lanes, b" \t"), |byte| byte == b' ' || byte == b'\t')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_test_agrees_with_a_loop_at_every_length() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in (0..3 * Chunk::LEN).cycle().take(4000) {
            let bytes = b"\0 \ta\x7f\x80\xffz";
            let indent = rng.usize(..=len);
            let text: Vec<u8> =
                (0..len).map(|at| bytes[if at < indent { 1 + at % 2 } else { rng.usize(..8) }]).collect();
            let passing = |test: fn(u8) -> bool| (0..len).filter(|&at| test(text[at])).collect::<Vec<_>>();
            let selected = |select: fn(&Chunk) -> u64| {
                let mut all = Vec::new();
                for_each(&text, select, |at| all.push(at));
                all
            };
            assert_eq!(selected(|chunk| chunk.among(b"\0z")), passing(|byte| byte == 0 || byte == b'z'));
            assert_eq!(selected(|chunk| chunk.among_any(&[Lanes::splat(0)])), passing(|byte| byte == 0));
            assert_eq!(selected(Chunk::non_ascii), passing(|byte| !byte.is_ascii()));
            let is_high = |byte| (b'z'..=0x80).contains(&byte);
            assert_eq!(selected(|chunk| chunk.select(|lanes| within(lanes, b'z', 0x80))), passing(is_high));
            let mut seeker = Seeker::new(&text);
            let mut at = 0;
            while at < len {
                let bytes = at..rng.usize(at..=len);
                let found = seeker.find(bytes.clone(), |chunk| chunk.among(b"\0z"), |at| text[at] == 0);
                assert_eq!(found, bytes.clone().find(|&at| text[at] == 0));
                at = found.unwrap_or(bytes.end) + rng.usize(..2);
            }
            assert_eq!(indent_len(&text), text.iter().take_while(|byte| b" \t".contains(byte)).count());
        }
    }
}
