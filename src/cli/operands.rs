//! Works out what the two operands name: texts, files or directories.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::content::{Content, NULL_DEVICE, is_stdin, shown};
use super::mode::Mode;
use super::plan::{Job, Plan, SideFile};
use super::tree::listing::{Kind, contrast};
use super::tree::{self, Sink};
use super::{Status, git, latex};

/// The plan for operands that are the texts themselves.
pub fn texts(texts: &[OsString; 2], mode: &Mode) -> Plan {
    let version = |side: usize, name: &str| {
        let name = mode.labels.get(side).map_or(name.as_bytes(), |label| label.as_encoded_bytes());
        SideFile::named(name, Some(Content::Read(texts[side].as_encoded_bytes().into())))
    };
    Plan::of(Job::new(version(0, "old"), version(1, "new")))
}

pub fn plan(paths: [&Path; 2], mode: &Mode, sink: Sink) -> Result<()> {
    let is_directory = paths.map(|path| !is_stdin(path) && Kind::of(path, mode.trees.follows_links) == Kind::Directory);
    let is_no_tree = |side: usize| {
        is_absent(paths, side, mode)
            || (mode.trees.takes_absent_for_empty[side] && paths[side] == Path::new(NULL_DEVICE))
    };
    let paths = match is_directory {
        [true, true] if mode.reading.flattens => bail!(latex::ONE_PAPER_ONLY),
        [true, true] => return tree::plan(paths, [false, false], mode, sink),
        [true, false] if is_no_tree(1) => return tree::plan(paths, [false, true], mode, sink),
        [false, true] if is_no_tree(0) => return tree::plan(paths, [true, false], mode, sink),
        [true, false] => [within(paths[0], paths[1], mode)?, paths[1].into()],
        [false, true] => [paths[0].into(), within(paths[1], paths[0], mode)?],
        [false, false] => paths.map(PathBuf::from),
    };
    let paths = paths.each_ref().map(PathBuf::as_path);
    sink(links(paths, mode).map_or_else(|| files(paths, mode).map(Plan::of), Ok)?)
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
fn links(paths: [&Path; 2], mode: &Mode) -> Option<Plan> {
    if mode.trees.follows_links {
        return None;
    }
    let kinds = paths.map(|path| Kind::of(path, false));
    let ([Kind::Link(_), other] | [other, Kind::Link(_)]) = &kinds else { return None };
    if matches!(other, Kind::Unreadable(_)) {
        return None;
    }
    let (remark, differs) = contrast(paths, kinds.each_ref());
    let mut plan = Plan { is_incomplete: true, ..Plan::default() };
    if differs || mode.reports_identical_files {
        plan.remark(remark, Status::of(differs));
    }
    Some(plan)
}

fn files(paths: [&Path; 2], mode: &Mode) -> Result<Job> {
    let load =
        |side: usize| (!is_absent(paths, side, mode)).then(|| mode.reading.loader.operand(paths[side])).transpose();
    let old = load(0)?;
    // A stream can be read only once.
    let new = if paths[0] == paths[1] && !paths[0].is_file() {
        old.as_deref().map(|bytes| Content::Read(bytes.into()))
    } else {
        load(1)?
    };
    let mut job = Job::new(SideFile::at(paths[0], old, 0, mode), SideFile::at(paths[1], new, 1, mode));
    job.fill_absence(mode);
    if let Some(path) = git::difftool::path_in_repository(paths).filter(|_| mode.labels.is_empty()) {
        for (side, file) in job.versions.iter_mut().enumerate() {
            let content = file.content.take().filter(|_| paths[side] != Path::new(NULL_DEVICE));
            *file = SideFile::in_repository(&path, content, side);
        }
    }
    latex::prepare(&mut job, paths, None, mode)?;
    Ok(job)
}

/// The file in `directory` that has the same name as `file`.
fn within(directory: &Path, file: &Path, mode: &Mode) -> Result<PathBuf> {
    if is_stdin(file) {
        bail!("{}: a directory cannot be compared with standard input", shown(directory));
    }
    if let Kind::Unreadable(cause) = Kind::of(file, mode.trees.follows_links) {
        bail!("{}: {cause}", shown(file));
    }
    Ok(directory.join(file.file_name().unwrap_or_default()))
}
