//! What a document holds, in any format. The parts of a Word file keep their XML nodes, for tracked changes.
//!
//! A story is a list of blocks, which are paragraphs and tables. A paragraph is a list of [`Inline`]s, and ends with
//! its mark, the `¶` in which Word keeps the paragraph's formatting.

mod inline;

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::Arc;

pub(crate) use inline::{
    Bound, BoundKind, CalledNote, Composite, CompositeKind, Graphic, Inline, InlineKind, NOTE_MARK, NoteKind,
    PictureFile,
};

use super::look::ResolvedLook;
use super::xml::{self, XmlNode};

#[derive(Default)]
pub(crate) struct Manuscript<'a> {
    pub body: DocumentStory<'a>,
    pub margins: Vec<Margin<'a>>,
    pub sections: Vec<PageSection<'a>>,
    pub comments: Vec<Comment>,
    pub had_tracked_changes: bool,
}

/// Text with a flow of its own: the body, a note, a text box, a header or a footer.
#[derive(Default)]
pub(crate) struct DocumentStory<'a> {
    pub blocks: Vec<StoryBlock<'a>>,
    pub node: Option<XmlNode<'a>>,
}

/// A header or footer.
pub(crate) struct Margin<'a> {
    pub is_header: bool,
    pub story: DocumentStory<'a>,
}

/// A section of a Word file: pages of one layout.
pub(crate) struct PageSection<'a> {
    pub node: XmlNode<'a>,
    pub look: Arc<ResolvedLook>,
    /// For each of [`PageSection::SLOTS`], an index into the margins, which may be inherited from the section before.
    pub margins: [Option<usize>; 6],
}

impl PageSection<'_> {
    /// Word's names for a header or footer, and for the pages that it is on.
    pub const SLOTS: [(&'static str, &'static str); 6] = [
        ("header", "default"),
        ("footer", "default"),
        ("header", "even"),
        ("footer", "even"),
        ("header", "first"),
        ("footer", "first"),
    ];
}

#[derive(Clone)]
pub(crate) struct Comment {
    /// The name of its bounds in the text.
    pub name: String,
    pub author: String,
    pub text: String,
    pub is_resolved: bool,
}

pub(crate) enum StoryBlock<'a> {
    Paragraph(StoryParagraph<'a>),
    Table(StoryTable<'a>),
    /// What stands between paragraphs and has no text, such as the start of a bookmark.
    Marker(Inline<'a>),
}

#[derive(Default)]
pub(crate) struct StoryParagraph<'a> {
    pub role: ParagraphRole,
    /// The count that a numbered list has reached with it, at its own depth.
    pub number: Option<u64>,
    pub inlines: Vec<Inline<'a>>,
    pub look: Option<Arc<ResolvedLook>>,
    /// The look of its mark, which the number of a list item takes too.
    pub mark_look: Option<Arc<ResolvedLook>>,
    pub node: Option<XmlNode<'a>>,
    /// Its place in the text, once that is laid out. A blank paragraph takes no room.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ParagraphRole {
    #[default]
    Body,
    /// With its level, from 1.
    Heading(u8),
    /// With its depth, from 0.
    ListItem(u8),
}

impl ParagraphRole {
    /// How many levels of headings and of lists Word has.
    pub const LEVELS: u8 = 9;

    pub fn heading_level(self) -> Option<u8> {
        if let ParagraphRole::Heading(level) = self { Some(level) } else { None }
    }
}

#[derive(Default)]
pub(crate) struct StoryTable<'a> {
    pub rows: Vec<TableRow<'a>>,
    pub frame: TableFrame<'a>,
}

#[derive(Default)]
pub(crate) struct TableRow<'a> {
    pub cells: Vec<TableCell<'a>>,
    pub frame: TableFrame<'a>,
    pub span: Range<usize>,
}

#[derive(Default)]
pub(crate) struct TableCell<'a> {
    pub blocks: Vec<StoryBlock<'a>>,
    pub frame: TableFrame<'a>,
}

/// A table, row or cell, apart from its content.
#[derive(Default)]
pub(crate) struct TableFrame<'a> {
    pub look: Option<Arc<ResolvedLook>>,
    /// A hash of what else it says, such as a table's grid and the content controls around its rows.
    pub fingerprint: u64,
    pub node: Option<XmlNode<'a>>,
}

impl<'a> DocumentStory<'a> {
    pub fn new(blocks: Vec<StoryBlock<'a>>) -> Self {
        DocumentStory { blocks, node: None }
    }

    /// Whether it holds nothing, or only the one empty paragraph which Word cannot do without.
    pub fn is_empty(&self) -> bool {
        match &self.blocks[..] {
            [StoryBlock::Paragraph(only)] => only.inlines.is_empty(),
            blocks => blocks.is_empty(),
        }
    }
}

impl<'a> StoryParagraph<'a> {
    pub fn of_text(text: impl Into<Cow<'a, str>>) -> Self {
        StoryParagraph { inlines: vec![Inline::text(text)], ..StoryParagraph::default() }
    }

    pub fn text(&self) -> String {
        text_of(&self.inlines)
    }

    pub fn is_blank(&self) -> bool {
        self.inlines.iter().all(|inline| inline.text.trim().is_empty())
    }

    /// The `w:sectPr` in its mark, if it ends a section of a Word file.
    pub fn section_break(&self) -> Option<XmlNode<'a>> {
        let properties = self.node?.first_element_child().filter(|first| first.tag_name().name() == "pPr")?;
        xml::child(properties, "sectPr")
    }

    /// Its inlines, with each composite replaced by its parts.
    pub fn parts(&self) -> impl Iterator<Item = &Inline<'a>> {
        self.inlines.iter().flat_map(Inline::parts)
    }
}

impl<'a> StoryBlock<'a> {
    pub fn paragraph(&self) -> Option<&StoryParagraph<'a>> {
        if let StoryBlock::Paragraph(paragraph) = self { Some(paragraph) } else { None }
    }
}

pub(crate) fn text_of(inlines: &[Inline]) -> String {
    inlines.iter().map(|inline| &*inline.text).collect()
}

/// A hash that is the same in every run, by which things of two versions are compared.
pub(crate) fn key(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// Whether the end of an entry in a table of contents is its page number, in digits or Roman.
pub(super) fn is_page_number(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|sign| sign.is_ascii_digit() || "ivxlcIVXLC".contains(sign))
}
