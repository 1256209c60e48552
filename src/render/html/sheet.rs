//! Sets the lines of one file: prose as headings, paragraphs and lists, and all else as rows.

use std::fmt::Display;
use std::io::{self, Write};

use bstr::ByteSlice;

use super::anchors::{Anchors, Pane};
use super::line::{Line, Spot};
use super::markup::Escaped;
use super::steps::Steps;
use super::texts::{Setting, Version};
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::layout::Sign;

/// Deeper indentation would leave a phone no room for the words.
const MAX_INDENT: usize = 12;
/// A paragraph is held until it ends. More bytes of markup than this are data, and go on in another.
const MAX_PARAGRAPH: usize = 1 << 20;

pub(super) struct Sheet<'a, 'p> {
    out: &'p mut dyn Write,
    pane: Pane,
    anchors: &'p mut Anchors,
    steps: &'p mut Steps,
    /// The text whose order the sheet follows.
    version: Version<'a>,
    is_right_to_left: bool,
    /// The paragraph that may yet go on, and the last line of each side in it.
    paragraph: Option<(Line<'a>, Pair<Option<usize>>)>,
    /// The blank lines after a row, which are shown if another row follows.
    blanks: Vec<Line<'a>>,
    follows_row: bool,
    is_in_list: bool,
    /// How many of a patch's hunks have begun.
    excerpts: usize,
    /// Markup to start the next line with, and whether it makes a change of that line.
    lead: (String, bool),
    has_begun: bool,
}

impl<'a, 'p> Sheet<'a, 'p> {
    pub fn open(
        pane: Pane,
        version: Version<'a>,
        anchors: &'p mut Anchors,
        steps: &'p mut Steps,
        out: &'p mut dyn Write,
    ) -> io::Result<Self> {
        let is_right_to_left = version.is_right_to_left();
        let class = if version.structure.is_prose() { "prose" } else { "code" };
        let last = version.numbering.number(version.structure.lines().count().max(1));
        // The old text may be a little longer than the new.
        let (digits, direction) = ((2 * last).to_string().len(), if is_right_to_left { "rtl" } else { "ltr" });
        writeln!(out, "<div class=\"text {class}\" style=\"--digits:{digits}\" lang=\"\" dir=\"{direction}\">")?;
        steps.part();
        let (paragraph, blanks, follows_row, is_in_list) = (None, Vec::new(), false, false);
        Ok(Sheet {
            out,
            pane,
            anchors,
            steps,
            version,
            is_right_to_left,
            paragraph,
            blanks,
            follows_row,
            is_in_list,
            excerpts: 0,
            lead: Default::default(),
            has_begun: false,
        })
    }

    pub fn close(mut self) -> io::Result<()> {
        let mut rest = std::mem::take(&mut self.lead.0);
        for side in self.pane.sides() {
            self.anchors.place(self.pane, self.version.file, side, [0, usize::MAX], &mut rest);
        }
        self.markup(format_args!("{rest}</div>\n"))
    }

    /// Ends the paragraph and the list, and writes the page's own markup.
    pub fn markup(&mut self, html: impl Display) -> io::Result<()> {
        self.end_paragraph()?;
        self.list(false)?;
        self.follows_row = false;
        self.blanks.clear();
        write!(self.out, "{html}")
    }

    /// Whether anything is on the sheet.
    pub fn has_begun(&self) -> bool {
        self.has_begun
    }

    /// Starts the next line with the page's own markup.
    pub fn lead(&mut self, html: impl Display) {
        self.lead.0 += &html.to_string();
    }

    pub fn lead_change(&mut self, html: impl Display) {
        self.lead(html);
        self.lead.1 = true;
    }

    /// Starts a fold, which `</details>` ends.
    pub fn fold(&mut self, label: &str) -> io::Result<()> {
        self.markup(format_args!("<details><summary dir=\"ltr\">{}</summary>\n", Escaped(label)))
    }

    /// A row in which the page speaks of a change.
    pub fn remark(&mut self, class: &str, spots: Pair<Option<Spot>>, html: impl Display) -> io::Result<()> {
        self.markup("")?;
        self.has_begun = true;
        let step = self.steps.remark();
        self.open_row("div", class, spots, step)?;
        writeln!(self.out, "<p dir=\"ltr\">{html}</p></div>")
    }

    /// Marks the hunks of a patch that begin up to a line, so that they are not read as one text.
    pub fn reach(&mut self, Spot { version, line }: Spot) -> io::Result<()> {
        while let Some(excerpt) = version.numbering.excerpts().get(self.excerpts).filter(|next| next.line <= line) {
            self.excerpts += 1;
            let (number, heading) = (excerpt.number, printable(&excerpt.heading));
            self.markup(format_args!(
                "<p class=\"gap\" dir=\"ltr\">Excerpt from line {number} <bdi>{}</bdi></p>\n",
                Escaped(&heading)
            ))?;
            self.steps.part();
        }
        Ok(())
    }

    pub fn line(&mut self, mut line: Line<'a>) -> io::Result<()> {
        if let Some(spot) = line.spots.new.or(line.spots.old.filter(|_| !line.is_moved)) {
            self.reach(spot)?;
        }
        self.has_begun = true;
        if line.setting == Setting::Blank {
            self.blanks.extend(self.follows_row.then_some(line));
            return Ok(());
        }
        self.anchor(&mut line);
        let lines = line.spots.map(|spot| spot.map(|spot| spot.line));
        if let Some((paragraph, last)) = self.paragraph.as_mut().filter(|(first, last)| joins(first, *last, &line)) {
            let spot = line.spots.new.or(line.spots.old);
            let is_broken = lines.new != last.new && spot.is_some_and(|spot| spot.version.breaks_before(spot.line));
            paragraph.words.append(if is_broken { "<br>\n" } else { paragraph.words.soft_break() }, line.words);
            paragraph.sign = joint_sign(paragraph.sign, line.sign);
            paragraph.has_emphasis |= line.has_emphasis;
            if paragraph.margin.is_empty() && last.new.is_none() && lines.new.is_some() {
                paragraph.margin = line.margin;
            }
            paragraph.spots = Pair::from_fn(|side| paragraph.spots[side].or(line.spots[side]));
            *last = Pair::from_fn(|side| lines[side].or(last[side]));
            return Ok(());
        }
        self.end_paragraph()?;
        let blanks = std::mem::take(&mut self.blanks);
        self.follows_row = !line.flows();
        if line.flows() {
            self.paragraph = Some((line, lines));
            return Ok(());
        }
        blanks.iter().chain([&line]).try_for_each(|row| self.write(row))
    }

    fn anchor(&mut self, line: &mut Line) {
        let (mut targets, is_change) = std::mem::take(&mut self.lead);
        if is_change && matches!(line.sign, Sign::Same | Sign::Reformatted) {
            line.sign = Sign::Edited;
        }
        for side in Side::BOTH {
            if let Some(Spot { version, line: last }) = line.spots[side] {
                let first = if side == Side::Old && line.is_moved { last } else { 0 };
                self.anchors.place(self.pane, version.file, side, [first, last], &mut targets);
            }
        }
        line.words.html.insert_str(0, &targets);
    }

    fn end_paragraph(&mut self) -> io::Result<()> {
        self.paragraph.take().map_or(Ok(()), |(paragraph, _)| self.write(&paragraph))
    }

    fn list(&mut self, is_in_list: bool) -> io::Result<()> {
        match (std::mem::replace(&mut self.is_in_list, is_in_list), is_in_list) {
            (false, true) => self.out.write_all(b"<ul>\n"),
            (true, false) => self.out.write_all(b"</ul>\n"),
            _ => Ok(()),
        }
    }

    fn open_row(&mut self, tag: &str, class: &str, spots: Pair<Option<Spot>>, step: Option<usize>) -> io::Result<()> {
        write!(self.out, "<{tag} class=\"r{class}\"")?;
        step.iter().try_for_each(|step| write!(self.out, " id=\"change-{step}\""))?;
        self.out.write_all(b">")?;
        for side in self.pane.sides() {
            let mut digits = itoa::Buffer::new();
            let number = spots[side].and_then(|spot| spot.version.numbering.label(spot.line));
            let number = number.map_or("", |number| digits.format(number));
            ["<i>", number, "</i>"].iter().try_for_each(|part| self.out.write_all(part.as_bytes()))?;
        }
        step.map_or(Ok(()), |step| Steps::write_links(step, self.out))
    }

    fn write(&mut self, line: &Line) -> io::Result<()> {
        let bullet = line.margin.rsplit_str(">").next().unwrap_or_default().trim();
        let is_item = !bullet.is_empty();
        self.list(is_item)?;
        let (row, step) = (if is_item { "li" } else { "div" }, self.steps.line(line));
        self.open_row(row, &classes(line), line.spots, step)?;
        if !line.flows() {
            return writeln!(self.out, "<div>{}</div></{row}>", line.words.html);
        }
        let tag = match line.setting {
            Setting::Heading(depth) => format!("h{}", depth.max(1) + 2),
            _ if line.margin.contains(&b'>') => "blockquote".to_owned(),
            _ => "p".to_owned(),
        };
        write!(self.out, "<{tag}")?;
        if line.words.leaning != 0 && (line.words.leaning > 0) != self.is_right_to_left {
            write!(self.out, " dir=\"{}\"", if self.is_right_to_left { "ltr" } else { "rtl" })?;
        }
        match line.margin.iter().take_while(|byte| byte.is_ascii_whitespace()).count().min(MAX_INDENT) {
            0 => self.out.write_all(b">")?,
            indent => write!(self.out, " style=\"--indent:{indent}\">")?,
        }
        if is_item {
            // Between an old and a new item that stand whole, the bullet may be what differs.
            let is_dot = matches!(bullet, b"-" | b"*" | b"+") && !matches!(line.sign, Sign::Only(_));
            let bullet = if is_dot { "•".to_owned() } else { printable(bullet) };
            write!(self.out, "<span class=\"bullet\">{} </span>", Escaped(&bullet))?;
        }
        writeln!(self.out, "{}</{tag}></{row}>", line.words.html)
    }
}

/// Whether a line goes on with a paragraph whose `last` lines these are. The new text has the first say.
fn joins(paragraph: &Line, last: Pair<Option<usize>>, line: &Line) -> bool {
    let goes_on = |side: Side| {
        let spot = line.spots[side]?;
        Some(spot.line == last[side]? || spot.version.continues(spot.line))
    };
    let by_itself = || line.spots.new.or(line.spots.old).is_some_and(|spot| spot.version.continues(spot.line));
    let is_alike = std::mem::discriminant(&paragraph.setting) == std::mem::discriminant(&line.setting);
    is_alike
        && paragraph.words.html.len() < MAX_PARAGRAPH
        && goes_on(Side::New).or_else(|| goes_on(Side::Old)).unwrap_or_else(by_itself)
}

fn joint_sign(first: Sign, second: Sign) -> Sign {
    match (first, second) {
        _ if first == second => first,
        (Sign::Same, Sign::Reformatted) | (Sign::Reformatted, Sign::Same) => Sign::Reformatted,
        _ => Sign::Edited,
    }
}

fn classes(line: &Line) -> String {
    let sign = match line.sign {
        Sign::Only(side) => Pair::new(" removed", " added")[side],
        Sign::Edited => " edited",
        Sign::Reformatted => " reformatted",
        Sign::Reordered => " reordered",
        Sign::Same => "",
    };
    [sign, if line.has_emphasis { " compared" } else { "" }].concat()
}
