//! Takes the footnotes off the pages. Where they fall is the typesetter's doing, and they would cut paragraphs in two.

use std::ops::Range;

use foldhash::HashMap;

use super::line::PageLine;
use super::run::{is_same_size, is_smaller};
use crate::input::manuscript::model::NOTE_MARK;

/// No page has more lines that may be notes, and each takes a look at the whole page.
const MAX_NOTES: usize = 200;

/// Puts a [`NOTE_MARK`] in the place of each reference, and returns the lines of each note, without its number.
pub(super) fn take(pages: &mut [Vec<PageLine>], body_size: f32) -> Vec<Vec<PageLine>> {
    let mut notes: Vec<Vec<PageLine>> = Vec::new();
    for lines in pages {
        let found = find(lines, body_size);
        let first_note = found.first().map(|note| note.lines.start);
        let last_line = notes.last().and_then(|note| note.last());
        let continued = last_line.map_or(0..0, |last| rest_of_note(last, lines, first_note));

        // They are replaced from the last on, so that the offsets of the others hold.
        let mut references: Vec<&NoteCall> = found.iter().map(|note| &note.reference).collect();
        references.sort_by_key(|reference| (reference.line, reference.bytes.start));
        for reference in references.into_iter().rev() {
            lines[reference.line].replace(reference.bytes.clone(), NOTE_MARK);
        }
        let mut remaining: Vec<Option<PageLine>> = std::mem::take(lines).into_iter().map(Some).collect();
        if let Some(last) = notes.last_mut() {
            last.extend(take_lines(&mut remaining[continued]));
        }
        for note in found {
            let mut own = take_lines(&mut remaining[note.lines]);
            if let Some(first) = own.first_mut() {
                first.replace(0..note.label_len, "");
                notes.push(own);
            }
        }
        *lines = take_lines(&mut remaining);
    }
    notes
}

fn take_lines(lines: &mut [Option<PageLine>]) -> Vec<PageLine> {
    lines.iter_mut().filter_map(Option::take).collect()
}

struct Footnote {
    lines: Range<usize>,
    /// The length of its number, and of the space after that.
    label_len: usize,
    reference: NoteCall,
}

/// A raised mark in a line, which may refer to a note.
struct NoteCall {
    line: usize,
    bytes: Range<usize>,
}

impl NoteCall {
    /// A note's mark follows a word or a sign, as in `tide²`. An exponent follows a letter or a number, as in `x²`.
    fn follows_word(&self, lines: &[PageLine]) -> bool {
        let before = lines[self.line].text[..self.bytes.start].rsplit(' ').next().unwrap_or_default();
        before.chars().count() > 2 && !before.ends_with(char::is_numeric)
    }
}

fn find(lines: &[PageLine], body_size: f32) -> Vec<Footnote> {
    let mut marks = marks(lines);
    let mut notes: Vec<Footnote> = Vec::new();
    let mut tried = 0;
    for (index, line) in lines.iter().enumerate() {
        let Some((label, label_len)) = label(line) else { continue };
        let Some(references) = marks.get_mut(label).filter(|_| tried < MAX_NOTES) else { continue };
        tried += 1;
        let follows_note = notes.last().is_some_and(|last| last.lines.end >= index);
        if !follows_note && !may_start_notes(lines, index, body_size) {
            continue;
        }
        let is_above = |mark: &NoteCall| lines[mark.line].baseline < line.baseline && mark.line != index;
        let likely = references.iter().position(|mark| is_above(mark) && mark.follows_word(lines));
        let Some(chosen) = likely.or_else(|| references.iter().position(is_above)) else { continue };
        if let Some(last) = notes.last_mut() {
            last.lines.end = last.lines.end.min(index);
        }
        notes.push(Footnote {
            lines: index..end_of_note(lines, index),
            label_len,
            reference: references.remove(chosen),
        });
    }
    notes
}

/// The raised texts within the lines, by what they say.
fn marks(lines: &[PageLine]) -> HashMap<&str, Vec<NoteCall>> {
    let mut marks: HashMap<_, Vec<_>> = HashMap::default();
    for (index, line) in lines.iter().enumerate() {
        let label_len = label(line).map_or(1, |(_, len)| len);
        for part in line.raised.iter().filter(|part| part.bytes.start >= label_len) {
            let alike = marks.entry(&part.text[..]).or_default();
            if alike.len() < MAX_NOTES {
                alike.push(NoteCall { line: index, bytes: part.bytes.clone() });
            }
        }
    }
    marks
}

/// The number or sign that a line starts with, and the length of that with the space after it.
fn label(line: &PageLine) -> Option<(&str, usize)> {
    let (label, end) = match line.raised.first().filter(|part| part.bytes.start == 0) {
        Some(part) => (&part.text[..], part.bytes.end),
        None => {
            let word = line.text.split(' ').next()?;
            let label = word.strip_suffix(['.', ')']).unwrap_or(word);
            let is_label = label.chars().all(|sign| sign.is_ascii_digit() || "*∗†‡§".contains(sign));
            (is_label.then_some(label)?, word.len())
        }
    };
    let text = line.text[end..].trim_start();
    (!text.is_empty()).then_some((label, line.text.len() - text.len()))
}

/// Whether a line that starts with a label is set apart at the foot of its column.
fn may_start_notes(lines: &[PageLine], index: usize, body_size: f32) -> bool {
    /// In ems, from the baseline of the text above.
    const MIN_GAP: f32 = 1.4;
    /// LaTeX sets figures below the notes, with their captions.
    const MAX_LINES_BELOW: usize = 8;
    let line = &lines[index];
    let is_raised = line.raised.first().is_some_and(|part| part.bytes.start == 0);
    let is_small = is_smaller(line.size, body_size);
    let above = index.checked_sub(1).map(|above| &lines[above]).filter(|above| above.is_above(line));
    let is_set_apart = above
        .is_none_or(|above| is_smaller(line.size, above.size) || line.baseline - above.baseline > MIN_GAP * line.size);
    let rest = &lines[end_of_note(lines, index)..];
    let is_below =
        |other: &&PageLine| other.baseline > line.baseline && other.left < line.right && line.left < other.right;
    let below = rest.iter().filter(is_below).filter(|other| !is_smaller(other.size, body_size)).count();
    let may_be_below = if is_raised && is_small { MAX_LINES_BELOW } else { 0 };
    (is_raised || is_small) && is_set_apart && below <= may_be_below
}

/// Where the lines end that follow each other closely from `start` on, and are no larger.
fn end_of_note(lines: &[PageLine], start: usize) -> usize {
    /// In ems, between baselines. A note may be double-spaced.
    const MAX_GAP: f32 = 2.6;
    let size = lines[start].size;
    let goes_on = |pair: &&[PageLine]| {
        let is_close = pair[1].baseline - pair[0].baseline < MAX_GAP * size;
        pair[0].is_above(&pair[1]) && is_close && !is_smaller(size, pair[1].size)
    };
    start + 1 + lines[start..].windows(2).take_while(goes_on).count()
}

/// The lines that go on with a note from the page before. They stand above the page's `first_note`, or else last.
fn rest_of_note(last: &PageLine, lines: &[PageLine], first_note: Option<usize>) -> Range<usize> {
    /// In ems: the rule above the notes needs more room than a line does.
    const MAX_LEADING: f32 = 1.6;
    /// In ems: a note that ends in an address has no full stop either, but seldom fills its line.
    const MIN_CUT_LINE: f32 = 18.0;
    let end = first_note.unwrap_or(lines.len());
    let is_wrapped = |pair: &&[PageLine]| {
        let is_close = pair[1].baseline - pair[0].baseline < MAX_LEADING * last.size;
        pair[0].is_above(&pair[1]) && is_close && is_same_size(pair[0].size, pair[1].size)
    };
    let start = end.saturating_sub(1 + lines[..end].windows(2).rev().take_while(is_wrapped).count());
    let Some([above, first, ..]) = start.checked_sub(1).map(|above| &lines[above..end]) else { return 0..0 };
    let is_at_foot = above.is_above(first) && is_same_size(first.size, last.size) && last.page + 1 == first.page;
    let was_cut = !last.ends_sentence() && last.right - last.left > MIN_CUT_LINE * last.size;
    let is_small = is_smaller(first.size, above.size);
    let goes_on =
        first.starts_in_lower_case() || (is_small && (first_note.is_some() || first.starts_without_capital()));
    if is_at_foot && was_cut && goes_on { start..end } else { 0..0 }
}
