//! Where the results go: standard output, or on a terminal the user's pager once they fill the screen.

mod history;
pub mod pager;

use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use bstr::ByteSlice;
use pager::Pager;

use super::content::plain;
use super::say;

/// The size of a pipe's buffer.
const BUFFER: usize = 64 * 1024;
/// Output that comes slowly is held back this long to see whether it fits the screen.
const PATIENCE: Duration = Duration::from_secs(1);
const USUAL_SCREEN: (u16, u16) = (80, 24);

pub struct Output {
    destination: BufWriter<Destination>,
    is_closed: bool,
    /// A message that waits until the pager has left the screen.
    postscript: Option<String>,
}

enum Destination {
    Direct,
    Undecided { command: String, held: Vec<u8>, since: Option<Instant> },
    Paged(Pager),
}

impl Output {
    pub fn direct() -> Self {
        Output::to(Destination::Direct)
    }

    pub fn paged(pager: Option<String>) -> Self {
        match pager {
            Some(command) => Output::to(Destination::Undecided { command, held: Vec::new(), since: None }),
            None => Output::direct(),
        }
    }

    fn to(destination: Destination) -> Self {
        Output { destination: BufWriter::with_capacity(BUFFER, destination), is_closed: false, postscript: None }
    }

    /// Writes and flushes. A reader that has seen enough is no failure.
    pub fn send(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        if self.is_closed {
            return Ok(());
        }
        let outcome = write(&mut self.destination).and_then(|()| self.destination.flush());
        self.is_closed = outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        if self.is_closed { Ok(()) } else { outcome.map_err(plain).context("standard output") }
    }

    /// Whether the reader has gone, as of the last [`send`](Output::send).
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Says something on standard error, below all output.
    pub fn say_at_end(&mut self, message: String) {
        self.postscript = Some(message);
    }

    /// Shows what is still held, or waits until the user leaves the pager.
    pub fn finish(self) -> Result<()> {
        match self.destination.into_parts().0 {
            Destination::Direct => {}
            Destination::Undecided { held, .. } => Output::direct().send(|out| out.write_all(&held))?,
            Destination::Paged(pager) => pager.wait()?,
        }
        if let Some(message) = self.postscript {
            say(&message);
        }
        Ok(())
    }
}

impl Destination {
    /// Starts the pager if what is held is too long, or has waited too long. Without that program, none is used.
    fn decide(&mut self) -> io::Result<()> {
        let Destination::Undecided { command, held, since: Some(since) } = self else { return Ok(()) };
        if fits_screen(held) && since.elapsed() < PATIENCE {
            return Ok(());
        }
        let held = std::mem::take(held);
        *self = Pager::start(command).map_or(Destination::Direct, Destination::Paged);
        self.write_all(&held)
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Destination::Direct => io::stdout().write(bytes),
            Destination::Paged(pager) => pager.write(bytes),
            Destination::Undecided { held, since, .. } => {
                held.extend_from_slice(bytes);
                since.get_or_insert_with(Instant::now);
                self.decide().map(|()| bytes.len())
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.decide()?;
        match self {
            Destination::Direct => io::stdout().flush(),
            Destination::Paged(pager) => pager.flush(),
            Destination::Undecided { .. } => Ok(()),
        }
    }
}

/// Whether `text` and a prompt below it can be seen at once.
fn fits_screen(text: &[u8]) -> bool {
    let (width, height) = terminal_size::terminal_size().map_or(USUAL_SCREEN, |(width, height)| (width.0, height.0));
    let rows = |line: &[u8]| blockdiff::patch::without_colors(line).chars().count().div_ceil(width.into()).max(1);
    text.lines().map(rows).sum::<usize>() < height.into()
}
