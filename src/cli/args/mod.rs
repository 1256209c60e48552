//! The flags. Help, completions and the man page all come from this one definition.

mod bare;
mod meaning;
mod settings;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use blockdiff::model::{Copies, Costs, Model};
use blockdiff::{Encoding, LinePattern};
use clap::{Parser, ValueHint};
use values::{By, budgets, encodings, model_parser, steps};
pub use values::{Colors, Format, When};

const OUTPUT: &str = "Output";
const COMPARISON: &str = "Comparison";
const IGNORING: &str = "Differences to ignore";
const FILES: &str = "Files and directories";
const MODELS: &str = "Edit distances";
const OTHER: &str = "Other";

const FORMATS: &str = "view, side-by-side, unified, context, normal, summary, stat, html, json or docx";

const EXAMPLES: &str = "\
Examples:
  blockdiff draft.md revised.md                   What moved, and what changed
  blockdiff --summary draft.md revised.md         The same, section by section
  blockdiff --format html draft.md revised.md > changes.html
  blockdiff --format docx draft.docx revised.docx > changes.docx
  blockdiff -r --ignore-moves before/ after/      Was it a pure move?
  git config --global core.pager blockdiff        Show git's diffs and logs
  git show | blockdiff --ignore-moves             Did a commit only move text?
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
    override_usage = "blockdiff [OPTIONS] OLD NEW\n       blockdiff [OPTIONS] < PATCH\n       blockdiff --apply SCRIPT OLD",
    after_help = "--help lists every flag, with examples.",
    after_long_help = EXAMPLES
)]
pub struct Args {
    /// The old and the new file or directory; - is standard input
    #[arg(value_name = "OLD NEW", value_hint = ValueHint::AnyPath, hide_short_help = true)]
    pub operands: Vec<OsString>,

    /// view, side-by-side, unified, stat, html, json or docx
    #[arg(long, help_heading = OUTPUT, group = "shape", hide_possible_values = true, long_help = FORMATS)]
    format: Option<Format>,
    /// Tell on one screen what happened, section by section
    #[arg(long, help_heading = OUTPUT, conflicts_with_all = ["distance", "within", "apply", "to_text"])]
    pub summary: bool,
    /// Show old and new in two columns
    #[arg(short = 'y', long, help_heading = OUTPUT, group = "shape")]
    side_by_side: bool,
    /// Write a patch, for patch and git apply
    #[arg(short = 'u', help_heading = OUTPUT)]
    patch: bool,
    /// Write a patch with N lines of context
    #[arg(short = 'U', long, value_name = "N", help_heading = OUTPUT, hide_short_help = true)]
    unified: Option<usize>,
    /// Write a patch in the context format
    #[arg(short = 'c', help_heading = OUTPUT, hide_short_help = true)]
    context_patch: bool,
    /// Write a patch in the context format, with N lines of context
    #[arg(short = 'C', value_name = "N", help_heading = OUTPUT, hide_short_help = true)]
    copied_context: Option<usize>,
    /// Write what diff writes without flags
    #[arg(long, help_heading = OUTPUT, group = "shape", hide_short_help = true)]
    normal: bool,
    /// In a patch, name the C function that each change is in; alone, this implies -c
    #[arg(short = 'p', long, help_heading = OUTPUT, hide_short_help = true)]
    show_c_function: bool,
    /// In a patch, name the last line above each change that matches RE
    #[arg(short = 'F', long, value_name = "RE", allow_hyphen_values = true, help_heading = OUTPUT, hide_short_help = true)]
    show_function_line: Vec<String>,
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
    /// Show no unchanged lines, except in a patch
    #[arg(long, help_heading = OUTPUT, hide_short_help = true)]
    suppress_common_lines: bool,
    /// Show every change, also those that are otherwise folded to one line
    #[arg(long, help_heading = OUTPUT, hide_short_help = true)]
    pub expand: bool,
    /// auto, always or never
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto", help_heading = OUTPUT, hide_possible_values = true)]
    pub color: When,
    /// The colours of deletions and insertions
    #[arg(long, value_name = "NAME", help_heading = OUTPUT, hide_short_help = true)]
    pub palette: Option<Colors>,
    /// Do not send long output through a pager
    #[arg(long, help_heading = OUTPUT, hide_short_help = true)]
    pub no_pager: bool,
    /// Wrap lines at N columns [default: COLUMNS, or the terminal's width]
    #[arg(short = 'W', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..), help_heading = OUTPUT, hide_short_help = true)]
    pub width: Option<u16>,
    /// With --format docx: who signs the tracked changes [default: blockdiff]
    #[arg(long, value_name = "NAME", help_heading = OUTPUT, hide_short_help = true)]
    pub author: Option<String>,
    /// Show NAME for the old file; give it again for the new one
    #[arg(short = 'L', long, value_name = "NAME", allow_hyphen_values = true, help_heading = OUTPUT, hide_short_help = true)]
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
    /// In a patch, change as few lines as can be, however long that takes
    #[arg(short = 'd', long, help_heading = COMPARISON, hide_short_help = true)]
    pub minimal: bool,
    /// Compare directories, finding moves between files
    #[arg(short, long, help_heading = COMPARISON)]
    pub recursive: bool,

    /// Show only the edits; exit 0 for a pure move
    #[arg(long, help_heading = IGNORING)]
    pub ignore_moves: bool,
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
    /// Ignore white space at the end of a line
    #[arg(short = 'Z', long, help_heading = IGNORING, hide_short_help = true)]
    ignore_trailing_space: bool,
    /// Ignore a change whose lines all match RE, a basic regular expression
    #[arg(short = 'I', long, value_name = "RE", allow_hyphen_values = true, help_heading = IGNORING, hide_short_help = true)]
    ignore_matching_lines: Vec<String>,
    /// Ignore added and removed empty lines
    #[arg(short = 'B', long, help_heading = IGNORING, hide_short_help = true)]
    ignore_blank_lines: bool,
    /// Ignore CRLF against LF
    #[arg(long, help_heading = IGNORING, hide_short_help = true)]
    strip_trailing_cr: bool,

    /// Treat an absent file as empty
    #[arg(short = 'N', long, help_heading = FILES, hide_short_help = true)]
    new_file: bool,
    /// Treat an absent old file as empty
    #[arg(short = 'P', long, help_heading = FILES, hide_short_help = true)]
    unidirectional_new_file: bool,
    /// Skip files and directories whose names match PATTERN
    #[arg(short = 'x', long, value_name = "PATTERN", allow_hyphen_values = true, help_heading = FILES, hide_short_help = true)]
    exclude: Vec<String>,
    /// Skip those that match a pattern in FILE, which has one on each line
    #[arg(short = 'X', long, value_name = "FILE", help_heading = FILES, hide_short_help = true)]
    exclude_from: Vec<PathBuf>,
    /// Compare symbolic links themselves, and not what they point to
    #[arg(long, help_heading = FILES, hide_short_help = true)]
    pub no_dereference: bool,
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
    #[arg(long, requires = "model", help_heading = MODELS, hide_short_help = true, conflicts_with_all = ["shape", "patch", "unified", "context_patch", "copied_context", "brief"])]
    pub distance: bool,
    /// Search small input for the true optimum of an upper-bound model, and list its steps
    #[arg(long, requires = "model", help_heading = MODELS, hide_short_help = true)]
    exact: bool,
    /// Print whether k Levenshtein operations and K block moves suffice: yes, no or unknown
    #[arg(long, value_name = "k,K", value_parser = budgets, help_heading = MODELS, hide_short_help = true, conflicts_with_all = ["model", "shape", "patch", "unified", "context_patch", "copied_context", "brief"])]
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
    /// Print the text of a document as it is compared; for git's textconv
    #[arg(long, value_name = "FILE", allow_hyphen_values = true, help_heading = OTHER, hide_short_help = true, conflicts_with_all = ["operands", "shape", "apply"])]
    pub to_text: Option<PathBuf>,
    /// As git's driver, exit 1 on a difference; for diff.trustExitCode
    #[arg(long, help_heading = OTHER, hide_short_help = true)]
    pub exit_code: bool,
    /// As git's driver, do not run a file's textconv filter
    #[arg(long, help_heading = OTHER, hide_short_help = true)]
    pub no_textconv: bool,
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
    #[arg(short = 'V', short_alias = 'v', long, action = clap::ArgAction::Version, help_heading = OTHER, hide_short_help = true)]
    version: (),

    // GNU diff's flags that only tune its speed, or ask for what is always done here.
    #[arg(short = 'H', long, aliases = ["binary", "no-ignore-file-name-case"], hide = true)]
    speed_large_files: bool,
    #[arg(long, hide = true)]
    horizon_lines: Option<usize>,

    /// What `-I` matches, once the flags are resolved.
    #[arg(skip)]
    ignored_lines: Option<LinePattern>,
    #[arg(skip)]
    pub settings: settings::Settings,
}
