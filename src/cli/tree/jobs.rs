//! Loads the files of two trees into the plan.
//!
//! Changed files are always loaded. Unchanged ones, and the *lone* ones that only one tree has, are loaded in case text
//! was copied or moved from or to them, as far as a budget allows.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::Result;
use blockdiff::render::Patch;

use super::listing::PathKind;
use super::{PathKinds, TreePlanner, side_that_has};
use crate::cli::Status;
use crate::cli::content::{bytes_of, shown};
use crate::cli::mode::{Format, Mode};
use crate::cli::plan::{Entry, Job, SideFile};

/// So many bytes of unchanged files add a tenth of a second.
const MAX_UNCHANGED_BYTES: u64 = 8 << 20;
/// A build folder on one side must not stall the run.
const MAX_LONE_BYTES: u64 = 32 << 20;

/// The bytes that may still be loaded.
pub(super) struct LoadBudget {
    unchanged: u64,
    lone: u64,
}

impl LoadBudget {
    pub fn of(mode: &Mode) -> Self {
        if !mode.looks_across_files() {
            return LoadBudget { unchanged: 0, lone: 0 };
        }
        // A proof needs every file.
        let lone = if mode.options.ignore.moves { u64::MAX } else { MAX_LONE_BYTES };
        LoadBudget { unchanged: MAX_UNCHANGED_BYTES, lone }
    }
}

/// What a file takes from a budget. An empty one takes something too, so that their number is bounded.
fn cost(size: u64) -> u64 {
    size + 1
}

/// What a path on one side only holds.
#[derive(Default)]
struct LoneFiles {
    paths: Vec<PathBuf>,
    cost: u64,
    /// Whether it also holds links, devices or what cannot be read.
    has_others: bool,
}

impl TreePlanner<'_> {
    /// Plans to compare a file with its other version, or with nothing.
    pub(super) fn add_file(&mut self, path: &Path, kinds: &PathKinds) {
        let exists = kinds.each_ref().map(|kind| matches!(kind, Some(PathKind::File(_))));
        let Some(job) = self.load_job(path, exists) else { return };
        let size = job.versions[0].content.as_ref().map_or(0, |content| content.len());
        if !job.is_identical() || job.is_void {
            self.plan.push(job);
        } else if let Some(left) = self.budget.unchanged.checked_sub(cost(size as u64)) {
            self.budget.unchanged = left;
            self.plan.push(job);
        } else if self.mode.reports_identical_files {
            self.plan.remark(job.sentence(false), Status::Same);
        }
    }

    /// Plans a path that one side lacks: a remark, and its files in case text moved to or from them.
    pub(super) fn add_lone_path(&mut self, path: &Path, kinds: &PathKinds) {
        let side = side_that_has(kinds);
        let first_job = self.plan.jobs.len();
        let mut is_whole = false;
        if let Some(kind) = &kinds[side]
            && let Some(lone) = self.lone_files(side, path, kind.clone())
        {
            self.budget.lone -= lone.cost;
            for path in &lone.paths {
                let job = self.load_job(path, [side == 0, side == 1]);
                self.plan.jobs.extend(job);
            }
            is_whole = !lone.has_others && self.plan.jobs.len() > first_job;
        }
        let remark = only_in(self.roots[side], path);
        self.plan.entries.push(Entry::Lone { remark, is_whole, jobs: first_job..self.plan.jobs.len() });
    }

    /// The files at and below a path, unless they are not to be read or exceed the budget.
    fn lone_files(&self, side: usize, path: &Path, kind: PathKind) -> Option<LoneFiles> {
        if self.budget.lone == 0 || (kind == PathKind::Directory && !self.mode.trees.is_recursive) {
            return None;
        }
        let mut lone = LoneFiles::default();
        let walk = self.lister.walk(self.roots[side], path, kind, &mut |path, kind| {
            match *kind {
                PathKind::File(size) => {
                    lone.paths.push(path.into());
                    lone.cost = lone.cost.saturating_add(cost(size));
                }
                PathKind::Directory => {}
                _ => lone.has_others = true,
            }
            if lone.cost > self.budget.lone { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        walk.is_continue().then_some(lone)
    }

    /// Reports each side that cannot be read, and then gives no job.
    fn load_job(&mut self, path: &Path, exists: [bool; 2]) -> Option<Job> {
        let files = [0, 1].map(|side| self.load_side(path, side, exists[side]));
        let [Ok(old), Ok(new)] = files else {
            for error in files.iter().filter_map(|file| file.as_ref().err()) {
                self.plan.complain(error);
            }
            return None;
        };
        let mut job = Job { path: Some(with_slashes(path)), preamble: self.preamble(path), ..Job::new(old, new) };
        job.fill_absence(self.mode);
        Some(job)
    }

    fn load_side(&self, path: &Path, side: usize, exists: bool) -> Result<SideFile> {
        let file = self.roots[side].join(path);
        let content = if exists { Some(self.mode.reading.loader.file(&file)?) } else { None };
        if self.is_dir_diff {
            Ok(SideFile::in_repository(&with_slashes(path), content, side))
        } else {
            Ok(SideFile::at(&file, content, side, self.mode))
        }
    }

    /// The line that GNU diff writes before each file of a patch.
    fn preamble(&self, path: &Path) -> Vec<u8> {
        let command: &[u8] = match self.mode.format {
            Format::Context => b"diff -rc ",
            Format::Normal => b"diff -r ",
            _ => b"diff -ru ",
        };
        let [old, new] = self.roots.map(|root| Patch::quoted(bytes_of(&root.join(path))));
        [command, &old, b" ", &new, b"\n"].concat()
    }
}

/// A relative path as it is written on every system.
fn with_slashes(path: &Path) -> Vec<u8> {
    path.iter().map(|part| part.as_encoded_bytes()).collect::<Vec<_>>().join(&b'/')
}

fn only_in(root: &Path, path: &Path) -> String {
    // GNU diff names a root as it was given, with any final slash.
    let folder = match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => root.join(parent),
        _ => root.into(),
    };
    let name = Path::new(path.file_name().unwrap_or_default());
    format!("Only in {}: {}", shown(&folder), shown(name))
}
