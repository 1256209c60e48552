//! What a run is to do. The flags, the settings and the environment are resolved into it once, and reach nothing else.
//!
//! `flags` parses the command line, with the types of `values`. `resolve` makes the mode of it, with `look` for what
//! `settings` and the terminal have a say in. `check` then refuses what does not go together.

mod check;
mod flags;
mod look;
mod resolve;
mod settings;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result};
use blockdiff::model::{Copies, Costs, Model, Query};
use blockdiff::{Encoding, LinePattern, Options};
use bstr::ByteSlice;
pub use look::Appearance;
pub use resolve::{Refusal, command};
pub use values::{Format, When};

use super::content::Loader;
use super::git;

pub struct Mode {
    pub action: Action,
    pub format: Format,
    /// How the library compares.
    pub options: Options,
    pub reading: ReadOptions,
    pub trees: Trees,
    /// The published edit distance that takes the place of the default comparison.
    pub model: Option<ModelChoice>,
    /// The answer that takes the place of a script.
    pub measure: Option<Measure>,
    pub look: Appearance,
    /// The names that `-L` gives the operands, in their order.
    pub labels: Vec<OsString>,
    /// Whether a JSON script or marked-up LaTeX holds the summary too.
    pub adds_summary: bool,
    pub reports_identical_files: bool,
    /// The lines that a patch's hunks are named after.
    pub hunk_headings: Option<LinePattern>,
    pub wants_minimal_patch: bool,
    /// Who signs tracked changes, if the user said so.
    pub author: Option<String>,
    /// Whether the tracked changes of the new file stay as they are.
    pub keeps_tracked: bool,
    /// Whether marked-up LaTeX leaves out the deleted text.
    pub hides_deleted: bool,
    /// Whether a difference gives status 0, as git takes any other from a driver or a filter for a failure.
    pub hides_difference: bool,
}

pub enum Action {
    Completions(clap_complete::Shell),
    ManPage,
    Apply { script: PathBuf, old: PathBuf, new_directory: Option<PathBuf> },
    Merge(Merge),
    ToText(PathBuf),
    Compare(InputSource),
}

pub struct Merge {
    /// Ours, the base and theirs.
    pub files: [PathBuf; 3],
    pub output: Option<PathBuf>,
    /// The name that tells the type, as git's temporary files have none.
    pub path: Option<OsString>,
    pub marker_size: Option<usize>,
}

/// Where the two sides of a comparison come from.
pub enum InputSource {
    /// The operands are the texts themselves.
    Texts([OsString; 2]),
    /// Files or directories.
    Paths([PathBuf; 2]),
    /// A file, and the revision in which git has its old version.
    Since { revision: OsString, path: PathBuf },
    /// The arguments that git gives a diff driver.
    Git(Box<git::Call>),
    /// Patches on standard input.
    Patches,
}

/// How a file becomes text.
pub struct ReadOptions {
    pub loader: Loader,
    /// Of the old and the new side, in place of a guess.
    pub encodings: Option<[Encoding; 2]>,
    /// Whether binary files count as text.
    pub forces_text: bool,
    pub runs_textconv: bool,
    /// Whether a LaTeX file is read with all that it includes.
    pub flattens: bool,
}

/// How directories are paired up.
pub struct Trees {
    pub is_recursive: bool,
    pub follows_links: bool,
    /// For the old and the new side, whether a file that it lacks counts as empty.
    pub takes_absent_for_empty: [bool; 2],
    excluded_names: Vec<String>,
    exclusion_lists: Vec<PathBuf>,
}

pub struct ModelChoice {
    model: Model,
    costs: Costs,
    copies: Copies,
    max_steps: f64,
}

#[derive(Clone, Copy)]
pub enum Measure {
    /// The model's cost.
    Distance,
    /// The true optimum of a model that only gives an upper bound.
    Optimum { lists_steps: bool },
    /// Whether so many operations suffice.
    Within { edits: usize, moves: usize },
}

impl Mode {
    /// Whether status 0 would claim that the sides differ only in ways that the flags ignore.
    pub fn is_proof(&self) -> bool {
        self.options.ignore != Default::default() || self.options.ignore_matching.is_some()
    }

    /// Whether text in one file can turn up in the output for another.
    pub fn looks_across_files(&self) -> bool {
        let shows_moves = self.format != Format::Brief && !self.format.is_patch();
        self.options.find_moves && self.model.is_none() && (shows_moves || self.options.ignore.moves)
    }

    /// The query, if a model is asked for.
    pub fn query<'a>(&self, progress: &'a dyn Fn(f64)) -> Option<Query<'a>> {
        let choice = self.model.as_ref()?;
        let mut query = Query::new(choice.model);
        query.options = self.options.clone();
        query.costs = choice.costs.clone();
        query.copies = choice.copies;
        query.max_steps = choice.max_steps;
        query.progress = Some(progress);
        Some(query)
    }
}

impl Trees {
    /// The names that a walk skips. Their lists are read only when there is a directory to walk.
    pub fn excluded(&self, loader: Loader) -> Result<LinePattern> {
        let mut patterns = self.excluded_names.clone();
        for list in &self.exclusion_lists {
            let list = loader.operand(list)?;
            patterns.extend(list.lines().map(|line| line.trim_ascii_end().to_str_lossy().into_owned()));
        }
        LinePattern::wildcards(patterns).context("--exclude")
    }
}
