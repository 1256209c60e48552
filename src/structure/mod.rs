//! What a text is: its type, its regions, its units and its outline. Nothing else guesses at syntax.
//!
//! There is no grammar, which would cost more than the whole comparison. Each line gets a [`Shape`].

mod brackets;
mod breaks;
mod code;
mod excerpts;
mod faces;
mod figures;
mod language;
pub(crate) mod latex;
mod margin;
pub(crate) mod markdown;
mod markup;
mod outline;
mod regions;
mod sentences;
mod settings;
mod sniff;
mod spaces;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::OnceLock;

pub(crate) use brackets::is_balanced;
pub(crate) use breaks::was_wrapped;
pub(crate) use code::{Highlight, Restyling, Syntax, is_requoted, restyling};
pub(crate) use faces::Face;
pub(crate) use figures::{Figures, Formula, ProseTable, TableSign};
pub(crate) use language::{Family, Language};
pub(crate) use outline::{Outline, Section};
pub(crate) use sentences::{MAX_UNIT, ends_sentence, piece_ends, sentence_ends};

use crate::text;
use crate::text::lines::{self, LineIndex};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Region {
    /// Nothing but white space and margin.
    #[default]
    Blank,
    Prose,
    Heading,
    Code,
    Comment,
    String,
    /// Lines within prose that are not prose: fences, tables, indented blocks.
    Verbatim,
}

/// What one line is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    /// The region that its text starts in.
    pub region: Region,
    /// It goes on with the paragraph or statement of the line before.
    pub continues: bool,
    /// The line break before it means no more than a space.
    pub is_soft: bool,
    /// The bytes of its comment or quotation marks, bullet or number, with the space before them.
    margin: u8,
}

impl Shape {
    fn new(region: Region, margin: usize) -> Self {
        // Marks that stand further in than this are read as words.
        Shape { region, margin: u8::try_from(margin).unwrap_or(0), ..Shape::default() }
    }

    /// Whether the line, with this `body`, only closes what an earlier one opened, as `});` and `end` do.
    #[inline]
    pub fn closes(self, body: &[u8]) -> bool {
        matches!(self.region, Region::Code | Region::Verbatim) && code::is_closer(body)
    }

    /// The same line, if it `flows` on from the one before.
    fn flowing(self, flows: bool) -> Self {
        Shape { continues: flows, is_soft: flows, ..self }
    }
}

/// A heading of prose.
#[derive(Debug)]
struct Title {
    line: usize,
    level: usize,
    text: String,
}

/// What a reader of one type of text finds.
#[derive(Debug, Default)]
struct SyntaxReading {
    shapes: Vec<Shape>,
    /// The headings of prose, until they have been made into the `outline`.
    titles: Vec<Title>,
    outline: Outline,
    /// The HTML in Markdown: its blocks, which are code unlike a fence, and its comments. Later ones lie on top.
    html: Vec<(Range<usize>, Region)>,
    latex: latex::TexLandmarks,
    code: code::CodeReading,
}

/// One text. It is read when it is first asked about. Lines are numbered from 1.
#[derive(Debug)]
pub(crate) struct Structure<'a> {
    pub text: &'a [u8],
    pub language: &'static Language,
    index: &'a LineIndex,
    reading: OnceLock<SyntaxReading>,
    /// The outline of code, which is looked for only when it is wanted.
    definitions: OnceLock<Outline>,
    regions: OnceLock<Vec<Region>>,
}

impl<'a> Structure<'a> {
    pub fn new(text: &'a [u8], index: &'a LineIndex, language: &'static Language) -> Self {
        Structure {
            text,
            language,
            index,
            reading: OnceLock::new(),
            definitions: OnceLock::new(),
            regions: OnceLock::new(),
        }
    }

    pub fn lines(&self) -> &'a LineIndex {
        self.index
    }

    pub fn is_prose(&self) -> bool {
        self.language.family != Family::Code
    }

    fn reading(&self) -> &SyntaxReading {
        self.reading.get_or_init(|| {
            let lines = self.lines().ranges().map(|bytes| lines::without_newline(&self.text[bytes]));
            let mut reading = match self.language.family {
                Family::Code => code::read(self),
                Family::Markdown => {
                    markdown::read(self.text, self.lines()).unwrap_or_else(|| markup::read(Family::Text, lines))
                }
                Family::Latex => latex::read(self.text, self.lines()),
                family => markup::read(family, lines),
            };
            reading.outline = Outline::of_prose(self, std::mem::take(&mut reading.titles), &reading.latex.ends);
            reading
        })
    }

    #[inline]
    pub fn shapes(&self) -> &[Shape] {
        &self.reading().shapes
    }

    /// The shape of a line; beyond the last, that of a blank one.
    #[inline]
    pub fn shape(&self, line: usize) -> Shape {
        self.shapes().get(line.wrapping_sub(1)).copied().unwrap_or_default()
    }

    pub fn shape_at(&self, offset: usize) -> Shape {
        self.shape(self.lines().line_of(offset))
    }

    pub fn outline(&self) -> &Outline {
        if self.is_prose() { &self.reading().outline } else { self.definitions.get_or_init(|| Outline::of_code(self)) }
    }

    /// A line without its line end.
    #[inline]
    pub fn line(&self, line: usize) -> &'a [u8] {
        lines::without_newline(&self.text[self.lines().range(line)])
    }

    /// From the first to the last visible byte of a line, after its margin.
    #[inline]
    pub fn body(&self, line: usize) -> Range<usize> {
        let range = self.lines().range(line);
        text::trimmed(self.text, range.start + usize::from(self.shape(line).margin)..range.end)
    }

    /// The columns of white space that start a line.
    #[inline]
    pub fn indent(&self, line: usize) -> usize {
        margin::indent(&self.text[self.lines().range(line).start..])
    }

    /// Where the white space and margins from `bytes.start` on end, at the latest at `bytes.end`.
    pub fn skip_filler(&self, bytes: Range<usize>) -> usize {
        let mut at = bytes.start;
        loop {
            at += text::leading_space(&self.text[at..bytes.end]);
            match self.margin_around(at).filter(|_| at < bytes.end) {
                Some(margin) => at = margin.end.min(bytes.end),
                None => return at,
            }
        }
    }

    /// Where the white space and margins before `bytes.end` start, at the earliest at `bytes.start`.
    pub fn skip_filler_back(&self, bytes: Range<usize>) -> usize {
        let mut at = bytes.end;
        loop {
            at -= text::trailing_space(&self.text[bytes.start..at]);
            match (at > bytes.start).then(|| self.margin_around(at - 1)).flatten() {
                Some(margin) => at = margin.start.max(bytes.start),
                None => return at,
            }
        }
    }

    fn margin_around(&self, offset: usize) -> Option<Range<usize>> {
        self.text.get(offset).filter(|&&byte| margin::may_hold(byte))?;
        let line = self.lines().line_of(offset);
        let start = self.lines().range(line).start;
        Some(start..start + usize::from(self.shape(line).margin)).filter(|margin| margin.contains(&offset))
    }

    /// Whether `bytes` hold only white space, and margins that carry a comment or quotation on.
    pub fn only_carries_on(&self, bytes: Range<usize>) -> bool {
        let [first, last] = self.lines().lines_of(&bytes);
        let carries_on = |line: usize| {
            let range = self.lines().range(line);
            let shown = &self.text[range.start.max(bytes.start)..range.end.min(bytes.end)];
            self.shape(line).continues || text::is_blank(shown) || margin::is_quotation(shown)
        };
        bytes.is_empty() || (self.skip_filler(bytes.clone()) == bytes.end && (first..=last).all(carries_on))
    }

    /// The line that opened what the closer on `line` closes, going by the indentation.
    pub fn opener(&self, line: usize) -> Option<usize> {
        /// A longer body is a whole class or module, whose closer is not in doubt.
        const MAX_BODY: usize = 1000;
        let indent = self.indent(line);
        let region = self.shape(line).region;
        let opens = |&earlier: &usize| {
            self.shape(earlier).region == region
                && self.indent(earlier) <= indent
                && !code::is_aside(self.line(earlier))
        };
        (line.saturating_sub(MAX_BODY).max(1)..line).rfind(opens).filter(|&opener| self.indent(opener) == indent)
    }
}
