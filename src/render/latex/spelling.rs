//! What two pieces of LaTeX must share to print alike.

use std::ops::Range;

use crate::structure::latex::{Content, Kind, Node, Role, append, is_letter};

/// The `bytes` of `text`, which hold these `nodes`, without comments and labels and with no more space than counts.
pub(super) fn spell(text: &[u8], bytes: Range<usize>, nodes: &[Node], is_formula: bool, out: &mut Vec<u8>) {
    let mut at = bytes.start;
    for node in nodes.iter().filter(|node| bytes.start <= node.bytes.start && node.bytes.end <= bytes.end) {
        squeeze(&text[at..node.bytes.start], false, out);
        at = node.bytes.end;
        match node.kind {
            Kind::Comment => {}
            Kind::Command(Role::Label) if is_formula => {}
            Kind::Verbatim { .. } => out.extend(text[node.bytes.clone()].iter().filter(|&&byte| byte != b'\r')),
            Kind::Text | Kind::Break => squeeze(&text[node.bytes.clone()], !is_formula, out),
            Kind::Formula { is_display } => {
                let is_plain = node.is_named(" [ ( math displaymath ensuremath");
                out.extend(if is_display { "$$" } else { "$" }.as_bytes());
                let start = if is_plain { node.inner.start } else { node.bytes.start };
                spell(text, start..node.inner.end, &node.children, true, out);
                out.push(b'$');
            }
            _ if node.children.is_empty() => squeeze(&text[node.bytes.clone()], true, out),
            kind => {
                let is_formula = is_formula && kind != Kind::Argument(Content::Text);
                spell(text, node.bytes.clone(), &node.children, is_formula, out);
            }
        }
    }
    squeeze(&text[at..bytes.end], false, out);
}

fn squeeze(source: &[u8], keeps_space: bool, out: &mut Vec<u8>) {
    for (index, word) in source.split(u8::is_ascii_whitespace).enumerate() {
        if index > 0 && keeps_space && out.last() != Some(&b' ') {
            out.push(b' ');
        }
        append(out, word);
    }
}

/// The letters and digits of some LaTeX that are not the name of a command.
pub(super) fn printed_letters(source: &[u8]) -> impl Iterator<Item = u8> {
    let mut is_in_name = false;
    source.iter().copied().filter(move |&byte| {
        is_in_name = byte == b'\\' || (is_in_name && is_letter(byte));
        !is_in_name && (byte.is_ascii_alphanumeric() || !byte.is_ascii())
    })
}
