//! The text of a PDF, while what joins its lines may still change.
//!
//! A page often does not show what the author typed where a line ends: whether a hyphen is the word's own, or whether a
//! paragraph ends with its column. A wrong guess would be an edit that nobody made. So where the other version has
//! the same letters around such a place, it decides.

use foldhash::HashMap;

use super::block::{Block, Role, Start, bullet_len};
use super::glue::{Glue, Habits};
use super::paragraphs::Paragraph;

/// So many bytes on either side of a place must be the same in both versions.
const CONTEXT: usize = 12;
const STRUCK: &str = "~~";
const CODE_INDENT: &str = "    ";

#[derive(Default)]
pub(super) struct Draft {
    pieces: Vec<Piece>,
}

/// The text of a line, and what comes before it.
struct Piece {
    glue: Glue,
    /// What else may have stood there.
    alternatives: &'static [Glue],
    text: String,
    page: usize,
    is_code: bool,
}

impl Draft {
    pub fn add_paragraph(&mut self, text: String, page: usize) {
        self.pieces.push(Piece { glue: Glue::ParagraphEnd, alternatives: &[], text, page, is_code: false });
    }

    /// The first of the blocks starts a paragraph, with `lead` before its text.
    pub fn add_blocks(&mut self, blocks: Vec<Block>, lead: &str, habits: &Habits) {
        let mut role_before = None;
        for block in blocks {
            let Block { lines, role, mut start, .. } = block;
            let is_prose = |role: Role| matches!(role, Role::Paragraph | Role::Row | Role::Code);
            if !is_prose(role) || !role_before.is_some_and(is_prose) {
                start = Start::Apart;
            }
            let mut lead = if role_before.is_none() { lead.to_owned() } else { String::new() };
            if let Role::Heading(level) = role {
                lead += &("#".repeat(level) + " ");
            }
            let mut is_code = role == Role::Code && role_before == Some(Role::Code);
            for mut line in lines {
                let bullet = bullet_len(&line.text);
                if bullet > 0 && start != Start::Joined {
                    line.text.replace_range(..bullet, "- ");
                    start = Start::Apart;
                }
                line.text.insert_str(0, &std::mem::take(&mut lead));
                let (glue, alternatives) = self.junction(&mut line.text, start, is_code, habits);
                self.pieces.push(Piece {
                    glue,
                    alternatives,
                    text: line.text,
                    page: line.page,
                    is_code: role == Role::Code,
                });
                start = Start::Joined;
                is_code = role == Role::Code;
            }
            role_before = Some(role);
        }
    }

    /// The glue before a line, and its alternatives. Takes the signs away that only the break brought about.
    fn junction(&mut self, text: &mut String, start: Start, is_code: bool, habits: &Habits) -> (Glue, &'static [Glue]) {
        use Glue::{Hyphen, HyphenAndSpace, LineEnd, Nothing, ParagraphEnd, Space};
        let Some(last) = self.pieces.last_mut().map(|piece| &mut piece.text) else { return (ParagraphEnd, &[]) };
        match start {
            Start::Apart => return (ParagraphEnd, &[]),
            Start::LikelyApart if is_code => return (ParagraphEnd, &[LineEnd]),
            Start::LikelyApart if habits.between(last, text).is_none() => return (ParagraphEnd, &[Space]),
            Start::LikelyApart => return (ParagraphEnd, &[Space, Nothing]),
            Start::LikelyJoined if is_code => return (LineEnd, &[ParagraphEnd]),
            Start::Joined if is_code => return (LineEnd, &[]),
            Start::LikelyJoined | Start::Joined => {}
        }
        if last.ends_with(STRUCK) && text.starts_with(STRUCK) {
            last.truncate(last.len() - STRUCK.len());
            text.drain(..STRUCK.len());
        }
        if last.strip_suffix('-').is_some_and(|word| word.ends_with(char::is_alphanumeric)) {
            last.pop();
            return (habits.after_hyphen(last, text), &[Nothing, Hyphen, HyphenAndSpace]);
        }
        match (habits.between(last, text), start == Start::Joined) {
            (None, true) => (Space, &[]),
            (None, false) => (Space, &[ParagraphEnd]),
            (Some(glue), true) => (glue, &[Nothing, Space]),
            (Some(glue), false) => (glue, &[Nothing, Space, ParagraphEnd]),
        }
    }

    /// Takes over what the `other` version has at the places that are in doubt.
    pub fn settle(&mut self, other: &[u8]) {
        let mut letters = Vec::new();
        let mut places = Vec::new();
        for piece in &self.pieces {
            places.push(letters.len());
            letters.extend(piece.text.bytes().filter(|&byte| !is_glue(byte)));
        }
        let around = |place: usize| letters.get(place.checked_sub(CONTEXT)?..place + CONTEXT);
        let in_doubt = self.pieces.iter().zip(&places).filter(|(piece, _)| !piece.alternatives.is_empty());
        let mut found: HashMap<&[u8], Vec<Glue>> =
            in_doubt.filter_map(|(_, &place)| Some((around(place)?, Vec::new()))).collect();

        let (others, glues) = squeezed(other);
        for (window, glue) in others.windows(2 * CONTEXT).zip(glues.iter().skip(CONTEXT)) {
            if let Some(seen) = found.get_mut(window).filter(|seen| !seen.contains(glue)) {
                seen.push(*glue);
            }
        }
        for (piece, &place) in self.pieces.iter_mut().zip(&places) {
            let Some(seen) = around(place).and_then(|window| found.get(window)) else { continue };
            // In a text file, a line may be wrapped where the PDF's is.
            let is_seen = |glue: &Glue| seen.contains(glue) || (*glue == Glue::Space && seen.contains(&Glue::LineEnd));
            if !is_seen(&piece.glue) {
                piece.glue = piece.alternatives.iter().copied().find(is_seen).unwrap_or(piece.glue);
            }
        }
    }

    pub fn paragraphs(&self) -> Vec<Paragraph> {
        let mut paragraphs = Vec::new();
        for pieces in self.pieces.chunk_by(|_, next| next.glue != Glue::ParagraphEnd) {
            let mut text = String::new();
            for piece in pieces {
                if piece.glue != Glue::ParagraphEnd {
                    text += piece.glue.text();
                }
                if piece.is_code && matches!(piece.glue, Glue::LineEnd | Glue::ParagraphEnd) {
                    text += CODE_INDENT;
                }
                text += &piece.text;
            }
            paragraphs.push(Paragraph { text, page: pieces[0].page });
        }
        paragraphs
    }
}

fn is_glue(byte: u8) -> bool {
    byte == b'-' || byte.is_ascii_whitespace()
}

/// A text without its glue, and the glue that stood before each byte.
fn squeezed(text: &[u8]) -> (Vec<u8>, Vec<Glue>) {
    let (mut letters, mut glues) = (Vec::with_capacity(text.len()), Vec::with_capacity(text.len()));
    let mut glue = Glue::Nothing;
    for &byte in text {
        glue = match (glue, byte) {
            _ if !is_glue(byte) => {
                letters.push(byte);
                glues.push(glue);
                Glue::Nothing
            }
            (Glue::LineEnd, b'\n') | (Glue::ParagraphEnd, _) => Glue::ParagraphEnd,
            (Glue::LineEnd, _) | (_, b'\n') => Glue::LineEnd,
            (Glue::Nothing, b'-') => Glue::Hyphen,
            (Glue::Hyphen, _) => Glue::HyphenAndSpace,
            _ => Glue::Space,
        };
    }
    (letters, glues)
}
