//! What a tracked change does when it is accepted or rejected.

use foldhash::HashSet;

use super::names::{self, child, name};
use crate::input::manuscript::xml::{self, XmlNode};

/// Which tracked changes are accepted. The others are rejected.
#[derive(Clone)]
pub(crate) enum Resolution {
    Accept,
    /// Only those with these ids.
    AcceptOnly(HashSet<String>),
}

/// Whether an element of this name records a tracked change of any kind.
pub(crate) fn is_revision(name: &str) -> bool {
    matches!(name, "ins" | "del" | "moveFrom" | "moveTo" | "cellIns" | "cellDel" | "cellMerge")
        || name.ends_with("Change")
        || ((name.starts_with("move") || name.starts_with("customXml")) && name.contains("Range"))
}

/// Whether an element tracks the runs within it.
pub(crate) fn is_tracker(node: XmlNode) -> bool {
    matches!(name(node), "ins" | "del" | "moveFrom" | "moveTo")
}

/// The element in which some properties hold their former state, such as the `w:rPrChange` of a `w:rPr`.
pub(crate) fn change_of(properties: XmlNode<'_>) -> Option<XmlNode<'_>> {
    let is_change = |child: &XmlNode| name(*child).strip_suffix("Change") == Some(name(properties));
    properties.last_element_child().filter(is_change)
}

impl Resolution {
    pub fn accepts(&self, revision: XmlNode) -> bool {
        match self {
            Resolution::Accept => true,
            Resolution::AcceptOnly(ids) => xml::attribute(revision, "id").is_some_and(|id| ids.contains(id)),
        }
    }

    /// Whether `revision` takes away what it tracks.
    fn removes(&self, revision: XmlNode) -> bool {
        match name(revision) {
            "del" | "moveFrom" | "cellDel" | "customXmlDelRangeStart" | "customXmlMoveFromRangeStart" => {
                self.accepts(revision)
            }
            "ins" | "moveTo" | "cellIns" | "customXmlInsRangeStart" | "customXmlMoveToRangeStart" => {
                !self.accepts(revision)
            }
            _ => false,
        }
    }

    /// Whether `properties` hold a tracked change that takes away what they belong to.
    fn says_gone(&self, properties: Option<XmlNode>) -> bool {
        properties.is_some_and(|properties| properties.children().any(|child| self.removes(child)))
    }

    /// Whether an element goes, with all that it holds.
    pub fn is_gone(&self, node: XmlNode) -> bool {
        match name(node) {
            "tr" => self.says_gone(child(node, "trPr")),
            "tc" => self.says_gone(child(node, "tcPr")),
            "numPr" => self.says_gone(Some(node)),
            "tbl" => names::unwrapped(node).into_iter().all(|row| name(row) != "tr" || self.is_gone(row)),
            "" if names::is_math(node) => {
                // A fraction or the like is tracked in the last of its properties.
                let control = node.first_element_child().and_then(|properties| properties.last_element_child());
                let control = control.filter(|control| control.tag_name().name() == "ctrlPr");
                self.says_gone(control) && !self.has_content(node)
            }
            _ => is_tracker(node) && self.removes(node),
        }
    }

    /// Whether a paragraph runs on into the next.
    pub fn loses_mark(&self, paragraph: XmlNode) -> bool {
        self.says_gone(names::properties(paragraph).and_then(|properties| child(properties, "rPr")))
    }

    /// Whether a content control goes and leaves its content. A range around each of its two tags tracks it.
    pub fn loses_tags(&self, control: XmlNode) -> bool {
        let Some(content) = names::content(control) else { return false };
        let is_range = |node: &XmlNode| name(*node).contains("Range") || name(*node).starts_with("bookmark");
        let ends: Vec<XmlNode> = xml::elements(content).take_while(is_range).collect();
        let is_around_tag =
            |start: &XmlNode| ends.iter().any(|&end| xml::attribute(end, "id") == xml::attribute(*start, "id"));
        let before = control.prev_siblings().skip(1).filter(XmlNode::is_element).take_while(is_range);
        !ends.is_empty() && before.filter(is_around_tag).any(|start| self.removes(start))
    }

    /// Whether any run stays within `node`.
    pub fn has_content(&self, node: XmlNode) -> bool {
        let stays = |child: XmlNode| match child.tag_name().name() {
            "r" => !self.says_gone(Some(child)),
            _ => !self.removes(child) && self.has_content(child),
        };
        xml::elements(node).any(stays)
    }

    /// The former properties, if the change of these is rejected.
    pub fn former<'a>(&self, properties: XmlNode<'a>) -> Option<XmlNode<'a>> {
        let change = change_of(properties).filter(|&change| !self.accepts(change))?;
        Some(change.first_element_child().unwrap_or(change))
    }

    /// The properties that are in force.
    pub fn in_force<'a>(&self, properties: XmlNode<'a>) -> XmlNode<'a> {
        self.former(properties).unwrap_or(properties)
    }
}
