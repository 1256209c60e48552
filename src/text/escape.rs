//! Makes text safe to print, and invisible characters visible.

use std::fmt::Write;

use bstr::ByteSlice;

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
    let mut text = String::new();
    expose(bytes, Exposure::Hazards, &mut text);
    text.replace('\t', "<U+0009>")
}

/// Appends `text` to `out`. Tabs pass unless `Exposure::Spaces` is asked for.
pub(crate) fn expose(text: &[u8], exposure: Exposure, out: &mut String) {
    // No early exit, so that the test runs on many bytes at once.
    let is_plain = text.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'));
    if let Some(plain) = (is_plain && exposure < Exposure::Spaces).then(|| str::from_utf8(text).ok()).flatten() {
        return out.push_str(plain);
    }
    for chunk in text.utf8_chunks() {
        expose_characters(chunk.valid(), exposure, out);
        for byte in chunk.invalid() {
            let _ = write!(out, "<0x{byte:02X}>");
        }
    }
}

fn expose_characters(text: &str, exposure: Exposure, out: &mut String) {
    let mut written = 0;
    let is_plain = |byte: u8| byte.is_ascii_graphic() || (byte == b' ' && exposure != Exposure::Spaces);
    let starts = text.bytes().enumerate().filter(|&(_, byte)| !is_plain(byte) && !super::continues_character(byte));
    for (at, character) in starts.filter_map(|(at, _)| Some((at, text[at..].chars().next()?))) {
        let sign = match character {
            ' ' if exposure == Exposure::Spaces => Some('·'),
            '\t' if exposure == Exposure::Spaces => Some('→'),
            '\t' => continue,
            _ if is_hazard(character) || exposure == Exposure::CodePoints => None,
            _ if exposure == Exposure::Hazards => continue,
            _ if exposure == Exposure::Unusual && is_ordinary(character, &text[..at]) => continue,
            _ if is_invisible(character) && !shapes_emoji(character, &text[..at]) => None,
            _ => continue,
        };
        out.push_str(&text[written..at]);
        written = at + character.len_utf8();
        let _ = match sign {
            Some(sign) => out.write_char(sign),
            None => write!(out, "<U+{:04X}>", u32::from(character)),
        };
    }
    out.push_str(&text[written..]);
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
    old.chars().filter(is_seen).eq(new.chars().filter(is_seen))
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
