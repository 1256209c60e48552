//! What one side changed, word by word, and how a note describes that.

use std::ops::Range;

use super::three::{Author, Three};
use crate::align::Bytes;
use crate::engine::{End, between};
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::structure::{Family, Structure};
use crate::text::{self, lines};
use crate::{Edit, printable};

/// More changes than this in one place are only counted.
const MAX_LISTED: usize = 8;
/// Enough to know a passage by.
const MAX_QUOTED_CHARACTERS: usize = 48;

/// What a change affects, from the least to the most important.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Affects {
    /// Spaces within a line that mean nothing.
    Spacing,
    /// Where a paragraph's lines break.
    Wrap,
    /// A paragraph break, a blank line, indentation, or a space with a meaning.
    Layout,
    Words,
}

/// Edits of one side with nothing kept between them.
#[derive(Clone, Debug)]
pub(super) struct Alteration {
    pub author: Author,
    /// The old side is the base.
    pub bytes: Bytes,
    /// The most important thing that any of its edits does.
    pub affects: Affects,
}

impl Alteration {
    /// A minor change never makes a conflict. If a change of the other side touches it, it is dropped.
    pub fn is_minor(&self) -> bool {
        self.affects <= Affects::Wrap
    }

    /// What it takes away, and what it puts there.
    pub fn texts<'t>(&self, texts: Three<&'t [u8]>) -> Pair<&'t [u8]> {
        Pair::new(&texts.base[self.bytes.old.clone()], &texts[self.author][self.bytes.new.clone()])
    }
}

/// The changes among some `edits`, without moves and copies. They may be those of a part of the base and of the
/// author's text, which starts at these `offsets` of the `whole` texts.
pub(super) fn of_edits(
    author: Author,
    whole: Pair<&Structure>,
    edits: &[Edit],
    offsets: Pair<usize>,
) -> Vec<Alteration> {
    let mut alterations: Vec<Alteration> = Vec::new();
    for edit in edits.iter().filter(|edit| edit.block().is_none()) {
        let bytes = Pair::from_fn(|side| offsets[side] + edit.range(side).start..offsets[side] + edit.range(side).end);
        let is_idle = |side: Side| is_idle_space(whole[side], bytes[side].clone());
        let affects = match edit.change {
            Change::Keep => continue,
            Change::Spacing if Side::BOTH.into_iter().all(is_idle) => Affects::Spacing,
            Change::Wrap => Affects::Wrap,
            Change::Delete | Change::Insert | Change::Normalisation => Affects::Words,
            _ => Affects::Layout,
        };
        match alterations.last_mut() {
            Some(last) if End::Last.of(&last.bytes) == End::First.of(&bytes) => {
                last.bytes = between(End::First.of(&last.bytes), End::Last.of(&bytes));
                last.affects = last.affects.max(affects);
            }
            _ => alterations.push(Alteration { author, bytes, affects }),
        }
    }
    alterations
}

/// Not the space in `rm build /tmp`, nor the two with which Markdown breaks a line.
fn is_idle_space(text: &Structure, bytes: Range<usize>) -> bool {
    let ends_line = text.text.get(bytes.end).copied().is_some_and(lines::is_newline);
    let may_break_line = ends_line && bytes.len() >= 2 && text.language.family == Family::Markdown;
    lines::count_newlines(&text.text[bytes.clone()]) == 0 && !may_break_line && text.is_layout_space(bytes)
}

/// Such as `"seven" -> "eight", +"by ferry", re-wrapped`.
pub(super) fn describe<'a>(alterations: impl IntoIterator<Item = &'a Alteration>, texts: Three<&[u8]>) -> String {
    let mut listed = Vec::new();
    let mut is_respaced = false;
    let mut is_rewrapped = false;
    for alteration in alterations {
        let quoted = alteration.texts(texts).map(quoted);
        match (alteration.affects, quoted.old, quoted.new) {
            (Affects::Words, Some(old), Some(new)) => listed.push(format!("{old} -> {new}")),
            (Affects::Words, Some(old), None) => listed.push(format!("-{old}")),
            (Affects::Words, None, Some(new)) => listed.push(format!("+{new}")),
            (Affects::Wrap, ..) => is_rewrapped = true,
            _ => is_respaced = true,
        }
    }
    if listed.len() > MAX_LISTED {
        let more = listed.split_off(MAX_LISTED).len();
        listed.push(format!("{more} more"));
    }
    if is_respaced {
        listed.push("re-spaced".to_owned());
    }
    if is_rewrapped {
        listed.push("re-wrapped".to_owned());
    }
    // Text can differ with no change listed only through a move.
    if listed.is_empty() { "reordered".to_owned() } else { listed.join(", ") }
}

/// `None` if the text is blank.
fn quoted(text: &[u8]) -> Option<String> {
    let words = text::spaced_words(text).collect::<Vec<_>>().join(&b' ');
    let (head, rest) = words.split_at(text::head_len(&words, MAX_QUOTED_CHARACTERS));
    let dots = if rest.is_empty() { "" } else { " ..." };
    (!words.is_empty()).then(|| format!("\"{}{dots}\"", printable(head)))
}
