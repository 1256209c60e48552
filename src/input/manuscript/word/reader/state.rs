//! What the reader of a Word file knows on its way through it.

use foldhash::HashMap;

use super::fields::OpenFields;
use crate::input::manuscript::model::{Inline, NoteKind};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::word::file::{ParsedFile, PartRoot, WordPart};
use crate::input::manuscript::word::lists::ListCounter;
use crate::input::manuscript::word::looks::WordLooks;
use crate::input::manuscript::word::revisions::Resolution;
use crate::input::manuscript::xml::{self, Allowance, XmlNode};

pub(super) struct WordReader<'a> {
    pub package: &'a Package<'a>,
    /// How to read the tracked changes that are still in the file.
    pub pending: &'a Resolution,
    pub allowance: Allowance,
    pub looks: WordLooks<'a>,
    /// Each with whether it has been read.
    pub notes: HashMap<(NoteKind, &'a str), (PartRoot<'a>, bool)>,
    /// The `w:sectPr` of each section so far.
    pub sections: Vec<XmlNode<'a>>,
    /// The ends that the open bookmarks will get, by their id in the file.
    pub bookmark_ends: HashMap<&'a str, Inline<'a>>,
    pub last_bound_id: usize,
    pub story: StoryState<'a>,
}

/// What holds within one story.
pub(super) struct StoryState<'a> {
    pub part: &'a WordPart,
    pub is_body: bool,
    pub fields: OpenFields,
    pub counter: ListCounter<'a>,
    /// The style of the current paragraph.
    pub style: Option<&'a str>,
}

impl<'a> StoryState<'a> {
    pub fn beside_body(part: &'a WordPart) -> Self {
        StoryState { part, is_body: false, fields: OpenFields::default(), counter: ListCounter::default(), style: None }
    }
}

impl<'a> WordReader<'a> {
    pub fn new(parsed: &'a ParsedFile<'a>) -> Self {
        let mut notes = HashMap::default();
        for kind in NoteKind::ALL {
            let Some(PartRoot { part, node: all }) = parsed.notes(kind) else { continue };
            for node in xml::elements(all) {
                notes.extend(xml::attribute(node, "id").map(|id| ((kind, id), (PartRoot { part, node }, false))));
            }
        }
        WordReader {
            package: &parsed.file.package,
            pending: &parsed.file.pending,
            allowance: parsed.file.package.allowance,
            looks: WordLooks::of(parsed),
            notes,
            sections: Vec::new(),
            bookmark_ends: HashMap::default(),
            last_bound_id: 0,
            story: StoryState { is_body: true, ..StoryState::beside_body(parsed.main().part) },
        }
    }

    pub fn fresh_bound_id(&mut self) -> usize {
        self.last_bound_id += 1;
        self.last_bound_id
    }
}
