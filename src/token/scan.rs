//! The tokens of one side, numbered by spelling. The two sides are scanned apart, on two threads.

use foldhash::HashMap;

use crate::engine::{Break, Sequence};
use crate::pair::Side;

/// A token of at most this many bytes fits, with its length, in one machine word.
const MAX_PACKED: usize = 7;

/// And one of this many in two. Such keys are compared without a look at the text.
const MAX_WIDE: usize = 15;

/// Slots for recent tokens: nine in ten tokens of a text, and still within the first-level cache.
const RECENT: usize = 2048;
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// One way of writing a token.
pub(super) enum Spelling<'a> {
    /// The bytes from the lowest up, and their number in the highest.
    Packed([u8; 8]),
    Long(&'a [u8]),
}

impl Spelling<'_> {
    pub fn bytes(&self) -> &[u8] {
        match self {
            Spelling::Packed(bytes) => &bytes[..usize::from(bytes[MAX_PACKED])],
            Spelling::Long(bytes) => bytes,
        }
    }
}

pub(super) struct Scan<'a> {
    /// Until the vocabulary renumbers them, the ids index `spellings`.
    pub sequence: Sequence,
    /// Each token's offset in its file; a separator has the length of the file before it.
    pub starts: Vec<u32>,
    pub spellings: Vec<Spelling<'a>>,
    /// The last packed token of each hash, and its id. No token packs to zero.
    recent: Box<[(u64, u32); RECENT]>,
    packed: HashMap<u64, u32>,
    wide: HashMap<(u64, u64), u32>,
    long: HashMap<&'a [u8], u32>,
}

impl<'a> Scan<'a> {
    pub fn new(side: Side, expected_tokens: usize) -> Self {
        let mut starts = Vec::with_capacity(expected_tokens);
        starts.push(0);
        let sequence = Sequence::with_capacity(side, expected_tokens);
        Scan {
            sequence,
            starts,
            spellings: Vec::new(),
            recent: Box::new([(0, 0); RECENT]),
packed: HashMap::default(),
            wide: HashMap::default(),
            long: HashMap::default(),
        }
    }

    /// Adds the token of `len` bytes that starts `rest`.
    #[inline]
    pub fn push(&mut self, rest: &'a [u8], len: usize, start: usize, before: Break) {
        let token = &rest[..len];
        let id = if len > MAX_WIDE {
            *self.long.entry(token).or_insert_with(|| add(&mut self.spellings, Spelling::Long(token)))
        } else {
            let bytes = rest.first_chunk().map_or_else(
                || token.iter().rfold(0, |bytes, &byte| bytes << 8 | u128::from(byte)),
                |&bytes| u128::from_le_bytes(bytes),
            );
            if len <= MAX_PACKED {
                return self.push_packed(bytes as u64, len, start, before);
            }
            let key = (
                bytes as u64,
                (bytes >> u64::BITS) as u64 & ((1 << (8 * (len - 8))) - 1) | (len as u64) << (8 * MAX_PACKED),
            );
            self.wide
                .get(&key)
                .copied()
                .unwrap_or_else(|| *self.wide.entry(key).or_insert(add(&mut self.spellings, Spelling::Long(token))))
        };
        self.push_id(id, start, before);
    }

    /// Adds the token in the lowest `len` bytes of `bytes`.
    #[inline(always)]
    pub fn push_packed(&mut self, bytes: u64, len: usize, start: usize, before: Break) {
        let key = bytes & ((1 << (8 * len)) - 1) | (len as u64) << (8 * MAX_PACKED);
        let slot = (key.wrapping_mul(MIXER) >> (u64::BITS - RECENT.ilog2())) as usize;
        if self.recent[slot].0 != key {
            self.recent[slot] = (key, self.look_up(key));
        }
        let id = self.recent[slot].1;
        self.push_id(id, start, before);
    }

    #[inline(never)]
    fn look_up(&mut self, key: u64) -> u32 {
        *self.packed.entry(key).or_insert_with(|| add(&mut self.spellings, Spelling::Packed(key.to_le_bytes())))
    }

    /// Adds a token without looking for its spelling: for lines, which seldom repeat.
    pub fn push_rare(&mut self, token: &'a [u8], start: usize, before: Break) {
        let id = add(&mut self.spellings, Spelling::Long(token));
        self.push_id(id, start, before);
    }

    #[inline(always)]
    fn push_id(&mut self, id: u32, start: usize, before: Break) {
        self.sequence.push(id, before);
        self.starts.push(start as u32);
    }

    pub fn end_file(&mut self, len: usize) {
        self.sequence.end_file();
        self.starts.push(len as u32);
    }
}

fn add<'a>(spellings: &mut Vec<Spelling<'a>>, spelling: Spelling<'a>) -> u32 {
    spellings.push(spelling);
    spellings.len() as u32 - 1
}
