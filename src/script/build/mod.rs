//! Turns an alignment into edits that account for every byte.

mod blocks;
mod edges;
mod gaps;
mod matches;
mod spacing;

use std::num::NonZeroU32;
use std::ops::Range;

use blocks::BlockIndex;
use spacing::{Spacing, take};

use super::{Blocks, Change, Edit, Script};
use crate::align::{Alignment, Bytes, Strand, packed, unpacked};
use crate::engine::{End, between};
use crate::pair::{Pair, Side};
use crate::structure::Structure;
use crate::token::Lexer;
use crate::{FilePair, Options, Unit, text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fidelity {
    /// For what `align` found: margins are no words, and changes of form are told from edits.
    Aligned,
    /// Every unmatched token is deleted or inserted, so that a model's costs add up.
    Literal(Lexer),
}

pub(crate) fn script<'a>(
    pairs: &'a [FilePair<'a>],
    structures: Vec<Pair<Structure<'a>>>,
    alignment: Alignment,
    options: &Options,
    fidelity: Fidelity,
) -> Script<'a> {
    let lexer = match fidelity {
        Fidelity::Literal(lexer) => lexer,
        Fidelity::Aligned if options.unit == Unit::Line => Lexer::Lines,
        Fidelity::Aligned => Lexer::Words,
    };
    let mut builder = Builder {
        structures: &structures,
        options,
        lexer,
        is_aligned: fidelity == Fidelity::Aligned,
        strands: &alignment.blocks,
        index: BlockIndex::new(&alignment.blocks),
        blocks: Blocks::default(),
        ids: vec![None; alignment.blocks.len()],
        last_id: 0,
        file: 0,
        edits: Vec::new(),
    };
    builder.blocks = alignment.blocks.iter().map(|strand| builder.place(strand)).collect();
    let edits = pairs
        .iter()
        .zip(&alignment.stays)
        .enumerate()
        .map(|(file, (pair, stay))| builder.file(file, pair, stay))
        .collect();
    let mut blocks = builder.blocks;
    let ids = builder.ids;
    let coarse = alignment.coarse;
    drop((builder.index, alignment));
    blocks.renumber(ids);
    Script::new(pairs, structures, edits, blocks, options, coarse)
}

struct Builder<'a> {
    structures: &'a [Pair<Structure<'a>>],
    options: &'a Options,
    lexer: Lexer,
    is_aligned: bool,
    strands: &'a [Strand],
    index: BlockIndex,
    /// Like `ids`, in the order of `strands`.
    blocks: Blocks,
    /// Blocks are numbered in the order in which a reader meets either end.
    ids: Vec<Option<NonZeroU32>>,
    last_id: u32,
    file: usize,
    edits: Vec<Edit>,
}

/// The strand whose edits are being written.
#[derive(Clone, Copy)]
struct Owner<'a> {
    strand: &'a Strand,
    structures: Pair<&'a Structure<'a>>,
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
        let offsets = packed(bytes);
        if let Some(last) = edits.last_mut()
            && (last.change, last.block_id) == (change, self.id)
            && Side::BOTH.iter().all(|&side| last.offsets[side].end == offsets[side].start)
        {
            for side in Side::BOTH {
                last.offsets[side].end = offsets[side].end;
            }
        } else {
            edits.push(Edit { change, offsets, block_id: self.id });
        }
    }
}

impl<'a> Builder<'a> {
    /// The texts that the two ends of a strand lie in.
    fn structures_of(&self, strand: &Strand) -> Pair<&'a Structure<'a>> {
        let Pair { old, new } = Pair::from_fn(|side| &self.structures[strand.file(side)]);
        Pair::new(&old[strand.source_side()], &new.new)
    }

    fn owner(&mut self, strand: &'a Strand, block: Option<usize>) -> Owner<'a> {
        let structures = self.structures_of(strand);
        Owner {
            strand,
            structures,
            texts: structures.map(|text| text.text),
            block,
            id: block.and_then(|block| self.id_of(block)),
        }
    }

    fn file(&mut self, file: usize, pair: &FilePair, stay: &'a Strand) -> Vec<Edit> {
        self.file = file;
        let owner = self.owner(stay, None);
        let mut bytes = owner.texts.map(|text| 0..text.len());
        if !pair.is_binary() {
            let marks = owner.texts.map(text::body_start);
            self.push(
                owner,
                if marks.old == marks.new { Change::Keep } else { Change::Silent },
                take(&mut bytes, marks),
            );
            self.strand(owner, bytes);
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
        let bytes = Pair::from_fn(|side| self.blocks.bytes(block, side));
        let owner = self.owner(&self.strands[block], Some(block));
        let first_edit = self.edits.len();
        if self.blocks.get(block).is_spelled_out() {
            self.push(owner, Change::Insert, Pair::new(0..0, bytes.new));
        } else {
            self.strand(owner, bytes);
        }
        self.blocks.set_edits(block, first_edit..self.edits.len());
    }

    fn strand(&mut self, owner: Owner<'a>, bytes: Bytes) {
        let mut at = End::First.of(&bytes);
        for kept in owner.strand.kept.iter().map(unpacked) {
            self.gap_by_lines(owner, between(at, End::First.of(&kept)));
            at = End::Last.of(&kept);
            self.matched(owner, kept);
        }
        self.gap_by_lines(owner, between(at, End::Last.of(&bytes)));
    }

    /// Where the filler that starts some `bytes` ends: the white space and margins between tokens.
    fn skip_filler(&self, text: &Structure, bytes: Range<usize>) -> usize {
        match self.lexer {
            Lexer::Words if self.is_aligned => text.skip_filler(bytes),
            Lexer::Words => bytes.start + text::leading_space(&text.text[bytes]),
            _ => bytes.start,
        }
    }

    fn skip_filler_back(&self, text: &Structure, bytes: Range<usize>) -> usize {
        match self.lexer {
            Lexer::Words if self.is_aligned => text.skip_filler_back(bytes),
            Lexer::Words => bytes.end - text::trailing_space(&text.text[bytes]),
            _ => bytes.end,
        }
    }

    /// `at_seam` says that a block came or went here, which explains a new line break.
    fn filler(&mut self, owner: Owner, bytes: Bytes, at_seam: bool) {
        let edits = &mut self.edits;
        let emit = |change, bytes| {
            owner.push(edits, if at_seam && change == Change::Wrap { Change::Silent } else { change }, bytes)
        };
        Spacing { structures: owner.structures, texts: owner.texts, ignore: self.options.ignore, emit }.compare(bytes);
    }
}
