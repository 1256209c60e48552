//! What the writer knows on its way through a file, and through one story.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::formatting::Formatting;
use crate::input::manuscript::model::NoteKind;
use crate::input::manuscript::word::names::name;
use crate::input::manuscript::word::revisions::{Resolution, is_tracker};
use crate::input::manuscript::xml::Node;
use crate::pair::Side;
use crate::render::docx::carry::Carrier;
use crate::render::docx::plan::Links;
use crate::render::docx::signature::Signature;

pub struct Writer<'a> {
    pub carrier: Carrier<'a>,
    pub formatting: Formatting<'a>,
    pub links: &'a Links<'a>,
    pub signature: &'a Signature,
    /// How many changes were tracked.
    pub tracked: usize,
    pub is_in_box: bool,
    /// The ids of the new file's own tracked changes that the old version already holds.
    pub inherited: HashSet<String>,
    /// Those of its tracked changes that have been written under their own id, by the address of their XML.
    pub rewritten: HashSet<usize>,
    /// The content of each note that has changes, by the id of its reference in the body so far.
    pub notes: BTreeMap<(NoteKind, String), String>,
    /// The references to headers and footers that a section needs beyond its own, by the address of its XML.
    pub references: HashMap<usize, Vec<(usize, String)>>,
}

impl<'a> Writer<'a> {
    pub fn new(carrier: Carrier<'a>, links: &'a Links<'a>, signature: &'a Signature, is_like_with_like: bool) -> Self {
        let inherited = match &carrier.files.new.file.pending {
            Resolution::Accept => HashSet::default(),
            Resolution::AcceptOnly(ids) => ids.clone(),
        };
        Writer {
            formatting: Formatting::new(carrier.looks, is_like_with_like),
            carrier,
            links,
            signature,
            tracked: 0,
            is_in_box: false,
            inherited,
            rewritten: HashSet::default(),
            notes: BTreeMap::new(),
            references: HashMap::default(),
        }
    }
}

/// Tells a node from those of all other parts and files.
pub fn address(node: Node) -> usize {
    node.document().input_text().as_ptr().addr() + node.range().start
}

/// A body, note, text box, header or footer that is being written.
pub struct Scribe<'w, 'a> {
    pub writer: &'w mut Writer<'a>,
    pub out: &'w mut String,
    /// The new file's part, which is dealt with up to `copied`. It is empty for a story that was deleted.
    pub source: &'a str,
    pub copied: usize,
    /// The content of the paragraph in hand. Its properties are known only at its mark.
    pub content: String,
    /// How many changes had been tracked when the paragraph in hand began, if it has only its own content.
    pub tracked_before: Option<usize>,
    pub follows_held_mark: bool,
    pub tracking: Tracking<'a>,
    /// The new file's links and the like that are open, and whether each is open in `content` too.
    pub wrappers: Vec<(Node<'a>, bool)>,
    /// The new ids of the old bookmarks that are open, by their old ones.
    pub bookmarks: BTreeMap<&'a str, u32>,
    /// The ids of the ranges of the moves that are open.
    pub moves: HashMap<(bool, usize), u32>,
    /// For each table, row and cell that is open, the one side that has it.
    pub frames: Vec<Option<Side>>,
}

/// The elements that are open around runs.
#[derive(Default, PartialEq)]
pub struct Tracking<'a> {
    /// Such as `ins`.
    pub ours: Option<&'static str>,
    /// The new file's own, from the outermost.
    pub theirs: Vec<Node<'a>>,
}

impl<'a> Tracking<'a> {
    pub fn around(node: Node<'a>, ours: Option<&'static str>) -> Self {
        Tracking { ours, theirs: trackers(node) }
    }
}

/// In place of a tag: what follows is new here, and something else tracks it as inserted.
pub const ALREADY_INSERTED: &str = "";

pub fn run_of(node: Node<'_>) -> Option<Node<'_>> {
    node.parent().filter(|&parent| name(parent) == "r")
}

/// The new file's own tracked changes around an element or its run, from the outermost.
pub fn trackers(node: Node<'_>) -> Vec<Node<'_>> {
    let around = run_of(node).unwrap_or(node).ancestors().skip(1);
    let in_paragraph = around.take_while(|&outer| name(outer) != "p");
    let mut trackers: Vec<Node> = in_paragraph.filter(|&outer| is_tracker(outer)).collect();
    trackers.reverse();
    trackers
}

impl<'w, 'a> Scribe<'w, 'a> {
    pub fn new(writer: &'w mut Writer<'a>, out: &'w mut String, source: &'a str, copied: usize) -> Self {
        Scribe {
            writer,
            out,
            source,
            copied,
            content: String::new(),
            tracked_before: None,
            follows_held_mark: false,
            tracking: Tracking::default(),
            wrappers: Vec::new(),
            bookmarks: BTreeMap::new(),
            moves: HashMap::default(),
            frames: Vec::new(),
        }
    }

    pub fn copy_to(&mut self, end: usize) {
        self.out.push_str(self.source.get(self.copied..end).unwrap_or_default());
        self.copied = self.copied.max(end);
    }
}
