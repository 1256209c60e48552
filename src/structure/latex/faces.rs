//! How the words of LaTeX are set, and which bytes only say so.

use std::ops::Range;

use super::{Body, Kind, Macros, Node, Parser, Role};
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
fn add(node: &Node, spans: &mut Vec<(Range<usize>, Face)>) -> bool {
    let bytes = node.bytes.clone();
    let mut enclose = |inner: &Range<usize>, face: Option<Face>| {
        spans.push((bytes.start..inner.start, Face::Markup));
        spans.push((inner.end..bytes.end, Face::Markup));
        spans.extend(face.map(|face| (inner.clone(), face)));
    };
    match (node.kind, node.arguments().last()) {
        (Kind::Command(Role::Heading(_)), Some(title)) => enclose(&title.inner, None),
        (Kind::Command(_), Some(held)) if node.is_named("hypertarget") => {
            let heading = held.children.iter().find(|child| matches!(child.kind, Kind::Command(Role::Heading(_))));
            enclose(heading.map_or(&held.inner, |heading| &heading.bytes), None);
        }
        (Kind::Command(Role::Style), Some(words)) if style(node).is_some() => enclose(&words.inner, style(node)),
        (Kind::Command(Role::Address), Some(address)) => enclose(&address.inner, Some(Face::Link)),
        (Kind::Verbatim { is_display: false }, _) => enclose(&node.inner, Some(Face::Code)),
        (Kind::Command(Role::Label), _) => {
            spans.push((bytes, Face::Markup));
            return false;
        }
        (Kind::Formula { is_display: false } | Kind::Command(Role::Reference | Role::Citation), _) => {
            spans.push((bytes, Face::Formula));
            return false;
        }
        (Kind::Formula { .. } | Kind::Environment(Body::Picture), _) => return false,
        (Kind::Command(_), _) if node.name.first().is_some_and(u8::is_ascii_alphabetic) => {
            spans.push((bytes.start..bytes.end.min(bytes.start + 1 + node.name.len()), Face::Formula));
        }
        _ => {}
    }
    true
}

fn style(command: &Node) -> Option<Face> {
    match command.name {
        b"emph" | b"textit" | b"textsl" => Some(Face::Emphasis),
        b"textbf" => Some(Face::Strong),
        b"texttt" => Some(Face::Code),
        _ => None,
    }
}
