//! Compares the files of a plan, and writes the result in the format that was asked for.
//!
//! This file runs the comparison that the format needs. `findings` turns its result into a status and into output.

mod findings;

use std::io::{self, Write};

use anyhow::Result;
use blockdiff::render::{Patch, Style};
use blockdiff::{Error, FilePair, Script};
use findings::{Finding, Findings};

use super::mode::{Action, Format, InputSource, Mode};
use super::output::Output;
use super::plan::{Job, Plan};
use super::terminal::Progress;
use super::{Status, complain};

type WriteResult<'w> = &'w dyn Fn(&mut dyn Write) -> io::Result<()>;

pub struct Reporter<'a> {
    mode: &'a Mode,
    style: Style,
    /// Whether more output follows each plan's, as when git calls a driver for one file after another.
    is_followed: bool,
}

impl<'a> Reporter<'a> {
    pub fn new(mode: &'a Mode) -> Self {
        let is_followed = matches!(mode.action, Action::Compare(InputSource::Git(_)));
        Reporter { mode, style: mode.look.settled_style(), is_followed }
    }

    /// Writes the result to the `output`.
    pub fn report(&self, plan: &Plan, output: &mut Output) -> Result<Status> {
        self.compare(plan, |write| output.send(write))
    }

    /// Returns the result, for a caller that writes it later.
    pub fn render(&self, plan: &Plan) -> Result<(Vec<u8>, Status)> {
        let mut report = Vec::new();
        let status = self.compare(plan, |write| Ok(write(&mut report)?))?;
        Ok((report, status))
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    /// The style as the patch that a plan came from changes it.
    pub fn style_for(&self, plan: &Plan) -> Style {
        let mut style = self.style.clone();
        style.context = plan.context.or(style.context);
        style.width = style.width.map(|width| width.saturating_sub(plan.graph_width).max(1));
        style
    }

    /// The result borrows from this function's values, so it is not returned: `deliver` gets a way to write it.
    fn compare(&self, plan: &Plan, deliver: impl FnOnce(WriteResult) -> Result<()>) -> Result<Status> {
        let mode = self.mode;
        let format = mode.format;
        let always_writes = matches!(format, Format::Json | Format::Html) || mode.model.is_some();
        let bytes_suffice = (format == Format::Brief && !mode.is_proof()) || plan.jobs.iter().all(Job::is_identical);
        let mut findings = Findings {
            plan,
            reporter: self,
            style: self.style_for(plan),
            jobs: vec![Finding::Failed; plan.jobs.len()],
            script: None,
        };
        if bytes_suffice && !always_writes {
            findings.jobs = plan.jobs.iter().map(|job| Finding::Bytes { differ: !job.is_identical() }).collect();
            deliver(&|out| findings.write(out))?;
            return Ok(findings.status());
        }

        // The jobs that could be decoded, and their pairs.
        let mut jobs = Vec::new();
        let mut pairs = Vec::new();
        for (index, job) in plan.jobs.iter().enumerate() {
            match job.pair(mode) {
                Ok(pair) => {
                    jobs.push(index);
                    pairs.push(pair);
                }
                Err(error) => {
                    complain(&error.into());
                }
            }
        }
        if pairs.is_empty() && !plan.jobs.is_empty() {
            deliver(&|_| Ok(()))?;
            return Ok(Status::Trouble);
        }
        if format.is_patch() {
            let patch = self.patch(&pairs)?;
            for (file, &job) in jobs.iter().enumerate() {
                findings.jobs[job] = Finding::Patch { patch: &patch, file, is_binary: pairs[file].is_binary() };
            }
            deliver(&|out| findings.write(out))?;
            return Ok(findings.status());
        }
        let script = match self.script(&pairs) {
            // That a model has no script is an answer, unless a program waits for that script.
            Err(answer @ Error::NoScript { .. }) if pairs.len() == 1 && !format.is_document() => {
                deliver(&|out| writeln!(out, "{answer}"))?;
                return Ok(Status::Different.max(plan.status));
            }
            outcome => outcome?,
        };
        for (&job, file) in jobs.iter().zip(script.files()) {
            findings.jobs[job] = Finding::Script(file);
        }
        findings.script = Some(&script);
        deliver(&|out| findings.write(out))?;
        Ok(findings.status())
    }

    fn patch<'p>(&self, pairs: &'p [FilePair<'p>]) -> Result<Patch<'p>, Error> {
        // A patch knows only lines, but a model's flags are still checked.
        if let Some(query) = self.mode.query(&|_| {}) {
            query.distance(&[])?;
        }
        let patch = Patch::new(pairs, &self.mode.options)?.with_headings(self.mode.hunk_headings.clone());
        Ok(if self.mode.wants_minimal_patch { patch.minimal() } else { patch })
    }

    fn script<'p>(&self, pairs: &'p [FilePair<'p>]) -> Result<Script<'p>, Error> {
        let progress = Progress::new();
        match self.mode.query(&|share| progress.report(share)) {
            Some(query) => query.script(pairs),
            None => blockdiff::compare(pairs, &self.mode.options),
        }
    }
}
