//! The brackets that stand around a mark when there is no colour, and the text that they cannot be told from.

use std::ops::Range;

use bstr::ByteSlice;

use crate::pair::{Pair, Side};

pub(in crate::render) const BRACKETS: Pair<[&str; 2]> = Pair { old: ["[-", "-]"], new: ["{+", "+}"] };

/// Whether `text` holds something that reads as a whole mark, as `[-a-z-]` does.
pub(super) fn looks_marked(text: &[u8]) -> bool {
    BRACKETS.any(|[open, close]| text.find(open).is_some_and(|at| text[at + open.len()..].contains_str(close)))
}

/// Whether the brackets around the changed `bytes` of a text would run into its own signs, as in `{{+{a}+}}` or `[----]`.
pub(super) fn collide(side: Side, text: &[u8], bytes: Range<usize>) -> bool {
    let [open, close] = Pair::new(*b"[]", *b"{}")[side];
    let changed = &text[bytes.clone()];
    let touches_open = text[..bytes.start].last() == Some(&open) || changed.first() == Some(&open);
    let touches_close = changed.last() == Some(&close) || text.get(bytes.end) == Some(&close);
    let signs = changed.trim_ascii();
    let is_signs = signs.len() > 1 && signs.iter().all(|byte| b"+- ".contains(byte));
    touches_open || touches_close || is_signs
}
