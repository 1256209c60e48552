//! The default view: one column, with edits inline.

use std::io::{self, Write};

use super::painter::{Cell, SIGNS_WIDTH};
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
    let (mut inserted, mut writer) = (Vec::<Row>::new(), RowWriter::default());
    write_file(file, style, out, |painter, row, out| {
        let only = row.as_ref().and_then(|row| if let Content::Text(text) = &row.content { text.only() } else { None });
        if only.is_none() || inserted.len() >= MAX_WAITING_ROWS {
            inserted.drain(..).try_for_each(|row| writer.write(painter, &row, style.width, out))?;
        }
        match row {
            Some(row) if only == Some(Side::New) => inserted.push(row),
            Some(row) => writer.write(painter, &row, style.width, out)?,
            None => {}
        }
        Ok(())
    })
}

/// Writes rows in one column. It keeps its buffers from one to the next.
#[derive(Default)]
pub(super) struct RowWriter {
    cell: Cell,
    numbers: String,
    lines: Vec<u8>,
}

impl RowWriter {
    pub fn write(&mut self, painter: &Painter, row: &Row, width: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
        let RowWriter { cell, numbers, lines } = self;
        painter.paint(row, None, cell);
        let Pair { old, new } = painter.source.shown_numbers(row);
        numbers.clear();
        [old, new].into_iter().for_each(|line| painter.number(line, numbers));
        let room = width.map(|width| width.saturating_sub(numbers.len() + SIGNS_WIDTH));
        let room = room.filter(|&room| room >= MIN_TEXT_WIDTH).unwrap_or(usize::MAX);
        for (index, line) in wrap::wrap(&cell.text.text, room).enumerate() {
            if index == 1 {
                *numbers = " ".repeat(numbers.len());
            }
            let signs = if line.is_empty() { cell.signs.map(|(sign, ink)| (sign.trim_end(), ink)) } else { cell.signs };
            lines.clear();
            Ink::Faint.write(
                if signs[0].0.is_empty() { numbers.trim_end() } else { numbers },
                painter.colors,
                lines,
            )?;
            signs.into_iter().try_for_each(|(sign, ink)| ink.write(sign, painter.colors, lines))?;
            cell.text.write(line, painter.colors, lines)?;
            lines.push(b'\n');
            out.write_all(lines)?;
        }
        Ok(())
    }
}
