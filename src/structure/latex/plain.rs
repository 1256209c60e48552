//! The words of a title without their markup. Formulas and unknown commands stay as they are written.

use bstr::ByteSlice;

use super::{Kind, Node, Role};

/// The words that some nodes of `text` print, on one line.
pub(crate) fn plain(text: &[u8], nodes: &[Node]) -> String {
    let mut words = Vec::new();
    write(text, nodes, &mut words);
    words.to_str_lossy().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn write(text: &[u8], nodes: &[Node], words: &mut Vec<u8>) {
    for node in nodes {
        let source = &text[node.bytes.clone()];
        match (node.kind, node.text_argument()) {
            (Kind::Text, _) => words.extend(source.replace("~", " ")),
            (Kind::Group, _) => write(text, &node.children, words),
            (Kind::Comment | Kind::Command(Role::Label | Role::Note | Role::Layout | Role::Font), _) => {}
            (Kind::Break | Kind::Command(Role::Space | Role::LineBreak), _) => words.push(b' '),
            (Kind::Command(Role::Symbol), _) if node.is_named("& % # _ $") => words.extend(node.name),
            (Kind::Command(Role::Style | Role::Holder), Some(argument)) => write(text, &argument.children, words),
            _ => words.extend(source),
        }
    }
}
