//! The flags that choose the output and its look.

use std::ffi::OsString;

use clap::Args;

use crate::cli::mode::values::{BackgroundChoice, Format, PaletteChoice, When};

/// What a bare `--hyperlinks` means.
pub const FILE_LINKS: &str = "file://{path}";

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Output")]
pub struct OutputFlags {
    /// view, side-by-side, unified, context, normal, summary, stat, html, json, docx or latex
    #[arg(long, group = "shape", hide_possible_values = true)]
    pub format: Option<Format>,
    /// Tell on one screen what happened, section by section
    #[arg(long, conflicts_with_all = ["distance", "within", "apply", "to_text"])]
    pub summary: bool,
    /// Show old and new in two columns
    #[arg(short = 'y', long, group = "shape")]
    pub side_by_side: bool,
    /// Write a patch, for patch and git apply
    #[arg(short = 'u')]
    pub patch: bool,
    /// Write a patch with N lines of context
    #[arg(short = 'U', long, value_name = "N")]
    pub unified: Option<usize>,
    /// Write a patch in the context format
    #[arg(short = 'c')]
    pub context_patch: bool,
    /// Write a patch in the context format, with N lines of context
    #[arg(short = 'C', value_name = "N")]
    pub copied_context: Option<usize>,
    /// Write what diff writes without flags
    #[arg(long, group = "shape")]
    pub normal: bool,
    /// In a patch, name the C function that each change is in; alone, this implies -c
    #[arg(short = 'p', long)]
    pub show_c_function: bool,
    /// In a patch, name the last line above each change that matches RE
    #[arg(short = 'F', long, value_name = "RE", allow_hyphen_values = true)]
    pub show_function_line: Vec<String>,
    /// Count moves, copies and changed words for each file
    #[arg(long, group = "shape")]
    pub stat: bool,
    /// Colour a patch line for line, with moves and changed words; for git's interactive.diffFilter
    #[arg(long, alias = "colour-only", group = "shape")]
    pub color_only: bool,
    /// Say only whether the files differ
    #[arg(short = 'q', long)]
    pub brief: bool,
    /// Say so when two files are the same
    #[arg(short = 's', long)]
    pub report_identical_files: bool,
    /// Show NAME for the old file; give it again for the new one, and three times for a merge
    #[arg(short = 'L', long, value_name = "NAME", allow_hyphen_values = true)]
    pub label: Vec<OsString>,
}

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "The look")]
pub struct LookFlags {
    /// Unchanged lines around each change [default: 2]
    #[arg(long, value_name = "N")]
    pub context: Option<usize>,
    /// Show no unchanged lines, except in a patch
    #[arg(long)]
    pub suppress_common_lines: bool,
    /// Show every change, also those that are otherwise folded to one line
    #[arg(long, overrides_with = "no_expand")]
    pub expand: bool,
    /// Fold as usual, whatever the settings say
    #[arg(long)]
    pub no_expand: bool,
    /// Put old and new words in one row: auto (in colour, only in prose), always or never
    #[arg(long, value_name = "WHEN", hide_possible_values = true)]
    pub weave: Option<When>,
    /// auto, always or never
    #[arg(long, alias = "colour", value_name = "WHEN", hide_possible_values = true)]
    pub color: Option<When>,
    /// The colours of deletions and insertions
    #[arg(long, value_name = "NAME")]
    pub palette: Option<PaletteChoice>,
    /// The terminal's background
    #[arg(long, value_name = "KIND")]
    pub background: Option<BackgroundChoice>,
    /// Make links of places; FORMAT may hold {path} and {line} [default: file://{path}]
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = FILE_LINKS, overrides_with = "no_hyperlinks")]
    pub hyperlinks: Option<String>,
    /// Make no links, whatever the settings say
    #[arg(long)]
    pub no_hyperlinks: bool,
    /// The columns from one tab stop to the next [default: 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub tabsize: Option<u16>,
    /// Wrap lines at N columns [default: COLUMNS, or the terminal's width]
    #[arg(short = 'W', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub width: Option<u16>,
    /// Do not send long output through a pager
    #[arg(long)]
    pub no_pager: bool,
}

#[derive(Debug, Args)]
#[group(skip)]
#[command(next_help_heading = "Changes to send")]
pub struct SendingFlags {
    /// With --format docx: who signs the tracked changes [default: blockdiff]
    #[arg(long, value_name = "NAME")]
    pub author: Option<String>,
    /// With --format docx: keep the tracked changes of the new file, and add only what changed without tracking
    #[arg(long)]
    pub keep_tracked: bool,
    /// With --format latex: leave out the deleted text
    #[arg(long)]
    pub hide_deleted: bool,
}
