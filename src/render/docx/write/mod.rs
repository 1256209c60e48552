//! Writes planned steps as XML. The new file's bytes are copied wherever nothing changes.

mod carry;
mod equation;
mod graphics;
mod marks;
mod notes;
mod runs;
mod story;

use std::collections::BTreeMap;
use std::time::SystemTime;

use carry::Carrier;
use graphics::Graphics;
pub use graphics::Loss;
use marks::Marks;
use notes::Notes;

use super::archive::Changes;
use super::plan::{self, Planner, Versions};
use crate::input::manuscript::Fault;
use crate::input::manuscript::model::{Block, NoteKind};
use crate::input::manuscript::word::{Parsed, Styles, names};
use crate::input::manuscript::xml::{self, Node};
use crate::pair::Pair;

pub struct Writer<'a> {
    files: Pair<&'a Parsed<'a>>,
    pub planner: Planner<'a>,
    marks: Marks,
    carrier: Carrier<'a>,
    graphics: Graphics<'a>,
    notes: BTreeMap<NoteKind, Notes<'a>>,
}

impl<'a> Writer<'a> {
    pub fn new(
        files: Pair<&'a Parsed<'a>>,
        styles: Pair<&'a Styles<'a>>,
        planner: Planner<'a>,
        author: &str,
        date: Option<SystemTime>,
    ) -> Self {
        Writer {
            files,
            planner,
            marks: Marks::new(files.new, author, date),
            carrier: Carrier::new(files, styles),
            graphics: Graphics::new(files),
            notes: BTreeMap::new(),
        }
    }

    /// What makes the new file into one with tracked changes.
    pub fn write(&mut self, bodies: Pair<&'a [Block<'a>]>) -> Result<Changes, Fault> {
        let steps = plan::mark_moves(self.planner.story(Versions::Both(bodies)), self.planner.links);
        self.carrier.lists.extend(self.planner.formatting.lists.iter().map(|(&old, &new)| (old, Some(new))));
        let main = self.files.new.main();
        let body = names::child(main.node, "body").unwrap_or(main.node);
        let (source, mut xml) = (&main.part.xml, self.root_tag(main.node));
        xml.push_str(&source[xml::inside(main.node).start..body.range().start]);
        xml::open(body, &mut xml);
        xml.push_str(&story::write(self, &steps, None, Some(body)));
        xml::close(body, &mut xml);
        xml.push_str(&source[body.range().end..]);

        let mut changes = Changes::default();
        for part in self.files.new.file.parts.iter().filter(|part| part.had_tracked_changes) {
            changes.parts.insert(part.name.clone(), part.xml.clone());
        }
        changes.parts.insert(main.part.name.clone(), xml);
        NoteKind::ALL.into_iter().for_each(|kind| self.finish_notes(kind, &mut changes));
        self.graphics.finish(&mut changes)?;
        Ok(changes)
    }

    pub fn has_tracked_anything(&self) -> bool {
        self.marks.count > 0
    }

    /// What was deleted, and could not be brought into the new file.
    pub fn losses(&self) -> impl Iterator<Item = Loss> {
        self.graphics.losses.iter().copied().chain(self.carrier.lacks_style.then_some(Loss::Style))
    }

    /// The start of a part, with the prefix `w`, which all that is written here uses.
    fn root_tag(&self, root: Node) -> String {
        let mut tag = xml::DECLARATION.to_owned();
        xml::open(root, &mut tag);
        if root.lookup_namespace_uri(Some("w")).is_none() {
            tag.insert_str(tag.len() - 1, &format!(r#" xmlns:w="{}""#, names::WORD[self.files.new.dialect()]));
        }
        tag
    }
}

/// The part that holds a kind of note, or else the main part.
fn part_name(file: &Parsed, notes: Option<NoteKind>) -> String {
    let main = &file.main().part.name;
    let Some(kind) = notes else { return main.clone() };
    file.notes(kind)
        .map(|root| root.part.name.clone())
        .unwrap_or_else(|| format!("{}{}s.xml", &main[..main.rfind('/').map_or(0, |slash| slash + 1)], kind.name()))
}
