//! The flags, as they were typed. Help, completions and the man page all come from this one definition.

mod bare;
mod comparison;
mod output;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, ValueHint};
use comparison::{ComparisonFlags, FileFlags, IgnoreFlags, MergeFlags, ModelFlags};
pub use output::FILE_LINKS;
use output::{LookFlags, OutputFlags, SendingFlags};

const OTHER: &str = "Other";

/// With the usage above it, this fills a screen of 24 lines.
const JOBS: &str = "\
Read a revision of text, code, LaTeX, Word or PDF:
  -y, --side-by-side         In two columns
  --summary                  What happened, section by section
  -r, --recursive            Two directories, with moves between files
  --since REV FILE           A file against its version in git
Review code:
  git config --global core.pager blockdiff
Send the changes:
  --format html|docx|latex   A page, tracked changes, or marked-up LaTeX
  -u, --format json          A patch, or a script for --apply
Prove that nothing else changed:
  --ignore-moves             Exit 0 if text only moved
  --ignore-wrap              Exit 0 if paragraphs were only wrapped anew
Merge two people's edits:
  --merge OURS BASE THEIRS   Also across moves and re-wraps

Exit status: 0 same, 1 different, 2 trouble. --help lists every flag.";

const EXAMPLES: &str = "\
Examples:
  blockdiff draft.md revised.md                   What moved, and what changed
  blockdiff --summary draft.md revised.md         The same, section by section
  blockdiff v1.pdf v2.pdf                         Or Word, or OpenDocument
  blockdiff --format html draft.md revised.md > changes.html
  blockdiff --format docx draft.docx revised.docx > changes.docx
  blockdiff --format latex --since submitted paper.tex > changes.tex
  blockdiff -r --ignore-moves before/ after/      Was it a pure move?
  git config --global core.pager blockdiff        Show git's diffs and logs
  git show | blockdiff --ignore-moves             Did a commit only move text?
  blockdiff --merge mine.md base.md yours.md --output merged.md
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
    override_usage = "blockdiff [OPTIONS] OLD NEW\n       blockdiff [OPTIONS] < PATCH",
    mut_args(|flag| flag.hide_short_help(true)),
    after_help = JOBS,
    after_long_help = EXAMPLES
)]
pub struct Flags {
    /// The old and the new file or directory; - is standard input
    #[arg(value_name = "OLD NEW", value_hint = ValueHint::AnyPath)]
    pub operands: Vec<OsString>,

    #[command(flatten)]
    pub writing: OutputFlags,
    #[command(flatten)]
    pub look: LookFlags,
    #[command(flatten)]
    pub sending: SendingFlags,
    #[command(flatten)]
    pub comparison: ComparisonFlags,
    #[command(flatten)]
    pub ignore: IgnoreFlags,
    #[command(flatten)]
    pub files: FileFlags,
    #[command(flatten)]
    pub merging: MergeFlags,
    #[command(flatten)]
    pub models: ModelFlags,

    /// Rebuild the new file from a JSON script and the old file
    #[arg(long, value_name = "SCRIPT", group = "writer", help_heading = OTHER, conflicts_with_all = ["shape", "model", "within", "strings"])]
    pub apply: Option<PathBuf>,
    /// With --merge: the file to write, which may be OURS; with --apply on a directory: the directory to create
    #[arg(long, value_name = "PATH", requires = "writer", allow_hyphen_values = true, help_heading = OTHER)]
    pub output: Option<PathBuf>,
    /// Print the text of a document as it is compared; for git's textconv
    #[arg(long, value_name = "FILE", allow_hyphen_values = true, help_heading = OTHER, conflicts_with_all = ["operands", "shape", "apply"])]
    pub to_text: Option<PathBuf>,
    /// As git's driver, exit 1 on a difference; for diff.trustExitCode
    #[arg(long, help_heading = OTHER)]
    pub exit_code: bool,
    /// As git's driver, do not run a file's textconv filter
    #[arg(long, help_heading = OTHER)]
    pub no_textconv: bool,
    /// Print the completions for a shell
    #[arg(long, value_name = "SHELL", help_heading = OTHER)]
    pub completions: Option<clap_complete::Shell>,
    /// Print the man page
    #[arg(long, help_heading = OTHER)]
    pub man: bool,
    /// Print help; -h prints a summary
    #[arg(short, long, action = clap::ArgAction::Help, help_heading = OTHER)]
    help: (),
    /// Print the version
    #[arg(short = 'V', short_alias = 'v', long, action = clap::ArgAction::Version, help_heading = OTHER)]
    version: (),

    // GNU diff's flags that only tune its speed, or ask for what is always done here.
    #[arg(short = 'H', long, aliases = ["binary", "no-ignore-file-name-case"], hide = true)]
    speed_large_files: bool,
    #[arg(long, hide = true)]
    horizon_lines: Option<usize>,
}
