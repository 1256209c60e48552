//! Word's elements, by namespace and in both dialects, Transitional and Strict.

use crate::input::manuscript::model::PageSection;
use crate::input::manuscript::xml::{self, XmlNode};

pub(crate) const WORD: [&str; 2] = [
    "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "http://purl.oclc.org/ooxml/wordprocessingml/main",
];
pub(crate) const MATH: [&str; 2] =
    ["http://schemas.openxmlformats.org/officeDocument/2006/math", "http://purl.oclc.org/ooxml/officeDocument/math"];
pub(crate) const RELATIONSHIPS: [&str; 2] = [
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "http://purl.oclc.org/ooxml/officeDocument/relationships",
];

pub(crate) fn is_in(namespaces: [&str; 2], namespace: Option<&str>) -> bool {
    namespace.is_some_and(|namespace| namespaces.contains(&namespace))
}

/// The local name of one of Word's own elements, and otherwise nothing.
pub(crate) fn name(node: XmlNode<'_>) -> &str {
    let tag = node.tag_name();
    if is_in(WORD, tag.namespace()) { tag.name() } else { "" }
}

pub(crate) fn is_math(node: XmlNode) -> bool {
    is_in(MATH, node.tag_name().namespace())
}

pub(crate) fn child<'a>(node: XmlNode<'a>, wanted: &str) -> Option<XmlNode<'a>> {
    node.children().find(|&child| name(child) == wanted)
}

/// The properties of a paragraph or run, which come first.
pub(crate) fn properties(node: XmlNode<'_>) -> Option<XmlNode<'_>> {
    node.first_element_child().filter(|&first| matches!(name(first), "pPr" | "rPr"))
}

/// The `w:val` of a child.
pub(crate) fn value<'a>(node: XmlNode<'a>, wanted: &str) -> Option<&'a str> {
    xml::attribute(child(node, wanted)?, "val")
}

/// Whether an attribute holds the id of a relationship.
pub(crate) fn is_reference(attribute: &roxmltree::Attribute) -> bool {
    (is_in(RELATIONSHIPS, attribute.namespace()) || attribute.name() == "relid") && !attribute.value().is_empty()
}

/// The element that holds the content of a wrapper, such as a link or a content control.
pub(crate) fn content(node: XmlNode<'_>) -> Option<XmlNode<'_>> {
    match name(node) {
        "sdt" => child(node, "sdtContent"),
        "hyperlink" | "smartTag" | "customXml" | "fldSimple" | "dir" | "bdo" => Some(node),
        // Each branch says the same.
        "" if node.tag_name().name() == "AlternateContent" => node.first_element_child(),
        _ => None,
    }
}

/// The children of `node`, with each wrapper replaced by its content.
pub(crate) fn unwrapped(node: XmlNode<'_>) -> Vec<XmlNode<'_>> {
    fn gather<'a>(node: XmlNode<'a>, found: &mut Vec<XmlNode<'a>>) {
        for child in xml::elements(node) {
            match content(child) {
                Some(content) => gather(content, found),
                None => found.push(child),
            }
        }
    }
    let mut found = Vec::new();
    gather(node, &mut found);
    found
}

/// Word's tables have at most 63 columns. This bound leaves other programs room, and keeps grids small.
const MAX_SPAN: usize = 256;

/// The columns of its table's grid that a cell covers.
pub(crate) fn column_span(cell: XmlNode) -> usize {
    let span = child(cell, "tcPr").and_then(|properties| value(properties, "gridSpan")?.parse().ok());
    span.unwrap_or(1).clamp(1, MAX_SPAN)
}

/// The columns of its table's grid that lie before a row's first cell.
pub(crate) fn skipped_columns(row: XmlNode) -> usize {
    let skipped = child(row, "trPr").and_then(|properties| value(properties, "gridBefore")?.parse().ok());
    skipped.unwrap_or(0).min(MAX_SPAN)
}

/// Whether a switch such as `w:checked` is there and on.
pub(crate) fn is_on(switch: Option<XmlNode>) -> bool {
    switch.is_some_and(|switch| !matches!(xml::attribute(switch, "val"), Some("0" | "false" | "off")))
}

/// Which of a section's headers and footers an element refers to, as an index into [`PageSection::SLOTS`].
pub(crate) fn slot_of(reference: XmlNode) -> Option<usize> {
    let slot = (name(reference).strip_suffix("Reference")?, xml::attribute(reference, "type").unwrap_or("default"));
    PageSection::SLOTS.iter().position(|&known| known == slot)
}
