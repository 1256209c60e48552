//! Writes any text with only such characters and commands as the new paper can print.

use bstr::ByteSlice;
use encoding_rs::WINDOWS_1252;
use foldhash::HashSet;

use super::atom::Atoms;
use crate::structure::latex::{Macros, NodeKind, Parser, TexNode, TexRole};

/// LaTeX prints these whatever packages are loaded, beside the letters of Latin-1.
const COMMON_SIGNS: &str = "–—‘’“”…•§©°±×";
/// These letters of Latin-1 need the fonts of `fontenc`.
const RARE_LETTERS: &str = "ÐðÞþ";
/// The signs that mean something to LaTeX, or that some fonts print as another.
const SPECIAL_SIGNS: &[u8] = b"\\{}$&#^_%~|<>\"`";

pub(super) struct Alphabet {
    /// What the new paper prints beyond ASCII: characters, or the single bytes of an older encoding.
    known: HashSet<Vec<u8>>,
    is_utf8: bool,
    /// Whether the new paper has all the old one's packages, so that it can print all that that did.
    pub has_old_packages: bool,
}

impl Alphabet {
    pub fn new(new: &Atoms, has_old_packages: bool) -> Self {
        let mut known = HashSet::default();
        let mut is_utf8 = true;
        for atom in &new.list {
            let source = &new.text[atom.bytes.clone()];
            if atom.is_inline() && !source.is_ascii() {
                is_utf8 &= source.is_utf8();
                known.extend(source.char_indices().map(|(start, end, _)| source[start..end].to_vec()));
            }
            if atom.name == b"usepackage" && source.contains_str("{inputenc}") {
                is_utf8 &= source.contains_str("utf");
            }
        }
        Alphabet { known, is_utf8, has_old_packages }
    }

    /// A word of the old paper, with its accents and symbols.
    pub fn word(&self, source: &[u8]) -> Vec<u8> {
        let mut word = Vec::new();
        for node in Parser::new(source, Macros::default()) {
            let piece = node.source(source);
            match node.kind {
                // The new paper may have made `|` open verbatim text.
                NodeKind::Text => self.add(piece, b"|", &mut word),
                NodeKind::Command(TexRole::Symbol) => word.extend(self.symbol(source, &node)),
                NodeKind::Command(TexRole::Accent) if !node.children.is_empty() && is_on_plain_letters(piece) => {
                    word.extend([b"{", piece, b"}"].concat());
                }
                NodeKind::Group if node.inner.is_empty() => {}
                _ => word.extend(self.typed(piece)),
            }
        }
        word
    }

    fn symbol(&self, text: &[u8], command: &TexNode) -> Vec<u8> {
        match command.name {
            // It is a negative space.
            b"!" => Vec::new(),
            b"char" => match character_code(&text[command.inner.clone()]) {
                Some(code) => format!("\\BDchar{{{code}}}").into_bytes(),
                None => self.typed(command.source(text)),
            },
            _ => [command.source(text), b"{}"].concat().replace("\n", " "),
        }
    }

    /// Source text, as it was typed. It holds no line end.
    pub fn typed(&self, source: &[u8]) -> Vec<u8> {
        let mut typed = b"\\texttt{".to_vec();
        self.add(source, SPECIAL_SIGNS, &mut typed);
        typed.push(b'}');
        typed
    }

    /// Plain text, in which nothing is markup.
    pub fn plain(&self, text: &str) -> Vec<u8> {
        let mut plain = Vec::new();
        for (quotes_before, piece) in text.split('"').enumerate() {
            if quotes_before > 0 {
                plain.extend(if quotes_before % 2 == 1 { b"``" } else { b"''" });
            }
            self.add(piece.as_bytes(), SPECIAL_SIGNS, &mut plain);
        }
        plain
    }

    /// Adds `text`, with each of the `special` signs as a command.
    fn add(&self, text: &[u8], special: &[u8], out: &mut Vec<u8>) {
        for (start, end, character) in text.char_indices() {
            match text[start..end] {
                [sign @ (b'%' | b'&' | b'#' | b'$')] => out.extend([b'\\', sign]),
                [sign] if special.contains(&sign) => out.extend(format!("\\BDchar{{{sign}}}").as_bytes()),
                [sign] if sign.is_ascii_control() => out.push(b' '),
                [sign] if sign.is_ascii() => out.push(sign),
                ref bytes if self.known.contains(bytes) => out.extend(bytes),
                ref bytes if bytes.is_utf8() => self.add_foreign(character, out),
                ref bytes if !self.is_utf8 => out.extend(bytes),
                // Only the old paper is in an older encoding, which is most likely this one.
                ref bytes => {
                    for letter in WINDOWS_1252.decode_without_bom_handling(bytes).0.chars() {
                        self.add_foreign(letter, out);
                    }
                }
            }
        }
    }

    /// Adds a character that the new paper does not use, or its number if that could stop TeX.
    fn add_foreign(&self, character: char, out: &mut Vec<u8>) {
        let is_latin = ('À'..='ÿ').contains(&character) && !RARE_LETTERS.contains(character);
        if self.is_utf8 && (self.has_old_packages || is_latin || COMMON_SIGNS.contains(character)) {
            out.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
        } else if is_latin {
            out.push(character as u8);
        } else {
            out.extend(format!("[U+{:04X}]", u32::from(character)).as_bytes());
        }
    }
}

/// Whether an `accent`, such as `\"{o}`, stands on letters or on the dotless `\i`.
fn is_on_plain_letters(accent: &[u8]) -> bool {
    let base = accent.get(2..).unwrap_or_default();
    base.iter().all(|byte| byte.is_ascii_alphabetic() || b"{} ".contains(byte)) || base.contains_str("\\i")
}

/// The number after `\char`, which may be given as a character: `92`, or `` `\\ ``.
fn character_code(operand: &[u8]) -> Option<u8> {
    match *operand.trim_ascii() {
        [b'`', b'\\', sign] | [b'`', sign] => Some(sign),
        ref digits => digits.to_str().ok()?.parse().ok(),
    }
}
