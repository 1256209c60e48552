//! What the flags mean together.

use std::io::{self, IsTerminal};

use anyhow::{Context, Result, bail, ensure};
use blockdiff::model::{Model, Query};
use blockdiff::{LinePattern, Options, Unit};
use bstr::ByteSlice;

use super::settings::Settings;
use super::{Args, By, Format};
use crate::cli::content::Loader;

/// What `-p` takes for the first line of a function, as GNU diff does.
const C_FUNCTION: &str = "^[[:alpha:]$_]";

impl Args {
    /// Refuses what clap's rules cannot express, compiles `-I`, and reads the settings.
    pub fn resolve(&mut self) -> Result<()> {
        if self.asked_formats().any(|format| Some(format) != self.asked_formats().next()) {
            bail!(
                "-u, -U, -c and -C write a patch, so they go with no other format; --context sets the context of the others"
            );
        }
        if self.summary && self.asked_formats().any(|format| !format.can_hold_summary()) {
            bail!("--summary goes with no other format than json or html");
        }
        if self.label.len() > 2 {
            bail!("--label can be given at most twice");
        }
        if self.ignore_wrap && self.by == By::Line && !self.format().is_patch() {
            bail!("--ignore-wrap needs --by word or --by char, as re-wrapping changes every line");
        }
        if self.is_exact_search() && self.format() != Format::View {
            bail!("--exact prints a list of steps, not a script, so it takes no format");
        }
        if !self.ignore_matching_lines.is_empty() {
            self.ignored_lines = Some(LinePattern::basic(&self.ignore_matching_lines).context("-I")?);
        }
        self.check_docx()?;
        if (self.is_for_people() || io::stdout().is_terminal()) && !self.is_measuring() && self.apply.is_none() {
            self.settings = Settings::load();
        }
        Ok(())
    }

    fn check_docx(&self) -> Result<()> {
        if self.format() != Format::Docx {
            ensure!(self.author.is_none(), "--author goes with --format docx");
        } else if self.has_model() || self.ignores_something() {
            bail!("--format docx tracks every change, so it takes no model and ignores nothing");
        } else if io::stdout().is_terminal() {
            bail!("--format docx writes a Word file, so redirect it: > changes.docx");
        }
        Ok(())
    }

    /// Whether the output may rest on a file's text alone. What programs read keeps to the bytes.
    pub fn is_for_people(&self) -> bool {
        !self.format().is_exact() && self.format() != Format::Brief
    }

    fn asked_formats(&self) -> impl Iterator<Item = Format> {
        let flags = [
            (self.side_by_side, Format::SideBySide),
            (self.stat, Format::Stat),
            (self.patch || self.unified.is_some(), Format::Unified),
            (self.context_patch || self.copied_context.is_some(), Format::Context),
            (self.normal, Format::Normal),
        ];
        flags.into_iter().filter_map(|(is_given, format)| is_given.then_some(format)).chain(self.format)
    }

    pub fn format(&self) -> Format {
        match self.asked_formats().next() {
            _ if self.brief => Format::Brief,
            Some(format) => format,
            None if self.summary => Format::Summary,
            None if self.show_c_function => Format::Context,
            None if self.settings.side_by_side => Format::SideBySide,
            None => Format::View,
        }
    }

    pub fn context(&self) -> Option<usize> {
        let none = (self.suppress_common_lines && !self.format().is_patch()).then_some(0);
        none.or(self.unified)
            .or(self.copied_context)
            .or(self.context)
            .or(self.settings.context.filter(|_| !self.format().is_exact()))
    }

    /// The lines that a patch's hunks are named after.
    pub fn headings(&self) -> Result<Option<LinePattern>> {
        let given = self.show_function_line.iter().map(String::as_str);
        let patterns: Vec<&str> = given.chain(self.show_c_function.then_some(C_FUNCTION)).collect();
        (!patterns.is_empty()).then(|| LinePattern::basic(patterns).context("-F")).transpose()
    }

    /// The names that a walk skips.
    pub fn excluded(&self) -> Result<LinePattern> {
        let mut patterns = self.exclude.clone();
        for list in &self.exclude_from {
            let list = Loader::new(self.no_mmap).operand(list)?;
            patterns.extend(list.lines().map(|line| line.trim_ascii_end().to_str_lossy().into_owned()));
        }
        LinePattern::wildcards(patterns).context("--exclude")
    }

    /// Whether a file that one `side` lacks counts as empty.
    pub fn takes_absent_for_empty(&self, side: usize) -> bool {
        self.new_file || (self.unidirectional_new_file && side == 0)
    }

    pub fn has_model(&self) -> bool {
        self.model.is_some()
    }

    pub fn is_exact_search(&self) -> bool {
        self.exact && self.model.is_some_and(|model| !model.is_exact())
    }

    /// Whether the answer is a figure, a verdict or a list of steps, rather than a script.
    pub fn is_measuring(&self) -> bool {
        self.distance || self.within.is_some() || self.is_exact_search()
    }

    pub fn ignores_something(&self) -> bool {
        self.options().ignore != Default::default() || self.ignored_lines.is_some()
    }

    /// Whether text in one file can turn up in the output for another.
    pub fn looks_across_files(&self) -> bool {
        let shows_moves = self.format() != Format::Brief && !self.format().is_patch();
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
        options.ignore.trailing_space = self.ignore_trailing_space;
        options.ignore_matching = self.ignored_lines.clone();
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
