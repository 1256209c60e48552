//! One side of a conflict, as an edit of the base.

use std::io::{self, Write};
use std::ops::Range;

use bstr::ByteSlice;

use super::Stages;
use crate::compare::exact;
use crate::input::Excerpt;
use crate::pair::Pair;
use crate::patch::CombinedPatch;
use crate::patch::combined::{CombinedHunk, Markers};
use crate::render::Style;
use crate::render::terminal::{self, Ink};
use crate::script::Change;
use crate::text::lines::{after_last_newline, count_newlines};
use crate::{FilePair, Input, Options, compare, printable};

const WHO: [&str; 2] = ["our side", "their side"];

/// The words that a side left where they were, in order: their bytes in the base, as old, and in that side.
pub(super) type Unmoved = Vec<Pair<Range<usize>>>;

/// For ours and theirs. `None` if a side could not be compared with the base byte for byte.
pub(super) fn compare_sides(patch: &CombinedPatch, stages: &Stages, options: &Options) -> [Option<Unmoved>; 2] {
    stages.sides.map(|side| {
        let input = |text| Input::new(&patch.name[..], text).with_forced_text(true);
        let pairs = [FilePair::new(input(stages.base), input(side)).ok()?];
        if pairs[0].texts() != Pair::new(stages.base, side) {
            return None;
        }
        let script = exact(&pairs, options).ok()?;
        let stays = script.file(0).edits().iter().filter(|edit| edit.change == Change::Keep && edit.block().is_none());
        Some(stays.map(|edit| Pair::new(edit.old_bytes(), edit.new_bytes())).collect())
    })
}

/// The lines between two markers.
pub(super) struct Section {
    /// 0 for ours, and 1 for theirs.
    side: usize,
    /// Those of the hunk.
    pub lines: Range<usize>,
    text: Vec<u8>,
    /// The number of its first line in the work tree.
    number: usize,
    /// The whole lines of the base that it stands for. They are unknown once the user has edited the section.
    base: Option<Range<usize>>,
}

/// How a section was written. Unless that is as an edit, its lines are still to come.
pub(super) enum Shown {
    AsEdit,
    /// A note says that the side changed only the text around it.
    AsUnchanged,
    NotAtAll,
}

impl Section {
    pub fn both(hunk: &CombinedHunk, markers: &Markers, stages: &Stages, sides: &[Option<Unmoved>; 2]) -> [Section; 2] {
        let mut sections = [0, 1].map(|side| {
            let lines = markers.sections()[side].clone();
            let text = hunk.result_text(lines.clone());
            let earlier = hunk.lines[..lines.start].iter().filter(|line| line.is_in_parent(side)).count();
            let place = find_near(&text, stages.sides[side], hunk.before_in_parents[side] + earlier);
            let base = place.zip(sides[side].as_ref()).map(|(place, unmoved)| base_of(place, unmoved, stages.base));
            Section { side, number: hunk.number_at(lines.start), lines, text, base }
        });
        // A side that has nothing here has dropped what the other one edited.
        for side in 0..2 {
            if sections[side].text.is_empty() {
                let was_there = |base: &Range<usize>| {
                    sides[side].as_ref().is_some_and(|unmoved| !keeps_line(unmoved, base, stages.base))
                };
                sections[side].base = sections[1 - side].base.clone().filter(was_there);
            }
        }
        sections
    }

    pub fn write(
        &self,
        name: &[u8],
        stages: &Stages,
        options: &Options,
        style: &Style,
        out: &mut dyn Write,
    ) -> io::Result<Shown> {
        let Some(bytes) = self.base.clone() else { return Ok(Shown::NotAtAll) };
        let base = &stages.base[bytes.clone()];
        if !base.is_empty() && base == &self.text[without_blank_ends(0..self.text.len(), &self.text)] {
            terminal::write_line(&format!("({} has this as the base does)", WHO[self.side]), Ink::Faint, style, out)?;
            return Ok(Shown::AsUnchanged);
        }
        let first_line = count_newlines(&stages.base[..bytes.start]) + 1;
        let input = |text, number| {
            let excerpt = Excerpt { line: 1, number, heading: Vec::new() };
            Input::new(name, text).with_forced_text(true).with_excerpts(vec![excerpt])
        };
        let Ok(pair) = FilePair::new(input(base, first_line), input(&self.text, self.number)) else {
            return Ok(Shown::NotAtAll);
        };
        let pairs = [pair];
        let Some(script) = compare(&pairs, options).ok().filter(|script| script.file(0).text_differs()) else {
            return Ok(Shown::NotAtAll);
        };
        let file = script.file(0);

        let loses_lines =
            file.edits().iter().any(|edit| edit.change == Change::Delete && is_a_passage(&base[edit.old_bytes()]));
        if loses_lines {
            self.write_departures(first_line..first_line + base.lines().count(), stages, style, out)?;
        }
        let whole = Style { context: Some(base.len() + self.text.len()), expand: true, ..style.clone() };
        terminal::write_rows(file, &whole, out)?;
        Ok(Shown::AsEdit)
    }

    fn write_departures(
        &self,
        lines: Range<usize>,
        stages: &Stages,
        style: &Style,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let who = WHO[self.side];
        for departure in (stages.departures)(self.side) {
            let (first, last) = departure.lines.into_inner();
            if first < lines.end && lines.start <= last {
                let what = if first == last { format!("line {first}") } else { format!("lines {first}-{last}") };
                let place = format!("{}:{}", printable(&departure.to_file), departure.to_line);
                terminal::write_line(&format!("({who} moved {what} to {place})"), Ink::Block(self.side), style, out)?;
            }
        }
        Ok(())
    }
}

/// Whether deleted text is long enough to have been moved. A shorter move is not looked for.
fn is_a_passage(text: &[u8]) -> bool {
    const MIN_WORDS: usize = 2;
    text.fields().nth(MIN_WORDS - 1).is_some()
}

/// Where `whole` has some whole `lines`, as near as can be to the place after `lines_before` of its own.
fn find_near(lines: &[u8], whole: &[u8], lines_before: usize) -> Option<Range<usize>> {
    if lines.is_empty() {
        return None;
    }
    // A marker has given the file's last line the line end that it may have lacked.
    let lines = if whole.ends_with(b"\n") { lines } else { lines.strip_suffix(b"\n")? };
    let expected: usize = whole.lines_with_terminator().take(lines_before).map(<[u8]>::len).sum();
    let starts = whole.find_iter(lines).filter(|&at| at == 0 || whole[at - 1] == b'\n');
    starts.min_by_key(|at| at.abs_diff(expected)).map(|at| at..at + lines.len())
}

/// The lines of the base that lie between the unmoved words before and after a `place` in one side, and those that
/// have words within it.
fn base_of(place: Range<usize>, unmoved: &Unmoved, base: &[u8]) -> Range<usize> {
    let line_start = |at: usize| after_last_newline(&base[..at]).unwrap_or(0);
    let line_end = |at: usize| base[at..].find_byte(b'\n').map_or(base.len(), |newline| at + newline + 1);
    // The first and last byte of the base that stand, unmoved, in some bytes of the side. White space is no evidence.
    let words_in = |bytes: Range<usize>| {
        let mut found: Option<[usize; 2]> = None;
        for run in unmoved.iter().filter(|run| run.new.start < bytes.end && bytes.start < run.new.end) {
            let start = run.old.start + bytes.start.saturating_sub(run.new.start);
            let end = run.old.end - run.new.end.saturating_sub(bytes.end);
            let is_visible = |at: &usize| !base[*at].is_ascii_whitespace();
            if let Some((first, last)) = (start..end).find(is_visible).zip((start..end).rfind(is_visible)) {
                found = Some([found.map_or(first, |[first, _]| first), last]);
            }
        }
        found
    };
    let mut start = words_in(0..place.start).map_or(0, |[_, last]| line_end(last));
    let mut end = words_in(place.end..usize::MAX).map_or(base.len(), |[first, _]| line_start(first));
    if let Some([first, last]) = words_in(place) {
        start = start.min(line_start(first));
        end = end.max(line_end(last));
    }
    without_blank_ends(start..end.max(start), base)
}

/// Blank lines around a conflict stand outside its markers, and would seem deleted.
fn without_blank_ends(mut lines: Range<usize>, base: &[u8]) -> Range<usize> {
    let is_blank = |line: &&[u8]| line.trim_ascii().is_empty();
    lines.start += base[lines.clone()].lines_with_terminator().take_while(is_blank).map(<[u8]>::len).sum::<usize>();
    lines.end -= base[lines.clone()].lines_with_terminator().rev().take_while(is_blank).map(<[u8]>::len).sum::<usize>();
    lines
}

/// Whether a side has a whole line among these `bytes` of the base where it was.
fn keeps_line(unmoved: &Unmoved, bytes: &Range<usize>, base: &[u8]) -> bool {
    let mut start = bytes.start;
    for line in base[bytes.clone()].lines_with_terminator() {
        let end = start + line.trim_ascii_end().len();
        let has_words = line.iter().any(u8::is_ascii_alphanumeric);
        if has_words && unmoved.iter().any(|run| run.old.start <= start && end <= run.old.end) {
            return true;
        }
        start += line.len();
    }
    false
}
