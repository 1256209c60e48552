//! Hides the runs of changed lines that all match a pattern, as `diff -I` does.

use std::ops::Range;

use super::version::loosened;
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::script::{Change, Script};
use crate::structure::Structure;
use crate::text::lines;
use crate::{Edit, FileScript, Options};

/// Changed lines with no unchanged one between them.
struct Run {
    edits: Range<usize>,
    block: Option<usize>,
    /// The numbers of the lines.
    lines: Bytes,
}

struct Filter<'a> {
    options: &'a Options,
}

pub(super) fn silence(script: &mut Script, is_hidden: &mut [bool]) {
    let options = script.options.clone();
    if options.ignore_matching.is_none() {
        return;
    }
    let filter = Filter { options: &options };
    // That a file came or went is a difference, whatever its lines.
    let pairs = script.pairs;
    let is_paired = |file: usize| pairs[file].documents.all(|document| document.exists);
    let is_same: Vec<bool> = script.files().map(|file| is_paired(file.index) && filter.leaves_the_same(file)).collect();
    for (block, is_hidden) in script.blocks.iter().zip(is_hidden) {
        let ends = Pair::new(
            (script.structure_of_source(&block), &block.old),
            (&script.structures[block.new.file].new, &block.new),
        );
        *is_hidden = (is_same[block.old.file] && is_same[block.new.file])
            || ends.all(|(text, place)| place.lines.clone().all(|line| options.ignores_line(text.line(line))));
    }
    for (file, &is_same) in is_same.iter().enumerate().filter(|&(file, _)| is_paired(file)) {
        let all = 0..script.file(file).edits().len();
        let ignored = if is_same { vec![all] } else { filter.ignored_runs(script.file(file)) };
        ignored.into_iter().for_each(|edits| script.silence(file, edits, Edit::counts));
    }
}

/// Whether the lines of a file that do not match are the same, with their line ends.
pub(super) fn excuses_line_ends(file: FileScript) -> bool {
    let options = &file.script.options;
    let others = file.structures().as_ref().map(|text| {
        let others = lines::split(text.text).filter(|line| !options.ignores_line(lines::without_newline(line)));
        others.map(|line| loosened(line, options.ignore))
    });
    options.ignore_matching.is_some() && others.old.eq(others.new)
}

impl Filter<'_> {
    /// Whether the lines that do not match are the same, so that it does not matter how they were aligned.
    ///
    /// An edit of a move from another file may stand for a change there, and must not be hidden for this one's sake.
    fn leaves_the_same(&self, file: FileScript) -> bool {
        let blocks = &file.script.blocks;
        let is_local = |block: usize| blocks.get(block).old.file == blocks.get(block).new.file;
        let others = file.structures().as_ref().map(|text| {
            let others =
                (1..=text.lines().count()).map(|line| text.line(line)).filter(|line| !self.options.ignores_line(line));
            others.map(|line| loosened(line, self.options.ignore))
        });
        file.arrivals().chain(file.departures()).all(is_local) && others.old.eq(others.new)
    }

    fn ignored_runs(&self, file: FileScript) -> Vec<Range<usize>> {
        let is_ignored = |run: &Run| {
            let texts = texts(file, run.block);
            let lines =
                Pair::from_fn(|side| run.lines[side].clone().map(|line| texts[side].line(line)).collect::<Vec<_>>());
            // An edit may start with the line end before it, or end with the indentation after it.
            let (mut old, mut new) = (&lines.old[..], &lines.new[..]);
            while !old.is_empty() && old.first() == new.first() {
                (old, new) = (&old[1..], &new[1..]);
            }
            while !old.is_empty() && old.last() == new.last() {
                (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
            }
            !(old.is_empty() && new.is_empty()) && old.iter().chain(new).all(|line| self.options.ignores_line(line))
        };
        runs(file).into_iter().filter(is_ignored).map(|run| run.edits).collect()
    }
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
