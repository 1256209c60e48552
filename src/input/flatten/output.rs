//! The joined text, and the place that each of its lines came from.

use crate::input::Inclusion;
use crate::text::lines::{self, LineIndex};

/// A file that is being copied.
pub(super) struct SourceFile<'s> {
    /// `None` for the main file.
    pub path: Option<&'s str>,
    pub bytes: &'s [u8],
    pub lines: LineIndex,
    /// The folder that `\import` or `\subfile` has made the first place to look in, or else "".
    pub own_folder: &'s str,
    /// All before this offset has been copied or skipped.
    pub done: usize,
}

#[derive(Default)]
pub(super) struct JoinedText {
    pub text: Vec<u8>,
    pub inclusions: Vec<Inclusion>,
    line_ends: usize,
}

impl JoinedText {
    /// Adds the page break that the command at this `offset` of a `source` makes.
    pub fn break_page(&mut self, source: &SourceFile, offset: usize) {
        self.start_run(source, offset);
        self.push(b"\\clearpage\n");
    }

    pub fn copy_up_to(&mut self, source: &mut SourceFile, end: usize) {
        if source.done < end {
            self.start_run(source, source.done);
            self.push(&source.bytes[source.done..end]);
            source.done = end;
        }
    }

    /// Says that the next line comes from this place.
    fn start_run(&mut self, source: &SourceFile, offset: usize) {
        if self.is_at_line_start() {
            let file = source.path.map(|path| path.as_bytes().into());
            self.inclusions.push(Inclusion { line: self.line_ends + 1, number: source.lines.line_of(offset), file });
        }
    }

    pub fn is_at_line_start(&self) -> bool {
        self.text.is_empty() || lines::ends_line(&self.text)
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.line_ends += lines::count_newlines(bytes);
        self.text.extend_from_slice(bytes);
    }
}
