//! Numbers the changes, and links each to the one before and the one after.

use std::io::{self, Write};

use super::line::Line;
use crate::render::layout::Sign;

#[derive(Default)]
pub(super) struct Steps {
    /// Whether changes are numbered at all.
    is_counting: bool,
    count: usize,
    /// Whether a changed row here would belong to the last change.
    is_within: bool,
}

impl Steps {
    pub fn counting() -> Self {
        Steps { is_counting: true, ..Steps::default() }
    }

    /// Ends the current change.
    pub fn part(&mut self) {
        self.is_within = false;
    }

    /// The number of the change that a remark starts. The changed rows right below it belong to it.
    pub fn remark(&mut self) -> Option<usize> {
        self.is_within = true;
        self.count += 1;
        self.is_counting.then_some(self.count)
    }

    /// The number of the change that a row or paragraph starts, if it starts one.
    pub fn line(&mut self, line: &Line) -> Option<usize> {
        if matches!(line.sign, Sign::Same | Sign::Reformatted) {
            self.part();
            return None;
        }
        // An edited paragraph takes as long to read as a run of rows.
        if !self.is_within || (line.flows() && line.sign == Sign::Edited) { self.remark() } else { None }
    }

    /// The links of one change, which the style sheet shows while it is the target.
    pub fn write_links(step: usize, out: &mut dyn Write) -> io::Result<()> {
        let (previous, next) = (step.saturating_sub(1), step + 1);
        write!(
            out,
            "<span class=\"step\"><a href=\"#change-{previous}\">Previous</a><a href=\"#change-{next}\">Next</a></span>"
        )
    }

    /// Where the first change's "Previous" leads.
    pub fn write_start(out: &mut dyn Write) -> io::Result<()> {
        out.write_all(b"<span id=\"change-0\"></span>\n")
    }

    /// Where the last change's "Next" leads, and the links that are shown while no change is the target.
    pub fn write_end(&self, out: &mut dyn Write) -> io::Result<()> {
        let (last, end) = (self.count, self.count + 1);
        writeln!(out, "<p class=\"end\" id=\"change-{end}\">End of the changes. <a href=\"#top\">To the top</a></p>")?;
        if last > 0 {
            writeln!(
                out,
                "<nav class=\"step\" aria-label=\"Changes\"><a href=\"#change-{last}\">Previous</a>\
                 <a href=\"#change-1\">Next</a></nav>"
            )?;
        }
        Ok(())
    }
}
