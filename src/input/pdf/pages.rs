//! The lines of every page, and what could not be read.

use super::fault::{Limit, PdfFault};
use super::file::{Annotation, Bookmark, DrawnPage, PdfFile};
use super::letters::{self, is_unmapped};
use super::line::PageLine;
use super::line_numbers::LineNumbers;
use super::{direction, floats, heads, lines};

/// A PDF as it was printed, less its running heads.
pub(crate) struct PrintedPages {
    pub(super) pages: Vec<Vec<PageLine>>,
    /// Each with its page, from 1.
    pub(super) flaws: Vec<(usize, Flaw)>,
    pub(super) annotations: Vec<(usize, Annotation)>,
    pub(super) bookmarks: Vec<Bookmark>,
    /// Whether its typesetter puts figures and tables wherever there is room.
    pub(super) has_floats: bool,
    /// The texts of the running heads, which are off the pages.
    pub(super) heads: Vec<String>,
    has_drawings: bool,
    /// The pages that have pictures and no flaw.
    illustrated: Vec<usize>,
}

/// Why the text of a page is missing or not whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Flaw {
    Damaged,
    NoText,
    Unmapped,
    /// Its text is read, with a sign in the place of each glyph that stands for no letter.
    PartlyUnmapped,
}

impl PrintedPages {
    pub fn read(bytes: &[u8]) -> Result<Self, PdfFault> {
        let mut printed = PrintedPages::of(&PdfFile::open(bytes)?, Limit::PAGE_BYTES)?;
        printed.take_heads();
        printed.checked()
    }

    /// A head is told by recurring, so a file of a page or two needs the other version to tell its own.
    pub fn take_heads_like(&mut self, other: &PrintedPages) {
        if self.pages.len() <= 2 && !other.heads.is_empty() {
            self.heads.extend(heads::take(&mut self.pages, &other.heads));
        }
    }

    fn take_heads(&mut self) {
        /// A page with more lines has a body.
        const MAX_LINES: usize = 12;
        let is_sparse = self.illustrated.is_empty() && self.pages.iter().all(|lines| lines.len() <= MAX_LINES);
        let whole = is_sparse.then(|| self.pages.clone());
        self.heads = heads::take(&mut self.pages, &[]);
        // What is alike on all pages is their text, if they have nothing else.
        if let Some(whole) = whole.filter(|_| self.pages.iter().all(Vec::is_empty)) {
            self.pages = whole;
            self.heads.clear();
        }
        // A scan may have been stamped with a head or with page numbers.
        let scans = self.illustrated.iter().filter(|&&page| self.pages[page - 1].is_empty());
        self.flaws.extend(scans.map(|&page| (page, Flaw::NoText)));
        self.flaws.sort_by_key(|&(page, _)| page);
    }

    /// Whether a file is one page that draws something and has little prose. It is quick also for a large plot.
    pub fn is_figure(bytes: &[u8]) -> bool {
        /// No page of text unpacks to more.
        const MAX_BYTES: usize = 1 << 20;
        /// A figure has labels and a title, and a letter has more long lines than this.
        const MAX_LONG_LINES: usize = 2;
        const LONG_LINE: usize = 50;
        let Some(file) = PdfFile::open(bytes).ok().filter(|file| file.page_count() == 1) else { return false };
        let Ok(printed) = PrintedPages::of(&file, MAX_BYTES) else { return true };
        let is_long = |line: &&PageLine| line.text.len() >= LONG_LINE && line.cells.is_empty();
        let lines = &printed.pages[0];
        let has_sentence = lines.iter().any(|line| line.ends_sentence() && line.text.contains(' '));
        printed.has_drawings && !has_sentence && lines.iter().filter(is_long).count() <= MAX_LONG_LINES
    }

    /// Each page may unpack to `room` bytes.
    fn of(file: &PdfFile, room: usize) -> Result<Self, Limit> {
        let mut printed = PrintedPages {
            pages: Vec::new(),
            flaws: Vec::new(),
            annotations: Vec::new(),
            bookmarks: file.bookmarks(),
            has_floats: floats::are_placed_by(&file.makers()),
            heads: Vec::new(),
            has_drawings: false,
            illustrated: Vec::new(),
        };
        let mut line_numbers = LineNumbers::default();
        let mut text_len = 0;
        let mut line_count = 0;
        for number in 1..=file.page_count() {
            let DrawnPage { mut runs, annotations, has_drawings, has_pictures, is_damaged } =
                file.page(number - 1, room)?;
            direction::turn_columns(&mut runs);
            let mut words = letters::words(runs);
            line_numbers.remove(&mut words);
            let mut lines = lines::of_words(words, number);
            let mut flaw = mapping_flaw(&lines);
            if flaw == Some(Flaw::Unmapped) {
                lines.clear();
            }
            if is_damaged {
                flaw = Some(Flaw::Damaged);
            } else if flaw.is_none() && has_drawings && lines.is_empty() {
                flaw = Some(Flaw::NoText);
            }
            match flaw {
                Some(flaw) => printed.flaws.push((number, flaw)),
                None if has_pictures => printed.illustrated.push(number),
                None => {}
            }
            text_len += lines.iter().map(|line| line.text.len()).sum::<usize>();
            text_len +=
                annotations.iter().map(|annotation| annotation.label.len() + annotation.text.len()).sum::<usize>();
            line_count += lines.len() + annotations.len();
            if text_len > Limit::TOTAL_TEXT || line_count > Limit::LINES {
                return Err(Limit::TotalText);
            }
            printed.has_drawings |= has_drawings;
            printed.annotations.extend(annotations.into_iter().map(|annotation| (number, annotation)));
            printed.pages.push(lines);
        }
        Ok(printed)
    }

    /// Fails if there is nothing to compare.
    fn checked(self) -> Result<Self, PdfFault> {
        let has = |wanted: Flaw| self.flaws.iter().any(|&(_, flaw)| flaw == wanted);
        if self.pages.iter().any(|lines| !lines.is_empty()) {
            Ok(self)
        } else if has(Flaw::Damaged) {
            Err(PdfFault::Damaged("none of its text can be read"))
        } else if has(Flaw::Unmapped) {
            Err(PdfFault::Unmapped)
        } else {
            Err(PdfFault::NoText)
        }
    }
}

fn mapping_flaw(lines: &[PageLine]) -> Option<Flaw> {
    let signs = || lines.iter().flat_map(|line| line.text.chars()).filter(|&sign| sign != ' ');
    match signs().filter(|&sign| is_unmapped(sign)).count() {
        0 => None,
        // The rest is then mostly wrong too: a font without a map is read as if it were ASCII.
        unmapped if 2 * unmapped > signs().count() => Some(Flaw::Unmapped),
        _ => Some(Flaw::PartlyUnmapped),
    }
}
