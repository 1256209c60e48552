//! Which raw lines changed, and which of them moved.

use std::ops::Range;

use bstr::ByteSlice;
use similar::{Algorithm, DiffTag};

use crate::align::lines::align;
use crate::engine::Track;
use crate::pair::{Pair, Side};
use crate::slices::{common_prefix, common_suffix};
use crate::token::{Lexer, Tokens};
use crate::{Error, FilePair, Options, compare, parallel};

/// Lines on each side. They are counted through all files.
pub(super) type LineSpan = Pair<Range<usize>>;

pub(super) struct LineDiff<'a> {
    texts: Pair<Vec<&'a [u8]>>,
    /// Where each line starts in its file. Each file's end follows its lines.
    starts: Pair<Vec<u32>>,
    files: Vec<LineSpan>,
    /// The lines that are compared: those between the first and the last that differ.
    middles: Tokens<'a>,
    /// For each file, the line that its middle starts at.
    middle_starts: Vec<Pair<usize>>,
    /// For each file, the runs of changed lines.
    pub changes: Vec<Vec<LineSpan>>,
    /// Sorted by their first line on that side.
    pub moves: Pair<Vec<LineSpan>>,
}

/// The bytes that are left of two texts without the whole lines that both start and end with.
fn middle(texts: Pair<&[u8]>) -> LineSpan {
    let start = texts.new[..common_prefix(texts.old, texts.new)].rfind_byte(b'\n').map_or(0, |newline| newline + 1);
    let equal_end = &texts.new[texts.new.len() - common_suffix(&texts.old[start..], &texts.new[start..])..];
    let starts_line = |text: &&[u8]| text.len() == equal_end.len() || text[text.len() - equal_end.len() - 1] == b'\n';
    let tail = match texts.all(starts_line) {
        true => equal_end.len(),
        false => equal_end.find_byte(b'\n').map_or(0, |newline| equal_end.len() - newline - 1),
    };
    texts.map(|text| start..text.len() - tail)
}

impl<'a> LineDiff<'a> {
    pub fn new(pairs: &'a [FilePair<'a>], options: &Options) -> Result<Self, Error> {
        let texts = compare::texts(pairs, Lexer::RawLines)?;
        let bytes: Vec<LineSpan> =
            texts.old.iter().zip(&texts.new).map(|(old, new)| middle(Pair::new(old, new))).collect();
        let middles = Pair::from_fn(|side| {
            texts[side].iter().zip(&bytes).map(|(text, bytes)| &text[bytes[side].clone()]).collect()
        });
        let middles = Tokens::new(middles, Lexer::RawLines, options.ignore);
        let size = texts.old.iter().chain(&texts.new).map(|text| text.len()).sum();
        let (alignment, Pair { old, new }) = parallel::join(
            size,
            || align(&middles, options),
            || texts.slices().map(|texts| Lexer::RawLines.locate(texts)),
        );
        let files: Vec<LineSpan> = old.1.into_iter().zip(new.1).map(|(old, new)| Pair::new(old, new)).collect();
        let starts = Pair::new(old.0, new.0);
        let middle_start = |(lines, bytes): (&LineSpan, &LineSpan)| {
            let is_before = |&start: &u32| (start as usize) < bytes.new.start;
            let before = starts.new[lines.new.clone()].partition_point(is_before);
            lines.as_ref().map(|lines| lines.start + before)
        };
        let middle_starts = files.iter().zip(&bytes).map(middle_start).collect();
        let mut diff =
            LineDiff { texts, starts, files, middles, middle_starts, changes: Vec::new(), moves: Pair::default() };
        let changes =
            |stay: &Track| stay.gaps().filter(|gap| !gap.all(Range::is_empty)).map(|gap| diff.placed(gap)).collect();
        diff.changes = alignment.stays.iter().map(changes).collect();
        diff.moves = Pair::from_fn(|side| {
            let mut moves: Vec<LineSpan> = alignment.moves.iter().map(|run| diff.placed(run.span())).collect();
            moves.sort_unstable_by_key(|span| span[side].start);
            moves
        });
        Ok(diff)
    }

    /// Some lines of the middles among all lines.
    fn placed(&self, tokens: LineSpan) -> LineSpan {
        Pair::from_fn(|side| {
            let file = self.middles.sides[side].file_of(tokens[side].start);
            let start =
                self.middle_starts[file][side] + tokens[side].start - self.middles.sides[side].files[file].start;
            start..start + tokens[side].len()
        })
    }

    /// Makes the changes as few lines as can be. Moves would no longer fit them, and are dropped.
    pub fn minimise(&mut self) {
        self.changes = (0..self.changes.len()).map(|file| self.fewest_changes(file)).collect();
        self.moves = Pair::default();
    }

    fn fewest_changes(&self, file: usize) -> Vec<LineSpan> {
        let whole = self.middles.sides.as_ref().map(|sequence| sequence.files[file].clone());
        let ids = self.middles.sides.as_ref().map(|sequence| &sequence.ids[..]);
        let mut at = self.middle_starts[file];
        let ops = similar::capture_diff(Algorithm::RawMyers, ids.old, whole.old, ids.new, whole.new);
        let runs = ops.chunk_by(|before, after| (before.tag() == DiffTag::Equal) == (after.tag() == DiffTag::Equal));
        runs.filter_map(|run| {
            let start = at;
            for op in run.iter() {
                at = Pair::new(at.old + op.old_range().len(), at.new + op.new_range().len());
            }
            (run[0].tag() != DiffTag::Equal).then(|| Pair::from_fn(|side| start[side]..at[side]))
        })
        .collect()
    }

    /// All lines of a file.
    pub fn whole(&self, file: usize) -> LineSpan {
        self.files[file].clone()
    }

    pub fn file_of(&self, side: Side, line: usize) -> usize {
        self.files.partition_point(|file| file[side].end < line)
    }

    pub fn text(&self, file: usize, side: Side, lines: &Range<usize>) -> &'a [u8] {
        &self.texts[side][file][self.starts[side][lines.start] as usize..self.starts[side][lines.end] as usize]
    }

    /// Where some lines lie in their file.
    pub fn bytes(&self, lines: &LineSpan) -> Pair<Range<usize>> {
        Pair::from_fn(|side| self.starts[side][lines[side].start] as usize..self.starts[side][lines[side].end] as usize)
    }

    pub fn line(&self, file: usize, side: Side, line: usize) -> &'a [u8] {
        self.text(file, side, &(line..line + 1))
    }

    /// `span` with up to `lines` more at each end, as far as the file has them.
    pub fn widened(&self, file: usize, span: &LineSpan, lines: usize) -> LineSpan {
        let whole = self.whole(file);
        Pair::from_fn(|side| {
            span[side].start.saturating_sub(lines).max(whole[side].start)
                ..span[side].end.saturating_add(lines).min(whole[side].end)
        })
    }
}
