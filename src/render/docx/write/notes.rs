//! Writes footnotes and endnotes as Word does: in the order of their references, and numbered in that order.

use super::{Writer, part_name, story};
use crate::input::manuscript::model::{Inline, NoteKind};
use crate::input::manuscript::word::relationships::Relationship;
use crate::input::manuscript::word::{Parsed, names};
use crate::input::manuscript::xml::{self, Node};
use crate::pair::{Pair, Side};
use crate::render::docx::archive::Changes;
use crate::render::docx::markup::escape;
use crate::render::docx::plain::separator_notes;
use crate::render::docx::plan::Versions;

/// The notes of one kind.
pub struct Notes<'a> {
    /// The lines above the notes, which are stored as notes too.
    separators: Vec<Node<'a>>,
    last_id: i64,
    xml: String,
}

impl<'a> Notes<'a> {
    fn new(file: &'a Parsed<'a>, kind: NoteKind) -> Self {
        let all = file.notes(kind).into_iter().flat_map(|root| xml::elements(root.node));
        let separators: Vec<Node> =
            all.filter(|&it| xml::attribute(it, "type").is_some_and(|it| it != "normal")).collect();
        let ids = separators.iter().filter_map(|&note| xml::attribute(note, "id")?.parse::<i32>().ok());
        Notes { last_id: ids.fold(0, i32::max).into(), separators, xml: String::new() }
    }
}

impl<'a> Writer<'a> {
    /// Writes a note, and returns its reference. A note is deleted or inserted together with its reference.
    pub(super) fn note(&mut self, references: Versions<&'a Inline<'a>>) -> String {
        let Some(note) = references.latest().note() else { return String::new() };
        let blocks = match references {
            Versions::Only(side, _) => Versions::Only(side, &note.blocks[..]),
            Versions::Both(both) => {
                Versions::Both(Pair::new(both.old.note().unwrap_or(note), note).map(|it| &it.blocks[..]))
            }
        };
        let steps = self.planner.story(blocks);
        let container = note.node.filter(|_| references.lone_side() != Some(Side::Old));
        let content = story::write(self, &steps, Some(note.kind), container);
        let notes = self.notes.entry(note.kind).or_insert_with(|| Notes::new(self.files.new, note.kind));
        notes.last_id += 1;
        let (tag, id) = (note.kind.name(), notes.last_id);
        notes.xml.push_str(&format!(r#"<w:{tag} w:id="{id}">{content}</w:{tag}>"#));
        let custom = references.latest().node.and_then(|node| xml::attribute(node, "customMarkFollows"));
        let custom = custom.map(|value| format!(r#" w:customMarkFollows="{}""#, escape(value))).unwrap_or_default();
        format!(r#"<w:{tag}Reference{custom} w:id="{id}"/>"#)
    }

    pub(super) fn finish_notes(&mut self, kind: NoteKind, changes: &mut Changes) {
        let (file, name, tag) = (self.files.new, part_name(self.files.new, Some(kind)), kind.name());
        let written = self.notes.remove(&kind);
        let mut xml;
        if let Some(root) = file.notes(kind) {
            let notes = written.unwrap_or_else(|| Notes::new(file, kind));
            if notes.xml.is_empty() && notes.separators.len() == xml::elements(root.node).count() {
                return;
            }
            xml = self.root_tag(root.node);
            xml.extend(notes.separators.into_iter().map(xml::source).chain([&*notes.xml]));
            xml::close(root.node, &mut xml);
        } else {
            let Some(notes) = written else { return };
            let main = file.main();
            let declarations = self.root_tag(main.node);
            let declarations = &declarations[xml::DECLARATION.len() + 1 + xml::written_name(main.node).len()..];
            let declarations = declarations.replace(r#" w:conformance="strict""#, "");
            xml =
                format!("{}<w:{tag}s{declarations}{}{}</w:{tag}s>", xml::DECLARATION, separator_notes(kind), notes.xml);
            let uri = format!("{}/{tag}s", names::RELATIONSHIPS[file.dialect()]);
            let related = Relationship { uri, target: name.clone(), is_external: false };
            changes.add_relationship(&main.part.name, &format!("rIdOld{tag}s"), &related);
            changes.add_word_type(&name, &format!("{tag}s"));
        }
        changes.parts.insert(name, xml);
    }
}
