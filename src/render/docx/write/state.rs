//! What the writer knows on its way through a file, and through one story.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::formatting::FormattingComparer;
use super::trackers::Tracker;
use crate::input::manuscript::model::NoteKind;
use crate::input::manuscript::word::names::name;
use crate::input::manuscript::word::revisions::{Resolution, is_tracker};
use crate::input::manuscript::xml::XmlNode;
use crate::pair::{Pair, Side};
use crate::render::docx::import::Importer;
use crate::render::docx::plan::SharedTexts;
use crate::render::docx::signature::AuthorAndDate;

pub struct FileWriter<'a> {
    pub importer: Importer<'a>,
    pub formatting: FormattingComparer<'a>,
    pub shared: &'a SharedTexts<'a>,
    pub signature: &'a AuthorAndDate,
    /// How many changes were tracked. Writing something has changed it if this count has grown.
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

impl<'a> FileWriter<'a> {
    pub fn new(
        importer: Importer<'a>,
        shared: &'a SharedTexts<'a>,
        signature: &'a AuthorAndDate,
        compares_all_formatting: bool,
    ) -> Self {
        let inherited = match &importer.files.new.file.pending {
            Resolution::Accept => HashSet::default(),
            Resolution::AcceptOnly(ids) => ids.clone(),
        };
        FileWriter {
            formatting: FormattingComparer::new(importer.looks, compares_all_formatting),
            importer,
            shared,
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
pub fn address(node: XmlNode) -> usize {
    node.document().input_text().as_ptr().addr() + node.range().start
}

/// A body, note, text box, header or footer that is being written.
pub struct StoryWriter<'w, 'a> {
    pub writer: &'w mut FileWriter<'a>,
    pub out: &'w mut String,
    /// The new file's part, which is dealt with up to `copied`. It is empty for a story that was deleted.
    pub source: &'a str,
    pub copied: usize,
    /// The content of the current paragraph. Its properties are known only at its mark.
    pub content: String,
    /// How many changes had been tracked when the current paragraph began. If there are no more at its end,
    /// its bytes are copied. `None` if it has to be written anew in any case.
    pub tracked_before: Option<usize>,
    pub follows_held_mark: bool,
    pub tracking: Tracking<'a>,
    pub wrappers: Vec<OpenWrapper<'a>>,
    /// The new ids of the old bookmarks that are open, by their old ones.
    pub bookmarks: BTreeMap<&'a str, u32>,
    /// The id of the range at each end of a move that is open, by the move's number.
    pub moves: Pair<HashMap<usize, u32>>,
    /// For each table, row and cell that is open, the one side that has it.
    pub frames: Vec<Option<Side>>,
}

/// A link or the like of the new file, whose start has been written and whose end has not.
pub struct OpenWrapper<'a> {
    pub node: XmlNode<'a>,
    /// Whether it had to be closed early, at a paragraph mark.
    pub is_suspended: bool,
}

/// The elements that are open around runs.
#[derive(Default, PartialEq)]
pub struct Tracking<'a> {
    pub ours: Option<Tracker>,
    /// The new file's own, from the outermost.
    pub theirs: Vec<XmlNode<'a>>,
    /// Whether the runs are new, and are tracked as that by other means than `ours`.
    pub is_inserted_otherwise: bool,
}

impl<'a> Tracking<'a> {
    /// Only the new file's own tracked changes around `node`.
    pub fn around(node: XmlNode<'a>) -> Self {
        Tracking { theirs: trackers_around(node), ..Tracking::default() }
    }

    pub fn has_their_insertion(&self) -> bool {
        self.theirs.iter().any(|&tracker| super::trackers::is_insertion(tracker))
    }
}

pub fn run_of(node: XmlNode<'_>) -> Option<XmlNode<'_>> {
    node.parent().filter(|&parent| name(parent) == "r")
}

/// The new file's own tracked changes around an element or its run, from the outermost.
pub fn trackers_around(node: XmlNode<'_>) -> Vec<XmlNode<'_>> {
    let around = run_of(node).unwrap_or(node).ancestors().skip(1);
    let in_paragraph = around.take_while(|&outer| name(outer) != "p");
    let mut trackers: Vec<XmlNode> = in_paragraph.filter(|&outer| is_tracker(outer)).collect();
    trackers.reverse();
    trackers
}

impl<'w, 'a> StoryWriter<'w, 'a> {
    pub fn new(writer: &'w mut FileWriter<'a>, out: &'w mut String, source: &'a str, copied: usize) -> Self {
        StoryWriter {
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
            moves: Pair::default(),
            frames: Vec::new(),
        }
    }

    /// Copies the new file's XML up to `end`.
    pub fn copy_to(&mut self, end: usize) {
        self.out.push_str(self.source.get(self.copied..end).unwrap_or_default());
        self.copied = self.copied.max(end);
    }

    /// Copies the new file's XML up to some `bytes`, and writes `xml` in their place.
    pub fn replace(&mut self, bytes: Range<usize>, xml: &str) {
        self.copy_to(bytes.start);
        self.out.push_str(xml);
        self.copied = self.copied.max(bytes.end);
    }
}
