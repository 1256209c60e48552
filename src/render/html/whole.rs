//! The old or the new text of a file, in its own order, with a tint on what changed and on what moved.

use std::io;
use std::ops::Range;

use super::edition::Edition;
use super::line::{Line, Spot};
use super::markup::Tint;
use super::moves;
use super::page::Page;
use super::sheet::Sheet;
use super::typeset::Inset;
use super::words::Words;
use crate::pair::{Pair, Side};
use crate::render::layout::Sign;
use crate::script::Change;
use crate::{Edit, FileScript, text};

/// Bytes that only this side has, or that lie in a block, or both.
struct Patch {
    bytes: Range<u32>,
    is_changed: bool,
    block: Option<u32>,
}

impl Patch {
    fn bytes(&self) -> Range<usize> {
        self.bytes.start as usize..self.bytes.end as usize
    }
}

/// Those of one side of a file, in order.
fn patches(file: FileScript, side: Side) -> Vec<Patch> {
    let mut patches: Vec<Patch> = Vec::new();
    let mut add = |edit: &Edit| {
        let bytes = edit.offsets[side].clone();
        let is_changed = matches!(edit.change, Change::Delete | Change::Insert);
        let block = edit.block().filter(|&block| file.script.shows(block)).map(|block| block as u32);
        match patches.last_mut() {
            _ if bytes.is_empty() || !(is_changed || block.is_some()) => {}
            Some(last) if (last.bytes.end, last.is_changed, last.block) == (bytes.start, is_changed, block) => {
                last.bytes.end = bytes.end;
            }
            _ => patches.push(Patch { bytes, is_changed, block }),
        }
    };
    match side {
        Side::Old => file.old_edits().for_each(|(_, edit)| add(edit)),
        Side::New => file.edits().iter().for_each(add),
    }
    patches
}

/// The patches that touch some `bytes`.
fn touching<'p>(patches: &'p [Patch], bytes: &Range<usize>) -> &'p [Patch] {
    let later = &patches[patches.partition_point(|patch| patch.bytes().end <= bytes.start)..];
    &later[..later.iter().take_while(|patch| patch.bytes().start < bytes.end).count()]
}

struct Writer<'a> {
    page: &'a Page<'a>,
    edition: Edition<'a>,
    patches: &'a [Patch],
    last_block: Option<usize>,
    /// Where the last formula that was written ends.
    formula_end: usize,
}

pub(super) fn write<'a>(page: &'a Page<'a>, edition: Edition<'a>, sheet: &mut Sheet<'a, '_>) -> io::Result<()> {
    let patches = patches(page.script.file(edition.file), edition.side);
    let mut writer = Writer { page, edition, patches: &patches, last_block: None, formula_end: 0 };
    for number in 1..=edition.structure.lines().count() {
        let spots = Pair::from_fn(|side| (side == edition.side).then_some(Spot { edition, line: number }));
        let mut line = Line::new(spots, Sign::Same);
        writer.fill(&mut line, number);
        sheet.line(line)?;
    }
    Ok(())
}

impl Writer<'_> {
    fn fill(&mut self, line: &mut Line, number: usize) {
        let Edition { structure, side, .. } = self.edition;
        let start = structure.lines().range(number).start;
        let mut rest = line.without_margin(side, start..start + structure.line(number).len());
        for patch in touching(self.patches, &rest) {
            let bytes = rest.start.max(patch.bytes().start)..rest.end.min(patch.bytes().end);
            if text::is_blank(&structure.text[bytes.clone()]) {
                continue;
            }
            self.push(line, rest.start..bytes.start, false);
            rest.start = bytes.end;
            let block = patch.block.map(|block| block as usize);
            if let Some(block) = block.filter(|_| self.last_block != block) {
                self.last_block = Some(block);
                line.words.markup(moves::badge(self.page, block, side));
                line.is_tinted = true;
            }
            line.is_tinted |= patch.is_changed;
            let tints = [block.map(Tint::Block), patch.is_changed.then_some(Tint::Change(side))];
            for tint in tints.into_iter().flatten() {
                line.words.enter(tint);
            }
            self.push(line, bytes, patch.is_changed);
            for _ in tints.into_iter().flatten() {
                line.words.leave();
            }
        }
        self.push(line, rest, false);
    }

    fn push(&mut self, line: &mut Line, bytes: Range<usize>, is_changed: bool) {
        let side = self.edition.side;
        let mut write_formula = |formula: &Inset, html: &str, words: &mut Words| {
            if std::mem::replace(&mut self.formula_end, formula.bytes.end) == formula.bytes.end {
                return true;
            }
            if !is_changed && touching(self.patches, &formula.bytes).iter().any(|patch| patch.is_changed) {
                words.changed(side, |words| words.formula(html));
            } else {
                words.formula(html);
            }
            true
        };
        line.push(side, self.edition, bytes, &mut write_formula);
    }
}
