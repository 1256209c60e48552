//! Brings deleted pictures into the new file, so that rejecting restores them.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashMap;

use super::{Writer, part_name};
use crate::input::manuscript::model::{Inline, NoteKind};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::word::relationships::{self, Relationship};
use crate::input::manuscript::word::{CONTENT_TYPES, Parsed, Root};
use crate::input::manuscript::{Fault, xml};
use crate::pair::Pair;
use crate::render::docx::archive::Changes;
use crate::render::docx::markup::{escape, text_element};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    /// It consists of further parts, as a chart does.
    Object,
    Style,
}

pub struct Graphics<'a> {
    files: Pair<&'a Parsed<'a>>,
    /// The new file's pictures by their content, so that one that only moved is not stored twice.
    present: HashMap<u64, &'a str>,
    /// The old relationships that the body and the notes need, each with its new id.
    needed: Vec<(Option<NoteKind>, String, &'a Relationship)>,
    pub losses: BTreeSet<Loss>,
}

impl<'a> Graphics<'a> {
    pub fn new(files: Pair<&'a Parsed<'a>>) -> Self {
        let file = files.new.file;
        let related = file.parts.iter().flat_map(|part| part.relationships.values()).filter(|it| it.kind() == "image");
        let present = related.filter_map(|it| Some((file.package.fingerprint(&it.target)?, &*it.target))).collect();
        Graphics { files, present, needed: Vec::new(), losses: BTreeSet::new() }
    }

    pub fn old_target(&self, notes: Option<NoteKind>, id: &str) -> Option<&'a str> {
        Some(&root(self.files.old, notes)?.part.relationships.get(id)?.target)
    }

    /// The XML of a graphic, with new ids and with the namespaces that it uses.
    fn carry(&mut self, node: xml::Node, notes: Option<NoteKind>, mut fresh_id: impl FnMut() -> u32) -> Option<String> {
        let (old, package) = (root(self.files.old, notes)?.part, &self.files.old.file.package);
        if self.files.old.dialect() != self.files.new.dialect() {
            return None;
        }
        let name_end = node.range().start + 1 + xml::written_name(node).len();
        let mut edits: Vec<(Range<usize>, String)> = vec![(name_end..name_end, self.declarations(node, notes))];
        let mut needed = Vec::new();
        for (element, attribute) in node.descendants().flat_map(|it| it.attributes().map(move |each| (it, each))) {
            if names::is_reference(&attribute) {
                let related = old.relationships.get(attribute.value())?;
                let is_whole = package.index(&related.target).is_some()
                    && package.index(&relationships::list_name(&related.target)).is_none();
                if !(related.is_external || (is_whole && matches!(related.kind(), "image" | "oleObject" | "hdphoto"))) {
                    return None;
                }
                let id = self.unused_id(notes, &mut fresh_id);
                needed.push((notes, id.clone(), related));
                edits.push((attribute.range_value(), id));
            } else if element.tag_name().name() == "docPr" && attribute.name() == "id" {
                edits.push((attribute.range_value(), fresh_id().to_string()));
            }
        }
        self.needed.extend(needed);
        let (mut out, mut copied) = (String::new(), node.range().start);
        for (range, text) in edits {
            out.extend([old.xml.get(copied..range.start)?, &text]);
            copied = range.end;
        }
        Some(out + old.xml.get(copied..node.range().end)?)
    }

    fn unused_id(&self, notes: Option<NoteKind>, fresh_id: &mut impl FnMut() -> u32) -> String {
        loop {
            let id = format!("rIdOld{}", fresh_id());
            if root(self.files.new, notes).is_none_or(|root| !root.part.relationships.contains_key(&id)) {
                return id;
            }
        }
    }

    /// The namespaces that `node` inherits in the old file, and would not in the new one.
    fn declarations(&self, node: xml::Node, notes: Option<NoteKind>) -> String {
        let new_root = root(self.files.new, notes).unwrap_or(self.files.new.main()).node;
        let start_tag = &xml::source(node)[..xml::inside(node).start - node.range().start];
        let declare = |namespace: &roxmltree::Namespace| {
            let attribute = namespace.name().map_or(" xmlns=".into(), |prefix| format!(" xmlns:{prefix}="));
            let is_declared = new_root.lookup_namespace_uri(namespace.name()) == Some(namespace.uri())
                || start_tag.contains(&attribute[1..]);
            (!is_declared).then(|| format!("{attribute}\"{}\"", escape(namespace.uri())))
        };
        node.namespaces().filter_map(declare).collect()
    }

    pub fn finish(&self, changes: &mut Changes) -> Result<(), Fault> {
        if self.needed.is_empty() {
            return Ok(());
        }
        let mut package = self.files.old.file.package.clone();
        let types = package.required_text(CONTENT_TYPES)?;
        package.allowance.admit(CONTENT_TYPES, &types, |_| {})?;
        let types = xml::parse(CONTENT_TYPES, &types)?;
        let types: HashMap<String, &str> = xml::elements(types.root_element())
            .filter_map(|it| {
                Some((it.attribute("PartName").or(it.attribute("Extension"))?, it.attribute("ContentType")?))
            })
            .map(|(key, content_type)| (key.to_lowercase(), content_type))
            .collect();
        let mut copies: HashMap<&str, String> = HashMap::default();
        let new = &self.files.new.file.package;
        let mut stems = (1..).map(|number| format!("word/media/former{number}"));
        for (notes, id, Relationship { uri, target, is_external }) in &self.needed {
            let mut copy = || {
                let extension = target.rsplit_once('.').map_or("bin", |(_, extension)| extension).to_lowercase();
                let mut names = stems.by_ref().map(|stem| format!("{stem}.{extension}"));
                let name = names.find(|name| new.index(name).is_none()).unwrap_or_default();
                let content_type = types.get(&format!("/{}", target.to_lowercase())).or(types.get(&extension));
                changes.add_type(&name, content_type.unwrap_or(&"application/octet-stream"));
                changes.carried.push((target.clone(), name.clone()));
                name
            };
            let target = match package.fingerprint(target).and_then(|content| self.present.get(&content)) {
                _ if *is_external => target.clone(),
                Some(&present) => present.to_owned(),
                None => copies.entry(target).or_insert_with(&mut copy).clone(),
            };
            let related = Relationship { uri: uri.clone(), target, is_external: *is_external };
            changes.add_relationship(&part_name(self.files.new, *notes), id, &related);
        }
        Ok(())
    }
}

fn root<'a>(file: &'a Parsed<'a>, notes: Option<NoteKind>) -> Option<Root<'a>> {
    notes.map_or(Some(file.main()), |kind| file.notes(kind))
}

impl Writer<'_> {
    /// The child of an old run that is not text, unless it cannot be brought along.
    pub(super) fn old_object(&mut self, inline: &Inline, notes: Option<NoteKind>, is_deleted: bool) -> Option<String> {
        let (node, mut out) = (inline.node?, String::new());
        match name(node) {
            "drawing" | "pict" | "object" | "contentPart" | "" if inline.text.is_empty() => {
                let carried = self.graphics.carry(node, notes, || self.marks.fresh_id());
                self.graphics.losses.extend(carried.is_none().then_some(Loss::Object));
                return carried;
            }
            "drawing" | "pict" | "object" | "" => {
                out = text_element(if is_deleted { "delText" } else { "t" }, &inline.text)
            }
            _ if is_deleted => self.carrier.deleted(node, &mut out),
            _ => self.carrier.element(node, &mut out),
        }
        Some(out)
    }
}
