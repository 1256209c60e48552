//! What the flags mean together.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use blockdiff::model::{Model, Query};
use blockdiff::{LinePattern, Options, Unit};
use clap::CommandFactory;

use super::check::check;
use super::flags::Flags;
use super::settings::Settings;
use super::values::By;
use super::{Action, Format, InputSource, Measure, Merge, Mode, ModelChoice, ReadOptions, Trees, look};
use crate::cli::content::Loader;
use crate::cli::git;

/// What `-p` takes for the first line of a function, as GNU diff does.
const C_FUNCTION: &str = "^[[:alpha:]$_]";

/// Why a command line gives no mode.
pub enum Refusal {
    /// It asks for help or the version, or cannot be parsed. Clap has the words for either.
    Usage(clap::Error),
    /// Its flags do not go together.
    Meaning(anyhow::Error),
}

/// The definition of the flags, for completions and the man page.
pub fn command() -> clap::Command {
    Flags::command()
}

impl Mode {
    pub fn of(mut argv: Vec<OsString>) -> Result<Mode, Refusal> {
        let call = git::Call::take_from(&mut argv, lacks_operands);
        let flags = Flags::read(&argv).map_err(Refusal::Usage)?;
        resolve(flags, call).map_err(Refusal::Meaning)
    }
}

/// Whether these arguments still need their two operands, so that what follows them may come from git.
fn lacks_operands(argv: &[OsString]) -> bool {
    Flags::read(argv).is_ok_and(|flags| flags.operands.is_empty() && flags.takes_two_operands())
}

fn resolve(flags: Flags, call: Option<git::Call>) -> Result<Mode> {
    let asked_format = asked_format(&flags)?;
    let measure = measure(&flags);
    let action = action(&flags, call)?;

    // The settings are not even read unless they can matter, so a bad line in them cannot disturb a program.
    let is_shown = asked_format.is_none_or(Format::is_for_people) || io::stdout().is_terminal();
    let prints_text = matches!(action, Action::Compare(_) | Action::ToText(_)) && measure.is_none();
    let settings = if is_shown && prints_text { Settings::load() } else { Settings::default() };
    let format = asked_format.unwrap_or(if settings.side_by_side { Format::SideBySide } else { Format::View });

    let mode = Mode {
        format,
        options: options(&flags)?,
        reading: reading(&flags, format),
        trees: trees(&flags),
        model: model(&flags),
        measure,
        look: look::resolve(&flags, &settings, format, &action),
        adds_summary: flags.writing.summary,
        reports_identical_files: flags.writing.report_identical_files,
        hunk_headings: hunk_headings(&flags)?,
        wants_minimal_patch: flags.comparison.minimal,
        hides_difference: (answers_to_git(&action) || format == Format::ColorOnly) && !flags.exit_code,
        keeps_tracked: flags.sending.keep_tracked,
        hides_deleted: flags.sending.hide_deleted,
        labels: flags.writing.label,
        author: flags.sending.author,
        action,
    };
    check(&mode)?;
    Ok(mode)
}

fn action(flags: &Flags, call: Option<git::Call>) -> Result<Action> {
    if let Some(shell) = flags.completions {
        return Ok(Action::Completions(shell));
    }
    if flags.man {
        return Ok(Action::ManPage);
    }
    if let Some(script) = &flags.apply {
        let [old] = &flags.operands[..] else {
            bail!("--apply takes a script and one operand, the old file or directory");
        };
        return Ok(Action::Apply { script: script.clone(), old: old.into(), new_directory: flags.output.clone() });
    }
    if flags.merging.merge {
        let [ours, base, theirs] = &flags.operands[..] else {
            bail!("--merge takes three operands, OURS, BASE and THEIRS, but got {}", flags.operands.len());
        };
        return Ok(Action::Merge(Merge {
            files: [ours, base, theirs].map(PathBuf::from),
            output: flags.output.clone(),
            path: flags.merging.path.clone(),
            marker_size: flags.merging.marker_size.map(usize::from),
        }));
    }
    if let Some(path) = &flags.to_text {
        return Ok(Action::ToText(path.clone()));
    }
    source(flags, call).map(Action::Compare)
}

fn source(flags: &Flags, call: Option<git::Call>) -> Result<InputSource> {
    if let Some(call) = call {
        return Ok(InputSource::Git(call.into()));
    }
    if let Some(revision) = &flags.files.since {
        let [path] = &flags.operands[..] else { bail!("--since takes a revision and one operand, the file") };
        return Ok(InputSource::Since { revision: revision.clone(), path: path.into() });
    }
    match &flags.operands[..] {
        [] if !flags.files.strings && !io::stdin().is_terminal() => Ok(InputSource::Patches),
        [old, new] if flags.files.strings => Ok(InputSource::Texts([old.clone(), new.clone()])),
        [old, new] => Ok(InputSource::Paths([old, new].map(PathBuf::from))),
        operands => bail!("expected two operands, OLD and NEW, but got {}; -h shows the usage", operands.len()),
    }
}

/// Whether git waits for the status, as it does for a driver's and a directory diff's.
fn answers_to_git(action: &Action) -> bool {
    match action {
        Action::Compare(InputSource::Git(_)) => true,
        Action::Compare(InputSource::Paths([old, new])) => git::difftool::is_dir_diff([old, new]),
        _ => false,
    }
}

/// The format, unless the flags leave it to the settings.
fn asked_format(flags: &Flags) -> Result<Option<Format>> {
    let flags = &flags.writing;
    let shorthands = [
        (flags.side_by_side, Format::SideBySide),
        (flags.stat, Format::Stat),
        (flags.patch || flags.unified.is_some(), Format::Unified),
        (flags.context_patch || flags.copied_context.is_some(), Format::Context),
        (flags.normal, Format::Normal),
        (flags.color_only, Format::ColorOnly),
    ];
    let given = shorthands.into_iter().filter(|(is_given, _)| *is_given).map(|(_, format)| format);
    let mut given = given.chain(flags.format);
    // Clap refuses most pairs of formats. It lets those of a patch through, as `-u -U5` names only one.
    let named = given.next();
    if given.any(|other| Some(other) != named) {
        bail!(
            "-u, -U, -c and -C write a patch, so they go with no other format; --context sets the context of the others"
        );
    }
    if flags.summary && named.is_some_and(|format| !format.can_hold_summary()) {
        bail!("--summary goes with no other format than json, html or latex");
    }
    Ok(match named {
        _ if flags.brief => Some(Format::Brief),
        None if flags.summary => Some(Format::Summary),
        None if flags.show_c_function => Some(Format::Context),
        named => named,
    })
}

fn options(flags: &Flags) -> Result<Options> {
    let mut options = Options::default();
    options.unit = match flags.comparison.by {
        By::Word => Unit::Word,
        By::Line => Unit::Line,
        By::Char => Unit::Char,
    };
    options.find_moves = !flags.comparison.no_moves;
    options.min_move = flags.comparison.min_move;

    let flags = &flags.ignore;
    options.ignore.case = flags.ignore_case;
    options.ignore.space_change = flags.ignore_space_change;
    options.ignore.all_space = flags.ignore_all_space;
    options.ignore.trailing_space = flags.ignore_trailing_space;
    options.ignore.blank_lines = flags.ignore_blank_lines;
    options.ignore.trailing_cr = flags.strip_trailing_cr;
    options.ignore.wrap = flags.ignore_wrap;
    options.ignore.moves = flags.ignore_moves;
    if !flags.ignore_matching_lines.is_empty() {
        options.ignore_matching = Some(LinePattern::basic(&flags.ignore_matching_lines).context("-I")?);
    }
    Ok(options)
}

fn hunk_headings(flags: &Flags) -> Result<Option<LinePattern>> {
    let mut patterns: Vec<&str> = flags.writing.show_function_line.iter().map(String::as_str).collect();
    if flags.writing.show_c_function {
        patterns.push(C_FUNCTION);
    }
    if patterns.is_empty() {
        return Ok(None);
    }
    LinePattern::basic(patterns).map(Some).context("-F")
}

fn reading(flags: &Flags, format: Format) -> ReadOptions {
    ReadOptions {
        loader: Loader::new(flags.files.no_mmap),
        encodings: flags.files.encoding,
        forces_text: flags.files.text,
        runs_textconv: !flags.no_textconv,
        flattens: flags.files.flatten || format == Format::Latex,
    }
}

fn trees(flags: &Flags) -> Trees {
    let files = &flags.files;
    Trees {
        is_recursive: flags.comparison.recursive,
        follows_links: !files.no_dereference,
        takes_absent_for_empty: [files.new_file || files.unidirectional_new_file, files.new_file],
        excluded_names: files.exclude.clone(),
        exclusion_lists: files.exclude_from.clone(),
    }
}

fn model(flags: &Flags) -> Option<ModelChoice> {
    let flags = &flags.models;
    let implied = flags.within.map(|_| Model::BlockMove);
    Some(ModelChoice {
        model: flags.model.or(implied)?,
        costs: flags.cost.clone().unwrap_or_default(),
        copies: flags.copies.unwrap_or_default(),
        max_steps: flags.max_steps.unwrap_or(Query::DEFAULT_MAX_STEPS),
    })
}

fn measure(flags: &Flags) -> Option<Measure> {
    let flags = &flags.models;
    if let Some([edits, moves]) = flags.within {
        Some(Measure::Within { edits, moves })
    } else if flags.exact && flags.model.is_some_and(|model| !model.is_exact()) {
        Some(Measure::Optimum { lists_steps: !flags.distance })
    } else {
        flags.distance.then_some(Measure::Distance)
    }
}
