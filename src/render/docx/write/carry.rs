//! Rewrites the old file's properties for the new file, whose styles and lists have other ids.

use foldhash::HashMap;

use crate::input::manuscript::model::{Paragraph, Role};
use crate::input::manuscript::word::names::{self, child, name, value};
use crate::input::manuscript::word::{Parsed, Styles};
use crate::input::manuscript::xml::{self, Node};
use crate::pair::Pair;
use crate::render::docx::markup::escape;

pub struct Carrier<'a> {
    styles: Pair<&'a Styles<'a>>,
    /// The new list for each old one.
    pub lists: HashMap<&'a str, Option<&'a str>>,
    /// Whether a style or list had to be left out.
    pub lacks_style: bool,
}

impl<'a> Carrier<'a> {
    pub fn new(files: Pair<&'a Parsed<'a>>, styles: Pair<&'a Styles<'a>>) -> Self {
        let formats = files.map(list_formats);
        let same_id: HashMap<_, _> = formats.new.iter().copied().collect();
        let same_format: HashMap<_, _> = formats.new.iter().rev().map(|&(id, format)| (format, id)).collect();
        let counterpart = |&(id, format): &(&'a str, &'a str)| {
            (id, if same_id.get(id) == Some(&format) { Some(id) } else { same_format.get(format).copied() })
        };
        Carrier { styles, lists: formats.old.iter().map(counterpart).collect(), lacks_style: false }
    }

    /// The children of a paragraph's `w:pPr` that a tracked change can hold.
    pub fn paragraph_properties(&mut self, paragraph: &Paragraph) -> String {
        let (properties, mut out) = (paragraph.node.and_then(names::properties), String::new());
        let children = properties.into_iter().flat_map(xml::elements);
        let is_carried = |&it: &Node| !matches!(name(it), "rPr" | "sectPr" | "outlineLvl" | "divId" | "cnfStyle");
        children.filter(is_carried).for_each(|child| self.element(child, &mut out));
        // A heading stays one, also where the new file lacks its style.
        let style = properties.and_then(|it| self.styles.new.counterpart(self.styles.old, value(it, "pStyle")?));
        let level = paragraph.role.heading_level();
        if self.styles.new.role_of_style(style).heading_level() != level {
            out.push_str(&format!(r#"<w:outlineLvl w:val="{}"/>"#, level.map_or(Role::LEVELS, |level| level - 1)));
        }
        out
    }

    /// Extensions in other namespaces are left out, as the new file may not declare them.
    pub fn element(&mut self, node: Node, out: &mut String) {
        self.write(node, false, out);
    }

    /// For an element of a run that is deleted, and that may hold text.
    pub fn deleted(&mut self, node: Node, out: &mut String) {
        self.write(node, true, out);
    }

    pub fn children(&mut self, node: Node, out: &mut String) {
        xml::elements(node).for_each(|child| self.element(child, out));
    }

    fn write(&mut self, node: Node, is_deleted: bool, out: &mut String) {
        let id = xml::attribute(node, "val").unwrap_or_default();
        let (tag, new_id) = match name(node) {
            "" | "bookmarkStart" | "bookmarkEnd" => return,
            "t" if is_deleted => ("delText", None),
            "numPr" if value(node, "numId").is_some_and(|id| self.list(id).is_none()) => {
                return self.lacks_style = true;
            }
            "numId" => ("numId", self.list(id)),
            tag @ ("pStyle" | "rStyle" | "tblStyle") => match self.styles.new.counterpart(self.styles.old, id) {
                None => return self.lacks_style |= self.styles.old.has(id),
                id => (tag, id),
            },
            tag => (tag, None),
        };
        out.extend(["<w:", tag]);
        for attribute in node.attributes().filter(|attribute| names::is_in(names::WORD, attribute.namespace())) {
            out.extend([" w:", attribute.name(), "=\"", &escape(new_id.unwrap_or(attribute.value())), "\""]);
        }
        if !node.has_children() {
            return out.push_str("/>");
        }
        if matches!(tag, "t" | "delText" | "instrText") {
            out.push_str(r#" xml:space="preserve">"#);
            out.extend(xml::texts(node).map(escape));
        } else {
            out.push('>');
            xml::elements(node).for_each(|child| self.write(child, is_deleted, out));
        }
        out.extend(["</w:", tag, ">"]);
    }

    fn list(&self, old: &str) -> Option<&'a str> {
        if old == "0" { Some("0") } else { *self.lists.get(old)? }
    }
}

/// Each list's id, and the format of its first level, such as `bullet`.
fn list_formats<'a>(file: &'a Parsed<'a>) -> Vec<(&'a str, &'a str)> {
    let named = |wanted| {
        file.root("numbering")
            .into_iter()
            .flat_map(|root| xml::elements(root.node))
            .filter(move |&it| name(it) == wanted)
    };
    let format = |node| Some((xml::attribute(node, "abstractNumId")?, value(child(node, "lvl")?, "numFmt")?));
    let formats: HashMap<_, _> = named("abstractNum").filter_map(format).collect();
    let list =
        |node| Some((xml::attribute(node, "numId")?, *formats.get(value(node, "abstractNumId")?).unwrap_or(&"")));
    named("num").filter_map(list).collect()
}
