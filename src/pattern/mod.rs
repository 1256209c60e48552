//! The patterns that GNU diff takes, translated for the `regex` crate.
//!
//! `basic` translates those of `-I` and `-F`, and `wildcard` those of `-x`. Both leave `[...]` to `bracket`.

mod basic;
mod bracket;
mod wildcard;

use regex::Regex;

use crate::{Error, printable};

/// The lines, or names, that any of some patterns match.
#[derive(Clone, Debug)]
pub struct LinePattern(Vec<Regex>);

impl LinePattern {
    /// From basic regular expressions with GNU's extensions, as for `grep`. Each may match anywhere in a line.
    ///
    /// ```
    /// let stamp = blockdiff::LinePattern::basic([r"^built (\(Mon\|Tues\)day)"])?;
    /// assert!(stamp.matches(b"built (Monday) at noon") && !stamp.matches(b"built Monday"));
    /// # Ok::<(), blockdiff::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an expression is malformed or has a back-reference.
    pub fn basic(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        LinePattern::compile(patterns, basic::translate)
    }

    /// From a shell's file patterns, such as `*.[ch]`. Each must match the whole name.
    ///
    /// # Errors
    /// If a pattern is too long to compile.
    pub fn wildcards(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        LinePattern::compile(patterns, |pattern| Ok(wildcard::translate(pattern)))
    }

    /// Takes a line without its line end. A byte that is not UTF-8 counts as a character.
    pub fn matches(&self, line: &[u8]) -> bool {
        let line = String::from_utf8_lossy(line);
        self.0.iter().any(|regex| regex.is_match(&line))
    }

    fn compile(
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
        translate: impl Fn(&str) -> Result<String, &'static str>,
    ) -> Result<Self, Error> {
        let mut regexes = Vec::new();
        for pattern in patterns {
            let pattern = pattern.as_ref();
            let invalid = |cause: &str| Error::InvalidQuery(format!("\"{}\": {cause}", printable(pattern.as_bytes())));
            let translated = translate(pattern).map_err(invalid)?;
            regexes.push(Regex::new(&translated).map_err(|_| invalid("it is too complex"))?);
        }
        Ok(LinePattern(regexes))
    }
}

fn literal(character: char) -> String {
    regex::escape(character.encode_utf8(&mut [0; 4]))
}

fn take_char(rest: &mut &str) -> Option<char> {
    let mut characters = rest.chars();
    let first = characters.next()?;
    *rest = characters.as_str();
    Some(first)
}
