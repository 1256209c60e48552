//! A shell's file patterns, as `fnmatch` reads them.

use super::bracket::{self, PatternKind};
use super::{literal, take_char};

pub(super) fn translate(mut rest: &str) -> String {
    let mut regex = String::new();
    while let Some(character) = take_char(&mut rest) {
        regex += &match character {
            '*' => ".*".into(),
            '?' => ".".into(),
            '\\' => literal(take_char(&mut rest).unwrap_or('\\')),
            '[' => {
                let (class, after) = bracket::translate(rest, PatternKind::Wildcard).unwrap_or((literal('['), rest));
                rest = after;
                class
            }
            _ => literal(character),
        };
    }
    format!("(?s)^{regex}$")
}
