//! Leaves out the unchanged middle of long rows.

use super::{Content, Piece, Row, Text};

/// Leaving out fewer bytes than this saves less than it puzzles.
const MIN_ELIDED: usize = 80;
/// Changes further apart than this many bytes get a row each.
const ROW_APART: usize = 2000;
/// How far a cut may give way, in bytes, to fall between words.
const WORD_REACH: usize = 24;

pub(super) fn shorten<'a, E>(
    new_text: &[u8],
    row: Row<'a>,
    keep: usize,
    emit: &mut impl FnMut(Row<'a>) -> Result<(), E>,
) -> Result<(), E> {
    let is_long = |piece: &Piece| matches!(piece, Piece::Same(bytes) if bytes.len() > keep.saturating_add(MIN_ELIDED));
    let text = match row.content {
        Content::Text(text) if text.pieces.iter().any(is_long) => text,
        _ => return emit(row),
    };
    let (last, only, is_rewrapped) = (text.pieces.len() - 1, text.only, text.is_rewrapped);
    let mut emit_pieces = |pieces| {
        emit(Row { content: Content::Text(Text { pieces, only, is_rewrapped }), lines: row.lines, block: row.block })
    };
    let mut pieces = Vec::new();
    for (index, piece) in text.pieces.into_iter().enumerate() {
        let Piece::Same(bytes) = piece else {
            pieces.push(piece);
            continue;
        };
        // A row's far ends say less than the words next to a change, but they show where a move starts and ends.
        let outer = if last == 0 || row.block.is_some() { keep } else { 0 };
        let same = &new_text[bytes.clone()];
        let elided = bytes.start + head_len(same, if index == 0 { outer } else { keep })
            ..bytes.end - tail_len(same, if index == last { outer } else { keep });
        if elided.len() < MIN_ELIDED {
            pieces.push(Piece::Same(bytes));
            continue;
        }
        pieces.extend([Piece::Same(bytes.start..elided.start), Piece::Elided(elided.clone())]);
        if elided.len() > ROW_APART && index != 0 && index != last {
            emit_pieces(std::mem::replace(&mut pieces, vec![Piece::Elided(elided.end..elided.end)]))?;
        }
        pieces.push(Piece::Same(elided.end..bytes.end));
    }
    emit_pieces(pieces)
}

/// The bytes of about the first `characters` of `text`, ending with a word where one is near.
pub(in crate::render) fn head_len(text: &[u8], characters: usize) -> usize {
    let len: usize = crate::text::graphemes(text).take(characters).map(<[u8]>::len).sum();
    let space = (len.saturating_sub(WORD_REACH)..=len).rev().find(|&at| is_plain_space(text, at));
    if len == text.len() { len } else { space.unwrap_or(len) }
}

/// Like `head_len`, from the end.
pub(in crate::render) fn tail_len(text: &[u8], characters: usize) -> usize {
    // Mostly ASCII text is measured in bytes, as a cluster never goes on with ASCII after ASCII.
    let roughly = text.len().saturating_sub(characters);
    let is_boundary = roughly == 0 || characters == 0 || text[roughly - 1..=roughly].is_ascii();
    let start = if is_boundary { roughly } else { crate::text::start_of_last(text, characters) };
    let space = (start.max(1) - 1..text.len().min(start + WORD_REACH)).find(|&at| is_plain_space(text, at));
    text.len() - if start == 0 { 0 } else { space.map_or(start, |space| space + 1) }
}

/// A space that carries no combining mark.
fn is_plain_space(text: &[u8], at: usize) -> bool {
    text.get(at) == Some(&b' ') && crate::text::grapheme_len(&text[at..]) == 1
}
