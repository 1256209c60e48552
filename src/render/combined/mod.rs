//! The view of a combined diff: what each side of a conflict changed, and what a merge took from neither parent.
//!
//! `marks` chooses the words to mark in git's own lines. Where the base is known, `conflict` shows each side of a
//! conflict as an edit of the base instead.

mod conflict;
mod marks;

use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};

use conflict::{ConflictSide, KnownBase, Shown};
use marks::{LineMarks, MergeMarks};

use super::layout::BRACKETS;
use super::terminal::{self, Ink};
use super::{Style, phrases};
use crate::compare::exact;
use crate::pair::{Pair, Side};
use crate::patch::CombinedPatch;
use crate::patch::combined::{CombinedHunk, Markers};
use crate::text::lines::without_newline;
use crate::text::{self, Exposure};
use crate::{FilePair, FileScript, Input, Options, printable};

/// The view's narrowest column of line numbers.
const MIN_NUMBER_WIDTH: usize = 3;

/// What git knows of a file in conflict. Each pair of values is ours, then theirs.
pub struct Stages<'a> {
    /// The version that both sides started from.
    pub base: &'a [u8],
    /// What each side made of it.
    pub sides: [&'a [u8]; 2],
    /// The text that a side took elsewhere. It is asked only if that side lacks some of the text in a conflict.
    pub departures: &'a dyn Fn(usize) -> Vec<Departure>,
}

/// Lines of a conflict's base that one side moved.
#[derive(Clone, Debug)]
pub struct Departure {
    /// The lines of the base, counted from 1.
    pub lines: RangeInclusive<usize>,
    /// The file that has them on that side.
    pub to_file: Vec<u8>,
    /// The first of their lines there.
    pub to_line: usize,
}

/// Writes the view of a combined diff. Each line of the result has its number, and git's signs for the parents.
///
/// With `stages`, each side of a conflict is shown as an edit of the base. Without, the words are marked in which the
/// two sides differ.
pub fn combined(
    patch: &CombinedPatch,
    stages: Option<&Stages>,
    options: &Options,
    style: &Style,
    out: &mut dyn Write,
) -> io::Result<()> {
    // What a flag ignores may be all that a conflict is about.
    let options = &Options { ignore: Default::default(), ignore_matching: None, ..options.clone() };
    let marks = MergeMarks::of(patch, options);
    let conflicts: Vec<Vec<Markers>> = patch.hunks.iter().map(CombinedHunk::conflicts).collect();
    let name = printable(&patch.name);
    let facts = match conflicts.iter().map(Vec::len).sum() {
        0 => format!("merged, {} from neither parent", phrases::counted(marks.new_words, "word")),
        conflicts => phrases::counted(conflicts, "conflict"),
    };
    terminal::write_header(&name, &facts, style, out)?;
    for remark in &patch.remarks {
        terminal::write_line(&format!("note: {}", printable(remark)), Ink::Plain, style, out)?;
    }

    let last_number = patch.hunks.last().map_or(0, |hunk| hunk.number_at(hunk.lines.len()));
    let number_width = last_number.to_string().len().max(MIN_NUMBER_WIDTH);
    let stages = stages.filter(|_| patch.parent_ids.len() == 2);
    let base = stages.map(|stages| KnownBase::new(&patch.name, stages, options));
    for (index, hunk) in patch.hunks.iter().enumerate() {
        writeln!(out)?;
        if style.signposts {
            terminal::write_line(&format!("@ {name}:{}", hunk.number_at(0)), Ink::Faint, style, out)?;
        }
        let rows = HunkRows { hunk, marks: Some(&marks.by_line[index]), number_width, style };
        match &base {
            Some(base) => rows.write_with_base(&conflicts[index], base, out)?,
            None => rows.write(0..hunk.lines.len(), out)?,
        }
    }
    Ok(())
}

/// Compares two `texts`, and returns what `read` makes of the exact script.
/// Text that had to be decoded has other offsets than its bytes, and gives `None`.
fn compare_bytes<T>(
    name: &[u8],
    texts: Pair<&[u8]>,
    options: &Options,
    read: impl FnOnce(FileScript) -> T,
) -> Option<T> {
    let input = |text| Input::new(name, text).with_forced_text(true);
    let pairs = [FilePair::new(input(texts.old), input(texts.new)).ok()?];
    if pairs[0].texts() != texts {
        return None;
    }
    Some(read(exact(&pairs, options).ok()?.file(0)))
}

/// Writes the lines of a hunk as git gives them, with their words marked.
struct HunkRows<'a> {
    hunk: &'a CombinedHunk,
    /// For each line. Without them the lines are known to be unchanged, whatever their signs.
    marks: Option<&'a [LineMarks]>,
    number_width: usize,
    style: &'a Style,
}

impl HunkRows<'_> {
    /// Writes all lines, but each side of the `conflicts` as an edit of the base, where that can be done.
    fn write_with_base(&self, conflicts: &[Markers], base: &KnownBase, out: &mut dyn Write) -> io::Result<()> {
        let mut written = 0;
        for side in conflicts.iter().flat_map(|markers| ConflictSide::both(self.hunk, markers, base)) {
            self.write(written..side.lines.start, out)?;
            match side.write(base, self.style, out)? {
                Shown::AsEdit => {}
                Shown::AsUnchanged => HunkRows { marks: None, ..*self }.write(side.lines.clone(), out)?,
                Shown::NotAtAll => self.write(side.lines.clone(), out)?,
            }
            written = side.lines.end;
        }
        self.write(written..self.hunk.lines.len(), out)
    }

    fn write(&self, lines: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
        let width = self.number_width;
        let mut number = self.hunk.number_at(lines.start);
        for index in lines {
            let line = &self.hunk.lines[index];
            let side = if line.is_in_result() { Side::New } else { Side::Old };
            let label = if side == Side::New { number.to_string() } else { String::new() };
            number += usize::from(side == Side::New);
            let ink = match line.marker() {
                Some(_) => Ink::Title,
                None if self.marks.is_none() || line.signs.iter().all(|&sign| sign == b' ') => Ink::Plain,
                None => Ink::Tint(side),
            };
            let gutter = format!("{:>width$} {label:>width$}   ", String::from_utf8_lossy(&line.signs));
            let marks = self.marks.map_or(&[][..], |marks| &marks[index]);
            let pieces = self.pieces(without_newline(&line.text), marks, side, ink);
            let pieces: Vec<(&str, Ink)> = pieces.iter().map(|(text, ink)| (text.as_str(), *ink)).collect();
            terminal::write_row(&gutter, &pieces, ink, self.style, out)?;
        }
        Ok(())
    }

    fn pieces(&self, line: &[u8], marks: &[Range<usize>], side: Side, ink: Ink) -> Vec<(String, Ink)> {
        let [open, close] = if self.style.color { [""; 2] } else { BRACKETS[side] };
        let mut pieces = Vec::new();
        let mut written = 0;
        for mark in marks {
            pieces.push((text::exposed(&line[written..mark.start], Exposure::Hazards).into(), ink));
            let words = text::exposed(&line[mark.clone()], Exposure::Unusual);
            pieces.push((format!("{open}{words}{close}"), Ink::Emphasis(side)));
            written = mark.end;
        }
        pieces.push((text::exposed(&line[written..], Exposure::Hazards).into(), ink));
        pieces
    }
}
