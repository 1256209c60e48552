//! Where the results go.

use std::io::{self, BufWriter, Stdout, Write};

use anyhow::{Context, Result};

/// The size of a pipe's buffer.
const BUFFER: usize = 64 * 1024;

pub struct Output {
    out: BufWriter<Stdout>,
    is_closed: bool,
}

impl Output {
    pub fn new() -> Self {
        Output { out: BufWriter::with_capacity(BUFFER, io::stdout()), is_closed: false }
    }

    /// Writes and flushes. A reader that has seen enough is no failure.
    pub fn send(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        if self.is_closed {
            return Ok(());
        }
        let outcome = write(&mut self.out).and_then(|()| self.out.flush());
        self.is_closed = outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        if self.is_closed { Ok(()) } else { outcome.map_err(super::content::plain).context("standard output") }
    }
}
