//! Gathers the words of a page into lines, in the order in which they are drawn.
//!
//! That is the order of reading in nearly every file. Sorting by position would mix up columns.
//! A row, here, is the words of one line before they are written out.

use unicode_normalization::UnicodeNormalization;

use super::direction;
use super::letters::MIN_SPACE;
use super::line::{PageLine, Raised};
use super::run::{FontFace, GlyphRun, is_smaller, usual_size};
use crate::input::manuscript::{Effect, with_effect};
use crate::text::{is_unspaced, needs_no_space_beside};

/// In ems. The space between words is stretched to this only in very narrow columns.
const MIN_CELL_GAP: f32 = 1.4;
/// In ems. Even a line of two words is stretched no further.
const MAX_STRETCHED_GAP: f32 = 8.0;

pub(super) fn of_words(words: Vec<GlyphRun>, page: usize) -> Vec<PageLine> {
    let mut lines = Vec::new();
    let mut row: Vec<GlyphRun> = Vec::new();
    // The first of the row's largest words, whose baseline is that of the line.
    let mut anchor = GlyphRun::default();
    let mut words = words.into_iter();
    while let Some(mut word) = words.next() {
        if row.len() == 1 && is_initial(&row[0], &word) {
            let initial = row.remove(0);
            word = GlyphRun { text: initial.text + &word.text, left: initial.left, ..word };
        }
        if !row.is_empty() && !belongs_to(&anchor, &word) {
            lines.extend(PageLine::of(&row, page));
            row.clear();
        }
        if row.is_empty() || is_smaller(anchor.size, word.size) {
            anchor = GlyphRun { text: String::new(), ..*main_word(&word, words.as_slice()) };
        }
        row.insert(place(&row, &word), word);
    }
    lines.extend(PageLine::of(&row, page));
    lines
}

/// The word that gives a line its baseline, if it starts with `word`. That one may be the top of a fraction.
fn main_word<'a>(word: &'a GlyphRun, following: &'a [GlyphRun]) -> &'a GlyphRun {
    const REACH: usize = 8;
    let larger = following.iter().take(REACH).find(|other| is_smaller(word.size, other.size));
    larger.filter(|larger| larger.left >= word.right && belongs_to(larger, word)).unwrap_or(word)
}

/// Where a word goes in its row. Some producers draw a line font by font, or its label last.
/// The parts of a formula that stand above each other keep their order.
fn place(row: &[GlyphRun], word: &GlyphRun) -> usize {
    /// No real line has more words, and the bound keeps the search linear.
    const MAX_PASSED: usize = 256;
    let is_on_the_right = |other: &&GlyphRun| {
        let is_beyond = other.left > word.left && 2.0 * other.left >= word.left + word.right;
        is_beyond && (other.baseline - word.baseline).abs() < MIN_SPACE * word.size
    };
    let is_first = row.len() <= MAX_PASSED && row.first().is_some_and(|first| word.right <= first.left);
    if is_first {
        return 0;
    }
    row.len() - row.iter().rev().take(MAX_PASSED).take_while(is_on_the_right).count()
}

/// What is so many times larger than a word is a watermark or an initial, which is level with several lines.
const MAX_SIZE_RATIO: f32 = 2.2;

fn belongs_to(anchor: &GlyphRun, word: &GlyphRun) -> bool {
    anchor.is_level_with(word) && anchor.size.max(word.size) < MAX_SIZE_RATIO * anchor.size.min(word.size)
}

/// Whether a large letter starts a paragraph, and `word` has the rest of its word.
fn is_initial(letter: &GlyphRun, word: &GlyphRun) -> bool {
    let is_letter = letter.text.chars().count() == 1 && letter.text.starts_with(char::is_uppercase);
    let is_beside = letter.is_level_with(word) && (word.left - letter.right).abs() < word.size;
    is_letter && is_beside && letter.size >= MAX_SIZE_RATIO * word.size
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Height {
    Level,
    Raised,
    Lowered,
}

/// The formatting of a word that the text shows by signs, as in `10⁵` and `~~void~~`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct WordEffects {
    height: Height,
    is_struck: bool,
}

impl PageLine {
    /// `None` if it is blank.
    fn of(row: &[GlyphRun], page: usize) -> Option<PageLine> {
        let visible: Vec<&GlyphRun> = row.iter().filter(|word| !word.text.trim().is_empty()).collect();
        let first = *visible.first()?;
        let is_monospaced = is_code(&visible);
        // Code is often set smaller than the words around it.
        let sized = || visible.iter().filter(|word| word.face.is_monospaced == is_monospaced);
        let size = usual_size(sized().map(|word| (&word.text[..], word.size)))?;

        let mut line = PageLine {
            page,
            left: visible.iter().map(|word| word.left).fold(f32::MAX, f32::min),
            right: visible.iter().map(|word| word.right).fold(f32::MIN, f32::max),
            baseline: sized().find(|word| word.size == size)?.baseline,
            size,
            turns: first.turns,
            is_bold: is_set_in(&visible, |face| face.is_bold),
            is_italic: is_set_in(&visible, |face| face.is_italic),
            is_monospaced,
            is_artifact: visible.iter().all(|word| word.face.is_artifact),
            first_word: first_word(row),
            ..PageLine::default()
        };
        line.write(row);
        if line.text.contains(direction::is_read_from_right) {
            let text = direction::in_reading_order(&line.text);
            line = PageLine { text, cells: Vec::new(), raised: Vec::new(), run_in: None, ..line };
        }
        Some(line)
    }

    /// Writes the text of the words, and notes the gaps between them.
    fn write(&mut self, row: &[GlyphRun]) {
        let mut gaps = Vec::new();
        let mut last: Option<&GlyphRun> = None;
        let mut is_space_due = false;
        let mut is_bold_so_far = true;
        let PageLine { size, baseline, .. } = *self;
        let effects =
            |word: &GlyphRun| WordEffects { height: height(word, size, baseline), is_struck: word.face.is_struck };
        for alike in row.chunk_by(|one, other| effects(one) == effects(other)) {
            let mut start = None;
            for word in alike {
                let text = word.text.trim();
                is_space_due |= word.text.starts_with(' ');
                if text.is_empty() {
                    continue;
                }
                if let Some(last) = last {
                    let gap = (word.left - last.right) / size;
                    if is_bold_so_far && !word.face.is_bold && is_gap_after_heading(gap) {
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
                self.enclose(start, effects(&alike[0]));
            }
        }
        let widest = gaps.iter().copied().fold(0.0, f32::max);
        self.is_evenly_spaced = widest < MAX_STRETCHED_GAP && gaps.iter().all(|gap| 3.0 * gap > widest);
    }

    /// Puts the signs for its effects around the text from `start` on.
    fn enclose(&mut self, start: usize, WordEffects { height, is_struck }: WordEffects) {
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
}

/// Whether all the words are monospaced. Code has its ideographs, in comments and strings, from another font.
fn is_code(words: &[&GlyphRun]) -> bool {
    let has_no_latin =
        |word: &&GlyphRun| word.face.is_monospaced || !word.text.contains(|sign: char| sign.is_ascii_graphic());
    let opens_text = |word: &&GlyphRun| {
        word.face.is_monospaced && ["//", "/*", "# ", "<!--", "('", "(\""].iter().any(|sign| word.text.contains(sign))
    };
    words.iter().all(|word| word.face.is_monospaced)
        || (words[0].face.is_monospaced && words.iter().all(has_no_latin) && words.iter().any(opens_text))
}

/// Whether a line is bold, or the like. Code, signs and ideographs need not be, as their fonts seldom say so.
fn is_set_in(words: &[&GlyphRun], has_style: fn(FontFace) -> bool) -> bool {
    let is_letter = |sign: char| sign.is_alphabetic() && !needs_no_space_beside(sign);
    let mut telling = words.iter().filter(|word| word.text.contains(is_letter) && !word.face.is_monospaced);
    words.iter().any(|word| has_style(word.face)) && telling.all(|word| has_style(word.face))
}

fn height(word: &GlyphRun, size: f32, baseline: f32) -> Height {
    const MIN_RISE: f32 = 0.2;
    const MIN_DROP: f32 = 0.07;
    let rise = (baseline - word.baseline) / size;
    // These are raised by nature.
    let is_prime = word.text.chars().all(|sign| matches!(sign, '′' | '″' | '°' | '®' | '™'));
    match is_smaller(word.size, size) && !is_prime {
        true if rise > MIN_RISE => Height::Raised,
        true if rise < -MIN_DROP => Height::Lowered,
        _ => Height::Level,
    }
}

/// LaTeX sets exactly one em after the heading of a `\paragraph`.
fn is_gap_after_heading(gap: f32) -> bool {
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
        if index > 0 {
            line.push(' ');
        }
        if word.is_ascii() { line.push_str(word) } else { line.extend(word.nfc()) }
    }
}

/// The width up to the first place where a line may break. Within a run, all letters count as equally wide.
fn first_word(row: &[GlyphRun]) -> f32 {
    let mut right = row[0].left;
    for word in row {
        if word.left - right >= MIN_SPACE * word.size && right - row[0].left > word.size {
            break;
        }
        let text = word.text.trim_start();
        let letters = text.chars().position(|letter| letter == ' ' || is_unspaced(letter) && letter.is_alphabetic());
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
