//! Turns the patches of one commit into a plan, and that into output.

use std::collections::HashMap;
use std::io::{self, Write};

use anyhow::{Result, bail};
use blockdiff::patch::{Context, Evidence, FilePatch, MAX_COMMIT_BYTES, Part, without_colors};
use blockdiff::printable;
use bstr::ByteSlice;

use super::file::{self, Repository};
use super::{Outcome, OutputPiece, Relay, color_only, conflict};
use crate::cli::mode::{Format, Mode};
use crate::cli::plan::{Entry, Plan};
use crate::cli::report::Reporter;
use crate::cli::{Status, complain};

pub(super) struct Commit {
    /// As they came, for when they cannot be compared.
    parts: Vec<Part>,
    plan: Plan,
    /// What stands before each line of the output: a log's graph.
    margin: Vec<u8>,
    /// What is not compared, where the format has no place for it among the files.
    aside: Outcome,
    /// Why the format cannot be had.
    refusal: Option<String>,
}

impl Commit {
    pub fn new(parts: Vec<Part>, number: usize, repository: &mut Repository, mode: &Mode, relay: Relay) -> Self {
        let mut commit = Commit {
            parts: Vec::new(),
            plan: Plan { number_in_stream: Some(number), ..Plan::default() },
            margin: Vec::new(),
            aside: Outcome::default(),
            refusal: None,
        };
        let stands_beside_graph = !mode.format.is_exact() && mode.format != Format::Html;
        if let Some(first) = parts.first().filter(|_| stands_beside_graph) {
            commit.margin = relay.text(first.margin()).into();
            commit.plan.graph_width = without_colors(first.margin()).len();
        }
        let context = if mode.look.takes_context_from_patch { Context::of(&parts) } else { Context::Usual };
        if let Context::Lines(lines) = context {
            commit.plan.context = Some(lines);
        }
        let renames = if mode.options.ignore.moves { undetected_renames(&parts) } else { HashMap::new() };

        let mut budget = MAX_COMMIT_BYTES;
        for part in &parts {
            let patch = match part {
                Part::File(patch) => patch,
                Part::Text(text) => {
                    commit.pass(part, Status::of(text.evidence == Evidence::Difference), mode, relay);
                    continue;
                }
            };
            let contents = patch.contents(&mut |id| repository.blobs.get_within(id, &mut budget));
            if let Some(cause) = file::shortfall(patch, &contents, &mut repository.blobs, mode) {
                commit.refusal.get_or_insert_with(|| format!("{}: {cause}", printable(&patch.names[1])));
            }
            let keeps_mode = lone_blob(patch).is_some_and(|(blob, _)| renames.get(&blob) == Some(&0));
            let mut job = file::job(patch, contents, keeps_mode, mode);
            if context == Context::Irregular {
                let held = patch.new_lines().into_iter().filter(|lines| !lines.is_empty());
                job.shown_lines = held.map(|lines| lines.start..=lines.end - 1).collect();
            }
            let may_fold =
                mode.format.is_view() && !mode.look.style.expand && patch.preamble.starts_with(b"diff --git ");
            job.is_generated = may_fold && repository.generated.contains(&patch.names[1]);
            commit.plan.push(job);
        }
        Commit { parts, ..commit }
    }

    /// Lets a part through as it came.
    fn pass(&mut self, part: &Part, status: Status, mode: &Mode, relay: Relay) {
        self.plan.is_incomplete |= status == Status::Different;
        if mode.format.is_document() {
            self.aside.pieces.push(OutputPiece::Text(part.bytes().into()));
            self.aside.status = self.aside.status.max(status);
        } else {
            self.plan.entries.push(Entry::Verbatim(relay.text(&part.without_margin()).into(), status));
        }
    }

    /// If that fails, people get the commit as it came.
    pub fn compare(mut self, reporter: &Reporter, mode: &Mode) -> Outcome {
        if self.plan.entries.is_empty() && self.refusal.is_none() {
            return self.aside;
        }
        let (report, status) = self.report(reporter, mode).unwrap_or_else(|error| (Vec::new(), complain(&error)));
        let mut outcome = self.aside;
        outcome.status = outcome.status.max(status);
        if status != Status::Trouble {
            outcome.pieces.push(OutputPiece::Report(beside(&self.margin, report)));
        } else if mode.format.is_exact() {
            outcome.pieces.clear();
        } else {
            outcome.pieces = vec![OutputPiece::Text(self.parts.iter().map(Part::bytes).collect::<Vec<_>>().concat())];
        }
        outcome
    }

    fn report(&mut self, reporter: &Reporter, mode: &Mode) -> Result<(Vec<u8>, Status)> {
        if let Some(refusal) = &self.refusal {
            bail!("{refusal}");
        }
        if mode.format == Format::ColorOnly {
            let colored = color_only::colored(&self.parts, &self.plan, reporter.style(), mode)?;
            return Ok((colored, Status::Different));
        }
        if mode.format.is_view() {
            self.show_conflicts(reporter, mode)?;
        }
        reporter.render(&self.plan)
    }

    /// Puts views in the place of the combined diffs that were let through. The plan has one entry for each part.
    fn show_conflicts(&mut self, reporter: &Reporter, mode: &Mode) -> io::Result<()> {
        let style = reporter.style_for(&self.plan);
        for (index, (part, entry)) in self.parts.iter().zip(&mut self.plan.entries).enumerate() {
            let Entry::Verbatim(lines, _) = entry else { continue };
            if let Some(patch) = part.combined() {
                lines.clear();
                conflict::write(&patch, &mode.options, &style, lines)?;
                if index + 1 < self.parts.len() {
                    writeln!(lines)?;
                }
            } else {
                *lines = conflict::with_notes_on_unmerged(lines);
            }
        }
        Ok(())
    }
}

fn beside(margin: &[u8], report: Vec<u8>) -> Vec<u8> {
    if margin.is_empty() {
        return report;
    }
    let mut indented = Vec::with_capacity(report.len());
    for line in report.lines_with_terminator() {
        indented.extend_from_slice(margin);
        indented.extend_from_slice(line);
    }
    indented
}

/// A blob's id, and the mode that a file has it with.
type ModedBlob<'a> = (&'a str, &'a str);

/// The blob of a file that was created, with 1, or deleted, with -1.
fn lone_blob(patch: &FilePatch) -> Option<(ModedBlob<'_>, isize)> {
    match patch.blob_ids() {
        [Some(id), None] => Some(((id, patch.modes[0].as_deref()?), -1)),
        [None, Some(id)] => Some(((id, patch.modes[1].as_deref()?), 1)),
        _ => None,
    }
}

/// For each such blob, how many more files it has than before. With 0 they were renamed, and git was not asked to look.
fn undetected_renames(parts: &[Part]) -> HashMap<ModedBlob<'_>, isize> {
    let mut balances = HashMap::new();
    for part in parts {
        if let Part::File(patch) = part
            && let Some((blob, change)) = lone_blob(patch)
        {
            *balances.entry(blob).or_default() += change;
        }
    }
    balances
}
