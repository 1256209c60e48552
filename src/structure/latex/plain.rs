//! The words of a title without their markup. Formulas and unknown commands stay as they are written.

use bstr::ByteSlice;

use super::{NodeKind, TexNode, TexRole};

/// The words that some nodes of `text` print, on one line.
pub(super) fn plain(text: &[u8], nodes: &[TexNode]) -> String {
    let mut words = Vec::new();
    write(text, nodes, &mut words);
    words.to_str_lossy().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn write(text: &[u8], nodes: &[TexNode], words: &mut Vec<u8>) {
    for node in nodes {
        let source = node.source(text);
        match (node.kind, node.text_argument()) {
            (NodeKind::Text, _) => words.extend(source.replace("~", " ")),
            (NodeKind::Group, _) => write(text, &node.children, words),
            (
                NodeKind::Comment | NodeKind::Command(TexRole::Label | TexRole::Note | TexRole::Layout | TexRole::Font),
                _,
            ) => {}
            (NodeKind::Break | NodeKind::Command(TexRole::Space | TexRole::LineBreak), _) => words.push(b' '),
            (NodeKind::Command(TexRole::Symbol), _) if node.is_named("& % # _ $") => words.extend(node.name),
            (NodeKind::Command(TexRole::Style | TexRole::Holder), Some(argument)) => {
                write(text, &argument.children, words)
            }
            _ => words.extend(source),
        }
    }
}
