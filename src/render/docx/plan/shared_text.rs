//! What a script says of two texts: which bytes stayed, and which moved. The plan takes it as advice.

use std::ops::Range;

use super::pairing::Overlap;
use crate::pair::{Pair, Side};
use crate::{BlockKind, Edit, FileScript, Op};

pub struct SharedTexts<'a> {
    pub texts: Pair<&'a str>,
    file: FileScript<'a>,
}

/// Text that is the same on both sides.
#[derive(Clone, Copy)]
pub struct SharedStretch {
    pub starts: Pair<usize>,
    pub len: usize,
}

impl SharedStretch {
    fn of(kept: &Edit) -> SharedStretch {
        let old = kept.old_bytes();
        let new = kept.new_bytes();
        SharedStretch { starts: Pair::new(old.start, new.start), len: old.len().min(new.len()) }
    }

    pub fn range(&self, side: Side) -> Range<usize> {
        self.starts[side]..self.starts[side] + self.len
    }

    /// The part that lies within some `bytes` of one side.
    pub fn within(self, side: Side, bytes: &Range<usize>) -> Option<SharedStretch> {
        let start = bytes.start.max(self.starts[side]);
        let len = bytes.end.min(self.range(side).end).checked_sub(start).filter(|&len| len > 0)?;
        Some(SharedStretch { starts: self.starts.map(|own| own + start - self.starts[side]), len })
    }
}

impl<'a> SharedTexts<'a> {
    pub fn new(file: FileScript<'a>, texts: Pair<&'a str>) -> Self {
        SharedTexts { texts, file }
    }

    /// What stayed in place within some bytes of the new text. It ascends on both sides.
    pub fn kept(&self, new: Range<usize>) -> impl Iterator<Item = SharedStretch> + use<'a> {
        let edits =
            self.file.edits_in(new.clone()).iter().filter(|edit| edit.op() == Op::Keep && edit.block().is_none());
        edits.filter_map(move |edit| SharedStretch::of(edit).within(Side::New, &new))
    }

    /// What is the same at both ends of a move, with the move's block, in the order of the new text.
    /// Word has no way to show a copy.
    pub fn moved(&self) -> Vec<(usize, SharedStretch)> {
        let is_move = |&block: &usize| self.file.script.blocks.get(block).kind == BlockKind::Move;
        let kept = self.file.edits().iter().filter(|edit| edit.op() == Op::Keep);
        kept.filter_map(|edit| Some((edit.block().filter(is_move)?, SharedStretch::of(edit)))).collect()
    }

    /// Which old and new spans share visible text. Both indices ascend.
    pub fn overlaps(&self, spans: Pair<&[Range<usize>]>) -> Vec<Overlap> {
        let mut overlaps: Vec<Overlap> = Vec::new();
        for (new, span) in spans.new.iter().enumerate().filter(|(_, span)| !span.is_empty()) {
            for text in self.kept(span.clone()) {
                let first = spans.old.partition_point(|span| span.end <= text.starts.old);
                let reached = spans.old[first..].iter().take_while(|span| span.start < text.range(Side::Old).end);
                for (old, span) in (first..).zip(reached) {
                    let at = Pair::new(old, new);
                    let weight = text.within(Side::Old, span).map_or(0, |part| self.weight(part));
                    match overlaps.last_mut() {
                        _ if weight == 0 => {}
                        Some(last) if last.at == at => last.weight += weight,
                        _ => overlaps.push(Overlap { at, weight }),
                    }
                }
            }
        }
        overlaps
    }

    /// The bars between cells are in every row, so they do not count.
    fn weight(&self, text: SharedStretch) -> usize {
        let bytes = &self.texts.new.as_bytes()[text.range(Side::New)];
        bytes.iter().filter(|&&byte| !byte.is_ascii_whitespace() && byte != b'|').count()
    }
}
