//! What the terminal allows: colour, width, and a line of progress.

use std::cell::Cell;
use std::env;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use blockdiff::render::Style;

use super::args::{Args, Format, When};
use super::git;

fn variable(name: &str) -> Option<String> {
    env::var_os(name).filter(|value| !value.is_empty()).map(|value| value.to_string_lossy().into())
}

/// Whether the output goes to git's pager. A driver's command can send it to a file instead.
pub fn is_paged_by_git() -> bool {
    variable("GIT_PAGER_IN_USE").is_some_and(|value| value != "false" && value != "0") && !is_redirected_to_file()
}

pub fn is_watched() -> bool {
    io::stdout().is_terminal() || is_paged_by_git()
}

fn is_redirected_to_file() -> bool {
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    handle.and_then(|handle| File::from(handle).metadata()).is_ok_and(|metadata| metadata.is_file())
}

/// Windows' console shows colour codes as text, until it is told otherwise.
fn understands_color() -> bool {
    #[cfg(windows)]
    if io::stdout().is_terminal() && variable("TERM").is_none() {
        return anstyle_query::windows::enable_ansi_colors() == Some(true);
    }
    variable("TERM").as_deref() != Some("dumb")
}

fn wants_color(args: &Args, is_watched: bool, follows_git: bool) -> bool {
    let understands_color = understands_color();
    match args.color {
        When::Always => true,
        When::Never => false,
        When::Auto if variable("NO_COLOR").is_some() => false,
        When::Auto if variable("CLICOLOR_FORCE").is_some_and(|value| value != "0") => true,
        When::Auto if variable("CLICOLOR").as_deref() == Some("0") || !understands_color => false,
        When::Auto if !follows_git => is_watched,
        When::Auto => match git::Config::get().color(is_paged_by_git() || !git::is_called_for_a_file()) {
            When::Always => is_watched || !(args.format().is_exact() || is_redirected_to_file()),
            When::Auto => is_watched,
            When::Never => false,
        },
    }
}

/// With `follows_git`, git's settings have a say on colour.
pub fn style(args: &Args, follows_git: bool) -> Style {
    let is_watched = is_watched();
    let mut style = Style::default();
    style.context = args.context();
    style.expand = args.expand;
    style.palette = args.palette.or(args.settings.palette).map(Into::into).unwrap_or_default();
    style.color = wants_color(args, is_watched, follows_git);
    let columns = || variable("COLUMNS")?.parse().ok().filter(|&columns| columns > 0);
    let measured = || terminal_size::terminal_size().map(|(width, _)| width.0);
    // A script gets each row on one line, however wide the terminal behind it is.
    let wraps = is_watched || args.format() == Format::SideBySide;
    style.width = args
        .width
        .or(args.settings.width)
        .or_else(|| wraps.then(|| columns().or_else(measured)).flatten())
        .map(usize::from);
    style
}

/// A percentage on standard error, for runs that outlast a person's patience. It is erased when dropped.
pub struct Progress {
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
        if self.start.is_some_and(|start| start.elapsed() > Progress::PATIENCE)
            && self.shown.replace(Some(percent)) != Some(percent)
        {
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
