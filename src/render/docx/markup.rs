//! Text as XML.

use std::borrow::Cow;
use std::ops::Range;

/// Whether XML, and so a Word file, can hold a character.
pub fn is_allowed(character: char) -> bool {
    !matches!(character, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// For text and attributes. A control character becomes its picture, such as ␛.
pub fn escape(text: &str) -> Cow<'_, str> {
    const CONTROL_PICTURES: u32 = 0x2400;
    if text.chars().all(is_allowed) {
        return quick_xml::escape::escape(text);
    }
    let picture = |character: char| match character {
        _ if is_allowed(character) => character,
        ..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => char::REPLACEMENT_CHARACTER,
    };
    quick_xml::escape::escape(text.chars().map(picture).collect::<String>())
}

/// An element such as `w:t`, with its white space kept.
pub fn text_element(tag: &str, text: &str, out: &mut String) {
    let has_fragile_space = text.starts_with(' ') || text.ends_with(' ') || text.contains("  ");
    let space = if has_fragile_space { r#" xml:space="preserve""# } else { "" };
    out.extend(["<w:", tag, space, ">", &escape(text), "</w:", tag, ">"]);
}

/// The children of a run for some text, whose tabs and line breaks are elements.
pub fn run_text(tag: &str, text: &str, out: &mut String) {
    for piece in text.split_inclusive(['\t', '\n']) {
        let words = piece.strip_suffix(['\t', '\n']).unwrap_or(piece);
        if !words.is_empty() {
            text_element(tag, words, out);
        }
        match &piece[words.len()..] {
            "\t" => out.push_str("<w:tab/>"),
            "\n" => out.push_str("<w:br/>"),
            _ => {}
        }
    }
}

/// An element of Word's, unless it would be empty.
pub fn wrapped(tag: &str, content: &str) -> String {
    if content.is_empty() { String::new() } else { format!("<w:{tag}>{content}</w:{tag}>") }
}

/// Some bytes of `source`, with `edits` made in them. Those ascend and do not overlap.
pub fn edited(source: &str, bytes: Range<usize>, edits: &[(Range<usize>, String)]) -> String {
    let mut out = String::with_capacity(bytes.len());
    let mut copied = bytes.start;
    for (range, text) in edits {
        out.extend([&source[copied..range.start], text]);
        copied = range.end;
    }
    out + &source[copied..bytes.end]
}
