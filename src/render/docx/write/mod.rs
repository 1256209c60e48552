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
mod marks;
mod notes;
mod paragraphs;
mod runs;
mod sections;
mod state;
mod story;
mod styles;

use foldhash::HashSet;

use state::Writer;

use super::archive::Changes;
use super::carry::Carrier;
use super::plan::{self, Links};
use super::signature::Signature;
use crate::input::manuscript::fault::Fault;
use crate::input::manuscript::model::Manuscript;
use crate::input::manuscript::word::file::Parsed;
use crate::input::manuscript::word::looks::Looks;
use crate::input::manuscript::xml;
use crate::pair::Pair;

/// Two versions, and how to mark what differs.
pub struct Job<'a> {
    pub files: Pair<&'a Parsed<'a>>,
    pub manuscripts: Pair<&'a Manuscript<'a>>,
    pub links: &'a Links<'a>,
    /// False if only one of them ever was a Word file. Then only headings, lists and emphasis can be compared.
    pub is_like_with_like: bool,
    pub signature: &'a Signature,
}

pub struct Written {
    /// What makes the new file into one with tracked changes.
    pub changes: Changes,
    pub tracks_anything: bool,
    /// The ids of the tracked changes that the old version already holds.
    pub inherited: HashSet<String>,
}

pub fn write(job: &Job) -> Result<Written, Fault> {
    let looks = job.files.map(Looks::of);
    let carrier = Carrier::new(job.files, looks.as_ref());
    let mut writer = Writer::new(carrier, job.links, job.signature, job.is_like_with_like);
    for part in job.files.new.file.parts.iter().filter(|part| part.is_resolved) {
        writer.carrier.changes.parts.insert(part.name.clone(), part.xml.clone());
    }

    let bodies = job.manuscripts.map(|manuscript| &manuscript.body);
    let steps = plan::body(bodies, job.links);
    writer.carrier.lists = lists::counterparts(&steps, looks.as_ref());
    let detached = lists::restarting_in_a_change(&steps, &writer.carrier);
    writer.margins(&steps, job.manuscripts);
    let main = job.files.new.main();
    writer.carrier.part = main.part.name.clone();
    let body = bodies.new.node.unwrap_or(main.node);
    let inside = xml::inside(main.node);
    let mut content = main.part.xml[inside.start..body.range().start].to_owned();
    xml::open(body, &mut content);
    writer.body(&steps, Pair::new(bodies.old.node.unwrap_or(body), body), &mut content);
    xml::close(body, &mut content);
    content.push_str(&main.part.xml[body.range().end..inside.end]);
    drop(steps);
    let content = writer.finish_notes(content)?;
    writer.carrier.part = main.part.name.clone();
    writer.carrier.store("document", &content);

    let restyled = writer.restyled();
    writer.carrier.finish_definitions(&restyled, &detached);
    writer.carrier.finish_parts()?;
    Ok(Written { changes: writer.carrier.changes, tracks_anything: writer.tracked > 0, inherited: writer.inherited })
}
