//! Writes what lies between two matches: deletions, insertions, and the blocks that left or arrived.

use std::ops::Range;

use super::edges::{self, GapSide};
use super::spacing::{is_ignored_blank, take};
use super::{Builder, Change, Owner};
use crate::Unit;
use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::text::{self, lines};
use crate::token::Lexer;

/// What lies between two matches.
struct Gap {
    sides: Pair<GapSide>,
    /// The outermost blocks in it.
    blocks: Pair<Vec<usize>>,
}

impl<'a> Builder<'a> {
    /// Writes a gap in up to three parts: the end of a line, whole lines, and the start of a line.
    pub(super) fn gap_by_lines(&mut self, owner: Owner<'a>, mut bytes: Bytes) {
        if bytes.all(Range::is_empty) {
            return;
        }
        let mut gap = self.survey(owner, &bytes);
        if self.is_aligned
            && self.lexer == Lexer::Words
            && owner.bytes(&bytes).all(|text| lines::first_newline(text).is_some())
        {
            let blocks =
                Pair::from_fn(|side| gap.blocks[side].iter().map(|&block| self.blocks.bytes(block, side)).collect());
            for cut in edges::line_cuts(owner.structures, &gap.sides, &blocks).into_iter().flatten() {
                let lengths = Pair::from_fn(|side| cut[side] - bytes[side].start);
                self.gap(owner, self.survey(owner, &take(&mut bytes, lengths)));
                gap = self.survey(owner, &bytes);
            }
        }
        // The blank lines of a side that has nothing else are still there, if the other has some among its lines.
        while let Some(cut) = self.blank_line_cut(owner, &gap) {
            let lengths = Pair::from_fn(|side| cut[side] - bytes[side].start);
            self.gap(owner, self.survey(owner, &take(&mut bytes, lengths)));
            gap = self.survey(owner, &bytes);
        }
        self.gap(owner, gap);
    }

    fn blank_line_cut(&self, owner: Owner, gap: &Gap) -> Option<Pair<usize>> {
        let has_blocks = gap.blocks.any(|blocks| !blocks.is_empty());
        if !self.is_aligned || self.lexer != Lexer::Words || has_blocks {
            return None;
        }
        edges::blank_line_cut(owner.structures, &gap.sides)
    }

    fn survey(&self, owner: Owner, bytes: &Bytes) -> Gap {
        let mut blocks: Pair<Vec<usize>> = Pair::default();
        let sides = Pair::from_fn(|side| {
            let text = owner.structures[side];
            let bytes = bytes[side].clone();
            let start = self.skip_filler(text, bytes.clone());
            let content = (start < bytes.end).then(|| {
                if owner.strand.owns(side) {
                    blocks[side] = self.index.within(side, owner.strand.file(side), &bytes, owner.block);
                }
                let within = blocks[side].iter().map(|&block| self.blocks.bytes(block, side));
                within.fold(start..self.skip_filler_back(text, start..bytes.end), |all, block| {
                    all.start.min(block.start)..all.end.max(block.end)
                })
            });
            GapSide { bytes, content }
        });
        Gap { sides, blocks }
    }

    fn gap(&mut self, owner: Owner<'a>, Gap { sides, blocks: inner }: Gap) {
        let bytes = sides.as_ref().map(|side| side.bytes.clone());
        if sides.all(|side| side.content.is_none()) {
            return self.filler(owner, bytes, false);
        }
        let has_blocks = inner.any(|blocks| !blocks.is_empty());
        let changed =
            if self.lexer == Lexer::Words { edges::changed_bytes(owner.texts, &sides) } else { bytes.clone() };
        self.filler(owner, Pair::from_fn(|side| bytes[side].start..changed[side].start), has_blocks);
        if has_blocks {
            self.around_blocks(owner, changed.clone(), &inner);
        } else {
            self.replacement(owner, changed.clone());
        }
        self.filler(owner, Pair::from_fn(|side| changed[side].end..bytes[side].end), has_blocks);
    }

    /// Writes changed text: first the old side with the holes that moves left, then the new side.
    fn around_blocks(&mut self, owner: Owner<'a>, mut changed: Bytes, inner: &Pair<Vec<usize>>) {
        for side in Side::BOTH {
            let is_seam = !inner[side].is_empty();
            for &block in &inner[side] {
                let bytes = self.blocks.bytes(block, side);
                let before = bytes.start - changed[side].start;
                self.one_sided(owner, side, take_from(&mut changed, side, before), is_seam);
                changed[side].start = bytes.end;
                if side == Side::Old {
                    self.id_of(block);
                    self.blocks.set_hole(block, self.file, self.edits.len());
                } else {
                    self.block(block);
                }
            }
            let rest = changed[side].len();
            self.one_sided(owner, side, take_from(&mut changed, side, rest), is_seam);
        }
    }

    fn one_sided(&mut self, owner: Owner, side: Side, bytes: Bytes, is_seam: bool) {
        let text = owner.texts[side];
        let range = bytes[side].clone();
        let is_blank = (self.is_aligned || self.lexer == Lexer::Words) && text::is_blank(&text[range.clone()]);
        let carries_on =
            || self.is_aligned && self.lexer == Lexer::Words && owner.structures[side].only_carries_on(range.clone());
        let is_lines = lines::is_line_start(text, range.start) && lines::is_line_start(text, range.end);
        let change = match () {
            _ if is_seam && (is_blank || carries_on()) => Change::Silent,
            _ if is_blank && is_lines && is_ignored_blank(&text[range.clone()], self.options.ignore) => Change::Silent,
            _ if is_blank && is_lines && self.lexer == Lexer::Words => Change::BlankLines,
            _ => Pair::new(Change::Delete, Change::Insert)[side],
        };
        self.push(owner, change, bytes);
    }

    pub(super) fn replacement(&mut self, owner: Owner<'a>, mut changed: Bytes) {
        let texts = owner.bytes(&changed);
        if self.is_aligned {
            let unspaced =
                |text: &'a [u8]| text.iter().filter(|&&byte| lines::is_newline(byte) || !text::is_ascii_space(byte));
            if self.options.ignore.all_space && unspaced(texts.old).eq(unspaced(texts.new)) {
                return self.push(owner, Change::Silent, changed);
            }
            if self.options.unit == Unit::Char {
                let start = changed.as_ref().map(|range| range.start);
                for run in text::shared_characters(texts) {
                    let before = Pair::from_fn(|side| start[side] + run[side].start - changed[side].start);
                    let before = take(&mut changed, before);
                    self.around_blocks(owner, before, &Pair::default());
                    self.push(owner, Change::Keep, take(&mut changed, run.map(|run| run.len())));
                }
            }
        }
        self.around_blocks(owner, changed, &Pair::default());
    }
}

fn take_from(ranges: &mut Bytes, side: Side, len: usize) -> Bytes {
    take(ranges, Pair::from_fn(|from| if from == side { len } else { 0 }))
}
