//! The columns that `git log --graph` draws before every line.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::signs::{MESSAGE_INDENT, is_gits_first_line};
use super::without_colors;

/// The graph's columns, with their colours, if the patch of a file starts beside them on this `raw` line.
/// They are the same on every line of a commit's patch.
pub(super) fn margin_before_patch(raw: &[u8]) -> Option<&[u8]> {
    let margin = &raw[..raw.find("diff --")?];
    let margin = &margin[..=margin.rfind_byte(b' ')?];
    let plain = without_colors(raw);
    let (columns, rest) = plain.split_at(without_colors(margin).len());
    let is_graph = columns.chunks(2).all(|column| column == b"| " || column == b"  ");
    let is_quoted = columns.ends_with(MESSAGE_INDENT);
    (is_graph && !is_quoted && is_gits_first_line(rest)).then_some(margin)
}

pub(super) fn without_margin<'a>(lines: &'a [u8], margin: &[u8]) -> Cow<'a, [u8]> {
    if margin.is_empty() {
        return lines.into();
    }
    let mut bare = Vec::with_capacity(lines.len());
    for line in lines.lines_with_terminator() {
        bare.extend_from_slice(line.strip_prefix(margin).unwrap_or(line));
    }
    bare.into()
}
