//! One version of a file, as text.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::manuscript::Features;
use super::reading::DocumentReading;
use super::{Form, Input, Numbering, pdf};
use crate::text::lines::LineIndex;
use crate::{Error, printable};

#[derive(Debug)]
pub(crate) struct Document<'a> {
    pub name: Vec<u8>,
    pub exists: bool,
    /// Whether it is an empty file in the place of a missing one.
    stands_in: bool,
    pub bytes: &'a [u8],
    /// The UTF-8 form if the file was decoded, and otherwise its bytes.
    pub text: Cow<'a, [u8]>,
    pub form: Form,
    pub patch_header: Option<Vec<u8>>,
    pub numbering: Numbering,
    /// What the signs in the text of a Word or OpenDocument file stand for.
    pub features: Features,
    lines: OnceLock<LineIndex>,
}

impl<'a> Document<'a> {
    pub(super) fn new(input: Input<'a>, form: Form) -> Result<Self, Error> {
        let bytes = input.bytes.unwrap_or_default();
        let text = form
            .decode(bytes)
            .ok_or_else(|| Error::Undecodable { file: printable(&input.name), encoding: form.name() })?;
        let Input { name, patch_header, numbering, .. } = input;
        Ok(Document {
            name,
            exists: input.bytes.is_some(),
            stands_in: input.stands_in,
            bytes,
            text,
            form,
            patch_header,
            numbering,
            features: Features::default(),
            lines: OnceLock::new(),
        })
    }

    /// With the text that was read out of its bytes.
    pub(super) fn of_reading(input: Input<'a>, reading: DocumentReading) -> Result<Self, Error> {
        let document = Document::new(input, Form::Utf8)?;
        Ok(match reading {
            DocumentReading::Manuscript(reading) => Document {
                text: reading.text.into_bytes().into(),
                numbering: Numbering::Paragraphs(reading.first_lines),
                features: reading.features,
                ..document
            },
            DocumentReading::Pdf(reading) => {
                let pdf::PdfText { text, first_lines, pages } = reading.text();
                let numbering = Numbering::Pages { first_lines, pages };
                Document { text: text.into_bytes().into(), numbering, ..document }
            }
        })
    }

    /// Whether it is a real file: neither missing, nor standing in for a missing one.
    pub fn is_present(&self) -> bool {
        self.exists && !self.stands_in
    }

    pub fn is_binary(&self) -> bool {
        self.form == Form::Binary
    }

    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.text))
    }

    pub fn printable_name(&self) -> String {
        printable(&self.name)
    }
}
