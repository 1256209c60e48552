//! Turns the bytes of two files into text that can be compared.

mod detect;
mod document;
mod encoding;
mod file_pair;
pub(crate) mod flatten;
mod kind;
pub(crate) mod manuscript;
mod numbering;
pub mod patch;
mod pdf;
mod reading;

use std::borrow::Cow;

pub(crate) use document::Document;
pub use encoding::Encoding;
pub(crate) use encoding::Form;
pub use file_pair::FilePair;
pub(crate) use file_pair::check_size;
pub use flatten::{Folder, MainFile, Papers};
pub use kind::DocumentKind;
pub(crate) use numbering::{Excerpt, Inclusion, Numbering};

use crate::error::{Error, MAX_INPUT_BYTES};
use crate::pair::Pair;

/// One version of a file.
#[derive(Clone, Debug)]
pub struct Input<'a> {
    name: Vec<u8>,
    bytes: Option<&'a [u8]>,
    encoding: Option<Encoding>,
    force_text: bool,
    force_binary: bool,
    stands_in: bool,
    reads_documents: bool,
    skips_figures: bool,
    patch_header: Option<Vec<u8>>,
    numbering: Numbering,
}

impl<'a> Input<'a> {
    /// A file's name, which is only shown, and its content.
    pub fn new(name: impl Into<Vec<u8>>, bytes: &'a [u8]) -> Self {
        Input { bytes: Some(bytes), ..Input::absent(name) }
    }

    /// The missing side of a file that was added or deleted.
    pub fn absent(name: impl Into<Vec<u8>>) -> Self {
        Input {
            name: name.into(),
            bytes: None,
            encoding: None,
            force_text: false,
            force_binary: false,
            stands_in: false,
            reads_documents: false,
            skips_figures: false,
            patch_header: None,
            numbering: Numbering::Lines,
        }
    }

    /// A missing file that counts as an empty one, as for `diff -N`. A saved script still records it as missing.
    pub fn absent_as_empty(name: impl Into<Vec<u8>>) -> Self {
        Input { stands_in: true, ..Input::new(name, &[]) }
    }

    /// Replaces the guess for a file that is not UTF-8 and has no byte-order mark.
    pub fn with_encoding(self, encoding: Option<Encoding>) -> Self {
        Input { encoding, ..self }
    }

    /// Compares the file as text even if it looks binary.
    pub fn with_forced_text(self, force_text: bool) -> Self {
        Input { force_text, ..self }
    }

    /// Only finds the file equal or different, even if it looks like text.
    pub fn with_forced_binary(self, force_binary: bool) -> Self {
        Input { force_binary, ..self }
    }

    /// Compares the text of a Word, OpenDocument or PDF file, which is otherwise binary.
    ///
    /// A script's offsets then count that text, so it serves people: it is no basis for JSON or a patch.
    pub fn with_documents_read(self, reads_documents: bool) -> Self {
        Input { reads_documents, ..self }
    }

    /// Leaves a PDF binary if it is a figure: one page with a drawing and little prose. A paper's tree has many.
    pub fn with_figures_skipped(self, skips_figures: bool) -> Self {
        Input { skips_figures, ..self }
    }

    /// The text that is compared: that of a [document](DocumentKind), or a text file's in UTF-8.
    ///
    /// # Errors
    /// If the file is binary, encrypted, damaged or too large, or is not in the encoding given for it.
    pub fn into_text(self) -> Result<Cow<'a, [u8]>, Error> {
        self.into_text_and_omissions().map(|(text, _)| text)
    }

    /// Like [`into_text`](Self::into_text), and also names the pages of a PDF that could not be read.
    ///
    /// # Errors
    /// As for `into_text`.
    pub fn into_text_and_omissions(self) -> Result<(Cow<'a, [u8]>, Vec<String>), Error> {
        let input = self.with_documents_read(true);
        let absent = Input::absent("");
        let alone = Pair::new(&input, &absent);
        if let Some(reading) = reading::of_both(alone).old.map_err(|fault| fault.in_file(&input.name))? {
            let omissions = reading.omissions(&input.name);
            return Ok((Document::of_reading(input, reading)?.text, omissions));
        }
        match detect::forms(alone)?.old {
            Form::Binary => Err(manuscript::ManuscriptFault::Binary.in_file(&input.name)),
            form => Ok((Document::new(input, form)?.text, Vec::new())),
        }
    }

    /// Gives the exact bytes that follow `--- ` or `+++ ` in a patch, in place of the name.
    pub fn with_patch_header(self, header: impl Into<Vec<u8>>) -> Self {
        Input { patch_header: Some(header.into()), ..self }
    }

    /// Says that the content is the text of a manuscript, whose paragraphs start on these lines.
    pub(crate) fn with_paragraphs(self, first_lines: Vec<usize>) -> Self {
        Input { numbering: Numbering::Paragraphs(first_lines), ..self }
    }

    /// Says that the content was put together from several files.
    pub(crate) fn with_inclusions(self, inclusions: Vec<Inclusion>) -> Self {
        Input { numbering: Numbering::Inclusions(inclusions), ..self }
    }

    /// Says that the content is only some parts of the file.
    pub(crate) fn with_excerpts(self, excerpts: Vec<Excerpt>) -> Self {
        Input { numbering: Numbering::Excerpts(excerpts), ..self }
    }
}
