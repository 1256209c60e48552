//! The flags. Help, completions and the man page all come from this one definition.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, bail};
use blockdiff::model::{Copies, Costs, Model, Query};
use blockdiff::{Encoding, Options, Unit};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueEnum, ValueHint};

const OUTPUT: &str = "Output";
const COMPARISON: &str = "Comparison";
const IGNORING: &str = "Differences to ignore";
const FILES: &str = "Files and directories";
const MODELS: &str = "Edit distances";
const OTHER: &str = "Other";

const EXAMPLES: &str = "\
Examples:
  blockdiff draft.md revised.md                   What moved, and what changed
  blockdiff --format html draft.md revised.md > changes.html
  blockdiff -r --ignore-moves before/ after/      Was it a pure move?
  git -c diff.external=blockdiff diff             As git's diff driver
  git difftool --dir-diff -x blockdiff            Moves between files, in git
  blockdiff --format json old new > script.json   Save a script...
  blockdiff --apply script.json old               ...and rebuild the new file
  blockdiff --model block-move --by char --distance --strings cdeab abcde

Exit status: 0 if the inputs are the same, 1 if they differ, 2 on trouble.";

/// A diff that says what moved where, and which words changed on the way
#[derive(Debug, Parser)]
#[command(
    name = "blockdiff",
    version,
    max_term_width = 100,
    args_override_self = true,
    disable_help_flag = true,
    disable_version_flag = true,
    override_usage = "blockdiff [OPTIONS] OLD NEW\n       blockdiff --apply SCRIPT OLD",
    after_help = "--help lists every flag, with examples.",
    after_long_help = EXAMPLES
)]
pub struct Args {
    /// The old and the new file or directory; - is standard input
    #[arg(value_name = "OLD NEW", value_hint = ValueHint::AnyPath, hide_short_help = true)]
    pub operands: Vec<OsString>,

    /// view, side-by-side, unified, stat, html or json
    #[arg(long, help_heading = OUTPUT, group = "shape", hide_possible_values = true)]
    format: Option<Format>,
    /// Show old and new in two columns
    #[arg(short = 'y', long, help_heading = OUTPUT, group = "shape")]
    side_by_side: bool,
    /// Write a patch, for patch and git apply
    #[arg(short = 'u', help_heading = OUTPUT)]
    patch: bool,
    /// Write a patch with N lines of context
    #[arg(short = 'U', long, value_name = "N", help_heading = OUTPUT, hide_short_help = true)]
    unified: Option<usize>,
    /// Count moves, copies and changed words for each file
    #[arg(long, help_heading = OUTPUT, group = "shape", hide_short_help = true)]
    stat: bool,
    /// Say only whether the files differ
    #[arg(short = 'q', long, help_heading = OUTPUT, hide_short_help = true)]
    brief: bool,
    /// Say so when two files are the same
    #[arg(short = 's', long, help_heading = OUTPUT, hide_short_help = true)]
    pub report_identical_files: bool,
    /// Unchanged lines around each change [default: 2]
    #[arg(long, value_name = "N", help_heading = OUTPUT)]
    context: Option<usize>,
    /// Show every change, also those that are otherwise folded to one line
    #[arg(long, help_heading = OUTPUT, hide_short_help = true)]
    pub expand: bool,
    /// auto, always or never
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto", help_heading = OUTPUT, hide_possible_values = true)]
    pub color: When,
    /// Wrap lines at N columns [default: COLUMNS, or the terminal's width]
    #[arg(short = 'W', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..), help_heading = OUTPUT, hide_short_help = true)]
    pub width: Option<u16>,
    /// Show NAME for the old file; give it again for the new one
    #[arg(short = 'L', long, value_name = "NAME", help_heading = OUTPUT, hide_short_help = true)]
    pub label: Vec<OsString>,

    /// word, line or char
    #[arg(long, value_name = "UNIT", default_value = "word", help_heading = COMPARISON, hide_possible_values = true)]
    by: By,
    /// The fewest visible characters in a move [default: about 40; fewer for a whole sentence or line]
    #[arg(long, value_name = "N", help_heading = COMPARISON, hide_short_help = true, conflicts_with = "model")]
    min_move: Option<usize>,
    /// Look for no moves or copies
    #[arg(long, help_heading = COMPARISON, hide_short_help = true, conflicts_with_all = ["model", "ignore_moves"])]
    no_moves: bool,
    /// Compare directories, finding moves between files
    #[arg(short, long, help_heading = COMPARISON)]
    pub recursive: bool,

    /// Show only the edits; exit 0 for a pure move
    #[arg(long, help_heading = IGNORING)]
    ignore_moves: bool,
    /// Ignore where the lines of a paragraph break
    #[arg(long, help_heading = IGNORING)]
    ignore_wrap: bool,
    /// Ignore upper against lower case
    #[arg(short, long, help_heading = IGNORING, hide_short_help = true)]
    ignore_case: bool,
    /// Ignore changes in the amount of white space
    #[arg(short = 'b', long, help_heading = IGNORING, hide_short_help = true)]
    ignore_space_change: bool,
    /// Ignore all white space within lines
    #[arg(short = 'w', long, help_heading = IGNORING, hide_short_help = true)]
    ignore_all_space: bool,
    /// Ignore added and removed empty lines
    #[arg(short = 'B', long, help_heading = IGNORING, hide_short_help = true)]
    ignore_blank_lines: bool,
    /// Ignore CRLF against LF
    #[arg(long, help_heading = IGNORING, hide_short_help = true)]
    strip_trailing_cr: bool,

    /// Treat an absent file as empty
    #[arg(short = 'N', long, help_heading = FILES, hide_short_help = true)]
    pub new_file: bool,
    /// Skip files and directories whose names match PATTERN
    #[arg(short = 'x', long, value_name = "PATTERN", help_heading = FILES, hide_short_help = true)]
    pub exclude: Vec<String>,
    /// Treat binary files as text
    #[arg(short = 'a', long, help_heading = FILES, hide_short_help = true)]
    pub text: bool,
    /// The encoding of files that are not UTF-8, in place of a guess; OLD,NEW gives one for each side
    #[arg(long, value_name = "NAME", value_parser = encodings, help_heading = FILES, hide_short_help = true)]
    pub encoding: Option<[Encoding; 2]>,
    /// Read large files instead of mapping them, for files that may shrink meanwhile
    #[arg(long, help_heading = FILES, hide_short_help = true)]
    pub no_mmap: bool,
    /// Take OLD and NEW as the texts themselves
    #[arg(long, help_heading = FILES, hide_short_help = true)]
    pub strings: bool,

    /// Compare by a published edit distance
    #[arg(long, value_name = "NAME", value_parser = model_parser(), help_heading = MODELS, hide_short_help = true)]
    model: Option<Model>,
    /// Costs as key=value,...; the keys are insert, delete, substitute, move, block-delete, block-delete-each, copy, copy-each and shift
    #[arg(long, value_name = "LIST", requires = "model", help_heading = MODELS, hide_short_help = true)]
    cost: Option<Costs>,
    /// The sources of copies: any of external,internal,shifted [default: external]
    #[arg(long, value_name = "LIST", requires = "model", help_heading = MODELS, hide_short_help = true)]
    copies: Option<Copies>,
    /// Print only the model's cost
    #[arg(long, requires = "model", help_heading = MODELS, hide_short_help = true, conflicts_with_all = ["shape", "patch", "unified", "brief"])]
    pub distance: bool,
    /// Search small input for the true optimum of an upper-bound model, and list its steps
    #[arg(long, requires = "model", help_heading = MODELS, hide_short_help = true)]
    exact: bool,
    /// Print whether k Levenshtein operations and K block moves suffice: yes, no or unknown
    #[arg(long, value_name = "k,K", value_parser = budgets, help_heading = MODELS, hide_short_help = true, conflicts_with_all = ["model", "shape", "patch", "unified", "brief"])]
    pub within: Option<[usize; 2]>,
    /// Refuse input that would take a model more steps than this [default: 4e9]
    #[arg(long, value_name = "N", value_parser = steps, help_heading = MODELS, hide_short_help = true)]
    max_steps: Option<f64>,

    /// Rebuild the new file from a JSON script and the old file
    #[arg(long, value_name = "SCRIPT", help_heading = OTHER, hide_short_help = true, conflicts_with_all = ["shape", "model", "within", "strings"])]
    pub apply: Option<PathBuf>,
    /// With --apply on a directory: the directory to create
    #[arg(long, value_name = "DIR", requires = "apply", help_heading = OTHER, hide_short_help = true)]
    pub output: Option<PathBuf>,
    /// As git's driver, exit 1 on a difference; for diff.trustExitCode
    #[arg(long, help_heading = OTHER, hide_short_help = true)]
    pub exit_code: bool,
    /// Print a shell's completion script
    #[arg(long, value_name = "SHELL", help_heading = OTHER, hide_short_help = true)]
    pub completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long, help_heading = OTHER, hide_short_help = true)]
    pub man: bool,
    /// Print help; -h prints a summary
    #[arg(short, long, action = clap::ArgAction::Help, help_heading = OTHER, hide_short_help = true)]
    help: (),
    /// Print the version
    #[arg(short = 'V', long, action = clap::ArgAction::Version, help_heading = OTHER, hide_short_help = true)]
    version: (),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    View,
    SideBySide,
    Unified,
    Stat,
    Html,
    Json,
    #[value(skip)]
    Brief,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum When {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum By {
    Word,
    Line,
    Char,
}

impl Format {
    /// Whether the output is one document about all files, with no room for GNU diff's messages.
    pub fn is_document(self) -> bool {
        matches!(self, Format::Stat | Format::Html | Format::Json)
    }
}

impl Args {
    /// Refuses what clap's rules cannot express.
    pub fn check(&self) -> Result<()> {
        let asks_for_another_format =
            self.side_by_side || self.stat || self.format.is_some_and(|format| format != Format::Unified);
        if (self.patch || self.unified.is_some()) && asks_for_another_format {
            bail!("-u and -U write a patch, so they go with no other format; --context sets the context of the others");
        }
        if self.label.len() > 2 {
            bail!("--label can be given at most twice");
        }
        if self.ignore_wrap && self.by == By::Line && self.format() != Format::Unified {
            bail!("--ignore-wrap needs --by word or --by char, as re-wrapping changes every line");
        }
        if self.is_exact_search() && self.format() != Format::View {
            bail!("--exact prints a list of steps, not a script, so it takes no format");
        }
        Ok(())
    }

    pub fn format(&self) -> Format {
        match () {
            _ if self.brief => Format::Brief,
            _ if self.side_by_side => Format::SideBySide,
            _ if self.stat => Format::Stat,
            _ if self.patch || self.unified.is_some() => Format::Unified,
            _ => self.format.unwrap_or(Format::View),
        }
    }

    pub fn context(&self) -> Option<usize> {
        self.unified.or(self.context)
    }

    pub fn is_exact_search(&self) -> bool {
        self.exact && self.model.is_some_and(|model| !model.is_exact())
    }

    /// Whether the answer is a figure, a verdict or a list of steps, rather than a script.
    pub fn is_measuring(&self) -> bool {
        self.distance || self.within.is_some() || self.is_exact_search()
    }

    pub fn ignores_something(&self) -> bool {
        self.options().ignore != Default::default()
    }

    /// Whether text in one file can turn up in the output for another.
    pub fn looks_across_files(&self) -> bool {
        let shows_moves = !matches!(self.format(), Format::Brief | Format::Unified);
        !self.no_moves && self.model.is_none() && (shows_moves || self.ignore_moves)
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.unit = match self.by {
            By::Word => Unit::Word,
            By::Line => Unit::Line,
            By::Char => Unit::Char,
        };
        options.find_moves = !self.no_moves;
        options.min_move = self.min_move;
        options.ignore.case = self.ignore_case;
        options.ignore.space_change = self.ignore_space_change;
        options.ignore.all_space = self.ignore_all_space;
        options.ignore.blank_lines = self.ignore_blank_lines;
        options.ignore.trailing_cr = self.strip_trailing_cr;
        options.ignore.wrap = self.ignore_wrap;
        options.ignore.moves = self.ignore_moves;
        options
    }

    /// The query, if a model or `--within` asks for one.
    pub fn query<'a>(&self, progress: &'a dyn Fn(f64)) -> Option<Query<'a>> {
        let mut query = Query::new(self.model.or(self.within.map(|_| Model::BlockMove))?);
        query.options = self.options();
        query.costs = self.cost.clone().unwrap_or_default();
        query.copies = self.copies.unwrap_or_default();
        query.max_steps = self.max_steps.unwrap_or(Query::DEFAULT_MAX_STEPS);
        query.progress = Some(progress);
        Some(query)
    }
}

fn model_parser() -> impl TypedValueParser<Value = Model> {
    PossibleValuesParser::new(Model::ALL.iter().map(|model| model.name())).try_map(|name| name.parse::<Model>())
}

fn encodings(names: &str) -> Result<[Encoding; 2], blockdiff::Error> {
    let (old, new) = names.split_once(',').unwrap_or((names, names));
    Ok([old.parse()?, new.parse()?])
}

fn budgets(text: &str) -> Result<[usize; 2], &'static str> {
    let numbers =
        text.split_once(',').and_then(|(edits, moves)| Some([edits.trim().parse().ok()?, moves.trim().parse().ok()?]));
    numbers.ok_or("give two whole numbers, such as 3,1")
}

fn steps(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&steps| steps > 0.0).ok_or("give a positive number, such as 1e11")
}
