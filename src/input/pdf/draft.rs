//! The text of a PDF, while what joins its lines may still change.
//!
//! A page often does not show what the author typed where a line ends: whether a hyphen is the word's own, or whether a
//! paragraph ends with its column. A wrong guess would be an edit that nobody made. So where the other version has
//! the same letters around such a place, it decides.

use foldhash::HashMap;

use super::block::{BlockRole, PageBlock, bullet_len};
use super::glue::{Glue, Spelling};
use super::junction::Junction;
use super::paragraphs::PdfParagraph;

/// So many bytes on either side of a place must be the same in both versions.
const CONTEXT: usize = 12;
const STRUCK: &str = "~~";
const CODE_INDENT: &str = "    ";

#[derive(Default)]
pub(super) struct TextDraft {
    pieces: Vec<DraftLine>,
}

/// The text of a line, and what comes before it.
struct DraftLine {
    glue: Glue,
    /// What else may have stood there.
    alternatives: &'static [Glue],
    text: String,
    page: usize,
    is_code: bool,
}

impl TextDraft {
    pub fn add_paragraph(&mut self, text: String, page: usize) {
        self.pieces.push(DraftLine { glue: Glue::ParagraphEnd, alternatives: &[], text, page, is_code: false });
    }

    /// The first of the blocks starts a paragraph, with `prefix` before its text.
    pub fn add_blocks(&mut self, blocks: Vec<PageBlock>, prefix: &str, spelling: &Spelling) {
        let mut role_before = None;
        for PageBlock { lines, role, mut junction, .. } in blocks {
            let may_run_on = |role: BlockRole| matches!(role, BlockRole::Paragraph | BlockRole::Row | BlockRole::Code);
            if !may_run_on(role) || !role_before.is_some_and(may_run_on) {
                junction = Junction::Apart;
            }
            let mut prefix = if role_before.is_none() { prefix.to_owned() } else { String::new() };
            if let BlockRole::Heading(level) = role {
                prefix += &("#".repeat(level) + " ");
            }
            let is_code = role == BlockRole::Code;
            let mut is_within_code = is_code && role_before == Some(BlockRole::Code);
            for line in lines {
                let mut text = line.text;
                let bullet = bullet_len(&text);
                if bullet > 0 && junction != Junction::Joined {
                    text.replace_range(..bullet, "- ");
                    junction = Junction::Apart;
                }
                text.insert_str(0, &std::mem::take(&mut prefix));
                let (glue, alternatives) = match self.pieces.last_mut() {
                    None => (Glue::ParagraphEnd, &[][..]),
                    Some(_) if is_within_code => glue_in_code(junction),
                    Some(last) => join_prose(&mut last.text, &mut text, junction, spelling),
                };
                self.pieces.push(DraftLine { glue, alternatives, text, page: line.page, is_code });
                junction = Junction::Joined;
                is_within_code = is_code;
            }
            role_before = Some(role);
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
        // For the letters around each place in doubt, the glue that the other version has between them.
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

    pub fn paragraphs(&self) -> Vec<PdfParagraph> {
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
            paragraphs.push(PdfParagraph { text, page: pieces[0].page });
        }
        paragraphs
    }
}

/// The likeliest glue before a line, and what else may have stood there.
type GlueChoice = (Glue, &'static [Glue]);

fn glue_in_code(junction: Junction) -> GlueChoice {
    match junction {
        Junction::Apart => (Glue::ParagraphEnd, &[]),
        Junction::LikelyApart => (Glue::ParagraphEnd, &[Glue::LineEnd]),
        Junction::LikelyJoined => (Glue::LineEnd, &[Glue::ParagraphEnd]),
        Junction::Joined => (Glue::LineEnd, &[]),
    }
}

/// Chooses the glue between two lines, and takes away the signs that only the break between them brought about.
fn join_prose(last: &mut String, next: &mut String, junction: Junction, spelling: &Spelling) -> GlueChoice {
    use Glue::{Hyphen, HyphenAndSpace, Nothing, ParagraphEnd, Space};
    match junction {
        Junction::Apart => return (ParagraphEnd, &[]),
        Junction::LikelyApart if spelling.between(last, next).is_none() => return (ParagraphEnd, &[Space]),
        Junction::LikelyApart => return (ParagraphEnd, &[Space, Nothing]),
        Junction::LikelyJoined | Junction::Joined => {}
    }
    if last.ends_with(STRUCK) && next.starts_with(STRUCK) {
        last.truncate(last.len() - STRUCK.len());
        next.drain(..STRUCK.len());
    }
    if last.strip_suffix('-').is_some_and(|word| word.ends_with(char::is_alphanumeric)) {
        last.pop();
        return (spelling.after_hyphen(last, next), &[Nothing, Hyphen, HyphenAndSpace]);
    }
    match (spelling.between(last, next), junction) {
        (None, Junction::Joined) => (Space, &[]),
        (None, _) => (Space, &[ParagraphEnd]),
        (Some(glue), Junction::Joined) => (glue, &[Nothing, Space]),
        (Some(glue), _) => (glue, &[Nothing, Space, ParagraphEnd]),
    }
}

fn is_glue(byte: u8) -> bool {
    byte == b'-' || byte.is_ascii_whitespace()
}

/// A text without its glue, and the glue that stood before each byte.
fn squeezed(text: &[u8]) -> (Vec<u8>, Vec<Glue>) {
    let mut letters = Vec::with_capacity(text.len());
    let mut glues = Vec::with_capacity(text.len());
    let mut glue = Glue::Nothing;
    for &byte in text {
        if !is_glue(byte) {
            letters.push(byte);
            glues.push(glue);
            glue = Glue::Nothing;
            continue;
        }
        glue = match (glue, byte) {
            (Glue::LineEnd, b'\n') | (Glue::ParagraphEnd, _) => Glue::ParagraphEnd,
            (Glue::LineEnd, _) | (_, b'\n') => Glue::LineEnd,
            (Glue::Nothing, b'-') => Glue::Hyphen,
            (Glue::Hyphen, _) => Glue::HyphenAndSpace,
            _ => Glue::Space,
        };
    }
    (letters, glues)
}
