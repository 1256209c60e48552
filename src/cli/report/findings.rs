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

/// One piece of the output, and the status that it comes to.
struct OutputItem<'a> {
    content: ItemContent<'a>,
    status: Status,
}

#[derive(Clone, Copy)]
enum ItemContent<'a> {
    Remark(&'a str),
    Verbatim(&'a [u8]),
    Job(usize),
}

impl OutputItem<'_> {
    fn is_job_with(&self, status: Status) -> bool {
        matches!(self.content, ItemContent::Job(_)) && self.status == status
    }
}

impl Findings<'_> {
    pub fn status(&self) -> Status {
        if self.jobs.iter().any(|finding| matches!(finding, Finding::Failed)) {
            return Status::Trouble;
        }
        self.items().iter().map(|item| item.status).fold(self.plan.status, Status::max)
    }

    fn items(&self) -> Vec<OutputItem<'_>> {
        let mut items = Vec::new();
        for entry in &self.plan.entries {
            match entry {
                &Entry::Job(job) => items.push(self.item_of(job)),
                Entry::Remark(remark, status) => {
                    items.push(OutputItem { content: ItemContent::Remark(remark), status: *status })
                }
                Entry::Verbatim(lines, status) => {
                    items.push(OutputItem { content: ItemContent::Verbatim(lines), status: *status })
                }
                // A file or folder that only one tree has gets a remark, unless moves tell where all of it went.
                Entry::Lone { remark, jobs, is_whole } => {
                    if !is_whole || !jobs.clone().all(|job| self.is_explained_by_moves(job)) {
                        items.push(OutputItem { content: ItemContent::Remark(remark), status: Status::Different });
                    }
                    items.extend(jobs.clone().filter(|&job| self.has_blocks(job)).map(|job| self.item_of(job)));
                }
            }
        }
        items
    }

    fn item_of(&self, job: usize) -> OutputItem<'_> {
        let status = match self.jobs[job] {
            Finding::Failed => Status::Trouble,
            Finding::Bytes { differ } => Status::of(differ),
            Finding::Script(file) => Status::of(file.differs()),
            Finding::Patch { patch, file, .. } => {
                Status::of(patch.differs(file) || (self.plan.jobs[job].preamble_differs && !patch.is_ignored(file)))
            }
        };
        OutputItem { content: ItemContent::Job(job), status }
    }

    fn has_blocks(&self, job: usize) -> bool {
        matches!(self.jobs[job], Finding::Script(file) if file.has_blocks())
    }

    /// Whether a job's file is shown with its moves, or holds only moves that a flag ignores.
    fn is_explained_by_moves(&self, job: usize) -> bool {
        let is_ignored = match self.jobs[job] {
            Finding::Script(file) => !file.differs(),
            Finding::Patch { patch, file, .. } => patch.is_ignored(file),
            Finding::Failed | Finding::Bytes { .. } => false,
        };
        self.has_blocks(job) || (self.reporter.mode.options.ignore.moves && is_ignored)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut items = self.items();
        match self.script {
            Some(script) if self.reporter.mode.format.is_document() => {
                // Remarks would spoil a document, so they go to standard error. If that fails, the document is still due.
                items.retain(|item| !item.is_job_with(Status::Different));
                let _ = self.write_items(&items, &mut io::stderr());
                self.write_document(script, out)
            }
            _ => self.write_items(&items, out),
        }
    }

    /// Writes a format that takes all files at once.
    fn write_document(&self, script: &Script, out: &mut dyn Write) -> io::Result<()> {
        let mode = self.reporter.mode;
        let style = &self.style;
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

    fn write_items(&self, items: &[OutputItem], out: &mut dyn Write) -> io::Result<()> {
        let reports_same =
            |job: &Job| self.reporter.mode.reports_identical_files && (job.has_both_versions() || job.is_void);
        for (index, item) in items.iter().enumerate() {
            match (item.content, item.status) {
                (ItemContent::Remark(remark), _) => writeln!(out, "{remark}")?,
                (ItemContent::Verbatim(lines), _) => out.write_all(lines)?,
                (ItemContent::Job(job), Status::Different) => {
                    self.write_job(job, out)?;
                    if self.is_view(job) && self.needs_blank_line(item, &items[index + 1..]) {
                        writeln!(out)?;
                    }
                }
                (ItemContent::Job(job), Status::Same) if reports_same(&self.plan.jobs[job]) => {
                    writeln!(out, "{}", self.plan.jobs[job].sentence(false))?
                }
                (ItemContent::Job(_), _) => {}
            }
        }
        Ok(())
    }

    /// Whether a blank line parts the view of an `item` from what is written next.
    fn needs_blank_line(&self, item: &OutputItem, later: &[OutputItem]) -> bool {
        match later.iter().find(|next| !next.is_job_with(Status::Same)) {
            // Files of one line each stand together, so that a rename across a tree takes one screen.
            Some(next) => !(self.is_folded(next) && self.is_folded(item)),
            None => self.reporter.is_followed,
        }
    }

    fn is_view(&self, job: usize) -> bool {
        matches!((self.jobs[job], self.reporter.mode.format), (Finding::Script(_), Format::View | Format::SideBySide))
    }

    fn style_of(&self, job: usize) -> Style {
        let job = &self.plan.jobs[job];
        let mut style = self.style.clone();
        style.is_generated = job.is_generated;
        style.shown_lines.clone_from(&job.shown_lines);
        style
    }

    fn is_folded(&self, item: &OutputItem) -> bool {
        let ItemContent::Job(job) = item.content else { return false };
        self.reporter.mode.format.is_view()
            && matches!(self.jobs[job], Finding::Script(file) if render::is_folded(file, &self.style_of(job)))
    }

    fn write_job(&self, job: usize, out: &mut dyn Write) -> io::Result<()> {
        let style = &self.style_of(job);
        match (self.jobs[job], self.reporter.mode.format) {
            (Finding::Patch { patch, file, is_binary }, format) => {
                let Job { preamble, binary_preamble, .. } = &self.plan.jobs[job];
                out.write_all(preamble)?;
                if is_binary {
                    out.write_all(binary_preamble.as_bytes())?;
                }
                match format {
                    Format::Context => patch.write_context(file, style, out),
                    Format::Normal => patch.write_normal(file, style, out),
                    _ => patch.write(file, style, out),
                }
            }
            (Finding::Script(file), Format::View) => render::view(file, style, out),
            (Finding::Script(file), Format::SideBySide) => render::side_by_side(file, style, out),
            _ => writeln!(out, "{}", self.plan.jobs[job].sentence(true)),
        }
    }
}
