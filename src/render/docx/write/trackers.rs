//! The elements that track a change, each signed and with an id of its own.

use super::state::{FileWriter, address};
use crate::input::manuscript::word::names::name;
use crate::input::manuscript::word::revisions::{self, is_revision};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::Side;
use crate::render::docx::markup;

/// An element that tracks runs, a paragraph mark or a row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tracker {
    Deletion,
    Insertion,
    MoveFrom,
    MoveTo,
}

impl Tracker {
    /// For what only one `side` has, and did not move.
    pub fn of(side: Side) -> Self {
        if side == Side::Old { Tracker::Deletion } else { Tracker::Insertion }
    }

    pub fn of_move(side: Side) -> Self {
        if side == Side::Old { Tracker::MoveFrom } else { Tracker::MoveTo }
    }

    /// `moved` is the number of a move.
    pub fn of_step(side: Side, moved: Option<usize>) -> Self {
        if moved.is_some() { Tracker::of_move(side) } else { Tracker::of(side) }
    }

    pub fn tag(self) -> &'static str {
        match self {
            Tracker::Deletion => "del",
            Tracker::Insertion => "ins",
            Tracker::MoveFrom => "moveFrom",
            Tracker::MoveTo => "moveTo",
        }
    }
}

pub fn is_insertion(node: XmlNode) -> bool {
    matches!(name(node), "ins" | "moveTo" | "cellIns")
}

impl<'a> FileWriter<'a> {
    /// The name and the attributes of an element, and its id.
    pub fn signed(&mut self, tag: &str) -> (String, u32) {
        self.tracked += 1;
        let id = self.importer.ids.fresh();
        (format!(r#"w:{tag} w:id="{id}" {}"#, self.signature.0), id)
    }

    /// A signed start tag.
    pub fn start(&mut self, tag: &str) -> String {
        let (start, _) = self.signed(tag);
        format!("<{start}>")
    }

    /// A signed element without content.
    pub fn empty(&mut self, tag: &str) -> String {
        let (start, _) = self.signed(tag);
        format!("<{start}/>")
    }

    /// The element that holds the `former` content of properties with a `tag` such as `rPr`.
    pub fn change(&mut self, tag: &str, former: &str) -> String {
        format!("{}<w:{tag}>{former}</w:{tag}></w:{tag}Change>", self.start(&format!("{tag}Change")))
    }

    /// The start tag of one of the new file's own tracked changes, which may be written in several pieces.
    /// One that `is_new` holds text that the old version has elsewhere or not at all.
    pub fn resume(&mut self, tracker: XmlNode<'a>, is_new: bool) -> String {
        let mut tag = String::new();
        xml::open(tracker, &mut tag);
        let Some(id) = tracker.attributes().find(|attribute| attribute.name() == "id") else { return tag };
        let is_inherited = self.inherited.contains(id.value());
        // An inherited change stays when the others are rejected, so new text must not go under its id.
        let may_keep_id = !(is_new && is_inherited);
        if may_keep_id && !self.rewritten.contains(&address(tracker)) {
            self.rewritten.insert(address(tracker));
            return tag;
        }
        let fresh = self.importer.ids.fresh().to_string();
        let value = id.range_value();
        tag.replace_range(value.start - tracker.range().start..value.end - tracker.range().start, &fresh);
        if is_inherited && !is_new {
            self.inherited.insert(fresh);
        }
        tag
    }

    /// The new file's properties of a run, which may be written in several pieces.
    pub fn own_properties(&mut self, properties: Option<XmlNode<'a>>) -> String {
        let Some(properties) = properties else { return String::new() };
        let Some(change) = revisions::change_of(properties).filter(|change| change.has_children()) else {
            return xml::source(properties).into();
        };
        let start_tag = (change.range().start..xml::inside(change).start, self.resume(change, false));
        markup::edited(properties.document().input_text(), properties.range(), &[start_tag])
    }

    /// The element with a `tag` such as `ins` for the new file's `properties` of a mark, row or cell.
    /// It is empty if they already say that it was inserted.
    pub fn flag(&mut self, tag: &str, properties: Option<XmlNode<'a>>) -> String {
        match properties.and_then(|properties| xml::elements(properties).find(|&child| is_insertion(child))) {
            Some(theirs) => {
                self.inherited.remove(xml::attribute(theirs, "id").unwrap_or_default());
                String::new()
            }
            None => self.empty(tag),
        }
    }
}

/// The new file's `properties` of a row or cell, with a `flag` and a `change` where the schema has them.
pub fn extended(tag: &str, properties: Option<XmlNode>, flag: &str, change: &str) -> String {
    let children = || properties.into_iter().flat_map(xml::elements);
    let mut all: String = children().filter(|&child| !is_revision(name(child))).map(xml::source).collect();
    all.push_str(flag);
    all.extend(children().filter(|&child| is_revision(name(child))).map(xml::source));
    markup::wrapped(tag, &(all + change))
}

/// Properties can hold only one change, so none is added to those that have their own.
pub fn has_change(properties: Option<XmlNode>) -> bool {
    properties.and_then(revisions::change_of).is_some()
}

/// The XML within some properties.
pub fn content(properties: Option<XmlNode<'_>>) -> &str {
    properties.map_or("", |properties| &properties.document().input_text()[xml::inside(properties)])
}
