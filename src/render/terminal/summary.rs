//! The summary for a terminal.

use std::io::{self, Write};

use super::{Ink, wrap};
use crate::Script;
use crate::pair::Side;
use crate::render::Style;
use crate::render::summary::{Digest, Sign, replacements};
use crate::script::Replacements;
use crate::summary::Summary;

/// A longer name pushes only its own line to the right.
const MAX_NAME_COLUMNS: usize = 56;
const GAP: usize = 3;
/// With less room beside the names than this, wrapping is left to the terminal.
const MIN_TEXT_COLUMNS: usize = 16;

/// Writes what happened section by section, and the repeated replacements; nothing if no file differs.
///
/// The lesser changes are only counted where all would not fit on a screen, unless `style.expand` is set.
pub fn summary(script: &Script, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let digest = Digest::of(&Summary::of(script), style.expand);
    let mut printer = Printer { style, out, needs_gap: false };
    digest.headline.iter().try_for_each(|headline| printer.line(headline, Ink::Title))?;
    let is_alone = digest.headline.is_none();
    for file in &digest.files {
        printer.gap()?;
        printer.line(&format!("{}: {}", file.title, file.headline), Ink::Title)?;
        file.notes.iter().try_for_each(|note| printer.line(&format!("note: {note}"), Ink::Plain))?;
        if is_alone && (!file.lines.is_empty() || file.rest.is_some()) {
            printer.gap()?;
        }
        let lines = digest.lines(file);
        printer.table(
            lines.map(|line| (format!("{} {}", line.sign.symbol(), line.name), ink(line.sign), line.sentence())),
        )?;
        file.rest.iter().try_for_each(|rest| printer.line(&format!("  {rest}"), Ink::Faint))?;
    }
    if let Some(rest) = &digest.rest {
        printer.gap()?;
        printer.line(rest, Ink::Plain)?;
    }

    let all = (style.expand && script.replacements().has_more).then(|| Replacements::all(script));
    let found = all.as_ref().unwrap_or(script.replacements());
    if !found.list.is_empty() {
        printer.gap()?;
    }
    printer.table(found.list.iter().map(|replacement| {
        (replacements::name(replacement), Ink::Heading, replacements::plain_account(script, replacement, style.expand))
    }))?;
    if found.has_more { printer.line("and rarer replacements", Ink::Faint) } else { Ok(()) }
}

fn ink(sign: Sign) -> Ink {
    match sign {
        Sign::Edited | Sign::Reformatted => Ink::Plain,
        Sign::Moved | Sign::Left => Ink::Block(0),
        Sign::New => Ink::Row(Side::New),
        Sign::Deleted => Ink::Row(Side::Old),
    }
}

struct Printer<'p> {
    style: &'p Style,
    out: &'p mut dyn Write,
    needs_gap: bool,
}

impl Printer<'_> {
    fn gap(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.needs_gap) { writeln!(self.out) } else { Ok(()) }
    }

    fn line(&mut self, text: &str, ink: Ink) -> io::Result<()> {
        self.needs_gap = true;
        super::write_line(text, ink, self.style, self.out)
    }

    /// Names in one column, and what is said of each in another.
    fn table(&mut self, rows: impl Iterator<Item = (String, Ink, String)>) -> io::Result<()> {
        let rows: Vec<_> = rows.collect();
        let width = self.style.width.unwrap_or(usize::MAX);
        let widest = MAX_NAME_COLUMNS.min(width / 2);
        let names = rows.iter().map(|(name, ..)| wrap::columns(name));
        let column = names.filter(|&columns| columns <= widest).max().unwrap_or(0) + GAP;
        for (name, ink, words) in rows {
            let mut used = wrap::columns(&name);
            if used + GAP > column && used + GAP + wrap::columns(&words) > width {
                self.line(&name, ink)?;
                used = 0;
            } else {
                ink.write(&name, self.style.colors(), self.out)?;
            }
            let room = width.checked_sub(column).filter(|&room| room >= MIN_TEXT_COLUMNS);
            for line in wrap::wrap(&words, room.unwrap_or(usize::MAX)) {
                let padding = column.saturating_sub(std::mem::take(&mut used)).max(GAP);
                writeln!(self.out, "{:padding$}{}", "", &words[line])?;
            }
            self.needs_gap = true;
        }
        Ok(())
    }
}
