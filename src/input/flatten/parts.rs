//! Which part of an included file can stand in the place of its command.

use std::ops::Range;

use bstr::ByteSlice;

use crate::structure::latex::{Macros, NodeKind, Parser, TexRole};
use crate::text::{self, lines};

/// The start of the next line, if only space follows `at` on its own. Left alone, that would end the paragraph.
pub(super) fn past_blank_rest(text: &[u8], at: usize) -> usize {
    let rest = lines::split(&text[at..]).next().unwrap_or_default();
    if text::is_blank(rest) { at + rest.len() } else { at }
}

/// The part of a file that TeX would read, unless it would read it differently as part of another.
pub(super) fn copyable_part(bytes: &[u8], is_in_argument: bool) -> Option<Range<usize>> {
    /// An argument is cut into tokens before these can change how that is done.
    const RECODING: [&str; 5] = ["\\makeatletter", "\\catcode", "\\verb", "{verbatim", "{lstlisting"];
    let is_binary = bytes.contains(&0);
    if is_binary || (is_in_argument && RECODING.iter().any(|command| bytes.contains_str(command))) {
        return None;
    }
    let mut part = text::body_start(bytes)..bytes.len();
    if !bytes.contains_str("{document}") && !bytes.contains_str("\\endinput") {
        return Some(part);
    }
    // A file that can be set alone has a preamble, which is skipped. One that only holds `\begin{document}` has not.
    let is_whole_document = bytes.contains_str("\\documentclass") && bytes.contains_str("\\end{document}");
    for node in Parser::new(bytes, Macros::default()) {
        match node.kind {
            NodeKind::Command(TexRole::Document) if !is_whole_document => {}
            _ if node.begins_document(bytes) => part.start = past_blank_rest(bytes, node.bytes.end),
            NodeKind::Command(TexRole::Document) => return Some(part.start..node.bytes.start.max(part.start)),
            NodeKind::Command(_) if node.name == b"endinput" => {
                // Within a line, it mostly depends on a condition.
                return lines::is_line_start(bytes, node.bytes.start).then_some(part.start..node.bytes.start);
            }
            _ => {}
        }
    }
    Some(part)
}
