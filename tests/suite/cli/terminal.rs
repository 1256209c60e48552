//! Runs a command with a pseudo-terminal for its output.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::ptr::null_mut;

use crate::support::{Run, Scratch};

const SCREEN: libc::winsize = libc::winsize { ws_row: 24, ws_col: 100, ws_xpixel: 0, ws_ypixel: 0 };

/// "Which terminal are you?" follows the questions on colours, as every terminal answers it.
pub const LAST_QUESTION: &[u8] = b"\x1b[c";

#[derive(Default)]
pub struct Terminal {
    /// What it sends when it is asked for its colours.
    pub answer: &'static str,
    /// Keys that wait in it from the start.
    pub typed_ahead: &'static str,
}

fn open() -> (File, OwnedFd) {
    let (mut screen, mut device, mut size) = (0, 0, SCREEN);
    // SAFETY: the pointers are null or valid for the call, and both descriptors are new and owned by nothing else.
    unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut device, null_mut(), null_mut(), &raw mut size), 0);
        for descriptor in [screen, device] {
            libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
        }
        (File::from_raw_fd(screen), OwnedFd::from_raw_fd(device))
    }
}

fn has_output(screen: &File) -> bool {
    const PATIENCE_MILLISECONDS: i32 = 60_000;
    let mut wanted = libc::pollfd { fd: screen.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer is to one valid entry.
    unsafe { libc::poll(&mut wanted, 1, PATIENCE_MILLISECONDS) == 1 }
}

impl Scratch {
    /// `out` is all that reached the terminal, from either stream.
    pub fn on_terminal(&self, line: &str) -> Run {
        self.on_terminal_like(&Terminal::default(), line)
    }

    pub fn on_terminal_like(&self, terminal: &Terminal, line: &str) -> Run {
        const END: &[u8] = b"<end of the command>";
        let (mut screen, device) = open();
        screen.write_all(terminal.typed_ahead.as_bytes()).unwrap();
        let mut command = self.process("bash");
        command.args(["-c", &format!("({line}); status=$?; printf '{}'; exit $status", END.escape_ascii())]);
        command.env("TERM", "xterm").stdin(device.try_clone().unwrap()).stdout(device.try_clone().unwrap());
        let mut shell = command.stderr(device).spawn().unwrap();
        drop(command);
        // Other tests' processes may have inherited the terminal, so its closing cannot be waited for.
        let (mut bytes, mut chunk) = (Vec::new(), [0; 4096]);
        while !bytes.ends_with(END) {
            assert!(has_output(&screen), "{line} hangs after {}", bytes.escape_ascii());
            let count = screen.read(&mut chunk).unwrap();
            bytes.extend(&chunk[..count]);
            if bytes.ends_with(LAST_QUESTION) {
                screen.write_all(terminal.answer.as_bytes()).unwrap();
            }
        }
        let out = String::from_utf8_lossy(bytes.strip_suffix(END).unwrap()).replace("\r\n", "\n");
        Run { code: shell.wait().unwrap().code().unwrap(), bytes, out, err: String::new() }
    }
}
