//! Takes the inline markup out of a title. Formulas stay as they are written.

use crate::structure::Family;

/// Commands that only set their first argument in some way, and those whose argument is not printed in the title.
const TEX_STYLES: &str = "emph textbf textit texttt textsc textsf textrm textsl textup underline mbox texorpdfstring";
const TEX_ASIDES: &str = "label index footnote thanks";
/// A longer line is no title that anyone reads, and searching it for closing marks would take long.
const MAX_TITLE: usize = 400;

pub(super) fn title(text: &str, family: Family) -> String {
    let plain = match family {
        _ if text.len() > MAX_TITLE => return text.to_owned(),
        Family::Latex => latex(text),
        Family::Rst => without_marks(&without_roles(text), "*`"),
        Family::AsciiDoc => without_marks(without_anchor(text.trim_end_matches([' ', '='])), "*_`"),
        Family::Org => without_marks(&without_links(without_tags(text)), "*/_=~"),
        _ => return text.to_owned(),
    };
    plain.trim().to_owned()
}

/// Drops the `marks` that open and close a stretch of words, as in `*bold*` but not in `a * b` or `snake_case`.
fn without_marks(text: &str, marks: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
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

fn latex(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, command)) = text.split_once('\\') {
        plain += &before.replace('~', " ");
        let rest = command.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        let name = &command[..command.len() - rest.len()];
        let is_among = |names: &str| names.split(' ').any(|known| known == name);
        text = match (is_among(TEX_STYLES) || is_among(TEX_ASIDES)).then(|| group(rest)).flatten() {
            Some((_, after)) if is_among(TEX_ASIDES) => after,
            Some((argument, after)) => {
                plain += &latex(argument);
                group(after).filter(|_| name == "texorpdfstring").map_or(after, |(_, after)| after)
            }
            None if command.starts_with(['&', '%', '#', '_']) => command,
            None => {
                plain += &format!("\\{name}");
                rest
            }
        };
    }
    plain + &text.replace('~', " ")
}

/// What stands in the braces that start `text`, and what follows them. A title may be cut off before they close.
fn group(text: &str) -> Option<(&str, &str)> {
    let (inner, mut depth) = (text.strip_prefix('{')?, 1);
    let end = inner.bytes().position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    Some(end.map_or((inner, ""), |end| (&inner[..end], &inner[end + 1..])))
}
