//! XML within limits, and the places of its tags.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::fault::ManuscriptFault;

pub(crate) type XmlNode<'a> = roxmltree::Node<'a, 'a>;
pub(crate) type XmlTree<'a> = roxmltree::Document<'a>;

pub(crate) const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;

/// A million words take 10 to 60 MiB, by how finely their runs are split.
const MAX_BYTES: u64 = 128 << 20;
/// Tags and attributes. Each takes some 70 bytes in a tree, however short it is.
const MAX_MARKUP: usize = 10_000_000;
/// The readers recurse. Tables nested 20 deep, which is Word's limit, need about 70 levels.
const MAX_DEPTH: usize = 256;
/// The parser compares the attributes of an element in pairs, and so the namespaces in scope. Word declares about 40.
const MAX_ATTRIBUTES: usize = 256;
/// So many of those comparisons take as long as a tag.
const COMPARISONS_PER_TAG: usize = 256;

/// How much of the limits one document has used.
#[derive(Clone, Copy, Default)]
pub(crate) struct Allowance {
    bytes: u64,
    markup: usize,
}

impl Allowance {
    /// Also for what the XML asks to be repeated.
    pub fn spend_bytes(&mut self, count: u64) -> Result<(), ManuscriptFault> {
        self.bytes = self.bytes.saturating_add(count);
        if self.bytes > MAX_BYTES {
            return Err(ManuscriptFault::OverLimit(format!("it unpacks to more than {} MiB of XML", MAX_BYTES >> 20)));
        }
        Ok(())
    }

    pub fn spend_markup(&mut self, count: usize) -> Result<(), ManuscriptFault> {
        self.markup = self.markup.saturating_add(count);
        if self.markup > MAX_MARKUP {
            return Err(ManuscriptFault::OverLimit(format!("its XML has more than {MAX_MARKUP} tags and attributes")));
        }
        Ok(())
    }

    /// The tree of a `part`, if it is within the limits.
    pub fn parse<'a>(&mut self, part: &str, xml: &'a str) -> Result<XmlTree<'a>, ManuscriptFault> {
        self.admit(part, xml, |_| {})?;
        parse(part, xml)
    }

    /// Checks the limits without building a tree, and shows each element's local name to `see`.
    pub fn admit(&mut self, part: &str, xml: &str, mut see: impl FnMut(&str)) -> Result<(), ManuscriptFault> {
        // The tree's parser reserves its memory by these two characters.
        self.spend_markup(memchr::memchr2_iter(b'<', b'=', xml.as_bytes()).count())?;
        let mut reader = Reader::from_str(xml);
        // For each element that is open, the number of namespaces in scope.
        let mut scopes: Vec<usize> = Vec::new();
        loop {
            match reader.read_event().map_err(|error| ManuscriptFault::damaged(part, error))? {
                Event::Start(tag) => {
                    see(tag.local_name().into_inner());
                    scopes.push(self.admit_tag(&tag, &scopes)?);
                }
                Event::Empty(tag) => {
                    see(tag.local_name().into_inner());
                    self.admit_tag(&tag, &scopes)?;
                }
                Event::End(_) => drop(scopes.pop()),
                Event::DocType(_) => return Err(ManuscriptFault::damaged(part, "it has a DTD, which is never read")),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }

    /// Returns the number of namespaces in scope.
    fn admit_tag(&mut self, tag: &BytesStart, scopes: &[usize]) -> Result<usize, ManuscriptFault> {
        if scopes.len() >= MAX_DEPTH {
            return Err(ManuscriptFault::OverLimit(format!("its XML is nested more than {MAX_DEPTH} deep")));
        }
        let inherited = scopes.last().copied().unwrap_or(0);
        let raw = tag.attributes_raw();
        if raw.len() <= MAX_ATTRIBUTES && !raw.contains("xmlns") {
            return Ok(inherited);
        }
        let mut count = 0;
        let mut declared = 0;
        for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
            count += 1;
            declared += usize::from(attribute.key.as_namespace_binding().is_some());
        }
        let compared = if declared > 0 { count.max(inherited + declared) } else { count };
        if compared > MAX_ATTRIBUTES {
            let cause = format!("an XML element has more than {MAX_ATTRIBUTES} attributes or namespaces");
            return Err(ManuscriptFault::OverLimit(cause));
        }
        self.spend_markup(compared * compared / COMPARISONS_PER_TAG)?;
        Ok(inherited + declared)
    }
}

/// Only for XML that was [admitted](Allowance::admit).
pub(crate) fn parse<'a>(part: &str, xml: &'a str) -> Result<XmlTree<'a>, ManuscriptFault> {
    XmlTree::parse(xml).map_err(|error| ManuscriptFault::damaged(part, error))
}

pub(crate) fn elements(node: XmlNode<'_>) -> impl DoubleEndedIterator<Item = XmlNode<'_>> {
    node.children().filter(XmlNode::is_element)
}

/// The first child with a local name, in whichever namespace.
pub(crate) fn child<'a>(node: XmlNode<'a>, name: &str) -> Option<XmlNode<'a>> {
    elements(node).find(|child| child.tag_name().name() == name)
}

/// An attribute, in whichever namespace.
pub(crate) fn attribute<'a>(node: XmlNode<'a>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

/// All the text directly in an element, which a comment may have split.
pub(crate) fn texts(node: XmlNode<'_>) -> impl Iterator<Item = &str> {
    node.children().filter(XmlNode::is_text).filter_map(|text| text.text())
}

pub(crate) fn source(node: XmlNode<'_>) -> &str {
    &node.document().input_text()[node.range()]
}

/// What lies between an element's tags. For `<a/>` it is the empty range at its end.
pub(crate) fn inside(node: XmlNode) -> Range<usize> {
    let Range { start, end } = node.range();
    if source(node).ends_with("/>") {
        return end..end;
    }
    let end_tag = start + source(node).rfind('<').unwrap_or(0);
    start_tag_len(source(node)).map_or(end_tag, |len| start + len)..end_tag
}

/// The tag ends at the first `>` outside the value of an attribute.
fn start_tag_len(element: &str) -> Option<usize> {
    let mut open_quote = None;
    for (at, byte) in element.bytes().enumerate() {
        match (open_quote, byte) {
            (None, b'>') => return Some(at + 1),
            (None, b'"' | b'\'') => open_quote = Some(byte),
            (Some(quote), _) if quote == byte => open_quote = None,
            _ => {}
        }
    }
    None
}

/// An element's name as it is written, with any prefix.
pub(crate) fn written_name(node: XmlNode<'_>) -> &str {
    source(node)[1..].split([' ', '\t', '\r', '\n', '/', '>']).next().unwrap_or_default()
}

/// The start of an element's name up to its local part, such as `w:`.
pub(crate) fn written_prefix(node: XmlNode<'_>) -> &str {
    written_name(node).strip_suffix(node.tag_name().name()).unwrap_or_default()
}

/// Writes an element's start tag, also if it is written `<a/>`.
pub(crate) fn open(node: XmlNode, out: &mut String) {
    let tag = &node.document().input_text()[node.range().start..inside(node).start];
    out.push_str(tag.strip_suffix("/>").unwrap_or(&tag[..tag.len() - 1]));
    out.push('>');
}

pub(crate) fn close(node: XmlNode, out: &mut String) {
    out.extend(["</", written_name(node), ">"]);
}
