//! Sets text on pages as a typesetter would. The benchmark uses this too.

use super::make::{BODY_SIZE, Page, Pdf, width};

const LEADING: f32 = 12.0;
const TOP: f32 = 100.0;
const LEFT: f32 = 60.0;
const GUTTER: f32 = 30.0;
const INDENT: f32 = 15.0;
const SPACE: f32 = 3.0;
const HEADING_SIZE: f32 = 14.0;

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub column_width: f32,
    pub columns: usize,
    pub lines_in_column: usize,
    pub head: &'static str,
    pub numbers_lines: bool,
    /// Whether lines are justified and words broken, and paragraphs indented instead of spaced.
    pub is_like_a_book: bool,
}

impl Layout {
    pub const BOOK: Layout = Layout {
        column_width: 400.0,
        columns: 1,
        lines_in_column: 45,
        head: "Harbour survey",
        numbers_lines: false,
        is_like_a_book: true,
    };

    /// `text` has a blank line after each paragraph, and `# ` before a heading.
    pub fn set(self, text: &str) -> Pdf {
        let mut setter = Setter { layout: self, pages: Vec::new(), row: 0, line_number: 0 };
        for paragraph in text.trim_end().split("\n\n") {
            match paragraph.strip_prefix("# ") {
                Some(title) => setter.heading(title),
                None => setter.paragraph(paragraph),
            }
        }
        Pdf::of(setter.pages)
    }
}

struct Setter {
    layout: Layout,
    pages: Vec<Page>,
    /// Counts through all columns and pages.
    row: usize,
    line_number: usize,
}

impl Setter {
    fn heading(&mut self, title: &str) {
        self.skip();
        let (page, left, down) = self.next_line();
        page.put_in("Bold", left, down, HEADING_SIZE, title);
        self.skip();
    }

    fn paragraph(&mut self, text: &str) {
        let mut words: Vec<String> = text.rsplit(' ').map(String::from).collect();
        let mut indent = if self.layout.is_like_a_book { INDENT } else { 0.0 };
        while !words.is_empty() {
            let (line, room) = self.fill(&mut words, self.layout.column_width - indent);
            let is_stretched = self.layout.is_like_a_book && !words.is_empty() && line.len() > 1;
            let space = SPACE + if is_stretched { room / (line.len() - 1) as f32 } else { 0.0 };
            let (page, left, down) = self.next_line();
            let mut left = left + indent;
            for word in line {
                page.put(left, down, BODY_SIZE, &word);
                left += width(&word, BODY_SIZE) + space;
            }
            indent = 0.0;
        }
        if !self.layout.is_like_a_book {
            self.skip();
        }
    }

    /// Takes the words of a line from the end of `words`. Returns them, and the room that is left.
    fn fill(&self, words: &mut Vec<String>, mut room: f32) -> (Vec<String>, f32) {
        const MIN_SYLLABLE: usize = 3;
        let mut line = Vec::new();
        room += SPACE;
        while let Some(word) = words.pop_if(|word| width(word, BODY_SIZE) + SPACE <= room || line.is_empty()) {
            room -= width(&word, BODY_SIZE) + SPACE;
            line.push(word);
        }
        if let Some(word) = words.last_mut().filter(|_| self.layout.is_like_a_book) {
            let fitting = ((room - SPACE) / width("-", BODY_SIZE)) as usize;
            let letters = word.chars().take_while(|letter| letter.is_alphabetic()).count();
            let taken = fitting.saturating_sub(1).min(letters.saturating_sub(MIN_SYLLABLE));
            if taken >= MIN_SYLLABLE {
                let start: String = word.chars().take(taken).collect();
                word.drain(..start.len());
                room -= width(&start, BODY_SIZE) + width("-", BODY_SIZE) + SPACE;
                line.push(start + "-");
            }
        }
        (line, room)
    }

    /// Leaves a line empty, unless it is the first of a column.
    fn skip(&mut self) {
        self.row += usize::from(!self.row.is_multiple_of(self.layout.lines_in_column));
    }

    fn next_line(&mut self) -> (&mut Page, f32, f32) {
        let Layout { column_width, columns, lines_in_column, head, numbers_lines, .. } = self.layout;
        let (column, row) = (self.row / lines_in_column, self.row % lines_in_column);
        self.row += 1;
        self.line_number += 1;
        if column / columns == self.pages.len() {
            let mut page = Page::default();
            page.put(LEFT, TOP - 3.0 * LEADING, BODY_SIZE, head);
            let foot = TOP + (lines_in_column + 3) as f32 * LEADING;
            page.put(LEFT + column_width / 2.0, foot, BODY_SIZE, &(self.pages.len() + 1).to_string());
            self.pages.push(page);
        }
        let left = LEFT + (column % columns) as f32 * (column_width + GUTTER);
        let down = TOP + row as f32 * LEADING;
        let page = &mut self.pages[column / columns];
        if numbers_lines {
            let number = self.line_number.to_string();
            page.put(left - 8.0 - width(&number, 5.0), down, 5.0, &number);
        }
        (page, left, down)
    }
}
