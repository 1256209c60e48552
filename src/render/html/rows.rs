//! Writes the element of each row: a line of code, a paragraph, an item of a list, or a row of a table.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use bstr::ByteSlice;

use super::anchors::Pane;
use super::edition::Setting;
use super::line::{Line, Spot};
use super::markup::Escaped;
use super::page::Page;
use super::steps::Steps;
use crate::pair::{Pair, Side};
use crate::printable;
use crate::render::layout::Sign;

/// Deeper indentation would leave a phone no room for the words.
const MAX_INDENT: usize = 12;
/// More than any table has, so that a rule spans all.
const MAX_COLUMNS: usize = 99;

/// What some rows stand in together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    None,
    List,
    /// For each side, the line on which its table starts, once a row has told.
    Table(Pair<Option<usize>>),
}

pub(super) struct Rows<'a, 'p> {
    page: &'a Page<'a>,
    pane: Pane,
    is_right_to_left: bool,
    pub steps: &'p mut Steps,
    out: &'p mut dyn Write,
    group: Group,
    /// The row that is being put together.
    html: String,
}

impl<'a, 'p> Rows<'a, 'p> {
    pub fn new(
        page: &'a Page<'a>,
        pane: Pane,
        is_right_to_left: bool,
        steps: &'p mut Steps,
        out: &'p mut dyn Write,
    ) -> Self {
        Rows { page, pane, is_right_to_left, steps, out, group: Group::None, html: String::new() }
    }

    /// Ends the list or table, and writes the page's own markup.
    pub fn markup(&mut self, html: impl Display) -> io::Result<()> {
        self.enter(Group::None);
        self.add(html);
        self.flush()
    }

    /// A row that holds the page's own `html`. It is a stop if it `is_change`.
    pub fn aside(
        &mut self,
        class: &str,
        spots: Pair<Option<Spot>>,
        is_change: bool,
        html: impl Display,
    ) -> io::Result<()> {
        self.enter(Group::None);
        let step = is_change.then(|| self.steps.remark());
        self.open("div", &[class], spots, step);
        self.add(format_args!("{html}</div>\n"));
        self.flush()
    }

    pub fn line(&mut self, line: Line) -> io::Result<()> {
        let bullet = line.margin.rsplit_str(">").next().unwrap_or_default().trim();
        let is_paragraph = matches!(line.setting, Setting::Paragraph | Setting::Heading(_));
        self.enter(self.group_of(&line, bullet));
        let tag = match self.group {
            Group::None => "div",
            Group::List => "li",
            Group::Table(_) => "tr",
        };
        let step = self.steps.line(&line, is_paragraph);
        self.open(tag, &classes(&line), line.spots, step);
        match (self.group, line.setting) {
            (_, Setting::Cells { is_head, .. }) => self.cells(line, if is_head { "th" } else { "td" }),
            (Group::Table(_), _) => {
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

    fn group_of(&self, line: &Line, bullet: &[u8]) -> Group {
        let side = if line.spots.new.is_some() { Side::New } else { Side::Old };
        match (line.setting, self.group) {
            (Setting::Rule, Group::Table(_)) => self.group,
            (Setting::Cells { table, .. }, group) => {
                let mut starts = match group {
                    Group::Table(starts) if starts[side].is_none_or(|start| start == table) => starts,
                    _ => Pair::default(),
                };
                starts[side] = Some(table);
                Group::Table(starts)
            }
            _ if !bullet.is_empty() => Group::List,
            _ => Group::None,
        }
    }

    fn enter(&mut self, group: Group) {
        let goes_on = match (self.group, group) {
            (Group::Table(was), Group::Table(is)) => {
                Side::BOTH.iter().all(|&side| was[side].is_none() || was[side] == is[side])
            }
            (was, is) => was == is,
        };
        let tags = |group: Group| match group {
            Group::None => ["", ""],
            Group::List => ["<ul>\n", "</ul>\n"],
            Group::Table(_) => ["<div class=\"table\"><table>\n", "</table></div>\n"],
        };
        if !goes_on {
            self.html.extend([tags(self.group)[1], tags(group)[0]]);
        }
        self.group = group;
    }

    /// Writes a row's opening tag and its margin.
    fn open(&mut self, tag: &str, classes: &[&str], spots: Pair<Option<Spot>>, step: Option<usize>) {
        self.html.extend(["<", tag, " class=\"r"]);
        self.html.extend(classes.iter().copied());
        self.html += "\"";
        if let Some(step) = step {
            self.add(format_args!(" id=\"{}\"", self.steps.id(step)));
        }
        for (side, attribute) in [(Side::Old, " data-o=\""), (Side::New, " data-n=\"")] {
            if let Some(key) = self.key(spots, side) {
                self.html.extend([attribute, itoa::Buffer::new().format(key), "\""]);
            }
        }
        self.html += if tag == "tr" { "><td class=\"margin\">" } else { ">" };
        for side in self.pane.sides() {
            let mut digits = itoa::Buffer::new();
            let number = spots[side].and_then(|spot| spot.edition.numbering().label(spot.line));
            self.html.extend(["<i>", number.map_or("", |number| digits.format(number)), "</i>"]);
        }
        if let Some(step) = step {
            self.add(self.steps.links(step));
        }
        if tag == "tr" {
            self.html += "</td>";
        }
    }

    /// Where a row lies on one side, so that the script can find the same passage in another pane.
    fn key(&self, spots: Pair<Option<Spot>>, side: Side) -> Option<usize> {
        let on = |side: Side| spots[side].filter(|spot| spot.edition.side == side);
        match (on(side), on(side.other())) {
            (Some(own), _) => Some(self.page.key(own.edition.file, side, own.line)),
            (None, other) => other.and_then(|other| self.page.key_of_counterpart(other.edition, other.line)),
        }
    }

    fn cells(&mut self, line: Line, tag: &str) {
        for cell in line.words.into_cells() {
            self.html.extend(["<", tag, if cell.is_changed { " class=\"changed\"" } else { "" }]);
            if cell.columns > 1 {
                self.add(format_args!(" colspan=\"{}\"", cell.columns.min(MAX_COLUMNS)));
            }
            self.html.extend([">", &cell.html, "</", tag, ">"]);
        }
    }

    fn paragraph(&mut self, line: &Line, bullet: &[u8]) {
        let tag = match line.setting {
            Setting::Heading(depth) => ["h3", "h4", "h5", "h6"][depth.max(1) - 1],
            _ if line.margin.contains(&b'>') => "blockquote",
            _ => "p",
        };
        self.html.extend(["<", tag]);
        if line.words.leaning != 0 && (line.words.leaning > 0) != self.is_right_to_left {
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

fn classes(line: &Line) -> [&'static str; 2] {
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
