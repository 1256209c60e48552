//! Reads PDF: from the glyphs on its pages back to the text that the author wrote.
//!
//! `pages` drives the first three steps, and [`PdfReading::of`] the others.
//!
//! 1. `file` gives the glyphs of each page, in a `run` for each string that is drawn.
//! 2. `letters` joins runs into words, `line_numbers` drops those in the margin, and `lines` makes lines of the rest.
//! 3. `heads` takes the running heads and the `page_numbers` off the pages.
//! 4. `typography` measures what is usual in the document, and `notes` takes out the footnotes.
//! 5. `block` gathers lines into paragraphs, as `junction` decides, and `floats` takes out the figures and tables.
//! 6. `headings` finds the headings, `contents` trims their list, and `flow` joins paragraphs across columns and pages.
//! 7. `draft` joins the lines, with the `glue` that may have stood between them, and `paragraphs` gives the text.
//!
//! When in doubt, each step keeps text, as dropping it would hide a change. Lengths are in points, or else in ems:
//! multiples of the size of the type.

mod block;
mod contents;
mod direction;
mod draft;
mod fault;
mod file;
mod floats;
mod flow;
mod glue;
mod headings;
mod heads;
mod junction;
mod letters;
mod line;
mod line_numbers;
mod lines;
mod notes;
mod page_numbers;
mod pages;
mod paragraphs;
mod remarks;
mod run;
mod typography;

use foldhash::HashSet;

use super::manuscript::model::NOTE_MARK;
use block::{BlockRole, PageBlock};
use draft::TextDraft;
pub(super) use fault::PdfFault;
use file::Annotation;
use glue::Spelling;
use line::PageLine;
use pages::Flaw;
pub(super) use pages::PrintedPages;
use paragraphs::PdfParagraph;
pub(super) use paragraphs::PdfText;
pub(super) use remarks::changed_heads;
use typography::Typography;

/// What a comparison needs of a PDF.
pub(super) struct PdfReading {
    draft: TextDraft,
    paragraphs: Vec<PdfParagraph>,
    heads: Vec<String>,
    /// The key of each heading.
    headings: HashSet<String>,
    flaws: Vec<(usize, Flaw)>,
}

impl PdfReading {
    pub fn of(printed: PrintedPages) -> Self {
        let PrintedPages { mut pages, flaws, annotations, bookmarks, has_floats, heads, .. } = printed;
        let line_texts: Vec<&str> = pages.iter().flatten().map(|line| &line.text[..]).collect();
        let spelling = Spelling::of(&line_texts);
        let typography = Typography::of(&pages);
        let notes = notes::take(&mut pages, typography.body_size);

        let mut body = Vec::new();
        let mut floats = Vec::new();
        let mut placeholders = flaws.iter().filter_map(|&(page, flaw)| placeholder(page, flaw)).peekable();
        for (page, lines) in (1..).zip(pages) {
            let mut blocks = block::blocks(lines, &typography);
            if has_floats {
                floats.extend(floats::take(&mut blocks, &typography));
            }
            body.extend(blocks);
            body.extend(placeholders.next_if(|placeholder| placeholder.first().page == page));
        }
        let headings = headings::mark(&mut body, &bookmarks, &typography);
        contents::drop_page_numbers(&mut body, &headings);
        flow::join(&mut body);

        let mut draft = TextDraft::default();
        draft.add_blocks(body, "", &spelling);
        if let Some(first) = floats.first() {
            draft.add_paragraph("# [Figures and tables]".into(), first.first().page);
            draft.add_blocks(floats, "", &spelling);
        }
        if let Some(first) = notes.first() {
            draft.add_paragraph("# [Footnotes]".into(), first[0].page);
        }
        for lines in notes {
            let note = PageBlock::apart(lines, BlockRole::Paragraph);
            draft.add_blocks(vec![note], &format!("{NOTE_MARK}: "), &spelling);
        }
        add_annotations(&mut draft, annotations);
        PdfReading { paragraphs: draft.paragraphs(), draft, heads, headings, flaws }
    }

    /// Lets another PDF decide what the pages leave open, such as whether a hyphen at a line's end was typed.
    pub fn settle_by_pdf(&mut self, other: &PdfReading) {
        self.draft.settle(other.text().text.as_bytes());
        self.paragraphs = self.draft.paragraphs();
    }

    /// Lets a version that is no PDF decide what the pages leave open, and which paragraph has which role.
    pub fn settle_by_text(&mut self, other: &[u8]) {
        self.draft.settle(other);
        self.paragraphs = paragraphs::mark_like(self.draft.paragraphs(), &String::from_utf8_lossy(other));
    }

    pub fn text(&self) -> PdfText {
        PdfText::of(&self.paragraphs)
    }

    /// Names the pages that were not read whole.
    pub fn omissions(&self, name: &str) -> Vec<String> {
        remarks::flaws(&self.flaws, name)
    }
}

/// Shows in the text where a page is missing, so that one that was added or removed is seen.
fn placeholder(page: usize, flaw: Flaw) -> Option<PageBlock> {
    let text = match flaw {
        Flaw::Damaged => "[a damaged page]",
        Flaw::NoText => "[a page with no text]",
        Flaw::Unmapped => "[a page whose text cannot be mapped to letters]",
        Flaw::PartlyUnmapped => return None,
    };
    let line = PageLine { text: text.into(), page, ..PageLine::default() };
    Some(PageBlock::apart(vec![line], BlockRole::Placeholder))
}

fn add_annotations(draft: &mut TextDraft, annotations: Vec<(usize, Annotation)>) {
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
