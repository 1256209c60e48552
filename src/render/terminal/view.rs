//! The default view: one column, with edits inline.

use std::io::{self, Write};

use super::{Ink, Painter, wrap, write_file};
use crate::FileScript;
use crate::render::Style;
use crate::render::layout::Row;

/// With less room for the text than this, wrapping is left to the terminal.
const MIN_TEXT_WIDTH: usize = 8;

/// Writes one file's summary line and hunks, or nothing if it does not differ.
pub fn view(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    write_file(file, style, out, |painter, row, out| {
        row.map_or(Ok(()), |row| write_row(painter, &row, style.width, out))
    })
}

pub(super) fn write_row(painter: &Painter, row: &Row, width: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    let cell = painter.cell(row, None);
    let mut numbers = painter.numbers(&[row.lines.old, row.lines.new]);
    let room = width
        .map(|width| width.saturating_sub(numbers.len() + cell.sign.text.len()))
        .filter(|&room| room >= MIN_TEXT_WIDTH);
    for (index, line) in wrap::wrap(&cell.text.text, room.unwrap_or(usize::MAX)).into_iter().enumerate() {
        if index == 1 {
            numbers = " ".repeat(numbers.len());
        }
        let sign = if line.is_empty() { cell.sign.text.trim_end() } else { &cell.sign.text };
        Ink::Faint.write(if sign.is_empty() { numbers.trim_end() } else { &numbers }, painter.color, out)?;
        cell.sign.write(0..sign.len(), painter.color, out)?;
        cell.text.write(line, painter.color, out)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}
