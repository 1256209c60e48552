//! Works out what the two operands name: texts, files or directories.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::content::{FileContent, NULL_DEVICE, is_stdin, shown};
use super::mode::Mode;
use super::plan::{Job, Plan, SideFile};
use super::tree::listing::{PathKind, contrast};
use super::tree::{self, Sink};
use super::{git, latex};

/// The plan for operands that are the texts themselves.
pub fn texts(texts: &[OsString; 2], mode: &Mode) -> Plan {
    let version = |side: usize, name: &str| {
        let name = mode.labels.get(side).map_or(name.as_bytes(), |label| label.as_encoded_bytes());
        SideFile::named(name, Some(FileContent::Read(texts[side].as_encoded_bytes().into())))
    };
    Plan::of(Job::new(version(0, "old"), version(1, "new")))
}

/// Gives `sink` the plan for two paths.
pub fn plan(paths: [&Path; 2], mode: &Mode, sink: Sink) -> Result<()> {
    let is_directory =
        paths.map(|path| !is_stdin(path) && PathKind::of(path, mode.trees.follows_links) == PathKind::Directory);
    let is_tree = |side: usize| is_directory[side] || stands_for_empty_tree(paths, side, mode);
    if is_directory == [true, true] && mode.reading.flattens {
        bail!(latex::ONE_PAPER_ONLY);
    }
    if is_directory.contains(&true) && is_tree(0) && is_tree(1) {
        return tree::plan(paths, is_directory, mode, sink);
    }
    let mut files = paths.map(PathBuf::from);
    if let Some(side) = is_directory.iter().position(|&is_directory| is_directory) {
        files[side] = namesake_in(paths[side], paths[1 - side], mode)?;
    }
    let files = files.each_ref().map(PathBuf::as_path);
    match plan_for_links(files, mode) {
        Some(plan) => sink(plan),
        None => sink(Plan::of(job(files, mode)?)),
    }
}

/// Under `-N`, a path that names nothing, or `/dev/null`, is an empty tree beside a directory.
fn stands_for_empty_tree(paths: [&Path; 2], side: usize, mode: &Mode) -> bool {
    is_absent(paths, side, mode) || (mode.trees.takes_absent_for_empty[side] && paths[side] == Path::new(NULL_DEVICE))
}

/// Whether one path names nothing, and is to be taken for empty.
fn is_absent(paths: [&Path; 2], side: usize, mode: &Mode) -> bool {
    let is_missing = |path: &Path| {
        let metadata = if mode.trees.follows_links { path.metadata() } else { path.symlink_metadata() };
        !is_stdin(path) && metadata.is_err_and(|error| error.kind() == ErrorKind::NotFound)
    };
    mode.trees.takes_absent_for_empty[side] && is_missing(paths[side]) && !is_missing(paths[1 - side])
}

/// What there is to say if either path is a link that is not to be followed.
fn plan_for_links(paths: [&Path; 2], mode: &Mode) -> Option<Plan> {
    if mode.trees.follows_links {
        return None;
    }
    let kinds = paths.map(|path| PathKind::of(path, false));
    let ([PathKind::Link(_), other] | [other, PathKind::Link(_)]) = &kinds else { return None };
    if matches!(other, PathKind::Unreadable(_)) {
        return None;
    }
    let mut plan = Plan { is_incomplete: true, ..Plan::default() };
    contrast(paths, kinds.each_ref()).add_to(&mut plan, mode);
    Some(plan)
}

fn load(paths: [&Path; 2], side: usize, mode: &Mode) -> Result<Option<FileContent>> {
    if is_absent(paths, side, mode) {
        return Ok(None);
    }
    mode.reading.loader.operand(paths[side]).map(Some)
}

fn job(paths: [&Path; 2], mode: &Mode) -> Result<Job> {
    let old = load(paths, 0, mode)?;
    // A stream can be read only once.
    let is_one_stream = paths[0] == paths[1] && !paths[0].is_file();
    let new =
        if is_one_stream { old.as_deref().map(|bytes| FileContent::Read(bytes.into())) } else { load(paths, 1, mode)? };
    let mut job = Job::new(SideFile::at(paths[0], old, 0, mode), SideFile::at(paths[1], new, 1, mode));
    job.fill_absence(mode);
    // `git difftool` passes temporary copies, whose names would tell a reader nothing.
    if let Some(path) = git::difftool::path_in_repository(paths).filter(|_| mode.labels.is_empty()) {
        for (side, file) in job.versions.iter_mut().enumerate() {
            let content = file.content.take().filter(|_| paths[side] != Path::new(NULL_DEVICE));
            *file = SideFile::in_repository(&path, content, side);
        }
    }
    latex::follow_includes(&mut job, paths, None, mode)?;
    Ok(job)
}

/// The file in `directory` that has the same name as `file`.
fn namesake_in(directory: &Path, file: &Path, mode: &Mode) -> Result<PathBuf> {
    if is_stdin(file) {
        bail!("{}: a directory cannot be compared with standard input", shown(directory));
    }
    if let PathKind::Unreadable(cause) = PathKind::of(file, mode.trees.follows_links) {
        bail!("{}: {cause}", shown(file));
    }
    Ok(directory.join(file.file_name().unwrap_or_default()))
}
