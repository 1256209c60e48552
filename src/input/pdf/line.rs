//! Gathers the words of a page into lines, in the order in which they are drawn.
//!
//! That is the order of reading in nearly every file. Sorting by position would mix up columns.

use std::collections::VecDeque;
use std::ops::Range;

use super::effects::{Effect, with_effect};
use super::letters::{self, MIN_SPACE};
use super::run::{Run, is_smaller, usual_size};
use crate::text::needs_no_space_beside;

pub(super) const STRUCK: &str = "~~";
/// In ems. The space between words is stretched to this only in very narrow columns.
const MIN_CELL_GAP: f32 = 1.4;

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub text: String,
    /// Counts from 1.
    pub page: usize,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub size: f32,
    pub turns: u8,
    /// These hold for the whole line.
    pub is_bold: bool,
    pub is_monospaced: bool,
    pub is_artifact: bool,
    /// The width of what would have to move to the line above.
    pub first_word: f32,
    /// The offsets after wide gaps.
    pub cells: Vec<usize>,
    /// Whether its gaps are alike, as those of a stretched line are.
    pub is_evenly_spaced: bool,
    pub raised: Vec<Raised>,
    /// The length of a bold heading that the text runs on from.
    pub run_in: Option<usize>,
}

/// Raised text, which may be the mark of a footnote.
#[derive(Clone, Debug)]
pub(super) struct Raised {
    /// Where it stands in the line, in the form that shows it as raised.
    pub bytes: Range<usize>,
    pub text: String,
}

pub(super) fn lines(words: Vec<Run>, page: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut row: VecDeque<Run> = VecDeque::new();
    // The first of the largest words, whose baseline is that of the line.
    let mut anchor = Run::default();
    for word in words {
        if !row.is_empty() && !belongs_to(&anchor, &word) {
            lines.extend(Line::of(row.make_contiguous(), page));
            row.clear();
        }
        if row.is_empty() || is_smaller(anchor.size, word.size) {
            anchor = Run { text: String::new(), ..word };
        }
        match row.front() {
            Some(first) if word.left < first.left && word.right < first.left + MIN_SPACE * word.size => {
                row.push_front(word)
            }
            _ => row.push_back(word),
        }
    }
    lines.extend(Line::of(row.make_contiguous(), page));
    lines
}

fn belongs_to(anchor: &Run, word: &Run) -> bool {
    /// What is so much larger is a watermark or an initial, which is level with several lines.
    const MAX_RATIO: f32 = 2.2;
    let (small, large) = if anchor.size < word.size { (anchor, word) } else { (word, anchor) };
    anchor.is_level_with(word) && large.size < MAX_RATIO * small.size
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Height {
    Level,
    Raised,
    Lowered,
}

impl Line {
    /// `None` if it is blank.
    fn of(row: &[Run], page: usize) -> Option<Line> {
        let visible: Vec<&Run> = row.iter().filter(|word| !word.text.trim().is_empty()).collect();
        let first = *visible.first()?;
        // Code is often set smaller than the words around it.
        let is_monospaced = visible.iter().all(|word| word.face.is_monospaced);
        let sized = || visible.iter().filter(|word| is_monospaced || !word.face.is_monospaced);
        let size = usual_size(sized().map(|word| (&word.text[..], word.size)))?;
        let has_letters = |word: &&&Run| word.text.contains(char::is_alphabetic) && !word.face.is_monospaced;
        let mut line = Line {
            page,
            left: visible.iter().map(|word| word.left).fold(f32::MAX, f32::min),
            right: visible.iter().map(|word| word.right).fold(f32::MIN, f32::max),
            baseline: sized().find(|word| word.size == size)?.baseline,
            size,
            turns: first.turns,
            is_bold: visible.iter().any(|word| word.face.is_bold)
                && visible.iter().filter(has_letters).all(|word| word.face.is_bold),
            is_monospaced,
            is_artifact: visible.iter().all(|word| word.face.is_artifact),
            first_word: first_word(row),
            ..Line::default()
        };
        line.write(row);
        Some(line)
    }

    fn write(&mut self, row: &[Run]) {
        let mut gaps = Vec::new();
        let mut last: Option<&Run> = None;
        let mut is_space_due = false;
        let mut is_bold_so_far = true;
        let (size, baseline) = (self.size, self.baseline);
        let look = |word: &Run| (height(word, size, baseline), word.face.is_struck);
        for alike in row.chunk_by(|one, other| look(one) == look(other)) {
            let mut start = None;
            for word in alike {
                let text = word.text.trim();
                is_space_due |= word.text.starts_with(' ');
                if text.is_empty() {
                    continue;
                }
                if let Some(last) = last {
                    let gap = (word.left - last.right) / size;
                    if is_bold_so_far && !word.face.is_bold && is_quad(gap) {
                        self.run_in = Some(self.text.len());
                    }
                    if is_space_due || is_space(gap, &last.text, text) {
                        self.text.push(' ');
                        gaps.push(gap);
                    }
                    if gap >= MIN_CELL_GAP {
                        self.cells.push(self.text.len());
                    }
                }
                start.get_or_insert(self.text.len());
                push_words(&mut self.text, text);
                is_space_due = word.text.ends_with(' ');
                is_bold_so_far &= word.face.is_bold;
                last = Some(word);
            }
            if let Some(start) = start {
                self.enclose(start, look(&alike[0]));
            }
        }
        let widest = gaps.iter().copied().fold(0.0, f32::max);
        self.is_evenly_spaced = gaps.iter().all(|gap| 3.0 * gap > widest);
    }

    /// Puts the signs for its look around the text from `start` on.
    fn enclose(&mut self, start: usize, (height, is_struck): (Height, bool)) {
        if height == Height::Level && !is_struck {
            return;
        }
        self.cells.retain(|&cell| cell <= start);
        self.run_in = self.run_in.filter(|&end| end <= start);
        let mut text = self.text.split_off(start);
        let plain = text.clone();
        match height {
            Height::Level => {}
            Height::Raised => text = with_effect(Effect::Raised, &text),
            Height::Lowered => text = with_effect(Effect::Lowered, &text),
        }
        if is_struck {
            text = with_effect(Effect::Struck, &text);
        } else if height == Height::Raised {
            self.raised.push(Raised { bytes: start..start + text.len(), text: plain });
        }
        self.text += &text;
    }

    /// Replaces some of the text, and forgets the parts that lay in it.
    pub fn replace(&mut self, bytes: Range<usize>, text: &str) {
        let is_outside = |offset: usize| offset < bytes.start || offset >= bytes.end;
        let shifted = |offset: usize| if offset >= bytes.end { offset + text.len() - bytes.len() } else { offset };
        self.raised.retain(|part| is_outside(part.bytes.start));
        for part in &mut self.raised {
            let start = shifted(part.bytes.start);
            part.bytes = start..start + part.bytes.len();
        }
        self.cells = self.cells.iter().copied().filter(|&cell| is_outside(cell)).map(shifted).collect();
        self.run_in = self.run_in.filter(|&end| is_outside(end)).map(shifted);
        self.text.replace_range(bytes, text);
    }

    /// The parts of the text between wide gaps.
    pub fn cell_texts(&self) -> impl Iterator<Item = &str> {
        let starts = [0].into_iter().chain(self.cells.iter().copied());
        let ends = self.cells.iter().copied().chain([self.text.len()]);
        starts.zip(ends).map(|(start, end)| self.text[start..end].trim())
    }

    /// Whether `next` lies below this line in the same column.
    pub fn is_above(&self, next: &Line) -> bool {
        (self.page, self.turns) == (next.page, next.turns) && next.baseline > self.baseline - self.size / 2.0
    }

    /// Whether it ends as a sentence does, before any closing signs and marks of notes.
    pub fn ends_sentence(&self) -> bool {
        let mark = self.raised.last().filter(|part| part.bytes.end == self.text.len());
        let end = mark.map_or(self.text.len(), |mark| mark.bytes.start);
        let closers = [')', ']', '[', '^', '"', '\'', '”', '’', '»', '」', '』', '）', '~'];
        self.text[..end].trim_end_matches(closers).ends_with(['.', '!', '?', ':', '…', '。', '！', '？', '：', '．'])
    }

    pub fn starts_in_lower_case(&self) -> bool {
        self.text.starts_with(char::is_lowercase)
    }
}

fn height(word: &Run, size: f32, baseline: f32) -> Height {
    const MIN_RISE: f32 = 0.2;
    const MIN_DROP: f32 = 0.07;
    let rise = (baseline - word.baseline) / size;
    match is_smaller(word.size, size) {
        true if rise > MIN_RISE => Height::Raised,
        true if rise < -MIN_DROP => Height::Lowered,
        _ => Height::Level,
    }
}

/// LaTeX sets exactly one em after the heading of a `\paragraph`.
fn is_quad(gap: f32) -> bool {
    (0.97..1.03).contains(&gap)
}

/// Typesetters spread out Chinese and Japanese, and set them off from Latin letters, where nobody typed a space.
fn is_space(gap: f32, before: &str, after: &str) -> bool {
    const MIN_SPACE_BESIDE_IDEOGRAPH: f32 = 0.9;
    let is_unspaced = before.ends_with(needs_no_space_beside) || after.starts_with(needs_no_space_beside);
    gap >= if is_unspaced { MIN_SPACE_BESIDE_IDEOGRAPH } else { MIN_SPACE }
}

/// Several spaces become one, as producers that draw none cannot tell how many there were.
fn push_words(line: &mut String, words: &str) {
    for (index, word) in words.split(' ').filter(|word| !word.is_empty()).enumerate() {
        line.extend((index > 0).then_some(' '));
        if word.is_ascii() { line.push_str(word) } else { line.push_str(&letters::composed(word)) }
    }
}

/// The width up to the first place where a line may break. Within a run, all letters count as equally wide.
fn first_word(row: &[Run]) -> f32 {
    let mut right = row[0].left;
    for word in row {
        if word.left - right >= MIN_SPACE * word.size {
            break;
        }
        let text = word.text.trim_start();
        let letters = text.chars().position(|letter| letter == ' ' || needs_no_space_beside(letter));
        if let Some(letters) = letters {
            // Signs that may not start a line take the character before them along.
            const MIN_LETTERS: usize = 2;
            let share = letters.max(MIN_LETTERS) as f32 / text.chars().count() as f32;
            return word.left + share.min(1.0) * (word.right - word.left) - row[0].left;
        }
        right = word.right;
    }
    right - row[0].left
}
