//! Which of the new file's tracked changes the old file has too.
//!
//! The old version is read with its changes accepted. For the new one to match it but for what was changed without
//! tracking, these are read as accepted, and all others as rejected.

use foldhash::{HashMap, HashSet};

use crate::input::manuscript::word::file::ParsedFile;
use crate::input::manuscript::word::names::name;
use crate::input::manuscript::word::revisions::is_revision;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::Pair;

/// The element, the author and the date. Ids are no help, as Word numbers changes anew with every save.
type ChangeStamp<'a> = (&'a str, Option<&'a str>, Option<&'a str>);

/// Their ids. A later edit may have split one, so a change is the same if it has the same stamp and most of its words.
pub fn ids(files: Pair<&ParsedFile>) -> HashSet<String> {
    let mut known: HashMap<ChangeStamp, HashSet<String>> = HashMap::default();
    for revision in revisions(files.old) {
        known.entry(stamp(revision)).or_default().extend(words(revision));
    }
    let is_inherited = |revision: &XmlNode| {
        let Some(known) = known.get(&stamp(*revision)) else { return false };
        let words = words(*revision);
        words.is_empty() || 2 * words.iter().filter(|&word| known.contains(word)).count() > words.len()
    };
    revisions(files.new)
        .filter(is_inherited)
        .filter_map(|revision| xml::attribute(revision, "id"))
        .map(str::to_owned)
        .collect()
}

/// Whether the old file has changes of an author or a time that the new one has none of.
pub fn are_any_resolved(files: Pair<&ParsedFile>) -> bool {
    let pending: HashSet<ChangeStamp> = revisions(files.new).map(stamp).collect();
    revisions(files.old).any(|revision| !pending.contains(&stamp(revision)))
}

fn revisions<'a>(file: &'a ParsedFile<'a>) -> impl Iterator<Item = XmlNode<'a>> {
    let all = file.roots().flat_map(|root| root.node.descendants());
    all.filter(|&node| is_revision(name(node)) && !name(node).ends_with("RangeEnd"))
}

fn stamp(revision: XmlNode<'_>) -> ChangeStamp<'_> {
    (name(revision), xml::attribute(revision, "author"), xml::attribute(revision, "date"))
}

/// Those that it tracks, or for a change of properties those of the run or paragraph that has them.
fn words(revision: XmlNode) -> Vec<String> {
    let is_in_properties = revision.parent().is_some_and(|parent| name(parent).ends_with("Pr"));
    let owner = revision.ancestors().find(|&outer| matches!(name(outer), "r" | "p" | "tc" | "tr"));
    let holder = if is_in_properties { owner } else { Some(revision) };
    let texts = holder
        .iter()
        .flat_map(XmlNode::descendants)
        .filter(|element| matches!(element.tag_name().name(), "t" | "delText"));
    texts.flat_map(xml::texts).collect::<String>().split_whitespace().map(str::to_owned).collect()
}
