//! What a document holds, in any format. The parts of a Word file keep their XML nodes, for tracked changes.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::Arc;

use super::look::Look;
use super::xml::{self, Node};

/// Stands for a note in the text. It has no number, as one more note would change all that follow.
pub(crate) const NOTE_MARK: &str = "[^]";

#[derive(Default)]
pub(crate) struct Manuscript<'a> {
    pub body: Story<'a>,
    pub margins: Vec<Margin<'a>>,
    pub sections: Vec<Section<'a>>,
    pub comments: Vec<Comment>,
    pub had_tracked_changes: bool,
}

/// Text with a flow of its own: the body, a note, a text box, a header or a footer.
#[derive(Default)]
pub(crate) struct Story<'a> {
    pub blocks: Vec<Block<'a>>,
    pub node: Option<Node<'a>>,
}

/// A header or footer.
pub(crate) struct Margin<'a> {
    pub is_header: bool,
    pub story: Story<'a>,
}

/// Pages of one layout, in a Word file.
pub(crate) struct Section<'a> {
    pub node: Node<'a>,
    pub look: Arc<Look>,
    /// For each of [`Section::SLOTS`], an index into the margins, which may be inherited from the section before.
    pub margins: [Option<usize>; 6],
}

impl Section<'_> {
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

pub(crate) enum Block<'a> {
    Paragraph(Paragraph<'a>),
    Table(Table<'a>),
    /// What stands between paragraphs and has no text, such as the start of a bookmark.
    Marker(Inline<'a>),
}

#[derive(Default)]
pub(crate) struct Paragraph<'a> {
    pub role: Role,
    /// The count that a numbered list has reached with it, at its own depth.
    pub number: Option<u64>,
    pub inlines: Vec<Inline<'a>>,
    pub look: Option<Arc<Look>>,
    /// That of its mark, which the number of a list item takes too.
    pub mark_look: Option<Arc<Look>>,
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

#[derive(Default)]
pub(crate) struct Table<'a> {
    pub rows: Vec<Row<'a>>,
    pub frame: Frame<'a>,
}

#[derive(Default)]
pub(crate) struct Row<'a> {
    pub cells: Vec<Cell<'a>>,
    pub frame: Frame<'a>,
    pub span: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Cell<'a> {
    pub blocks: Vec<Block<'a>>,
    pub frame: Frame<'a>,
}

/// A table, row or cell, apart from its content.
#[derive(Default)]
pub(crate) struct Frame<'a> {
    pub look: Option<Arc<Look>>,
    /// Of what else it says, such as a table's grid and the content controls around its rows.
    pub fingerprint: u64,
    pub node: Option<Node<'a>>,
}

pub(crate) struct Inline<'a> {
    pub kind: Kind<'a>,
    pub text: Cow<'a, str>,
    pub look: Option<Arc<Look>>,
    pub node: Option<Node<'a>>,
}

pub(crate) enum Kind<'a> {
    /// The only kind that can be split. It may hold tabs and line breaks.
    Text,
    /// A character that is written as an element of its own, such as a symbol.
    Character,
    /// A page break or the like. Two are the same if this key and their text are.
    Object(u64),
    Graphic(Box<Graphic<'a>>),
    Note(Box<Note<'a>>),
    Composite(Box<Composite<'a>>),
    /// The code or a boundary of a field.
    FieldPart,
    Bound(Box<Bound<'a>>),
    /// It has a place, and takes no part in changes. With a fingerprint if it is an element that is not known here.
    Anchor(Option<u64>),
    /// The end of a paragraph that a tracked change, which is left as it is, takes out of the compared text.
    HeldMark,
}

/// A picture, chart, shape or embedded file.
#[derive(Default)]
pub(crate) struct Graphic<'a> {
    /// Equal for two that one tracked document can hold as one.
    pub key: u64,
    /// Of all that it is, apart from the text in its boxes.
    pub fingerprint: u64,
    pub picture: Option<Picture>,
    pub links: Vec<String>,
    pub boxes: Vec<Story<'a>>,
}

#[derive(Clone)]
pub(crate) struct Picture {
    pub fingerprint: u64,
    /// Its name in the archive, or an address outside.
    pub part: String,
}

/// Inlines that are kept or replaced together.
pub(crate) struct Composite<'a> {
    pub form: Form,
    /// Of what its text does not show, such as a field's code.
    pub key: u64,
    /// Of an equation, only its notes.
    pub parts: Vec<Inline<'a>>,
    pub link: Option<String>,
}

impl Composite<'_> {
    /// For one that says nothing beyond its text.
    pub const NO_KEY: u64 = 0;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// A field that ends in the paragraph where it begins. Its text is that of its parts.
    Field,
    /// A field whose text is made here: the answer in a form, or a stand-in for a page number.
    Computed,
    Equation,
}

/// The start or end of a stretch of the document.
pub(crate) struct Bound<'a> {
    pub extent: Extent,
    pub is_end: bool,
    /// The same at both ends, and nowhere else in the document.
    pub id: usize,
    /// Equal for the same stretch in two versions.
    pub key: u64,
    /// The target of a link, the name of a bookmark or comment, or the code of a field.
    pub name: String,
    /// The runs that make up this end of a field.
    pub parts: Vec<Inline<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extent {
    Link,
    /// A content control.
    Control,
    /// An element that readers do not see, such as a smart tag.
    Wrapper,
    /// A field that is one element, around its result.
    SimpleField,
    /// A field over several paragraphs, such as a table of contents.
    LongField,
    Bookmark,
    Comment,
}

pub(crate) struct Note<'a> {
    pub kind: NoteKind,
    pub story: Story<'a>,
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

impl<'a> Story<'a> {
    pub fn new(blocks: Vec<Block<'a>>) -> Self {
        Story { blocks, node: None }
    }

    /// Whether it has no more than one empty paragraph, which Word cannot do without.
    pub fn is_empty(&self) -> bool {
        match &self.blocks[..] {
            [Block::Paragraph(only)] => only.inlines.is_empty(),
            blocks => blocks.is_empty(),
        }
    }
}

impl<'a> Bound<'a> {
    pub fn new(extent: Extent, is_end: bool, id: usize, name: &str) -> Self {
        Bound { extent, is_end, id, key: key((extent, name)), name: name.into(), parts: Vec::new() }
    }
}

impl<'a> Inline<'a> {
    pub fn new(kind: Kind<'a>, text: impl Into<Cow<'a, str>>) -> Self {
        Inline { kind, text: text.into(), look: None, node: None }
    }

    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Inline::new(Kind::Text, text)
    }

    pub fn of_bound(bound: Bound<'a>) -> Self {
        Inline::new(Kind::Bound(Box::new(bound)), "")
    }

    pub fn of_note(kind: NoteKind, story: Story<'a>) -> Self {
        Inline::new(Kind::Note(Box::new(Note { kind, story })), NOTE_MARK)
    }

    pub fn of_equation(text: String) -> Self {
        Inline::of_set_equation(text, Composite::NO_KEY, Vec::new())
    }

    /// For an equation with a `key` for its formatting, and with notes.
    pub fn of_set_equation(text: String, key: u64, notes: Vec<Inline<'a>>) -> Self {
        let text = text + &NOTE_MARK.repeat(notes.len());
        let equation = Composite { form: Form::Equation, key, parts: notes, link: None };
        Inline::new(Kind::Composite(Box::new(equation)), text)
    }

    pub fn at(self, node: Node<'a>) -> Self {
        Inline { node: Some(node), ..self }
    }

    /// The inlines that make up its text: a field's parts, or else itself.
    pub fn shown(&self) -> &[Inline<'a>] {
        match &self.kind {
            Kind::Composite(field) if field.form == Form::Field => &field.parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// A composite's parts, or else the inline itself.
    pub fn parts(&self) -> &[Inline<'a>] {
        if let Kind::Composite(composite) = &self.kind { &composite.parts } else { std::slice::from_ref(self) }
    }

    pub fn note(&self) -> Option<&Note<'a>> {
        if let Kind::Note(note) = &self.kind { Some(note) } else { None }
    }

    pub fn graphic(&self) -> Option<&Graphic<'a>> {
        if let Kind::Graphic(graphic) = &self.kind { Some(graphic) } else { None }
    }

    pub fn bound(&self) -> Option<&Bound<'a>> {
        if let Kind::Bound(bound) = &self.kind { Some(bound) } else { None }
    }
}

impl<'a> Paragraph<'a> {
    pub fn of_text(text: impl Into<Cow<'a, str>>) -> Self {
        Paragraph { inlines: vec![Inline::text(text)], ..Paragraph::default() }
    }

    pub fn text(&self) -> String {
        text_of(&self.inlines)
    }

    pub fn is_blank(&self) -> bool {
        self.inlines.iter().all(|inline| inline.text.trim().is_empty())
    }

    /// The `w:sectPr` in its mark, if it ends a section of a Word file.
    pub fn section_break(&self) -> Option<Node<'a>> {
        let properties = self.node?.first_element_child().filter(|first| first.tag_name().name() == "pPr")?;
        xml::child(properties, "sectPr")
    }

    /// Its inlines, with each composite replaced by its parts.
    pub fn parts(&self) -> impl Iterator<Item = &Inline<'a>> {
        self.inlines.iter().flat_map(Inline::parts)
    }
}

impl<'a> Block<'a> {
    pub fn paragraph(&self) -> Option<&Paragraph<'a>> {
        if let Block::Paragraph(paragraph) = self { Some(paragraph) } else { None }
    }
}

pub(crate) fn text_of(inlines: &[Inline]) -> String {
    inlines.iter().map(|inline| &*inline.text).collect()
}

pub(crate) fn key(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}
