//! What is known of a type of file.

mod table;

use bstr::ByteSlice;

pub(super) use table::{BRACES, LATEX, LINES, MARKDOWN, PYTHON, RST, SHELL, TEMPLATE, TEXT, YAML};
use table::{LANGUAGES, prose};

/// Which reader a text gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Markdown,
    Rst,
    Latex,
    AsciiDoc,
    Org,
    /// The text of a word processor's document: one paragraph to a line, and `#` before headings.
    Manuscript,
    Text,
    /// Code and data: anything whose unit is the line.
    Code,
}

/// Where a line end means no more than a space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SoftEnds {
    Everywhere,
    /// Wherever one of the two lines cannot stand by itself.
    UnlessComplete,
    /// After a comma or operator, and before a full stop or closing bracket.
    InExpressions,
    /// After a comma or operator only, as a word or closing bracket ends the statement.
    AfterOperators,
    /// Within brackets of any kind.
    InBrackets,
    Nowhere,
}

/// What makes the outline of code or data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Landmarks {
    Definitions,
    /// Keys and selectors, nested by indentation.
    Keys,
    /// `[table]` lines.
    Tables,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Quote {
    pub open: &'static str,
    pub close: &'static str,
    pub spans_lines: bool,
    pub has_escapes: bool,
}

/// Syntax that a table of marks cannot express.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quirk {
    /// `'` quotes one character, and is otherwise no quote.
    CharLiterals,
    NestedComments,
    RegexLiterals,
    /// A string of three quotes that starts a statement is a comment.
    Docstrings,
    /// A line that starts with `#` ends at its line end.
    Directives,
    /// A comment's mark counts only after white space.
    SpacedComments,
    /// `<<END` makes a string of the lines up to `END`.
    HereDocuments,
    /// `|` or `>` makes a string of the lines that are indented below it.
    BlockScalars,
    /// A backslash escapes a quote outside strings too.
    BareEscapes,
    /// `a .b` is not `a.b`, nor is `a (b)` `a(b)`.
    MeaningfulSpaces,
    /// A quote opens a string only where a value starts.
    QuotedValues,
    /// A line that starts with an operator goes on with the one before.
    LeadingOperators,
}

/// A bit for each, as they are asked about on every line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Quirks(u16);

impl Quirks {
    const fn of(quirks: &[Quirk]) -> Self {
        match quirks {
            [] => Quirks(0),
            [first, rest @ ..] => Quirks(1 << *first as u16 | Quirks::of(rest).0),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Language {
    /// Extensions and whole file names, in small letters.
    names: &'static str,
    pub family: Family,
    pub(super) line_comments: &'static [&'static str],
    pub(super) block_comment: Option<[&'static str; 2]>,
    /// Of two that start alike, the longer stands first.
    pub(super) quotes: &'static [Quote],
    pub(super) soft_ends: SoftEnds,
    pub(super) landmarks: Landmarks,
    quirks: Quirks,
}

impl Language {
    pub const MARKDOWN: &'static Language = &MARKDOWN;
    pub const MANUSCRIPT: &'static Language = &prose("", Family::Manuscript);

    /// The type that a file's name, in small letters, gives.
    pub(super) fn named(name: &[u8]) -> Option<&'static Language> {
        let known = |name: &[u8]| {
            LANGUAGES.iter().find(|language| language.names.split_whitespace().any(|known| known.as_bytes() == name))
        };
        // No extension is this long, so a file named `c` or `log` is not taken for one.
        const MIN_WHOLE_NAME: usize = 7;
        let whole = (name.len() >= MIN_WHOLE_NAME).then(|| known(name)).flatten();
        whole.or_else(|| known(name.rsplit_once_str(".")?.1))
    }

    /// Whether code may break its lines between any two words.
    pub fn is_free_form(&self) -> bool {
        self.soft_ends == SoftEnds::Everywhere
    }

    /// Whether its blocks are marked by brackets or keywords alone.
    pub fn ignores_indentation(&self) -> bool {
        !matches!(self.soft_ends, SoftEnds::InBrackets | SoftEnds::Nowhere)
    }

    /// Whether a string may span lines.
    pub fn has_long_strings(&self) -> bool {
        self.quotes.iter().any(|quote| quote.spans_lines)
            || self.has(Quirk::HereDocuments)
            || self.has(Quirk::BlockScalars)
    }

    /// Whether a line of code may lie in a comment or string that an earlier one opened.
    pub fn has_long_regions(&self) -> bool {
        self.block_comment.is_some() || self.has_long_strings()
    }

    /// Whether `line` would end some comment or string, if it began within one.
    pub fn may_close(&self, line: &[u8]) -> bool {
        let closes = |quote: &Quote| match quote.open.ends_with(quote.close) {
            // The second of two such marks opens the string again.
            true => line.find_iter(quote.close).count() % 2 == 1,
            false => line.contains_str(quote.close),
        };
        let is_terminator = || line.iter().all(|&byte| byte.is_ascii_uppercase() || b"_; \t".contains(&byte));
        self.block_comment.is_some_and(|[_, close]| line.contains_str(close))
            || self.quotes.iter().any(|quote| quote.spans_lines && closes(quote))
            || (self.has(Quirk::HereDocuments) && !line.trim_ascii().is_empty() && is_terminator())
    }

    pub(super) fn has(&self, quirk: Quirk) -> bool {
        self.quirks.0 >> quirk as u16 & 1 == 1
    }
}
