//! Sets some bytes of a text: prose in its faces and with its insets, and code in its colours.

use std::ops::Range;

use super::edition::Edition;
use super::markup::Escaped;
use super::typeset::{Inset, InsetKind, Run};
use super::words::Words;
use crate::structure::{Highlight, Syntax, TableSign};
use crate::text::{self, Exposure};

/// Writes what is due of a formula with this MathML, or returns false if its source is to be shown.
pub(super) type FormulaWriter<'w> = &'w mut dyn FnMut(&Inset, &str, &mut Words) -> bool;

pub(super) struct Compositor<'a, 'w> {
    pub edition: Edition<'a>,
    pub words: &'w mut Words,
    pub write_formula: FormulaWriter<'w>,
    /// Whether the bytes are a change within a row that is otherwise there on both sides.
    pub is_change: bool,
    /// Whether the row has cells, and they are those of this text.
    pub has_cells: bool,
}

impl Compositor<'_, '_> {
    pub fn set(&mut self, bytes: Range<usize>) {
        // Markup is not shown, unless the change would not be seen without it.
        let shows_signs = self.is_change && !self.has_words(bytes.clone());
        let mut at = bytes.start;
        for inset in self.edition.typeset.insets_in(&bytes) {
            let within = inset.bytes.start.max(at)..inset.bytes.end.min(bytes.end);
            self.faces(at..within.start, &bytes, shows_signs);
            at = within.end;
            self.inset(inset, within, shows_signs);
        }
        self.faces(at..bytes.end, &bytes, shows_signs);
    }

    fn exposure(&self) -> Exposure {
        if self.is_change { Exposure::Unusual } else { Exposure::Hazards }
    }

    /// Whether anything is to be seen of some `bytes` without their markup and signs.
    fn has_words(&self, bytes: Range<usize>) -> bool {
        let typeset = self.edition.typeset;
        let is_sign = |inset: &Inset| matches!(inset.kind, InsetKind::Table(_) | InsetKind::Furniture(_));
        bytes.into_iter().any(|at| {
            !text::is_ascii_space(self.edition.structure.text[at])
                && !typeset.insets_in(&(at..at + 1)).iter().any(is_sign)
                && !typeset.runs_in(&(at..at + 1)).iter().any(Run::is_markup)
        })
    }

    fn source(&mut self, classes: &[&str], bytes: Range<usize>) {
        let (source, exposure) = (&self.edition.structure.text[bytes], self.exposure());
        self.words.classed(classes.iter().copied(), |words| words.plain(source, exposure));
    }

    /// Sets the part `within` an inset.
    fn inset(&mut self, inset: &Inset, within: Range<usize>, shows_signs: bool) {
        let is_start = within.start == inset.bytes.start;
        let is_typed = self.edition.document.features.furniture.is_empty();
        match &inset.kind {
            InsetKind::Formula(html) => {
                if !(self.write_formula)(inset, html, self.words) {
                    self.source(&["formula"], within);
                }
            }
            InsetKind::Symbol(symbol) if within == inset.bytes && !(self.is_change && symbol.trim().is_empty()) => {
                self.words.plain(symbol.as_bytes(), Exposure::Hazards);
            }
            InsetKind::Symbol(_) if is_typed => self.source(&["formula"], within),
            InsetKind::Symbol(_) => {
                let words = String::from_utf8_lossy(&self.edition.structure.text[within]).replace(['#', '[', ']'], "");
                self.words.plain(words.as_bytes(), Exposure::Hazards);
            }
            InsetKind::Note(number) if is_start => self.words.markup(format_args!("<sup>{number}</sup>")),
            InsetKind::Note(_) => {}
            InsetKind::Furniture(name) if shows_signs && !name.is_empty() => self.label(name),
            InsetKind::Furniture(_) => {}
            &InsetKind::Table(sign) => self.table_sign(sign, within, is_start, shows_signs),
        }
    }

    fn label(&mut self, name: &str) {
        self.words.markup(format_args!("<span class=\"label\">{}</span>", Escaped(name)));
    }

    fn table_sign(&mut self, sign: TableSign, within: Range<usize>, is_start: bool, shows_signs: bool) {
        let source = &self.edition.structure.text[within.clone()];
        // A word processor's border has spaces around its bar.
        let holds_border = sign == TableSign::Border && !text::is_blank(source);
        if shows_signs || (holds_border && !self.has_cells) {
            self.source(&["markup", "shown"], within);
        }
        match sign {
            TableSign::Border if holds_border && self.has_cells => self.words.border(),
            TableSign::Span(columns) if is_start && self.has_cells => self.words.span(columns),
            _ => {}
        }
    }

    /// Sets some `bytes` without insets, which are a part of a `piece`.
    fn faces(&mut self, bytes: Range<usize>, piece: &Range<usize>, shows_signs: bool) {
        let (text, exposure) = (self.edition.structure.text, self.exposure());
        let mut at = bytes.start;
        for run in self.edition.typeset.runs_in(&bytes) {
            let within = run.bytes.start.max(at)..run.bytes.end.min(bytes.end);
            self.words.plain(&text[at..within.start], exposure);
            at = within.end;
            // Markup that a change cuts is shown whole, and so is the address of a link that came or went.
            let is_cut = (run.bytes.start < piece.start && piece.start > self.body_start(piece.start))
                || (run.bytes.end > piece.end && !text::lines::is_newline(text[piece.end]));
            let is_address = self.is_change && text[run.bytes.clone()].starts_with(b"](");
            let is_shown = run.is_markup() && (shows_signs || is_cut || is_address);
            // The address of a link has no say in the direction of its paragraph.
            let leaning = self.words.leaning;
            self.words.classed(run.classes().chain(is_shown.then_some("shown")), |words| {
                words.plain(&text[within], exposure)
            });
            if run.is_markup() {
                self.words.leaning = leaning;
            }
        }
        self.words.plain(&text[at..bytes.end], exposure);
    }

    fn body_start(&self, offset: usize) -> usize {
        let structure = self.edition.structure;
        structure.body(structure.lines().line_of(offset)).start
    }
}

/// Sets some `bytes` of one line of code, which has these `highlights`.
pub(super) fn set_code(
    words: &mut Words,
    text: &[u8],
    bytes: Range<usize>,
    highlights: &[Highlight],
    exposure: Exposure,
) {
    let mut at = bytes.start;
    let later = &highlights[highlights.partition_point(|highlight| highlight.bytes.end <= bytes.start)..];
    for highlight in later.iter().take_while(|highlight| highlight.bytes.start < bytes.end && !bytes.is_empty()) {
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
