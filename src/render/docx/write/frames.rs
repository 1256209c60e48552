//! Writes the starts and ends of tables, rows and cells.

use super::bounds::TagKind;
use super::state::StoryWriter;
use super::trackers::{self, Tracker};
use crate::input::manuscript::word::names::{self, child, name};
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};
use crate::render::docx::markup::{escape, wrapped};
use crate::render::docx::plan::Versions;

impl<'a> StoryWriter<'_, 'a> {
    pub fn open(&mut self, frame: Versions<XmlNode<'a>>) {
        let node = frame.latest();
        let side = frame.lone_side();
        self.controls_around(frame, TagKind::Start);
        if side == Some(Side::Old) {
            self.out.extend(["<w:", name(node), ">"]);
        } else {
            self.copy_to(node.range().start);
            xml::open(node, self.out);
            self.copied = xml::inside(node).start;
        }
        // A cell is tracked by itself only in a row that stays.
        let row = self.frames.last().copied().flatten();
        match name(node) {
            "tbl" => {
                self.properties(frame, "tblPr", None);
                if side.is_some() {
                    self.properties(frame, "tblGrid", None);
                }
            }
            "tr" => {
                self.properties(frame, "tblPrEx", None);
                self.properties(frame, "trPr", side.map(|side| Tracker::of(side).tag()));
            }
            _ => self.properties(frame, "tcPr", side.filter(|_| row.is_none()).map(cell_tag)),
        }
        self.frames.push(side);
    }

    /// Writes the child of a frame that has a `tag`, with a `flag` that tracks the frame.
    fn properties(&mut self, frame: Versions<XmlNode<'a>>, tag: &str, flag: Option<&str>) {
        let both = Pair::from_fn(|side| child(frame.get(side)?, tag));
        if frame.lone_side() == Some(Side::Old) {
            let mut all = self.writer.importer.children(both.old, &[]);
            if let Some(flag) = flag {
                all += &self.writer.empty(flag);
            }
            let is_required = matches!(tag, "tblPr" | "tblGrid") && all.is_empty();
            return self.out.push_str(&if is_required { format!("<w:{tag}/>") } else { wrapped(tag, &all) });
        }
        let flag = flag.map(|flag| self.writer.flag(flag, both.new)).unwrap_or_default();
        let mut change = String::new();
        if frame.lone_side().is_none() && !trackers::has_change(both.new) && self.writer.formatting.frames_differ(both)
        {
            let former = self.writer.importer.children(both.old, &[]);
            change = self.writer.change(tag, &former);
        }
        let bytes = both.new.map_or(self.copied..self.copied, |own| own.range());
        if flag.is_empty() && change.is_empty() {
            return self.copy_to(bytes.end);
        }
        self.replace(bytes, &trackers::extended(tag, both.new, &flag, &change));
    }

    /// The grid of a table that stays holds the `columns` of both versions, and the old grid as its change.
    pub fn grid(&mut self, tables: Pair<XmlNode<'a>>, columns: &[Versions<usize>]) {
        let Pair { old: Some(old), new: Some(new) } = tables.map(|table| child(table, "tblGrid")) else {
            return self.copy_to(child(tables.new, "tblGrid").map_or(0, |grid| grid.range().end));
        };
        let widths = Pair::new(old, new).map(|grid| {
            let columns = xml::elements(grid).filter(|&column| name(column) == "gridCol");
            columns.map(|column| xml::attribute(column, "w")).collect::<Vec<_>>()
        });
        let has_lone_column = columns.iter().any(|column| column.lone_side().is_some());
        let is_resized = self.writer.formatting.compares_all_formatting && widths.old != widths.new;
        if trackers::has_change(Some(new)) || !(has_lone_column || is_resized) {
            return self.copy_to(new.range().end);
        }
        let column = |width: Option<&str>| match width {
            Some(width) => format!(r#"<w:gridCol w:w="{}"/>"#, escape(width)),
            None => "<w:gridCol/>".into(),
        };
        let width = |at: &Versions<usize>| widths[at.lone_side().unwrap_or(Side::New)].get(at.latest()).copied();
        let merged: String = columns.iter().filter_map(width).map(column).collect();
        let former: String = widths.old.iter().copied().map(column).collect();
        self.writer.tracked += 1;
        let id = self.writer.importer.ids.fresh();
        let change = format!(r#"<w:tblGridChange w:id="{id}"><w:tblGrid>{former}</w:tblGrid></w:tblGridChange>"#);
        self.replace(new.range(), &wrapped("tblGrid", &(merged + &change)));
    }

    pub fn crossing(&mut self, side: Side) {
        let flag = self.writer.empty(cell_tag(side));
        self.out.push_str(&format!("<w:tc><w:tcPr>{flag}</w:tcPr><w:p/></w:tc>"));
    }

    pub fn close(&mut self, frame: Versions<XmlNode<'a>>) {
        let mut node = frame.latest();
        self.frames.pop();
        if frame.lone_side() == Some(Side::Old) {
            self.out.extend(["</w:", name(node), ">"]);
            return self.controls_around(frame, TagKind::End);
        }
        self.copy_to(xml::inside(node).end);
        xml::close(node, self.out);
        self.copied = node.range().end;
        self.controls_around(frame, TagKind::End);
        // A content control around rows or cells has no steps of its own, and ends with the last of them.
        while let Some(parent) = node.parent_element()
            && name(frame.latest()) != "tbl"
            && !matches!(name(parent), "tbl" | "tr")
            && !node.next_siblings().skip(1).any(is_content)
        {
            node = parent;
        }
        self.copy_to(node.range().end);
    }

    /// Tracks the start or end of the content controls that come or go with a row or cell: those that hold nothing
    /// else, and all those in a table or row of one version.
    fn controls_around(&mut self, frame: Versions<XmlNode<'a>>, which: TagKind) {
        let Versions::Only(side, node) = frame else { return };
        let is_all_lone = self.frames.last().is_some_and(Option::is_some);
        let mut controls = Vec::new();
        let mut inner = node;
        while let Some(content) = inner.parent().filter(|&outer| name(outer) == "sdtContent" && name(node) != "tbl") {
            let is_first = !inner.prev_siblings().skip(1).any(is_content);
            let is_last = !inner.next_siblings().skip(1).any(is_content);
            let is_at_edge = if which == TagKind::End { is_last } else { is_first };
            let comes_along = is_all_lone || (is_first && is_last);
            let Some(control) = content.parent().filter(|_| is_at_edge && comes_along) else { break };
            controls.push(control);
            inner = control;
        }
        if which == TagKind::Start {
            controls.reverse();
        }
        for control in controls {
            self.control_between(side, control, which);
        }
    }
}

/// Whether it is or holds a row or cell.
fn is_content(node: XmlNode) -> bool {
    matches!(name(node), "tr" | "tc")
        || names::content(node).is_some_and(|content| xml::elements(content).any(is_content))
}

fn cell_tag(side: Side) -> &'static str {
    if side == Side::Old { "cellDel" } else { "cellIns" }
}
