//! One file in one pane. It joins lines into paragraphs, and places the targets of links and the pictures.

use std::fmt::Display;
use std::io::{self, Write};

use super::anchors::Pane;
use super::edition::{Edition, Setting};
use super::line::{Line, Spot};
use super::markup::Escaped;
use super::page::Page;
use super::pictures;
use super::rows::Rows;
use super::steps::Steps;
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::layout::Sign;

/// A paragraph is held until it ends. More bytes of markup than this are data, and go on in another.
const MAX_PARAGRAPH: usize = 1 << 20;

/// A paragraph, heading or row of cells that may yet go on.
struct Paragraph<'a> {
    line: Line<'a>,
    /// The last line of each side in it.
    last: Pair<Option<usize>>,
}

pub(super) struct Sheet<'a, 'p> {
    page: &'a Page<'a>,
    pane: Pane,
    rows: Rows<'a, 'p>,
    /// The text whose order the sheet follows.
    edition: Edition<'a>,
    paragraph: Option<Paragraph<'a>>,
    /// The blank lines after a row, which are shown if another row follows.
    blanks: Vec<Line<'a>>,
    follows_row: bool,
    /// How many of a patch's hunks have begun.
    excerpts: usize,
    /// Markup to start the next line with, and whether it makes a change of that line.
    lead: String,
    leads_change: bool,
    /// The first line whose pictures are still to come.
    pictures_from: usize,
    has_begun: bool,
}

impl<'a, 'p> Sheet<'a, 'p> {
    pub fn open(
        page: &'a Page<'a>,
        pane: Pane,
        edition: Edition<'a>,
        steps: &'p mut Steps,
        out: &'p mut dyn Write,
    ) -> io::Result<Self> {
        let is_right_to_left = edition.is_right_to_left();
        let class = if edition.structure.is_prose() { "prose" } else { "code" };
        let largest = edition.numbering().largest(edition.structure.lines().count().max(1));
        // The old text may be a little longer than the new.
        let digits = largest.saturating_mul(2).to_string().len();
        let direction = if is_right_to_left { "rtl" } else { "ltr" };
        writeln!(out, "<div class=\"text {class}\" style=\"--digits:{digits}\" lang=\"\" dir=\"{direction}\">")?;
        steps.part();
        Ok(Sheet {
            page,
            pane,
            rows: Rows::new(page, pane, is_right_to_left, steps, out),
            edition,
            paragraph: None,
            blanks: Vec::new(),
            follows_row: false,
            excerpts: 0,
            lead: String::new(),
            leads_change: false,
            pictures_from: 0,
            has_begun: false,
        })
    }

    pub fn close(mut self) -> io::Result<()> {
        self.end_paragraph()?;
        if self.page.has_lines[self.edition.file] {
            self.write_pictures(usize::MAX)?;
        }
        let mut rest = std::mem::take(&mut self.lead);
        for side in self.pane.sides() {
            self.place_targets(self.edition.file, side, [0, usize::MAX], &mut rest);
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

    /// Whether anything is on the sheet.
    pub fn has_begun(&self) -> bool {
        self.has_begun
    }

    /// Starts the next line with the page's own markup.
    pub fn lead(&mut self, html: impl Display) {
        self.lead += &html.to_string();
    }

    pub fn lead_change(&mut self, html: impl Display) {
        self.lead(html);
        self.leads_change = true;
    }

    /// Starts a fold, which `</details>` ends.
    pub fn fold(&mut self, label: &str) -> io::Result<()> {
        self.markup(format_args!("<details><summary dir=\"ltr\">{}</summary>\n", Escaped(label)))
    }

    /// A row in which the page speaks of a change.
    pub fn remark(&mut self, class: &str, spots: Pair<Option<Spot>>, html: impl Display) -> io::Result<()> {
        self.markup("")?;
        self.has_begun = true;
        self.rows.aside(class, spots, true, format_args!("<p dir=\"ltr\">{html}</p>"))
    }

    /// Shows the pictures that only one side has, the old beside the new.
    pub fn compare_pictures(&mut self) -> io::Result<()> {
        let editions = Pair::from_fn(|side| self.page.edition(self.edition.file, side));
        let changed = pictures::changed(editions);
        for index in 0..changed.as_ref().map(Vec::len).larger() {
            for side in Side::BOTH {
                let Some(picture) = changed[side].get(index) else { continue };
                let html = self.page.album.html(picture, &self.page.prefix);
                let place = editions[side].numbering().place(picture.line);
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
        if self.edition.typeset.pictures.is_empty() || end <= self.pictures_from {
            return Ok(());
        }
        let other = self.page.edition(self.edition.file, self.edition.side.other());
        for picture in pictures::within(self.edition, std::mem::replace(&mut self.pictures_from, end)..end) {
            let html = self.page.album.html(picture, &self.page.prefix);
            let is_change = self.pane != Pane::Changes && !picture.is_in(other);
            let class = if is_change { " picture tinted" } else { " picture" };
            self.rows.aside(class, Pair::default(), is_change, format_args!("<figure>{html}</figure>"))?;
        }
        Ok(())
    }

    /// Marks the hunks of a patch that begin up to a line, so that they are not read as one text.
    pub fn reach(&mut self, Spot { edition, line }: Spot) -> io::Result<()> {
        while let Some(excerpt) = edition.numbering().excerpts().get(self.excerpts).filter(|next| next.line <= line) {
            self.excerpts += 1;
            let (number, heading) = (excerpt.number, printable(&excerpt.heading));
            self.markup(format_args!(
                "<p class=\"gap\" dir=\"ltr\">Excerpt from line {number} <bdi>{}</bdi></p>\n",
                Escaped(&heading)
            ))?;
            self.rows.steps.part();
        }
        Ok(())
    }

    pub fn line(&mut self, mut line: Line<'a>) -> io::Result<()> {
        if let Some(spot) = line.spots.new.or(line.spots.old.filter(|_| !line.is_moved)) {
            self.reach(spot)?;
        }
        self.has_begun = true;
        match line.setting {
            Setting::Blank => {
                self.blanks.extend(self.follows_row.then_some(line));
                return Ok(());
            }
            Setting::Rule if !line.is_changed() => return Ok(()),
            _ => self.anchor(&mut line),
        }
        if let Some(paragraph) = self.paragraph.as_mut().filter(|paragraph| paragraph.is_continued_by(&line)) {
            paragraph.append(line);
            return Ok(());
        }
        self.end_paragraph()?;
        self.follows_row = !line.flows();
        if line.flows() {
            self.blanks.clear();
            self.paragraph = Some(Paragraph { last: line.spots.map(|spot| spot.map(|spot| spot.line)), line });
            return Ok(());
        }
        for blank in self.blanks.drain(..) {
            self.rows.line(blank)?;
        }
        self.rows.line(line)
    }

    fn anchor(&mut self, line: &mut Line) {
        let mut targets = std::mem::take(&mut self.lead);
        if std::mem::take(&mut self.leads_change) && !line.is_changed() {
            line.sign = Sign::Edited;
        }
        for side in Side::BOTH {
            if let Some(Spot { edition, line: last }) = line.spots[side].filter(|spot| spot.edition.side == side) {
                let first = if side == Side::Old && line.is_moved { last } else { 0 };
                self.place_targets(edition.file, side, [first, last], &mut targets);
            }
        }
        line.words.prepend(&targets);
    }

    fn place_targets(&self, file: usize, side: Side, lines: [usize; 2], html: &mut String) {
        for id in self.page.anchors.take_due(self.pane, file, side, lines) {
            html.extend(["<span id=\"", &self.page.prefix, &id, "\"></span>"]);
        }
    }

    fn end_paragraph(&mut self) -> io::Result<()> {
        let Some(Paragraph { line, last }) = self.paragraph.take() else { return Ok(()) };
        self.rows.line(line)?;
        last[self.edition.side].map_or(Ok(()), |last| self.write_pictures(last))
    }
}

impl<'a> Paragraph<'a> {
    /// Whether a line goes on with it. The new text has the first say.
    fn is_continued_by(&self, line: &Line) -> bool {
        let goes_on = |side: Side| {
            let spot = line.spots[side]?;
            Some(spot.line == self.last[side]? || spot.edition.continues(spot.line))
        };
        let by_itself = || line.spots.new.or(line.spots.old).is_some_and(|spot| spot.edition.continues(spot.line));
        let is_alike = std::mem::discriminant(&self.line.setting) == std::mem::discriminant(&line.setting);
        is_alike
            && self.line.words.len() < MAX_PARAGRAPH
            && goes_on(Side::New).or_else(|| goes_on(Side::Old)).unwrap_or_else(by_itself)
    }

    fn append(&mut self, next: Line<'a>) {
        let line = &mut self.line;
        let numbers = next.spots.map(|spot| spot.map(|spot| spot.line));
        let spot = next.spots.new.or(next.spots.old);
        let is_broken = numbers.new != self.last.new && spot.is_some_and(|spot| spot.edition.breaks_before(spot.line));
        line.words.append(if is_broken { "<br>\n" } else { line.words.soft_break() }, next.words);
        line.sign = joint_sign(line.sign, next.sign);
        line.has_emphasis |= next.has_emphasis;
        line.is_tinted |= next.is_tinted;
        if line.margin.is_empty() && self.last.new.is_none() && numbers.new.is_some() {
            line.margin = next.margin;
        }
        line.spots = Pair::from_fn(|side| line.spots[side].or(next.spots[side]));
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
