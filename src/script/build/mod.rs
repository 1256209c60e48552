//! Turns the engine's matches of tokens into edits that account for every byte.

mod blocks;
mod edges;
mod gaps;
mod matches;
mod spacing;

use std::num::NonZeroU32;
use std::ops::Range;

use blocks::BlockIndex;
use spacing::{Bytes, Spacing, take};

use super::{Block, Change, Edit, Script};
use crate::engine::{Alignment, Track, between};
use crate::pair::{Pair, Side};
use crate::token::Tokens;
use crate::{FilePair, Options, text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fidelity {
    /// Edits may be refined or reclassified for the reader.
    Readable,
    /// Every unmatched token is deleted or inserted, so that a model's costs add up.
    Literal,
}

pub(crate) fn script<'a>(
    pairs: &'a [FilePair<'a>],
    tokens: &Tokens,
    alignment: &Alignment,
    options: &Options,
    fidelity: Fidelity,
) -> Script<'a> {
    let mut builder = Builder {
        tokens,
        options,
        fidelity,
        tracks: &alignment.blocks,
        index: BlockIndex::new(&alignment.blocks),
        blocks: alignment.blocks.iter().map(|track| blocks::place(pairs, tokens, track)).collect(),
        ids: vec![None; alignment.blocks.len()],
        last_id: 0,
        file: 0,
        edits: Vec::new(),
    };
    let edits = pairs
        .iter()
        .zip(&alignment.stays)
        .enumerate()
        .map(|(file, (pair, stay))| builder.file(file, pair, stay))
        .collect();
    let mut blocks: Vec<_> = builder.ids.into_iter().zip(builder.blocks).collect();
    blocks.sort_by_key(|(id, _)| *id);
    let blocks = blocks.into_iter().map(|(_, block)| block).collect();
    Script::new(pairs, edits, blocks, options, alignment.coarse)
}

struct Builder<'a> {
    tokens: &'a Tokens<'a>,
    options: &'a Options,
    fidelity: Fidelity,
    tracks: &'a [Track],
    index: BlockIndex,
    /// Like `ids`, in the order of `tracks`.
    blocks: Vec<Block>,
    /// Blocks are numbered in the order in which a reader meets either end.
    ids: Vec<Option<NonZeroU32>>,
    last_id: u32,
    file: usize,
    edits: Vec<Edit>,
}

/// The track whose edits are being written.
#[derive(Clone, Copy)]
struct Owner<'a> {
    texts: Pair<&'a [u8]>,
    block: Option<usize>,
    id: Option<NonZeroU32>,
}

impl<'a> Owner<'a> {
    fn bytes(&self, ranges: &Bytes) -> Pair<&'a [u8]> {
        Pair::from_fn(|side| &self.texts[side][ranges[side].clone()])
    }

    fn push(&self, edits: &mut Vec<Edit>, change: Change, bytes: Bytes) {
        if bytes.all(Range::is_empty) {
            return;
        }
        let offsets = bytes.map(|range| range.start as u32..range.end as u32);
        if let Some(last) = edits.last_mut()
            && (last.change, last.block_id) == (change, self.id)
            && Side::BOTH.iter().all(|&side| last.offsets[side].end == offsets[side].start)
        {
            Side::BOTH.into_iter().for_each(|side| last.offsets[side].end = offsets[side].end);
        } else {
            edits.push(Edit { change, offsets, block_id: self.id });
        }
    }
}

impl<'a> Builder<'a> {
    fn file(&mut self, file: usize, pair: &FilePair, stay: &Track) -> Vec<Edit> {
        self.file = file;
        let owner = Owner { texts: self.tokens.texts.as_ref().map(|texts| texts[file]), block: None, id: None };
        let mut bytes = owner.texts.map(|text| 0..text.len());
        if !pair.is_binary() {
            let marks = owner.texts.map(text::body_start);
            self.push(
                owner,
                if marks.old == marks.new { Change::Keep } else { Change::Silent },
                take(&mut bytes, marks),
            );
            self.track(owner, stay, bytes);
        }
        std::mem::take(&mut self.edits)
    }

    fn push(&mut self, owner: Owner, change: Change, bytes: Bytes) {
        owner.push(&mut self.edits, change, bytes);
    }

    fn id_of(&mut self, block: usize) -> Option<NonZeroU32> {
        if self.ids[block].is_none() {
            self.last_id += 1;
            self.ids[block] = NonZeroU32::new(self.last_id);
        }
        self.ids[block]
    }

    fn block(&mut self, block: usize) {
        let Block { old, new, is_internal, .. } = &self.blocks[block];
        let source = if *is_internal { Side::New } else { Side::Old };
        let texts = Pair::new(self.tokens.texts[source][old.file], self.tokens.texts.new[new.file]);
        let bytes = Pair::new(old.bytes.clone(), new.bytes.clone());
        let owner = Owner { texts, block: Some(block), id: self.id_of(block) };
        let first_edit = self.edits.len();
        if self.blocks[block].is_spelled_out() {
            self.push(owner, Change::Insert, Pair::new(0..0, bytes.new));
        } else {
            self.track(owner, &self.tracks[block], bytes);
        }
        self.blocks[block].edits = first_edit..self.edits.len();
    }

    fn track(&mut self, owner: Owner<'a>, track: &Track, bytes: Bytes) {
        let mut at = bytes.as_ref().map(|range| range.start);
        for (index, gap) in track.gaps().enumerate() {
            let next = track.matches.get(index);
            let end =
                Pair::from_fn(|side| next.map_or(bytes[side].end, |next| self.tokens.start(side, next.start[side])));
            let is_block_edge = owner.block.is_some() && (index == 0 || next.is_none());
            self.gap_by_lines(owner, track, gap, between(at, end), is_block_edge);
            if let Some(&next) = next {
                at = self.matched(owner, next);
            }
        }
    }

    /// `at_seam` says that a block came or went here, which explains a new line break.
    fn filler(&mut self, owner: Owner, bytes: Bytes, at_seam: bool) {
        let edits = &mut self.edits;
        let emit = |change, bytes| {
            owner.push(edits, if at_seam && change == Change::Wrap { Change::Silent } else { change }, bytes)
        };
        Spacing { texts: owner.texts, ignore: self.options.ignore, emit }.compare(bytes);
    }
}
