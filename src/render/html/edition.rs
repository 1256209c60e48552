//! One side of one file, and what each of its lines is to a reader.

use super::typeset::{Display, Typeset};
use crate::input::{Document, Numbering};
use crate::pair::Side;
use crate::structure::{self, Family, Region, Structure};
use crate::text::{self, chunk};

/// HTML has six levels of headings, and the page's title and a file's name take the first two.
const MAX_HEADING_DEPTH: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Edition<'a> {
    pub file: usize,
    pub side: Side,
    pub structure: &'a Structure<'a>,
    pub document: &'a Document<'a>,
    pub typeset: &'a Typeset,
}

/// How a line is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Setting {
    /// Monospaced, in a row of its own.
    Row,
    /// A blank line of prose, which gets a row only between rows.
    Blank,
    /// With its depth in the outline, from 1.
    Heading(usize),
    Paragraph,
    /// A row of the table that starts on the line `table`.
    Cells {
        table: usize,
        is_head: bool,
    },
    /// A line of a table that holds no cells. It is shown only if it changed.
    Rule,
}

impl<'a> Edition<'a> {
    pub fn numbering(&self) -> &'a Numbering {
        &self.document.numbering
    }

    /// Whether the text is only the hunks of a patch.
    pub fn is_partial(&self) -> bool {
        matches!(self.numbering(), Numbering::Excerpts(_))
    }

    pub fn setting(&self, line: usize) -> Setting {
        let text = self.structure;
        if !text.is_prose() {
            return Setting::Row;
        }
        let region = text.shape(line).region;
        match (self.typeset.display(line), region) {
            (_, Region::Blank) if text.line(line).iter().all(|byte| b"> \t".contains(byte)) => Setting::Blank,
            (Some(&Display::Row { table, is_head, .. }), _) => Setting::Cells { table, is_head },
            (Some(Display::Rule), _) => Setting::Rule,
            (_, Region::Heading) => Setting::Heading(text.outline().around(line).take(MAX_HEADING_DEPTH).count()),
            (Some(Display::Formula { .. }), _) | (_, Region::Prose) => Setting::Paragraph,
            _ => Setting::Row,
        }
    }

    /// Whether a line goes on with the paragraph, heading, formula or table's row of the line before.
    pub fn continues(&self, line: usize) -> bool {
        let text = self.structure;
        if !text.is_prose() {
            return false;
        }
        match (self.typeset.display(line), text.shape(line).region) {
            (Some(&Display::Row { first, .. }), _) => line > first,
            (Some(Display::Rule), _) => false,
            (Some(&Display::Formula { first }), _) if line > first => true,
            (_, Region::Prose) => text.shape(line).continues,
            (_, Region::Heading) => text.outline().around(line).next().is_some_and(|section| section.line < line),
            _ => false,
        }
    }

    /// Whether no fold may start or end just before a line.
    pub fn is_tied(&self, line: usize) -> bool {
        self.continues(line) || self.typeset.is_within_short_table(line)
    }

    /// Whether the line break before a line within a paragraph was meant. Plain text has no markup to say so.
    pub fn breaks_before(&self, line: usize) -> bool {
        let text = self.structure;
        match text.language.family {
            Family::Text => line > 1 && !structure::was_wrapped(text.line(line - 1)),
            Family::Manuscript => true,
            _ => false,
        }
    }

    /// Whether most of the first letters of prose are written from right to left.
    pub fn is_right_to_left(&self) -> bool {
        const SAMPLE: usize = 4000;
        let sample = &self.structure.text[..text::head_len(self.structure.text, SAMPLE)];
        self.structure.is_prose() && leaning(&String::from_utf8_lossy(sample)) > 0
    }
}

/// The letters of `text` that run from right to left, less the others.
pub(super) fn leaning(text: &str) -> isize {
    let lean =
        |character: char| if text::is_right_to_left(character) { 1 } else { -isize::from(character.is_alphabetic()) };
    text.chars().map(lean).sum()
}

/// Whether `text` holds a letter that runs from right to left.
pub(super) fn may_lean_right(text: &[u8]) -> bool {
    let first_bytes = |lanes| chunk::within(lanes, 0xd6, 0xe0) | chunk::within(lanes, 0xef, 0xf0);
    let starts_one = |at: usize| bstr::decode_utf8(&text[at..]).0.is_some_and(text::is_right_to_left);
    chunk::find(text, |chunk| chunk.select(first_bytes), starts_one).is_some()
}
