//! Turns the bytes of two files into text that can be compared.

mod detect;
mod encoding;
mod kind;
pub(crate) mod manuscript;
mod numbering;
pub mod patch;

use std::borrow::Cow;
use std::sync::OnceLock;

pub use encoding::Encoding;
pub(crate) use encoding::Form;
pub use kind::DocumentKind;
use manuscript::{Fault, Features, Reading};
pub(crate) use numbering::{Excerpt, Inclusion, Numbering};

pub use crate::error::MAX_INPUT_BYTES;
use crate::pair::{Pair, Side};
use crate::text::lines::LineIndex;
use crate::{Error, printable};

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

    /// Compares the text of a Word or OpenDocument file, which is otherwise binary.
    ///
    /// A script's offsets then count that text, so it serves people: it is no basis for JSON or a patch.
    pub fn with_documents_read(self, reads_documents: bool) -> Self {
        Input { reads_documents, ..self }
    }

    /// The text that is compared: that of a Word or OpenDocument file, or a text file's in UTF-8.
    ///
    /// # Errors
    /// If the file is binary, encrypted, damaged or too large, or is not in the encoding given for it.
    pub fn into_text(self) -> Result<Cow<'a, [u8]>, Error> {
        let input = self.with_documents_read(true);
        if let Some(reading) = input.reading().map_err(|fault| fault.in_file(&input.name))? {
            return Ok(reading.text.into_bytes().into());
        }
        match detect::forms(Pair::new(&input, &Input::absent("")))?.old {
            Form::Binary => Err(Fault::Binary.in_file(&input.name)),
            form => Ok(Document::new(input, form)?.text),
        }
    }

    fn reading(&self) -> Result<Option<Reading>, Fault> {
        let bytes = self.bytes.filter(|_| self.reads_documents && !self.force_text);
        bytes.map_or(Ok(None), |bytes| Reading::of(&self.name, bytes))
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
    fn new(input: Input<'a>, form: Form) -> Result<Self, Error> {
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

    fn of_manuscript(input: Input<'a>, reading: Reading) -> Result<Self, Error> {
        let (text, numbering) = (reading.text.into_bytes().into(), Numbering::Paragraphs(reading.first_lines));
        Ok(Document { text, numbering, features: reading.features, ..Document::new(input, Form::Utf8)? })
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
        let (mut readings, mut remarks) = (Pair::new(None, None), Vec::new());
        for side in Side::BOTH {
            match inputs[side].reading() {
                Ok(reading) => readings[side] = reading,
                Err(fault @ Fault::OverLimit(_)) => return Err(fault.in_file(&inputs[side].name)),
                Err(fault) => remarks.push(format!("compared as bytes: {} is {fault}", printable(&inputs[side].name))),
            }
        }
        remarks.dedup();
        if !remarks.is_empty() {
            return Ok(FilePair { remarks, ..FilePair::decode(inputs, Pair::new(Form::Binary, Form::Binary))? });
        }
        if readings.any(Option::is_some) {
            return FilePair::of_manuscripts(inputs, readings);
        }
        let forms = detect::forms(inputs.as_ref())?;
        FilePair::decode(inputs, forms)
    }

    fn decode(inputs: Pair<Input<'a>>, forms: Pair<Form>) -> Result<Self, Error> {
        let documents = Pair::new(Document::new(inputs.old, forms.old)?, Document::new(inputs.new, forms.new)?);
        Ok(FilePair { documents, path: None, notes: Vec::new(), remarks: Vec::new(), details: Vec::new() })
    }

    /// At least one side has been read as a manuscript.
    fn of_manuscripts(inputs: Pair<Input<'a>>, readings: Pair<Option<Reading>>) -> Result<Self, Error> {
        let absent = Input::absent("");
        let forms =
            detect::forms(Pair::from_fn(|side| if readings[side].is_some() { &absent } else { &inputs[side] }))?;
        if forms.any(|&form| form == Form::Binary) {
            return FilePair::decode(inputs, Pair::new(Form::Binary, Form::Binary));
        }
        let was_tracked = |&side: &Side| readings[side].as_ref().is_some_and(|reading| reading.had_tracked_changes);
        let remark = |side| format!("tracked changes in {} are read as accepted", printable(&inputs[side].name));
        let mut remarks: Vec<String> = Side::BOTH.into_iter().filter(was_tracked).map(remark).collect();
        remarks.dedup();
        let notes = match &readings {
            Pair { old: Some(old), new: Some(new) } => Reading::differences(Pair::new(old, new)),
            _ => Vec::new(),
        };
        let document = |input, reading, form| match reading {
            Some(reading) => Document::of_manuscript(input, reading),
            None => Document::new(input, form),
        };
        let (old, new) =
            (document(inputs.old, readings.old, forms.old)?, document(inputs.new, readings.new, forms.new)?);
        let is_unexplained = notes.is_empty() && old.text == new.text && old.bytes != new.bytes;
        let unseen = match (old.exists, new.exists) {
            (true, true) => "only formatting or metadata differs",
            _ => "it has no text",
        };
        let pair = FilePair { documents: Pair::new(old, new), path: None, notes, remarks, details: Vec::new() };
        Ok(if is_unexplained { pair.with_note(unseen) } else { pair })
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
