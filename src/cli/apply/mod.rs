//! `--apply`: rebuilds a file on standard output, or a directory on disk.

mod staging;

use std::collections::HashSet;
use std::fs::{File, Permissions};
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use blockdiff::{Error, MAX_INPUT_BYTES, SavedFile, SavedScript, printable};
use bstr::ByteSlice;
use staging::Staging;

use super::content::{FileContent, Loader, is_stdin, plain, shown};
use super::tree::listing::{Lister, PathKind};
use super::{Status, print};

/// A script spells out old and new text, with escapes and offsets, so it can be larger than both.
const MAX_SCRIPT_BYTES: usize = 4 * MAX_INPUT_BYTES;

pub fn run(script_path: &Path, old: &Path, new_directory: Option<&Path>, loader: Loader) -> Result<Status> {
    ensure!(!(is_stdin(old) && is_stdin(script_path)), "the script and the old file cannot both be standard input");
    let json = Loader { limit: MAX_SCRIPT_BYTES, ..loader }.operand(script_path)?;
    let script = SavedScript::parse(&json).with_context(|| shown(script_path))?;
    let script = NamedScript { saved: &script, path: script_path };
    match new_directory {
        None => rebuild_file(&script, old, loader),
        Some(new) => rebuild_directory(&script, old, new, loader).map(|()| Status::Same),
    }
}

/// A script, and the file that it was read from.
struct NamedScript<'a> {
    saved: &'a SavedScript,
    path: &'a Path,
}

impl NamedScript<'_> {
    /// An error names the file that is at fault: one of the old ones, or else the script.
    fn apply(&self, old_paths: &[PathBuf], old_files: &[&[u8]]) -> Result<Vec<Vec<u8>>> {
        self.saved.apply(old_files).map_err(|error| {
            let culprit = if let Error::WrongOldFile { index, .. } = error { &old_paths[index] } else { self.path };
            anyhow::Error::new(error).context(shown(culprit))
        })
    }
}

fn rebuild_file(script: &NamedScript, old: &Path, loader: Loader) -> Result<Status> {
    ensure!(
        script.saved.files().len() == 1 && !old.is_dir(),
        "{}: a directory's script needs the old directory, and --output with a new one",
        shown(script.path)
    );
    let new = script.apply(&[old.into()], &[&loader.operand(old)?])?;
    print(Status::Same, |out| out.write_all(&new[0]))
}

fn rebuild_directory(script: &NamedScript, old: &Path, new: &Path, loader: Loader) -> Result<()> {
    ensure!(old.is_dir(), "{}: --output needs a directory to start from", shown(old));
    let files = || script.saved.files();
    let paths: Vec<&Path> = files().map(relative_path).collect::<Result<_>>().with_context(|| shown(script.path))?;
    let old_paths: Vec<PathBuf> = paths.iter().map(|path| old.join(path)).collect();
    let mut contents = Vec::new();
    for (file, path) in files().zip(&old_paths) {
        contents.push(load(file, path, &loader)?);
    }
    let old_files: Vec<&[u8]> = contents.iter().map(|content| content.as_deref().unwrap_or_default()).collect();
    let new_files = script.apply(&old_paths, &old_files)?;
    // These are listed before the new directory is begun, as that may lie within the old one.
    let others = entries_not_among(old, &paths);

    let staging = Staging::new(new)?;
    for ((file, path), bytes) in files().zip(&paths).zip(new_files) {
        if file.new_exists {
            let kept = if file.old_exists { Some(permissions(&old.join(path))?) } else { None };
            staging.file(path, &bytes[..], kept)?;
        }
    }
    carry_over(old, others, staging)
}

/// The old version of a file, which must be absent if the script says so.
fn load(file: SavedFile, path: &Path, loader: &Loader) -> Result<Option<FileContent>> {
    if file.old_exists {
        return loader.file(path).map(Some);
    }
    // A directory may give way to a file of its name.
    let is_there = path.symlink_metadata().is_ok() && !path.is_dir();
    ensure!(!is_there, "{}: not the old directory of this script, which was made without this file", shown(path));
    Ok(None)
}

/// Copies what the script does not name, and completes the new directory.
fn carry_over(old: &Path, entries: Vec<(PathBuf, PathKind)>, staging: Staging) -> Result<()> {
    let mut directories = Vec::new();
    let mut links = Vec::new();
    for (path, kind) in entries {
        let source = old.join(&path);
        match kind {
            PathKind::Directory => directories.push((path, permissions(&source)?)),
            PathKind::File(_) => {
                let file = File::open(&source).map_err(plain).with_context(|| shown(&source))?;
                staging.file(&path, file, Some(permissions(&source)?))?;
            }
            // A link that leads nowhere, or in a circle, can only be copied as a link.
            PathKind::Unreadable(cause) => match source.read_link() {
                Ok(target) => links.push((path, target)),
                Err(_) => bail!("{}: {cause}", shown(&source)),
            },
            PathKind::Link(_) | PathKind::Special(_) => {}
        }
    }
    // Links come last, so that no file is written through one.
    for (path, target) in &links {
        staging.link(path, target)?;
    }
    staging.finish(directories)
}

fn permissions(path: &Path) -> Result<Permissions> {
    Ok(path.metadata().map_err(plain).with_context(|| shown(path))?.permissions())
}

/// A script may come from anyone, so its paths must stay within the directory.
fn relative_path(file: SavedFile<'_>) -> Result<&Path> {
    let bytes = file.path.context("the script is for one file, not for a directory")?;
    let leads_downward = |path: &Path| path.components().all(|part| matches!(part, Component::Normal(_)));
    match bytes.to_path() {
        Ok(path) if !bytes.is_empty() && leads_downward(path) => Ok(path),
        _ => bail!("the path \"{}\" leads out of the directory", printable(bytes)),
    }
}

/// All directories below `root`, and whatever else is not `known`.
fn entries_not_among(root: &Path, known: &[&Path]) -> Vec<(PathBuf, PathKind)> {
    let known: HashSet<&Path> = known.iter().copied().collect();
    let mut others = Vec::new();
    let lister = Lister { excluded: None, follows_links: true };
    let _ = lister.walk(root, Path::new(""), PathKind::Directory, &mut |path, kind| {
        if *kind == PathKind::Directory || !known.contains(path) {
            others.push((path.to_owned(), kind.clone()));
        }
        ControlFlow::Continue(())
    });
    others
}
