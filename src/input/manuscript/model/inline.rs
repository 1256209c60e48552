//! What a paragraph holds.

use std::borrow::Cow;
use std::sync::Arc;

use super::{DocumentStory, key};
use crate::input::manuscript::look::ResolvedLook;
use crate::input::manuscript::xml::XmlNode;

/// Stands for a note in the text. It has no number, as one more note would change all that follow.
pub(crate) const NOTE_MARK: &str = "[^]";

/// A part of a paragraph: some text in one look, or anything else that stands among the words.
pub(crate) struct Inline<'a> {
    pub kind: InlineKind<'a>,
    pub text: Cow<'a, str>,
    pub look: Option<Arc<ResolvedLook>>,
    pub node: Option<XmlNode<'a>>,
}

pub(crate) enum InlineKind<'a> {
    /// The only kind that can be split. It may hold tabs and line breaks.
    Text,
    /// A character that is written as an element of its own, such as a symbol.
    Character,
    /// A page break or the like. Two are the same if this key and their text are.
    Object(u64),
    Graphic(Box<Graphic<'a>>),
    Note(Box<CalledNote<'a>>),
    Composite(Box<Composite<'a>>),
    /// The code or a boundary of a field.
    FieldPart,
    Bound(Box<Bound<'a>>),
    /// It has a place, and takes no part in changes. With a fingerprint if it is an element that is not known here.
    Anchor(Option<u64>),
    /// A paragraph mark that the compared text lacks, as a tracked change removes it. That change stays in the file.
    HeldMark,
}

/// A picture, chart, shape or embedded file.
#[derive(Default)]
pub(crate) struct Graphic<'a> {
    /// Equal for two that one tracked document can hold as one.
    pub key: u64,
    /// A hash of all that it is, apart from the text in its boxes.
    pub fingerprint: u64,
    pub picture: Option<PictureFile>,
    pub links: Vec<String>,
    pub boxes: Vec<DocumentStory<'a>>,
}

#[derive(Clone)]
pub(crate) struct PictureFile {
    pub fingerprint: u64,
    /// Its name in the archive, or an address outside.
    pub part: String,
}

/// Inlines that are kept or replaced together.
pub(crate) struct Composite<'a> {
    pub kind: CompositeKind,
    /// A hash of what its text does not show, such as a field's code.
    pub key: u64,
    /// A field's code and result. An equation has only its notes here.
    pub parts: Vec<Inline<'a>>,
    pub link: Option<String>,
}

impl Composite<'_> {
    /// The key of one that says nothing beyond its text.
    pub const NO_KEY: u64 = 0;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CompositeKind {
    /// A field that ends in the paragraph where it begins. Its text is that of its parts.
    Field,
    /// A field whose text is made here: the answer in a form, or a stand-in for a page number.
    Computed,
    Equation,
}

/// The start or end of a stretch of the document, such as a link or a bookmark.
pub(crate) struct Bound<'a> {
    pub kind: BoundKind,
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
pub(crate) enum BoundKind {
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

pub(crate) struct CalledNote<'a> {
    pub kind: NoteKind,
    pub story: DocumentStory<'a>,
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

    /// Also the name of the part of a Word file that holds such notes.
    pub fn plural(self) -> &'static str {
        if self == NoteKind::Footnote { "footnotes" } else { "endnotes" }
    }
}

impl<'a> Bound<'a> {
    pub fn start(kind: BoundKind, id: usize, name: &str) -> Self {
        Bound { kind, is_end: false, id, key: key((kind, name)), name: name.into(), parts: Vec::new() }
    }

    pub fn end(kind: BoundKind, id: usize, name: &str) -> Self {
        Bound { is_end: true, ..Bound::start(kind, id, name) }
    }
}

impl<'a> Inline<'a> {
    pub fn new(kind: InlineKind<'a>, text: impl Into<Cow<'a, str>>) -> Self {
        Inline { kind, text: text.into(), look: None, node: None }
    }

    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Inline::new(InlineKind::Text, text)
    }

    pub fn of_bound(bound: Bound<'a>) -> Self {
        Inline::new(InlineKind::Bound(Box::new(bound)), "")
    }

    pub fn start_of(kind: BoundKind, id: usize, name: &str) -> Self {
        Inline::of_bound(Bound::start(kind, id, name))
    }

    pub fn end_of(kind: BoundKind, id: usize, name: &str) -> Self {
        Inline::of_bound(Bound::end(kind, id, name))
    }

    pub fn of_graphic(graphic: Graphic<'a>, text: impl Into<Cow<'a, str>>) -> Self {
        Inline::new(InlineKind::Graphic(Box::new(graphic)), text)
    }

    /// One that says nothing, and only has a place.
    pub fn anchor() -> Self {
        Inline::new(InlineKind::Anchor(None), "")
    }

    pub fn of_note(kind: NoteKind, story: DocumentStory<'a>) -> Self {
        Inline::new(InlineKind::Note(Box::new(CalledNote { kind, story })), NOTE_MARK)
    }

    pub fn of_equation(text: String) -> Self {
        Inline::of_formatted_equation(text, Composite::NO_KEY, Vec::new())
    }

    /// For an equation with a `key` for its formatting, and with notes.
    pub fn of_formatted_equation(text: String, key: u64, notes: Vec<Inline<'a>>) -> Self {
        let text = text + &NOTE_MARK.repeat(notes.len());
        let equation = Composite { kind: CompositeKind::Equation, key, parts: notes, link: None };
        Inline::new(InlineKind::Composite(Box::new(equation)), text)
    }

    pub fn at(self, node: XmlNode<'a>) -> Self {
        Inline { node: Some(node), ..self }
    }

    /// The inlines that make up its text: a field's parts, or else itself.
    pub fn shown(&self) -> &[Inline<'a>] {
        match &self.kind {
            InlineKind::Composite(field) if field.kind == CompositeKind::Field => &field.parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// A composite's parts, or else the inline itself.
    pub fn parts(&self) -> &[Inline<'a>] {
        if let InlineKind::Composite(composite) = &self.kind { &composite.parts } else { std::slice::from_ref(self) }
    }

    pub fn note(&self) -> Option<&CalledNote<'a>> {
        if let InlineKind::Note(note) = &self.kind { Some(note) } else { None }
    }

    pub fn graphic(&self) -> Option<&Graphic<'a>> {
        if let InlineKind::Graphic(graphic) = &self.kind { Some(graphic) } else { None }
    }

    pub fn bound(&self) -> Option<&Bound<'a>> {
        if let InlineKind::Bound(bound) = &self.kind { Some(bound) } else { None }
    }

    /// Whether it is the end of a link, a bookmark or the like.
    pub fn ends_stretch(&self) -> bool {
        self.bound().is_some_and(|bound| bound.is_end)
    }
}
