//! Which words of a combined diff's lines to mark.

use std::ops::Range;

use bstr::ByteSlice;

use super::compare_bytes;
use crate::pair::{Pair, Side};
use crate::patch::CombinedPatch;
use crate::patch::combined::{CombinedHunk, CombinedLine};
use crate::script::Change;
use crate::slices::{common_prefix, common_suffix};
use crate::{FileScript, Options};

/// Ranges of one line's bytes, in order.
pub(super) type LineMarks = Vec<Range<usize>>;

pub(super) struct MergeMarks {
    /// For each hunk and each of its lines.
    pub by_line: Vec<Vec<LineMarks>>,
    /// How many words of the result came from no parent.
    pub new_words: usize,
}

impl MergeMarks {
    /// A line of the result gets the words that no parent has, and a lost line those that the result lacks.
    /// Within a conflict, each side gets the words that the other lacks.
    pub fn of(patch: &CombinedPatch, options: &Options) -> MergeMarks {
        let lines: Vec<&CombinedLine> = patch.hunks.iter().flat_map(|hunk| &hunk.lines).collect();
        let mut marks = unshared_words(patch, &lines, options);
        let lost: Vec<u8> =
            lines.iter().filter(|line| !line.is_in_result()).flat_map(|line| &line.text).copied().collect();
        let mut new_words = 0;
        for (index, (line, marks)) in lines.iter().zip(&mut marks).enumerate() {
            if line.is_in_result() {
                if *marks == whole(line) {
                    *marks = without_borrowed_ends(line, &lines[..index]);
                }
                marks.retain(|mark| !is_phrase_of(&lost, &line.text[mark.clone()]));
                new_words += marks.iter().map(|mark| line.text[mark.clone()].fields().count()).sum::<usize>();
            } else if is_mostly_marked(line, marks) {
                // Its sign says as much.
                marks.clear();
            }
        }

        let mut marks = marks.into_iter();
        let mut by_line = Vec::new();
        for hunk in &patch.hunks {
            let mut of_hunk: Vec<LineMarks> = marks.by_ref().take(hunk.lines.len()).collect();
            mark_conflicts(&patch.name, hunk, options, &mut of_hunk);
            by_line.push(of_hunk);
        }
        MergeMarks { by_line, new_words }
    }
}

/// For each of a patch's `lines`, the words that no comparison of a parent with the result has matched.
fn unshared_words(patch: &CombinedPatch, lines: &[&CombinedLine], options: &Options) -> Vec<LineMarks> {
    let mut marks: Vec<LineMarks> = Vec::new();
    for line in lines {
        let is_new_or_lost = line.is_in_no_parent() || !line.is_in_result();
        marks.push(if is_new_or_lost && line.marker().is_none() { whole(line) } else { Vec::new() });
    }
    let in_result: Vec<usize> = (0..lines.len()).filter(|&index| lines[index].is_in_result()).collect();
    for parent in 0..patch.parent_ids.len() {
        let in_parent: Vec<usize> = (0..lines.len()).filter(|&index| lines[index].is_in_parent(parent)).collect();
        for (index, unmatched) in differences(&patch.name, lines, Pair::new(&in_parent, &in_result), options) {
            marks[index] = intersection(&marks[index], &unmatched);
        }
    }
    marks
}

/// Replaces the marks within each conflict by those of a comparison of its two sides.
fn mark_conflicts(name: &[u8], hunk: &CombinedHunk, options: &Options, marks: &mut [LineMarks]) {
    let lines: Vec<&CombinedLine> = hunk.lines.iter().collect();
    for markers in hunk.conflicts() {
        marks[markers.start..markers.end].fill(Vec::new());
        let [ours, theirs]: [Vec<usize>; 2] =
            markers.sections().map(|section| section.filter(|&index| lines[index].is_in_result()).collect());
        if ours.is_empty() || theirs.is_empty() {
            continue;
        }
        for (index, unmatched) in differences(name, &lines, Pair::new(&ours, &theirs), options) {
            marks[index] = if is_mostly_marked(lines[index], &unmatched) { whole(lines[index]) } else { unmatched };
        }
    }
}

/// Whether the `marks` cover a line, or leave only scraps of it that happen to match.
fn is_mostly_marked(line: &CombinedLine, marks: &[Range<usize>]) -> bool {
    let marked: usize = marks.iter().map(Range::len).sum();
    let is_shredded = marks.len() > 1 && 2 * marked > line.text.trim_ascii().len();
    is_shredded || marks == whole(line)
}

/// All of a `line` but the first and last words that it shares with a lost line just `before` it.
/// It may be too unlike those to pair with any, and still start or end as one does.
fn without_borrowed_ends(line: &CombinedLine, before: &[&CombinedLine]) -> LineMarks {
    /// The line that it replaces stands no further up than this.
    const NEAR: usize = 8;
    let text = &line.text;
    let is_letter = |at: usize| text[at].is_ascii_alphanumeric() || !text[at].is_ascii();
    let mut start = 0;
    let mut end = text.len();
    for lost in before.iter().rev().take_while(|earlier| !earlier.is_in_result()).take(NEAR) {
        let prefix = common_prefix(text, &lost.text);
        let suffix = common_suffix(text, &lost.text);
        // Only whole words count as shared.
        start = start.max((0..prefix).rfind(|&at| !is_letter(at)).map_or(0, |at| at + 1));
        end = end.min((text.len() - suffix..text.len()).find(|&at| !is_letter(at)).unwrap_or(text.len()));
    }
    trimmed(text, start..end.max(start)).into_iter().collect()
}

/// Whether several `words` stand together in a parent's `lost` lines, though too few to be found as a move.
fn is_phrase_of(lost: &[u8], words: &[u8]) -> bool {
    /// Searching more for each mark would take time that grows with the square of the file.
    const MAX_SEARCHED_BYTES: usize = 1 << 18;
    if lost.len() > MAX_SEARCHED_BYTES || words.fields().nth(1).is_none() {
        return false;
    }
    let is_letter = |at: Option<usize>| at.and_then(|at| lost.get(at)).is_some_and(u8::is_ascii_alphanumeric);
    lost.find_iter(words).any(|at| !is_letter(at.checked_sub(1)) && !is_letter(Some(at + words.len())))
}

/// All of a line but the white space at its ends.
fn whole(line: &CombinedLine) -> LineMarks {
    trimmed(&line.text, 0..line.text.len()).into_iter().collect()
}

fn trimmed(text: &[u8], bytes: Range<usize>) -> Option<Range<usize>> {
    let piece = &text[bytes.clone()];
    let start = bytes.end - piece.trim_ascii_start().len();
    let end = bytes.start + piece.trim_ascii_end().len();
    (start < end).then_some(start..end)
}

/// Compares two selections of the `lines`. Gives each of them by its index, with what the other selection lacks.
fn differences(
    name: &[u8],
    lines: &[&CombinedLine],
    selections: Pair<&Vec<usize>>,
    options: &Options,
) -> Vec<(usize, LineMarks)> {
    let texts: Pair<Vec<u8>> =
        selections.map(|selection| selection.iter().flat_map(|&index| &lines[index].text).copied().collect());
    let unmatched = compare_bytes(name, texts.slices(), options, unmatched_bytes).unwrap_or_default();
    let mut differences = Vec::new();
    for side in Side::BOTH {
        let mut start = 0;
        for &index in selections[side] {
            let text = &lines[index].text;
            let end = start + text.len();
            let ranges = &unmatched[side];
            let near = &ranges[ranges.partition_point(|range| range.end <= start)..];
            let within = near.iter().take_while(|range| range.start < end);
            let marks =
                within.filter_map(|range| trimmed(text, range.start.max(start) - start..range.end.min(end) - start));
            differences.push((index, marks.collect()));
            start = end;
        }
    }
    differences
}

/// The deleted and the inserted bytes, each in order.
fn unmatched_bytes(file: FileScript) -> Pair<Vec<Range<usize>>> {
    let deletions = file.old_edits().map(|(_, edit)| edit).filter(|edit| edit.change == Change::Delete);
    let insertions = file.edits().iter().filter(|edit| edit.change == Change::Insert);
    Pair::new(deletions.map(|edit| edit.old_bytes()).collect(), insertions.map(|edit| edit.new_bytes()).collect())
}

fn intersection(first: &[Range<usize>], second: &[Range<usize>]) -> LineMarks {
    let mut common = Vec::new();
    for one in first {
        let near = &second[second.partition_point(|other| other.end <= one.start)..];
        for other in near.iter().take_while(|other| other.start < one.end) {
            common.push(one.start.max(other.start)..one.end.min(other.end));
        }
    }
    common
}
