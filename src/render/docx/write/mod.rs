//! Writes planned steps as XML. The new file's bytes are copied wherever nothing changes.
//!
//! `state` has a writer for the whole file, and one for each story. `story` hands each step to `paragraphs`, `runs`,
//! `bounds` or `frames`, and `runs` hands on to `equation`, `graphics` and `notes`. `formatting` says whether kept text
//! needs a tracked change, and `trackers` writes the elements for all such changes. `lists`, `sections` and `styles`
//! deal with what lies outside the text.

mod bounds;
mod equation;
mod formatting;
mod frames;
mod graphics;
mod lists;
mod notes;
mod paragraphs;
mod runs;
mod sections;
mod state;
mod story;
mod styles;
mod trackers;

use foldhash::HashSet;

use state::FileWriter;

use super::archive::ArchiveChanges;
use super::import::Importer;
use super::plan::{self, SharedTexts};
use super::signature::AuthorAndDate;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::Manuscript;
use crate::input::manuscript::word::file::ParsedFile;
use crate::input::manuscript::word::looks::WordLooks;
use crate::input::manuscript::xml;
use crate::pair::Pair;

/// Two versions, and how to mark what differs.
pub struct WriteJob<'a> {
    pub files: Pair<&'a ParsedFile<'a>>,
    pub manuscripts: Pair<&'a Manuscript<'a>>,
    pub shared: &'a SharedTexts<'a>,
    /// False if only one of them ever was a Word file. Then only headings, lists and emphasis can be compared.
    pub compares_all_formatting: bool,
    pub signature: &'a AuthorAndDate,
}

pub struct WrittenChanges {
    /// What makes the new file into one with tracked changes.
    pub changes: ArchiveChanges,
    pub tracks_anything: bool,
    /// The ids of the tracked changes that the old version already holds.
    pub inherited: HashSet<String>,
}

pub fn write(job: &WriteJob) -> Result<WrittenChanges, ManuscriptFault> {
    let looks = job.files.map(WordLooks::of);
    let importer = Importer::new(job.files, looks.as_ref());
    let mut writer = FileWriter::new(importer, job.shared, job.signature, job.compares_all_formatting);
    for part in job.files.new.file.parts.iter().filter(|part| part.is_resolved) {
        writer.importer.changes.parts.insert(part.name.clone(), part.xml.clone());
    }

    let bodies = job.manuscripts.map(|manuscript| &manuscript.body);
    let steps = plan::body(bodies, job.shared);
    writer.importer.lists = lists::counterparts(&steps, looks.as_ref());
    let detached = lists::restarting_in_a_change(&steps, &writer.importer);
    writer.margins(&steps, job.manuscripts);
    let main = job.files.new.main();
    writer.importer.part = main.part.name.clone();
    let body = bodies.new.node.unwrap_or(main.node);
    let inside = xml::inside(main.node);
    let mut content = main.part.xml[inside.start..body.range().start].to_owned();
    xml::open(body, &mut content);
    writer.body(&steps, Pair::new(bodies.old.node.unwrap_or(body), body), &mut content);
    xml::close(body, &mut content);
    content.push_str(&main.part.xml[body.range().end..inside.end]);
    drop(steps);
    let content = writer.finish_notes(content)?;
    writer.importer.part = main.part.name.clone();
    writer.importer.store("document", &content);

    let restyled = writer.restyled();
    writer.importer.finish_definitions(&restyled, &detached);
    writer.importer.finish_parts()?;
    Ok(WrittenChanges {
        changes: writer.importer.changes,
        tracks_anything: writer.tracked > 0,
        inherited: writer.inherited,
    })
}
