//! Weaves one edit into the row that the pen is writing.

use std::ops::Range;

use super::mark::{self, Mark};
use super::pen::Pen;
use super::row::{Content, Origin, Piece};
use super::{opaque, walls};
use crate::pair::{Pair, Side};
use crate::render::phrases::counted;
use crate::script::Change;
use crate::slices::common_prefix;
use crate::structure::{Region, Structure};
use crate::text::{self, lines};
use crate::{Edit, FileScript};

/// A deletion of up to this many bytes stays in the row that it interrupts, though it had line breaks.
pub(super) const MAX_FLATTENED_PROSE: usize = 160;
pub(super) const MAX_FLATTENED_CODE: usize = 60;

/// One side of an edit.
struct Changed<'a> {
    side: Side,
    text: &'a Structure<'a>,
    bytes: Range<usize>,
    block: Option<usize>,
    /// Whether the edit changes nothing but white space.
    is_space: bool,
    counterpart: &'a [u8],
}

pub(super) fn edit<'a>(pen: &mut Pen<'a, '_>, index: usize) {
    let source = pen.source;
    let edit = &source.file.edits()[index];
    if only_ends_inserted_row(pen, edit) {
        return;
    }
    let bytes = marked_bytes(source.file, edit);
    let texts = source.structures_of(edit.block());
    let is_space = !matches!(edit.change, Change::Delete | Change::Insert)
        || Side::BOTH.into_iter().all(|side| text::is_blank(source.file.text(edit, side)));
    let counterpart = mark::counterpart(source, index);
    let changed = |side: Side| Changed {
        side,
        text: texts[side],
        bytes: bytes[side].clone(),
        block: edit.block(),
        is_space,
        counterpart,
    };
    pen.same_until(bytes.new.start);
    if !bytes.old.is_empty() {
        deletion(pen, &changed(Side::Old));
    }
    line_by_line(pen, &changed(Side::New));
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
fn only_ends_inserted_row(pen: &Pen, edit: &Edit) -> bool {
    let is_inserted = |piece: &Piece| matches!(piece, Piece::Changed(mark) if mark.side == Side::New);
    edit.change == Change::Paragraph
        && pen.source.file.text(edit, Side::New) == b"\n"
        && pen.at == edit.new_bytes().start
        && !pen.draft.pieces.is_empty()
        && pen.draft.pieces.iter().all(is_inserted)
}

/// Whole lines and long deletions keep their line breaks. A short one becomes a single mark.
fn deletion<'a>(pen: &mut Pen<'a, '_>, old: &Changed<'a>) {
    let deleted = &old.text.text[old.bytes.clone()];
    let starts_row = pen.draft.pieces.is_empty();
    let is_whole_lines = lines::is_line_start(old.text.text, old.bytes.start) && lines::ends_line(deleted);
    let ends_text = old.bytes.end == old.text.text.len();
    if (starts_row && (is_whole_lines || ends_text)) || pen.source.is_by_line() || !(old.is_space || is_short(old)) {
        return line_by_line(pen, old);
    }
    pen.draft.old_line.get_or_insert(Origin { block: old.block, line: old.text.lines().line_of(old.bytes.start) });
    let mark = if old.is_space {
        Mark::of_space(Side::Old, deleted)
    } else {
        Mark::of_text(pen.source, Side::Old, old.text, old.bytes.clone())
    };
    pen.draft.pieces.push(Piece::Changed(Mark { counterpart: lines::without_newline(old.counterpart), ..mark }));
}

fn is_short(old: &Changed) -> bool {
    let deleted = &old.text.text[old.bytes.clone()];
    let is_prose = matches!(old.text.shape_at(old.bytes.start).region, Region::Prose | Region::Comment);
    let is_blank_line = |line: &[u8]| lines::ends_line(line) && text::is_blank(line);
    deleted.len() <= if is_prose { MAX_FLATTENED_PROSE } else { MAX_FLATTENED_CODE }
        && !lines::split(deleted).skip(1).any(is_blank_line)
}

/// Adds changed text, and ends the row at each of its line ends.
fn line_by_line<'a>(pen: &mut Pen<'a, '_>, changed: &Changed<'a>) {
    let Changed { side, text, .. } = *changed;
    let mut counterparts = lines::split(changed.counterpart).map(lines::without_newline);
    let mut rest = changed.bytes.clone();
    let mut number = text.lines().line_of(rest.start);
    while let Some(line) = lines::split(&text.text[rest.clone()]).next() {
        let is_whole =
            pen.draft.pieces.is_empty() && lines::is_line_start(text.text, rest.start) && lines::ends_line(line);
        if side == Side::Old {
            pen.draft.old_line.get_or_insert(Origin { block: changed.block, line: number });
        }
        let bytes = rest.start..rest.start + line.len();
        add_line(pen, changed, bytes, is_whole, counterparts.next().unwrap_or_default());
        if side == Side::New {
            pen.at += line.len();
        }
        if lines::ends_line(line) || (side == Side::Old && pen.source.is_by_line()) {
            pen.finish_row();
        }

        let data = if is_whole { encoded_lines(pen, changed, number) } else { None };
        let (count, len) = data.unwrap_or((1, line.len()));
        if count > 1 {
            let verb = Pair::new("deleted", "inserted")[side];
            let words = format!("{} more of encoded data {verb}", counted(count - 1, "line"));
            pen.push_row(None, None, Content::Note(words));
            pen.skip_until(if side == Side::New { rest.start + len } else { pen.at });
        }
        rest.start += len;
        number += count;
    }
}

/// The lines and bytes of encoded data that start on a `line` of changed text, if they are to be folded.
fn encoded_lines(pen: &Pen, changed: &Changed, line: usize) -> Option<(usize, usize)> {
    if pen.source.context.expand {
        return None;
    }
    let document = Pair::new(pen.source.file.old_document(changed.block), pen.source.document())[changed.side];
    let index = changed.text.lines();
    let last_line = index.count().min(walls::room(&document.numbering, line).end - 1);
    opaque::leading_lines(
        &changed.text.text[index.range(line).start..changed.bytes.end.min(index.range(last_line).end)],
    )
}

/// Adds the changed `bytes` of one line, which include its line end if they reach it.
fn add_line<'a>(
    pen: &mut Pen<'a, '_>,
    changed: &Changed<'a>,
    bytes: Range<usize>,
    is_whole: bool,
    counterpart: &'a [u8],
) {
    let Changed { side, text, .. } = *changed;
    let line = &text.text[bytes.clone()];
    let mut shown = bytes.start..bytes.start + lines::without_newline(line).len();
    let mark = if changed.is_space {
        Mark::of_space(side, if is_whole { &text.text[shown] } else { line })
    } else {
        if !is_whole && starts_with_carried_margin(changed, bytes.start) {
            shown.start = text.skip_filler(shown.clone());
            if side == Side::New {
                pen.draft.pieces.push(Piece::Same(bytes.start..shown.start));
            }
        }
        let mark = Mark::of_text(pen.source, side, text, shown);
        // Two lines of code may have too few words in common to be matched, and still most of their letters.
        let replaces_line_of_code = is_whole && !text.is_prose() && lines::ends_line(changed.counterpart);
        Mark { counterpart, is_line: mark.is_line || replaces_line_of_code, ..mark }
    };
    if is_whole || !mark.text.is_empty() {
        pen.draft.pieces.push(Piece::Changed(mark));
    }
}

/// Whether the changed text from `start` on begins with a margin that only carries its paragraph on, such as the `//`
/// of a comment's second line. That is no part of the edit, unless it is all of it.
fn starts_with_carried_margin(Changed { text, bytes, .. }: &Changed, start: usize) -> bool {
    let is_only_margin = || start == bytes.start && text.skip_filler(bytes.clone()) == bytes.end;
    lines::is_line_start(text.text, start) && text.shape_at(start).continues && !is_only_margin()
}
