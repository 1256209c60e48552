//! The paragraphs and tables of a Word file: of its body, notes, text boxes, headers and comments.

use std::mem;

use foldhash::HashMap;

use super::fields::{self, Fields};
use super::names::{self, name};
use super::{Parsed, Part, Root, Styles};
use crate::input::manuscript::model::{self, Aside, Block, Cell, Manuscript, Note, NoteKind, Paragraph, Row, Table};
use crate::input::manuscript::xml::{self, Allowance, Node};
use crate::input::manuscript::{Fault, Package};

pub(super) struct Reader<'a> {
    pub package: &'a Package<'a>,
    /// The part that is being read.
    pub part: &'a Part,
    pub is_aside: bool,
    pub fields: Fields,
    pub manuscript: Manuscript<'a>,
    pub allowance: Allowance,
    styles: Styles<'a>,
    /// Each with whether it has been read.
    notes: HashMap<(NoteKind, &'a str), (Root<'a>, bool)>,
}

pub(super) fn read<'a>(parsed: &'a Parsed<'a>) -> Result<Manuscript<'a>, Fault> {
    let Root { part, node: document } = parsed.main();
    let body = names::child(document, "body").ok_or_else(|| Fault::damaged(&part.name, "it has no body"))?;
    let mut notes = HashMap::default();
    for kind in NoteKind::ALL {
        let Some(Root { part, node }) = parsed.notes(kind) else { continue };
        let entry = |node| Some(((kind, xml::attribute(node, "id")?), (Root { part, node }, false)));
        notes.extend(xml::elements(node).filter_map(entry));
    }
    let package = &parsed.file.package;
    let (is_aside, fields, manuscript) = Default::default();
    let mut reader = Reader {
        package,
        part,
        is_aside,
        fields,
        manuscript,
        allowance: package.allowance,
        styles: parsed.styles(),
        notes,
    };
    reader.manuscript.body = reader.blocks(body)?;
    reader.margins(parsed)?;
    if let Some(Root { part, node }) = parsed.root("comments") {
        for node in xml::elements(node) {
            let blocks = reader.story(Root { part, node })?;
            reader.manuscript.extras.comments.push(model::words_of(&blocks));
        }
    }
    reader.manuscript.had_tracked_changes = parsed.file.parts.iter().any(|part| part.had_tracked_changes);
    Ok(reader.manuscript)
}

impl<'a> Reader<'a> {
    /// The headers and footers that sections refer to.
    fn margins(&mut self, parsed: &'a Parsed<'a>) -> Result<(), Fault> {
        let mut unread: HashMap<&str, Root> = parsed.roots().skip(1).map(|root| (&*root.part.name, root)).collect();
        for section in parsed.main().node.descendants().filter(|node| node.tag_name().name() == "sectPr") {
            let mut references: Vec<Node> = xml::elements(section).collect();
            references.sort_by_key(|&reference| xml::attribute(reference, "type"));
            for reference in references {
                let aside = match name(reference) {
                    "headerReference" => Aside::Header,
                    "footerReference" => Aside::Footer,
                    _ => continue,
                };
                let Some(related) = xml::attribute(reference, "id").and_then(|id| self.part.relationships.get(id))
                else {
                    continue;
                };
                if let Some(root) = unread.remove(&*related.target) {
                    self.aside(aside, root)?;
                } else if self.package.index(&related.target).is_none() {
                    return Err(Fault::damaged(&related.target, "missing"));
                }
            }
        }
        Ok(())
    }

    pub fn aside(&mut self, kind: Aside, root: Root<'a>) -> Result<(), Fault> {
        let was_aside = mem::replace(&mut self.is_aside, true);
        let blocks = self.story(root)?;
        self.is_aside = was_aside;
        self.manuscript.asides.push((kind, blocks));
        Ok(())
    }

    /// Text with a flow of its own, which no field around it reaches.
    fn story(&mut self, root: Root<'a>) -> Result<Vec<Block<'a>>, Fault> {
        let outer = (mem::replace(&mut self.part, root.part), mem::take(&mut self.fields));
        let blocks = self.blocks(root.node);
        (self.part, self.fields) = outer;
        blocks
    }

    /// `None` outside the body, where Word allows no reference, and one could lead round in a circle.
    pub fn note(&mut self, kind: NoteKind, id: &'a str) -> Result<Option<Note<'a>>, Fault> {
        if self.is_aside || self.part.kind != "officeDocument" {
            return Ok(None);
        }
        let missing = || Fault::damaged(&self.part.name, format_args!("{} {id} is missing", kind.name()));
        let (root, was_read) = self.notes.get_mut(&(kind, id)).ok_or_else(missing)?;
        let root = *root;
        if mem::replace(was_read, true) {
            self.allowance.spend_bytes(root.node.range().len() as u64)?;
            self.allowance.spend_markup(root.node.descendants().len())?;
        }
        Ok(Some(Note { kind, blocks: self.story(root)?, node: Some(root.node) }))
    }

    fn blocks(&mut self, container: Node<'a>) -> Result<Vec<Block<'a>>, Fault> {
        let mut blocks = Vec::new();
        for node in names::unwrapped(container) {
            match name(node) {
                "p" => blocks.push(Block::Paragraph(self.paragraph(node)?)),
                "tbl" => blocks.extend(Some(self.table(node)?).filter(|it| !it.rows.is_empty()).map(Block::Table)),
                "altChunk" => self.embedded(node),
                _ => {}
            }
        }
        Ok(blocks)
    }

    fn paragraph(&mut self, node: Node<'a>) -> Result<Paragraph<'a>, Fault> {
        let mut inlines = Vec::new();
        self.inlines(node, &mut inlines)?;
        let mut inlines = fields::group(inlines);
        self.manuscript.extras.links.extend(inlines.iter().filter_map(fields::link));
        super::inlines::hide_outer_page_breaks(&mut inlines);
        inlines.shrink_to_fit();
        Ok(Paragraph { role: self.styles.role(node), inlines, node: Some(node), span: 0..0 })
    }

    fn table(&mut self, node: Node<'a>) -> Result<Table<'a>, Fault> {
        let named = |parent, wanted| names::unwrapped(parent).into_iter().filter(move |&node| name(node) == wanted);
        let mut rows = Vec::new();
        for row in named(node, "tr") {
            let cells = named(row, "tc").map(|cell| Ok(Cell { blocks: self.blocks(cell)?, node: Some(cell) }));
            rows.push(Row { cells: cells.collect::<Result<_, Fault>>()?, node: Some(row), span: 0..0 });
        }
        Ok(Table { rows, node: Some(node) })
    }
}
