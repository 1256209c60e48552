//! What the reader of a Word file knows on its way through it.

use foldhash::HashMap;

use super::fields::OpenFields;
use crate::input::manuscript::model::{Bound, NoteKind};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::word::file::{Parsed, Part, Root};
use crate::input::manuscript::word::lists::Counter;
use crate::input::manuscript::word::looks::Looks;
use crate::input::manuscript::word::revisions::Resolution;
use crate::input::manuscript::xml::{self, Allowance, Node};

pub(super) struct Reader<'a> {
    pub package: &'a Package<'a>,
    pub pending: &'a Resolution,
    pub allowance: Allowance,
    pub looks: Looks<'a>,
    /// Each with whether it has been read.
    pub notes: HashMap<(NoteKind, &'a str), (Root<'a>, bool)>,
    /// The `w:sectPr` of each section so far.
    pub sections: Vec<Node<'a>>,
    /// The starts of the bookmarks so far, by their id in the file.
    pub bookmarks: HashMap<&'a str, Bound<'a>>,
    /// How many stretches have been given an id.
    pub bounds: usize,
    pub flow: Flow<'a>,
}

/// What holds within one story.
pub(super) struct Flow<'a> {
    pub part: &'a Part,
    pub is_body: bool,
    pub fields: OpenFields,
    pub counter: Counter<'a>,
    /// The style of the paragraph in hand.
    pub style: Option<&'a str>,
}

impl<'a> Flow<'a> {
    pub fn new(part: &'a Part, is_body: bool) -> Self {
        Flow { part, is_body, fields: OpenFields::default(), counter: Counter::default(), style: None }
    }
}

impl<'a> Reader<'a> {
    pub fn new(parsed: &'a Parsed<'a>) -> Self {
        let mut notes = HashMap::default();
        for kind in NoteKind::ALL {
            let Some(Root { part, node: all }) = parsed.notes(kind) else { continue };
            for node in xml::elements(all) {
                notes.extend(xml::attribute(node, "id").map(|id| ((kind, id), (Root { part, node }, false))));
            }
        }
        Reader {
            package: &parsed.file.package,
            pending: &parsed.file.pending,
            allowance: parsed.file.package.allowance,
            looks: Looks::of(parsed),
            notes,
            sections: Vec::new(),
            bookmarks: HashMap::default(),
            bounds: 0,
            flow: Flow::new(parsed.main().part, true),
        }
    }

    pub fn fresh_bound(&mut self) -> usize {
        self.bounds += 1;
        self.bounds
    }
}
