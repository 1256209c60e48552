//! Paints the pieces of one row of text.

use super::cell::RowCell;
use super::ink::Ink;
use super::line_colors::LineColors;
use super::painter::Painter;
use crate::pair::{Pair, Side};
use crate::render::layout::{BRACKETS, Mark, OldForm, Piece, Row, RowText};
use crate::structure::Region;
use crate::text::{self, Exposure};

struct PiecePainter<'a, 'r> {
    painter: &'r Painter<'a>,
    text: &'r RowText<'a>,
    /// The one side to show, if the row is set in two columns.
    column: Option<Side>,
    line_colors: Pair<LineColors<'a>>,
    /// Where the next `Piece::Shared` starts in its side's text, by which its syntax is looked up.
    next_shared_start: usize,
    cell: &'r mut RowCell,
}

struct MarkInks {
    whole: Ink,
    /// For the letters in which the mark differs from its counterpart.
    letters: Ink,
}

/// Adds the `text` of a `row` to a cell. With a `column`, it leaves out the marks of the other side.
pub(super) fn paint<'a>(
    painter: &Painter<'a>,
    row: &Row,
    text: &RowText<'a>,
    column: Option<Side>,
    cell: &mut RowCell,
) {
    let structures = painter.view.structures_of(row.old_block);
    // The side whose line the row follows.
    let side = text.only().unwrap_or(Side::New);
    let mut line_colors = structures.map(|structure| LineColors::none(structure.text));
    let mut next_shared_start = 0;
    if let Some(line) = row.lines[side] {
        let structure = structures[side];
        if painter.has_syntax_colors {
            line_colors[side] = LineColors::with_syntax(structure, line);
        }
        let has_new_text =
            text.pieces.iter().any(|piece| matches!(piece, Piece::Changed(mark) if mark.side == Side::New));
        if painter.theme.is_some() && (has_new_text || text.only() == Some(Side::New)) {
            line_colors.new.find_space_errors(structure.lines().range(line));
        }
        next_shared_start = structure.lines().range(line).start;
        cell.is_code =
            painter.wraps_rows && (!structure.is_prose() || structure.shape(line).region == Region::Verbatim);
    }
    cell.background = text.only().map_or(Ink::Plain, Ink::Tint);

    let mut piece_painter = PiecePainter { painter, text, column, line_colors, next_shared_start, cell };
    let mut last = None;
    for piece in &text.pieces {
        piece_painter.push_piece(piece, last);
        last = Some(piece);
    }
}

impl PiecePainter<'_, '_> {
    fn push_piece(&mut self, piece: &Piece, last: Option<&Piece>) {
        let background = self.cell.background;
        match piece {
            Piece::Same(bytes) if self.column == Some(Side::Old) => {
                for form in self.painter.view.old_form(bytes.clone()) {
                    match form {
                        OldForm::Kept(bytes) => self.line_colors.new.push_unchanged(bytes, background, self.cell),
                        OldForm::Other(old) => self.cell.push(&text::exposed(old, Exposure::Hazards), background),
                    }
                }
            }
            Piece::Same(bytes) => self.line_colors.new.push_unchanged(bytes.clone(), background, self.cell),
            Piece::Shared(shared) => {
                let bytes = self.next_shared_start..self.next_shared_start + shared.len();
                self.line_colors[self.text.only().unwrap_or(Side::New)].push(
                    bytes,
                    Exposure::Hazards,
                    background,
                    self.cell,
                );
            }
            Piece::Elided(_) => self.cell.push(if self.cell.is_empty() { "[...] " } else { " [...] " }, Ink::Faint),
            Piece::Changed(mark) if self.column == Some(mark.side.other()) || mark.text.is_empty() => {}
            Piece::Changed(mark) => {
                if self.would_run_together(last, mark) {
                    self.cell.push(" ", Ink::Plain);
                }
                if self.painter.theme.is_some() {
                    self.push_colored_mark(mark);
                } else {
                    self.push_plain_mark(mark);
                }
                self.next_shared_start = mark.bytes.end;
            }
            &(Piece::InlineHole(block) | Piece::Hole(block)) => {
                self.cell.push(&format!("[<{}]", block + 1), Ink::Block(block))
            }
            &Piece::Opens(block) => self.cell.push(&format!("[{}>", block + 1), Ink::Block(block)),
            &Piece::Closes(block) => self.cell.push("]", Ink::Block(block)),
        }
    }

    /// Whether an old word and the `mark` after it would read as one, for lack of brackets.
    fn would_run_together(&self, last: Option<&Piece>, mark: &Mark) -> bool {
        let follows_old_word =
            matches!(last, Some(Piece::Changed(old)) if old.side == Side::Old && !old.text.ends_with(b" "));
        follows_old_word && self.painter.theme.is_some() && self.column.is_none() && !mark.is_space
    }

    fn inks(&self, mark: &Mark) -> MarkInks {
        let side = mark.side;
        if self.text.only().is_none() {
            // A struck-out `!` is a thin stroke, and easily missed.
            let is_tiny = mark.text.trim_ascii().len() == 1;
            let whole = if is_tiny { Ink::InlineLetters(side) } else { Ink::Inline(side) };
            MarkInks { whole, letters: Ink::InlineLetters(side) }
        } else if mark.is_trifle {
            MarkInks { whole: Ink::Trifle(side), letters: Ink::Trifle(side) }
        } else if self.text.has_emphasis() {
            MarkInks { whole: Ink::Emphasis(side), letters: Ink::Letters(side) }
        } else {
            MarkInks { whole: Ink::Tint(side), letters: Ink::Emphasis(side) }
        }
    }

    fn push_plain_mark(&mut self, mark: &Mark) {
        let ink = self.inks(mark).whole;
        let is_woven = self.text.only().is_none();
        let has_brackets = is_woven || (self.text.has_emphasis() && !mark.needs_no_brackets);
        let [open, close] = if has_brackets { BRACKETS[mark.side] } else { [""; 2] };
        self.cell.push(open, ink);
        mark.parts(false, |part, _| self.cell.push(part, ink));
        self.cell.push(close, ink);
    }

    fn push_colored_mark(&mut self, mark: &Mark) {
        let inks = self.inks(mark);
        let ink_for = |differs: bool| if differs { inks.letters } else { inks.whole };
        let line_colors = &self.line_colors[mark.side];
        if !mark.is_part_of(line_colors.text) {
            // Its text was joined or cut short, so the colours of its line do not fit it.
            mark.parts(true, |part, differs| self.cell.push(part, ink_for(differs)));
        } else if self.text.has_emphasis() && mark.text.iter().all(|byte| b" \t".contains(byte)) {
            line_colors.push_space(mark.bytes.clone(), inks.whole, self.cell);
        } else {
            let exposure = mark.exposure();
            for (letters, differs) in mark.letters(true) {
                let bytes = mark.bytes.start + letters.start..mark.bytes.start + letters.end;
                line_colors.push(bytes, exposure, ink_for(differs), self.cell);
            }
        }
    }
}
