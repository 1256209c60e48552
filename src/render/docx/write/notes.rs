//! Writes footnotes and endnotes as Word does: in the order of their references, and numbered in that order.

use std::ops::Range;

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::events::Event;

use super::state::FileWriter;
use super::trackers;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::{Inline, NoteKind};
use crate::input::manuscript::word::names;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::render::docx::markup::{self, escape};
use crate::render::docx::plain::separator_notes;
use crate::render::docx::plan::Versions;

impl<'a> FileWriter<'a> {
    /// Writes a note, and returns its reference. A note is deleted or inserted together with its reference.
    pub fn note(&mut self, references: Versions<&'a Inline<'a>>) -> String {
        let (Some(notes), Some(reference)) = (references.try_map(Inline::note), references.latest().node) else {
            return String::new();
        };
        let kind = notes.latest().kind;
        let part = self.importer.part_of_kind(kind.plural());
        let outer = std::mem::replace(&mut self.importer.part, part);
        let tracked = self.tracked;
        let content = notes.try_map(|note| Some(&note.story)).map(|stories| self.story(stories)).unwrap_or_default();
        self.importer.part = outer;

        let mut id = xml::attribute(reference, "id").unwrap_or_default().to_owned();
        if self.tracked > tracked || references.lone_side().is_some() {
            // The reference in an equation that stays is copied with it, and so keeps its id.
            let is_copied = references.lone_side().is_none() && reference.ancestors().any(names::is_math);
            if !is_copied {
                // Any id will do that no other note has, until all are numbered anew.
                id = format!("changed{}", self.notes.len());
            }
            self.notes.insert((kind, id.clone()), content);
        }
        let custom = xml::attribute(reference, "customMarkFollows");
        let custom = custom.map(|value| format!(r#" w:customMarkFollows="{}""#, escape(value))).unwrap_or_default();
        format!(r#"<w:{}Reference{custom} w:id="{}"/>"#, kind.name(), escape(&id))
    }

    /// Writes the parts of the notes that have changes, and returns the `body` with their new numbers.
    pub fn finish_notes(&mut self, mut body: String) -> Result<String, ManuscriptFault> {
        for kind in NoteKind::ALL {
            if self.notes.keys().any(|(changed, _)| *changed == kind) {
                let edits = self.renumber(kind, &body)?;
                body = markup::edited(&body, 0..body.len(), &edits);
            }
        }
        Ok(body)
    }

    /// Stores the notes of a `kind`, and returns the edits that give the references in the `body` their numbers.
    fn renumber(&mut self, kind: NoteKind, body: &str) -> Result<Vec<(Range<usize>, String)>, ManuscriptFault> {
        let tag = kind.name();
        let root = self.importer.files.new.notes(kind);
        let all = || root.into_iter().flat_map(|root| xml::elements(root.node));
        let unchanged: HashMap<&str, XmlNode> =
            all().filter_map(|note| Some((xml::attribute(note, "id")?, note))).collect();
        // The lines above the notes are stored as notes too.
        let separators = || all().filter(|&note| xml::attribute(note, "type").is_some_and(|kind| kind != "normal"));
        let separator_ids = separators().filter_map(|note| xml::attribute(note, "id")?.parse::<i32>().ok());
        let first = i64::from(separator_ids.fold(0, i32::max)) + 1;
        let mut content = if root.is_some() { separators().map(xml::source).collect() } else { separator_notes(kind) };
        let mut edits = Vec::new();
        for (bytes, number) in references(body, &format!("{tag}Reference"))?.into_iter().zip(first..) {
            let id = &body[bytes.clone()];
            let changed = self.notes.get(&(kind, id.to_owned())).map(String::as_str);
            let note = changed.or(unchanged.get(id).map(|&note| trackers::content(Some(note)))).unwrap_or("<w:p/>");
            content.push_str(&format!(r#"<w:{tag} w:id="{number}">{note}</w:{tag}>"#));
            edits.push((bytes, number.to_string()));
        }
        self.importer.part = self.importer.part_of_kind(kind.plural());
        self.importer.store(kind.plural(), &content);
        Ok(edits)
    }
}

/// Where the id stands in each element with a local `name`.
fn references(body: &str, name: &str) -> Result<Vec<Range<usize>>, ManuscriptFault> {
    let mut reader = Reader::from_str(body);
    let mut ids = Vec::new();
    loop {
        match reader.read_event().map_err(|error| ManuscriptFault::damaged("the result", error))? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().into_inner() == name => {
                let mut attributes = tag.attributes().map_while(Result::ok);
                if let Some(id) = attributes.find(|attribute| attribute.key.local_name().into_inner() == "id") {
                    // The reader lends its attributes out of the text that it was given.
                    let start = id.value.as_ptr().addr() - body.as_ptr().addr();
                    ids.push(start..start + id.value.len());
                }
            }
            Event::Eof => return Ok(ids),
            _ => {}
        }
    }
}
