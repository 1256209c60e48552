//! Whether white space within a line is only layout.

use std::ops::Range;

use bstr::ByteSlice;

use super::{Family, Region, Structure, code};

impl Structure<'_> {
    /// Whether the white space in `bytes` could be longer or shorter with the same meaning.
    /// If `bytes` is empty: whether a space there would mean nothing.
    pub fn is_layout_space(&self, bytes: Range<usize>) -> bool {
        if self.text.is_empty() {
            return true;
        }
        let line = self.lines().line_of(bytes.start.min(self.text.len() - 1));
        let start = self.lines().range(line).start;
        let text = self.line(line);
        // Each question reads the whole line.
        if text.len() > code::MAX_LINE {
            return false;
        }
        let within = (bytes.start - start).min(text.len())..(bytes.end - start).min(text.len());
        if !self.is_prose() {
            return code::is_layout_space(self, line, within);
        }
        let (before, after) = (&text[..within.start], &text[within.end..]);
        let is_in_code_span = before.iter().filter(|&&byte| byte == b'`').count() % 2 == 1
            && after.contains(&b'`')
            && self.language.family != Family::Latex;
        if is_in_code_span || self.is_in_tex_literal(bytes.start) {
            return false;
        }
        if self.pads_cell(text, before.trim_ascii_end(), after.trim_ascii_start()) {
            return true;
        }
        let is_at_edge = before.trim_ascii().is_empty() || after.trim_ascii().is_empty();
        self.shape(line).region != Region::Verbatim && (!within.is_empty() || is_at_edge)
    }

    /// Whether a space between the texts `before` and `after` it lies at the edge of a cell, in this `row`.
    fn pads_cell(&self, row: &[u8], before: &[u8], after: &[u8]) -> bool {
        let row = row.trim_ascii();
        if self.language.family == Family::Latex {
            let is_beside_bar = (before.ends_with(b"&") && !before.ends_with(b"\\&")) || after.starts_with(b"&");
            return row.contains_str("\\\\") && (is_beside_bar || after.starts_with(b"\\\\"));
        }
        row.starts_with(b"|") && row.ends_with(b"|") && (before.ends_with(b"|") || after.starts_with(b"|"))
    }
}
