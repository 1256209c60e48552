//! What is left of a token or line when all that the comparison overlooks is taken away.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};

use bstr::ByteSlice;
use foldhash::quality::FixedState;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::Ignore;
use crate::text::chunk::{self, within};
use crate::text::is_ascii_space;

/// The key of a word, or of a line without its line end.
#[inline]
pub(crate) fn key(text: &[u8], ignore: Ignore) -> Cow<'_, [u8]> {
    loosened(composed(text), ignore)
}

/// `text` without the case and the white space that `ignore` overlooks.
#[inline]
pub(crate) fn loosened(text: Cow<'_, [u8]>, ignore: Ignore) -> Cow<'_, [u8]> {
    let text = if ignore.case { text.to_lowercase().into() } else { text };
    match () {
        _ if ignore.some_space() => squeezed(&text, ignore.all_space).into(),
        _ if ignore.trailing_space && text.last().copied().is_some_and(is_ascii_space) => {
            text[..text.iter().rposition(|&byte| !is_ascii_space(byte)).map_or(0, |last| last + 1)].to_vec().into()
        }
        _ => text,
    }
}

fn squeezed(text: &[u8], drops_all: bool) -> Vec<u8> {
    let mut squeezed = Vec::with_capacity(text.len());
    let mut after_space = false;
    for &byte in text {
        if !is_ascii_space(byte) {
            squeezed.extend((after_space && !drops_all).then_some(b' '));
            squeezed.push(byte);
        }
        after_space = is_ascii_space(byte);
    }
    squeezed
}

/// The same on every run, so that the output is too. Nothing may rest on two hashes being equal.
#[inline]
pub(crate) fn hash(key: &[u8]) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    hasher.write(key);
    hasher.finish()
}

/// Hashes the keys of the parts of one text.
#[derive(Clone, Copy)]
pub(crate) struct KeyHasher {
    ignore: Ignore,
    /// Each part is its own key, which one look at the whole text shows much sooner than a look at each.
    is_literal: bool,
}

impl KeyHasher {
    pub fn of(text: &[u8], ignore: Ignore) -> Self {
        let loosens = ignore.case || ignore.line_ends();
        let body = &text[crate::text::body_start(text)..];
        KeyHasher { ignore, is_literal: !loosens && (body.is_ascii() || is_plainly_composed(body)) }
    }

    #[inline(always)]
    pub fn hash(self, part: &[u8]) -> u64 {
        if self.is_literal { hash(part) } else { self.hash_key(part) }
    }

    #[inline(never)]
    fn hash_key(self, part: &[u8]) -> u64 {
        hash(&key(part, self.ignore))
    }
}

/// The text in Unicode's normalisation form C.
#[inline]
pub(crate) fn composed(text: &[u8]) -> Cow<'_, [u8]> {
    if text.is_ascii() || is_plainly_composed(text) || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return text.into();
    }
    let compose =
        |chunk: std::str::Utf8Chunk| [chunk.valid().nfc().collect::<String>().as_bytes(), chunk.invalid()].concat();
    text.utf8_chunks().flat_map(compose).collect()
}

/// Whether `text` has only Latin and Cyrillic letters, common punctuation and Han, none of which ever change.
fn is_plainly_composed(text: &[u8]) -> bool {
    let is_doubtful = |lanes| within(lanes, 0xcc, 0xff) & !within(lanes, 0xd0, 0xd1) & !within(lanes, 0xe4, 0xe9);
    let is_punctuation = |at: usize| matches!(text[at..], [0xe2, 0x80, 0x82..=0xff, ..]);
    chunk::find(text, |chunk| chunk.select(is_doubtful), |at| !is_punctuation(at)).is_none()
}
