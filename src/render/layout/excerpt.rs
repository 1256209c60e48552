//! Leaves out the unchanged middle of long rows.

use super::row::{Content, Piece, Pieces, Row, Text};
use crate::text::{head_len, tail_len};

/// Leaving out fewer bytes than this saves less than it puzzles.
const MIN_ELIDED: usize = 80;
/// Changes further apart than this many bytes get a row each.
const ROW_APART: usize = 2000;

pub(super) fn shorten<'a>(new_text: &[u8], row: Row<'a>, keep: usize, emit: &mut dyn FnMut(Row<'a>)) {
    let is_long = |piece: &Piece| matches!(piece, Piece::Same(bytes) if bytes.len() > keep.saturating_add(MIN_ELIDED));
    let text = match row.content {
        Content::Text(text) if text.pieces.iter().any(is_long) => text,
        _ => return emit(row),
    };
    let (last, sign) = (text.pieces.len() - 1, text.sign);
    let mut emit_pieces = |pieces| {
        emit(Row {
            content: Content::Text(Text { pieces, sign }),
            lines: row.lines,
            source: row.source,
            block: row.block,
        })
    };
    let mut pieces = Pieces::new();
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
            emit_pieces(std::mem::replace(&mut pieces, [Piece::Elided(elided.end..elided.end)].into()));
        }
        pieces.push(Piece::Same(elided.end..bytes.end));
    }
    emit_pieces(pieces)
}
