//! The text that is compared: a paragraph or table row on each line, and a blank line between them.
//!
//! The body comes first, and then notes, text boxes, headers and footers, each under a title such as `# [Footnotes]`.
//! `effects` writes the words of a paragraph, and `headings` finds those that were only made bold.

mod effects;
mod headings;

use foldhash::HashSet;

pub(crate) use effects::with_effect;
pub(crate) use headings::has_only_bold_headings;

use super::features::{AddedSign, Features, PlacedRow};
use super::model::{
    Inline, InlineKind, Manuscript, NOTE_MARK, NoteKind, ParagraphRole, StoryBlock, StoryParagraph, TableRow,
};
use super::visit;

/// Markdown has no deeper headings.
const MAX_HEADING_MARKS: u8 = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Signs show the formatting that changes what text means, and a repeated header stands once.
    Reading { takes_bold_as_heading: bool },
    /// Each paragraph's span holds the text of its inlines, and no more.
    Tracking,
}

pub(crate) struct Layout {
    pub text: String,
    pub features: Features,
    pub positions: ParagraphPositions,
    purpose: Purpose,
    /// What is to be written before the next paragraph that is not blank.
    title: Option<&'static str>,
    /// Whether the next paragraph is the first of a note.
    note_begins: bool,
    /// Whether the next paragraph continues the line, as the first of a cell does.
    in_line: bool,
    /// Whether the current paragraphs stand directly in the body.
    in_body: bool,
}

/// Where the paragraphs and headings are in the text, to name a place by.
#[derive(Clone, Default)]
pub(crate) struct ParagraphPositions {
    /// The offset of each paragraph's line.
    starts: Vec<usize>,
    /// The offset and the words of each heading, and of each title such as `Footnotes`.
    headings: Vec<(usize, String)>,
}

impl ParagraphPositions {
    /// The number of the paragraph that holds `offset`, from 1.
    pub fn paragraph_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset).max(1)
    }

    pub fn heading_above(&self, offset: usize) -> Option<&str> {
        let above = &self.headings[..self.headings.partition_point(|(start, _)| *start <= offset)];
        above.last().map(|(_, heading)| heading.as_str())
    }
}

/// The text for reading, with no headings but the stated ones.
pub(crate) fn text_of(manuscript: &mut Manuscript) -> String {
    Layout::of(manuscript, Purpose::Reading { takes_bold_as_heading: false }).text
}

impl Layout {
    /// Also gives each paragraph and row its place. For reading, it drops the headers and footers that repeat.
    pub fn of(manuscript: &mut Manuscript, purpose: Purpose) -> Self {
        let mut layout = Layout {
            text: String::new(),
            features: Features::default(),
            positions: ParagraphPositions::default(),
            purpose,
            title: None,
            note_begins: false,
            in_line: false,
            in_body: true,
        };
        if purpose != Purpose::Tracking {
            empty_repeated_margins(manuscript);
        }
        let Manuscript { body, margins, .. } = manuscript;
        layout.blocks(&mut body.blocks);
        layout.in_body = false;
        layout.notes(&mut body.blocks, NoteKind::Footnote, "Footnotes");
        layout.notes(&mut body.blocks, NoteKind::Endnote, "Endnotes");
        layout.title = Some("Text boxes");
        layout.boxes(&mut body.blocks);
        for margin in margins.iter_mut() {
            layout.boxes(&mut margin.story.blocks);
        }
        for (is_header, title) in [(true, "Headers"), (false, "Footers")] {
            layout.title = Some(title);
            for margin in margins.iter_mut().filter(|margin| margin.is_header == is_header) {
                layout.blocks(&mut margin.story.blocks);
            }
        }
        if !layout.text.is_empty() {
            layout.text.push('\n');
        }
        // A row within a cell ends before the row around it.
        layout.features.rows.sort_by_key(|row| row.bytes.start);
        layout
    }

    /// The line on which each paragraph starts, from 1.
    pub fn first_lines(&self) -> Vec<usize> {
        let mut lines = Vec::with_capacity(self.positions.starts.len());
        let mut line = 1;
        let mut counted = 0;
        for &start in &self.positions.starts {
            line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[counted..start]).count();
            counted = start;
            lines.push(line);
        }
        lines
    }

    fn notes(&mut self, body: &mut [StoryBlock], kind: NoteKind, title: &'static str) {
        self.title = Some(title);
        let mut number = 0;
        visit::parts_mut(body, &mut |inline, called_at| {
            let InlineKind::Note(note) = &mut inline.kind else { return };
            if note.kind != kind {
                return;
            }
            number += 1;
            let first = self.positions.starts.len();
            self.note_begins = true;
            self.blocks(&mut note.story.blocks);
            self.note_begins = false;
            self.place(first, format!("{} {number}", kind.name()), called_at);
        });
    }

    /// Says where the paragraphs from the `first` on belong: `called_at` lies in the paragraph that refers to them.
    fn place(&mut self, first: usize, name: String, called_at: usize) {
        let Some(&start) = self.positions.starts.get(first) else { return };
        let paragraph = self.positions.paragraph_at(called_at);
        let place = match self.positions.heading_above(called_at) {
            Some(heading) => format!("{name}, of paragraph {paragraph} in \"{heading}\""),
            None => format!("{name}, of paragraph {paragraph}"),
        };
        // The blank line after it belongs to it too.
        self.features.places.push((start..self.text.len() + 1, place));
    }

    fn boxes(&mut self, blocks: &mut [StoryBlock]) {
        visit::parts_mut(blocks, &mut |inline, _| match &mut inline.kind {
            InlineKind::Note(note) => self.boxes(&mut note.story.blocks),
            InlineKind::Graphic(graphic) => {
                for story in &mut graphic.boxes {
                    self.blocks(&mut story.blocks);
                    self.boxes(&mut story.blocks);
                }
            }
            _ => {}
        });
    }

    fn blocks(&mut self, blocks: &mut [StoryBlock]) {
        for block in blocks {
            match block {
                StoryBlock::Paragraph(paragraph) => self.paragraph(paragraph),
                StoryBlock::Table(table) => {
                    let in_body = std::mem::take(&mut self.in_body);
                    for (index, row) in table.rows.iter_mut().enumerate() {
                        self.row(row, index == 0);
                    }
                    self.in_body = in_body;
                }
                StoryBlock::Marker(_) => {}
            }
        }
    }

    fn paragraph(&mut self, paragraph: &mut StoryParagraph) {
        if paragraph.is_blank() {
            paragraph.span = self.text.len()..self.text.len();
            for inline in paragraph.parts() {
                effects::add_picture(inline, self.text.len(), &mut self.features);
            }
            return;
        }
        if std::mem::take(&mut self.in_line) {
            self.add_signs(" ", AddedSign::Border);
        } else {
            self.start_line();
            self.opening(paragraph);
        }
        let start = self.text.len();
        if self.purpose == Purpose::Tracking {
            self.text.extend(paragraph.inlines.iter().map(|inline| &*inline.text));
        } else {
            effects::write(paragraph.inlines.iter().flat_map(Inline::shown), &mut self.text, &mut self.features);
        }
        paragraph.span = start..self.text.len();
    }

    /// The signs that start a paragraph's line.
    fn opening(&mut self, paragraph: &StoryParagraph) {
        if std::mem::take(&mut self.note_begins) {
            let space = if paragraph.text().starts_with([' ', '\t']) { "" } else { " " };
            return self.add_signs(&format!("{NOTE_MARK}:{space}"), AddedSign::NoteStart);
        }
        let may_guess = self.in_body && self.purpose == Purpose::Reading { takes_bold_as_heading: true };
        let guessed = if may_guess { headings::made_by_hand(paragraph) } else { None };
        match guessed.unwrap_or(paragraph.role) {
            ParagraphRole::Heading(level) => {
                self.positions.headings.push((self.text.len(), paragraph.text().trim().to_owned()));
                self.add_signs(&("#".repeat(level.min(MAX_HEADING_MARKS).into()) + " "), AddedSign::Heading);
            }
            ParagraphRole::ListItem(depth) => self.add_signs(&("  ".repeat(depth.into()) + "- "), AddedSign::Bullet),
            ParagraphRole::Body => {}
        }
    }

    fn row(&mut self, row: &mut TableRow, starts_table: bool) {
        self.start_line();
        let start = self.text.len();
        self.add_signs("|", AddedSign::Border);
        let mut cells = Vec::new();
        for cell in &mut row.cells {
            self.in_line = true;
            let start = self.text.len();
            self.blocks(&mut cell.blocks);
            cells.push(start..self.text.len());
            self.add_signs(" |", AddedSign::Border);
        }
        self.in_line = false;
        row.span = start..self.text.len();
        self.features.rows.push(PlacedRow { bytes: row.span.clone(), cells, starts_table });
    }

    fn start_line(&mut self) {
        if let Some(title) = self.title.take() {
            self.start_line();
            self.positions.headings.push((self.text.len(), title.to_owned()));
            self.add_signs(&format!("# [{title}]"), AddedSign::Title);
        }
        if !self.text.is_empty() {
            self.text.push_str("\n\n");
        }
        self.positions.starts.push(self.text.len());
    }

    fn add_signs(&mut self, signs: &str, meaning: AddedSign) {
        self.features.add_signs(&mut self.text, signs, meaning);
    }
}

/// Sections repeat one header, and programs differ in how often they store it.
fn empty_repeated_margins(manuscript: &mut Manuscript) {
    let mut seen = HashSet::default();
    for margin in &mut manuscript.margins {
        let mut pictures = Vec::new();
        visit::paragraphs(&margin.story.blocks, &mut |paragraph| {
            let graphics = paragraph.parts().filter_map(Inline::graphic);
            pictures.extend(graphics.filter_map(|graphic| Some(graphic.picture.as_ref()?.fingerprint)));
        });
        if !seen.insert((margin.is_header, visit::words(&margin.story.blocks), pictures)) {
            margin.story.blocks.clear();
        }
    }
}
