//! Reads the parts of a Word file into a manuscript.
//!
//! `blocks` reads paragraphs and tables, and `inlines` their content, with `graphics` and `symbols`. `fields` then
//! groups the parts of each field, whose code `field_codes` reads. `state` has what they share.

mod blocks;
mod field_codes;
mod fields;
mod graphics;
mod inlines;
mod state;
mod symbols;

use foldhash::{HashMap, HashSet};

pub(crate) use field_codes::is_transient_bookmark;
pub(crate) use graphics::fingerprint;
use state::WordReader;

use super::file::{ParsedFile, PartRoot};
use super::names;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::{Comment, Manuscript, Margin, PageSection};
use crate::input::manuscript::visit;
use crate::input::manuscript::xml::{self, XmlNode};

pub(crate) fn read<'a>(parsed: &'a ParsedFile<'a>) -> Result<Manuscript<'a>, ManuscriptFault> {
    let PartRoot { part, node: document } = parsed.main();
    let body = names::child(document, "body").ok_or_else(|| ManuscriptFault::damaged(&part.name, "it has no body"))?;
    let mut reader = WordReader::new(parsed);
    let mut manuscript = Manuscript {
        body: reader.body(body)?,
        had_tracked_changes: parsed.file.parts.iter().any(|part| part.is_resolved),
        ..Manuscript::default()
    };
    sections(&mut reader, parsed, &mut manuscript)?;
    manuscript.comments = comments(&mut reader, parsed)?;
    Ok(manuscript)
}

/// Also reads the headers and footers that they refer to.
fn sections<'a>(
    reader: &mut WordReader<'a>,
    parsed: &'a ParsedFile<'a>,
    out: &mut Manuscript<'a>,
) -> Result<(), ManuscriptFault> {
    let roots: HashMap<&str, PartRoot> = parsed.roots().skip(1).map(|root| (&*root.part.name, root)).collect();
    // The index among the margins of each part that has been read.
    let mut indices: HashMap<&str, usize> = HashMap::default();
    // A section inherits the headers and footers that it does not name.
    let mut margins = [None; PageSection::SLOTS.len()];
    for node in std::mem::take(&mut reader.sections) {
        for (slot, (kind, _)) in PageSection::SLOTS.into_iter().enumerate() {
            let is_for_slot = |reference: &XmlNode| names::slot_of(*reference) == Some(slot);
            let id = xml::elements(node).find(is_for_slot).and_then(|reference| xml::attribute(reference, "id"));
            let Some(related) = id.and_then(|id| parsed.main().part.relationships.get(id)) else { continue };
            if parsed.file.package.index(&related.target).is_none() {
                return Err(ManuscriptFault::damaged(&related.target, "missing"));
            }
            let Some(&root) = roots.get(&*related.target) else { continue };
            let index = *indices.entry(&related.target).or_insert(out.margins.len());
            if index == out.margins.len() {
                out.margins.push(Margin { is_header: kind == "header", story: reader.side_story(root)? });
            }
            margins[slot] = Some(index);
        }
        out.sections.push(PageSection { node, look: reader.looks.frame(Some(node)), margins });
    }
    Ok(())
}

fn comments<'a>(reader: &mut WordReader<'a>, parsed: &'a ParsedFile<'a>) -> Result<Vec<Comment>, ManuscriptFault> {
    let Some(PartRoot { part, node: all }) = parsed.root("comments") else { return Ok(Vec::new()) };
    // Another part says which are resolved, by the id of their last paragraph.
    let states = parsed.root("commentsExtended").into_iter().flat_map(|root| xml::elements(root.node));
    let done = states.filter(|&state| matches!(xml::attribute(state, "done"), Some("1" | "true")));
    let resolved: HashSet<&str> = done.filter_map(|state| xml::attribute(state, "paraId")).collect();
    let mut comments = Vec::new();
    for node in xml::elements(all) {
        let last_paragraph = node.last_element_child().and_then(|last| xml::attribute(last, "paraId"));
        comments.push(Comment {
            name: xml::attribute(node, "id").unwrap_or_default().into(),
            author: xml::attribute(node, "author").unwrap_or_default().into(),
            text: visit::words(&reader.side_story(PartRoot { part, node })?.blocks),
            is_resolved: last_paragraph.is_some_and(|id| resolved.contains(id)),
        });
    }
    Ok(comments)
}
