//! The default view: one column, with edits inline.

use std::io::{self, Write};

use super::{Ink, Painter, wrap, write_file};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::Style;
use crate::render::layout::{Content, Row};

/// With less room for the text than this, wrapping is left to the terminal.
const MIN_TEXT_WIDTH: usize = 8;

/// A longer insertion has nothing to do with the deletion after it.
const MAX_WAITING_ROWS: usize = 200;

/// Writes one file's summary line and hunks, or nothing if it does not differ.
pub fn view(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    // Where old and new rows take turns, the old ones come first, so that each text reads on.
    let mut inserted: Vec<Row> = Vec::new();
    write_file(file, style, out, |painter, row, out| {
        let only = row.as_ref().and_then(|row| if let Content::Text(text) = &row.content { text.only() } else { None });
        if only.is_none() || inserted.len() >= MAX_WAITING_ROWS {
            inserted.drain(..).try_for_each(|row| write_row(painter, &row, style.width, out))?;
        }
        match row {
            Some(row) if only == Some(Side::New) => inserted.push(row),
            Some(row) => write_row(painter, &row, style.width, out)?,
            None => {}
        }
        Ok(())
    })
}

pub(super) fn write_row(painter: &Painter, row: &Row, width: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    let cell = painter.cell(row, None);
    let Pair { old, new } = painter.source.shown_numbers(row);
    let mut numbers = painter.numbers(&[old, new]);
    let room = width
        .map(|width| width.saturating_sub(numbers.len() + cell.sign.text.len()))
        .filter(|&room| room >= MIN_TEXT_WIDTH);
    for (index, line) in wrap::wrap(&cell.text.text, room.unwrap_or(usize::MAX)).into_iter().enumerate() {
        if index == 1 {
            numbers = " ".repeat(numbers.len());
        }
        let sign = if line.is_empty() { cell.sign.text.trim_end() } else { &cell.sign.text };
        Ink::Faint.write(if sign.is_empty() { numbers.trim_end() } else { &numbers }, painter.colors, out)?;
        cell.sign.write(0..sign.len(), painter.colors, out)?;
        cell.text.write(line, painter.colors, out)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}
