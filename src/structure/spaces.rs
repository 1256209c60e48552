//! Whether white space within a line is only layout.

use std::ops::Range;

use super::{Family, Region, Structure, code, latex};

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
        let is_latex = self.language.family == Family::Latex;
        let is_literal = if is_latex { self.is_in_tex_literal(bytes.start) } else { is_in_code_span(before, after) };
        if is_literal {
            return false;
        }
        let pads_cell = if is_latex { latex::pads_cell(text, within.clone()) } else { pads_cell(text, before, after) };
        let is_at_edge = before.trim_ascii().is_empty() || after.trim_ascii().is_empty();
        // In prose, more or less space means nothing. But a space where there was none parts a word.
        pads_cell || (self.shape(line).region != Region::Verbatim && (!within.is_empty() || is_at_edge))
    }
}

/// Whether the place between the two parts of a line lies between backticks.
fn is_in_code_span(before: &[u8], after: &[u8]) -> bool {
    before.iter().filter(|&&byte| byte == b'`').count() % 2 == 1 && after.contains(&b'`')
}

/// Whether a space between `before` and `after` lies at the edge of a cell, in a `row` such as `| a | b |`.
fn pads_cell(row: &[u8], before: &[u8], after: &[u8]) -> bool {
    let row = row.trim_ascii();
    let is_beside_bar = before.trim_ascii_end().ends_with(b"|") || after.trim_ascii_start().starts_with(b"|");
    row.starts_with(b"|") && row.ends_with(b"|") && is_beside_bar
}
