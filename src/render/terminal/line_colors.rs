//! The colours within one line that do not come from its changes: syntax, and white-space errors.

use std::ops::Range;

use super::cell::RowCell;
use super::ink::Ink;
use crate::structure::{Highlight, Structure};
use crate::text::{self, Exposure, lines};

/// One line of a text, from which pieces are added to a cell.
pub(super) struct LineColors<'a> {
    pub text: &'a [u8],
    /// Both are in order.
    highlights: Vec<Highlight>,
    space_errors: Vec<Range<usize>>,
}

impl<'a> LineColors<'a> {
    pub fn none(text: &'a [u8]) -> Self {
        LineColors { text, highlights: Vec::new(), space_errors: Vec::new() }
    }

    pub fn with_syntax(text: &Structure<'a>, line: usize) -> Self {
        LineColors { highlights: text.highlights(line), ..LineColors::none(text.text) }
    }

    /// Finds in the `line`, given as its bytes, what git calls errors: white space at the end, and a space before a
    /// tab in the indentation.
    pub fn find_space_errors(&mut self, line: Range<usize>) {
        let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t');
        let whole = lines::without_newline(&self.text[line.clone()]);
        let end = whole.len() - whole.iter().rev().take_while(is_space).count();
        let indent = &whole[..whole[..end].iter().take_while(is_space).count()];
        let first_space = indent.iter().position(|&byte| byte == b' ');
        let last_tab = indent.iter().rposition(|&byte| byte == b'\t');
        let before_tab = match (first_space, last_tab) {
            (Some(space), Some(tab)) if space < tab => space..tab,
            _ => 0..0,
        };
        for error in [before_tab, end..whole.len()] {
            if !error.is_empty() {
                self.space_errors.push(line.start + error.start..line.start + error.end);
            }
        }
    }

    /// Adds some `bytes` of the line in this `ink`, or where they are an error, in the ink for that.
    pub fn push(&self, mut bytes: Range<usize>, exposure: Exposure, ink: Ink, cell: &mut RowCell) {
        for error in &self.space_errors {
            let error = error.start.max(bytes.start)..error.end.min(bytes.end);
            if !error.is_empty() {
                self.push_code(bytes.start..error.start, exposure, ink, cell);
                self.push_code(error.clone(), exposure, Ink::SpaceError, cell);
                bytes.start = error.end;
            }
        }
        self.push_code(bytes, exposure, ink, cell);
    }

    /// Adds some `bytes` that stayed, so that no error in them is new.
    pub fn push_unchanged(&self, bytes: Range<usize>, ink: Ink, cell: &mut RowCell) {
        self.push_code(bytes, Exposure::Hazards, ink, cell);
    }

    /// Adds white space as it is, so that the row can be copied. Its background shows it, and an arrow a tab.
    pub fn push_space(&self, bytes: Range<usize>, ink: Ink, cell: &mut RowCell) {
        for at in bytes {
            let ink = if self.space_errors.iter().any(|error| error.contains(&at)) { Ink::SpaceError } else { ink };
            if self.text[at] == b'\t' {
                cell.push_visible_tab(ink);
            } else {
                cell.push(" ", ink);
            }
        }
    }

    fn push_code(&self, bytes: Range<usize>, exposure: Exposure, ink: Ink, cell: &mut RowCell) {
        let mut push = |bytes: Range<usize>, syntax| {
            if !bytes.is_empty() {
                cell.push_code(&text::exposed(&self.text[bytes], exposure), ink, syntax);
            }
        };
        let mut at = bytes.start;
        let first = self.highlights.partition_point(|highlight| highlight.bytes.end <= at);
        for highlight in self.highlights[first..].iter().take_while(|highlight| highlight.bytes.start < bytes.end) {
            let within = highlight.bytes.start.max(at)..highlight.bytes.end.min(bytes.end);
            push(at..within.start, None);
            at = within.end;
            push(within, Some(highlight.kind));
        }
        push(at..bytes.end, None);
    }
}
