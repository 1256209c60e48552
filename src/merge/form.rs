//! How the three texts were saved: encoding, line ends and final newline. Each is merged by itself, apart from the text.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::three::Three;
use super::{Merged, Note, Request, Text};
use crate::input::Form;
use crate::text::{self, lines};
use crate::{DocumentKind, Encoding, Error, FilePair, Input, printable};

/// The texts in UTF-8, without byte-order marks, with LF and with a final newline.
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
        let mut texts = request.texts.zip(forms).map(|(text, form)| decode(text, form)).transpose()?;
        // Plain ASCII is at home in any encoding but UTF-16, and an empty file in all.
        let form = vote(request.texts.zip(forms).map(|(text, form)| {
            let is_plain = form == Form::Utf8 && text.bytes.is_ascii();
            let meets_utf16 = forms.into_array().into_iter().any(is_utf16);
            (!text.bytes.is_empty() && (!is_plain || meets_utf16)).then_some((
                form != Form::Utf8,
                form.name(),
                has_bom(form),
            ))
        }));
        let form = form.and_then(|(_, name, bom)| Form::named(name, bom)).unwrap_or(Form::Utf8);
        let has_utf8_bom = vote(texts.as_ref().map(|text| (!text.is_empty()).then(|| text.starts_with(text::BOM))));
        texts =
            texts.map(|text| if text.starts_with(text::BOM) { text[text::BOM.len()..].to_vec().into() } else { text });

        let has_final_newline = vote(texts.as_ref().map(|text| (!text.is_empty()).then(|| lines::ends_line(text))));
        // Mixed line ends are part of the text, and stay as they are.
        let line_ends = texts.as_ref().map(|text| LineEnds::of(text));
        let is_mixed = line_ends.into_array().contains(&LineEnds::Mixed);
        let line_end = vote(line_ends.map(LineEnds::only)).filter(|_| !is_mixed).unwrap_or("\n");
        let texts = texts.zip(line_ends).map(|(mut text, ends)| {
            if let Some(end @ ("\r\n" | "\r")) = ends.only().filter(|_| !is_mixed) {
                text = text.replace(end, "\n").into();
            }
            if !text.is_empty() && !text.ends_with(b"\n") {
                text.to_mut().push(b'\n');
            }
            text
        });
        let has_utf8_bom = has_utf8_bom == Some(true) && form == Form::Utf8;
        Ok(Decoded { texts, form, has_utf8_bom, line_end, has_final_newline: has_final_newline != Some(false) })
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

/// The merged value, where some texts have none. If the two sides changed it in two ways, the lesser wins.
fn vote<T: Ord + Copy>(values: Three<Option<T>>) -> Option<T> {
    let cast = Three { ours: values.ours.or(values.base), base: values.base, theirs: values.theirs.or(values.base) };
    cast.agreed().unwrap_or(cast.ours.min(cast.theirs))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnds {
    None,
    Only(&'static str),
    Mixed,
}

impl LineEnds {
    fn of(text: &[u8]) -> Self {
        let count = |end: &str| text.find_iter(end).count();
        match (count("\r"), count("\n")) {
            (0, 0) => LineEnds::None,
            (0, _) => LineEnds::Only("\n"),
            (_, 0) => LineEnds::Only("\r"),
            (crs, lfs) if crs == lfs && count("\r\n") == crs => LineEnds::Only("\r\n"),
            _ => LineEnds::Mixed,
        }
    }

    fn only(self) -> Option<&'static str> {
        if let LineEnds::Only(end) = self { Some(end) } else { None }
    }
}

fn is_utf16(form: Form) -> bool {
    matches!(form, Form::Encoded { encoding, .. } if encoding.is_utf16())
}

fn has_bom(form: Form) -> bool {
    matches!(form, Form::Encoded { bom: true, .. })
}

/// Texts in a legacy encoding get one guess together, so that equal bytes stay equal.
fn forms(request: &Request) -> Result<Three<Form>, Error> {
    let forms = request.texts.map(|text| form_of(text, request.encoding)).transpose()?;
    let is_guess = |form: Form| matches!(form, Form::Encoded { guessed: true, .. });
    let mut guessed: Vec<&[u8]> = request
        .texts
        .zip(forms)
        .into_array()
        .iter()
        .filter(|(_, form)| is_guess(*form))
        .map(|(text, _)| text.bytes)
        .collect();
    if guessed.len() < 2 {
        return Ok(forms);
    }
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
    let decoded = form.decode(text.bytes).filter(|decoded| form.encode(decoded).as_deref() == Some(text.bytes));
    decoded.ok_or_else(|| Error::Undecodable { file: printable(text.name), encoding: form.name() })
}
