//! The two renderers for a terminal, and what they share: the file's header and the look of a row.

mod columns;
mod ink;
mod view;
mod wrap;

use std::io::{self, Write};

pub use columns::side_by_side;
pub(super) use ink::Ink;
use ink::Inked;
pub use view::view;

use super::layout::{self, Content, Context, Piece, Row, Source, Text};
use super::{Style, phrases};
use crate::FileScript;
use crate::pair::{Pair, Side};
use crate::text::{self, Exposure};

/// One row, ready to be placed in one column or two.
struct Cell {
    sign: Inked,
    text: Inked,
}

#[derive(Clone, Copy)]
struct Painter<'a> {
    source: Source<'a>,
    color: bool,
    /// The width of the largest line number.
    digits: usize,
}

/// Writes the header and hunk headings of `file`. `write_row` gets the other rows, and `None` where a hunk ends.
fn write_file<'a>(
    file: FileScript<'a>,
    style: &Style,
    out: &mut dyn Write,
    mut write_row: impl FnMut(&Painter<'a>, Option<Row<'a>>, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if !file.differs() {
        return Ok(());
    }
    let pair = file.pair();
    let write_line = |text: &str, ink: Ink, out: &mut dyn Write| {
        wrap::wrap(text, style.width.unwrap_or(usize::MAX)).into_iter().try_for_each(|line| {
            ink.write(&text[line], style.color, out)?;
            out.write_all(b"\n")
        })
    };
    if pair.is_binary() && pair.bytes_differ() {
        let status = phrases::status(file);
        if !status.is_empty() {
            write_line(&format!("{}: {}", phrases::title(file), status.join(", ")), Ink::Title, out)?;
        }
        return writeln!(out, "{}", phrases::binary_files_differ(pair));
    }
    write_line(&format!("{}: {}", phrases::title(file), phrases::summary(file)), Ink::Title, out)?;
    phrases::notes(file).iter().try_for_each(|note| write_line(&format!("note: {note}"), Ink::Plain, out))?;
    if !file.text_differs() {
        return Ok(());
    }

    let painter = Painter::new(file, style.color);
    let mut last_shown = None;
    layout::lay_out(file, Context::of_lines(style.context()), |mut row| match &row.content {
        Content::End => write_row(&painter, None, out),
        Content::Hunk(heading) => {
            out.write_all(b"\n")?;
            heading.map_or(Ok(()), |heading| write_line(&format!("@ {}", phrases::heading(heading)), Ink::Heading, out))
        }
        Content::Unchanged(lines) if row.block.is_none() => {
            write_row(&painter, None, out)?;
            let Some(rewrapped) = painter.source.rewrapped(painter.source.bytes_of(lines)) else { return Ok(()) };
            if last_shown != Some(rewrapped.start() - 1) {
                out.write_all(b"\n")?;
            }
            row.lines = painter.source.numbers(*rewrapped.start());
            row.content = Content::Unchanged(*rewrapped.start()..rewrapped.end() + 1);
            if rewrapped.start() == rewrapped.end() {
                row = painter.source.unchanged_row(*rewrapped.start(), None);
            }
            write_row(&painter, Some(row), out)
        }
        _ => {
            last_shown = row.lines.new.or(last_shown);
            write_row(&painter, Some(row), out)
        }
    })?;
    write_row(&painter, None, out)
}

impl<'a> Painter<'a> {
    fn new(file: FileScript<'a>, color: bool) -> Self {
        const MIN_DIGITS: usize = 3;
        let own = file.pair().documents.as_ref().map(|document| document.lines().count()).larger();
        let largest = file.arrivals().map(|block| *file.script.blocks[block].old.lines.end()).fold(own, usize::max);
        Painter { source: Source::new(file), color, digits: largest.to_string().len().max(MIN_DIGITS) }
    }

    /// Line numbers, each with a space after it.
    fn numbers(&self, lines: &[Option<usize>]) -> String {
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
    fn cell(&self, row: &Row, column: Option<Side>) -> Cell {
        let script = self.source.file.script;
        let labelled = |sign: &str, block: usize, words: String| Cell {
            sign: Inked::of(sign, Ink::Block(block)),
            text: Inked::of(&format!("[{}] {words}", block + 1), Ink::Block(block)),
        };
        let note = |is_form: bool, words: String| Cell {
            sign: self.sign(row.block, None, is_form),
            text: Inked::of(&words, Ink::Faint),
        };
        match &row.content {
            Content::Text(text) => {
                Cell { sign: self.sign(row.block, text.only, text.is_rewrapped), text: self.text(text, column) }
            }
            &Content::Departure(block) => {
                let mut cell = labelled("< ", block, phrases::destination(script, block));
                cell.text.push(&format!(": {}", phrases::quotation(script, block)), Ink::Faint);
                cell
            }
            Content::Arrival { block, form } => {
                labelled("> ", *block, phrases::origin(script, *block) + &phrases::changes(script, *block, form))
            }
            Content::Reindented(words) => note(true, words.clone()),
            Content::Unchanged(lines) if row.block.is_none() => {
                note(true, format!("{} re-wrapped", phrases::line_range(&(lines.start..=lines.end - 1))))
            }
            Content::Unchanged(lines) => {
                let is_rewrapped = self.source.rewrapped(self.source.bytes_of(lines)).is_some();
                note(false, format!("... {} ...", phrases::folded(lines.len(), is_rewrapped)))
            }
            Content::Hunk(_) | Content::End => note(false, String::new()),
        }
    }

    /// The two columns between the numbers and the text.
    fn sign(&self, block: Option<usize>, only: Option<Side>, is_reformatted: bool) -> Inked {
        let mut sign = block.map_or_else(Inked::default, |block| Inked::of("|", Ink::Block(block)));
        match only {
            Some(side) => sign.push(Pair::new("-", "+")[side], Ink::Row(side)),
            None if is_reformatted && block.is_none() => sign.push("~", Ink::Faint),
            None => {}
        }
        sign.push(&"  "[sign.text.len()..], Ink::Plain);
        sign
    }

    fn text(&self, text: &Text, column: Option<Side>) -> Inked {
        let (mut inked, mut same) = (Inked::for_a_line(), String::new());
        let shows = |side: Side| column != Some(side.other());
        for piece in &text.pieces {
            match piece {
                Piece::Same(bytes) => {
                    same.clear();
                    match column {
                        Some(Side::Old) => {
                            text::expose(&self.source.old_form(bytes.clone()), Exposure::Hazards, &mut same)
                        }
                        _ => text::expose(&self.source.text[bytes.clone()], Exposure::Hazards, &mut same),
                    }
                    inked.push(&same, Ink::Plain);
                }
                Piece::Elided(_) => inked.push(if inked.text.is_empty() { "[...] " } else { " [...] " }, Ink::Faint),
                Piece::Changed(mark) if shows(mark.side) && !mark.text.is_empty() => {
                    let [open, close] =
                        if self.color { [""; 2] } else { Pair::new(["[-", "-]"], ["{+", "+}"])[mark.side] };
                    let ink = if text.only.is_some() { Ink::Row(mark.side) } else { Ink::Inline(mark.side) };
                    inked.push(open, ink);
                    mark.parts(self.color, |part, is_emphasised| {
                        inked.push(part, if is_emphasised { Ink::Emphasis(mark.side) } else { ink })
                    });
                    inked.push(close, ink);
                }
                Piece::Changed(_) => {}
                &(Piece::Left(block) | Piece::Hole(block)) => {
                    inked.push(&format!("[<{}]", block + 1), Ink::Block(block))
                }
                &Piece::Opens(block) => inked.push(&format!("[{}>", block + 1), Ink::Block(block)),
                &Piece::Closes(block) => inked.push("]", Ink::Block(block)),
            }
        }
        inked
    }
}
