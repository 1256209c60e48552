//! Tracks an equation as Word does: within each of its runs, and in the properties of each fraction, root or the like.

use super::{Writer, marks};
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml::{self, Node};
use crate::pair::Side;
use crate::render::docx::markup::escape;

const STRUCTURES: [&str; 19] = [
    "acc",
    "bar",
    "borderBox",
    "box",
    "d",
    "eqArr",
    "f",
    "func",
    "groupChr",
    "limLow",
    "limUpp",
    "m",
    "nary",
    "phant",
    "rad",
    "sPre",
    "sSub",
    "sSubSup",
    "sSup",
];

impl<'a> Writer<'a> {
    /// `side` is the one version that has the equation, unless it is kept.
    pub(super) fn equation(&mut self, node: Node<'a>, side: Option<Side>, out: &mut String) {
        let Some(side) = side else { return out.push_str(xml::source(node)) };
        let start = out.len();
        self.math(node, side, out);
        let declaration = format!(r#" xmlns:m="{}""#, names::MATH[self.files.new.dialect()]);
        out.insert_str(start + "<m:".len() + node.tag_name().name().len(), &declaration);
    }

    fn math(&mut self, node: Node<'a>, side: Side, out: &mut String) {
        let name = node.tag_name().name();
        if !names::is_math(node) {
            return match side {
                Side::Old if matches!(names::name(node), "rPr" | "br") => self.carrier.element(node, out),
                Side::Old => {}
                Side::New => out.push_str(xml::source(node)),
            };
        }
        out.extend(["<m:", name]);
        for attribute in node.attributes().filter(|attribute| names::is_in(names::MATH, attribute.namespace())) {
            out.extend([" m:", attribute.name(), "=\"", &escape(attribute.value()), "\""]);
        }
        out.push_str(if name == "t" { r#" xml:space="preserve">"# } else { ">" });
        let has_child = |wanted: &str| node.children().any(|child| child.tag_name().name() == wanted);
        if STRUCTURES.contains(&name) && !has_child(&format!("{name}Pr")) {
            out.push_str(&format!("<m:{name}Pr>{}</m:{name}Pr>", self.control(side)));
        }
        let tag = matches!(name, "r" | "ctrlPr").then(|| marks::tag(side, false));
        out.extend(tag.map(|tag| self.marks.start(tag)));
        xml::elements(node).for_each(|child| self.math(child, side, out));
        out.extend(xml::texts(node).filter(|_| name == "t").map(escape));
        out.extend(tag.into_iter().flat_map(|tag| ["</w:", tag, ">"]));
        if name.strip_suffix("Pr").is_some_and(|owner| STRUCTURES.contains(&owner)) && !has_child("ctrlPr") {
            out.push_str(&self.control(side));
        }
        out.extend(["</m:", name, ">"]);
    }

    fn control(&mut self, side: Side) -> String {
        let tag = marks::tag(side, false);
        format!("<m:ctrlPr>{}<w:rPr/></w:{tag}></m:ctrlPr>", self.marks.start(tag))
    }
}
