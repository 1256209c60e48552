//! Differences in how a file was saved. Each is said once, instead of on every line.

use bstr::ByteSlice;
use unicode_normalization::{is_nfc, is_nfd};

use super::{Change, Edit};
use crate::input::{Document, Form};
use crate::pair::Pair;
use crate::text::{self, lines};
use crate::{FilePair, Ignore};

/// The differences in form that `ignore` does not hide, nor `-I`, if it `excuses_line_ends`.
pub(super) fn differences(pair: &FilePair, edits: &[Edit], ignore: Ignore, excuses_line_ends: bool) -> Vec<String> {
    // An empty file has no form, so only a bare byte-order mark differs from it in form.
    let texts = pair.texts();
    let has_body = |text: &&[u8]| text.len() > text::body_start(text);
    let fills_or_empties = pair.documents.any(|document| document.bytes.is_empty()) && texts.any(has_body);
    if pair.is_binary() || pair.documents.old.bytes == pair.documents.new.bytes || fills_or_empties {
        return Vec::new();
    }
    let has = |change| edits.iter().any(|edit| edit.change == change);
    let mut notes = Vec::new();
    notes.extend(encoding(pair));
    if !ignore.line_ends() && !excuses_line_ends {
        let has_cr = pair.documents.any(|document| document.lines().has_cr);
        notes.extend(has_cr.then(|| line_ends(texts, has(Change::LineEnd), ignore)).flatten());
        match texts.map(lines::ends_line) {
            Pair { old: true, new: false } if texts.all(has_body) => notes.push("final newline removed".into()),
            Pair { old: false, new: true } if texts.all(has_body) => notes.push("final newline added".into()),
            _ => {}
        }
    }
    if has(Change::Normalisation) {
        let forms = texts.map(normalisation);
        notes.push(
            contrast("Unicode normalisation", forms.map(String::from))
                .unwrap_or("Unicode normalisation differs".into()),
        );
    }
    notes
}

/// Which encoding was guessed, where no difference says so already.
pub(super) fn guess(pair: &FilePair) -> Option<String> {
    let guessed = [&pair.documents.old, &pair.documents.new].into_iter().find(|document| is_guessed(document))?;
    let is_said = pair.documents.all(|document| !document.bytes.is_empty()) && encoding(pair).is_some();
    (!is_said && !pair.is_binary())
        .then(|| format!("read as {} (a guess; --encoding overrides it)", guessed.form.name()))
}

fn contrast(what: &str, values: Pair<String>) -> Option<String> {
    (values.old != values.new).then(|| format!("{what} {} -> {}", values.old, values.new))
}

fn is_guessed(document: &Document) -> bool {
    matches!(document.form, Form::Encoded { guessed: true, .. })
}

fn encoding(pair: &FilePair) -> Option<String> {
    let documents = pair.documents.as_ref();
    let names = documents.map(|document| {
        let has_bom = matches!(document.form, Form::Encoded { bom: true, .. }) || document.text.starts_with(text::BOM);
        format!("{}{}", document.form.name(), if has_bom { " with BOM" } else { "" })
    });
    if names.old == names.new {
        let is_plain = documents.all(|document| !document.numbering.counts_paragraphs());
        return (is_plain && documents.old.text == documents.new.text && pair.bytes_differ())
            .then(|| "the same characters are encoded by other bytes".into());
    }
    // Plain ASCII is at home in any legacy encoding, so gaining an accent changes no encoding.
    let is_legacy =
        |document: &&Document| matches!(document.form, Form::Encoded { encoding, .. } if !encoding.is_utf16());
    let is_ascii = |document: &&Document| document.form == Form::Utf8 && document.bytes.is_ascii();
    if documents.any(is_legacy) && documents.any(is_ascii) && documents.old.text != documents.new.text {
        return None;
    }
    contrast(
        "encoding",
        Pair::from_fn(|side| format!("{}{}", names[side], if is_guessed(documents[side]) { " (a guess)" } else { "" })),
    )
}

fn line_ends(texts: Pair<&[u8]>, some_changed: bool, ignore: Ignore) -> Option<String> {
    let kinds = texts.map(|text| {
        let mut cr = 0;
        let mut crlf = 0;
        for at in memchr::memchr_iter(b'\r', text) {
            if text.get(at + 1) == Some(&b'\n') {
                crlf += 1
            } else {
                cr += 1
            };
        }
        let has_lf = memchr::memchr_iter(b'\n', text).nth(if ignore.trailing_cr { 0 } else { crlf }).is_some();
        let kinds = [("LF", has_lf), ("CRLF", crlf > 0 && !ignore.trailing_cr), ("CR", cr > 0)];
        kinds.into_iter().filter_map(|(name, is_used)| is_used.then_some(name)).collect::<Vec<_>>()
    });
    if kinds.any(Vec::is_empty) {
        return None;
    }
    let both_mixed = kinds.all(|kinds| kinds.len() > 1);
    let names =
        kinds.map(|kinds| if let [only] = kinds[..] { only.into() } else { format!("mixed ({})", kinds.join(", ")) });
    let unchanged_mix = (some_changed && both_mixed).then(|| format!("line ends {} on other lines", names.new));
    contrast("line ends", names).or(unchanged_mix)
}

fn normalisation(text: &[u8]) -> &'static str {
    match &*text.to_str_lossy() {
        text if is_nfc(text) => "NFC",
        text if is_nfd(text) => "NFD",
        _ => "mixed",
    }
}
