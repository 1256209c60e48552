//! Pairs up the files of two directories.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use blockdiff::render::Patch;
use globset::{Glob, GlobSet, GlobSetBuilder};
use walkdir::WalkDir;

use super::args::{Args, Format};
use super::content::{Loader, bytes_of, plain, shown};
use super::plan::{Entry, Job, Plan, Version};
use super::{Status, complain, git};

/// Unchanged files take part as sources of copies up to this many bytes, which adds a tenth of a second.
const UNCHANGED_BUDGET: usize = 8 << 20;
/// Without `-N`, files on one side only take part in moves up to this many bytes: a build folder must not stall the run.
const LONE_BUDGET: u64 = 32 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    File(u64),
    Directory,
    /// A FIFO, socket or device, which is never opened.
    Special,
    Unreadable,
}

type Kinds = [Option<Kind>; 2];

struct Pairing<'a> {
    roots: [&'a Path; 2],
    args: &'a Args,
    loader: Loader,
    plan: Plan,
    is_dir_diff: bool,
    is_recursive: bool,
    /// Whether an absent file counts as empty.
    shows_lone_files: bool,
    unchanged_budget: usize,
    lone_budget: u64,
}

pub fn plan(roots: [&Path; 2], is_absent: [bool; 2], args: &Args) -> Result<Plan> {
    let (format, looks_across) = (args.format(), args.looks_across_files());
    let needs_every_file = format.is_document() || args.is_measuring() || (format == Format::Unified && looks_across);
    let is_dir_diff = git::is_dir_diff(args);
    let mut pairing = Pairing {
        roots,
        args,
        loader: Loader::new(args.no_mmap),
        plan: Plan::default(),
        is_dir_diff,
        is_recursive: args.recursive || is_dir_diff,
        shows_lone_files: args.new_file || is_dir_diff || needs_every_file,
        unchanged_budget: if looks_across { UNCHANGED_BUDGET } else { 0 },
        lone_budget: if looks_across { LONE_BUDGET } else { 0 },
    };
    let (mut paths, excluded) = (BTreeMap::new(), excluded(args)?);
    (0..2).filter(|&side| !is_absent[side]).for_each(|side| pairing.walk(side, &excluded, &mut paths));

    let paths: Vec<(PathBuf, Kinds)> = paths.into_iter().collect();
    let mut rest = &paths[..];
    while let Some(((path, kinds), later)) = rest.split_first() {
        let descendants = &later[..later.partition_point(|(other, _)| other.starts_with(path))];
        rest = if pairing.pair(path, *kinds, descendants) { later } else { &later[descendants.len()..] };
    }
    Ok(pairing.plan)
}

fn excluded(args: &Args) -> Result<GlobSet> {
    let mut patterns = GlobSetBuilder::new();
    for pattern in &args.exclude {
        // As in a shell's file patterns, braces and an unclosed bracket stand for themselves.
        let glob = Glob::new(&pattern.replace('{', "\\{").replace('}', "\\}"))
            .or_else(|_| Glob::new(&globset::escape(pattern)));
        patterns.add(glob.context("--exclude")?);
    }
    patterns.build().context("--exclude")
}

pub fn describe(error: walkdir::Error) -> anyhow::Error {
    let path = error.path().map(shown).unwrap_or_default();
    error
        .into_io_error()
        .map_or_else(|| anyhow!("a symbolic link leads back to a directory above it"), plain)
        .context(path)
}

impl Pairing<'_> {
    fn walk(&mut self, side: usize, excluded: &GlobSet, paths: &mut BTreeMap<PathBuf, Kinds>) {
        let root = self.roots[side];
        let is_excluded = |path: &Path| path != root && path.file_name().is_some_and(|name| excluded.is_match(name));
        let mut record = |path: &Path, kind| {
            paths.entry(path.strip_prefix(root).unwrap_or(path).into()).or_default()[side] = Some(kind)
        };
        let walk = WalkDir::new(root).follow_links(true).min_depth(1).max_depth(if self.is_recursive {
            usize::MAX
        } else {
            1
        });
        for entry in walk.sort_by_file_name().into_iter().filter_entry(|entry| !is_excluded(entry.path())) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => record(entry.path(), Kind::Directory),
                Ok(entry) if entry.file_type().is_file() => {
                    record(entry.path(), Kind::File(entry.metadata().map_or(0, |metadata| metadata.len())))
                }
                Ok(entry) => record(entry.path(), Kind::Special),
                Err(error) if error.path().is_some_and(is_excluded) => {}
                Err(error) => {
                    error.path().into_iter().for_each(|path| record(path, Kind::Unreadable));
                    self.plan.status = complain(&describe(error));
                }
            }
        }
    }

    /// Plans one path. Returns whether the paths below it are still to be planned.
    fn pair(&mut self, path: &Path, kinds: Kinds, descendants: &[(PathBuf, Kinds)]) -> bool {
        use Kind::{Directory, File, Special, Unreadable};
        let [old, new] = self.roots.map(|root| shown(&root.join(path)));
        let replaces_kind = self.args.format().is_document() || self.is_dir_diff;
        match kinds {
            [Some(Unreadable), _] | [_, Some(Unreadable)] => {}
            [Some(Directory), Some(Directory)] if self.is_recursive => return true,
            [Some(Directory), Some(Directory)] => {
                self.plan.remark(format!("Common subdirectories: {old} and {new}"), Status::Same)
            }
            [Some(File(_)), Some(File(_))] => self.compare(path, kinds),
            [Some(File(_)), Some(Directory)] | [Some(Directory), Some(File(_))] if replaces_kind => {
                self.compare(path, kinds);
                return true;
            }
            [Some(before), Some(after)] => {
                let [before, after] = [before, after].map(|kind| match kind {
                    File(_) => "regular file",
                    Directory => "directory",
                    Special | Unreadable => "special file",
                });
                self.plan.remark(format!("File {old} is a {before} while file {new} is a {after}"), Status::Different);
            }
            [Some(File(_)), None] | [None, Some(File(_))] if self.shows_lone_files => self.compare(path, kinds),
            _ if self.shows_lone_files && !descendants.is_empty() => return true,
            _ => self.lone(path, kinds, descendants),
        }
        false
    }

    fn compare(&mut self, path: &Path, kinds: Kinds) {
        let Some(job) = self.job(path, kinds) else { return };
        let size = job.versions[0].content.as_ref().map_or(0, |content| content.len());
        if !job.is_identical() {
            self.plan.push(job);
        } else if let Some(left) = self.unchanged_budget.checked_sub(size + 1) {
            self.unchanged_budget = left;
            self.plan.push(job);
        } else if self.args.report_identical_files {
            self.plan.remark(job.sentence(false), Status::Same);
        }
    }

    fn lone(&mut self, path: &Path, kinds: Kinds, descendants: &[(PathBuf, Kinds)]) {
        let side = usize::from(kinds[0].is_none());
        let full = self.roots[side].join(path);
        let remark = format!(
            "Only in {}: {}",
            shown(full.parent().unwrap_or(&full)),
            shown(Path::new(full.file_name().unwrap_or_default()))
        );
        let paths = || descendants.iter().map(|(path, kinds)| (path.as_path(), *kinds)).chain([(path, kinds)]);
        let files = || {
            paths().filter_map(
                |(path, kinds)| if let Some(Kind::File(size)) = kinds[side] { Some((path, kinds, size)) } else { None },
            )
        };
        let first = self.plan.jobs.len();
        if let Some(left) = self.lone_budget.checked_sub(files().map(|(.., size)| size + 1).sum()) {
            self.lone_budget = left;
            let jobs: Vec<Job> = files().filter_map(|(path, kinds, _)| self.job(path, kinds)).collect();
            self.plan.jobs.extend(jobs);
        }
        self.plan.entries.push(Entry::Lone(remark, first..self.plan.jobs.len()));
    }

    fn job(&mut self, path: &Path, kinds: Kinds) -> Option<Job> {
        let relative = path.iter().map(|part| part.as_encoded_bytes()).collect::<Vec<_>>().join(&b'/');
        let paths = self.roots.map(|root| root.join(path));
        let [old, new] = [0, 1].map(|side| {
            let content =
                matches!(kinds[side], Some(Kind::File(_))).then(|| self.loader.file(&paths[side])).transpose();
            let content = content.map_err(|error| self.plan.status = complain(&error)).ok()?;
            Some(if self.is_dir_diff {
                git::version(&relative, content, side)
            } else {
                Version::at(&paths[side], content, side, self.args)
            })
        });
        let [old_name, new_name] = paths.each_ref().map(|path| Patch::quoted(bytes_of(path)));
        let preamble = [b"diff -ru ", &old_name[..], b" ", &new_name, b"\n"].concat();
        Some(Job { path: Some(relative), preamble, ..Job::new(old?, new?) })
    }
}
