//! How one title differs from another.

use crate::pair::Pair;

/// Words that a number follows in a title without being its subject, as it is in "Python 3".
const LABELS: &str = "act annex appendix article book chapter clause exercise lecture lesson part rule scene section \
    step volume § kapitel chapitre capítulo capitolo глава часть";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Retitling {
    Renamed,
    /// Only the number before the title differs, came or went.
    Renumbered,
}

/// A title without its number. "Chapter 2: Tides" has the label "Chapter" and the words "Tides".
pub(super) struct Unnumbered<'t> {
    label: &'t str,
    pub words: &'t str,
}

pub(super) fn retitling(titles: Pair<&str>) -> Option<Retitling> {
    if titles.old == titles.new {
        return None;
    }
    let Pair { old, new } = titles.map(unnumbered);
    let labels_agree = old.label == new.label || old.label.is_empty() || new.label.is_empty();
    Some(if labels_agree && old.words == new.words { Retitling::Renumbered } else { Retitling::Renamed })
}

pub(super) fn unnumbered(title: &str) -> Unnumbered<'_> {
    let (first, after_first) = split_first_word(title);
    if is_leading_number(first) {
        return Unnumbered { label: "", words: after_first };
    }
    let (second, after_second) = split_first_word(after_first);
    // Any word is a label in "Option 2: Wait".
    let is_set_off = second.ends_with([':', '.']) && !after_second.is_empty();
    if is_number_after_label(second) && (is_set_off || is_label(first)) {
        Unnumbered { label: first, words: after_second }
    } else {
        Unnumbered { label: "", words: title }
    }
}

fn split_first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn is_label(word: &str) -> bool {
    let word = word.to_lowercase();
    LABELS.split(' ').any(|label| label == word)
}

/// `2`, `2.1.`, `A.3`, `IV.` or `第3章`. Letters need a mark beside them, as `A` and `I` are words too.
fn is_leading_number(word: &str) -> bool {
    let bare = without_marks(word);
    let is_no_word = bare.len() < word.len() || bare.bytes().any(|byte| byte.is_ascii_digit());
    is_no_word && is_section_number(bare)
}

/// After a label, letters need no mark and a number may be long: "Part IV", "Rule 110".
fn is_number_after_label(word: &str) -> bool {
    let bare = without_marks(word);
    is_section_number(bare) || bare.parse::<u32>().is_ok()
}

fn without_marks(word: &str) -> &str {
    word.trim_start_matches(['(', '§', '第']).trim_end_matches(['.', ':', ')', '章', '节', '節'])
}

/// Whether each piece between the dots is a small number, a capital or a Roman numeral.
fn is_section_number(bare: &str) -> bool {
    /// A longer number is a year, or an error's code.
    const MAX_DIGITS: usize = 2;
    bare.split('.').all(|piece| match piece.as_bytes() {
        [] => false,
        [b'A'..=b'Z'] => true,
        bytes if bytes.iter().all(u8::is_ascii_digit) => bytes.len() <= MAX_DIGITS,
        bytes => bytes.iter().all(|byte| b"IVXLC".contains(byte)),
    })
}

/// The share of the shorter title's words that the other has too.
pub(super) fn likeness(titles: Pair<&str>) -> f64 {
    /// Longer titles are told apart well before this many words.
    const MAX_WORDS: usize = 20;
    let words = titles.map(|title| title.split_whitespace().take(MAX_WORDS).map(str::to_lowercase).collect::<Vec<_>>());
    let shared = words.old.iter().filter(|word| words.new.contains(word)).count();
    shared as f64 / words.as_ref().map(Vec::len).smaller().max(1) as f64
}
