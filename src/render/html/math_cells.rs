//! Keeps the converter from losing the cells of a matrix or an alignment.
//!
//! It drops every `&` and `\\` that lies within a group, and lets a switch such as `\displaystyle` open a group that
//! lasts to the end of the table. So `\displaystyle a & b \\ c & d` would be shown as "abcd".

/// The commands that hold until their cell ends.
const SWITCHES: [&str; 5] = [r"\displaystyle", r"\textstyle", r"\scriptstyle", r"\scriptscriptstyle", r"\color"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum TexGroup {
    /// An environment, or the argument of `\substack`. `switches` counts those of its current cell.
    Cells { switches: usize },
    /// Braces, or `\left` and `\right`.
    Plain,
}

/// The formula with braces from each switch to the end of its cell. `None` if a cell ends within some other group.
pub(super) fn with_closed_switches(tex: &str) -> Option<String> {
    let mut closed = String::with_capacity(tex.len());
    let mut open: Vec<TexGroup> = Vec::new();
    let mut previous = "";
    for token in tokens(tex) {
        let parts_cells = matches!(token, "&" | r"\\");
        let ends_group = matches!(token, "}" | r"\right" | r"\end");
        let is_in_table = open.iter().any(|&group| group != TexGroup::Plain);
        match open.last_mut() {
            Some(TexGroup::Cells { switches }) if parts_cells || ends_group => {
                closed += &"}".repeat(*switches);
                *switches = 0;
            }
            Some(TexGroup::Cells { switches }) if SWITCHES.contains(&token) => {
                closed += "{";
                *switches += 1;
            }
            Some(TexGroup::Plain) if parts_cells && is_in_table => return None,
            _ => {}
        }
        if ends_group {
            open.pop();
        } else if token == r"\begin" || (token == "{" && previous == r"\substack") {
            open.push(TexGroup::Cells { switches: 0 });
        } else if matches!(token, "{" | r"\left") {
            open.push(TexGroup::Plain);
        }
        closed += token;
        if !token.trim().is_empty() {
            previous = token;
        }
    }
    Some(closed)
}

/// Commands, and single characters.
fn tokens(mut tex: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut characters = tex.chars();
        let mut len = characters.next()?.len_utf8();
        if tex.starts_with('\\') {
            let letters = characters.clone().take_while(char::is_ascii_alphabetic).count();
            len += if letters > 0 { letters } else { characters.next().map_or(0, char::len_utf8) };
        }
        let (token, rest) = tex.split_at(len);
        tex = rest;
        Some(token)
    })
}
