//! How every renderer says where a line or a block is, and which block it is. All results are safe to print.

mod headings;
mod quotation;

use headings::names_around;
pub(super) use headings::{heading, heading_of_deletion, lies_within};
pub(super) use quotation::quotation;

use crate::input::Document;
use crate::pair::Side;
use crate::structure::{Section, Structure};
use crate::text::{self, Exposure, head_len};
use crate::{BlockKind, Place, Script, printable};

/// The characters of a title that fit beside other words.
pub(super) const MAX_TITLE: usize = 60;

/// The start of a text, with dots if more follows.
pub(super) fn shortened(text: &[u8], characters: usize) -> String {
    let (shown, rest) = text.split_at(head_len(text, characters));
    text::exposed(shown, Exposure::Hazards).replace('\t', " ") + if rest.is_empty() { "" } else { " ..." }
}

/// A section's title, or a definition's keyword and name.
pub(super) fn section_name(section: &Section) -> String {
    let title = shortened(section.title.as_bytes(), MAX_TITLE);
    if section.keyword.is_empty() { title } else { format!("{} {title}", section.keyword) }
}

/// For a line of a note, a comment or the like, which a document's text holds at its end, where that really stands.
pub(super) fn note_at<'a>(document: &'a Document, line: usize) -> Option<&'a str> {
    let has_line = document.numbering.counts_paragraphs() && line <= document.lines().count();
    if has_line { document.features.place(document.lines().range(line).start) } else { None }
}

/// A line with the name of its file: `notes.md:12`, as editors read it, or `draft.docx paragraph 3`.
pub(super) fn in_file(document: &Document, line: usize) -> String {
    let numbering = &document.numbering;
    if numbering.counts_paragraphs() {
        return format!("{} {}", document.printable_name(), numbering.place(line));
    }
    format!("{}:{}", printable(numbering.file(line).unwrap_or(&document.name)), numbering.number(line))
}

/// Where one end of a block starts.
struct BlockEnd<'a> {
    file: usize,
    document: &'a Document<'a>,
    text: &'a Structure<'a>,
    line: usize,
}

impl<'a> BlockEnd<'a> {
    fn of(script: &'a Script, place: &Place, side: Side) -> Self {
        BlockEnd {
            file: place.file,
            document: &script.pairs[place.file].documents[side],
            text: &script.structures[place.file][side],
            line: *place.lines.start(),
        }
    }

    fn section(&self) -> Option<String> {
        names_around(self.document, self.text, self.line..=self.line).into_iter().next()
    }

    /// Such as "line 12 in def moor". It names its file and its section only if the `other` end lies elsewhere.
    fn describe_from(&self, other: &BlockEnd) -> String {
        let numbering = &self.document.numbering;
        let is_same_file =
            self.file == other.file && numbering.file(self.line) == other.document.numbering.file(other.line);
        let place = if is_same_file { numbering.place(self.line) } else { in_file(self.document, self.line) };
        let Some(section) = self.section() else { return place };
        if is_same_file && other.section().as_ref() == Some(&section) {
            place
        } else if self.text.is_prose() {
            format!("{place} in \"{section}\"")
        } else {
            format!("{place} in {section}")
        }
    }
}

pub(super) fn verb(kind: BlockKind) -> &'static str {
    if kind == BlockKind::Move { "moved" } else { "copied" }
}

pub(super) fn destination(script: &Script, block: usize) -> String {
    let block = script.blocks.get(block);
    let old = BlockEnd::of(script, &block.old, Side::Old);
    let new = BlockEnd::of(script, &block.new, Side::New);
    format!("moved to {}", new.describe_from(&old))
}

pub(super) fn origin(script: &Script, block: usize) -> String {
    let block = script.blocks.get(block);
    let verb = verb(block.kind);
    let side = if block.is_internal { "new " } else { "" };
    let old = BlockEnd::of(script, &block.old, block.source_side());
    let new = BlockEnd::of(script, &block.new, Side::New);
    format!("{verb} from {side}{}", old.describe_from(&new))
}
