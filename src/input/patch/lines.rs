//! The lines of a stream, with a view of those ahead. Lines that were passed are kept until they are taken.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, Read};

use super::{MAX_COMMIT_BYTES, graph, signs, without_colors};
use crate::text::lines::without_newline;

/// The size of a pipe's buffer.
const READ_SIZE: usize = 64 * 1024;

pub(super) struct Lines<R> {
    source: R,
    chunk: Vec<u8>,
    buffer: Vec<u8>,
    /// Where in the buffer the passed lines start.
    taken: usize,
    /// Where they end.
    passed: usize,
    /// The ends of the whole lines ahead.
    ends: VecDeque<usize>,
    is_at_end: bool,
    /// An error ends the stream.
    pub error: Option<io::Error>,
    /// Once more bytes than this are passed and not taken, the stream seems to end.
    pub room: usize,
    /// A graph's columns. Lines are seen without them, and at one that lacks them the stream seems to end.
    pub margin: Vec<u8>,
    /// Tells whether the source has nothing to give for now.
    pub is_idle: Option<fn() -> bool>,
    /// Whether the stream seems to end because its source was idle.
    pub is_paused: bool,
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
            margin: Vec::new(),
            is_idle: None,
            is_paused: false,
        }
    }

    /// A line as it came, with its line end. The next one is 0.
    pub fn raw(&mut self, ahead: usize) -> Option<&[u8]> {
        if self.held() > self.room || self.is_paused {
            return None;
        }
        while self.ends.len() <= ahead && !self.is_at_end {
            self.read();
        }
        let end = *self.ends.get(ahead)?;
        let start = if ahead == 0 { self.passed } else { self.ends[ahead - 1] };
        let line = &self.buffer[start..end];
        if self.margin.is_empty() { Some(line) } else { line.strip_prefix(&self.margin[..]) }
    }

    /// A line without its colours and its line end.
    pub fn plain(&mut self, ahead: usize) -> Option<Cow<'_, [u8]>> {
        Some(match without_colors(self.raw(ahead)?) {
            Cow::Borrowed(line) => without_newline(line).into(),
            Cow::Owned(mut line) => {
                line.truncate(without_newline(&line).len());
                line.into()
            }
        })
    }

    pub fn starts_with(&mut self, ahead: usize, start: &str) -> bool {
        self.plain(ahead).is_some_and(|line| line.starts_with(start.as_bytes()))
    }

    /// Whether the two lines that name a file's versions come so far `ahead`.
    pub fn has_labels(&mut self, ahead: usize) -> bool {
        self.starts_with(ahead, "--- ") && self.starts_with(ahead + 1, "+++ ")
    }

    /// Whether the next line only draws a graph, which widens before a merge.
    pub fn is_at_bare_graph(&mut self) -> bool {
        !self.margin.is_empty() && self.plain(0).is_some_and(|line| signs::is_all_graph(&line))
    }

    /// Passes the line that was last looked at as the next.
    pub fn pass(&mut self) {
        self.passed = self.ends.pop_front().unwrap_or(self.passed);
    }

    pub fn pass_while(&mut self, holds: impl Fn(&[u8]) -> bool) {
        while self.plain(0).is_some_and(|line| holds(&line)) {
            self.pass();
        }
    }

    /// Marks a place where a commit could end. It does, if nothing more has come and the source is idle.
    pub fn pause_if_idle(&mut self) {
        let is_drained = self.passed == self.buffer.len() && !self.is_at_end;
        if is_drained && !self.is_paused {
            self.is_paused = self.is_idle.is_some_and(|is_idle| is_idle());
        }
    }

    /// The lines that were passed, without their margin.
    pub fn passed(&self) -> Cow<'_, [u8]> {
        graph::without_margin(&self.buffer[self.taken..self.passed], &self.margin)
    }

    pub fn held(&self) -> usize {
        self.passed - self.taken
    }

    /// The lines that were passed, as they came.
    pub fn take(&mut self) -> Vec<u8> {
        let bytes = self.buffer[self.taken..self.passed].to_vec();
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
        for end in &mut self.ends {
            *end -= dropped;
        }

        let count = match self.source.read(&mut self.chunk) {
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return,
            Err(error) => {
                self.error = Some(error);
                0
            }
        };
        self.ends.extend(memchr::memchr_iter(b'\n', &self.chunk[..count]).map(|at| self.buffer.len() + at + 1));
        self.buffer.extend_from_slice(&self.chunk[..count]);
        self.is_at_end = count == 0;
        // An endless line is cut into pieces, which no hunk takes, as they have no line end.
        let unended = self.buffer.len() - self.ends.back().unwrap_or(&self.passed);
        if unended > MAX_COMMIT_BYTES || (self.is_at_end && unended > 0) {
            self.ends.push_back(self.buffer.len());
        }
    }
}
