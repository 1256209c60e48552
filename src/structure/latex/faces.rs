//! How the words of LaTeX are set, and which bytes only say so.

use std::ops::Range;

use super::{Holds, Macros, NodeKind, Parser, TexNode, TexRole};
use crate::structure::Face;

/// Faces over bytes, which may overlap.
pub(in crate::structure) fn faces(text: &[u8]) -> Vec<(Range<usize>, Face)> {
    let mut spans = Vec::new();
    for node in Parser::new(text, Macros::default()) {
        node.walk(&mut |node| add(node, &mut spans));
    }
    spans
}

/// Returns whether what the node holds has faces of its own.
fn add(node: &TexNode, spans: &mut Vec<(Range<usize>, Face)>) -> bool {
    let bytes = node.bytes.clone();
    let mut enclose = |inner: &Range<usize>, face: Option<Face>| {
        spans.push((bytes.start..inner.start, Face::Markup));
        spans.push((inner.end..bytes.end, Face::Markup));
        spans.extend(face.map(|face| (inner.clone(), face)));
    };
    match (node.kind, node.arguments().last()) {
        (NodeKind::Command(TexRole::Heading(_)), Some(title)) => enclose(&title.inner, None),
        (NodeKind::Command(_), Some(held)) if node.is_named("hypertarget") => {
            let heading =
                held.children.iter().find(|child| matches!(child.kind, NodeKind::Command(TexRole::Heading(_))));
            enclose(heading.map_or(&held.inner, |heading| &heading.bytes), None);
        }
        (NodeKind::Command(TexRole::Style), Some(words)) if style(node).is_some() => enclose(&words.inner, style(node)),
        (NodeKind::Command(TexRole::Address), Some(address)) => enclose(&address.inner, Some(Face::Link)),
        (NodeKind::Verbatim { is_display: false }, _) => enclose(&node.inner, Some(Face::Code)),
        (NodeKind::Command(TexRole::Label), _) => {
            spans.push((bytes, Face::Markup));
            return false;
        }
        (NodeKind::Formula { is_display: false } | NodeKind::Command(TexRole::Reference | TexRole::Citation), _) => {
            spans.push((bytes, Face::Formula));
            return false;
        }
        (NodeKind::Formula { .. } | NodeKind::Environment(Holds::Picture), _) => return false,
        (NodeKind::Command(_), _) if node.name.first().is_some_and(u8::is_ascii_alphabetic) => {
            spans.push((bytes.start..bytes.end.min(bytes.start + 1 + node.name.len()), Face::Formula));
        }
        _ => {}
    }
    true
}

fn style(command: &TexNode) -> Option<Face> {
    match command.name {
        b"emph" | b"textit" | b"textsl" => Some(Face::Emphasis),
        b"textbf" => Some(Face::Strong),
        b"texttt" => Some(Face::Code),
        _ => None,
    }
}
