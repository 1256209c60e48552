//! The elements that track a change, each signed and with an id of its own.

use std::time::{SystemTime, UNIX_EPOCH};

use foldhash::{HashMap, HashSet};

use crate::input::manuscript::word::Parsed;
use crate::input::manuscript::xml;
use crate::pair::Side;
use crate::render::docx::markup::escape;

/// The end of the year 9999, after which a date has no standard form.
const LAST_SECOND: u64 = 253_402_300_799;

pub struct Marks {
    signature: String,
    /// The ids of the new file's bookmarks, comments and drawings.
    taken: HashSet<u32>,
    last_id: u32,
    open_ranges: HashMap<(bool, usize), u32>,
    pub count: usize,
}

pub fn tag(side: Side, is_moved: bool) -> &'static str {
    match (side, is_moved) {
        (Side::Old, false) => "del",
        (Side::New, false) => "ins",
        (Side::Old, true) => "moveFrom",
        (Side::New, true) => "moveTo",
    }
}

impl Marks {
    pub fn new(file: &Parsed, author: &str, date: Option<SystemTime>) -> Self {
        let date = date.filter(|date| date.duration_since(UNIX_EPOCH).is_ok_and(|age| age.as_secs() <= LAST_SECOND));
        let date = date.map(|date| format!(r#" w:date="{}""#, humantime::format_rfc3339_seconds(date)));
        let signature = format!(r#" w:author="{}"{}"#, escape(author), date.unwrap_or_default());
        let nodes = file.roots().flat_map(|root| root.node.descendants());
        let taken = nodes.filter_map(|node| xml::attribute(node, "id")?.parse().ok()).collect();
        Marks { signature, taken, last_id: 0, open_ranges: HashMap::default(), count: 0 }
    }

    pub fn fresh_id(&mut self) -> u32 {
        self.last_id += 1;
        while self.taken.contains(&self.last_id) {
            self.last_id += 1;
        }
        self.last_id
    }

    pub fn start(&mut self, tag: &str) -> String {
        format!("<{}>", self.signed(tag))
    }

    pub fn empty(&mut self, tag: &str) -> String {
        format!("<{}/>", self.signed(tag))
    }

    pub fn range_start(&mut self, side: Side, number: usize) -> String {
        let start = self.signed(&format!("{}RangeStart", tag(side, true)));
        self.open_ranges.insert((side == Side::Old, number), self.last_id);
        format!(r#"<{start} w:name="move{number}"/>"#)
    }

    pub fn range_end(&mut self, side: Side, number: usize) -> String {
        let id = self.open_ranges.remove(&(side == Side::Old, number)).unwrap_or_default();
        format!(r#"<w:{}RangeEnd w:id="{id}"/>"#, tag(side, true))
    }

    fn signed(&mut self, tag: &str) -> String {
        self.count += 1;
        format!(r#"w:{tag} w:id="{}"{}"#, self.fresh_id(), self.signature)
    }
}
