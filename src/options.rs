//! What to compare, and which differences to overlook.

use crate::LinePattern;
use crate::text::{self, lines};

/// The smallest piece of text that can change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A run of letters, digits and underscores, or one other visible character.
    #[default]
    Word,
    /// A line.
    Line,
    /// A grapheme cluster.
    Char,
}

impl Unit {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Unit::Word => "word",
            Unit::Line => "line",
            Unit::Char => "char",
        }
    }
}

/// How to compare. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The unit of change.
    pub unit: Unit,
    /// Whether to look for moves and copies.
    pub find_moves: bool,
    /// The fewest visible characters that a move or copy may have. Without it, an ordinary move
    /// needs about 40, a whole sentence or distinctive line fewer, and a copy three times as many.
    pub min_move: Option<usize>,
    /// Differences that do not count.
    pub ignore: Ignore,
    /// A change does not count if all its deleted and inserted lines match this.
    pub ignore_matching: Option<LinePattern>,
}

impl Default for Options {
    fn default() -> Self {
        Options { unit: Unit::Word, find_moves: true, min_move: None, ignore: Ignore::default(), ignore_matching: None }
    }
}

impl Options {
    /// Whether a change may add or remove this line, given with its line end, and still not count.
    pub(crate) fn ignores_line(&self, line: &[u8]) -> bool {
        let is_overlooked = |&byte: &u8| self.ignore.line_ends() && text::is_ascii_space(byte);
        (self.ignore.blank_lines && lines::without_newline(line).iter().all(is_overlooked))
            || self.matches_ignore_pattern(line)
    }

    /// Whether `ignore_matching` matches this line, given with its line end.
    pub(crate) fn matches_ignore_pattern(&self, line: &[u8]) -> bool {
        self.ignore_matching.as_ref().is_some_and(|pattern| pattern.matches(self.subject(line)))
    }

    /// What a pattern sees of a line. As for GNU diff, that includes the CR of a CRLF.
    pub(crate) fn subject<'l>(&self, line: &'l [u8]) -> &'l [u8] {
        match line.strip_suffix(b"\n") {
            Some(with_cr) if !self.ignore.trailing_cr => with_cr,
            _ => lines::without_newline(line),
        }
    }
}

/// Differences that are neither shown nor counted. The script still records them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ignore {
    /// Upper against lower case.
    pub case: bool,
    /// The amount of white space, but not its presence, within a line.
    pub space_change: bool,
    /// All white space within a line.
    pub all_space: bool,
    /// White space at the end of a line.
    pub trailing_space: bool,
    /// Empty lines that were added or removed.
    pub blank_lines: bool,
    /// CRLF against LF.
    pub trailing_cr: bool,
    /// Where the lines of a paragraph break. It has no effect by [`Unit::Line`].
    pub wrap: bool,
    /// Moves, but not the edits within them.
    pub moves: bool,
}

impl Ignore {
    pub(crate) fn some_space(self) -> bool {
        self.space_change || self.all_space
    }

    /// Whether the space that ends a line is ignored. As in GNU diff, the line end is part of it.
    pub(crate) fn line_ends(self) -> bool {
        self.some_space() || self.trailing_space
    }
}
