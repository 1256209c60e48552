//! Old and new text side by side.
//!
//! The left column breaks its lines where the right one does, so that edits line up however the
//! text was wrapped.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::painter::{self, Cell, SIGNS_WIDTH};
use super::view::RowWriter;
use super::{Ink, Painter, wrap, write_file};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::Style;
use crate::render::layout::{Content, Piece, Row, Sign};

/// As in GNU diff.
const DEFAULT_WIDTH: usize = 130;
const DIVIDER: &str = " │ ";
/// A longer deletion has nothing to do with the insertion after it, and must not fill the memory.
const MAX_WAITING_ROWS: usize = 2000;
/// Narrower columns hold a word or two, and one column is then easier to read.
const MIN_TEXT_WIDTH: usize = 12;

/// Writes one file in two columns, or nothing if it does not differ. A width too small for two gives one.
pub fn side_by_side(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let width = style.width.unwrap_or(DEFAULT_WIDTH);
    let style = Style { width: Some(width), ..style.clone() };
    let mut deleted = VecDeque::new();
    write_file(file, &style, out, |&painter, row, out| {
        let room = (width.saturating_sub(wrap::columns(DIVIDER)) / 2).saturating_sub(painter.digits + 1 + SIGNS_WIDTH);
        let mut printer = Printer { painter, room, deleted: &mut deleted };
        match row {
            Some(row) if room < MIN_TEXT_WIDTH => RowWriter::default().write(&painter, &row, Some(width), out),
            Some(row) => printer.row(row, out),
            None => printer.flush(out),
        }
    })
}

/// One side of a row: its line number and content.
type Half = Option<(Option<usize>, Cell)>;

struct Printer<'a> {
    painter: Painter<'a>,
    room: usize,
    /// Deleted rows that wait for inserted ones to stand beside.
    deleted: &'a mut VecDeque<Half>,
}

impl Printer<'_> {
    fn row(&mut self, row: Row, out: &mut dyn Write) -> io::Result<()> {
        let only = match &row.content {
            Content::Text(text) => text.only(),
            Content::Departure(_) => Some(Side::Old),
            Content::Arrival { .. } | Content::Note(_) => Some(Side::New),
            _ => None,
        };
        let painter = self.painter;
        let half = |side: Side| {
            let mut cell = Cell::default();
            painter.paint(&row, Some(side), &mut cell);
            let is_changed = |piece: &Piece| matches!(piece, Piece::Changed(mark) if mark.side == side);
            if matches!(&row.content, Content::Text(text) if text.pieces.iter().any(is_changed)) {
                cell.signs = painter::signs_of(row.block, Sign::Only(side));
            }
            (only != Some(side.other())).then_some((painter.source.shown_numbers(&row)[side], cell))
        };
        match (&row.content, only) {
            (Content::Text(_), Some(Side::Old)) => {
                self.deleted.push_back(half(Side::Old));
                if self.deleted.len() > MAX_WAITING_ROWS {
                    let oldest = self.deleted.pop_front().flatten();
                    self.write(Pair::new(oldest, None), out)?;
                }
            }
            (Content::Text(_), Some(Side::New)) => {
                let beside = self.deleted.pop_front().flatten();
                self.write(Pair::new(beside, half(Side::New)), out)?;
            }
            _ => {
                self.flush(out)?;
                self.write(Pair::from_fn(half), out)?;
            }
        }
        Ok(())
    }

    fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        std::mem::take(self.deleted).into_iter().try_for_each(|half| self.write(Pair::new(half, None), out))
    }

    fn write(&self, halves: Pair<Half>, out: &mut dyn Write) -> io::Result<()> {
        let Painter { colors, digits, .. } = self.painter;
        let lines = halves
            .as_ref()
            .map(|half| half.as_ref().map_or(Vec::new(), |(_, cell)| wrap::wrap(&cell.text.text, self.room).collect()));
        for index in 0..lines.as_ref().map(Vec::len).larger() {
            for side in Side::BOTH {
                let mut used = 0;
                if let (Some((number, cell)), Some(line)) = (&halves[side], lines[side].get(index)) {
                    let mut shown = String::new();
                    self.painter.number(number.filter(|_| index == 0), &mut shown);
                    Ink::Faint.write(&shown, colors, out)?;
                    cell.signs.into_iter().try_for_each(|(sign, ink)| ink.write(sign, colors, out))?;
                    cell.text.write(line.clone(), colors, out)?;
                    used = digits + 1 + SIGNS_WIDTH + wrap::columns(&cell.text.text[line.clone()]);
                }
                if side == Side::Old {
                    out.write_all(&b" ".repeat((digits + 1 + SIGNS_WIDTH + self.room).saturating_sub(used)))?;
                    Ink::Faint.write(
                        if index < lines.new.len() { DIVIDER } else { DIVIDER.trim_end() },
                        colors,
                        out,
                    )?;
                }
            }
            out.write_all(b"\n")?;
        }
        Ok(())
    }
}
