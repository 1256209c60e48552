//! The lines within code that end at their line end: orders to a preprocessor, a client or the system.

use super::context::{AFTER_STATEMENT, ScanMode};
use super::scanner::Scanner;
use super::{first_word, is_one_of_in_any_case};
use crate::structure::language::Directives;

/// Commands of SQL*Plus, sqlcmd and mysql that take the rest of their line, where a statement could start.
#[rustfmt::skip]
const CLIENT_COMMANDS: &[&str] = &[
    "accept", "col", "column", "conn", "connect", "def", "define", "delimiter", "exec", "execute", "exit", "host",
    "pro", "prompt", "quit", "rem", "remark", "set", "show", "source", "spool", "start", "use", "var", "variable",
    "whenever",
];

impl Scanner<'_> {
    /// Notes whether the line starts a directive.
    #[inline]
    pub fn begin_directive(&mut self) {
        if self.context.enclosure.is_some() || self.context.mode != ScanMode::Code || self.context.line_stands_alone {
            return;
        }
        let text = self.line.trimmed();
        let is_shebang = self.line.start == 0 && text.starts_with(b"#!") && !text.starts_with(b"#![");
        let directives = self.context.language.directives;
        self.context.line_stands_alone = is_shebang
            || match directives {
                Directives::None => false,
                Directives::Hash => text.starts_with(b"#"),
                Directives::Preprocessor => text.starts_with(b"#") || text.starts_with(b"%:") || is_module_line(text),
                Directives::Tables => text.starts_with(b"[") && !self.context.brackets.any_joins_lines(),
                Directives::Client => is_client_command(text, self.context.last == AFTER_STATEMENT),
            };
        if let (Directives::Hash | Directives::Preprocessor, [b'#', rest @ ..]) = (directives, text) {
            self.follow_conditions(rest.trim_ascii_start());
        }
    }

    /// Notes a directive that starts after a comment, or psql's backslash after a query.
    pub fn begin_directive_at(&mut self, at: usize) {
        let mark = (self.context.language.directives, self.line.text[at]);
        self.context.line_stands_alone |=
            matches!(mark, (Directives::Preprocessor, b'#') | (Directives::Client, b'\\'));
    }

    fn follow_conditions(&mut self, directive: &[u8]) {
        self.context.if_zero_depth = match self.context.if_zero_depth {
            0 => u32::from(is_never(directive)),
            open if directive.starts_with(b"if") => open + 1,
            open if directive.starts_with(b"endif") => open - 1,
            // `#else` and `#elif`
            1 if directive.starts_with(b"el") => 0,
            open => open,
        };
    }
}

/// `if 0`, and not `if 0 || DEBUG`.
fn is_never(directive: &[u8]) -> bool {
    let Some(rest) = directive.strip_prefix(b"if 0") else { return false };
    match rest.trim_ascii_start() {
        [] | [b'/', b'/' | b'*', ..] => true,
        // `0 && A || B` can hold, and so can what goes on in the next line.
        [b'&', b'&', rest @ ..] => !rest.iter().any(|sign| b"|?\\".contains(sign)),
        _ => false,
    }
}

/// `import std;` or `export module tide;`, and not a use of a variable with such a name.
#[inline]
fn is_module_line(text: &[u8]) -> bool {
    // Two bytes rule out nearly every line.
    if !matches!(text, [b'e', b'x', ..] | [b'i', b'm', ..] | [b'm', b'o', ..]) {
        return false;
    }
    let text = text.strip_prefix(b"export ").map_or(text, <[u8]>::trim_ascii_start);
    let word = first_word(text);
    let is_variable = matches!(text[word.len()..].trim_ascii_start(), [b'=' | b'-' | b'.' | b',' | b'(' | b')', ..]);
    text == b"export" || (matches!(word, b"import" | b"module") && !is_variable)
}

fn is_client_command(text: &[u8], starts_statement: bool) -> bool {
    let word = first_word(text);
    let ends_batch = text == b"/" || word.eq_ignore_ascii_case(b"go");
    let is_command = matches!(text, [b'.' | b'@' | b':' | b'!', ..]) || is_one_of_in_any_case(word, CLIENT_COMMANDS);
    ends_batch || (starts_statement && is_command)
}
