//! The default view: one column.

use std::io::{self, Write};

use super::cell::RowCell;
use super::file::{self, RowArranger};
use super::painter::Painter;
use super::{Ink, wrap};
use crate::FileScript;
use crate::pair::Side;
use crate::render::Style;
use crate::render::layout::{self, Content, Row};

/// With less room for the text than this, wrapping is left to the terminal.
const MIN_TEXT_WIDTH: usize = 8;
/// A longer insertion has nothing to do with the deletion after it.
const MAX_WAITING_ROWS: usize = 200;

/// Writes one file's summary line and hunks, or nothing if it does not differ.
pub fn view(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    file::write(file, style, OneColumn::default(), out)
}

/// Writes only the rows of a file, with no header, no headings and nothing between its hunks.
pub(in crate::render) fn write_rows(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let painter = Painter::new(file, style);
    let mut column = OneColumn::default();
    layout::try_each_row(painter.view, |row| match row.content {
        Content::Hunk(_) | Content::Listed(_) | Content::BlockEnd => column.flush(&painter, out),
        _ => column.take(&painter, row, out),
    })?;
    column.flush(&painter, out)
}

/// Writes a row that no layout made: its `pieces` on the `background` of an ink, wrapped beside its `gutter`.
pub(in crate::render) fn write_row(
    gutter: &str,
    pieces: &[(&str, Ink)],
    background: Ink,
    style: &Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut cell = RowCell::default();
    cell.reset(style.tab_size());
    cell.background = background;
    for &(text, ink) in pieces {
        cell.push(text, ink);
    }
    let write_gutter = |bytes: &mut Vec<u8>| Ink::Faint.write(gutter, style.colors(), bytes);
    write_cell(&cell, wrap::columns(gutter), style, write_gutter, &mut Vec::new(), out)
}

/// Writes the lines of a cell. `write_gutter` fills the `gutter_width` columns before the first of them.
/// Each line is put together in `bytes`, which the caller may keep for the next cell.
fn write_cell(
    cell: &RowCell,
    gutter_width: usize,
    style: &Style,
    write_gutter: impl Fn(&mut Vec<u8>) -> io::Result<()>,
    bytes: &mut Vec<u8>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let theme = style.colors();
    let signs: usize = cell.signs.iter().map(|sign| sign.text.len()).sum();
    let room =
        style.width.and_then(|width| width.checked_sub(gutter_width + signs)).filter(|&room| room >= MIN_TEXT_WIDTH);
    for line in cell.lines(room.unwrap_or(usize::MAX)) {
        bytes.clear();
        if line.is_first() {
            write_gutter(bytes)?;
        } else {
            cell.write_blank_gutter(gutter_width, theme, bytes)?;
        }
        cell.write(&line, room, theme, bytes)?;
        if cell.is_empty() {
            bytes.truncate(bytes.trim_ascii_end().len());
        }
        bytes.push(b'\n');
        out.write_all(bytes)?;
    }
    Ok(())
}

#[derive(Default)]
pub(super) struct OneColumn<'a> {
    /// Where old and new rows take turns, the new ones wait, so that each text reads on.
    inserted: Vec<Row<'a>>,
    /// These keep their memory from one row to the next.
    cell: RowCell,
    line: Vec<u8>,
}

impl<'a> RowArranger<'a> for OneColumn<'a> {
    fn take(&mut self, painter: &Painter<'a>, row: Row<'a>, out: &mut dyn Write) -> io::Result<()> {
        if row.only().is_none() || self.inserted.len() >= MAX_WAITING_ROWS {
            self.flush(painter, out)?;
        }
        if row.only() == Some(Side::New) {
            self.inserted.push(row);
            return Ok(());
        }
        self.write(painter, &row, out)
    }

    fn flush(&mut self, painter: &Painter<'a>, out: &mut dyn Write) -> io::Result<()> {
        let mut inserted = std::mem::take(&mut self.inserted);
        for row in inserted.drain(..) {
            self.write(painter, &row, out)?;
        }
        // The emptied list keeps its memory.
        self.inserted = inserted;
        Ok(())
    }
}

impl<'a> OneColumn<'a> {
    fn write(&mut self, painter: &Painter<'a>, row: &Row<'a>, out: &mut dyn Write) -> io::Result<()> {
        painter.paint(row, None, &mut self.cell);
        let write_numbers = |bytes: &mut Vec<u8>| {
            for side in Side::BOTH {
                let ink = if row.only() == Some(side) { Ink::Row(side) } else { Ink::Faint };
                painter.write_number(row, side, ink, bytes)?;
            }
            Ok(())
        };
        write_cell(&self.cell, 2 * (painter.digits + 1), painter.style, write_numbers, &mut self.line, out)
    }
}
