//! Pairs up the files of two directories.

pub mod listing;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use blockdiff::render::Patch;
use listing::{Kind, Lister};

use super::content::{bytes_of, shown};
use super::mode::{Format, Mode};
use super::plan::{Entry, Job, Plan, SideFile};
use super::{Status, documents, git, say};

/// Unchanged files take part as sources of copies up to this many bytes, which adds a tenth of a second.
const UNCHANGED_BUDGET: usize = 8 << 20;
/// Without `-N`, files on one side only take part in moves up to this many bytes: a build folder must not stall the run.
const LONE_BUDGET: u64 = 32 << 20;

type Kinds = [Option<Kind>; 2];

/// Takes the plan of a run: whole, or in pieces if its files have nothing to do with each other.
pub type Sink<'a> = &'a mut dyn FnMut(Plan) -> Result<()>;

/// The paths below one that has been planned.
#[derive(PartialEq)]
enum Below {
    Settled,
    ToBePlanned,
}

/// What a path on one side only holds.
#[derive(Default)]
struct LoneFiles {
    paths: Vec<PathBuf>,
    /// An empty file counts as one byte, so that any number of them is bounded too.
    size: u64,
    /// Whether it also holds links, devices or what cannot be read.
    has_others: bool,
}

struct Pairing<'a> {
    roots: [&'a Path; 2],
    mode: &'a Mode,
    lister: Lister,
    plan: Plan,
    is_dir_diff: bool,
    /// Whether a file on one side only is compared with nothing, even without `-N`.
    needs_every_file: bool,
    unchanged_budget: usize,
    lone_budget: u64,
    skipped_subdirectories: bool,
}

pub fn plan(roots: [&Path; 2], is_absent: [bool; 2], mode: &Mode, sink: Sink) -> Result<()> {
    let format = mode.format;
    let looks_across = mode.looks_across_files();
    ensure!(format != Format::Docx, documents::ONE_PAIR_ONLY);
    let is_dir_diff = git::difftool::is_dir_diff(roots);
    let mut pairing = Pairing {
        roots,
        mode,
        lister: Lister {
            excluded: Some(mode.trees.excluded(mode.reading.loader)?),
            follows_links: mode.trees.follows_links,
        },
        plan: Plan::default(),
        is_dir_diff,
        needs_every_file: is_dir_diff
            || format.is_document()
            || mode.measure.is_some()
            || (format.is_patch() && looks_across),
        unchanged_budget: if looks_across { UNCHANGED_BUDGET } else { 0 },
        // A proof needs every file.
        lone_budget: if !looks_across {
            0
        } else if mode.options.ignore.moves {
            u64::MAX
        } else {
            LONE_BUDGET
        },
        skipped_subdirectories: false,
    };
    pairing.directory(Path::new(""), is_absent.map(|is_absent| !is_absent), sink)?;
    sink(pairing.plan)?;
    if pairing.skipped_subdirectories && format.is_view() {
        say("subdirectories were not compared; -r compares them");
    }
    Ok(())
}

impl Pairing<'_> {
    fn directory(&mut self, path: &Path, exists: [bool; 2], sink: Sink) -> Result<()> {
        let mut entries: BTreeMap<OsString, Kinds> = BTreeMap::new();
        for side in (0..2).filter(|&side| exists[side]) {
            match self.lister.list(&self.roots[side].join(path)) {
                Ok(listed) => {
                    for (name, kind) in listed {
                        entries.entry(name).or_default()[side] = Some(kind);
                    }
                }
                Err(error) => {
                    self.plan.complain(&error);
                    return Ok(());
                }
            }
        }
        for (name, kinds) in entries {
            let path = path.join(name);
            if self.pair(&path, &kinds) == Below::ToBePlanned {
                self.directory(&path, kinds.map(|kind| kind == Some(Kind::Directory)), sink)?;
            }
            if self.mode.format == Format::Brief && !self.mode.looks_across_files() {
                sink(std::mem::take(&mut self.plan))?;
            }
        }
        Ok(())
    }

    /// Plans one path.
    fn pair(&mut self, path: &Path, kinds: &Kinds) -> Below {
        use Kind::{Directory, File, Link, Unreadable};
        let paths = self.roots.map(|root| root.join(path));
        let absent = kinds.iter().position(Option::is_none);
        let is_filled = absent.is_none_or(|side| self.mode.trees.takes_absent_for_empty[side]);
        let is_compared = is_filled || self.needs_every_file;
        let is_recursive = self.mode.trees.is_recursive || self.is_dir_diff;
        let replaces_kind = self.mode.format.is_document() || self.is_dir_diff;
        match kinds {
            [Some(Unreadable(_)), _] | [_, Some(Unreadable(_))] if is_filled => {
                for (path, kind) in paths.iter().zip(kinds) {
                    if let Some(Unreadable(cause)) = kind {
                        self.plan.complain(&anyhow!("{}: {cause}", shown(path)));
                    }
                }
            }
            [Some(Directory) | None, Some(Directory) | None] if is_compared && is_recursive => {
                // Nothing else would tell of an empty directory.
                let is_empty = |side: usize| self.lister.list(&paths[1 - side]).is_ok_and(|entries| entries.is_empty());
                if is_filled || !absent.is_some_and(is_empty) {
                    return Below::ToBePlanned;
                }
                self.lone(path, kinds);
            }
            [Some(Directory) | None, Some(Directory) | None] if is_filled => {
                let [old, new] = paths.each_ref().map(|path| shown(path));
                // GNU diff's flags keep its status. blockdiff's own would claim a proof of what was never read.
                let is_unproved = self.mode.options.ignore.moves || self.mode.options.ignore.wrap;
                self.plan.remark(format!("Common subdirectories: {old} and {new}"), Status::of(is_unproved));
                self.skipped_subdirectories = true;
            }
            // A patch has no words for an empty file.
            [Some(File(0)), None] | [None, Some(File(0))] if !is_filled && !replaces_kind => self.lone(path, kinds),
            [Some(File(_)) | None, Some(File(_)) | None] if is_compared => self.compare(path, kinds),
            [Some(File(_)), Some(Directory)] | [Some(Directory), Some(File(_))] if replaces_kind => {
                self.compare(path, kinds);
                return Below::ToBePlanned;
            }
            [Some(before), Some(after)] => {
                let (remark, differs) = listing::contrast([&paths[0], &paths[1]], [before, after]);
                self.plan.is_incomplete |=
                    differs && [before, after].iter().any(|kind| !matches!(kind, Kind::Special(_)));
                if differs || self.mode.reports_identical_files {
                    self.plan.remark(remark, Status::of(differs));
                }
            }
            [only, None] | [None, only] => {
                self.plan.is_incomplete |= matches!(only, Some(Link(_) | Unreadable(_)));
                self.lone(path, kinds);
            }
        }
        Below::Settled
    }

    fn compare(&mut self, path: &Path, kinds: &Kinds) {
        let Some(job) = self.job(path, kinds.each_ref().map(|kind| matches!(kind, Some(Kind::File(_))))) else {
            return;
        };
        let size = job.versions[0].content.as_ref().map_or(0, |content| content.len());
        if !job.is_identical() || job.is_void {
            self.plan.push(job);
        } else if let Some(left) = self.unchanged_budget.checked_sub(size + 1) {
            self.unchanged_budget = left;
            self.plan.push(job);
        } else if self.mode.reports_identical_files {
            self.plan.remark(job.sentence(false), Status::Same);
        }
    }

    /// Plans a path that one side lacks: a remark, and its files in case text moved to or from them.
    fn lone(&mut self, path: &Path, kinds: &Kinds) {
        let side = usize::from(kinds[0].is_none());
        // GNU diff names a root as it was given, with any final slash.
        let folder = match path.parent().filter(|parent| !parent.as_os_str().is_empty()) {
            Some(parent) => self.roots[side].join(parent),
            None => self.roots[side].into(),
        };
        let name = Path::new(path.file_name().unwrap_or_default());
        let remark = format!("Only in {}: {}", shown(&folder), shown(name));

        let first = self.plan.jobs.len();
        let mut is_whole = false;
        if let Some(lone) = kinds[side].clone().and_then(|kind| self.lone_files(side, path, kind)) {
            self.lone_budget -= lone.size;
            for path in &lone.paths {
                let job = self.job(path, [side == 0, side == 1]);
                self.plan.jobs.extend(job);
            }
            is_whole = !lone.has_others && self.plan.jobs.len() > first;
        }
        self.plan.entries.push(Entry::Lone { remark, is_whole, jobs: first..self.plan.jobs.len() });
    }

    /// The files at and below a path, unless they are not to be read or exceed the budget.
    fn lone_files(&self, side: usize, path: &Path, kind: Kind) -> Option<LoneFiles> {
        if self.lone_budget == 0 || (kind == Kind::Directory && !self.mode.trees.is_recursive) {
            return None;
        }
        let mut lone = LoneFiles::default();
        let walk = self.lister.walk(self.roots[side], path, kind, &mut |path, kind| {
            match *kind {
                Kind::File(size) => {
                    lone.paths.push(path.into());
                    lone.size = lone.size.saturating_add(size + 1);
                }
                Kind::Directory => {}
                _ => lone.has_others = true,
            }
            if lone.size > self.lone_budget { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        walk.is_continue().then_some(lone)
    }

    fn job(&mut self, path: &Path, exists: [bool; 2]) -> Option<Job> {
        let relative = path.iter().map(|part| part.as_encoded_bytes()).collect::<Vec<_>>().join(&b'/');
        let paths = self.roots.map(|root| root.join(path));
        let [old, new] = [0, 1].map(|side| {
            let content = exists[side].then(|| self.mode.reading.loader.file(&paths[side])).transpose();
            let content = content.map_err(|error| self.plan.complain(&error)).ok()?;
            Some(if self.is_dir_diff {
                SideFile::in_repository(&relative, content, side)
            } else {
                SideFile::at(&paths[side], content, side, self.mode)
            })
        });
        let command: &[u8] = match self.mode.format {
            Format::Context => b"diff -rc ",
            Format::Normal => b"diff -r ",
            _ => b"diff -ru ",
        };
        let [old_name, new_name] = paths.each_ref().map(|path| Patch::quoted(bytes_of(path)));
        let preamble = [command, &old_name, b" ", &new_name, b"\n"].concat();
        let mut job = Job { path: Some(relative), preamble, ..Job::new(old?, new?) };
        job.fill_absence(self.mode);
        Some(job)
    }
}
