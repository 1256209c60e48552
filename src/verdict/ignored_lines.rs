//! Hides the runs of changed lines that all match a pattern, as `diff -I` does.

use std::ops::Range;

use super::side_text::loosened;
use super::whole_line;
use crate::FileScript;
use crate::align::Area;
use crate::pair::{Pair, Side};
use crate::script::{Change, Hidden, Script};
use crate::slices::common_ends;
use crate::structure::Structure;
use crate::text::lines;

/// Changed lines with no unchanged one between them.
struct ChangedLines {
    edits: Range<usize>,
    block: Option<usize>,
    lines: Pair<Range<usize>>,
}

pub(super) fn hide(script: &Script, hidden: &mut Hidden) {
    let is_wholly_ignored: Vec<bool> = script.files().map(differs_only_in_ignored_lines).collect();
    for (index, block) in script.blocks.iter().enumerate() {
        let are_files_ignored = is_wholly_ignored[block.old.file] && is_wholly_ignored[block.new.file];
        hidden.blocks[index] = are_files_ignored
            || (are_all_ignored(script, script.structure_of_source(&block), block.old.lines.clone())
                && are_all_ignored(script, &script.structures[block.new.file].new, block.new.lines.clone()));
    }
    for (file, hidden) in script.files().zip(&mut hidden.files) {
        // If the other lines are equal with their line ends, any change of line ends lies in ignored lines.
        hidden.excuses_line_ends = are_other_lines_equal(file, |line_with_end| line_with_end);
        if is_wholly_ignored[file.index] {
            hidden.filtered.push(0..file.edits().len());
        } else if has_both_sides(file) {
            let ignored = changed_lines(file).into_iter().filter(|run| is_ignored(file, run));
            hidden.filtered = ignored.map(|run| run.edits).collect();
        }
    }
}

/// That a file came or went is a difference, whatever its lines.
fn has_both_sides(file: FileScript) -> bool {
    file.pair().documents.all(|document| document.exists)
}

fn are_all_ignored(script: &Script, text: &Structure, mut lines: impl Iterator<Item = usize>) -> bool {
    lines.all(|line| script.options.ignores_line(whole_line(text, line)))
}

/// Whether the lines that do not match are the same, so that it does not matter how they were aligned.
fn differs_only_in_ignored_lines(file: FileScript) -> bool {
    // An edit of a move from another file may stand for a change there, and must not be hidden for this one's sake.
    let mut blocks = file.arrivals().chain(file.departures()).map(|block| file.script.blocks.get(block));
    has_both_sides(file)
        && blocks.all(|block| block.old.file == block.new.file)
        && are_other_lines_equal(file, lines::without_newline)
}

/// Whether the lines that do not match are the same in each hunk of a file. `part` gives what is compared of a line.
fn are_other_lines_equal(file: FileScript, part: fn(&[u8]) -> &[u8]) -> bool {
    let options = &file.script.options;
    Area::all(file.index, file.pair(), file.structures()).iter().all(|area| {
        let others = Pair::from_fn(|side| {
            let lines = lines::split(&area.texts[side].text[area.bytes(side)]);
            lines.filter(|line| !options.ignores_line(line)).map(|line| loosened(part(line), options.ignore))
        });
        others.old.eq(others.new)
    })
}

fn is_ignored(file: FileScript, run: &ChangedLines) -> bool {
    let texts = texts(file, run.block);
    let lines: Pair<Vec<&[u8]>> =
        Pair::from_fn(|side| run.lines[side].clone().map(|line| whole_line(texts[side], line)).collect());
    // An edit may start with the line end before it, or end with the indentation after it. Those lines did not change.
    let (before, after) = common_ends(&lines.old, &lines.new);
    let changed = lines.slices().map(|lines| &lines[before..lines.len() - after]);
    changed.any(|lines| !lines.is_empty())
        && changed.all(|lines| lines.iter().all(|line| file.script.options.ignores_line(line)))
}

fn texts<'a>(file: FileScript<'a>, block: Option<usize>) -> Pair<&'a Structure<'a>> {
    Pair::new(file.old_structure(block), &file.structures().new)
}

fn changed_lines(file: FileScript) -> Vec<ChangedLines> {
    let mut runs: Vec<ChangedLines> = Vec::new();
    for stretch in file.stretches() {
        let edits = &file.edits()[stretch.edits.clone()];
        if !edits.iter().any(|edit| edit.counts() || edit.change == Change::Normalisation) {
            continue;
        }
        let block = edits[0].block();
        let texts = texts(file, block);
        let lines = Pair::from_fn(|side| touched_lines(texts[side], &stretch.bytes[side], stretch.is_lines));
        let next = ChangedLines { edits: stretch.edits, block, lines };
        match runs.last_mut() {
            Some(last) if last.is_continued_by(&next, file) => last.extend(next),
            _ => runs.push(next),
        }
    }
    runs
}

impl ChangedLines {
    fn is_continued_by(&self, next: &ChangedLines, file: FileScript) -> bool {
        let touches = |side: Side| (self.lines[side].start..=self.lines[side].end).contains(&next.lines[side].start);
        let between = &file.edits()[self.edits.end..next.edits.start];
        self.block == next.block
            && Side::BOTH.into_iter().all(touches)
            && between.iter().all(|edit| edit.block() == self.block)
    }

    fn extend(&mut self, next: ChangedLines) {
        self.edits.end = next.edits.end;
        for side in Side::BOTH {
            self.lines[side].end = self.lines[side].end.max(next.lines[side].end);
        }
    }
}

/// The lines that one side of a change lies in. Where the other side gains whole lines, that is none.
fn touched_lines(text: &Structure, bytes: &Range<usize>, is_whole_lines: bool) -> Range<usize> {
    let past_last_line = text.lines().count() + 1;
    let [first, last] = text.lines().lines_of(bytes);
    let lies_between_lines = bytes.is_empty() && (is_whole_lines || lines::is_line_start(text.text, bytes.start));
    if !lies_between_lines {
        first..past_last_line.min(last + 1)
    } else if bytes.start == text.text.len() {
        past_last_line..past_last_line
    } else {
        first..first
    }
}
