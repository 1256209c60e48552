//! The paragraphs and tables of an OpenDocument file.

use foldhash::HashMap;

use super::looks::Looks;
use super::names::name;
use super::spacing::Line;
use crate::input::manuscript::fault::Fault;
use crate::input::manuscript::model::{
    self, Block, Cell, Comment, Extent, Frame, Graphic, Inline, Manuscript, NoteKind, Paragraph, Role, Row, Story,
    Table,
};
use crate::input::manuscript::package::Package;
use crate::input::manuscript::visit;
use crate::input::manuscript::xml::{self, Node};

pub(super) struct Reader<'p, 'a> {
    pub package: Package<'p>,
    pub manuscript: Manuscript<'a>,
    pub looks: Looks<'a>,
    /// The embedded objects that were read, by folder.
    pub equations: HashMap<&'a str, Option<String>>,
    links: usize,
}

impl<'p, 'a> Reader<'p, 'a> {
    pub fn new(package: Package<'p>) -> Self {
        Reader {
            package,
            manuscript: Manuscript::default(),
            looks: Looks::default(),
            equations: HashMap::default(),
            links: 0,
        }
    }

    pub fn story(&mut self, container: Node<'a>) -> Result<Story<'a>, Fault> {
        let mut blocks = Vec::new();
        self.blocks(container, 0, &mut blocks)?;
        Ok(Story::new(blocks))
    }

    /// `lists` counts the lists around `container`.
    fn blocks(&mut self, container: Node<'a>, lists: u8, out: &mut Vec<Block<'a>>) -> Result<(), Fault> {
        for node in xml::elements(container) {
            match name(node) {
                ("text", "p") => {
                    let role = if lists == 0 { Role::Body } else { Role::ListItem(lists - 1) };
                    out.push(self.paragraph(node, role)?);
                }
                ("text", "h") => {
                    let level = xml::attribute(node, "outline-level").and_then(|level| level.parse().ok());
                    out.push(self.paragraph(node, Role::Heading(level.unwrap_or(1).clamp(1, Role::LEVELS)))?);
                }
                ("text", "list") => self.blocks(node, Role::LEVELS.min(lists + 1), out)?,
                ("text", "tracked-changes") => self.manuscript.had_tracked_changes |= xml::elements(node).count() > 0,
                ("table", "table") => {
                    let mut table = Table { rows: Vec::new(), frame: self.frame("table", node) };
                    self.rows(node, &mut table.rows)?;
                    if !table.rows.is_empty() {
                        out.push(Block::Table(table));
                    }
                }
                ("drawing", _) => {
                    let mut inlines = Vec::new();
                    self.drawing(node, &mut inlines)?;
                    out.push(Block::Paragraph(Paragraph { inlines, ..Paragraph::default() }));
                }
                ("office", "forms") => {}
                _ => self.blocks(node, lists, out)?,
            }
        }
        Ok(())
    }

    fn rows(&mut self, group: Node<'a>, out: &mut Vec<Row<'a>>) -> Result<(), Fault> {
        for node in xml::elements(group) {
            if name(node) != ("table", "table-row") {
                self.rows(node, out)?;
                continue;
            }
            for _ in 0..self.repeats(node, "number-rows-repeated")? {
                out.push(Row { cells: self.cells(node)?, frame: self.frame("table-row", node), span: 0..0 });
            }
        }
        Ok(())
    }

    /// As in Word, a cell over several columns stands once, and one over several rows leaves an empty cell in each.
    fn cells(&mut self, row: Node<'a>) -> Result<Vec<Cell<'a>>, Fault> {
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
                    let columns = xml::attribute(cell, "number-columns-spanned").and_then(|it| it.parse().ok());
                    spanned = columns.unwrap_or(1_usize).saturating_sub(1);
                    cells.push(Cell { blocks: self.story(cell)?.blocks, frame: self.frame("table-cell", cell) });
                } else if spanned > 0 {
                    spanned -= 1;
                } else {
                    cells.push(Cell::default());
                }
            }
        }
        Ok(cells)
    }

    fn frame(&mut self, family: &'a str, node: Node<'a>) -> Frame<'a> {
        Frame { look: Some(self.looks.block(family, node)), ..Frame::default() }
    }

    /// How often an element stands. Each repetition counts against the limits, as if it were written out.
    fn repeats(&mut self, node: Node, count: &str) -> Result<usize, Fault> {
        let count = xml::attribute(node, count).and_then(|count| count.parse::<usize>().ok()).unwrap_or(1).max(1);
        self.package.allowance.spend_bytes((count - 1).saturating_mul(node.range().len()) as u64)?;
        self.package.allowance.spend_markup((count - 1).saturating_mul(node.descendants().len()))?;
        Ok(count)
    }

    fn paragraph(&mut self, node: Node<'a>, role: Role) -> Result<Block<'a>, Fault> {
        let mut line = Line::default();
        self.styled(node, &mut line)?;
        if node.ancestors().any(|outer| name(outer) == ("text", "table-of-content")) {
            drop_page_number(&mut line.inlines);
        }
        let look = Some(self.looks.block("paragraph", node));
        let mark_look = Some(self.looks.text(&[xml::attribute(node, "style-name").unwrap_or_default()]));
        Ok(Block::Paragraph(Paragraph { role, inlines: line.inlines, look, mark_look, ..Paragraph::default() }))
    }

    /// The content of a paragraph or span.
    fn styled(&mut self, node: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        line.styles.push(xml::attribute(node, "style-name").unwrap_or_default());
        let outer = line.look.replace(self.looks.text(&line.styles));
        self.inlines(node, line)?;
        line.styles.pop();
        line.look = outer;
        Ok(())
    }

    fn inlines(&mut self, parent: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        for node in parent.children() {
            match name(node) {
                _ if node.is_text() => line.push_collapsed(node.text().unwrap_or_default()),
                ("text", "span") => self.styled(node, line)?,
                ("text", "s") => line.push(Inline::text(" ".repeat(self.repeats(node, "c")?))),
                ("text", "tab") => line.push(Inline::text("\t")),
                ("text", "line-break") => line.push(Inline::text("\n")),
                ("text", "page-number") => line.push(Inline::text("[page]")),
                ("text", "page-count") => line.push(Inline::text("[pages]")),
                ("text", "note") => self.note(node, line)?,
                ("text", "a") => self.link(node, line)?,
                ("office", "annotation") => self.comment(node, line)?,
                ("office", "annotation-end") => {
                    let name = xml::attribute(node, "name").unwrap_or_default();
                    line.push(Inline::end_of(Extent::Comment, 0, name));
                }
                ("drawing", _) => {
                    let mut inlines = Vec::new();
                    self.drawing(node, &mut inlines)?;
                    for inline in inlines {
                        line.push(inline);
                    }
                }
                ("text", "number" | "ruby-text" | "script") | ("office", _) => {}
                _ => self.inlines(node, line)?,
            }
        }
        Ok(())
    }

    fn note(&mut self, node: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        let Some(body) = xml::child(node, "note-body") else { return Ok(()) };
        let is_endnote = xml::attribute(node, "note-class") == Some("endnote");
        let story = self.story(body)?;
        // Only the body's notes are laid out as notes, so any other is read with the text boxes.
        let is_aside = |outer| matches!(name(outer), ("drawing", _) | ("text", "note") | ("style", _));
        line.push(if node.ancestors().skip(1).any(is_aside) {
            Inline::of_graphic(Graphic { boxes: vec![story], ..Graphic::default() }, "")
        } else {
            Inline::of_note(if is_endnote { NoteKind::Endnote } else { NoteKind::Footnote }, story)
        });
        Ok(())
    }

    fn link(&mut self, node: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        // Programs make and rename such bookmarks as `_Toc123` by themselves.
        let Some(target) = xml::attribute(node, "href").filter(|target| !target.starts_with("#_")) else {
            return self.inlines(node, line);
        };
        self.links += 1;
        let id = self.links;
        line.settle_space();
        line.push(Inline::start_of(Extent::Link, id, target));
        self.inlines(node, line)?;
        line.push(Inline::end_of(Extent::Link, id, target));
        Ok(())
    }

    fn comment(&mut self, node: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        let name = xml::attribute(node, "name").map_or_else(|| node.range().start.to_string(), str::to_owned);
        line.push(Inline::start_of(Extent::Comment, 0, &name));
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
