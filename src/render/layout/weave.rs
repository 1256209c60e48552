//! Weaves one edit into the row that the writer is writing.

use std::ops::Range;

use super::file_view::{changes_words, is_flowing};
use super::mark::{self, Mark};
use super::row::{Content, OldLine, Piece};
use super::writer::RowWriter;
use super::{opaque, walls};
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::script::Change;
use crate::slices::common_prefix;
use crate::structure::Structure;
use crate::text::{self, lines};
use crate::{Edit, FileScript};

/// A deletion of up to this many bytes stays in the row that it interrupts, though it had line breaks.
pub(super) const MAX_FLATTENED_PROSE: usize = 160;
pub(super) const MAX_FLATTENED_CODE: usize = 60;

/// One side of an edit.
struct EditSide<'a> {
    side: Side,
    text: &'a Structure<'a>,
    bytes: Range<usize>,
    block: Option<usize>,
    /// Whether the edit changes nothing but white space.
    is_space: bool,
    counterpart: &'a [u8],
}

pub(super) fn edit<'a>(writer: &mut RowWriter<'a, '_>, index: usize) {
    let view = writer.view;
    let edit = &view.file.edits()[index];
    if only_ends_inserted_row(writer, edit) {
        return;
    }
    let bytes = marked_bytes(view.file, edit);
    let texts = view.structures_of(edit.block());
    let is_space =
        !changes_words(edit) || Side::BOTH.into_iter().all(|side| text::is_blank(view.file.text(edit, side)));
    let counterpart = mark::counterpart(view, index);
    let changed = |side: Side| EditSide {
        side,
        text: texts[side],
        bytes: bytes[side].clone(),
        block: edit.block(),
        is_space,
        counterpart,
    };
    writer.write_unmarked_until(bytes.new.start);
    if !bytes.old.is_empty() {
        deletion(writer, &changed(Side::Old));
    }
    line_by_line(writer, &changed(Side::New));
}

/// The bytes of an edit that a reader needs to see.
pub(super) fn marked_bytes(file: FileScript, edit: &Edit) -> Pair<Range<usize>> {
    let texts = Pair::from_fn(|side| file.text(edit, side));
    let mut bytes = edit.ranges();
    match edit.change {
        // The pilcrow says all; the space that it replaces would only distract.
        Change::Paragraph if lines::first_newline(texts.new).is_some() => bytes.old.end = bytes.old.start,
        Change::Paragraph => bytes.new.end = bytes.new.start,
        Change::Indent | Change::Spacing if texts.all(|text| text.is_ascii()) => {
            let same = common_prefix(texts.old, texts.new);
            bytes = bytes.map(|range| range.start + same..range.end);
        }
        _ => {}
    }
    bytes
}

/// A new line needs no sign for its line end.
fn only_ends_inserted_row(writer: &RowWriter, edit: &Edit) -> bool {
    let is_inserted = |piece: &Piece| matches!(piece, Piece::Changed(mark) if mark.side == Side::New);
    edit.change == Change::Paragraph
        && writer.view.file.text(edit, Side::New) == b"\n"
        && writer.at == edit.new_bytes().start
        && !writer.row.pieces.is_empty()
        && writer.row.pieces.iter().all(is_inserted)
}

/// Whole lines and long deletions keep their line breaks. A short one becomes a single mark.
fn deletion<'a>(writer: &mut RowWriter<'a, '_>, old: &EditSide<'a>) {
    let deleted = &old.text.text[old.bytes.clone()];
    let starts_row = writer.row.pieces.is_empty();
    let is_whole_lines = lines::is_line_start(old.text.text, old.bytes.start) && lines::ends_line(deleted);
    let ends_text = old.bytes.end == old.text.text.len();
    let keeps_line_breaks = (starts_row && (is_whole_lines || ends_text)) || writer.view.is_by_line();
    let fits_in_row = !keeps_line_breaks && (old.is_space || is_short(old));
    if !fits_in_row {
        return line_by_line(writer, old);
    }
    writer.row.old_line.get_or_insert(OldLine { block: old.block, line: old.text.lines().line_of(old.bytes.start) });
    let mark = if old.is_space {
        Mark::of_space(Side::Old, deleted)
    } else {
        Mark::of_text(writer.view, Side::Old, old.text, old.bytes.clone())
    };
    writer.row.pieces.push(Piece::Changed(Mark { counterpart: lines::without_newline(old.counterpart), ..mark }));
}

fn is_short(old: &EditSide) -> bool {
    let deleted = &old.text.text[old.bytes.clone()];
    let is_prose = is_flowing(old.text.shape_at(old.bytes.start).region);
    let max_len = if is_prose { MAX_FLATTENED_PROSE } else { MAX_FLATTENED_CODE };
    let is_blank_line = |line: &[u8]| lines::ends_line(line) && text::is_blank(line);
    deleted.len() <= max_len && !lines::split(deleted).skip(1).any(is_blank_line)
}

/// Adds changed text, and ends the row at each of its line ends.
fn line_by_line<'a>(writer: &mut RowWriter<'a, '_>, changed: &EditSide<'a>) {
    let EditSide { side, text, .. } = *changed;
    let mut counterparts = lines::split(changed.counterpart).map(lines::without_newline);
    let mut rest = changed.bytes.clone();
    let mut number = text.lines().line_of(rest.start);
    while let Some(line) = lines::split(&text.text[rest.clone()]).next() {
        let is_whole =
            writer.row.pieces.is_empty() && lines::is_line_start(text.text, rest.start) && lines::ends_line(line);
        let bytes = rest.start..rest.start + line.len();
        add_line(writer, changed, bytes, is_whole, counterparts.next().unwrap_or_default());
        let ends_row = match side {
            Side::Old => {
                writer.row.old_line.get_or_insert(OldLine { block: changed.block, line: number });
                lines::ends_line(line) || writer.view.is_by_line()
            }
            Side::New => {
                writer.advance(line.len());
                lines::ends_line(line)
            }
        };
        if ends_row {
            writer.finish_row();
        }
        if is_whole && let Some(data) = encoded_lines(writer, changed, number) {
            rest.start += data.len;
            number += data.count;
            fold_encoded_lines(writer, side, data.count - 1, rest.start);
        } else {
            rest.start += line.len();
            number += 1;
        }
    }
}

/// Writes a note in place of `count` lines of encoded data, which reach up to `end` in the text of their `side`.
fn fold_encoded_lines(writer: &mut RowWriter, side: Side, count: usize, end: usize) {
    let verb = Pair::new("deleted", "inserted")[side];
    let words = format!("{} more of encoded data {verb}", counted(count, "line"));
    writer.push_row(None, None, Content::Note(words));
    if side == Side::New {
        writer.skip_until(end);
    }
}

/// The encoded data that starts on a `line` of changed text, if it is to be folded.
fn encoded_lines(writer: &RowWriter, changed: &EditSide, line: usize) -> Option<opaque::EncodedLines> {
    if writer.view.options.expand {
        return None;
    }
    let document = Pair::new(writer.view.file.old_document(changed.block), writer.view.document())[changed.side];
    let index = changed.text.lines();
    let last_line = index.count().min(walls::segment_lines(&document.numbering, line).end - 1);
    let end = changed.bytes.end.min(index.range(last_line).end);
    opaque::leading_lines(&changed.text.text[index.range(line).start..end])
}

/// Adds the changed `bytes` of one line, which include its line end if they reach it. If the line `is_whole`, it is
/// all of its row.
fn add_line<'a>(
    writer: &mut RowWriter<'a, '_>,
    changed: &EditSide<'a>,
    bytes: Range<usize>,
    is_whole: bool,
    counterpart: &'a [u8],
) {
    let EditSide { side, text, .. } = *changed;
    let line = &text.text[bytes.clone()];
    let mut shown = bytes.start..bytes.start + lines::without_newline(line).len();
    let mark = if changed.is_space {
        Mark::of_space(side, if is_whole { &text.text[shown] } else { line })
    } else {
        if !is_whole && starts_with_carried_margin(changed, bytes.start) {
            shown.start = text.skip_filler(shown.clone());
            if side == Side::New {
                writer.row.pieces.push(Piece::Same(bytes.start..shown.start));
            }
        }
        let mark = Mark::of_text(writer.view, side, text, shown);
        // Two lines of code may have too few words in common to be matched, and still most of their letters.
        let replaces_line_of_code = is_whole && !text.is_prose() && lines::ends_line(changed.counterpart);
        Mark { counterpart, is_line: mark.is_line || replaces_line_of_code, ..mark }
    };
    if is_whole || !mark.text.is_empty() {
        writer.row.pieces.push(Piece::Changed(mark));
    }
}

/// Whether the changed text from `start` on begins with a margin that only carries its paragraph on, such as the `//`
/// of a comment's second line. That is no part of the edit, unless it is all of it.
fn starts_with_carried_margin(EditSide { text, bytes, .. }: &EditSide, start: usize) -> bool {
    let is_only_margin = || start == bytes.start && text.skip_filler(bytes.clone()) == bytes.end;
    lines::is_line_start(text.text, start) && text.shape_at(start).continues && !is_only_margin()
}
