//! A file's styles, and which paragraphs are headings and list items by their own properties or their style's.

use foldhash::HashMap;

use super::file::ParsedFile;
use super::names::{child, name, value};
use super::revisions::Resolution;
use crate::input::manuscript::model::ParagraphRole;
use crate::input::manuscript::xml::{self, XmlNode};

/// Ends a circle of styles that are based on each other. Word allows 11 generations.
const MAX_ANCESTORS: usize = 16;

#[derive(Clone, Copy)]
struct WordStyle<'a> {
    node: XmlNode<'a>,
    name: &'a str,
    based_on: Option<&'a str>,
    outline: OutlinePosition<'a>,
}

/// What places a paragraph among the headings and in a list.
#[derive(Clone, Copy, Default)]
pub(crate) struct OutlinePosition<'a> {
    /// From 0. `ParagraphRole::LEVELS` stands for body text.
    level: Option<u8>,
    list: Option<&'a str>,
    depth: Option<u8>,
}

impl<'a> OutlinePosition<'a> {
    fn of(properties: Option<XmlNode<'a>>, pending: &Resolution) -> Self {
        let numbering = properties
            .and_then(|properties| child(properties, "numPr"))
            .filter(|&numbering| !pending.is_gone(numbering));
        OutlinePosition {
            level: properties.and_then(|properties| value(properties, "outlineLvl")?.parse().ok()),
            list: numbering.and_then(|numbering| value(numbering, "numId")),
            depth: numbering.and_then(|numbering| value(numbering, "ilvl")?.parse().ok()),
        }
    }

    fn or(self, inherited: Self) -> Self {
        OutlinePosition {
            level: self.level.or(inherited.level),
            list: self.list.or(inherited.list),
            depth: self.depth.or(inherited.depth),
        }
    }

    /// The id of its list, and its depth there. A heading may have them too.
    pub fn item(self) -> Option<(&'a str, u8)> {
        // The list 0 takes a paragraph out of the list that its style names.
        let list = self.list.filter(|&list| list != "0")?;
        Some((list, self.depth.unwrap_or(0).min(ParagraphRole::LEVELS - 1)))
    }

    pub fn role(self) -> ParagraphRole {
        match (self.level, self.item()) {
            (Some(level @ ..ParagraphRole::LEVELS), _) => ParagraphRole::Heading(level + 1),
            (_, Some((_, depth))) => ParagraphRole::ListItem(depth),
            _ => ParagraphRole::Body,
        }
    }
}

pub(crate) struct Styles<'a> {
    by_id: HashMap<&'a str, WordStyle<'a>>,
    /// Ids are translated, and the names of built-in styles are not.
    ids_by_name: HashMap<String, &'a str>,
    /// The style of a paragraph that names none.
    usual: Option<&'a str>,
    defaults: Option<XmlNode<'a>>,
    pending: &'a Resolution,
}

impl<'a> Styles<'a> {
    pub fn of(file: &'a ParsedFile<'a>) -> Self {
        let root = file.root("styles").map(|root| root.node);
        let mut styles = Styles {
            by_id: HashMap::default(),
            ids_by_name: HashMap::default(),
            usual: None,
            pending: &file.file.pending,
            defaults: root.and_then(|root| child(root, "docDefaults")),
        };
        for node in root.into_iter().flat_map(xml::elements).filter(|&node| name(node) == "style") {
            let Some(id) = xml::attribute(node, "styleId") else { continue };
            let name = value(node, "name").unwrap_or(id);
            let mut outline = OutlinePosition::of(child(node, "pPr"), styles.pending);
            outline.level = built_in_level(name).or(outline.level);
            styles.by_id.insert(id, WordStyle { node, name, based_on: value(node, "basedOn"), outline });
            styles.ids_by_name.insert(name.to_lowercase(), id);
            let is_default = matches!(xml::attribute(node, "default"), Some("1" | "true" | "on"));
            if is_default && xml::attribute(node, "type") == Some("paragraph") {
                styles.usual = Some(id);
            }
        }
        styles.usual = styles.usual.or(styles.ids_by_name.get("normal").copied());
        styles
    }

    /// For the `w:pPr` of a paragraph.
    pub fn outline(&self, properties: Option<XmlNode<'a>>) -> OutlinePosition<'a> {
        let ancestors = self.ancestors(properties.and_then(|properties| value(properties, "pStyle")));
        ancestors.fold(OutlinePosition::of(properties, self.pending), |outline, style| outline.or(style.outline))
    }

    /// The role that a style gives by itself.
    pub fn role(&self, id: Option<&str>) -> ParagraphRole {
        self.ancestors(id).fold(OutlinePosition::default(), |outline, style| outline.or(style.outline)).role()
    }

    /// The style that the `w:pPr` of a paragraph names. Some programs name the usual style, and some leave it out.
    pub fn of_paragraph(&self, properties: Option<XmlNode<'a>>) -> Option<&'a str> {
        let named = properties.and_then(|properties| value(properties, "pStyle"));
        named.filter(|&id| self.by_id.contains_key(id)).or(self.usual)
    }

    pub fn is_usual(&self, id: &str) -> bool {
        self.usual == Some(id)
    }

    /// The ids of a style and of those that it is based on.
    pub fn lineage(&self, id: Option<&str>) -> impl Iterator<Item = &'a str> {
        self.ancestors(id).filter_map(|style| xml::attribute(style.node, "styleId"))
    }

    pub fn definition(&self, id: &str) -> Option<XmlNode<'a>> {
        self.by_id.get(id).map(|style| style.node)
    }

    pub fn name(&self, id: &str) -> Option<&'a str> {
        self.by_id.get(id).map(|style| style.name)
    }

    /// The id here of the style that has `id` in `other`.
    pub fn counterpart(&self, other: &Styles, id: &str) -> Option<&'a str> {
        let named = self.ids_by_name.get(&other.name(id)?.to_lowercase()).copied();
        named.or(self.usual.filter(|_| other.is_usual(id)))
    }

    /// The properties with a `tag` such as `rPr` that a style inherits and then states, in that order.
    pub fn layers(&self, id: Option<&str>, tag: &str) -> Vec<XmlNode<'a>> {
        let mut layers: Vec<XmlNode> = self.ancestors(id).filter_map(|style| child(style.node, tag)).collect();
        layers.reverse();
        layers
    }

    /// The properties with a `tag` such as `rPr` that lie below all styles.
    pub fn defaults(&self, tag: &str) -> Option<XmlNode<'a>> {
        child(child(self.defaults?, &format!("{tag}Default"))?, tag)
    }

    fn ancestors(&self, id: Option<&str>) -> impl Iterator<Item = &WordStyle<'a>> {
        let style = id.and_then(|id| self.by_id.get(id));
        std::iter::successors(style, |style| self.by_id.get(style.based_on?)).take(MAX_ANCESTORS)
    }
}

fn built_in_level(name: &str) -> Option<u8> {
    name.to_ascii_lowercase().strip_prefix("heading ")?.parse::<u8>().ok()?.checked_sub(1)
}
