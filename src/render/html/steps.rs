//! Numbers the changes of one pane, and links each to the one before and the one after.

use std::io::{self, Write};

use super::line::Line;

/// A run of changed rows has a stop after this many, which fit on a phone's screen below the one that is stopped at.
const MAX_ROWS: usize = 12;

pub(super) struct Steps {
    /// What starts the id of each.
    prefix: String,
    count: usize,
    /// How many more changed rows would belong to the last stop.
    room: usize,
}

impl Steps {
    pub fn new(prefix: String) -> Self {
        Steps { prefix, count: 0, room: 0 }
    }

    /// Ends the current change.
    pub fn part(&mut self) {
        self.room = 0;
    }

    /// The number of the stop that a remark makes. The changed rows right below it belong to it.
    pub fn remark(&mut self) -> usize {
        self.room = MAX_ROWS;
        self.count += 1;
        self.count
    }

    /// The number of the stop at a row or paragraph, if it gets one. A paragraph takes as long to read as a run of rows.
    pub fn line(&mut self, line: &Line, is_paragraph: bool) -> Option<usize> {
        if !line.is_changed() {
            self.part();
            return None;
        }
        let stop = (self.room == 0 || is_paragraph).then(|| self.remark());
        self.room = if is_paragraph { 0 } else { self.room - 1 };
        stop
    }

    pub fn id(&self, step: usize) -> String {
        format!("{}{step}", self.prefix)
    }

    /// The links of one stop, which the style sheet shows while it is the target.
    pub fn links(&self, step: usize) -> String {
        let (previous, next) = (self.id(step - 1), self.id(step + 1));
        format!("<span class=\"step\"><a href=\"#{previous}\">Previous</a><a href=\"#{next}\">Next</a></span>")
    }

    /// Where the first stop's "Previous" leads.
    pub fn write_start(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "<span id=\"{}\"></span>", self.id(0))
    }

    /// Where the last stop's "Next" leads, and the links that are shown while no stop is the target.
    pub fn write_end(&self, words: &str, top_id: &str, out: &mut dyn Write) -> io::Result<()> {
        let (first, last, end) = (self.id(1), self.id(self.count), self.id(self.count + 1));
        writeln!(out, "<p class=\"end\" id=\"{end}\">{words} <a href=\"#{top_id}\">To the top</a></p>")?;
        if self.count > 0 {
            let links = format!("<a href=\"#{last}\">Previous</a><a href=\"#{first}\">Next</a>");
            writeln!(out, "<nav class=\"step\" aria-label=\"Changes\">{links}</nav>")?;
        }
        Ok(())
    }
}
