//! Both versions of a file, as text.

use super::kind::is_pdf;
use super::manuscript::Differences;
use super::reading::{self, DocumentReading};
use super::{Document, Form, Input, detect};
use crate::error::MAX_INPUT_BYTES;
use crate::pair::{Pair, Side};
use crate::{Error, printable};

/// The old and new version of one file, decoded.
#[derive(Debug)]
pub struct FilePair<'a> {
    pub(crate) documents: Pair<Document<'a>>,
    pub(crate) path: Option<Vec<u8>>,
    /// Differences that the text does not show.
    pub(crate) notes: Vec<String>,
    /// What a reader should know of how the files were read. These are no differences.
    pub(crate) remarks: Vec<String>,
    /// The long form of the notes, such as each comment in full.
    pub(crate) details: Vec<String>,
}

impl<'a> FilePair<'a> {
    /// Detects each file's encoding and decodes it.
    ///
    /// # Errors
    /// If a text is too large, or is not in the encoding given for it; or if a document that is to be
    /// [read](Input::with_documents_read) is beyond the reader's limits.
    pub fn new(old: Input<'a>, new: Input<'a>) -> Result<Self, Error> {
        let inputs = Pair::new(old, new);
        if reading::are_figures(inputs.as_ref()) {
            return FilePair::of_bytes(inputs);
        }
        let (mut readings, mut remarks) = (Pair::new(None, None), Vec::new());
        let outcomes = reading::of_both(inputs.as_ref());
        for (side, outcome) in [(Side::Old, outcomes.old), (Side::New, outcomes.new)] {
            let name = &inputs[side].name;
            match outcome {
                Ok(reading) => readings[side] = reading,
                Err(fault) if fault.is_over_limit() => return Err(fault.in_file(name)),
                Err(fault) => remarks.push(format!("compared as bytes: {} is {fault}", printable(name))),
            }
        }
        remarks.dedup();
        if !remarks.is_empty() {
            return Ok(FilePair { remarks, ..FilePair::of_bytes(inputs)? });
        }
        if readings.any(Option::is_some) {
            return FilePair::of_readings(inputs, readings);
        }
        let forms = detect::forms(inputs.as_ref())?;
        FilePair::decode(inputs, forms)
    }

    fn of_documents(documents: Pair<Document<'a>>) -> Self {
        FilePair { documents, path: None, notes: Vec::new(), remarks: Vec::new(), details: Vec::new() }
    }

    fn of_bytes(inputs: Pair<Input<'a>>) -> Result<Self, Error> {
        FilePair::decode(inputs, Pair::new(Form::Binary, Form::Binary))
    }

    fn decode(inputs: Pair<Input<'a>>, forms: Pair<Form>) -> Result<Self, Error> {
        let (old, new) = (Document::new(inputs.old, forms.old)?, Document::new(inputs.new, forms.new)?);
        Ok(FilePair::of_documents(Pair::new(old, new)))
    }

    /// At least one side has been read as a document. The other may be a text file, or missing.
    fn of_readings(inputs: Pair<Input<'a>>, mut readings: Pair<Option<DocumentReading>>) -> Result<Self, Error> {
        let absent = Input::absent("");
        let unread = Pair::from_fn(|side| if readings[side].is_some() { &absent } else { &inputs[side] });
        let forms = detect::forms(unread)?;
        if forms.any(|&form| form == Form::Binary) {
            return FilePair::of_bytes(inputs);
        }
        let texts =
            Pair::from_fn(|side| forms[side].decode(unread[side].bytes.unwrap_or_default()).unwrap_or_default());
        reading::read_alike(&mut readings, inputs.as_ref(), texts.as_ref().map(|text| &text[..]));
        reading::settle(&mut readings, texts);

        let mut remarks = Vec::new();
        for side in Side::BOTH {
            remarks.extend(readings[side].iter().flat_map(|reading| reading.remarks(&inputs[side].name)));
        }
        remarks.dedup();
        let Differences { notes, details } = reading::differences(readings.as_ref());
        let has_pdf = readings.any(|reading| matches!(reading, Some(DocumentReading::Pdf(_))));
        let document = |input, reading, form| match reading {
            Some(reading) => Document::of_reading(input, reading),
            None => Document::new(input, form),
        };
        let old = document(inputs.old, readings.old, forms.old)?;
        let new = document(inputs.new, readings.new, forms.new)?;
        let mut pair = FilePair { notes, remarks, details, ..FilePair::of_documents(Pair::new(old, new)) };
        pair.notes.extend(pair.unseen_difference(has_pdf).map(String::from));
        Ok(pair)
    }

    /// What else may differ between two documents. It is a difference, so no flag can call two PDFs the same.
    fn unseen_difference(&self, has_pdf: bool) -> Option<&'static str> {
        let Pair { old, new } = &self.documents;
        let is_unexplained = self.notes.is_empty() && old.text == new.text;
        if old.bytes == new.bytes {
            None
        } else if !(old.exists && new.exists) {
            is_unexplained.then_some("it has no text")
        } else if has_pdf && old.text == new.text {
            Some("same text, but the bytes differ: pictures and layout are not compared")
        } else if has_pdf {
            Some("pictures and layout are not compared")
        } else {
            is_unexplained.then_some("only formatting or metadata differs")
        }
    }

    /// The same files with their documents read, if one is a PDF that was left as bytes.
    ///
    /// # Errors
    /// If a PDF has no text that can be read.
    pub(crate) fn with_pdfs_read(&self) -> Result<Option<FilePair<'a>>, Error> {
        let documents = self.documents.as_ref();
        if !documents.any(|document| is_pdf(&document.name, document.bytes) && !document.numbering.counts_paragraphs())
        {
            return Ok(None);
        }
        let inputs = documents.map(|document| {
            let encoding = if let Form::Encoded { encoding, .. } = document.form { Some(encoding) } else { None };
            let input = Input { bytes: document.exists.then_some(document.bytes), ..Input::absent(&document.name[..]) };
            input.with_encoding(encoding).with_documents_read(true)
        });
        let Pair { old, new } = reading::of_both(inputs.as_ref());
        let old = old.map_err(|fault| fault.in_file(&inputs.old.name))?;
        let new = new.map_err(|fault| fault.in_file(&inputs.new.name))?;
        FilePair::of_readings(inputs, Pair::new(old, new)).map(Some)
    }

    /// Gives the file's path within the two trees that are compared, with `/` between its parts.
    pub fn with_path(self, path: impl Into<Vec<u8>>) -> Self {
        FilePair { path: Some(path.into()), ..self }
    }

    /// Adds a difference that the content does not show, such as a new name or mode.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds what a reader should know of how the files were read. It is no difference.
    pub fn with_remark(mut self, remark: impl Into<String>) -> Self {
        self.remarks.push(remark.into());
        self
    }

    /// Whether either version is not text. Such files are only found equal or different.
    pub fn is_binary(&self) -> bool {
        self.documents.any(Document::is_binary)
    }

    /// Whether a file is missing or any byte differs.
    pub(crate) fn bytes_differ(&self) -> bool {
        let Pair { old, new } = &self.documents;
        old.exists != new.exists || old.bytes != new.bytes
    }

    /// Both names, for a message.
    pub(crate) fn names(&self) -> String {
        format!("{} and {}", self.documents.old.printable_name(), self.documents.new.printable_name())
    }

    pub(crate) fn texts(&self) -> Pair<&[u8]> {
        self.documents.as_ref().map(|document| &*document.text)
    }
}

/// Refuses a comparison whose `texts` on one side are together too large.
pub(crate) fn check_size(pairs: &[FilePair], texts: &Pair<Vec<&[u8]>>) -> Result<(), Error> {
    for side in Side::BOTH {
        let mut total = 0;
        for (pair, text) in pairs.iter().zip(&texts[side]) {
            total += text.len();
            if total > MAX_INPUT_BYTES {
                return Err(Error::TooLarge { file: pair.documents[side].printable_name() });
            }
        }
    }
    Ok(())
}
