//! The summary in words, for the terminal, the page and the LaTeX letter alike. All words are safe to print.
//!
//! | Files | What they do |
//! |---|---|
//! | `story`, `clauses`, `names` | Say what happened to one section, and what it is called |
//! | `plan`, `groups` | Plan a line for each section of a file that changed, or one for many that fared alike |
//! | `file` | Adds the file's headline, and counts the sections that get no line |
//! | `digest` | Chooses the files and lines that fit on a screen, and puts those lines into words |
//! | `replacements`, `records` | Word a repeated replacement; give the summary as JSON |

mod clauses;
mod digest;
mod file;
mod groups;
mod names;
mod plan;
mod records;
pub(super) mod replacements;
mod story;

pub(super) use digest::Digest;
pub(super) use file::FileDigest;
pub(super) use plan::PlannedLine;
pub(super) use records::Records;

use crate::pair::Side;

/// A line of one of the texts. `Numbering::number` gives the number that a reader knows it by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct LinkTarget {
    pub file: usize,
    pub side: Side,
    pub line: usize,
}

/// One thing that is said, and the other place that it speaks of, if any.
#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub words: String,
    pub link: Option<LinkTarget>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SectionSign {
    Edited,
    Moved,
    /// It went to another file.
    Left,
    New,
    Deleted,
    /// Only its form, number or level changed, or words that were replaced throughout.
    Reformatted,
}

/// What happened to one section, or to many alike.
#[derive(Debug)]
pub(super) struct SummaryLine {
    pub sign: SectionSign,
    pub name: String,
    /// The section's heading as it is now, or else as it was.
    pub heading: LinkTarget,
    pub clauses: Vec<Clause>,
}

impl SummaryLine {
    /// All its clauses as one sentence.
    pub fn sentence(&self) -> String {
        self.clauses.iter().map(|clause| clause.words.as_str()).collect::<Vec<_>>().join("; ")
    }
}

impl SectionSign {
    /// For a section that only this `side` has.
    pub fn only_on(side: Side) -> Self {
        match side {
            Side::Old => SectionSign::Deleted,
            Side::New => SectionSign::New,
        }
    }

    pub fn symbol(self) -> char {
        match self {
            SectionSign::Edited => '*',
            SectionSign::Moved => '>',
            SectionSign::Left => '<',
            SectionSign::New => '+',
            SectionSign::Deleted => '-',
            SectionSign::Reformatted => '~',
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
