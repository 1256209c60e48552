//! Writes one file: its header, its notes, and its hunks with their headings.

use std::io::{self, Write};
use std::ops::Range;

use super::header::{self, Header};
use super::painter::{self, Painter};
use super::replaced::{self, Sieve, Sifted};
use super::{Ink, write_line};
use crate::render::layout::{self, Content, Row};
use crate::render::{Style, phrases};
use crate::{FileScript, parallel};

/// Sets rows in one column or in two. It may hold some back, to set old and new ones in a better order.
pub(super) trait Arrangement<'a> {
    fn take(&mut self, painter: &Painter<'a>, row: Row<'a>, out: &mut dyn Write) -> io::Result<()>;

    /// Writes the rows that it has held back.
    fn flush(&mut self, painter: &Painter<'a>, out: &mut dyn Write) -> io::Result<()>;
}

/// Whether a file's view is one line: it is generated, or it holds nothing but repeated replacements.
pub fn is_folded(file: FileScript, style: &Style) -> bool {
    is_left_out(file, style) || Sieve::new(file, style).is_empty()
}

fn is_left_out(file: FileScript, style: &Style) -> bool {
    style.is_generated && !style.expand && file.text_differs()
}

pub(super) fn write<'a>(
    file: FileScript<'a>,
    style: &'a Style,
    arrangement: impl Arrangement<'a>,
    out: &mut dyn Write,
) -> io::Result<()> {
    if !file.differs() {
        return Ok(());
    }
    if file.pair().is_binary() && file.pair().bytes_differ() {
        return write_binary(file, style, out);
    }
    let painter = Painter::new(file, style);
    let size = file.pair().texts().map(<[u8]>::len).sum();
    let has_rows = file.text_differs() && !is_left_out(file, style);
    let source = painter.source;
    let lay_out = |give: &mut dyn FnMut(Row<'a>)| {
        if has_rows {
            layout::each_row(source, give);
        }
    };
    parallel::stream(size, lay_out, |rows| {
        let (counts, mut sieve) = parallel::join(size, || phrases::summary(file), || Sieve::new(file, style));
        let folded =
            if is_left_out(file, style) { Some("generated (--expand shows it)".to_owned()) } else { sieve.whole() };
        write_head(&painter, counts, folded.as_deref(), out)?;
        if !has_rows || folded.is_some() {
            return Ok(());
        }
        let mut body = Body { painter: &painter, arrangement, heading: String::new(), last_shown: None, out };
        for row in rows {
            sieve.take(row, &mut |sifted| body.write(sifted))?;
        }
        sieve.finish(&mut |sifted| body.write(sifted))?;
        body.flush()
    })
}

fn write_binary(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let status = phrases::status(file);
    if style.signposts || !status.is_empty() {
        super::write_header(&phrases::title(file), &status.join(", "), style, out)?;
    }
    writeln!(out, "{}", phrases::binary_files_differ(file.pair()))?;
    write_notes(file, style, out)
}

/// `folded` says why nothing follows, if nothing does.
fn write_head(painter: &Painter, counts: String, folded: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let Painter { source, style, .. } = *painter;
    let facts = match folded {
        Some(reason) => format!("{counts}, {reason}"),
        None => counts,
    };
    let title = phrases::title(source.file);
    Header { title: &title, facts: &facts, address: painter.address_of_file(), is_folded: folded.is_some() }
        .write(style, out)?;
    write_notes(source.file, style, out)?;
    for line in replaced::list(source.file, style) {
        write_line(&line, Ink::Heading, style, out)?;
    }
    Ok(())
}

fn write_notes(file: FileScript, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    for note in phrases::notes(file) {
        write_line(&format!("note: {note}"), Ink::Plain, style, out)?;
    }
    Ok(())
}

struct Body<'a, 'b, A> {
    painter: &'b Painter<'a>,
    arrangement: A,
    /// The heading that holds now. It is empty if none does.
    heading: String,
    /// The last new line that has a row.
    last_shown: Option<usize>,
    out: &'b mut dyn Write,
}

impl<'a, A: Arrangement<'a>> Body<'a, '_, A> {
    fn write(&mut self, sifted: Sifted<'a>) -> io::Result<()> {
        let row = match sifted {
            Sifted::Row(row) => row,
            Sifted::Folded(words) => {
                self.part()?;
                return write_line(&format!("({words})"), Ink::Faint, self.painter.style, self.out);
            }
        };
        match row.content {
            Content::Listed(_) | Content::End => self.flush(),
            Content::Hunk(heading) => self.start_hunk(heading, row.lines.new.unwrap_or(1), row.block),
            Content::Unchanged(lines) if row.block.is_none() => self.tell_of_rewrapping(&lines),
            _ => {
                self.last_shown = row.lines.new.or(self.last_shown);
                self.take(row)
            }
        }
    }

    fn take(&mut self, row: Row<'a>) -> io::Result<()> {
        self.arrangement.take(self.painter, row, self.out)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.arrangement.flush(self.painter, self.out)
    }

    /// Sets what follows apart from the rows so far.
    fn part(&mut self) -> io::Result<()> {
        self.flush()?;
        self.out.write_all(b"\n")
    }

    /// A heading is written where it changes. Where the last one ends and there is no other, a place stands for it.
    fn start_hunk(&mut self, heading: Option<String>, line: usize, block: Option<usize>) -> io::Result<()> {
        let is_new = heading.as_ref().is_some_and(|heading| *heading != self.heading);
        if let Some(heading) = heading {
            self.heading = heading;
        }
        let Painter { source, style, .. } = *self.painter;
        let words = || if self.heading.is_empty() { source.numbering().place(line) } else { self.heading.clone() };
        let words = is_new.then(words);
        if block.is_some() {
            return words.map_or(Ok(()), |words| self.take(Row::new(None, None, block, Content::Hunk(Some(words)))));
        }
        self.part()?;
        if style.signposts && painter::has_own_lines(source.document()) {
            return header::write_signpost(self.painter, &self.heading, line, self.out);
        }
        words.map_or(Ok(()), |words| write_line(&format!("@ {words}"), Ink::Heading, style, self.out))
    }

    /// Says which of some `lines` between two hunks were re-wrapped, if any were.
    fn tell_of_rewrapping(&mut self, lines: &Range<usize>) -> io::Result<()> {
        self.flush()?;
        let source = self.painter.source;
        let Some(rewrapped) = source.rewrapped(source.bytes_of(lines)) else { return Ok(()) };
        let (first, last) = rewrapped.into_inner();
        if self.last_shown != Some(first - 1) {
            self.part()?;
        }
        if first == last {
            return self.take(source.unchanged_row(first, None));
        }
        let numbers = source.numbering().number(first)..=source.numbering().number(last);
        let extent = if source.is_mostly_rewrapped(&(first..last + 1)) { "" } else { " in places" };
        let words = format!("{} re-wrapped{extent}", phrases::line_range(&numbers));
        self.take(source.row_at(first, None, Content::Note(words)))
    }
}
