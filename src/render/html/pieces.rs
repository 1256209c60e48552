//! Makes a line of the page from the pieces of one row of the layout.

use std::ops::Range;

use foldhash::HashSet;

use super::file_side::{FileSide, LineKind};
use super::formulas::{Formulas, TouchingText};
use super::line::{HtmlLine, SourceLine};
use super::markup::HtmlTint;
use super::moves;
use super::page::PageContext;
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{Mark, Piece, Row, RowText};
use crate::text::{Exposure, lines};

pub(super) struct LineBuilder<'a> {
    page: &'a PageContext<'a>,
    file: usize,
    formulas: Formulas<'a>,
    /// The open blocks that have no frame, and tint their words.
    pub tinted_blocks: Vec<usize>,
    /// The moves whose hole has its link already.
    pub linked: HashSet<usize>,
    /// Whether the last row ended in a marked line break.
    follows_pilcrow: bool,
}

impl<'a> LineBuilder<'a> {
    pub fn new(page: &'a PageContext<'a>, file: FileScript<'a>) -> Self {
        LineBuilder {
            page,
            file: file.index,
            formulas: Formulas::new(page, file),
            tinted_blocks: Vec::new(),
            linked: HashSet::default(),
            follows_pilcrow: false,
        }
    }

    pub fn line(&mut self, row: &Row, text: &RowText, sources: Pair<Option<SourceLine<'a>>>) -> HtmlLine<'a> {
        let mut line = HtmlLine::new(sources, text.sign);
        line.is_moved = row.block.is_some();
        line.has_emphasis = text.has_emphasis();
        if line.kind == LineKind::Blank {
            self.show_if_changed(&mut line, text);
        }
        self.follows_pilcrow =
            matches!(text.pieces.last(), Some(Piece::Changed(mark)) if mark.is_space && lines::ends_line(&mark.text));
        for &block in &self.tinted_blocks {
            line.words.enter(HtmlTint::Block(block));
        }
        for (index, piece) in text.pieces.iter().enumerate() {
            self.piece(piece, row, text, index == 0, &mut line);
        }
        for _ in &self.tinted_blocks {
            line.words.leave();
        }
        line
    }

    /// Gives a blank line a row, if it is itself the change.
    fn show_if_changed(&self, line: &mut HtmlLine, text: &RowText) {
        match &text.pieces[..] {
            [] | [Piece::Same(_)] => {}
            // The blank line between paragraphs comes and goes with them.
            [Piece::Changed(mark)] if mark.text.is_empty() && (!mark.is_space || self.follows_pilcrow) => {}
            [Piece::Changed(mark)] if mark.text.is_empty() => {
                line.kind = LineKind::Row;
                line.words.changed(mark.side, |words| words.markup('¶'));
            }
            _ => line.kind = LineKind::Row,
        }
    }

    fn piece(&mut self, piece: &Piece, row: &Row, text: &RowText, is_first: bool, line: &mut HtmlLine<'a>) {
        let page = self.page;
        let new = page.file_side(self.file, Side::New);
        match piece {
            Piece::Same(bytes) => self.unchanged(line, Side::New, new, bytes.clone(), TouchingText::Unchanged),
            Piece::Elided(bytes) if bytes.is_empty() => {}
            Piece::Elided(bytes) => {
                line.words.markup("<details><summary>unchanged text</summary>");
                self.unchanged(line, Side::New, new, bytes.clone(), TouchingText::Unchanged);
                line.words.markup("</details>");
            }
            Piece::Shared(shared) => {
                if let Some(side) = text.only()
                    && let Some((file_side, bytes)) = self.locate(row, side, shared)
                {
                    self.unchanged(line, side, file_side, bytes, TouchingText::UnchangedOn(side));
                } else {
                    line.words.plain(shared, Exposure::Hazards);
                }
            }
            Piece::Changed(mark) if is_padding(mark, text, line) => {}
            Piece::Changed(mark) => {
                let file_side = self.file_side_of(row, mark);
                let starts_row = is_first && text.only().is_some();
                line.mark(mark, file_side, starts_row, &mut |formula, html, words| {
                    self.formulas.write(file_side, formula, html, TouchingText::Changed(mark.side), words)
                });
            }
            &Piece::Opens(block) => {
                line.words.markup(moves::bare_link(page, block, Side::New));
                self.tinted_blocks.push(block);
                line.words.enter(HtmlTint::Block(block));
            }
            Piece::Closes(_) => {
                if self.tinted_blocks.pop().is_some() {
                    line.words.leave();
                }
            }
            &Piece::InlineHole(block) => line.words.markup(moves::bare_link(page, block, Side::Old)),
            &Piece::Hole(block) if moves::is_within_paragraph(page, block, Side::Old) => {
                self.linked.insert(block);
                line.words.markup(moves::link(page, block, Side::Old));
            }
            &Piece::Hole(block) => line.words.markup(moves::badge(page, block, Side::Old)),
        }
    }

    fn unchanged(
        &mut self,
        line: &mut HtmlLine,
        side: Side,
        file_side: FileSide,
        bytes: Range<usize>,
        touch: TouchingText,
    ) {
        let bytes = line.without_margin(side, bytes);
        line.push(side, file_side, bytes, &mut |formula, html, words| {
            self.formulas.write(file_side, formula, html, touch, words)
        });
    }

    /// The texts that a row's pieces on one side may come from. A row can hold a move and the text around it.
    fn candidates(&self, row: &Row, side: Side) -> impl Iterator<Item = FileSide<'a>> + use<'a> {
        let page = self.page;
        let blocks = match side {
            Side::Old => [row.old_block, self.tinted_blocks.last().copied(), row.block],
            Side::New => [None; 3],
        };
        let sources = blocks.into_iter().flatten().map(|block| page.source_of(block));
        sources.chain([page.file_side(self.file, side)])
    }

    /// The text that some `bytes` are borrowed from, and where they lie in it.
    fn locate(&self, row: &Row, side: Side, bytes: &[u8]) -> Option<(FileSide<'a>, Range<usize>)> {
        self.candidates(row, side).find_map(|file_side| {
            let text = file_side.structure.text;
            let start = bytes.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
            (start + bytes.len() <= text.len()).then_some((file_side, start..start + bytes.len()))
        })
    }

    /// The text that a mark's bytes lie in: the first candidate that has its words there.
    fn file_side_of(&self, row: &Row, mark: &Mark) -> FileSide<'a> {
        let holds_mark = |file_side: &FileSide| {
            let bytes = file_side.structure.text.get(mark.bytes.clone()).unwrap_or_default();
            let first_line = lines::split(bytes).next().map_or(bytes, lines::without_newline);
            !bytes.is_empty() && mark.text.starts_with(first_line)
        };
        self.candidates(row, mark.side).find(holds_mark).unwrap_or(self.page.file_side(self.file, mark.side))
    }
}

/// Whether a mark is only the space that lines up a table's columns, beside a change of its cells.
fn is_padding(mark: &Mark, text: &RowText, line: &HtmlLine) -> bool {
    let changes_words = |piece: &Piece| matches!(piece, Piece::Changed(mark) if !mark.is_space);
    mark.is_space && matches!(line.kind, LineKind::Cells { .. }) && text.pieces.iter().any(changes_words)
}
