//! Tracks an equation as Word does: within each of its runs, and in the properties of each fraction, root or the like.

use super::state::{FileWriter, StoryWriter, Tracking};
use super::trackers::{self, Tracker};
use crate::input::manuscript::model::Inline;
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::escape;
use crate::render::docx::plan::Versions;

const STRUCTURES: &str =
    "acc bar borderBox box d eqArr f func groupChr limLow limUpp m nary phant rad sPre sSub sSubSup sSup";

fn is_structure(name: &str) -> bool {
    STRUCTURES.split(' ').any(|structure| structure == name)
}

impl<'a> StoryWriter<'_, 'a> {
    pub fn equation(&mut self, equations: Versions<&'a Inline<'a>>) {
        let Some(node) = equations.latest().node else { return };
        match equations {
            Versions::Both(both) => {
                for (old, new) in both.old.parts().iter().zip(both.new.parts()) {
                    self.writer.note(Versions::Both(Pair::new(old, new)));
                }
                self.untracked(node);
            }
            Versions::Only(side, equation) => {
                self.track(Tracking { is_inserted_otherwise: true, ..Tracking::around(node) });
                let prefix = self.writer.importer.prefix(names::MATH, "m");
                if self.tracking.has_their_insertion() {
                    self.tracked_before = None;
                    return self.content.push_str(xml::source(node));
                }
                EquationWriter { writer: self.writer, side, prefix, notes: equation.parts() }
                    .write(node, &mut self.content);
            }
        }
    }
}

/// An equation of one version.
struct EquationWriter<'w, 'a> {
    writer: &'w mut FileWriter<'a>,
    side: Side,
    prefix: String,
    notes: &'a [Inline<'a>],
}

impl<'a> EquationWriter<'_, 'a> {
    fn write(&mut self, node: XmlNode<'a>, out: &mut String) {
        if !names::is_math(node) {
            return self.foreign(node, out);
        }
        let name = node.tag_name().name();
        let m = self.prefix.clone();
        out.push_str(&format!("<{m}:{name}"));
        for attribute in node.attributes().filter(|attribute| names::is_in(names::MATH, attribute.namespace())) {
            out.push_str(&format!(r#" {m}:{}="{}""#, attribute.name(), escape(attribute.value())));
        }
        out.push_str(if name == "t" { r#" xml:space="preserve">"# } else { ">" });
        if is_structure(name) && xml::child(node, &format!("{name}Pr")).is_none() {
            out.push_str(&format!("<{m}:{name}Pr>{}</{m}:{name}Pr>", self.control()));
        }
        let is_tracked = matches!(name, "r" | "ctrlPr") && !xml::elements(node).any(trackers::is_insertion);
        let tag = Tracker::of(self.side).tag();
        if is_tracked {
            out.push_str(&self.writer.start(tag));
        }
        for child in xml::elements(node) {
            self.write(child, out);
        }
        if name == "t" {
            out.extend(xml::texts(node).map(escape));
        }
        if is_tracked {
            out.extend(["</w:", tag, ">"]);
        }
        if name.strip_suffix("Pr").is_some_and(is_structure) && xml::child(node, "ctrlPr").is_none() {
            out.push_str(&self.control());
        }
        out.push_str(&format!("</{m}:{name}>"));
    }

    /// One of Word's own elements within the equation.
    fn foreign(&mut self, node: XmlNode<'a>, out: &mut String) {
        if let Some(note) = self.notes.iter().find(|note| note.node == Some(node)) {
            return out.push_str(&self.writer.note(Versions::Only(self.side, note)));
        }
        match self.side {
            Side::Old if matches!(names::name(node), "rPr" | "br") => self.writer.importer.element(node, out),
            Side::Old => {}
            Side::New => {
                if trackers::is_insertion(node) {
                    self.writer.inherited.remove(xml::attribute(node, "id").unwrap_or_default());
                }
                out.push_str(xml::source(node));
            }
        }
    }

    /// The last of a structure's properties, which tracks the structure itself.
    fn control(&mut self) -> String {
        let tag = Tracker::of(self.side).tag();
        format!("<{m}:ctrlPr>{}<w:rPr/></w:{tag}></{m}:ctrlPr>", self.writer.start(tag), m = self.prefix)
    }
}
