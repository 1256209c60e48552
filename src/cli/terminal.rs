//! What the terminal allows: colour, width, and a line of progress.

use std::cell::Cell;
use std::env;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// The value of an environment variable, unless it is empty.
pub fn variable(name: &str) -> Option<String> {
    env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into())
}

/// Whether the output goes to git's pager. A driver's command can send it to a file instead.
pub fn is_paged_by_git() -> bool {
    variable("GIT_PAGER_IN_USE").is_some_and(|value| value != "false" && value != "0") && !is_redirected_to_file()
}

/// Whether a person reads the output as it comes.
pub fn is_watched() -> bool {
    io::stdout().is_terminal() || is_paged_by_git()
}

pub fn is_redirected_to_file() -> bool {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.and_then(|handle| File::from(handle).metadata()).is_ok_and(|metadata| metadata.is_file())
}

/// Windows' console shows colour codes as text, until it is told otherwise.
pub fn understands_color() -> bool {
    #[cfg(windows)]
    if io::stdout().is_terminal() && variable("TERM").is_none() {
        return anstyle_query::windows::enable_ansi_colors() == Some(true);
    }
    variable("TERM").as_deref() != Some("dumb")
}

/// The width of the screen.
pub fn columns() -> Option<u16> {
    let given = variable("COLUMNS").and_then(|columns| columns.parse().ok()).filter(|&columns| columns > 0);
    given.or_else(|| terminal_size::terminal_size().map(|(width, _)| width.0))
}

/// A percentage on standard error, for runs that outlast a person's patience. It is erased when dropped.
pub struct Progress {
    /// `None` if standard error is no terminal.
    start: Option<Instant>,
    shown: Cell<Option<u32>>,
}

impl Progress {
    const PATIENCE: Duration = Duration::from_secs(1);

    pub fn new() -> Self {
        Progress { start: io::stderr().is_terminal().then(Instant::now), shown: Cell::new(None) }
    }

    pub fn report(&self, share: f64) {
        let percent = (100.0 * share) as u32;
        let is_slow = self.start.is_some_and(|start| start.elapsed() > Progress::PATIENCE);
        if is_slow && self.shown.get() != Some(percent) {
            self.shown.set(Some(percent));
            let _ = write!(io::stderr(), "\rblockdiff: {percent}% ");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown.get().is_some() {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}
