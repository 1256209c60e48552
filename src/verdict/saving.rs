//! Whether text that went to another file is saved there in the same way: encoding, line ends and the file's ends.
//!
//! A file that keeps its name needs none of this, as the notes on its form already count such a change.

use super::side_text::SideText;
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::{Edit, Ignore, text};

/// Whether two whole files are saved in the same way.
pub(super) fn is_alike(Pair { old, new }: Pair<&SideText>, ignore: Ignore) -> bool {
    old.encoding(old.whole()) == new.encoding(new.whole())
        && old.line_end_at(0, ignore) == new.line_end_at(0, ignore)
        && old.unusual_ends(ignore) == new.unusual_ends(ignore)
}

/// How the moved `bytes` are saved differently, as in "line ends LF -> CRLF". `edits` are those within the move.
pub(super) fn change_in_move(
    texts: Pair<&SideText>,
    bytes: &Bytes,
    mut edits: impl Iterator<Item = Edit>,
    ignore: Ignore,
) -> Option<String> {
    encoding_change(texts, bytes)
        .or_else(|| line_end_change(texts, bytes, ignore))
        .or_else(|| edits.find_map(|edit| change_in_edit(texts, &edit, ignore)))
        .or_else(|| change_at_file_ends(texts, bytes, ignore))
}

fn encoding_change(texts: Pair<&SideText>, bytes: &Bytes) -> Option<String> {
    if texts.old.document.form.name() == texts.new.document.form.name() {
        return None;
    }
    contrast("encoding", Pair::from_fn(|side| texts[side].encoding(bytes[side].clone())))
}

/// Compares the ends of the lines in which `bytes` start.
fn line_end_change(texts: Pair<&SideText>, bytes: &Bytes, ignore: Ignore) -> Option<String> {
    contrast("line ends", Pair::from_fn(|side| texts[side].line_end_at(bytes[side].start, ignore)))
}

fn change_in_edit(texts: Pair<&SideText>, edit: &Edit, ignore: Ignore) -> Option<String> {
    match edit.change {
        Change::LineEnd => line_end_change(texts, &edit.ranges(), ignore),
        Change::Normalisation => Some("another Unicode normalisation".into()),
        _ => None,
    }
}

/// A byte-order mark and a final newline belong to a file, so they count only if the whole file moved.
fn change_at_file_ends(texts: Pair<&SideText>, bytes: &Bytes, ignore: Ignore) -> Option<String> {
    for side in Side::BOTH {
        let moved = &bytes[side];
        let before = &texts[side].text[texts[side].whole().start.min(moved.start)..moved.start];
        let after = &texts[side].text[moved.end..];
        if !text::is_blank(before) || !text::is_blank(after) {
            return None;
        }
    }
    let Pair { old, new } = texts.map(|text| text.unusual_ends(ignore));
    let changed = old.iter().chain(&new).find(|end| old.contains(end) != new.contains(end))?;
    Some(format!("a change of the {changed}"))
}

fn contrast(what: &str, Pair { old, new }: Pair<&str>) -> Option<String> {
    (old != new).then(|| format!("{what} {old} -> {new}"))
}
