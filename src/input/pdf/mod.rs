//! Reads PDF: from the glyphs on its pages back to the text that the author wrote.
//!
//! `file` gives runs of glyphs, which `letters` joins into words and `rows` into lines. `line_numbers`, `heads`, `notes`
//! and `floats` take out what the typesetter placed. `block` and `flow` gather the rest into paragraphs, and `draft`
//! writes them.

mod block;
mod direction;
mod draft;
mod fault;
mod file;
mod floats;
mod flow;
mod gauge;
mod glue;
mod headings;
mod heads;
mod letters;
mod line;
mod line_numbers;
mod notes;
mod paragraphs;
mod remarks;
mod rows;
mod run;
mod sheets;

use foldhash::HashSet;

use block::{Block, Role, Start};
use draft::Draft;
pub(super) use fault::Fault;
use file::Annotation;
use gauge::Gauge;
use glue::Habits;
use line::Line;
use notes::NOTE_MARK;
use paragraphs::Paragraph;
pub(super) use paragraphs::Text;
pub(super) use remarks::changed_heads;
use sheets::Flaw;
pub(super) use sheets::Sheets;

/// What a comparison needs of a PDF.
pub(super) struct Reading {
    draft: Draft,
    paragraphs: Vec<Paragraph>,
    heads: Vec<String>,
    /// The key of each heading.
    headings: HashSet<String>,
    flaws: Vec<(usize, Flaw)>,
}

impl Reading {
    pub fn of(sheets: Sheets) -> Self {
        let Sheets { mut pages, flaws, annotations, bookmarks, has_floats, heads, .. } = sheets;
        let habits = Habits::of(&pages.iter().flatten().map(|line| &line.text[..]).collect::<Vec<_>>());
        let gauge = Gauge::of(&pages);
        let notes = notes::take(&mut pages, gauge.body_size);

        let (mut body, mut floats) = (Vec::new(), Vec::new());
        let mut gaps = flaws.iter().filter_map(|&(page, flaw)| gap(page, flaw)).peekable();
        for (index, lines) in pages.into_iter().enumerate() {
            let mut blocks = block::blocks(lines, &gauge);
            if has_floats {
                floats.extend(floats::take(&mut blocks, &gauge));
            }
            body.extend(blocks);
            body.extend(gaps.next_if(|gap| gap.first().page == index + 1));
        }
        let headings = headings::mark(&mut body, &bookmarks, &gauge);
        headings::trim_contents(&mut body, &headings);
        flow::join(&mut body);

        let mut draft = Draft::default();
        draft.add_blocks(body, "", &habits);
        if let Some(first) = floats.first() {
            draft.add_paragraph("# [Figures and tables]".into(), first.first().page);
            draft.add_blocks(floats, "", &habits);
        }
        if let Some(first) = notes.first() {
            draft.add_paragraph("# [Footnotes]".into(), first[0].page);
        }
        for lines in notes {
            let note = Block { lines, role: Role::Paragraph, is_full: false, start: Start::Apart };
            draft.add_blocks(vec![note], &format!("{NOTE_MARK}: "), &habits);
        }
        add_annotations(&mut draft, annotations);
        Reading { paragraphs: draft.paragraphs(), draft, heads, headings, flaws }
    }

    /// Lets another PDF decide what the pages leave open.
    pub fn settle_by_pdf(&mut self, other: &Reading) {
        self.draft.settle(other.text().text.as_bytes());
        self.paragraphs = self.draft.paragraphs();
    }

    /// Lets a version that is no PDF decide what the pages leave open, and which paragraph has which role.
    pub fn settle_by_text(&mut self, other: &[u8]) {
        self.draft.settle(other);
        self.paragraphs = paragraphs::mark_like(self.draft.paragraphs(), &String::from_utf8_lossy(other));
    }

    pub fn text(&self) -> Text {
        Text::of(&self.paragraphs)
    }

    /// Names the pages that were not read whole.
    pub fn omissions(&self, name: &str) -> Vec<String> {
        remarks::flaws(&self.flaws, name)
    }
}

/// Shows in the text where a page is missing, so that one that was added or removed is seen.
fn gap(page: usize, flaw: Flaw) -> Option<Block> {
    let text = match flaw {
        Flaw::Damaged => "[a damaged page]",
        Flaw::NoText => "[a page with no text]",
        Flaw::Unmapped => "[a page whose text cannot be mapped to letters]",
        Flaw::PartlyUnmapped => return None,
    };
    let line = Line { text: text.into(), page, ..Line::default() };
    Some(Block { lines: vec![line], role: Role::Gap, is_full: false, start: Start::Apart })
}

fn add_annotations(draft: &mut Draft, annotations: Vec<(usize, Annotation)>) {
    let (answers, comments): (Vec<_>, Vec<_>) =
        annotations.into_iter().partition(|(_, annotation)| annotation.is_answer);
    for (title, annotations) in [("# [Form]", answers), ("# [Comments]", comments)] {
        if let Some((page, _)) = annotations.first() {
            draft.add_paragraph(title.into(), *page);
        }
        for (page, Annotation { label, text, .. }) in annotations {
            let line = if label.is_empty() { text } else { format!("{label}: {text}") };
            draft.add_paragraph(letters::plain(line).trim().to_owned(), page);
        }
    }
}
