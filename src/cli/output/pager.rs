//! The user's pager: which one it is, and its process.

use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Result, bail};
use tempfile::TempPath;

use super::history;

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

pub(super) struct Pager {
    process: Child,
    command_line: String,
    /// It is deleted when the pager has ended.
    _history: Option<TempPath>,
}

impl Pager {
    pub fn start(command_line: &str) -> io::Result<Pager> {
        let mut command = command(command_line)?;
        // Unless the user has options of their own, they are git's: leave if all fits the screen, show colours, and
        // leave the text there afterwards. Colours must never show as codes, also if less stands behind a script.
        let less_options = env::var("LESS").map_or("FRX".into(), |options| format!("-R {options}"));
        command.env("LESS", less_options).env(IS_PAGING, "true").stdin(Stdio::piped());
        if env::var_os("LV").is_none() {
            command.env("LV", "-c");
        }
        let history = history::with_search_for_files().ok();
        if let Some(history) = &history {
            command.env("LESSHISTFILE", history);
        }
        let process = command.spawn()?;
        // An interrupt is for the pager. If it ended this process, the shell would fight the pager for the terminal.
        // SAFETY: ignoring a signal runs no code, and nothing else in the program handles this one.
        #[cfg(unix)]
        unsafe {
            libc::signal(libc::SIGINT, libc::SIG_IGN)
        };
        Ok(Pager { process, command_line: command_line.into(), _history: history })
    }

    /// Fails if the pager did, as the output may then never have been shown.
    pub fn wait(mut self) -> Result<()> {
        /// `less -K` gives 2 on an interrupt, and a shell gives over 128 for any signal.
        fn is_failure(code: &i32) -> bool {
            matches!(code, 1 | 3..=128)
        }
        match self.process.wait().ok().and_then(|status| status.code()).filter(is_failure) {
            Some(code) => {
                bail!("the pager \"{}\" failed with status {code}; --no-pager does without it", self.command_line)
            }
            None => Ok(()),
        }
    }
}

fn command(line: &str) -> io::Result<Command> {
    if !cfg!(unix) || !line.contains(|character| SHELL_SYNTAX.contains(character)) {
        let mut words = line.split_whitespace();
        let mut program = Command::new(words.next().unwrap_or_default());
        program.args(words);
        return Ok(program);
    }
    // A program that the shell cannot find or run has read nothing, so `cat` still gets it all.
    let script = format!("{line}\nstatus=$?; case $status in 126|127) exec cat; esac; exit $status");
    let is_well_formed = Command::new("sh").args(["-nc", &script]).stdin(Stdio::null()).status()?.success();
    if !is_well_formed {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]);
    Ok(shell)
}

impl Write for Pager {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write(bytes)
    }

    /// Fails once the pager has ended, even with nothing to write.
    fn flush(&mut self) -> io::Result<()> {
        self.process.try_wait()?.map_or(Ok(()), |_| Err(io::ErrorKind::BrokenPipe.into()))
    }
}
