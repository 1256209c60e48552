//! One row, or one side of it, ready to be placed in a column.

use std::io;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::ink::{self, Ink};
use super::{Theme, wrap};
use crate::structure::Syntax;

/// What stands in the two columns between the numbers and the text.
pub(super) type Signs = [InkedSign; 2];
pub(super) const SIGNS_WIDTH: usize = 2;

/// Stands in place of the number where a line of code goes on.
const WRAP_MARK: &str = "↪ ";

#[derive(Clone, Copy, Default)]
pub(super) struct InkedSign {
    pub text: &'static str,
    pub ink: Ink,
}

/// Text of one look, from the end of the run before it.
struct InkedRun {
    end: usize,
    ink: Ink,
    syntax: Option<Syntax>,
}

#[derive(Default)]
pub(super) struct RowCell {
    pub signs: Signs,
    /// The ink whose background fills the rest of each line.
    pub background: Ink,
    /// Whether it is a line of code, whose rest must not pass for another when it wraps.
    pub is_code: bool,
    /// The link that its text is, if it is one.
    pub address: Option<String>,
    /// Printable, and without line breaks or tabs.
    text: String,
    runs: Vec<InkedRun>,
    tab_size: usize,
    /// Where the last tab ended: at a tab stop.
    last_stop: usize,
}

/// One of the lines that a cell takes in its column.
#[derive(Clone)]
pub(super) struct CellLine {
    bytes: Range<usize>,
    indent: usize,
}

impl CellLine {
    pub fn is_first(&self) -> bool {
        self.bytes.start == 0
    }
}

impl RowCell {
    /// Empties the cell, and keeps its memory.
    pub fn reset(&mut self, tab_size: usize) {
        self.text.clear();
        self.runs.clear();
        *self = RowCell {
            text: std::mem::take(&mut self.text),
            runs: std::mem::take(&mut self.runs),
            tab_size,
            ..RowCell::default()
        };
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn push(&mut self, text: &str, ink: Ink) {
        self.push_code(text, ink, None);
    }

    /// Tabs become spaces, as the margin would otherwise shift them.
    pub fn push_code(&mut self, text: &str, ink: Ink, syntax: Option<Syntax>) {
        let mut written = 0;
        for tab in memchr::memchr_iter(b'\t', text.as_bytes()) {
            self.text.push_str(&text[written..tab]);
            self.text.push(' ');
            self.pad_to_tab_stop();
            written = tab + 1;
        }
        self.text.push_str(&text[written..]);
        self.end_run(ink, syntax);
    }

    /// Adds a tab that can be told from spaces.
    pub fn push_visible_tab(&mut self, ink: Ink) {
        self.text.push('→');
        self.pad_to_tab_stop();
        self.end_run(ink, None);
    }

    fn pad_to_tab_stop(&mut self) {
        let columns = self.text[self.last_stop..].width();
        self.text.extend(std::iter::repeat_n(' ', columns.next_multiple_of(self.tab_size) - columns));
        self.last_stop = self.text.len();
    }

    fn end_run(&mut self, ink: Ink, syntax: Option<Syntax>) {
        let end = self.text.len();
        match self.runs.last_mut() {
            Some(last) if last.end == end || (last.ink, last.syntax) == (ink, syntax) => last.end = end,
            _ => self.runs.push(InkedRun { end, ink, syntax }),
        }
    }

    /// Its lines, at least one, where there is `room` for so many columns. Wrapped code keeps its indentation, as far
    /// as that takes a third of the room.
    pub fn lines(&self, room: usize) -> impl Iterator<Item = CellLine> {
        let own_indent = if self.is_code && self.text.len() > room {
            self.text.len() - self.text.trim_start_matches(' ').len()
        } else {
            0
        };
        let indent = own_indent.min(room / 3);
        wrap::hanging(&self.text, room, room - indent)
            .map(move |bytes| CellLine { indent: if bytes.start == 0 { 0 } else { indent }, bytes })
    }

    /// Writes what stands in place of the numbers, which take so many `columns`, on each line but the first.
    pub fn write_blank_gutter(&self, columns: usize, theme: Option<Theme>, out: &mut Vec<u8>) -> io::Result<()> {
        let mark = if self.is_code { WRAP_MARK } else { "" };
        ink::write_spaces(columns - mark.chars().count(), out)?;
        Ink::Faint.write(mark, theme, out)
    }

    /// Writes the signs and the text of one line, and its background as far as `room` if that is known.
    /// Returns the columns of the room that are left blank.
    pub fn write(
        &self,
        line: &CellLine,
        room: Option<usize>,
        theme: Option<Theme>,
        out: &mut Vec<u8>,
    ) -> io::Result<usize> {
        for sign in self.signs {
            sign.ink.write(sign.text, theme, out)?;
        }
        let has_background = self.background.has_background(theme);
        if has_background {
            self.background.fill(line.indent, theme, out)?;
        } else {
            ink::write_spaces(line.indent, out)?;
        }
        ink::link(self.address.as_deref(), out, |out| self.write_runs(line.bytes.clone(), theme, out))?;
        let Some(room) = room else { return Ok(0) };
        let rest = room.saturating_sub(line.indent + wrap::columns(&self.text[line.bytes.clone()]));
        self.background.fill(rest, theme, out)?;
        Ok(if has_background { 0 } else { rest })
    }

    fn write_runs(&self, bytes: Range<usize>, theme: Option<Theme>, out: &mut Vec<u8>) -> io::Result<()> {
        let mut at = bytes.start;
        for run in &self.runs[self.runs.partition_point(|run| run.end <= at)..] {
            if at == bytes.end {
                break;
            }
            let end = run.end.min(bytes.end);
            run.ink.write_code(&self.text[at..end], run.syntax, theme, out)?;
            at = end;
        }
        Ok(())
    }
}
