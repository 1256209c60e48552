//! What a document holds, in any format. The parts of a Word file keep their XML nodes, for tracked changes.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use super::xml::Node;

/// Stands for a note in the text. It has no number, as one more note would change all that follow.
pub(crate) const NOTE_MARK: &str = "[^]";

#[derive(Default)]
pub(crate) struct Manuscript<'a> {
    pub body: Vec<Block<'a>>,
    pub asides: Vec<(Aside, Vec<Block<'a>>)>,
    pub extras: Extras,
    pub had_tracked_changes: bool,
}

/// Text that stands outside the flow of the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aside {
    TextBox,
    Header,
    Footer,
}

impl Aside {
    pub const ALL: [Aside; 3] = [Aside::TextBox, Aside::Header, Aside::Footer];
}

/// What a reader cares about, and the text does not show.
#[derive(Clone, Default)]
pub(crate) struct Extras {
    pub pictures: Vec<Picture>,
    /// The target of each, and its text.
    pub links: Vec<(String, String)>,
    pub comments: Vec<String>,
}

#[derive(Clone)]
pub(crate) struct Picture {
    pub fingerprint: u64,
    pub name: String,
    /// Whether it lies outside the paragraphs of the body and its notes.
    pub is_aside: bool,
}

pub(crate) enum Block<'a> {
    Paragraph(Paragraph<'a>),
    Table(Table<'a>),
}

#[derive(Default)]
pub(crate) struct Paragraph<'a> {
    pub role: Role,
    pub inlines: Vec<Inline<'a>>,
    pub node: Option<Node<'a>>,
    /// Its place in the text, once that is laid out. A blank paragraph takes no room.
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Body,
    /// With its level, from 1.
    Heading(u8),
    /// With its depth, from 0.
    ListItem(u8),
}

impl Role {
    /// Of headings and of lists, in Word.
    pub const LEVELS: u8 = 9;

    pub fn heading_level(self) -> Option<u8> {
        if let Role::Heading(level) = self { Some(level) } else { None }
    }
}

pub(crate) struct Table<'a> {
    pub rows: Vec<Row<'a>>,
    pub node: Option<Node<'a>>,
}

pub(crate) struct Row<'a> {
    pub cells: Vec<Cell<'a>>,
    pub node: Option<Node<'a>>,
    pub span: Range<usize>,
}

pub(crate) struct Cell<'a> {
    pub blocks: Vec<Block<'a>>,
    pub node: Option<Node<'a>>,
}

pub(crate) struct Inline<'a> {
    pub kind: Kind<'a>,
    pub text: Cow<'a, str>,
    pub node: Option<Node<'a>>,
}

pub(crate) enum Kind<'a> {
    /// The only kind that can be split.
    Text,
    /// A picture, equation, tab or the like. Two are the same if this key and their text are.
    Object(u64),
    Note(Box<Note<'a>>),
    /// A field that ends in the paragraph where it begins. Its text is its result.
    Field(Vec<Inline<'a>>),
    /// The code or a boundary of a field.
    FieldPart,
    /// A bookmark, a comment's anchor, a text box: it has a place, and takes no part in changes.
    Anchor,
    /// The start of a link, content control or other wrapper, with the element that holds its content.
    Open(Node<'a>),
    Close(Node<'a>),
}

impl Kind<'_> {
    /// The key of an object that is no more than its text.
    pub const CHARACTER: u64 = 0;
}

pub(crate) struct Note<'a> {
    pub kind: NoteKind,
    pub blocks: Vec<Block<'a>>,
    pub node: Option<Node<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum NoteKind {
    Footnote,
    Endnote,
}

impl NoteKind {
    pub const ALL: [NoteKind; 2] = [NoteKind::Footnote, NoteKind::Endnote];

    pub fn name(self) -> &'static str {
        if self == NoteKind::Footnote { "footnote" } else { "endnote" }
    }
}

impl<'a> Inline<'a> {
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Inline { kind: Kind::Text, text: text.into(), node: None }
    }

    /// A field's parts, or else the inline itself.
    pub fn parts(&self) -> &[Inline<'a>] {
        if let Kind::Field(parts) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    pub fn note(&self) -> Option<&Note<'a>> {
        if let Kind::Note(note) = &self.kind { Some(note) } else { None }
    }
}

impl<'a> Paragraph<'a> {
    pub fn text(&self) -> String {
        text_of(&self.inlines)
    }

    pub fn is_blank(&self) -> bool {
        self.inlines.iter().all(|inline| inline.text.trim().is_empty())
    }

    pub fn notes(&self) -> impl Iterator<Item = &Note<'a>> {
        self.inlines.iter().flat_map(Inline::parts).filter_map(Inline::note)
    }
}

impl<'a> Block<'a> {
    pub fn paragraph(&self) -> Option<&Paragraph<'a>> {
        if let Block::Paragraph(paragraph) = self { Some(paragraph) } else { None }
    }

    pub fn span(&self) -> Range<usize> {
        match self {
            Block::Paragraph(paragraph) => paragraph.span.clone(),
            Block::Table(Table { rows, .. }) => {
                rows.first().map_or(0, |row| row.span.start)..rows.last().map_or(0, |row| row.span.end)
            }
        }
    }
}

pub(crate) fn text_of(inlines: &[Inline]) -> String {
    inlines.iter().map(|inline| &*inline.text).collect()
}

/// Visits the paragraphs in reading order, those in tables too.
pub(crate) fn each_paragraph<'m, 'a>(blocks: &'m [Block<'a>], visit: &mut dyn FnMut(&'m Paragraph<'a>)) {
    for block in blocks {
        match block {
            Block::Paragraph(paragraph) => visit(paragraph),
            Block::Table(table) => {
                table.rows.iter().flat_map(|row| &row.cells).for_each(|cell| each_paragraph(&cell.blocks, visit))
            }
        }
    }
}

/// The words of all paragraphs, on one line.
pub(crate) fn words_of(blocks: &[Block]) -> String {
    let mut words = Vec::new();
    each_paragraph(blocks, &mut |paragraph| words.extend(paragraph.text().split_whitespace().map(str::to_owned)));
    words.join(" ")
}

pub(crate) fn key(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}
