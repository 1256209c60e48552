//! Keeps a font's maps (CMaps) from making pdfboss slow.
//!
//! For each glyph that is drawn, pdfboss searches a map's ranges and code spaces one by one. It finds single codes by
//! hash, so a map with many ranges is written anew with single codes only.

use std::fmt::Write;
use std::ops::RangeInclusive;

use bstr::ByteSlice;
use pdfboss_core::lexer::{Lexer, RawToken, Token, decode_hex};

/// A search through so many ranges takes no longer than the rest of the work on a glyph.
const MAX_RANGES: usize = 256;
/// A code space says how many bytes the codes have. Real maps have a handful.
const MAX_CODE_SPACES: usize = 100;
/// Twice the number of glyphs that a font can have.
const MAX_CODES: usize = 1 << 17;
/// The longest ligatures have a few letters, and emoji a dozen.
const MAX_DIGITS_OF_GLYPH: usize = 128;

/// The most bytes that the ranges of a map are written out to.
pub(super) const MAX_WORK: usize = MAX_CODES * ("<00000000><>\n".len() + MAX_DIGITS_OF_GLYPH);

/// A font's map or program as pdfboss is to read it. `None` for a map that no real font has.
pub(super) fn bounded(data: Vec<u8>) -> Option<Vec<u8>> {
    let is_overlong = |string: &[u8]| string.find_byte(b'>').unwrap_or(string.len()) > MAX_DIGITS_OF_GLYPH;
    if hex_strings_after("beginbf", &data).any(is_overlong) {
        return None;
    }
    // A range is written as three strings, and a code space as two. These counts are cheap, and never too low.
    let may_have_many_ranges = hex_strings_after("beginbfrange", &data).count() > 3 * MAX_RANGES;
    let may_have_many_spaces = hex_strings_after("begincodespacerange", &data).count() > 2 * MAX_CODE_SPACES;
    if !may_have_many_ranges && !may_have_many_spaces {
        return Some(data);
    }
    let map = FontMap::parse(&data);
    if map.code_spaces > MAX_CODE_SPACES {
        None
    } else if may_have_many_ranges {
        map.with_single_codes()
    } else {
        Some(data)
    }
}

/// What follows each `<` after the first `keyword`.
fn hex_strings_after<'a>(keyword: &str, data: &'a [u8]) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    let start = data.find(keyword).unwrap_or(data.len());
    data[start..].split_str("<").skip(1)
}

/// Its letters are in UTF-16, as hexadecimal digits.
#[derive(Default)]
struct FontMap<'a> {
    code_spaces: usize,
    singles: Vec<(u32, &'a [u8])>,
    /// Each with the letters of its first code. The last of them counts up: `<01> <03> <0041>` gives A, B and C.
    ranges: Vec<(RangeInclusive<u32>, &'a [u8])>,
}

impl<'a> FontMap<'a> {
    fn parse(data: &'a [u8]) -> Self {
        let mut map = FontMap::default();
        let mut lexer = Lexer::new(data);
        let mut section: &[u8] = b"";
        let mut strings = Vec::new();
        // The codes that are left of a range which lists its letters, as in `<01> <02> [<0041> <0058>]`.
        let mut listed: Option<RangeInclusive<u32>> = None;
        while lexer.pos() < data.len() {
            let start = lexer.pos();
            match lexer.next_raw_token() {
                Ok(RawToken::Keyword(keyword)) => {
                    section = keyword;
                    strings.clear();
                    listed = None;
                }
                Ok(RawToken::Hex(digits)) => match &mut listed {
                    Some(codes) => map.singles.extend(codes.next().map(|code| (code, digits))),
                    None => {
                        strings.push(digits);
                        map.take_entry(section, &mut strings);
                    }
                },
                Ok(RawToken::Owned(Token::Eof)) => break,
                Ok(RawToken::Owned(token)) => {
                    listed = match (section, &strings[..], token) {
                        (b"beginbfrange", [first, last], Token::ArrayOpen) => Some(code(first)..=code(last)),
                        _ => None,
                    };
                    strings.clear();
                }
                Err(_) => lexer.seek(lexer.pos().max(start + 1)),
            }
        }
        map
    }

    /// Takes the `strings` away, if they make up a whole entry of a `section`.
    fn take_entry(&mut self, section: &[u8], strings: &mut Vec<&'a [u8]>) {
        match (section, &strings[..]) {
            (b"begincodespacerange", [_, _]) => self.code_spaces += 1,
            (b"beginbfchar", [single, letters]) => self.singles.push((code(single), letters)),
            (b"beginbfrange", [first, last, letters]) => self.ranges.push((code(first)..=code(last), letters)),
            _ => return,
        }
        strings.clear();
    }

    /// `None` if the ranges hold too many codes.
    fn with_single_codes(&self) -> Option<Vec<u8>> {
        let mut text = String::from("beginbfchar\n");
        let mut room = MAX_CODES;
        // Of two entries for one code, pdfboss keeps the later. A single code must win, or else the first range.
        for (codes, letters) in self.ranges.iter().rev() {
            let mut units = code_units(letters);
            for code in codes.clone() {
                room = room.checked_sub(1)?;
                write_entry(code, &units, &mut text)?;
                if let Some(last) = units.last_mut() {
                    *last = last.wrapping_add(1);
                }
            }
        }
        for &(code, letters) in &self.singles {
            write_entry(code, &code_units(letters), &mut text)?;
        }
        Some((text + "endbfchar").into_bytes())
    }
}

fn code(digits: &[u8]) -> u32 {
    big_endian(&decode_hex(digits))
}

fn code_units(digits: &[u8]) -> Vec<u16> {
    decode_hex(digits).chunks(2).map(|unit| big_endian(unit) as u16).collect()
}

fn big_endian(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

fn write_entry(code: u32, units: &[u16], text: &mut String) -> Option<()> {
    write!(text, "<{code:08X}><").ok()?;
    for unit in units {
        write!(text, "{unit:04X}").ok()?;
    }
    text.write_str(">\n").ok()
}
