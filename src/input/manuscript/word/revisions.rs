//! Accepts or rejects all the tracked changes of a part, and leaves its other bytes alone.

use std::mem;

use foldhash::HashSet;
use roxmltree::NodeId;

use super::names::{self, child, name};
use crate::input::manuscript::xml::{self, Node, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Resolution {
    Accept,
    /// Of the changes to formatting, it undoes only those of paragraphs.
    Reject,
}

pub(super) fn is_revision(name: &str) -> bool {
    matches!(name, "ins" | "del" | "moveFrom" | "moveTo" | "cellIns" | "cellDel" | "cellMerge")
        || name.ends_with("Change")
        || ((name.starts_with("move") || name.starts_with("customXml")) && name.contains("Range"))
}

/// The part's new XML, if it has any tracked change.
pub(super) fn resolve(tree: &Tree, resolution: Resolution) -> Option<String> {
    tree.descendants().find(|&node| is_revision(name(node)))?;
    let source = tree.input_text();
    let mut resolver = Resolver {
        source,
        resolution,
        out: String::with_capacity(source.len()),
        copied: 0,
        joined: String::new(),
        unended: HashSet::default(),
    };
    resolver.element(tree.root_element());
    resolver.copy_to(source.len());
    Some(resolver.out)
}

struct Resolver<'a> {
    source: &'a str,
    resolution: Resolution,
    out: String,
    /// The source is dealt with up to here.
    copied: usize,
    /// The content of paragraphs whose marks are gone, which opens the next one.
    joined: String,
    /// The paragraphs that cease to be one.
    unended: HashSet<NodeId>,
}

impl Resolver<'_> {
    fn element(&mut self, node: Node) {
        match name(node) {
            _ if self.is_gone(node) => {
                self.skip(node);
                // The other end of a range may lie in text that stays.
                let is_range = |&it: &Node| name(it).starts_with("bookmark") || name(it).starts_with("commentRange");
                self.out.extend(node.descendants().filter(is_range).map(xml::source));
            }
            "ins" | "del" | "moveFrom" | "moveTo" => self.retag(node, "", ""),
            "delText" => self.rename(node, "t"),
            "delInstrText" => self.rename(node, "instrText"),
            "p" => self.paragraph(node),
            "pPr" if self.resolution == Resolution::Reject && child(node, "pPrChange").is_some() => {
                self.skip(node);
                let former = child(node, "pPrChange").and_then(|change| child(change, "pPr"));
                self.out.extend(former.map(xml::source));
            }
            "body" | "tc" | "txbxContent" | "footnote" | "endnote" | "comment" | "hdr" | "ftr" => {
                self.find_unended(node);
                self.children(node);
            }
            other if is_revision(other) => self.skip(node),
            _ => self.children(node),
        }
    }

    fn children(&mut self, node: Node) {
        xml::elements(node).for_each(|child| self.element(child));
    }

    fn goes(&self, name: &str) -> bool {
        match self.resolution {
            Resolution::Accept => matches!(name, "del" | "moveFrom" | "cellDel"),
            Resolution::Reject => matches!(name, "ins" | "moveTo" | "cellIns"),
        }
    }

    fn says_gone(&self, properties: Option<Node>) -> bool {
        properties.is_some_and(|properties| properties.children().any(|child| self.goes(name(child))))
    }

    fn is_gone(&self, node: Node) -> bool {
        match name(node) {
            "tr" => self.says_gone(child(node, "trPr")),
            "tc" => self.says_gone(child(node, "tcPr")),
            "tbl" => names::unwrapped(node).into_iter().all(|row| name(row) != "tr" || self.is_gone(row)),
            // A fraction or the like is tracked in the last of its properties.
            "" if names::is_math(node) => {
                let control = node.first_element_child().and_then(|properties| properties.last_element_child());
                self.says_gone(control.filter(|control| control.tag_name().name() == "ctrlPr"))
                    && !self.has_content(node)
            }
            other => self.goes(other),
        }
    }

    /// Whether any run stays within `node`.
    fn has_content(&self, node: Node) -> bool {
        let stays = |child: Node| match child.tag_name().name() {
            "r" => !self.says_gone(Some(child)),
            _ => !self.goes(name(child)) && self.has_content(child),
        };
        xml::elements(node).any(stays)
    }

    /// A mark cannot go if text would run into a table or off the end of its container.
    fn find_unended(&mut self, container: Node) {
        let mut next = "";
        for block in names::unwrapped(container).into_iter().rev() {
            match name(block) {
                "tbl" if !self.is_gone(block) => next = "tbl",
                "p" => {
                    let mark_goes = self.says_gone(names::properties(block).and_then(|it| child(it, "rPr")));
                    if mark_goes && (next == "p" || (next == "tbl" && !self.has_content(block))) {
                        self.unended.insert(block.id());
                    } else {
                        next = "p";
                    }
                }
                _ => {}
            }
        }
    }

    fn paragraph(&mut self, node: Node) {
        let (properties, inside) = (names::properties(node), xml::inside(node));
        let mut joined = mem::take(&mut self.joined);
        let is_unended = self.unended.contains(&node.id());
        self.copy_to(node.range().start);
        self.copied = inside.start;
        if is_unended {
            mem::swap(&mut self.out, &mut joined);
            properties.inspect(|&properties| self.skip(properties));
        } else {
            xml::open(node, &mut self.out);
            if let Some(properties) = properties {
                self.element(properties);
                self.copy_to(properties.range().end);
            }
            self.out.push_str(&joined);
        }
        xml::elements(node).filter(|&child| Some(child) != properties).for_each(|child| self.element(child));
        self.copy_to(inside.end);
        self.copied = node.range().end;
        if is_unended {
            self.joined = mem::replace(&mut self.out, joined);
        } else {
            xml::close(node, &mut self.out);
        }
    }

    fn rename(&mut self, node: Node, local: &str) {
        let prefix = xml::written_name(node).strip_suffix(name(node)).unwrap_or_default();
        self.retag(node, &format!(r#"<{prefix}{local} xml:space="preserve">"#), &format!("</{prefix}{local}>"));
    }

    fn retag(&mut self, node: Node, start: &str, end: &str) {
        let inside = xml::inside(node);
        self.copy_to(node.range().start);
        self.out.push_str(start);
        self.copied = inside.start;
        self.children(node);
        self.copy_to(inside.end);
        self.out.push_str(end);
        self.copied = node.range().end;
    }

    fn skip(&mut self, node: Node) {
        self.copy_to(node.range().start);
        self.copied = node.range().end;
    }

    fn copy_to(&mut self, end: usize) {
        self.out.push_str(&self.source[self.copied..end]);
        self.copied = end;
    }
}
