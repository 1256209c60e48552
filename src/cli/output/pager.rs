//! The user's pager: which one it is, and its process.

use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Set for the pager, so that one which runs blockdiff in its turn does not start itself again.
const IS_PAGING: &str = "BLOCKDIFF_PAGER_IN_USE";
const DEFAULT_PAGER: &str = "less";
/// A command with any of these needs a shell.
const SHELL_SYNTAX: &str = "|&;<>()$`\\\"'*?[#~=%\n";

/// The command line of the pager, if one is to be used: the first of the `choices` that is made.
pub fn choose(choices: [Option<String>; 3]) -> Option<String> {
    if env::var_os(IS_PAGING).is_some() {
        return None;
    }
    let chosen = choices.into_iter().flatten().find(|command| !is_named(command, "blockdiff"));
    Some(chosen.unwrap_or(DEFAULT_PAGER.into())).filter(|command| !["", "cat"].contains(&command.trim()))
}

fn is_named(command: &str, name: &str) -> bool {
    command
        .split_whitespace()
        .next()
        .is_some_and(|program| Path::new(program).file_stem().is_some_and(|stem| stem == name))
}

pub(super) struct Pager(Child);

impl Pager {
    pub fn start(line: &str) -> io::Result<Pager> {
        let mut command = if cfg!(unix) && line.contains(|character| SHELL_SYNTAX.contains(character)) {
            // A program that the shell cannot find or run has read nothing, so `cat` still gets it all.
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("{line}\ncase $? in 126|127) cat; esac")]);
            shell
        } else {
            let mut words = line.split_whitespace();
            let mut program = Command::new(words.next().unwrap_or_default());
            // Whatever the user's LESS holds, colours must not show as codes.
            program.args(is_named(line, "less").then_some("-R")).args(words);
            program
        };
        // As git has it: leave if all fits the screen, show colours, and leave the text there afterwards.
        let defaults = [("LESS", "FRX"), ("LV", "-c")].into_iter().filter(|(name, _)| env::var_os(name).is_none());
        let process = command.envs(defaults).env(IS_PAGING, "true").stdin(Stdio::piped()).spawn()?;
        // An interrupt is for the pager. If it ended this process, the shell would fight the pager for the terminal.
        // SAFETY: ignoring a signal runs no code, and nothing else in the program handles this one.
        #[cfg(unix)]
        unsafe {
            libc::signal(libc::SIGINT, libc::SIG_IGN)
        };
        Ok(Pager(process))
    }

    pub fn wait(mut self) {
        // How the user left the pager says nothing about the files.
        let _ = self.0.wait();
    }
}

impl Write for Pager {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write(bytes)
    }

    /// Fails once the pager has ended, even with nothing to write.
    fn flush(&mut self) -> io::Result<()> {
        self.0.try_wait()?.map_or(Ok(()), |_| Err(io::ErrorKind::BrokenPipe.into()))
    }
}
