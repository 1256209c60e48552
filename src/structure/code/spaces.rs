//! Whether white space within a line of code is only layout.

use std::ops::Range;

use super::joints::needs_no_space;
use super::{Part, is_word};
use crate::structure::Structure;
use crate::structure::language::{Keywords, Language, Markup, Place, Quirk, SoftEnds, Tight};

/// See [`Structure::is_layout_space`]. The `space` is counted from the start of the `line`.
pub(in crate::structure) fn is_layout_space(text: &Structure, line: usize, space: Range<usize>) -> bool {
    let mut scanner = text.scanner_at(line);
    let language = scanner.context.language;
    let (before, after) = (&scanner.line.text[..space.start], &scanner.line.text[space.end..]);
    // What the bytes on either side of the space's start are a part of.
    let mut left = scanner.context.part();
    let mut right = None;
    let line_end = scanner.scan_line(|bytes, part| {
        if bytes.start < space.start {
            left = part;
        }
        if bytes.contains(&space.start) {
            right = Some(part);
        }
    });
    let right = right.unwrap_or(line_end);
    let part = if space.is_empty() && left != right { Part::Code } else { right };
    let is_at_edge = before.trim_ascii().is_empty() || after.trim_ascii().is_empty();
    match part {
        Part::String => false,
        Part::Comment | Part::Docstring => !space.is_empty() || is_at_edge,
        Part::Text => !matches!(language.markup, Markup::Xml | Markup::Php) && (!space.is_empty() || is_at_edge),
        _ if is_at_edge => true,
        _ if !space.is_empty() => !lies_in_bare_value(language, before, after),
        // In `#define A (1)`, the space keeps `A` from taking an argument.
        Part::Directive if before.trim_ascii_start().starts_with(b"#") && after.starts_with(b"(") => false,
        Part::Tag => after.starts_with(b">") || after.starts_with(b"/>"),
        _ => (right == Part::Comment && !language.has(Quirk::SpacedComments)) || may_be_spaced(language, before, after),
    }
}

/// Whether the space between two texts may be a part of a value that has no quotes, as in `motto: slow  and steady`.
fn lies_in_bare_value(language: &Language, before: &[u8], after: &[u8]) -> bool {
    let has_bare_values = language.quotes.iter().any(|quote| quote.place == Place::Value)
        || (language.has(Quirk::WholeLineComments) && language.keywords == Keywords::None);
    let has_keys = !language.line_comments.is_empty();
    let is_beside_sign = matches!(before.trim_ascii(), [.., b':' | b'=' | b',' | b'[' | b'{'] | [b'-'])
        || matches!(after.trim_ascii_start(), [b'=' | b'#' | b']' | b'}', ..]);
    has_bare_values && !(has_keys && is_beside_sign)
}

/// Whether the tokens that end `before` and start `after` are the same two with a space between them.
fn may_be_spaced(language: &Language, before: &[u8], after: &[u8]) -> bool {
    let (last, next) = (before[before.len() - 1], after[0]);
    if language.soft_ends == SoftEnds::Nowhere {
        return false;
    }
    let is_operand = |byte: u8| is_word(byte) || b"\"'".contains(&byte);
    let is_operator = |byte: u8| b"+-*/%=<>&|^!~:?".contains(&byte);
    // `1e-3` is one number.
    let is_exponent = matches!(before, [.., b'0'..=b'9', b'e' | b'E'] | [.., b'0'..=b'9', b'e' | b'E', b'+' | b'-']);
    let is_beside_operator = !is_exponent
        && ((is_operand(last) && is_operator(next))
            || (is_operator(last) && is_operand(next))
            || (last == b'=' && b"-!*&".contains(&next)));
    needs_no_space(language, before, after)
        || match language.tight {
            Tight::BesideSigns | Tight::InLists => is_beside_operator,
            Tight::InListsAndChains => is_beside_operator && (last == b'=' || next == b'='),
            // In a selector, `a :hover` is not `a:hover`.
            Tight::InRules => last == b':' && after.trim_ascii_end().ends_with(b";"),
            Tight::InBrackets => false,
        }
}
