//! Pairs up the files of two directories.
//!
//! `listing` reads a directory. This file walks both trees at once, and decides what becomes of each path. `jobs` loads
//! the files that are to be compared.

mod jobs;
pub mod listing;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use jobs::LoadBudget;
use listing::{Lister, PathKind};

use super::content::shown;
use super::mode::{Format, Mode};
use super::plan::Plan;
use super::{Status, documents, git, say};

/// What a path is in the old and in the new tree, where it is there at all.
type PathKinds = [Option<PathKind>; 2];

/// Takes the plan of a run: whole, or in pieces if its files have nothing to do with each other.
pub type Sink<'a> = &'a mut dyn FnMut(Plan) -> Result<()>;

/// What is left to do for a path that has been planned.
#[derive(PartialEq)]
enum AfterPath {
    Done,
    Descend,
}

struct TreePlanner<'a> {
    roots: [&'a Path; 2],
    mode: &'a Mode,
    lister: Lister,
    plan: Plan,
    budget: LoadBudget,
    /// Whether the trees are those of `git difftool --dir-diff`, which are compared as with `-r -N`.
    is_dir_diff: bool,
    has_skipped_subdirectories: bool,
}

/// Gives `sink` the plan for two trees. One of them need not exist.
pub fn plan(roots: [&Path; 2], exists: [bool; 2], mode: &Mode, sink: Sink) -> Result<()> {
    ensure!(mode.format != Format::Docx, documents::ONE_PAIR_ONLY);
    let excluded = Some(mode.trees.excluded(mode.reading.loader)?);
    let mut planner = TreePlanner {
        roots,
        mode,
        lister: Lister { excluded, follows_links: mode.trees.follows_links },
        plan: Plan::default(),
        budget: LoadBudget::of(mode),
        is_dir_diff: git::difftool::is_dir_diff(roots),
        has_skipped_subdirectories: false,
    };
    planner.plan_directory(Path::new(""), exists, sink)?;
    sink(planner.plan)?;
    if planner.has_skipped_subdirectories && mode.format.is_view() {
        say("subdirectories were not compared; -r compares them");
    }
    Ok(())
}

impl TreePlanner<'_> {
    /// Whether the output has no place for GNU diff's remarks, so that every file must be compared.
    fn has_no_remarks(&self) -> bool {
        self.is_dir_diff || self.mode.format.is_document() || self.mode.measure.is_some()
    }

    /// Whether a file on one side only is compared with nothing, even without `-N`.
    fn needs_every_file(&self) -> bool {
        self.has_no_remarks() || (self.mode.format.is_patch() && self.mode.looks_across_files())
    }

    fn plan_directory(&mut self, path: &Path, exists: [bool; 2], sink: Sink) -> Result<()> {
        let entries = self.entries(path, exists).unwrap_or_else(|error| {
            self.plan.complain(&error);
            BTreeMap::new()
        });
        // Then no file has to wait in memory for the others.
        let answers_at_once = self.mode.format == Format::Brief && !self.mode.looks_across_files();
        for (name, kinds) in entries {
            let path = path.join(name);
            if self.plan_path(&path, &kinds) == AfterPath::Descend {
                self.plan_directory(&path, kinds.map(|kind| kind == Some(PathKind::Directory)), sink)?;
            }
            if answers_at_once {
                sink(std::mem::take(&mut self.plan))?;
            }
        }
        Ok(())
    }

    /// The names in a directory of both trees.
    fn entries(&self, path: &Path, exists: [bool; 2]) -> Result<BTreeMap<OsString, PathKinds>> {
        let mut entries: BTreeMap<OsString, PathKinds> = BTreeMap::new();
        for side in (0..2).filter(|&side| exists[side]) {
            for (name, kind) in self.lister.list(&self.roots[side].join(path))? {
                entries.entry(name).or_default()[side] = Some(kind);
            }
        }
        Ok(entries)
    }

    fn plan_path(&mut self, path: &Path, kinds: &PathKinds) -> AfterPath {
        use PathKind::{Directory, File, Link, Special, Unreadable};
        let paths = self.roots.map(|root| root.join(path));
        // Both trees have the path, or `-N` takes the absent one for empty.
        let has_two_sides = (0..2).all(|side| kinds[side].is_some() || self.mode.trees.takes_absent_for_empty[side]);
        let is_compared = has_two_sides || self.needs_every_file();
        let is_recursive = self.mode.trees.is_recursive || self.is_dir_diff;
        match kinds {
            [Some(Unreadable(_)), _] | [_, Some(Unreadable(_))] if has_two_sides => {
                for (path, kind) in paths.iter().zip(kinds) {
                    if let Some(Unreadable(cause)) = kind {
                        self.plan.complain(&anyhow!("{}: {cause}", shown(path)));
                    }
                }
            }

            [Some(Directory) | None, Some(Directory) | None] if is_compared && is_recursive => {
                if has_two_sides || !self.is_empty_directory(&paths[side_that_has(kinds)]) {
                    return AfterPath::Descend;
                }
                // It has no file that would tell of it.
                self.add_lone_path(path, kinds);
            }
            [Some(Directory) | None, Some(Directory) | None] if has_two_sides => {
                let [old, new] = paths.each_ref().map(|path| shown(path));
                // GNU diff's flags keep its status. blockdiff's own would claim a proof of what was never read.
                let is_unproved = self.mode.options.ignore.moves || self.mode.options.ignore.wrap;
                self.plan.remark(format!("Common subdirectories: {old} and {new}"), Status::of(is_unproved));
                self.has_skipped_subdirectories = true;
            }

            // A patch has no words for an empty file.
            [Some(File(0)), None] | [None, Some(File(0))] if !has_two_sides && !self.has_no_remarks() => {
                self.add_lone_path(path, kinds);
            }
            [Some(File(_)) | None, Some(File(_)) | None] if is_compared => self.add_file(path, kinds),
            [Some(File(_)), Some(Directory)] | [Some(Directory), Some(File(_))] if self.has_no_remarks() => {
                self.add_file(path, kinds);
                return AfterPath::Descend;
            }

            [Some(old), Some(new)] => {
                let contrast = listing::contrast([&paths[0], &paths[1]], [old, new]);
                let are_both_special = matches!((old, new), (Special(_), Special(_)));
                self.plan.is_incomplete |= contrast.differs && !are_both_special;
                contrast.add_to(&mut self.plan, self.mode);
            }
            [only, None] | [None, only] => {
                self.plan.is_incomplete |= matches!(only, Some(Link(_) | Unreadable(_)));
                self.add_lone_path(path, kinds);
            }
        }
        AfterPath::Done
    }

    fn is_empty_directory(&self, path: &Path) -> bool {
        self.lister.list(path).is_ok_and(|entries| entries.is_empty())
    }
}

/// The side that has a path which the other lacks.
fn side_that_has(kinds: &PathKinds) -> usize {
    if kinds[0].is_some() { 0 } else { 1 }
}
