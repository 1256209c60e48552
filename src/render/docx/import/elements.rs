//! Writes elements of the old file for the current part.

use std::borrow::Cow;

use foldhash::HashMap;

use super::importer::Importer;
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::render::docx::markup::escape;

/// What holds for one element and all within it.
#[derive(Default)]
struct ImportScope<'b> {
    /// Whether it stands in deleted runs, whose text has elements of its own.
    is_deleted: bool,
    /// The content of each text box, in order.
    boxes: std::slice::Iter<'b, String>,
    /// The new ids of its shapes.
    shapes: HashMap<String, String>,
}

/// The text boxes in a graphic, in each of its alternatives, but not those within them.
pub fn outermost_boxes(graphic: XmlNode<'_>) -> Vec<XmlNode<'_>> {
    let inner = |child| if name(child) == "txbxContent" { vec![child] } else { outermost_boxes(child) };
    xml::elements(graphic).flat_map(inner).collect()
}

impl<'a> Importer<'a> {
    pub fn element(&mut self, node: XmlNode<'a>, out: &mut String) {
        self.write(node, &mut ImportScope::default(), out);
    }

    /// The children of some properties, but for those that are `left_out`.
    pub fn children(&mut self, properties: Option<XmlNode<'a>>, left_out: &[&str]) -> String {
        let mut out = String::new();
        for child in properties.into_iter().flat_map(xml::elements).filter(|&child| !left_out.contains(&name(child))) {
            self.element(child, &mut out);
        }
        out
    }

    /// A child of a run, with the content for its [`outermost_boxes`]. Nothing if it cannot stand in the new file.
    pub fn run_child(&mut self, node: XmlNode<'a>, is_deleted: bool, boxes: &[String], out: &mut String) {
        if self.can_import(node) {
            self.write(node, &mut ImportScope { is_deleted, boxes: boxes.iter(), ..ImportScope::default() }, out);
        }
    }

    fn write(&mut self, node: XmlNode<'a>, scope: &mut ImportScope, out: &mut String) {
        if !self.admit(node) {
            return;
        }
        let local = match name(node) {
            "t" if scope.is_deleted => "delText",
            "instrText" if scope.is_deleted => "delInstrText",
            _ => node.tag_name().name(),
        };
        let tag = self.qualified(node.tag_name().namespace(), local, node);
        self.open(node, &tag, scope, out);
        if !node.has_children() {
            return out.push_str("/>");
        }
        out.push('>');
        if name(node) == "txbxContent" {
            out.push_str(scope.boxes.next().map_or("<w:p/>", String::as_str));
        } else if node.first_element_child().is_none() {
            out.extend(xml::texts(node).map(escape));
        } else {
            for child in xml::elements(node) {
                self.write(child, scope, out);
            }
        }
        out.extend(["</", &tag, ">"]);
    }

    /// Takes the ids that an element needs in the new file. Returns false for one that is left out.
    fn admit(&mut self, node: XmlNode<'a>) -> bool {
        let value = xml::attribute(node, "val").unwrap_or_default();
        match name(node) {
            "bookmarkStart" | "bookmarkEnd" | "commentRangeStart" | "commentRangeEnd" | "commentReference" => false,
            // These name what stays in the old file, or must not occur twice.
            "divId" | "placeholder" | "nsid" | "styleLink" | "lvlPicBulletId" | "printerSettings" => false,
            // A copied list must not take over a style of the new file.
            "pStyle" if node.parent().map(name) == Some("lvl") => !self.has_style(value),
            tag if names_style(tag) => self.looks.old.styles.definition(value).is_some(),
            "numPr" => match names::value(node, "numId") {
                Some(list) => self.list_id(list).is_some(),
                None => true,
            },
            _ if node.tag_name().name() == "shapetype" => self.ids.claim(node.attribute("id").unwrap_or_default()),
            _ => true,
        }
    }

    /// A start tag without its last bracket.
    fn open(&mut self, node: XmlNode<'a>, tag: &str, scope: &mut ImportScope, out: &mut String) {
        out.extend(["<", tag]);
        for attribute in node.attributes() {
            let Some(value) = self.value(node, &attribute, scope) else { continue };
            let name = self.qualified(attribute.namespace(), attribute.name(), node);
            out.extend([" ", &name, "=\"", &escape(&value), "\""]);
        }
    }

    /// `None` for an attribute that is left out.
    fn value(
        &mut self,
        node: XmlNode<'a>,
        attribute: &roxmltree::Attribute<'a, 'a>,
        scope: &mut ImportScope,
    ) -> Option<Cow<'a, str>> {
        let value = attribute.value();
        if names::is_reference(attribute) {
            return self.relationship_id(node, value).map(Cow::Owned);
        }
        let is_in_vml = node.tag_name().namespace().is_some_and(|uri| uri.starts_with("urn:schemas-microsoft-com:"));
        Some(match (node.tag_name().name(), attribute.name()) {
            (_, "paraId" | "textId" | "anchorId" | "editId") | ("style", "default") => return None,
            (tag, "val") if names_style(tag) => self.style_id(value)?.into(),
            ("style", "styleId") => self.style_id(value)?.into(),
            ("numId", "val") => self.list_id(value)?.into(),
            ("docPr", "id") => self.ids.fresh().to_string().into(),
            ("id", "val") => {
                let was_free = self.ids.claim(value);
                if was_free { value.into() } else { self.ids.fresh().to_string().into() }
            }
            ("shapetype", _) => value.into(),
            (_, "id" | "spid" | "ShapeID") if is_in_vml => {
                scope.shapes.entry(value.into()).or_insert_with(|| self.ids.like(value)).clone().into()
            }
            ("Choice", "Requires") => {
                let uris = value.split_whitespace().filter_map(|prefix| node.lookup_namespace_uri(Some(prefix)));
                uris.map(|uri| self.target().prefix_like(uri, node)).collect::<Vec<_>>().join(" ").into()
            }
            _ => value.into(),
        })
    }

    /// A name with the prefix that its namespace has in the current part. `user` is the old element that has the name.
    fn qualified(&mut self, namespace: Option<&str>, local: &str, user: XmlNode) -> String {
        let prefix = match namespace {
            None => return local.into(),
            Some(roxmltree::NS_XML_URI) => "xml".into(),
            _ if names::is_in(names::WORD, namespace) => "w".into(),
            _ if names::is_in(names::MATH, namespace) => self.prefix(names::MATH, "m"),
            _ if names::is_in(names::RELATIONSHIPS, namespace) => self.prefix(names::RELATIONSHIPS, "r"),
            Some(uri) => self.target().prefix_like(uri, user),
        };
        format!("{prefix}:{local}")
    }
}

fn names_style(tag: &str) -> bool {
    matches!(tag, "pStyle" | "rStyle" | "tblStyle" | "basedOn" | "next" | "link" | "numStyleLink")
}
