//! The paragraphs and tables of an OpenDocument file.

use foldhash::HashMap;

use super::{CONTENT, embedded_equation, name};
use crate::input::manuscript::model::{
    self, Aside, Block, Cell, Inline, Kind, Manuscript, NOTE_MARK, Note, NoteKind, Paragraph, Picture, Role, Row, Table,
};
use crate::input::manuscript::xml::{self, Node};
use crate::input::manuscript::{Fault, Package, equation};

pub(super) struct Reader<'p, 'a> {
    pub package: Package<'p>,
    pub manuscript: Manuscript<'a>,
    /// The embedded objects that were read, by folder.
    pub equations: HashMap<&'a str, Option<String>>,
}

/// A paragraph's content so far.
#[derive(Default)]
struct Line<'a> {
    inlines: Vec<Inline<'a>>,
    has_text: bool,
    /// White space in the XML is one space between words, and nothing at either end.
    owes_space: bool,
}

impl<'a> Line<'a> {
    fn push(&mut self, inline: Inline<'a>) {
        if std::mem::take(&mut self.owes_space) && self.has_text {
            self.inlines.push(Inline::text(" "));
        }
        self.has_text = true;
        self.inlines.push(inline);
    }

    fn push_collapsed(&mut self, text: &str) {
        let is_space = |character: char| character.is_ascii_whitespace();
        self.owes_space |= text.starts_with(is_space);
        let words: Vec<&str> = text.split_ascii_whitespace().collect();
        if !words.is_empty() {
            self.push(Inline::text(words.join(" ")));
            self.owes_space = text.ends_with(is_space);
        }
    }
}

impl<'a> Reader<'_, 'a> {
    pub fn story(&mut self, container: Node<'a>) -> Result<Vec<Block<'a>>, Fault> {
        let mut blocks = Vec::new();
        self.blocks(container, 0, &mut blocks)?;
        Ok(blocks)
    }

    /// `lists` counts the lists around `container`.
    fn blocks(&mut self, container: Node<'a>, lists: u8, out: &mut Vec<Block<'a>>) -> Result<(), Fault> {
        for node in xml::elements(container) {
            match name(node) {
                ("text", "p") => {
                    let role = lists.checked_sub(1).map_or(Role::Body, Role::ListItem);
                    out.push(self.paragraph(node, role)?);
                }
                ("text", "h") => {
                    let level = xml::attribute(node, "outline-level").and_then(|level| level.parse().ok());
                    out.push(self.paragraph(node, Role::Heading(level.unwrap_or(1).clamp(1, Role::LEVELS)))?);
                }
                ("text", "list") => self.blocks(node, Role::LEVELS.min(lists + 1), out)?,
                ("text", "tracked-changes") => self.manuscript.had_tracked_changes |= xml::elements(node).count() > 0,
                ("table", "table") => {
                    let mut rows = Vec::new();
                    self.rows(node, &mut rows)?;
                    out.extend((!rows.is_empty()).then_some(Block::Table(Table { rows, node: None })));
                }
                ("drawing", _) => self.drawing(node, &mut Line::default())?,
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
                let mut cells = Vec::new();
                for cell in xml::elements(node).filter(|&cell| name(cell) == ("table", "table-cell")) {
                    for _ in 0..self.repeats(cell, "number-columns-repeated")? {
                        cells.push(Cell { blocks: self.story(cell)?, node: None });
                    }
                }
                out.push(Row { cells, node: None, span: 0..0 });
            }
        }
        Ok(())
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
        self.inlines(node, &mut line)?;
        Ok(Block::Paragraph(Paragraph { role, inlines: line.inlines, ..Paragraph::default() }))
    }

    fn inlines(&mut self, parent: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        for node in parent.children() {
            match name(node) {
                _ if node.is_text() => line.push_collapsed(node.text().unwrap_or_default()),
                ("text", "s") => line.push(Inline::text(" ".repeat(self.repeats(node, "c")?))),
                ("text", "tab") => line.push(Inline::text("\t")),
                ("text", "line-break") => line.push(Inline::text("\n")),
                ("text", "note") => self.note(node, line)?,
                ("text", "a") => {
                    let start = line.inlines.len();
                    self.inlines(node, line)?;
                    self.link(node, model::text_of(&line.inlines[start..]).trim())?;
                }
                ("office", "annotation") => {
                    let blocks = self.story(node)?;
                    self.manuscript.extras.comments.push(model::words_of(&blocks));
                }
                ("drawing", _) => self.drawing(node, line)?,
                ("text", "number" | "ruby-text" | "script") | ("office", _) => {}
                _ => self.inlines(node, line)?,
            }
        }
        Ok(())
    }

    fn note(&mut self, node: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        let Some(body) = xml::elements(node).find(|&child| name(child) == ("text", "note-body")) else { return Ok(()) };
        let is_endnote = xml::attribute(node, "note-class") == Some("endnote");
        let kind = if is_endnote { NoteKind::Endnote } else { NoteKind::Footnote };
        let blocks = self.story(body)?;
        // Only the body's notes are laid out as notes, so any other is read with the text boxes.
        let is_aside = |outer| matches!(name(outer), ("drawing", _) | ("text", "note") | ("style", _));
        if node.ancestors().skip(1).any(is_aside) {
            self.manuscript.asides.push((Aside::TextBox, blocks));
        } else {
            let note = Box::new(Note { kind, blocks, node: None });
            line.push(Inline { kind: Kind::Note(note), text: NOTE_MARK.into(), node: None });
        }
        Ok(())
    }

    fn link(&mut self, node: Node, text: &str) -> Result<(), Fault> {
        if let Some(target) = xml::attribute(node, "href").filter(|target| !target.starts_with("#_")) {
            self.package.allowance.spend_bytes(text.len() as u64)?;
            self.manuscript.extras.links.push((target.into(), text.into()));
        }
        Ok(())
    }

    fn drawing(&mut self, node: Node<'a>, line: &mut Line<'a>) -> Result<(), Fault> {
        let address = xml::attribute(node, "href").unwrap_or_default().trim_start_matches("./").trim_end_matches('/');
        let mut drawings = xml::elements(node).filter(|&child| name(child).0 == "drawing");
        match node.tag_name().name() {
            // What follows the first in a frame are stand-ins for it.
            "frame" => drawings.next().map_or(Ok(()), |first| self.drawing(first, line))?,
            "a" | "g" => {
                self.link(node, "")?;
                drawings.try_for_each(|child| self.drawing(child, line))?;
            }
            "object" => match self.equation(node, address)? {
                Some(text) => line.push(Inline::text(text)),
                None => self.picture(node, &format!("{address}/{CONTENT}"), address),
            },
            kind => {
                if matches!(kind, "image" | "object-ole") {
                    self.picture(node, address, address.rsplit('/').next().unwrap_or_default());
                }
                let blocks = self.story(node)?;
                self.manuscript.asides.push((Aside::TextBox, blocks));
            }
        }
        Ok(())
    }

    fn equation(&mut self, object: Node, folder: &'a str) -> Result<Option<String>, Fault> {
        if let Some(math) = xml::elements(object).find(|child| child.tag_name().name() == "math") {
            return Ok(Some(equation::of_math_ml(math)));
        }
        if !self.equations.contains_key(folder) {
            self.equations.insert(folder, embedded_equation(&mut self.package, folder)?);
        }
        let text = self.equations[folder].clone();
        self.package.allowance.spend_bytes(text.as_ref().map_or(0, String::len) as u64)?;
        Ok(text)
    }

    fn picture(&mut self, node: Node, part: &str, name: &str) {
        let written_out = || model::key((part, xml::elements(node).flat_map(xml::texts).collect::<Vec<_>>()));
        let fingerprint = self.package.fingerprint(part).unwrap_or_else(written_out);
        self.manuscript.extras.pictures.push(Picture { fingerprint, name: name.into(), is_aside: false });
    }
}
