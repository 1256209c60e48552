//! What the engine knows of one side: token ids, their weights, and the breaks between them.

use std::ops::Range;

use crate::pair::{Pair, Side};

/// How natural it is to cut the text before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Break(u8);

impl Break {
    /// From this strength on, a cut does not look as if it fell in mid-thought.
    pub const SENTENCE: u8 = 50;
    pub const PARAGRAPH: u8 = 100;
    /// The start or end of a file.
    pub const EDGE: Break = Break::new(127, true);

    pub const fn new(strength: u8, starts_line: bool) -> Self {
        Break(strength << 1 | starts_line as u8)
    }

    pub fn strength(self) -> usize {
        usize::from(self.0 >> 1)
    }

    pub fn starts_line(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_clean(self) -> bool {
        self.0 >> 1 >= Break::SENTENCE
    }
}

/// The tokens of all files of one side, with a separator before and after each file.
///
/// Separators match nothing, so no scan for equal tokens can leave a file.
pub(crate) struct Sequence {
    pub ids: Vec<u32>,
    /// How much each token gives a person to read.
    pub weights: Vec<u16>,
    /// The break before each token.
    pub breaks: Vec<Break>,
    pub files: Vec<Range<usize>>,
    separator: u32,
}

pub(crate) type Sides = Pair<Sequence>;

impl Sequence {
    /// Ids below this are kept for the separators.
    pub const FIRST_ID: u32 = 2;

    pub fn with_capacity(side: Side, tokens: usize) -> Self {
        let mut sequence = Sequence {
            ids: Vec::with_capacity(tokens),
            weights: Vec::new(),
            breaks: Vec::with_capacity(tokens),
            files: Vec::new(),
            separator: side as u32,
        };
        sequence.push(sequence.separator, Break::EDGE);
        sequence
    }

    #[inline]
    pub fn push(&mut self, id: u32, before: Break) {
        self.ids.push(id);
        self.breaks.push(before);
    }

    pub fn end_file(&mut self) {
        let start = self.files.last().map_or(1, |file| file.end + 1);
        self.files.push(start..self.len());
        self.push(self.separator, Break::EDGE);
        self.breaks[start] = Break::EDGE;
    }

    /// Replaces each id by the id and weight that it indexes in `entries`.
    pub fn renumber(&mut self, entries: &[(u32, u16)]) {
        self.weights = vec![0; self.len()];
        for file in &self.files {
            for (id, weight) in self.ids[file.clone()].iter_mut().zip(&mut self.weights[file.clone()]) {
                (*id, *weight) = entries[*id as usize];
            }
        }
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn weight(&self, tokens: Range<usize>) -> usize {
        self.weights[tokens].iter().map(|&weight| usize::from(weight)).sum()
    }

    pub fn file_of(&self, token: usize) -> usize {
        self.files.partition_point(|file| file.end < token)
    }

    pub fn is_whole_lines(&self, tokens: &Range<usize>) -> bool {
        self.breaks[tokens.start].starts_line() && self.breaks[tokens.end].starts_line()
    }
}

impl Sides {
    pub fn ids(&self) -> Pair<&[u32]> {
        self.as_ref().map(|sequence| sequence.ids.as_slice())
    }

    /// The strength of a cut at a pair of positions.
    pub fn cut_strength(&self, at: Pair<usize>) -> usize {
        self.old.breaks[at.old].strength() + self.new.breaks[at.new].strength()
    }

    /// Whether a cut at a pair of positions falls on a clean break on both sides.
    pub fn is_clean_cut(&self, at: Pair<usize>) -> bool {
        self.old.breaks[at.old].is_clean() && self.new.breaks[at.new].is_clean()
    }

    pub fn weights_of(&self, span: &Pair<Range<usize>>) -> Pair<usize> {
        Pair::from_fn(|side| self[side].weight(span[side].clone()))
    }
}
