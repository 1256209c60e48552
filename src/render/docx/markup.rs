//! Text as XML.

use std::borrow::Cow;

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
pub fn text_element(tag: &str, text: &str) -> String {
    format!(r#"<w:{tag} xml:space="preserve">{}</w:{tag}>"#, escape(text))
}
