//! What pandoc's Markdown has beyond CommonMark, and pulldown-cmark does not read.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// A longer inline note is taken for a stray bracket, so that the search for its end stays short.
const MAX_NOTE_BYTES: usize = 4096;

/// The same text with each `^[inline note]` as a reference and a definition.
pub(super) fn with_notes_defined(text: &str, options: Options) -> String {
    let mut body = String::new();
    let mut definitions = String::new();
    let mut copied = 0;
    for (event, bytes) in Parser::new_ext(text, options).into_offset_iter() {
        let opens_note = matches!(event, Event::Text(_)) && text[..bytes.end].ends_with('^') && bytes.end > copied;
        if !opens_note {
            continue;
        }
        let Some(note) = bracketed(text, bytes.end) else { continue };
        let label = format!("[^inline note {}]", note.start);
        body.extend([&text[copied..bytes.end - 1], &label]);
        definitions.extend(["\n\n", &label, ": ", &text[note.clone()].replace('\n', " ")]);
        copied = note.end + 1;
    }
    body + &text[copied..] + &definitions
}

/// For pandoc a list needs a blank line before it. Without one, its lines go on with the paragraph.
pub(super) fn with_close_lists_run_in(text: &str, options: Options) -> String {
    let mut joined = String::new();
    let mut copied = 0;
    let mut depth = 0;
    let mut paragraph_end = None;
    for (event, bytes) in Parser::new_ext(text, options).into_offset_iter() {
        match event {
            Event::Start(tag) => {
                let since_paragraph = paragraph_end.and_then(|end| text.get(end..bytes.start));
                let is_close = since_paragraph.is_some_and(|between| !between.contains('\n'));
                if depth == 0 && matches!(tag, Tag::List(_)) && is_close {
                    let start = text[..bytes.start].trim_end().len().max(copied);
                    let end = text[bytes.clone()].find("\n\n").map_or(bytes.end - 1, |at| bytes.start + at);
                    if let Some(lines) = text.get(start..end) {
                        joined.extend([&text[copied..start], &lines.replace('\n', " ")]);
                        copied = end;
                    }
                }
                depth += 1;
            }
            Event::End(tag) => {
                depth -= 1;
                paragraph_end = (tag == TagEnd::Paragraph).then_some(bytes.end);
            }
            _ => {}
        }
    }
    joined + &text[copied..]
}

/// What lies between the bracket at `start` and its partner.
fn bracketed(text: &str, start: usize) -> Option<Range<usize>> {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate().skip(start).take(MAX_NOTE_BYTES) {
        match byte {
            b'[' => depth += 1,
            _ if depth == 0 => return None,
            b']' if depth == 1 => return Some(start + 1..at),
            b']' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Cuts text at `^raised^` and `~lowered~` parts, which hold no space. Each piece comes with its sign, if it has one.
pub(super) fn scripts(mut text: &str) -> Vec<(&str, Option<char>)> {
    let mut pieces = Vec::new();
    let mut searched = 0;
    while let Some(open) = text[searched..].find(['^', '~']).map(|at| searched + at) {
        let sign = char::from(text.as_bytes()[open]);
        let rest = &text[open + 1..];
        let end = rest.find(|next: char| next == sign || next.is_whitespace());
        match end.filter(|&end| end > 0 && rest[end..].starts_with(sign)) {
            Some(end) => {
                pieces.extend([(&text[..open], None), (&rest[..end], Some(sign))]);
                text = &rest[end + 1..];
                searched = 0;
            }
            None => searched = open + 1,
        }
    }
    pieces.push((text, None));
    pieces
}

/// The lines of a title page that the YAML at the top of a file gives, in the order in which pandoc writes them.
pub(super) fn title_lines(yaml: &str) -> Vec<String> {
    let unquoted = |value: &str| value.trim().trim_matches(['"', '\'']).to_owned();
    let mut found = Vec::new();
    for key in ["title:", "subtitle:", "author:", "date:", "abstract:"] {
        let mut lines = yaml.lines().skip_while(|line| !line.starts_with(key));
        let Some(first) = lines.next() else { continue };
        let mut value = unquoted(first[key.len()..].trim().trim_start_matches(['|', '>', '-']));
        for line in lines.take_while(|line| line.starts_with([' ', '-'])) {
            match line.trim().strip_prefix("- ") {
                Some(item) => found.push(std::mem::replace(&mut value, unquoted(item))),
                None => value = format!("{value} {}", line.trim()).trim().to_owned(),
            }
        }
        found.push(value);
    }
    found.retain(|line| !line.is_empty());
    found
}
