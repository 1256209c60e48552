//! What two pieces of LaTeX must share to print alike.

use std::ops::Range;

use crate::structure::latex::{NodeKind, ReadAs, TexMode, TexNode, TexRole, append, is_letter};

/// Adds the `bytes` of `text`, which hold some of these `nodes`, without comments and with no more space than counts.
/// In a formula no space counts, nor a label, nor whether it stands between `$` or `\(`.
pub(super) fn spell(text: &[u8], bytes: Range<usize>, nodes: &[TexNode], mode: TexMode, out: &mut Vec<u8>) {
    let mut at = bytes.start;
    for node in nodes.iter().filter(|node| bytes.start <= node.bytes.start && node.bytes.end <= bytes.end) {
        add_without_spaces(&text[at..node.bytes.start], out);
        at = node.bytes.end;
        let source = node.source(text);
        match node.kind {
            NodeKind::Comment => {}
            NodeKind::Command(TexRole::Label) if mode == TexMode::Math => {}
            NodeKind::Text | NodeKind::Break if mode == TexMode::Math => add_without_spaces(source, out),
            NodeKind::Verbatim { .. } => out.extend(source.iter().filter(|&&byte| byte != b'\r')),
            NodeKind::Formula { is_display } => {
                let has_plain_opener = node.name.is_empty() || node.is_named("[ ( math displaymath ensuremath");
                let start = if has_plain_opener { node.inner.start } else { node.bytes.start };
                out.extend(if is_display { "$$" } else { "$" }.as_bytes());
                spell(text, start..node.inner.end, &node.children, TexMode::Math, out);
                out.push(b'$');
            }
            _ if node.children.is_empty() => add_with_single_spaces(source, out),
            NodeKind::Argument(ReadAs::Text) => spell(text, node.bytes.clone(), &node.children, TexMode::Text, out),
            _ => spell(text, node.bytes.clone(), &node.children, mode, out),
        }
    }
    add_without_spaces(&text[at..bytes.end], out);
}

fn add_without_spaces(source: &[u8], out: &mut Vec<u8>) {
    for word in source.split(u8::is_ascii_whitespace) {
        append(out, word);
    }
}

fn add_with_single_spaces(source: &[u8], out: &mut Vec<u8>) {
    for (index, word) in source.split(u8::is_ascii_whitespace).enumerate() {
        if index > 0 && out.last() != Some(&b' ') {
            out.push(b' ');
        }
        append(out, word);
    }
}

/// The letters and digits of some LaTeX that are not the name of a command.
pub(super) fn printed_letters(source: &[u8]) -> Vec<u8> {
    let mut letters = Vec::new();
    let mut is_in_name = false;
    for &byte in source {
        is_in_name = byte == b'\\' || (is_in_name && is_letter(byte));
        if !is_in_name && (byte.is_ascii_alphanumeric() || !byte.is_ascii()) {
            letters.push(byte);
        }
    }
    letters
}
