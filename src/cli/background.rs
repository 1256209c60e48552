//! Whether the terminal is dark or light.

use std::cmp::Ordering;
use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::time::Duration;

use blockdiff::render::Background;
use terminal_colorsaurus::{Color, QueryOptions};

use super::git;
use super::terminal::variable;

/// How long to wait for a terminal that answers nothing at all. One that does not know the question says so at once.
const PATIENCE: Duration = Duration::from_millis(500);
/// An answer that came too late would reach the pager as keys, so a network gets longer.
const REMOTE_PATIENCE: Duration = Duration::from_millis(1500);

/// The terminal is asked at most once in a run.
pub fn detect() -> Background {
    static BACKGROUND: OnceLock<Background> = OnceLock::new();
    *BACKGROUND.get_or_init(|| ask().or_else(announced).unwrap_or_default())
}

fn ask() -> Option<Background> {
    // Behind a pipe, a pager may be reading the terminal. And if git starts a process for each file, each of them
    // would wait for a terminal that does not answer.
    if !io::stdout().is_terminal() || git::is_called_for_a_file() {
        return None;
    }
    #[cfg(unix)]
    let _keyboard = keyboard::Quiet::take()?;
    let mut options = QueryOptions::default();
    options.timeout = if variable("SSH_CONNECTION").is_some() { REMOTE_PATIENCE } else { PATIENCE };
    let palette = terminal_colorsaurus::color_palette(options).ok()?;
    match brightness(&palette.background).cmp(&brightness(&palette.foreground)) {
        Ordering::Less => Some(Background::Dark),
        Ordering::Greater => Some(Background::Light),
        Ordering::Equal => None,
    }
}

/// The luminance of sRGB, with squares for its gamma curve. The true curve needs `powf`, and loading the maths library
/// for that alone would slow down every run.
fn brightness(color: &Color) -> u64 {
    let square = |channel: u16| u64::from(channel).pow(2);
    2126 * square(color.r) + 7152 * square(color.g) + 722 * square(color.b)
}

/// Some terminals put their colours in a variable, as `15;0` for white on black.
fn announced() -> Option<Background> {
    match variable("COLORFGBG")?.rsplit(';').next()?.parse::<u8>().ok()? {
        0..=6 | 8 => Some(Background::Dark),
        7 | 9..=15 => Some(Background::Light),
        _ => None,
    }
}

#[cfg(unix)]
mod keyboard {
    use std::mem::MaybeUninit;

    use libc::{STDOUT_FILENO as TERMINAL, termios};

    /// The terminal, while no key waits in it. Reading its answer would swallow such keys.
    /// Dropping this restores its modes.
    pub struct Quiet(termios);

    impl Quiet {
        /// Gives `None` if keys were typed ahead, or in a background job, which touching the terminal would stop.
        pub fn take() -> Option<Quiet> {
            let mut modes = MaybeUninit::<termios>::uninit();
            let mut waiting_bytes: libc::c_int = 0;
            // SAFETY: each pointer is to a local of the type that the call wants, and `modes` is read only once
            // `tcgetattr` has filled it.
            unsafe {
                // It fails for a terminal that controls no job, which then cannot stop one.
                let foreground = libc::tcgetpgrp(TERMINAL);
                let is_in_background = foreground > 0 && foreground != libc::getpgrp();
                if is_in_background || libc::tcgetattr(TERMINAL, modes.as_mut_ptr()) != 0 {
                    return None;
                }
                let quiet = Quiet(modes.assume_init());
                // While the terminal gathers lines, it does not count the keys of an unfinished one.
                let mut by_key = quiet.0;
                by_key.c_lflag &= !libc::ICANON;
                let is_counted = libc::tcsetattr(TERMINAL, libc::TCSANOW, &by_key) == 0
                    && libc::ioctl(TERMINAL, libc::FIONREAD, &mut waiting_bytes) == 0;
                (is_counted && waiting_bytes == 0).then_some(quiet)
            }
        }
    }

    impl Drop for Quiet {
        fn drop(&mut self) {
            // SAFETY: the pointer is to modes that `tcgetattr` gave.
            unsafe { libc::tcsetattr(TERMINAL, libc::TCSANOW, &self.0) };
        }
    }
}
