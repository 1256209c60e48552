//! Makes text safe to print, and invisible characters visible.

use std::borrow::Cow;
use std::fmt::Write;

use bstr::ByteSlice;

use super::chunk::{self, within};

/// How much of what is invisible gets a visible form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exposure {
    /// What could drive a terminal or reorder the text, and bytes that are not UTF-8.
    Hazards,
    /// Also invisible characters, but not the joiners and no-break spaces of ordinary writing: for changed prose.
    Unusual,
    /// Also all else that would make two different texts look alike: for changed code.
    Lookalikes,
    /// Also plain spaces and tabs: for a change of white space alone.
    Spaces,
    /// Also all that is not ASCII: for letters that were swapped for their doubles in another script.
    CodePoints,
}

/// A file name or message as text that cannot drive a terminal.
///
/// ```
/// assert_eq!(blockdiff::printable(b"a\x1b[2J\xff.txt"), "a<U+001B>[2J<0xFF>.txt");
/// ```
pub fn printable(bytes: &[u8]) -> String {
    exposed(bytes, Exposure::Hazards).replace('\t', "<U+0009>")
}

/// `text` as it may be printed. Tabs pass unless `Exposure::Spaces` is asked for.
pub(crate) fn exposed(text: &[u8], exposure: Exposure) -> Cow<'_, str> {
    if let Ok(valid) = str::from_utf8(text) {
        return exposed_characters(valid, exposure);
    }
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        shown += &exposed_characters(chunk.valid(), exposure);
        for byte in chunk.invalid() {
            let _ = write!(shown, "<0x{byte:02X}>");
        }
    }
    shown.into()
}

fn exposed_characters(text: &str, exposure: Exposure) -> Cow<'_, str> {
    let mut shown = String::new();
    let mut written = 0;
    let first_plain = if exposure == Exposure::Spaces { b'!' } else { b' ' };
    let starts_other = |lanes| !(within(lanes, first_plain, b'~') | within(lanes, 0x80, 0xbf));
    chunk::for_each(
        text.as_bytes(),
        |chunk| chunk.select(starts_other),
        |at| {
            let (before, Some(character)) = (&text[..at], text[at..].chars().next()) else { return };
            let sign = match character {
                ' ' if exposure == Exposure::Spaces => Some('·'),
                '\t' if exposure == Exposure::Spaces => Some('→'),
                '\t' => return,
                _ if is_hazard(character) || exposure == Exposure::CodePoints => None,
                _ if exposure == Exposure::Hazards => return,
                _ if exposure == Exposure::Unusual && is_ordinary(character, before) => return,
                _ if is_invisible(character) && !shapes_emoji(character, before) => None,
                _ => return,
            };
            shown += &text[written..at];
            written = at + character.len_utf8();
            let _ = match sign {
                Some(sign) => shown.write_char(sign),
                None => write!(shown, "<U+{:04X}>", u32::from(character)),
            };
        },
    );
    if written == 0 { text.into() } else { (shown + &text[written..]).into() }
}

/// Whether two texts differ only by Cyrillic or Greek letters that are drawn like Latin ones.
pub(crate) fn are_doubles(old: &[u8], new: &[u8]) -> bool {
    const DOUBLES: &str = "аеорсухіјѕАВЕКМНОРСТХІοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    const LATIN: &str = "aeopcyxijsABEKMHOPCTXIoABEZHIKMNOPTYX";
    let drawn = |letter| {
        DOUBLES.chars().zip(LATIN.chars()).find(|&(double, _)| double == letter).map_or(letter, |(_, latin)| latin)
    };
    !(old.is_ascii() && new.is_ascii()) && old.chars().map(drawn).eq(new.chars().map(drawn))
}

/// Control characters, line separators, and bidirectional embeddings, overrides and isolates.
pub(crate) fn is_hazard(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// No-break spaces, and the joiners with which Persian and Indian scripts are spelt.
fn is_ordinary(character: char, before: &str) -> bool {
    let follows_letter = || before.chars().next_back().is_some_and(|last| matches!(last, '\u{600}'..='\u{dff}'));
    matches!(character, '\u{a0}' | '\u{202f}' | '\u{3000}')
        || (matches!(character, '\u{200c}' | '\u{200d}') && follows_letter())
}

/// Whether two texts differ only in what cannot be seen.
pub(crate) fn differ_invisibly(old: &[u8], new: &[u8]) -> bool {
    let is_seen = |character: &char| !is_invisible(*character);
    old.trim_ascii_start().chars().filter(is_seen).eq(new.trim_ascii_start().chars().filter(is_seen))
}

/// Spaces other than the plain one, and Unicode's default-ignorable code points.
fn is_invisible(character: char) -> bool {
    character.is_whitespace()
        || matches!(character,
            '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{17b4}' | '\u{17b5}'
            | '\u{180b}'..='\u{180f}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{206f}' | '\u{2800}'
            | '\u{3164}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{ffa0}' | '\u{fff0}'..='\u{fffb}'
            | '\u{1d173}'..='\u{1d17a}' | '\u{e0000}'..='\u{e0fff}')
}

/// Whether `character` is a joiner, selector or flag tag within an emoji, where its effect is seen.
fn shapes_emoji(character: char, before: &str) -> bool {
    /// The longest tag sequence, a subdivision flag, has this many characters.
    const MAX_EMOJI_CHARS: usize = 8;
    let is_tag = |character| matches!(character, '\u{e0020}'..='\u{e007f}');
    let is_shaper = |character| matches!(character, '\u{200d}' | '\u{fe0f}') || is_tag(character);
    let base = before.as_bytes().chars().rev().take(MAX_EMOJI_CHARS).find(|&earlier| !is_shaper(earlier));
    match base {
        Some('\u{1f3f4}') => is_shaper(character),
        Some('\u{2190}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}') => is_shaper(character) && !is_tag(character),
        _ => false,
    }
}
