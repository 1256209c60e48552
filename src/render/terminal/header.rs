//! The lines that start a file and a hunk.

use std::io::{self, Write};
use std::ops::Range;

use super::ink::{self, Ink};
use super::painter::Painter;
use super::wrap;
use crate::render::{FILE_MARK, Style, places};

const RULE: &str = "━";
/// How far a rule runs where the width is not known.
const DEFAULT_RULE_WIDTH: usize = 80;

pub(super) struct Header<'h> {
    pub title: &'h str,
    /// What happened to the file. It may be empty.
    pub facts: &'h str,
    pub address: Option<String>,
    /// Whether it is all that is shown of the file. Many such may follow one another, so they get no rule.
    pub is_folded: bool,
}

/// Writes the header of a file that has no script.
pub(in crate::render) fn write_header(title: &str, facts: &str, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    Header { title, facts, address: None, is_folded: false }.write(style, out)
}

impl Header<'_> {
    pub fn write(&self, style: &Style, out: &mut dyn Write) -> io::Result<()> {
        let theme = style.colors();
        let mark = if style.signposts { FILE_MARK } else { "" };
        let colon = if self.facts.is_empty() { "" } else { ": " };
        let text = [mark, self.title, colon, self.facts].concat();
        let title_end = mark.len() + self.title.len();
        let has_rule = style.signposts && !self.is_folded;
        for line in wrap::wrap(&text, style.width.unwrap_or(usize::MAX)) {
            let (title, facts) = split_line(&text, line.clone(), title_end);
            let address = if title.is_empty() { None } else { self.address.as_deref() };
            ink::link(address, out, |out| Ink::Title.write(title, theme, out))?;
            out.write_all(facts.as_bytes())?;
            let rest = style.width.unwrap_or(DEFAULT_RULE_WIDTH).saturating_sub(wrap::columns(&text[line.clone()]) + 1);
            let is_last_line = line.end == text.len();
            if has_rule && is_last_line && rest > 0 {
                Ink::Title.write(&format!(" {}", RULE.repeat(rest)), theme, out)?;
            }
            out.write_all(b"\n")?;
        }
        Ok(())
    }
}

/// Writes the line above a hunk that starts at a new `line`: its `heading`, which may be empty, and its place.
pub(super) fn write_signpost(painter: &Painter, heading: &str, line: usize, out: &mut dyn Write) -> io::Result<()> {
    let Painter { view, style, theme, .. } = *painter;
    let place = places::in_file(view.document(), line);
    let text = ["@ ", heading, if heading.is_empty() { "" } else { "  " }, &place].concat();
    for bytes in wrap::wrap(&text, style.width.unwrap_or(usize::MAX)) {
        let (heading, place) = split_line(&text, bytes, text.len() - place.len());
        Ink::Heading.write(heading, theme, out)?;
        let address = if place.is_empty() { None } else { painter.address(line) };
        ink::link(address.as_deref(), out, |out| Ink::Faint.write(place, theme, out))?;
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// The parts of one `line` of a text that lie before and after an `offset`.
fn split_line(text: &str, line: Range<usize>, offset: usize) -> (&str, &str) {
    let offset = offset.clamp(line.start, line.end);
    (&text[line.start..offset], &text[offset..line.end])
}
