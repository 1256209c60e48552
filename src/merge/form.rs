//! How the three texts were saved: encoding, line ends and final newline. Each is merged apart from the text.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::three::Three;
use super::{Merged, Note, Request, Text};
use crate::input::Form;
use crate::{DocumentKind, Encoding, Error, FilePair, Input, printable, text};

/// The texts in UTF-8, without byte-order marks, with LF and with a final newline; and how to save the result.
pub(super) struct Decoded<'a> {
    texts: Three<Cow<'a, [u8]>>,
    form: Form,
    has_utf8_bom: bool,
    line_end: &'static str,
    has_final_newline: bool,
}

impl<'a> Decoded<'a> {
    pub fn of(request: &Request<'a>) -> Result<Self, Error> {
        let forms = forms(request)?;
        let form = merged_form(request.texts, forms);
        let texts = request.texts.zip(forms).map(|(text, form)| decode(text, form)).transpose()?;
        let has_utf8_bom = form == Form::Utf8 && merged_trait(&texts, |text| text.starts_with(text::BOM)) == Some(true);
        let texts = texts.map(without_bom);

        // If any text has mixed line ends, they are part of the texts, and all stay as they are.
        let line_ends = texts.as_ref().map(|text| LineEnds::of(text));
        let is_mixed = line_ends.any(|ends| ends == LineEnds::Mixed);
        let line_ends = line_ends.map(|ends| if is_mixed { None } else { ends.only() });
        let line_end = merged_value(line_ends).unwrap_or("\n");
        let texts = texts.zip(line_ends).map(|(text, line_end)| with_lf(text, line_end));

        let has_final_newline = merged_trait(&texts, |text| text.ends_with(b"\n")).unwrap_or(true);
        let texts = texts.map(with_final_newline);
        Ok(Decoded { texts, form, has_utf8_bom, line_end, has_final_newline })
    }

    pub fn texts(&self) -> Three<&[u8]> {
        self.texts.as_ref().map(|text| &**text)
    }

    /// Gives a merged text the merged form.
    pub fn encode(&self, merged: &mut Merged) {
        let bytes = &mut merged.bytes;
        let ends_in_marker =
            merged.conflicts > 0 && bytes.lines().next_back().is_some_and(|last| last.starts_with(b">"));
        if !self.has_final_newline && !ends_in_marker {
            bytes.pop();
        }
        if self.line_end != "\n" {
            *bytes = bytes.replace("\n", self.line_end);
        }
        if self.has_utf8_bom {
            bytes.splice(..0, text::BOM.iter().copied());
        }
        match self.form.encode(bytes).map(Cow::into_owned) {
            Some(encoded) => *bytes = encoded,
            None => {
                let words = format!("written in UTF-8, as {} cannot hold the text of both sides", self.form.name());
                merged.notes.insert(0, Note { line: 1, words });
            }
        }
    }
}

/// A side without a value has not changed it. If the two sides changed it in two ways, the lesser value wins, so that
/// swapping them changes nothing.
fn merged_value<T: Ord + Copy>(values: Three<Option<T>>) -> Option<T> {
    let values = values.map(|value| value.or(values.base));
    values.agreed().unwrap_or(values.ours.min(values.theirs))
}

/// Whether the result should have something that each text `has` or not. An empty text has no say.
fn merged_trait(texts: &Three<Cow<[u8]>>, has: impl Fn(&[u8]) -> bool) -> Option<bool> {
    merged_value(texts.as_ref().map(|text| (!text.is_empty()).then(|| has(text))))
}

/// A form as a value that can be merged. UTF-8 is the least, and so wins a tie.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FormChoice {
    Utf8,
    Other { name: &'static str, has_bom: bool },
}

fn merged_form(texts: Three<Text>, forms: Three<Form>) -> Form {
    let has_utf16 = forms.any(|form| matches!(form, Form::Encoded { encoding, .. } if encoding.is_utf16()));
    // An empty file is at home in all encodings, and plain ASCII in any but UTF-16. They have no say.
    let choices = texts.zip(forms).map(|(text, form)| match form {
        _ if text.bytes.is_empty() => None,
        Form::Encoded { bom, .. } => Some(FormChoice::Other { name: form.name(), has_bom: bom }),
        _ if text.bytes.is_ascii() && !has_utf16 => None,
        _ => Some(FormChoice::Utf8),
    });
    match merged_value(choices) {
        Some(FormChoice::Other { name, has_bom }) => Form::named(name, has_bom).unwrap_or(Form::Utf8),
        _ => Form::Utf8,
    }
}

fn without_bom(text: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    match text.strip_prefix(text::BOM) {
        Some(rest) => rest.to_vec().into(),
        None => text,
    }
}

fn with_lf<'a>(text: Cow<'a, [u8]>, line_end: Option<&str>) -> Cow<'a, [u8]> {
    match line_end {
        None | Some("\n") => text,
        Some(line_end) => text.replace(line_end, "\n").into(),
    }
}

fn with_final_newline(mut text: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    if !text.is_empty() && !text.ends_with(b"\n") {
        text.to_mut().push(b'\n');
    }
    text
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnds {
    None,
    Only(&'static str),
    Mixed,
}

impl LineEnds {
    fn of(text: &[u8]) -> Self {
        let has = |byte: u8| text.find_byte(byte).is_some();
        let count = |end: &str| text.find_iter(end).count();
        match (has(b'\r'), has(b'\n')) {
            (false, false) => LineEnds::None,
            (false, true) => LineEnds::Only("\n"),
            (true, false) => LineEnds::Only("\r"),
            _ if count("\r") + count("\n") == 2 * count("\r\n") => LineEnds::Only("\r\n"),
            _ => LineEnds::Mixed,
        }
    }

    fn only(self) -> Option<&'static str> {
        if let LineEnds::Only(end) = self { Some(end) } else { None }
    }
}

/// Texts in a legacy encoding get one guess together, so that equal bytes stay equal.
fn forms(request: &Request) -> Result<Three<Form>, Error> {
    let forms = request.texts.map(|text| form_of(text, request.encoding)).transpose()?;
    let is_guess = |form: Form| matches!(form, Form::Encoded { guessed: true, .. });
    let mut guessed: Vec<&[u8]> = Vec::new();
    for (text, form) in request.texts.zip(forms).into_array() {
        if is_guess(form) {
            guessed.push(text.bytes);
        }
    }
    if guessed.len() < 2 {
        return Ok(forms);
    }
    // Sorted, so that swapping the sides cannot change the guess.
    guessed.sort_unstable();
    let common = form_of(Text { bytes: &guessed.join(&b'\n'), ..request.texts.base }, None)?;
    Ok(forms.map(|form| if is_guess(form) { common } else { form }))
}

fn form_of(text: Text, encoding: Option<Encoding>) -> Result<Form, Error> {
    const CHOOSE_ONE: &str = "keep one side, as git checkout --ours or --theirs does";
    let refusal = |cause: String| Err(Error::Unreadable { file: printable(text.name), cause });
    match DocumentKind::of(text.name, text.bytes) {
        Some(DocumentKind::Pdf) => {
            return refusal(format!("a PDF cannot be merged: merge its source, or {CHOOSE_ONE}"));
        }
        Some(_) => {
            let remedy =
                "write each side's tracked changes against the base with --format docx, and combine those in Word";
            return refusal(format!("a word processor's file cannot be merged: {remedy}"));
        }
        None => {}
    }
    let pair = FilePair::new(Input::absent(""), Input::new(text.name, text.bytes).with_encoding(encoding))?;
    match pair.documents.new.form {
        Form::Binary => refusal(format!("a binary file cannot be merged: {CHOOSE_ONE}")),
        form => Ok(form),
    }
}

/// A text that would not come back byte for byte is refused, as a merge must change nothing else.
fn decode(text: Text<'_>, form: Form) -> Result<Cow<'_, [u8]>, Error> {
    let comes_back = |decoded: &[u8]| form == Form::Utf8 || form.encode(decoded).as_deref() == Some(text.bytes);
    let decoded = form.decode(text.bytes).filter(|decoded| comes_back(decoded));
    decoded.ok_or_else(|| Error::Undecodable { file: printable(text.name), encoding: form.name() })
}
