//! Prints an outcome, with git's markers around its conflicts.

use bstr::ByteSlice;

use super::outcome::{Outcome, Piece};
use super::{Merged, Note, Request};
use crate::printable;
use crate::text::lines;

const USUAL_SIZE: usize = 7;
/// By how much markers outgrow those that the text holds, so that a reader tells them apart.
const GROWTH: usize = 4;

pub(super) fn write(outcome: &Outcome, request: &Request) -> Merged {
    let mut size = request.marker_size;
    let names = request.texts.map(|text| printable(text.name));
    let mut merged = Merged { bytes: Vec::new(), conflicts: 0, notes: Vec::new() };
    let (mut line, mut counted) = (1, 0);
    for piece in &outcome.pieces {
        match piece {
            Piece::Clean(text) => merged.bytes.extend_from_slice(text),
            Piece::Conflict(sides) => {
                let size = *size.get_or_insert_with(|| size_for(outcome));
                let marker =
                    |sign: &str, name: &str| format!("{} {name}", sign.repeat(size)).trim_end().to_owned() + "\n";
                let (ours, base, theirs) =
                    (marker("<", &names.ours), marker("|", &names.base), marker(">", &names.theirs));
                let middle = marker("=", "");
                for part in [
                    ours.as_bytes(),
                    &sides.ours,
                    base.as_bytes(),
                    &sides.base,
                    middle.as_bytes(),
                    &sides.theirs,
                    theirs.as_bytes(),
                ] {
                    merged.bytes.extend_from_slice(part);
                }
                merged.conflicts += 1;
            }
            Piece::Note { lines_below, words } => {
                line += lines::count_newlines(&merged.bytes[counted..]);
                counted = merged.bytes.len();
                merged.notes.push(Note { line: line + lines_below, words: words.clone() });
            }
        }
    }
    merged
}

/// A text may hold markers already, as a manual of git does.
fn size_for(outcome: &Outcome) -> usize {
    let texts = outcome.pieces.iter().flat_map(|piece| match piece {
        Piece::Clean(text) => vec![text],
        Piece::Conflict(sides) => sides.as_ref().into_array().to_vec(),
        Piece::Note { .. } => Vec::new(),
    });
    let signs = |line: &[u8]| line.iter().take_while(|&&byte| byte == b'<').count();
    match texts.flat_map(|text| text.lines()).map(signs).max() {
        Some(longest @ USUAL_SIZE..) => longest + GROWTH,
        _ => USUAL_SIZE,
    }
}
