//! Old and new text side by side.
//!
//! Where a row is woven, the left column breaks its lines where the right one does, so that edits line up however the
//! text was wrapped.

use std::collections::VecDeque;
use std::io::{self, Write};

use super::cell::{CellLine, RowCell, SIGNS_WIDTH};
use super::file::{self, RowArranger};
use super::ink::{self, Ink};
use super::painter::{self, Painter};
use super::view::OneColumn;
use super::wrap;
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
    let gutter = painter::digits(file) + 1;
    let room = (width.saturating_sub(wrap::columns(DIVIDER)) / 2).saturating_sub(gutter + SIGNS_WIDTH);
    if room < MIN_TEXT_WIDTH {
        return file::write(file, &style, OneColumn::default(), out);
    }
    let columns = TwoColumns {
        gutter,
        room,
        deleted: VecDeque::new(),
        has_paired: false,
        cells: Pair::default(),
        line: Vec::new(),
    };
    file::write(file, &style, columns, out)
}

struct TwoColumns<'a> {
    /// The width of the number of each side, with its space.
    gutter: usize,
    /// The width of the text of each side.
    room: usize,
    /// Old rows that wait for new ones to stand beside.
    deleted: VecDeque<Row<'a>>,
    /// Whether a new row has come since they began to wait. The next old row then belongs to another change.
    has_paired: bool,
    /// These keep their memory from one row to the next.
    cells: Pair<RowCell>,
    line: Vec<u8>,
}

impl<'a> RowArranger<'a> for TwoColumns<'a> {
    fn take(&mut self, painter: &Painter<'a>, row: Row<'a>, out: &mut dyn Write) -> io::Result<()> {
        match row.only() {
            Some(Side::Old) => {
                // A row with a partner must not lose it to the rows that wait.
                let is_other_kind = self.deleted.back().is_some_and(|last| has_partner(last) != has_partner(&row));
                if self.has_paired || is_other_kind {
                    self.flush(painter, out)?;
                }
                self.deleted.push_back(row);
                if self.deleted.len() > MAX_WAITING_ROWS {
                    let oldest = self.deleted.pop_front();
                    self.write(painter, Pair::new(oldest.as_ref(), None), out)?;
                }
                Ok(())
            }
            Some(Side::New) => {
                self.has_paired = true;
                let beside = self.deleted.pop_front();
                self.write(painter, Pair::new(beside.as_ref(), Some(&row)), out)
            }
            None => {
                self.flush(painter, out)?;
                let rows = match row.content {
                    Content::Departure(_) => Pair::new(Some(&row), None),
                    Content::Arrival { .. } | Content::Note(_) | Content::Hunk(_) => Pair::new(None, Some(&row)),
                    _ => Pair::new(Some(&row), Some(&row)),
                };
                self.write(painter, rows, out)
            }
        }
    }

    fn flush(&mut self, painter: &Painter<'a>, out: &mut dyn Write) -> io::Result<()> {
        self.has_paired = false;
        while let Some(row) = self.deleted.pop_front() {
            self.write(painter, Pair::new(Some(&row), None), out)?;
        }
        Ok(())
    }
}

fn has_partner(row: &Row) -> bool {
    matches!(&row.content, Content::Text(text) if text.has_partner)
}

/// Whether one side of a row has a change to show.
fn is_changed(row: &Row, side: Side) -> bool {
    let is_own_mark = |piece: &Piece| matches!(piece, Piece::Changed(mark) if mark.side == side);
    row.only() == Some(side) || matches!(&row.content, Content::Text(text) if text.pieces.iter().any(is_own_mark))
}

impl<'a> TwoColumns<'a> {
    /// Writes the old side of one row beside the new side of another, or of the same.
    fn write(&mut self, painter: &Painter<'a>, rows: Pair<Option<&Row<'a>>>, out: &mut dyn Write) -> io::Result<()> {
        for side in Side::BOTH {
            if let Some(row) = rows[side] {
                painter.paint(row, Some(side), &mut self.cells[side]);
                if is_changed(row, side) {
                    self.cells[side].signs = painter::signs_of(row.block, Sign::Only(side));
                }
            }
        }
        let TwoColumns { gutter, room, ref cells, line: ref mut bytes, .. } = *self;
        // Writes one side of a line, and returns the columns that are left blank.
        let write_half = |side: Side, half: Option<(&Row, CellLine)>, bytes: &mut Vec<u8>| {
            let Some((row, line)) = half else { return Ok(gutter + SIGNS_WIDTH + room) };
            if line.is_first() {
                let ink = if is_changed(row, side) { Ink::Row(side) } else { Ink::Faint };
                painter.write_number(row, side, ink, bytes)?;
            } else {
                cells[side].write_blank_gutter(gutter, painter.theme, bytes)?;
            }
            cells[side].write(&line, Some(room), painter.theme, bytes)
        };
        let mut lines = Pair::from_fn(|side| cells[side].lines(room));
        loop {
            let halves = Pair::from_fn(|side| Some((rows[side]?, lines[side].next()?)));
            if halves.all(Option::is_none) {
                return Ok(());
            }
            bytes.clear();
            let blank = write_half(Side::Old, halves.old, bytes)?;
            ink::write_spaces(blank, bytes)?;
            Ink::Faint.write(if halves.new.is_some() { DIVIDER } else { DIVIDER.trim_end() }, painter.theme, bytes)?;
            write_half(Side::New, halves.new, bytes)?;
            bytes.push(b'\n');
            out.write_all(bytes)?;
        }
    }
}
