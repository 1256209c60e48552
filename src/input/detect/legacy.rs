//! Guesses the encoding of text that is not UTF-8, with the file's other version as evidence.

use std::cmp::Reverse;

use bstr::ByteSlice;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs as encodings;
use foldhash::HashSet;

use crate::input::{Encoding, Form};

type LegacyEncoding = &'static encodings::Encoding;

/// Bytes that a guess is based on, from the first that is not ASCII. More rarely changes it.
const GUESS_SAMPLE: usize = 64 * 1024;
/// With more bytes than this that are not ASCII, the detector knows the language by itself.
const MAX_DOUBTFUL_BYTES: usize = 64;
/// Enough words to tell a language by.
const LANGUAGE_SAMPLE_WORDS: usize = 200;
/// Any reading shares a few pairs with the other version by chance, but not one in this many.
const CHANCE_DIVISOR: usize = 8;
/// Tried when the detector's guess does not fit the other version, the commonest first.
const CANDIDATES: [LegacyEncoding; 28] = [
    encodings::WINDOWS_1252,
    encodings::WINDOWS_1250,
    encodings::WINDOWS_1251,
    encodings::WINDOWS_1253,
    encodings::WINDOWS_1254,
    encodings::WINDOWS_1257,
    encodings::ISO_8859_15,
    encodings::ISO_8859_2,
    encodings::MACINTOSH,
    encodings::KOI8_R,
    encodings::IBM866,
    encodings::SHIFT_JIS,
    encodings::EUC_JP,
    encodings::GB18030,
    encodings::BIG5,
    encodings::EUC_KR,
    encodings::WINDOWS_1255,
    encodings::WINDOWS_1256,
    encodings::WINDOWS_1258,
    encodings::WINDOWS_874,
    encodings::KOI8_U,
    encodings::ISO_8859_5,
    encodings::ISO_8859_7,
    encodings::ISO_8859_6,
    encodings::ISO_8859_4,
    encodings::ISO_8859_13,
    encodings::ISO_8859_16,
    encodings::X_MAC_CYRILLIC,
];

/// The words of `bytes` from the first that is not ASCII.
pub(super) fn sample(bytes: &[u8]) -> &[u8] {
    let Some(first) = bytes.find_non_ascii_byte() else { return &[] };
    let start =
        bytes[..first].rfind_byteset(b" \n").map_or(0, |space| space + 1).max(first.saturating_sub(GUESS_SAMPLE / 2));
    &bytes[start..bytes.len().min(start + GUESS_SAMPLE)]
}

/// The likeliest form of `bytes`, given the text of the file's other version.
pub(super) fn guess(bytes: &[u8], other_text: &[u8]) -> Form {
    let own = sample(bytes);
    let other = sample(other_text);
    let first = if is_damaged_utf8(bytes) {
        encodings::UTF_8
    } else {
        let detected = detect(own, own.len() < GUESS_SAMPLE);
        in_language_of(other, own, detected).unwrap_or(detected)
    };
    let mut candidates: Vec<LegacyEncoding> = std::iter::once(first).chain(CANDIDATES).collect();
    let known = rare_pairs(other);
    if !known.is_empty() {
        candidates.sort_by_cached_key(|candidate| {
            let pairs = rare_pairs(candidate.decode_without_bom_handling(own).0.as_bytes());
            Reverse(Some(pairs.intersection(&known).count()).filter(|&shared| shared > pairs.len() / CHANCE_DIVISOR))
        });
    }
    let mut forms = candidates.into_iter().map(Encoding).map(|encoding| match encoding.is_utf8() {
        true => Form::Utf8,
        false => Form::Encoded { encoding, bom: false, guessed: true },
    });
    forms.find(|form| form.decode(bytes).is_some()).unwrap_or(Form::Utf8)
}

/// Legacy text seldom forms valid multi-byte UTF-8, so a majority of it means a few stray bytes.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut invalid = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    valid >= invalid
}

fn detect(bytes: &[u8], is_whole: bool) -> LegacyEncoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, is_whole);
    detector.guess(None, Utf8Detection::Deny)
}

/// For a few words, too few to tell their language: the encoding in which they and the words of
/// the `other` version read as one text.
fn in_language_of(other: &[u8], own: &[u8], detected: LegacyEncoding) -> Option<LegacyEncoding> {
    let words = |text: &[u8]| {
        let words = text.split_inclusive(u8::is_ascii_whitespace).filter(|word| !word.is_ascii());
        words.take(LANGUAGE_SAMPLE_WORDS).collect::<Vec<_>>().concat()
    };
    if other.is_empty() || own.iter().filter(|byte| !byte.is_ascii()).count() > MAX_DOUBTFUL_BYTES {
        return None;
    }
    let other = words(other);
    let own = words(own);
    let other = other.to_str_lossy();
    std::iter::once(detected).chain(CANDIDATES).find(|&candidate| {
        let (encoded, _, is_lossy) = candidate.encode(&other);
        // The detector calls GB18030 by the name of its subset.
        let name = if candidate == encodings::GB18030 { encodings::GBK } else { candidate };
        !is_lossy && detect(&[&encoded[..], b" ", &own].concat(), true) == name
    })
}

/// The pairs of neighbouring characters that are not both ASCII: a text's fingerprint in any script.
fn rare_pairs(text: &[u8]) -> HashSet<(char, char)> {
    let is_telling = |pair: &(char, char)| {
        !(pair.0.is_ascii() && pair.1.is_ascii())
            && pair.0 != char::REPLACEMENT_CHARACTER
            && pair.1 != char::REPLACEMENT_CHARACTER
    };
    text.chars().zip(text.chars().skip(1)).filter(is_telling).collect()
}
