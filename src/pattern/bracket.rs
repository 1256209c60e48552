//! Bracket expressions such as `[^a-z[:digit:]]`, which both kinds of pattern have.

use super::{literal, take_char};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Basic,
    /// `!` negates too, a backslash quotes, and a backward range is empty.
    Wildcard,
}

/// Translates the expression that `rest` starts with, just after its `[`. Also returns what follows it.
pub(super) fn translate(mut rest: &str, dialect: Dialect) -> Result<(String, &str), &'static str> {
    let negations: &[char] = if dialect == Dialect::Wildcard { &['^', '!'] } else { &['^'] };
    let is_negated = rest.strip_prefix(negations).map(|members| rest = members).is_some();
    let (start, mut members) = (rest.len(), String::new());
    loop {
        if let Some(after) = rest.strip_prefix(']').filter(|_| rest.len() < start) {
            // The intersection keeps the class well formed when it has no member.
            return Ok((format!("[{}[a&&b]{members}]", if is_negated { "^" } else { "" }), after));
        }
        if let Some((name, after)) = rest.strip_prefix("[:").and_then(|class| class.split_once(":]")) {
            members += &class(name)?;
            rest = after;
            continue;
        }
        let first = member(&mut rest, dialect)?;
        let last = match rest.strip_prefix('-').filter(|after| !after.starts_with(']')) {
            Some(after) => {
                rest = after;
                member(&mut rest, dialect)?
            }
            None => first,
        };
        if first <= last {
            members += &format!("{}-{}", literal(first), literal(last));
        } else if dialect == Dialect::Basic {
            return Err("a range ends before its start");
        }
    }
}

fn member(rest: &mut &str, dialect: Dialect) -> Result<char, &'static str> {
    for (open, close) in [("[.", ".]"), ("[=", "=]")] {
        if let Some((name, after)) = rest.strip_prefix(open).and_then(|symbol| symbol.split_once(close)) {
            *rest = after;
            return name.parse().map_err(|_| "a collating symbol must be one character");
        }
    }
    let character = match take_char(rest) {
        Some('\\') if dialect == Dialect::Wildcard => take_char(rest),
        plain => plain,
    };
    character.ok_or("a [ is not closed")
}

fn class(name: &str) -> Result<String, &'static str> {
    Ok(match name {
        "alpha" => r"[\w--[\d_]]".into(),
        "alnum" => r"[\w--_]".into(),
        "space" => r"\s".into(),
        "print" => "[^[:cntrl:]]".into(),
        "graph" => r"[^\s[:cntrl:]]".into(),
        "blank" | "cntrl" | "digit" | "lower" | "punct" | "upper" | "xdigit" => format!("[:{name}:]"),
        _ => return Err("it names an unknown class of characters"),
    })
}
