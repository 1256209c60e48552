//! Hides the runs of changed lines that all match a pattern, as `diff -I` does.

use std::ops::Range;

use super::version::loosened;
use super::whole_line;
use crate::FileScript;
use crate::align::{Area, Bytes};
use crate::pair::{Pair, Side};
use crate::script::{Change, Hidden, Script};
use crate::slices::common_ends;
use crate::structure::Structure;
use crate::text::lines;

/// Changed lines with no unchanged one between them.
struct Run {
    edits: Range<usize>,
    block: Option<usize>,
    /// The numbers of the lines.
    lines: Bytes,
}

pub(super) fn hide(script: &Script, hidden: &mut Hidden) {
    // That a file came or went is a difference, whatever its lines.
    let is_paired = |file: FileScript| file.pair().documents.all(|document| document.exists);
    let is_same: Vec<bool> = script.files().map(|file| is_paired(file) && leaves_the_same(file)).collect();
    for (block, is_hidden) in script.blocks.iter().zip(&mut hidden.blocks) {
        let old = (script.structure_of_source(&block), &block.old);
        let ends = Pair::new(old, (&script.structures[block.new.file].new, &block.new));
        *is_hidden = (is_same[block.old.file] && is_same[block.new.file])
            || ends.all(|(text, place)| {
                place.lines.clone().all(|line| script.options.ignores_line(whole_line(text, line)))
            });
    }
    for (file, hidden) in script.files().zip(&mut hidden.files) {
        hidden.excuses_line_ends = are_other_lines_equal(file, |line| line);
        if is_same[file.index] {
            hidden.filtered.push(0..file.edits().len());
        } else if is_paired(file) {
            hidden.filtered = ignored_runs(file);
        }
    }
}

/// Whether the `compared` parts of the lines that do not match are the same, in each area of a file.
fn are_other_lines_equal(file: FileScript, compared: fn(&[u8]) -> &[u8]) -> bool {
    let options = &file.script.options;
    Area::all(file.index, file.pair(), file.structures()).iter().all(|area| {
        let others = Pair::from_fn(|side| {
            let lines = lines::split(&area.texts[side].text[area.bytes(side)]);
            let others = lines.filter(|line| !options.ignores_line(line));
            others.map(|line| loosened(compared(line), options.ignore))
        });
        others.old.eq(others.new)
    })
}

/// Whether the lines that do not match are the same, so that it does not matter how they were aligned.
///
/// An edit of a move from another file may stand for a change there, and must not be hidden for this one's sake.
fn leaves_the_same(file: FileScript) -> bool {
    let blocks = &file.script.blocks;
    let is_local = |block: usize| blocks.get(block).old.file == blocks.get(block).new.file;
    file.arrivals().chain(file.departures()).all(is_local) && are_other_lines_equal(file, lines::without_newline)
}

fn ignored_runs(file: FileScript) -> Vec<Range<usize>> {
    let is_ignored = |run: &Run| {
        let texts = texts(file, run.block);
        let lines =
            Pair::from_fn(|side| run.lines[side].clone().map(|line| whole_line(texts[side], line)).collect::<Vec<_>>());
        // An edit may start with the line end before it, or end with the indentation after it.
        let (before, after) = common_ends(&lines.old, &lines.new);
        let changed = lines.slices().map(|lines| &lines[before..lines.len() - after]);
        changed.any(|lines| !lines.is_empty())
            && changed.all(|lines| lines.iter().all(|line| file.script.options.ignores_line(line)))
    };
    runs(file).into_iter().filter(is_ignored).map(|run| run.edits).collect()
}

fn texts<'a>(file: FileScript<'a>, block: Option<usize>) -> Pair<&'a Structure<'a>> {
    Pair::new(file.old_structure(block), &file.structures().new)
}

fn runs(file: FileScript) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for stretch in file.stretches() {
        let edits = &file.edits()[stretch.edits.clone()];
        if !edits.iter().any(|edit| edit.counts() || edit.change == Change::Normalisation) {
            continue;
        }
        let (block, texts) = (edits[0].block(), texts(file, edits[0].block()));
        let lines = Pair::from_fn(|side| touched_lines(texts[side], &stretch.bytes[side], stretch.is_lines));
        let touches = |run: &Run| {
            run.block == block
                && Side::BOTH
                    .into_iter()
                    .all(|side| (run.lines[side].start..=run.lines[side].end).contains(&lines[side].start))
                && file.edits()[run.edits.end..stretch.edits.start].iter().all(|edit| edit.block() == block)
        };
        match runs.last_mut().filter(|run| touches(run)) {
            Some(run) => {
                run.edits.end = stretch.edits.end;
                run.lines = Pair::from_fn(|side| run.lines[side].start..lines[side].end.max(run.lines[side].end));
            }
            None => runs.push(Run { edits: stretch.edits, block, lines }),
        }
    }
    runs
}

fn touched_lines(text: &Structure, bytes: &Range<usize>, is_whole: bool) -> Range<usize> {
    let [first, last] = text.lines().lines_of(bytes);
    match bytes.is_empty() && (is_whole || lines::is_line_start(text.text, bytes.start)) {
        true if bytes.start == text.text.len() => text.lines().count() + 1..text.lines().count() + 1,
        true => first..first,
        false => first..last.min(text.lines().count()) + 1,
    }
}
