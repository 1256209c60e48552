//! OpenDocument's parts and elements.

use crate::input::manuscript::xml::XmlNode;

pub(super) const CONTENT: &str = "content.xml";
const NAMESPACE_START: &str = "urn:oasis:names:tc:opendocument:xmlns:";

/// An element's usual prefix, such as `text` or `table`, and its local name.
pub(super) fn name(node: XmlNode<'_>) -> (&str, &str) {
    let tag = node.tag_name();
    let family = tag.namespace().and_then(|namespace| namespace.strip_prefix(NAMESPACE_START)?.split(':').next());
    (family.unwrap_or_default(), tag.name())
}

pub(super) fn local_name(node: XmlNode<'_>) -> &str {
    node.tag_name().name()
}

/// Whether an element is a frame, a shape or the like.
pub(super) fn is_drawing(node: XmlNode) -> bool {
    matches!(name(node), ("drawing", _))
}
