//! The look of one row in a terminal.

use super::Theme;
use super::ink::{Ink, Inked};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{Content, Context, Mark, Piece, Row, Sign, Source, Text};
use crate::render::{Style, phrases, places};
use crate::text::{self, Exposure};

/// Each line of context is worth a few words within a long line.
const CHARACTERS_PER_LINE: usize = 24;

/// One row, ready to be placed in one column or two.
#[derive(Default)]
pub(super) struct Cell {
    pub signs: Signs,
    pub text: Inked,
}

/// What stands in the two columns between the numbers and the text.
pub(super) type Signs = [(&'static str, Ink); 2];
pub(super) const SIGNS_WIDTH: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Painter<'a> {
    pub source: Source<'a>,
    pub colors: Option<Theme<'a>>,
    /// The width of the largest line number.
    pub digits: usize,
}

impl<'a> Painter<'a> {
    pub fn new(file: FileScript<'a>, style: &'a Style) -> Self {
        const MIN_DIGITS: usize = 3;
        let own =
            file.pair().documents.as_ref().map(|document| document.numbering.number(document.lines().count())).larger();
        let sources = file.arrivals().map(|block| {
            file.old_document(Some(block)).numbering.number(*file.script.blocks.get(block).old.lines.end())
        });
        let lines = style.context();
        let context = Context {
            lines,
            characters: lines.saturating_add(1).saturating_mul(CHARACTERS_PER_LINE),
            expand: style.expand,
            flows: false,
        };
        let digits = sources.fold(own, usize::max).to_string().len().max(MIN_DIGITS);
        Painter { source: Source::new(file, context), colors: style.colors(), digits }
    }

    /// Adds a line number, with a space after it.
    pub fn number(&self, line: Option<usize>, numbers: &mut String) {
        let mut buffer = itoa::Buffer::new();
        let digits = line.map_or("", |line| buffer.format(line));
        (digits.len()..self.digits).for_each(|_| numbers.push(' '));
        numbers.push_str(digits);
        numbers.push(' ');
    }

    /// Fills `cell` with a row as the view shows it, or with `column` what one side shows of it.
    pub fn paint(&self, row: &Row, column: Option<Side>, Cell { signs, text: inked }: &mut Cell) {
        let script = self.source.file.script;
        inked.clear();
        let mut labelled = |sign: &'static str, block: usize, words: &str| {
            let mut number = itoa::Buffer::new();
            ["[", number.format(block + 1), "] ", words]
                .into_iter()
                .for_each(|part| inked.push(part, Ink::Block(block)));
            [(sign, Ink::Block(block)), ("", Ink::Plain)]
        };
        let note = |sign: Sign, words: &str, inked: &mut Inked| {
            inked.push(words, Ink::Faint);
            signs_of(row.block, sign)
        };
        *signs = match &row.content {
            Content::Text(text) => {
                self.text(text, column, inked);
                signs_of(row.block, text.sign)
            }
            &Content::Departure(block) => {
                let signs = labelled("< ", block, &places::destination(script, block));
                [": ", &places::quotation(script, block)].into_iter().for_each(|part| inked.push(part, Ink::Faint));
                signs
            }
            Content::Arrival { block, form } => {
                labelled("> ", *block, &(places::origin(script, *block) + &phrases::changes(script, *block, form)))
            }
            Content::Note(words) => note(Sign::Reformatted, &format!("({words})"), inked),
            Content::Unchanged(lines) if row.block.is_none() => {
                let numbering = &self.source.file.pair().documents.new.numbering;
                let range = phrases::line_range(&(numbering.number(lines.start)..=numbering.number(lines.end - 1)));
                let extent = if self.source.is_mostly_rewrapped(lines) { "" } else { " in places" };
                note(Sign::Reformatted, &format!("({range} re-wrapped{extent})"), inked)
            }
            Content::Unchanged(lines) => {
                let is_rewrapped = self.source.rewrapped(self.source.bytes_of(lines)).is_some();
                note(Sign::Same, &format!("... {} ...", phrases::folded(lines.len(), is_rewrapped)), inked)
            }
            Content::Hunk(_) | Content::Listed(_) | Content::End => note(Sign::Same, "", inked),
        }
    }

    fn text(&self, text: &Text, column: Option<Side>, inked: &mut Inked) {
        let plain = |inked: &mut Inked, bytes: &[u8], ink| inked.push(&text::exposed(bytes, Exposure::Hazards), ink);
        let mut follows_deletion = false;
        for piece in &text.pieces {
            match piece {
                Piece::Same(bytes) if column == Some(Side::Old) => {
                    plain(inked, &self.source.old_form(bytes.clone()), Ink::Plain)
                }
                Piece::Same(bytes) => plain(inked, &self.source.text[bytes.clone()], Ink::Plain),
                Piece::Shared(bytes) => plain(inked, bytes, text.only().map_or(Ink::Plain, Ink::Row)),
                Piece::Elided(_) => inked.push(if inked.text.is_empty() { "[...] " } else { " [...] " }, Ink::Faint),
                Piece::Changed(mark) if column != Some(mark.side.other()) && !mark.text.is_empty() => {
                    // Without brackets, an old word and its replacement would run together.
                    if follows_deletion && self.colors.is_some() && column.is_none() && !mark.is_space {
                        inked.push(" ", Ink::Plain);
                    }
                    self.mark(mark, text, inked);
                }
                Piece::Changed(_) => {}
                &(Piece::Left(block) | Piece::Hole(block)) => {
                    inked.push(&format!("[<{}]", block + 1), Ink::Block(block))
                }
                &Piece::Opens(block) => inked.push(&format!("[{}>", block + 1), Ink::Block(block)),
                &Piece::Closes(block) => inked.push("]", Ink::Block(block)),
            }
            follows_deletion =
                matches!(piece, Piece::Changed(mark) if mark.side == Side::Old && !mark.text.ends_with(b" "));
        }
    }

    fn mark(&self, mark: &Mark, row: &Text, inked: &mut Inked) {
        let (ink, needs_brackets) = match row.only() {
            None => (Ink::Inline(mark.side), true),
            Some(_) if row.has_emphasis() => (Ink::Emphasis(mark.side), !mark.is_subtle),
            Some(_) => (Ink::Row(mark.side), false),
        };
        let brackets =
            (needs_brackets && self.colors.is_none()).then(|| Pair::new(["[-", "-]"], ["{+", "+}"])[mark.side]);
        brackets.into_iter().for_each(|[open, _]| inked.push(open, ink));
        mark.parts(self.colors.is_some(), |part, is_emphasised| {
            inked.push(part, if is_emphasised { Ink::Emphasis(mark.side) } else { ink })
        });
        brackets.into_iter().for_each(|[_, close]| inked.push(close, ink));
    }
}

pub(super) fn signs_of(block: Option<usize>, sign: Sign) -> Signs {
    let own = match sign {
        Sign::Only(side) => (Pair::new("-", "+")[side], Ink::Row(side)),
        Sign::Edited => ("*", Ink::Title),
        Sign::Reordered => (">", Ink::Block(0)),
        Sign::Reformatted if block.is_none() => ("~", Ink::Faint),
        Sign::Reformatted | Sign::Same => (" ", Ink::Plain),
    };
    block.map_or([own, (" ", Ink::Plain)], |block| [("|", Ink::Block(block)), own])
}
