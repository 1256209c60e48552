//! What a Markdown text says once it is set: paragraphs, tables and notes, without their markup.

use std::collections::BTreeMap;

/// How a text is to be read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Dialect {
    /// With raised and lowered text, inline notes, formulas and lists of definitions. Otherwise it is GitHub's.
    pub is_pandoc: bool,
    /// Whether quotation marks, dashes and dots take their printed forms.
    pub is_typographic: bool,
    /// Whether HTML, metadata and images stay as they are written. Otherwise they go as a converter has them go.
    pub keeps_source: bool,
}

#[derive(Default)]
pub(crate) struct MarkdownContent {
    pub blocks: Vec<MarkdownBlock>,
    /// By their labels, in small letters.
    pub notes: BTreeMap<String, Vec<MarkdownBlock>>,
}

pub(crate) enum MarkdownBlock {
    Paragraph(MarkdownPart, Vec<MarkdownSpan>),
    /// Rows of cells. The first is the head.
    Table(Vec<Vec<Vec<MarkdownSpan>>>),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum MarkdownPart {
    #[default]
    Body,
    /// With its level, from 1.
    Heading(u8),
    /// The first paragraph of an item, with its depth from 0, and its number unless it has a bullet.
    Item(usize, Option<u64>),
    Quotation,
    Code,
}

pub(crate) enum MarkdownSpan {
    Text(String, Type),
    /// In TeX.
    Formula(String),
    LinkStart(String),
    LinkEnd,
    /// With its label.
    Note(String),
}

/// How some text is set.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Type {
    pub is_strong: bool,
    pub is_emphasized: bool,
    pub is_struck: bool,
    pub is_code: bool,
    pub is_raised: bool,
    pub is_lowered: bool,
}
