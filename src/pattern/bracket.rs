//! Bracket expressions such as `[^a-z[:digit:]]`, which both kinds of pattern have.

use super::{literal, take_char};

/// A class that matches nothing. With it, one without members, such as the wildcard `[z-a]`, is still well formed.
const NO_CHARACTER: &str = "[a&&b]";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PatternKind {
    Basic,
    /// `!` negates too, a backslash quotes, and a backward range is empty.
    Wildcard,
}

/// Translates the expression that `rest` starts with, just after its `[`. Also returns what follows it.
pub(super) fn translate(mut rest: &str, kind: PatternKind) -> Result<(String, &str), &'static str> {
    let negations: &[char] = if kind == PatternKind::Wildcard { &['^', '!'] } else { &['^'] };
    let is_negated = rest.starts_with(negations);
    rest = rest.strip_prefix(negations).unwrap_or(rest);
    let full_len = rest.len();
    let mut members = String::new();
    loop {
        // A `]` that comes first is a member, as in `[]a]`.
        let is_first = rest.len() == full_len;
        if !is_first && let Some(after) = rest.strip_prefix(']') {
            let negation = if is_negated { "^" } else { "" };
            return Ok((format!("[{negation}{NO_CHARACTER}{members}]"), after));
        }
        if let Some((name, after)) = rest.strip_prefix("[:").and_then(|class| class.split_once(":]")) {
            members += &class(name)?;
            rest = after;
            continue;
        }
        let first = member(&mut rest, kind)?;
        let last = match rest.strip_prefix('-').filter(|after| !after.starts_with(']')) {
            Some(after) => {
                rest = after;
                member(&mut rest, kind)?
            }
            None => first,
        };
        if first <= last {
            members += &format!("{}-{}", literal(first), literal(last));
        } else if kind == PatternKind::Basic {
            return Err("a range ends before its start");
        }
    }
}

/// Takes one character, which may be written as `[.c.]` or `[=c=]`.
fn member(rest: &mut &str, kind: PatternKind) -> Result<char, &'static str> {
    for (open, close) in [("[.", ".]"), ("[=", "=]")] {
        if let Some((name, after)) = rest.strip_prefix(open).and_then(|symbol| symbol.split_once(close)) {
            *rest = after;
            return name.parse().map_err(|_| "a collating symbol must be one character");
        }
    }
    let character = match take_char(rest) {
        Some('\\') if kind == PatternKind::Wildcard => take_char(rest),
        plain => plain,
    };
    character.ok_or("a [ is not closed")
}

/// The classes as GNU's C library has them in a UTF-8 locale.
fn class(name: &str) -> Result<String, &'static str> {
    const NO_BREAK_SPACES: &str = r"\x{85}\x{a0}\x{2007}\x{202f}";
    const CONTROLS: &str = r"[:cntrl:]\x{80}-\x{9f}\x{2028}\x{2029}";
    let alphanumeric = r"[\w--_]";
    let space = format!(r"[\s--[{NO_BREAK_SPACES}]]");
    Ok(match name {
        "alpha" => r"[\w--[0-9_]]".into(),
        "alnum" => alphanumeric.into(),
        "upper" => characters_that(char::is_uppercase),
        "lower" => characters_that(char::is_lowercase),
        "space" => space,
        "blank" => format!(r"[{space}--[\n\v\f\r\x{{2028}}\x{{2029}}]]"),
        "cntrl" => format!("[{CONTROLS}]"),
        "print" => format!("[^{CONTROLS}]"),
        "graph" => format!("[^{space}{CONTROLS}]"),
        "punct" => format!("[^{alphanumeric}{space}{CONTROLS}]"),
        "digit" | "xdigit" => format!("[:{name}:]"),
        _ => return Err("it names an unknown class of characters"),
    })
}

/// The letters of one case. The standard library knows them, which spares the binary a second set of tables.
fn characters_that(has_case: fn(char) -> bool) -> String {
    const LAST_WITH_CASE: char = '\u{1ffff}';
    ('\0'..=LAST_WITH_CASE).filter(|&character| has_case(character)).collect()
}
