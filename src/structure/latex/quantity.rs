//! Finds the end of a number or length that has no braces, such as the `2pt plus 1fil` after `\vskip`.

use super::{is_among, lexer};

const UNITS: &str = "pt em ex cm mm in bp pc sp mu fil fill filll";
const KEYWORDS: &str = "plus minus to by spread width height depth";
/// Commands that follow a length without being part of it.
const NO_VALUES: &str = "begin end item hbox vbox";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum QuantityIs {
    /// The command takes one.
    Expected,
    /// Nothing is known of the command, so it takes `=` or a unit to tell one from the words that follow.
    Possible,
}

#[derive(Clone, Copy, PartialEq)]
enum QuantityPart {
    /// `=` or a keyword such as `plus`, after which a value must come.
    Operator,
    /// Digits, after which a unit or a command may come.
    Number,
    /// A unit, a command such as `\textwidth`, or the code of a character.
    Value,
}

/// The length of the quantity that starts `text`. It is 0 if there is none.
pub(super) fn len(text: &[u8], quantity: QuantityIs) -> usize {
    let mut end = 0;
    let mut last = (quantity == QuantityIs::Expected).then_some(QuantityPart::Operator);
    while let Some((part, part_end)) = next_part(text, end, last, quantity) {
        last = Some(part);
        end = part_end;
    }
    end
}

/// The part after the `last` one, which ended at `last_end`, and its own end.
fn next_part(
    text: &[u8],
    last_end: usize,
    last: Option<QuantityPart>,
    quantity: QuantityIs,
) -> Option<(QuantityPart, usize)> {
    let start = lexer::blanks_end(text, last_end);
    let rest = &text[start..];
    let digits = rest.iter().take_while(|&&byte| is_in_number(byte)).count();
    let letters = rest[digits..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let word = &rest[digits..digits + letters];

    let wants_value = last == Some(QuantityPart::Operator);
    let follows_number = last == Some(QuantityPart::Number);
    // As in `0.5\textwidth`.
    let has_factor = follows_number && start == last_end;
    let is_keyword = digits == 0 && last.is_some() && is_among(word, KEYWORDS);
    let (part, len) = match rest {
        [b'=', ..] => (QuantityPart::Operator, 1),
        [b'<' | b'>', ..] if quantity == QuantityIs::Expected => (QuantityPart::Operator, 1),
        [b'`', b'\\', ..] if wants_value => (QuantityPart::Value, lexer::command_end(rest, 1)),
        [b'`', _, ..] if wants_value => (QuantityPart::Value, lexer::character_end(rest, 1)),
        [b'\\', ..] if (wants_value || has_factor) && !is_among(lexer::command_name(rest, 0), NO_VALUES) => {
            (QuantityPart::Value, lexer::command_end(rest, 0))
        }
        _ if is_among(word, UNITS) && (digits > 0 || follows_number) => (QuantityPart::Value, digits + letters),
        _ if digits > 0 && wants_value => (QuantityPart::Number, digits),
        _ if is_keyword && starts_value(&rest[letters..]) => (QuantityPart::Operator, letters),
        _ => return None,
    };
    Some((part, start + len))
}

fn is_in_number(byte: u8) -> bool {
    byte.is_ascii_digit() || b"+-.".contains(&byte)
}

fn starts_value(text: &[u8]) -> bool {
    text.get(lexer::blanks_end(text, 0)).is_some_and(|&first| is_in_number(first) || first == b'\\')
}
