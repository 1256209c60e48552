//! What is known of a type of file.
//!
//! A [`Language`] is one row of the `table`. It lists its strings and comments as `quote`s, its `keywords`, and the
//! `quirks` that no list of marks can express.

mod keywords;
mod quirks;
mod quote;
mod table;

use bstr::ByteSlice;

pub(super) use keywords::Keywords;
pub(super) use quirks::Quirk;
use quirks::Quirks;
pub(super) use quote::{Delimiting, Escape, Placement, Quote, QuoteRole};
pub(super) use table::*;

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

/// Where a line end within code means no more than a space. `code/breaks.rs` has each rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SoftEnds {
    Everywhere,
    /// Wherever JavaScript would insert no semicolon.
    JavaScript,
    /// Beside a comma, a bracket, a member's dot or a few operators, and within `if ... else`.
    UnlessComplete,
    /// Beside a comma, a bracket or a member's dot, and after a few operators.
    Ruby,
    /// Beside a comma, a bracket or a member's dot, as long as the indentation opens no block.
    Scala,
    /// After a comma or operator only, as a word or closing bracket ends the statement.
    AfterOperators,
    /// Within brackets of any kind.
    InBrackets,
    /// Between the values of an array.
    InArrays,
    Nowhere,
}

/// Where two tokens need no space between them, so that a line break may come from nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tight {
    /// On either side of any bracket, comma or semicolon, or of a member's dot.
    BesideSigns,
    /// Within brackets, after a comma and before a member's dot. Elsewhere a space tells `f (a)` from `f(a)`.
    InListsAndChains,
    /// Within brackets, and after a comma.
    InLists,
    /// Within round brackets, and beside the braces, commas and semicolons of a style sheet.
    InRules,
    /// Within brackets only.
    InBrackets,
}

/// Where a comma before a closing bracket has no meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum IdleCommas {
    /// Before any of these brackets.
    Before(&'static str),
    /// Before any bracket, unless it makes a tuple of one value.
    UnlessTuple,
}

/// The lines within code that end at their line end, whatever they hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Directives {
    None,
    /// Those that start with `#`.
    Hash,
    /// Those of C's preprocessor, which include the imports of C++.
    Preprocessor,
    /// TOML's `[table]`.
    Tables,
    /// The commands of an SQL client, such as `GO` and `\copy`.
    Client,
}

/// The tags and text that code lies in, or holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Markup {
    None,
    Jsx,
    Php,
    Xml,
    Html,
    /// A component of Vue or Svelte.
    Component,
}

/// What makes the outline of code or data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Landmarks {
    Definitions,
    /// Keys and selectors, nested by indentation.
    Keys,
    /// `[table]` lines.
    Tables,
    /// BibTeX's `@article{key,`.
    Entries,
    None,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Language {
    /// Extensions and whole file names, in small letters.
    names: &'static str,
    pub family: Family,
    pub(super) line_comments: &'static [&'static str],
    /// Strings and block comments. The first that fits is taken.
    pub(super) quotes: &'static [Quote],
    pub(super) directives: Directives,
    pub(super) markup: Markup,
    pub(super) soft_ends: SoftEnds,
    pub(super) tight: Tight,
    /// Marks of syntax that the scanner does not follow. In a text that holds one, every line break counts.
    pub(super) unsupported: &'static [&'static str],
    /// Other ways to read a file of this name. A line break is soft only if it is so in all of them.
    pub(super) dialects: &'static [Language],
    pub(super) idle_commas: IdleCommas,
    pub(super) keywords: Keywords,
    pub(super) landmarks: Landmarks,
    quirks: Quirks,
}

impl Language {
    pub const MARKDOWN: &'static Language = &MARKDOWN;
    pub const MANUSCRIPT: &'static Language = &prose("", Family::Manuscript);

    /// The type that a file's name, in small letters, gives.
    pub(super) fn named(name: &[u8]) -> Option<&'static Language> {
        // No extension is this long, so a file named `c` or `log` is not taken for one.
        const MIN_WHOLE_NAME: usize = 7;
        let by_whole_name = if name.len() >= MIN_WHOLE_NAME { Language::listed_as(name) } else { None };
        by_whole_name.or_else(|| Language::listed_as(name.rsplit_once_str(".")?.1))
    }

    pub(super) fn listed_as(name: &[u8]) -> Option<&'static Language> {
        all().find(|language| language.names().any(|known| known.as_bytes() == name))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> {
        self.names.split_ascii_whitespace()
    }

    /// Whether code may break its lines between any two words.
    pub fn is_free_form(&self) -> bool {
        self.soft_ends == SoftEnds::Everywhere
    }

    /// Whether its blocks are marked by brackets or keywords alone.
    pub fn ignores_indentation(&self) -> bool {
        !matches!(self.soft_ends, SoftEnds::InBrackets | SoftEnds::InArrays | SoftEnds::Scala | SoftEnds::Nowhere)
    }

    /// Whether a statement goes on over line ends within `{}`, as in Python. Elsewhere braces hold statements.
    pub(super) fn braces_join_lines(&self) -> bool {
        self.soft_ends == SoftEnds::InBrackets
    }

    /// Whether a string, or text between tags, may span lines.
    pub fn has_long_strings(&self) -> bool {
        self.quotes.iter().any(|quote| quote.spans_lines && quote.role == QuoteRole::String)
            || self.markup != Markup::None
            || self.has(Quirk::HereDocuments)
            || self.has(Quirk::BlockScalars)
    }

    /// Whether a line of code may lie in a comment or string that an earlier one opened.
    pub fn has_long_regions(&self) -> bool {
        self.quotes.iter().any(|quote| quote.spans_lines) || self.has_long_strings()
    }

    /// Whether `line` would end some comment or string, if it began within one.
    pub fn may_close(&self, line: &[u8]) -> bool {
        let text = line.trim_ascii();
        let is_terminator = !text.is_empty()
            && self.has(Quirk::HereDocuments)
            && text.iter().all(|&byte| byte.is_ascii_uppercase() || b"_;".contains(&byte));
        let ends_markup = match self.markup {
            Markup::Php => line.contains_str("<?") || line.contains_str("?>"),
            Markup::Html | Markup::Component => RAW_ELEMENTS.iter().any(|name| line.contains_str(format!("</{name}"))),
            _ => false,
        };
        is_terminator || ends_markup || self.quotes.iter().any(|quote| quote.may_close(line))
    }

    #[inline]
    pub(super) fn has(&self, quirk: Quirk) -> bool {
        self.quirks.contains(quirk)
    }
}

/// The elements of HTML whose text keeps its line breaks.
pub(super) const RAW_ELEMENTS: [&str; 7] = ["script", "style", "pre", "textarea", "listing", "xmp", "plaintext"];
