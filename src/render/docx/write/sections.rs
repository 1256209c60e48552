//! Writes sections, and the changes in their headers and footers.

use foldhash::{HashMap, HashSet};

use super::state::{FileWriter, address};
use super::trackers;
use crate::input::manuscript::model::{Manuscript, PageSection};
use crate::input::manuscript::word::names::{self, name, slot_of};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::{escape, wrapped};
use crate::render::docx::plan::{PlanStep, Versions};

/// A header or footer of each version, as an index into its margins.
type MarginPair = Pair<Option<usize>>;

impl<'a> FileWriter<'a> {
    /// Writes the headers and footers. Each section of the result shows those that it has in either version, merged.
    pub fn margins(&mut self, steps: &[PlanStep<'a>], manuscripts: Pair<&'a Manuscript<'a>>) {
        let sections = merged_sections(steps, manuscripts);

        let mut parts = MarginParts { manuscripts, ids: HashMap::default(), rewritten: HashSet::default() };
        let mut in_force = [MarginPair::default(); PageSection::SLOTS.len()];
        // A section cannot inherit from one that may go.
        let mut follows_lone = false;
        for (index, both) in sections.iter().enumerate() {
            let Some(written) = both.new.or(both.old) else { continue };
            let mut references = Vec::new();
            for (slot, in_force) in in_force.iter_mut().enumerate() {
                // When a break goes, its text joins the next section.
                let margins =
                    Pair::from_fn(|side| sections[index..].iter().find_map(|later| later[side])?.margins[slot]);
                if margins.any(Option::is_some) && (margins != *in_force || follows_lone) {
                    references.extend(parts.id(self, slot, margins).map(|id| (slot, id)));
                }
                *in_force = margins;
            }
            self.references.insert(address(written.node), references);
            follows_lone = both.any(Option::is_none);
        }
    }

    /// The `w:sectPr` of a section that both versions have, though either may not state it.
    pub fn kept_section(&mut self, both: Pair<Option<XmlNode<'a>>>) -> String {
        let mut change = String::new();
        if !trackers::has_change(both.new) && self.formatting.frames_differ(both) {
            let former = self.importer.children(both.old, &["headerReference", "footerReference"]);
            change = self.change("sectPr", &former);
        }
        match both.new {
            Some(new) => self.extended_section(new, &change),
            None => {
                let references = both.old.map(|old| self.references_of(old)).unwrap_or_default();
                wrapped("sectPr", &(references + &change))
            }
        }
    }

    pub fn new_section(&mut self, section: Option<XmlNode<'a>>) -> String {
        section.map(|section| self.extended_section(section, "")).unwrap_or_default()
    }

    pub fn old_section(&mut self, section: XmlNode<'a>) -> String {
        let settings = self.importer.children(Some(section), &["headerReference", "footerReference"]);
        format!("<w:sectPr>{}{settings}</w:sectPr>", self.references_of(section))
    }

    fn extended_section(&mut self, section: XmlNode<'a>, change: &str) -> String {
        let wanted = self.references.get(&address(section)).map_or(&[][..], Vec::as_slice);
        let is_stated = |(slot, id): &(usize, String)| {
            xml::elements(section).any(|child| slot_of(child) == Some(*slot) && xml::attribute(child, "id") == Some(id))
        };
        if change.is_empty() && wanted.iter().all(is_stated) {
            return xml::source(section).into();
        }
        let is_replaced = |child: &XmlNode| wanted.iter().any(|(slot, _)| slot_of(*child) == Some(*slot));
        let kept: String = xml::elements(section).filter(|child| !is_replaced(child)).map(xml::source).collect();
        let mut out = String::new();
        xml::open(section, &mut out);
        out.extend([&self.references_of(section), &kept, change]);
        xml::close(section, &mut out);
        out
    }

    fn references_of(&mut self, section: XmlNode) -> String {
        let mut out = String::new();
        for (slot, id) in self.references.get(&address(section)).cloned().unwrap_or_default() {
            let (kind, pages) = PageSection::SLOTS[slot];
            let prefix = self.importer.prefix(names::RELATIONSHIPS, "r");
            out.push_str(&format!(r#"<w:{kind}Reference w:type="{pages}" {prefix}:id="{}"/>"#, escape(&id)));
        }
        out
    }
}

/// The sections of the result in their order, each as either version has it.
fn merged_sections<'a>(
    steps: &[PlanStep<'a>],
    manuscripts: Pair<&'a Manuscript<'a>>,
) -> Vec<Pair<Option<&'a PageSection<'a>>>> {
    let by_address: Pair<HashMap<usize, &PageSection>> = manuscripts
        .map(|manuscript| manuscript.sections.iter().map(|section| (address(section.node), section)).collect());
    let mut sections = Vec::new();
    for paragraphs in steps.iter().filter_map(PlanStep::ended_paragraph) {
        let ended =
            Pair::from_fn(|side| by_address[side].get(&address(paragraphs.get(side)?.section_break()?)).copied());
        if ended.any(Option::is_some) {
            sections.push(ended);
        }
    }
    // The last section stands in the body, and not in a paragraph mark.
    let is_last = |section: &&PageSection| section.node.parent().map(name) == Some("body");
    sections.push(manuscripts.map(|manuscript| manuscript.sections.last().filter(is_last)));
    sections
}

/// The parts for headers and footers that have been written.
struct MarginParts<'a> {
    manuscripts: Pair<&'a Manuscript<'a>>,
    /// The id of the part that was written for two margins.
    ids: HashMap<MarginPair, Option<String>>,
    /// The new margins whose own part was used for that.
    rewritten: HashSet<usize>,
}

impl<'a> MarginParts<'a> {
    /// The id by which the main part knows the part for two margins. `None` if there is nothing to show.
    fn id(&mut self, writer: &mut FileWriter<'a>, slot: usize, mut margins: MarginPair) -> Option<String> {
        if !writer.formatting.compares_all_formatting {
            margins.old = None;
        }
        if !self.ids.contains_key(&margins) {
            let id = self.write(writer, PageSection::SLOTS[slot].0, margins);
            self.ids.insert(margins, id);
        }
        self.ids[&margins].clone()
    }

    fn write(&mut self, writer: &mut FileWriter<'a>, kind: &str, margins: MarginPair) -> Option<String> {
        let stories = Pair::from_fn(|side| margins[side].map(|index| &self.manuscripts[side].margins[index].story));
        let has_content = stories.map(|story| story.is_some_and(|story| !story.is_empty()));
        let files = writer.importer.files;
        let own = stories.new.and_then(|story| story.node).map(|node| files.new.root_of(node));
        let own_id =
            own.and_then(|own| files.new.main().part.relationships.iter().find(|(_, it)| it.target == own.part.name));
        let own_id = own_id.map(|(id, _)| id.clone());
        let versions = match stories {
            _ if !writer.formatting.compares_all_formatting => return own_id,
            Pair { old: Some(old), new: Some(new) } => Versions::Both(Pair::new(old, new)),
            Pair { old: Some(old), new: None } if has_content.old => Versions::Only(Side::Old, old),
            Pair { old: None, new: Some(new) } if has_content.new => Versions::Only(Side::New, new),
            _ => return own_id,
        };
        // One new header may be merged with several old ones. Only the first result can go into its own part.
        let uses_own = margins.new.is_some_and(|index| !self.rewritten.contains(&index));
        self.rewritten.extend(margins.new);
        let (part, id) = match own.zip(own_id).filter(|_| uses_own) {
            Some((own, id)) => (own.part.name.clone(), id),
            None => writer.importer.add_part(kind),
        };
        writer.importer.part = part.clone();
        if let Some(own) = own.filter(|_| !uses_own) {
            writer.importer.declare_like(own.node);
            for (id, related) in &own.part.relationships {
                writer.importer.changes.add_relationship(&part, id, related);
            }
        }
        let tracked = writer.tracked;
        let content = writer.story(versions);
        if writer.tracked > tracked || !uses_own {
            writer.importer.store(if kind == "header" { "hdr" } else { "ftr" }, &content);
        }
        Some(id)
    }
}
