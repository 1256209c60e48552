//! The command line: flags, files, git's conventions, the terminal and the exit status.

mod allocator;
mod apply;
mod args;
mod content;
mod documents;
mod git;
mod measure;
mod operands;
mod output;
mod patches;
mod plan;
mod report;
mod terminal;
mod tree;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::Result;
use args::{Args, Format};
use clap::CommandFactory;
use output::Output;
use plan::Plan;
use report::Reporter;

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
    let mut args = match Args::read(&argv) {
        Ok(args) => args,
        Err(error) => {
            let is_written =
                error.print().map_or_else(|failure| failure.kind() == io::ErrorKind::BrokenPipe, |()| true);
            return if error.use_stderr() || !is_written { Status::Trouble } else { Status::Same };
        }
    };
    // Git takes any other status than 0 from a driver for a failure.
    let hides_difference = (call.is_some() || git::difftool::is_dir_diff(&args)) && !args.exit_code;
    // Threads that read a patch may outlive this function.
    match args.resolve().and_then(|()| dispatch(Box::leak(args.into()), call)) {
        Ok(Status::Different) if hides_difference => Status::Same,
        Ok(status) => status,
        Err(error) => complain(&error),
    }
}

fn dispatch(args: &'static Args, call: Option<git::Call>) -> Result<Status> {
    if let Some(shell) = args.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Args::command(), "blockdiff", &mut script);
        return print(Status::Same, |out| out.write_all(&script));
    }
    if args.man {
        return print(Status::Same, |out| clap_mangen::Man::new(Args::command()).render(out));
    }
    let operands: Vec<String> = args.operands.iter().map(|operand| content::shown(operand.as_ref())).collect();
    if !operands.is_empty() && !args.strings {
        allocator::set_subject(operands.join(" and "));
    }
    if let Some(script) = &args.apply {
        return apply::run(script, args);
    }
    let mut output = Output::paged(args);
    let outcome = match &args.to_text {
        Some(path) => documents::print_text(path, args, &mut output),
        None => compare(args, call, &mut output),
    };
    output.finish().and(outcome)
}

fn compare(args: &'static Args, call: Option<git::Call>, output: &mut Output) -> Result<Status> {
    let reporter = Reporter::new(args, call.is_some())?;
    if call.is_none() && args.operands.is_empty() && !args.strings && !io::stdin().is_terminal() {
        return patches::run(args, reporter, output);
    }
    let mut status = Status::Same;
    let mut answer = |plan: Plan| {
        let found = match args.format() {
            _ if args.is_measuring() => measure::run(&plan, args),
            Format::Docx => documents::track_changes(&plan, args),
            _ => reporter.report(&plan, output),
        };
        found.map(|found| status = status.max(found))
    };
    match call {
        Some(call) => match call.plan(args).and_then(answer) {
            Err(error) if is_too_large(&error) => status = complain(&error),
            outcome => outcome?,
        },
        None => return operands::plan(args, &mut answer).map(|()| status),
    }
    // A file that is too large or cannot be decoded has been named. Trouble would make git drop the files after it.
    Ok(if args.format().is_exact() { status } else { status.min(Status::Different) })
}

fn is_too_large(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(blockdiff::Error::TooLarge { .. }))
}

fn complain(error: &anyhow::Error) -> Status {
    let hint = match error.downcast_ref() {
        Some(blockdiff::Error::TooManySteps { .. }) => "; --max-steps raises the limit",
        _ => "",
    };
    say(&format!("{error:#}{hint}"));
    Status::Trouble
}

/// Writes to standard error. If that fails too, the status is all that is left to give.
fn say(message: &str) {
    let _ = writeln!(io::stderr(), "blockdiff: {}", blockdiff::printable(message.as_bytes()));
}

/// Writes to standard output, and gives the `verdict`.
fn print(verdict: Status, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Status> {
    Output::direct().send(write).map(|()| verdict)
}
