//! One side of a conflict, as an edit of the base.

use std::io::{self, Write};
use std::ops::Range;

use bstr::ByteSlice;

use super::{Stages, compare_bytes};
use crate::input::Excerpt;
use crate::pair::Pair;
use crate::patch::combined::{CombinedHunk, Markers};
use crate::render::Style;
use crate::render::terminal::{self, Ink};
use crate::script::Change;
use crate::text::lines::{after_last_newline, count_newlines};
use crate::{FilePair, FileScript, Input, Options, compare, printable};

/// For each parent of the merge, in git's order.
const WHO: [&str; 2] = ["our side", "their side"];

/// The words that a parent left where they were, in order: their bytes in the base, as old, and in that parent.
type Unmoved = Vec<Pair<Range<usize>>>;

/// The base of a file in conflict, compared with both parents.
pub(super) struct KnownBase<'a> {
    name: &'a [u8],
    stages: &'a Stages<'a>,
    options: &'a Options,
    /// For each parent. `None` if it could not be compared with the base byte for byte.
    unmoved: [Option<Unmoved>; 2],
}

impl<'a> KnownBase<'a> {
    pub fn new(name: &'a [u8], stages: &'a Stages<'a>, options: &'a Options) -> Self {
        let unmoved = stages.sides.map(|parent| compare_bytes(name, Pair::new(stages.base, parent), options, unmoved));
        KnownBase { name, stages, options, unmoved }
    }
}

fn unmoved(file: FileScript) -> Unmoved {
    let stays = file.edits().iter().filter(|edit| edit.change == Change::Keep && edit.block().is_none());
    stays.map(|edit| edit.ranges()).collect()
}

/// The lines between two markers of a conflict.
pub(super) struct ConflictSide {
    /// 0 for ours, and 1 for theirs.
    parent: usize,
    /// Those of the hunk.
    pub lines: Range<usize>,
    text: Vec<u8>,
    /// The number of its first line in the work tree.
    number: usize,
    /// The bytes of the base's lines that it stands for. They are unknown once the user has edited this side.
    base_bytes: Option<Range<usize>>,
}

/// How a side was written. Unless that is as an edit, the caller has yet to write its lines.
pub(super) enum Shown {
    AsEdit,
    /// A note says that the parent changed only the text around it.
    AsUnchanged,
    NotAtAll,
}

impl ConflictSide {
    pub fn both(hunk: &CombinedHunk, markers: &Markers, base: &KnownBase) -> [ConflictSide; 2] {
        let mut sides = [0, 1].map(|parent| ConflictSide::new(hunk, markers, base, parent));
        // A parent that has nothing here has dropped what the other one edited, unless it still has those lines.
        for (parent, other) in [(0, 1), (1, 0)] {
            if sides[parent].text.is_empty()
                && let Some(bytes) = sides[other].base_bytes.clone()
                && let Some(unmoved) = &base.unmoved[parent]
                && !keeps_line(unmoved, &bytes, base.stages.base)
            {
                sides[parent].base_bytes = Some(bytes);
            }
        }
        sides
    }

    fn new(hunk: &CombinedHunk, markers: &Markers, base: &KnownBase, parent: usize) -> Self {
        let lines = markers.sections()[parent].clone();
        let text = hunk.result_text(lines.clone());
        let earlier = hunk.lines[..lines.start].iter().filter(|line| line.is_in_parent(parent)).count();
        let in_parent = find_near(&text, base.stages.sides[parent], hunk.before_in_parents[parent] + earlier);
        let base_bytes = match (in_parent, &base.unmoved[parent]) {
            (Some(place), Some(unmoved)) => {
                let around = base_of(place, unmoved, base.stages.base);
                Some(quoted_base(hunk, markers, &around, base.stages.base).unwrap_or(around))
            }
            _ => None,
        };
        ConflictSide { parent, number: hunk.number_at(lines.start), lines, text, base_bytes }
    }

    pub fn write(&self, base: &KnownBase, style: &Style, out: &mut dyn Write) -> io::Result<Shown> {
        let Some(bytes) = self.base_bytes.clone() else { return Ok(Shown::NotAtAll) };
        let old_text = &base.stages.base[bytes.clone()];
        if !old_text.is_empty() && old_text == &self.text[without_blank_ends(0..self.text.len(), &self.text)] {
            terminal::write_line(&format!("({} has this as the base does)", WHO[self.parent]), Ink::Faint, style, out)?;
            return Ok(Shown::AsUnchanged);
        }
        let first_line = count_newlines(&base.stages.base[..bytes.start]) + 1;
        let input = |text, number| {
            let excerpt = Excerpt { line: 1, number, heading: Vec::new() };
            Input::new(base.name, text).with_forced_text(true).with_excerpts(vec![excerpt])
        };
        let Ok(pair) = FilePair::new(input(old_text, first_line), input(&self.text, self.number)) else {
            return Ok(Shown::NotAtAll);
        };
        let pairs = [pair];
        let Some(script) = compare(&pairs, base.options).ok().filter(|script| script.file(0).text_differs()) else {
            return Ok(Shown::NotAtAll);
        };
        let file = script.file(0);

        let mut deletions = file.edits().iter().filter(|edit| edit.change == Change::Delete);
        if deletions.any(|edit| is_a_passage(&old_text[edit.old_bytes()])) {
            self.write_departures(first_line..first_line + old_text.lines().count(), base.stages, style, out)?;
        }
        let whole = Style { context: Some(old_text.len() + self.text.len()), expand: true, ..style.clone() };
        terminal::write_rows(file, &whole, out)?;
        Ok(Shown::AsEdit)
    }

    /// Says where the parent moved some of these `lines` of the base.
    fn write_departures(
        &self,
        lines: Range<usize>,
        stages: &Stages,
        style: &Style,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let who = WHO[self.parent];
        for departure in (stages.departures)(self.parent) {
            let (first, last) = departure.lines.into_inner();
            if first < lines.end && lines.start <= last {
                let what = if first == last { format!("line {first}") } else { format!("lines {first}-{last}") };
                let place = format!("{}:{}", printable(&departure.to_file), departure.to_line);
                terminal::write_line(&format!("({who} moved {what} to {place})"), Ink::Block(self.parent), style, out)?;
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

/// The lines of the base that a `place` in one parent stands for: those between the unmoved words before and after it,
/// and those that have unmoved words within it.
fn base_of(place: Range<usize>, unmoved: &Unmoved, base: &[u8]) -> Range<usize> {
    let line_start = |at: usize| after_last_newline(&base[..at]).unwrap_or(0);
    let line_end = |at: usize| base[at..].find_byte(b'\n').map_or(base.len(), |newline| at + newline + 1);
    let mut start = unmoved_words(0..place.start, unmoved, base).next_back().map_or(0, line_end);
    let mut end = unmoved_words(place.end..usize::MAX, unmoved, base).next().map_or(base.len(), line_start);
    if let Some(first) = unmoved_words(place.clone(), unmoved, base).next() {
        start = start.min(line_start(first));
    }
    if let Some(last) = unmoved_words(place, unmoved, base).next_back() {
        end = end.max(line_end(last));
    }
    without_blank_ends(start..end.max(start), base)
}

/// Where the lines that the `markers` quote of the base stand `within` some of its bytes. The rest of those are no part
/// of the conflict: a merge by words takes one side's edit even of the next line.
fn quoted_base(hunk: &CombinedHunk, markers: &Markers, within: &Range<usize>, base: &[u8]) -> Option<Range<usize>> {
    let quoted = hunk.result_text(markers.base? + 1..markers.middle);
    let found = find_near(&quoted, &base[within.clone()], 0)?;
    Some(without_blank_ends(within.start + found.start..within.start + found.end, base))
}

/// The offsets of the base's bytes that stand, unmoved, in some `bytes` of a parent. White space is no evidence, and
/// is left out.
fn unmoved_words(bytes: Range<usize>, unmoved: &Unmoved, base: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    let Range { start, end } = bytes;
    let runs = unmoved.iter().filter(move |run| run.new.start < end && start < run.new.end);
    let offsets = runs.flat_map(move |run| {
        run.old.start + start.saturating_sub(run.new.start)..run.old.end - run.new.end.saturating_sub(end)
    });
    offsets.filter(move |&at| !base[at].is_ascii_whitespace())
}

/// Blank lines around a conflict stand outside its markers, and would seem deleted.
fn without_blank_ends(mut lines: Range<usize>, base: &[u8]) -> Range<usize> {
    let is_blank = |line: &&[u8]| line.trim_ascii().is_empty();
    lines.start += base[lines.clone()].lines_with_terminator().take_while(is_blank).map(<[u8]>::len).sum::<usize>();
    lines.end -= base[lines.clone()].lines_with_terminator().rev().take_while(is_blank).map(<[u8]>::len).sum::<usize>();
    lines
}

/// Whether a parent has a whole line among these `bytes` of the base where it was.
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
