//! The map: the old and the new text as two bars, with a ribbon for each move.
//!
//! Horizontal positions are percentages, so the map fills any width and its labels keep their size.

mod labels;
mod ribbons;

use std::io::{self, Write};
use std::ops::Range;

use labels::Label;

use super::anchors::Pane;
use super::markup::Escaped;
use super::names;
use super::page::PageContext;
use crate::pair::{Pair, Side};
use crate::script::Change;
use crate::{FileScript, Script};

const HEIGHT: usize = 120;
/// Without ribbons, the bars need no room between them.
const FLAT_HEIGHT: usize = 2 * BAR_HEIGHT + 4;
const BAR_HEIGHT: usize = 18;
/// Ticks take half of a bar, which leaves the ends of the ribbons in sight.
const TICK_HEIGHT: usize = BAR_HEIGHT / 2;
/// A tick that is narrower than this percentage could not be seen.
const MIN_TICK: f64 = 0.15;
/// The percentage that the start of a name needs, and that it needs on a phone.
const NAME_WIDTH: f64 = 4.0;
const PHONE_NAME_WIDTH: f64 = 12.0;

/// Where each file lies along the two bars.
struct Scale {
    /// For each file, the bytes of the files before it that are shown. One more number ends the last.
    starts: Pair<Vec<usize>>,
    /// The bytes of the longer bar.
    total: f64,
}

impl Scale {
    fn new(script: &Script, is_shown: &[bool]) -> Self {
        let starts = Pair::from_fn(|side| {
            let mut starts = vec![0];
            for (file, pair) in script.pairs.iter().enumerate() {
                starts.push(starts[file] + if is_shown[file] { pair.texts()[side].len() } else { 0 });
            }
            starts
        });
        Scale { total: starts.as_ref().map(|starts| starts[is_shown.len()]).larger().max(1) as f64, starts }
    }

    /// Where some `bytes` of a file lie, in percent of the width.
    fn place(&self, side: Side, file: usize, bytes: &Range<usize>, min_width: f64) -> Range<f64> {
        let [start, end] =
            [bytes.start, bytes.end].map(|offset| 100.0 * (self.starts[side][file] + offset) as f64 / self.total);
        let start = start.min(100.0 - min_width);
        start..end.max(start + min_width)
    }
}

pub(super) fn write<'a>(page: &'a PageContext<'a>, out: &mut dyn Write) -> io::Result<()> {
    let script = page.script;
    let mut is_shown = page.has_lines.clone();
    for block in script.blocks.iter() {
        is_shown[block.old.file] = true;
    }
    let scale = Scale::new(script, &is_shown);
    let files: Vec<FileScript> = script.files().filter(|file| is_shown[file.index]).collect();
    let names = Pair::from_fn(|side| names(page, &files, side, &scale));
    let ribbons = ribbons::of(page, &scale, names.as_ref().map(Vec::as_slice));
    let is_partial = files.iter().any(|file| page.file_side(file.index, Side::New).is_partial());
    let noun = if is_partial { "excerpts" } else { "text" };
    let height = if ribbons.is_empty() { FLAT_HEIGHT } else { HEIGHT };

    writeln!(out, "<figure class=\"map\" aria-label=\"Map of the changes\">\n<p>Old {noun}</p>")?;
    write_names(&names.old, out)?;
    writeln!(out, "<svg width=\"100%\" height=\"{height}\" style=\"--lower:{}px\">", height - BAR_HEIGHT)?;
    for &file in &files {
        write_bars(file, &scale, out)?;
    }
    for side in Side::BOTH {
        for name in &names[side] {
            let title = format!("<title>{}</title>", Escaped(&name.words));
            write_rect("bar", side, name.place.clone(), BAR_HEIGHT, &title, out)?;
        }
    }
    ribbons.write(out)?;
    for &file in &files {
        write_ticks(file, &scale, out)?;
    }
    ribbons.write_numbers(out)?;
    out.write_all(b"</svg>\n")?;
    write_names(&names.new, out)?;
    writeln!(out, "<p>New {noun}</p>\n</figure>")?;
    ribbons.write_note(out)
}

/// A rectangle along the outer edge of one side's bar.
fn write_rect(
    class: &str,
    side: Side,
    place: Range<f64>,
    height: usize,
    inner: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let x = place.start;
    let y = Pair::new(0, BAR_HEIGHT - height)[side];
    let width = place.end - place.start;
    let bar = Pair::new("", " lower")[side];
    writeln!(
        out,
        "<rect class=\"{class}{bar}\" x=\"{x:.2}%\" y=\"{y}\" width=\"{width:.2}%\" height=\"{height}\">{inner}</rect>"
    )
}

fn write_bars(file: FileScript, scale: &Scale, out: &mut dyn Write) -> io::Result<()> {
    for side in Side::BOTH {
        let document = &file.pair().documents[side];
        let place = scale.place(side, file.index, &(0..document.text.len()), 0.0);
        let name = &names::of(file)[side];
        write_rect("bar", side, place, BAR_HEIGHT, &format!("<title>{}</title>", Escaped(name)), out)?;
    }
    Ok(())
}

/// A name beside a bar.
struct BarName {
    place: Range<f64>,
    words: String,
    target: Option<String>,
}

/// Those that have room along one bar: of the sections if there is one file, or else of the files.
fn names<'a>(page: &'a PageContext<'a>, files: &[FileScript], side: Side, scale: &Scale) -> Vec<BarName> {
    let mut names = Vec::new();
    for file in files {
        let file_side = page.file_side(file.index, side);
        let place = |bytes: &Range<usize>| scale.place(side, file.index, bytes, 0.0);
        let is_wide = |bytes: &Range<usize>| {
            let Range { start, end } = place(bytes);
            end - start >= NAME_WIDTH
        };
        let whole = 0..file_side.structure.text.len();
        let labels = if files.len() == 1 {
            labels::of_text(file_side, is_wide)
        } else if is_wide(&whole) {
            let name = names::title(*file).rsplit('/').next().unwrap_or_default().to_owned();
            vec![Label { bytes: whole, name, line: 1 }]
        } else {
            continue;
        };
        for Label { bytes, name, line } in labels {
            let target = page.line_id(Pane::Changes, file.index, side, line);
            names.push(BarName { place: place(&bytes), words: name, target });
        }
    }
    names
}

/// As markup and not as a drawing, so that a name too long for its place ends in an ellipsis.
fn write_names(names: &[BarName], out: &mut dyn Write) -> io::Result<()> {
    if names.is_empty() {
        return Ok(());
    }
    out.write_all(b"<div class=\"names\">\n")?;
    for BarName { place, words, target } in names {
        let start = place.start;
        let width = place.end - start;
        let words = Escaped(words);
        let link = target.as_ref().map(|id| format!(" href=\"#{id}\"")).unwrap_or_default();
        let class = if width < PHONE_NAME_WIDTH { " class=\"tight\"" } else { "" };
        writeln!(
            out,
            "<a{link}{class} dir=\"auto\" style=\"--start:{start:.2}%;width:{width:.2}%\" title=\"{words}\">{words}</a>"
        )?;
    }
    out.write_all(b"</div>\n")
}

/// Marks deletions on the old bar and insertions on the new, joining those that would overlap.
fn write_ticks(file: FileScript, scale: &Scale, out: &mut dyn Write) -> io::Result<()> {
    for (side, change, class) in [(Side::Old, Change::Delete, "gone"), (Side::New, Change::Insert, "come")] {
        let mut ticks: Vec<Range<f64>> = Vec::new();
        for edit in file.edits().iter().filter(|edit| edit.change == change) {
            if let Some(home) = file.home_of(edit, side) {
                let tick = scale.place(side, home, &edit.range(side), MIN_TICK);
                match ticks.last_mut() {
                    Some(last) if (last.start..=last.end).contains(&tick.start) => last.end = last.end.max(tick.end),
                    _ => ticks.push(tick),
                }
            }
        }
        for tick in ticks {
            write_rect(class, side, tick, TICK_HEIGHT, "", out)?;
        }
    }
    Ok(())
}
