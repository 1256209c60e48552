//! One side of one file, and what each of its lines is to a reader.

use super::formatting::{FigurePart, Formatting};
use crate::input::{Document, Numbering};
use crate::pair::Side;
use crate::structure::{self, Family, Region, Structure};
use crate::text::{self, chunk};

/// HTML has six levels of headings, and the page's title and a file's name take the first two.
const MAX_HEADING_DEPTH: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct FileSide<'a> {
    pub file: usize,
    pub side: Side,
    pub structure: &'a Structure<'a>,
    pub document: &'a Document<'a>,
    pub formatting: &'a Formatting,
}

/// What a line is shown as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LineKind {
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

impl<'a> FileSide<'a> {
    pub fn numbering(&self) -> &'a Numbering {
        &self.document.numbering
    }

    /// Whether the text is only the hunks of a patch.
    pub fn is_partial(&self) -> bool {
        matches!(self.numbering(), Numbering::Excerpts(_))
    }

    pub fn kind(&self, line: usize) -> LineKind {
        let text = self.structure;
        if !text.is_prose() {
            return LineKind::Row;
        }
        let region = text.shape(line).region;
        match (self.formatting.figure(line), region) {
            (_, Region::Blank) if text.line(line).iter().all(|byte| b"> \t".contains(byte)) => LineKind::Blank,
            (Some(&FigurePart::Row { table, is_head, .. }), _) => LineKind::Cells { table, is_head },
            (Some(FigurePart::Rule), _) => LineKind::Rule,
            (_, Region::Heading) => LineKind::Heading(text.outline().around(line).take(MAX_HEADING_DEPTH).count()),
            (Some(FigurePart::Formula { .. }), _) | (_, Region::Prose) => LineKind::Paragraph,
            _ => LineKind::Row,
        }
    }

    /// Whether a line goes on with the paragraph, heading, formula or table's row of the line before.
    pub fn continues(&self, line: usize) -> bool {
        let text = self.structure;
        if !text.is_prose() {
            return false;
        }
        match (self.formatting.figure(line), text.shape(line).region) {
            (Some(&FigurePart::Row { first, .. }), _) => line > first,
            (Some(FigurePart::Rule), _) => false,
            (Some(&FigurePart::Formula { first }), _) if line > first => true,
            (_, Region::Prose) => text.shape(line).continues,
            (_, Region::Heading) => text.outline().around(line).next().is_some_and(|section| section.line < line),
            _ => false,
        }
    }

    /// Whether no fold may start or end just before a line.
    pub fn is_tied(&self, line: usize) -> bool {
        self.continues(line) || self.formatting.is_within_short_table(line)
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
        self.structure.is_prose() && direction_balance(&String::from_utf8_lossy(sample)) > 0
    }
}

/// The number of letters in `text` that run from right to left, less the number of its other letters.
pub(super) fn direction_balance(text: &str) -> isize {
    let vote = |character: char| match character {
        _ if text::is_right_to_left(character) => 1,
        _ if character.is_alphabetic() => -1,
        _ => 0,
    };
    text.chars().map(vote).sum()
}

/// Whether `text` holds a letter that runs from right to left.
pub(super) fn has_right_to_left(text: &[u8]) -> bool {
    // In UTF-8 all such letters start with one of these bytes.
    let first_bytes = |lanes| chunk::within(lanes, 0xd6, 0xe0) | chunk::within(lanes, 0xef, 0xf0);
    let starts_one = |at: usize| bstr::decode_utf8(&text[at..]).0.is_some_and(text::is_right_to_left);
    chunk::find(text, |chunk| chunk.select(first_bytes), starts_one).is_some()
}
