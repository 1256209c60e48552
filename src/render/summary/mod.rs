//! The summary in words, for the terminal and the page alike. All words are safe to print.

mod clauses;
mod digest;
mod file;
mod groups;
mod names;
mod records;
pub(super) mod replacements;

pub(super) use digest::Digest;
pub(super) use records::Records;

use crate::pair::{Pair, Side};

/// A line of one of the texts. `Numbering::number` gives the number that a reader knows it by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub file: usize,
    pub side: Side,
    pub line: usize,
}

/// One thing that is said, and the other place that it speaks of, if any.
#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub words: String,
    pub link: Option<Link>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Edited,
    Moved,
    /// It went to another file.
    Left,
    New,
    Deleted,
    /// Only its form, number or level changed, or words that were replaced throughout.
    Reformatted,
}

/// What happened to one section.
#[derive(Debug)]
pub(super) struct Line {
    pub sign: Sign,
    pub name: String,
    /// Without its parent's.
    short_name: String,
    /// Its index for `Summary::part` and its heading, on each side that has it.
    pub parts: Pair<Option<usize>>,
    pub at: Pair<Option<Link>>,
    pub clauses: Vec<Clause>,
    /// How much it matters, about in words. The lightest lines give way when the screen is full.
    weight: usize,
    /// The sections that it speaks for, and their deleted and inserted words.
    sections: usize,
    words: Pair<usize>,
    /// How many of its first clauses a line for many sections could say for it. None, if the others matter.
    shareable: usize,
}

impl Line {
    /// All its clauses as one sentence.
    pub fn sentence(&self) -> String {
        self.clauses.iter().map(|clause| clause.words.as_str()).collect::<Vec<_>>().join("; ")
    }
}

impl Sign {
    pub fn symbol(self) -> char {
        match self {
            Sign::Edited => '*',
            Sign::Moved => '>',
            Sign::Left => '<',
            Sign::New => '+',
            Sign::Deleted => '-',
            Sign::Reformatted => '~',
        }
    }
}

impl From<String> for Clause {
    fn from(words: String) -> Self {
        Clause { words, link: None }
    }
}

impl From<&str> for Clause {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}
