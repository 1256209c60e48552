//! The look of one row in a terminal.

use super::ink::{Ink, Inked};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::render::layout::{Content, Context, Mark, Piece, Row, Sign, Source, Text};
use crate::render::{Palette, Style, phrases, places};
use crate::text::{self, Exposure};

/// Each line of context is worth a few words within a long line.
const CHARACTERS_PER_LINE: usize = 24;

/// One row, ready to be placed in one column or two.
pub(super) struct Cell {
    pub sign: Inked,
    pub text: Inked,
}

#[derive(Clone, Copy)]
pub(super) struct Painter<'a> {
    pub source: Source<'a>,
    pub colors: Option<Palette>,
    /// The width of the largest line number.
    pub digits: usize,
}

impl<'a> Painter<'a> {
    pub fn new(file: FileScript<'a>, style: &Style) -> Self {
        const MIN_DIGITS: usize = 3;
        let own =
            file.pair().documents.as_ref().map(|document| document.numbering.number(document.lines().count())).larger();
        let sources = file
            .arrivals()
            .map(|block| file.old_document(Some(block)).numbering.number(*file.script.blocks[block].old.lines.end()));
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

    /// Line numbers, each with a space after it.
    pub fn numbers(&self, lines: &[Option<usize>]) -> String {
        let mut numbers = String::with_capacity(lines.len() * (self.digits + 1));
        for line in lines {
            let mut buffer = itoa::Buffer::new();
            let digits = line.map_or("", |line| buffer.format(line));
            numbers.extend(std::iter::repeat_n(' ', self.digits.saturating_sub(digits.len())));
            numbers.extend([digits, " "]);
        }
        numbers
    }

    /// A row as the view shows it, or with `column` what one side shows of it.
    pub fn cell(&self, row: &Row, column: Option<Side>) -> Cell {
        let script = self.source.file.script;
        let labelled = |sign: &str, block: usize, words: String| Cell {
            sign: Inked::of(sign, Ink::Block(block)),
            text: Inked::of(&format!("[{}] {words}", block + 1), Ink::Block(block)),
        };
        let note =
            |sign: Sign, words: &str| Cell { sign: self.sign(row.block, sign), text: Inked::of(words, Ink::Faint) };
        match &row.content {
            Content::Text(text) => Cell { sign: self.sign(row.block, text.sign), text: self.text(text, column) },
            &Content::Departure(block) => {
                let mut cell = labelled("< ", block, places::destination(script, block));
                cell.text.push(&format!(": {}", places::quotation(script, block)), Ink::Faint);
                cell
            }
            Content::Arrival { block, form } => {
                labelled("> ", *block, places::origin(script, *block) + &phrases::changes(script, *block, form))
            }
            Content::Note(words) => note(Sign::Reformatted, &format!("({words})")),
            Content::Unchanged(lines) if row.block.is_none() => {
                let numbering = &self.source.file.pair().documents.new.numbering;
                let range = phrases::line_range(&(numbering.number(lines.start)..=numbering.number(lines.end - 1)));
                let extent = if self.source.is_mostly_rewrapped(lines) { "" } else { " in places" };
                note(Sign::Reformatted, &format!("({range} re-wrapped{extent})"))
            }
            Content::Unchanged(lines) => {
                let is_rewrapped = self.source.rewrapped(self.source.bytes_of(lines)).is_some();
                note(Sign::Same, &format!("... {} ...", phrases::folded(lines.len(), is_rewrapped)))
            }
            Content::Hunk(_) | Content::Listed(_) | Content::End => note(Sign::Same, ""),
        }
    }

    /// The two columns between the numbers and the text.
    pub fn sign(&self, block: Option<usize>, sign: Sign) -> Inked {
        let mut inked = block.map_or_else(Inked::default, |block| Inked::of("|", Ink::Block(block)));
        match sign {
            Sign::Only(side) => inked.push(Pair::new("-", "+")[side], Ink::Row(side)),
            Sign::Edited => inked.push("*", Ink::Title),
            Sign::Reordered => inked.push(">", Ink::Block(0)),
            Sign::Reformatted if block.is_none() => inked.push("~", Ink::Faint),
            Sign::Reformatted | Sign::Same => {}
        }
        inked.push(&"  "[inked.text.len()..], Ink::Plain);
        inked
    }

    fn text(&self, text: &Text, column: Option<Side>) -> Inked {
        let (mut inked, mut exposed) = (Inked::for_a_line(), String::new());
        let mut plain = |inked: &mut Inked, bytes: &[u8], ink: Ink| {
            exposed.clear();
            text::expose(bytes, Exposure::Hazards, &mut exposed);
            inked.push(&exposed, ink);
        };
        let mut follows_deletion = false;
        for piece in &text.pieces {
            match piece {
                Piece::Same(bytes) if column == Some(Side::Old) => {
                    plain(&mut inked, &self.source.old_form(bytes.clone()), Ink::Plain)
                }
                Piece::Same(bytes) => plain(&mut inked, &self.source.text[bytes.clone()], Ink::Plain),
                Piece::Shared(bytes) => plain(&mut inked, bytes, text.only().map_or(Ink::Plain, Ink::Row)),
                Piece::Elided(_) => inked.push(if inked.text.is_empty() { "[...] " } else { " [...] " }, Ink::Faint),
                Piece::Changed(mark) if column != Some(mark.side.other()) && !mark.text.is_empty() => {
                    // Without brackets, an old word and its replacement would run together.
                    if follows_deletion && self.colors.is_some() && column.is_none() && !mark.is_space {
                        inked.push(" ", Ink::Plain);
                    }
                    self.mark(mark, text, &mut inked);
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
        inked
    }

    fn mark(&self, mark: &Mark, row: &Text, inked: &mut Inked) {
        let (ink, needs_brackets) = match row.only() {
            None => (Ink::Inline(mark.side), true),
            Some(_) if row.has_emphasis() => (Ink::Emphasis(mark.side), !mark.is_subtle),
            Some(_) => (Ink::Row(mark.side), false),
        };
        let [open, close] = if needs_brackets && self.colors.is_none() {
            Pair::new(["[-", "-]"], ["{+", "+}"])[mark.side]
        } else {
            [""; 2]
        };
        inked.push(open, ink);
        mark.parts(self.colors.is_some(), |part, is_emphasised| {
            inked.push(part, if is_emphasised { Ink::Emphasis(mark.side) } else { ink })
        });
        inked.push(close, ink);
    }
}
