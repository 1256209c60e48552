//! Which raw lines changed, and which of them moved.

use std::ops::Range;

use similar::{Algorithm, DiffTag};

use crate::align::lines::align;
use crate::compare::tokenize;
use crate::pair::{Pair, Side};
use crate::token::{Lexer, Tokens};
use crate::{Error, FilePair, Options};

/// Lines on each side. They are counted through all files.
pub(super) type Span = Pair<Range<usize>>;

pub(super) struct LineDiff<'a> {
    tokens: Tokens<'a>,
    /// For each file, the runs of changed lines.
    pub changes: Vec<Vec<Span>>,
    /// Sorted by their first line on that side.
    pub moves: Pair<Vec<Span>>,
}

impl<'a> LineDiff<'a> {
    pub fn new(pairs: &'a [FilePair<'a>], options: &Options) -> Result<Self, Error> {
        let tokens = tokenize(pairs, Lexer::RawLines, options)?;
        let alignment = align(&tokens, options);
        let changes = alignment.stays.iter().map(|stay| stay.gaps().filter(|gap| !gap.all(Range::is_empty)).collect());
        let moves = Pair::from_fn(|side| {
            let mut moves: Vec<Span> = alignment.blocks.iter().map(|block| block.span.clone()).collect();
            moves.sort_by_key(|span| span[side].start);
            moves
        });
        Ok(LineDiff { changes: changes.collect(), moves, tokens })
    }

    /// Makes the changes as few lines as can be. Moves would no longer fit them, and are dropped.
    pub fn minimise(&mut self) {
        self.changes = (0..self.changes.len()).map(|file| self.fewest_changes(file)).collect();
        self.moves = Pair::default();
    }

    fn fewest_changes(&self, file: usize) -> Vec<Span> {
        let whole = self.whole(file);
        let ids = self.tokens.sides.as_ref().map(|sequence| &sequence.ids[..]);
        let mut at = whole.as_ref().map(|lines| lines.start);
        let ops = similar::capture_diff(Algorithm::RawMyers, ids.old, whole.old, ids.new, whole.new);
        let runs = ops.chunk_by(|before, after| (before.tag() == DiffTag::Equal) == (after.tag() == DiffTag::Equal));
        runs.filter_map(|run| {
            let start = at;
            run.iter().for_each(|op| at = Pair::new(at.old + op.old_range().len(), at.new + op.new_range().len()));
            (run[0].tag() != DiffTag::Equal).then(|| Pair::from_fn(|side| start[side]..at[side]))
        })
        .collect()
    }

    /// All lines of a file.
    pub fn whole(&self, file: usize) -> Span {
        self.tokens.sides.as_ref().map(|sequence| sequence.files[file].clone())
    }

    pub fn file_of(&self, side: Side, line: usize) -> usize {
        self.tokens.sides[side].file_of(line)
    }

    pub fn text(&self, file: usize, side: Side, lines: &Range<usize>) -> &'a [u8] {
        &self.tokens.texts[side][file][self.tokens.start(side, lines.start)..self.tokens.start(side, lines.end)]
    }

    /// Where some lines lie in their file.
    pub fn bytes(&self, file: usize, lines: &Span) -> Pair<Range<usize>> {
        let start = |side: Side, line: usize| self.text(file, side, &(self.whole(file)[side].start..line)).len();
        Pair::from_fn(|side| start(side, lines[side].start)..start(side, lines[side].end))
    }

    pub fn line(&self, file: usize, side: Side, line: usize) -> &'a [u8] {
        self.text(file, side, &(line..line + 1))
    }

    /// `span` with up to `lines` more at each end, as far as the file has them.
    pub fn widened(&self, file: usize, span: &Span, lines: usize) -> Span {
        let whole = self.whole(file);
        Pair::from_fn(|side| {
            span[side].start.saturating_sub(lines).max(whole[side].start)
                ..span[side].end.saturating_add(lines).min(whole[side].end)
        })
    }
}
