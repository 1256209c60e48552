//! POSIX basic regular expressions, with GNU's extensions.

use super::bracket::{self, PatternKind};
use super::{literal, take_char};

#[derive(Default)]
struct Translation {
    regex: String,
    /// Where the piece that a repetition would apply to starts. Without one, `*` stands for itself.
    last_atom: Option<usize>,
    /// Where each open group starts.
    open_groups: Vec<usize>,
}

pub(super) fn translate(mut rest: &str) -> Result<String, &'static str> {
    let mut translation = Translation::default();
    // `^` and `$` are anchors only at the ends of a branch, so `a^b` matches itself.
    let mut starts_branch = true;
    while let Some(character) = take_char(&mut rest) {
        let opens_branch = character == '\n' || (character == '\\' && rest.starts_with(['(', '|']));
        let ends_branch = rest.is_empty() || ["\n", r"\)", r"\|"].iter().any(|end| rest.starts_with(end));
        match character {
            '\\' => translation.escape(&mut rest)?,
            '\n' => translation.push_operator("|"),
            '^' if starts_branch => translation.push_operator("^"),
            '$' if ends_branch => translation.push_operator("$"),
            '*' => translation.repeat("*"),
            '.' => translation.push_atom("."),
            '[' => {
                let class;
                (class, rest) = bracket::translate(rest, PatternKind::Basic)?;
                translation.push_atom(&class);
            }
            _ => translation.push_atom(&literal(character)),
        }
        starts_branch = opens_branch;
    }
    if translation.open_groups.is_empty() { Ok(translation.regex) } else { Err(r"a \( is not closed") }
}

impl Translation {
    fn escape(&mut self, rest: &mut &str) -> Result<(), &'static str> {
        match take_char(rest).ok_or("it ends in a backslash")? {
            '(' => {
                self.open_groups.push(self.regex.len());
                self.push_operator("(?:");
            }
            ')' => {
                self.last_atom = Some(self.open_groups.pop().ok_or(r"a \) closes nothing")?);
                self.regex.push(')');
            }
            '{' if self.last_atom.is_some() => {
                let bounds;
                (bounds, *rest) = rest.split_once(r"\}").ok_or(r"a \{ is not closed")?;
                self.repeat(&interval(bounds).ok_or(r"\{ \} must hold a count, or two in ascending order")?);
            }
            '+' => self.repeat("+"),
            '?' => self.repeat("?"),
            '|' => self.push_operator("|"),
            '`' => self.push_operator("^"),
            '\'' => self.push_operator("$"),
            boundary @ ('<' | '>' | 'b' | 'B') => self.push_operator(&format!(r"\{boundary}")),
            class @ ('w' | 'W' | 's' | 'S') => self.push_atom(&format!(r"\{class}")),
            '1'..='9' => return Err("back-references are not supported"),
            other => self.push_atom(&literal(other)),
        }
        Ok(())
    }

    fn push_atom(&mut self, regex: &str) {
        self.last_atom = Some(self.regex.len());
        self.regex += regex;
    }

    fn push_operator(&mut self, regex: &str) {
        self.last_atom = None;
        self.regex += regex;
    }

    fn repeat(&mut self, how: &str) {
        let Some(start) = self.last_atom else {
            self.push_atom(&regex::escape(how));
            return;
        };
        // Without the group, a second repetition would be read as "lazy".
        self.regex.insert_str(start, "(?:");
        self.regex.extend([")", how]);
    }
}

/// Translates what stands between `\{` and `\}`: `3`, `3,`, `,5` or `3,5`.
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
