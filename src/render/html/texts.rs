//! The texts that a page shows, and what each of their lines is to a reader.

use std::cell::OnceCell;

use crate::Script;
use crate::input::Numbering;
use crate::pair::{Pair, Side};
use crate::structure::{FaceRun, Family, Region, Structure};
use crate::text;

/// HTML has six levels of headings, and the page's title and a file's name take the first two.
const MAX_HEADING_DEPTH: usize = 4;
/// No one wraps plain text at fewer bytes than this, so a shorter line was ended on purpose.
const MIN_WRAPPED_LINE: usize = 45;

pub(super) struct Texts<'a> {
    pub script: &'a Script<'a>,
    faces: Vec<Pair<OnceCell<Vec<FaceRun>>>>,
}

impl<'a> Texts<'a> {
    pub fn new(script: &'a Script<'a>) -> Self {
        Texts { script, faces: script.files().map(|_| Pair::default()).collect() }
    }

    pub fn get(&'a self, file: usize, side: Side) -> Version<'a> {
        Version {
            file,
            structure: &self.script.structures[file][side],
            numbering: &self.script.pairs[file].documents[side].numbering,
            faces: &self.faces[file][side],
        }
    }

    /// The text that a block came from.
    pub fn source_of(&'a self, block: usize) -> Version<'a> {
        let block = self.script.blocks.get(block);
        self.get(block.old.file, block.source_side())
    }
}

/// One side of one file.
#[derive(Clone, Copy)]
pub(super) struct Version<'a> {
    pub file: usize,
    pub structure: &'a Structure<'a>,
    pub numbering: &'a Numbering,
    faces: &'a OnceCell<Vec<FaceRun>>,
}

/// How a line is set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    /// Monospaced, in a row of its own.
    Row,
    /// A blank line of prose, which gets a row only between rows.
    Blank,
    /// With its depth in the outline, from 1.
    Heading(usize),
    Paragraph,
}

impl<'a> Version<'a> {
    pub fn faces(&self) -> &'a [FaceRun] {
        self.faces.get_or_init(|| self.structure.face_runs())
    }

    /// Whether the text is only the hunks of a patch.
    pub fn is_partial(&self) -> bool {
        matches!(self.numbering, Numbering::Excerpts(_))
    }

    pub fn setting(&self, line: usize) -> Setting {
        let text = self.structure;
        match text.is_prose().then(|| text.shape(line).region) {
            Some(Region::Prose) => Setting::Paragraph,
            Some(Region::Heading) => Setting::Heading(text.outline().around(line).take(MAX_HEADING_DEPTH).count()),
            Some(Region::Blank) if text.line(line).iter().all(|byte| b"> \t".contains(byte)) => Setting::Blank,
            _ => Setting::Row,
        }
    }

    /// Whether a line goes on with the paragraph or heading of the line before.
    pub fn continues(&self, line: usize) -> bool {
        let text = self.structure;
        match text.is_prose().then(|| text.shape(line).region) {
            Some(Region::Prose) => text.shape(line).continues,
            Some(Region::Heading) => text.outline().around(line).next().is_some_and(|section| section.line < line),
            _ => false,
        }
    }

    /// Whether plain text, which has no markup to say so, means the line break before a line.
    pub fn breaks_before(&self, line: usize) -> bool {
        let text = self.structure;
        text.language.family == Family::Text && line > 1 && text.line(line - 1).len() < MIN_WRAPPED_LINE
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
    if text.is_ascii() {
        return -(text.bytes().filter(u8::is_ascii_alphabetic).count() as isize);
    }
    let lean = |character: char| match character {
        '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{1e800}'..='\u{1efff}' => 1,
        _ => -isize::from(character.is_alphabetic()),
    };
    text.chars().map(lean).sum()
}
