//! One file in one pane. It joins lines into paragraphs, and places the targets of links and the pictures.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::anchors::Pane;
use super::file_side::{FileSide, LineKind};
use super::line::{HtmlLine, SourceLine};
use super::markup::Escaped;
use super::page::PageContext;
use super::pictures;
use super::rows::HtmlRows;
use super::stops::ChangeStops;
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::layout::Sign;

/// A paragraph is held until it ends. More bytes of markup than this are data, and go on in another.
const MAX_PARAGRAPH: usize = 1 << 20;
/// Blank lines are held until the next line is known. A longer run of them is data, and is shown whatever follows.
const MAX_BLANKS: usize = 1000;

/// A paragraph, heading or row of cells that may yet go on.
struct OpenParagraph<'a> {
    line: HtmlLine<'a>,
    /// The last line of each side in it.
    last: Pair<Option<usize>>,
}

pub(super) struct PaneFileWriter<'a, 'p> {
    page: &'a PageContext<'a>,
    pane: Pane,
    rows: HtmlRows<'a, 'p>,
    /// The text whose order the lines follow.
    file_side: FileSide<'a>,
    paragraph: Option<OpenParagraph<'a>>,
    /// The blank lines after a row, which are shown if another row follows.
    blanks: Vec<HtmlLine<'a>>,
    follows_row: bool,
    /// How many of a patch's hunks have begun.
    excerpts: usize,
    /// Markup to start the next line with, and whether that line then counts as changed.
    prefix: String,
    prefix_is_change: bool,
    /// The first line whose pictures are still to come.
    pictures_from: usize,
    has_begun: bool,
}

impl<'a, 'p> PaneFileWriter<'a, 'p> {
    pub fn open(
        page: &'a PageContext<'a>,
        pane: Pane,
        file_side: FileSide<'a>,
        stops: &'p mut ChangeStops,
        out: &'p mut dyn Write,
    ) -> io::Result<Self> {
        let is_right_to_left = file_side.is_right_to_left();
        let class = if file_side.structure.is_prose() { "prose" } else { "code" };
        let largest = file_side.numbering().largest(file_side.structure.lines().count().max(1));
        // The old text may be a little longer than the new.
        let digits = largest.saturating_mul(2).to_string().len();
        let direction = if is_right_to_left { "rtl" } else { "ltr" };
        writeln!(out, "<div class=\"text {class}\" style=\"--digits:{digits}\" lang=\"\" dir=\"{direction}\">")?;
        stops.end_change();
        Ok(PaneFileWriter {
            page,
            pane,
            rows: HtmlRows::new(page, pane, is_right_to_left, stops, out),
            file_side,
            paragraph: None,
            blanks: Vec::new(),
            follows_row: false,
            excerpts: 0,
            prefix: String::new(),
            prefix_is_change: false,
            pictures_from: 0,
            has_begun: false,
        })
    }

    pub fn close(mut self) -> io::Result<()> {
        self.end_paragraph()?;
        if self.page.has_lines[self.file_side.file] {
            self.write_pictures(usize::MAX)?;
        }
        let mut rest = std::mem::take(&mut self.prefix);
        for side in self.pane.sides() {
            self.place_targets(self.file_side.file, side, 0..=usize::MAX, &mut rest);
        }
        self.markup(format_args!("{rest}</div>\n"))
    }

    /// Ends the paragraph and the list, and writes the page's own markup.
    pub fn markup(&mut self, html: impl Display) -> io::Result<()> {
        self.end_paragraph()?;
        self.follows_row = false;
        self.blanks.clear();
        self.rows.markup(html)
    }

    /// Whether any line or remark has been written.
    pub fn has_begun(&self) -> bool {
        self.has_begun
    }

    /// Starts the next line with the page's own markup.
    pub fn prefix(&mut self, html: impl Display) {
        self.prefix += &html.to_string();
    }

    /// Like [`Self::prefix`], for markup that is itself a change, such as the link of a move.
    pub fn prefix_as_change(&mut self, html: impl Display) {
        self.prefix(html);
        self.prefix_is_change = true;
    }

    /// Starts a fold, which `</details>` ends.
    pub fn fold(&mut self, label: &str) -> io::Result<()> {
        self.markup(format_args!("<details><summary dir=\"ltr\">{}</summary>\n", Escaped(label)))
    }

    /// A row in which the page speaks of a change.
    pub fn remark(&mut self, class: &str, sources: Pair<Option<SourceLine>>, html: impl Display) -> io::Result<()> {
        self.markup("")?;
        self.has_begun = true;
        self.rows.aside(class, sources, true, format_args!("<p dir=\"ltr\">{html}</p>"))
    }

    /// Shows the pictures that only one side has, the old beside the new.
    pub fn compare_pictures(&mut self) -> io::Result<()> {
        let file_sides = Pair::from_fn(|side| self.page.file_side(self.file_side.file, side));
        let changed = pictures::changed(file_sides);
        for index in 0..changed.as_ref().map(Vec::len).larger() {
            for side in Side::BOTH {
                let Some(picture) = changed[side].get(index) else { continue };
                let html = self.page.pictures.html(picture, &self.page.prefix);
                let place = file_sides[side].numbering().place(picture.line);
                let (class, age) = Pair::new((" picture removed", "Old"), (" picture added", "New"))[side];
                let caption = format!("<figcaption dir=\"ltr\">{age} picture, near {}</figcaption>", Escaped(&place));
                self.rows.aside(class, Pair::default(), true, format_args!("<figure>{html}{caption}</figure>"))?;
            }
        }
        Ok(())
    }

    /// Writes the pictures that are due, up to those of the `last` line.
    fn write_pictures(&mut self, last: usize) -> io::Result<()> {
        let end = last.saturating_add(1);
        if self.file_side.formatting.pictures.is_empty() || end <= self.pictures_from {
            return Ok(());
        }
        let other = self.page.file_side(self.file_side.file, self.file_side.side.other());
        let lines = self.pictures_from..end;
        self.pictures_from = end;
        for picture in pictures::within(self.file_side, lines) {
            let html = self.page.pictures.html(picture, &self.page.prefix);
            let is_change = self.pane != Pane::Changes && !picture.is_in(other);
            let class = if is_change { " picture tinted" } else { " picture" };
            self.rows.aside(class, Pair::default(), is_change, format_args!("<figure>{html}</figure>"))?;
        }
        Ok(())
    }

    /// Marks the hunks of a patch that begin up to a line, so that they are not read as one text.
    pub fn begin_excerpts(&mut self, SourceLine { file_side, line }: SourceLine) -> io::Result<()> {
        while let Some(excerpt) = file_side.numbering().excerpts().get(self.excerpts).filter(|next| next.line <= line) {
            self.excerpts += 1;
            let number = excerpt.number;
            let heading = printable(&excerpt.heading);
            self.markup(format_args!(
                "<p class=\"gap\" dir=\"ltr\">Excerpt from line {number} <bdi>{}</bdi></p>\n",
                Escaped(&heading)
            ))?;
            self.rows.stops.end_change();
        }
        Ok(())
    }

    pub fn line(&mut self, mut line: HtmlLine<'a>) -> io::Result<()> {
        // The old line of moved text lies elsewhere, and says nothing of where this one is.
        let place = if line.is_moved { line.sources.new } else { line.sources.new.or(line.sources.old) };
        if let Some(source) = place {
            self.begin_excerpts(source)?;
        }
        self.has_begun = true;
        match line.kind {
            LineKind::Blank => return self.blank_line(line),
            LineKind::Rule if !line.is_changed() => return Ok(()),
            _ => self.add_targets(&mut line),
        }
        if let Some(paragraph) = self.paragraph.as_mut().filter(|paragraph| paragraph.is_continued_by(&line)) {
            paragraph.append(line);
            return Ok(());
        }
        self.end_paragraph()?;
        self.follows_row = !line.flows();
        if line.flows() {
            self.blanks.clear();
            self.paragraph =
                Some(OpenParagraph { last: line.sources.map(|source| source.map(|source| source.line)), line });
            return Ok(());
        }
        self.write_blanks()?;
        self.rows.line(line)
    }

    fn blank_line(&mut self, line: HtmlLine<'a>) -> io::Result<()> {
        if self.follows_row {
            self.blanks.push(line);
        }
        if self.blanks.len() > MAX_BLANKS { self.write_blanks() } else { Ok(()) }
    }

    fn write_blanks(&mut self) -> io::Result<()> {
        for blank in self.blanks.drain(..) {
            self.rows.line(blank)?;
        }
        Ok(())
    }

    /// Starts a line with the prefix, and with the targets of the links that lead to it or to a hidden line above it.
    fn add_targets(&mut self, line: &mut HtmlLine) {
        let mut targets = std::mem::take(&mut self.prefix);
        if self.prefix_is_change && !line.is_changed() {
            line.sign = Sign::Edited;
        }
        self.prefix_is_change = false;
        for side in Side::BOTH {
            if let Some(SourceLine { file_side, line: last }) =
                line.sources[side].filter(|source| source.file_side.side == side)
            {
                // The old lines above moved text may be yet to come.
                let first = if side == Side::Old && line.is_moved { last } else { 0 };
                self.place_targets(file_side.file, side, first..=last, &mut targets);
            }
        }
        line.words.prepend(&targets);
    }

    fn place_targets(&self, file: usize, side: Side, lines: RangeInclusive<usize>, html: &mut String) {
        for id in self.page.anchors.take_due(self.pane, file, side, lines) {
            html.extend(["<span id=\"", &self.page.prefix, &id, "\"></span>"]);
        }
    }

    fn end_paragraph(&mut self) -> io::Result<()> {
        let Some(OpenParagraph { line, last }) = self.paragraph.take() else { return Ok(()) };
        self.rows.line(line)?;
        last[self.file_side.side].map_or(Ok(()), |last| self.write_pictures(last))
    }
}

impl<'a> OpenParagraph<'a> {
    fn is_continued_by(&self, line: &HtmlLine) -> bool {
        let is_alike = std::mem::discriminant(&self.line.kind) == std::mem::discriminant(&line.kind);
        if !is_alike || self.line.words.len() >= MAX_PARAGRAPH {
            return false;
        }
        // A side that both have decides, and the new one first.
        for side in [Side::New, Side::Old] {
            if let (Some(source), Some(last)) = (line.sources[side], self.last[side]) {
                return source.line == last || source.file_side.continues(source.line);
            }
        }
        line.sources.new.or(line.sources.old).is_some_and(|source| source.file_side.continues(source.line))
    }

    fn append(&mut self, next: HtmlLine<'a>) {
        let line = &mut self.line;
        let numbers = next.sources.map(|source| source.map(|source| source.line));
        let source = next.sources.new.or(next.sources.old);
        let is_broken =
            numbers.new != self.last.new && source.is_some_and(|source| source.file_side.breaks_before(source.line));
        line.words.append(if is_broken { "<br>\n" } else { line.words.soft_break() }, next.words);
        line.sign = joint_sign(line.sign, next.sign);
        line.has_emphasis |= next.has_emphasis;
        line.is_tinted |= next.is_tinted;
        if line.margin.is_empty() && self.last.new.is_none() && numbers.new.is_some() {
            line.margin = next.margin;
        }
        line.sources = Pair::from_fn(|side| line.sources[side].or(next.sources[side]));
        self.last = Pair::from_fn(|side| numbers[side].or(self.last[side]));
    }
}

fn joint_sign(first: Sign, second: Sign) -> Sign {
    match (first, second) {
        _ if first == second => first,
        (Sign::Same, Sign::Reformatted) | (Sign::Reformatted, Sign::Same) => Sign::Reformatted,
        _ => Sign::Edited,
    }
}
