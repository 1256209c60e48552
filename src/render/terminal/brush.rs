//! Paints the pieces of one row of text.

use super::accents::Accents;
use super::cell::Cell;
use super::ink::Ink;
use super::painter::Painter;
use crate::pair::{Pair, Side};
use crate::render::layout::{BRACKETS, Mark, OldForm, Piece, Row, Text};
use crate::structure::Region;
use crate::text::{self, Exposure};

struct Brush<'a, 'r> {
    painter: &'r Painter<'a>,
    row: &'r Text<'a>,
    /// The one side to show, if the row is set in two columns.
    column: Option<Side>,
    accents: Pair<Accents<'a>>,
    /// Where the next shared piece starts in its text.
    shared_from: usize,
    cell: &'r mut Cell,
}

pub(super) fn paint<'a>(painter: &Painter<'a>, row: &Row, text: &Text<'a>, column: Option<Side>, cell: &mut Cell) {
    let structures = painter.source.structures_of(row.source);
    // The side whose line the row follows.
    let side = text.only().unwrap_or(Side::New);
    let mut accents = structures.map(|structure| Accents::none(structure.text));
    let mut shared_from = 0;
    if let Some(line) = row.lines[side] {
        let structure = structures[side];
        if painter.has_syntax_colors {
            accents[side] = Accents::with_syntax(structure, line);
        }
        let has_new_text =
            text.pieces.iter().any(|piece| matches!(piece, Piece::Changed(mark) if mark.side == Side::New));
        if painter.theme.is_some() && (has_new_text || text.only() == Some(Side::New)) {
            accents.new.find_space_errors(structure.lines().range(line));
        }
        shared_from = structure.lines().range(line).start;
        cell.is_code = painter.wraps && (!structure.is_prose() || structure.shape(line).region == Region::Verbatim);
    }
    cell.ground = text.only().map_or(Ink::Plain, Ink::Tint);

    let mut brush = Brush { painter, row: text, column, accents, shared_from, cell };
    let mut last = None;
    for piece in &text.pieces {
        brush.piece(piece, last);
        last = Some(piece);
    }
}

impl Brush<'_, '_> {
    fn piece(&mut self, piece: &Piece, last: Option<&Piece>) {
        let ground = self.cell.ground;
        match piece {
            Piece::Same(bytes) if self.column == Some(Side::Old) => {
                for form in self.painter.source.old_form(bytes.clone()) {
                    match form {
                        OldForm::Kept(bytes) => self.accents.new.push_unchanged(bytes, ground, self.cell),
                        OldForm::Other(old) => self.cell.push(&text::exposed(old, Exposure::Hazards), ground),
                    }
                }
            }
            Piece::Same(bytes) => self.accents.new.push_unchanged(bytes.clone(), ground, self.cell),
            Piece::Shared(shared) => {
                let bytes = self.shared_from..self.shared_from + shared.len();
                self.accents[self.row.only().unwrap_or(Side::New)].push(bytes, Exposure::Hazards, ground, self.cell);
            }
            Piece::Elided(_) => self.cell.push(if self.cell.is_empty() { "[...] " } else { " [...] " }, Ink::Faint),
            Piece::Changed(mark) if self.column == Some(mark.side.other()) || mark.text.is_empty() => {}
            Piece::Changed(mark) => {
                if self.would_run_together(last, mark) {
                    self.cell.push(" ", Ink::Plain);
                }
                self.mark(mark);
                self.shared_from = mark.bytes.end;
            }
            &(Piece::Left(block) | Piece::Hole(block)) => {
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

    /// The inks of a mark, and of the letters in which it differs from its counterpart.
    fn inks(&self, mark: &Mark) -> (Ink, Ink) {
        let side = mark.side;
        if self.row.only().is_none() {
            // A struck-out `!` is a thin stroke, and easily missed.
            let is_tiny = mark.text.trim_ascii().len() == 1;
            (if is_tiny { Ink::InlineLetters(side) } else { Ink::Inline(side) }, Ink::InlineLetters(side))
        } else if mark.is_trifle {
            (Ink::Trifle(side), Ink::Trifle(side))
        } else if self.row.has_emphasis() {
            (Ink::Emphasis(side), Ink::Letters(side))
        } else {
            (Ink::Tint(side), Ink::Emphasis(side))
        }
    }

    fn mark(&mut self, mark: &Mark) {
        let (ink, ink_of_letters) = self.inks(mark);
        let is_woven = self.row.only().is_none();
        if self.painter.theme.is_none() {
            let has_brackets = is_woven || (self.row.has_emphasis() && !mark.is_subtle);
            let [open, close] = if has_brackets { BRACKETS[mark.side] } else { [""; 2] };
            self.cell.push(open, ink);
            mark.parts(false, |part, _| self.cell.push(part, ink));
            return self.cell.push(close, ink);
        }
        let ink_for = |differs: bool| if differs { ink_of_letters } else { ink };
        let accents = &self.accents[mark.side];
        if !mark.is_part_of(accents.text) {
            mark.parts(true, |part, differs| self.cell.push(part, ink_for(differs)));
        } else if self.row.has_emphasis() && mark.text.iter().all(|byte| b" \t".contains(byte)) {
            accents.push_space(mark.bytes.clone(), ink, self.cell);
        } else {
            let exposure = mark.exposure();
            for (letters, differs) in mark.letters(true) {
                let bytes = mark.bytes.start + letters.start..mark.bytes.start + letters.end;
                accents.push(bytes, exposure, ink_for(differs), self.cell);
            }
        }
    }
}
