//! Makes a line for the sheet of the pieces of one row of the layout.

use std::ops::Range;

use foldhash::HashSet;

use super::edition::{Edition, Setting};
use super::formulas::{Formulas, Touch};
use super::line::{Line, Spot};
use super::markup::Tint;
use super::moves;
use super::page::Page;
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{Mark, Piece, Row, Text};
use crate::text::{Exposure, lines};

pub(super) struct Pieces<'a> {
    page: &'a Page<'a>,
    file: usize,
    formulas: Formulas<'a>,
    /// The open blocks that have no frame, and tint their words.
    pub tints: Vec<usize>,
    /// The moves whose hole has its link already.
    pub linked: HashSet<usize>,
    /// Whether the last row ended in a marked line break.
    follows_pilcrow: bool,
}

impl<'a> Pieces<'a> {
    pub fn new(page: &'a Page<'a>, file: FileScript<'a>) -> Self {
        Pieces {
            page,
            file: file.index,
            formulas: Formulas::new(page, file),
            tints: Vec::new(),
            linked: HashSet::default(),
            follows_pilcrow: false,
        }
    }

    pub fn line(&mut self, row: &Row, text: &Text, spots: Pair<Option<Spot<'a>>>) -> Line<'a> {
        let mut line = Line::new(spots, text.sign);
        line.is_moved = row.block.is_some();
        line.has_emphasis = text.has_emphasis();
        if line.setting == Setting::Blank {
            self.show_if_changed(&mut line, text);
        }
        self.follows_pilcrow =
            matches!(text.pieces.last(), Some(Piece::Changed(mark)) if mark.is_space && lines::ends_line(&mark.text));
        for &block in &self.tints {
            line.words.enter(Tint::Block(block));
        }
        for (index, piece) in text.pieces.iter().enumerate() {
            self.piece(piece, row, text, index == 0, &mut line);
        }
        for _ in &self.tints {
            line.words.leave();
        }
        line
    }

    /// Gives a blank line a row, if it is itself the change.
    fn show_if_changed(&self, line: &mut Line, text: &Text) {
        match &text.pieces[..] {
            [] | [Piece::Same(_)] => {}
            // The blank line between paragraphs comes and goes with them.
            [Piece::Changed(mark)] if mark.text.is_empty() && (!mark.is_space || self.follows_pilcrow) => {}
            [Piece::Changed(mark)] if mark.text.is_empty() => {
                line.setting = Setting::Row;
                line.words.changed(mark.side, |words| words.markup('¶'));
            }
            _ => line.setting = Setting::Row,
        }
    }

    fn piece(&mut self, piece: &Piece, row: &Row, text: &Text, is_first: bool, line: &mut Line<'a>) {
        let page = self.page;
        let new = page.edition(self.file, Side::New);
        match piece {
            Piece::Same(bytes) => self.unchanged(line, Side::New, new, bytes.clone(), Touch::Both),
            Piece::Elided(bytes) if bytes.is_empty() => {}
            Piece::Elided(bytes) => {
                line.words.markup("<details><summary>unchanged text</summary>");
                self.unchanged(line, Side::New, new, bytes.clone(), Touch::Both);
                line.words.markup("</details>");
            }
            Piece::Shared(shared) => match text.only().and_then(|side| Some((side, self.locate(row, side, shared)?))) {
                Some((side, (edition, bytes))) => self.unchanged(line, side, edition, bytes, Touch::Beside(side)),
                None => line.words.plain(shared, Exposure::Hazards),
            },
            Piece::Changed(mark) if is_padding(mark, text, line) => {}
            Piece::Changed(mark) => {
                let edition = self.edition_of(row, mark);
                line.mark(mark, edition, is_first && text.only().is_some(), &mut |formula, html, words| {
                    self.formulas.write(edition, formula, html, Touch::Within(mark.side), words)
                });
            }
            &Piece::Opens(block) => {
                line.words.markup(moves::link(page, block, Side::New, false));
                self.tints.push(block);
                line.words.enter(Tint::Block(block));
            }
            Piece::Closes(_) => {
                if self.tints.pop().is_some() {
                    line.words.leave();
                }
            }
            &Piece::Left(block) => line.words.markup(moves::link(page, block, Side::Old, false)),
            &Piece::Hole(block) if moves::is_within_paragraph(page, block, Side::Old) => {
                self.linked.insert(block);
                line.words.markup(moves::link(page, block, Side::Old, true));
            }
            &Piece::Hole(block) => line.words.markup(moves::badge(page, block, Side::Old)),
        }
    }

    fn unchanged(&mut self, line: &mut Line, side: Side, edition: Edition, bytes: Range<usize>, touch: Touch) {
        let bytes = line.without_margin(side, bytes);
        line.push(side, edition, bytes, &mut |formula, html, words| {
            self.formulas.write(edition, formula, html, touch, words)
        });
    }

    /// The texts that a row's pieces on one side may come from. A row can hold a move and the text around it.
    fn candidates(&self, row: &Row, side: Side) -> impl Iterator<Item = Edition<'a>> + use<'a> {
        let page = self.page;
        let blocks = [row.source, self.tints.last().copied(), row.block];
        let sources =
            blocks.into_iter().flatten().filter(move |_| side == Side::Old).map(|block| page.source_of(block));
        sources.chain([page.edition(self.file, side)])
    }

    /// The text that some `bytes` are borrowed from, and where they lie in it.
    fn locate(&self, row: &Row, side: Side, bytes: &[u8]) -> Option<(Edition<'a>, Range<usize>)> {
        self.candidates(row, side).find_map(|edition| {
            let text = edition.structure.text;
            let start = bytes.as_ptr().addr().checked_sub(text.as_ptr().addr())?;
            (start + bytes.len() <= text.len()).then_some((edition, start..start + bytes.len()))
        })
    }

    fn edition_of(&self, row: &Row, mark: &Mark) -> Edition<'a> {
        let holds_mark = |edition: &Edition| {
            let bytes = edition.structure.text.get(mark.bytes.clone()).unwrap_or_default();
            let first_line = lines::split(bytes).next().map_or(bytes, lines::without_newline);
            !bytes.is_empty() && mark.text.starts_with(first_line)
        };
        self.candidates(row, mark.side).find(holds_mark).unwrap_or(self.page.edition(self.file, mark.side))
    }
}

/// Whether a mark is only the space that lines up a table's columns, beside a change of its cells.
fn is_padding(mark: &Mark, text: &Text, line: &Line) -> bool {
    let changes_words = |piece: &Piece| matches!(piece, Piece::Changed(mark) if !mark.is_space);
    mark.is_space && matches!(line.setting, Setting::Cells { .. }) && text.pieces.iter().any(changes_words)
}
