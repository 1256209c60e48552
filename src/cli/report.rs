//! Compares the files of a plan, and writes the result in the format that was asked for.

use std::io::{self, Write};

use anyhow::Result;
use blockdiff::render::{self, Patch, Style};
use blockdiff::{Error, FilePair, FileScript, Script};

use super::args::{Args, Format};
use super::plan::{Entry, Job, Plan};
use super::terminal::{self, Progress};
use super::{Status, complain, print};

/// What is known about one job.
#[derive(Clone, Copy)]
enum Finding<'a> {
    /// It could not be decoded, which has been reported.
    Failed,
    /// The bytes alone answer the question.
    Bytes {
        differ: bool,
    },
    Script(FileScript<'a>),
    Patch {
        patch: &'a Patch<'a>,
        file: usize,
        is_binary: bool,
    },
}

pub fn run(plan: &Plan, args: &Args) -> Result<Status> {
    let format = args.format();
    let always_writes = matches!(format, Format::Json | Format::Html) || args.query(&|_| {}).is_some();
    let bytes_suffice =
        (format == Format::Brief && !args.ignores_something()) || plan.jobs.iter().all(Job::is_identical);
    if bytes_suffice && !always_writes {
        let findings = plan.jobs.iter().map(|job| Finding::Bytes { differ: !job.is_identical() }).collect();
        return Report { plan, args, findings }.print(None);
    }

    let mut findings = vec![Finding::Failed; plan.jobs.len()];
    let decoded = plan
        .jobs
        .iter()
        .enumerate()
        .filter_map(|(index, job)| Some((index, job.pair(args).map_err(|error| complain(&error.into())).ok()?)));
    let (jobs, pairs): (Vec<usize>, Vec<FilePair>) = decoded.unzip();
    if pairs.is_empty() && !plan.jobs.is_empty() {
        return Ok(Status::Trouble);
    }
    if format == Format::Unified {
        // A patch knows only lines, but a model's flags are still checked.
        args.query(&|_| {}).map(|query| query.distance(&[])).transpose()?;
        let patch = Patch::new(&pairs, &args.options())?;
        jobs.iter().enumerate().for_each(|(file, &job)| {
            findings[job] = Finding::Patch { patch: &patch, file, is_binary: pairs[file].is_binary() }
        });
        return Report { plan, args, findings }.print(None);
    }
    let script = match compare(&pairs, args) {
        // That a model has no script is an answer, unless a program waits for that script.
        Err(answer @ Error::NoScript { .. }) if pairs.len() == 1 && !format.is_document() => {
            return print(Status::Different.max(plan.status), |out| writeln!(out, "{answer}"));
        }
        outcome => outcome?,
    };
    jobs.iter().zip(script.files()).for_each(|(&job, file)| findings[job] = Finding::Script(file));
    Report { plan, args, findings }.print(Some(&script).filter(|_| format.is_document()))
}

fn compare<'a>(pairs: &'a [FilePair<'a>], args: &Args) -> Result<Script<'a>, Error> {
    let progress = Progress::new();
    match args.query(&|share| progress.report(share)) {
        Some(query) => query.script(pairs),
        None => blockdiff::compare(pairs, &args.options()),
    }
}

struct Report<'a> {
    plan: &'a Plan,
    args: &'a Args,
    findings: Vec<Finding<'a>>,
}

/// One piece of the output.
enum Part<'a> {
    Remark(&'a str, Status),
    Job(usize, Status),
}

impl Report<'_> {
    fn job(&self, job: usize) -> Part<'_> {
        let status = match self.findings[job] {
            Finding::Failed => Status::Trouble,
            Finding::Bytes { differ } => Status::of(differ),
            Finding::Script(file) => Status::of(file.differs()),
            Finding::Patch { patch, file, .. } => {
                Status::of(patch.differs(file) || self.plan.jobs[job].preamble_differs)
            }
        };
        Part::Job(job, status)
    }

    fn parts(&self) -> Vec<Part<'_>> {
        let mut parts = Vec::new();
        for entry in &self.plan.entries {
            match entry {
                &Entry::Job(job) => parts.push(self.job(job)),
                Entry::Remark(remark, status) => parts.push(Part::Remark(remark, *status)),
                Entry::Lone(remark, jobs) => {
                    let has_blocks =
                        |&job: &usize| matches!(self.findings[job], Finding::Script(file) if file.has_blocks());
                    let needs_remark = jobs.is_empty() || !jobs.clone().all(|job| has_blocks(&job));
                    parts.extend(needs_remark.then_some(Part::Remark(remark, Status::Different)));
                    parts.extend(jobs.clone().filter(has_blocks).map(|job| self.job(job)));
                }
            }
        }
        parts
    }

    /// `document` is the script, if the format writes it as a whole.
    fn print(&self, document: Option<&Script>) -> Result<Status> {
        let (parts, style) = (self.parts(), terminal::style(self.args, self.plan.is_git_driver));
        let verdict = parts
            .iter()
            .map(|(Part::Remark(_, status) | Part::Job(_, status))| *status)
            .fold(self.plan.status, Status::max);
        print(verdict, |out| {
            let Some(script) = document else { return self.write_parts(&parts, &style, out) };
            // Remarks would spoil a document, so they go to standard error.
            let remarks: Vec<Part> =
                parts.into_iter().filter(|part| !matches!(part, Part::Job(_, Status::Different))).collect();
            self.write_parts(&remarks, &style, &mut io::stderr())?;
            match self.args.format() {
                Format::Json => render::json(script, out),
                Format::Html => render::html(script, &style, out),
                _ => render::stat(script, &style, out),
            }
        })
    }

    fn write_parts(&self, parts: &[Part], style: &Style, out: &mut dyn Write) -> io::Result<()> {
        // Git calls a driver once for each file, so the blank line between two files has to come last.
        let is_followed = |index: usize| {
            self.plan.is_git_driver || parts[index + 1..].iter().any(|part| !matches!(part, Part::Job(_, Status::Same)))
        };
        for (index, part) in parts.iter().enumerate() {
            match *part {
                Part::Remark(remark, _) => writeln!(out, "{remark}")?,
                Part::Job(job, Status::Different) => self.write_job(job, style, is_followed(index), out)?,
                Part::Job(job, Status::Same)
                    if self.args.report_identical_files && self.plan.jobs[job].has_both_versions() =>
                {
                    writeln!(out, "{}", self.plan.jobs[job].sentence(false))?
                }
                Part::Job(..) => {}
            }
        }
        Ok(())
    }

    fn write_job(&self, job: usize, style: &Style, is_followed: bool, out: &mut dyn Write) -> io::Result<()> {
        match (self.findings[job], self.args.format()) {
            (Finding::Patch { patch, file, is_binary }, _) => {
                let Job { preamble, binary_preamble, .. } = &self.plan.jobs[job];
                out.write_all(preamble)?;
                out.write_all(if is_binary { binary_preamble.as_bytes() } else { b"" })?;
                return patch.write(file, style, out);
            }
            (Finding::Script(file), Format::View) => render::view(file, style, out)?,
            (Finding::Script(file), Format::SideBySide) => render::side_by_side(file, style, out)?,
            _ => return writeln!(out, "{}", self.plan.jobs[job].sentence(true)),
        }
        if is_followed { writeln!(out) } else { Ok(()) }
    }
}
