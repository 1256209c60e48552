//! The lines at which a scanner can start without the text above them, and read just what it would with that text.

use std::num::NonZeroU16;

use super::brackets::BracketStack;
use super::context::{ScanContext, ScanMode};
use super::scanner::Scanner;
use super::{CodeLine, CodePart};
use crate::structure::Structure;

/// Within a comment, string or page, the context is saved once in this many lines.
const SAVED_EVERY: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Bookmarks {
    /// For each line that starts in plain code, as most do.
    plain: Vec<Option<PlainStart>>,
    /// The contexts of some of the other lines, by their numbers.
    saved: Vec<(usize, ScanContext)>,
}

/// The context of a line that starts in plain code, in four bytes.
#[derive(Clone, Copy, Debug)]
struct PlainStart {
    /// The bytes from the end of the code above to the start of the line.
    gap: NonZeroU16,
    last: u8,
    brackets: u8,
}

impl PlainStart {
    #[inline]
    fn of(scanner: &Scanner) -> Option<Self> {
        let context = &scanner.context;
        if !context.is_plain_code() || !context.terminators.is_empty() {
            return None;
        }
        let gap = u16::try_from(scanner.line.start - context.code_end).ok()?;
        Some(PlainStart { gap: NonZeroU16::new(gap)?, last: context.last, brackets: context.brackets.packed() })
    }
}

fn is_saved_line(line: usize) -> bool {
    line % SAVED_EVERY == 1
}

impl Bookmarks {
    pub fn with_capacity(lines: usize) -> Self {
        Bookmarks { plain: Vec::with_capacity(lines), saved: Vec::new() }
    }

    /// Notes the context of the next `line`, which the `scanner` has begun.
    #[inline]
    pub fn note(&mut self, line: usize, scanner: &Scanner) {
        let plain = PlainStart::of(scanner);
        self.plain.push(plain);
        if plain.is_none() && is_saved_line(line) {
            self.saved.push((line, scanner.context.clone()));
        }
    }
}

impl<'t> Structure<'t> {
    /// A scanner that has begun `line`.
    pub(super) fn scanner_at(&self, line: usize) -> Scanner<'t> {
        let bookmarks = &self.reading().code.bookmarks;
        let mut first = line;
        while bookmarks.plain[first - 1].is_none() && !is_saved_line(first) {
            first -= 1;
        }
        let first_line = CodeLine::new(self.text, self.lines().range(first));
        let context = match bookmarks.plain[first - 1] {
            Some(plain) => ScanContext {
                code_end: first_line.start - usize::from(plain.gap.get()),
                last: plain.last,
                brackets: BracketStack::from_packed(plain.brackets),
                ..ScanContext::new(self.language, ScanMode::Code)
            },
            None => bookmarks.saved[bookmarks.saved.partition_point(|&(saved, _)| saved < first)].1.clone(),
        };
        let mut scanner = Scanner::new(self.text, context);
        scanner.line = first_line;
        for next in first + 1..=line {
            scanner.scan_line(|_, _: CodePart| {});
            scanner.begin_line(CodeLine::new(self.text, self.lines().range(next)));
        }
        scanner
    }
}
