//! Numbers each distinct way of writing a token.

use foldhash::{HashMap, HashMapExt};

/// A token of at most this many bytes fits, with its length, in one machine word.
pub(super) const MAX_PACKED: usize = 7;
/// And one of this many in two. Such keys are compared without a look at the text.
const MAX_WIDE: usize = 15;
/// Slots for recent tokens: nine in ten tokens of a text.
const RECENT: usize = 4096;
pub(super) const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

enum Spelling<'a> {
    /// The bytes from the lowest up, and their number in the highest.
    Packed([u8; 8]),
    Long(&'a [u8]),
}

pub(super) struct Spellings<'a> {
    all: Vec<Spelling<'a>>,
    /// The last packed token of each hash, and its number. No token packs to zero.
    recent: Vec<(u64, u32)>,
    packed: HashMap<u64, u32>,
    wide: HashMap<(u64, u64), u32>,
    long: HashMap<&'a [u8], u32>,
}

/// The lowest `len` bytes of `bytes`, with `len` above them.
fn pack(bytes: u64, len: usize) -> u64 {
    bytes & ((1 << (8 * len)) - 1) | (len as u64) << (8 * MAX_PACKED)
}

fn add<'a>(all: &mut Vec<Spelling<'a>>, spelling: Spelling<'a>) -> u32 {
    all.push(spelling);
    all.len() as u32 - 1
}

impl<'a> Spellings<'a> {
    /// With room for the words of a chapter, as tables that grow are hashed again and again.
    pub fn new() -> Self {
        Spellings {
            all: Vec::with_capacity(RECENT),
            recent: vec![(0, 0); RECENT],
            packed: HashMap::with_capacity(RECENT / 3),
            wide: HashMap::with_capacity(RECENT / 6),
            long: HashMap::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn bytes(&self, number: usize) -> &[u8] {
        match &self.all[number] {
            Spelling::Packed(bytes) => &bytes[..usize::from(bytes[MAX_PACKED])],
            Spelling::Long(bytes) => bytes,
        }
    }

    /// The number of the token of `len` bytes that starts `rest`.
    pub fn number(&mut self, rest: &'a [u8], len: usize) -> u32 {
        let token = &rest[..len];
        if len > MAX_WIDE {
            return *self.long.entry(token).or_insert_with(|| add(&mut self.all, Spelling::Long(token)));
        }
        let one_by_one = || token.iter().rfold(0, |bytes, &byte| bytes << 8 | u128::from(byte));
        let bytes = rest.first_chunk().map_or_else(one_by_one, |&bytes| u128::from_le_bytes(bytes));
        if len <= MAX_PACKED {
            return self.number_packed(bytes as u64, len);
        }
        let key = (bytes as u64, pack((bytes >> u64::BITS) as u64, len - size_of::<u64>()));
        *self.wide.entry(key).or_insert_with(|| add(&mut self.all, Spelling::Long(token)))
    }

    /// The number of the token in the lowest `len` bytes of `bytes`.
    #[inline(always)]
    pub fn number_packed(&mut self, bytes: u64, len: usize) -> u32 {
        let key = pack(bytes, len);
        let slot = (key.wrapping_mul(MIXER) >> (u64::BITS - RECENT.ilog2())) as usize;
        if self.recent[slot].0 != key {
            self.recent[slot] = (key, self.look_up(key));
        }
        self.recent[slot].1
    }

    #[inline(never)]
    fn look_up(&mut self, key: u64) -> u32 {
        *self.packed.entry(key).or_insert_with(|| add(&mut self.all, Spelling::Packed(key.to_le_bytes())))
    }

    /// A fresh number, without looking for the spelling: for lines, which seldom repeat.
    pub fn number_anew(&mut self, token: &'a [u8]) -> u32 {
        add(&mut self.all, Spelling::Long(token))
    }
}
