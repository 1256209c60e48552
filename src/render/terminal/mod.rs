//! The renderers for a terminal, and what they share: the file's header and the look of a row.

mod columns;
mod ink;
mod painter;
mod replaced;
mod summary;
mod theme;
mod view;
mod wrap;

use std::io::{self, Write};

pub use columns::side_by_side;
pub(super) use ink::Ink;
use painter::Painter;
pub use replaced::is_folded;
use replaced::{Sieve, Sifted};
pub use summary::summary;
pub(super) use theme::Theme;
pub use view::view;

use super::layout::{self, Content, Row};
use super::{Style, phrases};
use crate::{FileScript, parallel};

fn write_line(text: &str, ink: Ink, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    wrap::wrap(text, style.width.unwrap_or(usize::MAX)).try_for_each(|line| {
        ink.write(&text[line], style.colors(), out)?;
        out.write_all(b"\n")
    })
}

/// Writes the header and hunk headings of `file`. `write_row` gets the other rows, and `None` where a hunk ends.
fn write_file<'a>(
    file: FileScript<'a>,
    style: &'a Style,
    out: &mut dyn Write,
    write_row: impl FnMut(&Painter<'a>, Option<Row<'a>>, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if !file.differs() {
        return Ok(());
    }
    let pair = file.pair();
    let write_line = |text: &str, ink: Ink, out: &mut dyn Write| write_line(text, ink, style, out);
    if pair.is_binary() && pair.bytes_differ() {
        let status = phrases::status(file);
        if !status.is_empty() {
            write_line(&format!("{}: {}", phrases::title(file), status.join(", ")), Ink::Title, out)?;
        }
        writeln!(out, "{}", phrases::binary_files_differ(pair))?;
        return phrases::notes(file).iter().try_for_each(|note| write_line(&format!("note: {note}"), Ink::Plain, out));
    }
    let painter = Painter::new(file, style);
    let lay_out = |give: &mut dyn FnMut(Row<'a>)| {
        if file.text_differs() {
            layout::each_row(painter.source, give);
        }
    };
    parallel::stream(size(file), lay_out, |rows| write_text(&painter, rows, style, out, write_row))
}

fn size(file: FileScript) -> usize {
    file.pair().texts().map(<[u8]>::len).sum()
}

fn write_text<'a>(
    painter: &Painter<'a>,
    rows: &mut dyn Iterator<Item = Row<'a>>,
    style: &Style,
    out: &mut dyn Write,
    mut write_row: impl FnMut(&Painter<'a>, Option<Row<'a>>, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let file = painter.source.file;
    let write_line = |text: &str, ink: Ink, out: &mut dyn Write| write_line(text, ink, style, out);
    let (counts, mut sieve) = parallel::join(size(file), || phrases::summary(file), || Sieve::new(file, style));
    let (header, folded) = (format!("{}: {counts}", phrases::title(file)), sieve.whole());
    match &folded {
        Some(folded) => write_line(&format!("{header}, {folded}"), Ink::Plain, out)?,
        None => write_line(&header, Ink::Title, out)?,
    }
    phrases::notes(file).iter().try_for_each(|note| write_line(&format!("note: {note}"), Ink::Plain, out))?;
    replaced::list(file, style).iter().try_for_each(|line| write_line(line, Ink::Heading, out))?;
    if !file.text_differs() || folded.is_some() {
        return Ok(());
    }

    let mut last_shown = None;
    let mut write_shown = |row: Row<'a>, out: &mut dyn Write| match &row.content {
        Content::Listed(_) | Content::End => write_row(painter, None, out),
        Content::Hunk(heading) => {
            write_row(painter, None, out)?;
            out.write_all(b"\n")?;
            heading.iter().try_for_each(|heading| write_line(&format!("@ {heading}"), Ink::Heading, out))
        }
        Content::Unchanged(lines) if row.block.is_none() => {
            write_row(painter, None, out)?;
            let Some(rewrapped) = painter.source.rewrapped(painter.source.bytes_of(lines)) else { return Ok(()) };
            if last_shown != Some(rewrapped.start() - 1) {
                out.write_all(b"\n")?;
            }
            let row = match rewrapped.into_inner() {
                (first, last) if first == last => painter.source.unchanged_row(first, None),
                (first, last) => painter.source.row_at(first, None, Content::Unchanged(first..last + 1)),
            };
            write_row(painter, Some(row), out)
        }
        _ => {
            last_shown = row.lines.new.or(last_shown);
            write_row(painter, Some(row), out)
        }
    };
    let mut emit = |sifted| match sifted {
        Sifted::Row(row) => write_shown(row, out),
        Sifted::Folded(words) => {
            write_shown(Row::new(None, None, None, Content::Hunk(None)), out)?;
            write_line(&format!("({words})"), Ink::Faint, out)
        }
    };
    for row in rows {
        sieve.take(row, &mut emit)?;
    }
    sieve.finish(&mut emit)?;
    write_row(painter, None, out)
}
