//! The paragraphs and tables of a story.

use std::mem;

use super::fields;
use super::state::{StoryState, WordReader};
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::{
    DocumentStory, Inline, InlineKind, ParagraphRole, StoryBlock, StoryParagraph, StoryTable, TableCell, TableFrame,
    TableRow,
};
use crate::input::manuscript::word::file::PartRoot;
use crate::input::manuscript::word::names::{self, child, name};
use crate::input::manuscript::xml::{self, XmlNode};

impl<'a> WordReader<'a> {
    pub fn body(&mut self, node: XmlNode<'a>) -> Result<DocumentStory<'a>, ManuscriptFault> {
        let blocks = self.blocks(node)?;
        self.sections.extend(child(node, "sectPr"));
        Ok(DocumentStory { blocks, node: Some(node) })
    }

    /// A story beside the body, which no field or list around it reaches.
    pub fn side_story(&mut self, root: PartRoot<'a>) -> Result<DocumentStory<'a>, ManuscriptFault> {
        let outer = mem::replace(&mut self.story, StoryState::beside_body(root.part));
        let blocks = self.blocks(root.node);
        self.story = outer;
        Ok(DocumentStory { blocks: blocks?, node: Some(root.node) })
    }

    fn blocks(&mut self, container: XmlNode<'a>) -> Result<Vec<StoryBlock<'a>>, ManuscriptFault> {
        let mut blocks = Vec::new();
        self.gather(container, &mut blocks)?;
        Ok(blocks)
    }

    fn gather(&mut self, parent: XmlNode<'a>, out: &mut Vec<StoryBlock<'a>>) -> Result<(), ManuscriptFault> {
        for node in xml::elements(parent) {
            match name(node) {
                "p" => {
                    let opening = self.take_merging(out);
                    out.push(StoryBlock::Paragraph(self.paragraph(node, opening)?));
                }
                "tbl" => out.extend(self.table(node)?.map(StoryBlock::Table)),
                "tcPr" | "sectPr" | "proofErr" | "customXmlPr" => {}
                _ => match names::content(node) {
                    Some(content) => {
                        let [start, end] = self.wrapper(node)?;
                        out.push(StoryBlock::Marker(start));
                        self.gather(content, out)?;
                        out.push(StoryBlock::Marker(end));
                    }
                    None => out.push(StoryBlock::Marker(self.marker(node))),
                },
            }
        }
        Ok(())
    }

    /// The inlines of the last paragraph, if a pending change takes its mark away. They open the next paragraph.
    fn take_merging(&mut self, blocks: &mut Vec<StoryBlock<'a>>) -> Vec<Inline<'a>> {
        let Some(last) = blocks.iter().rposition(|block| !matches!(block, StoryBlock::Marker(_))) else {
            return Vec::new();
        };
        let StoryBlock::Paragraph(StoryParagraph { node: Some(node), inlines, .. }) = &mut blocks[last] else {
            return Vec::new();
        };
        if !self.pending.loses_mark(*node) {
            return Vec::new();
        }
        // A section break goes with the mark that holds it.
        self.sections.pop_if(|section| section.ancestors().nth(2) == Some(*node));
        let mut inlines = mem::take(inlines);
        inlines.push(Inline::new(InlineKind::HeldMark, "").at(*node));
        blocks.truncate(last);
        inlines
    }

    fn paragraph(
        &mut self,
        node: XmlNode<'a>,
        mut inlines: Vec<Inline<'a>>,
    ) -> Result<StoryParagraph<'a>, ManuscriptFault> {
        let own = names::properties(node);
        let in_force = own.map(|own| self.pending.in_force(own));
        let outline = self.looks.styles.outline(in_force);
        self.story.style = self.looks.styles.of_paragraph(in_force);
        if self.story.is_body {
            self.sections.extend(own.and_then(|own| child(own, "sectPr")));
        }
        let began_in_contents = self.story.fields.is_in_contents();
        let mut content = Vec::new();
        self.inlines(node, &mut content)?;
        let mut content = fields::group(content, &mut self.story.fields, &mut self.last_bound_id);
        if began_in_contents || self.story.fields.is_in_contents() {
            fields::hide_page_number(&mut content);
        }
        inlines.append(&mut content);
        hide_outer_page_breaks(&mut inlines);
        inlines.shrink_to_fit();
        let item = outline.item().filter(|_| !self.pending.loses_mark(node));
        let number = item.and_then(|(list, depth)| self.story.counter.count(&self.looks.lists, list, depth));
        let look = Some(self.looks.paragraph(own));
        let mark_look = Some(self.looks.run(self.story.style, own.and_then(|own| child(own, "rPr"))));
        // Converters indent the further paragraphs of an item by a list whose label is blank.
        let is_unlabelled = |(list, depth)| self.looks.lists.is_unlabelled(list, depth);
        let role = match outline.role() {
            ParagraphRole::ListItem(_) if outline.item().is_some_and(is_unlabelled) => ParagraphRole::Body,
            role => role,
        };
        Ok(StoryParagraph { role, number, inlines, look, mark_look, node: Some(node), span: 0..0 })
    }

    /// `None` if it has no rows.
    fn table(&mut self, node: XmlNode<'a>) -> Result<Option<StoryTable<'a>>, ManuscriptFault> {
        let mut rows = Vec::new();
        for row in self.staying_children(node, "tr") {
            let mut cells = Vec::new();
            for cell in self.staying_children(row, "tc") {
                cells.push(TableCell { blocks: self.blocks(cell)?, frame: self.frame(cell, "tcPr") });
            }
            rows.push(TableRow { cells, frame: self.frame(row, "trPr"), span: 0..0 });
        }
        Ok((!rows.is_empty()).then(|| StoryTable { rows, frame: self.frame(node, "tblPr") }))
    }

    fn staying_children(&self, parent: XmlNode<'a>, wanted: &str) -> Vec<XmlNode<'a>> {
        let mut children = names::unwrapped(parent);
        children.retain(|&node| name(node) == wanted && !self.pending.is_gone(node));
        children
    }

    /// For a table, row or cell, whose `properties` have this name.
    fn frame(&mut self, node: XmlNode<'a>, properties: &str) -> TableFrame<'a> {
        // The content controls in a cell are read with its blocks.
        let fingerprint = if name(node) == "tc" { 0 } else { self.structure_of(node) };
        TableFrame { look: Some(self.looks.frame(child(node, properties))), fingerprint, node: Some(node) }
    }

    /// A hash of the grid of a table, the exceptions of a row, and the content controls around rows or cells.
    fn structure_of(&self, table_or_row: XmlNode<'a>) -> u64 {
        let telling = xml::elements(table_or_row).filter_map(|node| match name(node) {
            "sdt" => child(node, "sdtPr"),
            "tblGrid" | "tblPrEx" if node.first_element_child().is_some() => Some(node),
            _ => None,
        });
        telling.map(|node| self.fingerprint(node)).fold(0, u64::wrapping_add)
    }
}

/// A page break parts two words. At either end of a paragraph it is only layout.
fn hide_outer_page_breaks(inlines: &mut [Inline]) {
    let is_seen = |inline: &Inline| !inline.text.is_empty() && !matches!(inline.kind, InlineKind::Object(_));
    let first = inlines.iter().position(is_seen).unwrap_or(inlines.len());
    let last = inlines.iter().rposition(is_seen).unwrap_or(0);
    for (index, inline) in inlines.iter_mut().enumerate() {
        if index < first || index > last {
            inline.text = "".into();
        }
    }
}
