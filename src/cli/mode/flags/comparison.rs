//! The flags that say what is compared, and how.

use std::ffi::OsString;
use std::path::PathBuf;

use blockdiff::Encoding;
use blockdiff::model::{Copies, Costs, Model};
use clap::Args;

use crate::cli::mode::values::{By, budgets, encodings, model_parser, steps};

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Comparison")]
pub struct ComparisonFlags {
    /// word, line or char
    #[arg(long, value_name = "UNIT", default_value = "word", hide_possible_values = true)]
    pub by: By,
    /// The fewest visible characters in a move [default: about 40; fewer for a whole sentence or line]
    #[arg(long, value_name = "N", conflicts_with = "model")]
    pub min_move: Option<usize>,
    /// Look for no moves or copies
    #[arg(long, conflicts_with_all = ["model", "ignore_moves"])]
    pub no_moves: bool,
    /// In a patch, change as few lines as can be, however long that takes
    #[arg(short = 'd', long)]
    pub minimal: bool,
    /// Compare directories, finding moves between files
    #[arg(short, long)]
    pub recursive: bool,
}

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Differences to ignore")]
pub struct IgnoreFlags {
    /// Show only the edits; exit 0 for a pure move
    #[arg(long)]
    pub ignore_moves: bool,
    /// Ignore where the lines of a paragraph break
    #[arg(long)]
    pub ignore_wrap: bool,
    /// Ignore upper against lower case
    #[arg(short, long)]
    pub ignore_case: bool,
    /// Ignore changes in the amount of white space
    #[arg(short = 'b', long)]
    pub ignore_space_change: bool,
    /// Ignore all white space within lines
    #[arg(short = 'w', long)]
    pub ignore_all_space: bool,
    /// Ignore white space at the end of a line
    #[arg(short = 'Z', long)]
    pub ignore_trailing_space: bool,
    /// Ignore a change whose lines all match RE, a basic regular expression
    #[arg(short = 'I', long, value_name = "RE", allow_hyphen_values = true)]
    pub ignore_matching_lines: Vec<String>,
    /// Ignore added and removed empty lines
    #[arg(short = 'B', long)]
    pub ignore_blank_lines: bool,
    /// Ignore CRLF against LF
    #[arg(long)]
    pub strip_trailing_cr: bool,
}

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Files and directories")]
pub struct FileFlags {
    /// Compare one FILE with its version in git's revision REV
    #[arg(long, value_name = "REV", conflicts_with_all = ["strings", "apply", "to_text"])]
    pub since: Option<OsString>,
    /// Follow \input, \include, \subfile and \import, and compare a LaTeX paper as one document
    #[arg(long)]
    pub flatten: bool,
    /// Treat an absent file as empty
    #[arg(short = 'N', long)]
    pub new_file: bool,
    /// Treat an absent old file as empty
    #[arg(short = 'P', long)]
    pub unidirectional_new_file: bool,
    /// Skip files and directories whose names match PATTERN
    #[arg(short = 'x', long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub exclude: Vec<String>,
    /// Skip those that match a pattern in FILE, which has one on each line
    #[arg(short = 'X', long, value_name = "FILE")]
    pub exclude_from: Vec<PathBuf>,
    /// Compare symbolic links themselves, and not what they point to
    #[arg(long)]
    pub no_dereference: bool,
    /// Treat binary files as text
    #[arg(short = 'a', long)]
    pub text: bool,
    /// The encoding of files that are not UTF-8, in place of a guess; OLD,NEW gives one for each side
    #[arg(long, value_name = "NAME", value_parser = encodings)]
    pub encoding: Option<[Encoding; 2]>,
    /// Read large files instead of mapping them, for files that may shrink meanwhile
    #[arg(long)]
    pub no_mmap: bool,
    /// Take OLD and NEW as the texts themselves
    #[arg(long)]
    pub strings: bool,
}

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Merging")]
pub struct MergeFlags {
    /// Combine the edits that OURS and THEIRS made to BASE; the operands are OURS BASE THEIRS
    #[arg(long, group = "writer", conflicts_with_all = ["shape", "summary", "model", "within", "strings", "since", "to_text", "recursive"])]
    pub merge: bool,
    /// The name that gives the files' type, as git's temporary files have none
    #[arg(long, value_name = "NAME", requires = "merge", allow_hyphen_values = true)]
    pub path: Option<OsString>,
    /// The length of a conflict's markers [default: 7, or more if a line starts with that many `<`]
    #[arg(long, value_name = "N", requires = "merge", value_parser = clap::value_parser!(u16).range(1..))]
    pub marker_size: Option<u16>,
}

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Edit distances")]
pub struct ModelFlags {
    /// Compare by a published edit distance
    #[arg(long, value_name = "NAME", value_parser = model_parser())]
    pub model: Option<Model>,
    /// Costs as key=value,...; the keys are insert, delete, substitute, move, block-delete, block-delete-each, copy, copy-each and shift
    #[arg(long, value_name = "LIST", requires = "model")]
    pub cost: Option<Costs>,
    /// The sources of copies: any of external,internal,shifted [default: external]
    #[arg(long, value_name = "LIST", requires = "model")]
    pub copies: Option<Copies>,
    /// Print only the model's cost
    #[arg(long, requires = "model", conflicts_with_all = ["shape", "patch", "unified", "context_patch", "copied_context", "brief"])]
    pub distance: bool,
    /// Search small input for the true optimum of an upper-bound model, and list its steps
    #[arg(long, requires = "model")]
    pub exact: bool,
    /// Print whether k Levenshtein operations and K block moves suffice: yes, no or unknown
    #[arg(long, value_name = "k,K", value_parser = budgets, conflicts_with_all = ["model", "shape", "patch", "unified", "context_patch", "copied_context", "brief"])]
    pub within: Option<[usize; 2]>,
    /// Refuse input that would take a model more steps than this [default: 4e9]
    #[arg(long, value_name = "N", value_parser = steps)]
    pub max_steps: Option<f64>,
}
