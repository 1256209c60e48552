//! Works out what the two operands name: texts, files or directories.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::args::Args;
use super::content::{Content, Loader, is_stdin, shown};
use super::plan::{Job, Plan, Version};
use super::{git, tree};

pub fn plan(args: &Args) -> Result<Plan> {
    let [old, new] = &args.operands[..] else {
        bail!("expected two operands, OLD and NEW, but got {}; -h shows the usage", args.operands.len());
    };
    if args.strings {
        let version = |side: usize, name: &str| {
            let name = args.label.get(side).map_or(name.as_bytes(), |label| label.as_encoded_bytes());
            Version::named(name, Some(Content::Read(args.operands[side].as_encoded_bytes().into())))
        };
        return Ok(Plan::of(Job::new(version(0, "old"), version(1, "new"))));
    }
    let paths = [Path::new(old), Path::new(new)];
    let is_missing =
        paths.map(|path| !is_stdin(path) && path.metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound));
    let is_absent = [0, 1].map(|side| args.new_file && is_missing[side] && !is_missing[1 - side]);
    let paths = match paths.map(|path| !is_stdin(path) && path.is_dir()) {
        [old, new] if (old || is_absent[0]) && (new || is_absent[1]) => return tree::plan(paths, is_absent, args),
        [true, _] => [within(paths[0], paths[1])?, paths[1].into()],
        [_, true] => [paths[0].into(), within(paths[1], paths[0])?],
        _ => paths.map(PathBuf::from),
    };

    let loader = Loader::new(args.no_mmap);
    let load = |side: usize| match &paths[side] {
        path if args.new_file
            && !is_stdin(path)
            && path.try_exists().is_ok_and(|exists| !exists)
            && !is_missing[1 - side] =>
        {
            Ok(None)
        }
        path => loader.operand(path).map(Some),
    };
    let old = load(0)?;
    // A stream can be read only once.
    let new = if paths[0] == paths[1] && !paths[0].is_file() {
        old.as_deref().map(|bytes| Content::Read(bytes.into()))
    } else {
        load(1)?
    };
    let mut job = Job::new(Version::at(&paths[0], old, 0, args), Version::at(&paths[1], new, 1, args));
    if args.label.is_empty() {
        git::name_difftool_files(&mut job);
    }
    Ok(Plan::of(job))
}

/// The file in `directory` that has the same name as `file`.
fn within(directory: &Path, file: &Path) -> Result<PathBuf> {
    if is_stdin(file) {
        bail!("{}: a directory cannot be compared with standard input", shown(directory));
    }
    file.metadata().map_err(super::content::plain).with_context(|| shown(file))?;
    Ok(directory.join(file.file_name().unwrap_or_default()))
}
