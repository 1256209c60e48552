//! Works out what the two operands name: texts, files or directories.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::args::Args;
use super::content::{Content, Loader, NULL_DEVICE, is_stdin, shown};
use super::plan::{Job, Plan, Version};
use super::tree::listing::{Kind, contrast};
use super::tree::{self, Sink};
use super::{Status, git};

pub fn plan(args: &Args, sink: Sink) -> Result<()> {
    let [old, new] = &args.operands[..] else {
        bail!("expected two operands, OLD and NEW, but got {}; -h shows the usage", args.operands.len());
    };
    if args.strings {
        let version = |side: usize, name: &str| {
            let name = args.label.get(side).map_or(name.as_bytes(), |label| label.as_encoded_bytes());
            Version::named(name, Some(Content::Read(args.operands[side].as_encoded_bytes().into())))
        };
        return sink(Plan::of(Job::new(version(0, "old"), version(1, "new"))));
    }
    let paths = [Path::new(old), Path::new(new)];
    let is_directory = paths.map(|path| !is_stdin(path) && Kind::of(path, !args.no_dereference) == Kind::Directory);
    let is_no_tree = |side: usize| {
        is_absent(paths, side, args) || (args.takes_absent_for_empty(side) && paths[side] == Path::new(NULL_DEVICE))
    };
    let paths = match is_directory {
        [true, true] => return tree::plan(paths, [false, false], args, sink),
        [true, false] if is_no_tree(1) => return tree::plan(paths, [false, true], args, sink),
        [false, true] if is_no_tree(0) => return tree::plan(paths, [true, false], args, sink),
        [true, false] => [within(paths[0], paths[1], args)?, paths[1].into()],
        [false, true] => [paths[0].into(), within(paths[1], paths[0], args)?],
        [false, false] => paths.map(PathBuf::from),
    };
    let paths = paths.each_ref().map(PathBuf::as_path);
    sink(links(paths, args).map_or_else(|| files(paths, args).map(Plan::of), Ok)?)
}

/// Whether one path names nothing, and is to be taken for empty.
fn is_absent(paths: [&Path; 2], side: usize, args: &Args) -> bool {
    let is_missing = |path: &Path| {
        let metadata = if args.no_dereference { path.symlink_metadata() } else { path.metadata() };
        !is_stdin(path) && metadata.is_err_and(|error| error.kind() == ErrorKind::NotFound)
    };
    args.takes_absent_for_empty(side) && is_missing(paths[side]) && !is_missing(paths[1 - side])
}

/// What there is to say if either path is a link that is not to be followed.
fn links(paths: [&Path; 2], args: &Args) -> Option<Plan> {
    let kinds = args.no_dereference.then(|| paths.map(|path| Kind::of(path, false)))?;
    let ([Kind::Link(_), other] | [other, Kind::Link(_)]) = &kinds else { return None };
    if matches!(other, Kind::Unreadable(_)) {
        return None;
    }
    let (remark, differs) = contrast(paths, kinds.each_ref());
    let mut plan = Plan { is_incomplete: true, ..Plan::default() };
    if differs || args.report_identical_files {
        plan.remark(remark, Status::of(differs));
    }
    Some(plan)
}

fn files(paths: [&Path; 2], args: &Args) -> Result<Job> {
    let load = |side: usize| {
        (!is_absent(paths, side, args)).then(|| Loader::new(args.no_mmap).operand(paths[side])).transpose()
    };
    let old = load(0)?;
    // A stream can be read only once.
    let new = if paths[0] == paths[1] && !paths[0].is_file() {
        old.as_deref().map(|bytes| Content::Read(bytes.into()))
    } else {
        load(1)?
    };
    let mut job = Job::new(Version::at(paths[0], old, 0, args), Version::at(paths[1], new, 1, args));
    job.fill_absence(args);
    if args.label.is_empty() {
        git::difftool::rename(&mut job, paths);
    }
    Ok(job)
}

/// The file in `directory` that has the same name as `file`.
fn within(directory: &Path, file: &Path, args: &Args) -> Result<PathBuf> {
    if is_stdin(file) {
        bail!("{}: a directory cannot be compared with standard input", shown(directory));
    }
    if let Kind::Unreadable(cause) = Kind::of(file, !args.no_dereference) {
        bail!("{}: {cause}", shown(file));
    }
    Ok(directory.join(file.file_name().unwrap_or_default()))
}
