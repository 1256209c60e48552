//! One line, or a part of one, on its way to the sheet.

use std::ops::Range;

use super::compositor::{self, Compositor, FormulaWriter};
use super::edition::{Edition, Setting};
use super::markup::Tint;
use super::typeset::InsetKind;
use super::words::Words;
use crate::pair::{Pair, Side};
use crate::render::layout::{Mark, Sign};
use crate::structure::Highlight;
use crate::text::{self, Exposure};

/// A line of a text.
#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    pub edition: Edition<'a>,
    pub line: usize,
}

pub(super) struct Line<'a> {
    pub spots: Pair<Option<Spot<'a>>>,
    pub setting: Setting,
    pub sign: Sign,
    /// Whether it lies in a block, so that its old line is out of order.
    pub is_moved: bool,
    /// Whether its marks point out how it differs from a row of the other side.
    pub has_emphasis: bool,
    /// Whether it has a change or a move that its sign does not tell of.
    pub is_tinted: bool,
    /// The indentation, quotation marks and bullet that were left out of the words.
    pub margin: &'a [u8],
    pub words: Words,
    /// Of a line of code, on each side, once they are needed.
    highlights: Pair<Option<Vec<Highlight>>>,
}

impl<'a> Line<'a> {
    /// A line without words, which is set as its new side asks, or else its old one.
    pub fn new(spots: Pair<Option<Spot<'a>>>, sign: Sign) -> Self {
        let spot = spots.new.or(spots.old);
        let mut words = Words::default();
        words.counts_leaning = spots.any(|spot| spot.is_some_and(|spot| spot.edition.typeset.may_lean_right));
        Line {
            spots,
            setting: spot.map_or(Setting::Row, |spot| spot.edition.setting(spot.line)),
            sign,
            is_moved: false,
            has_emphasis: false,
            is_tinted: false,
            margin: &[],
            words,
            highlights: Pair::default(),
        }
    }

    /// Whether it is typeset, and joins the lines that go on with it.
    pub fn flows(&self) -> bool {
        matches!(self.setting, Setting::Paragraph | Setting::Heading(_) | Setting::Cells { .. })
    }

    pub fn is_changed(&self) -> bool {
        self.is_tinted || !matches!(self.sign, Sign::Same | Sign::Reformatted)
    }

    /// Takes the margin of a paragraph's line off the start of `bytes`, if they hold all of it.
    pub fn without_margin(&mut self, side: Side, bytes: Range<usize>) -> Range<usize> {
        let has_margin = matches!(self.setting, Setting::Paragraph | Setting::Heading(_));
        let Some(Spot { edition, line }) = self.spots[side].filter(|_| has_margin) else { return bytes };
        let text = edition.structure;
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
    pub fn push(&mut self, side: Side, edition: Edition, bytes: Range<usize>, write_formula: FormulaWriter) {
        if self.flows() {
            self.compositor(side, edition, false, write_formula).set(bytes);
        } else {
            self.push_code(side, edition, bytes, Exposure::Hazards);
        }
    }

    fn compositor<'e, 'w>(
        &'w mut self,
        side: Side,
        edition: Edition<'e>,
        is_change: bool,
        write_formula: FormulaWriter<'w>,
    ) -> Compositor<'e, 'w> {
        let has_cells =
            matches!(self.setting, Setting::Cells { .. }) && (side == Side::New || self.spots.new.is_none());
        Compositor { edition, words: &mut self.words, write_formula, is_change, has_cells }
    }

    fn push_code(&mut self, side: Side, edition: Edition, bytes: Range<usize>, exposure: Exposure) {
        let structure = edition.structure;
        let line = self.spots[side].map_or(0, |spot| spot.line);
        let highlights = self.highlights[side].get_or_insert_with(|| structure.highlights(line));
        compositor::set_code(&mut self.words, structure.text, bytes, highlights, exposure);
    }

    /// Adds changed text, which comes from `edition`. It keeps the faces and colours that it has there.
    pub fn mark(&mut self, mark: &Mark, edition: Edition, starts_row: bool, write_formula: FormulaWriter) {
        self.words.enter(Tint::Change(mark.side));
        match self.typeset_parts(mark, edition) {
            Some(mut parts) => {
                if starts_row {
                    parts[0] = self.without_margin(mark.side, parts[0].clone());
                }
                // A whole row that came or went is set like any other.
                let is_change = !matches!(self.sign, Sign::Only(_)) || self.has_emphasis || !starts_row;
                for (index, part) in parts.into_iter().enumerate() {
                    self.words.printable(if index > 0 { " " } else { "" });
                    self.compositor(mark.side, edition, is_change, write_formula).set(part);
                }
            }
            None => self.spell_out(mark, edition),
        }
        self.words.leave();
    }

    /// The bytes of a mark on each of its lines, unless it must be shown letter by letter.
    fn typeset_parts(&self, mark: &Mark, edition: Edition) -> Option<Vec<Range<usize>>> {
        let text = edition.structure;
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
        let insets = edition.typeset.insets_in(&mark.bytes);
        let has_inset = insets.iter().any(|inset| !matches!(inset.kind, InsetKind::Symbol(_)));
        // A mark that was cut short shows other text than its bytes hold.
        let is_whole = || bstr::join(" ", parts.iter().map(|part| &text.text[part.clone()])) == *mark.text;
        (has_inset || (mark.is_plain() && is_whole())).then_some(parts)
    }

    fn spell_out(&mut self, mark: &Mark, edition: Edition) {
        let is_code = !edition.structure.is_prose()
            && mark.is_part_of(edition.structure.text)
            && mark.text.len() == mark.bytes.len()
            && text::lines::first_newline(&mark.text).is_none();
        let mut letters = mark.letters(true).into_iter();
        mark.parts(true, |part, differs| {
            if differs {
                self.words.enter(Tint::Letters);
            }
            match letters.next().filter(|_| is_code) {
                Some((bytes, _)) => {
                    let bytes = mark.bytes.start + bytes.start..mark.bytes.start + bytes.end;
                    self.push_code(mark.side, edition, bytes, mark.exposure());
                }
                None => self.words.printable(part),
            }
            if differs {
                self.words.leave();
            }
        });
    }
}
