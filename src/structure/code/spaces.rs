//! Whether white space within a line of code is only layout.

use std::ops::Range;

use super::joints::needs_no_space;
use super::{CodePart, is_word};
use crate::structure::Structure;
use crate::structure::language::{Language, Markup, Quirk, SoftEnds, Tight};

/// A space within a line, or a place for one, with what lies around it.
struct SpaceInLine<'t> {
    language: &'static Language,
    /// The text of the line on either side.
    before: &'t [u8],
    after: &'t [u8],
    /// What the bytes on either side of the space's start are a part of.
    left: CodePart,
    right: CodePart,
}

/// See [`Structure::is_layout_space`]. The `space` is counted from the start of the `line`.
pub(in crate::structure) fn is_layout_space(text: &Structure, line: usize, space: Range<usize>) -> bool {
    // What seems to be code may then be a string.
    if text.reading().code.lost_at.is_some_and(|lost_at| lost_at < line) {
        return false;
    }
    let spacing = SpaceInLine::new(text, line, &space);
    if space.is_empty() { spacing.may_insert() } else { spacing.may_resize() }
}

impl<'t> SpaceInLine<'t> {
    fn new(text: &Structure<'t>, line: usize, space: &Range<usize>) -> Self {
        let mut scanner = text.scanner_at(line);
        let language = scanner.context.language;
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
        let line = scanner.line.text;
        SpaceInLine {
            language,
            before: &line[..space.start],
            after: &line[space.end..],
            left,
            right: right.unwrap_or(line_end),
        }
    }

    /// Whether the space could be longer or shorter with the same meaning.
    fn may_resize(&self) -> bool {
        match self.right {
            CodePart::String => false,
            CodePart::Comment | CodePart::Docstring => true,
            CodePart::Text => !self.keeps_spaces_of_text(),
            CodePart::Code | CodePart::Directive | CodePart::Tag => self.is_at_edge() || !self.lies_in_bare_value(),
        }
    }

    /// Whether a space would mean nothing here, where there is none.
    fn may_insert(&self) -> bool {
        let SpaceInLine { language, before, after, .. } = *self;
        // The border of a string or comment counts as code.
        let part = if self.left == self.right { self.right } else { CodePart::Code };
        match part {
            CodePart::String => false,
            CodePart::Text => self.is_at_edge() && !self.keeps_spaces_of_text(),
            _ if self.is_at_edge() => true,
            CodePart::Comment | CodePart::Docstring => false,
            // In `#define A (1)`, the space keeps `A` from taking an argument.
            CodePart::Directive if before.trim_ascii_start().starts_with(b"#") && after.starts_with(b"(") => false,
            CodePart::Tag => after.starts_with(b">") || after.starts_with(b"/>"),
            CodePart::Code | CodePart::Directive => {
                let precedes_comment = self.right == CodePart::Comment && !language.has(Quirk::SpacedComments);
                precedes_comment || may_be_spaced(language, before, after)
            }
        }
    }

    fn is_at_edge(&self) -> bool {
        self.before.trim_ascii().is_empty() || self.after.trim_ascii().is_empty()
    }

    /// XML hands the text between its tags to the program as it stands, and PHP prints it.
    fn keeps_spaces_of_text(&self) -> bool {
        matches!(self.language.markup, Markup::Xml | Markup::Php)
    }

    /// Whether the space may be a part of a value that has no quotes, as in `motto: slow  and steady`.
    fn lies_in_bare_value(&self) -> bool {
        let is_beside_sign = matches!(self.before.trim_ascii(), [.., b':' | b'=' | b',' | b'[' | b'{'] | [b'-'])
            || matches!(self.after.trim_ascii_start(), [b'=' | b'#' | b']' | b'}', ..]);
        self.language.has(Quirk::BareFields) || (self.language.has(Quirk::BareValues) && !is_beside_sign)
    }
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
