//! Writes any text with only such characters and commands as the new paper can print.

use bstr::ByteSlice;
use encoding_rs::WINDOWS_1252;
use foldhash::HashSet;

use super::atom::Atoms;
use crate::structure::latex::{Kind, Macros, Parser, Role};

/// LaTeX prints these whatever packages are loaded, beside the letters of Latin-1.
const COMMON_SIGNS: &str = "–—‘’“”…•§©°±×";
/// These letters of Latin-1 need the fonts of `fontenc`.
const RARE_LETTERS: &str = "ÐðÞþ";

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
        for source in (0..new.list.len()).filter(|&atom| new.list[atom].is_inline()).map(|atom| new.source(atom)) {
            if !source.is_ascii() {
                is_utf8 &= source.is_utf8();
                known.extend(source.char_indices().map(|(start, end, _)| source[start..end].to_vec()));
            }
        }
        let declares_other = new.list.iter().any(|atom| {
            let source = &new.text[atom.bytes.clone()];
            atom.name == b"usepackage" && source.contains_str("{inputenc}") && !source.contains_str("utf")
        });
        Alphabet { known, is_utf8: is_utf8 && !declares_other, has_old_packages }
    }

    /// A word of the old paper, with its accents and symbols.
    pub fn word(&self, source: &[u8]) -> Vec<u8> {
        let mut word = Vec::new();
        for node in Parser::new(source, Macros::default()) {
            let piece = &source[node.bytes.clone()];
            let has_plain_base = || {
                piece.iter().skip(2).all(|byte| byte.is_ascii_alphabetic() || b"{} ".contains(byte))
                    || piece.contains_str("\\i")
            };
            match node.kind {
                Kind::Text => self.add(piece, b"|", &mut word),
                Kind::Command(Role::Symbol) if node.name == b"!" => {}
                Kind::Command(Role::Symbol) if node.name == b"char" => {
                    match character_code(&source[node.inner.clone()]) {
                        Some(code) => word.extend(format!("\\BDchar{{{code}}}").as_bytes()),
                        None => word.extend(self.typed(piece)),
                    }
                }
                Kind::Command(Role::Symbol) => word.extend([piece, b"{}"].concat().replace("\n", " ")),
                Kind::Command(Role::Accent) if !node.children.is_empty() && has_plain_base() => {
                    word.extend([b"{", piece, b"}"].concat());
                }
                Kind::Group if node.inner.is_empty() => {}
                _ => word.extend(self.typed(piece)),
            }
        }
        word
    }

    /// Source text, as it was typed. It holds no line end.
    pub fn typed(&self, source: &[u8]) -> Vec<u8> {
        let mut typed = b"\\texttt{".to_vec();
        self.add(source, b"\\{}$&#^_%~|<>\"`", &mut typed);
        typed.push(b'}');
        typed
    }

    /// Plain text, in which nothing is markup.
    pub fn plain(&self, text: &str) -> Vec<u8> {
        let mut plain = Vec::new();
        let mut quotes = ["``", "''"].into_iter().cycle();
        for (index, piece) in text.split('"').enumerate() {
            plain.extend(if index > 0 { quotes.next().unwrap_or_default() } else { "" }.as_bytes());
            self.add(piece.as_bytes(), b"\\{}$&#^_%~|<>\"`", &mut plain);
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
                ref bytes => WINDOWS_1252
                    .decode_without_bom_handling(bytes)
                    .0
                    .chars()
                    .for_each(|letter| self.add_foreign(letter, out)),
            }
        }
    }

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

/// The number after `\char`, which may be given as a character: `92`, or `` `\\ ``.
fn character_code(operand: &[u8]) -> Option<u8> {
    match *operand.trim_ascii() {
        [b'`', b'\\', sign] | [b'`', sign] => Some(sign),
        ref digits => digits.to_str().ok()?.parse().ok(),
    }
}
