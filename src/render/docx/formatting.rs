//! Compares the formatting of what is kept. A paragraph's style is tracked; the rest is only reported.

use foldhash::HashMap;

use crate::input::manuscript::model::{self, Inline, Kind, Paragraph};
use crate::input::manuscript::word::names::{self, child, name, value};
use crate::input::manuscript::word::{Styles, field_code};
use crate::input::manuscript::xml::{self, Node};
use crate::pair::Pair;

pub struct Formatting<'a> {
    styles: Pair<&'a Styles<'a>>,
    /// Text that never was in a Word file has no formatting to compare.
    is_compared: bool,
    last_compared: Option<Pair<&'a Inline<'a>>>,
    /// For each old list, the new one that its kept items are in.
    pub lists: HashMap<&'a str, &'a str>,
    pub text_differs: bool,
    pub paragraphs_differ: bool,
    pub tables_differ: bool,
    pub field_codes_differ: bool,
}

impl<'a> Formatting<'a> {
    pub fn new(styles: Pair<&'a Styles<'a>>, is_compared: bool) -> Self {
        Formatting {
            styles,
            is_compared,
            last_compared: None,
            lists: HashMap::default(),
            text_differs: false,
            paragraphs_differ: false,
            tables_differ: false,
            field_codes_differ: false,
        }
    }

    pub fn compare(&mut self, inlines: Pair<&'a Inline<'a>>) {
        let is_last = |last: Pair<&Inline>| std::ptr::eq(last.old, inlines.old) && std::ptr::eq(last.new, inlines.new);
        if !self.is_compared || self.last_compared.replace(inlines).is_some_and(is_last) {
            return;
        }
        match inlines.new.kind {
            Kind::Field(_) => {
                self.field_codes_differ |= field_code(inlines.old).trim() != field_code(inlines.new).trim()
            }
            Kind::Text if !self.text_differs => {
                self.text_differs = differ(inlines.map(|inline| names::properties(inline.node?.parent()?)))
            }
            _ => {}
        }
    }

    /// Whether the mark that two paragraphs share needs a tracked change of its properties.
    pub fn compare_paragraphs(&mut self, paragraphs: Pair<&'a Paragraph<'a>>, is_one_to_one: bool) -> bool {
        let properties = paragraphs.map(|paragraph| names::properties(paragraph.node?));
        if let Pair { old: Some(old), new: Some(new) } = properties.map(|it| value(child(it?, "numPr")?, "numId")) {
            self.lists.entry(old).or_insert(new);
        }
        if paragraphs.old.role != paragraphs.new.role {
            return true;
        }
        if !self.is_compared {
            return false;
        }
        let styles = properties.map(|properties| value(properties?, "pStyle"));
        let former_style = styles.old.and_then(|id| self.styles.new.counterpart(self.styles.old, id));
        let is_restyled = (styles.old != styles.new
            && self.styles.new.or_default(former_style) != self.styles.new.or_default(styles.new))
            || (!is_one_to_one && differ(properties));
        self.paragraphs_differ = self.paragraphs_differ || (!is_restyled && differ(properties));
        is_restyled
    }

    /// For a table, row or cell.
    pub fn compare_frames(&mut self, frames: Pair<Node>) {
        let properties = frames.map(|frame| xml::elements(frame).take(2).find(|&it| name(it).ends_with("Pr")));
        self.tables_differ = self.tables_differ || (self.is_compared && differ(properties));
    }
}

fn differ(properties: Pair<Option<Node>>) -> bool {
    properties.old.map(xml::source) != properties.new.map(xml::source)
        && properties.old.map_or(0, fingerprint) != properties.new.map_or(0, fingerprint)
}

/// Of what an element's children say about looks, in whichever order. It is 0 if they say nothing.
pub fn fingerprint(properties: Node) -> u64 {
    let counts = |&node: &Node| match name(node) {
        // Proofing and bookkeeping, and what is compared elsewhere.
        "" | "lang" | "noProof" | "rsid" | "cnfStyle" | "pStyle" | "numPr" | "sectPr" => false,
        "rPr" => name(properties) != "pPr",
        other => !other.ends_with("Reference"),
    };
    let of_child = |node: Node| {
        let attributes = node.attributes().filter(|attribute| attribute.name() != "hint");
        let content =
            attributes.map(|it| model::key((it.name(), it.value()))).fold(fingerprint(node), u64::wrapping_add);
        if content == 0 && matches!(name(node), "rFonts" | "rPr" | "pPr") {
            0
        } else {
            model::key((name(node), content))
        }
    };
    xml::elements(properties).filter(counts).map(of_child).fold(0, u64::wrapping_add)
}
