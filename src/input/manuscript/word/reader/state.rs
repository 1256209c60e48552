//! What the reader of a Word file knows on its way through it.

use foldhash::HashMap;

use super::fields::OpenFields;
use crate::input::manuscript::model::{Inline, NoteKind};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::word::file::{Parsed, Part, Root};
use crate::input::manuscript::word::lists::Counter;
use crate::input::manuscript::word::looks::Looks;
use crate::input::manuscript::word::revisions::Resolution;
use crate::input::manuscript::xml::{self, Allowance, Node};

pub(super) struct Reader<'a> {
    pub package: &'a Package<'a>,
    /// How to read the tracked changes that are still in the file.
    pub pending: &'a Resolution,
    pub allowance: Allowance,
    pub looks: Looks<'a>,
    /// Each with whether it has been read.
    pub notes: HashMap<(NoteKind, &'a str), (Root<'a>, bool)>,
    /// The `w:sectPr` of each section so far.
    pub sections: Vec<Node<'a>>,
    /// The ends that the open bookmarks will get, by their id in the file.
    pub bookmark_ends: HashMap<&'a str, Inline<'a>>,
    pub last_bound_id: usize,
    pub flow: Flow<'a>,
}

/// What holds within one story.
pub(super) struct Flow<'a> {
    pub part: &'a Part,
    pub is_body: bool,
    pub fields: OpenFields,
    pub counter: Counter<'a>,
    /// The style of the current paragraph.
    pub style: Option<&'a str>,
}

impl<'a> Flow<'a> {
    pub fn beside_body(part: &'a Part) -> Self {
        Flow { part, is_body: false, fields: OpenFields::default(), counter: Counter::default(), style: None }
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
            bookmark_ends: HashMap::default(),
            last_bound_id: 0,
            flow: Flow { is_body: true, ..Flow::beside_body(parsed.main().part) },
        }
    }

    pub fn fresh_bound_id(&mut self) -> usize {
        self.last_bound_id += 1;
        self.last_bound_id
    }
}
