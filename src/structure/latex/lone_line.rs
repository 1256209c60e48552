//! What one line of LaTeX tells by itself, without the lines above it.

use std::ops::Range;

use super::lexer::{self, TexToken};
use super::{Macros, NodeKind, Parser, TexNode, TexRole, is_among, is_phrase};
use crate::text;

/// The rest of a line after the commands that open it: `Suppose not.` of `\item\label{a} Suppose not.`
pub(in crate::structure) fn from_first_word(line: &[u8]) -> &[u8] {
    let nodes: Vec<TexNode> = Parser::new(line, Macros::default()).collect();
    let start = first_word(line, &nodes).or_else(|| nodes.iter().find_map(|node| short_title(line, node)));
    start.map_or(&[], |start| line[start..].trim_ascii_start())
}

/// Where the last argument of a command starts, if it has more than one word, as in `\topic{Salt marshes}`.
fn short_title(line: &[u8], node: &TexNode) -> Option<usize> {
    let argument = node.arguments().last().filter(|_| matches!(node.kind, NodeKind::Command(_)))?;
    line[argument.inner.clone()].contains(&b' ').then_some(argument.inner.start)
}

fn first_word(line: &[u8], nodes: &[TexNode]) -> Option<usize> {
    // A few words in braces are mostly a label that many paragraphs share, as in `\textbf{Proof.}`.
    let in_phrase = |nodes: &[TexNode]| if is_phrase(line, nodes) { first_word(line, nodes) } else { None };
    nodes.iter().find_map(|node| match node.kind {
        NodeKind::Comment => None,
        NodeKind::Text if text::is_blank(node.source(line)) => None,
        NodeKind::Command(TexRole::Accent) => Some(node.bytes.start),
        NodeKind::Command(TexRole::Caption) => first_word(line, &node.text_argument()?.children),
        NodeKind::Command(_) => in_phrase(&node.text_argument()?.children),
        NodeKind::Group => in_phrase(&node.children),
        NodeKind::Environment(_) | NodeKind::Formula { is_display: true } => first_word(line, node.body()),
        _ => Some(node.bytes.start),
    })
}

/// Whether a line could end verbatim text or a comment environment, or start or end a branch that is taken out.
pub(in crate::structure) fn may_change_region(line: &[u8]) -> bool {
    // A `%` does not stop the search, as it is no comment within verbatim text.
    lexer::command_names(line).any(|name| is_among(name, "end else fi") || lexer::is_condition(name))
}

/// Whether a line ends a row of a table, and some `space` in it, which may be empty, lies at the edge of a cell.
pub(in crate::structure) fn pads_cell(line: &[u8], space: Range<usize>) -> bool {
    let is_blank_between = |start: usize, end: usize| line.get(start..end).is_some_and(text::is_blank);
    let mut has_row_end = false;
    let mut is_at_edge = false;
    for (token, bytes) in lexer::tokens(line, 0) {
        // The space of `\ ` is the command's name.
        if token == TexToken::Command && bytes.start < space.start && space.start < bytes.end {
            return false;
        }
        let is_before = is_blank_between(bytes.end, space.start);
        let is_after = is_blank_between(space.end, bytes.start);
        match &line[bytes] {
            b"&" => is_at_edge |= is_before || is_after,
            b"\\\\" => {
                has_row_end = true;
                is_at_edge |= is_after;
            }
            _ => {}
        }
    }
    has_row_end && is_at_edge
}
