//! Places the engine's blocks in the bytes of their files.

use std::ops::Range;

use crate::engine::{Kind, Track};
use crate::pair::{Pair, Side};
use crate::text::{self, lines};
use crate::token::{Lexer, Tokens};
use crate::{Block, BlockKind, FilePair, Place};

pub(super) fn place(pairs: &[FilePair], tokens: &Tokens, track: &Track) -> Block {
    let (kind, source, shift) = match track.kind {
        Kind::Copy { source, shift } => (BlockKind::Copy, source, shift),
        Kind::Move | Kind::Stay => (BlockKind::Move, Side::Old, 0),
    };
    let lies_on = Pair::new(source, Side::New);
    let is_lines = matches!(tokens.lexer, Lexer::Words(_))
        && Side::BOTH.iter().all(|&end| tokens.sides[lies_on[end]].is_whole_lines(&track.span[end]));
    let Pair { old, new } = Pair::from_fn(|end| {
        let (side, span) = (lies_on[end], &track.span[end]);
        let file = tokens.sides[side].file_of(span.start);
        let text = tokens.texts[side][file];
        let mut bytes = tokens.bytes(side, text, span);
        if is_lines {
            bytes = with_margin_and_line_end(text, bytes);
        }
        let [first, last] = pairs[file].documents[side].lines().lines_of(&bytes);
        Place { file, bytes, lines: first..=last }
    });
    Block { kind, old, new, is_internal: source == Side::New, shift, edits: 0..0, hole: None, edit_count: 0 }
}

fn with_margin_and_line_end(text: &[u8], bytes: Range<usize>) -> Range<usize> {
    let start = lines::after_last_newline(&text[..bytes.start]).unwrap_or(text::body_start(text));
    start..lines::first_newline(&text[bytes.end..]).map_or(text.len(), |newline| bytes.end + newline.end)
}

/// The blocks of each side in the order of their first tokens, to find those within a gap.
pub(super) struct BlockIndex(Pair<Vec<(Range<usize>, usize)>>);

impl BlockIndex {
    pub fn new(tracks: &[Track]) -> Self {
        BlockIndex(Pair::from_fn(|side| {
            let owners = tracks.iter().enumerate().filter(|(_, track)| track.owns(side));
            let mut spans: Vec<_> = owners.map(|(index, track)| (track.span[side].clone(), index)).collect();
            spans.sort_unstable_by_key(|(span, _)| span.start);
            spans
        }))
    }

    /// The outermost blocks within `gap`, a gap of the block `parent` or of unmoved text.
    pub fn within(&self, side: Side, gap: &Range<usize>, parent: Option<usize>) -> Vec<usize> {
        let (spans, mut found, mut from) = (&self.0[side], Vec::new(), gap.start);
        while from < gap.end {
            let mut later = spans[spans.partition_point(|(span, _)| span.start < from)..].iter();
            let Some((span, block)) = later.find(|(_, block)| Some(*block) != parent) else { break };
            found.extend((span.start < gap.end).then_some(block));
            from = span.end;
        }
        found
    }
}
