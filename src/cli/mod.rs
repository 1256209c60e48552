//! The command line: flags, files, git's conventions, the terminal and the exit status.

#[cfg(target_os = "linux")]
mod allocator;
mod apply;
mod args;
mod content;
mod git;
mod measure;
mod operands;
mod plan;
mod report;
mod terminal;
mod tree;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};
use args::Args;
use clap::{CommandFactory, Parser};

/// The exit status. In a run over many files the worst wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Same,
    Different,
    Trouble,
}

impl Status {
    fn of(differs: bool) -> Status {
        if differs { Status::Different } else { Status::Same }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

pub fn run(mut argv: Vec<OsString>) -> Status {
    let call = git::Call::take_from(&mut argv);
    let args = match Args::try_parse_from(argv) {
        Ok(args) => args,
        Err(error) => {
            let is_written =
                error.print().map_or_else(|failure| failure.kind() == io::ErrorKind::BrokenPipe, |()| true);
            return if error.use_stderr() || !is_written { Status::Trouble } else { Status::Same };
        }
    };
    // Git takes any other status than 0 from a driver for a failure.
    let hides_difference = (call.is_some() || git::is_dir_diff(&args)) && !args.exit_code;
    match dispatch(&args, call) {
        Ok(Status::Different) if hides_difference => Status::Same,
        Ok(status) => status,
        Err(error) => complain(&error),
    }
}

fn dispatch(args: &Args, call: Option<git::Call>) -> Result<Status> {
    if let Some(shell) = args.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Args::command(), "blockdiff", &mut script);
        return print(Status::Same, |out| out.write_all(&script));
    }
    if args.man {
        return print(Status::Same, |out| clap_mangen::Man::new(Args::command()).render(out));
    }
    if let Some(script) = &args.apply {
        return apply::run(script, args);
    }
    args.check()?;
    let plan = match call {
        Some(call) => call.plan(args)?,
        None => operands::plan(args)?,
    };
    if args.is_measuring() { measure::run(&plan, args) } else { report::run(&plan, args) }
}

fn complain(error: &anyhow::Error) -> Status {
    let hint = match error.downcast_ref() {
        Some(blockdiff::Error::TooManySteps { .. }) => "; --max-steps raises the limit",
        _ => "",
    };
    // With standard error gone too, the status is all that is left to give.
    let _ = writeln!(io::stderr(), "blockdiff: {}{hint}", blockdiff::printable(format!("{error:#}").as_bytes()));
    Status::Trouble
}

/// Writes to standard output. A reader that has seen enough is no failure, so the `verdict` stands.
fn print(verdict: Status, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Status> {
    /// The size of a pipe's buffer.
    const BUFFER: usize = 64 * 1024;
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error).context("standard output"),
        _ => Ok(verdict),
    }
}
