//! The formats of lists, and the numbers that their items get.
//!
//! A paragraph names a list (`w:num`). That names a definition (`w:abstractNum`), and may override some of its levels.
//! Lists with one definition share their count, unless one overrides its start.

use foldhash::{HashMap, HashSet};

use super::file::ParsedFile;
use super::names::{child, name, value};
use super::styles::Styles;
use crate::input::manuscript::model::ParagraphRole;
use crate::input::manuscript::xml::{self, XmlNode};

pub(crate) struct Lists<'a> {
    lists: HashMap<&'a str, XmlNode<'a>>,
    definitions: HashMap<&'a str, XmlNode<'a>>,
    /// For each definition that only names a list style, the list that the style stands for.
    linked: HashMap<&'a str, &'a str>,
}

/// A `w:abstractNum`.
pub(crate) struct ListDefinition<'a> {
    pub id: &'a str,
    pub node: XmlNode<'a>,
}

/// How the items at one depth of a list are marked.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct ListLevel<'a> {
    /// Such as `bullet` or `upperRoman`.
    pub format: &'a str,
    /// Such as `Article %1`.
    pub label: &'a str,
    pub start: u64,
    /// Whether the list starts afresh, whatever the others with its definition have counted.
    pub restarts: bool,
}

impl ListLevel<'_> {
    pub fn is_numbered(self) -> bool {
        !matches!(self.format, "bullet" | "none" | "")
    }
}

impl<'a> Lists<'a> {
    pub fn of(file: &'a ParsedFile<'a>, styles: &Styles<'a>) -> Self {
        let by_id = |tag: &str, id: &str| -> HashMap<&'a str, XmlNode<'a>> {
            let all = file.root("numbering").into_iter().flat_map(|root| xml::elements(root.node));
            all.filter(|&node| name(node) == tag).filter_map(|node| Some((xml::attribute(node, id)?, node))).collect()
        };
        let definitions = by_id("abstractNum", "abstractNumId");
        let link = |(&id, &definition): (&&'a str, &XmlNode<'a>)| {
            let style = styles.definition(value(definition, "numStyleLink")?)?;
            Some((id, value(child(child(style, "pPr")?, "numPr")?, "numId")?))
        };
        let linked = definitions.iter().filter_map(link).collect();
        Lists { lists: by_id("num", "numId"), definitions, linked }
    }

    pub fn ids(&self) -> impl Iterator<Item = &'a str> {
        self.lists.keys().copied()
    }

    pub fn list(&self, id: &str) -> Option<XmlNode<'a>> {
        self.lists.get(id).copied()
    }

    /// The definition that gives a list its levels.
    pub fn definition(&self, list: &str) -> Option<ListDefinition<'a>> {
        let named_by = |list: &str| value(self.list(list)?, "abstractNumId");
        let own = named_by(list)?;
        let id = self.linked.get(own).and_then(|&list| named_by(list)).unwrap_or(own);
        Some(ListDefinition { id, node: *self.definitions.get(id)? })
    }

    /// The `w:lvl` for a depth of a list.
    pub fn level_node(&self, list: &str, depth: u8) -> Option<XmlNode<'a>> {
        let overriding = self.overriding(list, depth).and_then(|overriding| child(overriding, "lvl"));
        overriding.or_else(|| at_depth(self.definition(list)?.node, "lvl", depth))
    }

    pub fn level(&self, list: &str, depth: u8) -> ListLevel<'a> {
        let node = self.level_node(list, depth);
        let setting = |wanted| node.and_then(|node| value(node, wanted));
        let restart = self.overriding(list, depth).and_then(|overriding| value(overriding, "startOverride"));
        ListLevel {
            format: setting("numFmt").unwrap_or(if node.is_some() { "decimal" } else { "" }),
            label: setting("lvlText").unwrap_or_default(),
            start: restart.or(setting("start")).and_then(|start| start.parse().ok()).unwrap_or(0),
            restarts: restart.is_some(),
        }
    }

    pub fn is_unlabelled(&self, list: &str, depth: u8) -> bool {
        self.level_node(list, depth)
            .and_then(|level| value(level, "lvlText"))
            .is_some_and(|label| label.trim().is_empty())
    }

    /// The highest id of a list or definition.
    pub fn last_id(&self) -> u64 {
        let ids = self.lists.keys().chain(self.definitions.keys());
        ids.filter_map(|id| id.parse::<u32>().ok()).max().map_or(0, u64::from)
    }

    fn overriding(&self, list: &str, depth: u8) -> Option<XmlNode<'a>> {
        at_depth(self.list(list)?, "lvlOverride", depth)
    }
}

fn at_depth<'a>(parent: XmlNode<'a>, tag: &str, depth: u8) -> Option<XmlNode<'a>> {
    let is_at_depth =
        |node: XmlNode| xml::attribute(node, "ilvl").and_then(|number| number.parse().ok()) == Some(depth);
    xml::elements(parent).find(|&node| name(node) == tag && is_at_depth(node))
}

/// Numbers the items of lists, in reading order.
#[derive(Default)]
pub(crate) struct ListCounter<'a> {
    /// For each definition, the last number at each depth.
    counts: HashMap<&'a str, [Option<u64>; ParagraphRole::LEVELS as usize]>,
    /// The lists, with a depth, that have had an item.
    begun: HashSet<(&'a str, u8)>,
}

impl<'a> ListCounter<'a> {
    /// The number of the next item, unless that has a bullet.
    pub fn count(&mut self, lists: &Lists<'a>, list: &'a str, depth: u8) -> Option<u64> {
        let level = lists.level(list, depth);
        let counts = self.counts.entry(lists.definition(list)?.id).or_default();
        let is_first = self.begun.insert((list, depth));
        let depth = usize::from(depth);
        let number = match counts[depth] {
            Some(last) if !(is_first && level.restarts) => last.saturating_add(1),
            _ => level.start,
        };
        counts[depth] = Some(number);
        counts[depth + 1..].fill(None);
        level.is_numbered().then_some(number)
    }
}
