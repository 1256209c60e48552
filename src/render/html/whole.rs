//! The old or the new text of a file, in its own order, with a tint on what changed and on what moved.

use std::io;
use std::ops::Range;

use super::file_side::FileSide;
use super::file_writer::PaneFileWriter;
use super::formatting::{Substitute, overlapping};
use super::line::{HtmlLine, SourceLine};
use super::markup::HtmlTint;
use super::moves;
use super::page::PageContext;
use super::words::WordsHtml;
use crate::pair::{Pair, Side};
use crate::render::layout::Sign;
use crate::script::Change;
use crate::{Edit, FileScript, Script, text};

/// Bytes that only this side has, or that lie in a block, or both.
struct TintedRun {
    bytes: Range<u32>,
    is_changed: bool,
    block: Option<u32>,
}

impl TintedRun {
    fn bytes(&self) -> Range<usize> {
        self.bytes.start as usize..self.bytes.end as usize
    }
}

/// Those of one side of a file, in order.
fn runs(file: FileScript, side: Side) -> Vec<TintedRun> {
    match side {
        Side::Old => runs_of(file.script, side, file.old_edits().map(|(_, edit)| edit)),
        Side::New => runs_of(file.script, side, file.edits().iter()),
    }
}

fn runs_of<'e>(script: &Script, side: Side, edits: impl Iterator<Item = &'e Edit>) -> Vec<TintedRun> {
    let mut runs: Vec<TintedRun> = Vec::new();
    for edit in edits {
        let bytes = edit.offsets[side].clone();
        let is_changed = matches!(edit.change, Change::Delete | Change::Insert);
        let block = edit.block().filter(|&block| script.shows(block)).map(|block| block as u32);
        if bytes.is_empty() || (!is_changed && block.is_none()) {
            continue;
        }
        match runs.last_mut() {
            Some(last) if last.bytes.end == bytes.start && last.is_changed == is_changed && last.block == block => {
                last.bytes.end = bytes.end;
            }
            _ => runs.push(TintedRun { bytes, is_changed, block }),
        }
    }
    runs
}

struct LineFiller<'a> {
    page: &'a PageContext<'a>,
    file_side: FileSide<'a>,
    runs: &'a [TintedRun],
    /// The block that got the last badge.
    last_block: Option<usize>,
    /// Where the last formula that was written ends.
    formula_end: usize,
}

pub(super) fn write<'a>(
    page: &'a PageContext<'a>,
    file_side: FileSide<'a>,
    writer: &mut PaneFileWriter<'a, '_>,
) -> io::Result<()> {
    let runs = runs(page.script.file(file_side.file), file_side.side);
    let mut filler = LineFiller { page, file_side, runs: &runs, last_block: None, formula_end: 0 };
    for number in 1..=file_side.structure.lines().count() {
        let sources = Pair::from_fn(|side| (side == file_side.side).then_some(SourceLine { file_side, line: number }));
        let mut line = HtmlLine::new(sources, Sign::Same);
        filler.fill(&mut line, number);
        writer.line(line)?;
    }
    Ok(())
}

impl LineFiller<'_> {
    fn fill(&mut self, line: &mut HtmlLine, number: usize) {
        let FileSide { structure, side, .. } = self.file_side;
        let start = structure.lines().range(number).start;
        let mut rest = line.without_margin(side, start..start + structure.line(number).len());
        for run in overlapping(self.runs, &rest, TintedRun::bytes) {
            let bytes = rest.start.max(run.bytes().start)..rest.end.min(run.bytes().end);
            if text::is_blank(&structure.text[bytes.clone()]) {
                continue;
            }
            self.push(line, rest.start..bytes.start, false);
            rest.start = bytes.end;
            let block = run.block.map(|block| block as usize);
            if block != self.last_block
                && let Some(block) = block
            {
                self.last_block = Some(block);
                line.words.markup(moves::badge(self.page, block, side));
                line.is_tinted = true;
            }
            line.is_tinted |= run.is_changed;
            let tints = [block.map(HtmlTint::Block), run.is_changed.then_some(HtmlTint::Change(side))];
            for tint in tints.into_iter().flatten() {
                line.words.enter(tint);
            }
            self.push(line, bytes, run.is_changed);
            for _ in tints.into_iter().flatten() {
                line.words.leave();
            }
        }
        self.push(line, rest, false);
    }

    fn push(&mut self, line: &mut HtmlLine, bytes: Range<usize>, is_changed: bool) {
        let side = self.file_side.side;
        let mut write_formula = |formula: &Substitute, html: &str, words: &mut WordsHtml| {
            // The first piece that touches a formula writes all of it.
            if self.formula_end == formula.bytes.end {
                return true;
            }
            self.formula_end = formula.bytes.end;
            let has_change = overlapping(self.runs, &formula.bytes, TintedRun::bytes).iter().any(|run| run.is_changed);
            if has_change && !is_changed {
                words.changed(side, |words| words.formula(html));
            } else {
                words.formula(html);
            }
            true
        };
        line.push(side, self.file_side, bytes, &mut write_formula);
    }
}
