//! A line of a page: its text, and what its place and type tell.

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub(super) struct PageLine {
    pub text: String,
    /// Counts from 1.
    pub page: usize,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub size: f32,
    pub turns: u8,
    /// This and the next three hold for the whole line.
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_monospaced: bool,
    /// Whether the file marks it as the typesetter's, and not the author's.
    pub is_artifact: bool,
    /// The width of what would have to move to the line above.
    pub first_word: f32,
    /// The offsets in the text after wide gaps, where the cells of a table would start.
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

impl PageLine {
    /// Replaces some of the text, and forgets the gaps and the raised parts that lay in it.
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
    pub fn is_above(&self, next: &PageLine) -> bool {
        (self.page, self.turns) == (next.page, next.turns) && next.baseline > self.baseline - self.size / 2.0
    }

    /// Whether it ends as a sentence does, before any closing signs and marks of notes.
    pub fn ends_sentence(&self) -> bool {
        let mark = self.raised.last().filter(|part| part.bytes.end == self.text.len());
        let end = mark.map_or(self.text.len(), |mark| mark.bytes.start);
        let closers = [')', ']', '[', '^', '"', '\'', '”', '’', '»', '」', '』', '）', '~'];
        self.text[..end].trim_end_matches(closers).ends_with(['.', '!', '?', ':', '…', '。', '！', '？', '：', '．'])
    }

    /// Whether it is narrower than any column, as a label or a cell is.
    pub fn is_narrow(&self) -> bool {
        const MIN_COLUMN: f32 = 6.0;
        self.right - self.left < MIN_COLUMN * self.size
    }

    pub fn starts_in_lower_case(&self) -> bool {
        self.text.starts_with(char::is_lowercase)
    }

    /// Whether it starts with a letter that is no capital, which is also true of any in a script that has none.
    pub fn starts_without_capital(&self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() && !first.is_uppercase())
    }
}
