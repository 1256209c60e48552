//! How the places in a text are counted for a reader.

use std::ops::RangeInclusive;

use crate::printable;

/// Lines of a file that a text holds without the lines around them, as a patch's hunk does.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    /// Its first line in the text, and that line's number in the whole file. Both count from 1.
    pub line: usize,
    pub number: usize,
    /// The section or function that it stands under, if that is known.
    pub heading: Vec<u8>,
}

/// A run of lines from one of the files that a text was put together from, as a paper is from its includes.
#[derive(Clone, Debug)]
pub(crate) struct Inclusion {
    /// Its first line in the text, and that line's number in its own file. Both count from 1.
    pub line: usize,
    pub number: usize,
    /// `None` for the main file.
    pub file: Option<Vec<u8>>,
}

/// Each list is in ascending order of lines.
#[derive(Clone, Debug, Default)]
pub(crate) enum Numbering {
    #[default]
    Lines,
    Excerpts(Vec<Excerpt>),
    Inclusions(Vec<Inclusion>),
    /// The first line of each paragraph of a manuscript.
    Paragraphs(Vec<usize>),
    /// The first line of each paragraph of a PDF, and the page on which each starts. Footnotes come last in the
    /// text, so the pages do not always ascend.
    Pages {
        first_lines: Vec<usize>,
        pages: Vec<usize>,
    },
}

impl Numbering {
    /// The first line of each paragraph, if the text was read from a document.
    pub fn paragraphs(&self) -> Option<&[usize]> {
        match self {
            Numbering::Paragraphs(first_lines) | Numbering::Pages { first_lines, .. } => Some(first_lines),
            _ => None,
        }
    }

    pub fn counts_paragraphs(&self) -> bool {
        self.paragraphs().is_some()
    }

    /// What [`number`](Self::number) counts.
    pub fn noun(&self) -> &'static str {
        match self {
            Numbering::Paragraphs(_) => "paragraph",
            Numbering::Pages { .. } => "page",
            _ => "line",
        }
    }

    /// The number to show beside a line. The blank line that parts two paragraphs is in neither, and has none.
    pub fn label(&self, line: usize) -> Option<usize> {
        let is_gap = self.paragraphs().is_some_and(|first_lines| first_lines.binary_search(&(line + 1)).is_ok());
        (!is_gap).then(|| self.number(line))
    }

    /// The number that a reader knows a line of the text by.
    pub fn number(&self, line: usize) -> usize {
        let counted_from = |first: usize, number: usize| number.saturating_add(line - first);
        match self {
            Numbering::Lines => line,
            Numbering::Excerpts(_) => self.excerpt(line).map_or(line, |run| counted_from(run.line, run.number)),
            Numbering::Inclusions(_) => self.inclusion(line).map_or(line, |run| counted_from(run.line, run.number)),
            Numbering::Paragraphs(first_lines) => paragraph_of(first_lines, line),
            Numbering::Pages { first_lines, pages } => *pages.get(paragraph_of(first_lines, line) - 1).unwrap_or(&1),
        }
    }

    /// The largest number of any line up to `last_line`, for the width of a gutter.
    pub fn largest(&self, last_line: usize) -> usize {
        let earlier = match self {
            Numbering::Inclusions(runs) => runs.iter().skip(1).map(|next| self.number(next.line - 1)).max(),
            Numbering::Pages { pages, .. } => pages.iter().copied().max(),
            _ => None,
        };
        self.number(last_line).max(earlier.unwrap_or(0))
    }

    /// The included file that a line comes from, unless that is the main one.
    pub fn file(&self, line: usize) -> Option<&[u8]> {
        self.inclusion(line)?.file.as_deref()
    }

    /// Where a line is, safe to print: `line 7`, `paragraph 3`, `page 2` or `intro.tex line 7`.
    pub fn place(&self, line: usize) -> String {
        let file = self.file(line).map(|file| printable(file) + " ").unwrap_or_default();
        format!("{file}{} {}", self.noun(), self.number(line))
    }

    /// The size of some lines of the text, and the noun for it. A document's is counted in paragraphs.
    pub fn extent(&self, lines: &RangeInclusive<usize>) -> (usize, &'static str) {
        let first = *lines.start();
        let last = *lines.end();
        let between = |first: usize, last: usize| last.saturating_sub(first) + 1;
        match (self, self.paragraphs()) {
            (_, Some(starts)) => (between(paragraph_of(starts, first), paragraph_of(starts, last)), "paragraph"),
            (Numbering::Excerpts(_), _) => (between(self.number(first), self.number(last)), "line"),
            _ => (between(first, last), "line"),
        }
    }

    pub fn excerpts(&self) -> &[Excerpt] {
        if let Numbering::Excerpts(excerpts) = self { excerpts } else { &[] }
    }

    /// The excerpt that a line of the text lies in.
    pub fn excerpt(&self, line: usize) -> Option<&Excerpt> {
        let excerpts = self.excerpts();
        excerpts[..excerpts.partition_point(|excerpt| excerpt.line <= line)].last()
    }

    fn inclusion(&self, line: usize) -> Option<&Inclusion> {
        let Numbering::Inclusions(inclusions) = self else { return None };
        inclusions[..inclusions.partition_point(|inclusion| inclusion.line <= line)].last()
    }
}

/// Counts from 1.
fn paragraph_of(first_lines: &[usize], line: usize) -> usize {
    first_lines.partition_point(|&first| first <= line).max(1)
}
