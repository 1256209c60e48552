//! The markup of the text within one row, paragraph or row of cells.

use std::fmt::Write;

use super::file_side;
use super::markup::{self, HtmlTint};
use crate::pair::Side;
use crate::text::{self, Exposure};

/// A cell that a border has ended.
pub(super) struct HtmlCell {
    pub html: String,
    pub columns: usize,
    pub is_changed: bool,
}

#[derive(Default)]
pub(super) struct WordsHtml {
    /// In a table, of the last cell.
    pub html: String,
    cells: Vec<HtmlCell>,
    /// How many columns the last cell spans, if it says so.
    columns: usize,
    /// Whether `html` has deleted or inserted text.
    is_changed: bool,
    /// The tints around what comes next, and how many of them `html` has opened. No tint is left empty.
    tints: Vec<HtmlTint>,
    opened: usize,
    /// Above zero if most letters run from right to left. It is counted only if `counts_direction`.
    pub direction_balance: isize,
    pub counts_direction: bool,
    /// The last character of text, which decides what a line break after it becomes.
    last: Option<char>,
}

impl WordsHtml {
    /// Tints all that is added until [`Self::leave`].
    pub fn enter(&mut self, tint: HtmlTint) {
        self.tints.push(tint);
    }

    pub fn leave(&mut self) {
        if let Some(tint) = self.tints.pop()
            && self.opened > self.tints.len()
        {
            self.opened -= 1;
            self.html += tint.closing_tag();
        }
    }

    pub fn changed(&mut self, side: Side, write: impl FnOnce(&mut WordsHtml)) {
        self.enter(HtmlTint::Change(side));
        write(self);
        self.leave();
    }

    fn open_tints(&mut self) {
        for tint in &self.tints[self.opened..] {
            self.html += tint.opening_tag();
            self.is_changed |= matches!(tint, HtmlTint::Change(_));
        }
        self.opened = self.tints.len();
    }

    /// Adds the page's own markup.
    pub fn markup(&mut self, html: impl std::fmt::Display) {
        self.open_tints();
        let _ = write!(self.html, "{html}");
    }

    pub fn formula(&mut self, html: &str) {
        self.markup(html);
        self.last = None;
    }

    pub fn printable(&mut self, text: &str) {
        let Some(last) = text.chars().next_back() else { return };
        self.open_tints();
        self.last = Some(last);
        if self.counts_direction {
            self.direction_balance += file_side::direction_balance(text);
        }
        markup::escape(text, &mut self.html);
    }

    pub fn plain(&mut self, bytes: &[u8], exposure: Exposure) {
        self.printable(&text::exposed(bytes, exposure));
    }

    /// Adds text in some `classes` of the style sheet.
    pub fn classed<'c>(&mut self, classes: impl IntoIterator<Item = &'c str>, write: impl FnOnce(&mut WordsHtml)) {
        self.open_tints();
        self.html += "<span class=\"";
        for class in classes {
            self.html.extend([class, " "]);
        }
        self.html.pop();
        self.html += "\">";
        write(self);
        self.html += "</span>";
    }

    /// Makes the current cell take this many columns.
    pub fn span(&mut self, columns: usize) {
        self.columns = columns;
    }

    /// Ends a cell. The tints go on in the next.
    pub fn border(&mut self) {
        for tint in self.tints[..self.opened].iter().rev() {
            self.html += tint.closing_tag();
        }
        self.opened = 0;
        self.cells.push(HtmlCell {
            html: std::mem::take(&mut self.html),
            columns: std::mem::take(&mut self.columns),
            is_changed: std::mem::take(&mut self.is_changed),
        });
    }

    pub fn into_cells(mut self) -> Vec<HtmlCell> {
        self.border();
        self.cells
    }

    /// Puts markup before all that there is.
    pub fn prepend(&mut self, html: &str) {
        if !html.is_empty() {
            self.cells.first_mut().map_or(&mut self.html, |first| &mut first.html).insert_str(0, html);
        }
    }

    pub fn len(&self) -> usize {
        self.html.len() + self.cells.iter().map(|cell| cell.html.len()).sum::<usize>()
    }

    /// Adds the words of the next line. A tint that goes on there covers the `joint` too.
    pub fn append(&mut self, joint: &str, next: WordsHtml) {
        self.direction_balance += next.direction_balance;
        self.last = next.last.or(self.last);
        for cell in next.cells {
            self.append_to_cell(joint, cell);
            self.border();
        }
        self.append_to_cell(joint, HtmlCell { html: next.html, columns: next.columns, is_changed: next.is_changed });
    }

    fn append_to_cell(&mut self, joint: &str, next: HtmlCell) {
        if !self.html.is_empty() && !next.html.is_empty() {
            // Between `<del>a</del>` and `<del>b</del>`, the joint goes before the first closing tag.
            let tags = [("</del>", "<del"), ("</ins>", "<ins"), ("</mark>", "<mark")];
            let shared = tags.into_iter().find(|(end, start)| self.html.ends_with(end) && next.html.starts_with(start));
            let closing_tag = shared.map_or("", |(end, _)| end);
            self.html.insert_str(self.html.len() - closing_tag.len(), joint);
        }
        self.html += &next.html;
        self.columns = self.columns.max(next.columns);
        self.is_changed |= next.is_changed;
    }

    /// What stands for a line break after these words: nothing, in a script without spaces.
    pub fn soft_break(&self) -> &'static str {
        if self.last.is_some_and(text::needs_no_space_beside) { "" } else { "\n" }
    }
}
