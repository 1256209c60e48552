//! The text that is compared: a paragraph or table row on each line, and a blank line between them.

use foldhash::HashSet;

use super::features::{Features, Furniture, TableRow};
use super::model::{self, Aside, Block, Inline, Kind, Manuscript, NOTE_MARK, Note, NoteKind, Paragraph, Role, Row};

/// Markdown has no deeper headings.
const MAX_HEADING_MARKS: u8 = 6;

#[derive(Default)]
pub(crate) struct Layout {
    pub text: String,
    /// The marks of headings, lists, tables and notes, which are in no paragraph.
    pub features: Features,
    /// The offset of each paragraph's line.
    starts: Vec<usize>,
    /// What is to be written before the next paragraph that is not blank.
    title: Option<&'static str>,
    note_begins: bool,
    /// Whether the next paragraph continues the line, as the first of a cell does.
    in_line: bool,
}

impl Layout {
    /// Also gives each paragraph and row its place.
    pub fn of(manuscript: &mut Manuscript) -> Self {
        let mut layout = Layout::default();
        layout.blocks(&mut manuscript.body);
        for kind in NoteKind::ALL {
            layout.title = Some(if kind == NoteKind::Footnote { "Footnotes" } else { "Endnotes" });
            each_note(&mut manuscript.body, &mut |note| {
                if note.kind == kind {
                    layout.note_begins = true;
                    layout.blocks(&mut note.blocks);
                    layout.note_begins = false;
                }
            });
        }
        for (kind, title) in Aside::ALL.into_iter().zip(["Text boxes", "Headers", "Footers"]) {
            layout.title = Some(title);
            let mut seen = HashSet::default();
            for (_, blocks) in manuscript.asides.iter_mut().filter(|(aside, _)| *aside == kind) {
                // Sections repeat one header, and programs differ in how often they store it.
                if kind == Aside::TextBox || seen.insert(model::words_of(blocks)) {
                    layout.blocks(blocks);
                }
            }
        }
        if !layout.text.is_empty() {
            layout.text.push('\n');
        }
        layout
    }

    /// The line on which each paragraph starts, from 1.
    pub fn first_lines(&self) -> Vec<usize> {
        let (mut line, mut counted) = (1, 0);
        let line_at = |&start: &usize| {
            line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[counted..start]).count();
            counted = start;
            line
        };
        self.starts.iter().map(line_at).collect()
    }

    fn blocks(&mut self, blocks: &mut [Block]) {
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.paragraph(paragraph),
                Block::Table(table) => table.rows.iter_mut().enumerate().for_each(|(at, row)| self.row(row, at == 0)),
            }
        }
    }

    fn paragraph(&mut self, paragraph: &mut Paragraph) {
        if paragraph.is_blank() {
            paragraph.span = self.text.len()..self.text.len();
            return;
        }
        if std::mem::take(&mut self.in_line) {
            self.furnish(" ", Furniture::Border);
        } else {
            self.start_line();
            match paragraph.role {
                _ if std::mem::take(&mut self.note_begins) => {
                    let is_spaced = paragraph.text().starts_with([' ', '\t']);
                    self.furnish(&format!("{NOTE_MARK}:{}", if is_spaced { "" } else { " " }), Furniture::NoteStart)
                }
                Role::Heading(level) => {
                    self.furnish(&("#".repeat(level.min(MAX_HEADING_MARKS).into()) + " "), Furniture::Heading)
                }
                Role::ListItem(depth) => self.furnish(&("  ".repeat(depth.into()) + "- "), Furniture::Bullet),
                Role::Body => {}
            }
        }
        let start = self.text.len();
        self.text.extend(paragraph.inlines.iter().map(|inline| &*inline.text));
        paragraph.span = start..self.text.len();
    }

    fn row(&mut self, row: &mut Row, starts_table: bool) {
        self.start_line();
        let start = self.text.len();
        self.furnish("|", Furniture::Border);
        let mut cells = Vec::new();
        for cell in &mut row.cells {
            self.in_line = true;
            let start = self.text.len();
            self.blocks(&mut cell.blocks);
            cells.push(start..self.text.len());
            self.furnish(" |", Furniture::Border);
        }
        self.in_line = false;
        row.span = start..self.text.len();
        self.features.rows.push(TableRow { bytes: row.span.clone(), cells, starts_table });
    }

    fn start_line(&mut self) {
        if let Some(title) = self.title.take() {
            self.start_line();
            self.furnish(&format!("# [{title}]"), Furniture::Title);
        }
        if !self.text.is_empty() {
            self.text.push_str("\n\n");
        }
        self.starts.push(self.text.len());
    }

    fn furnish(&mut self, marks: &str, kind: Furniture) {
        self.features.furniture.push((self.text.len()..self.text.len() + marks.len(), kind));
        self.text.push_str(marks);
    }
}

fn each_note(blocks: &mut [Block], visit: &mut dyn FnMut(&mut Note)) {
    fn among(inlines: &mut [Inline], visit: &mut dyn FnMut(&mut Note)) {
        for inline in inlines {
            match &mut inline.kind {
                Kind::Note(note) => visit(note),
                Kind::Field(parts) => among(parts, visit),
                _ => {}
            }
        }
    }
    for block in blocks {
        match block {
            Block::Paragraph(paragraph) => among(&mut paragraph.inlines, visit),
            Block::Table(table) => {
                table.rows.iter_mut().flat_map(|row| &mut row.cells).for_each(|cell| each_note(&mut cell.blocks, visit))
            }
        }
    }
}
