//! Writes the paragraphs, tables, rows and cells of a body or note.

use super::{Writer, marks};
use crate::input::manuscript::model::{NoteKind, Paragraph};
use crate::input::manuscript::word::names::{self, name};
use crate::input::manuscript::xml::{self, Node};
use crate::pair::Side;
use crate::render::docx::plan::{Step, Versions};

pub(super) struct Story<'w, 'a> {
    pub writer: &'w mut Writer<'a>,
    /// The kind of note that this is, unless it is the body.
    pub notes: Option<NoteKind>,
    /// The content of the paragraph in hand. Its properties are known only at its mark.
    pub content: String,
    /// The open element around runs, such as `ins`.
    pub tracking: Option<&'static str>,
    /// The new file's links and the like that are open, with their content elements, and whether each is
    /// open in `content` too.
    pub wrappers: Vec<(Node<'a>, Node<'a>, bool)>,
    /// The deleted links that are being written as fields.
    pub link_fields: Vec<Node<'a>>,
    out: String,
    source: &'a str,
    /// The new file's part is dealt with up to here.
    copied: usize,
}

/// The content of `container`, which is missing for a deleted note.
pub(super) fn write<'a>(
    writer: &mut Writer<'a>,
    steps: &[Step<'a>],
    notes: Option<NoteKind>,
    container: Option<Node<'a>>,
) -> String {
    let (source, inside) = container.map_or(("", 0..0), |node| (node.document().input_text(), xml::inside(node)));
    let (content, wrappers, link_fields, out) = Default::default();
    let mut story =
        Story { writer, notes, content, tracking: None, wrappers, link_fields, out, source, copied: inside.start };
    for (index, step) in steps.iter().enumerate() {
        story.step(step, &steps[index + 1..]);
    }
    story.copy_to(inside.end);
    story.out
}

impl<'a> Story<'_, 'a> {
    fn step(&mut self, step: &Step<'a>, following: &[Step<'a>]) {
        match *step {
            Step::Untouched(paragraph) => paragraph.node.into_iter().for_each(|node| self.copy_past(node)),
            Step::Enter(paragraph) => paragraph.node.into_iter().for_each(|node| self.copy_to(node.range().start)),
            Step::Piece(ref piece) => self.piece(piece, following),
            Step::Mark { paragraph, is_restyled, moved } => self.mark(paragraph, is_restyled, moved.is_some()),
            Step::Open(frame) => self.open(frame),
            Step::Close(Versions::Only(Side::Old, node)) => self.out.extend(["</w:", name(node), ">"]),
            Step::Close(frame) => {
                let node = frame.latest();
                self.copy_to(xml::inside(node).end);
                xml::close(node, &mut self.out);
                self.copied = node.range().end;
                self.copy_past(node);
            }
            Step::Divider => {
                let [inserted, deleted] = ["ins", "del"].map(|tag| self.writer.marks.empty(tag));
                self.out.push_str(&format!("<w:p><w:pPr><w:rPr>{inserted}{deleted}</w:rPr></w:pPr></w:p>"));
            }
            Step::MoveStart(side, number) => {
                self.track(None);
                self.content.push_str(&self.writer.marks.range_start(side, number));
            }
            Step::MoveEnd(side, number) => {
                self.track(None);
                let out = if self.content.is_empty() { &mut self.out } else { &mut self.content };
                out.push_str(&self.writer.marks.range_end(side, number));
            }
        }
    }

    fn mark(&mut self, versions: Versions<&'a Paragraph<'a>>, is_restyled: bool, is_moved: bool) {
        self.suspend_wrappers();
        let (paragraph, side) = (versions.latest(), versions.lone_side());
        let Some(node) = paragraph.node else { return };
        let properties = names::properties(node);
        let part = |wanted| properties.and_then(|properties| names::child(properties, wanted));
        let mut mark = side.map(|side| self.writer.marks.empty(marks::tag(side, is_moved))).unwrap_or_default();
        let mut all = String::new();
        if side == Some(Side::Old) {
            self.out.push_str("<w:p>");
            all = self.writer.carrier.paragraph_properties(paragraph);
            part("rPr").inspect(|&run| self.writer.carrier.children(run, &mut mark));
        } else {
            xml::open(node, &mut self.out);
            let children = properties.into_iter().flat_map(xml::elements);
            all.extend(children.filter(|&it| !matches!(name(it), "rPr" | "sectPr")).map(xml::source));
            mark.extend(part("rPr").map(|run| &self.source[xml::inside(run)]));
        }
        if !mark.is_empty() {
            all.extend(["<w:rPr>", &mark, "</w:rPr>"]);
        }
        all.extend(part("sectPr").filter(|_| side != Some(Side::Old)).map(xml::source));
        if let (Versions::Both(both), true) = (versions, is_restyled) {
            let former = self.writer.carrier.paragraph_properties(both.old);
            all.extend([&self.writer.marks.start("pPrChange"), "<w:pPr>", &former, "</w:pPr></w:pPrChange>"]);
        }
        if !all.is_empty() {
            self.out.extend(["<w:pPr>", &all, "</w:pPr>"]);
        }
        self.out.push_str(&self.content);
        self.content.clear();
        if side == Some(Side::Old) {
            return self.out.push_str("</w:p>");
        }
        xml::close(node, &mut self.out);
        self.copied = node.range().end;
        self.copy_past(node);
    }

    /// The start tag and properties of a table, row or cell.
    fn open(&mut self, frame: Versions<Node<'a>>) {
        let (node, side) = (frame.latest(), frame.lone_side());
        let is_old = side == Some(Side::Old);
        if is_old {
            self.out.extend(["<w:", name(node), ">"]);
        } else {
            self.copy_to(node.range().start);
            xml::open(node, &mut self.out);
            self.copied = xml::inside(node).start;
        }
        let mut row_properties = String::new();
        let head = xml::elements(node).take_while(|&it| !matches!(name(it), "p" | "tbl" | "tr" | "tc"));
        for properties in head.filter(|&it| matches!(name(it), "tblPr" | "tblGrid" | "tblPrEx" | "trPr" | "tcPr")) {
            match (name(properties), side) {
                ("trPr", Some(Side::Old)) => self.writer.carrier.children(properties, &mut row_properties),
                (_, Some(Side::Old)) => self.writer.carrier.element(properties, &mut self.out),
                ("trPr", Some(Side::New)) => {
                    self.copy_to(properties.range().start);
                    row_properties.push_str(&self.source[xml::inside(properties)]);
                    self.copied = properties.range().end;
                }
                _ => self.copy_to(properties.range().end),
            }
        }
        if let Some(side) = side.filter(|_| name(node) == "tr") {
            let mark = self.writer.marks.empty(marks::tag(side, false));
            self.out.extend(["<w:trPr>", &row_properties, &mark, "</w:trPr>"]);
        }
    }

    /// Copies to the end of `node`, and of any content control that ends with it.
    fn copy_past(&mut self, mut node: Node) {
        let is_content = |node: Node| matches!(name(node), "p" | "tbl" | "tr" | "tc") || names::content(node).is_some();
        while let Some(parent) = node.parent_element()
            && !matches!(name(parent), "body" | "footnote" | "endnote" | "tbl" | "tr" | "tc")
            && !node.next_siblings().skip(1).any(is_content)
        {
            node = parent;
        }
        self.copy_to(node.range().end);
    }

    fn copy_to(&mut self, end: usize) {
        self.out.push_str(self.source.get(self.copied..end).unwrap_or_default());
        self.copied = self.copied.max(end);
    }
}
