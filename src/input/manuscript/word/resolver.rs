//! Accepts or rejects the tracked changes of a part, and leaves its other bytes alone.

use std::mem;

use foldhash::HashSet;
use roxmltree::NodeId;

use super::names::{self, child, name};
use super::revisions::{Resolution, is_revision, is_tracker};
use crate::input::manuscript::xml::{self, XmlNode, XmlTree};

/// The part's new XML, if it has any tracked change.
pub(super) fn resolve(tree: &XmlTree, resolution: &Resolution) -> Option<String> {
    tree.descendants().find(|&node| is_revision(name(node)))?;
    let source = tree.input_text();
    let mut resolver = Resolver {
        source,
        resolution,
        out: String::with_capacity(source.len()),
        copied: 0,
        joined: String::new(),
        merging: HashSet::default(),
        staying_bookmarks: HashSet::default(),
    };
    resolver.find_staying_bookmarks(tree.root_element());
    resolver.element(tree.root_element());
    resolver.copy_to(source.len());
    Some(resolver.out)
}

struct Resolver<'a> {
    source: &'a str,
    resolution: &'a Resolution,
    out: String,
    /// The source is dealt with up to here.
    copied: usize,
    /// The content of paragraphs whose marks are gone, which opens the next one.
    joined: String,
    /// The paragraphs whose marks go, so that they merge into the next.
    merging: HashSet<NodeId>,
    /// The ids of the bookmarks that have an end outside the text that goes.
    staying_bookmarks: HashSet<String>,
}

impl Resolver<'_> {
    fn element(&mut self, node: XmlNode) {
        match name(node) {
            _ if self.resolution.is_gone(node) => self.remove(node),
            _ if is_tracker(node) => self.unwrap(node, node),
            "delText" => self.rename(node, "t"),
            "delInstrText" => self.rename(node, "instrText"),
            "p" => self.paragraph(node),
            "sdt" if self.resolution.loses_tags(node) => self.unwrap(node, names::content(node).unwrap_or(node)),
            "body" | "tc" | "txbxContent" | "footnote" | "endnote" | "comment" | "hdr" | "ftr" => {
                self.find_merging(node);
                self.children(node);
            }
            other if is_revision(other) => self.skip(node),
            _ => match self.resolution.former(node) {
                Some(former) => self.restore(node, former),
                None if name(node) == "tblGrid" => self.grid(node),
                None => self.children(node),
            },
        }
    }

    fn children(&mut self, node: XmlNode) {
        for child in xml::elements(node) {
            self.element(child);
        }
    }

    fn find_staying_bookmarks(&mut self, node: XmlNode) {
        for child in xml::elements(node).filter(|&child| !self.resolution.is_gone(child)) {
            if name(child).starts_with("bookmark") {
                self.staying_bookmarks.extend(xml::attribute(child, "id").map(str::to_owned));
            } else {
                self.find_staying_bookmarks(child);
            }
        }
    }

    /// Leaves only the ends of ranges whose other end may lie in text that stays.
    fn remove(&mut self, node: XmlNode) {
        self.skip(node);
        for inner in node.descendants() {
            let stays = || xml::attribute(inner, "id").is_some_and(|id| self.staying_bookmarks.contains(id));
            if name(inner).starts_with("commentRange") || (name(inner).starts_with("bookmark") && stays()) {
                self.out.push_str(xml::source(inner));
            }
        }
    }

    /// Puts back the `former` properties. A change covers neither a paragraph's mark nor a section's headers.
    fn restore(&mut self, properties: XmlNode, former: XmlNode) {
        self.copy_to(properties.range().start);
        xml::open(properties, &mut self.out);
        let references = xml::elements(properties).filter(|&child| name(child).ends_with("Reference"));
        self.out.extend(references.map(xml::source));
        self.out.extend(xml::elements(former).filter(|&child| !is_revision(name(child))).map(xml::source));
        for kept in xml::elements(properties).filter(|&child| matches!(name(child), "rPr" | "sectPr")) {
            self.copied = kept.range().start;
            self.element(kept);
            self.copy_to(kept.range().end);
        }
        xml::close(properties, &mut self.out);
        self.copied = properties.range().end;
    }

    /// Drops the columns whose cells go in every row.
    fn grid(&mut self, grid: XmlNode) {
        let named =
            |parent, wanted| names::unwrapped(parent).into_iter().filter(move |&element| name(element) == wanted);
        let mut covered = HashSet::default();
        let mut emptied = HashSet::default();
        for row in grid.parent().into_iter().flat_map(|table| named(table, "tr")) {
            let mut column = names::skipped_columns(row);
            for cell in named(row, "tc") {
                let columns = column..column + names::column_span(cell);
                column = columns.end;
                if self.resolution.is_gone(cell) {
                    emptied.extend(columns);
                } else if columns.len() == 1 && !self.resolution.is_gone(row) {
                    covered.extend(columns);
                }
            }
        }
        for (index, column) in xml::elements(grid).enumerate() {
            if name(column) != "gridCol" || (emptied.contains(&index) && !covered.contains(&index)) {
                self.skip(column);
            }
        }
    }

    /// A mark cannot go if text would run into a table or off the end of its container.
    fn find_merging(&mut self, container: XmlNode) {
        // The name of the next block that stays.
        let mut next = "";
        for block in names::unwrapped(container).into_iter().rev() {
            match name(block) {
                "tbl" if !self.resolution.is_gone(block) => next = "tbl",
                "p" => {
                    let can_go = || next == "p" || (next == "tbl" && !self.resolution.has_content(block));
                    if self.resolution.loses_mark(block) && can_go() {
                        self.merging.insert(block.id());
                    } else {
                        next = "p";
                    }
                }
                _ => {}
            }
        }
    }

    fn paragraph(&mut self, node: XmlNode) {
        let before = mem::take(&mut self.joined);
        let properties = child(node, "pPr").filter(|&properties| node.first_element_child() == Some(properties));
        self.copy_to(node.range().start);
        self.copied = xml::inside(node).start;
        if self.merging.contains(&node.id()) {
            // Its content is written aside, for the paragraph that it merges into.
            let written = mem::replace(&mut self.out, before);
            if let Some(properties) = properties {
                self.skip(properties);
            }
            self.paragraph_content(node, properties);
            self.joined = mem::replace(&mut self.out, written);
            return;
        }
        xml::open(node, &mut self.out);
        if let Some(properties) = properties {
            self.element(properties);
            self.copy_to(properties.range().end);
        }
        self.out.push_str(&before);
        self.paragraph_content(node, properties);
        xml::close(node, &mut self.out);
    }

    /// Writes what follows the `properties` of a paragraph, without its end tag.
    fn paragraph_content(&mut self, paragraph: XmlNode, properties: Option<XmlNode>) {
        for child in xml::elements(paragraph).filter(|&child| Some(child) != properties) {
            self.element(child);
        }
        self.copy_to(xml::inside(paragraph).end);
        self.copied = paragraph.range().end;
    }

    fn rename(&mut self, node: XmlNode, local: &str) {
        let prefix = xml::written_prefix(node);
        self.copy_to(node.range().start);
        self.out.push_str(&format!(r#"<{prefix}{local} xml:space="preserve">"#));
        self.out.push_str(&self.source[xml::inside(node)]);
        self.out.push_str(&format!("</{prefix}{local}>"));
        self.copied = node.range().end;
    }

    /// Replaces `node` by the children of `content`, which is that node or lies within it.
    fn unwrap(&mut self, node: XmlNode, content: XmlNode) {
        let inside = xml::inside(content);
        self.copy_to(node.range().start);
        self.copied = inside.start;
        self.children(content);
        self.copy_to(inside.end);
        self.copied = node.range().end;
    }

    fn skip(&mut self, node: XmlNode) {
        self.copy_to(node.range().start);
        self.copied = node.range().end;
    }

    fn copy_to(&mut self, end: usize) {
        self.out.push_str(&self.source[self.copied..end]);
        self.copied = end;
    }
}
