//! Makes the markup for some bytes of one line: prose with its styles and substitutes, and code with its colours.

use std::ops::Range;

use super::file_side::FileSide;
use super::formatting::{StyledRun, Substitute, SubstituteKind, overlapping};
use super::markup::Escaped;
use super::words::WordsHtml;
use crate::structure::{Highlight, Syntax, TableSign};
use crate::text::{self, Exposure};

/// Writes what is due of a formula with this MathML, or returns false if its source is to be shown.
pub(super) type FormulaWriter<'w> = &'w mut dyn FnMut(&Substitute, &str, &mut WordsHtml) -> bool;

pub(super) struct InlineWriter<'a, 'w> {
    pub file_side: FileSide<'a>,
    pub words: &'w mut WordsHtml,
    pub write_formula: FormulaWriter<'w>,
    /// Whether the bytes are a change within a row that is otherwise there on both sides.
    pub is_change: bool,
    /// Whether the row has cells, and they are those of this text.
    pub has_cells: bool,
}

impl InlineWriter<'_, '_> {
    pub fn write(&mut self, bytes: Range<usize>) {
        // Markup is not shown, unless the change would not be seen without it.
        let shows_markup = self.is_change && !self.has_words(bytes.clone());
        let mut at = bytes.start;
        for substitute in self.file_side.formatting.substitutes_in(&bytes) {
            let within = substitute.bytes.start.max(at)..substitute.bytes.end.min(bytes.end);
            self.styled(at..within.start, &bytes, shows_markup);
            at = within.end;
            self.substitute(substitute, within, shows_markup);
        }
        self.styled(at..bytes.end, &bytes, shows_markup);
    }

    fn exposure(&self) -> Exposure {
        if self.is_change { Exposure::Unusual } else { Exposure::Hazards }
    }

    /// Whether anything is to be seen of some `bytes` without their markup and signs.
    fn has_words(&self, bytes: Range<usize>) -> bool {
        let formatting = self.file_side.formatting;
        let is_sign = |substitute: &Substitute| {
            matches!(substitute.kind, SubstituteKind::Table(_) | SubstituteKind::DocumentMark(_))
        };
        bytes.into_iter().any(|at| {
            !text::is_ascii_space(self.file_side.structure.text[at])
                && !formatting.substitutes_in(&(at..at + 1)).iter().any(is_sign)
                && !formatting.runs_in(&(at..at + 1)).iter().any(StyledRun::is_markup)
        })
    }

    fn source(&mut self, classes: &[&str], bytes: Range<usize>) {
        let source = &self.file_side.structure.text[bytes];
        let exposure = self.exposure();
        self.words.classed(classes.iter().copied(), |words| words.plain(source, exposure));
    }

    /// Writes the bytes `within` a substitute.
    fn substitute(&mut self, substitute: &Substitute, within: Range<usize>, shows_markup: bool) {
        let is_start = within.start == substitute.bytes.start;
        let has_typed_markup = self.file_side.document.features.added_signs.is_empty();
        match &substitute.kind {
            SubstituteKind::Formula(html) => {
                if !(self.write_formula)(substitute, html, self.words) {
                    self.source(&["formula"], within);
                }
            }
            // A symbol that is cut, or a changed one that prints only space, is shown by its source.
            SubstituteKind::Symbol(symbol)
                if within == substitute.bytes && !(self.is_change && symbol.trim().is_empty()) =>
            {
                self.words.plain(symbol.as_bytes(), Exposure::Hazards);
            }
            SubstituteKind::Symbol(_) if has_typed_markup => self.source(&["formula"], within),
            SubstituteKind::Symbol(_) => {
                let words =
                    String::from_utf8_lossy(&self.file_side.structure.text[within]).replace(['#', '[', ']'], "");
                self.words.plain(words.as_bytes(), Exposure::Hazards);
            }
            SubstituteKind::Note(number) if is_start => self.words.markup(format_args!("<sup>{number}</sup>")),
            SubstituteKind::Note(_) => {}
            SubstituteKind::DocumentMark(name) if shows_markup && !name.is_empty() => self.label(name),
            SubstituteKind::DocumentMark(_) => {}
            &SubstituteKind::Table(sign) => self.table_sign(sign, within, is_start, shows_markup),
        }
    }

    fn label(&mut self, name: &str) {
        self.words.markup(format_args!("<span class=\"label\">{}</span>", Escaped(name)));
    }

    fn table_sign(&mut self, sign: TableSign, within: Range<usize>, is_start: bool, shows_markup: bool) {
        let source = &self.file_side.structure.text[within.clone()];
        // A word processor's border has spaces around its bar.
        let holds_border = sign == TableSign::Border && !text::is_blank(source);
        if shows_markup || (holds_border && !self.has_cells) {
            self.source(&["markup", "shown"], within);
        }
        match sign {
            TableSign::Border if holds_border && self.has_cells => self.words.border(),
            TableSign::Span(columns) if is_start && self.has_cells => self.words.span(columns),
            _ => {}
        }
    }

    /// Writes some `bytes` that hold no substitute. They are a part of the `piece` that [`Self::write`] was given.
    fn styled(&mut self, bytes: Range<usize>, piece: &Range<usize>, shows_markup: bool) {
        let text = self.file_side.structure.text;
        let exposure = self.exposure();
        let mut at = bytes.start;
        for run in self.file_side.formatting.runs_in(&bytes) {
            let within = run.bytes.start.max(at)..run.bytes.end.min(bytes.end);
            self.words.plain(&text[at..within.start], exposure);
            at = within.end;
            // Markup that a change cuts is shown whole, and so is the address of a link that came or went.
            let is_cut_at_start = run.bytes.start < piece.start && piece.start > self.body_start(piece.start);
            let is_cut_at_end = run.bytes.end > piece.end && !text::lines::is_newline(text[piece.end]);
            let is_address = self.is_change && text[run.bytes.clone()].starts_with(b"](");
            let is_shown = run.is_markup() && (shows_markup || is_cut_at_start || is_cut_at_end || is_address);
            // The address of a link has no say in the direction of its paragraph.
            let direction_balance = self.words.direction_balance;
            self.words.classed(run.classes().chain(is_shown.then_some("shown")), |words| {
                words.plain(&text[within], exposure)
            });
            if run.is_markup() {
                self.words.direction_balance = direction_balance;
            }
        }
        self.words.plain(&text[at..bytes.end], exposure);
    }

    fn body_start(&self, offset: usize) -> usize {
        let structure = self.file_side.structure;
        structure.body(structure.lines().line_of(offset)).start
    }
}

/// Writes some `bytes` of one line of code, which has these `highlights`.
pub(super) fn write_code(
    words: &mut WordsHtml,
    text: &[u8],
    bytes: Range<usize>,
    highlights: &[Highlight],
    exposure: Exposure,
) {
    let mut at = bytes.start;
    for highlight in overlapping(highlights, &bytes, |highlight| highlight.bytes.clone()) {
        let within = highlight.bytes.start.max(at)..highlight.bytes.end.min(bytes.end);
        words.plain(&text[at..within.start], exposure);
        at = within.end;
        let class = match highlight.kind {
            Syntax::Comment => "sc",
            Syntax::String => "ss",
            Syntax::Keyword => "sk",
            Syntax::Number => "sn",
        };
        words.classed([class], |words| words.plain(&text[within], exposure));
    }
    words.plain(&text[at..bytes.end], exposure);
}
