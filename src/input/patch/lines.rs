//! The lines of a stream, with a view of those ahead. Lines that were passed are kept until they are taken.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, Read};

use super::{MAX_COMMIT_BYTES, without_colors};
use crate::text::lines::without_newline;

/// The size of a pipe's buffer.
const READ_SIZE: usize = 64 * 1024;

pub(super) struct Lines<R> {
    source: R,
    chunk: Vec<u8>,
    buffer: Vec<u8>,
    /// Where in the buffer the passed lines start and end.
    taken: usize,
    passed: usize,
    /// The ends of the whole lines ahead.
    ends: VecDeque<usize>,
    is_at_end: bool,
    /// An error ends the stream.
    pub error: Option<io::Error>,
    /// Once more bytes than this are passed and not taken, the stream seems to end.
    pub room: usize,
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        Lines {
            source,
            chunk: vec![0; READ_SIZE],
            buffer: Vec::new(),
            taken: 0,
            passed: 0,
            ends: VecDeque::new(),
            is_at_end: false,
            error: None,
            room: MAX_COMMIT_BYTES,
        }
    }

    /// A line as it came, with its line end. The next one is 0.
    pub fn raw(&mut self, ahead: usize) -> Option<&[u8]> {
        if self.held() > self.room {
            return None;
        }
        while self.ends.len() <= ahead && !self.is_at_end {
            self.read();
        }
        let end = *self.ends.get(ahead)?;
        Some(&self.buffer[ahead.checked_sub(1).map_or(self.passed, |before| self.ends[before])..end])
    }

    /// A line without its colours and its line end.
    pub fn plain(&mut self, ahead: usize) -> Option<Cow<'_, [u8]>> {
        Some(match without_colors(self.raw(ahead)?) {
            Cow::Borrowed(line) => without_newline(line).into(),
            Cow::Owned(line) => without_newline(&line).to_vec().into(),
        })
    }

    pub fn starts_with(&mut self, ahead: usize, start: &str) -> bool {
        self.plain(ahead).is_some_and(|line| line.starts_with(start.as_bytes()))
    }

    /// Whether the two lines that name a file's versions come so far `ahead`.
    pub fn has_labels(&mut self, ahead: usize) -> bool {
        self.starts_with(ahead, "--- ") && self.starts_with(ahead + 1, "+++ ")
    }

    /// Passes the line that was last looked at as the next.
    pub fn pass(&mut self) {
        self.passed = self.ends.pop_front().unwrap_or(self.passed);
    }

    pub fn pass_while(&mut self, mut holds: impl FnMut(&[u8]) -> bool) {
        while self.plain(0).is_some_and(|line| holds(&line)) {
            self.pass();
        }
    }

    pub fn passed(&self) -> &[u8] {
        &self.buffer[self.taken..self.passed]
    }

    pub fn held(&self) -> usize {
        self.passed - self.taken
    }

    pub fn take(&mut self) -> Vec<u8> {
        let bytes = self.passed().to_vec();
        self.taken = self.passed;
        bytes
    }

    /// Whether the next line can be had without waiting.
    pub fn is_ready(&self) -> bool {
        !self.ends.is_empty()
    }

    fn read(&mut self) {
        let dropped = std::mem::take(&mut self.taken);
        self.buffer.drain(..dropped);
        self.passed -= dropped;
        self.ends.iter_mut().for_each(|end| *end -= dropped);

        let count = match self.source.read(&mut self.chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return,
            outcome => outcome.map_err(|error| self.error = Some(error)).unwrap_or(0),
        };
        self.ends.extend(memchr::memchr_iter(b'\n', &self.chunk[..count]).map(|at| self.buffer.len() + at + 1));
        self.buffer.extend_from_slice(&self.chunk[..count]);
        self.is_at_end = count == 0;
        // An endless line is cut into pieces, which no hunk takes, as they have no line end.
        let unended = self.buffer.len() - self.ends.back().unwrap_or(&self.passed);
        if unended > if self.is_at_end { 0 } else { MAX_COMMIT_BYTES } {
            self.ends.push_back(self.buffer.len());
        }
    }
}
