//! Git's combined diff, which sets the result of a merge against all its parents at once.

use std::ops::Range;

use bstr::ByteSlice;

use super::color::PatchColoring;
use super::hunk::parse_range;
use super::{Part, names, without_colors};
use crate::text::lines::without_newline;

/// Git's own length for a conflict's markers. An attribute can make them longer.
const MIN_MARKER_SIZE: usize = 7;

/// The combined diff of one file, from a merge commit or from a work tree with conflicts.
#[derive(Debug)]
#[non_exhaustive]
pub struct CombinedPatch {
    /// The path. A patch can say anything here, so it is only to be shown.
    pub name: Vec<u8>,
    /// The start of the id of each parent's blob. In a conflict, ours comes first.
    pub parent_ids: Vec<String>,
    /// Header lines that tell of more than the text, such as a change of mode.
    pub(crate) remarks: Vec<Vec<u8>>,
    pub(crate) hunks: Vec<CombinedHunk>,
}

#[derive(Debug)]
pub(crate) struct CombinedHunk {
    /// How many lines of each parent stand before it.
    pub before_in_parents: Vec<usize>,
    pub before_in_result: usize,
    pub lines: Vec<CombinedLine>,
}

#[derive(Debug)]
pub(crate) struct CombinedLine {
    /// One for each parent: `-` if only that parent has the line, and `+` if that parent lacks it.
    pub signs: Vec<u8>,
    /// With its line end.
    pub text: Vec<u8>,
}

/// Where the markers of a conflict stand among a hunk's lines.
pub(crate) struct Markers {
    pub start: usize,
    /// Only the `diff3` styles show the base.
    pub base: Option<usize>,
    pub middle: usize,
    pub end: usize,
}

impl Part {
    /// The part as a combined diff, if it is a whole and sound one with hunks.
    pub fn combined(&self) -> Option<CombinedPatch> {
        let Part::Text(_) = self else { return None };
        let bytes = self.without_margin();
        let mut lines = bytes.lines_with_terminator().peekable();
        let command = without_colors(lines.next()?);
        let name = command.strip_prefix(b"diff --cc ").or(command.strip_prefix(b"diff --combined "))?;
        let name = names::unquoted(without_newline(name));
        let mut patch = CombinedPatch { name, parent_ids: Vec::new(), remarks: Vec::new(), hunks: Vec::new() };

        while let Some(line) = lines.next_if(|line| !without_colors(line).starts_with(b"@@@")) {
            let line = without_colors(line);
            if let Some(ids) = line.strip_prefix(b"index ") {
                patch.parent_ids = ids.to_str().ok()?.split_once("..")?.0.split(',').map(String::from).collect();
            } else if !line.starts_with(b"--- ") && !line.starts_with(b"+++ ") {
                patch.remarks.push(without_newline(&line).into());
            }
        }
        while let Some(header) = lines.next() {
            let coloring = PatchColoring::of(header);
            let (mut hunk, count) = CombinedHunk::from_header(&without_colors(header))?;
            while let Some(line) = lines.next_if(|line| !without_colors(line).starts_with(b"@@@")) {
                hunk.lines.push(CombinedLine::of(&coloring.strip(line), patch.parent_ids.len())?);
            }
            // Git's counts for the parents take in lines that it leaves out, so only the result's can be checked.
            let is_whole = hunk.lines.iter().filter(|line| line.is_in_result()).count() == count;
            if !is_whole || hunk.before_in_parents.len() != patch.parent_ids.len() {
                return None;
            }
            patch.hunks.push(hunk);
        }
        (!patch.hunks.is_empty()).then_some(patch)
    }
}

impl CombinedPatch {
    /// Whether the result still holds the markers of a conflict.
    pub fn has_conflicts(&self) -> bool {
        self.hunks.iter().any(|hunk| !hunk.conflicts().is_empty())
    }
}

impl CombinedHunk {
    /// From a line such as `@@@ -3,2 -3,4 +3,9 @@@ heading`. Also gives the count of the result's lines.
    fn from_header(line: &[u8]) -> Option<(CombinedHunk, usize)> {
        let (fence, rest) = line.split_once_str(" ")?;
        // Git cuts that heading short, and takes any line that starts with a letter for one.
        let (ranges, _heading) = rest.split_once_str(fence)?;
        let (parents, result) = ranges.to_str().ok()?.trim_end().split_once(" +")?;
        let before = |range: &str| Some(parse_range(range.strip_prefix('-')?).map_or(0, |(before, _)| before));
        let (before_in_result, count) = parse_range(result)?;
        let hunk = CombinedHunk {
            before_in_parents: parents.split(' ').map(before).collect::<Option<_>>()?,
            before_in_result,
            lines: Vec::new(),
        };
        Some((hunk, count))
    }

    /// The conflicts that lie wholly within the hunk.
    pub fn conflicts(&self) -> Vec<Markers> {
        let mut conflicts = Vec::new();
        let mut start = None;
        let mut base = None;
        let mut middle = None;
        for (index, line) in self.lines.iter().enumerate() {
            let Some((sign, size)) = line.marker() else { continue };
            // Markers of another size belong to an earlier conflict, which is text to this one.
            let is_own = start.is_some_and(|(_, own_size)| own_size == size);
            match sign {
                b'<' if start.is_none() || is_own => (start, base, middle) = (Some((index, size)), None, None),
                b'|' if is_own && base.is_none() && middle.is_none() => base = Some(index),
                b'=' if is_own && middle.is_none() => middle = Some(index),
                b'>' if is_own => {
                    if let (Some((start, _)), Some(middle)) = (start.take(), middle) {
                        conflicts.push(Markers { start, base, middle, end: index });
                    }
                }
                _ => {}
            }
        }
        conflicts
    }

    /// The number in the result of the line at `index`, or of the next one if that is lost.
    pub fn number_at(&self, index: usize) -> usize {
        self.before_in_result + 1 + self.lines[..index].iter().filter(|line| line.is_in_result()).count()
    }

    /// The text that the result has on some of the hunk's lines.
    pub fn result_text(&self, lines: Range<usize>) -> Vec<u8> {
        let kept = self.lines[lines].iter().filter(|line| line.is_in_result());
        kept.flat_map(|line| &line.text).copied().collect()
    }
}

impl Markers {
    /// The lines of ours, and those of theirs.
    pub fn sections(&self) -> [Range<usize>; 2] {
        [self.start + 1..self.base.unwrap_or(self.middle), self.middle + 1..self.end]
    }
}

impl CombinedLine {
    fn of(line: &[u8], parents: usize) -> Option<Self> {
        let (signs, text) = line.split_at_checked(parents)?;
        let is_sound = signs.iter().all(|sign| b" +-".contains(sign)) && text.ends_with(b"\n");
        is_sound.then(|| CombinedLine { signs: signs.into(), text: text.into() })
    }

    pub fn is_in_result(&self) -> bool {
        !self.signs.contains(&b'-')
    }

    pub fn is_in_parent(&self, parent: usize) -> bool {
        self.signs[parent] == if self.is_in_result() { b' ' } else { b'-' }
    }

    pub fn is_in_no_parent(&self) -> bool {
        self.signs.iter().all(|&sign| sign == b'+')
    }

    /// The sign that a conflict's marker repeats, and how often.
    pub fn marker(&self) -> Option<(u8, usize)> {
        let sign = *self.text.first().filter(|sign| b"<|=>".contains(sign))?;
        let size = self.text.iter().take_while(|&&byte| byte == sign).count();
        let is_marker = self.is_in_no_parent() && size >= MIN_MARKER_SIZE && self.text[size].is_ascii_whitespace();
        is_marker.then_some((sign, size))
    }
}
