//! Writes the pieces of a merge as one text, with git's markers around its conflicts.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::three::{Author, Three};
use super::{Merged, Note, Request};
use crate::printable;
use crate::slices::common_ends;
use crate::text::lines;

const USUAL_SIZE: usize = 7;
/// By how much markers outgrow those that the text holds, so that a reader tells them apart.
const GROWTH: usize = 4;

/// Whole lines of the result, or a note between them.
pub(super) enum MergePiece<'t> {
    Clean(Cow<'t, [u8]>),
    Conflict(Three<&'t [u8]>),
    /// It is about the line that comes so many below this place.
    Note {
        lines_below: usize,
        words: String,
    },
}

impl MergePiece<'_> {
    /// A note about the next line.
    pub fn note(words: String) -> Self {
        MergePiece::Note { lines_below: 0, words }
    }

    pub fn is_conflict(&self) -> bool {
        matches!(self, MergePiece::Conflict(_))
    }
}

/// The text of some pieces, without their conflicts.
pub(super) fn clean_text(pieces: &[MergePiece]) -> Vec<u8> {
    let mut clean = Vec::new();
    for piece in pieces {
        if let MergePiece::Clean(text) = piece {
            clean.extend_from_slice(text);
        }
    }
    clean
}

pub(super) fn write(pieces: &[MergePiece], request: &Request) -> Merged {
    let names = request.texts.map(|text| printable(text.name));
    let mut size = request.marker_size;
    let mut merged = Merged { bytes: Vec::new(), conflicts: 0, notes: Vec::new() };
    // Lines are counted only as far as a note needs.
    let mut counted_bytes = 0;
    let mut line = 1;
    for piece in pieces {
        match piece {
            MergePiece::Clean(text) => merged.bytes.extend_from_slice(text),
            MergePiece::Conflict(sides) => {
                let size = *size.get_or_insert_with(|| marker_size(pieces));
                write_conflict(*sides, &names, size, &mut merged.bytes);
                merged.conflicts += 1;
            }
            MergePiece::Note { lines_below, words } => {
                line += lines::count_newlines(&merged.bytes[counted_bytes..]);
                counted_bytes = merged.bytes.len();
                merged.notes.push(Note { line: line + lines_below, words: words.clone() });
            }
        }
    }
    merged
}

/// The lines that both sides start or end with stand outside the markers.
fn write_conflict(sides: Three<&[u8]>, names: &Three<String>, size: usize, out: &mut Vec<u8>) {
    let [ours, theirs] = Author::BOTH.map(|author| lines::split(sides[author]).collect::<Vec<_>>());
    let (before, after) = common_ends(&ours, &theirs);
    let marker = |sign: &str, name: &str| format!("{} {name}", sign.repeat(size)).trim_end().to_owned() + "\n";
    out.extend(ours[..before].concat());
    out.extend(marker("<", &names.ours).bytes());
    out.extend(ours[before..ours.len() - after].concat());
    out.extend(marker("|", &names.base).bytes());
    out.extend(sides.base);
    out.extend(marker("=", "").bytes());
    out.extend(theirs[before..theirs.len() - after].concat());
    out.extend(marker(">", &names.theirs).bytes());
    out.extend(ours[ours.len() - after..].concat());
}

/// A text may hold markers already, as a manual of git does.
fn marker_size(pieces: &[MergePiece]) -> usize {
    let mut texts: Vec<&[u8]> = Vec::new();
    for piece in pieces {
        match piece {
            MergePiece::Clean(text) => texts.push(text),
            MergePiece::Conflict(sides) => texts.extend(sides.into_array()),
            MergePiece::Note { .. } => {}
        }
    }
    let usual = "<".repeat(USUAL_SIZE);
    let mut size = USUAL_SIZE;
    for text in texts {
        for start in text.find_iter(&usual).filter(|&start| lines::is_line_start(text, start)) {
            let signs = text[start..].iter().take_while(|&&byte| byte == b'<').count();
            size = size.max(signs + GROWTH);
        }
    }
    size
}
