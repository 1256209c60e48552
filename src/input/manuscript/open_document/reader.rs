//! The paragraphs and tables of an OpenDocument file.

use foldhash::HashMap;

use super::looks::OpenDocumentLooks;
use super::names::name;
use super::spacing::ParagraphContent;
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::{
    self, BoundKind, Comment, DocumentStory, Graphic, Inline, Manuscript, NoteKind, ParagraphRole, StoryBlock,
    StoryParagraph, StoryTable, TableCell, TableFrame, TableRow,
};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::visit;
use crate::input::manuscript::xml::{self, XmlNode};

pub(super) struct OpenDocumentReader<'p, 'a> {
    pub package: Package<'p>,
    pub manuscript: Manuscript<'a>,
    pub looks: OpenDocumentLooks<'a>,
    /// The embedded objects that were read, by folder.
    pub equations: HashMap<&'a str, Option<String>>,
    links: usize,
}

impl<'p, 'a> OpenDocumentReader<'p, 'a> {
    pub fn new(package: Package<'p>) -> Self {
        OpenDocumentReader {
            package,
            manuscript: Manuscript::default(),
            looks: OpenDocumentLooks::default(),
            equations: HashMap::default(),
            links: 0,
        }
    }

    pub fn story(&mut self, container: XmlNode<'a>) -> Result<DocumentStory<'a>, ManuscriptFault> {
        let mut blocks = Vec::new();
        self.blocks(container, 0, &mut blocks)?;
        Ok(DocumentStory::new(blocks))
    }

    /// `lists` counts the lists around `container`.
    fn blocks(
        &mut self,
        container: XmlNode<'a>,
        lists: u8,
        out: &mut Vec<StoryBlock<'a>>,
    ) -> Result<(), ManuscriptFault> {
        for node in xml::elements(container) {
            match name(node) {
                ("text", "p") => {
                    let role = if lists == 0 { ParagraphRole::Body } else { ParagraphRole::ListItem(lists - 1) };
                    out.push(self.paragraph(node, role)?);
                }
                ("text", "h") => {
                    let level = xml::attribute(node, "outline-level").and_then(|level| level.parse().ok());
                    out.push(
                        self.paragraph(
                            node,
                            ParagraphRole::Heading(level.unwrap_or(1).clamp(1, ParagraphRole::LEVELS)),
                        )?,
                    );
                }
                ("text", "list") => self.blocks(node, ParagraphRole::LEVELS.min(lists + 1), out)?,
                ("text", "tracked-changes") => self.manuscript.had_tracked_changes |= xml::elements(node).count() > 0,
                ("table", "table") => {
                    let mut table = StoryTable { rows: Vec::new(), frame: self.frame("table", node) };
                    self.rows(node, &mut table.rows)?;
                    if !table.rows.is_empty() {
                        out.push(StoryBlock::Table(table));
                    }
                }
                ("drawing", _) => {
                    let mut inlines = Vec::new();
                    self.drawing(node, &mut inlines)?;
                    out.push(StoryBlock::Paragraph(StoryParagraph { inlines, ..StoryParagraph::default() }));
                }
                ("office", "forms") => {}
                _ => self.blocks(node, lists, out)?,
            }
        }
        Ok(())
    }

    fn rows(&mut self, group: XmlNode<'a>, out: &mut Vec<TableRow<'a>>) -> Result<(), ManuscriptFault> {
        for node in xml::elements(group) {
            if name(node) != ("table", "table-row") {
                self.rows(node, out)?;
                continue;
            }
            for _ in 0..self.repeats(node, "number-rows-repeated")? {
                out.push(TableRow { cells: self.cells(node)?, frame: self.frame("table-row", node), span: 0..0 });
            }
        }
        Ok(())
    }

    /// As in Word, a cell over several columns stands once, and one over several rows leaves an empty cell in each.
    fn cells(&mut self, row: XmlNode<'a>) -> Result<Vec<TableCell<'a>>, ManuscriptFault> {
        let mut cells = Vec::new();
        // How many of the cells to come lie under the last one.
        let mut spanned = 0_usize;
        for cell in xml::elements(row) {
            let is_covered = name(cell) == ("table", "covered-table-cell");
            if !is_covered && name(cell) != ("table", "table-cell") {
                continue;
            }
            for _ in 0..self.repeats(cell, "number-columns-repeated")? {
                if !is_covered {
                    let columns = xml::attribute(cell, "number-columns-spanned").and_then(|number| number.parse().ok());
                    spanned = columns.unwrap_or(1_usize).saturating_sub(1);
                    cells.push(TableCell { blocks: self.story(cell)?.blocks, frame: self.frame("table-cell", cell) });
                } else if spanned > 0 {
                    spanned -= 1;
                } else {
                    cells.push(TableCell::default());
                }
            }
        }
        Ok(cells)
    }

    fn frame(&mut self, family: &'a str, node: XmlNode<'a>) -> TableFrame<'a> {
        TableFrame { look: Some(self.looks.block(family, node)), ..TableFrame::default() }
    }

    /// How often an element stands. Each repetition counts against the limits, as if it were written out.
    fn repeats(&mut self, node: XmlNode, count: &str) -> Result<usize, ManuscriptFault> {
        let count = xml::attribute(node, count).and_then(|count| count.parse::<usize>().ok()).unwrap_or(1).max(1);
        self.package.allowance.spend_bytes((count - 1).saturating_mul(node.range().len()) as u64)?;
        self.package.allowance.spend_markup((count - 1).saturating_mul(node.descendants().len()))?;
        Ok(count)
    }

    fn paragraph(&mut self, node: XmlNode<'a>, role: ParagraphRole) -> Result<StoryBlock<'a>, ManuscriptFault> {
        let mut content = ParagraphContent::default();
        self.styled(node, &mut content)?;
        if node.ancestors().any(|outer| name(outer) == ("text", "table-of-content")) {
            drop_page_number(&mut content.inlines);
        }
        let look = Some(self.looks.block("paragraph", node));
        let mark_look = Some(self.looks.text(&[xml::attribute(node, "style-name").unwrap_or_default()]));
        Ok(StoryBlock::Paragraph(StoryParagraph {
            role,
            inlines: content.inlines,
            look,
            mark_look,
            ..StoryParagraph::default()
        }))
    }

    /// The content of a paragraph or span.
    fn styled(&mut self, node: XmlNode<'a>, content: &mut ParagraphContent<'a>) -> Result<(), ManuscriptFault> {
        content.styles.push(xml::attribute(node, "style-name").unwrap_or_default());
        let outer = content.look.replace(self.looks.text(&content.styles));
        self.inlines(node, content)?;
        content.styles.pop();
        content.look = outer;
        Ok(())
    }

    fn inlines(&mut self, parent: XmlNode<'a>, content: &mut ParagraphContent<'a>) -> Result<(), ManuscriptFault> {
        for node in parent.children() {
            match name(node) {
                _ if node.is_text() => content.push_collapsed(node.text().unwrap_or_default()),
                ("text", "span") => self.styled(node, content)?,
                ("text", "s") => content.push(Inline::text(" ".repeat(self.repeats(node, "c")?))),
                ("text", "tab") => content.push(Inline::text("\t")),
                ("text", "line-break") => content.push(Inline::text("\n")),
                ("text", "page-number") => content.push(Inline::text("[page]")),
                ("text", "page-count") => content.push(Inline::text("[pages]")),
                ("text", "note") => self.note(node, content)?,
                ("text", "a") => self.link(node, content)?,
                ("office", "annotation") => self.comment(node, content)?,
                ("office", "annotation-end") => {
                    let name = xml::attribute(node, "name").unwrap_or_default();
                    content.push(Inline::end_of(BoundKind::Comment, 0, name));
                }
                ("drawing", _) => {
                    let mut inlines = Vec::new();
                    self.drawing(node, &mut inlines)?;
                    for inline in inlines {
                        content.push(inline);
                    }
                }
                ("text", "number" | "ruby-text" | "script") | ("office", _) => {}
                _ => self.inlines(node, content)?,
            }
        }
        Ok(())
    }

    fn note(&mut self, node: XmlNode<'a>, content: &mut ParagraphContent<'a>) -> Result<(), ManuscriptFault> {
        let Some(body) = xml::child(node, "note-body") else { return Ok(()) };
        let is_endnote = xml::attribute(node, "note-class") == Some("endnote");
        let story = self.story(body)?;
        // Only the body's notes are laid out as notes, so any other is read with the text boxes.
        let is_aside = |outer| matches!(name(outer), ("drawing", _) | ("text", "note") | ("style", _));
        content.push(if node.ancestors().skip(1).any(is_aside) {
            Inline::of_graphic(Graphic { boxes: vec![story], ..Graphic::default() }, "")
        } else {
            Inline::of_note(if is_endnote { NoteKind::Endnote } else { NoteKind::Footnote }, story)
        });
        Ok(())
    }

    fn link(&mut self, node: XmlNode<'a>, content: &mut ParagraphContent<'a>) -> Result<(), ManuscriptFault> {
        // Programs make and rename such bookmarks as `_Toc123` by themselves.
        let Some(target) = xml::attribute(node, "href").filter(|target| !target.starts_with("#_")) else {
            return self.inlines(node, content);
        };
        self.links += 1;
        let id = self.links;
        content.settle_space();
        content.push(Inline::start_of(BoundKind::Link, id, target));
        self.inlines(node, content)?;
        content.push(Inline::end_of(BoundKind::Link, id, target));
        Ok(())
    }

    fn comment(&mut self, node: XmlNode<'a>, content: &mut ParagraphContent<'a>) -> Result<(), ManuscriptFault> {
        let name = xml::attribute(node, "name").map_or_else(|| node.range().start.to_string(), str::to_owned);
        content.push(Inline::start_of(BoundKind::Comment, 0, &name));
        let text = visit::words(&self.story(node)?.blocks);
        let author = xml::child(node, "creator").into_iter().flat_map(xml::texts).collect();
        let is_resolved = xml::attribute(node, "resolved") == Some("true");
        self.manuscript.comments.push(Comment { name, author, text, is_resolved });
        Ok(())
    }
}

/// The page number of an entry in a table of contents shifts with every edit above, so it is not compared.
fn drop_page_number(entry: &mut [Inline]) {
    let Some(tab) = entry.iter().rposition(|inline| inline.text == "\t") else { return };
    let after = &mut entry[tab + 1..];
    if model::is_page_number(&model::text_of(after)) {
        for inline in after {
            inline.text = "".into();
        }
    }
}
