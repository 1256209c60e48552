//! Leaves out the unchanged middle of long rows.

use std::ops::Range;

use super::file_view::FileView;
use super::row::{Content, Piece, Row, RowPieces, RowText};
use crate::text::{head_len, tail_len};

/// Leaving out fewer bytes than this saves less than it puzzles.
const MIN_ELIDED: usize = 80;
/// Changes further apart than this many bytes get a row each.
const MAX_ELIDED_WITHIN_ROW: usize = 2000;
/// The characters that say whose a row is: the first column of a table, or the first words of a paragraph.
const LEADING_CHARACTERS: usize = 24;

/// Hands `row` to `emit` with its long unchanged pieces cut short, and as several rows if its changes lie far apart.
pub(super) fn shorten<'a>(view: FileView, row: Row<'a>, emit: &mut dyn FnMut(Row<'a>)) {
    let kept = view.options.characters;
    let is_long = |piece: &Piece| matches!(piece, Piece::Same(bytes) if bytes.len() > kept.saturating_add(MIN_ELIDED));
    let text = match row.content {
        Content::Text(text) if text.pieces.iter().any(is_long) => text,
        _ => return emit(row),
    };
    let last = text.pieces.len() - 1;
    // A row's far ends say less than the words next to a change, but they show where a move starts and ends.
    let is_one_piece = last == 0;
    let shows_ends = is_one_piece || row.block.is_some();
    let (at_start, at_end) = if shows_ends { (kept, kept) } else { (LEADING_CHARACTERS.min(kept), 0) };
    let mut emit_pieces = |pieces| emit(Row { content: Content::Text(RowText::new(pieces, text.sign)), ..row });

    let mut pieces = RowPieces::new();
    for (index, piece) in text.pieces.into_iter().enumerate() {
        let Piece::Same(bytes) = piece else {
            pieces.push(piece);
            continue;
        };
        let head = if index == 0 { at_start } else { kept };
        let tail = if index == last { at_end } else { kept };
        let elided = middle(view.text, &bytes, head, tail);
        if elided.len() < MIN_ELIDED {
            pieces.push(Piece::Same(bytes));
            continue;
        }
        pieces.extend([Piece::Same(bytes.start..elided.start), Piece::Elided(elided.clone())]);
        if elided.len() > MAX_ELIDED_WITHIN_ROW && index != 0 && index != last {
            emit_pieces(std::mem::take(&mut pieces));
            // This leaves out nothing more, but starts the next row with an ellipsis.
            pieces.push(Piece::Elided(elided.end..elided.end));
        }
        pieces.push(Piece::Same(elided.end..bytes.end));
    }
    emit_pieces(pieces)
}

/// Some `bytes` of a text without about so many characters at their `head` and `tail`. Indentation is not counted.
fn middle(text: &[u8], bytes: &Range<usize>, head: usize, tail: usize) -> Range<usize> {
    let whole = &text[bytes.clone()];
    let indent = whole.iter().take(head).take_while(|byte| byte.is_ascii_whitespace()).count();
    let start = bytes.start + indent + head_len(&whole[indent..], head);
    start..bytes.end - tail_len(whole, tail)
}
