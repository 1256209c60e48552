//! The lines at which a scanner can start without the text above them.

use super::scanner::{Context, Mode, Scanner};
use super::{Line, Part};
use crate::structure::Structure;

/// Within a comment, string or page, the context is saved once in this many lines.
const SAVED_EVERY: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Bookmarks {
    /// For each line, whether it starts in plain code, as most do.
    is_plain: Vec<bool>,
    /// The contexts of some of the other lines, in order.
    saved: Vec<(usize, Context)>,
}

impl Bookmarks {
    /// Notes the `context` in which the next `line` starts.
    #[inline]
    pub fn note(&mut self, line: usize, context: &Context) {
        let is_plain = context.is_plain_code() && context.terminators.is_empty();
        self.is_plain.push(is_plain);
        if !is_plain && line % SAVED_EVERY == 1 {
            self.saved.push((line, context.clone()));
        }
    }
}

impl<'t> Structure<'t> {
    /// A scanner that has begun `line`. It knows the comments, strings and tags around it, and not the brackets.
    pub(super) fn scanner_at(&self, line: usize) -> Scanner<'t> {
        let bookmarks = &self.reading().code.bookmarks;
        let mut first = line;
        while !bookmarks.is_plain[first - 1] && first % SAVED_EVERY != 1 {
            first -= 1;
        }
        let context = if bookmarks.is_plain[first - 1] {
            Context::new(self.language, Mode::Code)
        } else {
            bookmarks.saved[bookmarks.saved.partition_point(|&(saved, _)| saved < first)].1.clone()
        };
        let mut scanner = Scanner::new(self.text, context);
        scanner.line = Line::new(self.text, self.lines().range(first));
        for next in first + 1..=line {
            scanner.scan_line(|_, _: Part| {});
            scanner.begin_line(Line::new(self.text, self.lines().range(next)));
        }
        scanner
    }
}
