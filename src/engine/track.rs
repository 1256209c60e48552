//! The engine's result: runs of equal tokens, grouped by what became of them.

use std::ops::Range;

use crate::pair::{Pair, Side};

/// A range of tokens on each side.
pub(crate) type Span = Pair<Range<usize>>;

/// `len` equal tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Match {
    pub start: Pair<usize>,
    pub len: usize,
}

impl Match {
    pub fn new(old: usize, new: usize, len: usize) -> Self {
        Match { start: Pair::new(old, new), len }
    }

    pub fn end(self) -> Pair<usize> {
        self.start.map(|start| start + self.len)
    }

    pub fn range(self, side: Side) -> Range<usize> {
        self.start[side]..self.start[side] + self.len
    }

    pub fn span(self) -> Span {
        Pair::from_fn(|side| self.range(side))
    }

    /// The place of each of its tokens.
    pub fn places(self) -> impl Iterator<Item = Pair<usize>> {
        (0..self.len).map(move |step| self.start.map(|start| start + step))
    }

    /// What is left without some tokens at each end, if anything is.
    pub fn shortened(self, first: usize, last: usize) -> Option<Match> {
        let len = self.len.checked_sub(first + last).filter(|&len| len > 0)?;
        Some(Match { start: self.start.map(|start| start + first), len })
    }

    pub fn shifted(self, by: Pair<usize>) -> Match {
        Match::new(self.start.old + by.old, self.start.new + by.new, self.len)
    }

    /// Appends to ascending matches, joining the last one where the two touch.
    pub fn append_to(self, matches: &mut Vec<Match>) {
        match matches.last_mut() {
            Some(last) if last.end() == self.start => last.len += self.len,
            _ if self.len > 0 => matches.push(self),
            _ => {}
        }
    }
}

pub(crate) fn between(start: Pair<usize>, end: Pair<usize>) -> Span {
    Pair::from_fn(|side| start[side]..end[side])
}

/// The span from the first to the last of some ascending matches.
pub(crate) fn hull(matches: &[Match]) -> Span {
    between(matches[0].start, matches[matches.len() - 1].end())
}

/// What lies before, between and after the ascending `matches` of `span`: one gap more than matches.
pub(crate) fn gaps<'a>(span: &Span, matches: &'a [Match]) -> impl Iterator<Item = Span> + use<'a> {
    let starts = std::iter::once(End::First.of(span)).chain(matches.iter().map(|found| found.end()));
    let ends = matches.iter().map(|found| found.start).chain([End::Last.of(span)]);
    starts.zip(ends).map(|(start, end)| between(start, end))
}

/// The span of one item on each side.
pub(crate) fn single(at: Pair<usize>) -> Span {
    at.map(|at| at..at + 1)
}

/// One end of a span, so that code which works from an end is written once.
///
/// ```text
///                      First                               Last
/// outside(1) outside(0) | inside(0) inside(1) ... inside(0) | outside(0) outside(1)
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum End {
    First,
    Last,
}

impl End {
    pub const BOTH: [End; 2] = [End::First, End::Last];

    pub fn other(self) -> End {
        if self == End::First { End::Last } else { End::First }
    }

    pub fn of(self, span: &Span) -> Pair<usize> {
        span.as_ref().map(|range| if self == End::First { range.start } else { range.end })
    }

    /// The position `steps` tokens outward from `edge`.
    pub fn outward(self, edge: usize, steps: usize) -> usize {
        if self == End::First { edge - steps } else { edge + steps }
    }

    /// The item that lies `steps` items outside `edge`. Step 0 touches it.
    pub fn outside(self, edge: usize, steps: usize) -> usize {
        if self == End::First { edge - steps - 1 } else { edge + steps }
    }

    /// The item that lies `steps` items inside `edge`. Step 0 touches it.
    pub fn inside(self, edge: usize, steps: usize) -> usize {
        self.other().outside(edge, steps)
    }

    /// The `count` items just outside `edge`.
    pub fn range_outside(self, edge: usize, count: usize) -> Range<usize> {
        if self == End::First { edge - count..edge } else { edge..edge + count }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The text of one file pair that stayed in place.
    Stay,
    Move,
    /// The track's old positions lie on the side `source`, and stay free for other tracks.
    /// `shift` is added to each code point.
    Copy {
        source: Side,
        shift: i32,
    },
}

/// Matches that ascend on both sides, and the span that they account for.
///
/// A token that no track matches is a deletion or insertion of the innermost track that spans it.
/// On each side two spans are nested or apart, and no match of a `Stay` track lies in another span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Track {
    pub kind: Kind,
    pub span: Span,
    pub matches: Vec<Match>,
}

impl Track {
    pub fn block(kind: Kind, matches: Vec<Match>) -> Self {
        Track { kind, span: hull(&matches), matches }
    }

    pub fn gaps(&self) -> impl Iterator<Item = Span> + use<'_> {
        gaps(&self.span, &self.matches)
    }

    /// Whether the track takes its tokens on `side` away from all others.
    pub fn owns(&self, side: Side) -> bool {
        side == Side::New || !matches!(self.kind, Kind::Copy { .. })
    }
}
