//! What was found for each file of a plan: the verdict that it comes to, and its output.

use std::io::{self, Write};

use blockdiff::render::{self, Patch, Style};
use blockdiff::{FileScript, SavedScript, Script};

use super::Reporter;
use crate::cli::Status;
use crate::cli::mode::Format;
use crate::cli::plan::{Entry, Job, Plan};

/// What is known about one job.
#[derive(Clone, Copy)]
pub(super) enum Finding<'a> {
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

pub(super) struct Findings<'a> {
    pub plan: &'a Plan,
    pub reporter: &'a Reporter<'a>,
    pub style: Style,
    pub jobs: Vec<Finding<'a>>,
    pub script: Option<&'a Script<'a>>,
}

/// One piece of the output.
enum Segment<'a> {
    Remark(&'a str, Status),
    Verbatim(&'a [u8], Status),
    Job(usize, Status),
}

impl Findings<'_> {
    pub fn status(&self) -> Status {
        let mut worst = self.plan.status;
        for Segment::Remark(_, status) | Segment::Verbatim(_, status) | Segment::Job(_, status) in self.segments() {
            worst = worst.max(status);
        }
        let has_failed = self.jobs.iter().any(|finding| matches!(finding, Finding::Failed));
        if has_failed { Status::Trouble } else { worst }
    }

    fn job(&self, job: usize) -> Segment<'_> {
        let status = match self.jobs[job] {
            Finding::Failed => Status::Trouble,
            Finding::Bytes { differ } => Status::of(differ),
            Finding::Script(file) => Status::of(file.differs()),
            Finding::Patch { patch, file, .. } => {
                Status::of(patch.differs(file) || (self.plan.jobs[job].preamble_differs && !patch.is_ignored(file)))
            }
        };
        Segment::Job(job, status)
    }

    fn segments(&self) -> Vec<Segment<'_>> {
        let has_blocks = |&job: &usize| matches!(self.jobs[job], Finding::Script(file) if file.has_blocks());
        let only_moved = |job: usize| match self.jobs[job] {
            Finding::Script(file) => !file.differs(),
            Finding::Patch { patch, file, .. } => patch.is_ignored(file),
            _ => false,
        };
        let is_explained =
            |job: usize| has_blocks(&job) || (self.reporter.mode.options.ignore.moves && only_moved(job));
        let mut segments = Vec::new();
        for entry in &self.plan.entries {
            match entry {
                &Entry::Job(job) => segments.push(self.job(job)),
                Entry::Remark(remark, status) => segments.push(Segment::Remark(remark, *status)),
                Entry::Verbatim(lines, status) => segments.push(Segment::Verbatim(lines, *status)),
                Entry::Lone { remark, jobs, is_whole } => {
                    if !is_whole || !jobs.clone().all(is_explained) {
                        segments.push(Segment::Remark(remark, Status::Different));
                    }
                    segments.extend(jobs.clone().filter(has_blocks).map(|job| self.job(job)));
                }
            }
        }
        segments
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mode = self.reporter.mode;
        let style = &self.style;
        let mut segments = self.segments();
        let Some(script) = self.script.filter(|_| mode.format.is_document()) else {
            return self.write_segments(&segments, out);
        };
        // Remarks would spoil a document, so they go to standard error. If that fails, the document is still due.
        segments.retain(|segment| !matches!(segment, Segment::Job(_, Status::Different)));
        let _ = self.write_segments(&segments, &mut io::stderr());
        let is_incomplete = self.plan.is_incomplete || self.status() == Status::Trouble;
        match mode.format {
            Format::Json => match (is_incomplete, mode.adds_summary) {
                (false, false) => render::json(script, out),
                (false, true) => render::json_with_summary(script, out),
                (true, false) => SavedScript::write_incomplete(script, out),
                (true, true) => SavedScript::write_incomplete_with_summary(script, out),
            },
            Format::Summary => {
                render::summary(script, style, out)?;
                if self.reporter.is_followed && script.differs() { writeln!(out) } else { Ok(()) }
            }
            Format::Html => match self.plan.number_in_stream {
                Some(number) => render::html_part(script, style, number, out),
                None => render::html(script, style, out),
            },
            _ => render::stat(script, style, out),
        }
    }

    fn write_segments(&self, segments: &[Segment], out: &mut dyn Write) -> io::Result<()> {
        let reports_same =
            |job: &Job| self.reporter.mode.reports_identical_files && (job.has_both_versions() || job.is_void);
        for (index, segment) in segments.iter().enumerate() {
            match *segment {
                Segment::Remark(remark, _) => writeln!(out, "{remark}")?,
                Segment::Verbatim(lines, _) => out.write_all(lines)?,
                Segment::Job(job, Status::Different) => {
                    let next =
                        segments[index + 1..].iter().find(|segment| !matches!(segment, Segment::Job(_, Status::Same)));
                    // Files of one line each stand together, so that a rename across a tree takes one screen.
                    let is_apart = next.map(|next| !(self.is_folded(next) && self.is_folded(segment)));
                    self.write_job(job, is_apart.unwrap_or(self.reporter.is_followed), out)?
                }
                Segment::Job(job, Status::Same) if reports_same(&self.plan.jobs[job]) => {
                    writeln!(out, "{}", self.plan.jobs[job].sentence(false))?
                }
                Segment::Job(..) => {}
            }
        }
        Ok(())
    }

    fn style_of(&self, job: usize) -> Style {
        let job = &self.plan.jobs[job];
        let mut style = self.style.clone();
        style.is_generated = job.is_generated;
        style.shown_lines.clone_from(&job.shown_lines);
        style
    }

    fn is_folded(&self, segment: &Segment) -> bool {
        let Segment::Job(job, _) = *segment else { return false };
        self.reporter.mode.format.is_view()
            && matches!(self.jobs[job], Finding::Script(file) if render::is_folded(file, &self.style_of(job)))
    }

    fn write_job(&self, job: usize, is_followed: bool, out: &mut dyn Write) -> io::Result<()> {
        let style = &self.style_of(job);
        match (self.jobs[job], self.reporter.mode.format) {
            (Finding::Patch { patch, file, is_binary }, format) => {
                let Job { preamble, binary_preamble, .. } = &self.plan.jobs[job];
                out.write_all(preamble)?;
                out.write_all(if is_binary { binary_preamble.as_bytes() } else { b"" })?;
                return match format {
                    Format::Context => patch.write_context(file, style, out),
                    Format::Normal => patch.write_normal(file, style, out),
                    _ => patch.write(file, style, out),
                };
            }
            (Finding::Script(file), Format::View) => render::view(file, style, out)?,
            (Finding::Script(file), Format::SideBySide) => render::side_by_side(file, style, out)?,
            _ => return writeln!(out, "{}", self.plan.jobs[job].sentence(true)),
        }
        if is_followed { writeln!(out) } else { Ok(()) }
    }
}
