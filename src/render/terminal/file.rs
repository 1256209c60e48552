//! Writes one file: its header, its notes, and its hunks with their headings.

use std::io::{self, Write};
use std::ops::Range;

use super::header::{self, Header};
use super::painter::{self, Painter};
use super::replaced::{self, HunkFolder, RowOrFold};
use super::{Ink, write_line};
use crate::render::layout::{self, Content, Row};
use crate::render::{Style, phrases};
use crate::{FileScript, parallel};

/// Sets rows in one column or in two. It may hold some back, to set old and new ones in a better order.
pub(super) trait RowArranger<'a> {
    fn take(&mut self, painter: &Painter<'a>, row: Row<'a>, out: &mut dyn Write) -> io::Result<()>;

    /// Writes the rows that it has held back.
    fn flush(&mut self, painter: &Painter<'a>, out: &mut dyn Write) -> io::Result<()>;
}

/// Whether a file's view is one line: it is generated, or it holds nothing but repeated replacements.
pub fn is_folded(file: FileScript, style: &Style) -> bool {
    is_left_out(file, style) || HunkFolder::new(file, style).folds_whole_file()
}

/// Whether a file is generated, so that its rows are left out.
fn is_left_out(file: FileScript, style: &Style) -> bool {
    style.is_generated && !style.expand && file.text_differs()
}

pub(super) fn write<'a>(
    file: FileScript<'a>,
    style: &'a Style,
    arranger: impl RowArranger<'a>,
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
    let view = painter.view;
    let lay_out = |give: &mut dyn FnMut(Row<'a>)| {
        if has_rows {
            layout::each_row(view, give);
        }
    };
    // In a large file, a second thread lays out the rows while this one paints them.
    parallel::stream(size, lay_out, |rows| {
        let (counts, mut folder) = parallel::join(size, || phrases::summary(file), || HunkFolder::new(file, style));
        let why_folded = if is_left_out(file, style) {
            Some("generated (--expand shows it)".to_owned())
        } else {
            folder.describe_whole_file()
        };
        write_head(&painter, counts, why_folded.as_deref(), out)?;
        if !has_rows || why_folded.is_some() {
            return Ok(());
        }
        let mut hunks = HunkWriter { painter: &painter, arranger, heading: String::new(), last_shown: None, out };
        for row in rows {
            folder.take(row, &mut |item| hunks.write(item))?;
        }
        folder.finish(&mut |item| hunks.write(item))?;
        hunks.flush()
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

/// Writes all that stands above the rows. If none follow, `why_folded` gives the reason.
fn write_head(painter: &Painter, counts: String, why_folded: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    let Painter { view, style, .. } = *painter;
    let facts = match why_folded {
        Some(reason) => format!("{counts}, {reason}"),
        None => counts,
    };
    let title = phrases::title(view.file);
    let header =
        Header { title: &title, facts: &facts, address: painter.address_of_file(), is_folded: why_folded.is_some() };
    header.write(style, out)?;
    write_notes(view.file, style, out)?;
    for line in replaced::list(view.file, style) {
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

struct HunkWriter<'a, 'b, A> {
    painter: &'b Painter<'a>,
    arranger: A,
    /// The heading that holds now. It is empty if none does.
    heading: String,
    /// The last new line that has a row.
    last_shown: Option<usize>,
    out: &'b mut dyn Write,
}

impl<'a, A: RowArranger<'a>> HunkWriter<'a, '_, A> {
    fn write(&mut self, item: RowOrFold<'a>) -> io::Result<()> {
        let row = match item {
            RowOrFold::Row(row) => row,
            RowOrFold::Fold(words) => {
                self.write_blank_line()?;
                return write_line(&format!("({words})"), Ink::Faint, self.painter.style, self.out);
            }
        };
        match row.content {
            Content::Listed(_) | Content::BlockEnd => self.flush(),
            Content::Hunk(heading) => self.start_hunk(heading, row.lines.new.unwrap_or(1), row.block),
            Content::Unchanged(lines) if row.block.is_none() => self.note_rewrapping(&lines),
            _ => {
                self.last_shown = row.lines.new.or(self.last_shown);
                self.take(row)
            }
        }
    }

    fn take(&mut self, row: Row<'a>) -> io::Result<()> {
        self.arranger.take(self.painter, row, self.out)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.arranger.flush(self.painter, self.out)
    }

    fn write_blank_line(&mut self) -> io::Result<()> {
        self.flush()?;
        self.out.write_all(b"\n")
    }

    /// Starts a hunk at a new `line`. Within a `block`, it only writes a row with the heading, if that changed.
    fn start_hunk(&mut self, heading: Option<String>, line: usize, block: Option<usize>) -> io::Result<()> {
        let Painter { view, style, .. } = *self.painter;
        let mut words = None;
        if let Some(heading) = heading
            && heading != self.heading
        {
            // Where the last heading ends and there is no other, a place such as "line 12" stands for it.
            words = Some(if heading.is_empty() { view.numbering().place(line) } else { heading.clone() });
            self.heading = heading;
        }
        if block.is_some() {
            if words.is_some() {
                self.take(Row::new(None, None, block, Content::Hunk(words)))?;
            }
            return Ok(());
        }
        self.write_blank_line()?;
        if style.signposts && painter::has_own_lines(view.document()) {
            header::write_signpost(self.painter, &self.heading, line, self.out)?;
        } else if let Some(words) = words {
            write_line(&format!("@ {words}"), Ink::Heading, style, self.out)?;
        }
        Ok(())
    }

    /// Says which of some `lines` between two hunks were re-wrapped, if any were.
    fn note_rewrapping(&mut self, lines: &Range<usize>) -> io::Result<()> {
        self.flush()?;
        let view = self.painter.view;
        let Some(rewrapped) = view.rewrapped(view.bytes_of(lines)) else { return Ok(()) };
        let (first, last) = rewrapped.into_inner();
        if self.last_shown != Some(first - 1) {
            self.write_blank_line()?;
        }
        if first == last {
            return self.take(view.unchanged_row(first, None));
        }
        let numbers = view.numbering().number(first)..=view.numbering().number(last);
        let extent = if view.is_mostly_rewrapped(&(first..last + 1)) { "" } else { " in places" };
        let words = format!("{} re-wrapped{extent}", phrases::line_range(&numbers));
        self.take(view.row_at(first, None, Content::Note(words)))
    }
}
