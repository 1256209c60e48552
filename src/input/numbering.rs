//! How the places in a text are counted for a reader.

/// Lines of a file that a text holds without the lines around them, as a patch's hunk does.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    /// Its first line in the text, and that line's number in the whole file. Both count from 1.
    pub line: usize,
    pub number: usize,
    /// The section or function that it stands under, if that is known.
    pub heading: Vec<u8>,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Numbering {
    #[default]
    Lines,
    /// In ascending order, from the first line.
    Excerpts(Vec<Excerpt>),
    /// The first line of each paragraph of a manuscript.
    Paragraphs(Vec<usize>),
}

impl Numbering {
    pub fn counts_paragraphs(&self) -> bool {
        matches!(self, Numbering::Paragraphs(_))
    }

    pub fn noun(&self) -> &'static str {
        if self.counts_paragraphs() { "paragraph" } else { "line" }
    }

    /// The number to show beside a line. The blank line that parts two paragraphs is in neither, and has none.
    pub fn label(&self, line: usize) -> Option<usize> {
        let is_gap = matches!(self, Numbering::Paragraphs(firsts) if firsts.binary_search(&(line + 1)).is_ok());
        (!is_gap).then(|| self.number(line))
    }

    /// The number that a reader knows a line of the text by.
    pub fn number(&self, line: usize) -> usize {
        match self {
            Numbering::Paragraphs(firsts) => firsts.partition_point(|&first| first <= line).max(1),
            _ => self.excerpt(line).map_or(line, |excerpt| excerpt.number.saturating_add(line - excerpt.line)),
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
}
