//! One line, or a part of one, while its markup is being made.

use std::ops::Range;

use super::file_side::{FileSide, LineKind};
use super::formatting::SubstituteKind;
use super::inline::{self, FormulaWriter, InlineWriter};
use super::markup::HtmlTint;
use super::words::WordsHtml;
use crate::pair::{Pair, Side};
use crate::render::layout::{Mark, Sign};
use crate::structure::Highlight;
use crate::text::{self, Exposure};

/// A line of a text.
#[derive(Clone, Copy)]
pub(super) struct SourceLine<'a> {
    pub file_side: FileSide<'a>,
    pub line: usize,
}

pub(super) struct HtmlLine<'a> {
    pub sources: Pair<Option<SourceLine<'a>>>,
    pub kind: LineKind,
    pub sign: Sign,
    /// Whether it lies in a block, so that its old line is out of order.
    pub is_moved: bool,
    /// Whether its marks point out how it differs from a row of the other side.
    pub has_emphasis: bool,
    /// Whether it has a change or a move that its sign does not tell of.
    pub is_tinted: bool,
    /// The indentation, quotation marks and bullet that were left out of the words.
    pub margin: &'a [u8],
    pub words: WordsHtml,
    /// Of a line of code, on each side, once they are needed.
    highlights: Pair<Option<Vec<Highlight>>>,
}

impl<'a> HtmlLine<'a> {
    /// A line without words, whose kind is that of its new side, or else of its old one.
    pub fn new(sources: Pair<Option<SourceLine<'a>>>, sign: Sign) -> Self {
        let source = sources.new.or(sources.old);
        let mut words = WordsHtml::default();
        words.counts_direction =
            sources.any(|source| source.is_some_and(|source| source.file_side.formatting.has_right_to_left));
        HtmlLine {
            sources,
            kind: source.map_or(LineKind::Row, |source| source.file_side.kind(source.line)),
            sign,
            is_moved: false,
            has_emphasis: false,
            is_tinted: false,
            margin: &[],
            words,
            highlights: Pair::default(),
        }
    }

    /// Whether it is formatted as prose, and joins the lines that go on with it.
    pub fn flows(&self) -> bool {
        matches!(self.kind, LineKind::Paragraph | LineKind::Heading(_) | LineKind::Cells { .. })
    }

    pub fn is_changed(&self) -> bool {
        self.is_tinted || !matches!(self.sign, Sign::Same | Sign::Reformatted)
    }

    /// Takes the margin of a paragraph's line off the start of `bytes`, if they hold all of it.
    pub fn without_margin(&mut self, side: Side, bytes: Range<usize>) -> Range<usize> {
        let (LineKind::Paragraph | LineKind::Heading(_), Some(SourceLine { file_side, line })) =
            (self.kind, self.sources[side])
        else {
            return bytes;
        };
        let text = file_side.structure;
        if bytes.start != text.lines().range(line).start {
            return bytes;
        }
        let body = text.body(line).start;
        if bytes.end < body && !text::is_blank(&text.text[bytes.end..body]) {
            return bytes;
        }
        self.margin = &text.text[bytes.start..body];
        body.min(bytes.end)..bytes.end
    }

    /// Adds some `bytes` of the text on one `side`, as they stand.
    pub fn push(&mut self, side: Side, file_side: FileSide, bytes: Range<usize>, write_formula: FormulaWriter) {
        if self.flows() {
            self.inline(side, file_side, false, write_formula).write(bytes);
        } else {
            self.push_code(side, file_side, bytes, Exposure::Hazards);
        }
    }

    fn inline<'e, 'w>(
        &'w mut self,
        side: Side,
        file_side: FileSide<'e>,
        is_change: bool,
        write_formula: FormulaWriter<'w>,
    ) -> InlineWriter<'e, 'w> {
        let has_cells =
            matches!(self.kind, LineKind::Cells { .. }) && (side == Side::New || self.sources.new.is_none());
        InlineWriter { file_side, words: &mut self.words, write_formula, is_change, has_cells }
    }

    fn push_code(&mut self, side: Side, file_side: FileSide, bytes: Range<usize>, exposure: Exposure) {
        let structure = file_side.structure;
        let line = self.sources[side].map_or(0, |source| source.line);
        let highlights = self.highlights[side].get_or_insert_with(|| structure.highlights(line));
        inline::write_code(&mut self.words, structure.text, bytes, highlights, exposure);
    }

    /// Adds changed text, which comes from `file_side`. It keeps the styles and colours that it has there.
    pub fn mark(&mut self, mark: &Mark, file_side: FileSide, starts_row: bool, write_formula: FormulaWriter) {
        self.words.enter(HtmlTint::Change(mark.side));
        match self.formatted_parts(mark, file_side) {
            Some(mut parts) => {
                if starts_row {
                    parts[0] = self.without_margin(mark.side, parts[0].clone());
                }
                // A whole row that came or went is formatted like any other.
                let is_change = !matches!(self.sign, Sign::Only(_)) || self.has_emphasis || !starts_row;
                for (index, part) in parts.into_iter().enumerate() {
                    if index > 0 {
                        self.words.printable(" ");
                    }
                    self.inline(mark.side, file_side, is_change, write_formula).write(part);
                }
            }
            None => self.spell_out(mark, file_side),
        }
        self.words.leave();
    }

    /// The bytes of a mark on each of its lines, unless it must be shown letter by letter.
    fn formatted_parts(&self, mark: &Mark, file_side: FileSide) -> Option<Vec<Range<usize>>> {
        let text = file_side.structure;
        if !self.flows() || mark.is_space || text.text.get(mark.bytes.clone()).is_none_or(<[u8]>::is_empty) {
            return None;
        }
        let Range { start, end } = mark.bytes;
        let [first, last] = text.lines().lines_of(&mark.bytes);
        let part = |line: usize| {
            let stop = end.min(text.lines().range(line).start + text.line(line).len());
            stop.min(if line == first { start } else { text.body(line).start })..stop
        };
        let parts: Vec<Range<usize>> = (first..=last).map(part).collect();
        let substitutes = file_side.formatting.substitutes_in(&mark.bytes);
        let has_substitute = substitutes.iter().any(|substitute| !matches!(substitute.kind, SubstituteKind::Symbol(_)));
        // A mark that was cut short shows other text than its bytes hold.
        let is_whole = || bstr::join(" ", parts.iter().map(|part| &text.text[part.clone()])) == *mark.text;
        (has_substitute || (mark.is_plain() && is_whole())).then_some(parts)
    }

    /// Adds a mark character by character, with the letters pointed out in which it differs from its counterpart.
    fn spell_out(&mut self, mark: &Mark, file_side: FileSide) {
        // Only code that is shown byte for byte can take the colours of its line.
        let is_code = !file_side.structure.is_prose()
            && mark.is_part_of(file_side.structure.text)
            && mark.text.len() == mark.bytes.len()
            && text::lines::first_newline(&mark.text).is_none();
        let mut letters = mark.letters(true).into_iter();
        mark.parts(true, |part, differs| {
            if differs {
                self.words.enter(HtmlTint::Letters);
            }
            match letters.next().filter(|_| is_code) {
                Some((bytes, _)) => {
                    let bytes = mark.bytes.start + bytes.start..mark.bytes.start + bytes.end;
                    self.push_code(mark.side, file_side, bytes, mark.exposure());
                }
                None => self.words.printable(part),
            }
            if differs {
                self.words.leave();
            }
        });
    }
}
