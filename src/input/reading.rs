//! Reads the text out of documents of any [kind](super::DocumentKind).

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use super::kind::is_pdf;
use super::manuscript::Differences;
use super::{Input, manuscript, pdf};
use crate::pair::{Pair, Side};
use crate::{Error, parallel, printable};

pub(super) enum DocumentReading {
    Manuscript(Box<manuscript::ManuscriptReading>),
    Pdf(pdf::PdfReading),
}

/// Why a document cannot be read.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error(transparent)]
    Manuscript(#[from] manuscript::ManuscriptFault),
    #[error(transparent)]
    Pdf(#[from] pdf::PdfFault),
}

impl Fault {
    pub fn is_over_limit(&self) -> bool {
        matches!(
            self,
            Fault::Manuscript(manuscript::ManuscriptFault::OverLimit(_)) | Fault::Pdf(pdf::PdfFault::OverLimit(_))
        )
    }

    pub fn in_file(self, name: &[u8]) -> Error {
        Error::Unreadable { file: printable(name), cause: self.to_string() }
    }
}

impl DocumentReading {
    /// What a reader should know of how the file was read.
    pub fn remarks(&self, name: &[u8]) -> Vec<String> {
        match self {
            DocumentReading::Manuscript(reading) if reading.had_tracked_changes => {
                vec![format!("tracked changes in {} are read as accepted", printable(name))]
            }
            DocumentReading::Manuscript(reading) if reading.is_markdown() => {
                vec![format!("{} is read without its markup, and counted in paragraphs", printable(name))]
            }
            _ => self.omissions(name),
        }
    }

    /// The parts of the file that could not be read.
    pub fn omissions(&self, name: &[u8]) -> Vec<String> {
        match self {
            DocumentReading::Manuscript(_) => Vec::new(),
            DocumentReading::Pdf(reading) => reading.omissions(&printable(name)),
        }
    }
}

/// The content of a file, if it is to be read should it be a document.
fn content<'a>(input: &Input<'a>) -> Option<&'a [u8]> {
    input.bytes.filter(|_| input.reads_documents && !input.force_text)
}

fn pdf_content<'a>(input: &Input<'a>) -> Option<&'a [u8]> {
    content(input).filter(|bytes| is_pdf(&input.name, bytes))
}

/// Whether each version that exists is a figure, and is to be skipped.
pub(super) fn are_figures(inputs: Pair<&Input>) -> bool {
    let is_figure = |input: &Input| input.skips_figures && pdf_content(input).is_some_and(pdf::PrintedPages::is_figure);
    inputs.any(|input| input.bytes.is_some()) && inputs.all(|input| input.bytes.is_none() || is_figure(input))
}

/// `None` for a file that is no document.
pub(super) fn of_both(inputs: Pair<&Input>) -> Pair<Result<Option<DocumentReading>, Fault>> {
    /// A PDF takes as long as a text of so many times its size.
    const PDF_COST: usize = 16;
    let contents = inputs.map(pdf_content);
    let size = PDF_COST * contents.map(|bytes| bytes.map_or(0, <[u8]>::len)).smaller();
    let mut pdfs = parallel::both_sides(size, |side| contents[side].map(pdf::PrintedPages::read));
    if let Pair { old: Some(Ok(old)), new: Some(Ok(new)) } = &mut pdfs {
        old.take_heads_like(new);
        new.take_heads_like(old);
    }
    // Each thread takes its own.
    let pdfs = pdfs.map(Mutex::new);
    parallel::both_sides(size, |side| {
        let pages = pdfs[side].lock().unwrap_or_else(PoisonError::into_inner).take();
        match (pages, content(inputs[side])) {
            (Some(pages), _) => Ok(Some(DocumentReading::Pdf(pdf::PdfReading::of(pages?)))),
            (None, Some(bytes)) => {
                let reading = manuscript::ManuscriptReading::of(&inputs[side].name, bytes)?;
                Ok(reading.map(|reading| DocumentReading::Manuscript(Box::new(reading))))
            }
            (None, None) => Ok(None),
        }
    })
}

/// Lets each PDF take what its pages leave open from the other version. One that is no document has its text in `texts`.
pub(super) fn settle(readings: &mut Pair<Option<DocumentReading>>, texts: Pair<Cow<[u8]>>) {
    let Pair { old, new } = readings;
    let settle_one =
        |own: &mut Option<DocumentReading>, other: &Option<DocumentReading>, text: &[u8]| match (own, other) {
            (Some(DocumentReading::Pdf(own)), Some(DocumentReading::Pdf(other))) => own.settle_by_pdf(other),
            (Some(DocumentReading::Pdf(own)), Some(DocumentReading::Manuscript(other))) => {
                own.settle_by_text(other.text.as_bytes())
            }
            (Some(DocumentReading::Pdf(own)), None) => own.settle_by_text(text),
            _ => {}
        };
    settle_one(old, new, &texts.new);
    settle_one(new, old, &texts.old);
}

/// Has the other version of a document read in the same way: Markdown without its markup, and bold
/// lines as headings. One that is no document has its text in `texts`.
pub(super) fn read_alike(readings: &mut Pair<Option<DocumentReading>>, inputs: Pair<&Input>, texts: Pair<&[u8]>) {
    for side in Side::BOTH {
        let (name, Some(bytes)) = (&inputs[side].name, content(inputs[side])) else { continue };
        let again = match (&readings[side], &readings[side.other()]) {
            (None, Some(DocumentReading::Manuscript(other))) => {
                manuscript::ManuscriptReading::of_markdown(name, texts[side], other)
            }
            (None, Some(DocumentReading::Pdf(other))) => {
                manuscript::ManuscriptReading::of_markdown_beside(name, texts[side], &other.text().text, false)
            }
            (Some(DocumentReading::Manuscript(own)), Some(DocumentReading::Manuscript(other)))
                if other.has_bold_headings && !own.has_bold_headings =>
            {
                manuscript::ManuscriptReading::with_bold_headings(name, bytes).ok().flatten()
            }
            _ => None,
        };
        if let Some(again) = again {
            readings[side] = Some(DocumentReading::Manuscript(Box::new(again)));
        }
    }
}

/// What differs beside the text.
pub(super) fn differences(readings: Pair<&Option<DocumentReading>>) -> Differences {
    match (readings.old, readings.new) {
        (Some(DocumentReading::Manuscript(old)), Some(DocumentReading::Manuscript(new))) => {
            manuscript::ManuscriptReading::compare(Pair::new(old, new))
        }
        (Some(DocumentReading::Pdf(old)), Some(DocumentReading::Pdf(new))) => {
            Differences { notes: pdf::changed_heads(Pair::new(old, new)).into_iter().collect(), details: Vec::new() }
        }
        _ => Differences::default(),
    }
}
