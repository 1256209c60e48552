//! What one side changed, word by word, and how that is told.

use crate::align::Bytes;
use crate::engine::{End, between};
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::text::{self, lines};
use crate::{Edit, FileScript, printable};

/// More changes than this in one place are only counted.
const MAX_TOLD: usize = 8;
/// Enough to know a passage by.
const MAX_QUOTED_CHARACTERS: usize = 48;

/// How much a change matters. The greater wins where several touch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    /// Spaces within a line.
    Spacing,
    /// A line breaks elsewhere.
    Wrap,
    /// A paragraph break, a blank line or indentation.
    Layout,
    Words,
}

/// Edits of one side with nothing kept between them. Its old side is the base.
#[derive(Clone, Debug)]
pub(super) struct Alteration {
    pub bytes: Bytes,
    pub weight: Weight,
}

impl Alteration {
    /// Whether it yields to the other side's words.
    pub fn is_soft(&self) -> bool {
        self.weight <= Weight::Wrap
    }

    pub fn texts<'t>(&self, texts: Pair<&'t [u8]>) -> Pair<&'t [u8]> {
        Pair::from_fn(|side| &texts[side][self.bytes[side].clone()])
    }
}

/// Those of some unmoved `edits` of a file, whose texts start at these `offsets` of the whole.
pub(super) fn of_edits(file: FileScript, edits: &[Edit], offsets: Pair<usize>) -> Vec<Alteration> {
    let mut alterations: Vec<Alteration> = Vec::new();
    for edit in edits.iter().filter(|edit| edit.block().is_none()) {
        let weight = match edit.change {
            Change::Keep => continue,
            Change::Spacing if lines::count_newlines(file.text(edit, Side::New)) == 0 => Weight::Spacing,
            Change::Wrap => Weight::Wrap,
            Change::Delete | Change::Insert | Change::Normalisation => Weight::Words,
            _ => Weight::Layout,
        };
        let bytes = Pair::from_fn(|side| offsets[side] + edit.range(side).start..offsets[side] + edit.range(side).end);
        match alterations.last_mut().filter(|last| End::Last.of(&last.bytes) == End::First.of(&bytes)) {
            Some(last) => {
                last.bytes = between(End::First.of(&last.bytes), End::Last.of(&bytes));
                last.weight = last.weight.max(weight);
            }
            None => alterations.push(Alteration { bytes, weight }),
        }
    }
    alterations
}

/// Such as `"seven" -> "eight", +"by ferry", re-wrapped`.
pub(super) fn tell<'a>(alterations: impl IntoIterator<Item = &'a Alteration>, texts: Pair<&[u8]>) -> String {
    let (mut told, mut forms) = (Vec::new(), Vec::new());
    for alteration in alterations {
        let quoted = alteration.texts(texts).map(quoted);
        match (alteration.weight, quoted.old, quoted.new) {
            (Weight::Words, Some(old), Some(new)) => told.push(format!("{old} -> {new}")),
            (Weight::Words, Some(old), None) => told.push(format!("-{old}")),
            (Weight::Words, None, Some(new)) => told.push(format!("+{new}")),
            (Weight::Wrap, ..) => forms.push("re-wrapped"),
            _ => forms.push("re-spaced"),
        }
    }
    if told.len() > MAX_TOLD {
        let more = told.split_off(MAX_TOLD).len();
        told.push(format!("{more} more"));
    }
    forms.sort_unstable();
    forms.dedup();
    told.extend(forms.into_iter().map(String::from));
    if told.is_empty() { "reordered".to_owned() } else { told.join(", ") }
}

fn quoted(text: &[u8]) -> Option<String> {
    let words = text::spaced_words(text).collect::<Vec<_>>().join(&b' ');
    let (head, rest) = words.split_at(text::head_len(&words, MAX_QUOTED_CHARACTERS));
    (!words.is_empty()).then(|| format!("\"{}{}\"", printable(head), if rest.is_empty() { "" } else { " ..." }))
}
