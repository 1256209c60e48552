//! The summary for a terminal.

use std::io::{self, Write};

use super::{Ink, wrap};
use crate::Script;
use crate::pair::Side;
use crate::render::Style;
use crate::render::summary::{Digest, FileDigest, SectionSign, replacements};
use crate::script::Replacements;
use crate::summary::Summary;

/// A longer name pushes only its own line to the right.
const MAX_NAME_COLUMNS: usize = 56;
/// The columns between a name and what is said of it.
const GAP: usize = 3;
/// With less room beside the names than this, wrapping is left to the terminal.
const MIN_TEXT_COLUMNS: usize = 16;

/// Writes what happened section by section, and the repeated replacements; nothing if no file differs.
///
/// The lesser changes are only counted where all would not fit on a screen, unless `style.expand` is set.
pub fn summary(script: &Script, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let summary = Summary::of(script);
    let digest = Digest::of(&summary, style.expand);
    let mut printer = SummaryPrinter { style, out, has_written: false };
    if let Some(headline) = &digest.headline {
        printer.line(headline, Ink::Title)?;
    }
    for file in &digest.files {
        printer.file(&digest, file)?;
    }
    if let Some(other_files) = &digest.other_files {
        printer.blank_line()?;
        printer.line(other_files, Ink::Plain)?;
    }
    printer.replacements(script)
}

fn ink(sign: SectionSign) -> Ink {
    match sign {
        SectionSign::Edited | SectionSign::Reformatted => Ink::Plain,
        SectionSign::Moved | SectionSign::Left => Ink::Block(0),
        SectionSign::New => Ink::Row(Side::New),
        SectionSign::Deleted => Ink::Row(Side::Old),
    }
}

/// A name, and the words that are said of it.
struct NamedRow {
    name: String,
    ink: Ink,
    words: String,
}

struct SummaryPrinter<'p> {
    style: &'p Style,
    out: &'p mut dyn Write,
    has_written: bool,
}

impl SummaryPrinter<'_> {
    fn file(&mut self, digest: &Digest, file: &FileDigest) -> io::Result<()> {
        self.blank_line()?;
        self.line(&format!("{}: {}", file.title, file.headline), Ink::Title)?;
        for note in &file.notes {
            self.line(&format!("note: {note}"), Ink::Plain)?;
        }
        let is_the_only_file = digest.headline.is_none();
        if is_the_only_file && (!file.lines.is_empty() || file.rest.is_some()) {
            self.blank_line()?;
        }
        self.table(digest.lines(file).map(|line| NamedRow {
            name: format!("{} {}", line.sign.symbol(), line.name),
            ink: ink(line.sign),
            words: line.sentence(),
        }))?;
        if let Some(rest) = &file.rest {
            self.line(&format!("  {rest}"), Ink::Faint)?;
        }
        Ok(())
    }

    fn replacements(&mut self, script: &Script) -> io::Result<()> {
        let expand = self.style.expand;
        let all = (expand && script.replacements().has_more).then(|| Replacements::all(script));
        let found = all.as_ref().unwrap_or(script.replacements());
        if !found.list.is_empty() {
            self.blank_line()?;
        }
        self.table(found.list.iter().map(|replacement| NamedRow {
            name: replacements::name(replacement),
            ink: Ink::Heading,
            words: replacements::plain_account(script, replacement, expand),
        }))?;
        if found.has_more {
            self.line("and rarer replacements", Ink::Faint)?;
        }
        Ok(())
    }

    /// The output does not start with one.
    fn blank_line(&mut self) -> io::Result<()> {
        if self.has_written { writeln!(self.out) } else { Ok(()) }
    }

    fn line(&mut self, text: &str, ink: Ink) -> io::Result<()> {
        self.has_written = true;
        super::write_line(text, ink, self.style, self.out)
    }

    /// Names in one column, and what is said of each in another. The rows may be too many to hold, so they are made
    /// twice: first to find the column's width.
    fn table(&mut self, rows: impl Iterator<Item = NamedRow> + Clone) -> io::Result<()> {
        let width = self.style.width.unwrap_or(usize::MAX);
        let widest = MAX_NAME_COLUMNS.min(width / 2);
        let name_widths = rows.clone().map(|row| wrap::columns(&row.name));
        let column = name_widths.filter(|&columns| columns <= widest).max().unwrap_or(0) + GAP;
        let room = width.checked_sub(column).filter(|&room| room >= MIN_TEXT_COLUMNS).unwrap_or(usize::MAX);
        for NamedRow { name, ink, words } in rows {
            let mut used = wrap::columns(&name);
            let needs_own_line = used + GAP > column && used + GAP + wrap::columns(&words) > width;
            if needs_own_line {
                self.line(&name, ink)?;
                used = 0;
            } else {
                ink.write(&name, self.style.colors(), self.out)?;
            }
            for line in wrap::wrap(&words, room) {
                let padding = column.saturating_sub(used).max(GAP);
                writeln!(self.out, "{:padding$}{}", "", &words[line])?;
                used = 0;
            }
            self.has_written = true;
        }
        Ok(())
    }
}
