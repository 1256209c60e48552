//! A table of counts, with one row for each file that differs.

use std::io::{self, Write};

use super::terminal::Ink;
use super::{Style, phrases};
use crate::pair::Side;
use crate::{FileScript, Script};

const HEADINGS: [&str; 5] = ["moves", "copies", "moved", "inserted", "deleted"];
const INKS: [Ink; 5] = [Ink::Plain, Ink::Plain, Ink::Plain, Ink::Row(Side::New), Ink::Row(Side::Old)];

type Counts = [usize; HEADINGS.len()];

/// Writes each file's moves and copies, and the units moved, inserted and deleted; nothing if none differs.
pub fn stat(script: &Script, style: &Style, out: &mut dyn Write) -> io::Result<()> {
    let mut rows: Vec<(Counts, String)> =
        script.files().filter(FileScript::differs).map(|file| (counts(file), label(file))).collect();
    if rows.is_empty() {
        return Ok(());
    }
    let total: Counts = std::array::from_fn(|column| rows.iter().map(|(counts, _)| counts[column]).sum());
    if rows.len() > 1 {
        rows.push((total, format!("total of {} files", rows.len())));
    }
    let widths: Counts = std::array::from_fn(|column| HEADINGS[column].len().max(total[column].to_string().len()));
    let headings: String = HEADINGS.iter().zip(widths).map(|(heading, width)| format!("{heading:>width$}  ")).collect();
    Ink::Title.write(
        &format!("{headings}file (counts in {})", phrases::units(script.options.unit)),
        style.colors(),
        out,
    )?;
    for (counts, label) in rows {
        writeln!(out)?;
        for ((count, width), ink) in counts.into_iter().zip(widths).zip(INKS) {
            ink.write(&format!("{count:>width$}  "), style.colors(), out)?;
        }
        out.write_all(label.as_bytes())?;
    }
    writeln!(out)?;
    let coarse = script.is_coarse().then(|| phrases::COARSE.to_owned());
    coarse
        .into_iter()
        .chain(script.distance().map(|distance| distance.to_string()))
        .try_for_each(|note| writeln!(out, "note: {note}"))
}

fn counts(file: FileScript) -> Counts {
    let stats = file.stats();
    [stats.moves, stats.copies, file.moved(), stats.inserted, stats.deleted]
}

/// The file's name, with whatever the counts do not show.
fn label(file: FileScript) -> String {
    let name = phrases::short_title(file);
    let mut remarks = phrases::status(file);
    if counts(file) == Counts::default() {
        remarks = vec![phrases::summary(file)];
    } else {
        remarks.extend(file.notes());
    }
    remarks.extend(phrases::remarks(file));
    if remarks.is_empty() { name } else { format!("{name} ({})", remarks.join(", ")) }
}
