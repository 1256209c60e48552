//! Writes the element of each row: a line of code, a paragraph, an item of a list, or a row of a table.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use bstr::ByteSlice;

use super::anchors::Pane;
use super::file_side::LineKind;
use super::line::{HtmlLine, SourceLine};
use super::markup::Escaped;
use super::page::PageContext;
use super::stops::ChangeStops;
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::layout::Sign;

/// Deeper indentation would leave a phone no room for the words.
const MAX_INDENT: usize = 12;
/// More than any table has, so that a rule spans all.
const MAX_COLUMNS: usize = 99;

/// What some rows stand in together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum RowGroup {
    None,
    List,
    /// For each side, the line on which its table starts, once a row has told.
    Table(Pair<Option<usize>>),
}

pub(super) struct HtmlRows<'a, 'p> {
    page: &'a PageContext<'a>,
    pane: Pane,
    is_right_to_left: bool,
    pub stops: &'p mut ChangeStops,
    out: &'p mut dyn Write,
    group: RowGroup,
    /// The row that is being put together.
    html: String,
}

impl<'a, 'p> HtmlRows<'a, 'p> {
    pub fn new(
        page: &'a PageContext<'a>,
        pane: Pane,
        is_right_to_left: bool,
        stops: &'p mut ChangeStops,
        out: &'p mut dyn Write,
    ) -> Self {
        HtmlRows { page, pane, is_right_to_left, stops, out, group: RowGroup::None, html: String::new() }
    }

    /// Ends the list or table, and writes the page's own markup.
    pub fn markup(&mut self, html: impl Display) -> io::Result<()> {
        self.enter(RowGroup::None);
        self.add(html);
        self.flush()
    }

    /// A row that holds the page's own `html`. It is a stop if it `is_change`.
    pub fn aside(
        &mut self,
        class: &str,
        sources: Pair<Option<SourceLine>>,
        is_change: bool,
        html: impl Display,
    ) -> io::Result<()> {
        self.enter(RowGroup::None);
        let stop = is_change.then(|| self.stops.add());
        self.open("div", &[class], sources, stop);
        self.add(format_args!("{html}</div>\n"));
        self.flush()
    }

    pub fn line(&mut self, line: HtmlLine) -> io::Result<()> {
        // The margin of an item within a quotation is such as "> - ".
        let bullet = line.margin.rsplit_str(">").next().unwrap_or_default().trim();
        let is_paragraph = matches!(line.kind, LineKind::Paragraph | LineKind::Heading(_));
        self.enter(self.group_of(&line, bullet));
        let tag = match self.group {
            RowGroup::None => "div",
            RowGroup::List => "li",
            RowGroup::Table(_) => "tr",
        };
        let stop = self.stops.line(&line, is_paragraph);
        self.open(tag, &classes(&line), line.sources, stop);
        match (self.group, line.kind) {
            (_, LineKind::Cells { is_head, .. }) => self.cells(line, if is_head { "th" } else { "td" }),
            (RowGroup::Table(_), _) => {
                self.add(format_args!("<td class=\"rule\" colspan=\"{MAX_COLUMNS}\">{}</td>", line.words.html));
            }
            _ if is_paragraph => self.paragraph(&line, bullet),
            _ => self.html.extend(["<div>", &line.words.html, "</div>"]),
        }
        self.html.extend(["</", tag, ">\n"]);
        self.flush()
    }

    fn add(&mut self, html: impl Display) {
        let _ = write!(self.html, "{html}");
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.out.write_all(self.html.as_bytes());
        self.html.clear();
        outcome
    }

    fn group_of(&self, line: &HtmlLine, bullet: &[u8]) -> RowGroup {
        let side = if line.sources.new.is_some() { Side::New } else { Side::Old };
        match (line.kind, self.group) {
            (LineKind::Rule, RowGroup::Table(_)) => self.group,
            (LineKind::Cells { table, .. }, group) => {
                let mut starts = match group {
                    RowGroup::Table(starts) if starts[side].is_none_or(|start| start == table) => starts,
                    _ => Pair::default(),
                };
                starts[side] = Some(table);
                RowGroup::Table(starts)
            }
            _ if !bullet.is_empty() => RowGroup::List,
            _ => RowGroup::None,
        }
    }

    /// Closes the current list or table and opens the `group`, unless that is the same one.
    fn enter(&mut self, group: RowGroup) {
        let goes_on = match (self.group, group) {
            (RowGroup::Table(was), RowGroup::Table(is)) => {
                Side::BOTH.iter().all(|&side| was[side].is_none() || was[side] == is[side])
            }
            (was, is) => was == is,
        };
        if !goes_on {
            self.html += match self.group {
                RowGroup::None => "",
                RowGroup::List => "</ul>\n",
                RowGroup::Table(_) => "</table></div>\n",
            };
            self.html += match group {
                RowGroup::None => "",
                RowGroup::List => "<ul>\n",
                RowGroup::Table(_) => "<div class=\"table\"><table>\n",
            };
        }
        self.group = group;
    }

    /// Writes a row's opening tag and its margin.
    fn open(&mut self, tag: &str, classes: &[&str], sources: Pair<Option<SourceLine>>, stop: Option<usize>) {
        self.html.extend(["<", tag, " class=\"r"]);
        self.html.extend(classes.iter().copied());
        self.html += "\"";
        if let Some(stop) = stop {
            self.add(format_args!(" id=\"{}\"", self.stops.id(stop)));
        }
        for (side, attribute) in [(Side::Old, " data-o=\""), (Side::New, " data-n=\"")] {
            if let Some(position) = self.position(sources, side) {
                self.html.extend([attribute, itoa::Buffer::new().format(position), "\""]);
            }
        }
        self.html += if tag == "tr" { "><td class=\"margin\">" } else { ">" };
        for side in self.pane.sides() {
            let mut digits = itoa::Buffer::new();
            let number = sources[side].and_then(|source| source.file_side.numbering().label(source.line));
            self.html.extend(["<i>", number.map_or("", |number| digits.format(number)), "</i>"]);
        }
        if let Some(stop) = stop {
            self.add(self.stops.links(stop));
        }
        if tag == "tr" {
            self.html += "</td>";
        }
    }

    /// Where a row lies on one side, so that the page's script can find the same passage in another pane.
    fn position(&self, sources: Pair<Option<SourceLine>>, side: Side) -> Option<usize> {
        // A copy from the new text has a new line as its old one.
        let on = |side: Side| sources[side].filter(|source| source.file_side.side == side);
        if let Some(own) = on(side) {
            return Some(self.page.position(own.file_side.file, side, own.line));
        }
        let other = on(side.other())?;
        self.page.position_of_counterpart(other.file_side, other.line)
    }

    fn cells(&mut self, line: HtmlLine, tag: &str) {
        for cell in line.words.into_cells() {
            self.html.extend(["<", tag, if cell.is_changed { " class=\"changed\"" } else { "" }]);
            if cell.columns > 1 {
                self.add(format_args!(" colspan=\"{}\"", cell.columns.min(MAX_COLUMNS)));
            }
            self.html.extend([">", &cell.html, "</", tag, ">"]);
        }
    }

    fn paragraph(&mut self, line: &HtmlLine, bullet: &[u8]) {
        let tag = match line.kind {
            LineKind::Heading(depth) => ["h3", "h4", "h5", "h6"][depth.max(1) - 1],
            _ if line.margin.contains(&b'>') => "blockquote",
            _ => "p",
        };
        self.html.extend(["<", tag]);
        let balance = line.words.direction_balance;
        let runs_against_text = if self.is_right_to_left { balance < 0 } else { balance > 0 };
        if runs_against_text {
            self.html += if self.is_right_to_left { " dir=\"ltr\"" } else { " dir=\"rtl\"" };
        }
        match line.margin.iter().take_while(|byte| byte.is_ascii_whitespace()).count().min(MAX_INDENT) {
            0 => self.html += ">",
            indent => self.add(format_args!(" style=\"--indent:{indent}\">")),
        }
        if !bullet.is_empty() {
            // Between an old and a new item that stand whole, the bullet may be what differs.
            let is_dot = matches!(bullet, b"-" | b"*" | b"+") && !line.has_emphasis;
            let bullet = if is_dot { "•".to_owned() } else { printable(bullet) };
            self.add(format_args!("<span class=\"bullet\">{} </span>", Escaped(&bullet)));
        }
        self.html.extend([&line.words.html, "</", tag, ">"]);
    }
}

fn classes(line: &HtmlLine) -> [&'static str; 2] {
    let sign = match line.sign {
        Sign::Only(side) => Pair::new(" removed", " added")[side],
        Sign::Edited => " edited",
        Sign::Reformatted => " reformatted",
        Sign::Reordered => " reordered",
        Sign::Same if line.is_tinted => " tinted",
        Sign::Same => "",
    };
    [sign, if line.has_emphasis { " compared" } else { "" }]
}
