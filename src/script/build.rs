//! Turns the engine's matches of tokens into edits that account for every byte.

use std::num::NonZeroU32;
use std::ops::Range;

use super::blocks::{self, BlockIndex};
use super::edges::{self, GapSide};
use super::spacing::{Bytes, Spacing, is_ignored_blank, take};
use super::{Block, Change, Edit, Script};
use crate::engine::{Alignment, Match, Span, Track, between};
use crate::pair::{Pair, Side};
use crate::slices::common_prefix;
use crate::text::{self, lines, margin};
use crate::token::{Lexer, Tokens, composed};
use crate::{FilePair, Options, Unit};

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

    /// Writes equal tokens and the filler between them. Returns where they end.
    fn matched(&mut self, owner: Owner<'a>, mut rest: Match) -> Pair<usize> {
        let tokens = self.tokens;
        let end_of = |token: Pair<usize>| Pair::from_fn(|side| tokens.end(side, owner.texts[side], token[side]));
        let start_of = |token: Pair<usize>| Pair::from_fn(|side| tokens.start(side, token[side]));
        let end = end_of(rest.end().map(|end| end - 1));
        while rest.len > 0 {
            let mut bytes = between(start_of(rest.start), end);
            let texts = owner.bytes(&bytes);
            let equal = common_prefix(texts.old, texts.new);
            if equal == texts.old.len() && equal == texts.new.len() {
                self.push(owner, Change::Keep, bytes);
                break;
            }
            // The last token that starts before the first difference, on both sides.
            let skipped = tokens.token_at(Side::New, rest.range(Side::New), bytes.new.start + equal.saturating_sub(1))
                - rest.start.new;
            let mut token = rest.start.map(|start| start + skipped);
            let mut ahead = Pair::from_fn(|side| start_of(token)[side] - bytes[side].start);
            if ahead.old != ahead.new {
                (token, ahead) = (rest.start, Pair::default());
            }
            self.push(owner, Change::Keep, take(&mut bytes, ahead));
            let (token_end, next) = (end_of(token), token.map(|token| token + 1));
            self.equal_tokens(owner, between(start_of(token), token_end));
            rest = Match { start: next, len: rest.end().new - next.new };
            if rest.len > 0 {
                self.filler(owner, between(token_end, start_of(next)), false);
            }
        }
        end
    }

    /// Writes two tokens that the comparison takes to be equal, however they are spelled.
    fn equal_tokens(&mut self, owner: Owner, mut bytes: Bytes) {
        let texts = owner.bytes(&bytes);
        if texts.old == texts.new {
            return self.push(owner, Change::Keep, bytes);
        }
        let bodies = texts.map(lines::without_newline);
        let change = match () {
            _ if bodies.old == bodies.new => Change::Keep,
            _ if composed(bodies.old) == composed(bodies.new) => Change::Normalisation,
            _ => Change::Silent,
        };
        self.push(owner, change, take(&mut bytes, bodies.map(<[u8]>::len)));
        let line_ends = owner.bytes(&bytes);
        let change = match () {
            _ if line_ends.old == line_ends.new => Change::Keep,
            _ if bytes.any(Range::is_empty) => Change::Silent,
            _ => Change::LineEnd,
        };
        self.push(owner, change, bytes);
    }

    /// `at_seam` says that a block came or went here, which explains a new line break.
    fn filler(&mut self, owner: Owner, bytes: Bytes, at_seam: bool) {
        let edits = &mut self.edits;
        let emit = |change, bytes| {
            owner.push(edits, if at_seam && change == Change::Wrap { Change::Silent } else { change }, bytes)
        };
        Spacing { texts: owner.texts, ignore: self.options.ignore, emit }.compare(bytes);
    }

    /// Writes a gap in up to three parts: the end of a line, whole lines, and the start of a line.
    fn gap_by_lines(
        &mut self,
        owner: Owner<'a>,
        track: &Track,
        mut tokens: Span,
        mut bytes: Bytes,
        is_block_edge: bool,
    ) {
        if self.fidelity == Fidelity::Readable
            && !self.tokens.lexer.is_lines()
            && !is_block_edge
            && !tokens.all(Range::is_empty)
        {
            let inner = self.blocks_within(owner, track, &tokens);
            let spans =
                Pair::from_fn(|side| inner[side].iter().map(|&block| &self.tracks[block].span).collect::<Vec<_>>());
            for (token, byte) in edges::line_cuts(self.tokens, owner.texts, &tokens, &bytes, spans.slices()) {
                let lengths = |ranges: &Bytes, to: Pair<usize>| Pair::from_fn(|side| to[side] - ranges[side].start);
                let (token_count, byte_count) = (lengths(&tokens, token), lengths(&bytes, byte));
                self.gap(owner, track, &take(&mut tokens, token_count), take(&mut bytes, byte_count));
            }
        }
        self.gap(owner, track, &tokens, bytes);
    }

    fn blocks_within(&self, owner: Owner, track: &Track, tokens: &Span) -> Pair<Vec<usize>> {
        Pair::from_fn(
            |side| if track.owns(side) { self.index.within(side, &tokens[side], owner.block) } else { Vec::new() },
        )
    }

    fn gap(&mut self, owner: Owner<'a>, track: &Track, tokens: &Span, bytes: Bytes) {
        if tokens.all(Range::is_empty) {
            return self.filler(owner, bytes, false);
        }
        let inner = self.blocks_within(owner, track, tokens);
        let has_blocks = inner.any(|blocks| !blocks.is_empty());
        if !has_blocks && self.differs_only_in_space(owner, &bytes) {
            return self.filler(owner, bytes, false);
        }
        let gap = Pair::from_fn(|side| {
            let content = (!tokens[side].is_empty()).then(|| {
                let own = self.tokens.bytes(side, owner.texts[side], &tokens[side]);
                let blocks = inner[side].iter().map(|&block| self.bytes_of(block, side));
                blocks.fold(own, |all, block| all.start.min(block.start)..all.end.max(block.end))
            });
            GapSide { bytes: bytes[side].clone(), content }
        });
        let changed = edges::changed_bytes(owner.texts, &gap);
        self.filler(owner, Pair::from_fn(|side| bytes[side].start..changed[side].start), has_blocks);
        if has_blocks {
            self.around_blocks(owner, changed.clone(), &inner);
        } else {
            self.replacement(owner, changed.clone());
        }
        self.filler(owner, Pair::from_fn(|side| changed[side].end..bytes[side].end), has_blocks);
    }

    fn bytes_of(&self, block: usize, side: Side) -> Range<usize> {
        let block = &self.blocks[block];
        Pair::new(&block.old, &block.new)[side].bytes.clone()
    }

    /// A marker is a token in mid-line and filler in the margin, so it can seem changed when it is not.
    fn differs_only_in_space(&self, owner: Owner, bytes: &Bytes) -> bool {
        let texts = owner.bytes(bytes);
        matches!(self.tokens.lexer, Lexer::Words(words) if words.margins)
            && text::visible(texts.old).all(margin::is_marker_byte)
            && text::visible(texts.old).eq(text::visible(texts.new))
    }

    /// Writes changed text: first the old side with the holes that moves left, then the new side.
    fn around_blocks(&mut self, owner: Owner<'a>, mut changed: Bytes, inner: &Pair<Vec<usize>>) {
        for side in Side::BOTH {
            let is_seam = !inner[side].is_empty();
            for &block in &inner[side] {
                let bytes = self.bytes_of(block, side);
                let before = bytes.start - changed[side].start;
                self.one_sided(owner, side, take_from(&mut changed, side, before), is_seam);
                changed[side].start = bytes.end;
                if side == Side::Old {
                    self.id_of(block);
                    self.blocks[block].hole = Some((self.file, self.edits.len()));
                } else {
                    self.block(block);
                }
            }
            let rest = changed[side].len();
            self.one_sided(owner, side, take_from(&mut changed, side, rest), is_seam);
        }
    }

    fn one_sided(&mut self, owner: Owner, side: Side, bytes: Bytes, is_seam: bool) {
        let (text, range) = (owner.texts[side], bytes[side].clone());
        let (may_be_filler, margins) = match self.tokens.lexer {
            Lexer::Words(words) => (true, words.margins),
            _ => (self.fidelity == Fidelity::Readable, false),
        };
        let is_blank = may_be_filler && text::is_blank(&text[range.clone()]);
        let is_lines = lines::is_line_start(text, range.start) && lines::is_line_start(text, range.end);
        let change = match () {
            _ if is_seam && (is_blank || (margins && margin::only_continues(text, range.clone()))) => Change::Silent,
            _ if is_blank && is_lines && is_ignored_blank(&text[range], self.options.ignore) => Change::Silent,
            _ if is_blank && is_lines && !self.tokens.lexer.is_lines() => Change::BlankLines,
            _ => Pair::new(Change::Delete, Change::Insert)[side],
        };
        self.push(owner, change, bytes);
    }

    fn replacement(&mut self, owner: Owner<'a>, mut changed: Bytes) {
        let texts = owner.bytes(&changed);
        if self.fidelity == Fidelity::Readable {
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
