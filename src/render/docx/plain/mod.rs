//! Makes a plain Word file of any other document or text, so that one writer tracks the changes of all.

mod parts;
pub mod text;

use std::collections::BTreeMap;

pub use parts::separator_notes;

use super::archive::ArchiveChanges;
use super::markup::{escape, run_text, wrapped};
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::features::Effect;
use crate::input::manuscript::look::{ResolvedLook, STYLE};
use crate::input::manuscript::model::{
    Bound, BoundKind, CalledNote, InlineKind, NoteKind, ParagraphRole, StoryBlock, StoryParagraph, StoryTable,
};
use crate::input::manuscript::word::names::{RELATIONSHIPS, WORD};
use crate::input::manuscript::word::relationships::Relationship;
use crate::input::manuscript::xml;

const MAIN: &str = "word/document.xml";

pub fn docx(body: &[StoryBlock]) -> Result<Vec<u8>, ManuscriptFault> {
    let mut plain = PlainWriter { part: MAIN.into(), last_list: parts::BULLETS, ..PlainWriter::default() };
    let body = format!("<w:body>{}{}</w:body>", plain.container(body, ""), parts::PAGE);
    let PlainWriter { mut changes, lists, notes, .. } = plain;
    add_part(&mut changes, "document", &body);
    add_part(&mut changes, "styles", &parts::styles());
    add_part(&mut changes, "numbering", &(parts::numbering() + &lists));
    add_part(&mut changes, "settings", parts::SETTINGS);
    for (kind, notes) in notes {
        add_part(&mut changes, kind.plural(), &(separator_notes(kind) + &notes.concat()));
    }
    changes.pack(None)
}

/// Adds the part with this `root` element, with its content type and the relationship to it.
fn add_part(changes: &mut ArchiveChanges, root: &str, content: &str) {
    let name = format!("word/{root}.xml");
    let (owner, kind, content_type) =
        if name == MAIN { ("", "officeDocument", "document.main") } else { (MAIN, root, root) };
    let related =
        Relationship { uri: format!("{}/{kind}", RELATIONSHIPS[0]), target: name.clone(), is_external: false };
    changes.add_relationship(owner, &format!("rId{kind}"), &related);
    changes.set_word_type(&name, content_type);
    let namespaces = format!(r#"xmlns:w="{}" xmlns:r="{}""#, WORD[0], RELATIONSHIPS[0]);
    changes.parts.insert(name, format!("{}<w:{root} {namespaces}>{content}</w:{root}>", xml::DECLARATION));
}

#[derive(Default)]
struct PlainWriter {
    changes: ArchiveChanges,
    /// The part that is being written.
    part: String,
    /// The XML of each note.
    notes: BTreeMap<NoteKind, Vec<String>>,
    links: usize,
    /// The XML of the numbered lists, and the id of the last.
    lists: String,
    last_list: usize,
    /// For each depth, the list that is open and the number that its next item would get.
    open_lists: [Option<(usize, u64)>; ParagraphRole::LEVELS as usize],
}

impl PlainWriter {
    /// `opening` goes at the start of the first paragraph. A container must end with a paragraph.
    fn container(&mut self, blocks: &[StoryBlock], mut opening: &str) -> String {
        let mut out = String::new();
        for block in blocks {
            match block {
                StoryBlock::Paragraph(paragraph) => self.paragraph(paragraph, std::mem::take(&mut opening), &mut out),
                StoryBlock::Table(table) => self.table(table, &mut out),
                StoryBlock::Marker(_) => {}
            }
        }
        if !matches!(blocks.last(), Some(StoryBlock::Paragraph(_))) {
            self.paragraph(&StoryParagraph::default(), opening, &mut out);
        }
        out
    }

    fn paragraph(&mut self, paragraph: &StoryParagraph, opening: &str, out: &mut String) {
        let style = paragraph.look.as_ref().and_then(|look| look.value(STYLE));
        let style = parts::MARKDOWN_STYLES.iter().find(|(name, _)| style == Some(name));
        let properties = match paragraph.role {
            ParagraphRole::Body => style.map(|(_, id)| format!(r#"<w:pStyle w:val="{id}"/>"#)).unwrap_or_default(),
            ParagraphRole::Heading(level) => format!(r#"<w:pStyle w:val="Heading{level}"/>"#),
            ParagraphRole::ListItem(depth) => {
                let list = paragraph.number.map_or(parts::BULLETS, |number| self.list(depth, number));
                format!(r#"<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{list}"/></w:numPr>"#)
            }
        };
        out.extend(["<w:p>", &wrapped("pPr", &properties), opening]);
        // Word's links do not nest.
        let mut link = None;
        for inline in &paragraph.inlines {
            match &inline.kind {
                InlineKind::Note(note) => out.push_str(&self.note(note)),
                InlineKind::Bound(bound) if bound.kind == BoundKind::Link && link.is_none() && !bound.is_end => {
                    link = Some(bound.id);
                    out.push_str(&self.link(bound));
                }
                InlineKind::Bound(bound) if bound.kind == BoundKind::Link && link == Some(bound.id) => {
                    link = None;
                    out.push_str("</w:hyperlink>");
                }
                _ if inline.text.is_empty() => {}
                _ => {
                    out.extend(["<w:r>", &run_properties(inline.look.as_deref(), link.is_some())]);
                    run_text("t", &inline.text, out);
                    out.push_str("</w:r>");
                }
            }
        }
        if link.is_some() {
            out.push_str("</w:hyperlink>");
        }
        out.push_str("</w:p>");
    }

    /// The id of a list whose next item at a `depth` has this `number`.
    fn list(&mut self, depth: u8, number: u64) -> usize {
        self.open_lists[usize::from(depth) + 1..].fill(None);
        let open = &mut self.open_lists[usize::from(depth)];
        let id = match *open {
            Some((id, next)) if next == number => id,
            _ => {
                self.last_list += 1;
                self.lists += &parts::numbered_list(self.last_list, depth, number);
                self.last_list
            }
        };
        *open = Some((id, number + 1));
        id
    }

    /// Returns the start tag.
    fn link(&mut self, link: &Bound) -> String {
        if link.name.is_empty() || link.name.starts_with('#') {
            let anchor = link.name.strip_prefix('#').unwrap_or_default();
            return format!(r#"<w:hyperlink w:anchor="{}">"#, escape(anchor));
        }
        self.links += 1;
        let id = format!("rIdLink{}", self.links);
        let uri = format!("{}/hyperlink", RELATIONSHIPS[0]);
        let related = Relationship { uri, target: link.name.clone(), is_external: true };
        self.changes.add_relationship(&self.part, &id, &related);
        format!(r#"<w:hyperlink r:id="{id}">"#)
    }

    /// Returns the reference.
    fn note(&mut self, note: &CalledNote) -> String {
        let raised = |child: String| format!(r#"<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr>{child}</w:r>"#);
        let tag = note.kind.name();
        let opening = raised(format!("<w:{tag}Ref/>")) + r#"<w:r><w:t xml:space="preserve"> </w:t></w:r>"#;
        let outer = std::mem::replace(&mut self.part, format!("word/{tag}s.xml"));
        let content = self.container(&note.story.blocks, &opening);
        self.part = outer;
        let notes = self.notes.entry(note.kind).or_default();
        let id = notes.len() + 1;
        notes.push(format!(r#"<w:{tag} w:id="{id}">{content}</w:{tag}>"#));
        raised(format!(r#"<w:{tag}Reference w:id="{id}"/>"#))
    }

    fn table(&mut self, table: &StoryTable, out: &mut String) {
        // Two tables that touch are one.
        if out.ends_with("</w:tbl>") {
            out.push_str("<w:p/>");
        }
        let columns = table.rows.iter().map(|row| row.cells.len()).fold(1, usize::max);
        let edges = ["top", "left", "bottom", "right", "insideH", "insideV"];
        let borders = edges.map(|edge| format!(r#"<w:{edge} w:val="single" w:sz="4" w:space="0" w:color="auto"/>"#));
        out.extend([r#"<w:tbl><w:tblPr><w:tblW w:w="5000" w:type="pct"/><w:tblBorders>"#, &borders.concat()]);
        let grid = format!(r#"<w:gridCol w:w="{}"/>"#, parts::TEXT_WIDTH / columns).repeat(columns);
        out.extend(["</w:tblBorders></w:tblPr><w:tblGrid>", &grid, "</w:tblGrid>"]);
        for row in table.rows.iter().filter(|row| !row.cells.is_empty()) {
            out.push_str("<w:tr>");
            for cell in &row.cells {
                out.extend(["<w:tc>", &self.container(&cell.blocks, ""), "</w:tc>"]);
            }
            out.push_str("</w:tr>");
        }
        out.push_str("</w:tbl>");
    }
}

fn run_properties(look: Option<&ResolvedLook>, is_link: bool) -> String {
    let emphasis = look.map(|look| look.emphasis).unwrap_or_default();
    let effects = look.map(|look| look.effects).unwrap_or_default();
    let style = if emphasis.is_code { Some(parts::CODE) } else { is_link.then_some(parts::LINK) };
    let mut properties = style.map(|id| format!(r#"<w:rStyle w:val="{id}"/>"#)).unwrap_or_default();
    let switches = [
        (emphasis.is_bold, "<w:b/>"),
        (emphasis.is_italic, "<w:i/>"),
        (effects.has(Effect::Struck), "<w:strike/>"),
        (effects.has(Effect::Hidden), "<w:vanish/>"),
        (effects.has(Effect::Raised), r#"<w:vertAlign w:val="superscript"/>"#),
        (effects.has(Effect::Lowered), r#"<w:vertAlign w:val="subscript"/>"#),
    ];
    properties.extend(switches.into_iter().filter(|(is_on, _)| *is_on).map(|(_, element)| element));
    wrapped("rPr", &properties)
}
