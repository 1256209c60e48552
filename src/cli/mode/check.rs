//! Refuses flags that do not go together, where clap's rules cannot express that.

use std::io::{self, IsTerminal};

use anyhow::{Result, bail, ensure};
use blockdiff::Unit;

use super::{Action, Format, InputSource, Measure, Mode};

pub(super) fn check(mode: &Mode) -> Result<()> {
    if matches!(mode.action, Action::Merge(_)) {
        ensure!(mode.labels.len() <= 3, "with --merge, --label can be given at most three times");
        ensure!(mode.format == Format::View, "--merge writes the merged text, so it takes no format");
        ensure!(!mode.is_proof(), "--merge keeps every edit, so it ignores nothing");
    } else {
        ensure!(mode.labels.len() <= 2, "--label can be given at most twice");
    }
    if mode.options.ignore.wrap && mode.options.unit == Unit::Line && !mode.format.is_patch() {
        bail!("--ignore-wrap needs --by word or --by char, as re-wrapping changes every line");
    }
    if matches!(mode.measure, Some(Measure::Optimum { .. })) && mode.format != Format::View {
        bail!("--exact prints a list of steps, not a script, so it takes no format");
    }
    if mode.format == Format::ColorOnly {
        ensure!(reads_patches(mode), "--color-only colours a patch on standard input, and takes no operands");
        ensure!(
            mode.model.is_none() && !mode.is_proof(),
            "--color-only keeps every line, so it takes no model and ignores nothing"
        );
    }
    if reads_patches(mode) {
        ensure!(mode.measure.is_none(), "--distance, --exact and --within need two operands, and take no patch");
    }
    check_docx(mode)?;
    check_latex(mode)
}

fn reads_patches(mode: &Mode) -> bool {
    matches!(mode.action, Action::Compare(InputSource::Patches))
}

fn check_docx(mode: &Mode) -> Result<()> {
    if mode.format != Format::Docx {
        ensure!(mode.author.is_none(), "--author goes with --format docx");
        ensure!(!mode.keeps_tracked, "--keep-tracked goes with --format docx");
    } else if mode.model.is_some() || mode.is_proof() {
        bail!("--format docx tracks every change, so it takes no model and ignores nothing");
    } else if io::stdout().is_terminal() {
        bail!("--format docx writes a Word file, so redirect it: > changes.docx");
    }
    Ok(())
}

fn check_latex(mode: &Mode) -> Result<()> {
    let is_latex = mode.format == Format::Latex;
    ensure!(is_latex || !mode.hides_deleted, "--hide-deleted goes with --format latex");
    if !mode.reading.flattens {
        return Ok(());
    }
    let flag = if is_latex { "--format latex" } else { "--flatten" };
    let has_files = matches!(mode.action, Action::Compare(InputSource::Paths(_) | InputSource::Since { .. }));
    ensure!(has_files, "{flag} needs the main file of each version, or one with --since");
    ensure!(mode.model.is_none(), "{flag} takes no model");
    let must_apply = mode.format.is_patch() || mode.format == Format::Json;
    ensure!(!must_apply, "--flatten makes one text of several files, so a patch or script of it would apply to none");
    Ok(())
}
