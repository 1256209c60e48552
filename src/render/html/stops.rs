//! Numbers the places of one pane where "Next" and "Previous" stop, and links each to the one before and after.

use std::io::{self, Write};

use super::line::HtmlLine;

/// A run of changed rows has another stop after this many, which fit on a phone's screen below the first.
const MAX_ROWS: usize = 12;

pub(super) struct ChangeStops {
    /// What starts the id of each.
    prefix: String,
    count: usize,
    /// How many more changed rows would belong to the last stop.
    room: usize,
}

impl ChangeStops {
    pub fn new(prefix: String) -> Self {
        ChangeStops { prefix, count: 0, room: 0 }
    }

    /// The next changed row will be a stop.
    pub fn end_change(&mut self) {
        self.room = 0;
    }

    /// Makes a stop, and returns its number. The changed rows right below it belong to it.
    pub fn add(&mut self) -> usize {
        self.room = MAX_ROWS;
        self.count += 1;
        self.count
    }

    /// The number of the stop at a row or paragraph, if it gets one. A paragraph takes as long to read as a run of rows.
    pub fn line(&mut self, line: &HtmlLine, is_paragraph: bool) -> Option<usize> {
        if !line.is_changed() {
            self.end_change();
            return None;
        }
        let stop = (self.room == 0 || is_paragraph).then(|| self.add());
        self.room = if is_paragraph { 0 } else { self.room - 1 };
        stop
    }

    pub fn id(&self, stop: usize) -> String {
        format!("{}{stop}", self.prefix)
    }

    /// The links of one stop, which the style sheet shows while it is the target.
    pub fn links(&self, stop: usize) -> String {
        format!("<span class=\"step\">{}</span>", self.links_to(stop - 1, stop + 1))
    }

    fn links_to(&self, previous: usize, next: usize) -> String {
        let prefix = &self.prefix;
        format!("<a href=\"#{prefix}{previous}\">Previous</a><a href=\"#{prefix}{next}\">Next</a>")
    }

    /// Where the first stop's "Previous" leads.
    pub fn write_start(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "<span id=\"{}\"></span>", self.id(0))
    }

    /// Where the last stop's "Next" leads, and the links that are shown while no stop is the target.
    pub fn write_end(&self, words: &str, top_id: &str, out: &mut dyn Write) -> io::Result<()> {
        let end = self.id(self.count + 1);
        writeln!(out, "<p class=\"end\" id=\"{end}\">{words} <a href=\"#{top_id}\">To the top</a></p>")?;
        if self.count > 0 {
            let links = self.links_to(self.count, 1);
            writeln!(out, "<nav class=\"step\" aria-label=\"Changes\">{links}</nav>")?;
        }
        Ok(())
    }
}
