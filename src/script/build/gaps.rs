//! Writes what lies between two matches: deletions, insertions, and the blocks that left or arrived.

use std::ops::Range;

use super::edges::{self, GapSide};
use super::spacing::{Bytes, is_ignored_blank, take};
use super::{Builder, Change, Fidelity, Owner};
use crate::Unit;
use crate::engine::{End, Match, Span, Track, between};
use crate::pair::{Pair, Side};
use crate::slices::common_ends;
use crate::text::{self, lines, margin};
use crate::token::Lexer;

impl<'a> Builder<'a> {
    /// Writes a gap in up to three parts: the end of a line, whole lines, and the start of a line.
    pub(super) fn gap_by_lines(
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
        if !has_blocks && let Some(rim) = self.equal_rim(tokens, &bytes) {
            let start = Pair::from_fn(|side| self.tokens.start(side, rim.start[side]));
            self.gap(owner, track, &between(End::First.of(tokens), rim.start), between(End::First.of(&bytes), start));
            let end = self.matched(owner, rim);
            return self.gap(
                owner,
                track,
                &between(rim.end(), End::Last.of(tokens)),
                between(end, End::Last.of(&bytes)),
            );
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

    /// The equal tokens at the end of a short change, or else at its start. They were not worth
    /// matching within a longer change, but cut to one line they would look like a mistake.
    fn equal_rim(&self, tokens: &Span, bytes: &Bytes) -> Option<Match> {
        const MAX_SHORT_CHANGE: usize = 48;
        if self.fidelity == Fidelity::Literal
            || self.tokens.lexer.is_lines()
            || bytes.all(|bytes| bytes.len() > MAX_SHORT_CHANGE)
        {
            return None;
        }
        let ids = Pair::from_fn(|side| &self.tokens.sides[side].ids[tokens[side].clone()]);
        match common_ends(ids.old, ids.new) {
            (0, 0) => None,
            (len, 0) => Some(Match { start: End::First.of(tokens), len }),
            (_, len) => Some(Match { start: End::Last.of(tokens).map(|end| end - len), len }),
        }
    }

    fn bytes_of(&self, block: usize, side: Side) -> Range<usize> {
        let block = &self.blocks[block];
        Pair::new(&block.old, &block.new)[side].bytes.clone()
    }

    /// A marker is a token in mid-line and filler in the margin, so it can seem changed when it is not.
    fn differs_only_in_space(&self, owner: Owner, bytes: &Bytes) -> bool {
        let texts = owner.bytes(bytes);
        matches!(self.tokens.lexer, Lexer::Words(words) if words.margins)
            && texts.all(|text| margin::could_be_margin(text))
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
