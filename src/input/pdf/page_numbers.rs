//! Finds the page number in a running head, so that the heads of all pages read alike.

use std::ops::Range;

/// Stands for the page number in the text of a head.
const MASK: &str = "#";

/// A number that could be that of a page.
pub(super) struct Numeral {
    bytes: Range<usize>,
    pub value: i64,
}

/// A Roman one counts only if it stands alone.
pub(super) fn numerals(text: &str) -> Vec<Numeral> {
    if let Some(value) = roman(text) {
        return vec![Numeral { bytes: 0..text.len(), value }];
    }
    let mut numerals = Vec::new();
    let mut start = 0;
    for part in text.as_bytes().chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit()) {
        let bytes = start..start + part.len();
        start = bytes.end;
        let is_in_word = text[bytes.end..].starts_with(|next: char| next.is_ascii_alphabetic());
        if !is_in_word && let Ok(value) = text[bytes.clone()].parse::<u16>() {
            numerals.push(Numeral { bytes, value: value.into() });
        }
    }
    numerals
}

fn roman(text: &str) -> Option<i64> {
    const ONES: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    let ones = text.trim_start_matches('x');
    let tens = text.len() - ones.len();
    let number = 10 * tens + ONES.iter().position(|&known| known == ones)?;
    (number > 0).then_some(number as i64)
}

/// Replaces the page number, and the count of pages that may follow it: `DrawnPage 3 of 12` becomes `DrawnPage # of #`.
pub(super) fn masked(text: &str, is_page: impl Fn(i64) -> bool) -> String {
    let numerals = numerals(text);
    let mut masked = text.to_owned();
    if let Some(pair) = numerals.windows(2).rfind(|pair| is_page(pair[0].value) && is_count(&pair[0], &pair[1], text)) {
        for numeral in pair.iter().rev() {
            masked.replace_range(numeral.bytes.clone(), MASK);
        }
        return masked;
    }
    let candidates = || numerals.iter().filter(|numeral| is_page(numeral.value) && !is_in_date(numeral, text));
    // A title may have numbers too, so one that stands at an end is tried first.
    let at_end = candidates().rfind(|numeral| numeral.bytes.start == 0 || numeral.bytes.end == text.len());
    if let Some(page) = at_end.or_else(|| candidates().next_back()) {
        masked.replace_range(page.bytes.clone(), MASK);
    }
    masked
}

/// Whether two numbers read as `3 of 12` or `3/12`, and not as the start of `3/12/2020`.
fn is_count(page: &Numeral, count: &Numeral, text: &str) -> bool {
    const OF: [&str; 11] = ["/", "of", "von", "de", "sur", "di", "van", "из", "z", "页，共", "頁，共"];
    let between = text[page.bytes.end..count.bytes.start].trim();
    count.value >= page.value && OF.contains(&between) && !text[count.bytes.end..].starts_with('/')
}

/// Whether a sign joins it to another number, as in `2020-03-12`, `9:30` or `2.1`.
fn is_in_date(numeral: &Numeral, text: &str) -> bool {
    const SIGNS: [char; 4] = ['/', ':', '.', '-'];
    let before = text[..numeral.bytes.start].strip_suffix(SIGNS);
    let after = text[numeral.bytes.end..].strip_prefix(SIGNS);
    before.is_some_and(|rest| rest.ends_with(char::is_numeric))
        || after.is_some_and(|rest| rest.starts_with(char::is_numeric))
}

/// Whether a masked text is a page number and no more, such as `- # -` or `DrawnPage # of #`.
pub(super) fn is_only_page_number(text: &str) -> bool {
    const WORDS: [&str; 15] =
        ["page", "p", "of", "seite", "von", "de", "sur", "página", "стр", "страница", "из", "第", "页", "共", "ページ"];
    let mut words = text.split(|sign: char| !sign.is_alphanumeric()).filter(|word| !word.is_empty());
    text.contains(MASK) && words.all(|word| WORDS.contains(&&word.to_lowercase()[..]))
}
