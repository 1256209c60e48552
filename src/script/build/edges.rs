//! Decides which filler around a change belongs to the change, and which has a counterpart.
//!
//! Changed lines take their own margins and line ends with them. A changed word takes one of the
//! two spaces around it.

use std::ops::Range;

use crate::align::Bytes;
use crate::pair::{Pair, Side};
use crate::structure::{Region, Structure};
use crate::text::{self, lines};

/// One side of the text between two matches.
pub(super) struct GapSide {
    pub bytes: Range<usize>,
    /// From the first to the last token or block in the gap.
    pub content: Option<Range<usize>>,
}

impl GapSide {
    /// The filler before the content; without content, all there is.
    fn lead(&self) -> Range<usize> {
        self.bytes.start..self.content.as_ref().map_or(self.bytes.end, |content| content.start)
    }

    fn trail(&self) -> Range<usize> {
        self.content.as_ref().map_or(self.bytes.start, |content| content.end)..self.bytes.end
    }
}

/// Where to cut a gap that starts or ends within a line: at the first and the last line break that
/// the writer chose, if both sides have one outside the `blocks` in the gap.
pub(super) fn line_cuts(
    texts: Pair<&Structure>,
    gap: &Pair<GapSide>,
    blocks: &Pair<Vec<Range<usize>>>,
) -> [Option<Pair<usize>>; 2] {
    let is_ragged = |filler: fn(&GapSide) -> Range<usize>| {
        Side::BOTH.into_iter().any(|side| {
            let text = texts[side].text;
            let filler = filler(&gap[side]);
            let is_at_rim = lines::is_line_start(text, filler.start) || filler.end == text.len();
            gap[side].content.is_some() && !is_at_rim && lines::first_newline(&text[filler]).is_none()
        })
    };
    let hard_breaks = |side: Side| {
        let text = texts[side];
        let bytes = gap[side].bytes.clone();
        let blocks = &blocks[side];
        let starts = (text.lines().line_of(bytes.start)..=text.lines().line_of(bytes.end)).filter_map(move |line| {
            let start = text.lines().range(line).start;
            let shape = text.shape(line);
            let block =
                blocks.get(blocks.partition_point(|block| block.end < start)).filter(|block| block.start <= start);
            let is_hard = block.map_or(!shape.continues && shape.region != Region::Blank, |block| {
                start == block.start || start == block.end
            });
            is_hard.then_some(start)
        });
        starts.chain([text.text.len()]).filter(move |start| (bytes.start..=bytes.end).contains(start))
    };
    let both = |find: &dyn Fn(Side) -> Option<usize>| Some(Pair::new(find(Side::Old)?, find(Side::New)?));
    let text_end = |side: Side| Some(texts[side].skip_filler_back(gap[side].bytes.start..hard_breaks(side).next()?));
    [
        is_ragged(GapSide::lead).then(|| both(&text_end)).flatten(),
        is_ragged(GapSide::trail).then(|| both(&|side| hard_breaks(side).next_back())).flatten(),
    ]
}

/// Where to cut a gap of whole lines that is empty on one side but for blank lines, if the other side's lines
/// would replace some of those: just before the first blank line among them.
pub(super) fn blank_line_cut(texts: Pair<&Structure>, gap: &Pair<GapSide>) -> Option<Pair<usize>> {
    let empty = Side::BOTH.into_iter().find(|&side| gap[side].content.is_none())?;
    let content = gap[empty.other()].content.as_ref()?;
    let changed = whole_lines(texts.map(|text| text.text), gap).filter(|changed| !changed[empty].is_empty())?;
    let full = texts[empty.other()];
    let [first, last] = full.lines().lines_of(content);
    let blank = (first..last).find(|&line| text::is_blank(full.line(line)))?;
    Some(Pair::from_fn(|side| if side == empty { changed[empty].start } else { full.lines().range(blank).start }))
}

/// The changed bytes of a gap with some content. Filler is left before and after them.
pub(super) fn changed_bytes(texts: Pair<&[u8]>, gap: &Pair<GapSide>) -> Bytes {
    whole_lines(texts, gap).unwrap_or_else(|| within_lines(texts, gap))
}

fn whole_lines(texts: Pair<&[u8]>, gap: &Pair<GapSide>) -> Option<Bytes> {
    let next_line = |side: Side, from: usize| {
        let filler = texts[side].get(from..gap[side].lead().end)?;
        Some(from + lines::first_newline(filler)?.end)
    };
    // The start of the line that holds `at`, if only trailing filler lies between.
    let line_start = |side: Side, at: usize, floor: usize| {
        let floor = floor.max(gap[side].trail().start);
        let after_newline = lines::after_last_newline(texts[side].get(floor..at)?).map(|offset| floor + offset);
        after_newline.or(lines::is_line_start(texts[side], floor).then_some(floor))
    };
    let both = |find: &dyn Fn(Side) -> Option<usize>| Some(Pair::new(find(Side::Old)?, find(Side::New)?));

    let mut start = gap.as_ref().map(|gap| gap.bytes.start);
    if !Side::BOTH.iter().all(|&side| lines::is_line_start(texts[side], start[side])) {
        start = both(&|side| next_line(side, start[side]))?;
    }
    let at_file_ends = Side::BOTH.iter().all(|&side| gap[side].bytes.end == texts[side].len());
    let mut end =
        both(&|side| line_start(side, gap[side].bytes.end, start[side]).or(at_file_ends.then_some(texts[side].len())))?;
    while let Some(next) = both(&|side| next_line(side, start[side]).filter(|&next| next <= end[side])) {
        start = next;
    }
    let previous_line = |side: Side, end: usize| {
        line_start(side, lines::without_newline(&texts[side][..end]).len(), start[side])
            .filter(|&previous| previous < end)
    };
    while let Some(previous) = both(&|side| previous_line(side, end[side])) {
        end = previous;
    }
    Some(Pair::from_fn(|side| start[side]..end[side]))
}

fn within_lines(texts: Pair<&[u8]>, gap: &Pair<GapSide>) -> Bytes {
    let likeness_of =
        |filler: fn(&GapSide) -> Range<usize>| likeness(Pair::from_fn(|side| &texts[side][filler(&gap[side])]));
    let lead = likeness_of(GapSide::lead);
    let trail = likeness_of(GapSide::trail);
    let mut pairs_lead = lead > Likeness::None;
    let mut pairs_trail = trail > Likeness::None;
    if gap.any(|gap| gap.content.is_none()) {
        // One side has a single run of filler, which can stand for only one of the two.
        pairs_lead &= lead > trail;
        pairs_trail &= !pairs_lead;
    }
    gap.as_ref().map(|gap| {
        let start = if pairs_lead { gap.lead().end } else { gap.bytes.start };
        start..if pairs_trail { gap.trail().start } else { gap.bytes.end }
    })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    None,
    /// A space and a line end, as in re-wrapped text.
    Wrapped,
    /// Both within a line, or both ending one.
    SameKind,
    SameLines,
    Equal,
}

fn likeness(filler: Pair<&[u8]>) -> Likeness {
    if filler.old == filler.new {
        return Likeness::Equal;
    }
    let newlines = filler.map(lines::count_newlines);
    match (newlines.smaller(), newlines.larger()) {
        (0, 0) if filler.any(|filler| filler.is_empty()) => Likeness::None,
        (fewer, more) if fewer == more => Likeness::SameLines,
        (1.., _) => Likeness::SameKind,
        (0, 1) if filler.all(|filler| !filler.is_empty()) => Likeness::Wrapped,
        _ => Likeness::None,
    }
}
