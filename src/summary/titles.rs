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

pub(super) fn retitling(titles: Pair<&str>) -> Option<Retitling> {
    let Pair { old, new } = titles.map(unnumbered);
    let is_renumbered = old.1 == new.1 && (old.0 == new.0 || old.0.is_empty() || new.0.is_empty());
    (titles.old != titles.new).then_some(if is_renumbered { Retitling::Renumbered } else { Retitling::Renamed })
}

/// The label before a title's number, if any, and the words after it.
pub(super) fn unnumbered(title: &str) -> (&str, &str) {
    fn first_word(text: &str) -> (&str, &str) {
        text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
    }
    let (first, rest) = first_word(title);
    let (second, after_second) = first_word(rest);
    // Any word is a label in "Option 2: Wait".
    let is_set_off = second.ends_with([':', '.']) && !after_second.is_empty();
    if is_number(first, false) {
        ("", rest)
    } else if is_number(second, true) && (is_set_off || LABELS.split(' ').any(|label| label == first.to_lowercase())) {
        (first, after_second)
    } else {
        ("", title)
    }
}

/// `2`, `2.1.`, `A.3`, `IV.` or `第3章`. Letters alone count only after a label or before a stop.
fn is_number(word: &str, has_label: bool) -> bool {
    /// A longer number is a year, or an error's code.
    const MAX_DIGITS: usize = 2;
    let bare = word.trim_start_matches(['(', '§', '第']).trim_end_matches(['.', ':', ')', '章', '节', '節']);
    let is_digits = |piece: &str| (1..=MAX_DIGITS).contains(&piece.len()) && piece.bytes().all(|b| b.is_ascii_digit());
    let is_letters = |piece: &str| {
        matches!(piece.as_bytes(), [b'A'..=b'Z']) || (!piece.is_empty() && piece.bytes().all(|b| b"IVXLC".contains(&b)))
    };
    let is_marked = has_label || bare.len() < word.len() || bare.contains(|mark: char| mark.is_ascii_digit());
    (is_marked && bare.split('.').all(|piece| is_digits(piece) || is_letters(piece)))
        || (has_label && bare.parse::<u32>().is_ok())
}

/// The share of the shorter title's words that the other has too.
pub(super) fn likeness(titles: Pair<&str>) -> f64 {
    /// Longer titles are told apart well before this many words.
    const MAX_WORDS: usize = 20;
    let words = titles.map(|title| title.split_whitespace().take(MAX_WORDS).map(str::to_lowercase).collect::<Vec<_>>());
    let shared = words.old.iter().filter(|word| words.new.contains(word)).count();
    shared as f64 / words.as_ref().map(Vec::len).smaller().max(1) as f64
}
