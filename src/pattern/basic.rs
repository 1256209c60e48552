//! POSIX basic regular expressions, with GNU's extensions.

use super::bracket::{self, Dialect};
use super::{literal, take_char};

#[derive(Default)]
struct Translation {
    regex: String,
    /// Where the piece that a repetition would apply to starts. Without one, `*` stands for itself.
    atom: Option<usize>,
    /// Where each open group starts.
    groups: Vec<usize>,
}

pub(super) fn translate(mut rest: &str) -> Result<String, &'static str> {
    let mut translation = Translation::default();
    let mut starts_branch = true;
    while let Some(character) = take_char(&mut rest) {
        let opens_branch = character == '\n' || (character == '\\' && rest.starts_with(['(', '|']));
        let ends_branch = rest.is_empty() || ["\n", r"\)", r"\|"].iter().any(|end| rest.starts_with(end));
        match character {
            '\\' => translation.escape(&mut rest)?,
            '\n' => translation.operator("|"),
            '^' if starts_branch => translation.operator("^"),
            '$' if ends_branch => translation.operator("$"),
            '*' => translation.repeat("*"),
            '.' => translation.atom("."),
            '[' => {
                let class;
                (class, rest) = bracket::translate(rest, Dialect::Basic)?;
                translation.atom(&class);
            }
            _ => translation.atom(&literal(character)),
        }
        starts_branch = opens_branch;
    }
    if translation.groups.is_empty() { Ok(translation.regex) } else { Err(r"a \( is not closed") }
}

impl Translation {
    fn escape(&mut self, rest: &mut &str) -> Result<(), &'static str> {
        match take_char(rest).ok_or("it ends in a backslash")? {
            '(' => {
                self.groups.push(self.regex.len());
                self.operator("(?:");
            }
            ')' => {
                self.atom = Some(self.groups.pop().ok_or(r"a \) closes nothing")?);
                self.regex.push(')');
            }
            '{' if self.atom.is_some() => {
                let bounds;
                (bounds, *rest) = rest.split_once(r"\}").ok_or(r"a \{ is not closed")?;
                self.repeat(&interval(bounds).ok_or(r"\{ \} must hold a count, or two in ascending order")?);
            }
            '+' => self.repeat("+"),
            '?' => self.repeat("?"),
            '|' => self.operator("|"),
            '`' => self.operator("^"),
            '\'' => self.operator("$"),
            boundary @ ('<' | '>' | 'b' | 'B') => self.operator(&format!(r"\{boundary}")),
            class @ ('w' | 'W' | 's' | 'S') => self.atom(&format!(r"\{class}")),
            '1'..='9' => return Err("back-references are not supported"),
            other => self.atom(&literal(other)),
        }
        Ok(())
    }

    fn atom(&mut self, regex: &str) {
        self.atom = Some(self.regex.len());
        self.regex += regex;
    }

    fn operator(&mut self, regex: &str) {
        self.atom = None;
        self.regex += regex;
    }

    fn repeat(&mut self, how: &str) {
        let Some(start) = self.atom else { return self.atom(&regex::escape(how)) };
        // Without the group, a second repetition would be read as "lazy".
        self.regex.insert_str(start, "(?:");
        self.regex.extend([")", how]);
    }
}

fn interval(bounds: &str) -> Option<String> {
    let count = |digits: &str| digits.parse::<u16>().ok();
    match bounds.split_once(',') {
        None => Some(format!("{{{}}}", count(bounds)?)),
        Some((least, most)) => {
            let least = if least.is_empty() { 0 } else { count(least)? };
            (most.is_empty() || count(most)? >= least).then(|| format!("{{{least},{most}}}"))
        }
    }
}
