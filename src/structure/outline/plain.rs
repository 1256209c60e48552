//! Takes the inline markup out of a title. Formulas stay as they are written.

use crate::structure::Family;

/// A longer line is no title that anyone reads, and searching it for closing marks would take long.
const MAX_TITLE: usize = 400;

pub(super) fn title(text: &str, family: Family) -> String {
    let plain = match family {
        _ if text.len() > MAX_TITLE => return text.to_owned(),
        Family::Rst => without_marks(&without_roles(text), "*`"),
        Family::AsciiDoc => without_marks(without_anchor(text.trim_end_matches([' ', '='])), "*_`"),
        Family::Org => without_marks(&without_links(without_tags(text)), "*/_=~"),
        _ => return text.to_owned(),
    };
    plain.trim().to_owned()
}

/// Drops the `marks` that open and close a stretch of words, as in `*bold*` but not in `a * b` or `snake_case`.
fn without_marks(text: &str, marks: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some(start) = rest.find(|mark| marks.contains(mark)) {
        let mark = char::from(rest.as_bytes()[start]);
        let after = rest[start..].trim_start_matches(mark);
        let opener = &rest[start..rest.len() - after.len()];
        plain += &rest[..start];
        let opens = !plain.ends_with(char::is_alphanumeric) && !after.starts_with(' ');
        let closes = |&end: &usize| {
            !after[..end].ends_with(' ') && !after[end + opener.len()..].starts_with(char::is_alphanumeric)
        };
        let end = opens.then(|| after.match_indices(opener).map(|(end, _)| end).find(closes)).flatten();
        plain += end.map_or(opener, |end| &after[..end]);
        rest = end.map_or(after, |end| &after[end + opener.len()..]);
    }
    plain + rest
}

/// The role of ``:class:`Pool` ``.
fn without_roles(text: &str) -> String {
    let mut pieces = text.split(":`").peekable();
    let mut plain = String::new();
    while let Some(piece) = pieces.next() {
        match pieces.peek() {
            Some(_) => {
                plain +=
                    &format!("{}`", piece.trim_end_matches(|letter: char| letter.is_ascii_lowercase() || letter == ':'))
            }
            None => plain += piece,
        }
    }
    plain
}

/// The `[[name]]` after an AsciiDoc title.
fn without_anchor(text: &str) -> &str {
    text.rsplit_once("[[").filter(|_| text.ends_with("]]")).map_or(text, |(title, _)| title)
}

/// The `:draft:old:` after an Org title.
fn without_tags(text: &str) -> &str {
    let is_tags = |word: &str| word.len() > 2 && word.starts_with(':') && word.ends_with(':');
    text.rsplit_once([' ', '\t']).filter(|(_, last)| is_tags(last)).map_or(text, |(title, _)| title)
}

/// Org's `[[target][words]]`.
fn without_links(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, rest)) = text.split_once("[[")
        && let Some((link, after)) = rest.split_once("]]")
    {
        plain += before;
        plain += link.split_once("][").map_or(link, |(_, words)| words);
        text = after;
    }
    plain + text
}
