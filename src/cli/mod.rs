//! The command line: flags, files, git's conventions, the terminal and the exit status.
//!
//! `mode` reads the flags into an action. `apply` and `merge` are actions of their own. A comparison goes in three steps:
//!
//! 1. Its files are loaded into a `plan`: by `operands` and `tree` for paths, by `since` for an old version in git,
//!    by `driver` for a call from git, and by `patches` for standard input.
//! 2. `report` compares them and writes the result. `documents`, `latex` and `measure` do so for their own formats.
//! 3. `output` takes that to standard output or a pager.

mod allocator;
mod apply;
mod background;
mod content;
mod documents;
mod driver;
mod git;
mod latex;
mod measure;
mod merge;
mod mode;
mod operands;
mod output;
mod patches;
mod plan;
mod report;
mod since;
mod terminal;
mod tree;

use std::borrow::Cow;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use content::shown;
use mode::{Action, Format, InputSource, Mode, Refusal};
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

pub fn run(argv: Vec<OsString>) -> Status {
    allocator::return_large_blocks();
    // Threads that read a patch may outlive this function.
    let mode: &'static Mode = match Mode::of(argv) {
        Ok(mode) => Box::leak(mode.into()),
        Err(Refusal::Usage(usage)) => return explain(&usage),
        Err(Refusal::Meaning(error)) => return complain(&error),
    };
    match perform(mode) {
        Ok(Status::Different) if mode.hides_difference => Status::Same,
        Ok(status) => status,
        Err(error) => complain(&error),
    }
}

/// Prints the help, the version or what is wrong with the flags.
fn explain(usage: &clap::Error) -> Status {
    let has_failed = usage.print().is_err_and(|failure| failure.kind() != io::ErrorKind::BrokenPipe);
    if usage.use_stderr() || has_failed { Status::Trouble } else { Status::Same }
}

fn perform(mode: &'static Mode) -> Result<Status> {
    match &mode.action {
        Action::Completions(shell) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut mode::command(), "blockdiff", &mut script);
            print(Status::Same, |out| out.write_all(&script))
        }
        Action::ManPage => print(Status::Same, |out| clap_mangen::Man::new(mode::command()).render(out)),
        Action::Apply { script, old, new_directory } => {
            allocator::set_subject(shown(old));
            apply::run(script, old, new_directory.as_deref(), mode.reading.loader)
        }
        Action::Merge(merge) => merge::run(merge, mode),
        Action::ToText(path) => paged(mode, |output| documents::print_text(path, mode, output)),
        Action::Compare(source) => paged(mode, |output| compare(source, mode, output)),
    }
}

/// Lets `write` fill the pager, and waits until the user has left that.
fn paged(mode: &Mode, write: impl FnOnce(&mut Output) -> Result<Status>) -> Result<Status> {
    let mut output = Output::paged(mode.look.pager.clone());
    let outcome = write(&mut output);
    output.finish().and(outcome)
}

fn compare(source: &InputSource, mode: &'static Mode, output: &mut Output) -> Result<Status> {
    match source {
        InputSource::Patches => patches::run(mode, output),
        InputSource::Since { revision, path } => answer(&Plan::of(since::job(revision, path, mode)?), mode, output),
        InputSource::Texts(texts) => answer(&operands::texts(texts, mode), mode, output),
        InputSource::Paths([old, new]) => {
            allocator::set_subject(format!("{} and {}", shown(old), shown(new)));
            let mut status = Status::Same;
            operands::plan([old, new], mode, &mut |plan| {
                status = status.max(answer(&plan, mode, output)?);
                Ok(())
            })?;
            Ok(status)
        }
        InputSource::Git(call) => {
            let status = match driver::plan(call, mode).and_then(|plan| answer(&plan, mode, output)) {
                Err(error) if is_too_large(&error) => complain(&error),
                outcome => outcome?,
            };
            // The trouble has been reported. Status 2 would also make git drop the files after this one, which is
            // right only for a patch or other output that must be complete.
            Ok(if mode.format.is_exact() { status } else { status.min(Status::Different) })
        }
    }
}

/// Compares the files of a plan, and writes what the mode asks for.
fn answer(plan: &Plan, mode: &Mode, output: &mut Output) -> Result<Status> {
    if let Some(measure) = mode.measure {
        return measure::run(plan, measure, mode);
    }
    match mode.format {
        Format::Latex => latex::mark_up(plan, mode),
        Format::Docx => documents::track_changes(plan, mode),
        _ => Reporter::new(mode).report(plan, output),
    }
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

/// Writes to standard output, and gives `status` unless that fails.
fn print(status: Status, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Status> {
    Output::direct().send(write)?;
    Ok(status)
}

/// A user's text as standard output can take it: exact, but with control characters spelled out for a terminal.
fn safe_for_stdout(text: &[u8]) -> Cow<'_, [u8]> {
    if io::stdout().is_terminal() { blockdiff::patch::harmless(text, false).into_bytes().into() } else { text.into() }
}

/// The folder in which `path` is to be made. If that is missing, this says so without a temporary file's name.
fn folder_of(path: &Path) -> io::Result<&Path> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    folder.metadata()?;
    Ok(folder)
}
