//! The tokens of one side, as a lexer finds them.

use super::landmarks::Landmarks;
use super::spellings::Spellings;
use crate::engine::{Break, Sequence};
use crate::pair::Side;

pub(super) struct Scanned {
    /// Until the vocabulary renumbers them, the ids are those of the spellings.
    pub sequence: Sequence,
    /// Each token's offset in its file; a separator has the length of the file before it.
    pub starts: Vec<u32>,
}

pub(super) struct Scan<'a, 's> {
    pub tokens: Scanned,
    pub spellings: &'s mut Spellings<'a>,
    pub landmarks: &'s mut Landmarks<'a>,
    /// While the new side is scanned, the old one.
    pub old: Option<&'s Scanned>,
}

impl Scanned {
    pub fn new(side: Side, expected_tokens: usize) -> Self {
        let mut starts = Vec::with_capacity(expected_tokens);
        starts.push(0);
        Scanned { sequence: Sequence::with_capacity(side, expected_tokens), starts }
    }

    #[inline(always)]
    pub fn push(&mut self, id: u32, start: usize, before: Break) {
        self.sequence.push(id, before);
        self.starts.push(start as u32);
    }

    pub fn end_file(&mut self, len: usize) {
        self.sequence.end_file();
        self.starts.push(len as u32);
    }
}

impl<'a> Scan<'a, '_> {
    /// Adds the token of `len` bytes that starts `rest`.
    pub fn push(&mut self, rest: &'a [u8], len: usize, start: usize, before: Break) {
        self.tokens.push(self.spellings.number(rest, len), start, before);
    }
}
