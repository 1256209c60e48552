//! Which paragraphs are headings and list items, by their own properties or their style's.

use foldhash::HashMap;

use super::names::{self, child, value};
use crate::input::manuscript::model::Role;
use crate::input::manuscript::xml::{self, Node};

/// Ends a circle of styles that are based on each other. Word allows 11 generations.
const MAX_ANCESTORS: usize = 16;

#[derive(Clone, Copy)]
struct Style<'a> {
    name: &'a str,
    based_on: Option<&'a str>,
    settings: Settings<'a>,
}

#[derive(Clone, Copy, Default)]
struct Settings<'a> {
    /// From 0. `Role::LEVELS` stands for body text.
    outline_level: Option<u8>,
    list: Option<&'a str>,
    depth: Option<u8>,
}

impl<'a> Settings<'a> {
    fn of(properties: Option<Node<'a>>) -> Self {
        let numbering = properties.and_then(|properties| child(properties, "numPr"));
        Settings {
            outline_level: properties.and_then(|properties| value(properties, "outlineLvl")?.parse().ok()),
            list: numbering.and_then(|numbering| value(numbering, "numId")),
            depth: numbering.and_then(|numbering| value(numbering, "ilvl")?.parse().ok()),
        }
    }

    fn or(self, inherited: Self) -> Self {
        Settings {
            outline_level: self.outline_level.or(inherited.outline_level),
            list: self.list.or(inherited.list),
            depth: self.depth.or(inherited.depth),
        }
    }
}

pub(crate) struct Styles<'a> {
    by_id: HashMap<&'a str, Style<'a>>,
    /// Ids are translated, and the names of built-in styles are not.
    ids_by_name: HashMap<String, &'a str>,
}

impl<'a> Styles<'a> {
    pub(super) fn new(root: Option<Node<'a>>) -> Self {
        let style = |node: Node<'a>| {
            let id = xml::attribute(node, "styleId")?;
            let (name, mut settings) = (value(node, "name").unwrap_or(id), Settings::of(child(node, "pPr")));
            settings.outline_level = built_in_level(name).or(settings.outline_level);
            Some((id, Style { name, based_on: value(node, "basedOn"), settings }))
        };
        let styles: Vec<_> = root.into_iter().flat_map(xml::elements).filter_map(style).collect();
        let ids_by_name = styles.iter().map(|(id, style)| (style.name.to_lowercase(), *id)).collect();
        Styles { by_id: styles.into_iter().collect(), ids_by_name }
    }

    pub(super) fn role(&self, paragraph: Node<'a>) -> Role {
        let properties = names::properties(paragraph);
        self.role_with(properties.and_then(|properties| value(properties, "pStyle")), Settings::of(properties))
    }

    /// The role that a style gives by itself.
    pub fn role_of_style(&self, id: Option<&str>) -> Role {
        self.role_with(id, Settings::default())
    }

    pub fn has(&self, id: &str) -> bool {
        self.by_id.contains_key(id)
    }

    /// Some programs name the usual style, and some leave it out.
    pub fn or_default<'i>(&'i self, id: Option<&'i str>) -> Option<&'i str> {
        id.or_else(|| self.ids_by_name.get("normal").copied())
    }

    /// The id here of the style that has `id` in `other`.
    pub fn counterpart(&self, other: &Styles, id: &str) -> Option<&'a str> {
        self.ids_by_name.get(&other.by_id.get(id)?.name.to_lowercase()).copied()
    }

    fn role_with(&self, id: Option<&str>, own: Settings<'a>) -> Role {
        let style = id.and_then(|id| self.by_id.get(id));
        let ancestors = std::iter::successors(style, |style| self.by_id.get(style.based_on?)).take(MAX_ANCESTORS);
        match ancestors.fold(own, |settings, style| settings.or(style.settings)) {
            Settings { outline_level: Some(level @ ..Role::LEVELS), .. } => Role::Heading(level + 1),
            Settings { list: Some(list), depth, .. } if list != "0" => {
                Role::ListItem(depth.unwrap_or(0).min(Role::LEVELS - 1))
            }
            _ => Role::Body,
        }
    }
}

fn built_in_level(name: &str) -> Option<u8> {
    name.to_ascii_lowercase().strip_prefix("heading ")?.parse::<u8>().ok()?.checked_sub(1)
}
